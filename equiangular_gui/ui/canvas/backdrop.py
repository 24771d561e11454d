"""Keeping painted what does not change from frame to frame: the sphere, axes, grid lines, ticks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import takewhile

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPixmap

from ...scene.layout.drawing import Clipped, Drawing, Mark, Vector
from ..theme import qcolour
from .painting import paint_marks

FEWEST = 3  # fewer marks than this are painted as quickly as their picture is


def _single(marks: Sequence[Mark]) -> Iterator[Mark]:
    for mark in marks:
        if isinstance(mark, Clipped):
            yield from (Clipped(mark.box, (inner,)) for inner in mark.marks)
        else:
            yield mark


def _alike(a: object, b: object) -> bool:
    """Whether two marks, or two of their parts, paint the same."""
    if a is b:
        return True
    if type(a) is not type(b):
        return False
    if isinstance(a, np.ndarray) and isinstance(b, np.ndarray):
        return a.shape == b.shape and a.tobytes() == b.tobytes()
    if isinstance(a, Clipped) and isinstance(b, Clipped):
        return a.box == b.box and _alike(a.marks[0], b.marks[0])
    if isinstance(a, Mark):
        return all(map(_alike, vars(a).values(), vars(b).values()))
    return a == b


def _common(old: Sequence[Mark], new: Sequence[Mark]) -> int:
    return sum(takewhile(bool, map(_alike, old, new)))


class Backdrop:
    """The paper, with the first marks of a drawing on it, as far as they have stayed the same."""

    def __init__(self) -> None:
        self._page: tuple[object, ...] = ()
        self._source: list[Mark] | None = None  # the drawing's own list
        self._last: list[Mark] = []  # those marks, one by one
        self._kept: list[Mark] = []
        self._pixmap = QPixmap()

    def paint(self, painter: QPainter, drawing: Drawing) -> list[Mark]:
        """Returns the marks that are still to be painted."""
        ratio, look = painter.device().devicePixelRatioF(), drawing.look
        if (page := (drawing.width, drawing.height, ratio, look)) != self._page:
            self._page, self._source, self._last, self._kept = page, None, [], []
        if drawing.marks is not self._source:  # a frame painted twice tells nothing of what stands still
            self._follow(drawing, ratio)
        if self._kept:
            painter.drawPixmap(0, 0, self._pixmap)
        else:
            painter.fillRect(QRectF(0, 0, drawing.width + 1, drawing.height + 1), qcolour(look, "paper"))
        return self._last[len(self._kept) :]

    def _follow(self, drawing: Drawing, ratio: float) -> None:
        marks = list(_single(drawing.marks))
        count = _common(self._kept, marks)
        if count < max(len(self._kept), FEWEST):
            count = count if count >= FEWEST else _common(self._last, marks)
            # Arrows change their order as they move, so one that stood still this time is not kept.
            self._kept = list(takewhile(lambda mark: not isinstance(mark, Vector), marks[:count]))
            self._kept = self._kept if len(self._kept) >= FEWEST else []
            if self._kept:
                self._pixmap = QPixmap(int(drawing.width * ratio) + 2, int(drawing.height * ratio) + 2)
                self._pixmap.setDevicePixelRatio(ratio)
                self._pixmap.fill(qcolour(drawing.look, "paper"))
                with QPainter(self._pixmap) as own:
                    paint_marks(own, self._kept, drawing.look)
        self._source, self._last = drawing.marks, marks
