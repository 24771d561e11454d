"""The packing search in the window: it starts when the document asks for one, and has Stop, Continue and Shake."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from ... import failures, jobs
from ...constructions.framework.packing_record import PARAMETER, SEARCH, SETTLE, Record
from ...constructions.framework.parameters import Value
from ...document import packing_search
from ...document.document import Document
from ...numerics import InputError
from ...numerics.packing.pack import measured
from ..session import Session
from ..widgets import controls
from ..worker import Worker

FRAME = 1 / 30  # seconds for which each visible move is shown; a descent would be over before the eye saw it


def _watch(record: Record) -> Record:
    shown = record
    with closing(packing_search.progress(record)) as search:
        for found in search:
            if found is not record:
                jobs.report(record := found)
                if np.abs(found.F - shown.F).max() > 0.005:
                    shown = found
                    time.sleep(FRAME)
    return record


class SearchControls(QWidget):
    """Each better frame amends the edit that asked for the search, so the document always holds what is shown."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self._worker = session, Worker(self)
        self._written: Value | None = None  # what the running search last put into the document
        self._began, self._seconds = 0.0, 0
        self.go = controls.button(
            "Continue", "Stop the search, or search on from these lines", self._stop_or_go
        )
        self.shake = controls.button("Shake", "Jolt the lines and let them settle", self._shake)
        self.bar = controls.described(QProgressBar(maximum=1000, textVisible=False), "Time spent searching")
        self.bar.setFixedHeight(6)
        policy = self.bar.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.bar.setSizePolicy(policy)
        for button in (self.go, self.shake):
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setLayout(controls.column(controls.row(self.go, self.shake), self.bar))
        self._clock = QTimer(self, interval=100)
        self._clock.timeout.connect(self._tick)
        session.edited.connect(self._follow)
        self._follow()

    @property
    def running(self) -> bool:
        return self._written is not None

    def stop(self) -> None:
        """For good, as the window closes."""
        self._written = None
        self._clock.stop()
        self._worker.stop()

    def _record(self) -> Record | None:
        try:
            return packing_search.record_of(self.session.document)
        except InputError:
            return None  # the notice tells of it

    def _follow(self) -> None:
        record, stored = self._record(), self.session.document.parameters.get(PARAMETER.name)
        if record is None and not self.running and not self.shake.isEnabled():
            return  # as with every move in another construction
        if self.running and (record is None or record.pending or stored is not self._written):
            self._end()
        elif record and record.pending:
            line_is_dragged = record.pending == SETTLE and self.session.gesturing
            if not line_is_dragged:
                self._start(record)
        else:
            self.go.setText("Stop" if self.running else "Continue")
            self.go.setAccessibleName(self.go.text())
            self.go.setEnabled(self.running or bool(record and not measured(record.F.T).optimal))
            self.shake.setEnabled(record is not None)
            self.bar.setVisible(self.running)

    def _start(self, record: Record) -> None:
        self._began = began = time.monotonic()
        self._seconds = record.seconds if record.pending == SEARCH else 0

        def write(found: Record, last: bool = False) -> None:
            if self.running and self._began == began:
                before, self._written = self._written, found.encoded()
                self._amend(lambda document: document.parameters.get(PARAMETER.name) is before)
                if last:
                    self._end()

        def failed(error: Exception) -> None:
            self._end()
            self.session.failed.emit(failures.describe(error))

        asking, self._written = self.session.document, replace(record, pending="").encoded()
        self._amend(lambda document: document is asking)
        self._worker.submit(lambda: _watch(record), lambda found: write(found, True), failed, reported=write)
        self._clock.start()

    def _amend(self, concerned: Callable[[Document], bool]) -> None:
        assert self._written is not None
        change = {PARAMETER.name: self._written}
        self.session.amend(lambda document: document.with_parameters(change) if concerned(document) else None)

    def _end(self) -> None:
        self._written = None
        self._worker.abandon()
        self._clock.stop()
        self.bar.reset()
        self._follow()

    def _tick(self) -> None:
        if self._seconds:
            self.bar.setValue(round(1000 * min(1.0, (time.monotonic() - self._began) / self._seconds)))

    def _stop_or_go(self) -> None:
        if self.running:
            self._end()
        elif record := self._record():
            self.session.edit(
                packing_search.holding(self.session.document, replace(record, pending=SEARCH)), "Search"
            )

    def _shake(self) -> None:
        if record := self._record():
            self.session.edit(packing_search.holding(self.session.document, record.shaken()), "Shake")
