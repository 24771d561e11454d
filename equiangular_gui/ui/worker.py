"""Work off the UI thread."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

Job = tuple[Callable[[], Any], Callable[[Any], None], Callable[[Exception], None] | None]


class Worker(QObject):
    """Runs one job at a time. A new job replaces the one that is waiting, so the latest edit wins."""

    busy_changed = Signal(bool)
    _finished = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: Job | None = None
        self._thread: threading.Thread | None = None
        self._outcomes: dict[threading.Thread, tuple[Job, Any, Exception | None]] = {}
        self._abandoned: list[threading.Thread] = []
        self._stopped = False
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._thread is not None

    def submit(
        self,
        work: Callable[[], Any],
        done: Callable[[Any], None],
        failed: Callable[[Exception], None] | None = None,
        at_once: bool = False,
    ) -> None:
        """`done` or `failed` is called on the UI thread. Without `failed`, the exception is raised there.

        Quick work can be done `at_once`, unless that would overtake an earlier job.
        """
        if at_once and not self.busy:
            self._report(*self._attempt((work, done, failed)))
            return
        self._waiting = (work, done, failed)
        if not self.busy and not self._stopped:
            self._start()
            self.busy_changed.emit(True)

    def _start(self) -> None:
        job, self._waiting = self._waiting, None
        self._thread = threading.Thread(target=self._run, args=(job,), daemon=True)
        self._thread.start()

    @staticmethod
    def _attempt(job: Job) -> tuple[Job, Any, Exception | None]:
        try:
            return job, job[0](), None
        except Exception as error:
            return job, None, error

    @staticmethod
    def _report(job: Job, value: Any, error: Exception | None) -> None:
        _, done, failed = job
        if error is None:
            done(value)
        elif failed:
            failed(error)
        else:
            raise error

    def _run(self, job: Job) -> None:
        self._outcomes[threading.current_thread()] = self._attempt(job)
        if not self._stopped:
            self._finished.emit()

    def _deliver(self) -> None:
        outcomes = {thread: self._outcomes.pop(thread) for thread in list(self._outcomes)}
        outcome = outcomes.get(self._thread) if self._thread else None
        if outcome is None or self._stopped:
            return
        self._thread = None
        try:
            self._report(*outcome)
        finally:
            if self._waiting and not self.busy:
                self._start()
            self.busy_changed.emit(self.busy)

    def abandon(self) -> None:
        """Stop waiting for the running job. It cannot be interrupted, so only two are left to run out at a time."""
        self._abandoned = [thread for thread in self._abandoned if thread.is_alive()]
        if self._thread and len(self._abandoned) < 2:
            self._abandoned.append(self._thread)
            self._thread = self._waiting = None
            self.busy_changed.emit(False)

    def stop(self, patience: float | None = 2.0) -> None:
        """Drop all work. A LAPACK call cannot be interrupted, so the wait for the running job is bounded."""
        self._stopped, self._waiting = True, None
        for thread in filter(None, (self._thread, *self._abandoned)):
            thread.join(patience)
