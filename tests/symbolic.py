"""Reads served formulas with SymPy, as docs/tools.md says to.

usage: PYTHONPATH=benches python3 tests/symbolic.py BINARY
"""

import json
import subprocess
import sys

from harness import ROOT, ask, connect, serve
from sympy import Poly, Rational, Symbol, cancel, gcd, sympify

PROGRAM = (ROOT / "docs/tools.md").read_text().split("## SymPy")[1].split("```python\n")[1].split("```")[0]
RULES = ["optimal", "wide-traps&width=1", "wide-traps&width=5", "custom&places=-2,-3", "custom&places=1+left:-1,4"]


def polynomial(coefficients, variable):
    return Poly([Rational(it) for it in reversed(coefficients)], Symbol(variable))


def assert_reads_as(function, variable):
    """The text is the quotient of the coefficients, which is in lowest terms."""
    above, below = (polynomial(function[part], variable) for part in ("numerator", "denominator"))
    assert cancel(sympify(function["text"]) - above.as_expr() / below.as_expr()) == 0, function
    assert gcd(above, below).degree() == 0, function


with serve(sys.argv[1]) as server:

    def get(path):
        return json.loads(ask(connect(server.port), f"/v1/{path}").body)

    program = PROGRAM.replace("8080", str(server.port))
    printed = subprocess.run([sys.executable, "-c", program], text=True, capture_output=True, check=True).stdout
    assert printed.splitlines() == [line.split("  # ")[1] for line in PROGRAM.splitlines() if "print(" in line], printed

    for rule in RULES:
        for variable, habits in [("p", "over=p"), ("f", "over=french&p=2/7"), ("f", "over=french&p=1")]:
            for piece in get(f"limit/formula?strategy={rule}&{habits}")["pieces"]:
                assert_reads_as(piece["proportion"], variable)
                assert_reads_as(piece["variance"], variable)
        assert_reads_as(get(f"generating-function?strategy={rule}&p=2/7&x=-3"), "z")
    for variable, query in [("p", "n=4"), ("f", "n=9&strategy=napkin-shunning&over=french&p=2/7")]:
        for piece in get(f"formula?{query}")["pieces"]:
            assert_reads_as({**piece, "numerator": piece["coefficients"], "denominator": ["1"]}, variable)
print("SymPy reads each text as the function that its coefficients give.")
