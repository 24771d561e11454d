"""The factorisation A = SDSᵀ of a symmetric matrix at a given angle."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import ComplexArray, RealArray
from ..core.angles import resolve
from ..core.display import Displayed
from ..core.validation import EPS
from ..properties.polar import gram_root
from .fitting import LARGEST_BY_ENTRIES, SDST_FORM, Factors, is_refuted, within_errors
from .roots import real_roots, scaled, solve, surely_nonreal
from .scaled_eigenvalues import MAX_SIZE, ScaledEigenvalues
from .symmetric_spectrum import SymmetricSpectrum, symmetric_spectrum

_RESIDUAL = 1e-8
"""A factorisation is returned only if it reproduces A this well."""

_SPLIT = 1e-5
"""Entries of D within this share of each other may be one: rounding splits a double root by about 1e-7."""

_ROUNDED_SPLIT = 0.25
"""Rounding to three digits can split a double root by up to this share of it."""

_POLISHING_STEPS = 4

_MULTIPLES = (4, 2, 1, 1 / 2, 1 / 4, 1 / 16)
"""Of the moves that rounding allows. Any may succeed where the others fail: the test for real roots is made for
small moves, and a large one can take an eigenvalue for a root that it is not."""


@dataclass(frozen=True, eq=False)
class SDST(Displayed):
    """Whether A = SDSᵀ at this angle.

    Attributes
    ----------
    exists : bool
    reason : str
        Why not, or "".
    S, D : (n, n) ndarray or None
        Equiangular, and diagonal and ascending.
    cos : float
        The cosine α of the angle.
    eigenvalues : (n,) ndarray
        Those of A, ascending.
    roots : (n,) complex ndarray
        Those of g, which are the entries of D when all are real.
    safe : bool
        False when rounding errors could overturn the verdict. A "yes" still reproduces A.
    tolerance : float
        For a "yes" that holds only of a nearby matrix, how far an entry was taken to be off. Otherwise 0.
    """

    exists: bool
    reason: str
    S: RealArray | None
    D: RealArray | None
    cos: float
    eigenvalues: RealArray
    roots: ComplexArray
    safe: bool
    tolerance: float = 0.0


def _polished(d: RealArray, target: RealArray, root: RealArray) -> tuple[RealArray, RealArray, float]:
    """Bring the eigenvalues of G^½DG^½ closer to the target by Gauss–Newton steps.

    Return d, the eigenvectors, and the error left. Equal entries stay equal, and zeros stay zero.
    """
    groups = (d[:, None] == np.array(sorted(set(d.tolist()) - {0.0}))).astype(float)
    values, V = np.linalg.eigh(root * d @ root)
    error = float(np.abs(values - target).max())
    for _ in range(_POLISHING_STEPS):
        if error <= 4 * len(d) * EPS or not groups.size:
            break
        # Directions that barely move the eigenvalues would need steps too long for the linear model.
        jacobian = (V.T @ root) ** 2 @ groups
        left, singular, right = np.linalg.svd(jacobian, full_matrices=False)
        damping = max(error, EPS) / max(np.abs(d).max(), EPS)
        step = right.T @ (singular / (singular**2 + damping) * (left.T @ (target - values)))
        trial = d + groups @ step
        trial_values, trial_V = np.linalg.eigh(root * trial @ root)
        trial_error = float(np.abs(trial_values - target).max())
        if trial_error >= error:
            break
        d, values, V, error = trial, trial_values, trial_V, trial_error
    order = np.argsort(d, kind="stable")
    return d[order], V[order], error


def _rejoined(d: RealArray, split: float) -> RealArray:
    """Return ascending d with neighbours that are within this share of each other made one entry."""
    cluster = np.cumsum(np.diff(d, prepend=d[0]) > split * np.abs(d))
    return (np.bincount(cluster, d) / np.bincount(cluster))[cluster]


def _factored(spectrum: SymmetricSpectrum, cos: float, d: RealArray, V: RealArray, safe: bool) -> SDST:
    """Assemble a "yes" from d and the eigenvectors V of G^½DG^½."""
    # The sign of each eigenvector is free. Fixing it keeps S from flipping as the angle moves.
    S = V.T @ gram_root(len(d), cos)
    S *= np.copysign(1.0, S.diagonal())[:, None]
    return SDST(
        exists=True,
        reason="",
        S=spectrum.vectors @ S,
        D=np.diag(d),
        cos=cos,
        eigenvalues=spectrum.values,
        roots=d.astype(complex),
        safe=safe,
    )


def _as_given(spectrum: SymmetricSpectrum, cos: float) -> SDST:
    values, n = spectrum.values, len(spectrum.values)
    eigenvalues = scaled(spectrum)
    solution = solve(eigenvalues, spectrum.polynomial, cos)
    found = solution.roots

    def no(reason: str, safe: bool) -> SDST:
        return SDST(
            exists=False, reason=reason, S=None, D=None, cos=cos, eigenvalues=values, roots=found, safe=safe
        )

    if nonreal := np.count_nonzero(found.imag):
        return no(f"At this angle {nonreal} of the {n} roots that would form D are not real.", solution.safe)
    root = gram_root(n, cos)
    target, d = values / eigenvalues.scale, found.real / eigenvalues.scale
    if solution.exact:
        V = np.linalg.eigh(root * d @ root).eigenvectors
        return _factored(spectrum, cos, found.real, V, safe=True)
    d, V, error = _polished(d, target, root)
    joined = _rejoined(d, _SPLIT)
    if len(np.unique(joined)) < len(np.unique(d)):
        joined, joined_V, joined_error = _polished(joined, target, root)
        if joined_error <= max(error, 8 * n * EPS):
            d, V, error = joined, joined_V, joined_error
    if error > _RESIDUAL:
        reason = "At this angle the problem is too ill-conditioned: the real roots found do not reproduce A."
        return no(reason, safe=False)
    return _factored(spectrum, cos, d * eigenvalues.scale, V, solution.safe)


def _moves(spectrum: SymmetricSpectrum, errors: RealArray) -> RealArray:
    """Return how far errors of these sizes in the entries can move each eigenvalue."""
    # An eigenvalue feels the errors that its eigenvector meets, and a repeated one those of its fellows.
    felt = (np.abs(spectrum.vectors.T) @ errors @ np.abs(spectrum.vectors)).diagonal()
    return np.maximum(np.minimum(2 * felt, _norm(errors)), spectrum.rounding)


def _norm(M: RealArray) -> float:
    """Return the root of the sum of squares, without overflow."""
    return float(np.hypot.reduce(np.abs(M).ravel()))


def _candidates(spectrum: SymmetricSpectrum, cos: float, errors: RealArray) -> Iterator[SDST]:
    """Yield factorisations of matrices near A, first those with the most equal entries in D."""
    moves = _moves(spectrum, errors)
    if surely_nonreal(ScaledEigenvalues(spectrum.values, max(_MULTIPLES) * moves), cos):
        return
    root = gram_root(len(moves), cos)
    for multiple in _MULTIPLES:
        eigenvalues = ScaledEigenvalues(spectrum.values, multiple * moves)
        real = real_roots(eigenvalues, cos, multiple=1)
        if real is None:
            continue
        d, V, _ = _polished(real, spectrum.values / eigenvalues.scale, root)
        # Eigenvalues no larger than their errors factor within them at any angle.
        drowned = (np.abs(spectrum.values) < 10 * moves) & (eigenvalues.values != 0)
        found = _factored(spectrum, cos, d * eigenvalues.scale, V, safe=bool(np.count_nonzero(drowned) < 2))
        yield replace(found, tolerance=float(errors.max()))


def _factors(yes: SDST) -> Factors:
    assert yes.S is not None
    return Factors(yes.S, yes.cos, yes.roots.real)


def _by_eigenvalues(spectrum: SymmetricSpectrum, cos: float, errors: RealArray) -> SDST | None:
    """Look for a "yes" with the eigenvectors of A, and eigenvalues that have moved no more than they can."""
    n, size = len(errors), np.abs(spectrum.values).max()
    allowed = _moves(spectrum, errors) + 8 * n * EPS * size
    root = gram_root(n, cos)
    for found in _candidates(spectrum, cos, errors):
        misses = np.abs(np.linalg.eigvalsh(root * found.roots.real @ root) - spectrum.values)
        agree = (misses <= allowed).all() and _norm(misses) <= _norm(errors)
        if agree and not is_refuted(SDST_FORM, spectrum.matrix, _factors(found), errors):
            return found
    return None


def _joinings(d: RealArray) -> Iterator[RealArray]:
    """Yield ascending d as it is, and then with more and more of its close entries made one."""
    yield d
    gaps = np.diff(d) / np.where(d[1:] == 0, 1, np.abs(d[1:]))
    for gap in np.unique(gaps[(gaps > 0) & (gaps < _ROUNDED_SPLIT)]):
        yield _rejoined(d, gap * (1 + 4 * EPS))


def _by_entries(spectrum: SymmetricSpectrum, cos: float, errors: RealArray) -> SDST | None:
    """Look for a "yes" by fitting the entries themselves, which differ in accuracy. It is for a small A.

    The nearest "yes" to a "no" has a multiple root, and a fit finds it only from a start that has it too.
    """
    tried = set()
    for found in _candidates(spectrum, cos, errors):
        start = _factors(found)
        for d in _joinings(start.d):
            pattern = (*(np.diff(d) == 0), *(d == 0))  # which entries are equal, and which are zero
            if pattern in tried:
                continue
            tried.add(pattern)
            fit = within_errors(SDST_FORM, spectrum.matrix, start._replace(d=d), errors)
            if fit is not None:
                return replace(found, S=fit.S, D=np.diag(fit.d), roots=fit.d.astype(complex))
    return None


def sdst(
    A: ArrayLike, *, degrees: float | None = None, cos: float | None = None, tolerance: float | None = None
) -> SDST:
    """Decide whether A = SDSᵀ with S equiangular at this angle and D real and diagonal, and find both.

    It is so exactly when the polynomial of `roots` has only real roots; `feasible` lists those angles.
    Up to n = 24 the verdict on integers, fractions and short decimals is exact. Otherwise it allows for
    rounding errors in A.

    Parameters
    ----------
    A : (n, n) or (n,) array_like
        Symmetric, with n at most 100. A single row means that diagonal.
    degrees, cos : float
        The angle θ or its cosine α, exactly one of them, with −1/(n−1) < α < 1.
    tolerance : float, optional
        How far each entry may be off. By default that follows the digits that the entries carry.

    Returns
    -------
    SDST
        A "no" is a result with a reason, not an error.

    Raises
    ------
    InputError
        If A is not real and symmetric or is too large, or the angle is out of range.

    See Also
    --------
    feasible : All angles at which A factors.
    roots : The polynomial whose roots are the entries of D.
    rsst : The case D = rI, where the angle is found and not given.

    Notes
    -----
    Lemma 3.12 of [1]_ rules out some repeated eigenvalues, but the first example below factors. We count
    the real roots, and assume nothing of the eigenvalues.

    S is PG^½, where the orthogonal P carries G^½DG^½ to A. For inexact entries we ask whether some matrix
    within rounding of A factors, by the interval arithmetic of the module `interlacing`. The eigenvalues may
    move by 12nε‖A‖ at first, and then by 30 and 1000 times that; for a diagonal or exact A the move is
    relative to each eigenvalue. Where a double root is possible it is taken, and entries of D within a
    relative 10⁻⁵ are merged if that reproduces A as well, since rounding can split a double root by about
    10⁻⁷. A yes is polished by Gauss–Newton steps, and reproduces A to 10⁻⁸ or better. For a no, the complex
    roots come from Aberth's iteration.

    `safe` is false for a no that a move 100 times larger would reverse. It is also false for a yes that needs
    the largest move, that has a multiple root while an eigenvalue has fewer than nine digits, or where
    rounding alone decides whether the roots are real. Such a yes still reproduces A.

    For rounded entries the test runs with moves of several sizes. Up to n = 12, S and D are then fitted to
    the entries themselves by Lawson's iteration, since entries of unequal accuracy can hide a multiple root
    from the eigenvalues.

    References
    ----------
    .. [1] D. Sadeghi and A. Rivaz, "Some results about the Equiangular Algorithm",
       arXiv:1612.09471, Theorem 3.5.

    Examples
    --------
    >>> sdst([1, 1, 2, 10], degrees=60).D.diagonal()
    array([2., 2., 2., 8.])
    >>> sdst([1, 2, 3], degrees=60).exists
    False
    """
    spectrum = symmetric_spectrum(A, MAX_SIZE)
    cos = resolve(degrees, cos, len(spectrum.values))
    errors = spectrum.errors(tolerance)
    verdict = _as_given(spectrum, cos)
    if verdict.exists or errors is None:
        return verdict
    nearby = _by_eigenvalues(spectrum, cos, errors)
    if nearby is None and len(errors) <= LARGEST_BY_ENTRIES:
        nearby = _by_entries(spectrum, cos, errors)
    return nearby or verdict


def sdst_within(A: RealArray, errors: RealArray, *, cos: float) -> SDST | None:
    """Return the "yes" of a matrix whose every entry is within its own error of A's, or None."""
    spectrum = symmetric_spectrum(A, MAX_SIZE)
    search = _by_entries if len(spectrum.values) <= LARGEST_BY_ENTRIES else _by_eigenvalues
    return search(spectrum, float(cos), spectrum.own_errors(errors))
