"""The vectors of a walk in the coordinates of its picture, from which every step is drawn."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import combinations

import numpy as np

from ...arrays import Array
from ...numerics.core.lapack import with_positive_diagonal
from ...scene.model.primitives import Arrow, Curve, Face, Item, Text, member_key
from ..framework.declaration import ViewState
from ..framework.results import Result
from ..views import vectors
from ..views.embedding import BESIDE_THE_SPHERE, TRUE_TO_LENGTH, Embedding, embed, fitting_inputs, lies_in
from .complex_pictures import real_stand_in
from .walk import Walk

_MARK = 0.13  # the side of a right-angle mark beside unit vectors
_SPAN_MARGIN = 0.35  # round what a span holds


@dataclass(frozen=True, eq=False)
class Geometry:
    walk: Walk  # a real one
    cos: float
    embedding: Embedding
    ball: Array | None  # the unit ellipsoid of a metric
    given: dict[int, Arrow]  # by column of A
    found: dict[int, Arrow]  # by column of S, as is Q
    Q: dict[int, Array]
    stands_in: bool  # for complex vectors
    shows_target: bool  # b itself, and not only its projection

    def has_first(self, count: int) -> bool:
        return all(k in self.found for k in range(count))

    def sum_before(self, k: int) -> Array:
        """The sum of the first k vectors; where it would be a long shadow, at length 1."""
        z = reduce(np.add, (self.found[j].tip for j in range(k)))
        return z if self.embedding.exact or k == 1 else z / math.sqrt(k * (1 + (k - 1) * self.cos))

    def projects(self, column: int) -> bool:
        """Whether the picture holds this input and the vectors that it is projected on."""
        k = self.walk.earlier(column)
        return k > 0 and column in self.given and self.has_first(k)

    def foot(self, column: int) -> Array:
        """The projection of an input on the span of the vectors before it."""
        assert self.embedding.input_scales is not None
        k = self.walk.earlier(column)
        along = self.embedding.input_scales[column] * self.walk.products(column)[:k]
        return along @ np.array([self.Q[i] for i in range(k)])

    def length(self, point: Array) -> float:
        """That of a vector of the picture, in the metric."""
        return math.hypot(*(point if self.ball is None else np.linalg.pinv(self.ball) @ point))

    @cached_property
    def reach(self) -> float:
        """The length of the longest input, target or unit vector."""
        target = (
            []
            if self.walk.target is None
            else [self.embedding(self.embedding.target_scale * self.walk.target)]
        )
        return max([1.0, *map(self.length, [*target, *(arrow.tip for arrow in self.given.values())])])

    def angle_marks(self, k: int, opacity: float) -> list[Item]:
        """Between vector k and those before it."""
        if not opacity or not self.embedding.exact:
            return []
        marks = self._angle_marks[k]
        return marks if opacity == 1 else [mark.changed(opacity=opacity * mark.opacity) for mark in marks]

    @cached_property
    def _angle_marks(self) -> dict[int, list[Item]]:
        marks: dict[int, list[Item]] = {k: [] for k in self.found}
        for i, k in combinations(sorted(self.found), 2):
            u, v = self.found[i].tip, self.found[k].tip
            marks[k] += vectors.angle_mark(u, v, self.cos, self.embedding, vectors.angle_key(i, k))
        return marks

    def right_angle_at(self, foot: Array, tip: Array, key: str, opacity: float) -> list[Item]:
        """The mark where the line from a tip meets the span, if there is such a line and its angle is true."""
        height, distance = self.length(tip - foot), self.length(foot)
        if not self.embedding.exact or height < 1e-6 * self.reach:
            return []
        side = min(_MARK * math.sqrt(self.reach), 0.5 * height)
        inward = -foot / distance if distance > 1e-6 * self.reach else self.Q[0]
        return [vectors.right_angle(foot, (tip - foot) / height, inward, side, key, opacity)]

    def span(self, count: int, opacity: float, label: str, holding: Iterable[Array] = ()) -> list[Item]:
        """That of the first vectors, if it is a line or a plane within the picture, and wide enough for `holding`."""
        if not 0 < count < self.embedding.dim or not self.embedding.exact or not self.has_first(count):
            return []
        key, spanning = member_key("span", count - 1), np.array([self.Q[k] for k in range(count)])
        if self.walk.tilts and self.walk.target is None:  # round, to go with the sphere
            size = 1.1 * max([1.0, *(math.hypot(*point) for point in holding)])
            return vectors.flat(spanning, key, opacity, label, "Span", size)
        inputs = [arrow.tip for j, arrow in self.given.items() if self.walk.earlier(j + 1) <= count]
        results = [self.found[k].tip for k in range(count)]
        held = np.array([0 * spanning[0], *results, *inputs, *holding])
        along = np.linalg.lstsq(spanning.T, held.T)[0].T
        low, high = along.min(axis=0) - _SPAN_MARGIN, along.max(axis=0) + _SPAN_MARGIN
        if count == 1:
            ends = np.array([high, low]) @ spanning
            return [
                Curve(ends, key=key, colour="accent", opacity=0.55 * opacity, layer="Span"),
                Text(ends[0], key=key, colour="accent", opacity=opacity, label=label, layer="Span"),
            ]
        corners = np.array([high, (high[0], low[1]), low, (low[0], high[1]), high]) @ spanning
        return [
            Face(corners[:-1], key=key, solid=True, colour="accent", opacity=0.1 * opacity, layer="Span"),
            Curve(corners, key=key, colour="accent", opacity=0.45 * opacity, label=label, layer="Span"),
        ]


def _unit_ball(embedding: Embedding, M: Array | None) -> Array | None:
    """The section of the ellipsoid xᵀMx = 1 that lies in the picture."""
    if M is None or embedding.cone:
        return None
    sizes, axes = np.linalg.eigh(embedding.basis.T @ M @ embedding.basis)
    return (axes / np.sqrt(np.where(sizes > 0, sizes, np.inf))) @ axes.T


def _spanning(walk: Walk, S: Array) -> Array:
    """The columns for which the picture's space is chosen: with room to spare, the target's remainder too."""
    count = S.shape[1]
    if count > 3:
        return S
    if count < 3 and walk.projected and walk.projected.distance:
        return np.column_stack([walk.Q, walk.projected.remainder / walk.projected.distance])
    return walk.Q


def _embedding(walk: Walk, S: Array, state: ViewState, stands_in: bool) -> Embedding:
    spanning = _spanning(walk, S)
    if stands_in:  # its coordinates are not those of A
        state = replace(state, coordinates=(), held=None)
    embedding = embed(spanning, state, metric=walk.metric)
    if stands_in:
        embedding = replace(embedding, axes=())
    if embedding is state.held or not _true_to_length(walk):
        return embedding
    if embedding.whole and not embedding.axes and spanning.shape[1] == embedding.dim:
        # With no axes to keep to, the first two vectors lie flat and the next one rises from their plane.
        embedding = replace(embedding, basis=with_positive_diagonal(*np.linalg.qr(spanning))[0])
    if not walk.tilts:
        embedding = replace(embedding, grid=True, grid_layer="Squares")
    return replace(embedding, largest_square=1.0)


def _true_to_length(walk: Walk) -> bool:
    """Whether the picture is about the inputs and the target, rather than about the unit sphere."""
    return not walk.tilts or walk.target is not None


def _holds_target(embedding: Embedding, walk: Walk) -> bool:
    """Whether b can be drawn, as it is or by its chosen coordinates."""
    if walk.projected is None or walk.target is None:
        return False
    if walk.projected.distance and not walk.projected.remainder.any():
        return False  # a stand-in that had no axis left for the remainder
    return bool(embedding.axes) or (embedding.exact and bool(lies_in(embedding, walk.target[:, None])[0]))


def geometry_of(result: Result[Walk], state: ViewState) -> Geometry:
    walk, cos = result.data, result.problem.cos
    S, stands_in = result.matrices[walk.name], walk.is_complex
    if stands_in:
        walk, S = real_stand_in(walk, cos)
    embedding = _embedding(walk, S, state, stands_in)
    shows_target = _holds_target(embedding, walk)
    ball = _unit_ball(embedding, walk.metric)
    embedding = fitting_inputs(
        embedding,
        walk.A,
        unit=1.0 if ball is None else float(np.linalg.norm(ball, 2)),
        fit=TRUE_TO_LENGTH if _true_to_length(walk) else BESIDE_THE_SPHERE,
        target=walk.projected.projection if walk.projected and not shows_target else walk.target,
    )
    given = {arrow.grip.column: arrow for arrow in vectors.inputs(walk.A, embedding) if arrow.grip}
    if stands_in:  # a stand-in cannot say what its complex vector should become
        given = {j: arrow.changed(grip=None) for j, arrow in given.items()}
    columns = embedding.columns(S.shape[1])
    found = vectors.bold(embedding(S), walk.letter, picked=embedding.picked)
    return Geometry(
        walk=walk,
        cos=cos,
        embedding=embedding,
        ball=ball,
        given=given,
        found=dict(zip(columns, found, strict=True)),
        Q=dict(zip(columns, embedding(walk.Q), strict=True)),
        stands_in=stands_in,
        shows_target=shows_target,
    )
