"""The steps: those of `sr` in the words of functions, and then the approximations of the target."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ...formats.function_latex import latex
from ...jobs import cached
from ...numerics.algorithm.triangular import untilt_any
from ..framework.declaration import Step, StepsOnDemand
from ..framework.results import Result
from ..sr.steps import Wording, steps_along
from .formulas import (
    approximation_symbol,
    best_approximation,
    combination,
    equation,
    formula_of,
    target_formula,
)
from .run import Run

_DIGITS = 4
_MOST_TERMS = 6  # of a formula in a step
_WORDING = Wording(
    noun="function", given="f", found="p", projection="u", target="g", inputs="the given functions"
)


def _with_formula(result: Result[Run], step: Step) -> Step:
    """Spell out the function that a step takes or arrives at."""
    run, j = result.data, step.column
    if j is None:
        return step
    if run.walk.at(step.stage, j) == run.walk.at("land", j):
        spelt_out = formula_of(result, j, _DIGITS) if j < _MOST_TERMS else ""
    elif step.stage == "take":
        x = run.space.variable
        spelt_out = f"$f_{{{j + 1}}}({x}) = {latex(run.space.basis[j].tree, x, slashed=True)}$"
    else:
        return step
    parts = (spelt_out, step.formula) if step.stage == "take" and j else (step.formula, spelt_out)
    return replace(step, formula=",  ".join(filter(None, parts)))


def _approximation(result: Result[Run], count: int) -> Step:
    run = result.data
    found, last = run.orthonormal, count == len(run.space.basis)
    assert found.coordinates is not None
    symbol = approximation_symbol(run.space, count)
    if count == 1:
        by = "a constant" if run.space.powers else "a multiple of $f_1$"
        sentence = f"Project $g$ on $p_1$: this is its best approximation by {by}."
    else:
        among = f"of degree at most {count - 1}" if run.space.powers else f"by the first {count} functions"
        sentence = f"Project $g$ on a larger span, for its best approximation {among}."
        if not found.coordinates[count - 1]:
            sentence += f" $f_{{{count}}}$ brings it no closer."
    distance = result.number("distance" if last else "", float(run.distances[count]))
    parts = [f"$‖g − {symbol}‖ = {distance}$"]
    coefficients = found.approximation(count)
    if (coefficients != 0).sum() <= _MOST_TERMS:
        parts.insert(0, combination(result, symbol, coefficients, _DIGITS, "approximation" if last else ""))
    return Step(sentence, ",  ".join(parts), stage="projection" if last else "approximation")


def _take_target(result: Result[Run]) -> Step:
    run = result.data
    given = target_formula(run.space, slashed=True)
    length = f"$‖g‖ = {result.number('b', float(run.distances[0]))}$"
    return Step("Take the target, $g$.", f"{given},  {length}", stage="target")


def _coordinates(result: Result[Run]) -> Step:
    found = result.data.orthonormal
    assert found.coordinates is not None
    coordinates = untilt_any(found.coordinates[:, None], result.problem.cos)[:, 0]
    terms = [(c, f"p_{{{k + 1}}}") for k, c in enumerate(coordinates.tolist())]
    return Step(
        "Write $\\hat{g}$ in the new functions. As $θ$ moves the terms change, but their sum stays.",
        equation("\\hat{g}", terms, _DIGITS) if len(terms) <= _MOST_TERMS else "$\\hat{g} = \\sum c_k p_k$",
        stage="coordinates",
    )


def _solution(result: Result[Run]) -> Step:
    found = result.data.orthonormal
    assert found.coordinates is not None
    few = len(found.coordinates) <= _MOST_TERMS
    return Step(
        "Nothing in the span is nearer to $g$: the error is orthogonal to every $p_k$.",
        best_approximation(result, _DIGITS) if few else "$⟨g − \\hat{g}, p_k⟩ = 0$",
        stage="solution",
    )


@cached  # every frame of a step asks how many there are
def steps(result: Result[Run]) -> Sequence[Step]:
    run = result.data
    shared = steps_along(run.walk, result, _WORDING)

    def spelt_out(number: int) -> Step:
        return _with_formula(result, shared[number])

    makers: list[Callable[[], Step]] = [partial(spelt_out, number) for number in range(len(shared))]
    if run.space.target is not None and run.orthonormal.coordinates is not None:
        makers.append(partial(_take_target, result))
        makers += [partial(_approximation, result, count) for count in run.walk.counts]
        makers += [partial(_coordinates, result), partial(_solution, result)]
    return StepsOnDemand(makers)
