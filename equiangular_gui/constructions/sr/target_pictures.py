"""The target in pictures: among the vectors, in its own plane, and its coordinates against the angle."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...arrays import Array
from ...numerics.algorithm.metric import inner_products, length
from ...numerics.algorithm.triangular import untilt_any
from ...scene.model.primitives import Arrow, Curve, Item, Plot, Space, Text, member_key
from ...typesetting import markup
from ..framework.declaration import View, ViewState
from ..framework.results import Result
from ..views import charts, vectors
from .geometry import Geometry
from .steps import decimals_of
from .walk import Walk

MOST_CURVES = 8
_MOST_LEGS = 6  # of the path to p
_FARTHEST = 1.8  # that the path is drawn, in lengths of the longest vector: a narrow angle makes it very long
_ALONG = np.linspace(0, 1, 33)[:, None]


def _target(tip: Array, opacity: float = 1.0) -> Arrow:
    return Arrow(tip, key="target", width=2.2, label="$b$", opacity=opacity, layer="Target")


def _projection(tip: Array, opacity: float = 1.0) -> Arrow:
    return Arrow(
        tip, key="projection", width=2.6, colour="accent", label="$p$", opacity=opacity, layer="Target"
    )


def _remainder(foot: Array, tip: Array, label: str) -> Curve:
    middle = (foot + tip) / 2  # for the label
    return Curve(
        np.array([foot, middle, tip]), key="distance", width=1.4, dashed=True, label=label, layer="Target"
    )


def target_items(geometry: Geometry, state: ViewState) -> list[Item]:
    """b, dropped on the span, and the path to its projection along the new basis."""
    walk, embedding, scale = geometry.walk, geometry.embedding, geometry.embedding.target_scale
    if not (walk.projected and walk.target is not None and scale):
        return []
    fallen = state.progress(walk.at("projection"))
    if not fallen:
        return []
    appeared = min(1.0, 3 * fallen)
    b, p = embedding(scale * walk.target), embedding(scale * walk.projected.projection)
    legs = _legs(geometry, walk.projected.coordinates, state.progress(walk.at("coordinates")))
    items = [*geometry.span(len(walk.kept), appeared, "", [p, *(leg.points[-1] for leg in legs)]), *legs]
    if not geometry.shows_target:
        items.append(_projection(p, appeared))
    else:
        target = _target(b, appeared)
        if not geometry.stands_in:
            target = replace(target, grip=vectors.grip("target", 0, walk.target, scale, embedding))
        if walk.projected.distance:
            falling = b + fallen * (p - b)
            label = "$b − p$" if state.progress(walk.at("distance")) > 0.5 else ""
            items += [target, _projection(falling, appeared), _remainder(falling, b, label)]
            items += geometry.right_angle_at(p, b, "right-angle.b", fallen**4)
        else:
            items.append(replace(target, label="$b = p$"))
    return items


def _legs(geometry: Geometry, coordinates: Array, opacity: float) -> list[Curve]:
    """The multiples of the new vectors that add up to p, laid end to end."""
    count, letter = len(coordinates), geometry.walk.letter
    if geometry.stands_in or count > _MOST_LEGS or not geometry.has_first(count):
        return []
    legs = []
    start = np.zeros(geometry.embedding.dim)
    farthest = _FARTHEST * geometry.reach * geometry.embedding.unit
    for k, text in enumerate(decimals_of(coordinates, digits=3)):
        multiple = geometry.embedding.target_scale * coordinates[k] * geometry.found[k].tip
        points = start + _ALONG * multiple
        points = points[np.linalg.norm(points, axis=1) <= farthest]
        start = start + multiple
        if text != "0" and len(points) > 1:
            leg = Curve(
                points,
                key=member_key("coordinate", k),
                column=k,
                width=1.6,
                dashed=True,
                colour=k,
                label=f"${text}\\,{letter}_{{{k + 1}}}$",
                opacity=opacity,
                layer="Coordinates",
            )
            legs.append(leg)
    return legs


def target_note(geometry: Geometry) -> str:
    if geometry.walk.projected is None or geometry.shows_target:
        return ""
    if geometry.embedding.cone:
        return "Of $b$ only a shadow of its projection $p$ is drawn, and not to scale."
    if geometry.embedding.target_scale:
        return "Of $b$ only its projection $p$ is drawn."
    return "$b$ and its projection lie outside this picture."


def draw_projection(result: Result[Walk], state: ViewState) -> Space:
    """The plane of b and p, which is true to lengths and angles in any space."""
    walk = result.data
    assert walk.projected
    along, distance = length(walk.projected.projection, walk.metric), walk.projected.distance
    size = math.hypot(along, distance)
    b = np.array([along, distance]) / size
    p, (right, up) = b * (1, 0), np.eye(2)
    span_key, ends = (
        member_key("span", len(walk.kept) - 1),
        np.array([[-0.12, 0], [max(p[0], 0.4) + 0.15, 0]]),
    )
    items: list[Item] = [
        Curve(ends, key=span_key, colour="accent", opacity=0.55, layer="Span"),
        Text(ends[1], key=span_key, colour="accent", label="span of $A$", layer="Span"),
        _remainder(p, b, "$b − p$"),
        vectors.right_angle(p, up, -right, min(0.06, b[1] / 2), "right-angle.b"),
        _projection(p),
        _target(b),
    ]
    named = zip(("b", "p", "b − p"), decimals_of(np.array([size, along, distance])), strict=True)
    note = ",  ".join(f"$‖{name}‖ = {text}$" for name, text in named)
    return Space(
        tuple(items), dim=2, radius=1.0, note=f"The plane of $b$ and $p$, with the span seen edge-on. {note}."
    )


def draw_coordinates(result: Result[Walk], state: ViewState) -> Plot:
    walk, count = result.data, len(result.data.kept)
    assert walk.projected
    in_Q = inner_products(walk.projected.projection, walk.Q, walk.metric)[:, None]
    degrees, cosines = charts.sweep(count)
    rows = np.array([untilt_any(in_Q, cos)[:MOST_CURVES, 0] for cos in cosines.tolist()])
    present, name = walk.projected.coordinates[:MOST_CURVES], "c_{{{}}}"
    if walk.is_complex:
        rows, present, name = np.abs(rows), np.abs(present), "|c_{{{}}}|"
    # They grow without bound at both ends of the range, so the axis keeps to a few times the length of p.
    limit = 2.5 * length(walk.projected.projection, walk.metric) or 1.0
    shown = np.concatenate([np.clip(rows, -limit, limit).ravel(), present, [0.0]])
    rows = np.clip(rows, -10 * np.abs(shown).max(), 10 * np.abs(shown).max())
    theta, items = markup.degrees_of(result.problem.cos), list[Item]()
    for k, coordinate in enumerate(present.tolist()):
        key = member_key("coordinate", k)
        curve = charts.curve(degrees, rows[:, k], k, legend=f"${name.format(k + 1)}$", key=key)
        items += [item.changed(column=k) for item in (curve, charts.dot(theta, coordinate, k, key=key))]
    note = "The coordinates of $p$ change with $θ$, while $p$ stays."
    if walk.is_complex:
        note += " Their phases are left out."
    if count > MOST_CURVES:
        note += f" The first {MOST_CURVES} are drawn."
    return charts.against_angle(items, charts.axis("coordinate", shown), result.problem.cos, count, note)


def _leaves_the_span(result: Result[Walk]) -> bool:
    return result.data.projected is not None and result.data.projected.distance > 0


def _has_an_angle(result: Result[Walk]) -> bool:
    return result.data.projected is not None and len(result.data.kept) > 1


PROJECTION = View("projection", "Projection", draw_projection, _leaves_the_span)
COORDINATES = View("coordinates", "Coordinates", draw_coordinates, _has_an_angle)
