"""The two ways to type a matrix: cell by cell in a grid, or all at once as text."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QFontDatabase, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QPlainTextEdit, QTableView, QWidget

from ...document.entries import Entries
from ..session import Session
from ..widgets import controls
from ..widgets.tables import MatrixTable

SAMPLED = 8  # rows and columns whose entries set the widths of the columns
NARROWEST, WIDEST = 3, 20  # characters
TYPING_PAUSE = 350  # milliseconds


def _shown(entries: Entries, row: int, column: int) -> str:
    """What was typed, or else the number to six figures."""
    if (row, column) in entries.refused:
        return f" {entries.refused[row, column]}"  # the space keeps a text in dollars from being typeset
    value = entries.block[row, column]
    number = f"{value:.4g}".replace("j", "i") if value.imag else f"{value.real + 0.0:.6g}"
    if value.imag and not value.real:
        number = {1: "i", -1: "-i"}.get(value.imag, f"{value.imag:.4g}i")
    return entries.typed.get((row, column), number).replace("-", "−")


def _widths(entries: Entries) -> tuple[int, ...]:
    rows, columns = (range(min(size, SAMPLED)) for size in entries.shape)
    longest = [max(len(_shown(entries, i, j)) for i in rows) for j in columns]
    widths = tuple(min(max(length, NARROWEST), WIDEST) for length in longest)
    return widths if len(widths) == entries.shape[1] else (max(widths),)


class MatrixGrid(MatrixTable):
    pasted = Signal(object)  # from which cell; None to replace the whole matrix
    cleared = Signal(range, range)

    def __init__(self, session: Session, type_into: Callable[[int, int, str], None]) -> None:
        super().__init__(session, type_into)
        controls.described(self, "Matrix", "One vector in each column. Cells take 3/7 or sqrt(2)/2.")
        self.setEditTriggers(self.editTriggers() | QTableView.EditTrigger.SelectedClicked)

    def show_entries(self, entries: Entries, symbol: str) -> None:
        self.refused = set(entries.refused)
        widths: tuple[float, ...] = _widths(entries)
        # While a tip is dragged its entries come and go in length, and the columns must not twitch with them.
        if self.session.dragging and len(widths) == len(self._characters):
            widths = tuple(map(max, widths, self._characters))
        self.display(entries.shape, entries.text, partial(_shown, entries), symbol, widths)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        rows, columns = self.selected()
        erases = event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
        opens = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if event.matches(QKeySequence.StandardKey.Paste):
            whole = (len(rows), len(columns)) == self.matrix_model.shape
            self.pasted.emit(None if whole else (rows[0], columns[0]))
        elif erases and self.selectionModel().hasSelection():
            self.cleared.emit(rows, columns)
        elif opens and self.state() != QTableView.State.EditingState:
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        rows, columns = self.matrix_model.shape
        at_the_end = self.currentIndex() == self.matrix_model.index(rows - 1, columns - 1)
        if hint == hint.EditNextItem and at_the_end:
            hint = hint.NoHint  # the next Tab leaves the grid
        super().closeEditor(editor, hint)
        if hint == hint.SubmitModelCache:  # Enter goes down, as in a spreadsheet
            self.setCurrentIndex(self._below(self.currentIndex()))

    def _below(self, index: QModelIndex) -> QModelIndex:
        """After the foot of a column comes the head of the next."""
        rows, columns = self.matrix_model.shape
        following = min(index.column() * rows + index.row() + 1, rows * columns - 1)
        column, row = divmod(following, rows)
        return self.matrix_model.index(row, column)


class MatrixText(QPlainTextEdit):
    """Reports its text at a pause in the typing, so that half a matrix is not taken for the whole."""

    paused = Signal()

    def __init__(self) -> None:
        super().__init__()
        controls.described(self, "Matrix as text", "Type or paste a matrix in any usual notation")
        self.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.setTabChangesFocus(True)
        self.setAcceptDrops(False)
        self._timer = QTimer(self, singleShot=True, interval=TYPING_PAUSE)
        self._timer.timeout.connect(self.paused)
        self.textChanged.connect(self._timer.start)

    def show_text(self, text: str) -> None:
        if text != self.toPlainText():
            self.setPlainText(text)
            self._timer.stop()

    def show_entries(self, entries: Entries) -> None:
        rows, columns = entries.shape
        cells = [[entries.text(i, j).replace(" ", "") for j in range(columns)] for i in range(rows)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        self.show_text("\n".join("  ".join(map(str.rjust, row, widths)) for row in cells))

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if self._timer.isActive():
            self._timer.stop()
            self.paused.emit()
        super().focusOutEvent(event)
