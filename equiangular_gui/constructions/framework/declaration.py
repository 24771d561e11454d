"""How a construction describes itself. Panels, command line and exports are all made from this."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, overload

from ...arrays import Array
from ...scene.model.primitives import Scene
from .parameters import Parameter, Value
from .results import Problem, Result

InputKind = Literal["columns", "square", "symmetric", "frame"]


@dataclass(frozen=True, eq=False)
class ViewState:
    """What a view needs to know beyond the result."""

    step: float | None = None  # between k − 1 and k, step k is under way; None is the finished picture
    coordinates: tuple[int, ...] = ()  # project on these coordinates instead of on principal axes
    held: Any = None  # the embedding to keep while a tip is dragged
    picked: tuple[int, ...] = ()  # three columns to draw exactly, in their own span
    grid: bool = False

    def progress(self, step: int) -> float:
        """How far that step has come: 0 before it, 1 after it, and easing in and out in between."""
        if self.step is None or self.step >= step:
            return 1.0
        elapsed = self.step - (step - 1)
        return (1 - math.cos(math.pi * elapsed)) / 2 if elapsed > 0 else 0.0

    def during(self, first: int, last: int) -> float:
        """The opacity of something that comes with step `first` and goes after step `last`."""
        return self.progress(first) * (1 - self.progress(last + 1))


@dataclass(frozen=True)
class View:
    name: str
    title: str
    draw: Callable[[Result, ViewState], Scene]
    applies: Callable[[Result], bool] = lambda result: True


@dataclass(frozen=True)
class Step:
    sentence: str  # markup
    formula: str = ""  # markup
    column: int | None = None
    stage: str = ""  # the kind of work, such as "project"; with the column it names the step


class StepsOnDemand(Sequence[Step]):
    """Steps that are put into words only when they are read. A drag reads at most one of them for each move."""

    def __init__(self, makers: Sequence[Callable[[], Step]]) -> None:
        self._makers = makers

    def __len__(self) -> int:
        return len(self._makers)

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> list[Step]: ...
    def __getitem__(self, index: int | slice) -> Step | list[Step]:
        return [make() for make in self._makers[index]] if isinstance(index, slice) else self._makers[index]()


@dataclass(frozen=True, eq=False)
class Construction:
    name: str
    title: str  # plain text
    group: str
    formula: str  # markup
    explanation: str  # markup
    compute: Callable[[Problem], Result]
    views: tuple[View, ...]
    script: str  # Python on the public API (`eq`) that assigns the matrices and values; `ANGLE` is filled in
    keywords: str = ""  # other words by which people look for it, with commas between them
    # The matrices and values that answer the question, in order. The window folds the others away.
    leading: tuple[str, ...] = ()
    takes: InputKind | None = None
    takes_complex: bool = False  # whether columns may be complex; a frame always may
    example: str = ""  # the matrix it shows until the user gives one: cells by spaces, rows by semicolons
    parameters: tuple[Parameter, ...] = ()
    # How many vectors share the angle, which sets its range. None when the construction takes no angle.
    vectors: Callable[[Array, Mapping[str, Any]], int] | None = lambda A, parameters: A.shape[1]
    # Refuses a matrix that does not suit the parameters. Without it, the matrix must be of the kind it takes.
    admit: Callable[[Array, Mapping[str, Any]], None] | None = None
    reaches_simplex: bool = False  # whether the widest angle itself gives a picture
    symbols: Mapping[str, str] = field(default_factory=dict)  # markup for the names of matrices and values
    in_place_of_no: Mapping[str, str] = field(default_factory=dict)  # for values whose "no" would mislead
    # The matrices whose columns go with the arrows, and the symbol for such a column.
    columns: Mapping[str, str] = field(default_factory=lambda: {"S": "s"})
    steps: Callable[[Result], Sequence[Step]] = lambda result: ()  # drawn by the first view
    catalogue: Callable[[], Sequence[tuple[str, Mapping[str, Value]]]] | None = None  # settings to pick from
    catalogue_label: str = "Presets"
    # What else a caption can quote: mathematics for a result and a step's column, or "" where it does not apply.
    quotable: Mapping[str, Callable[[Result, int | None], str]] = field(default_factory=dict)
    # The answer as lines of markup, for a result and a number of decimals. They are shown before the matrices.
    formulas: Callable[[Result, int], Sequence[str]] = lambda result, digits: ()

    def symbol(self, name: str) -> str:
        return self.symbols.get(name, f"${name}$" if len(name) == 1 else name)

    def verdict(self, name: str, holds: bool) -> str:
        return "yes" if holds else self.in_place_of_no.get(name, "no")

    def views_of(self, result: Result) -> list[View]:
        return [view for view in self.views if view.applies(result)]
