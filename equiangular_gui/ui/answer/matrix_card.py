"""One matrix of the result, under its name."""

from __future__ import annotations

import numpy as np
from PySide6.QtWidgets import QWidget

from ...arrays import Array
from ...document.entries import text_of
from ...document.typeset_results import without_noise
from ...exact.written_forms import Form, Grid
from ...typesetting import markup
from ..session import Session
from ..widgets import controls
from ..widgets.math_label import MathLabel
from ..widgets.matrix_menu import MatrixMenu
from ..widgets.table_model import shown_number
from ..widgets.tables import ROW_HEIGHT, SMALLEST_SIZE, MatrixTable
from ..widgets.text_painting import setting

MOST_ROWS = 6  # of a table before it scrolls
MOST_CLEANED = 10_000  # entries of a matrix whose rounding noise is shown as 0
SAMPLED = 16  # rows and columns whose entries set the width of the columns
EXACT_ROW_HEIGHT = 40  # room for a fraction with a root in it
_NOTHING = np.zeros((1, 1))


def _entry(form: Form, digits: int) -> str:
    if not form.short:
        return "≈" + shown_number(form.value, digits)
    return f"$\\displaystyle {form.markup}$" if form.value else "0"


class MatrixCard(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.matrix: Array = _NOTHING
        self.title = MathLabel(size=16, shrinks=True)
        self.table = MatrixTable(session)
        controls.described(self.table, "Result", "A matrix of the result; Ctrl+C copies the selection")
        self.table.resized.connect(self._fit)
        self.menu = MatrixMenu(self, session, lambda: self.matrix)
        head = controls.row(
            self.title, controls.button("Copy", "Copy, save, or use as input", self.menu, "muted")
        )
        head.setStretch(0, 1)
        self.setLayout(controls.column(head, self.table, spacing=0))
        self._fit()

    def display(
        self,
        title: str,
        symbol: str,
        matrix: Array,
        *,
        digits: int,
        grid: Grid | None = None,
        tall: bool = False,
    ) -> None:
        """Rows stay `tall` at the angles that have no exact `grid`, so that nothing jumps while the slider moves."""
        self.matrix = matrix
        if title != self.title.text:
            self.title.set_text(title)
            self.table.setAccessibleName(markup.plain(title))
        self.table.set_row_height(EXACT_ROW_HEIGHT if tall else ROW_HEIGHT)
        if grid:
            self._display_exact(symbol, grid, digits)
        else:
            self._display_decimals(symbol, matrix, digits)
        self._fit()

    def let_go(self) -> None:
        """Of the matrix, which may be large."""
        if self.matrix is not _NOTHING:
            self.display("", "", _NOTHING, digits=0)

    def _display_decimals(self, symbol: str, matrix: Array, digits: int) -> None:
        clean = without_noise(matrix) if matrix.size <= MOST_CLEANED else matrix
        largest = min(np.abs(matrix[:SAMPLED, :SAMPLED]).max(), 1e5)
        characters = len(f"-{largest:.{digits}f}")
        self.table.display(
            matrix.shape,
            text=lambda i, j: text_of(matrix[i, j]),
            shown=lambda i, j: shown_number(clean[i, j].item(), digits),
            symbol=symbol,
            characters=(2 * characters if np.iscomplexobj(matrix) else characters,),
        )

    def _display_exact(self, symbol: str, grid: Grid, digits: int) -> None:
        shown = [[_entry(form, digits) for form in row] for row in grid]

        def width(text: str) -> float:
            if text.startswith("$"):
                return SMALLEST_SIZE * setting(text).width / self.table.digit_width
            return len(text)

        widths = tuple(max(map(width, column)) for column in zip(*shown, strict=True))
        self.table.display(
            (len(grid), len(widths)),
            text=lambda i, j: grid[i][j].written(),
            shown=lambda i, j: shown[i][j],
            symbol=symbol,
            characters=widths,
        )

    def _fit(self) -> None:
        if len(self.matrix.T) == 1:
            self.table.setMaximumWidth(self.table.useful_width())
        else:
            self.table.setMaximumWidth(self.maximumWidth())
        if (height := self.table.height_for(MOST_ROWS)) != self.table.maximumHeight():
            self.table.setFixedHeight(height)
