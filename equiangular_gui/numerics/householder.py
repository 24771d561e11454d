"""QR with a positive diagonal, at any column scale, and without holding the GIL on large matrices."""

import numpy as np

from .errors import InputError
from .inputs import EPS, Array, check_finite
from .lapack import routine

_SMALL = 256 * 256
"""Up to this many entries NumPy's QR is quick enough, and SciPy need not be imported."""

_PANEL = 128


def _column_major(A: Array) -> Array:
    """Copy A into Fortran order, in strips that fit the cache."""
    if A.flags.f_contiguous:
        return A.copy(order="F")
    W = np.empty(A.shape, order="F")
    for start in range(0, len(A), 256):
        W[start : start + 256] = A[start : start + 256]
    return W


def _blocked_qr(A: Array) -> tuple[Array, Array]:
    """Factor by recursive panels, and form Q from the panels' own block reflectors."""
    n, m = A.shape
    width = min(_PANEL, m)
    Q = _column_major(A)
    T = np.zeros((width, m), order="F")
    work = np.empty(width * m)
    routine("dgeqrt")(n, m, width, Q, n, T, width, work, 0)
    R = np.zeros((m, m))
    for start in reversed(range(0, m, width)):
        stop = min(start + width, m)
        k, V, T_k = stop - start, Q[start:, start:stop], T[: stop - start, start:stop]
        R[:start, start:stop] = Q[:start, start:stop]
        R[start:stop, start:stop] = np.triu(V[:k])
        if stop < m:
            rest = Q[start:, stop:]
            routine("dlarfb")(
                b"L", b"N", b"F", b"C", n - start, m - stop, k, V, n, T_k, width, rest, n, work, m
            )
        # These columns of Q are those of I − VTVᵀ. As TV₁ᵀ is triangular, V turns into them in place.
        signs = np.copysign(1.0, V.diagonal())
        V[:k] = np.tril(V[:k], -1) + np.eye(k)
        factor = np.asfortranarray(V[:k].T * -signs)
        # Not `@`: NumPy has its own BLAS, whose idle threads would spin and compete with SciPy's.
        routine("dtrmm")(b"L", b"U", b"N", b"N", k, k, np.ones(1), T_k, width, factor, k)
        routine("dtrmm")(b"R", b"U", b"N", b"N", n - start, k, np.ones(1), factor, k, V, n)
        V[:k] += np.diag(signs)
        Q[:start, start:stop] = 0.0
    signs = np.copysign(1.0, R.diagonal())
    R *= signs[:, None]
    return Q, R


def _peaks(A: Array) -> Array:
    return np.maximum(A.max(axis=0), -A.min(axis=0))


def positive_qr(A: Array) -> tuple[Array, Array]:
    """Return the Q and R of Gram–Schmidt for n ≥ m, or raise `InputError` for a column that has none."""
    peaks = _peaks(A)
    if not np.isfinite(peaks).all():
        check_finite(A)
    # Powers of two change no digit, and keep the reflectors clear of overflow and underflow.
    exponents = np.frexp(peaks)[1]
    extreme = np.abs(exponents).max() > 300
    if extreme:
        A = np.ldexp(A, -exponents)
    if A.size <= _SMALL:
        Q, R = np.linalg.qr(A)
        signs = np.copysign(1.0, R.diagonal())
        Q, R = Q * signs + 0.0, R * signs[:, None]
    else:
        Q, R = _blocked_qr(A)
    R += 0.0  # clears −0.0
    dependent = R.diagonal() <= 4 * EPS * np.sqrt(len(A) * np.einsum("ij,ij->j", R, R))
    if dependent.any():
        j = int(dependent.argmax())
        earlier = "is a multiple of column 1" if j == 1 else "is a combination of the columns before it"
        fault = earlier if peaks[j] else "is zero"
        raise InputError(f"Column {j + 1} {fault}; the columns must be independent.", column=j)
    if extreme:
        with np.errstate(over="ignore"):
            np.ldexp(R, exponents, out=R)
    return Q, R
