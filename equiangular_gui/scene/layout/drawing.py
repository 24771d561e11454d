"""A scene laid out on a page: flat marks in painting order, which a back end draws without thinking.

Lengths are in the page's units (pixels on screen, points in print), from the top left corner.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

import numpy as np

from ...arrays import Array
from ..camera.camera import Projection
from ..model.palette import Colour, Look
from ..model.primitives import Arrow, Item

Box = tuple[float, float, float, float]  # left, top, width, height

BOLD = 2.0  # an arrow wider than this is a result
UNSEEN = 0.05  # an item with no more opacity than this can be neither picked nor described

# An arrow's head. Its length and its width are so much, and so much more for each unit of the shaft's width.
HEAD_LENGTH = (7.0, 3.0)
HEAD_WIDTH = (4.6, 2.2)
LONGEST_HEAD = 0.6  # as a share of its arrow
NOTCH = 0.8  # how far behind the tip the head's notch lies, as a share of its length

_FARTHEST_ON_PAGE = 2e4
# Markers other than circles: how many corners, their turn from the top in corners, and their distance.
_POLYGONS = {"square": (4, 0.5, 1.25), "triangle": (3, 0.0, 1.4), "diamond": (4, 0.0, 1.3)}


@dataclass(frozen=True, eq=False)
class Line:
    """A polyline with round joins; a row of NaN breaks it. Dashes are in line widths, with flat caps."""

    points: Array
    colour: Colour
    width: float
    opacity: float = 1.0
    dash: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Fill:
    points: Array
    colour: Colour
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Vector:
    """An arrow: `shaft` runs from the tail into `head`, a polygon whose first point is the tip."""

    shaft: Line
    head: Array
    head_length: float
    head_width: float
    name: str  # the label's markup


@dataclass(frozen=True, eq=False)
class Markers:
    points: Array
    colour: Colour
    radius: float
    opacity: float = 1.0
    shape: str = "circle"
    edge: float = 0.0  # when not zero the markers are hollow, with an outline this wide


@dataclass(eq=False)  # never changed either; but a heat map makes hundreds, and a frozen one is slow to make
class Label:
    """One line of markup whose middle height is at `y`. An `upright` one reads from bottom to top."""

    text: str
    x: float
    y: float
    size: float
    colour: Colour = "ink"
    align: Literal["left", "centre", "right"] = "centre"
    opacity: float = 1.0
    upright: bool = False


@dataclass(frozen=True, eq=False)
class Cells:
    """A grid of sharp-edged colours, shaped (rows, columns, 3)."""

    box: Box
    rgb: Array

    def boxes(self) -> list[Box]:
        """Row by row. Each reaches under those after it, so that no seam shows between them."""
        x, y, width, height = self.box
        rows, columns, _ = self.rgb.shape
        dx, dy = width / columns, height / rows
        return [
            (x + j * dx, y + i * dy, dx * min(1.5, columns - j), dy * min(1.5, rows - i))
            for i, j in np.ndindex(rows, columns)
        ]


@dataclass(frozen=True, eq=False)
class Clipped:
    box: Box
    marks: tuple[Mark, ...]


Mark = Line | Fill | Vector | Markers | Label | Cells | Clipped

BASELINE = 0.3  # how far below a label's `y` its baseline lies, in ems
SHARE_ON_LEFT = {"left": 0.0, "centre": 0.5, "right": 1.0}  # of a label's width, left of its `x`


@dataclass(frozen=True, eq=False)
class Hit:
    """Where an arrow landed, for the pointer."""

    arrow: Arrow
    tail: Array
    tip: Array


@dataclass(frozen=True, eq=False)
class Shape:
    """Where an item landed, for the labels and the pointer. An arrow's points are its tail and its tip."""

    item: Item
    points: Array
    front: Array | None = None  # which of the points are in plain view, if not all


@dataclass(frozen=True, eq=False)
class Placed:
    """Where the label of a shape landed."""

    shape: Shape
    box: Box
    leader: Line | None = None

    @property
    def item(self) -> Item:
        return self.shape.item


@dataclass(frozen=True)
class Axes:
    """Where a plot's data range landed."""

    box: Box
    x: tuple[float, float]
    y: tuple[float, float]
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]

    def __call__(self, points: Array) -> Array:
        left, top, width, height = self.box
        (x_low, x_high), (y_low, y_high) = self.x, self.y
        scale = np.array([width / (x_high - x_low), -height / (y_high - y_low)])
        on_page = (points - (x_low, y_low)) * scale + (left, top + height)
        # Far outside the box only the direction matters, and back ends choke on huge coordinates.
        return np.clip(on_page, -_FARTHEST_ON_PAGE, _FARTHEST_ON_PAGE)

    def data_x(self, page_x: float) -> float:
        left, _, width, _ = self.box
        low, high = self.x
        return low + (page_x - left) / width * (high - low)

    def data_y(self, page_y: float) -> float:
        _, top, _, height = self.box
        low, high = self.y
        return high - (page_y - top) / height * (high - low)


@dataclass(eq=False)
class Drawing:
    """`marks` are the picture; `overlay` goes on top, also when OpenGL draws the picture instead."""

    width: float
    height: float
    look: Look
    marks: list[Mark] = field(default_factory=list)
    overlay: list[Mark] = field(default_factory=list)
    hits: list[Hit] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    placed: list[Placed] = field(default_factory=list)
    spots: dict[str, int] = field(default_factory=dict)  # the labels' choices, for the next frame to prefer
    hasty: bool = False  # a passing frame, whose labels keep those choices while they are clear
    projection: Projection | None = None
    axes: Axes | None = None


def corners(box: Box) -> Array:
    """The closed outline of a box."""
    x, y, w, h = box
    return np.array([[x, y], [x + w, y], [x + w, y + h], [x, y + h], [x, y]])


def head_size(width: float) -> tuple[float, float]:
    """Length and width of the head on a shaft this wide."""
    return HEAD_LENGTH[0] + HEAD_LENGTH[1] * width, HEAD_WIDTH[0] + HEAD_WIDTH[1] * width


def fitted_head(width: float, length: float, unit: float) -> tuple[float, float]:
    """The head's length and width on the page. It shrinks on an arrow that is too short for it."""
    full_length, full_width = head_size(width)
    scale = min(unit, LONGEST_HEAD * length / full_length)
    return scale * full_length, scale * full_width


def marker_outline(shape: str) -> Array:
    """The corners of a marker of radius 1 that is not a circle."""
    count, turn, distance = _POLYGONS[shape]
    angles = 2 * np.pi * (np.arange(count) + turn) / count
    return distance * np.column_stack([np.sin(angles), -np.cos(angles)])


def pieces(points: Array) -> list[Array]:
    """A polyline cut at its rows of NaN."""
    if len(points) == 2:
        return [] if math.isnan(points[0, 0] + points[1, 0]) else [points]
    gaps = [-1, *np.isnan(points[:, 0]).nonzero()[0].tolist(), len(points)]
    return [points[before + 1 : after] for before, after in pairwise(gaps) if after - before > 2]
