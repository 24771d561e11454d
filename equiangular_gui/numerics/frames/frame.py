"""Measuring any finite frame, real or complex, against the bounds of Welch and Gerzon."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...arrays import RealArray
from ..core.angles import narrowed
from ..core.display import Displayed
from ..core.errors import InputError
from ..core.rational import Exact, exact_matrix
from ..core.rounding import checked_tolerance, entry_errors
from ..core.validation import EPS, check_finite, numbers
from . import angle_classes

MAX_VECTORS = 2048
MAX_PAIRS = 200

_MOST_EXACT = 128
"""Up to this many real vectors with exact entries get exact verdicts."""

_TIGHTEST = 1e-9
_LOOSEST = 1e-2
"""A tolerance that is inferred from the digits lies between these."""


@dataclass(frozen=True, eq=False)
class Frame(Displayed):
    """What is known of N vectors in dimension d.

    The first four attributes are of the vectors as given, A. All others are of the unit vectors, F.

    Attributes
    ----------
    given_lower, given_upper : float
        The frame bounds: the extreme eigenvalues of AA*. One beyond floating point is infinite or zero.
    given_tight : bool
        Whether they agree, within the tolerance.
    parseval : bool
        Whether both are 1, so that AA* = I.
    F : (d, N) ndarray
        The vectors, with unit length.
    normalised : bool
        Whether that changed a length by more than the tolerance.
    coherence, welch : float
        The largest |⟨fᵢ, fⱼ⟩|, and Welch's lower bound for it (0 when N ≤ d).
    lower, upper : float
        The frame bounds of the unit vectors: the extreme eigenvalues of FF*.
    gerzon : int
        The most distinct equiangular lines that this space could hold.
    is_complex : bool
    rank : int
        The number of singular values above the tolerance.
    spans : bool
    tight, equiangular, equiangular_vectors : bool
        Whether each of the three residuals is within the tolerance. `equiangular` is as lines.
    tolerance : float
    tight_residual : float
        (upper − lower)/(upper + lower).
    lines_residual, vectors_residual : float
        How far the |⟨fᵢ, fⱼ⟩|, and the ⟨fᵢ, fⱼ⟩, are from one common real value.
    closest : tuple of (i, j)
        The first 200 pairs i < j, from 0, that attain the coherence.
    seidel : (N, N) ndarray or None
        The signs of the inner products, for real equiangular lines that are not orthogonal.
    cosines, pair_counts : ndarray
        The distinct |⟨fᵢ, fⱼ⟩|, descending, and how many pairs have each. Within twice the tolerance they are one.
    rattlers : tuple of int or None
        The lines, from 0, that a small move takes away from all their closest neighbours, once other such
        lines have moved. None for a frame of more than 9600 entries.
    """

    F: NDArray[Any]
    normalised: bool
    coherence: float
    welch: float
    lower: float
    upper: float
    gerzon: int
    is_complex: bool
    rank: int
    spans: bool
    tight: bool
    equiangular: bool
    equiangular_vectors: bool
    tolerance: float
    tight_residual: float
    lines_residual: float
    vectors_residual: float
    closest: tuple[tuple[int, int], ...]
    seidel: RealArray | None
    given_lower: float = math.nan
    given_upper: float = math.nan
    given_tight: bool = False
    parseval: bool = False

    @cached_property
    def _classes(self) -> tuple[RealArray, NDArray[np.intp]]:
        return angle_classes.cosine_classes(self.F, 2 * self.tolerance)

    @property
    def cosines(self) -> RealArray:
        return self._classes[0]

    @property
    def pair_counts(self) -> NDArray[np.intp]:
        return self._classes[1]

    @cached_property
    def rattlers(self) -> tuple[int, ...] | None:
        if self.F.size > angle_classes.MOST_RATTLER_ENTRIES:
            return None
        return angle_classes.rattlers(self.F, 2 * self.tolerance)


class _Verdicts(NamedTuple):
    """On the unit vectors."""

    tight: bool
    equiangular: bool
    equiangular_vectors: bool


class _AsGiven(NamedTuple):
    lower: float
    upper: float
    tight: bool
    parseval: bool


def _inferred_tolerance(errors: RealArray | None, lengths: RealArray) -> float:
    if errors is None:
        return _TIGHTEST
    # An inner product moves twice as far as a unit vector. The further factor of two covers the frame bounds.
    worst = float((errors.max(axis=0) / lengths).max())
    return min(max(4 * math.sqrt(len(errors)) * worst, _TIGHTEST), _LOOSEST)


def _rational(M: NDArray[Any]) -> Exact | None:
    """Return a small real frame over the rationals, if its entries are simple."""
    return None if np.iscomplexobj(M) or M.shape[1] > _MOST_EXACT else exact_matrix(M)


def _exact_verdicts(A: Exact) -> _Verdicts:
    gram = (A.transpose() * A).tolist()
    d, N = A.nrows(), A.ncols()
    # A cosine may be irrational, but its square is not. Each square keeps the sign of its cosine.
    squares = [gram[i][j] * abs(gram[i][j]) / (gram[i][i] * gram[j][j]) for i in range(N) for j in range(i)]
    # The sum of all squared cosines is N²/d just for a tight frame.
    potential = N + 2 * sum(map(abs, squares))
    return _Verdicts(
        tight=potential * d == N**2,
        equiangular=len(set(map(abs, squares))) <= 1,
        equiangular_vectors=len(set(squares)) <= 1,
    )


def _bounds(singular: RealArray, d: int) -> tuple[float, float]:
    """Return the frame bounds, from the descending singular values of a frame in d dimensions."""
    lower = float(singular[-1] ** 2) if len(singular) == d else 0.0
    return lower, float(singular[0] ** 2)


def off_tight(lower: float, upper: float) -> float:
    """Return how far frame bounds are from agreeing, as a share of their sum."""
    return (upper - lower) / (upper + lower)


def _as_given(
    M: NDArray[Any], longest: float, singular: RealArray, tolerance: float, may_be_exact: bool
) -> _AsGiven:
    """Judge the frame at its own lengths. The singular values are those of M/longest, which cannot overflow."""
    lower, upper = _bounds(singular, len(M))
    tight = off_tight(lower, upper) <= tolerance
    lower, upper = lower * longest * longest, upper * longest * longest
    parseval = tight and max(1 - lower, upper - 1) <= tolerance
    if tight and may_be_exact and (exact := _rational(M)) is not None:
        operator = exact * exact.transpose()
        bound = operator[0, 0]
        tight = all(operator[i, j] == (bound if i == j else 0) for i in range(len(M)) for j in range(i + 1))
        parseval = tight and bound == 1
    return _AsGiven(lower, upper, tight, parseval)


def _unit_columns(M: NDArray[Any]) -> tuple[NDArray[Any], RealArray]:
    """Return the columns scaled to length 1, and the lengths they had."""
    peaks = np.maximum(np.abs(M.real), np.abs(M.imag)).max(axis=0)
    if not peaks.all():
        j = int(peaks.argmin())
        raise InputError(f"Column {j + 1} is zero, so it has no direction.", column=j)
    # Complex division would take a reciprocal, which overflows for the tiniest entries.
    scaled = M.real / peaks + 1j * (M.imag / peaks) if np.iscomplexobj(M) else M / peaks
    lengths = np.linalg.norm(scaled, axis=0)
    with np.errstate(over="ignore"):
        return scaled / lengths, np.minimum(lengths * peaks, np.finfo(float).max)


def frame(F: ArrayLike, *, tolerance: float | None = None) -> Frame:
    """Measure a frame as given, and say how near its unit vectors are to an equiangular tight frame.

    Parameters
    ----------
    F : (d, N) array_like
        Real or complex, with at most 2048 columns. They need not span.
    tolerance : float, optional
        For the verdicts. By default it follows the digits that the entries carry, from 1e-9 to 1e-2, and
        allows for single precision. Entries with fewer than three decimals or three significant digits
        are taken as exact. If they are real and few, so are the verdicts.

    Returns
    -------
    Frame
        `given_tight`, `parseval`, `given_lower` and `given_upper` are of the columns as they are. The rest,
        `tight` among it, is of the columns scaled to length 1.

    Raises
    ------
    InputError
        If a column is zero, an entry is not finite, or there are too many columns.

    See Also
    --------
    etf : Builds an equiangular tight frame.
    pack : Lowers the coherence of a frame by a search.

    References
    ----------
    .. [1] D. Sadeghi and A. Rivaz, "Some results about the Equiangular Algorithm",
       arXiv:1612.09471, Definition 5.1, and the bounds of Welch and Gerzon that follow it in
       Section 5.

    Examples
    --------
    >>> f = frame([[0, 0.8660, -0.8660], [1, -0.5, -0.5]])
    >>> f.tight, f.equiangular, f.welch
    (True, True, 0.5)
    >>> f = frame([[1, 0], [0, 100]])
    >>> f.given_tight, f.given_upper, f.tight
    (False, 10000.0, True)
    """
    M = numbers(F)
    d, N = M.shape
    if N > MAX_VECTORS:
        raise InputError(f"A frame may have up to {MAX_VECTORS} vectors, but this one has {N}.")
    check_finite(M)
    U, lengths = _unit_columns(M)
    longest = float(lengths.max())
    shares = lengths / longest
    is_complex = bool(np.iscomplexobj(U))
    inferred = tolerance is None
    errors = entry_errors(M) if inferred else None
    if tolerance is None:
        tolerance = _inferred_tolerance(errors, lengths)
        # A short vector has a vague direction, but adds little to the frame as given.
        given_tolerance = _inferred_tolerance(errors, np.full(N, longest))
    else:
        tolerance = given_tolerance = checked_tolerance(tolerance)
    normalised = bool(np.abs(lengths - 1).max() > tolerance)
    may_be_exact = inferred and errors is None

    singular = np.linalg.svd(U, compute_uv=False)
    rank = int((singular > max(tolerance, max(d, N) * EPS)).sum())
    lower, upper = _bounds(singular, d)
    tight_residual = off_tight(lower, upper)

    equal_lengths = shares.min() >= 1 - 8 * EPS
    given_singular = singular if equal_lengths else np.linalg.svd(U * shares, compute_uv=False)
    given = _as_given(M, longest, given_singular, given_tolerance, may_be_exact)

    inner = U.conj().T @ U
    i, j = np.triu_indices(N, 1)
    products = inner[i, j] if N > 1 else np.zeros(1)
    moduli = np.abs(products)
    coherence = min(float(moduli.max()), 1.0)
    lines_residual = float(np.ptp(moduli)) / 2
    vectors_residual = float(np.abs(products - (products.real.min() + products.real.max()) / 2).max())
    if inferred:
        tolerance = narrowed(tolerance, float(moduli.min()))
    closest = np.flatnonzero(moduli[: len(i)] >= coherence - 2 * tolerance)[:MAX_PAIRS]
    verdicts = _Verdicts(
        tight=tight_residual <= tolerance,
        equiangular=lines_residual <= tolerance,
        equiangular_vectors=vectors_residual <= tolerance,
    )
    # A yes, or a lost dimension, may be a near miss. Exact entries can tell.
    doubtful = any(verdicts) or rank < min(d, N)
    if doubtful and may_be_exact and (exact := _rational(M)) is not None:
        rank = exact.rank()
        exact_verdicts = _exact_verdicts(exact)
        if exact_verdicts != verdicts:
            verdicts, tolerance = exact_verdicts, 0.0
    has_seidel = not is_complex and verdicts.equiangular and tolerance < moduli.min()

    return Frame(
        F=U,
        normalised=normalised,
        coherence=coherence,
        welch=math.sqrt((N - d) / (d * (N - 1))) if d < N else 0.0,
        lower=lower,
        upper=upper,
        gerzon=d * d if is_complex else d * (d + 1) // 2,
        is_complex=is_complex,
        rank=rank,
        spans=rank == d,
        tight=verdicts.tight,
        equiangular=verdicts.equiangular,
        equiangular_vectors=verdicts.equiangular_vectors,
        tolerance=tolerance,
        tight_residual=tight_residual,
        lines_residual=lines_residual,
        vectors_residual=vectors_residual,
        closest=tuple(zip(i[closest].tolist(), j[closest].tolist(), strict=True)),
        seidel=np.sign(inner) - np.eye(N) if has_seidel else None,
        given_lower=given.lower,
        given_upper=given.upper,
        given_tight=given.tight,
        parseval=given.parseval,
    )
