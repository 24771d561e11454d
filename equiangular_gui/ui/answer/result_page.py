"""The Result page: first what was asked for, then the notes, and the rest folded away."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from ...constructions.framework.results import FinePrint, Result
from ...document.exact_results import has_exact
from ...exact import answer
from ...typesetting import markup
from ..refresh_scheduler import scheduler_of
from ..session import Session
from ..widgets import controls
from ..widgets.fields import labelled
from ..widgets.fold import Fold
from ..widgets.math_label import MathLabel, Rows
from ..widgets.notice import Notice, remedies
from .exact_work import ExactWork
from .matrix_card import MatrixCard
from .value_rows import value_rows

MARGIN = 12
MOST_DIGITS = 16
UNFINISHED = "This is not finished: the picture shows the work so far."


def why_no_result(session: Session) -> str:
    """Plain text; empty if there is a result, or one is on its way."""
    if session.holds_result_back:
        return "This would give the answer away. Press Show Answer first."
    if session.error and session.outdated:
        return "There is no result until the input is mended. See the message beside it."
    return ""


class _Part(QWidget):
    """Some of the result's values, and under them some of its matrices."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.values = Rows()
        self.cards: list[MatrixCard] = []
        self._layout = controls.column(self.values, spacing=8)
        self.setLayout(self._layout)

    def show_values(self, result: Result | None, names: Sequence[str]) -> None:
        document = self.session.document
        rows = []
        for name in names:
            if result and name in result.values:
                rows += value_rows(document.declaration, result, name, document.style.digits)
        self.values.set_rows(rows)
        controls.show_if(self.values, bool(rows))

    def show_matrices(self, result: Result | None, names: Sequence[str]) -> None:
        names = [name for name in names if result and name in result.matrices]
        while len(self.cards) < len(names):
            self.cards.append(MatrixCard(self.session))
            self._layout.addWidget(self.cards[-1])
        for k, card in enumerate(self.cards):
            controls.show_if(card, k < len(names))
            if result and k < len(names):
                self._show_matrix(card, result, names[k])
            else:
                card.let_go()

    def _show_matrix(self, card: MatrixCard, result: Result, name: str) -> None:
        document, matrix = self.session.document, result.matrices[name]
        declared, style = document.declaration, document.style
        card.table.set_sources(result.sources.get(name, ()))
        card.display(
            declared.symbol(name),
            declared.columns.get(name, ""),
            matrix,
            digits=style.digits,
            grid=result.exact.matrices.get(name) if result.exact else None,
            tall=style.exact and has_exact(document) and max(matrix.shape) <= answer.LARGEST + 1,
        )


class ResultPage(controls.Scrolling):
    def __init__(self, session: Session, exact_work: ExactWork) -> None:
        super().__init__()
        self.session, self.exact_work = session, exact_work
        self._drawn: tuple[object, ...] = ()
        self.verdict = Notice(boxed=True)  # a "no", a doubt, or why there is nothing to show
        self.formulas = MathLabel(size=16, leading=1.55)
        self.leading, self.rest = _Part(session), _Part(session)
        self.notes = MathLabel(size=15, colour="muted")
        self.fine_print = MathLabel(size=15, colour="muted")
        self.digits = controls.spin_box("Decimals shown", 0, MOST_DIGITS, self._set_digits)
        folded = controls.column(self.fine_print, self.rest, labelled("Decimals", self.digits), spacing=10)
        self.more = Fold("More", "The other results, and how many decimals are shown", folded)
        self.more.toggled.connect(self.refresh)
        parts = (self.verdict, self.formulas, self.leading, self.notes, self.more, None)
        layout = controls.column(*parts, spacing=8)
        layout.setContentsMargins(MARGIN, 6, MARGIN, MARGIN)
        self.hold(layout)
        scheduler_of(session).join(self.refresh)
        exact_work.changed.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _set_digits(self, digits: int) -> None:
        self.session.change("Digits", gesture=True, style=replace(self.session.document.style, digits=digits))

    def refresh(self) -> None:
        session, document = self.session, self.session.document
        result = session.result_on_screen if self.isVisible() else None
        style, absence = document.style, why_no_result(session)
        state = (document.declaration, result, absence, style.digits, style.exact, self.exact_work.status)
        if (state, self.more.is_open) == self._drawn:
            return
        self._drawn = (state, self.more.is_open)
        controls.set_quietly(self.digits, style.digits)
        controls.show_if(self.more, result is not None)
        self._show_words(result, absence)
        for part, names in self._parts(result):
            part.show_values(result, names)
        scheduler_of(session).then(self._show_matrices)

    def _show_matrices(self) -> None:
        result = self.session.result_on_screen if self.isVisible() else None
        for part, names in self._parts(result):
            part.show_matrices(result, names)

    def _parts(self, result: Result | None) -> list[tuple[_Part, list[str]]]:
        """With the names of the values and matrices that each shows."""
        if result is None:
            return [(self.leading, []), (self.rest, [])]
        matrices = [name for name, matrix in result.matrices.items() if matrix is not result.problem.A]
        names, declared = [*result.values, *matrices], self.session.document.declaration
        leading = [name for name in declared.leading if name in names] if declared.leading else names
        rest = [name for name in names if name not in leading] if self.more.is_open else []
        return [(self.leading, leading), (self.rest, rest)]

    def _show_words(self, result: Result | None, absence: str) -> None:
        document = self.session.document
        formulas, notes, fine_print = [], [], []
        if result is None:
            self.verdict.say(absence, (), "muted")
        else:
            stopped = "This is as far as it goes. See the message beside the input." if result.fault else ""
            offers = remedies(self.session, result.remedies) if result.missing else []
            self.verdict.say(stopped or (result.reason if result.finished else UNFINISHED), offers, "accent")
            formulas = [*document.declaration.formulas(result, document.style.digits)]
            notes = [note for note in result.notes if not isinstance(note, FinePrint)]
            if self.more.is_open:
                fine_print = [note for note in result.notes if isinstance(note, FinePrint)]
            notes.append(markup.literal(self.exact_work.status))
        for label, lines in ((self.formulas, formulas), (self.notes, notes), (self.fine_print, fine_print)):
            label.set_text("\n".join(filter(None, lines)))
            controls.show_if(label, bool(label.text))
