"""The workspace with signals, and the picture of what is in front. Every edit passes through here."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from .. import jobs
from ..constructions.framework.parameters import Integer
from ..constructions.framework.results import Result
from ..document.document import Document
from ..document.evaluation import steps_of
from ..document.lessons import Lesson
from ..document.picture import Changes, Picture, Request, picture_of
from ..document.workspace import Origin, Workspace
from ..numerics import InputError
from ..scene.model.primitives import Space
from .worker import Worker

QUICK = 0.02  # seconds; work that last took less is done at once, which saves a trip to the worker


class Session(QObject):
    edited = Signal()  # the workspace changed
    shown = Signal()  # a picture, or the reason why there is none, is ready
    hovered = Signal()
    said = Signal(str)  # a passing remark
    warned = Signal(str)  # something to read before going on
    failed = Signal(str)
    asked_to_wait = Signal(str)  # for an export to end

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.workspace = Workspace()
        self.opened = 0  # changes whenever another document comes to the front
        self.picture: Picture | None = None  # the last good one
        self.error: InputError | None = None
        self.column: int | None = None  # under the pointer
        self.worker = Worker(self)
        self._request = Request(self.document, panes=1)
        self._latest: Picture | None = None
        self._picture_of = self.opened
        self._front: int | None = None
        self._subject: tuple[Any, ...] = ()
        self._durations: dict[tuple[Any, ...], float] = {}

    @property
    def document(self) -> Document:
        return self.workspace.document

    @property
    def gesturing(self) -> bool:
        return self.workspace.history.in_gesture

    @property
    def dragging(self) -> bool:
        """Whether the gesture is one of the mouse. Those of the keys have no end that we would hear of."""
        return self.gesturing and bool(QGuiApplication.mouseButtons())

    @property
    def holds_result_back(self) -> bool:
        """Whether the slide in front asks for something that the result would give away."""
        asking = self.workspace.asking
        return asking is not None and bool(asking.held)

    @property
    def result_on_screen(self) -> Result | None:
        """That of the picture, which may be unfinished or a move behind. A tick is shown only for this."""
        picture = self.picture
        if picture is None or self.outdated or self.holds_result_back:
            return None
        return picture.result if picture.request.document.declaration is self.document.declaration else None

    @property
    def position(self) -> float | None:
        return self._request.position

    @property
    def pending(self) -> bool:
        """Whether the document as it stands has yet to be computed."""
        return self._latest is None or self._request.changes(self._latest.request).result

    @property
    def outdated(self) -> bool:
        """Whether the picture is of earlier input, as the present one is refused and has none."""
        return self.error is not None and not (self.picture and self.picture.error is self.error)

    @property
    def result(self) -> Result | None:
        """The result of the document as it stands, if it is ready and whole."""
        latest = self._latest
        if latest is None or self.pending or latest.error or _unfinished(latest):
            return None
        return latest.result

    @property
    def highlight(self) -> int | None:
        """The column under the pointer, or else the one that the step is about."""
        step, steps = self.document.step, self.picture.steps if self.picture else ()
        if self.column is None and step is not None and step < len(steps):
            return steps[step].column
        return self.column

    def edit(
        self, document: Document, label: str, gesture: bool = False, position: float | None = None
    ) -> None:
        """Edits with one label and `gesture` are one undo step, until `end_gesture`."""
        if self.workspace.edit(document, label, gesture):
            self._changed(position)

    def change(self, label: str, gesture: bool = False, **fields: Any) -> None:
        self.edit(replace(self.document, **fields), label, gesture)

    def apply(self, change: Callable[[Workspace], None], position: float | None = None) -> None:
        """Any other change of the workspace, such as one to the lesson."""
        try:
            change(self.workspace)
        finally:
            self._changed(position)

    def amend(self, change: Callable[[Document], Document | None]) -> None:
        self.apply(lambda workspace: workspace.history.amend(change), self.position)

    def end_gesture(self) -> None:
        self._request = replace(self._request, held=None)
        self.apply(lambda workspace: workspace.history.end_gesture(), self.position)

    def undo(self) -> None:
        self.apply(Workspace.undo)

    def redo(self) -> None:
        self.apply(Workspace.redo)

    def open(
        self,
        content: Document | Lesson | None,
        origin: Origin | None = None,
        saved: bool = True,
        reading: bool = False,
    ) -> None:
        self.opened += 1
        self.apply(lambda workspace: workspace.open(content, origin, saved, reading))

    def hover(self, column: int | None) -> None:
        if column != self.column:
            self.column = column
            self.hovered.emit()

    def hold(self, scene: Space) -> None:
        self._request = replace(self._request, held=scene)

    def move_to(self, position: float | None) -> None:
        self._request = replace(self._request, position=position)
        self.refresh()

    def set_panes(self, count: int) -> None:
        self._request = replace(self._request, panes=count)
        self.refresh()

    def refine(self, result: Result) -> None:
        """Show the same result with more in it, such as its exact entries."""
        if self._latest and self._latest.result and self._latest.result.problem is result.problem:
            steps = steps_of(self._latest.request.document, result)
            self._show(replace(self._latest, result=result, steps=steps))

    def _changed(self, position: float | None = None) -> None:
        if self._front != self.workspace.work.slide:
            self._front = self.workspace.work.slide
            self.opened += 1
        self._request = replace(self._request, document=self.document, position=position)
        self.refresh()
        self.edited.emit()

    def refresh(self) -> None:
        request, previous = self._request, self._latest
        changes = request.changes(previous.request) if previous else Changes()
        if not any(changes) and not self.worker.busy:
            if self.picture is previous:  # it serves the document that has come to the front, too
                self._picture_of = self.opened
            return
        document = request.document
        sizes = [document.value(p) for p in document.declaration.parameters if isinstance(p, Integer)]
        subject = (document.construction, document.entries and document.entries.shape, *sizes)

        def kind(known: Picture | None) -> tuple[Any, ...]:
            """A cold cache is much slower than a warm one, so a switch of construction is a kind of its own."""
            before = known.request.document.construction if known else ""
            new = request.changes(known.request) if known else Changes()
            return before, subject, document.view, new.inputs, new.angle

        def on_the_way(result: Result) -> Picture:
            """An unfinished result, in the view that is wanted by now."""
            wanted = request if self._request.changes(request).result else self._request
            return picture_of(wanted, Picture(wanted, result))

        def work() -> Picture:
            start, known = time.perf_counter(), None if _unfinished(self._latest) else self._latest
            picture = jobs.relaying(lambda: picture_of(request, known), on_the_way)
            if picture.result:  # a job that has waited starts from a later picture than `previous`
                self._durations[kind(known)] = time.perf_counter() - start
            return picture

        def failed(error: Exception) -> None:
            self._show(Picture(request, error=InputError("This could not be computed.", "unexpected")))
            raise error  # the input had passed its checks

        if self._subject != subject or (_unfinished(previous) and changes.result):
            self._subject = subject
            self.worker.abandon()  # its picture would be of something else
        quick = self._durations.get(kind(previous), QUICK) < QUICK and not _unfinished(previous)
        self.worker.submit(work, done=self._show, failed=failed, at_once=quick, reported=self._show)

    def _show(self, picture: Picture) -> None:
        self._latest = picture
        document, wanted = picture.request.document, self._request.document
        stale = picture.request.changes(self._request).result
        # On the way through a slow drag, older pictures of the same thing are still worth seeing.
        if stale and (picture.error or document.construction != wanted.construction):
            return
        self.error = picture.error
        if picture.result:
            self.picture, self._picture_of = picture, self.opened
        elif self._picture_of != self.opened or not self._pictures(document.construction):
            self.picture = None  # the last good one is of something else
        self.shown.emit()

    def _pictures(self, construction: str) -> bool:
        return self.picture is not None and self.picture.request.document.construction == construction


def _unfinished(picture: Picture | None) -> bool:
    return picture is not None and picture.result is not None and not picture.result.finished
