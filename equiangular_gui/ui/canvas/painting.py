"""Marks through QPainter."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QPolygonF
from shiboken6 import VoidPtr

from ...arrays import Array
from ...scene.layout.drawing import (
    BASELINE,
    SHARE_ON_LEFT,
    Cells,
    Clipped,
    Fill,
    Label,
    Line,
    Mark,
    Markers,
    Vector,
    marker_outline,
    pieces,
)
from ...scene.model.palette import RGB, Look
from ..theme import qcolour
from ..widgets.text_painting import paint_text

_LONG_LINE = 110  # points
_SQUARE = 2.5  # pixels
_FAINT_TINT = 0.22  # an opacity
_NO_PEN, _SMOOTH = QPen(Qt.PenStyle.NoPen), QPainter.RenderHint.Antialiasing


@lru_cache(maxsize=256)
def _polygon_of_length(count: int) -> tuple[QPolygonF, Array]:
    """With the array that shares its memory. pyqtgraph can do this too, but importing it would slow every launch."""
    polygon, memory = QPolygonF(), np.empty((count, 2))
    if count:
        polygon.resize(count)
        writable: Any = VoidPtr(polygon.data(), memory.nbytes, True)  # type: ignore[call-arg, arg-type]
        memory = np.ndarray(memory.shape, float, writable)
    return polygon, memory


def _polygon(points: Array) -> QPolygonF:
    """To be painted at once: the next with as many points overwrites it."""
    polygon, memory = _polygon_of_length(len(points))
    memory[:] = points
    return polygon


@lru_cache(maxsize=512)
def _pen(rgb: RGB, alpha: int, width: float, dash: tuple[float, ...]) -> QPen:
    pen = QPen(
        QColor(*rgb, alpha), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.BevelJoin
    )
    if dash:
        pen.setDashPattern(list(dash))
    return pen


def _line(painter: QPainter, mark: Line, look: Look) -> None:
    painter.setPen(_pen(look.rgb(mark.colour), round(255 * min(mark.opacity, 1.0)), mark.width, mark.dash))
    if len(mark.points) == 2:
        (x0, y0), (x1, y1) = mark.points.tolist()
        if not math.isnan(x0 + x1):
            painter.drawLine(QLineF(x0, y0, x1, y1))
        return
    if strokes := _separate_strokes(mark.points):
        painter.drawLines(strokes)
        return
    for piece in pieces(mark.points):
        painter.drawPolyline(_polygon(_thinned(piece)))


def _separate_strokes(points: Array) -> list[QLineF]:
    """The straight strokes of a line such as a grid, which one call can draw; none if it is any other line."""
    if len(points) <= 8 or len(points) % 3 != 2 or not math.isnan(points[2, 0]):
        return []
    gaps = np.isnan(points[:, 0])
    every_third = gaps[2::3]
    if not every_third.all() or np.count_nonzero(gaps) != len(every_third):
        return []
    return [QLineF(*ends) for ends in points[~gaps].reshape(-1, 4).tolist()]


def _thinned(polyline: Array) -> Array:
    """Of a long line, only the last point in each small square: more would add nothing but time."""
    if len(polyline) <= _LONG_LINE:
        return polyline
    squares = polyline // _SQUARE
    kept = np.ones(len(polyline), bool)
    kept[1:-1] = (squares[1:-1] != squares[2:]).any(axis=1)
    return polyline[kept]


def _fill(painter: QPainter, points: Array, mark: Fill | Line | Markers, look: Look) -> None:
    painter.setPen(_NO_PEN)
    painter.setBrush(qcolour(look, mark.colour, mark.opacity))
    # The edge of a faint tint cannot be seen, or lies under its outline, and smoothing it costs more than filling it.
    if mark.opacity > _FAINT_TINT:
        painter.drawPolygon(_polygon(points))
    else:
        painter.setRenderHint(_SMOOTH, False)
        painter.drawPolygon(_polygon(points))
        painter.setRenderHint(_SMOOTH)


def _markers(painter: QPainter, mark: Markers, look: Look) -> None:
    colour = qcolour(look, mark.colour, mark.opacity)
    painter.setPen(QPen(colour, mark.edge) if mark.edge else _NO_PEN)
    painter.setBrush(Qt.BrushStyle.NoBrush if mark.edge else colour)
    for x, y in mark.points.tolist():
        if mark.shape == "circle":
            painter.drawEllipse(QPointF(x, y), mark.radius, mark.radius)
        else:
            painter.drawPolygon(_polygon(mark.radius * marker_outline(mark.shape) + (x, y)))


def _label(painter: QPainter, mark: Label, look: Look) -> None:
    rgb, drop = look.rgb(mark.colour), BASELINE * mark.size
    painter.setOpacity(mark.opacity)
    if mark.upright:
        painter.save()
        painter.translate(round(mark.x), round(mark.y))
        painter.rotate(-90)
        paint_text(painter, mark.text, 0, drop, mark.size, rgb, align=SHARE_ON_LEFT[mark.align])
        painter.restore()
    else:
        paint_text(painter, mark.text, mark.x, mark.y + drop, mark.size, rgb, align=SHARE_ON_LEFT[mark.align])
    painter.setOpacity(1.0)


def _cells(painter: QPainter, mark: Cells) -> None:
    rgb = np.ascontiguousarray(mark.rgb)
    rows, columns, channels = rgb.shape
    image = QImage(rgb.data, columns, rows, columns * channels, QImage.Format.Format_RGB888)
    painter.drawImage(QRectF(*mark.box), image)


def paint_marks(painter: QPainter, marks: Iterable[Mark], look: Look) -> None:
    painter.setRenderHint(_SMOOTH)
    for mark in marks:
        match mark:
            case Label():
                _label(painter, mark, look)
            case Line():
                _line(painter, mark, look)
            case Fill():
                _fill(painter, mark.points, mark, look)
            case Vector():
                _line(painter, mark.shaft, look)
                _fill(painter, mark.head, mark.shaft, look)
            case Markers():
                _markers(painter, mark, look)
            case Cells():
                _cells(painter, mark)
            case Clipped():
                painter.save()
                painter.setClipRect(QRectF(*mark.box).toRect(), Qt.ClipOperation.IntersectClip)
                paint_marks(painter, mark.marks, look)
                painter.restore()
