"""Guessing the closed form of a number between 0 and 1: a small fraction, or a small quadratic irrational.

The more involved a form is, the more digits must agree. A random number passes less than once in a million times.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

MOST_DENOMINATOR = 1000
MOST_A, MOST_B, MOST_C = 200, 400, 50  # in ax² + bx + c = 0
FRACTION_CHANCE = 2e-8  # p/q may be off by this over q²
ROOT_CHANCE = 1e-9  # a root may be off by this over |abc|

_A, _C = np.arange(1.0, MOST_A + 1)[:, None], np.arange(-MOST_C, MOST_C + 1.0)
_STEEPEST = 2 * MOST_A + MOST_B  # the slope of any of these quadratics, between 0 and 1


class Surd(NamedTuple):
    """(whole + factor·√radicand)/denominator in lowest terms. A fraction has the factor 0."""

    whole: int
    factor: int
    radicand: int
    denominator: int

    @property
    def value(self) -> float:
        return (self.whole + self.factor * math.sqrt(self.radicand)) / self.denominator


def _surd(whole: int, sign: int, radicand: int, denominator: int) -> Surd:
    root = max(k for k in range(1, math.isqrt(radicand) + 1) if radicand % (k * k) == 0)
    factor, radicand = sign * root, radicand // (root * root)
    if radicand == 1:
        whole, factor = whole + factor, 0
    common = math.gcd(whole, factor, denominator)
    return Surd(whole // common, factor // common, radicand, denominator // common)


def recognised(x: float, error: float) -> Surd | None:
    """Return the form of x, which may be off by `error`, or None if no form fits beyond chance.

    >>> recognised(7 / 36, 1e-12), recognised(1 / math.pi, 1e-12)
    (Surd(whole=7, factor=0, radicand=1, denominator=36), None)
    """
    if not 1 / MOST_DENOMINATOR - error <= x < 1 - error:
        return None
    p, q = Fraction(x).limit_denominator(MOST_DENOMINATOR).as_integer_ratio()
    if p and abs(x - p / q) <= min(error, FRACTION_CHANCE / q**2):
        return Surd(p, 0, 1, q)
    if x < 1 / MOST_DENOMINATOR:
        return None
    wanted = -x * _A - _C / x  # the b that would make x a root, for each a and c
    whole = np.rint(wanted)
    nearly_whole = np.abs(whole - wanted) < _STEEPEST * min(error, ROOT_CHANCE) / x
    for i, j in zip(*nearly_whole.nonzero(), strict=True):
        a, b, c = int(_A[i, 0]), int(whole[i, j]), int(_C[j])
        slope, size = 2 * a * x + b, a * max(abs(b), 1) * max(abs(c), 1)
        fits = x * abs(b - wanted[i, j]) < abs(slope) * min(error, ROOT_CHANCE / size)
        discriminant = b**2 - 4 * a * c
        if fits and abs(b) <= MOST_B and discriminant > 0:
            return _surd(-b, 1 if slope > 0 else -1, discriminant, 2 * a)
    return None


def square_root(square: Surd) -> Surd | None:
    """Return the root of a positive form if that is of the same kind, and small."""
    if not square.factor:
        return _surd(0, 1, square.whole * square.denominator, square.denominator)
    root = recognised(math.sqrt(square.value), error=1e-14)
    if root is None:
        return None
    whole, factor, radicand, denominator = root
    squared = (whole**2 + factor**2 * radicand, 2 * whole * factor, denominator**2)
    common = math.gcd(*squared)
    exactly = Surd(squared[0] // common, squared[1] // common, radicand, squared[2] // common)
    return root if exactly == square else None
