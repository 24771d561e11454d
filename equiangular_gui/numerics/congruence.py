"""The factorisation A = SDSᵀ of a symmetric matrix at a given angle."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .angles import resolve
from .inputs import EPS, Array, ComplexArray, symmetric_spectrum
from .interlacing import MAX_SIZE, Eigenvalues
from .polynomial import solve
from .square_root import gram_root

_RESIDUAL = 1e-8
"""A factorisation is returned only if it reproduces A this well."""


@dataclass(frozen=True, eq=False)
class SDST:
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
        False when the verdict is ill-conditioned. A "yes" still reproduces A, but so do quite different D.
    """

    exists: bool
    reason: str
    S: Array | None
    D: Array | None
    cos: float
    eigenvalues: Array
    roots: ComplexArray
    safe: bool


def _polished(d: Array, target: Array, root: Array) -> tuple[Array, Array, float]:
    """Bring the eigenvalues of G^½DG^½ closer to the target by Gauss–Newton steps.

    Return d, the eigenvectors, and the error left. Equal entries stay equal, and zeros stay zero.
    """
    groups = (d[:, None] == np.array(sorted(set(d.tolist()) - {0.0}))).astype(float)
    values, V = np.linalg.eigh(root * d @ root)
    error = float(np.abs(values - target).max())
    for _ in range(4):
        if error <= 4 * len(d) * EPS or not groups.size:
            break
        # Directions that barely move the eigenvalues would need steps too long for the linear model.
        left, singular, right = np.linalg.svd((V.T @ root) ** 2 @ groups, full_matrices=False)
        damping = max(error, EPS) / max(np.abs(d).max(), EPS)
        trial = d + groups @ (right.T @ (singular / (singular**2 + damping) * (left.T @ (target - values))))
        trial_values, trial_V = np.linalg.eigh(root * trial @ root)
        trial_error = float(np.abs(trial_values - target).max())
        if trial_error >= error:
            break
        d, values, V, error = trial, trial_values, trial_V, trial_error
    order = np.argsort(d, kind="stable")
    return d[order], V[order], error


def _rejoined(d: Array) -> Array:
    """Return ascending d with each cluster made one entry. Rounding splits a double root by about 1e-7."""
    cluster = np.cumsum(np.diff(d, prepend=d[0]) > 1e-5 * np.abs(d))
    return (np.bincount(cluster, d) / np.bincount(cluster))[cluster]


def sdst(A: ArrayLike, *, degrees: float | None = None, cos: float | None = None) -> SDST:
    """Decide whether A = SDSᵀ with S equiangular at this angle and D real and diagonal, and find both.

    It is so exactly when the polynomial of `roots` has only real roots; `feasible` lists those angles.
    The verdict allows for rounding errors in A.

    Parameters
    ----------
    A : (n, n) or (n,) array_like
        Symmetric, with n at most 100. A single row means that diagonal.
    degrees, cos : float
        The angle θ or its cosine α, exactly one of them, with −1/(n−1) < α < 1.

    Returns
    -------
    SDST
        A "no" is a result with a reason, not an error.

    Raises
    ------
    InputError
        If A is not real and symmetric or is too large, or the angle is out of range.

    Examples
    --------
    >>> sdst([1, 1, 2, 10], degrees=60).D.diagonal()
    array([2., 2., 2., 8.])
    >>> sdst([1, 2, 3], degrees=60).exists
    False
    """
    values, vectors = symmetric_spectrum(A, MAX_SIZE)
    n = len(values)
    cos = resolve(degrees, cos, n)
    eigenvalues = Eigenvalues(values)
    found, safe, _ = solve(eigenvalues, cos)
    if nonreal := np.count_nonzero(found.imag):
        reason = f"At this angle {nonreal} of the {n} roots that would form D are not real."
        return SDST(False, reason, None, None, cos, values, eigenvalues.unscaled(found), safe)
    root = gram_root(n, cos)
    d, V, error = _polished(found.real, values / eigenvalues.scale, root)
    if len(set((joined := _rejoined(d)).tolist())) < len(set(d.tolist())):
        simpler = _polished(joined, values / eigenvalues.scale, root)
        if simpler[2] <= max(error, eigenvalues.rounding):
            d, V, error = simpler
    if error > _RESIDUAL:
        reason = "At this angle the problem is too ill-conditioned: the real roots found do not reproduce A."
        return SDST(False, reason, None, None, cos, values, eigenvalues.unscaled(found), False)
    # The sign of each eigenvector is free. Fixing it keeps S from flipping as the angle moves.
    S = V.T @ root
    S *= np.copysign(1.0, S.diagonal())[:, None]
    found = eigenvalues.unscaled(d.astype(np.complex128))
    return SDST(True, "", vectors @ S, np.diag(found.real), cos, values, found, safe)
