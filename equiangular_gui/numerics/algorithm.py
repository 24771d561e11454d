"""The Equiangular Algorithm, A = SR, computed as A = QR₀, S = QŜ, R = Ŝ⁻¹R₀."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .angles import lowest_cos, resolve
from .cholesky import tilt, untilt
from .errors import InputError
from .householder import positive_qr
from .inputs import Array, check_finite, real_matrix, symmetric_matrix

__all__ = ["SR", "limit_simplex", "sr", "tilt"]


@dataclass(frozen=True, eq=False)
class SR:
    """The factorisation A = SR.

    Attributes
    ----------
    S : (n, m) ndarray
        Unit columns that all meet at one angle.
    R : (m, m) ndarray
        Upper triangular, with a positive diagonal.
    Q : (n, m) ndarray
        The answer of Gram–Schmidt, which is S at 90°.
    cos : float
        The cosine α of the angle.
    """

    S: Array
    R: Array
    Q: Array
    cos: float
    _R0: Array = field(repr=False)

    def with_angle(self, *, degrees: float | None = None, cos: float | None = None) -> "SR":
        """Return the factorisation of the same matrix at another angle, in O(nm)."""
        return _at_angle(self.Q, self._R0, resolve(degrees, cos, len(self.R)))


def _at_angle(Q: Array, R0: Array, cos: float) -> SR:
    with np.errstate(over="ignore", invalid="ignore"):
        R = untilt(R0, cos)
    # The first row of R sums over all rows of R₀, so an overflow shows there or on the diagonal.
    finite = np.isfinite(R[0]) & np.isfinite(R.diagonal())
    if not finite.all():
        j = int(finite.argmin())
        raise InputError(f"Column {j + 1} is so long that R overflows; scale it down.", column=j)
    return SR(tilt(Q, cos), R, Q, cos, R0)


def _metric_qr(A: Array, metric: ArrayLike) -> tuple[Array, Array]:
    """Return A = QR₀ with QᵀMQ = I, through the Cholesky factor M = UᵀU."""
    M = symmetric_matrix(metric, "metric")
    n = len(A)
    if len(M) != n:
        raise InputError(
            f"The metric must be {n}×{n} to fit the vectors, but it is {len(M)}×{len(M)}.", "metric"
        )
    try:
        U = np.linalg.cholesky(M).T
    except np.linalg.LinAlgError:
        raise InputError("The metric must be positive definite.", "metric") from None
    check_finite(A)
    Q, R0 = positive_qr(U @ A)
    return np.linalg.solve(U, Q), R0


def sr(
    A: ArrayLike, *, degrees: float | None = None, cos: float | None = None, metric: ArrayLike | None = None
) -> SR:
    """Factor A = SR, with SᵀS = G and R upper triangular with a positive diagonal.

    Parameters
    ----------
    A : (n, m) array_like
        Real, with independent columns of any scale.
    degrees, cos : float
        The angle θ or its cosine α, exactly one of them, with −1/(m−1) < α < 1.
    metric : (n, n) array_like, optional
        A symmetric positive definite M. Lengths and angles are then those of xᵀMy, and SᵀMS = G.

    Returns
    -------
    SR
        Its `with_angle` reuses the expensive part.

    Raises
    ------
    InputError
        If a column depends on earlier ones, an entry is not a finite real number, the angle is out of
        range, or the metric is not positive definite.

    Examples
    --------
    >>> f = sr([[2, 0], [0, 4]], cos=0.6)
    >>> f.S
    array([[1. , 0.6],
           [0. , 0.8]])
    >>> f.R
    array([[ 2., -3.],
           [ 0.,  5.]])
    """
    M = real_matrix(A, finite=False)
    n, m = M.shape
    if m > n:
        raise InputError(
            f"There are {m} columns but only {n} row{'s' * (n != 1)}, so column {n + 1} cannot be "
            "independent of those before it.",
            column=n,
        )
    cos = resolve(degrees, cos, m)
    return _at_angle(*(positive_qr(M) if metric is None else _metric_qr(M, metric)), cos)


def limit_simplex(Q: Array) -> Array:
    """Return S at α = −1/(m−1): a regular simplex of rank m−1, for which there is no R."""
    return tilt(Q, lowest_cos(Q.shape[1]))
