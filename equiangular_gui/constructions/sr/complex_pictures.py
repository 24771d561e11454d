"""Complex vectors in real pictures: the stand-ins that keep their true angles, and the Bloch sphere."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ...arrays import Array
from ...numerics.algorithm.metric import inner_products
from ...numerics.algorithm.triangular import tilt
from ...scene.model.primitives import Arrow, Grip, Item, Space
from ..framework.declaration import View, ViewState
from ..framework.results import Result
from ..views import bloch, vectors
from ..views.embedding import MOST_ARROWS, Embedding, lengths
from .walk import Walk


def real_stand_in(walk: Walk, cos: float) -> tuple[Walk, Array]:
    """A real walk and its S, in which each vector has the moduli of its coordinates in Q.

    S = QŜ has real coordinates, so it keeps its angles. Any other vector keeps its length, and the lengths of its
    projection and its remainder.
    """
    count = len(walk.kept)
    # With room for one more axis, the target's remainder gets it.
    rows = count + 1 if walk.projected and walk.projected.distance and count < 3 else count
    Q = np.eye(rows, count)
    A = np.zeros((rows, walk.A.shape[1]))
    A[:count, :MOST_ARROWS] = np.abs(inner_products(walk.A[:, :MOST_ARROWS], walk.Q, walk.metric))
    stand_in = replace(walk, A=A, metric=None, Q=Q)
    if walk.projected:
        p = Q @ np.abs(inner_products(walk.projected.projection, walk.Q, walk.metric))
        remainder = np.zeros(rows)
        remainder[count:] = walk.projected.distance
        projected = replace(walk.projected, projection=p, remainder=remainder)
        stand_in = replace(stand_in, target=p + remainder, projected=projected)
    return stand_in, tilt(Q, cos)


def stand_in_note(walk: Walk) -> str:
    return (
        f"The ${walk.letter}_i$ are drawn in their real span. The other vectors keep the moduli of their "
        "coordinates in $Q$; their phases are left out."
    )


def _points(V: Array, metric: Array | None) -> Array:
    """Where the columns land, once the metric is made the usual one."""
    V = V if metric is None else np.linalg.cholesky(metric).conj().T @ V
    return bloch.points(V / lengths(V))


def _moved(column: Array, tip: Array) -> Array:
    """The column on the line of a dragged tip, with the length that it had and the phase of its first entry."""
    size = float(lengths(column[:, None])[0])
    moved = size * np.exp(1j * np.angle(column[0])) * bloch.vector(tip)
    return vectors.tidy(moved.real, size) + 1j * vectors.tidy(moved.imag, size)


def draw_bloch_sphere(result: Result[Walk], state: ViewState) -> Space:
    walk, cos = result.data, result.problem.cos
    drawn = np.flatnonzero(walk.A[:, :MOST_ARROWS].any(axis=0)).tolist()  # zero lies on no line
    given = vectors.thin(_points(walk.A[:, drawn], walk.metric), "a", "Input", picked=drawn)
    if walk.metric is None:
        given = [
            arrow.changed(grip=Grip("matrix", j, partial(_moved, walk.A[:, j]), on_sphere=True))
            for j, arrow in zip(drawn, given, strict=True)
        ]
    tips = _points(result.matrices[walk.name], walk.metric)
    items: list[Item] = [*given, *vectors.bold(tips, walk.letter)]
    if len(tips) == 2 and cos:
        doubled = math.cos(2 * math.acos(cos))
        items += vectors.arc(tips[0], tips[1], doubled, "2θ" if cos > 0 else "360° − 2θ", radius=0.4)
    if walk.target is not None and walk.target.any():
        tip = _points(walk.target[:, None], walk.metric)[0]
        items.append(Arrow(tip, key="target", width=2.0, label="$b$", layer="Target"))
    note = "Each complex line is a point, and orthogonal ones are opposite. Lengths and overall phases are left out."
    if walk.metric is not None:
        note += " Angles are those of $y^HMx$."
    return vectors.space(Embedding(np.eye(3), exact=True, axes=("$x$", "$y$", "$z$")), items, note=note)


BLOCH_SPHERE = View(
    "bloch",
    "Bloch sphere",
    draw_bloch_sphere,
    lambda result: result.data.is_complex and len(result.data.A) == 2,
)
