"""All angles at which a symmetric matrix factors as SDSᵀ.

Two roots of g can meet, and so leave the real axis, only at (1−α)x = λ for an eigenvalue λ. The ends of the
feasible set are therefore among the zeros of n polynomials in α.
"""

import itertools
from collections.abc import Callable
from fractions import Fraction
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import RealArray
from ...jobs import checkpoint
from ..core.angles import lowest_cos
from ..core.rational import precision
from .interlacing import Chains
from .roots import LARGER_MOVE, exact_roots, scaled, simple_cos
from .scaled_eigenvalues import MAX_SIZE
from .symmetric_spectrum import symmetric_spectrum

EXHAUSTIVE = 20
"""Up to this many nonzero eigenvalues, every possible end is computed exactly."""

_POINT = 1e-10
"""An interval narrower than this is a single point, widened by the tolerance."""

_ALL_BUT_REAL = 1e-5
"""A zero this near the real axis may be a real double zero that the rounding of the eigenvalues has split."""

Faults = Callable[[float], tuple[int, ...]]
"""For a cosine, how each of the two chains fails to have real roots: see `Chains.faults`."""

_BOTH_FAIL = (1, 1)


def _collisions(x: RealArray) -> set[float]:
    """Return every α at which g has a multiple root, or all but has one."""
    import flint

    exact = [flint.fmpq(*value.as_integer_ratio()) for value in x.tolist()]
    p = flint.fmpq_poly([1])
    for value in exact:
        p *= flint.fmpq_poly([-value, 1])
    n = len(exact)
    # With the denominators 1 + (k−1)α cleared, the coefficients of q are polynomials in α.
    denominators = [flint.fmpq_poly([1, k - 1]) for k in range(n + 1)]
    common = flint.fmpq_poly([1])
    for denominator in denominators:
        common *= denominator
    terms = [p[n - k] * (common // denominator) for k, denominator in enumerate(denominators)]
    found = set()
    for value in set(exact):
        checkpoint()
        height = flint.fmpq_poly([0])
        for term in terms:
            height = height * value + term
        with precision(64):
            zeros = [complex(zero) for zero, _ in height.numer().complex_roots()]
        found |= {zero.real for zero in zeros if abs(zero.imag) < _ALL_BUT_REAL}
    return found


def _grid(lowest: float) -> set[float]:
    """Return cosines that are evenly spread, and crowd toward 0 and toward both ends."""
    small = np.logspace(-12, -1, 34)
    even = np.linspace(0, 1, 101)[1:-1]
    near_one = 1 - small[12::2]  # to within 1e-8
    acute = np.concatenate([small, even, near_one])
    obtuse = lowest * acute[::2]
    return set(acute.tolist()) | set(obtuse.tolist())


def _bisect(faults: Faults, low: float, high: float) -> list[float]:
    """Return cosines between two with different faults, closing in on each change of fault."""
    middle = (low + high) / 2
    if faults(low) == faults(high) or high - low <= 1e-17 or not low < middle < high:
        return []
    # A chain that fails in the same way at both ends rules out everything between, as far as we can see.
    if any(a == b != 0 for a, b in zip(faults(low), faults(high), strict=True)):
        return []
    return [*_bisect(faults, low, middle), middle, *_bisect(faults, middle, high)]


def _simplest(faults: Faults, cos: float) -> float:
    """Return the simple fraction that this cosine is a rounding of, if there is one and it is feasible."""
    simple = float(Fraction(cos).limit_denominator(1000))
    return simple if abs(simple - cos) <= _POINT / 10 and not any(faults(simple)) else cos


def _probes(faults: Faults, eigenvalues: RealArray, lowest: float) -> list[float]:
    """Return ascending cosines to test, so close that the feasible set begins and ends at some of them."""
    if len(eigenvalues) <= EXHAUSTIVE:
        ends = {cos for cos in _collisions(eigenvalues) if lowest < cos < 1} | {0.0}
        midpoints = {(a + b) / 2 for a, b in itertools.pairwise(sorted(ends | {lowest, 1.0}))}
        probes = (ends | midpoints) - {lowest, 1.0}
    else:
        ends = set()
        probes = _grid(lowest) | {0.0}
    for low, high in itertools.pairwise(sorted(probes)):
        has_feasible_end = any(cos in ends and not any(faults(cos)) for cos in (low, high))
        if not has_feasible_end:
            probes.update(_bisect(faults, low, high))
    return sorted(probes)


def _pieces(faults: Faults, probes: list[float], lowest: float) -> tuple[tuple[float, float], ...]:
    """Join each run of feasible probes into an interval or a point."""
    pieces = set()
    for fails, group in itertools.groupby(probes, key=lambda cos: any(faults(cos))):
        if fails:
            continue
        run = list(group)
        low = lowest if run[0] == probes[0] else _simplest(faults, run[0])
        high = 1.0 if run[-1] == probes[-1] else _simplest(faults, run[-1])
        if high - low <= _POINT:
            middle = min(run, key=lambda cos: abs(cos - (low + high) / 2))
            low = high = 0.0 if low <= 0 <= high else _simplest(faults, middle)
        pieces.add((low, high))
    return tuple(sorted(pieces))


def feasible(A: ArrayLike) -> tuple[tuple[float, float], ...]:
    """Return the cosines α at which `sdst` succeeds with a tolerance of 0: intervals and single points.

    With up to 20 nonzero eigenvalues the answer is exhaustive. With more it comes from about 220 cosines and
    bisection between them, so a short piece may be missed.

    Parameters
    ----------
    A : (n, n) or (n,) array_like
        Symmetric, with n at most 100. A single row means that diagonal.

    Returns
    -------
    tuple of (low, high)
        Ascending, with low == high for a single point. An end equal to −1/(n−1) or 1 is open; every other
        belongs to the set. One piece always holds 0.

    Raises
    ------
    InputError
        If A is not real and symmetric, or is too large.

    See Also
    --------
    sdst : The factors at one of these angles.
    roots : The polynomial whose roots are all real at these angles.

    Notes
    -----
    Roots can meet only at (1−α)x = λ, so every end is a zero of one of n polynomials in α. The exhaustive
    method isolates those zeros exactly, and tests each one and every gap between them. The other crowds its
    cosines toward 0 and both ends, and bisects wherever two neighbours fail in different ways; it can miss a
    piece between two that fail alike. A piece narrower than 10⁻¹⁰ is reported as a point.

    References
    ----------
    .. [1] D. Sadeghi and A. Rivaz, "Some results about the Equiangular Algorithm",
       arXiv:1612.09471, Theorem 3.5 and Example 3.8.

    Examples
    --------
    >>> feasible([1, 1, 2])
    ((0.0, 0.0), (0.25, 0.25))
    """
    spectrum = symmetric_spectrum(A, MAX_SIZE)
    eigenvalues = scaled(spectrum)
    lowest = lowest_cos(len(spectrum.values))
    if len(eigenvalues.nonzero) <= 1:
        return ((lowest, 1.0),)

    @cache
    def faults(cos: float) -> tuple[int, ...]:
        checkpoint()
        if not lowest < cos < 1:
            return _BOTH_FAIL
        # Stricter than `sdst`, so that an end survives being converted to degrees and back.
        with precision(eigenvalues.bits):
            found = Chains(eigenvalues, cos, LARGER_MOVE).faults()
        if not any(found) and spectrum.polynomial is not None and (alpha := simple_cos(cos)) is not None:
            return _BOTH_FAIL if exact_roots(spectrum.polynomial, alpha).imag.any() else found
        return found

    return _pieces(faults, _probes(faults, eigenvalues.nonzero, lowest), lowest)
