"""The views of a packing: caps on a sphere, and the coherence on its way down."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Array
from ...numerics.packing.lines import closeness
from ...numerics.packing.pack import Packing
from ...scene.camera.camera import Camera
from ...scene.model.primitives import Axis, Curve, Dots, Face, Grip, Item, Plot, Space, broken, member_key
from ...typesetting import markup
from ..framework.declaration import View, ViewState
from ..framework.packing_record import MOST_MOMENTS, PARAMETER, Record
from ..framework.results import Result
from ..views import bloch, frames, vectors
from ..views.embedding import Embedding

TOUCHING = 1e-5  # how near to the coherence a pair must come to count as closest
MOST_NAMED = 12
MOST_SEPARATE = 60  # lines with a colour and a grip of their own


class Shown(NamedTuple):
    packing: Packing
    record: Record
    inspected: Result[Any]  # as `frame` sees it


def _verdict(shown: Shown) -> str:
    if shown.packing.optimal:
        return "Optimal"
    behind = shown.record.pending or shown.record.was_better
    return "Now" if behind else "Best found"


def _rims(centres: Array, radius: float) -> Array:
    """For each point of the unit sphere, the circle at that angle from it; in the plane, the arc."""
    if centres.shape[1] == 2:
        turns = np.arctan2(centres[:, 1], centres[:, 0])[:, None] + np.linspace(-radius, radius, 17)
        return np.stack([np.cos(turns), np.sin(turns)], axis=-1)
    turns = np.linspace(0, 2 * np.pi, 49 if radius > 0.2 else 25)
    circle = np.column_stack([np.cos(turns), np.sin(turns)])
    across = np.linalg.svd(centres[:, None, :])[2][:, 1:]
    return math.cos(radius) * centres[:, None] + math.sin(radius) * circle @ across


def _caps(ends: Array, angle: float) -> list[Item]:
    """`ends` holds, for each line, the one or two points that stand for it."""
    count, each, dim = ends.shape
    rims = _rims(ends.reshape(-1, dim), angle / 2)
    patches = rims if dim == 3 else np.pad(rims, ((0, 0), (0, 1), (0, 0)))  # in the plane, sectors
    if count > MOST_SEPARATE:
        return [
            Face(rim, key="cap", colour="accent", opacity=0.25, fades=True, layer="Caps") for rim in patches
        ]
    items: list[Item] = []
    for j, own in enumerate(rims.reshape(count, each, -1, dim)):
        style: dict[str, Any] = {"key": member_key("cap", j), "colour": j, "layer": "Caps"}
        items += [
            Face(patch, opacity=0.22, fades=True, **style) for patch in patches[each * j : each * (j + 1)]
        ]
        items.append(Curve(broken(own), fades=True, opacity=0.9 if count <= MOST_NAMED else 0.55, **style))
    return items


def _contacts(ends: Array, pairs: Array) -> list[Item]:
    """Arcs from each end of one line of a pair to the nearer end of the other."""
    first, second = ends[pairs[:, 0]], ends[pairs[:, 1]]
    if ends.shape[1] == 2:
        second = second * np.where(np.vecdot(first, second) < 0, -1, 1)[..., None]
    starts, stops = (points.reshape(-1, ends.shape[2]) for points in (first, second))
    along = np.linspace(0, 1, 13)[:, None]
    arcs = np.array([vectors.turned(u, v, along) for u, v in zip(starts, stops, strict=True)])
    width, opacity = (1.6, 0.75) if len(ends) <= MOST_NAMED else (1.0, 0.5)
    return [
        Curve(broken(arcs), key="closest", width=width, fades=True, opacity=opacity, layer="Closest pairs")
    ]


def _on_sphere(shown: Shown, ends: Array, angle: float, column: Callable[[Array], Array], note: str) -> Space:
    """Lines by their `ends`, the closest of which are `angle` apart. `column` turns a dragged tip into a vector."""
    found = shown.packing
    count, each, dim = ends.shape
    pairs = np.argwhere(np.triu(closeness(found.F.T) >= found.coherence - TOUCHING, 1))
    items = [*_caps(ends, angle), *_contacts(ends, pairs)]
    arrows = vectors.bold(ends[:, 0], "f", "Vectors") if count <= MOST_SEPARATE else []
    for j, arrow in enumerate(arrows):
        if count > MOST_NAMED:
            arrow = arrow.changed(label="", width=1.0, opacity=0.4)
        items.append(arrow.changed(grip=Grip(PARAMETER.name, j, column, on_sphere=True)))
        if each == 2 and count <= MOST_NAMED:
            points = np.array([np.zeros(dim), ends[j, 1]])
            items.append(Curve(points, key=member_key("line", j), colour=j, opacity=0.5, layer="Lines"))
    note = f"{_verdict(shown)}: ${markup.angle(found.coherence, 2)}$ between the closest lines, {note}"
    space = vectors.space(Embedding(np.eye(dim), exact=True), items, radius=1.0, note=note)
    camera = Camera()
    return replace(space, viewpoint=(camera.azimuth, camera.elevation))  # it holds still while the lines move


def draw_sphere(result: Result[Shown], state: ViewState) -> Space:
    found = result.data.packing
    ends = np.stack([found.F.T, -found.F.T], axis=1)
    return _on_sphere(result.data, ends, math.acos(found.coherence), lambda tip: tip, "which are joined.")


def draw_bloch(result: Result[Shown], state: ViewState) -> Space:
    found = result.data.packing
    ends = bloch.points(found.F)[:, None]
    angle = 2 * math.acos(found.coherence)
    return _on_sphere(result.data, ends, angle, bloch.vector, "which are points here, at twice their angle.")


def draw_course(result: Result[Shown], state: ViewState) -> Plot:
    found, record, _ = result.data
    heights = [*(moment.coherence for moment in record.course[:-1]), found.coherence]
    points = np.column_stack([np.arange(len(heights)), heights])
    right = 10 * math.ceil(1.05 * len(heights) / 10)

    def level(height: float, **style: Any) -> Curve:
        # Longer than any course, since the frames of an animation share the widest axes.
        return Curve(np.array([[0, height], [1.1 * MOST_MOMENTS, height]]), dashed=True, **style)

    name = f"{found.bound_name} bound ${markup.number(found.bound, 6)}$"
    items: list[Item] = [
        level(found.bound, key="bound", width=1.6, legend=name),
        Curve(
            points, key="coherence", width=2.2, colour=1, legend=f"$μ = {markup.number(found.coherence, 6)}$"
        ),
        Dots(points[-1:], key="coherence", radius=4.5, colour=1),
    ]
    if record.best_before < 1:
        items.append(level(record.best_before, key="earlier", colour="muted", legend="best before"))
    margin = max(0.08 * (max(heights) - found.bound), 1e-4)
    y = Axis("coherence $μ$", found.bound - margin, max(heights) + margin)
    return Plot(tuple(items), Axis("improvements", 0, right), y)


def draw_histogram(result: Result[Shown], state: ViewState) -> Plot:
    """That of any frame, with the best bound in the place of Welch's."""
    found = result.data.packing
    plot = frames.draw_histogram(result.data.inspected, state)
    ends = np.array([[found.bound, 0], [found.bound, plot.y.high]])
    bound = Curve(ends, key="bound", width=1.6, dashed=True, legend=f"{found.bound_name} bound")
    return replace(plot, items=tuple(bound if item.key == "welch" else item for item in plot.items))


def _of_frame(name: str) -> View:
    view = next(view for view in frames.VIEWS if view.name == name)
    return View(name, view.title, lambda result, state: view.draw(result.data.inspected, state))


def _when(is_complex: bool, most_dimensions: int) -> Callable[[Result[Shown]], bool]:
    def applies(result: Result[Shown]) -> bool:
        F = result.data.packing.F
        return np.iscomplexobj(F) == is_complex and 2 <= len(F) <= most_dimensions

    return applies


VIEWS = (
    View("lines", "Lines", draw_sphere, _when(is_complex=False, most_dimensions=3)),
    View("bloch", "Bloch sphere", draw_bloch, _when(is_complex=True, most_dimensions=2)),
    _of_frame("gram"),
    View("coherence", "Coherence", draw_course),
    View("histogram", "Histogram", draw_histogram),
    _of_frame("operator"),
)
