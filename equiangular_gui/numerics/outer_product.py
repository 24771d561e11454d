"""Deciding whether a symmetric matrix is A = rSSᵀ with S equiangular."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .angles import lowest_cos
from .inputs import EPS, Array, symmetric_spectrum
from .square_root import times_root

MAX_SIZE = 5000

_SAME = 1e-10
"""Eigenvalues this close, relative to the largest, count as one."""


@dataclass(frozen=True, eq=False)
class RSST:
    """Whether A = rSSᵀ.

    Attributes
    ----------
    exists : bool
    reason : str
        Why not, or "".
    S : (n, n) ndarray or None
        One of many: S times any orthogonal matrix that fixes e does as well.
    r, cos : float or None
        Unique for n ≥ 3. For n = 2 the cosine may have either sign, and we give the positive one.
    eigenvalues : (n,) ndarray
        Ascending.
    """

    exists: bool
    reason: str
    S: Array | None
    r: float | None
    cos: float | None
    eigenvalues: Array


def _carrying_e_to(axis: Array) -> Array:
    """Return an orthogonal matrix that carries e to the line of this unit vector."""
    diagonal = np.full(len(axis), len(axis) ** -0.5)
    u = diagonal + np.copysign(1.0, axis.sum()) * axis  # the sum, as the difference could cancel
    return np.outer(u, 2 * u / (u @ u)) - np.eye(len(axis))


def rsst(A: ArrayLike) -> RSST:
    """Decide whether A = rSSᵀ with S equiangular, and find r, S and the angle.

    It is so exactly when the eigenvalues are nonzero, have one sign, and all but one are equal.

    Parameters
    ----------
    A : (n, n) or (n,) array_like
        Symmetric, with n at most 5000. A single row means that diagonal.

    Returns
    -------
    RSST
        A "no" is a result with a reason, not an error.

    Raises
    ------
    InputError
        If A is not real and symmetric, or is too large.

    Examples
    --------
    >>> f = rsst([1, 1, 2])
    >>> round(f.r, 4), round(f.cos, 12)
    (1.3333, 0.25)
    """
    eigenvalues, vectors = symmetric_spectrum(A, MAX_SIZE)
    n = len(eigenvalues)
    scale = float(np.abs(eigenvalues).max())

    def no(reason: str) -> RSST:
        return RSST(False, reason, None, None, None, eigenvalues)

    if scale == 0:
        return no("The matrix is zero, so r = 0 and no angle is singled out.")
    if np.abs(eigenvalues).min() <= 2 * n * EPS * scale:
        return no("An eigenvalue is zero, but equiangular vectors are independent, so rSSᵀ has none.")
    if eigenvalues[0] < 0 < eigenvalues[-1]:
        return no("The eigenvalues have both signs, but those of rSSᵀ all have the sign of r.")
    order = np.argsort(np.abs(eigenvalues), kind="stable")
    sizes = np.abs(eigenvalues[order]) / scale
    sign = float(np.sign(eigenvalues[0]))
    if sizes[-1] - sizes[0] <= 4 * n * EPS:
        return RSST(True, "", np.eye(n), sign * scale * float(sizes.mean()), 0.0, eigenvalues)
    spreads = {n - 1: sizes[-2] - sizes[0], 0: sizes[-1] - sizes[1]}
    lone = min(spreads, key=spreads.__getitem__)
    if spreads[lone] > _SAME:
        low, high = np.sort(np.delete(eigenvalues[order], lone))[[0, -1]]
        digits = 4 + int(max(-np.log10(spreads[lone]) - 2, 0))
        return no(
            f"All eigenvalues but one must be equal, but even without {eigenvalues[order[lone]]:.4g} "
            f"they run from {low:.{digits}g} to {high:.{digits}g}."
        )
    cos = float((sizes[lone] - np.delete(sizes, lone).mean()) / sizes.sum())
    cos = float(np.clip(cos, np.nextafter(lowest_cos(n), 0), np.nextafter(1, 0)))
    S = times_root(_carrying_e_to(vectors[:, order[lone]]), cos)
    return RSST(True, "", S, sign * scale * float(sizes.mean()), cos, eigenvalues)
