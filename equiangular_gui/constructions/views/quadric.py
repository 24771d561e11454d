"""The quadric of a symmetric matrix, with axes that reach it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...arrays import Array
from ...jobs import cached
from ...scene.layout.flatten import CIRCLE
from ...scene.model.primitives import Curve, Dots, Ellipsoid, Item, Space, broken
from ..framework.declaration import ViewState
from . import vectors
from .embedding import embed

SLIDE, MARK = 2, 3  # the steps that turn the principal axes into equiangular ones, and mark their angles


@cached
def symmetric(A: Array) -> Array:
    """The matrix itself, or the diagonal matrix that a single row stands for."""
    return np.diag(A[0].real) if len(A) == 1 else A.real


@cached
def _principal(A: Array) -> tuple[Array, Array]:
    """The eigenvalues and eigenvectors, each with its largest entry positive so that it does not flip."""
    values, axes = np.linalg.eigh(A)
    peaks = axes[np.abs(axes).argmax(axis=0), np.arange(len(A))]
    return values, axes * np.sign(peaks)


def _in_upright_planes(branch: Array) -> Array:
    """A plane curve and its opposite, in each of the two principal planes through the last axis."""
    return broken(np.array([np.insert(sign * branch, k, 0.0, axis=1) for sign in (1, -1) for k in (0, 1)]))


def _hyperbolas(dim: int) -> list[Array]:
    """The points of the two standard quadrics whose last square has the odd sign, at the levels 1 and −1."""
    t = np.linspace(-0.7, 0.7, 25)
    side = np.column_stack([np.cosh(t), np.sinh(t)])
    cap = side[:, ::-1]
    if dim == 2:
        return [broken(np.array([side, -side])), broken(np.array([cap, -cap]))]
    # Only the sections by the principal planes: a whole wire frame would bury the arrows.
    waist = np.insert(CIRCLE, 2, 0.0, axis=1)
    pen_up = np.full((1, 3), np.nan)
    return [np.vstack([waist, pen_up, _in_upright_planes(side)]), _in_upright_planes(cap)]


@cached
def _surface(A: Array) -> list[Item]:
    """The set xᵀA⁻¹x = ±1, for a 2×2 or 3×3 matrix."""
    values, axes = np.linalg.eigh(A)
    M = axes * np.sqrt(np.abs(values))
    negative, positive = values < -1e-12, values > 1e-12
    if not (negative.any() and positive.any()):
        return [Ellipsoid(M, key="quadric", width=1.3, colour="accent", opacity=0.8, layer="Quadric")]
    M = M[:, ::-1] if negative.sum() == 1 else M  # the axis of the odd sign comes last
    sheets = _hyperbolas(len(A))
    return [
        Curve(
            sheet @ M.T, key="quadric", width=1.2, fades=True, colour="accent", opacity=0.7, layer="Quadric"
        )
        for sheet in sheets
    ]


def quadric_view(A: Array, S: Array | None, weights: Array | None, cos: float, state: ViewState) -> Space:
    """The quadric of A = S·diag(weights)·Sᵀ, its principal axes, and the equiangular ones if there are any."""
    values, axes = _principal(A)
    size = 0.8 * float(np.abs(values).max()) or 1.0
    if S is None:
        longest = np.argsort(-np.abs(values), kind="stable")[:3]
        if not state.coordinates and max(state.picked, default=len(A)) >= len(A):
            state = replace(state, picked=tuple(longest.tolist()))
        embedding = embed(axes, state, axes[:, longest])
    else:
        embedding = embed(S, state)
    picked = embedding.picked
    start = embedding(axes * np.sqrt(np.abs(values) / size))
    body = embedding.basis.T @ (A / size) @ embedding.basis
    if S is None or weights is None:
        surface = _surface(body)
        items = [*surface, *vectors.bold(start, "u", "Principal axes", picked=picked)]
        note = f"{_equation(surface, values)}, with its orthogonal axes only."
        return vectors.space(embedding, items, note=note, sphere=False)

    units = embedding(S)
    weights = weights[list(embedding.columns(len(S)))] / size
    end = units * np.sqrt(np.abs(weights[:, None]))
    if picked:  # the section by their span, in which they are conjugate axes too
        body = units.T * weights @ units
    surface = [] if embedding.cone else _surface(body)
    sizes = np.linalg.norm(end, axis=1)
    reach = sizes.max() if embedding.cone else 1.2 * max(0.55, sizes.min())
    marks = units * reach
    # A short arrow is continued as far as the rim of the cone, or the arcs of its angles.
    continued = units * np.maximum(sizes, reach if embedding.cone else 0.7 * reach)[:, None]
    spokes = Curve(
        broken(np.stack([end, continued], axis=1)),
        key="cone" if embedding.cone else "directions",
        dashed=True,
        colour="faint" if embedding.cone else "muted",
        layer="Rim" if embedding.cone else "Angles",
    )

    def tips_at(moved: float) -> Array:
        return np.array([vectors.turned(u, s, moved) for u, s in zip(start, end, strict=True)])

    def items_at(moved: float, marked: float) -> list[Item]:
        return [
            *surface,
            *vectors.thin(start, "u", "Principal axes", moved if embedding.whole or embedding.axes else 0.0),
            *vectors.arcs(marks, cos, embedding, marked, busy=True),
            replace(spokes, opacity=marked if embedding.cone or embedding.exact else 0.0),
            *vectors.bold(tips_at(moved), "s" if moved else "u", picked=picked),
        ]

    if surface:
        note = f"{_equation(surface, values)}; each $s_i$ is stretched to reach it."
    else:
        note = "Each $s_i$ is stretched to reach the quadric of $A$."
    return vectors.space(
        embedding,
        items_at(1.0, 1.0),
        note=note,
        sphere=False,
        scaffolding=[*vectors.thin(start, "u", "Principal axes"), Dots(tips_at(0.5))],
        under_way=None if state.step is None else items_at(state.progress(SLIDE), state.progress(MARK)),
    )


def _equation(surface: list[Item], values: Array) -> str:
    """The words that name what `_surface` drew."""
    first = surface[0]
    if not isinstance(first, Curve):
        return f"The quadric $x^TA^{{-1}}x = {'1' if values.sum() >= 0 else '−1'}$"
    what = "Sections of the quadric" if first.points.shape[1] == 3 else "The quadric"
    return f"{what} $x^TA^{{-1}}x = ±1$"
