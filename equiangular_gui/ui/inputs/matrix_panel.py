"""Entering the matrix: its size, a grid or text, and a line that says what was read or what is wrong."""

from __future__ import annotations

import re
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractSpinBox, QLabel, QMenu, QStackedWidget, QWidget

from ...constructions.framework.suitability import misfit
from ...document import storage
from ...document.document import RefusedText
from ...document.entries import Entries
from ...formats.expression import evaluate
from ...formats.limits import MAX_ENTRIES
from ...typesetting import markup
from ..files.matrix_import import MatrixImport
from ..refresh_scheduler import scheduler_of
from ..session import Session
from ..widgets import controls, fields
from ..widgets.matrix_menu import MatrixMenu
from ..widgets.notice import Notice, Offer, remedies
from .matrix_grid import MatrixGrid, MatrixText
from .matrix_presets import PresetsMenu

MOST_AS_TEXT = 2500  # entries
MOST_JUDGED = 10_000  # entries of a matrix kept aside, up to which we say whether it would suit
MOST_ROWS = 7  # in sight at once
NOTICE_LINES = 3  # room is kept for these, so that a message seldom moves the panel below
SIZE_FIELDS = ("rows", "columns")
TEXT_FIELD = "matrix as text"
_PLAIN_NUMBER = re.compile(r"[-+−]?[\d.]+(/\d+|[eE][-+]?\d+)?|[-+−\d. ]*i")


def _size_field(name: str) -> fields.WholeNumberField:
    field = fields.WholeNumberField(name.capitalize(), 1, MAX_ENTRIES, f"The number of {name}")
    field.setButtonSymbols(QAbstractSpinBox.ButtonSymbols.NoButtons)
    field.setAlignment(Qt.AlignmentFlag.AlignCenter)
    field.setProperty("kind", "size")
    return field


class MatrixPanel(QWidget):
    """Where the construction takes no matrix, it shows only why a paste was refused."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.matrix_import = session, MatrixImport(session)
        self._shown: tuple[object, ...] = ()
        # The matrix before a run of resizes, and after it: shrinking and growing again loses nothing.
        self._resizing: tuple[Entries, Entries] | None = None
        self._from_text: Entries | None = None  # what the text editor last produced
        self._being_read: str | None = None
        self._remark_is_about = session.document

        self.rows, self.columns = map(_size_field, SIZE_FIELDS)
        for axis, field in enumerate((self.rows, self.columns)):
            field.entered.connect(partial(self._enter_size, axis))
        self.grid = MatrixGrid(session, self._type_into)
        self.grid.pasted.connect(self.matrix_import.take_clipboard)
        self.grid.cleared.connect(self._clear_block)
        self.grid.resized.connect(self._fit_height)
        self.editor = MatrixText()
        self.editor.paused.connect(self._read_text)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.grid)
        self._pages.addWidget(self.editor)
        self.presets = PresetsMenu(self, self.matrix_import)
        self.menu = QMenu(self)
        self._as_text = QAction("Edit as Text", self, checkable=True)
        self._as_text.triggered.connect(self._switch_page)
        self.menu.addAction(self._as_text)
        self.menu.addAction("Transpose", self.matrix_import.transpose)
        copying = MatrixMenu(self, session, lambda: self.entries.values, is_input=True)
        self.menu.addMenu(copying).setText("Copy or Save")

        paste_tip = "Read a matrix or vectors from the clipboard, in any usual notation (Ctrl+V)"
        head = controls.row(
            controls.heading("Matrix"),
            None,
            controls.row(self.rows, QLabel("×"), self.columns, spacing=2),
            None,
            controls.button("Paste", paste_tip, self.matrix_import.take_clipboard, "flat"),
            controls.button("Presets", "Fill the matrix", self.presets, "flat"),
            controls.icon_button("More", "Edit as text, transpose, copy or save", self.menu, "more"),
            spacing=0,
        )
        self.body = controls.holder(controls.column(head, self._pages))
        self.notice = Notice()
        self._notice_room = controls.holder(controls.column(self.notice, None))
        self._notice_room.setMinimumHeight(NOTICE_LINES * self.fontMetrics().lineSpacing() + 2)
        self.setLayout(controls.column(self.body, self._notice_room))
        scheduler_of(session).join(self.refresh)
        self.matrix_import.remarked.connect(self._remarked)
        self.refresh()

    @property
    def entries(self) -> Entries:
        entries = self.session.document.entries
        assert entries is not None
        return entries

    def refresh(self) -> None:
        document = self.session.document
        entries, symbol = document.entries, "f" if document.declaration.takes == "frame" else "a"
        controls.show_if(self.body, entries is not None)
        shown = (id(entries), symbol, document.refused)
        if entries is not None and shown != self._shown[1:]:
            self._shown = (entries, *shown)  # which keeps the id from being used again
            self.grid.show_entries(entries, symbol)
            self._show_size()
            self._show_page(self._as_text.isChecked())
        moved_on = document is not self._remark_is_about and not self.session.gesturing
        if moved_on and self.matrix_import.remark.refused:
            self.matrix_import.forget()
        self._explain()

    def _fit_height(self) -> None:
        lines = min(self.grid.matrix_model.shape[0], MOST_ROWS) + 2
        as_text = lines * self.editor.fontMetrics().lineSpacing() + 20
        as_grid = self.grid.height_for(MOST_ROWS)
        self._pages.setFixedHeight(max(as_text, as_grid) if self._as_text.isChecked() else as_grid)

    def _explain(self) -> None:
        session = self.session
        error = session.error if session.error and session.error.where == "matrix" else None
        self.grid.set_faulty(error.column if error else None)
        text, offers, refused = self.matrix_import.remark
        if refused or (text and not error):
            self.notice.say(text, offers, "bad" if refused else "accent")
        elif error:
            mends = remedies(session, getattr(error, "remedies", ()))
            transposes = any(offer.label == "Vectors are rows" for offer in mends)
            self.notice.say(str(error), mends if transposes else [*mends, *offers], preface=text)
        else:
            aside = self._word_on_aside()
            self.notice.say(
                aside, [Offer("Bring it back", self.presets.bring_back)] if aside else [], "accent"
            )
        controls.show_if(self, session.document.entries is not None or bool(self.notice.text))

    def _word_on_aside(self) -> str:
        """For as long as an example of ours stands in the place of the user's matrix."""
        document = self.session.document
        if not (document.aside and document.entries):
            return ""
        if document.matrix is not None and not any(document.matrix is m for m in storage.example_matrices()):
            return ""
        kept = document.aside[0]
        unfit = kept.block.size < MOST_JUDGED and misfit(kept.values, document.declaration)
        why = "does not suit this construction and " if unfit else ""
        return f"Your {kept.shape[0]}×{kept.shape[1]} matrix {why}is kept aside."

    # The grid

    def _type_into(self, row: int, column: int, text: str) -> None:
        entries, declared = self.entries, self.session.document.declaration
        cells = {(row, column): text}
        if declared.takes == "symmetric" and entries.shape[0] > 1 and not misfit(entries.values, declared):
            cells[column, row] = text
        typed = entries.with_typing(cells)
        self.matrix_import.put(typed, "Edit entry")
        # A slip can be an expression too: 2e, for 2e3, is twice Euler's number.
        if not (typed.refused or _PLAIN_NUMBER.fullmatch(text.strip())):
            value = markup.plain(f"${markup.number(evaluate(text), 6)}$")
            self.matrix_import.tell(f"Read {text.strip()} as {value}.")

    def _clear_block(self, rows: range, columns: range) -> None:
        zeros = Entries(0 * self.entries.block[rows.start : rows.stop, columns.start : columns.stop])
        self.matrix_import.put(self.entries.with_block(rows.start, columns.start, zeros), "Clear entries")

    # The size

    def _show_size(self) -> None:
        for name, field, size in zip(SIZE_FIELDS, (self.rows, self.columns), self.entries.shape, strict=True):
            refused = self.session.document.refused_in(name)
            text = str(size) if refused is None else refused
            field.display(text, refused is not None)
            field.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * min(max(len(text), 2), 4)) + 7)

    def _enter_size(self, axis: int, text: str) -> None:
        name, document = SIZE_FIELDS[axis], self.session.document
        try:
            if not (text.isdecimal() and len(text) < 10 and int(text) > 0):
                raise ValueError(f"The number of {name} must be a whole number from 1, not {text[:20]!r}.")
            resized = self._resized(axis, int(text))
        except ValueError as error:
            self.session.edit(document.refusing(RefusedText(name, "matrix", text, str(error))), "Resize")
        else:
            self.session.change("Resize", matrix=resized, refused=document.mended(name).refused)

    def _resized(self, axis: int, size: int) -> Entries:
        """A square matrix stays square where it must be. Raises ValueError past the limit."""
        rows, columns = self.entries.shape
        takes = self.session.document.declaration.takes
        diagonal_gains_rows = takes == "symmetric" and rows == 1 < columns and axis == 0
        if diagonal_gains_rows:
            rows = columns = max(size, columns)
        elif takes in ("square", "symmetric") and rows == columns:
            rows = columns = size
        else:
            rows, columns = (size, columns) if axis == 0 else (rows, size)
        if rows * columns > MAX_ENTRIES:
            raise ValueError(f"{rows}×{columns} is past the limit of {MAX_ENTRIES:,} entries.")
        going_on = self._resizing and self._resizing[1] is self.entries
        source = self._resizing[0] if self._resizing and going_on else self.entries
        if diagonal_gains_rows:
            source = source.as_diagonal()
        self._resizing = (source, source.resized(rows, columns))
        return self._resizing[1]

    # The text

    def _switch_page(self) -> None:
        as_text = self._as_text.isChecked()
        self._from_text = None
        self.session.edit(self.session.document.mended(TEXT_FIELD), "Edit text")
        self.matrix_import.forget()
        self._show_page(as_text)
        (self.editor if as_text else self.grid).setFocus()
        self.editor.selectAll()

    def _show_page(self, as_text: bool) -> None:
        refused, small = self.session.document.refused_in(TEXT_FIELD), self.entries.block.size <= MOST_AS_TEXT
        as_text = refused is not None or (as_text and small)
        self._as_text.setEnabled(small or as_text)
        self._as_text.setChecked(as_text)
        self._pages.setCurrentWidget(self.editor if as_text else self.grid)
        fields.mark(self.editor, refused is not None)
        if refused is not None:
            self._from_text = None
            self.editor.show_text(refused)
        elif as_text and self.entries is not self._from_text:
            self.editor.show_entries(self.entries)
        self._fit_height()

    def _read_text(self) -> None:
        def use(entries: Entries) -> list[Offer]:
            self._from_text, self._being_read = entries, None
            self.matrix_import.put(entries, "Edit text", gesture=True)
            return []

        self._being_read = self.editor.toPlainText()
        self.matrix_import.parse(self._being_read, use)

    def _remarked(self) -> None:
        """Text that cannot be read goes into the document as refused, which withholds the result."""
        remark, text = self.matrix_import.remark, self._being_read
        if remark.refused and text is not None:
            self._being_read = None
            refused = RefusedText(TEXT_FIELD, "matrix", text, reason=remark.text)
            self.session.edit(self.session.document.refusing(refused), "Edit text", gesture=True)
        self._remark_is_about = self.session.document
        self._explain()
