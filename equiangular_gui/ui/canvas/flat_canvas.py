"""The pyqtgraph canvas: plots, heat maps, the plane, and 3D flattened by the camera."""

from __future__ import annotations

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from ...scene.layout.drawing import Box, Drawing, Mark
from .backdrop import Backdrop
from .painting import paint_marks


class _DrawingItem(pg.GraphicsObject):
    """One item for the whole drawing: replacing it is far quicker than updating an item for each mark."""

    def __init__(self) -> None:
        super().__init__()
        self.drawing: Drawing | None = None
        self.extras: list[Mark] = []
        self._backdrop = Backdrop()

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, 20_000, 20_000)

    def paint(self, painter: QPainter, *_: object) -> None:
        if drawing := self.drawing:
            moving = self._backdrop.paint(painter, drawing)
            paint_marks(painter, [*moving, *drawing.overlay, *self.extras], drawing.look)


class FlatCanvas(pg.GraphicsView):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, background=None)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAcceptDrops(False)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setOptimizationFlag(self.OptimizationFlag.DontSavePainterState)
        self.viewport().setAutoFillBackground(False)
        self._item = _DrawingItem()
        self.addItem(self._item)

    def display(self, drawing: Drawing, extras: list[Mark], changed: list[Box] | None = None) -> None:
        """If only the boxes `changed` differ from what is on show, the rest is not painted again."""
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)  # the item paints the paper
        self._item.drawing, self._item.extras = drawing, extras
        if changed is None:
            self.viewport().update()
        for box in changed or ():
            self.viewport().update(QRectF(*box).toAlignedRect())
