"""Whether a matrix has equiangular eigenvectors."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations

import numpy as np

from ..arrays import Array
from ..numerics import Eigenvectors, eigenvectors
from ..numerics.factorisations.cones import chords, degrees_across, telling_decimals
from ..numerics.factorisations.eigenvectors import eigenvectors_within
from ..scene.model.palette import Colour
from ..scene.model.primitives import Curve, Heat, Item, Plot, Space, member_key
from ..typesetting import markup
from .framework import checks, rounded_input
from .framework.angle_text import common_angle
from .framework.declaration import Construction, View, ViewState
from .framework.results import Check, Problem, Result
from .views import charts, vectors
from .views.embedding import MOST_ARROWS, embed
from .views.heatmaps import gram_map, heat

_LOSS = 1e6  # eigenvectors feel rounding far more than eigenvalues do
_MOST_IN_LEGEND = 4


def _similar(A: Array, S: Array, D: Array, tolerance: float) -> Check:
    """AS = SD would hold for a singular S too, so S is inverted."""
    name, peak = "$A = SDS^{-1}$", float(np.abs(A).max()) or 1.0
    try:
        with np.errstate(all="ignore"):
            product = np.linalg.solve(S.T, (S * (np.diag(D) / peak)).T).T
    except np.linalg.LinAlgError:
        return Check(name, np.inf, checks.TOLERANCE)
    return checks.reproduces(
        name, product, A / peak, loss=_LOSS + 100 * np.linalg.cond(S), tolerance=tolerance / peak
    )


def compute(problem: Problem) -> Result[Eigenvectors]:
    result = rounded_input.verdict(problem, eigenvectors, eigenvectors_within)
    found = result.data
    S, D, cos = found.S, found.D, found.cos
    if S is None or D is None or cos is None:
        return result
    identities = [checks.equiangular(S, cos, loss=_LOSS), _similar(problem.A, S, D, found.tolerance)]
    if len(S) > 2:
        identities.insert(1, checks.equidistant(S, _LOSS))
    return replace(
        result,
        matrices={"S": S, "D": D},
        values={"cos": cos, **result.values},
        checks=tuple(identities),
        notes=(f"The eigenvectors all meet at ${common_angle(S, cos)}$.", *result.notes),
    )


def _symbol(result: Result[Eigenvectors]) -> str:
    return "v" if result.missing else "s"


def _arcs(numbered: list[tuple[int, Array]], differing: bool) -> list[Item]:
    """The angle of each pair, with enough decimals to tell them apart."""
    if len(numbered) < 2:
        return []
    angles = degrees_across(chords(np.column_stack([tip for _, tip in numbered])))
    decimals = telling_decimals(angles if differing else angles[:1])
    items: list[Item] = []
    for ((i, u), (j, v)), angle in zip(combinations(numbered, 2), angles, strict=True):
        colour: Colour = "bad" if differing else "muted"
        face, curve = vectors.arc(u, v, float(u @ v), colour=colour, key=vectors.angle_key(i, j))
        size = f"{angle:.{decimals}f}".rstrip("0").rstrip(".")
        items += [face, curve.changed(label=f"${size}°$")]
    return items


def draw_vectors(result: Result[Eigenvectors], state: ViewState) -> Space:
    V, values = result.data.vectors, result.data.vector_values
    principal = None
    if result.missing:  # they make no cone
        principal = np.linalg.svd(V[:, :MOST_ARROWS], full_matrices=False).U[:, :3]
    embedding = embed(V, state, principal)
    tips = embedding(V)
    numbered = list(vectors.numbered(tips, embedding.picked))
    items: list[Item] = []
    if embedding.exact and len(tips) <= 3:
        items += _arcs(numbered, differing=bool(result.missing))
        items += [
            Curve(
                np.array([-1.15 * tip, 0 * tip]),
                key=member_key("eigenline", j),
                column=j,
                dashed=True,
                colour=j,
                opacity=0.5,
                layer="Eigenlines",
            )
            for j, tip in numbered
        ]
    arrows = vectors.bold(tips, _symbol(result), picked=embedding.picked)
    if len(tips) <= _MOST_IN_LEGEND:
        arrows = [
            arrow.changed(legend=f"$λ_{{{j + 1}}} = {markup.number(values[j], 3)}$")
            for arrow, (j, _) in zip(arrows, numbered, strict=True)
        ]
    return vectors.space(embedding, [*items, *arrows])


def draw_gram(result: Result[Eigenvectors], state: ViewState) -> Heat:
    return heat(gram_map(result.data.vectors, "Cosines between eigenvectors", _symbol(result)))


def numbered_eigenvalues(found: Eigenvectors) -> Array:
    """λ₁, λ₂, …: first those of the eigenvectors, ascending, and then those that have none."""
    rest = found.eigenvalues
    for value in found.vector_values:
        rest = np.delete(rest, np.abs(rest - value).argmin())
    return np.concatenate([found.vector_values, rest])


def draw_eigenvalues(result: Result[Eigenvectors], state: ViewState) -> Plot:
    return charts.eigenvalue_plane(numbered_eigenvalues(result.data))


def _has_vectors(result: Result[Eigenvectors]) -> bool:
    return result.data.vectors.shape[1] > 0


CONSTRUCTION = Construction(
    name="eigenvectors",
    title="Equiangular eigenvectors",
    group="Factorisations",
    keywords="eigenvalues, eigendecomposition, diagonalise, diagonalize, eigenbasis, similarity, defective",
    leading=("cos", "S", "D"),
    formula="$A = SDS^{-1}$",
    explanation=(
        "Can the eigenvectors of $A$ be chosen to meet at one angle? Their signs are free, and so is the basis "
        "of a repeated eigenvalue; all such choices are covered. Symmetric matrices give $90°$, and every "
        "$2 × 2$ matrix with distinct real eigenvalues qualifies. Here the angle is found, not chosen."
    ),
    compute=compute,
    script="f = eq.eigenvectors(A, tolerance=tolerance)\nS, D, cos = f.S, f.D, f.cos",
    views=(
        View("vectors", "Vectors", draw_vectors, _has_vectors),
        View("gram", "Gram", draw_gram, _has_vectors),
        View("eigenvalues", "Eigenvalues", draw_eigenvalues),
    ),
    takes="square",
    example="0 -1 1; -2 1 2; -1 1 2",
    parameters=(rounded_input.TOLERANCE,),
    vectors=None,
    symbols={
        "cos": "common cosine $α$",
        "S": "eigenvectors $S$",
        "D": "eigenvalues $D$",
        **rounded_input.SYMBOLS,
    },
)
