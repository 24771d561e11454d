"""Exports from the window: in the background, with progress and Cancel."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel, QProgressBar, QWidget

from ... import failures
from ...constructions.framework.results import Result
from ...document.document import Document
from ...jobs import checkpoint
from ..session import Session
from ..widgets import controls
from ..worker import Worker
from . import clipboard

if TYPE_CHECKING:
    from ...jobs import Progress


class ExportProgress(QWidget):
    """Runs one export at a time, and is visible while it does."""

    _advanced = Signal(int, int)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.worker = session, Worker(self)
        self.bar = controls.described(QProgressBar(textVisible=False), "Progress of the export")
        self.bar.setFixedSize(100, 6)
        self.cancel_button = controls.button(
            "Cancel", "Stop the export; an older file stays as it was", self.cancel
        )
        self.setLayout(controls.row(QLabel("Exporting"), self.bar, self.cancel_button))
        self._advanced.connect(self._advance)
        self.worker.busy_changed.connect(self.setVisible)
        self.worker.cancelled.connect(
            lambda: session.said.emit("The export was cancelled; nothing was written.")
        )
        self.hide()

    def cancel(self) -> None:
        self.worker.cancel()

    def _advance(self, done: int, total: int) -> None:
        self.bar.setRange(0, total)
        self.bar.setValue(done)

    def _progress(self, done: int, total: int) -> None:
        checkpoint()
        self._advanced.emit(done, total)

    def write(self, path: Path, work: Callable[[Progress], list[str] | None]) -> None:
        """`work` writes the file and returns its notices."""

        def done(notices: list[str] | None) -> None:
            (self.session.warned if notices else self.session.said).emit(
                " ".join([f"Exported {path.name}.", *(notices or [])])
            )

        self._run(lambda: work(self._progress), done)

    def copy(self, document: Document, result: Result) -> None:
        """Put the figure on the clipboard, as a bitmap and as vectors."""

        def done(files: dict[str, bytes]) -> None:
            clipboard.put(files)
            self.session.said.emit("Copied the figure.")

        self._run(lambda: clipboard.prepare(document, result), done)

    def _run(self, work: Callable[[], object], done: Callable[..., None]) -> None:
        if self.worker.busy:
            self.session.asked_to_wait.emit("Another export is still running: wait for it, or cancel it.")
            return
        self._advance(0, 0)
        self.worker.submit(work, done, lambda error: self.session.failed.emit(failures.describe(error)))
