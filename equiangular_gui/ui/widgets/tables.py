"""A matrix in a grid whose columns carry their vectors' colours."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import (
    QEvent,
    QItemSelectionModel,
    QRect,
    QRectF,
    Qt,
    Signal,
)
from PySide6.QtGui import (
    QFocusEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from ...scene.model.palette import Colour
from ..session import Session
from ..theme import look_of, qcolour, window_colour
from .fields import NO_LIMIT
from .table_model import Index, MatrixModel
from .text_painting import paint_text, setting

MOST_FITTED = 16  # columns; only narrower tables size theirs one by one
MOST_UNNUMBERED = 6  # rows; only taller tables number theirs
ROW_HEIGHT = 25
PADDING = 11  # of a cell, left and right together
WIDE_COLUMN = 140
TYPESET_SIZE = 14  # pixels to the em, of an entry that is mathematics
SMALLEST_SIZE = 11  # to which it shrinks before the table scrolls
MOST_COPIED = 250_000
TOO_MANY_TO_COPY = (
    f"More than {MOST_COPIED:,} entries is too much for the clipboard: save the matrix to a file instead."
)
_MOVING_KEYS = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_ALIGNMENT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class _Editing(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return QLineEdit(parent, alignment=_ALIGNMENT, frame=False, maxLength=NO_LIMIT)


class _Header(QHeaderView):
    def __init__(self, orientation: Qt.Orientation, table: MatrixTable) -> None:
        super().__init__(orientation, table)
        self.table, self.across = table, orientation == Qt.Orientation.Horizontal
        self.setSectionsClickable(True)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumSectionSize(ROW_HEIGHT)
        self.setDefaultSectionSize(ROW_HEIGHT)

    def paintSection(self, painter: QPainter, rect: QRect, index: int) -> None:
        look, symbol = self.table.look, self.table.symbol
        painter.fillRect(rect, qcolour(look, "paper"))
        edge = (
            (rect.left(), rect.bottom(), rect.width(), 1)
            if self.across
            else (rect.right(), rect.top(), 1, rect.height())
        )
        painter.fillRect(*edge, window_colour("outline"))
        if self.across and symbol:
            text, colour = self.table.heading(index)
            size = min(16, max(8, (rect.width() - 4) / max(setting(text).width, 1)))
            paint_text(painter, text, rect.center().x(), rect.top() + 15, size, look.rgb(colour), align=0.5)
        else:
            paint_text(
                painter,
                str(index + 1),
                rect.center().x(),
                rect.center().y() + 5,
                13,
                look.rgb("muted"),
                align=0.5,
            )


class MatrixTable(QTableView):
    resized = Signal()  # so `height_for` may have another answer

    def __init__(self, session: Session, commit: Callable[[int, int, str], None] | None = None) -> None:
        super().__init__()
        self.session, self.look = session, look_of(self)
        self.symbol = ""  # of the column vectors; a table without one is not linked to the arrows
        self.highlight: int | None = None
        self._sources: tuple[int, ...] = ()
        self.faulty: int | None = None  # the column at fault
        self.refused: set[tuple[int, int]] = set()  # the cells whose text is no number
        self._row_height = ROW_HEIGHT
        self.digit_width = self.fontMetrics().horizontalAdvance("0")
        self._characters: tuple[float, ...] = (6,)
        self._overrides = session.document.style.overrides
        self.matrix_model = MatrixModel(self, commit)
        self.setModel(self.matrix_model)
        self.setItemDelegate(_Editing(self))
        self.setHorizontalHeader(_Header(Qt.Orientation.Horizontal, self))
        self.setVerticalHeader(_Header(Qt.Orientation.Vertical, self))
        self.horizontalHeader().setFixedHeight(ROW_HEIGHT)
        self.setCornerButtonEnabled(False)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)  # Tab leaves the grid, but within an editor it goes to the next cell
        self.setMouseTracking(True)
        session.hovered.connect(self._follow)
        session.shown.connect(self._follow)

    def display(
        self,
        shape: tuple[int, int],
        text: Callable[[int, int], str],
        shown: Callable[[int, int], str],
        symbol: str,
        characters: tuple[float, ...],
    ) -> None:
        """`text` is for editing and copying, `shown` for the eye; between dollars it is typeset.

        `characters` is the width that each column needs, in digits, or one width for them all.
        """
        model = self.matrix_model
        model.text, model.shown = text, shown
        if (shape, symbol, characters) != (model.shape, self.symbol, self._characters):
            if shape != model.shape:
                model.beginResetModel()
                model.shape = shape
                model.endResetModel()
            self.symbol, self._characters = symbol, characters
            self.verticalHeader().setFixedWidth(12 + 7 * len(str(shape[0])))
            self.verticalHeader().setVisible(shape[0] > MOST_UNNUMBERED)
            self.horizontalHeader().setVisible(bool(symbol) or shape[1] > MOST_UNNUMBERED)
            self.updateGeometries()
            self._fit()
            self.horizontalHeader().viewport().update()
        self.viewport().update()

    def set_sources(self, sources: tuple[int, ...]) -> None:
        """The column of A behind each column, if they do not go one to one."""
        if sources != self._sources:
            self._sources = sources
            self.horizontalHeader().viewport().update()
            self._follow()

    def _source(self, column: int) -> int:
        return self._sources[column] if column < len(self._sources) else column

    def heading(self, column: int) -> tuple[str, Colour]:
        text, colour = self.session.document.style.heading(self.symbol, column)
        return text, self._source(column) if colour == column else colour

    def set_faulty(self, column: int | None) -> None:
        if column != self.faulty:
            self.faulty = column
            self.viewport().update()

    def set_row_height(self, height: int) -> None:
        if height != self._row_height:
            self._row_height = height
            self.verticalHeader().setDefaultSectionSize(height)

    def height_for(self, most_rows: int) -> int:
        """The height that shows all the rows, or that many."""
        header = self.horizontalHeader()
        height = self._row_height * min(self.matrix_model.shape[0], most_rows) + 2 * self.frameWidth()
        if not header.isHidden():
            height += ROW_HEIGHT
        if sum(self._needs()) > self._room(scrolls_down=self.matrix_model.shape[0] > most_rows):
            height += self.horizontalScrollBar().sizeHint().height()
        return height

    def _needs(self) -> list[int]:
        """The least width of each column."""
        needs = [round(count * self.digit_width) + PADDING for count in self._characters]
        return needs if len(needs) == self.matrix_model.shape[1] else needs[:1] * self.matrix_model.shape[1]

    def _room(self, scrolls_down: bool) -> int:
        """The width for the columns. The viewport's own is not to be trusted until Qt has laid it out again."""
        numbers = self.verticalHeader()
        taken = 2 * self.frameWidth() + (0 if numbers.isHidden() else numbers.maximumWidth())
        return self.width() - taken - (self.verticalScrollBar().sizeHint().width() if scrolls_down else 0)

    def useful_width(self) -> int:
        """For a single column. Any wider, and its entries would stand far from its name."""
        widest = max(round(max(self._characters) * self.digit_width) + PADDING, WIDE_COLUMN)
        return widest + ROW_HEIGHT

    def _fit(self) -> None:
        header, needs = self.horizontalHeader(), self._needs()
        spare = max(self.viewport().width() - sum(needs), 0) // max(len(needs), 1)
        header.setDefaultSectionSize(max(needs, default=0) + spare)
        # A column that once had a width of its own may keep it when the default is set.
        for column, need in enumerate(needs if len(self._characters) > 1 else needs[:MOST_FITTED]):
            header.resizeSection(column, need + spare)
        self.updateGeometries()

    def selected(self) -> tuple[range, range]:
        """The rows and columns of the selected block; all of them if nothing is selected."""
        selection = self.selectionModel().selection()
        blocks = [selection.at(k) for k in range(selection.count())]
        if not blocks:
            return range(self.matrix_model.shape[0]), range(self.matrix_model.shape[1])
        return (
            range(min(b.top() for b in blocks), max(b.bottom() for b in blocks) + 1),
            range(min(b.left() for b in blocks), max(b.right() for b in blocks) + 1),
        )

    def copy(self) -> None:
        rows, columns = self.selected()
        if len(rows) * len(columns) > MOST_COPIED:
            self.session.said.emit(TOO_MANY_TO_COPY)
        else:
            text = self.matrix_model.text
            QApplication.clipboard().setText("\n".join("\t".join(text(i, j) for j in columns) for i in rows))

    def _follow(self) -> None:
        highlight = self.session.highlight if self.symbol else None
        if self._sources:
            highlight = self._sources.index(highlight) if highlight in self._sources else None
        if highlight != self.highlight:
            self.highlight = highlight
            self.viewport().update()
        if (overrides := self.session.document.style.overrides) != self._overrides:
            self._overrides = overrides
            self.horizontalHeader().viewport().update()

    def _visible(self, header: QHeaderView, low: int, high: int) -> list[tuple[int, int, int]]:
        """The sections between two pixels: index, start and size."""
        first, last = header.logicalIndexAt(low), header.logicalIndexAt(high)
        indices = range(first, (last if last >= 0 else header.count() - 1) + 1) if first >= 0 else ()
        return [(k, header.sectionViewportPosition(k), header.sectionSize(k)) for k in indices]

    def paintEvent(self, event: QPaintEvent) -> None:
        """All cells in one go: Qt's own painting calls into Python many times for each."""
        area, look = event.rect(), self.look
        rows = self._visible(self.verticalHeader(), area.top(), area.bottom())
        columns = self._visible(self.horizontalHeader(), area.left(), area.right())
        if not (rows and columns):
            return
        top, bottom, right = rows[0][1], sum(rows[-1][1:]), sum(columns[-1][1:])
        with QPainter(self.viewport()) as painter:
            rule = window_colour("line")
            for j, x, width in columns:
                if j in (self.faulty, self.highlight):
                    tint = "bad" if j == self.faulty else self.heading(j)[1]
                    painter.fillRect(x, top, width, bottom - top, qcolour(look, tint, 0.16))
                if j + 1 < self.matrix_model.shape[1]:
                    painter.fillRect(x + width - 1, top, 1, bottom - top, rule)
            for _, y, _ in rows[1:]:
                painter.fillRect(0, y - 1, right, 1, rule)
            if self.selectionModel().hasSelection() and self.hasFocus():
                painter.fillRect(self._block(*self.selected()), qcolour(look, "accent", 0.22))
            pens = qcolour(look, "ink"), qcolour(look, "muted")
            for i, y, height in rows:
                for j, x, width in columns:
                    text = self.matrix_model.shown(i, j)
                    painter.setPen(pens[text == "0"])
                    if (i, j) in self.refused:
                        painter.fillRect(x, y, width - 1, height - 1, window_colour("bad_tint"))
                        painter.setPen(qcolour(look, "bad"))
                        painter.drawRect(x, y, width - 2, height - 2)
                    self._paint_entry(painter, text, QRect(x, y, width - 8, height - 1))
            if self.hasFocus() and (current := self.currentIndex()).isValid():
                painter.setPen(QPen(qcolour(look, "accent"), 2, j=Qt.PenJoinStyle.MiterJoin))
                painter.drawRect(QRectF(self.visualRect(current)).adjusted(1, 1, -1, -1))

    def _block(self, rows: range, columns: range) -> QRect:
        corners = (self.visualRect(self.matrix_model.index(rows[k], columns[k])) for k in (0, -1))
        return QRect.united(*corners)

    def _paint_entry(self, painter: QPainter, text: str, rect: QRect) -> None:
        if text.startswith("$"):
            set_ = setting(text)
            size = min(
                TYPESET_SIZE,
                (rect.width() - 2) / set_.width,
                (rect.height() - 1) / (set_.ascent + set_.descent),
            )
            baseline = rect.top() + (rect.height() + size * (set_.ascent - set_.descent)) / 2
            paint_text(painter, text, rect.right() + 1, baseline, size, self.look.rgb("ink"), align=1.0)
            return
        if len(text) * self.digit_width > rect.width():
            text = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, rect.width())
        painter.drawText(rect, _ALIGNMENT, text)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if not self.currentIndex().isValid():
            self.selectionModel().setCurrentIndex(
                self.matrix_model.index(0, 0), QItemSelectionModel.SelectionFlag.NoUpdate
            )

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
        self.resized.emit()

    def event(self, event: QEvent) -> bool:
        """Among cells these keys move, though in a lesson they turn the page."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            alone = not event.modifiers() & Qt.KeyboardModifier.AltModifier
            event.setAccepted(alone and event.key() in _MOVING_KEYS)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        column = self.columnAt(round(event.position().x()))
        self.session.hover(self._source(column) if column >= 0 and self.symbol else None)
        super().mouseMoveEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.session.hover(None)

    def changeEvent(self, event: QEvent) -> None:
        self.look = look_of(self)
        super().changeEvent(event)
