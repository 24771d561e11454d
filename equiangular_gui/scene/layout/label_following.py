"""Labels in a picture that moves: each keeps its spot, and steps aside only when something comes in its way.

This is many times quicker than `label_placer`, which weighs every spot. It bars no spot that the placer allows, so
the two can take turns without a label going back and forth. Points are complex numbers.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..model.primitives import Arrow, Item
from .crowding import FAINTEST_ARROW, SLACK, as_complex, head_corners, shaft_reach
from .drawing import Box, Drawing
from .label_spots import FIRST_FAR, NO_ROOM, Unplaced, within


def following_spots(labels: Sequence[Unplaced], drawing: Drawing, bounds: Box) -> list[int] | None:
    """A spot for each label, from those in `drawing.spots`. None if a label is new, or has no clear spot nearby."""
    if any(label.key not in drawing.spots for label in labels):
        return None
    room = _Room(drawing, bounds)
    spots = [drawing.spots[label.key] for label in labels]
    displaced = [k for k, spot in enumerate(spots) if spot != NO_ROOM and not room.take(labels[k], spot)]
    for k in displaced:
        for spot in labels[k].near.cost.argsort(kind="stable").tolist():
            if room.take(labels[k], spot):
                spots[k] = spot
                break
        else:
            return None
    return spots


class _Room:
    """The page, less what the arrows and the labels so far have taken."""

    def __init__(self, drawing: Drawing, bounds: Box) -> None:
        left, top, width, height = bounds
        self._half_page = complex(width, height) / 2
        self._middle = complex(left, top) + self._half_page
        self._slack = SLACK * drawing.look.unit
        self._tips: dict[Item, complex] = {}  # of the arrows that have a label
        # Boxes and strokes alike are a middle, how far they reach across and down, the way along, and half a width.
        self._taken: list[tuple[complex, float, float, complex, float]] = []
        for placed in drawing.placed:
            x, y, width, height = placed.box
            self._taken.append((complex(x + width / 2, y + height / 2), width / 2, height / 2, 0, 0.0))
        for shape in drawing.shapes:
            if isinstance(shape.item, Arrow) and shape.item.opacity > FAINTEST_ARROW:
                tail, tip = as_complex(shape.points)
                self._add_arrow(shape.item, tail, tip, drawing.look.unit)

    def _add_arrow(self, arrow: Arrow, tail: complex, tip: complex, unit: float) -> None:
        if arrow.label:
            self._tips[arrow] = tip
        left, right = head_corners(arrow, tail, tip, unit)
        for end, reach in ((tail, shaft_reach(arrow, unit)), (left, 0.0), (right, 0.0)):
            half = (end - tip) / 2
            way = half / abs(half) if half else 0
            self._taken.append((tip + half, abs(half.real) + reach, abs(half.imag) + reach, way, reach))

    def take(self, label: Unplaced, spot: int) -> bool:
        """Keep the spot for the label, if it is clear."""
        (centre, _), half = label.at(spot), label.half
        if not within(centre - self._middle, self._half_page - half) or self._touches(centre, half):
            return False
        if spot < FIRST_FAR and self._nearer_to_another_tip(centre, label.item):
            return False
        self._taken.append((centre, half.real, half.imag, 0, 0.0))
        return True

    def _touches(self, centre: complex, half: complex) -> bool:
        """A box and a stroke overlap unless one of three axes parts them."""
        x, y = half.real, half.imag
        for middle, across, down, way, reach in self._taken:
            offset = centre - middle
            if abs(offset.real) < x + across and abs(offset.imag) < y + down:
                aside = abs((offset * way.conjugate()).imag)
                if not way or aside < (x + reach) * abs(way.imag) + (y + reach) * abs(way.real):
                    return True
        return False

    def _nearer_to_another_tip(self, centre: complex, item: Item) -> bool:
        if item not in self._tips:
            return False
        own = abs(centre - self._tips[item]) - self._slack
        return any(abs(centre - tip) < own for tip in self._tips.values())
