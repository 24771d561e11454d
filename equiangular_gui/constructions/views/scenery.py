"""What stands behind the vectors: the unit sphere, the axes and the coordinate grid."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from ...arrays import Array
from ...scene.layout.flatten import CIRCLE
from ...scene.model.overrides import DASH_STYLES
from ...scene.model.primitives import Arrow, Curve, Ellipsoid, Face, Item, Text, broken, member_key
from .embedding import Embedding

MOST_SQUARES = 12  # from the origin, which a tip dragged far away does not outgrow
_CORNER_MARGIN = math.radians(12)


def axis_length(ball: Array | None) -> float:
    return 1.14 * (1.0 if ball is None else float(np.linalg.norm(ball, 2)))


def ball_and_axes(dim: int, names: tuple[str, ...], ball: Array | None, sphere: bool) -> list[Item]:
    """The same objects from frame to frame where they can be, so that the window need not paint them again."""
    length = axis_length(ball)
    axes = _axes(dim, names, ((-length, length),) * dim)
    if ball is not None:
        return [
            Ellipsoid(ball, key="sphere", width=1.3, colour="muted", opacity=0.8, layer="Unit ellipsoid"),
            *axes,
        ]
    return [_sphere(dim), *axes] if sphere else [*axes]


@lru_cache
def _sphere(dim: int) -> Item:
    return Ellipsoid(np.eye(dim), key="sphere", colour="faint", layer="Unit sphere")


@lru_cache(maxsize=16)
def _axes(dim: int, names: tuple[str, ...], ends: tuple[tuple[float, float], ...]) -> tuple[Item, ...]:
    """Each axis between its negative and its positive end."""
    items: list[Item] = []
    for name, letter, unit, (low, high) in zip(names, "xyz", np.eye(dim), ends, strict=False):
        key = f"axis.{letter}"
        items += [
            Curve(np.outer((0, end), unit), key=key, width=0.9, colour="muted", opacity=opacity, layer="Axes")
            for end, opacity in ((high, 0.55), (low, 0.55 if dim == 2 else 0.2))
            if end
        ]
        items.append(Text(high * unit, key=key, label=name, colour="muted", layer="Axes"))
    return tuple(items)


def _tips(items: Iterable[Item], dim: int) -> Array:
    """The origin, and the tip of every arrow."""
    return np.array([np.zeros(dim), *(item.tip for item in items if isinstance(item, Arrow))])


def axes_along(embedding: Embedding, items: Iterable[Item]) -> list[Item]:
    """Axes that run as far as the arrows do, in whole squares, and with a grid across all of it."""
    step, tips = grid_steps(embedding)[1], _tips(items, embedding.dim)
    low, high = _in_squares(tips, embedding)
    if embedding.grid:
        low[:2], high[:2] = _grid_corners(embedding, tips)
    overhang = 0.4  # of a square, to set the axis apart from the last line
    ends = zip((step * low).tolist(), (step * (np.maximum(high, 1) + overhang)).tolist(), strict=True)
    return [*_axes(embedding.dim, embedding.axes, tuple(ends))]


def corner_of_sphere(tips: Array, ball: Array | None, opacity: float) -> list[Item]:
    """The part of the unit sphere, or of the ellipsoid `ball`, that lies round a narrow bundle of unit vectors."""
    units = tips if ball is None else tips @ np.linalg.pinv(ball).T
    ball = np.eye(tips.shape[1]) if ball is None else ball
    middle = units.sum(axis=0) / np.linalg.norm(units.sum(axis=0))
    width = math.acos(min(float((units @ middle).min()), 1.0)) + _CORNER_MARGIN
    sideways = np.linalg.svd(middle[None, :])[2][1:]
    if len(middle) == 2:
        angles = np.linspace(-width, width, len(CIRCLE))[:, None]
        edge = (np.cos(angles) * middle + np.sin(angles) * sideways) @ ball.T
        inside = np.vstack([edge, 0 * middle])
    else:
        edge = inside = (math.cos(width) * middle + math.sin(width) * CIRCLE @ sideways) @ ball.T
    return [
        Face(inside, key="corner", colour="faint", opacity=0.14 * opacity, layer="Unit sphere"),
        Curve(edge, key="corner", colour="faint", opacity=opacity, layer="Unit sphere"),
    ]


def grid_steps(embedding: Embedding) -> tuple[float, float]:
    """The side of a square: as a round number in the units of the inputs, and in the picture."""
    scales = set() if embedding.input_scales is None else set(embedding.input_scales.tolist()) - {0.0}
    scale = scales.pop() if len(scales) == 1 else 1.0
    largest = embedding.largest_square * embedding.unit
    decade = 10.0 ** math.floor(math.log10(largest / scale) + 1e-9)
    side = max(step * decade for step in (1, 2, 5) if step * decade * scale <= largest + 1e-9)
    # Whole numbers are what is wanted of a grid, while they are not too close.
    if side > 1 and scale >= largest / 5:
        side = 1.0
    return side, side * scale


def nearest_crossing(embedding: Embedding, point: Array) -> Array:
    step = grid_steps(embedding)[1]
    return np.round(point / step) * step


def _in_squares(points: Array, embedding: Embedding) -> tuple[Array, Array]:
    """The lowest and the highest corner of the whole squares that hold the points."""
    step = grid_steps(embedding)[1]
    most = max(MOST_SQUARES, math.ceil(2.5 * embedding.unit / step))
    low = np.maximum(np.floor(points.min(axis=0) / step + 1e-6), -most)
    high = np.minimum(np.ceil(points.max(axis=0) / step - 1e-6), most)
    return low, high


def _grid_corners(embedding: Embedding, tips: Array) -> tuple[Array, Array]:
    """The grid lies under every tip, and under the unit circle."""
    round_the_circle = embedding.unit * np.array([(-1, -1), (1, 1)])
    return _in_squares(np.vstack([round_the_circle, tips[:, :2]]), embedding)


def grid(embedding: Embedding, items: Sequence[Item]) -> list[Item]:
    """Squares in the plane of the first two axes. In space, a line drops to them from each input."""
    low, high = _grid_corners(embedding, _tips(items, embedding.dim))
    left, bottom = low.astype(int).tolist()
    right, top = high.astype(int).tolist()
    squares = _squares(
        embedding.dim, grid_steps(embedding)[1], left, bottom, right, top, embedding.grid_layer
    )
    snapping = [item for item in items if isinstance(item, Arrow) and item.grip and item.grip.snap]
    return [squares, *(_drop(arrow) for arrow in snapping if embedding.dim == 3)]


def _drop(arrow: Arrow) -> Item:
    """Dotted, since dashes stand for a projection."""
    return Curve(
        np.array([arrow.tip, arrow.tip * (1, 1, 0)]),
        key="drop.b" if arrow.column is None else member_key("drop", arrow.column),
        column=arrow.column,
        width=0.9,
        dash=DASH_STYLES["dotted"],
        colour=arrow.colour,
        opacity=0.5,
        layer=arrow.layer,
    )


@lru_cache(maxsize=4)
def _squares(dim: int, step: float, left: int, bottom: int, right: int, top: int, layer: str) -> Item:
    lines = [[(x, bottom), (x, top)] for x in range(left, right + 1)]
    lines += [[(left, y), (right, y)] for y in range(bottom, top + 1)]
    points = broken(step * np.array(lines) @ np.eye(2, dim))
    return Curve(points, key="grid", width=0.7, colour="faint", opacity=0.7, layer=layer)
