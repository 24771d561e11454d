"""Geometry through the camera: a `Space` as flat marks, farthest first."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from .camera import Projection
from .drawing import Box, Drawing, Fill, Hit, Line, Mark, Markers, Vector
from .labels import Wish, along, place
from .palette import Colour, Look
from .primitives import Array, Arrow, Curve, Dots, Ellipsoid, Face, Item, Text, broken

BEHIND = 0.4  # the opacity left to a curve where it is hidden
_T = np.linspace(0, 2 * np.pi, 97)
CIRCLE = np.column_stack([np.cos(_T), np.sin(_T)])
_RINGS = broken(np.array([np.insert(CIRCLE, axis, 0, axis=1) for axis in (2, 0, 1)]))


def head_size(width: float) -> tuple[float, float]:
    """Length and width of the head on a shaft this wide."""
    return 7.0 + 3.0 * width, 4.6 + 2.2 * width


def simplified(items: Iterable[Item], projection: Projection) -> Iterator[Item]:
    """The items as this camera sees them: ellipsoids as outlines, and hidden parts of curves fainter."""
    for item in items:
        if isinstance(item, Ellipsoid):
            shape = (*item.matrix.ravel().tolist(),)
            eye = (*projection.rotation[2].tolist(),)
            yield from _ellipsoid(shape, eye, projection.distance, item.colour, item.opacity)
        elif isinstance(item, Curve) and item.fades and projection.dim == 3:
            yield from _faded(item, projection.rotation[2])
        else:
            yield item


def _faded(curve: Curve, eye: Array) -> Iterator[Item]:
    depth = curve.points @ eye
    front, back = depth > -1e-9, depth <= -1e-9
    if not back.any():
        yield curve
        return
    if curve.label:
        yield Text(
            curve.points[len(depth) // 2], label=curve.label, colour=curve.colour, opacity=curve.opacity
        )
    for part, opacity in ((back, BEHIND), (front, 1.0)):
        if part.any():
            part[1:] |= part[:-1]  # the two parts share their ends
            points = np.where(part[:, None], curve.points, np.nan)
            yield replace(curve, points=points, opacity=curve.opacity * opacity, label="")


@lru_cache(maxsize=8)  # the unit sphere is in nearly every frame
def _ellipsoid(
    entries: tuple[float, ...], eye: tuple[float, ...], distance: float, colour: Colour, opacity: float
) -> list[Item]:
    M = np.reshape(entries, (len(eye), len(eye)))
    items: list[Item] = []
    if len(eye) == 2:
        outline = CIRCLE @ M.T
    else:
        # On the unit sphere the outline is a circle round the direction of the eye.
        U, sizes, Vt = np.linalg.svd(M)
        toward = Vt.T @ (U.T @ eye / np.maximum(sizes, 1e-9 * sizes[0] + 1e-150))
        length = np.linalg.norm(toward)
        lift = min(1 / (length * distance), 0.99)
        across = np.linalg.svd(toward[None, :])[2][1:]
        outline = (math.sqrt(1 - lift**2) * CIRCLE @ across + lift * toward / length) @ M.T
        items += _faded(Curve(_RINGS @ M.T, width=0.9, colour=colour, opacity=0.6 * opacity), np.array(eye))
    tint = Face(outline, colour=colour, opacity=(0.11 if colour == "faint" else 0.06) * opacity)
    return [
        *items,
        tint,
        Curve(outline, width=1.0 if colour == "faint" else 1.3, colour=colour, opacity=opacity),
    ]


@dataclass(eq=False)
class _Piece:
    marks: list[Mark]
    at: Array  # the scene point that stands for it when sorting
    wall: Array | None = None  # the corners of a solid face


def flatten(drawing: Drawing, items: Iterable[Item], projection: Projection, bounds: Box) -> None:
    look = drawing.look
    parts: list[_Piece] = []
    wishes: list[Wish] = []
    lines: list[Array] = []
    backdrop: list[Mark] = []
    items = list(items)
    # Where dashes already mean something, such as rows against columns, print does not add patterns of its own.
    arrow_look = (
        replace(look, mono=False)
        if look.mono and any(isinstance(i, Arrow) and i.dashed for i in items)
        else look
    )
    for item in simplified(items, projection):
        match item:
            case Arrow():
                start = np.zeros_like(item.tip) if item.tail is None else item.tail
                (tail, tip), _ = projection(np.array([start, item.tip]))
                # Arrows from one point overlap according to their directions, whatever their lengths.
                reach = item.tip - start
                at = start + reach * (0.5 * projection.radius / (math.hypot(*reach) or 1.0))
                vector = _vector(item, tail, tip, arrow_look)
                parts.append(_Piece([vector], at))
                drawing.hits.append(Hit(item, tail, tip))
                # Text over a bold arrow is the worst, so that counts several times.
                lines += [np.array([tail, tip]), vector.head] * (4 if item.width > 2 else 1)
                anchor, size, rank = tip, 1.15 if item.width > 2 else 1.0, int(item.width <= 2)
            case Curve():
                flat, depth = projection(item.points)
                seen = item.points[depth == depth]
                if not len(seen):
                    continue
                parts.append(_Piece([line(item, flat, look)], _middle(seen)))
                if item.opacity > 0.5 and not (item.colour == "faint" and item.width < 1):
                    lines.append(flat)
                anchor, size, rank = flat[len(flat) // 2], 0.9, 2
            case Face():
                fill = Fill(projection(item.points)[0], item.colour, item.opacity)
                if projection.dim == 2:
                    backdrop.append(fill)
                else:
                    parts.append(_Piece([fill], _middle(item.points), item.points if item.solid else None))
                anchor, size, rank = fill.points[0], 0.9, 2
            case Dots():
                flat = projection(item.points)[0]
                parts.append(_Piece([markers(item, flat, look)], 1.001 * _middle(item.points)))
                anchor, size, rank = flat[0], 1.0, 1
            case Text():
                anchor, size, rank = projection(item.point)[0], 0.9, 3 if item.colour == "muted" else 2
            case _:
                raise TypeError(f"a space cannot hold {type(item).__name__}")
        if item.label and item.opacity > 0.2:
            away = anchor - (tail if isinstance(item, Arrow) else projection.origin)
            gap = 0.45 if isinstance(item, Arrow | Dots) else 0.15
            opacity = min(1.0, item.opacity + 0.3)
            wishes.append(
                Wish(item.label, anchor, away, size * look.font_size, item.colour, opacity, gap, rank)
            )
    drawing.projection = projection
    drawing.marks += backdrop
    for part in _sorted(parts, projection) if projection.dim == 3 else parts:
        drawing.marks += part.marks
    drawing.overlay += place(wishes, along(lines, 0.4 * look.font_size), bounds, drawing.spots)


def _middle(points: Array) -> Array:
    return np.add.reduce(points) / len(points)


def _sorted(parts: list[_Piece], projection: Projection) -> list[_Piece]:
    """Farthest first. Each solid face splits the rest into behind and before it, as in a BSP tree."""
    first = next((part for part in parts if part.wall is not None), None)
    if first is None or first.wall is None:
        return sorted(parts, key=lambda part: round(float(part.at @ projection.rotation[2]), 9))
    rest = [part for part in parts if part is not first]
    if not rest:
        return parts
    (a, b, c), (d, e, f) = (
        first.wall[[len(first.wall) // 3, 2 * len(first.wall) // 3]] - first.wall[0]
    ).tolist()
    normal = np.array([b * f - c * e, c * d - a * f, a * e - b * d])
    if normal @ projection.toward_eye(first.at) < 0:
        normal = -normal
    before = ((np.array([part.at for part in rest]) - first.at) @ normal > -1e-9).tolist()
    far = [part for part, near in zip(rest, before, strict=True) if not near]
    close = [part for part, near in zip(rest, before, strict=True) if near]
    return [*_sorted(far, projection), first, *_sorted(close, projection)]


def _vector(arrow: Arrow, tail: Array, tip: Array, look: Look) -> Vector:
    (x, y), (dx, dy) = tip.tolist(), (tip - tail).tolist()
    length = math.hypot(dx, dy)
    dx, dy = (dx / length, dy / length) if length else (1.0, 0.0)
    long, wide = (look.unit * size for size in head_size(arrow.width))
    shrink = min(1.0, 0.6 * length / long)
    long, wide = long * shrink, wide * shrink
    spots = ((0, 0), (long, wide / 2), (0.8 * long, 0), (long, -wide / 2))
    head = np.array([(x - back * dx - side * dy, y - back * dy + side * dx) for back, side in spots])
    end = (x - 0.7 * long * dx, y - 0.7 * long * dy)
    return Vector(line(arrow, np.array([tail, end]), look), head, long, wide, arrow.label)


def line(item: Arrow | Curve, points: Array, look: Look) -> Line:
    return Line(
        points, item.colour, item.width * look.unit, item.opacity, look.dash(item.colour, item.dashed)
    )


def markers(item: Dots, points: Array, look: Look) -> Markers:
    edge = 1.4 * look.unit if item.hollow else 0.0
    return Markers(points, item.colour, item.radius * look.unit, item.opacity, look.marker(item.colour), edge)
