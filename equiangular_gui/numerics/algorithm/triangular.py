"""The triangular equiangular matrix Ŝ, which is the Cholesky factor of G, and products with it.

Ŝ is constant along each row right of the diagonal, and Ŝ⁻¹ along each column above it. So a product with
either is a running sum, taken here a block at a time to keep the work in cache and out of the interpreter.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...arrays import Array, RealArray
from ..core.angles import MAX_ORDER, lowest_cos, one_plus, resolve
from ..core.display import Displayed
from ..core.validation import whole_number

_BLOCK = 16
_DIRECT = 4 * _BLOCK  # up to this order one plain product is quicker


@dataclass(frozen=True, eq=False)
class Triangular(Displayed):
    """The upper triangular equiangular matrix `S`, its inverse `S_inv`, and the cosine `cos`."""

    S: RealArray
    S_inv: RealArray
    cos: float


@lru_cache(maxsize=1)  # S and R each ask for them; no caller changes them
def _entries(m: int, cos: float) -> tuple[RealArray, RealArray]:
    """Return the diagonal of Ŝ, and the constant right of it in each row."""
    sums = one_plus(np.arange(-1.0, m), cos)  # 1 + kα, from k = −1 on
    if m > 1 and cos <= lowest_cos(m):
        sums[-1] = 0.0
    diagonal = np.sqrt((1 - cos) * sums[1:] / sums[:-1])
    diagonal[0] = 1.0
    right = np.zeros(m)
    right[:-1] = cos * diagonal[:-1] / sums[1:-1]
    return diagonal, right


def _inverse_entries(m: int, cos: float) -> tuple[RealArray, RealArray]:
    """Return the diagonal of Ŝ⁻¹, and the constant above it in each column."""
    diagonal = 1 / _entries(m, cos)[0]
    return diagonal, -cos * diagonal / one_plus(np.arange(-1.0, m - 1), cos)


def _upper(diagonal: RealArray, constants: RealArray) -> RealArray:
    """Return the upper triangular matrix with this diagonal and the constants broadcast above it."""
    index = np.arange(len(diagonal))
    M = np.where(index[:, None] < index, constants + 0.0, 0.0)  # adding 0.0 clears −0.0
    M[index, index] = diagonal
    return M


def tilt(Q: Array, cos: float) -> Array:
    """Return QŜ in O(nm), which is equiangular when Q is orthonormal. α may be its lower limit."""
    n, m = Q.shape
    diagonal, right = _entries(m, cos)
    if m <= _DIRECT:
        return Q @ _upper(diagonal, right[:, None])
    S = np.empty((n, m), Q.dtype, order="F")
    earlier = np.zeros((n, 1), Q.dtype)
    for start in range(0, m, _BLOCK):
        block = slice(start, start + _BLOCK)
        np.matmul(Q[:, block], _upper(diagonal[block], right[block, None]), out=S[:, block])
        S[:, block] += earlier
        earlier[:, 0] += Q[:, block] @ right[block]
    return S


def untilt(R0: Array, cos: float) -> Array:
    """Return Ŝ⁻¹R₀ in O(m²), for R₀ with nothing below its first subdiagonal."""
    m = len(R0)
    diagonal, above = _inverse_entries(m, cos)
    if m <= _DIRECT:
        return _upper(diagonal, above) @ R0
    R = np.zeros((m, m), R0.dtype)
    later = np.zeros(m, R0.dtype)
    for start in reversed(range(0, m, _BLOCK)):
        block, nonzero = slice(start, start + _BLOCK), slice(max(start - 1, 0), m)
        np.matmul(_upper(diagonal[block], above[block]), R0[block, nonzero], out=R[block, nonzero])
        R[block, nonzero] += later[nonzero]
        later[nonzero] += above[block] @ R0[block, nonzero]
    return R


def untilt_any(X: Array, cos: float) -> Array:
    """Return Ŝ⁻¹X for any matrix X with a row for each vector: from coordinates in Q to coordinates in S."""
    diagonal, above = _inverse_entries(len(X), cos)
    product = diagonal[:, None] * X + 0.0  # adding 0.0 clears −0.0
    terms = above[1:, None] * X[1:]
    product[:-1] += np.cumsum(terms[::-1], axis=0)[::-1]  # each row gains the terms of all later rows
    return product


def triangular(n: int, *, degrees: float | None = None, cos: float | None = None) -> Triangular:
    """Return the upper triangular Ŝ with a positive diagonal and ŜᵀŜ = G, and its inverse.

    Parameters
    ----------
    n : int
        The order, at most 5000.
    degrees, cos : float
        The angle θ or its cosine α, exactly one of them, with −1/(n−1) < α < 1.

    Returns
    -------
    Triangular
        With `S` and `S_inv`, both (n, n), in closed form.

    Raises
    ------
    InputError
        If n or the angle is out of range.

    See Also
    --------
    gram : The matrix G.
    sr : Gives S = QŜ, for the Q of Gram–Schmidt.

    Notes
    -----
    Counting from 0, row k of Ŝ has dₖ on the diagonal and cₖ everywhere to its right, and column k of Ŝ⁻¹ has
    bₖ everywhere above the diagonal::

        dₖ² = (1−α)(1+kα)/(1+(k−1)α),    cₖ = αdₖ/(1+kα),    bₖ = −α/((1+(k−1)α)dₖ).

    References
    ----------
    .. [1] D. Sadeghi and A. Rivaz, "Some results about the Equiangular Algorithm", arXiv:1612.09471,
           Lemma 3.2.

    Examples
    --------
    >>> triangular(2, cos=0.6).S
    array([[1. , 0.6],
           [0. , 0.8]])
    """
    n = whole_number(n, "n", 1, MAX_ORDER)
    cos = resolve(degrees, cos, n)
    diagonal, right = _entries(n, cos)
    return Triangular(_upper(diagonal, right[:, None]), _upper(*_inverse_entries(n, cos)), cos)
