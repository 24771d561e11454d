"""The real eigenspaces of a matrix, with eigenvalues that rounding has split put together again."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .inputs import EPS, Array, ComplexArray

_SAME = 1e-10
"""Eigenvalues this close, relative to the norm, always count as one."""

_WIDEST = 1e-2
"""No cluster links eigenvalues further apart than this. A Jordan block of size k spreads by ε^(1/k)."""


@dataclass(frozen=True, eq=False)
class Eigenspace:
    """A real eigenvalue, its algebraic multiplicity, an orthonormal basis, and the error of that basis."""

    value: float
    multiplicity: int
    basis: Array
    error: float


def _clusters(linked: NDArray[np.bool_]) -> list[NDArray[np.intp]]:
    """Return the connected components of a reflexive, symmetric relation."""
    labels = np.arange(len(linked))
    while not np.array_equal(lowest := np.where(linked, labels, len(labels)).min(axis=1), labels):
        labels = lowest[lowest]
    return [np.flatnonzero(labels == label) for label in sorted(set(labels.tolist()))]


def _radii(V: ComplexArray) -> Array:
    """Return how far rounding can move each eigenvalue of a matrix of norm 1 with unit eigenvectors V."""
    _, singular, right = np.linalg.svd(V)
    # These are the row norms of V⁻¹, which stay finite here when V is singular.
    conditions = np.linalg.norm(right.T / np.maximum(singular, EPS), axis=1)
    return 32 * EPS * conditions


def _basis(A: Array, value: float, V: ComplexArray, tolerance: float) -> Array:
    """Return an orthonormal basis of the null space of A − value·I, given the computed eigenvectors V."""
    if V.shape[1] == 1:
        return V.real
    U = np.linalg.svd(np.hstack([V.real, V.imag]), full_matrices=False)[0][:, : V.shape[1]]
    if np.abs(A @ U - value * U).max() <= 64 * EPS:
        return U
    _, singular, right = np.linalg.svd(A - value * np.eye(len(A)))
    return right[singular <= tolerance][-V.shape[1] :].T


def eigenspaces(A: Array) -> tuple[ComplexArray, list[Eigenspace]]:
    """Return all eigenvalues of A and its real eigenspaces, both in ascending order."""
    peak = float(np.abs(A).max()) or 1.0
    scale = 2.0 ** min(int(np.frexp(peak * min(float(np.linalg.norm(A / peak)), 1e308 / peak))[1]), 1023)
    A = A / scale
    computed, vectors = np.linalg.eig(A)
    values, V = computed.astype(np.complex128), vectors.astype(np.complex128)
    radii = _radii(V)
    distances = np.abs(values[:, None] - values)
    pending = _clusters(distances <= np.clip(np.minimum.outer(radii, radii), _SAME, _WIDEST))
    spaces = []
    while pending:
        members = pending.pop()
        if values[members].imag.min() > 0 or values[members].imag.max() < 0:
            continue
        value = float(values[members].real.mean())
        basis = _basis(A, value, V[:, members], len(members) * _SAME)
        if not basis.size:
            # The mean is no eigenvalue, so these were distinct after all.
            parts = _clusters(distances[np.ix_(members, members)] <= _SAME)
            if len(parts) > 1:
                pending += [members[part] for part in parts]
                continue
            basis = np.linalg.svd(A - value * np.eye(len(A)))[2][-1:].T
        values[members] = value
        gap = np.delete(distances[members[0]], members).min(initial=1.0)
        spaces.append(Eigenspace(value * scale, len(members), basis, float(radii[members].min() / gap)))
    return np.sort(values) * scale, sorted(spaces, key=lambda space: space.value)
