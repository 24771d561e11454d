"""Doubly equiangular matrices, by one reflection."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..numerics import doubly
from ..numerics.core.rounding import entry_errors
from ..numerics.core.validation import EPS
from ..numerics.properties.doubly import sums_agree
from ..scene.model.primitives import Heat, Space
from ..typesetting import markup
from .framework import checks, rounded_input
from .framework.declaration import Construction, Step, View, ViewState
from .framework.factoring import factor
from .framework.results import Check, Problem, Result
from .views.heatmaps import gram_map, heat, matrix_map
from .views.mirror import mirror_view


class Reflection(NamedTuple):
    start: Array  # S, before the reflection
    mirror: Array | None
    rounded: bool  # whether S was taken as doubly equiangular already, within the tolerance


def _tolerance_for(start: Array, problem: Problem) -> float | None:
    """The tolerance for the S made from A. If A is doubly equiangular but for rounding, so is S."""
    A, given = problem.A, problem.parameters["tolerance"]
    errors = entry_errors(A, given)
    lengths = np.einsum("ij,ij->j", start, A)  # as good as any, if A is about a multiple of S
    if not (lengths > 0).all():
        return given
    units = A / lengths
    error = 4 * EPS + (0.0 if errors is None else float((errors / lengths).max()))  # in an entry of those
    drift = float(np.abs(start - units).max())
    is_equiangular = drift <= min(10 * len(A) * error, 0.1)
    if is_equiangular and sums_agree(units.sum(axis=1), np.full(A.shape, error)):
        return min(error + drift, 0.5)
    return given


def nonnegative_from(n: int) -> float:
    """The cosine from which on a doubly equiangular matrix with positive sums has no negative entry.

    A unit vector with a negative entry has a sum below √(n−1), and the sums here are √(1+(n−1)α).
    """
    return (n - 2) / (n - 1)


def _is_nonnegative(S: Array) -> bool:
    return bool(S.min() >= -4 * len(S) * EPS)


def _sign_note(S: Array, cos: float) -> str:
    """Whether the entries are nonnegative, and whether the angle alone makes them so."""
    bound = nonnegative_from(len(S))
    condition = f"$α ≥ (n−2)/(n−1) = {markup.number(bound)}$ (up to ${markup.angle(bound, 2)}$)"
    if not _is_nonnegative(S):
        return f"The least entry is ${markup.number(S.min())}$. None is negative when {condition}."
    certain = (
        f"as always when {condition}" if cos >= bound else f"though that is certain only when {condition}"
    )
    return f"No entry is negative, {certain}. So $\\bar{{S}}$ divided by its row sum is doubly stochastic."


def compute(problem: Problem) -> Result[Reflection]:
    cos, n = problem.cos, len(problem.A)
    start = factor(problem.A, cos).S
    tolerance = _tolerance_for(start, problem)
    found = doubly(start, cos=cos, tolerance=tolerance)
    S, loss = found.S, n * checks.condition(cos, n)
    column_sums, row_sums = S.sum(axis=0), S.sum(axis=1)
    identities = [
        checks.equiangular(S, cos, "$\\bar{S}^T\\bar{S} = G$"),
        checks.equiangular(S.T, cos, "$\\bar{S}\\bar{S}^T = G$", loss=loss),
        checks.equal("row and column sums", np.array([column_sums, row_sums]), found.row_sum, loss),
        # Every G and G^½ is a combination of I and eeᵀ, so commuting with eeᵀ is commuting with them all.
        checks.equal("$\\bar{S}G = G\\bar{S}$", row_sums[:, None], column_sums, loss),
    ]
    if n > 1 and cos >= nonnegative_from(n):
        identities.append(Check("no negative entry", max(0.0, -float(S.min())), checks.allowing(loss)))
    stated = rounded_input.stated(problem) if found.mirror is None else {}
    notes = []
    if stated:
        notes.append(
            f"No mirror is needed: the rows are equiangular already, as {rounded_input.allowance(problem)}"
        )
    if n > 1:
        notes.append(_sign_note(S, cos))
    return Result(
        replace(problem, parameters={"tolerance": tolerance}),  # for the script
        matrices={"S": S},
        values={"row_sum": found.row_sum, **stated},
        checks=tuple(identities),
        data=Reflection(start, found.mirror, rounded=bool(stated)),
        notes=tuple(notes),
    )


def steps(result: Result[Reflection]) -> list[Step]:
    n, row_sum = len(result.problem.A), result.values["row_sum"]
    theta = markup.angle(result.problem.cos)
    total = result.number("row_sum", row_sum)
    length = result.number("sum_length", row_sum * n**0.5)
    mirror = "Put a mirror halfway between the two directions."
    if result.data.mirror is None:
        mirror = "The two directions agree already, so no mirror is needed."
    return [
        Step(f"Start from columns that meet at ${theta}$. The rows need not.", "$S^TS = G$"),
        Step("Add up the columns. The sum is their axis of symmetry.", f"$‖Se‖ = {length}$"),
        Step(
            "The rows are equiangular when that axis points along $e$, the vector of ones.",
            f"$\\bar{{S}}e = {total} e$",
        ),
        Step(mirror, f"$u = Se - {total} e$"),
        Step(
            "Reflect every column. Their angles stay, and their sum lands along $e$.",
            "$\\bar{S} = (I - 2uu^T/u^Tu)S$",
        ),
        Step(
            f"Now the rows meet at ${theta}$ too, and every row and column sums to ${total}$.",
            "$\\bar{S}\\bar{S}^T = G$",
        ),
    ]


def draw_vectors(result: Result[Reflection], state: ViewState) -> Space:
    return mirror_view(result.data.start, result.matrices["S"], result.data.mirror, state)


def draw_sums(result: Result[Reflection], state: ViewState) -> Heat:
    """S̄ with its sums; and its doubly stochastic multiple, when it has one."""
    S, row_sum = result.matrices["S"], result.values["row_sum"]
    maps = [matrix_map(S, "$\\bar{S}$", columns="\\bar{s}", rows="r", sums=True)]
    if _is_nonnegative(S) and row_sum > 1:
        title = f"Doubly stochastic: $\\bar{{S}}/{markup.number(row_sum)}$"
        maps.append(matrix_map(S / row_sum, title, columns="\\bar{s}", rows="r", sums=True))
    return heat(*maps)


def draw_gram(result: Result[Reflection], state: ViewState) -> Heat:
    return heat(
        gram_map(result.data.start.T, "Rows before", "r"), gram_map(result.matrices["S"].T, "Rows after", "r")
    )


CONSTRUCTION = Construction(
    name="doubly",
    title="Doubly equiangular basis",
    group="Doubly equiangular",
    keywords=(
        "doubly equiangular, doubly stochastic, doubly orthogonal, nonnegative, normal matrix, Householder "
        "reflection, mirror, row sums"
    ),
    leading=("S", "row_sum"),
    formula="$\\bar{S}^T\\bar{S} = \\bar{S}\\bar{S}^T = G$",
    explanation=(
        "One reflection carries the sum of the columns of $S$ to the direction of $e$, and then the rows are "
        "equiangular as well. $\\bar{S}$ is normal, and all its rows and columns sum to $\\sqrt{1 + (n-1)α}$. At "
        "$90°$ it is doubly orthogonal. It commutes with $G$ and $G^{1/2}$, whatever their angle. "
        "When $α ≥ (n-2)/(n-1)$ no entry is negative, and $\\bar{S}$ divided by its row sum is doubly stochastic."
    ),
    compute=compute,
    script="f = eq.doubly(eq.sr(A, ANGLE).S, ANGLE, tolerance=tolerance)\nS, row_sum = f.S, f.row_sum",
    views=(
        View("vectors", "Vectors", draw_vectors),
        View("sums", "Sums", draw_sums),
        View("gram", "Gram", draw_gram),
    ),
    takes="square",
    example="2 0 2; 2 -2 -1; -2 -1 0",
    parameters=(rounded_input.TOLERANCE,),
    symbols={"S": "$\\bar{S}$", "row_sum": "sum of each row and column", **rounded_input.SYMBOLS},
    steps=steps,
    columns={"S": "\\bar{s}"},
)
