"""What the declarations of `sr` and `qr` have in common."""

from __future__ import annotations

from ..framework.declaration import View
from ..framework.parameters import Choice, Numbers
from .complex_pictures import BLOCH_SPHERE
from .matrix_pictures import draw_cosines, draw_factors
from .pictures import draw_vectors
from .source_colours import coloured_by_source
from .stability import METHOD_NAMES, STABILITY
from .target_pictures import COORDINATES, PROJECTION

TARGET = Numbers(
    "target",
    "Project $b$",
    "A vector b to project on the span of A, which solves Ax = b by least squares",
    placeholder="b in Ax = b (optional)",
)
METRIC = Numbers(
    "metric",
    "Metric $M$",
    "A positive definite M for the inner product ⟨x, y⟩ = yᴴMx, or the weights on its diagonal",
    placeholder="weights or a matrix",
    rare=True,
)
METHOD = Choice(
    "method",
    "Method",
    "How it is computed; classical is the algorithm as printed",
    default="stable",
    options=METHOD_NAMES,
    rare=True,
)
DEPENDENT = Choice(
    "dependent",
    "If dependent",
    "What to do with a column that depends on those before it",
    default="stop",
    options={"stop": "Stop", "skip": "Skip"},
    rare=True,
)

VIEWS = (
    coloured_by_source(View("vectors", "Vectors", draw_vectors)),
    coloured_by_source(BLOCH_SPHERE),
    coloured_by_source(COORDINATES),
    PROJECTION,
    coloured_by_source(View("gram", "Gram", draw_cosines)),
    coloured_by_source(View("factors", "Factors", draw_factors)),
    STABILITY,
)
