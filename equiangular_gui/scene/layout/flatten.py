"""Geometry through the camera: a `Space` as flat marks, farthest first."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ..camera.camera import Projection
from ..model.overrides import set_of
from ..model.palette import Look
from ..model.primitives import Arrow, Curve, Dots, Ellipsoid, Face, Item, Text, broken
from .drawing import (
    NOTCH,
    Box,
    Drawing,
    Fill,
    Hit,
    Line,
    Mark,
    Markers,
    Shape,
    Vector,
    fitted_head,
)
from .labels import add_labels

SCENERY = ("sphere", "axis", "grid")  # sets of keys
BEHIND = 0.4  # the opacity left to a curve where it is hidden
_ANGLES = np.linspace(0, 2 * np.pi, 97)
CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_RINGS = broken(
    np.array([np.insert(CIRCLE, axis, 0, axis=1) for axis in (2, 0, 1)])
)  # in the planes of the axes

# An ellipsoid's rings and tint, as shares of its outline's width and opacity. A pale colour needs more to show.
RING_WIDTH, RING_OPACITY = 0.9, 0.6
TINT, PALE_TINT = 0.06, 0.11
HOLLOW_EDGE = 1.4  # the width of a hollow dot's outline
SHAFT_END = 0.7  # how far behind the tip the shaft ends, as a share of the head's length
_LEVEL = 1e-9  # a depth that rounding error could give to what is level with the origin


def simplified(items: Iterable[Item], projection: Projection) -> Iterator[Item]:
    """The items as this camera sees them: ellipsoids as outlines, and hidden parts of curves fainter."""
    for item in items:
        if isinstance(item, Ellipsoid):
            yield from _ellipsoid(item, projection)
        elif isinstance(item, Curve) and item.fades and projection.dim == 3:
            yield from _faded(item, projection.rotation[2])
        elif isinstance(item, Face) and item.fades:
            if len(points := _near_part(item.points, projection)):
                yield item.changed(points=points)
        else:
            yield item


def _near_part(patch: Array, projection: Projection) -> Array:
    """What shows of a patch of the unit sphere: its points beyond the horizon are brought to the outline."""
    if projection.dim == 2:
        return patch
    eye, horizon = projection.rotation[2], min(1 / projection.distance, 0.99)
    depth = (patch @ eye)[:, None]
    in_front = np.count_nonzero(depth > horizon)
    if in_front in (0, len(patch)):
        return patch[:in_front]
    across = patch - depth * eye
    across *= math.sqrt(1 - horizon**2) / (np.linalg.norm(across, axis=1, keepdims=True) + 1e-300)
    return np.where(depth > horizon, patch, horizon * eye + across)


def _halves(depth: Array, opacity: float) -> Iterator[tuple[Array, float]]:
    """Which points of a curve lie behind the origin, and which before it, each with their opacity."""
    for part, share in ((depth <= -_LEVEL, BEHIND), (depth > -_LEVEL, 1.0)):
        if np.count_nonzero(part):
            part[1:] |= part[:-1]  # the two parts share their ends
            yield part, share * opacity


def _faded(curve: Curve, eye: Array) -> Iterator[Curve]:
    for part, opacity in _halves(curve.points @ eye, curve.opacity):
        yield curve.changed(points=np.where(part[:, None], curve.points, np.nan), opacity=opacity)


def _ellipsoid(item: Ellipsoid, projection: Projection) -> Iterator[Item]:
    """Its rings, a tint, and last its outline."""
    M, eye = item.matrix, projection.rotation[2]
    style = {shared.name: getattr(item, shared.name) for shared in fields(Item)}
    outline = Curve(CIRCLE, item.width, **style)
    if projection.dim == 2:
        outline = outline.changed(points=CIRCLE @ M.T)
    else:
        # On the unit sphere the outline is a circle round the direction of the eye.
        U, sizes, Vt = np.linalg.svd(M)
        toward = Vt.T @ (U.T @ eye / np.maximum(sizes, 1e-9 * sizes[0] + 1e-150))
        length = np.linalg.norm(toward)
        lift = min(1 / (length * projection.distance), 0.99)
        across = np.linalg.svd(toward[None, :])[2][1:]
        rim = math.sqrt(1 - lift**2) * CIRCLE @ across + lift * toward / length
        outline = outline.changed(points=rim @ M.T)
        thin = min(RING_WIDTH * outline.width, 1.0)
        rings = outline.changed(points=_RINGS @ M.T, width=thin, opacity=RING_OPACITY * item.opacity)
        yield from _faded(rings, eye)
    tint = PALE_TINT if item.colour == "faint" else TINT
    yield Face(outline.points, colour=item.colour, opacity=tint * item.opacity)
    yield outline


@dataclass(eq=False)
class _Piece:
    mark: Mark
    at: Array  # the scene point that stands for it when sorting
    wall: Array | None = None  # the corners of a solid face


def flatten(drawing: Drawing, items: Iterable[Item], projection: Projection, bounds: Box) -> None:
    """The scenery goes under all else, so that it can be kept, laid out and painted, while the rest moves."""
    scenery: list[Item] = []
    rest: list[Item] = []
    for item in items:
        (scenery if set_of(item.key) in SCENERY else rest).append(item)
    kept = _scenery(tuple(scenery), _ComparableProjection.of(projection), drawing.look)
    for shapes, marks in (kept, _layer(rest, projection, drawing.look)):
        drawing.shapes += shapes
        drawing.marks += marks
    for shape in drawing.shapes:
        if isinstance(shape.item, Arrow):
            drawing.hits.append(Hit(shape.item, tail=shape.points[0], tip=shape.points[1]))
    drawing.projection = projection
    add_labels(drawing, bounds)


@dataclass(frozen=True)
class _ComparableProjection:
    """A projection that equals another with the same numbers."""

    numbers: tuple[object, ...]
    projection: Projection = field(compare=False)

    @classmethod
    def of(cls, projection: Projection) -> _ComparableProjection:
        rotation, origin = projection.rotation.tobytes(), projection.origin.tobytes()
        return cls((rotation, origin, projection.scale, projection.distance), projection)


@lru_cache(maxsize=8)
def _scenery(
    items: tuple[Item, ...], view: _ComparableProjection, look: Look
) -> tuple[list[Shape], list[Mark]]:
    return _layer(items, view.projection, look)


def _layer(items: Sequence[Item], projection: Projection, look: Look) -> tuple[list[Shape], list[Mark]]:
    # Where dashes already mean something, such as rows against columns, print does not add patterns of its own.
    dashes_speak = look.mono and any(isinstance(item, Arrow) and item.dashed for item in items)
    shapes, pieces = [], []
    for seen in _projected(items, projection):
        plain = dashes_speak and isinstance(seen.item, Arrow)
        shape, parts = _flattened(seen, projection, replace(look, mono=False) if plain else look)
        shapes.append(shape)
        pieces += parts
    if projection.dim == 3:
        pieces = _sorted(pieces, projection)
    else:
        pieces.sort(key=lambda piece: not isinstance(piece.mark, Fill))
    return shapes, [piece.mark for piece in pieces]


class _Seen(NamedTuple):
    """An item with its points in the scene, their places on the page, and their depths."""

    item: Item
    points: Array
    flat: Array
    depth: Array


def _projected(items: Sequence[Item], projection: Projection) -> list[_Seen]:
    """All in one go, which takes little longer than one item does."""
    if not items:
        return []
    points = [_points_of(item, projection) for item in items]
    flat, depth = projection(np.concatenate(points))
    spans = pairwise(accumulate(map(len, points), initial=0))
    return [
        _Seen(item, own, flat[start:end], depth[start:end])
        for item, own, (start, end) in zip(items, points, spans, strict=True)
    ]


def _points_of(item: Item, projection: Projection) -> Array:
    if isinstance(item, Arrow):
        return np.array([np.zeros(projection.dim) if item.tail is None else item.tail, item.tip])
    if isinstance(item, Face) and item.fades:
        return _near_part(item.points, projection)
    if isinstance(item, Curve | Face | Dots):
        return item.points
    return item.point[None] if isinstance(item, Text) else np.empty((0, projection.dim))


def _flattened(seen: _Seen, projection: Projection, look: Look) -> tuple[Shape, list[_Piece]]:
    item, points, flat, depth = seen
    match item:
        case Arrow():
            start, tip = points.tolist()
            # Arrows from one point overlap according to their directions, whatever their lengths.
            share = 0.5 * projection.radius / (math.dist(start, tip) or 1.0)
            at = np.array([a + share * (b - a) for a, b in zip(start, tip, strict=True)])
            return Shape(item, flat), [_Piece(_vector(item, flat, look), at)]
        case Curve():
            return _flattened_curve(item, flat, depth, look)
        case Face() if len(points):
            fill = Fill(flat, item.colour, item.opacity)
            return Shape(item, flat), [_Piece(fill, _middle(points), item.points if item.solid else None)]
        case Dots():
            just_outside = 1.001 * _middle(points)  # so that dots lie on what they mark
            return Shape(item, flat), [_Piece(markers(item, flat, look), just_outside)]
        case Face() | Text():
            return Shape(item, flat), []
        case Ellipsoid():
            return _flattened_ellipsoid(item, _ComparableProjection.of(projection), look)
    raise TypeError(f"a space cannot hold {type(item).__name__}")


@lru_cache(maxsize=4)  # a quadric stays while its axes move
def _flattened_ellipsoid(
    item: Ellipsoid, view: _ComparableProjection, look: Look
) -> tuple[Shape, list[_Piece]]:
    projection = view.projection
    parts = list(_ellipsoid(item, projection))
    flattened = [_flattened(seen, projection, look) for seen in _projected(parts, projection)]
    outline, _ = flattened[-1]
    return outline, [piece for _, pieces in flattened for piece in pieces]


def _flattened_curve(curve: Curve, flat: Array, depth: Array, look: Look) -> tuple[Shape, list[_Piece]]:
    stroke, is_point = line(curve, flat, look), ~np.isnan(depth)
    if not (curve.fades and np.count_nonzero(depth <= -_LEVEL)):
        points = curve.points[is_point]
        return Shape(curve, flat), [_Piece(stroke, _middle(points))] if len(points) else []
    pieces = []
    for part, opacity in _halves(depth, curve.opacity):
        half = Line(np.where(part[:, None], flat, np.nan), curve.colour, stroke.width, opacity, stroke.dash)
        pieces.append(_Piece(half, _middle(curve.points[part & is_point])))
    return Shape(curve, flat, front=depth > -_LEVEL), pieces


def _middle(points: Array) -> Array:
    return np.add.reduce(points) / len(points)


def _sorted(parts: list[_Piece], projection: Projection) -> list[_Piece]:
    """Farthest first. Each solid face splits the rest into behind and before it, as in a BSP tree."""
    first = next((part for part in parts if part.wall is not None), None)
    if first is None or first.wall is None:
        depths = (np.array([part.at for part in parts]).reshape(-1, 3) @ projection.rotation[2]).round(9)
        return [parts[k] for k in depths.argsort(kind="stable").tolist()]
    rest = [part for part in parts if part is not first]
    if not rest:
        return parts
    normal = _normal(first.wall)
    if normal @ projection.toward_eye(first.at) < 0:
        normal = -normal
    before = ((np.array([part.at for part in rest]) - first.at) @ normal > -1e-9).tolist()
    far = [part for part, near in zip(rest, before, strict=True) if not near]
    close = [part for part, near in zip(rest, before, strict=True) if near]
    return [*_sorted(far, projection), first, *_sorted(close, projection)]


def _normal(polygon: Array) -> Array:
    """Not of unit length. The cross product is written out, as NumPy's is many times slower for one pair."""
    third = len(polygon) // 3
    ux, uy, uz = (polygon[third] - polygon[0]).tolist()
    vx, vy, vz = (polygon[2 * len(polygon) // 3] - polygon[0]).tolist()
    return np.array([uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx])


def _vector(arrow: Arrow, ends: Array, look: Look) -> Vector:
    (tail_x, tail_y), (tip_x, tip_y) = ends.tolist()
    length = math.hypot(tip_x - tail_x, tip_y - tail_y)
    dx, dy = ((tip_x - tail_x) / length, (tip_y - tail_y) / length) if length else (1.0, 0.0)
    head_length, head_width = fitted_head(arrow.width, length, look.unit)

    def from_tip(back: float, aside: float = 0.0) -> tuple[float, float]:
        return tip_x - back * dx - aside * dy, tip_y - back * dy + aside * dx

    head = [
        from_tip(0.0),
        from_tip(head_length, head_width / 2),
        from_tip(NOTCH * head_length),
        from_tip(head_length, -head_width / 2),
    ]
    shaft = line(arrow, np.array([(tail_x, tail_y), from_tip(SHAFT_END * head_length)]), look)
    return Vector(shaft, np.array(head), head_length, head_width, name=arrow.label)


def line(item: Arrow | Curve, points: Array, look: Look) -> Line:
    dash = look.dash(item.colour, item.dashed) if item.dash is None else item.dash
    return Line(points, item.colour, item.width * look.unit, item.opacity, dash)


def markers(item: Dots, points: Array, look: Look) -> Markers:
    edge = HOLLOW_EDGE * look.unit if item.hollow else 0.0
    shape = item.shape or look.marker(item.colour)
    return Markers(points, item.colour, item.radius * look.unit, item.opacity, shape, edge)
