"""What happens to each column in the picture: its projection, its remainder, and its tilt."""

from __future__ import annotations

import math

import numpy as np

from ...arrays import Array
from ...scene.layout.flatten import CIRCLE
from ...scene.model.primitives import Arrow, Curve, Dots, Face, Item, broken, member_key
from ..framework.declaration import ViewState
from ..views import vectors
from .geometry import Geometry
from .walk import tilt_of

_RESTING = 0.7  # the opacity at which `qr` keeps the work on a column once it is done


def columns_under_way(geometry: Geometry, state: ViewState) -> list[Item]:
    """The inputs and the vectors found so far, and the work in hand."""
    walk = geometry.walk
    items = [item for column in geometry.given for item in _input(geometry, state, column)]
    for column in walk.columns:
        if geometry.projects(column) and state.during(walk.at("take", column), walk.at("land", column)):
            items += _span_so_far(geometry, state, column)
    items += projections(geometry, state)
    for k in geometry.found:
        items += _found(geometry, state, k)
    if geometry.embedding.cone:
        items += vectors.rim(geometry.found[0].tip)
    return items


def marked_dependent(arrow: Arrow, column: int) -> list[Item]:
    """An input that has turned out to be dependent."""
    name = vectors.named("a", column)
    if arrow.tip.any():
        return [arrow.changed(width=2.0, opacity=1.0, colour="bad", label=name)]
    label = f"$a_{{{column + 1}}} = 0$"
    zero = Dots(arrow.tip[None], key=arrow.key, column=column, colour="bad", label=label, layer=arrow.layer)
    return [arrow.changed(label=""), zero]


def _input(geometry: Geometry, state: ViewState, column: int) -> list[Item]:
    """It stands out while it is worked on, and steps back while others are."""
    walk, arrow, focus = geometry.walk, geometry.given[column], 0.0
    if column in walk.columns:
        if column in walk.dependent and state.progress(walk.at("remainder", column)) > 0.5:
            return marked_dependent(arrow, column)
        focus = state.during(walk.at("take", column), walk.at("remainder", column))
    stepping_back = (0.7 if walk.tilts else 0.35) * state.during(2, walk.at("result") - 1)
    opacity = arrow.opacity * (1 - stepping_back)
    if geometry.embedding.cone:  # its finished picture has no inputs
        opacity *= 1 - state.progress(walk.at("result"))
    label = vectors.named("a", column) if focus else arrow.label
    return [
        arrow.changed(opacity=opacity + (1 - opacity) * focus, width=arrow.width + 0.6 * focus, label=label)
    ]


def _span_so_far(geometry: Geometry, state: ViewState, column: int) -> list[Item]:
    walk = geometry.walk
    shown = state.during(walk.at("project", column), walk.at("sum", column))
    if not shown:
        return []
    holding = [geometry.foot(column)] if column in walk.dependent or not walk.tilts else []
    return geometry.span(walk.earlier(column), shown, "span so far", holding)


def projections(geometry: Geometry, state: ViewState) -> list[Item]:
    """Each input dropped on the span before it. `sr` shows one at a time; `qr` keeps them, and its remainders."""
    walk, items = geometry.walk, []
    # The projections make way for the target's, and shadows are not worth keeping.
    keeps = not walk.tilts and geometry.embedding.exact
    resting = (
        _RESTING * (1 - state.progress(walk.at("projection")) if walk.projected else 1) if keeps else 0.0
    )
    for column in filter(geometry.projects, walk.columns):
        first = walk.at("project", column)
        fallen, in_hand = state.progress(first), state.during(first, first + 1)
        opacity = in_hand if column in walk.dependent else max(in_hand, resting * fallen)
        if opacity:
            items += _dropped(geometry, column, fallen, opacity)
        if not walk.tilts and column not in walk.dependent:
            items += _remainder(geometry, state, column, resting)
    return items


def _dropped(geometry: Geometry, column: int, fallen: float, opacity: float) -> list[Item]:
    """The projection of an input, which has `fallen` this share of the way from it."""
    tip, foot = geometry.given[column].tip, geometry.foot(column)
    falling = tip + fallen * (foot - tip)
    key, label = member_key("remainder", column), vectors.named("p", column)
    layer = "" if geometry.walk.tilts else "Projections"
    line = np.array([tip, falling])
    return [
        Curve(line, key=key, column=column, dashed=True, colour=column, opacity=opacity, layer=layer),
        Arrow(
            falling,
            key=member_key("p", column),
            width=1.9,
            colour="accent",
            label=label,
            opacity=opacity,
            layer=layer,
        ),
        *geometry.right_angle_at(foot, tip, member_key("right-angle", column), opacity * fallen**4),
    ]


def _remainder(geometry: Geometry, state: ViewState, column: int, resting: float) -> list[Item]:
    """The vector w, which slides from the projection's tip to the origin."""
    walk, k = geometry.walk, geometry.walk.earlier(column)
    tip, foot = geometry.given[column].tip, geometry.foot(column)
    first = walk.at("remainder", column)
    slid = state.progress(first)
    opacity = min(1.0, 3 * slid) * max(1 - state.progress(first + 2), resting)
    arrow = Arrow(
        tip - slid * foot,
        tail=(1 - slid) * foot,
        key=member_key("w", k),
        column=k,
        width=1.9,
        colour=k,
        label=vectors.named("w", k),
        opacity=opacity,
        layer="Before normalising",
    )
    return [arrow]


def _found(geometry: Geometry, state: ViewState, k: int) -> list[Item]:
    """Vector k of the result as far as it has come, and its angles with those before it."""
    walk, arrow, column = geometry.walk, geometry.found[k], geometry.walk.kept[k]
    landed = state.progress(walk.at("land", column))
    items: list[Item]
    if state.progress(walk.at("land", column) + 1) == 1:  # the work on it is over
        items = [arrow]
    elif not state.progress(walk.at("take", column)) and not landed:
        items = []
    elif column not in walk.columns or column not in geometry.given or not geometry.has_first(k):
        items = [arrow.changed(opacity=landed)]
    elif not k or not walk.tilts:  # it only has to come to length 1
        start = geometry.given[column].tip - (geometry.foot(column) if k else 0)
        items = [arrow.changed(tip=start + landed * (arrow.tip - start), opacity=landed)]
    elif state.during(walk.at("take", column), walk.at("land", column)):
        items = _tilting(geometry, state, column)
    else:
        items = [arrow] if landed else []
    return items + geometry.angle_marks(k, landed)


def _tilting(geometry: Geometry, state: ViewState, column: int) -> list[Item]:
    """The remainder of a column, on its way to the next equiangular vector."""
    walk, cos, k = geometry.walk, geometry.cos, geometry.walk.earlier(column)
    finished = geometry.found[k]
    q = finished.changed(tip=geometry.Q[k], key=member_key("q", k), label=vectors.named("q", k))

    def shown(first: str, last: str) -> float:
        return state.during(walk.at(first, column), walk.at(last, column))

    def done(stage: str) -> float:
        return state.progress(walk.at(stage, column))

    items: list[Item] = []
    if opacity := 0.8 * shown("sum", "tilt"):
        z, z_key = geometry.sum_before(k), member_key("z", k)
        whole = geometry.embedding.exact or k == 1
        label = "sum $z$" if whole else "$z/‖z‖$"
        items.append(Arrow(done("sum") * z, key=z_key, width=2.0, colour="ink", label=label, opacity=opacity))
        if whole and k == 2:
            sides = np.array([geometry.found[0].tip, z, geometry.found[1].tip])
            items.append(Curve(sides, key=z_key, dashed=True, colour="muted", opacity=shown("sum", "sum")))
    if done("land") == 1:  # the marks of the tilt have faded
        items.append(finished)
    elif done("tilt"):
        between, key = 1 / math.hypot(1, tilt_of(cos, k)), member_key("tilt", k)
        trail = vectors.turned(q.tip, finished.tip, done("tilt") * np.linspace(0, 1, 17)[:, None], between)
        moving = finished.changed(tip=trail[-1])
        items += [
            Face(np.vstack([trail, 0 * q.tip]), key=key, colour=k, opacity=0.14 * shown("tilt", "tilt")),
            Curve(trail, key=key, width=1.6, colour=k, opacity=shown("tilt", "tilt")),
            q.changed(width=vectors.THIN, dashed=True, opacity=0.8 * shown("tilt", "tilt")),
            moving if done("land") else moving.changed(key=member_key("v", k), label="$v/‖v‖$"),
        ]
    elif done("remainder"):
        a, slid = geometry.given[column].tip, done("remainder")
        tail = (1 - slid) * geometry.foot(column)
        items.append(q.changed(tip=a + slid * (q.tip - a), tail=tail, opacity=min(1.0, 3 * slid)))
    for j in range(k if geometry.embedding.exact else 0):
        items += _cone(geometry.found[j].tip, cos, geometry.ball, j, shown("land", "land"))
    return items


def _cone(axis: Array, cos: float, ball: Array | None, column: int, opacity: float) -> list[Item]:
    """All unit vectors at the angle θ from `axis`."""
    if not opacity:
        return []
    across = vectors.across(axis) if ball is None else vectors.across(np.linalg.solve(ball, axis)) @ ball.T
    sideways = across * math.sqrt(1 - cos**2)
    rim = cos * axis + (CIRCLE @ sideways if len(axis) == 3 else np.array([sideways[0], -sideways[0]]))
    spokes = rim[:-1:6] if len(axis) == 3 else rim
    key = member_key("cone", column)
    rays = Curve(broken(np.stack([0 * spokes, spokes], axis=1)), key=key, colour=column, layer="Cones")
    if len(axis) == 2:
        return [rays.changed(width=1.6, dashed=True, opacity=opacity)]
    return [
        rays.changed(width=0.8, opacity=0.25 * opacity),
        rays.changed(points=rim, width=1.8, fades=True, opacity=opacity),
    ]
