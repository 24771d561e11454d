"""Labels: each nearer to its own object than to any other, off the arrows, and clear of the rest.

A label with no such spot nearby stands further off, on a leader line. Points are complex numbers here.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache, partial

import numpy as np

from ...typesetting import markup
from ..model.overrides import anchor_among, is_free_text
from ..model.palette import Look
from ..model.primitives import Arrow, Curve, Dots, Face, Item, Text
from .crowding import FAINTEST_LABELLED, as_complex
from .drawing import BASELINE, BOLD, Box, Drawing, Label, Line, Placed, Shape
from .label_following import following_spots
from .label_placer import Placer
from .label_spots import (
    FIRST_QUARTER,
    FOOT_SHARES,
    LAST_QUARTER,
    MIDDLE,
    NO_ROOM,
    Foot,
    Unplaced,
    reach,
    within,
)
from .picking import nearest_on

# The ranks of labels. Lower ones choose their spots first.
_RESULT, _INPUT_OR_POINT, _CURVE, _BARE_TEXT = range(4)
SIZES_BY_RANK = (1.15, 1.0, 0.9, 0.9)  # as shares of the font size

# In ems.
SIDE_PADDING = 0.12
ARROW_GAP = 0.45
CURVE_GAP = 0.2  # and that of dots
_TEXT_GAP = 0.15
_LEAST_HALF_HEIGHT = 0.56

OPACITY_GAIN = 0.3  # a label is less faint than its object
LEADER_WIDTH = 0.7
LEADER_OPACITY = 0.8
NOTICE_SIZE = 0.75  # of the words that say how many labels are missing

_UP_AND_RIGHT = 0.6 - 1j  # where a point of a plot is labelled by choice
_LINE_PIECES = 200  # into which a straight line is cut, to find the part that shows


def add_labels(drawing: Drawing, bounds: Box) -> None:
    """Label the drawing's shapes. The choices already in `drawing.spots` are preferred, which calms a motion."""
    named = [shape for shape in drawing.shapes if shape.item.label and shape.item.opacity > FAINTEST_LABELLED]
    labels = []
    for shape in sorted(named, key=lambda shape: _rank(shape.item)):
        if shape.item.label_at is not None:
            _put_where_the_user_did(drawing, shape, bounds)
        elif label := _measured(drawing, shape, bounds):
            labels.append(label)
    if labels and drawing.hasty and (spots := following_spots(labels, drawing, bounds)):
        for label, spot in zip(labels, spots, strict=True):
            _put_at_spot(drawing, label, spot)
    elif labels:
        Placer(drawing, bounds).place(labels, partial(_put_at_spot, drawing))
    if missing := sum(drawing.spots[label.key] == NO_ROOM for label in labels):
        left, top, width, height = bounds
        size = drawing.look.size(NOTICE_SIZE)
        text = "No room for one label" if missing == 1 else f"No room for {missing} labels"
        drawing.overlay.append(Label(text, left + width, top + height - 0.6 * size, size, "muted", "right"))


def add_free_texts(drawing: Drawing, texts: Iterable[Text]) -> None:
    """For a scene with no coordinates: the points are shares of the drawing's width and height."""
    page = (0.0, 0.0, drawing.width, drawing.height)
    for text in texts:
        _put_where_the_user_did(
            drawing, Shape(text, text.point[None] * (drawing.width, drawing.height)), page
        )


def _rank(item: Item) -> int:
    if isinstance(item, Arrow):
        return _RESULT if item.width > BOLD else _INPUT_OR_POINT
    if isinstance(item, Dots):
        return _INPUT_OR_POINT
    return _BARE_TEXT if isinstance(item, Text) else _CURVE


def _size_and_half(item: Item, look: Look) -> tuple[float, complex]:
    """The font size of an item's label, and half of its box."""
    size = look.size(1.0 if is_free_text(item.key) else SIZES_BY_RANK[_rank(item)])
    return size, size * half_box(item.label, look.face)


@lru_cache(maxsize=1024)
def half_box(text: str, face: markup.Face) -> complex:
    """Half the width and half the height of a label's box, in ems."""
    ascent, descent = markup.extent(text, face)
    half_height = max(_LEAST_HALF_HEIGHT, ascent - BASELINE, descent + BASELINE - 0.1)
    return complex(markup.width(text, face) / 2 + SIDE_PADDING, half_height)


def _measured(drawing: Drawing, shape: Shape, bounds: Box) -> Unplaced | None:
    """The shape's label, with the feet that it may stand off. None if nothing of the object is in view."""
    item = shape.item
    points, shown = _part_in_view(shape, bounds)
    if not shown:
        return None
    size, half = _size_and_half(item, drawing.look)
    if isinstance(item, Curve | Face):
        return Unplaced(shape, size, half, CURVE_GAP * size, _feet_on_curve(points, shown), curved=True)
    if isinstance(item, Arrow):
        foot = points[shown[-1]], _unit(points[-1] - points[0])
        gap = ARROW_GAP * size
    else:
        point = points[shown[0]]
        away = point - complex(*drawing.projection.origin.tolist()) if drawing.projection else _UP_AND_RIGHT
        foot = point, _unit(away)
        gap = (
            CURVE_GAP * size + item.radius * drawing.look.unit if isinstance(item, Dots) else _TEXT_GAP * size
        )
    return Unplaced(shape, size, half, gap, [foot] * len(FOOT_SHARES))


def _part_in_view(shape: Shape, bounds: Box) -> tuple[list[complex], list[int]]:
    """Points of the shape, and the numbers of those in view: the ones in front, if there are any."""
    left, top, width, height = bounds

    def inside(points: list[complex]) -> list[int]:
        return [
            k for k, z in enumerate(points) if 0 <= z.real - left <= width and 0 <= z.imag - top <= height
        ]

    points = as_complex(shape.points)
    shown = inside(points)
    straight = len(points) == 2 and not isinstance(shape.item, Dots)
    tip_shows = isinstance(shape.item, Arrow) and 1 in shown
    if straight and not tip_shows:
        start, end = points
        points = [start + (end - start) * k / _LINE_PIECES for k in range(_LINE_PIECES + 1)]
        return points, inside(points)
    if shape.front is not None:
        front = shape.front.tolist()
        return points, [k for k in shown if front[k]] or shown
    return points, shown


def _unit(way: complex) -> complex:
    return way / abs(way) if abs(way) > 0 else 1


def _feet_on_curve(points: list[complex], shown: list[int]) -> list[Foot]:
    """Points spread over the part that shows, and the normals there, on the outer side."""
    last = len(points) - 1
    if shown[0] == 0 and shown[-1] == last:  # the part of a ring that shows may run past its seam
        after_gap = next((n for n, k in enumerate(shown) if n != k), 0)
        shown = shown[after_gap:] + shown[:after_gap]
    chosen = [shown[int(share * len(shown))] for share in FOOT_SHARES]
    feet = [points[k] for k in chosen]
    normals = [1j * _unit(points[min(k + 1, last)] - points[max(k - 1, 0)]) for k in chosen]
    bulge = feet[MIDDLE] - (feet[FIRST_QUARTER] + feet[LAST_QUARTER]) / 2
    bulge -= 0.01j  # so that a straight line is labelled above
    side = 1 if (normals[MIDDLE] * bulge.conjugate()).real >= 0 else -1
    return [(foot, side * normal) for foot, normal in zip(feet, normals, strict=True)]


def _put_at_spot(drawing: Drawing, label: Unplaced, spot: int) -> None:
    drawing.spots[label.key] = spot
    if spot != NO_ROOM:
        _put(drawing, label, *label.at(spot))


def _put(drawing: Drawing, label: Unplaced, centre: complex, led_to: complex | None = None) -> None:
    item, size, half = label.item, label.size, label.half
    opacity = min(1.0, item.opacity + OPACITY_GAIN)
    for text, drop in label.lines or ((item.label, 0.0),):
        y = centre.imag + drop * size
        drawing.overlay.append(Label(text, centre.real, y, size, item.colour, opacity=opacity))
    leader = None
    if led_to is not None:
        unit, way = drawing.look.unit, _unit(led_to - centre)
        start = centre + way * reach(half, way)
        end = led_to - way * _leader_clearance(item) * unit
        points = np.array([[start.real, start.imag], [end.real, end.imag]])
        leader = Line(points, item.colour, LEADER_WIDTH * unit, LEADER_OPACITY * opacity)
        drawing.overlay.append(leader)
    box = (centre.real - half.real, centre.imag - half.imag, 2 * half.real, 2 * half.imag)
    drawing.placed.append(Placed(label.shape, box, leader))


def _leader_clearance(item: Item) -> float:
    """How far short of its object a leader line stops, in the units of line widths."""
    if isinstance(item, Dots):
        return 1.5 + item.radius
    return 2.5 if isinstance(item, Arrow) else 1.5


def _put_where_the_user_did(drawing: Drawing, shape: Shape, bounds: Box) -> None:
    """As far as the page allows. Well away from its object, the label gets a leader line."""
    item, em = shape.item, drawing.look.font_size
    free, anchor = is_free_text(item.key), anchor_among(item, shape.points)
    if anchor is None or not (free or _part_in_view(shape, bounds)[1]):
        return
    assert item.label_at is not None
    label = _wrapped_to_page(drawing, shape)
    half = np.array([label.half.real, label.half.imag])
    wanted = anchor + em * np.array(item.label_at)
    at = np.clip(wanted, half, (drawing.width, drawing.height) - half)
    centre = complex(*at)
    if free and np.abs(at - wanted).max() > 0.3 * em:
        centre = Placer(drawing, bounds).clearest(label, centre)
    nearest = None if isinstance(item, Text) else nearest_on(shape, at)
    if nearest is None or within(complex(*nearest) - centre, label.half + complex(em, em)):
        _put(drawing, label, centre)
    else:
        end = nearest_on(_without_shared_ends(shape), at)
        _put(drawing, label, centre, led_to=complex(*(nearest if end is None else end)))


def _wrapped_to_page(drawing: Drawing, shape: Shape) -> Unplaced:
    size, half = _size_and_half(shape.item, drawing.look)
    if 2 * half.real <= drawing.width:
        return Unplaced(shape, size, half, gap=0.0, feet=[])
    text = markup.paragraph(shape.item.label, drawing.width / size - 0.3, drawing.look.face)
    lines = tuple((line, baseline - BASELINE - text.height / 2) for line, baseline in text.lines)
    half = size * complex(text.width / 2 + SIDE_PADDING, text.height / 2)
    return Unplaced(shape, size, half, gap=0.0, feet=[], lines=lines)


def _without_shared_ends(shape: Shape) -> Shape:
    """An arrow's tail and the feet of an arc belong to other objects too, so no leader line points there."""
    if isinstance(shape.item, Arrow):
        return Shape(shape.item, np.array([shape.points.mean(axis=0), shape.points[1]]))
    skipped = min(len(shape.points) // 4, 8) if isinstance(shape.item, Curve) else 0
    return Shape(shape.item, shape.points[skipped : len(shape.points) - skipped])
