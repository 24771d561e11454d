"""Whether the polynomial g of A = SDSᵀ is real-rooted up to rounding, and its roots when it is.

Put ρ = α/(1−α), and let p and q be monic with the n nonzero eigenvalues λ and the numbers μ = (1−α)d as
roots. Then p = (1+nρ)q − ρxq′, so the eigenvalues are the turning points of

    h(x) = q(x)·|x|^−(n+1/ρ).

h starts from zero, at infinity when α > 0 and at the origin when α < 0. Follow it through the eigenvalues of
one sign, a *chain*. All roots are real exactly when h crosses zero after each of them. With uᵢ the *height*
of turning point i on its proper side of zero, and aᵢ the *swing* of h from the point before,

    uᵢ = aᵢ − uᵢ₋₁ ≥ 0.

The heights can be as ill-conditioned as we like, but the swings cannot: moving the eigenvalues by δ changes a
swing by a factor near 1 ± δ/gap, and the other way round. So we ask whether swings within those factors give
nonnegative heights. That is interval arithmetic along the chain, and it decides whether a matrix within about
δ of A factors, also where rounding has thrown the roots far into the complex plane.
"""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from .inputs import EPS, Array

MAX_SIZE = 100

Ball = Any
"""A `flint.arb`. The heights cancel by hundreds of digits and leave the range of a float."""

_PRECISION_LOCK = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Set the working precision of python-flint, which all threads share."""
    import flint

    with _PRECISION_LOCK:
        before, flint.ctx.prec = flint.ctx.prec, bits
        try:
            yield
        finally:
            flint.ctx.prec = before


@dataclass(frozen=True)
class _Turn:
    """A turning point of h."""

    x: float
    side: int  # the sign that h should have here
    value: Ball  # h(x)
    swing: Ball
    sensitivity: float  # the relative change of the swing per unit change of the eigenvalues


class Eigenvalues:
    """Real eigenvalues, scaled to at most 1, with zeros and repeats restored where rounding hid them.

    Attributes
    ----------
    scale : float
        The power of two that they were divided by.
    values, nonzero : ndarray
        All of them, ascending, and those that are not zero.
    rounding : float
        The error to expect in each.
    bits : int
        A precision at which q can be evaluated among them.
    """

    def __init__(self, eigenvalues: Array) -> None:
        import flint

        n = len(eigenvalues)
        self.scale = 2.0 ** min(math.frexp(np.abs(eigenvalues).max())[1], 1023)
        self.rounding = 8 * n * EPS
        values = np.sort(eigenvalues) / self.scale
        values[np.abs(values) <= self.rounding / 4] = 0.0
        start = 0
        for stop in range(1, n + 1):
            if stop == n or values[stop] - values[start] > self.rounding / 2:
                values[start:stop] = values[(start + stop) // 2]
                start = stop
        self.values = values
        self.nonzero = x = values[values != 0]
        closeness = np.abs(x[:, None] - x) / (np.abs(x[:, None]) + np.abs(x))
        self.bits = 192 - int(np.log2(np.maximum(closeness, EPS)).sum(axis=1).min(initial=0))
        with precision(self.bits):
            self._p = flint.arb_poly.from_roots(x.tolist()).coeffs()[::-1]

    def q(self, cos: float) -> list[Ball]:
        """Return the coefficients of q, constant first. Call it under `precision`."""
        import flint

        alpha = flint.arb(cos)
        rho = alpha / (1 - alpha)
        return [c / (1 + k * rho) for k, c in enumerate(self._p)][::-1]


class Chains:
    """The function h for one α ≠ 0. Create and use it under ``precision(eigenvalues.bits)``."""

    def __init__(self, eigenvalues: Eigenvalues, cos: float) -> None:
        import flint

        self._arb = flint.arb
        self._q = flint.arb_poly(eigenvalues.q(cos))
        self._rho = cos / (1 - cos)
        self._n = len(eigenvalues.nonzero)
        self._power = self._n - 1 + 1 / flint.arb(cos)
        x = eigenvalues.nonzero
        self._points = [sorted(part.tolist(), key=abs, reverse=cos > 0) for part in (x[x < 0], x[x > 0])]
        self._known: list[list[_Turn]] = [[], []]

    def _turns(self, chain: int) -> Iterator[_Turn]:
        """Yield the turning points of a chain. Most verdicts need only the first few, so be lazy."""
        known = self._known[chain]
        for i, x in enumerate(self._points[chain]):
            if i == len(known):
                value = (self._q(self._arb(x)) / self._arb(abs(x)) ** self._power).mid()
                if known:
                    last = known[-1]
                    side, swing, gap = -last.side, abs(value - last.value).mid(), abs(x - last.x)
                    nearest = min(abs(x), abs(last.x))
                else:
                    side, swing, gap, nearest = (1 if value > 0 else -1), abs(value), abs(x), abs(x)
                # With a small ρ the swing happens within ρx of one end, not across the whole gap.
                width = gap
                if abs(self._rho) * self._n < 1:
                    width = min(gap, nearest * abs(self._rho) / (1 - abs(self._rho) * self._n))
                known.append(_Turn(x, side, value, swing, 1 / width if gap else 0.0))
            yield known[i]

    def _swing_range(self, turn: _Turn, tolerance: float) -> tuple[Ball, Ball]:
        slack = turn.swing * (tolerance * turn.sensitivity)
        return max((turn.swing - slack).mid(), self._arb(0)), (turn.swing + slack).mid()

    def _height_ranges(self, chain: int, tolerance: float) -> list[tuple[Ball, Ball]]:
        """Return the heights that each turning point can have, up to the first that can have none."""
        zero = low = high = self._arb(0)
        ranges = []
        for turn in self._turns(chain):
            least, most = self._swing_range(turn, tolerance)
            low, high = max((least - high).mid(), zero), (most - low).mid()
            if high < 0:
                break
            ranges.append((low, high))
        return ranges

    def faults(self, tolerance: float) -> tuple[int, ...]:
        """Return, for each chain, 0 if its roots can all be real, and else ±1 for the way that h misses zero."""
        reached = [len(self._height_ranges(chain, tolerance)) for chain in (0, 1)]
        return tuple(
            0 if k == len(points) else (-1) ** k for k, points in zip(reached, self._points, strict=True)
        )

    def touching(self, tolerance: float) -> list[float] | None:
        """Return the eigenvalues at which h touches zero within the tolerance: the multiple roots of q.

        Return None if the uncertainty there is as large as the swings, so that it alone decides the count.
        """
        found = []
        for chain in (0, 1):
            turns = list(self._turns(chain))
            doubt = self._arb(0)
            for i, turn in enumerate(turns):
                doubt += turn.swing * (tolerance * turn.sensitivity)
                if abs(turn.value) <= doubt.mid():
                    if any(0 < near.swing < 100 * doubt for near in turns[i : i + 2]):
                        return None
                    found.append(turn.x)
                    # Taking the root as multiple settles this height, so the doubt starts afresh.
                    if i + 1 < len(turns) and turns[i + 1].x != turn.x:
                        doubt = abs(turn.value)
        return found

    def _heights(self, chain: int, tolerance: float) -> list[Ball]:
        """Choose heights that fit together. Zero is preferred: it rejoins a multiple root."""
        turns, ranges = list(self._turns(chain)), self._height_ranges(chain, tolerance)
        heights: list[Ball] = []
        for i in reversed(range(len(turns))):
            low, high = ranges[i]
            if heights:
                least, most = self._swing_range(turns[i + 1], tolerance)
                low, high = max(low, (least - heights[-1]).mid()), min(high, (most - heights[-1]).mid())
            heights.append(((low + high) / 2).mid() if low > 0 and high > 0 else self._arb(0))
        return heights[::-1]

    def _crossing(self, turn: _Turn, drop: Ball, end: float) -> float:
        """Return the x between ``turn`` and ``end`` where h has come back by ``drop``, by guarded Newton steps."""
        level = (turn.value - turn.side * drop).mid()
        slope = self._q.derivative()
        near, far = turn.x, end
        x = near / (1 + self._rho)
        step = math.inf
        for _ in range(200):
            if not min(near, far) < x < max(near, far):
                x = math.copysign(math.sqrt(near * far), near)
                if not min(near, far) < x < max(near, far):
                    break
            point = self._arb(x)
            term = level * abs(point) ** self._power
            excess = (self._q(point) - term).mid()
            near, far = (x, far) if turn.side * excess > 0 else (near, x)
            previous, step = step, float(excess / (slope(point) - self._power * term / point))
            if abs(step) <= EPS * abs(x) and abs(term) * EPS * abs(self._power) <= abs(slope(point) * point):
                return x - step
            # A step that fails to shrink is crawling down a steep power, so bisect instead.
            x = x - step if abs(step) < abs(previous) / 2 else math.nan
        return near

    def real_roots(self, tolerance: float) -> Array:
        """Return the roots μ of a real-rooted q for eigenvalues within the tolerance. There must be no fault."""
        roots = []
        for chain in (0, 1):
            turns, heights = list(self._turns(chain)), self._heights(chain, tolerance)
            for i, (turn, height) in enumerate(zip(turns, heights, strict=True)):
                # Ostrowski's theorem on congruent matrices keeps each root within a factor 1 + nρ.
                end, drop = turn.x / max(1 + self._n * self._rho, EPS), height
                if i + 1 < len(turns) and height > 0:
                    following = turns[i + 1]
                    if heights[i + 1] == 0:
                        roots.append(following.x)
                        continue
                    end = min(end, following.x, key=lambda x: abs(x - turn.x))
                    drop = following.swing * height / (height + heights[i + 1])
                roots.append(self._crossing(turn, drop, end) if height > 0 else turn.x)
        return np.array(roots)
