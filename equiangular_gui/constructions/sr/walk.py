"""The way of Gram–Schmidt through the columns of A, at any angle, for its steps and their pictures."""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Array
from ...numerics.algorithm.metric import inner_products
from ...numerics.algorithm.projection import Projection

STEPPED = 8  # columns that are taken step by step
# The kinds of work, in their order. Before the columns comes "start", and after them "result".
COLUMN_STAGES = ("take", "project", "remainder", "normalise", "sum", "tilt", "land")
TARGET_STAGES = ("projection", "distance", "coordinates", "solution")


def tilt_of(cos: float, earlier: int) -> float:
    """The tangent of the angle by which q is tilted toward the sum of the earlier vectors."""
    return cos * math.sqrt(earlier / ((1 - cos) * (1 + earlier * cos)))


@dataclass(frozen=True, eq=False)
class Walk:
    A: Array
    metric: Array | None
    Q: Array  # the Gram–Schmidt vectors, one for each column that is kept
    kept: tuple[int, ...]  # the column of A that gave each vector
    stopped: int | None = None  # the dependent column at which the run ended
    tilts: bool = True  # False for Gram–Schmidt itself, which ends with Q
    target: Array | None = None  # the vector b, if it was projected
    projected: Projection | None = None

    @property
    def letter(self) -> str:
        """That of the vectors that are found."""
        return "s" if self.tilts else "q"

    @property
    def name(self) -> str:
        """That of their matrix."""
        return self.letter.upper()

    @property
    def is_complex(self) -> bool:
        return any(part is not None and np.iscomplexobj(part) for part in (self.A, self.metric, self.target))

    @property
    def gram_product(self) -> str:
        """The inner products of the vectors that are found, as mathematics, such as S^TMS."""
        adjoint = "H" if np.iscomplexobj(self.Q) else "T"
        return f"{self.name}^{adjoint}{'' if self.metric is None else 'M'}{self.name}"

    @property
    def gram_goal(self) -> str:
        """What they should be."""
        return "G" if self.tilts else "I"

    @property
    def reached(self) -> int:
        """How many columns were looked at."""
        return self.A.shape[1] if self.stopped is None else self.stopped + 1

    @cached_property
    def dependent(self) -> tuple[int, ...]:
        """The columns of which nothing was left."""
        return tuple(sorted(set(range(self.reached)) - set(self.kept)))

    @property
    def columns(self) -> range:
        """Those that are taken step by step."""
        return range(min(self.reached, STEPPED))

    def earlier(self, column: int) -> int:
        """How many vectors there are before this column is taken."""
        return bisect_left(self.kept, column)

    def products(self, column: int) -> Array:
        """The inner products of a column with the earlier Gram–Schmidt vectors, and its own if it has one."""
        return inner_products(self.A[:, column], self.Q[:, : self.earlier(column + 1)], self.metric)

    def _stages_of(self, column: int) -> tuple[str, ...]:
        """Those that are a step of their own."""
        if not self.earlier(column):
            return ("take",)
        if column in self.dependent:
            return ("take", "project", "remainder")
        if self.tilts:
            return ("take", "project", "remainder", "sum", "tilt", "land")
        return ("take", "project", "remainder", "normalise")

    @cached_property
    def plan(self) -> tuple[tuple[str, int | None], ...]:
        """The stage and the column of each step."""
        through_columns = [(stage, column) for column in self.columns for stage in self._stages_of(column)]
        for_target = [(stage, None) for stage in TARGET_STAGES] if self.projected else []
        return (("start", None), *through_columns, ("result", None), *for_target)

    @cached_property
    def _numbers(self) -> dict[tuple[str, int | None], int]:
        numbers = {step: number for number, step in enumerate(self.plan)}
        for column in self.columns:
            number = numbers["take", column]
            for stage in COLUMN_STAGES:  # one that has no step is part of the step before it
                number = numbers.setdefault((stage, column), number)
        return numbers

    def at(self, stage: str, column: int | None = None) -> int:
        """The number of the step that holds this work. What is not shown in any counts as part of the result."""
        number = self._numbers.get((stage, column))
        return self._numbers["result", None] if number is None else number

    @property
    def last(self) -> int:
        """The closing step, which shows the finished picture."""
        return len(self.plan) - 1
