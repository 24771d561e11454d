"""The spots that a label may take round its object. Points and directions are complex numbers.

Spots are numbered, so that a label can keep its spot from one frame to the next. The near ones come first, and
then the far ones, which stand at the end of a leader line. Each table here has an entry for each spot.
"""

from __future__ import annotations

import cmath
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ..model.primitives import Item
from .drawing import Shape

NO_ROOM = -1  # in place of a spot's number

# A label stands off a foot. A curve has six, at these shares of its length; other objects have one, six times.
FOOT_SHARES = (0.5, 0.38, 0.62, 0.25, 0.75, 0.12)
MIDDLE, FIRST_QUARTER, LAST_QUARTER = (FOOT_SHARES.index(share) for share in (0.5, 0.25, 0.75))

# There are twelve near spots at each distance: all round a point, or on both sides of each foot of a curve.
NEAR_DISTANCES = (0.0, 0.35, 0.8)  # in ems
NEAR_TURNS = tuple(np.radians([0, 30, -30, 60, -60, 90, -90, 120, -120, 150, -150, 180]).tolist())
FAR_DISTANCES = (1.2, 1.8, 2.6, 3.6, 5.0, 7.0, 10.0)
_FAR_TURNS = np.radians(np.arange(-180, 180, 15))
_QUARTER_DISTANCES = FAR_DISTANCES[:4]  # a curve can be led to at its quarters too, if not from so far

# What a spot costs before anything is in its way.
DISTANCE_COST = 2.6  # for an em
TURN_COST = 0.5  # for a radian from the way out
OFF_MIDDLE_COST = 3.0  # for a whole curve's length
INNER_SIDE_COST = 0.9
_FAR_DISTANCE_COST = 1.2
_FAR_TURN_COST = 0.3
_QUARTER_COST = 0.2  # times the foot's number


_Row = tuple[int, complex, float, float]


class Spots(NamedTuple):
    """Columns of equal length."""

    foot: Any  # its number
    turn: Any  # a unit number, by which the way out from that foot is multiplied
    distance: Any  # in ems
    cost: Any
    rows: list[_Row]  # the same in plain numbers, which are quicker for one spot


def _table(rows: list[_Row]) -> Spots:
    foot, turn, distance, cost = (np.array(column) for column in zip(*rows, strict=True))
    return Spots(foot, turn, distance, cost, rows)


def _round_a_point() -> Spots:
    rows = []
    for distance, turn in product(NEAR_DISTANCES, NEAR_TURNS):
        cost = DISTANCE_COST * distance + TURN_COST * abs(turn)
        rows.append((MIDDLE, cmath.rect(1, turn), distance, cost))
    return _table(rows)


def _beside_a_curve() -> Spots:
    rows = []
    for distance, side, (foot, share) in product(NEAR_DISTANCES, (1, -1), enumerate(FOOT_SHARES)):
        cost = OFF_MIDDLE_COST * abs(share - 0.5) + (INNER_SIDE_COST if side < 0 else 0.0)
        rows.append((foot, complex(side), distance, DISTANCE_COST * distance + cost))
    return _table(rows)


def _led_to(distances_by_foot: dict[int, tuple[float, ...]]) -> Spots:
    rows = []
    for foot, distances in distances_by_foot.items():
        for distance, turn in product(distances, _FAR_TURNS):
            cost = _FAR_DISTANCE_COST * distance + _FAR_TURN_COST * abs(turn) + _QUARTER_COST * foot
            rows.append((foot, cmath.rect(1, turn), distance, cost))
    return _table(rows)


_NEAR_POINT, _NEAR_CURVE = _round_a_point(), _beside_a_curve()
_FAR_POINT = _led_to({MIDDLE: FAR_DISTANCES})
_FAR_CURVE = _led_to(
    {MIDDLE: FAR_DISTANCES, FIRST_QUARTER: _QUARTER_DISTANCES, LAST_QUARTER: _QUARTER_DISTANCES}
)
FIRST_FAR = len(_NEAR_POINT.cost)  # the number of the first far spot
NEAR_FEET = _NEAR_CURVE.foot  # they serve for a point too, whose feet are all the same


Foot = tuple[complex, complex]  # a point of the object, and the unit number that leads outward from it


@dataclass(frozen=True, eq=False)
class Unplaced:
    """A label that is measured, and has yet to get its spot."""

    shape: Shape
    size: float  # of its font
    half: complex  # of its box
    gap: float  # from the object to the nearest spots
    feet: list[Foot]
    curved: bool = False
    lines: tuple[tuple[str, float], ...] = ()  # of a wrapped text, each with its drop from the middle, in ems

    @property
    def item(self) -> Item:
        return self.shape.item

    @property
    def key(self) -> str:
        return self.item.key or self.item.label

    @property
    def near(self) -> Spots:
        return _NEAR_CURVE if self.curved else _NEAR_POINT

    @property
    def far(self) -> Spots:
        return _FAR_CURVE if self.curved else _FAR_POINT

    def at(self, spot: int) -> tuple[complex, complex | None]:
        """The middle of the label at this spot, and the end of its leader line if it has one."""
        is_far = spot >= FIRST_FAR
        # The far spots of a curve begin with those of a point, so they serve for both.
        spots, k = (_FAR_CURVE, spot - FIRST_FAR) if is_far else (self.near, spot)
        number, turn, distance, _ = spots.rows[k]
        foot, outward = self.feet[number]
        way = outward * turn
        clearance = self.size * distance + (0.0 if is_far else self.gap)
        return foot + way * (reach(self.half, way) + clearance), foot if is_far else None


def reach(half: Any, way: Any) -> Any:
    """How far it is from the middle of a box to its edge, for numbers or for arrays."""
    across, down = abs(way.real) / half.real, abs(way.imag) / half.imag
    larger = (
        across + down + abs(across - down)
    ) / 2  # `max` takes no arrays, and NumPy's is slow for numbers
    return 1 / larger


def within(offset: Any, half: Any) -> Any:
    """Whether an offset lies in a box of these half sizes: so two boxes overlap, given the sum of theirs."""
    return (abs(offset.real) < half.real) & (abs(offset.imag) < half.imag)
