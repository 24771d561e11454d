"""Keeping the work that a new angle does not change."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from ..numerics import SR, sr
from ..scene.primitives import Array

F = TypeVar("F", bound=Callable[..., Any])


def _same(a: Any, b: Any) -> bool:
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return a is b or (np.size(a) <= 10_000 and np.array_equal(a, b))
    return bool(a == b)


def last_call(function: F) -> F:
    """Remember the latest call. Arrays are never changed in place, so large ones are told apart by identity."""
    slot: list[tuple[tuple[Any, ...], Any] | None] = [None]

    @wraps(function)
    def remembered(*arguments: Any) -> Any:
        known = slot[0]
        if known is None or not all(map(_same, known[0], arguments)):
            known = slot[0] = None  # free the old answer before making the new one
            known = slot[0] = (arguments, function(*arguments))
        return known[1]

    return cast(F, remembered)


@last_call
def _factors(A: Array, metric: Array | None) -> list[SR]:
    return []


def factor(A: Array, cos: float, metric: Array | None = None) -> SR:
    """A = SR, from the QR of the previous call when only the angle is new."""
    latest = _factors(A, metric)
    factors = latest[0].with_angle(cos=cos) if latest else sr(A, cos=cos, metric=metric)
    latest[:] = [factors]
    return factors
