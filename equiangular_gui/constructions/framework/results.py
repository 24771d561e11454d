"""What goes into a construction and what comes out of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Generic, TypeVar

from ...arrays import Array
from ...exact.answer import Exact
from ...exact.written_forms import Form
from ...numerics import InputError
from ...typesetting import markup
from .parameters import Value

Data = TypeVar("Data", covariant=True)


@dataclass(frozen=True, eq=False)
class Problem:
    A: Array  # empty when the construction takes no matrix
    cos: float
    parameters: Mapping[str, Any]


@dataclass(frozen=True)
class Check:
    """An identity, and by how much the result misses it."""

    name: str  # markup
    residual: float
    tolerance: float
    exact: bool = False  # found in exact arithmetic

    @property
    def ok(self) -> bool:
        return self.residual <= self.tolerance


@dataclass(frozen=True, eq=False)
class Remedy:
    """An edit that is offered as one click."""

    label: str
    matrix: Array | None = None
    cos: float | None = None
    parameters: Mapping[str, Value] = field(default_factory=dict)
    construction: str = ""  # to switch to first


class Refusal(InputError):
    """Bad input that has a remedy."""

    def __init__(self, message: str, where: str, *remedies: Remedy, column: int | None = None) -> None:
        super().__init__(message, where, column)
        self.remedies = remedies


class FinePrint(str):
    """A note that is no part of the answer. The window folds it away."""


@dataclass(frozen=True, eq=False)
class Result(Generic[Data]):
    """A long computation may hand `jobs.report` a result that is not yet `finished`."""

    problem: Problem
    matrices: Mapping[str, Array]
    _: KW_ONLY
    values: Mapping[str, Any] = field(default_factory=dict)
    checks: tuple[Check, ...] = ()
    data: Data = None  # type: ignore[assignment]  # what else the construction's own views need
    missing: str = ""  # why the thing asked for does not exist; plain text
    notes: tuple[str, ...] = ()  # markup
    remedies: tuple[Remedy, ...] = ()
    feasible: tuple[tuple[float, float], ...] | None = None  # the cosines that work, to paint on the slider
    unsure: str = ""  # why the verdict, yes or no, is not safe or not known; plain text
    known: bool = False  # what is missing does exist; we only cannot build it
    finished: bool = True
    fault: Refusal | None = None  # the input is bad, and this is as far as the work came
    # For a matrix whose columns do not go one to one with those of A: the column of A behind each.
    sources: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    exact: Exact | None = None  # None until it is asked for

    def form(self, name: str) -> Form | None:
        """The exact form of a value or of a number in the steps, if it is known and short enough to read."""
        form = self.exact and (self.exact.values.get(name) or self.exact.numbers.get(name))
        return form if form and form.short else None

    def number(self, name: str, value: float) -> str:
        """That number as mathematics that may stand as a factor: exact if it can be, and else the decimal."""
        if (form := self.form(name)) is None:
            return markup.number(value)
        return f"({form.markup})" if form.is_sum else form.markup

    @property
    def exists(self) -> bool | None:
        """The verdict; None when it is not known."""
        return None if self.unsure else self.known or not self.missing

    @property
    def reason(self) -> str:
        return f"{self.missing} {self.unsure}".strip()
