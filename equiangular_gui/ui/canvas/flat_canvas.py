"""The canvas that needs no OpenGL: plots, heat maps, the plane, and 3D flattened by the camera."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ...scene.layout.drawing import Drawing, Mark
from .backdrop import Backdrop
from .painting import paint_marks


class FlatCanvas(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._drawing: Drawing | None = None
        self._extras: list[Mark] = []
        self._backdrop = Backdrop()

    def display(self, drawing: Drawing, extras: list[Mark]) -> None:
        if self._drawing is None:
            self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)  # from now on it paints its own paper
        self._drawing, self._extras = drawing, extras
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if drawing := self._drawing:
            with QPainter(self) as painter:
                moving = self._backdrop.paint(painter, drawing)
                paint_marks(painter, [*moving, *drawing.overlay, *self._extras], drawing.look)
