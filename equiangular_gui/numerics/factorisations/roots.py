"""The polynomial g whose roots are the entries of D in A = SDSᵀ."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import ComplexArray, RealArray
from ...jobs import cached
from ..core.angles import resolve
from ..core.display import Displayed
from ..core.errors import InputError
from ..core.rational import Exact, fraction, precision, zeros
from .complex_roots import complex_roots
from .interlacing import Chains
from .scaled_eigenvalues import MAX_SIZE, ScaledEigenvalues
from .symmetric_spectrum import SymmetricSpectrum, symmetric_spectrum

LARGER_MOVE = 30
_LARGEST_MOVE = 1000
"""How many times their rounding error the eigenvalues may move, tried in turn when once is not enough."""

_SAFE_NO = 100 * _LARGEST_MOVE
"""A "no" is safe if it still holds when they move by this many times their error."""

_SMALL_ERROR = 1e-9
"""An eigenvalue with a relative error up to this is sharp enough for a multiple root to be believed."""

_ANGLE_DOUBT = Fraction(1, 10**13)
"""How far a computed cosine may be from the one that was meant."""


@dataclass(frozen=True, eq=False)
class Roots(Displayed):
    """The polynomial g and its roots.

    Attributes
    ----------
    coefficients : (n + 1,) ndarray
        Highest power first. One beyond the range of floating point is infinite or zero.
    roots : (n,) complex ndarray
        Ascending by real part. The real ones have an imaginary part of exactly 0.
    nonreal : int
        How many are not real.
    eigenvalues : (n,) ndarray
        Those of A, ascending.
    safe : bool
        False when rounding errors in A could change the count.
    """

    coefficients: RealArray
    roots: ComplexArray
    nonreal: int
    eigenvalues: RealArray
    safe: bool


class Solution(NamedTuple):
    """The roots of g, and how far to trust them."""

    roots: ComplexArray
    safe: bool  # to say whether all are real
    count_safe: bool  # to say how many are
    exact: bool = False


@cached  # a new angle does not change them
def scaled(spectrum: SymmetricSpectrum) -> ScaledEigenvalues:
    """Return the eigenvalues, made ready for finding the roots of g."""
    return ScaledEigenvalues(spectrum.values, spectrum.rounding)


def simple_cos(cos: float) -> Fraction | None:
    """Return the fraction or short decimal that a cosine was given as, or None if it was computed."""
    alpha = fraction(cos)
    if alpha is None:
        return None
    is_short_decimal = cos == float(f"{cos:.10g}")
    return alpha if alpha.denominator <= 10**4 or is_short_decimal else None


def exact_roots(p: Exact, alpha: Fraction) -> ComplexArray:
    """Return the roots of g for the characteristic polynomial p."""
    import flint

    a = flint.fmpq(*alpha.as_integer_ratio())
    terms = [c / ((1 - a) ** (k - 1) * (1 + (k - 1) * a)) for k, c in enumerate(reversed(p.coeffs()))]
    return np.sort(np.array(zeros(flint.fmpq_poly(terms[::-1]))))


def real_roots(eigenvalues: ScaledEigenvalues, cos: float, multiple: float) -> RealArray | None:
    """Return real roots of g that hold if the eigenvalues move by this multiple of their errors, or None."""
    with precision(eigenvalues.bits):
        chains = Chains(eigenvalues, cos, multiple)
        if any(chains.faults()):
            return None
        found = chains.real_roots() / (1 - cos)
    return np.sort(np.append(found, np.zeros(len(eigenvalues.values) - len(found))))


def surely_nonreal(eigenvalues: ScaledEigenvalues, cos: float) -> bool:
    """Say if g has nonreal roots however the eigenvalues move within their errors. Large ones cannot tell."""
    with precision(eigenvalues.bits):
        chains = Chains(eigenvalues, cos, multiple=1)
        return not chains.unmoved.size and any(chains.faults())


def _up_to_rounding(eigenvalues: ScaledEigenvalues, cos: float) -> Solution:
    """Find the roots of g, all real if moving the eigenvalues by about their errors can make them so."""
    with precision(eigenvalues.bits):
        chains = Chains(eigenvalues, cos, multiple=1)
        touching = chains.touching()
    # Two eigenvalues that drown in rounding may have any roots, except at a right angle.
    drowned = len(chains.unmoved) + eigenvalues.lost
    sharp = touching is not None and (drowned < 2 or abs(cos) < 1e-12)
    touched = touching or []

    for multiple in (1, LARGER_MOVE, _LARGEST_MOVE):
        real = real_roots(eigenvalues, cos, multiple)
        if real is None:
            continue
        # A multiple root lies on the border between yes and no, which is harmless if errors are small.
        if all(error <= _SMALL_ERROR * abs(x) for x, error in eigenvalues.errors.items() if x):
            safe = sharp and multiple <= LARGER_MOVE
        else:
            safe = sharp and multiple == 1 and not touched
        return Solution(eigenvalues.unscaled(real.astype(np.complex128)), safe=safe, count_safe=safe)

    with precision(eigenvalues.bits):
        safe = any(Chains(eigenvalues, cos, multiple=_SAFE_NO).faults())
    found = complex_roots(eigenvalues, cos)
    # An eigenvalue that h touches k times is a root k+1 times, however rounding has split it.
    for x in set(touched):
        centre = x / (1 - cos)
        nearest_first = np.argsort(np.abs(found - centre))
        found[nearest_first[: touched.count(x) + 1]] = centre
    found = np.append(found, np.zeros(len(eigenvalues.values) - len(found)))
    return Solution(eigenvalues.unscaled(np.sort(found)), safe=safe, count_safe=safe and sharp)


def _exact_solution(roots: ComplexArray) -> Solution:
    return Solution(roots, safe=True, count_safe=True, exact=True)


def _best_solution(eigenvalues: ScaledEigenvalues, p: Exact | None, cos: float) -> Solution:
    if p is not None and (alpha := simple_cos(cos)) is not None:
        return _exact_solution(exact_roots(p, alpha))
    solution = _up_to_rounding(eigenvalues, cos)
    if p is None or solution.count_safe:
        return solution
    # Only the angle is in doubt. If a few bits of it make no difference, then neither does its rounding.
    found = [exact_roots(p, Fraction(cos) + shift) for shift in (0, -_ANGLE_DOUBT, _ANGLE_DOUBT)]
    nonreal_counts = {np.count_nonzero(roots.imag) for roots in found}
    return _exact_solution(found[0]) if len(nonreal_counts) == 1 else solution


def solve(eigenvalues: ScaledEigenvalues, p: Exact | None, cos: float) -> Solution:
    """Find the roots of g: exactly if α is simple and the characteristic polynomial p is known."""
    solution = _best_solution(eigenvalues, p, cos)
    if not np.isfinite(solution.roots).all():
        raise InputError("At this angle the roots overflow; scale the matrix down.")
    return solution


def _coefficients(eigenvalues: ScaledEigenvalues, cos: float) -> RealArray:
    import flint

    with precision(eigenvalues.bits):
        stretch = eigenvalues.scale / (1 - flint.arb(cos))
        terms = [float(c * stretch**k) for k, c in enumerate(eigenvalues.q(cos)[::-1])]
    return np.append(terms, np.zeros(len(eigenvalues.values) + 1 - len(terms)))


def roots(A: ArrayLike, *, degrees: float | None = None, cos: float | None = None) -> Roots:
    """Return g(x) = Σ (−1)ᵏcₖxⁿ⁻ᵏ with cₖ = eₖ(λ)/((1−α)ᵏ⁻¹(1+(k−1)α)), and its roots.

    The eₖ(λ) are the elementary symmetric polynomials of the eigenvalues of A. The count of nonreal roots
    is 0 exactly when `sdst` succeeds with a tolerance of 0.

    Parameters
    ----------
    A : (n, n) or (n,) array_like
        Symmetric, with n at most 100. A single row means that diagonal.
    degrees, cos : float
        The angle θ or its cosine α, exactly one of them, with −1/(n−1) < α < 1.

    Returns
    -------
    Roots
        The `coefficients` of g, its `roots`, and how many are `nonreal`.

    Raises
    ------
    InputError
        If A is not real and symmetric or is too large, or the angle is out of range.

    See Also
    --------
    sdst : The factorisation whose D holds these roots.
    feasible : The angles at which all roots are real.

    References
    ----------
    .. [1] D. Sadeghi and A. Rivaz, "Some results about the Equiangular Algorithm",
       arXiv:1612.09471, the proof of Theorem 3.5, and Proposition 3.6.

    Examples
    --------
    >>> g = roots([0, 1, 1], cos=0.6)
    >>> g.nonreal, g.roots.round(12)
    (2, array([0.+0.j  , 1.-0.75j, 1.+0.75j]))
    """
    spectrum = symmetric_spectrum(A, MAX_SIZE)
    cos = resolve(degrees, cos, len(spectrum.values))
    eigenvalues = scaled(spectrum)
    solution = solve(eigenvalues, spectrum.polynomial, cos)
    return Roots(
        coefficients=_coefficients(eigenvalues, cos),
        roots=solution.roots,
        nonreal=int(np.count_nonzero(solution.roots.imag)),
        eigenvalues=spectrum.values,
        safe=solution.count_safe,
    )
