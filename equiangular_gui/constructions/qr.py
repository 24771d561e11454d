"""Gram–Schmidt: A = QR. It is `sr` at 90°, in a textbook's words."""

from __future__ import annotations

from dataclasses import replace

from .framework.declaration import Construction
from .framework.results import Problem, Remedy, Result
from .sr import computing, shared, target
from .sr.steps import steps
from .sr.walk import Walk

ONWARD = Remedy("Try an angle other than 90°", construction="sr")


def compute(problem: Problem) -> Result[Walk]:
    result = computing.compute(replace(problem, cos=0.0), tilts=False)
    if result.fault:
        return result
    return replace(result, remedies=(*result.remedies, ONWARD))


CONSTRUCTION = Construction(
    name="qr",
    title="Gram–Schmidt (QR)",
    group="The algorithm",
    keywords=(
        "QR decomposition, QR factorisation, orthonormal basis, orthogonal basis, orthogonalise, projection, "
        "least squares, best fit, distance to a subspace, complex, unitary, weighted inner product"
    ),
    leading=("distance", "projection", "solution", "Q", "R", "W", "remainder", "coordinates"),
    formula="$A = QR$,   $Q$ orthonormal",
    explanation=(
        "Each column of $A$ loses its projection on the earlier ones. What is left is the orthogonal basis $W$, "
        "and at length 1 the orthonormal basis $Q$. $R$ is upper triangular. Give a vector $b$ to project it on "
        "their span, and to solve $Ax = b$ by least squares."
    ),
    compute=compute,
    script=(
        "f = eq.sr(A, degrees=90, metric=metric, method=method, dependent=dependent)\n"
        "Q, R = f.Q, f.R\n"
        "W = Q * np.delete(R, f.skipped, axis=1).diagonal()" + target.SCRIPT
    ),
    views=tuple(view for view in shared.VIEWS if view.name != "coordinates"),  # that one is against θ
    takes="columns",
    takes_complex=True,
    example="2 -1 -3; 2 3 1; 0 0 2",
    parameters=(shared.TARGET, shared.METRIC, shared.METHOD, shared.DEPENDENT),
    vectors=None,
    admit=computing.admit,
    steps=steps,
    symbols={"W": "Before normalising: $W$", **target.SYMBOLS},
    columns={"Q": "q", "R": "r", "W": "w"},
)
