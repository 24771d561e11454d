"""The product of two doubly equiangular matrices."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..numerics import doubly, doubly_product
from ..scene.model.primitives import Axis, Heat, Plot, Space
from ..typesetting import markup
from .framework import checks
from .framework.declaration import Construction, View, ViewState
from .framework.factoring import factor
from .framework.parameters import Cosine
from .framework.results import Problem, Result
from .views import charts, mirror, vectors
from .views.embedding import embed
from .views.heatmaps import heat, matrix_map


class Factor(NamedTuple):
    """A factor, with the equiangular matrix that was reflected to make it."""

    before: Array
    after: Array
    normal: Array | None


Factors = tuple[Factor, Factor]


def compute(problem: Problem) -> Result[Factors]:
    n, cosines = len(problem.A), (problem.cos, problem.parameters["cos2"])
    starts = [factor(problem.A, cos).S for cos in cosines]
    first, second = (doubly(S, cos=cos) for S, cos in zip(starts, cosines, strict=True))
    found = doubly_product(first.S, second.S, cos1=cosines[0], cos2=cosines[1])
    unit = found.product / found.scale
    loss = n * checks.condition(cosines[0], n) * checks.condition(cosines[1], n)
    return Result(
        problem,
        matrices={"S1": first.S, "S2": second.S, "product": found.product},
        values={"scale": found.scale, "cos": found.cos},
        checks=(
            checks.equiangular(unit, found.cos, "$P^TP = cG_3$", loss=loss),
            checks.equiangular(unit.T, found.cos, "$PP^T = cG_3$", loss=loss),
        ),
        data=(Factor(starts[0], first.S, first.mirror), Factor(starts[1], second.S, second.mirror)),
        notes=(f"The columns of $P$, and its rows, meet at ${markup.angle(found.cos, 2)}$.",),
    )


def draw_vectors(result: Result[Factors], state: ViewState) -> Space:
    unit = result.matrices["product"] / result.values["scale"]
    embedding = embed(unit, state)
    tips = embedding(unit)
    angles = vectors.arcs(tips, result.values["cos"], embedding, busy=True)
    items = [
        *(angles if embedding.cone else angles[:2]),
        *mirror.rows_and_e(unit, embedding),
        *vectors.bold(tips, "p", "Columns", picked=embedding.picked),
    ]
    return vectors.space(embedding, items, note=f"$P/\\sqrt{{c}}$. {mirror.legend(unit, embedding)}")


def draw_factor(which: int, result: Result[Factors], state: ViewState) -> Space:
    return mirror.mirror_view(*result.data[which], replace(state, step=None))


def draw_sums(result: Result[Factors], state: ViewState) -> Heat:
    return heat(
        matrix_map(result.matrices["product"], "$P = \\bar{S}_1\\bar{S}_2$", columns="p", rows="r", sums=True)
    )


def draw_angle(result: Result[Factors], state: ViewState) -> Plot:
    n, cos, second = len(result.problem.A), result.problem.cos, result.problem.parameters["cos2"]
    degrees, first = charts.sweep(n)
    product_cos = (first + second + (n - 2) * first * second) / (1 + (n - 1) * first * second)
    third = np.degrees(np.arccos(np.clip(product_cos, -1, 1)))
    items = [
        charts.curve(degrees, degrees, "muted", "$θ$ itself", width=1.2, dashed=True, key="theta"),
        charts.curve(degrees, third, "accent", "angle of $P$", key="product"),
        charts.dot(markup.degrees_of(cos), markup.degrees_of(result.values["cos"]), "accent", key="product"),
    ]
    return charts.against_angle(items, Axis("angle", 0, float(degrees[-1]), degrees=True), cos, n)


CONSTRUCTION = Construction(
    name="doubly-product",
    title="Doubly equiangular product",
    group="Doubly equiangular",
    keywords="doubly equiangular, multiply, matrix product, compose",
    leading=("product", "scale", "cos"),
    formula="$P = \\bar{S}_1\\bar{S}_2 = \\sqrt{c} \\bar{S}_3$",
    explanation=(
        "Doubly equiangular matrices at the cosines $α$ and $α_2$ multiply to a multiple of a third, with "
        "$c = 1 + (n-1)αα_2$ and the cosine $α_3 = (α + α_2 + (n-2)αα_2)/c$. Both factors are made from $A$. A "
        "factor at $90°$ leaves the other’s angle as it is."
    ),
    compute=compute,
    script=(
        "first = eq.doubly(eq.sr(A, ANGLE).S, ANGLE)\n"
        "S1, S2 = first.S, eq.doubly(eq.sr(A, cos=cos2).S, cos=cos2).S\n"
        "f = eq.doubly_product(S1, S2, cos1=first.cos, cos2=cos2)\n"
        "product, scale, cos = f.product, f.scale, f.cos"
    ),
    views=(
        View("vectors", "Product", draw_vectors),
        View("sums", "Sums", draw_sums),
        View("angle", "Angle", draw_angle),
        View("first", "First factor", partial(draw_factor, 0)),
        View("second", "Second factor", partial(draw_factor, 1)),
    ),
    takes="square",
    example="1 -1 -1; 0 0 2; -2 3 -2",
    parameters=(Cosine("cos2", "Second angle", "The cosine of the second factor's angle", 0.1),),
    symbols={
        "S1": "$\\bar{S}_1$",
        "S2": "$\\bar{S}_2$",
        "product": "$P$",
        "scale": "scale $\\sqrt{c}$",
        "cos": "cosine of the product, $α_3$",
    },
    columns={"product": "p"},
)
