"""Runs the program of docs/density.md on served certificates, true and spoilt.

usage: PYTHONPATH=benches python3 tests/certificate.py BINARY
"""

import json
import subprocess
import sys
from fractions import Fraction

from harness import ROOT, ask, connect, serve

PROGRAM = (ROOT / "docs/density.md").read_text().split("```python\n")[1].split("```")[0]
TINY = Fraction(1, 10**30)


def passes(answer):
    run = subprocess.run([sys.executable, "-c", PROGRAM], input=json.dumps(answer), text=True, capture_output=True)
    assert run.returncode == 0 or "AssertionError" in run.stderr, run.stderr
    return run.returncode == 0 and answer["high_exact"] in run.stdout


def spoilt(answer):
    """A lower bound without its certificate, and with one that claims it; and each end term too low, or too high."""
    certificate = answer["certificate"]
    lower = {**answer, "high_exact": str(Fraction(answer["high_exact"]) - TINY)}
    yield lower
    gain = Fraction(certificate["gain"]) - TINY * Fraction(answer["density"])
    yield {**lower, "certificate": {**certificate, "gain": str(gain)}}
    for end in ("left", "right"):
        for shift in (-1, 1):
            yield {
                **answer,
                "certificate": {**certificate, end: [str(Fraction(it) + shift) for it in certificate[end]]},
            }


with serve(sys.argv[1]) as server:
    for query in ["density=7/10", "p=0.3&french=30/91", "p=0.62&french=0.5&density=0.4", "p=0&density=1/2"]:
        answer = json.loads(ask(connect(server.port), f"/v1/limit?exact=true&{query}").body)
        assert passes(answer), query
        assert not any(passes(it) for it in spoilt(answer)), query
print("The program passes true certificates, and no spoilt one.")
