"""Sharing the parts of a long export between this process and workers on the other cores."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from typing import Any, Generic, TypeVar

from ..jobs import caching
from ..process_pool import ProcessPool, cores

Part = TypeVar("Part")
Made = TypeVar("Made")
Errand = TypeVar("Errand")

WORTH_SHARING = 3.0  # seconds of work; a worker needs one or two to start
MOST_WORKERS = 7  # each takes over 100 MB
_PARTS_A_WORKER = 4  # so that it has work while this process makes a long part and takes in others
_MOST_AHEAD = 32  # parts that are begun before the first of them has been handed on


def _load(make: Callable[..., Any]) -> None:
    """Receiving the function makes a worker import its module."""


class SharedWork(Generic[Part, Made]):
    """Makes parts with a function of a module. Leaving its `with` block kills the workers.

    This process works too, and never waits for a worker to start, so sharing cannot make an export slower. A part
    that fails in a worker is made again here, where a true error shows itself in the usual way.
    """

    def __init__(self, make: Callable[[Part], Made]) -> None:
        self._make = make
        self._pool: ProcessPool | None = None
        self._loading: list[Future[None]] = []
        self._errands: list[Future[Any]] = []

    def __enter__(self) -> SharedWork[Part, Made]:
        return self

    def __exit__(self, *error: object) -> None:
        if self._pool:
            self._pool.shutdown()

    def expect(self, seconds: float) -> None:
        """Start the workers, if so much work is worth it."""
        if self._pool is None and seconds >= WORTH_SHARING and (count := min(cores() - 1, MOST_WORKERS)):
            self._pool = ProcessPool(count)
            self._loading = [self._pool.submit(_load, self._make) for _ in range(self._pool.processes)]

    def aside(self, errand: Callable[[], Errand]) -> Callable[[], Errand]:
        """Hand other work to a worker. The function returned gives its outcome, or else does it here."""
        if not (self._pool and self._pool.processes):
            return errand
        future = self._pool.submit(caching, errand)
        self._errands.append(future)
        return lambda: future.result() if future.done() and not future.exception() else errand()

    def map(
        self, parts: Sequence[Part], stays_here: Callable[[Part], bool] = lambda part: False
    ) -> Iterator[Made]:
        """What is made of each part, in order. A part `stays_here` if it would cost a worker a slow import."""
        begun: deque[tuple[Part, Future[Made]]] = deque()
        own_seconds: list[float] = []
        for number, part in enumerate(parts, 1):
            left = len(parts) - number
            busy = sum(not future.done() for _, future in begun)
            # Near the end no part is queued behind another, while this process would stand idle.
            if self._pool and busy < min(_PARTS_A_WORKER * self._ready(), left) and not stays_here(part):
                begun.append((part, self._pool.submit(caching, self._make, part)))
            else:
                start, made = time.thread_time(), Future[Made]()
                made.set_result(caching(self._make, part))
                begun.append((part, made))
                own_seconds.append(time.thread_time() - start)
                if len(own_seconds) > 1:  # the first may have paid for imports
                    self.expect(left * min(own_seconds[-2:]))
            while begun and (begun[0][1].done() or len(begun) >= _MOST_AHEAD or not left):
                earliest, future = begun.popleft()
                yield caching(self._make, earliest) if future.exception() else future.result()

    def _ready(self) -> int:
        """How many workers can take a part."""
        loaded = sum(future.done() and not future.exception() for future in self._loading)
        on_errands = sum(not future.done() for future in self._errands)
        return min(loaded, self._pool.processes) - on_errands if self._pool else 0
