"""Arrows, arcs and planes, and the scene that holds them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from ...arrays import Array
from ...numerics import triangular
from ...scene.layout.flatten import CIRCLE
from ...scene.model.overrides import set_of
from ...scene.model.palette import Colour
from ...scene.model.primitives import Arrow, Curve, Face, Grip, Item, Space, Text, member_key
from ...typesetting import markup
from ..framework.declaration import ViewState
from ..framework.results import Result
from . import scenery
from .embedding import Embedding, embed, fitting_inputs

THIN = 1.4
UNSEEN = 1e-3  # an opacity at which an item is dropped
_QUIET = 0.28  # the opacity of an arrow that is only there for reference
_SQUARE = 0.13  # about half the side of the mark of a right angle between unit vectors
_STILL_SETS = ("a", "axis", "grid", "span", "sphere")  # what does not move with the angle
_ALONG = np.linspace(0, 1, 25)[:, None]


def space(
    embedding: Embedding,
    items: Iterable[Item],
    radius: float = 0.0,
    ball: Array | None = None,
    note: str = "",
    sphere: bool = True,
    scaffolding: Iterable[Item] = (),
    under_way: Iterable[Item] | None = None,
    tilted: Array | None = None,
    at_sixty: Callable[[Array], list[Item]] | None = None,
    backdrop: Iterable[Item] | None = None,
) -> Space:
    """The finished `items` before axes and the unit sphere, or the ellipsoid `ball`. Unseen ones are dropped.

    During a step, the items `under_way` are drawn instead. The camera and the frame then hold still, having been
    chosen for the finished items and the `scaffolding` that the steps put up. `tilted` are the tips of
    results that are tilted from Gram–Schmidt vectors, for which one camera can serve at every angle. It is chosen
    for the results and their arcs at 60°, or for what `at_sixty` makes of those tips. A `backdrop` stands
    in for the sphere and the axes.
    """
    finished = [item for item in items if item.opacity > UNSEEN]
    radius = radius or reach(finished)
    behind: list[Item] = []
    if backdrop is not None:
        behind += backdrop
    elif embedding.exact or embedding.axes:  # shadows are short, and no tip lies on the sphere
        behind += scenery.ball_and_axes(embedding.dim, embedding.axes, ball, sphere)
        radius = max(radius, scenery.axis_length(ball))
    if embedding.grid and embedding.axes:
        behind += scenery.grid(embedding, finished)
        note = f"{note} Grid squares of side ${markup.number(scenery.grid_steps(embedding)[0])}$."
    drawn = finished if under_way is None else [item for item in under_way if item.opacity > UNSEEN]
    plan = (*behind, *finished, *scaffolding)
    anchor = None
    if tilted is not None and tilted.shape == (3, 3) and embedding.whole:
        anchor = partial(
            _anchor, plan, tilted, at_sixty or (lambda tips: [*arcs(tips, 0.5, embedding), *bold(tips, "s")])
        )
    return Space(
        items=(*behind, *drawn),
        dim=embedding.dim,
        radius=radius or 1.0,
        embedding=embedding,
        plan=plan,
        under_way=under_way is not None,
        anchor=anchor,
        note=f"{note} {embedding.note}".strip(),
    )


def _anchor(plan: tuple[Item, ...], tips: Array, results: Callable[[Array], list[Item]]) -> tuple[Item, ...]:
    """What of the plan does not move with the angle, and the results as they are at 60°."""
    Q, R = np.linalg.qr(tips.T)
    tips = (Q * np.where(np.diag(R) < 0, -1, 1) @ triangular(3, cos=0.5).S).T
    fixed = (item for item in plan if set_of(item.key) in _STILL_SETS)
    return (*fixed, *results(tips))


def named(symbol: str, index: int) -> str:
    return f"${symbol}_{{{index + 1}}}$"


def numbered(rows: Array, picked: Sequence[int] = ()) -> Iterable[tuple[int, Array]]:
    """Each row with the column that it stands for."""
    return zip(picked or range(len(rows)), rows, strict=True)


def bold(
    tips: Array,
    symbol: str,
    layer: str = "Result",
    opacity: float = 1.0,
    dashed: bool = False,
    picked: Sequence[int] = (),
) -> list[Arrow]:
    """Results. `picked` is the embedding's."""
    width = (3.2 if len(tips) <= 6 else 2.4) * (0.7 if dashed else 1)
    return [
        Arrow(
            tip,
            key=member_key(symbol, j),
            column=j,
            colour=j,
            label="" if dashed and len(tips) > 8 and j else named(symbol, j),
            layer=layer,
            opacity=opacity,
            width=width,
            dashed=dashed,
        )
        for j, tip in numbered(tips, picked)
    ]


def thin(
    tips: Array,
    symbol: str,
    layer: str,
    opacity: float = 1.0,
    dashed: bool = False,
    picked: Sequence[int] = (),
) -> list[Arrow]:
    """Muted arrows. In a crowd they are fainter still, and go unlabelled."""
    crowd = len(tips) > 5
    opacity *= 0.3 if crowd else 0.6
    return [
        Arrow(
            tip,
            key=member_key(symbol, j),
            column=j,
            width=THIN,
            dashed=dashed,
            colour=j,
            label="" if crowd else named(symbol, j),
            layer=layer,
            opacity=opacity,
        )
        for j, tip in numbered(tips, picked)
    ]


def inputs(A: Array, embedding: Embedding) -> list[Arrow]:
    """The columns of A, draggable. The embedding must come from `fitting_inputs`."""
    scales = embedding.input_scales
    assert scales is not None
    drawn = np.flatnonzero(scales).tolist()
    tips = (A[:, drawn] * scales[drawn]).T @ embedding.basis

    arrows = [
        arrow.changed(grip=grip("matrix", j, A[:, j], scales[j], embedding))
        for j, arrow in zip(drawn, thin(tips, "a", "Input", picked=drawn), strict=True)
    ]
    return [quiet(arrow) for arrow in arrows] if embedding.cone else arrows


def grip(holder: str, column: int, vector: Array, scale: float, embedding: Embedding) -> Grip:
    """For a vector that is drawn at `scale` times its length. `holder` is the `target` of the grip."""
    start = embedding(scale * vector)

    def move(tip: Array) -> Array:
        moved = vector + embedding.lift(tip - start) / scale
        # Two decimals keep the entries readable, but would take a vector out of a span drawn exactly.
        return moved if embedding.exact and len(vector) > 3 else tidy(moved, 1 / scale)

    snap = partial(scenery.nearest_crossing, embedding) if embedding.grid and embedding.axes else None
    return Grip(holder, column, move, snap=snap)


def quiet(arrow: Arrow) -> Arrow:
    """An input in a busy picture: still there to drag, but faint and unlabelled."""
    return arrow.changed(opacity=_QUIET, label="")


def ghosts(tips: Array, name: str, layer: str, opacity: float = 1.0) -> list[Arrow]:
    """Where vectors were before they moved: faint and unlabelled, in a set of their own."""
    return [arrow.changed(opacity=_QUIET * opacity, label="") for arrow in thin(tips, name, layer)]


def tidy(column: Array, unit: float = 1.0) -> Array:
    """Round a dragged vector to what a pointer can mean."""
    decimals = 2 - math.floor(math.log10(unit) + 0.2)
    return np.array([float(f"{round(x, decimals) + 0.0:.12g}") for x in column.tolist()])


def reach(items: Iterable[Item]) -> float:
    return max((math.hypot(*item.tip) for item in items if isinstance(item, Arrow)), default=0.0)


def turned(u: Array, v: Array, t: float | Array, cos: float | None = None) -> Array:
    """The vector a share t of the way from u to v along an arc, so that it does not collapse midway.

    Give `cos` when u and v are unit vectors in some other inner product, or are projections of unit vectors.
    """
    a, b = (1.0, 1.0) if cos is not None else (math.hypot(*u), math.hypot(*v))
    if not a or not b:
        return (1 - t) * u + t * v
    theta = math.acos(max(-1.0, min(1.0, float(u @ v) / (a * b) if cos is None else cos)))
    if theta < 1e-6:
        return (1 - t) * u + t * v
    if theta > math.pi - 1e-6:  # every way round is as good: take one
        side = np.zeros(len(u))
        side[:2] = -u[1], u[0]
        side = side / np.linalg.norm(side) * math.hypot(*u) if side.any() else np.roll(u, 1)
        return (np.cos(np.pi * t) * u + np.sin(np.pi * t) * side) * ((1 - t) + t * b / a)
    direction = (np.sin((1 - t) * theta) * u / a + np.sin(t * theta) * v / b) / math.sin(theta)
    return direction * ((1 - t) * a + t * b)


def angle_key(i: int, j: int) -> str:
    return f"angle.{i + 1}-{j + 1}"


def arc(
    u: Array,
    v: Array,
    cos: float,
    name: str = "",
    radius: float = 0.55,
    colour: Colour = "muted",
    opacity: float = 1.0,
    key: str = angle_key(0, 1),
) -> list[Item]:
    """The angle between two unit vectors, marked with its size; or with a `name`, and its size in the legend."""
    points = radius * turned(u, v, _ALONG, cos)
    return [
        Face(np.vstack([points, 0 * u]), key=key, colour=colour, opacity=0.1 * opacity, layer="Angles"),
        Curve(
            points,
            key=key,
            width=1.2,
            colour="ink" if colour == "muted" else colour,
            opacity=0.75 * opacity,
            label=f"${name or markup.angle(cos)}$",
            legend=f"${name} = {markup.angle(cos)}$" if name else "",
            layer="Angles",
        ),
    ]


def right_angle(corner: Array, u: Array, v: Array, side: float, key: str, opacity: float = 1.0) -> Curve:
    """The small square that marks a right angle between the unit vectors u and v."""
    # As many points as an arc has, so that one can blend into the other.
    along_u, along_v = np.minimum(2 - 2 * _ALONG, 1), np.minimum(2 * _ALONG, 1)
    points = corner + side * (along_u * u + along_v * v)
    return Curve(points, key=key, width=1.1, colour="ink", opacity=0.75 * opacity, layer="Angles")


def angle_mark(
    u: Array, v: Array, cos: float, embedding: Embedding, key: str, opacity: float = 1.0
) -> list[Item]:
    """The angle between two results: an arc with its size, or the square that marks a right angle."""
    if cos:
        return arc(u, v, cos, radius=arc_radius(cos, embedding), opacity=opacity, key=key)
    side = _SQUARE * (1 + embedding.largest_square)  # larger where the unit vectors look small
    mark = right_angle(0 * u, u, v, side, key, opacity)
    inside = np.vstack([mark.points, 0 * u])
    return [Face(inside, key=key, colour="muted", opacity=0.1 * opacity, layer="Angles"), mark]


def arc_radius(cos: float, embedding: Embedding) -> float:
    """A narrow angle, or one among three, is marked further out, where there is room for its label."""
    if cos >= 0.85:
        return 0.7
    return 0.64 if embedding.dim == 3 and cos > -0.3 else 0.4


def arcs(
    tips: Array, cos: float, embedding: Embedding, opacity: float = 1.0, busy: bool = False
) -> list[Item]:
    """The angles between equiangular unit vectors; in a cone, which distorts them, its rim instead."""
    if opacity < UNSEEN or not (embedding.exact or embedding.cone):
        return []
    if embedding.cone:
        room = not busy and len(tips) <= 6 and tips[0, 2] > 0.5
        return rim(tips[0], opacity, "sum" if room else "")
    pairs = list(combinations(numbered(tips, embedding.picked), 2))
    items = [
        item
        for (i, u), (j, v) in pairs[: 3 if len(tips) <= 3 else 1]
        for item in angle_mark(u, v, cos, embedding, angle_key(i, j), opacity)
    ]
    # A narrow bundle or a busy picture has no room for three labels that all say the same.
    if cos < 0.65 and not busy:
        return items
    first_arc, other_arcs = items[:2], items[2:]
    return first_arc + [item.changed(label="") for item in other_arcs]


def rim(tip: Array, opacity: float = 1.0, name: str = "") -> list[Item]:
    """The circle on which the tips of a cone lie, and the axis up to it, with its `name`."""
    centre = np.array([0.0, 0.0, tip[2]])
    circle = math.hypot(*tip[:2]) * CIRCLE @ np.eye(2, 3) + centre
    return [
        Text(centre, key="cone", colour="muted", label=name, opacity=opacity, layer="Rim"),
        Face(circle, key="cone", colour="muted", opacity=0.07 * opacity, layer="Rim"),
        Curve(circle, key="cone", width=1.0, colour="muted", opacity=0.5 * opacity, layer="Rim"),
        Curve(
            np.array([0 * centre, centre]),
            key="cone",
            dashed=True,
            colour="muted",
            opacity=0.5 * opacity,
            layer="Rim",
        ),
    ]


def interleaved(tips: Array) -> Array:
    """A second set that makes the same cone, turned to stand between the vectors of the first."""
    c, s = math.cos(math.pi / len(tips)), math.sin(math.pi / len(tips))
    return tips @ np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]])


def flat(spanning: Array, key: str, opacity: float, label: str, layer: str, size: float = 1.1) -> list[Item]:
    """The line or the plane that one or two orthonormal rows span."""
    if len(spanning) == 1:
        ends = size * np.array([spanning[0], -spanning[0]])
        line = Curve(ends, key=key, width=2.0, colour="accent", opacity=0.55 * opacity, layer=layer)
        return [line, Text(ends[1], key=key, colour="accent", opacity=opacity, label=label, layer=layer)]
    edge = size * CIRCLE @ spanning
    return [
        Face(edge, key=key, solid=True, colour="accent", opacity=0.12 * opacity, layer=layer),
        Curve(edge, key=key, fades=True, colour="accent", opacity=0.6 * opacity, label=label, layer=layer),
    ]


def across(normal: Array) -> Array:
    """Orthonormal rows orthogonal to a vector."""
    return np.linalg.svd(normal[None, :])[2][1:]


def basis_view(result: Result[Any], state: ViewState) -> Space:
    """The input and the equiangular S made from it."""
    A, S = result.problem.A, result.matrices["S"]
    embedding = fitting_inputs(embed(S, state), A)
    tips = embedding(S)
    given = [] if embedding.cone else inputs(A, embedding)
    found = bold(tips, "s", picked=embedding.picked)
    return space(embedding, [*arcs(tips, result.problem.cos, embedding), *given, *found], tilted=tips)
