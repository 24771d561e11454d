"""Turning what a caller passes into checked arrays and sizes.

The arrays returned may be the caller's own, so they are never written to.
"""

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InputError

Array = NDArray[np.float64]
ComplexArray = NDArray[np.complex128]

EPS = float(np.finfo(np.float64).eps)


def _noun(where: str) -> str:
    return "metric" if where == "metric" else "matrix"


def _entry(mask: NDArray[np.bool_]) -> tuple[str, int]:
    """Name the first marked entry, and give its column."""
    row, column = np.unravel_index(mask.argmax(), mask.shape)
    return f"row {row + 1}, column {column + 1}", int(column)


def numbers(A: ArrayLike, where: str = "matrix") -> NDArray[Any]:
    """Return a 2-D float or complex array, complex only if it has to be. A 1-D array is one row."""
    try:
        M = np.asarray(A)
        if M.dtype.kind not in "biufcO":
            raise TypeError
        M = M.astype(np.complex128 if M.dtype.kind in "cO" else np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"The {_noun(where)} must be a rectangular table of numbers.", where) from None
    if M.ndim > 2:
        raise InputError(f"The {_noun(where)} must have two dimensions, not {M.ndim}.", where)
    if M.size == 0:
        raise InputError(f"The {_noun(where)} is empty.", where)
    return np.atleast_2d(M.real if M.dtype.kind == "c" and not M.imag.any() else M)


def check_finite(M: NDArray[Any], where: str = "matrix") -> None:
    """Refuse NaN and infinity."""
    finite = np.isfinite(M)
    if not finite.all():
        place, column = _entry(~finite)
        raise InputError(f"The entry in {place} is not a finite number.", where, column)


def real_matrix(A: ArrayLike, where: str = "matrix", *, finite: bool = True) -> Array:
    """Return a real matrix. ``finite=False`` leaves that test to a caller who gets it for free."""
    M = numbers(A, where)
    if finite or M.dtype.kind == "c":
        check_finite(M, where)
    if M.dtype.kind == "c":
        place, column = _entry(M.imag != 0)
        raise InputError(
            f"The entry in {place} is complex, but the {_noun(where)} must be real.", where, column
        )
    return M


def square_matrix(A: ArrayLike, where: str = "matrix", *, finite: bool = True) -> Array:
    """Return a real square matrix."""
    M = real_matrix(A, where, finite=finite)
    if M.shape[0] != M.shape[1]:
        raise InputError(f"The {_noun(where)} must be square, but it is {M.shape[0]}×{M.shape[1]}.", where)
    return M


def symmetric_matrix(A: ArrayLike, where: str = "matrix") -> Array:
    """Return a matrix that was symmetric up to rounding, made exactly so."""
    half = square_matrix(A, where) / 2
    skew = np.abs(half - half.T)
    if skew.max() > 1e-10 * np.abs(half).max():
        i, j = sorted(int(k) for k in np.unravel_index(skew.argmax(), skew.shape))
        raise InputError(
            f"The {_noun(where)} must be symmetric, but the entries ({i + 1}, {j + 1}) and "
            f"({j + 1}, {i + 1}) differ.",
            where,
            j,
        )
    return half + half.T


def check_size(n: int, limit: int) -> None:
    """Refuse a square matrix beyond a size limit."""
    if n > limit:
        raise InputError(f"This takes matrices up to {limit}×{limit}, but this one is {n}×{n}.")


def symmetric_spectrum(A: ArrayLike, limit: int) -> tuple[Array, Array]:
    """Return ascending eigenvalues and eigenvectors of a symmetric matrix, or of a row as a diagonal."""
    M = real_matrix(A)
    if len(M) in (1, M.shape[1]):
        check_size(M.shape[1], limit)
    if len(M) > 1:
        M = symmetric_matrix(M)
        if np.count_nonzero(M) > np.count_nonzero(M.diagonal()):
            values, vectors = np.linalg.eigh(M)
            if not np.isfinite(values).all():
                raise InputError("The eigenvalues are too large for floating point; scale the matrix down.")
            return values, vectors
    diagonal = M[0] if len(M) == 1 else M.diagonal()
    order = np.argsort(diagonal, kind="stable")
    return diagonal[order], np.eye(len(order))[:, order]


def whole_number(value: Any, where: str, low: int, high: int | None = None) -> int:
    """Return an integer from ``low`` to ``high``."""
    try:
        number = int(value) if isinstance(value, float) and value.is_integer() else operator.index(value)
    except TypeError:
        number = low - 1
    if number < low or (high is not None and number > high):
        allowed = f"of at least {low}" if high is None else f"from {low} to {high}"
        name = where if len(where) == 1 else f"The {where}"
        raise InputError(f"{name} must be a whole number {allowed}, not {value}.", where)
    return number
