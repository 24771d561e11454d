"""The eigenvalues of a symmetric matrix, with how well each is known."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import RealArray
from ...jobs import cached
from ..core.errors import InputError
from ..core.rational import MAX_SPECTRUM, Exact, exact_matrix, zeros
from ..core.rounding import entry_errors
from ..core.validation import EPS, check_size, real_matrix, symmetric_matrix


class SymmetricSpectrum(NamedTuple):
    """Ascending eigenvalues, their eigenvectors, and the rounding error to expect in each eigenvalue."""

    matrix: RealArray
    values: RealArray
    vectors: RealArray
    rounding: RealArray
    polynomial: Exact | None  # the characteristic one, of a small rational matrix

    def errors(self, tolerance: float | None) -> RealArray | None:
        """Return how far each entry may be off, by the tolerance or else by its digits."""
        errors = entry_errors(self.matrix, tolerance)
        return None if errors is None else self.own_errors(errors)

    def own_errors(self, errors: RealArray) -> RealArray:
        """Return errors of the input as errors of `matrix`. The zeros of a diagonal matrix are exact."""
        if len(errors) == 1:
            return np.diag(errors[0])
        return np.diag(errors.diagonal()) if _is_diagonal(self.matrix) else errors


def _is_diagonal(M: RealArray) -> bool:
    return np.count_nonzero(M) == np.count_nonzero(M.diagonal())


def rounding_errors(sizes: RealArray) -> RealArray:
    """Return the error to expect in each of n computed eigenvalues, given the size that it is relative to."""
    return 12 * len(sizes) * EPS * sizes


@cached  # a new angle does not change it
def symmetric_spectrum(A: ArrayLike, limit: int) -> SymmetricSpectrum:
    """Diagonalise a symmetric matrix. A single row stands for a diagonal."""
    M = real_matrix(A)
    n = M.shape[1]
    if len(M) in (1, n):
        check_size(n, limit)
    M = symmetric_matrix(M) if len(M) > 1 else np.diag(M[0])
    exact = exact_matrix(M) if n <= MAX_SPECTRUM else None
    polynomial = None if exact is None else exact.charpoly()
    if _is_diagonal(M):
        order = np.argsort(M.diagonal(), kind="stable")
        values, vectors = M.diagonal()[order], np.eye(n)[:, order]
        sizes = np.abs(values)
    else:
        values, vectors = np.linalg.eigh(M)
        if not np.isfinite(values).all():
            raise InputError("The eigenvalues are too large for floating point; scale the matrix down.")
        if polynomial is not None:
            values = np.sort(np.real(zeros(polynomial)))
        # LAPACK gives the small eigenvalues no better than the large.
        sizes = np.full(n, np.abs(values).max()) if polynomial is None else np.abs(values)
    return SymmetricSpectrum(
        matrix=M, values=values, vectors=vectors, rounding=rounding_errors(sizes), polynomial=polynomial
    )
