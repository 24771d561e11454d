"""The steps of Gram–Schmidt at any angle, in words and formulas. The letters are the worked solution's."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...arrays import Array
from ...exact.written_forms import SLASHED
from ...jobs import cached
from ...numerics.algorithm.metric import length
from ...typesetting import markup
from ..framework.declaration import Step, StepsOnDemand
from ..framework.results import Result
from .walk import STEPPED, Walk, tilt_of

MOST_LISTED = 4  # entries of a vector, in a formula
_NOISE = 1e-13  # of a vector's largest entry: anything smaller is written as 0

Words = tuple[str, str]  # a step's sentence and its formula


@dataclass(frozen=True)
class Wording:
    """What things are called. The defaults suit columns of numbers."""

    noun: str = "vector"
    inputs: str = "the columns of $A$"
    given: str = "a"
    found: str = "s"
    projection: str = "p"
    target: str = "b"

    @property
    def of_columns(self) -> bool:
        """Whether there is a matrix A to speak of, and a picture with cones."""
        return self.noun == "vector"


def decimals_of(vector: Array, digits: int = 4) -> list[str]:
    """Its entries as mathematics, without what is only rounding."""
    noise = _NOISE * float(np.abs(vector).max())
    texts = []
    for entry in vector.tolist():
        real, imaginary = (part if abs(part) > noise else 0.0 for part in (entry.real, entry.imag))
        if imaginary and not real:
            texts.append(f"{markup.number(imaginary, digits)}i")
        else:
            texts.append(markup.number(complex(real, imaginary), digits))
    return texts


class _Narrator:
    """Has a method for each stage of a `Walk`, under its name."""

    def __init__(self, walk: Walk, result: Result, wording: Wording) -> None:
        self.walk, self.result, self.wording = walk, result, wording
        self.cos = result.problem.cos
        self.theta = markup.angle(self.cos)

    def step(self, stage: str, column: int | None) -> Step:
        if column is not None:
            sentence, formula = getattr(self, stage)(column)
        elif stage == "result":
            sentence, formula = self.closing()
            column = self.walk.stopped
        else:
            sentence, formula = getattr(self, stage)()
        return Step(sentence, formula, column=column, stage=stage)

    # How numbers are written. `name` is that of their exact form.

    def _equals(self, name: str) -> str:
        """Among exact numbers, one that is too long to read is marked."""
        exact = self.result.exact
        return "≈" if exact and exact.numbers and not self.result.form(name) else "="

    def _length(self, vector: str, name: str, value: float) -> str:
        form = self.result.form(name)
        return f"$‖{vector}‖ {self._equals(name)} {form.written(SLASHED) if form else markup.number(value)}$"

    def _scaled(self, unit: str, vector: str, name: str, size: float) -> str:
        divisor = markup.number(size)
        if form := self.result.form(name):
            divisor = form.written(SLASHED) if form.is_atom else f"({form.written(SLASHED)})"
        return f"${unit} {self._equals(name)} {vector} / {divisor}$"

    def _entries(self, symbol: str, name: str, vector: Array) -> str:
        exact = self.result.exact
        forms = [row[0] for row in exact.matrices.get(name, ())] if exact else []
        if forms and all(form.short for form in forms):
            sign, texts = "=", [form.written(SLASHED) for form in forms]
        else:
            sign, texts = "≈" if forms else "=", decimals_of(vector)
        if len(texts) > MOST_LISTED:
            texts = [*texts[: MOST_LISTED - 1], "…"]
        listed = texts[0] if len(texts) == 1 else f"({', '.join(texts)})"
        return f"${symbol} {sign} {listed}$"

    # The stages of column j, which has k vectors before it.

    def _given(self, j: int) -> str:
        return f"{self.wording.given}_{{{j + 1}}}" if j >= 9 else f"{self.wording.given}_{j + 1}"

    def _projection(self, j: int) -> str:
        return f"{self.wording.projection}_{j + 1}"

    def _sizes(self, j: int) -> list[float]:
        """Those of the column's parts along the earlier vectors, and last that of its remainder if it has one."""
        return np.abs(self.walk.products(j)).tolist()

    def take(self, j: int) -> Words:
        a, noun, size = self._given(j), self.wording.noun, math.hypot(*self._sizes(j))
        if self.walk.earlier(j):
            return f"Take the next input {noun}, ${a}$.", self._length(a, f"a{j + 1}", size)
        if j in self.walk.dependent:
            return f"${a}$ is zero, and has no direction. Pass over it.", f"${a} = 0$"
        first = f"{self.wording.found}_1"
        if self.walk.tilts:
            return f"Scale the first {noun} to length 1.", self._scaled(first, a, f"a{j + 1}", size)
        formula = f"$w_1 = {a}$,  {self._scaled(first, 'w_1', f'a{j + 1}', size)}"
        return f"Keep the first {noun} as $w_1$, and scale it to length 1.", formula

    def project(self, j: int) -> Words:
        size = math.hypot(*self._sizes(j)[: self.walk.earlier(j)])
        sentence = f"Project ${self._given(j)}$ on the span of the {self.wording.noun}s so far."
        return sentence, self._length(self._projection(j), f"p{j + 1}", size)

    def remainder(self, j: int) -> Words:
        difference = f"{self._given(j)} − {self._projection(j)}"
        if j in self.walk.dependent:
            then = "Pass over it." if self.walk.stopped is None else "Zero cannot be scaled to length 1."
            return f"Nothing is left: ${self._given(j)}$ lies in that span. {then}", f"${difference} = 0$"
        number, size = self.walk.earlier(j) + 1, self._sizes(j)[-1]
        w, q = f"w_{number}", f"q_{number}"
        if self.walk.tilts:
            sentence = f"What is left, ${w}$, is orthogonal to that span; at length 1 it is ${q}$."
            return sentence, f"${w} = {difference}$,  {self._scaled(q, w, f'w{j + 1}', size)}"
        sentence = "Subtract the projection. What is left is orthogonal to that span."
        return sentence, f"${w} = {difference}$,  {self._length(w, f'w{j + 1}', size)}"

    def normalise(self, j: int) -> Words:
        number = self.walk.earlier(j) + 1
        formula = self._scaled(
            f"{self.wording.found}_{number}", f"w_{number}", f"w{j + 1}", self._sizes(j)[-1]
        )
        return f"Scale $w_{number}$ to length 1.", formula

    def sum(self, j: int) -> Words:
        k, s = self.walk.earlier(j), self.wording.found
        earlier = " + ".join(f"{s}_{i + 1}" for i in range(k)) if k <= 3 else f"{s}_1 + … + {s}_{k}"
        size = math.sqrt(k * (1 + (k - 1) * self.cos))
        sentence = f"Add up the earlier {self.wording.noun}s: $z$ leans equally on them all."
        return sentence, f"$z = {earlier}$,  {self._length('z', f'z{j + 1}', size)}"

    def tilt(self, j: int) -> Words:
        k, name = self.walk.earlier(j), f"tilt{j + 1}"
        q, tilt = f"q_{k + 1}", tilt_of(self.cos, k)
        if not tilt:
            return "At $90°$ there is nothing to tilt: this is Gram–Schmidt.", f"$v = {q}$"
        way, sign = ("toward", "+") if tilt > 0 else ("away from", "−")
        formula = f"$v {self._equals(name)} {q} {sign} {self.result.number(name, abs(tilt))} z/‖z‖$"
        return f"Tilt ${q}$ {way} $z$ by ${_tilt_angle(self.cos, k)}$.", formula

    def land(self, j: int) -> Words:
        k = self.walk.earlier(j)
        s = f"{self.wording.found}_{k + 1}"
        if not self.wording.of_columns:
            sentence = (
                f"At length 1 it is ${s}$, which meets each earlier {self.wording.noun} at ${self.theta}$."
            )
        elif k == 1:
            sentence = f"${s}$ lands on the cone of angle ${self.theta}$ round $s_1$."
        else:
            sentence = f"${s}$ lands where the cones of angle ${self.theta}$ round the earlier vectors meet."
        return sentence, self._scaled(s, "v", f"v{j + 1}", math.hypot(1, tilt_of(self.cos, k)))

    # Before the columns, and after them.

    def _identity(self, holds: bool) -> str:
        sign = "=" if holds else "≠"
        if self.wording.of_columns:
            return f"${self.walk.gram_product} {sign} {self.walk.gram_goal}$"
        found = self.wording.found
        return f"$⟨{found}_i, {found}_j⟩ {sign} {'α' if self.walk.tilts else '0'}$"

    def start(self) -> Words:
        opening, noun = f"Start from {self.wording.inputs}. The goal:", self.wording.noun
        if not self.walk.tilts:
            return f"{opening} orthonormal {noun}s with the same span.", self._identity(True)
        formula = f"$α = {self.result.number('cos', self.cos)}$"
        return f"{opening} unit {noun}s that all meet at ${self.theta}$.", formula

    def closing(self) -> Words:
        walk, checks = self.walk, self.result.checks
        if walk.stopped is not None:
            a, p = self._given(walk.stopped), f"{self.wording.projection}_{{{walk.stopped + 1}}}"
            before = "columns" if self.wording.of_columns else f"{self.wording.noun}s"
            return (
                f"The algorithm stops at ${a}$, which depends on the {before} before it.",
                f"${a} − {p} = 0$",
            )
        opening = "The rest follow alike. Every pair" if walk.reached > STEPPED else "Every pair"
        # The first check is that of the angles. Beside exact results it comes again, for the decimals.
        of_angles = [*checks[:1], *(check for check in checks if walk.gram_product in check.name)]
        if not all(check.ok for check in of_angles):
            return f"{opening} should meet at ${self.theta}$, but rounding has spoilt that.", self._identity(
                False
            )
        if not self.wording.of_columns:
            return f"{opening} meets at ${self.theta}$.", self._identity(True)
        return (
            f"{opening} meets at ${self.theta}$, and $R$ records how to get $A$ back.",
            f"$A = {walk.name}R$",
        )

    # The stages of the target.

    def projection(self) -> Words:
        assert self.walk.projected
        b, p, vector = self.wording.target, self.wording.projection, self.walk.projected.projection
        if self.wording.of_columns and len(vector) <= MOST_LISTED:
            formula = self._entries(p, "projection", vector)
        else:
            formula = self._length(p, "p", length(vector, self.walk.metric))
        return (
            f"Project ${b}$ on the span: ${p}$ is the {self.wording.noun} there that is nearest to it.",
            formula,
        )

    def distance(self) -> Words:
        assert self.walk.projected
        b, p, distance = self.wording.target, self.wording.projection, self.walk.projected.distance
        if not distance:
            return f"Nothing is left: ${b}$ lies in the span.", f"${b} − {p} = 0$"
        sentence = f"The remainder is orthogonal to the span. Its length is the distance of ${b}$ from there."
        return sentence, self._length(f"{b} − {p}", "distance", distance)

    def coordinates(self) -> Words:
        assert self.walk.projected
        b, p, found = self.wording.target, self.wording.projection, self.wording.found
        if self.walk.tilts:
            sentence = (
                f"Write ${p}$ in terms of the ${found}_i$. These coordinates change with $θ$; ${p}$ does not."
            )
        else:
            sentence = f"In an orthonormal basis the coordinates of ${p}$ are inner products: $c_i = ⟨{b}, {found}_i⟩$."
        return sentence, self._entries("c", "coordinates", self.walk.projected.coordinates)

    def solution(self) -> Words:
        assert self.walk.projected
        solution = self.walk.projected.solution
        if not self.wording.of_columns:
            sentence = f"Undo $R$ to write ${self.wording.projection}$ in terms of {self.wording.inputs}."
            return sentence, self._entries("R^{-1}c", "solution", solution)
        outcome = "solves $Ax = b$ by least squares" if self.walk.projected.distance else "solves $Ax = b$"
        sentence = f"Solve $Rx = c$ from the last row up. This $x$ {outcome}."
        if self.walk.dependent:
            sentence += " It is $0$ at the columns that were passed over."
        return sentence, self._entries("x", "solution", solution)


def _tilt_angle(cos: float, earlier: int) -> str:
    return markup.angle(1 / math.hypot(1, tilt_of(cos, earlier)))


def steps_along(walk: Walk, result: Result, wording: Wording) -> Sequence[Step]:
    """The steps of a walk in any space. The result gives the angle, the checks and the exact numbers."""
    narrator = _Narrator(walk, result, wording)
    return StepsOnDemand([partial(narrator.step, stage, column) for stage, column in walk.plan])


@cached  # every frame of a step asks how many there are
def steps(result: Result[Walk]) -> Sequence[Step]:
    return [] if result.missing else steps_along(result.data, result, Wording(found=result.data.letter))


def _quoted_tilt(result: Result[Walk], column: int | None) -> str:
    """Of the second vector, unless the step is about a later one."""
    earlier = max(result.data.earlier(column or 0), 1)
    if result.missing or earlier >= len(result.data.kept):
        return ""
    return _tilt_angle(result.problem.cos, earlier)


QUOTABLE = {
    "tilt": _quoted_tilt,
    "toward": lambda result, column: "\\text{toward}" if result.problem.cos >= 0 else "\\text{away from}",
}
