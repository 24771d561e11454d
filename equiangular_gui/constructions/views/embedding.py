"""Bringing vectors of any dimension into the plane or into space."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...typesetting import markup
from ..framework.declaration import ViewState

MOST_ARROWS = 16


class Fit(NamedTuple):
    """How long the longest input is drawn, in unit vectors."""

    true_lengths: tuple[float, float]  # between these it is drawn as it is
    scaled_length: float  # and otherwise at about this length,
    round_scales: tuple[float, ...]  # by one of these times a power of ten


BESIDE_THE_SPHERE = Fit((0.3, 2.3), 1.6, (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8))
TRUE_TO_LENGTH = Fit((0.3, 10), 6, (1, 2, 5))


@dataclass(frozen=True, eq=False)
class Embedding:
    basis: Array  # what the axes of the picture stand for; orthonormal columns, except in a cone
    exact: bool  # whether angles are true
    axes: tuple[str, ...] = ()  # their names, if they are coordinate axes
    note: str = ""
    input_scales: Array | None = None  # 0 for an input that is not drawn
    picked: tuple[int, ...] = ()  # the columns that are drawn, if not the first ones
    cone: bool = False  # the vectors stand evenly round the third axis, which is their sum
    grid: bool = False
    grid_layer: str = ""  # under which the grid can be hidden, if the picture has one without being asked
    unit: float = 1.0  # how long a unit vector is in the picture, at most; a metric changes it
    largest_square: float = 0.5  # the side of the grid's squares, in such units, at most
    target_scale: float = 0.0  # as `input_scales`, for a target
    choice: int = 0  # how many vectors there are to pick three from, when they cannot all be drawn exactly

    @property
    def dim(self) -> int:
        return int(self.basis.shape[1])

    @property
    def whole(self) -> bool:
        """Whether the picture holds every vector as it is."""
        return self.exact and not self.picked

    def columns(self, count: int) -> Sequence[int]:
        """Those of `count` columns that are drawn."""
        return self.picked or range(min(count, MOST_ARROWS))

    def __call__(self, columns: Array) -> Array:
        """The drawn columns as rows of picture coordinates; or one vector as one point."""
        if columns.ndim == 2:
            columns = columns[:, list(self.picked)] if self.picked else columns[:, :MOST_ARROWS]
        return columns.T @ self.basis

    def lift(self, shift: Array) -> Array:
        """The least change of a vector that moves it by `shift` in the picture."""
        return np.linalg.pinv(self.basis.T) @ shift if self.cone else self.basis @ shift

    def noting(self, note: str) -> Embedding:
        return replace(self, note=f"{self.note} {note}".strip())


def embed(
    V: Array, state: ViewState, principal: Array | None = None, metric: Array | None = None
) -> Embedding:
    """Draw the columns of V exactly where they span at most three dimensions, or the three that were picked.

    Otherwise they are projected on three orthonormal `principal` directions. Without those, V is taken to be
    equiangular (in the `metric`), and is drawn as a cone.
    """
    n, count = V.shape
    if state.held is not None and max(state.held.picked, default=0) < count:
        return state.held
    if n <= 3:
        names = ("$x$", "$y$", "$z$")[: max(n, 2)]
        embedding = Embedding(np.eye(n, len(names)), exact=True, axes=names)
    elif (span := _small_span(V[:, :MOST_ARROWS])) is not None:
        embedding = Embedding(
            span, exact=True, note=f"Angles are true: this is the vectors’ own span within $ℝ^{{{n}}}$."
        )
    elif chosen := chosen_by_user(V, state):
        embedding = chosen
    else:
        if principal is None:
            embedding = _cone(V, metric)
        else:
            embedding = Embedding(principal, exact=False, note=_projected(n, "principal axes"))
        embedding = replace(embedding, choice=count)
        if state.picked and max(state.picked) >= count:
            embedding = embedding.noting(f"There is no vector {max(state.picked) + 1} to pick.")
    if count > MOST_ARROWS and not embedding.picked:
        embedding = embedding.noting(f"The first {MOST_ARROWS} of {count} vectors.")
    return replace(embedding, grid=state.grid)


def _projected(n: int, onto: str) -> str:
    return f"Projected from $ℝ^{{{n}}}$ on {onto}: angles are distorted."


def chosen_by_user(V: Array, state: ViewState) -> Embedding | None:
    """The span of the three columns that were picked, or else the three coordinates, if V has them."""
    (n, count), picked = V.shape, tuple(sorted(set(state.picked)))
    if len(picked) == 3 and picked[-1] < count and (span := _small_span(V[:, list(picked)])) is not None:
        note = "Vectors {}, {} and {}, exactly, in their own span.".format(*(j + 1 for j in picked))
        return Embedding(span, exact=True, note=note, picked=picked, choice=count)
    if state.coordinates and max(state.coordinates) < n:
        basis = (np.arange(n)[:, None] == state.coordinates).astype(float)
        names = tuple(f"$x_{{{k + 1}}}$" for k in state.coordinates)
        note = _projected(n, "chosen coordinates")
        return Embedding(basis, exact=False, axes=names, note=note, grid=state.grid, choice=count)
    return None


def _cone(V: Array, metric: Array | None) -> Embedding:
    """Equiangular vectors evenly round their sum, each with length 1 and at its true angle to the sum."""
    count, drawn = V.shape[1], V[:, :MOST_ARROWS]
    basis = np.column_stack([drawn @ umbrella(drawn.shape[1])[:, :2], V.sum(axis=1)])
    if metric is not None:
        basis = metric @ basis
    radial, _, upward = (V[:, 0] @ basis).tolist()  # upward is 1 + (count − 1)α
    height = math.sqrt(min(max(upward / count, 0.0), 1.0))
    across = math.sqrt(1 - height**2) / (radial or 1.0)
    basis *= (across, across, height / upward if height > 1e-7 else 0.0)
    if height > 1e-7:
        note = f"A regular cone, at the true ${markup.angle(height)}$ to the sum; other angles are distorted."
    else:
        note = "The sum is zero, so the cone is flat: angles are distorted."
    return Embedding(basis, exact=False, note=note, cone=True)


def umbrella(count: int) -> Array:
    """Three eigenvectors of every G, chosen so that equiangular vectors stand evenly round their sum."""
    turn = 2 * np.pi * np.arange(count) / count
    return np.column_stack([np.cos(turn), np.sin(turn), np.ones(count)])


def _small_span(V: Array) -> Array | None:
    sizes, mixes = np.linalg.eigh(V.T @ V)
    rank = len(sizes) if len(sizes) <= 3 else int((sizes > 1e-13 * sizes[-1]).sum())
    if rank > 3:
        return None
    U = np.linalg.qr(V @ mixes[:, -rank:])[0]
    # Turn the basis toward coordinate axes. It then depends on the span alone, and holds still as vectors move.
    rest, chosen = U.copy(), []
    for _ in range(rank):
        chosen.append(int(np.round((rest**2).sum(axis=1), 9).argmax()))
        pivot = rest[chosen[-1]] / np.linalg.norm(rest[chosen[-1]])
        rest -= np.outer(rest @ pivot, pivot)
    left, _, right = np.linalg.svd(U[sorted(chosen)].T)
    return U @ left @ right @ np.eye(rank, max(rank, 2))


def lengths(A: Array) -> Array:
    """The lengths of the columns, without overflow."""
    peak = np.abs(A).max(axis=0)
    return peak * np.linalg.norm(A / np.where(peak > 0, peak, 1), axis=0)


def _round_scale(length: float, fit: Fit) -> float:
    decade = 10.0 ** math.floor(math.log10(fit.scaled_length / length))
    scales = (step * decade for step in fit.round_scales)
    return max(scale for scale in scales if scale * length <= fit.scaled_length + 0.01)


def _shares(embedding: Embedding, V: Array) -> Array:
    """How much of each column's length shows in the picture."""
    sizes = lengths(V)
    return np.linalg.norm((V / np.where(sizes > 0, sizes, 1)).T @ embedding.basis, axis=1)


def lies_in(embedding: Embedding, V: Array) -> Array:
    """Whether each column lies wholly in the space that an exact picture shows."""
    return (_shares(embedding, V) > 1 - 1e-9) | ~V.any(axis=0)


def fitting_inputs(
    embedding: Embedding,
    A: Array,
    unit: float = 1.0,
    fit: Fit = BESIDE_THE_SPHERE,
    target: Array | None = None,
) -> Embedding:
    """Choose the scale at which the input vectors and a target fit beside results of length `unit`, and say so.

    An exact picture leaves out those that stick out of it.
    """
    if embedding.input_scales is not None:
        return embedding
    A = A[:, :MOST_ARROWS]
    scales, note = _scales(embedding, A if target is None else np.column_stack([A, target]), unit, fit)
    target_scale = 0.0 if target is None else float(scales[-1])
    fitted = replace(embedding, input_scales=scales[: A.shape[1]], target_scale=target_scale, unit=unit)
    return fitted.noting(note)


def _scales(embedding: Embedding, V: Array, unit: float, fit: Fit) -> tuple[Array, str]:
    """The scale of each column, and what the note must say of it."""
    sizes = lengths(V) / unit
    if embedding.cone:
        scale = 0.65 / (float((sizes * _shares(embedding, V)).max()) or 1.0)
        return np.full(len(sizes), min(scale, 1e300)), ""
    drawn = lies_in(embedding, V) if embedding.exact else np.full(len(sizes), True)
    seen = sizes[drawn & (sizes > 0)]
    longest = float(seen.max()) if len(seen) else 1.0
    if not 1e-200 < longest < 1e200 or (seen < 1e-3 * longest).any():
        return 1.3 * drawn / np.where(sizes > 0, sizes, 1), "Only the directions of the inputs are drawn."
    if fit.true_lengths[0] <= longest <= fit.true_lengths[1]:
        return 1.0 * drawn, ""
    scale = _round_scale(longest, fit)
    if fit is TRUE_TO_LENGTH:  # the inputs set the measure, and the grid keeps to them
        return scale * drawn, f"Unit vectors are drawn at ${markup.number(1 / scale)}$ times their length."
    return scale * drawn, f"Inputs are drawn at ${markup.number(scale)}$ times their length."


def shadow(embedding: Embedding, M: Array) -> Array:
    """The matrix of the ellipsoid that the image of the unit ball under M projects to."""
    flat = embedding.basis.T @ M
    if flat.shape[0] == flat.shape[1]:
        return flat
    sizes, axes = np.linalg.eigh(flat @ flat.T)
    return (axes * np.sqrt(np.maximum(sizes, 0))) @ axes.T
