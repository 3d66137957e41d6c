"""Draws docs/density.svg from the API.

usage: PYTHONPATH=benches python3 docs/density.py
"""

import json
from fractions import Fraction
from typing import Any

from harness import ROOT, ask, build, connect, serve

OPTIMAL, RANDOM = "#b3261e", "#1f5fa8"
CORNERS = 6


def x(density: float) -> float:
    return round(60 + 560 * density, 1)


def y(share: float) -> float:
    return round(310 - 1050 * share, 1)


def text(left: float, top: float, words: object, anchor: str = "middle", colour: str = "#333") -> str:
    return f'<text x="{left}" y="{top}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def main() -> None:
    marks = ['<rect width="640" height="360" fill="#fff"/>', text(340, 350, "diners per seat")]
    marks.append(text(10, 20, "share of diners without a napkin, at p = 1/2", "start"))
    for step in range(6):
        marks.append(f'<path d="M{x(0)} {y(step / 20)}H{x(1)}" stroke="#ddd"/>')
        marks += [text(x(0) - 8, y(step / 20) + 4, step / 20, "end"), text(x(step / 5), 328, step / 5)]
    with serve(build()) as server:

        def limit(query: str) -> Any:
            return json.loads(ask(connect(server.port), f"/v1/limit{query}").body)

        for strategy, colour, label_height in [("optimal", OPTIMAL, 0.23), ("random", RANDOM, 0.025)]:
            points = limit(f"/series?over=density&steps=160&strategy={strategy}")["points"]
            line = " ".join(f"{x(point['density_decimal'])},{y(point['proportion'])}" for point in points)
            marks.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
            marks.append(text(x(0.15), y(label_height), strategy, colour=colour))
        density = 1.0
        for corner in range(CORNERS):
            # The thinner sweep of a plan is the next corner.
            density = limit(f"?density={density - 1e-6:.9f}")["plan"][-1]["density"]
            share = limit(f"?density={density:.9f}")["proportion"]
            marks.append(f'<circle cx="{x(density)}" cy="{y(share)}" r="3.5" fill="{OPTIMAL}"/>')
            marks.append(
                text(
                    x(density),
                    y(share) + (19 if corner % 2 == 0 else -10),
                    Fraction(density).limit_denominator(1000),
                    colour=OPTIMAL,
                )
            )
    head = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 360" font-family="sans-serif" font-size="11">'
    (ROOT / "docs/density.svg").write_text("\n".join([head, *marks, "</svg>\n"]))


if __name__ == "__main__":
    main()
