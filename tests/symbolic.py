"""Runs the programs of docs/tools.md for a notebook and for SymPy, and reads served formulas as the second does.

usage: PYTHONPATH=benches python3 tests/symbolic.py BINARY
"""

import json
import os
import subprocess
import sys

from harness import ROOT, ask, connect, serve
from sympy import Poly, Rational, Symbol, cancel, gcd, symbols, sympify

RULES = ["optimal", "wide-traps&width=1", "wide-traps&width=5", "custom&places=-2,-3", "custom&places=1+left:-1,4"]


def assert_prints_its_comments(section, port):
    program = (ROOT / "docs/tools.md").read_text().split(f"## {section}")[1].split("```python\n")[1].split("```")[0]
    command = [sys.executable, "-c", program.replace("8080", str(port))]
    printed = subprocess.check_output(command, text=True, env=os.environ | {"PATH": os.path.dirname(sys.argv[1])})
    assert printed.splitlines() == [line.split("  # ")[1] for line in program.splitlines() if "print(" in line], printed


def polynomial(coefficients, variable):
    return Poly([Rational(it) for it in reversed(coefficients)], Symbol(variable))


def assert_reads_as(function, variable):
    """The text is the quotient of the coefficients, which is in lowest terms."""
    above, below = (polynomial(function[part], variable) for part in ("numerator", "denominator"))
    assert cancel(sympify(function["text"]) - above.as_expr() / below.as_expr()) == 0, function
    assert gcd(above, below).degree() == 0, function


def assert_is_in_lowest_terms(function):
    """SymPy would cancel equal factors while it reads a quotient, so the two parts are read one by one."""
    above, below = (Poly(sympify(part), *symbols("p x z")) for part in function["text"].split("/"))
    assert gcd(above, below).is_one, function


with serve(sys.argv[1]) as server:

    def get(path):
        return json.loads(ask(connect(server.port), f"/v1/{path}").body)

    assert_prints_its_comments("A notebook", server.port)
    assert_prints_its_comments("SymPy", server.port)

    for rule in RULES:
        for variable, habits in [("p", "over=p"), ("f", "over=french&p=2/7"), ("f", "over=french&p=1")]:
            for piece in get(f"limit/formula?strategy={rule}&{habits}")["pieces"]:
                assert_reads_as(piece["proportion"], variable)
                assert_reads_as(piece["variance"], variable)
        assert_reads_as(get(f"generating-function?strategy={rule}&p=2/7&x=-3"), "z")
        french = "0" if rule == "optimal" else "1/3"
        for piece in get(f"generating-function/formula?strategy={rule}&french={french}")["pieces"]:
            point = {"p": (2 * Rational(piece["from"]) + Rational(piece["to"])) / 3, "x": -3}
            for field, x in [("expectation", ""), ("distribution", point["x"])]:
                assert_is_in_lowest_terms(piece[field])
                at_point = get(f"generating-function?strategy={rule}&french={french}&p={point['p']}&x={x}")
                assert cancel(sympify(piece[field]["text"]).subs(point) - sympify(at_point["text"])) == 0, piece
    for variable, query in [
        ("p", "n=4"),
        ("p", "n=40"),
        ("p", "n=16&strategy=custom&french=0." + "4571" * 10),
        ("f", "n=9&strategy=napkin-shunning&over=french&p=2/7"),
    ]:
        for piece in get(f"formula?{query}")["pieces"]:
            assert_reads_as({**piece, "numerator": piece["coefficients"], "denominator": ["1"]}, variable)
print("SymPy reads each text as the function that its coefficients give.")
