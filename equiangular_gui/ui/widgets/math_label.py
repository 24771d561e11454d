"""Widgets that show markup: a wrapped paragraph, and rows of names and values."""

from __future__ import annotations

import math
from typing import NamedTuple

from PySide6.QtCore import QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from ...scene.model.palette import Colour
from ...typesetting import markup
from ..theme import look_of
from .text_painting import paint_text, setting

LEADING = 1.3
SMALLEST = 9  # pixels to the em
NARROWEST, WIDEST_HINT = 40, 200  # pixels
SHRINKING = 0.93  # each try is this much smaller


class MathLabel(QWidget):
    """With `shrinks`, the text takes the height it is given and is set smaller if it must."""

    def __init__(
        self,
        text: str = "",
        size: float = 15,
        colour: Colour = "ink",
        align: float = 0.0,
        shrinks: bool = False,
        leading: float = LEADING,
    ) -> None:
        super().__init__()
        self._leading = leading
        self.text, self.font_size, self.colour, self._align, self._shrinks = "", size, colour, align, shrinks
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(not shrinks)
        self.setSizePolicy(policy)
        self.set_text(text)

    def set_text(self, text: str) -> None:
        if text != self.text:
            before = 0 if self._shrinks else self.heightForWidth(self.width())
            self.text = text
            self.setAccessibleName(markup.plain(text))
            if not self._shrinks and self.heightForWidth(self.width()) != before:
                self.updateGeometry()
            self.update()

    def heightForWidth(self, width: int) -> int:
        return math.ceil(self.font_size * self._paragraph(width, self.font_size).height)

    def _paragraph(self, width: int, size: float) -> markup.Paragraph:
        return markup.paragraph(self.text, max(width, NARROWEST) / size, leading=self._leading)

    def sizeHint(self) -> QSize:
        if self._shrinks:
            width = NARROWEST
        elif "\n" in self.text:
            width = WIDEST_HINT
        else:
            width = min(round(self.font_size * markup.width(self.text)) + 3, WIDEST_HINT)
        return QSize(width, round(LEADING * self.font_size))

    def paintEvent(self, event: QPaintEvent) -> None:
        size = self.font_size
        while True:
            lines, height, widest = self._paragraph(self.width(), size)
            low_enough = not self._shrinks or size * height <= self.height() + 2
            if size < SMALLEST or (size * widest <= self.width() and low_enough):
                break
            size *= SHRINKING
        top, rgb = max(0.0, (self.height() - size * height) / 2), look_of(self).rgb(self.colour)
        with QPainter(self) as painter:
            for line, y in lines:
                align = markup.alignment(line, self._align)
                paint_text(painter, line, align * self.width(), top + size * y, size, rgb, align=align)


class Row(NamedTuple):
    name: str
    value: str
    mark: str = ""
    colour: Colour = "ink"  # of the mark, or of the value if there is none


class Rows(QWidget):
    """Names on the left and values on the right, all markup."""

    SIZE = 15.0
    MARK_WIDTH = 20
    GAP = 0.7  # ems at least, between a name and its value
    ABOVE, BELOW = 17, 5  # the least room round a baseline

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self._baselines: list[int] = []
        self.setFixedHeight(0)

    def set_rows(self, rows: list[Row]) -> None:
        if rows != self.rows:
            self.rows = rows
            self._baselines, y = [], 0
            for row in rows:
                ascents, descents = zip(markup.extent(row.name), markup.extent(row.value), strict=True)
                y += max(self.ABOVE, math.ceil(self.SIZE * max(ascents)))
                self._baselines.append(y)
                y += max(self.BELOW, round(self.SIZE * max(descents)))
            self.setFixedHeight(y + 4 if rows else 0)
            self.setAccessibleName(
                "; ".join(" ".join(map(markup.plain, (row.mark, row.name, row.value))) for row in rows)
            )
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        look = look_of(self)
        with QPainter(self) as painter:
            for y, row in zip(self._baselines, self.rows, strict=True):
                left = self.MARK_WIDTH if row.mark else 0
                ems = setting(row.name).width + self.GAP + setting(row.value).width
                size = min(self.SIZE, (self.width() - left) / ems)
                if row.mark:
                    paint_text(painter, row.mark, 0, y, self.SIZE, look.rgb(row.colour))
                paint_text(painter, row.name, left, y, size, look.rgb("ink"))
                colour = look.rgb("muted" if row.mark else row.colour)
                paint_text(painter, row.value, self.width() - 1, y, size, colour, align=1.0)
