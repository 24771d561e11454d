"""Scenes as records. Geometry is left for the viewer to project; plots and heat maps are laid out here."""

from __future__ import annotations

import base64
import math
from collections.abc import Collection, Iterable
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any, get_args

import numpy as np

from ...arrays import Array
from ...scene.camera.camera import Camera
from ...scene.description import described
from ...scene.layout.drawing import Axes, Box, Cells, Clipped, Fill, Label, Line, Mark, Markers
from ...scene.layout.labels import half_box
from ...scene.layout.layout import layout
from ...scene.model.palette import DASHED, Colour, Look, Role
from ...scene.model.primitives import (
    Arrow,
    Curve,
    Dots,
    Ellipsoid,
    Face,
    Heat,
    Item,
    Plot,
    Scene,
    Space,
    Text,
)
from ...typesetting import markup
from .records import Name, Records, Reference
from .texts import html

# The frames that a chart is laid out for, at the base font: on a desk, on an upright phone, and on one that lies.
SIZES = ((690, 540), (420, 410), (560, 320))
FINENESS = 4096  # the points of a curve are kept to this share of its size
_TIP_FINENESS = 64 * FINENESS  # true to the pixel at the greatest zoom
_PAGE_STEP = 0.125  # and points that are already on the page are kept to this, in pixels

_LABEL_FIELDS = ("text", "x", "y", "size", "colour", "opacity", "align", "upright")
_LIGHT, _DARK = Look(), Look(dark=True)


class Colours:
    """Names colours in CSS, so that they follow the theme."""

    def __init__(self) -> None:
        self.named: dict[str, Colour] = {role: role for role in get_args(Role)}

    def __call__(self, colour: Colour) -> str:
        if isinstance(colour, tuple):
            return _hex(colour)
        name = colour if isinstance(colour, str) else f"vector-{colour}"
        self.named[name] = colour
        return f"var(--{name})"

    def stylesheet(self) -> str:
        light, dark = (
            ";".join(f"--{name}:{_hex(look.rgb(colour))}" for name, colour in self.named.items())
            for look in (_LIGHT, _DARK)
        )
        return f":root{{{light}}}@media (prefers-color-scheme:dark){{:root{{{dark}}}}}"


def _hex(rgb: Iterable[int]) -> str:
    return "#" + bytes(rgb).hex()


class Pictures:
    def __init__(self, records: Records) -> None:
        self.records, self.colours = records, Colours()
        self._plan = lru_cache(maxsize=1)(lambda plan, hidden: records.reference(self._items(plan, hidden)))
        # Most texts, items and labels come again in many frames, and writing one costs far more than knowing it.
        self.text = cache(lambda text: records.reference(html(text)))
        self._lettering = cache(lambda text: records.reference(_lettering(text)))
        self._by_identity = lru_cache(maxsize=256)(self._known_item)
        self._column = cache(self._written_column)
        self._by_value: dict[tuple[Any, ...], Reference] = {}

    def add(self, scene: Scene, title: str, camera: Camera, hidden: Collection[str]) -> Name:
        """`camera` counts only for a plot, which it may zoom."""
        if isinstance(scene, Space):
            record = {
                "kind": "space",
                "dim": scene.dim,
                "radius": scene.radius,
                "items": self._items(scene.items, hidden),
                "plan": self._plan(scene.plan, tuple(hidden)) if scene.under_way else None,
                "note": self.text(scene.note),
            }
        else:
            record = {
                "kind": "chart",
                "layouts": [self._layout(scene, size, camera, hidden) for size in SIZES],
            }
        return self.records.add(
            record | {"description": self.records.reference(described(scene, title, hidden))}
        )

    def _items(self, items: Iterable[Item], hidden: Collection[str]) -> list[Reference]:
        return [self._by_identity(item) for item in items if item.layer not in hidden]

    def _known_item(self, item: Item) -> Reference:
        fields = (vars(item) | {"grip": None}).values()
        key = type(item), *[value.tobytes() if type(value) is np.ndarray else value for value in fields]
        if (known := self._by_value.get(key)) is None:
            known = self._by_value[key] = self.records.reference(self._item(item))
        return known

    def _item(self, item: Item) -> dict[str, Any]:
        options: dict[str, Any] = {}
        width, fineness = 0.0, FINENESS
        match item:
            case Arrow():
                points = np.array([0 * item.tip if item.tail is None else item.tail, item.tip])
                width, fineness = item.width, _TIP_FINENESS
            case Curve():
                points, width, options = item.points, item.width, {"fades": item.fades}
            case Face():
                points, options = item.points, {"solid": item.solid, "fades": item.fades}
            case Dots():
                points, width, options = item.points, item.radius, {"hollow": item.hollow}
            case Ellipsoid():
                points, width, fineness = item.matrix.T, item.width, _TIP_FINENESS
            case Text():
                points = item.point[None]
            case _:
                raise TypeError(f"a space cannot hold {type(item).__name__}")
        if isinstance(item, Arrow | Curve) and item.dashed:
            options["dash"] = DASHED
        if item.dash is not None:
            options["dash"] = item.dash
        if item.label:
            options |= {"label": self._lettering(item.label), "labelAt": item.label_at}
        if item.legend:
            options["legend"] = self.text(item.legend)
        return {
            "kind": type(item).__name__.lower(),
            "key": item.key,
            "colour": self.colours(item.colour),
            "opacity": round(item.opacity, 3),
            "width": round(width, 2),
            **{name: value for name, value in options.items() if value},
            "points": self.records.points(points, _step_for(points, fineness)),
        }

    def _layout(
        self, scene: Plot | Heat, size: tuple[int, int], camera: Camera, hidden: Collection[str]
    ) -> dict[str, Any]:
        record: dict[str, Any] = {"width": size[0], "height": size[1]}
        # Only cells have colours of their own, rather than names that follow the theme.
        for look in (_LIGHT, _DARK) if isinstance(scene, Heat) else (_LIGHT,):
            drawing = layout(scene, size, camera, look, hidden)
            unit: Box = (0.0, 0.0, 1.0, 1.0)
            if isinstance(scene, Plot) and drawing.axes:
                unit = _box_of_whole_plot(scene, drawing.axes)
                record["cursor"] = None if scene.cursor is None else _x_on_page(drawing.axes)
            step = 1 / (FINENESS * camera.zoom)
            marks = [*drawing.marks, *drawing.overlay]
            labels = self._labels([mark for mark in marks if isinstance(mark, Label)])
            drawn = [self._mark(mark, unit, step) for mark in marks if not isinstance(mark, Label)]
            record["dark" if look.dark else "light"] = self.records.add({"marks": drawn, "labels": labels})
        record.setdefault("dark", record["light"])
        return record

    def _mark(self, mark: Mark, unit: Box, step: float) -> Reference:
        """What is clipped is kept in shares of the box `unit`, to within `step`."""
        record: dict[str, Any]
        match mark:
            case Cells():
                rgb = base64.b64encode(mark.rgb.tobytes()).decode()
                record = {"kind": "cells", "box": _rounded(mark.box), "columns": mark.rgb.shape[1]}
                record["rgb"] = self.records.reference(rgb)
            case Clipped():
                strokes = [
                    self._stroke(inner, (inner.points - unit[:2]) / unit[2:], step)
                    for inner in mark.marks
                    if isinstance(inner, Line | Fill | Markers)
                ]
                record = {
                    "kind": "clipped",
                    "box": _rounded(mark.box),
                    "unit": _rounded(unit),
                    "marks": strokes,
                }
            case Line() | Fill() | Markers():
                return self._stroke(mark, mark.points, _PAGE_STEP)
            case _:
                raise TypeError(f"a chart cannot hold {type(mark).__name__}")
        return self.records.reference(record)

    def _labels(self, labels: list[Label]) -> dict[str, Any]:
        """Column by column. Their places are the same at most angles, and their texts in all layouts."""
        columns = {name: tuple(map(attrgetter(name), labels)) for name in _LABEL_FIELDS}
        return {name: self._column(name, column) for name, column in columns.items()}

    def _written_column(self, name: str, column: tuple[Any, ...]) -> Reference:
        if name == "text":
            return self.records.reference([self.text(text) for text in column])
        if name == "colour":
            return self.records.reference([self.colours(colour) for colour in column])
        if name in ("align", "upright"):
            return self.records.reference(column)
        return self.records.reference([round(float(number), 2) for number in column])

    def _stroke(self, mark: Line | Fill | Markers, points: Array, step: float) -> Reference:
        record: dict[str, Any] = {"kind": "fill", "width": 0}
        if isinstance(mark, Line):
            record = {"kind": "line", "width": round(mark.width, 2), "dash": mark.dash}
        elif isinstance(mark, Markers):
            record = {"kind": "dots", "width": round(mark.radius, 2), "edge": mark.edge}
        record |= {"colour": self.colours(mark.colour), "opacity": round(mark.opacity, 3)}
        return self.records.reference(record | {"points": self.records.points(points, step)})


def _x_on_page(axes: Axes) -> tuple[float, float]:
    """Where x = 0 lands, and the width of a unit."""
    left, _, width, _ = axes.box
    low, high = axes.x
    unit = width / (high - low)
    return left - low * unit, unit


def _box_of_whole_plot(plot: Plot, axes: Axes) -> Box:
    """Where the plot's own ranges land, which the axes may show more or less of."""
    x_zero, x_unit = _x_on_page(axes)
    _, top, _, height = axes.box
    y_low, y_high = axes.y
    y_unit = height / (y_high - y_low)
    return (
        x_zero + plot.x.low * x_unit,
        top + (y_high - plot.y.high) * y_unit,
        (plot.x.high - plot.x.low) * x_unit,
        (plot.y.high - plot.y.low) * y_unit,
    )


def _step_for(points: Array, fineness: int) -> float:
    """A power of two, about 1/fineness of the largest coordinate."""
    largest = float(np.abs(points).max(initial=0.0))
    if not math.isfinite(largest):  # the curve has gaps
        largest = float(np.abs(points).max(initial=0.0, where=np.isfinite(points)))
    _, exponent = math.frexp(largest)
    return math.ldexp(1 / fineness, max(exponent, -900))  # any smaller, it would underflow


def _rounded(box: Box) -> list[float]:
    return [round(float(length), 2) for length in box]


def _lettering(text: str) -> dict[str, Any]:
    half = half_box(text, markup.SCREEN)
    return {"html": html(text), "half": [round(half.real, 2), round(half.imag, 2)]}
