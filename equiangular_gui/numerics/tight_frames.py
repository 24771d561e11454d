"""Real equiangular tight frames (ETFs): those we can build, and why some cannot exist."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from .designs import Blocks, conference, hadamard, prime_power, steiner_system
from .errors import DoesNotExist
from .inputs import Array, whole_number
from .simplex_frame import simplex

MAX_COUNT = 1024


@dataclass(frozen=True, eq=False)
class ETF:
    """An equiangular tight frame: unit columns `F`, and the name of its `family`."""

    F: Array
    family: str


def _simplex(d: int) -> Array:
    return simplex(d).S


def _paley(q: int) -> Array:
    """Factor the Gram matrix I + C/√q, which is twice a projection, as FᵀF."""
    gram = np.eye(q + 1) + conference(q) / math.sqrt(q)
    F = math.sqrt(2) * np.linalg.eigh(gram)[1][:, (q + 1) // 2 :].T
    # The eigenvectors of a repeated eigenvalue are arbitrary; the triangular form fixes an orientation.
    R = np.linalg.qr(F).R
    return R * np.copysign(1.0, R.diagonal())[:, None] + 0.0


def _steiner(blocks: Blocks, v: int, H: Array) -> Array:
    """Give each point a simplex, cut from a Hadamard matrix, in the coordinates of the blocks through it."""
    r = len(H) - 1
    F = np.zeros((len(blocks), v, r + 1))
    for point in range(v):
        F[[i for i, block in enumerate(blocks) if point in block], point] = H[1:] / math.sqrt(r)
    return F.reshape(len(blocks), -1)


def _naimark(build: Callable[[], Array]) -> Array:
    """Return the rows that complete a tight frame to an orthogonal matrix, scaled to unit columns."""
    F = build()
    d, N = F.shape
    return math.sqrt(N / (N - d)) * np.linalg.qr(F.T, mode="complete")[0][:, d:].T


@cache
def _catalogue() -> dict[tuple[int, int], tuple[str, Callable[[], Array]]]:
    """Map each (d, count) to its family and a function that builds it."""
    known: dict[tuple[int, int], tuple[str, Callable[[], Array]]] = {}
    for N in range(1, MAX_COUNT + 1):
        known[N, N] = "Orthonormal basis", partial(np.eye, N)
        if N > 1:
            known[N - 1, N] = "Regular simplex", partial(_simplex, N - 1)
        if N % 4 == 2 and prime_power(N - 1):
            known[N // 2, N] = f"Paley conference frame, q = {N - 1}", partial(_paley, N - 1)
    # Each point lies in r blocks of k points, and there are more than r² vectors.
    for r in range(3, math.isqrt(MAX_COUNT), 4):
        H = hadamard(r + 1)
        for k in range(2, r + 1):
            v = r * (k - 1) + 1
            N = v * (r + 1)
            if H is not None and N <= MAX_COUNT and (blocks := steiner_system(k, v)):
                name, build = f"Steiner frame, S(2, {k}, {v})", partial(_steiner, blocks, v, H)
                known[len(blocks), N] = name, build
                known.setdefault(
                    (N - len(blocks), N), (f"Naimark complement of the {name}", partial(_naimark, build))
                )
    return known


def _is_odd_square(numerator: int, denominator: int) -> bool:
    quotient, remainder = divmod(numerator, denominator)
    return remainder == 0 and quotient % 2 == 1 and math.isqrt(quotient) ** 2 == quotient


def _obstacle(d: int, N: int) -> str | None:
    """Return a necessary condition that a real ETF of this size would break."""
    if d > N:
        return "fewer vectors than dimensions cannot span"
    if d + 1 >= N:
        return None
    if d * (d + 1) // 2 < N:
        return f"Gerzon's bound allows no more equiangular lines than {d * (d + 1) // 2} in dimension {d}"
    if (N - d) * (N - d + 1) // 2 < N:
        return f"its Naimark complement would break Gerzon's bound in dimension {N - d}"
    if 2 * d != N:
        for formula, a, b in (("√(d(N−1)/(N−d))", d, N - d), ("√((N−d)(N−1)/d)", N - d, d)):
            if not _is_odd_square(a * (N - 1), b):
                value = math.sqrt(a * (N - 1) / b)
                return (
                    f"the integrality condition needs {formula} to be an odd integer, but it is {value:.7g}"
                )
    elif d % 2 == 0:
        return "with twice as many vectors as dimensions, the dimension must be odd"
    elif not any(math.isqrt(N - 1 - a * a) ** 2 == N - 1 - a * a for a in range(math.isqrt(N - 1) + 1)):
        return f"with twice as many vectors as dimensions, 2d−1 = {N - 1} must be a sum of two squares"
    return None


def etf(d: int, count: int) -> ETF:
    """Build `count` unit vectors in ℝᵈ with FFᵀ = (count/d)·I and all |⟨fᵢ, fⱼ⟩| at the Welch bound.

    Parameters
    ----------
    d, count : int
        The dimension and the number of vectors, each at most 1024. `etf_sizes` lists the pairs that work.

    Returns
    -------
    ETF
        With `F` of shape (d, count).

    Raises
    ------
    DoesNotExist
        With ``proved`` True if the size breaks a necessary condition, and False if we lack a construction.
    InputError
        If d or count is out of range.

    Examples
    --------
    >>> etf(3, 6).family
    'Paley conference frame, q = 5'
    """
    d, count = whole_number(d, "d", 1, MAX_COUNT), whole_number(count, "count", 1, MAX_COUNT)
    if obstacle := _obstacle(d, count):
        raise DoesNotExist(f"No real {d}×{count} equiangular tight frame exists: {obstacle}.", proved=True)
    if (d, count) not in _catalogue():
        raise DoesNotExist(
            f"A real {d}×{count} equiangular tight frame passes the conditions that we test, "
            "but we have no construction for it.",
            proved=False,
        )
    family, build = _catalogue()[d, count]
    return ETF(build(), family)


def etf_sizes(max_count: int = 64) -> tuple[tuple[int, int, str], ...]:
    """List the frames that `etf` can build.

    Parameters
    ----------
    max_count : int
        The most vectors to list, at most 1024.

    Returns
    -------
    tuple of (d, count, family)
        By count, then by d.

    Raises
    ------
    InputError
        If `max_count` is out of range.

    Examples
    --------
    >>> [(d, count) for d, count, _ in etf_sizes(16) if count > d + 1]
    [(3, 6), (5, 10), (7, 14), (6, 16), (10, 16)]
    """
    max_count = whole_number(max_count, "count", 1, MAX_COUNT)
    sizes = [(d, count, family) for (d, count), (family, _) in _catalogue().items() if count <= max_count]
    return tuple(sorted(sizes, key=lambda size: (size[1], size[0])))
