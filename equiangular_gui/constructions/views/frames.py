"""The views of a frame. `result.data` is the `Frame`, or None when there is none."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np

from ...arrays import Array
from ...numerics import Frame
from ...scene.camera.camera import USUAL_VIEWPOINT
from ...scene.model.primitives import (
    Arrow,
    Axis,
    Curve,
    Dots,
    Ellipsoid,
    Face,
    Grip,
    Heat,
    HeatMap,
    Item,
    Plot,
    Space,
    broken,
    member_key,
)
from ..framework.declaration import View, ViewState
from ..framework.results import Result
from . import bloch, charts, vectors
from .embedding import MOST_ARROWS, Embedding, embed, fitting_inputs, lengths, shadow
from .heatmaps import heat, stride_for
from .solids import solid

LARGEST_GRAPH = 64
_MOST_NAMED_NODES = 30
_MOST_ARCS = 12  # between closest lines
_MOST_BLOCH_ARCS = 30
_UNIT = 0.01  # a length this near to 1 is drawn as 1
_BIN = 0.025  # the width of a bar in the histogram
_ICOSAHEDRON_TURN = 0.35  # radians about the vertical, from where none of its six axes hides another


def _embedding(F: Array, state: ViewState) -> Embedding:
    if len(F) <= 3:
        return embed(F, state)
    principal = np.linalg.svd(F[:, :MOST_ARROWS], full_matrices=False).U[:, :3]
    return embed(F, state, principal)


def _lengths(result: Result[Frame]) -> Array:
    """Of the vectors as the user gave them. A frame that we made has unit vectors."""
    A = result.problem.A
    return lengths(A) if A.size else np.ones(result.data.F.shape[1])


def _has_own_lengths(result: Result[Frame], state: ViewState) -> bool:
    """Whether the vectors as given are to be drawn apart from the unit vectors. One being dragged always is."""
    dragged = state.held is not None and state.held.input_scales is not None
    return bool(dragged or np.abs(_lengths(result) - 1).max() > _UNIT)


def _arrows(
    result: Result[Frame], tips: Array, embedding: Embedding, direction: Callable[[int, Array], Array]
) -> list[Arrow]:
    """The unit vectors. Dragging one turns the column that the user gave, and leaves it its length."""
    arrows = vectors.bold(tips, "f", "Vectors", picked=embedding.picked)
    if not result.problem.A.size:
        return arrows
    sizes = _lengths(result)

    def column(j: int, tip: Array) -> Array:
        size = 1.0 if abs(sizes[j] - 1) <= _UNIT else sizes[j]
        moved = size * direction(j, tip)
        real = vectors.tidy(moved.real, size / 10)
        return real + 1j * vectors.tidy(moved.imag, size / 10) if np.iscomplexobj(moved) else real

    return [
        arrow.changed(grip=Grip("matrix", j, partial(column, j), on_sphere=embedding.exact))
        for j, arrow in zip(embedding.columns(len(tips)), arrows, strict=True)
    ]


def _real_arrows(result: Result[Frame], embedding: Embedding) -> list[Arrow]:
    F = result.data.F

    def direction(j: int, tip: Array) -> Array:
        moved = F[:, j] + embedding.lift(tip - embedding(F[:, j]))
        return moved / (np.linalg.norm(moved) or 1.0)

    return _arrows(result, embedding(F), embedding, direction)


def _icosahedron(tips: Array) -> list[Item]:
    """The solid whose twelve corners are the two ends of six equiangular lines."""
    corners = np.vstack([tips, -tips])
    joined = corners @ corners.T > 0  # neighbours have the cosine 1/√5, and all others a negative one
    faces: list[tuple[int, ...]] = [
        (a, b, c) for a, b, c in combinations(range(12), 3) if joined[a, b] and joined[b, c] and joined[a, c]
    ]
    return solid(corners, faces, 0.7, "Icosahedron")


def _closest_marks(found: Frame, tips: dict[int, Array], embedding: Embedding) -> list[Item]:
    """Arcs between the closest lines; where angles are distorted, dashes from tip to tip."""
    pairs = [(i, j) for i, j in found.closest if i in tips and j in tips]
    if embedding.picked and found.equiangular:
        pairs = list(combinations(tips, 2))
    items: list[Item] = []
    for i, j in pairs[: 1 if found.equiangular else _MOST_ARCS]:
        cos = float(found.F[:, i] @ found.F[:, j])
        nearer_end = math.copysign(1, cos) * tips[j]
        key = vectors.angle_key(i, j)
        if embedding.exact:
            face, curve = vectors.arc(tips[i], nearer_end, abs(cos), radius=0.6, colour="bad", key=key)
            items += [face, curve.changed(label="") if items else curve]  # one label serves them all
        else:
            ends = np.array([tips[i], nearer_end])
            items.append(Curve(ends, key=key, width=1.6, dashed=True, colour="bad", layer="Angles"))
    return items


def draw_lines(result: Result[Frame], state: ViewState) -> Space:
    found = result.data
    embedding = _embedding(found.F, state)
    icosahedron = found.F.shape == (3, 6) and found.tight and found.equiangular
    # How a frame that we built lies in space means nothing, so it can be turned to show best.
    posed = icosahedron and not result.problem.A.size
    if posed:
        c, s = math.cos(_ICOSAHEDRON_TURN), math.sin(_ICOSAHEDRON_TURN)
        embedding = Embedding(np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]]), exact=True)
    tips = dict(vectors.numbered(embedding(found.F), embedding.picked))
    items: list[Item] = [
        Curve(
            np.array([0 * tip, -tip]),
            key=member_key("f", j),
            column=j,
            width=1.6,
            colour=j,
            opacity=0.55,
            layer="Lines",
        )
        for j, tip in tips.items()
    ]
    if icosahedron:
        items += _icosahedron(embedding(found.F))
    marks = _closest_marks(found, tips, embedding)
    items += [*marks, *_real_arrows(result, embedding)]
    note = "All pairs of lines are equally close." if found.equiangular else "Marked: the closest lines."
    note = note if marks else ""
    if _has_own_lengths(result, state):
        note = f"The vectors, scaled to length $1$. {note}"
    scene = vectors.space(embedding, items, note=note, sphere=not icosahedron)
    return replace(scene, viewpoint=USUAL_VIEWPOINT) if posed else scene


def _operator_spectrum(result: Result[Frame], letter: str) -> Plot:
    """The eigenvalues of the frame operator of the vectors as given, whose matrix has this letter."""
    d, count = result.data.F.shape
    sizes = _lengths(result)
    label = f"eigenvalue of ${letter}{letter}^*$"
    if not 1e-100 < sizes.max() < 1e100:  # their squares would leave the range of floating point
        sizes, label = sizes / sizes.max(), f"{label}, scaled"
    values = np.zeros(d)
    values[: min(d, count)] = np.linalg.svd(result.data.F * sizes, compute_uv=False) ** 2
    legend = f"{'$N/d$' if letter == 'F' else 'their mean'}, where a tight frame has them all"
    mean = charts.curve(
        np.array([0, d + 1]), np.full(2, values.mean()), "muted", legend, width=1.4, dashed=True, key="mean"
    )
    points = np.column_stack([np.arange(1, d + 1), values])
    dots = Dots(points, key="lambda", radius=4.0 if d < 40 else 2.0, colour="accent")
    x = Axis("axis of the ellipsoid", 0.5, d + 0.5, tuple((k, str(k)) for k in range(1, d + 1)))
    return Plot((mean, dots), x, Axis(label, 0, 1.25 * values.max()))


def draw_operator(result: Result[Frame], state: ViewState) -> Space | Plot:
    """The frame operator of the vectors as given, which is round exactly when they are a tight frame."""
    found = result.data
    d = len(found.F)
    if found.is_complex or d > 3:  # a shadow of the ellipsoid could look round when it is not
        return _operator_spectrum(result, "A" if found.normalised else "F")
    sizes = _lengths(result)
    V = found.F * (sizes / sizes.max())
    operator = V @ V.T
    operator *= d / np.trace(operator)
    embedding = _embedding(found.F, state)
    if _has_own_lengths(result, state):
        embedding = fitting_inputs(embedding, result.problem.A)
        arrows = vectors.inputs(result.problem.A, embedding)
    else:
        arrows = [
            arrow.changed(width=vectors.THIN, label="", opacity=0.7)
            for arrow in _real_arrows(result, embedding)
        ]
    shown = "$AA^T$ divided by its mean eigenvalue" if found.normalised else "$FF^T$ divided by $N/d$"
    note = f"{shown}: {'round, so tight' if found.given_tight else 'not round, so not tight'}."
    body = Ellipsoid(
        shadow(embedding, operator), key="operator", width=1.3, colour="accent", layer="Ellipsoid"
    )
    radius = max(float(np.linalg.eigvalsh(operator)[-1]), vectors.reach(arrows))
    return vectors.space(embedding, [body, *arrows], radius=radius, note=note)


def _moduli(F: Array) -> Array:
    return np.abs(F.conj().T @ F)


def draw_gram(result: Result[Frame], state: ViewState) -> Heat:
    stride = stride_for(result.data.F.shape[1])
    return heat(
        HeatMap(_moduli(result.data.F[:, ::stride]), "$|f_i^*f_j|$", "f", "f", strides=(stride, stride)),
        signed=False,
    )


def draw_histogram(result: Result[Frame], state: ViewState) -> Plot:
    found = result.data
    moduli = _moduli(found.F)[np.triu_indices(found.F.shape[1], 1)]
    # One bin is centred on the Welch bound, so that rounding cannot split an equiangular set in two.
    edges = found.welch % _BIN + _BIN * (np.arange(-1, round(1 / _BIN) + 3) - 0.5)
    counts = np.histogram(moduli, edges)[0]
    top = 1.15 * float(counts.max())
    outline = np.column_stack([np.repeat(edges, 2), np.concatenate([[0], np.repeat(counts, 2), [0]])])
    items = (
        Face(outline, key="histogram", colour=0, opacity=0.6),
        charts.curve(
            np.full(2, found.welch),
            np.array([0, top]),
            "ink",
            "Welch bound",
            width=1.6,
            dashed=True,
            key="welch",
        ),
        charts.curve(
            np.full(2, found.coherence), np.array([0, top]), 1, "coherence", width=1.2, key="coherence"
        ),
    )
    whole = tuple((k, str(k)) for k in range(int(top) + 1)) if top < 12 else None
    return Plot(items, Axis("$|f_i^*f_j|$", -0.03, 1.03), Axis("pairs", 0, top, whole))


def draw_seidel(result: Result[Frame], state: ViewState) -> Space:
    seidel = result.data.seidel
    assert seidel is not None
    count = len(seidel)
    turns = 2 * np.pi * np.arange(count) / count
    corners = np.column_stack([np.sin(turns), np.cos(turns)])
    first, second = np.nonzero(np.triu(seidel < 0))
    items: list[Item] = []
    if len(first):
        edges = broken(np.stack([corners[first], corners[second]], axis=1))
        items.append(
            Curve(
                edges,
                key="edges",
                width=1.4 if count <= 10 else 0.9,
                colour="accent",
                opacity=min(0.8, 10 / count),
            )
        )
    items += [
        Dots(
            corner[None],
            key=member_key("f", j),
            column=j,
            radius=5.0 if count <= _MOST_NAMED_NODES else 3.0,
            colour=j,
            label=vectors.named("f", j) if count <= _MOST_NAMED_NODES else "",
        )
        for j, corner in enumerate(corners)
    ]
    return Space(tuple(items), dim=2, radius=1.08, note="An edge joins vectors that meet at an obtuse angle.")


def draw_bloch(result: Result[Frame], state: ViewState) -> Space:
    tips = bloch.points(result.data.F[:, :MOST_ARROWS])

    items: list[Item] = []
    for i, j in result.data.closest[:_MOST_BLOCH_ARCS]:
        if max(i, j) < len(tips):
            path = vectors.turned(tips[i], tips[j], np.linspace(0, 1, 25)[:, None])
            items.append(
                Curve(
                    path,
                    key=vectors.angle_key(i, j),
                    width=1.5,
                    fades=True,
                    colour="bad",
                    opacity=0.8,
                    layer="Angles",
                )
            )
    note = "Lines are points here, at twice their angle. Marked: the closest."
    if result.data.F.shape[1] > MOST_ARROWS:
        note += f" The first {MOST_ARROWS} are drawn."
    embedding = Embedding(np.eye(3), exact=True, axes=("$x$", "$y$", "$z$"), grid=state.grid)
    arrows = _arrows(result, tips, embedding, lambda j, tip: bloch.vector(tip))
    return vectors.space(embedding, [*items, *arrows], note=note)


def _when(condition: Callable[[Frame], object]) -> Callable[[Result[Frame | None]], bool]:
    return lambda result: result.data is not None and bool(condition(result.data))


def _has_small_graph(found: Frame) -> bool:
    return found.seidel is not None and len(found.seidel) <= LARGEST_GRAPH


VIEWS = (
    View("lines", "Lines", draw_lines, _when(lambda found: not found.is_complex and len(found.F) <= 3)),
    View("bloch", "Bloch sphere", draw_bloch, _when(lambda found: found.is_complex and len(found.F) == 2)),
    View("seidel", "Seidel graph", draw_seidel, _when(_has_small_graph)),
    View("gram", "Gram", draw_gram, _when(lambda found: True)),
    View("operator", "Frame operator", draw_operator, _when(lambda found: True)),
    View("histogram", "Histogram", draw_histogram, _when(lambda found: found.F.shape[1] > 1)),
    View("projection", "Lines", draw_lines, _when(lambda found: not found.is_complex and len(found.F) > 3)),
)
