"""The Working page: the worked solution, worked out in the background; or, where there is none, the steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction, QResizeEvent, QShowEvent

from ... import failures, jobs
from ...constructions.framework.declaration import Step
from ...constructions.framework.results import Problem, Result
from ...document.document import Document
from ...export import sheets
from ...export.sheets.blocks import Block
from ..refresh_scheduler import scheduler_of
from ..step_player import StepPlayer
from ..widgets import controls
from ..widgets.notice import Notice
from ..worker import Worker
from .exact_work import PATIENCE_MS, REST_MS
from .result_page import why_no_result
from .working_layout import Section, sections_of_solution, sections_of_steps
from .working_view import MARGIN, WorkingView

MOST_LOOKED_AT = 400  # entries; no larger matrix has a worked solution


class _Wanted(NamedTuple):
    """What the lines on show depend on."""

    problem: Problem | None  # that of a worked solution
    steps: Sequence[Step]  # to be listed where there is no such solution
    missing: str  # why there is no result
    exact: bool
    digits: int
    width: int


class WorkingPage(controls.Scrolling):
    def __init__(self, player: StepPlayer, save: QAction) -> None:
        super().__init__()
        self.player, self.session = player, player.session
        self.decimals_chosen = False  # the working is exact where it can be, until the user asks for decimals
        self.notice, self.view = Notice(boxed=True), WorkingView()
        self.view.step_chosen.connect(self._go_to)
        self.save = controls.Link("Save as PDF or LaTeX…", "Write this out, with its figure", save.trigger)
        head = controls.column(self.notice)
        head.setContentsMargins(MARGIN, 4, MARGIN, 0)
        self.hold(controls.column(head, self.view, None, spacing=0))
        pinned = controls.row(None, self.save)
        pinned.setContentsMargins(0, 0, MARGIN, 0)
        self.with_link = controls.holder(controls.column(pinned, self, spacing=0))  # which stays in sight
        self.worker = Worker(self)
        self._wanted: _Wanted | None = None
        self._solved: tuple[tuple[object, ...], Sequence[Block]] = (
            (),
            (),
        )  # so that a new width only sets it anew
        self._rest = QTimer(self, singleShot=True, interval=REST_MS)
        self._rest.timeout.connect(self._start)
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self._ask_for_patience)
        self._clicked = False
        scheduler_of(self.session).join(self.refresh)

    @property
    def busy(self) -> bool:
        return self._rest.isActive() or self.worker.busy

    @property
    def is_exact(self) -> bool:
        """Entries that were typed as decimals are worked in decimals, unless Exact is on."""
        document = self.session.document
        if document.style.exact:
            return True
        entries = document.entries
        has_decimals = entries is not None and entries.block.size <= MOST_LOOKED_AT and entries.has_decimals
        return not (self.decimals_chosen or has_decimals)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.refresh()

    def refresh(self) -> None:
        session = self.session
        result = session.result_on_screen if self.isVisible() else None
        if result is None or session.picture is None:
            if self._wanted or self.isVisible():
                self._clear(why_no_result(session))
            return
        # The scroll bar's room is left free, whether it is there or not.
        width = self.width() - self.verticalScrollBar().sizeHint().width() - 2 * MARGIN + 6
        has_solution = not sheets.obstacle(session.document, result)
        problem, steps = (result.problem, ()) if has_solution else (None, session.picture.steps)
        digits = session.document.style.digits
        wanted = _Wanted(problem, steps, result.missing, exact=self.is_exact, digits=digits, width=width)
        if wanted != self._wanted:
            self._wanted = wanted
            controls.show_if(self.save, has_solution)
            self._ask_for_lines()
        elif self._rest.isActive() and not session.gesturing:
            self._start()
        self._follow_step()

    def _stop(self) -> None:
        self._rest.stop()
        self._patience.stop()
        self.worker.cancel()

    def _clear(self, reason: str) -> None:
        self._stop()
        self._wanted = None
        self.save.hide()
        self.view.display(())
        self.notice.say(reason, (), "muted")

    def _list_steps(self, reason: str) -> None:
        assert self._wanted and self.session.picture
        self._stop()
        self.notice.say(reason, (), "accent")
        self.view.display(sections_of_steps(self.session.picture.steps, self._wanted.width))

    def _ask_for_lines(self) -> None:
        """Setting them takes longer than a move, so in a gesture they wait for a rest."""
        self._stop()
        self.view.set_outdated()
        if self.session.gesturing:
            self._rest.start()
        else:
            self._start()

    def _ask_for_patience(self) -> None:
        if not self.view.sections:
            self.notice.say("Working it out…", (), "muted")

    def _start(self) -> None:
        self._rest.stop()
        wanted, picture = self._wanted, self.session.picture
        if not (wanted and picture and picture.result):
            return
        if wanted.problem is None:
            self._list_steps(wanted.missing)
            return
        if picture.result.problem is not wanted.problem:
            return
        document = self.as_shown(picture.request.document)

        def done(sections: list[Section]) -> None:
            if wanted is self._wanted:
                self._patience.stop()
                self.notice.say("")
                self.view.display(sections)

        def failed(error: Exception) -> None:
            if wanted is self._wanted:
                self._list_steps(failures.describe(error))

        result = picture.result
        self._patience.start()
        self.worker.submit(lambda: self._sections(document, result, wanted), done, failed)

    def as_shown(self, document: Document) -> Document:
        """With the numbers that this page shows: exact, or decimals."""
        exact = self.is_exact
        if exact == document.style.exact:
            return document
        return replace(document, style=replace(document.style, exact=exact))

    def _sections(self, document: Document, result: Result, wanted: _Wanted) -> list[Section]:
        """This runs in the worker."""
        subject = (wanted.problem, wanted.exact, wanted.digits)
        if self._solved[0] != subject:
            self._solved = (subject, sheets.working_of(document, result))
        jobs.checkpoint()
        return sections_of_solution(self._solved[1], wanted.width)

    def _go_to(self, step: int) -> None:
        self._clicked = not self.view.hasFocus()
        self.player.jump(step)

    def _follow_step(self) -> None:
        finished = self.session.document.step is None
        moved = self.view.show_step(self.player.index if self.player.count else None, finished)
        place = self.view.place_of(self.view.step)
        # A clicked line is in sight already, and must stay under the pointer.
        if moved and place and not self._clicked:
            reach = min(round(place.height() / 2) + 40, self.viewport().height() // 2)
            self.ensureVisible(0, self.view.y() + round(place.top()) + reach - 40, 0, reach)
        if moved:
            self._clicked = False
