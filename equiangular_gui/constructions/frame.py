"""Inspecting any frame."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..numerics import Frame, frame
from ..typesetting import markup
from . import frame_angles
from .framework import checks
from .framework.declaration import Construction
from .framework.packing_record import improve
from .framework.parameters import Tolerance
from .framework.results import Check, FinePrint, Problem, Result
from .framework.rounded_frame import turning_tolerance
from .framework.rounded_input import with_offer
from .views import frames

_AS_GIVEN = ("given_tight", "parseval", "given_lower", "given_upper")
_OF_UNIT_VECTORS = (
    "tight",
    "equiangular",
    "equiangular_vectors",
    "tolerance",
    "coherence",
    "welch",
    "lower",
    "upper",
    "gerzon",
)


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def _room(found: Frame) -> str:
    d, count = found.F.shape
    field = "ℂ" if found.is_complex else "ℝ"
    return FinePrint(
        f"{_counted(count, 'vector')} in ${field}^{{{d}}}$, which has room for at most "
        f"{_counted(found.gerzon, 'distinct equiangular line')} (Gerzon)."
    )


def inspect(problem: Problem, columns: Array, tolerance: float | None = None) -> Result[Frame]:
    """What can be said of the unit vectors along these columns."""
    found = frame(columns, tolerance=tolerance)
    d, count = found.F.shape
    mean = count / d
    outside = max(0.0, found.lower - mean, mean - found.upper) / mean
    return Result(
        problem,
        matrices={"F": found.F},
        values={name: getattr(found, name) for name in _OF_UNIT_VECTORS},
        checks=(
            checks.equal("$‖f_i‖ = 1$", np.linalg.norm(found.F, axis=0), 1.0),
            Check("$μ ≥$ Welch bound", max(0.0, found.welch - found.coherence), checks.TOLERANCE),
            Check("bounds of $F$ enclose $N/d$", outside, checks.TOLERANCE),
        ),
        data=found,
        notes=(_room(found),),
    )


def _lengths_note(found: Frame) -> str:
    if found.given_tight and not found.tight:
        return "The frame is tight as given, but its unit vectors $F$ are not."
    if found.tight and not found.given_tight:
        return "The frame is not tight as given, but its unit vectors $F$ are."
    return FinePrint("$F$ holds the columns scaled to length 1. The angles are the same for both.")


def _notes(problem: Problem, found: Frame) -> tuple[str, ...]:
    notes = []
    if not found.spans:
        notes.append(
            f"The vectors do not span: they fill only {found.rank} of {len(found.F)} dimensions, so this is no frame."
        )
    if found.normalised:
        notes.append(_lengths_note(found))
    residuals = FinePrint(
        f"The unit vectors are off by ${markup.number(found.tight_residual, 2)}$ from tight, "
        f"${markup.number(found.lines_residual, 2)}$ from equiangular lines and "
        f"${markup.number(found.vectors_residual, 2)}$ from equiangular vectors."
    )
    notes += [*frame_angles.notes(found, problem.A), _room(found), residuals]
    if problem.parameters["tolerance"] is None and frame_angles.rounding_of(problem.A) is not None:
        notes.append(
            f"The tolerance, ${markup.number(found.tolerance, 2)}$, allows for the rounding of the entries."
        )
    return tuple(notes)


def _gains(before: Frame, after: Frame) -> list[str]:
    """The verdicts that a wider tolerance has turned to yes, each as a clause."""
    gains = []
    if after.parseval and not before.parseval:
        gains.append("this is a Parseval frame")
    elif after.given_tight and not before.given_tight:
        gains.append("the frame is tight")
    elif after.tight and not before.tight:
        gains.append("the unit vectors are a tight frame")
    if after.equiangular_vectors and not before.equiangular_vectors:
        gains.append("the vectors are equiangular")
    elif after.equiangular and not before.equiangular:
        gains.append("the lines are equiangular")
    return gains


def compute(problem: Problem) -> Result[Frame]:
    A, tolerance = problem.A, problem.parameters["tolerance"]
    result = inspect(problem, A, tolerance)
    found = result.data
    as_given = {name: getattr(found, name) for name in _AS_GIVEN}
    result = replace(
        result,
        values={**as_given, **result.values, **frame_angles.values(found)},
        notes=_notes(problem, found),
        remedies=() if found.tight and found.equiangular else improve(found.F),
    )
    turning = turning_tolerance(A, found) if tolerance is None else None
    if turning and (gains := _gains(found, frame(A, tolerance=turning))):
        return with_offer(result, turning, " and ".join(gains))
    return result


# These two also serve the constructions that make frames of unit vectors.
SCRIPT = (
    "F, coherence, welch, lower, upper = f.F, f.coherence, f.welch, f.lower, f.upper\n"
    "equiangular, tight = f.equiangular, f.tight"
)
SYMBOLS = {
    "F": "unit vectors $F$",
    "tight": "tight frame",
    "lower": "lower frame bound",
    "upper": "upper frame bound",
    "equiangular": "equiangular lines",
    "equiangular_vectors": "equiangular vectors",
    "coherence": "coherence $μ$",
    "welch": "Welch bound on $μ$",
    "gerzon": "Gerzon’s bound on $N$",
    "tolerance": "tolerance of the verdicts",
}

CONSTRUCTION = Construction(
    name="frame",
    title="Inspect a frame",
    group="Frames",
    keywords="coherence, frame bounds, frame operator, Welch bound, tight, Parseval, Gram matrix, Seidel matrix",
    leading=(*_AS_GIVEN, "equiangular", "coherence"),
    formula="$μ ≥ \\sqrt{\\frac{N - d}{d(N - 1)}}$",
    explanation=(
        "Any $N$ vectors in $d$ dimensions, real or complex. The frame bounds are the extreme eigenvalues of "
        "$AA^*$. The frame is tight when they agree, and Parseval when both are $1$. The coherence $μ$ is the "
        "largest $|\\cos|$ between two vectors. It meets the Welch bound above exactly when the unit vectors $F$ "
        "are both tight and equiangular as lines."
    ),
    compute=compute,
    script=(
        "f = eq.frame(A, tolerance=tolerance)\n"
        "given_tight, parseval = f.given_tight, f.parseval\n"
        "given_lower, given_upper = f.given_lower, f.given_upper\n"
        f"# The rest is of the columns scaled to length 1.\n{SCRIPT}\n{frame_angles.SCRIPT}"
    ),
    views=frames.VIEWS,
    takes="frame",
    example="-0.6 1 1 0 0.7; 0.8 1 0.1 -0.3 -1; 0.3 -0.2 -0.6 0.6 0.6",
    parameters=(
        Tolerance("tolerance", "Tolerance", "How far a verdict may be off and still be yes", rare=True),
    ),
    vectors=None,
    symbols={
        **SYMBOLS,
        **frame_angles.SYMBOLS,
        "given_tight": "tight frame",
        "parseval": "Parseval frame",
        "given_lower": "lower frame bound",
        "given_upper": "upper frame bound",
        "tight": "unit vectors: tight",
        "lower": "unit vectors: lower bound",
        "upper": "unit vectors: upper bound",
    },
    columns={"F": "f"},
)
