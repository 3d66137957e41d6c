"""What a user would write in NumPy or FLINT, for a circle and p ≤ 1/2.

All rest on the paper's recurrences for the generating polynomials of the rows I, L and R:
L(k) = p·L(k − 1) + q·I(k − 1), R(k) = q·R(k − 1) + p·I(k − 1) and I(k) = p(p + qx)·I(k − 3) + qx·R(k − 3).
"""

import itertools
import math

import flint
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def by_recurrence(n: int, p: float) -> Floats:
    """The probability of each count, one seat at a time."""
    q, one = 1 - p, np.eye(1, n // 3 + 3)[0]
    x = np.roll(one, 1)
    left, inner = p * p * one + q * (1 + p) * x, [x, x, x]
    right = [one, q * one + p * x, q * q * one + p * (1 + q) * x]
    for _ in range(4, n):
        trap = p * p * inner[0] + np.roll(p * q * inner[0] + q * right[0], 1)
        left = p * left + q * inner[2]
        inner, right = [*inner[1:], trap], [*right[1:], q * right[2] + p * inner[2]]
    return np.asarray(p * left + q * right[2])


def by_fft(n: int, p: float) -> tuple[int, Floats]:
    """The first count of a window around the mean, and the probabilities from there on.

    The generating function is evaluated, by a matrix power, only at the roots of unity where it is above 1e-17.
    """
    q = 1 - p
    mean = n * p * q * (1 + p) / (1 + 2 * p)
    deviation = math.sqrt(n * p * q * (1 + p) * (1 - p - 2 * p**2 + 3 * p**3 + 8 * p**4) / (1 + 2 * p) ** 3)
    size = 2 ** math.ceil(math.log2(20 * deviation))
    x = np.exp(-2j * np.pi * np.arange(int(9 * size / (2 * np.pi * deviation))) / size)
    # The state is I(k − 2), I(k − 1), I(k), R(k − 2), R(k − 1), R(k), L(k), from k = 3.
    step = np.zeros((len(x), 7, 7), complex)
    step[:, [0, 1, 3, 4], [1, 2, 4, 5]] = 1
    step[:, 2, 0], step[:, 2, 3] = p * (p + q * x), q * x
    step[:, [5, 5, 6, 6], [5, 2, 6, 2]] = q, p, p, q
    start = np.stack([x, x, x, x**0, q + p * x, q * q + p * (1 + q) * x, p * p + q * (1 + p) * x], axis=1)
    end = np.einsum("xij,xj->xi", np.linalg.matrix_power(step, n - 4), start)
    first = int(mean) - size // 2
    return first, np.roll(np.fft.irfft(p * end[:, 6] + q * end[:, 5], size), -first)


def exact_distribution(n: int, a: int, b: int) -> list[tuple[str, str]]:
    """Each probability and running sum at p = a/b, in lowest terms. A row of k seats is scaled by b^(k − 1)."""
    c, x = b - a, flint.fmpz_poly([0, 1])
    left, inner = a * a + c * (a + b) * x, [x, b * x, b * b * x]
    right = [x**0, c + a * x, c * c + a * (b + c) * x]
    for _ in range(4, n):
        # By the recurrence of R, p·I(k − 3) + R(k − 3) = R(k − 2) + p·R(k − 3).
        trap = a * a * b * inner[0] + (b * c * (right[1] + a * right[0])).left_shift(1)
        left = a * left + c * inner[2]
        inner, right = [*inner[1:], trap], [*right[1:], c * right[2] + a * inner[2]]
    weights = (a * left + c * right[2]).coeffs()
    total = flint.fmpz(b) ** (n - 1)
    pairs = zip(weights, itertools.accumulate(weights), strict=True)
    return [(str(flint.fmpq(weight, total)), str(flint.fmpq(so_far, total))) for weight, so_far in pairs]


def exact_expectation(n: int, a: int, b: int) -> str:
    """The expectation at p = a/b in lowest terms, by a power of the integer matrix of the same recurrences."""
    c = b - a
    # The state is as above, then the constant 1/b, each scaled by b^(k − 1).
    rows = [{1: b}, {2: b}, {0: a, 3: c, 7: c * (b + a)}, {4: b}, {5: b}, {5: c, 2: a}, {6: a, 2: c}, {7: b}]
    step = flint.fmpz_mat([[row.get(column, 0) for column in range(8)] for row in rows])
    end = step ** (n - 4) * flint.fmpz_mat(8, 1, [b * b, b * b, b * b, 0, a * b, a * (b + c), c * (a + b), b])
    return str(flint.fmpq(a * end[6, 0] + c * end[5, 0], flint.fmpz(b) ** (n - 1)))
