"""The kinds of parameter that a construction can declare. Each gets an editor and a `--set` for free."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import lru_cache
from typing import Any

from ...arrays import Array
from ...formats.expression import evaluate
from ...formats.reader import parse_parameter
from ...numerics import InputError

Value = bool | int | float | str | dict[str, Any]


@dataclass(frozen=True)
class _Declared:
    """What every parameter declares."""

    name: str  # in files and on the command line
    label: str  # markup, beside its field
    help: str
    _: KW_ONLY
    rare: bool = False  # the window folds it under More until it is set
    # Whether it can act, given the values of all the parameters as they were typed. If not, it is not shown.
    applies: Callable[[Mapping[str, Value]], bool] = field(default=lambda values: True)


@dataclass(frozen=True)
class Integer(_Declared):
    default: int
    low: int
    high: int

    def read(self, value: Value) -> int:
        text = str(value).strip()
        if not (text.isdecimal() and len(text) < 10 and self.low <= int(text) <= self.high):
            raise ValueError(f"must be a whole number from {self.low} to {self.high}, not {text[:20]!r}")
        return int(text)


@dataclass(frozen=True)
class Choice(_Declared):
    default: str
    options: Mapping[str, str]  # value -> what the window shows

    def read(self, value: Value) -> str:
        if (text := str(value).strip().lower()) not in self.options:
            raise ValueError(f"must be one of {', '.join(self.options)}, not {text[:20]!r}")
        return text


@dataclass(frozen=True)
class Flag(_Declared):
    default: bool = False

    def read(self, value: Value) -> bool:
        if (text := str(value).strip().lower()) not in ("true", "yes", "1", "false", "no", "0"):
            raise ValueError(f"must be yes or no, not {text[:20]!r}")
        return text in ("true", "yes", "1")


@dataclass(frozen=True)
class Cosine(_Declared):
    """A second angle, with the range of the first."""

    default: float

    def read(self, value: Value) -> float:
        number = value if isinstance(value, float) else evaluate(str(value))
        if isinstance(number, complex) or not -1 <= number <= 1:
            raise ValueError(f"must be a cosine, between −1 and 1, not {str(value)[:20]}")
        return number


@dataclass(frozen=True)
class Numbers(_Declared):
    """A matrix or a vector, kept as the text that was typed; empty text means that none is given."""

    placeholder: str
    default: str = ""

    def read(self, value: Value) -> Array | None:
        return _numbers_in(str(value)) if str(value).strip() else None


@lru_cache(maxsize=4)  # the text is read again with every move of the slider
def _numbers_in(text: str) -> Array:
    values = parse_parameter(text).values
    values.flags.writeable = False
    return values


@dataclass(frozen=True)
class Tolerance(_Declared):
    """A small number, kept as text; empty text lets the construction choose."""

    placeholder: str = "to suit the entries"
    default: str = ""

    def read(self, value: Value) -> float | None:
        if not str(value).strip():
            return None
        number = evaluate(str(value))
        if isinstance(number, complex) or not 0 <= number < 1:
            raise ValueError(f"must be at least 0 and below 1, not {str(value)[:20]}")
        return number


@dataclass(frozen=True)
class Text(_Declared):
    """Anything else that is typed, such as a list of functions. Empty text means that none is given."""

    placeholder: str
    parse: Callable[[str], Any]  # raises ValueError
    default: str = ""

    def read(self, value: Value) -> Any:
        return self.parse(str(value)) if str(value).strip() else None


@dataclass(frozen=True)
class Stored(_Declared):
    """What a construction has found and keeps in the document, as a JSON object. It has no editor and no `--set`."""

    label: str = field(default="", init=False)
    help: str = field(default="", init=False)
    decode: Callable[[dict[str, Any]], object]  # raises ValueError
    with_column: Callable[[Value, int, Array], Value]  # the outcome of dragging a tip
    default: str = ""

    def read(self, value: Value) -> object:
        if value == self.default:
            return None
        if not isinstance(value, dict):
            raise ValueError("must be what a search has stored; it cannot be set")
        return self.decode(value)


KeptAsText = Numbers | Tolerance | Text
Parameter = Integer | Choice | Flag | Cosine | KeptAsText | Stored


def read(parameter: Parameter, value: Value) -> object:
    """What a construction computes with, from what was typed or saved."""
    try:
        return parameter.read(value)
    except ValueError as error:
        joint = " " if str(error).startswith("must") else ": "
        raise InputError(f"{parameter.name}{joint}{error}", where=parameter.name) from error
