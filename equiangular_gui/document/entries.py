"""A matrix as the user entered it."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Mapping
from functools import cache, cached_property, lru_cache

import numpy as np

from ..arrays import Array
from ..formats.expression import evaluate
from ..formats.reading import Reading
from ..numerics import InputError

Cell = tuple[int, int]

# A drag makes a new matrix with each move, whose other cells still hold the same texts.
_number = lru_cache(maxsize=1024)(evaluate)


def text_of(value: complex) -> str:
    """The shortest text that reads back as exactly this number."""
    real = repr(float(value.real) + 0.0).removesuffix(".0")
    if not value.imag:
        return real
    return f"{real}{'+' if value.imag > 0 else '-'}{text_of(abs(value.imag))}i"


def _why_no_number(cell: Cell, text: str) -> str:
    """Empty if the text is a number."""
    try:
        evaluate(text)
    except ValueError as error:
        return f"In row {cell[0] + 1}, column {cell[1] + 1}: {error}"
    return ""


def _only(texts: Mapping[Cell, str], wanted: Callable[[int, int], bool]) -> dict[Cell, str]:
    return {cell: text for cell, text in texts.items() if wanted(*cell)}


class Entries:
    """An unchanging matrix: a block of numbers, under the texts that were typed into some of its cells.

    Edits share the block, so a long history of a large matrix costs little. A text that is no number is kept
    too, as `refused`: `values` then has what the cell held before, which `check_typed` keeps from being used.
    """

    def __init__(
        self, block: Array, typed: Mapping[Cell, str] | None = None, refused: Mapping[Cell, str] | None = None
    ) -> None:
        self.block = np.ascontiguousarray(block, dtype=complex if np.iscomplexobj(block) else float).view()
        self.block.flags.writeable = False
        self.typed: Mapping[Cell, str] = dict(typed or {})
        self.refused: Mapping[Cell, str] = dict(refused or {})
        self._values: weakref.ref[Array] | None = None
        self._kept: Array | None = None  # holds a small array alive, so it is not evaluated again

    def __reduce__(self) -> tuple[type[Entries], tuple[object, ...]]:
        """For a worker process. The weak reference cannot be sent, and the block must arrive read-only."""
        return Entries, (self.block, self.typed, self.refused)

    @classmethod
    def read(cls, reading: Reading) -> Entries:
        return cls(reading.values, reading.typed)

    @property
    def shape(self) -> tuple[int, int]:
        return self.block.shape[0], self.block.shape[1]

    @property
    def values(self) -> Array:
        """The numbers: the same array for as long as anyone holds it, so that caches know it again."""
        if not self.typed and not np.iscomplexobj(self.block):
            return self.block
        values = self._values() if self._values else None
        if values is None:
            numbers = {cell: _number(text) for cell, text in self.typed.items()}
            is_complex = np.iscomplexobj(self.block) or any(isinstance(x, complex) for x in numbers.values())
            values = self.block.astype(complex if is_complex else float)
            for cell, number in numbers.items():
                values[cell] = number
            if is_complex and not values.imag.any():
                values = values.real.copy()
            values.flags.writeable = False
            self._values = weakref.ref(values)
            self._kept = values if values.size <= 400 else None
        return values

    def text(self, row: int, column: int) -> str:
        cell = (row, column)
        if cell in self.refused:
            return self.refused[cell]
        return self.typed.get(cell) or text_of(self.block[cell])

    @cached_property
    def has_decimals(self) -> bool:
        return any("." in self.text(*cell) for cell in np.ndindex(self.shape))

    def check_typed(self) -> None:
        """Raises `InputError` for the first refused cell."""
        for cell, text in sorted(self.refused.items()):
            raise InputError(_why_no_number(cell, text), "matrix")

    def with_texts(self, texts: Mapping[Cell, str]) -> Entries:
        """Put numbers into cells. A text that is no number raises ValueError, naming its place."""
        for cell, text in texts.items():
            if reason := _why_no_number(cell, text):
                raise ValueError(reason)
        typed = {**self.typed, **{cell: text.strip() for cell, text in texts.items()}}
        return Entries(self.block, typed, _only(self.refused, lambda *cell: cell not in texts))

    def with_typing(self, texts: Mapping[Cell, str]) -> Entries:
        """Type into cells. A text that is no number stays in its cell, refused."""
        refused = {cell: text for cell, text in texts.items() if _why_no_number(cell, text)}
        accepted = self.with_texts(_only(texts, lambda *cell: cell not in refused))
        return Entries(self.block, accepted.typed, {**accepted.refused, **refused})

    def with_block(self, row: int, column: int, other: Entries) -> Entries:
        """Lay another matrix over this one from a cell onward, growing if it does not fit."""
        rows, columns = row + other.shape[0], column + other.shape[1]
        grown = self.resized(max(rows, self.shape[0]), max(columns, self.shape[1]))
        block = grown.block.astype(np.result_type(grown.block, other.block))
        block[row:rows, column:columns] = other.block

        def uncovered(i: int, j: int) -> bool:
            return not (row <= i < rows and column <= j < columns)

        laid_over = {(i + row, j + column): text for (i, j), text in other.typed.items()}
        return Entries(block, _only(grown.typed, uncovered) | laid_over, _only(grown.refused, uncovered))

    def resized(self, rows: int, columns: int) -> Entries:
        """New cells continue the identity, which keeps the columns independent."""
        block = np.eye(rows, columns, dtype=self.block.dtype)
        kept = self.block[:rows, :columns]
        block[: kept.shape[0], : kept.shape[1]] = kept

        def inside(i: int, j: int) -> bool:
            return i < rows and j < columns

        return Entries(block, _only(self.typed, inside), _only(self.refused, inside))

    def as_diagonal(self) -> Entries:
        """The diagonal matrix that a single row stands for."""
        return self._rearranged(np.diag(self.block[0]), lambda i, j: (j, j))

    def transposed(self) -> Entries:
        return self._rearranged(self.block.T, lambda i, j: (j, i))

    def _rearranged(self, block: Array, new_place: Callable[[int, int], Cell]) -> Entries:
        typed = {new_place(*cell): text for cell, text in self.typed.items()}
        refused = {new_place(*cell): text for cell, text in self.refused.items()}
        return Entries(block, typed, refused)

    def __eq__(self, other: object) -> bool:
        if self is other or not isinstance(other, Entries):
            return self is other
        if (self.shape, self.refused) != (other.shape, other.refused):
            return False
        if not np.array_equal(self.values, other.values):
            return False
        return all(self.text(*cell) == other.text(*cell) for cell in {*self.typed, *other.typed})

    def __hash__(self) -> int:
        return hash(self.shape)


@cache
def from_cells(text: str) -> Entries:
    """A matrix that the program itself spells out: cells by spaces, rows by semicolons."""
    rows = [row.split() for row in text.split(";")]
    typed = {(i, j): cell for i, row in enumerate(rows) for j, cell in enumerate(row)}
    return Entries(np.zeros((len(rows), len(rows[0]))), typed)


def identity(rows: int, columns: int, seed: int) -> Entries:
    return Entries(np.eye(rows, columns))


def hilbert(rows: int, columns: int, seed: int) -> Entries:
    block = 1 / (np.arange(rows)[:, None] + np.arange(columns) + 1)
    cells = np.ndindex(rows, columns) if block.size <= 2500 else ()
    return Entries(block, {(i, j): f"1/{i + j + 1}" for i, j in cells if i + j})


def random(rows: int, columns: int, seed: int) -> Entries:
    return Entries(np.random.default_rng(seed).uniform(-1, 1, (rows, columns)).round(2))


def orthogonal(rows: int, columns: int, seed: int) -> Entries:
    Q, R = np.linalg.qr(np.random.default_rng(seed).standard_normal((max(rows, columns), min(rows, columns))))
    Q *= np.sign(np.diag(R))
    return Entries(Q if rows >= columns else Q.T)


PRESETS = {"Identity": identity, "Hilbert": hilbert, "Random": random, "Random orthogonal": orthogonal}
