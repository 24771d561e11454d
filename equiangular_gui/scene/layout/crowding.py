"""What is in a label's way. Its spots come as arrays of complex numbers, with a row for each label."""

from __future__ import annotations

import cmath
from collections.abc import Sequence

import numpy as np

from ...arrays import Array
from ..model.palette import Look
from ..model.primitives import Arrow, Curve, Dots, Item
from .drawing import Box, Shape, fitted_head

# Opacities, at or under which an item has no label, or is not in a label's way.
FAINTEST_LABELLED = 0.2
FAINTEST_ARROW = 0.1
_FAINTEST_LINE = 0.25

# Another object may be this much nearer to a label than its own: an input and its result often lie along one line.
SLACK = 0.5

_PIECES = 48  # about the most straight pieces that stand for a labelled curve
_BOLD_CROSSING_COST, _THIN_CROSSING_COST = 12.0, 2.0
_FAR_AWAY = np.float32(1e12)  # a squared distance

_MOST_DOTS = 150  # a cloud of more is background
_CROSS = np.array([[-1.0, -1.0], [1.0, 1.0], [1.0, -1.0], [-1.0, 1.0]])  # the line that stands for a dot
_MOST_CELLS = 200  # along a side of the grid
_MOST_SAMPLES = 3000


def as_complex(points: Array) -> list[complex]:
    return [complex(x, y) for x, y in points.tolist()]


def shaft_reach(arrow: Arrow, unit: float) -> float:
    """How far from the middle of a shaft a label must stay."""
    return (0.5 * arrow.width + 0.5) * unit


def head_corners(arrow: Arrow, tail: complex, tip: complex, unit: float) -> tuple[complex, complex]:
    length, width = fitted_head(arrow.width, abs(tip - tail), unit)
    onto_shaft = cmath.rect(1, cmath.phase(tip - tail))
    return tip - onto_shaft * complex(length, width / 2), tip - onto_shaft * complex(length, -width / 2)


# Its start, its end, half its width and the number of its object. Naming the fields would slow every frame.
_Piece = tuple[complex, complex, float, int]


class Rivals:
    """The objects that a label could be taken to name, as straight pieces: arrows, and what else has a label."""

    def __init__(self, shapes: Sequence[Shape], look: Look) -> None:
        self._unit = look.unit
        self._em = look.font_size
        self._numbers: dict[Item, int] = {}
        barbs: list[_Piece] = []
        shafts: list[_Piece] = []
        others: list[_Piece] = []
        tips: list[tuple[complex, int]] = []
        for shape in shapes:
            item = shape.item
            if isinstance(item, Arrow) and item.opacity > FAINTEST_ARROW:
                tail, tip = as_complex(shape.points)
                owner, half_width = self._number(item), shaft_reach(item, look.unit)
                shafts.append((tail, tip, half_width, owner))
                barbs += [(tip, corner, 0.0, owner) for corner in head_corners(item, tail, tip, look.unit)]
                if item.label:
                    tips.append((tip, owner))
            elif item.label and isinstance(item, Curve | Dots) and item.opacity > FAINTEST_LABELLED:
                others += self._pieces_of(shape)
        # The fields of all the pieces as four rows, and which columns are what.
        self._pieces = np.array(barbs + shafts + others, complex).reshape(-1, 4).T
        self._arrows = slice(len(barbs) + len(shafts))
        self._shafts = slice(len(barbs), len(barbs) + len(shafts))
        self._all_but_barbs = slice(len(barbs), None)
        self._tips = np.array(tips, complex).reshape(-1, 2).T

    def _number(self, item: Item) -> int:
        return self._numbers.setdefault(item, len(self._numbers))

    def _pieces_of(self, shape: Shape) -> list[_Piece]:
        """Of a curve, or of dots, which are pieces of no length."""
        count, owner = len(shape.points), self._number(shape.item)
        step = max(count // _PIECES, 2 if count > 20 else 1)
        starts = as_complex(shape.points[::step])
        ends = starts if isinstance(shape.item, Dots) else starts[1:] + as_complex(shape.points[-1:])
        pairs = zip(starts, ends, strict=True)
        return [(start, end, 0.0, owner) for start, end in pairs if not cmath.isnan(start + end)]

    def judge(self, centres: Array, halves: Array, items: Sequence[Item]) -> tuple[Array, Array]:
        """Whether a box there touches an arrow, and whether it is nearer to another object than to its item.

        Every spot meets every piece, so the large arrays are in single precision, which is quicker.
        """
        start, end, half_width, owner = self._pieces[:, :, None, None]
        if not len(start):
            return np.zeros(centres.shape, bool), np.zeros(centres.shape, bool)
        half_move = (end - start) / 2
        half_length = np.abs(half_move)
        way = np.where(half_length > 0, half_move, 1) / np.where(half_length > 0, half_length, 1)
        offset = centres.astype(np.complex64) - (start + half_move).astype(np.complex64)  # from the middle
        along_piece = offset * way.conj().astype(np.complex64)
        aside = np.abs(along_piece.imag)

        own_numbers = np.array([[self._number(item)] for item in items])
        named = self._all_but_barbs
        beyond_end = np.abs(along_piece[named].real) - half_length[named].astype(np.float32)
        squares = np.square(aside[named]) + np.square(np.maximum(beyond_end, 0, out=beyond_end))
        astray = self._nearer_to_another(squares, own=owner[named].real == own_numbers)
        if self._tips.size:
            astray |= self._nearer_to_another_tip(centres, items, own_numbers)

        # A box and a piece of line overlap unless one of three axes parts them.
        arrows = self._arrows
        x_reach, y_reach = halves.real + half_width[arrows].real, halves.imag + half_width[arrows].real
        aside_reach = x_reach * np.abs(way[arrows].imag) + y_reach * np.abs(way[arrows].real)
        touches = aside[arrows] < aside_reach.astype(np.float32)
        touches &= np.abs(offset[arrows].real) < (x_reach + np.abs(half_move[arrows].real)).astype(np.float32)
        touches &= np.abs(offset[arrows].imag) < (y_reach + np.abs(half_move[arrows].imag)).astype(np.float32)
        return touches.any(axis=0), astray

    def _nearer_to_another_tip(self, centres: Array, items: Sequence[Item], own_numbers: Array) -> Array:
        tips, owner = self._tips[:, :, None, None]
        is_arrow = np.array([[isinstance(item, Arrow)] for item in items])
        offset = centres - tips
        squares = offset.real**2 + offset.imag**2
        return is_arrow & self._nearer_to_another(squares, own=owner.real == own_numbers)

    def _nearer_to_another(self, squares: Array, own: Array) -> Array:
        """From squared distances. An item with no pieces of its own, a bare text, counts as an em away."""
        to_own = (squares + _FAR_AWAY * ~own).min(axis=0)
        to_other = (squares + _FAR_AWAY * own).min(axis=0)
        own_distance = np.where(to_own < _FAR_AWAY / 2, np.sqrt(to_own), self._em)
        return np.sqrt(to_other) < own_distance - SLACK * self._unit

    def crossings(self, starts: Array, ends: Array) -> Array:
        """The cost of the shafts that each of these lines crosses."""
        tails, tips, half_widths, _ = self._pieces[:, self._shafts, None]
        costs = np.where(half_widths.real > 1.5 * self._unit, _BOLD_CROSSING_COST, _THIN_CROSSING_COST)
        crosses = _separates(tails, tips, starts, ends) & _separates(starts, ends, tails, tips)
        return (costs * crosses).sum(axis=0)


def _separates(start: Array, end: Array, one: Array, other: Array) -> Array:
    """Whether two points lie on opposite sides of the line through `start` and `end`."""
    back = (end - start).conj()
    return ((one - start) * back).imag * ((other - start) * back).imag < 0


class LineDensity:
    """How much line shows where: points along all the lines, counted on a fine grid and kept as running sums."""

    def __init__(self, shapes: Sequence[Shape], look: Look, bounds: Box) -> None:
        left, top, width, height = bounds
        self._corner = complex(left, top)
        self._cell = max(0.3 * look.font_size, max(width, height) / _MOST_CELLS)
        # The first column and the first row stay empty, so that every sum has one before it.
        columns, rows = int(width / self._cell) + 2, int(height / self._cell) + 2
        samples = _points_along(_lines_that_show(shapes, look), spacing=0.4 * look.font_size)
        column, row = ((samples - (left, top)) / self._cell + 1).astype(np.intp).T
        inside = (column > 0) & (column < columns) & (row > 0) & (row < rows)
        counts = np.bincount((column * rows + row)[inside], minlength=columns * rows).reshape(columns, rows)
        self._sums = counts.cumsum(1, out=counts).cumsum(0, out=counts)

    def covered(self, centres: Array, halves: Array) -> Array:
        """How many of the points each box holds, with a little margin."""
        sums, halves = self._sums, 1.08 * halves
        corners = (np.array([centres - halves, centres + halves]) - self._corner) / self._cell
        left, right = _nearest_index(corners.real, sums.shape[0])
        top, bottom = _nearest_index(corners.imag, sums.shape[1])
        return sums[right, bottom] - sums[left, bottom] - sums[right, top] + sums[left, top]


def _nearest_index(places: Array, count: int) -> Array:
    return np.minimum(np.maximum(places + 0.5, 0), count - 1).astype(np.intp)


def _lines_that_show(shapes: Sequence[Shape], look: Look) -> list[Array]:
    """A line that is labelled or wide matters more, and is listed three times."""
    lines = []
    for shape in shapes:
        item = shape.item
        if isinstance(item, Dots) and len(shape.points) < _MOST_DOTS:
            lines += list(shape.points[:, None] + item.radius * look.unit * _CROSS)
        elif isinstance(item, Curve) and item.opacity > _FAINTEST_LINE and item.key != "grid":
            lines += [shape.points] * (3 if item.label or item.width > 1.1 else 1)
    return lines


def _points_along(polylines: list[Array], spacing: float) -> Array:
    if not polylines:
        return np.empty((0, 2))
    starts = np.concatenate([line[:-1] for line in polylines])
    moves = np.concatenate([line[1:] for line in polylines]) - starts
    lengths = np.fmax(np.hypot(moves[:, 0], moves[:, 1]), 0)  # a break, which is NaN, has no length
    lengths = np.minimum(
        lengths, 200 * spacing
    )  # one that runs far off the page must not take all the points
    ends = np.cumsum(lengths)
    if not len(ends) or not ends[-1]:
        return np.empty((0, 2))
    distances = np.arange(0, ends[-1], max(spacing, ends[-1] / _MOST_SAMPLES))
    piece = np.minimum(np.searchsorted(ends, distances, side="right"), len(ends) - 1)
    share = 1 - (ends[piece] - distances) / (lengths[piece] + 1e-12)
    return starts[piece] + moves[piece] * share[:, None]
