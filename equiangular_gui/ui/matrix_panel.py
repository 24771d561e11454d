"""Entering the matrix: size, presets, a grid or text, and whatever is pasted, dropped or opened."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QFontDatabase, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QLabel,
    QMenu,
    QPlainTextEdit,
    QStackedWidget,
    QTableView,
    QWidget,
    QWidgetAction,
)

from ..constructions.inputs import misfit
from ..document.entries import PRESETS, Entries
from ..formats import AmbiguousMatrix
from ..formats.limits import MAX_ENTRIES
from ..formats.reader import parse_reading, read_reading
from ..formats.reading import Reading
from . import controls
from .matrix_menu import MatrixMenu
from .notice import Notice, Offer, remedies
from .session import Session
from .tables import ROW_HEIGHT, MatrixTable
from .worker import Worker

MOST_AS_TEXT = 2500
QUICK_TEXT = 20_000  # characters; more is parsed by the worker


class _Grid(MatrixTable):
    def __init__(self, panel: MatrixPanel) -> None:
        super().__init__(panel.session, panel.type_into)
        self.panel = panel
        self.setEditTriggers(self.editTriggers() | QTableView.EditTrigger.SelectedClicked)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        rows, columns = self.selected()
        if event.matches(QKeySequence.StandardKey.Paste):
            whole = (len(rows), len(columns)) == self.matrix_model.shape
            self.panel.take_text(QApplication.clipboard().text(), None if whole else (rows[0], columns[0]))
        elif (
            event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self.selectionModel().hasSelection()
        ):
            self.panel.clear_block(rows, columns)
        elif (
            event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
            and self.state() != QTableView.State.EditingState
        ):
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:  # Enter goes down, as in a spreadsheet
            self.setCurrentIndex(self._below(self.currentIndex()))

    def _below(self, index: QModelIndex) -> QModelIndex:
        rows, columns = self.matrix_model.shape
        column, row = divmod(min(index.column() * rows + index.row() + 1, rows * columns - 1), rows)
        return self.matrix_model.index(row, column)


class MatrixPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.worker = session, Worker(self)
        self._entries: Entries | None = None
        self._before_resizing: tuple[Entries, Entries] | None = (
            None  # so that shrinking and growing loses nothing
        )
        self._typed: Entries | None = None  # what the text editor last produced
        self._remark: tuple[Entries | None, str, list[Offer], bool] | None = None  # about the last input
        self._dismissed: tuple[Entries, ...] = ()
        self.rows, self.columns = (
            controls.spin_box(name, 1, 999_999, partial(self._resize, axis))
            for axis, name in enumerate(("Rows", "Columns"))
        )
        for box in (self.rows, self.columns):
            box.setFixedWidth(62)
        self.seed = controls.spin_box("Seed of the next random matrix", 0, 999_999, lambda _: None)
        self.seed.setPrefix("Seed ")
        self.seed.setValue(1)
        presets = QMenu(self)
        for name in PRESETS:
            presets.addAction(name, partial(self.use_preset, name))
        presets.addAction("This construction’s example", self._use_example)
        presets.addSeparator()
        presets.addAction(seed := QWidgetAction(presets))
        seed.setDefaultWidget(self.seed)
        self.grid = controls.described(
            _Grid(self), "Matrix", "One vector in each column. Cells take 3/7 or sqrt(2)/2."
        )
        self.grid.setMinimumHeight(4 * ROW_HEIGHT + 2)
        self.editor = controls.described(
            QPlainTextEdit(), "Matrix as text", "Type or paste a matrix in any usual notation"
        )
        self.editor.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.editor.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.editor.setTabChangesFocus(True)
        self.editor.setAcceptDrops(False)
        self.editor.textChanged.connect(self._text_changed)
        self.pages = QStackedWidget()
        self.pages.addWidget(self.grid)
        self.pages.addWidget(self.editor)
        self.pages.setSizePolicy(
            self.pages.sizePolicy().Policy.Expanding, self.pages.sizePolicy().Policy.Ignored
        )
        self.pages.setMinimumHeight(self.grid.minimumHeight())
        self.text_mode = controls.button("Text", "Edit the matrix as text", self._show_page)
        self.text_mode.setCheckable(True)
        menu = MatrixMenu(self, session, lambda: self.entries.values, is_input=True)
        self.notice = Notice()
        self.setLayout(
            controls.column(
                controls.row(
                    self.rows,
                    QLabel("×"),
                    self.columns,
                    None,
                    controls.button("Presets", "Fill the matrix", presets),
                ),
                self.pages,
                controls.row(
                    self.text_mode,
                    controls.button("Transpose", "Vectors are rows: swap rows and columns", self.transpose),
                    None,
                    controls.button("Copy", "Copy or save the matrix", menu),
                ),
                self.notice,
                margin=6,
            )
        )
        self.layout().setStretch(1, 1)  # type: ignore[union-attr]
        session.edited.connect(self.refresh)
        session.shown.connect(self._explain)
        self.refresh()

    @property
    def entries(self) -> Entries:
        assert self._entries is not None
        return self._entries

    def refresh(self) -> None:
        document = self.session.document
        entries = document.entries
        if entries is not None and entries is not self._entries:
            self._entries = entries
            symbol = "f" if document.declaration.takes == "frame" else "a"
            corner = [
                len(_shown(entries, i, j))
                for i in range(min(entries.shape[0], 4))
                for j in range(min(entries.shape[1], 4))
            ]
            self.grid.display(
                entries.shape, entries.text, partial(_shown, entries), symbol, min(max(4, *corner), 14)
            )
            controls.set_quietly(self.rows, entries.shape[0])
            controls.set_quietly(self.columns, entries.shape[1])
            self.text_mode.setEnabled(entries.block.size <= MOST_AS_TEXT)
            if self.text_mode.isChecked() and entries is not self._typed:
                self._show_page()
        self._explain()

    def _explain(self) -> None:
        session, document = self.session, self.session.document
        error = session.error if session.error and session.error.where == "matrix" else None
        if self.grid.faulty != (error and error.column):
            self.grid.faulty = error.column if error else None
            self.grid.viewport().update()
        if self._remark and self._remark[0] is not document.entries:
            self._remark = None
        _, text, offers, refused = self._remark or (None, "", [], False)
        if refused or (text and not error):
            self.notice.say(text, offers, "bad" if refused else "accent")
        elif error:
            self.notice.say(f"{text} {error}".strip(), remedies(session, getattr(error, "remedies", ())))
        elif document.aside and document.aside is not self._dismissed and not session.borrowed:
            kept = document.aside[0]
            why = "does not suit this construction and " * (
                kept.block.size < 10_000 and bool(misfit(kept.values, document.declaration))
            )
            back = Offer(
                "Bring it back", lambda: session.edit(session.document.showing(kept), "Bring back matrix")
            )
            self.notice.say(
                f"Your {kept.shape[0]}×{kept.shape[1]} matrix {why}is kept aside.", [back], "accent"
            )
        else:
            self.notice.say("")

    def _remark_on(self, text: str, offers: list[Offer] | None = None, refused: bool = True) -> None:
        self._remark = (self.session.document.entries, text, offers or [], refused)
        self._explain()

    def _set(self, entries: Entries, label: str, gesture: bool = False) -> None:
        self._remark = None
        document = self.session.document
        if not document.declaration.takes:  # a matrix has arrived, so go where it can be seen
            document = document.switched("frame" if entries.shape[1] > entries.shape[0] else "sr")
        self.session.edit(replace(document, matrix=entries), label, gesture)
        self._explain()

    def type_into(self, row: int, column: int, text: str) -> None:
        entries, cells = self.entries, {(row, column): text}
        declared = self.session.document.declaration
        if declared.takes == "symmetric" and entries.shape[0] > 1 and not misfit(entries.values, declared):
            cells[column, row] = text
        try:
            self._set(entries.with_texts(cells), "Edit entry")
        except ValueError as error:
            self._remark_on(str(error))

    def clear_block(self, rows: range, columns: range) -> None:
        zeros = Entries(0 * self.entries.block[rows.start : rows.stop, columns.start : columns.stop])
        self._set(self.entries.with_block(rows.start, columns.start, zeros), "Clear entries")

    def transpose(self) -> None:
        self._set(self.entries.transposed(), "Transpose")

    def _fits(self, rows: int, columns: int) -> bool:
        if rows * columns > MAX_ENTRIES:
            self._remark_on(f"{rows}×{columns} is past the limit of {MAX_ENTRIES:,} entries.")
            controls.set_quietly(self.rows, self.entries.shape[0])
            controls.set_quietly(self.columns, self.entries.shape[1])
        return rows * columns <= MAX_ENTRIES

    def _resize(self, axis: int, size: int) -> None:
        shape = list(self.entries.shape)
        square = self.session.document.declaration.takes in ("square", "symmetric") and shape[0] == shape[1]
        shape[axis] = size
        rows, columns = (size, size) if square else shape
        if self._fits(rows, columns):
            earlier = self._before_resizing
            source = earlier[0] if earlier and earlier[1] is self.entries else self.entries
            self._before_resizing = (source, source.resized(rows, columns))
            self._set(self._before_resizing[1], "Resize")

    def use_preset(self, name: str) -> None:
        work = partial(PRESETS[name], *self.entries.shape, self.seed.value())
        if name.startswith("Random"):
            self.session.said.emit(f"{name} matrix, from seed {self.seed.value()}.")
            self.seed.stepUp()
        self.worker.submit(work, lambda entries: self._set(entries, name))

    def _use_example(self) -> None:
        self.session.edit(self.session.document.showing(None), "Example")

    def _show_page(self) -> None:
        as_text = self.text_mode.isChecked() and self.entries.block.size <= MOST_AS_TEXT
        self.text_mode.setChecked(as_text)
        self.pages.setCurrentIndex(int(as_text))
        self._remark = None
        if as_text:
            rows, columns = self.entries.shape
            cells = [[self.entries.text(i, j).replace(" ", "") for j in range(columns)] for i in range(rows)]
            widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
            self.editor.blockSignals(True)
            self.editor.setPlainText("\n".join("  ".join(map(str.rjust, row, widths)) for row in cells))
            self.editor.blockSignals(False)
        self._explain()

    def _text_changed(self) -> None:
        def use(entries: Entries) -> list[Offer]:
            self._typed = entries
            self._set(entries, "Edit text", gesture=True)
            return []

        text = self.editor.toPlainText()
        self._read(partial(parse_reading, text), use, len(text) > QUICK_TEXT)

    def take_text(self, text: str, at: tuple[int, int] | None = None) -> None:
        """Pasted text becomes the matrix, or a block of it from the cell `at`."""

        def use(entries: Entries) -> list[Offer]:
            if at is None or (
                at == (0, 0) and all(a >= b for a, b in zip(entries.shape, self.entries.shape, strict=True))
            ):
                return self._replace(entries, "Paste")
            if self._fits(
                *(max(a + b, c) for a, b, c in zip(at, entries.shape, self.entries.shape, strict=True))
            ):
                self._set(self.entries.with_block(*at, entries), "Paste")
            return [Offer("Use it as the whole matrix", partial(self._set, entries, "Paste"))] * (
                entries.block.size > 1
            )

        self._read(partial(parse_reading, text), use, len(text) > QUICK_TEXT)

    def take_file(self, path: Path) -> None:
        def use(entries: Entries) -> list[Offer]:
            document = self.session.document
            rows, columns = entries.shape
            if (
                path.suffix == ".txt"
                and path.stem.startswith(f"{rows}x{columns}_")
                and document.construction != "frame"
            ):
                self.session.edit(
                    document.switched("frame"), "Construction"
                )  # named as in the Game of Sloanes
            return self._replace(entries, f"Open {path.name}")

        self._read(partial(read_reading, path), use, True, f"{path.name}: ")

    def _replace(self, entries: Entries, label: str) -> list[Offer]:
        self._set(entries, label)
        return [Offer("Vectors are rows", self.transpose, "Transpose the matrix")]

    def _read(
        self,
        read: Callable[..., Reading],
        use: Callable[[Entries], list[Offer]],
        slow: bool,
        source: str = "",
    ) -> None:
        def done(reading: Reading) -> None:
            offers = use(Entries.read(reading))
            if offers or reading.notes:
                rows, columns = reading.values.shape
                self._remark_on(" ".join([f"Read {rows}×{columns}.", *reading.notes]), offers, refused=False)

        def failed(error: Exception) -> None:
            if not isinstance(error, ValueError):
                raise error
            choices = error.choices if isinstance(error, AmbiguousMatrix) else ()
            offers = []
            for choice in choices:
                settled: dict[str, Any] = {choice.option: choice.value}
                again = partial(self._read, partial(read, **settled), use, slow, source)
                preview = choice.preview if len(choice.preview) < 32 else choice.preview[:31] + "…"
                offers.append(Offer(f"{choice.label}\n{preview}".strip(), again, choice.preview))
            text = source + getattr(error, "cause", str(error))
            if self.session.document.declaration.takes:
                self._remark_on(text, offers)
            else:
                self.session.edit(self.session.document.switched("sr"), "Construction")
                self._remark_on(text, offers)

        if slow or self.worker.busy:
            self.worker.submit(read, done, failed)
            return
        try:
            reading = read()
        except ValueError as error:
            failed(error)
        else:
            done(reading)


def _shown(entries: Entries, row: int, column: int) -> str:
    """What was typed, or else the number to six figures."""
    value = entries.block[row, column]
    text = entries.typed.get((row, column)) or (
        f"{value:.4g}".replace("j", "i") if value.imag else f"{value.real + 0.0:.6g}"
    )
    return text.replace("-", "−")
