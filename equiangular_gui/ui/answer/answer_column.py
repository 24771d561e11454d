"""The right column: its pages under tabs, and at its foot the checks, the kind of numbers, and messages."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QStackedWidget, QWidget

from ...document.document import Document
from ...document.exact_results import has_exact
from ..refresh_scheduler import scheduler_of
from ..step_player import StepPlayer
from ..widgets import controls
from ..widgets.notice import Notice
from .about_page import AboutPage
from .checks import Checks
from .exact_work import ExactWork
from .result_page import ResultPage
from .working_page import WorkingPage

PAGES = ("Input", "Lesson", "Result", "Working", "About")  # the input comes here in a narrow window
FOOT_HEIGHT = 40


class AnswerColumn(QWidget):
    def __init__(
        self, player: StepPlayer, lesson: QWidget, lesson_buttons: QWidget, actions: Mapping[str, QAction]
    ) -> None:
        super().__init__()
        session = self.session = player.session
        self.player = player
        self.exact_work = ExactWork(session, self, self._as_shown)
        self.result = ResultPage(session, self.exact_work)
        self.working = WorkingPage(player, actions["solution"])
        self.about = AboutPage(session)
        self._input_room = controls.column()
        self._chosen = "Result"  # it is shown whenever it applies
        self.tabs = controls.tab_bar("Answer", "The result, how it is worked out, and what it means")
        self._stack = QStackedWidget()
        pages = (controls.holder(self._input_room), lesson, self.result, self.working.with_link, self.about)
        for name, page in zip(PAGES, pages, strict=True):
            self.tabs.addTab(name)
            self._stack.addWidget(page)
        self.tabs.currentChanged.connect(lambda index: self.show_page(PAGES[index]))

        self.checks = Checks()
        self.exact = controls.button("Exact", "Fractions and roots", partial(self._set_exact, True), "flat")
        self.decimals = controls.button(
            "Decimals", "Rounded numbers", partial(self._set_exact, False), "flat"
        )
        for button in (self.exact, self.decimals):
            button.setCheckable(True)
        foot = controls.holder(controls.row(self.checks.summary, None, self.exact, self.decimals, spacing=2))
        foot.setContentsMargins(6, 0, 8, 0)
        foot.setFixedHeight(FOOT_HEIGHT)
        self.banner = Notice(boxed=True, closable=True)  # for what is about no input, such as a failed save
        banner_room = controls.holder(controls.column(self.banner, margin=8))
        banner_room.hide()
        self.banner.changed.connect(lambda: banner_room.setVisible(not self.banner.isHidden()))
        tabs = controls.holder(controls.row(self.tabs, None))
        tabs.setContentsMargins(4, 0, 0, 0)
        tabs.setFixedHeight(controls.TAB_ROW_HEIGHT)
        layout = controls.column(
            tabs, self._stack, banner_room, controls.rule(), self.checks, foot, lesson_buttons, spacing=0
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._has_working = False
        scheduler_of(session).join(self.refresh)
        self.refresh()

    @property
    def page(self) -> str:
        return PAGES[self._stack.currentIndex()]

    def show_page(self, name: str) -> None:
        controls.commit_typing()
        self._chosen = name
        self.refresh()
        self.exact_work.follow()

    def _as_shown(self, document: Document) -> Document:
        """The step's sentence and the checks have the same kind of numbers as the page beside them."""
        return self.working.as_shown(document) if self.page == "Working" else document

    def hold_input(self, inputs: QWidget) -> None:
        """Show it as the first page, until it is given another parent."""
        self._input_room.addWidget(inputs)

    def refresh(self) -> None:
        self._show_tabs()
        result = self.session.result_on_screen
        self.checks.display(result.checks if result else ())
        has_numbers = self.page in ("Result", "Working") and has_exact(self.session.document)
        exact = self._as_shown(self.session.document).style.exact
        for button, checked in ((self.exact, exact), (self.decimals, not exact)):
            controls.show_if(button, has_numbers)
            button.setChecked(checked)

    def _show_tabs(self) -> None:
        session = self.session
        # A tab must not come and go while the slider passes an angle that has no steps.
        if self.player.count or not (session.dragging or session.pending):
            self._has_working = self.player.count > 0
        applies = {
            "Input": self._input_room.count() > 0,
            "Lesson": session.workspace.work.lesson is not None,
            "Working": self._has_working,
        }
        index = PAGES.index(self._chosen if applies.get(self._chosen, True) else "Result")
        with QSignalBlocker(self.tabs):
            for name, wanted in applies.items():
                if self.tabs.isTabVisible(PAGES.index(name)) != wanted:
                    self.tabs.setTabVisible(PAGES.index(name), wanted)
                    self.tabs.updateGeometry()
            self.tabs.setCurrentIndex(index)
        self._stack.setCurrentIndex(index)

    def _set_exact(self, exact: bool) -> None:
        self.working.decimals_chosen = not exact
        style = replace(self.session.document.style, exact=exact)
        self.session.change("Exact" if exact else "Decimals", style=style)
        self.refresh()
        self.working.refresh()
        self.exact_work.follow()
