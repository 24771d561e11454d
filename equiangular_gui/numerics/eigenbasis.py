"""Deciding whether a matrix has a basis of equiangular eigenvectors, A = SDS⁻¹.

Within an eigenspace of dimension m, equiangular vectors form a cone round an axis, and only that axis sees
the other eigenspaces. Two axes meet at cosine α·γₖ·γₗ with γ² = m/(1+(m−1)α), and this gives α.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .angles import lowest_cos, patterned
from .eigenspaces import Eigenspace, eigenspaces
from .inputs import Array, ComplexArray, check_size, square_matrix
from .square_root import times_root

MAX_SIZE = 1000

_TIGHTEST = 1e-9
_LOOSEST = 1e-4


@dataclass(frozen=True, eq=False)
class Eigenvectors:
    """Whether A = SDS⁻¹ with S equiangular and D real and diagonal.

    Attributes
    ----------
    exists : bool
    reason : str
        Why not, or "".
    S, D : (n, n) ndarray or None
        D is ascending.
    cos : float or None
        The cosine α; not negative when there is a choice.
    eigenvalues : (n,) complex ndarray
    vectors : (n, k) ndarray
        As many independent real unit eigenvectors as there are, as near to equiangular as we could make them.
    vector_values : (k,) ndarray
        Their eigenvalues.
    """

    exists: bool
    reason: str
    S: Array | None
    D: Array | None
    cos: float | None
    eigenvalues: ComplexArray
    vectors: Array
    vector_values: Array


def _axis_first(spaces: list[Eigenspace]) -> list[Array]:
    """Turn each basis so that its first vector is the one least orthogonal to the other eigenspaces."""
    bases = [space.basis for space in spaces]
    for k, U in enumerate(bases):
        if U.shape[1] > 1 and len(bases) > 1:
            overlap = U.T @ np.hstack(bases[:k] + bases[k + 1 :])
            bases[k] = U @ np.linalg.eigh(overlap @ overlap.T)[1][:, ::-1]
    return bases


def _pair_cosines(axes: Array, sizes: Array) -> Array:
    """Return, for each pair of axes, the α that would explain the angle between them."""
    i, j = np.triu_indices(len(sizes), 1)
    sigma = (axes.T @ axes)[i, j]
    a, b = sizes[i] - 1, sizes[j] - 1
    # The root of σ²(1+aα)(1+bα) = (a+1)(b+1)α² that has the sign of σ.
    root = np.sqrt((sigma * (a - b)) ** 2 + 4 * (a + 1) * (b + 1))
    return 2 * sigma / (root - sigma * (a + b))


def _cone(U: Array, cos: float) -> Array:
    """Return equiangular vectors in the span of the orthonormal U whose sum points along its first column."""
    m = U.shape[1]
    if m == 1:
        return U
    u = np.full(m, m**-0.5)
    u[0] -= 1
    return times_root(U - np.outer(U @ u, 2 * u / (u @ u)), cos)


def _best_vectors(spaces: list[Eigenspace]) -> tuple[Array, float]:
    """Return the eigenvectors that come closest to one angle, and its cosine."""
    bases = _axis_first(spaces)
    if len(bases) == 1:
        return bases[0], 0.0
    axes = np.column_stack([U[:, 0] for U in bases])
    sizes = np.array([U.shape[1] for U in bases], dtype=float)
    # The signs are free. Make every axis acute to the first, or every axis obtuse to it.
    acute = np.copysign(1.0, axes[:, 0] @ axes) * np.sign(axes[np.abs(axes[:, 0]).argmax(), 0])
    obtuse = np.append(acute[0], -acute[1:])
    options = [(signs, _pair_cosines(axes * signs, sizes)) for signs in (acute, obtuse)]
    signs, cosines = options[int(np.ptp(options[1][1]) < np.ptp(options[0][1]) - 1e-14)]
    cos = float(np.sort(cosines)[len(cosines) // 2])
    cos = min(max(cos, lowest_cos(int(sizes.max())) * (1 - 1e-15)), 1 - 1e-16)
    return np.hstack([_cone(U * sign, cos) for U, sign in zip(bases, signs, strict=True)]), cos


def _differing_angles(vectors: Array) -> str:
    i, j = np.triu_indices(vectors.shape[1], 1)
    angles = np.degrees(np.arccos(np.clip((vectors.T @ vectors)[i, j], -1, 1)))
    low, high = int(angles.argmin()), int(angles.argmax())
    decimals = int(np.clip(1 - np.log10(max(angles[high] - angles[low], 1e-12)), 1, 12))
    return (
        f"The angles differ for every choice of eigenvectors: here {i[low] + 1} and {j[low] + 1} "
        f"meet at {angles[low]:.{decimals}f}°, "
        f"but {i[high] + 1} and {j[high] + 1} at {angles[high]:.{decimals}f}°."
    )


def _missing_vectors(eigenvalues: ComplexArray, spaces: list[Eigenspace]) -> str:
    """Say why there is no real basis of eigenvectors, or return ""."""
    if eigenvalues.imag.any():
        z = eigenvalues[eigenvalues.imag.argmax()]
        real = z.real if abs(z.real) > 1e-13 * abs(z) else 0.0
        return f"The eigenvalues {real:.4g} ± {z.imag:.4g}i are complex, so they have no real eigenvectors."
    for space in spaces:
        if (k := space.basis.shape[1]) < space.multiplicity:
            return (
                f"The matrix is defective: the eigenvalue {space.value:.4g} occurs {space.multiplicity} "
                f"times but has only {k} independent eigenvector{'s' * (k != 1)}."
            )
    return ""


def eigenvectors(A: ArrayLike) -> Eigenvectors:
    """Decide whether A = SDS⁻¹ with S equiangular and D real and diagonal, and find S and the angle.

    Parameters
    ----------
    A : (n, n) array_like
        Real, with n at most 1000. Eigenvalues may repeat.

    Returns
    -------
    Eigenvectors
        A "no" is a result with a reason, not an error.

    Raises
    ------
    InputError
        If A is not real and square, or is too large.

    Examples
    --------
    >>> round(eigenvectors([[1, 3], [0, 5]]).cos, 12)
    0.6
    >>> eigenvectors([[0, -1], [1, 0]]).reason
    'The eigenvalues 0 ± 1i are complex, so they have no real eigenvectors.'
    """
    M = square_matrix(A)
    n = len(M)
    check_size(n, MAX_SIZE)
    if np.abs(M / 2 - M.T / 2).max() <= 1e-15 * np.abs(M).max():
        values, S = np.linalg.eigh(M)
        return Eigenvectors(True, "", S, np.diag(values), 0.0, values.astype(np.complex128), S, values)
    eigenvalues, spaces = eigenspaces(M)
    vectors, cos = _best_vectors(spaces) if spaces else (np.empty((n, 0)), 0.0)
    values = np.array([space.value for space in spaces for _ in range(space.basis.shape[1])])
    reason = _missing_vectors(eigenvalues, spaces)
    if not reason:
        errors = np.repeat([space.error for space in spaces], [space.multiplicity for space in spaces])
        # Small angles all have nearly the same cosine, so the floor shrinks with 1 − α.
        floor = _TIGHTEST * min(1 - cos, 1.0) + 1e-14
        tolerance = np.clip(np.add.outer(errors, errors), floor, _LOOSEST)
        if (np.abs(vectors.T @ vectors - patterned(n, 1.0, cos)) <= tolerance).all():
            return Eigenvectors(True, "", vectors, np.diag(values), cos, eigenvalues, vectors, values)
        reason = _differing_angles(vectors)
    return Eigenvectors(False, reason, None, None, None, eigenvalues, vectors, values)
