"""How many angles a page holds: every whole degree, or fewer where that would be too large or take too long."""

from __future__ import annotations

import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np

from ...arrays import Array
from ...document.exact_results import has_exact
from ...exact.angles import is_exact
from ...jobs import Progress
from ..shared_work import SharedWork
from .frames import Delivery, Order
from .pictures import Colours
from .records import Name, PackedRecords
from .slides import PageSlide, problem_of

SPACINGS = (30, 10, 5, 1)  # in degrees; each grid holds the one before
PICTURES_A_STEP = 10  # in the stored motion
# For a page of up to ten slides. A longer lesson has more, in proportion.
MOST_BYTES = 2_700_000
MOST_SECONDS = 24.0  # of the processor, on all cores together
_MOST_SURPRISE = 2  # how many times dearer than a slide's own angle the others may turn out
_ORDER_SECONDS = 0.3  # long enough to be worth sending, and short enough for a prompt Cancel
_MOST_ANGLES_AN_ORDER = 24

Angles = dict[float, list[int]]  # as in `Order`


@dataclass(eq=False)
class _Family:
    """Slides that pose one problem, and so share most of the work at each angle."""

    slides: dict[int, PageSlide] = field(default_factory=dict)  # by their places in the lesson
    cost: Array = field(default_factory=lambda: np.zeros(2))  # of an angle, lately, as bytes and seconds

    def own_angles(self) -> Angles:
        angles: Angles = {}
        for k, slide in self.slides.items():
            angles.setdefault(slide.document.cos, []).append(k)
        return angles

    def is_exact_at(self, cos: float) -> bool:
        document = next(iter(self.slides.values())).document
        return document.style.exact and has_exact(document) and is_exact(cos)

    def orders(self, angles: Angles, pictures_a_step: int) -> list[Order]:
        size = 1
        if self.cost[1] and not pictures_a_step:
            size = int(np.clip(_ORDER_SECONDS / self.cost[1], 1, _MOST_ANGLES_AN_ORDER))
        by_exactness: dict[bool, list[float]] = {False: [], True: []}
        for cos in angles:
            by_exactness[not pictures_a_step and self.is_exact_at(cos)].append(cos)
        return [
            Order(self.slides, {cos: angles[cos] for cos in cosines[k : k + size]}, pictures_a_step, exact)
            for exact, cosines in by_exactness.items()
            for k in range(0, len(cosines), size)
        ]


def _families(slides: Sequence[PageSlide]) -> list[_Family]:
    problems, families = [], []
    for k, slide in enumerate(slides):
        if (problem := problem_of(slide.document, cos=0.0)) not in problems:
            problems.append(problem)
            families.append(_Family())
        families[problems.index(problem)].slides[k] = slide
    return families


class Grids:
    """The frames of a page's slides, and the records and colours that they use."""

    def __init__(
        self, slides: Sequence[PageSlide], work: SharedWork[Order, Delivery], progress: Progress
    ) -> None:
        self.records, self.colours = PackedRecords(), Colours()
        self._slides, self._families, self._progress = slides, _families(slides), progress
        self._frames: list[dict[float, Name]] = [{} for _ in slides]  # by cosine
        self._motions: dict[int, list[Name]] = {}
        self._total = sum(len(slide.angles(1)) for slide in slides)
        self._left = np.array([MOST_BYTES, MOST_SECONDS]) * max(1.0, len(slides) / 10)
        self._work = work

    def survey(self) -> None:
        """Make each slide at its own angle, with its motion, and learn what other angles cost."""
        self._make({family: family.own_angles() for family in self._families})
        self._work.expect(self._cost_of(SPACINGS[-1])[1])
        self._add_motion()
        spacing = min(SPACINGS[:2])  # the coarsest grid has hardly any but exact angles
        if (_MOST_SURPRISE * self._cost_of(spacing) <= self._left).all():
            samples = {family: self._sample(family, spacing) for family in self._families}
            self._make({family: angles for family, angles in samples.items() if angles})

    def fill(self) -> list[str]:
        """Refine the slides, while the last pass foretells that the next one fits. Returns notices."""
        spacings = [0] * len(self._slides)
        # At the end of each pass some cores stand idle, so the first is the finest that will fit.
        fitting = [k for k, spacing in enumerate(SPACINGS) if (self._cost_of(spacing) <= self._left).all()]
        for spacing in SPACINGS[max(fitting, default=0) :]:
            wanted = {family: self._missing(family, spacing) for family in self._families}
            while affordable := self._affordable(wanted):  # what is made may cost less than foretold
                self._make(affordable)
                wanted = {family: wanted[family] for family in wanted if family not in affordable}
            for k, slide in enumerate(self._slides):
                if all(cos in self._frames[k] for cos in slide.angles(spacing)):
                    spacings[k] = spacing
        return [_notice(spacing, spacings) for spacing in sorted(set(spacings) - {1})]

    def slide_records(self) -> list[dict[str, Any]]:
        return [
            slide.record(self._frames[k], self._motions.get(k, [])) for k, slide in enumerate(self._slides)
        ]

    def _missing(self, family: _Family, spacing: int) -> Angles:
        angles: Angles = {}
        for k, slide in family.slides.items():
            for cos in slide.angles(spacing):
                if cos not in self._frames[k]:
                    angles.setdefault(cos, []).append(k)
        return angles

    def _sample(self, family: _Family, spacing: int) -> Angles:
        """Usual angles. The few exact ones cost more, and are better left for a pass that keeps all cores busy."""
        missing = self._missing(family, spacing)
        return {cos: places for cos, places in missing.items() if not family.is_exact_at(cos)}

    def _cost_of(self, spacing: int) -> Array:
        """The bytes and the seconds that this grid is foretold to take."""
        return np.sum(
            [len(self._missing(family, spacing)) * family.cost for family in self._families], axis=0
        )

    def _affordable(self, wanted: dict[_Family, Angles], weight: int = 1) -> dict[_Family, Angles]:
        """Those that fit what is left, first come first served, if each angle costs `weight` times the usual."""
        left, chosen = self._left, {}
        for family, angles in wanted.items():
            cost = weight * len(angles) * family.cost
            if angles and (cost <= left).all():
                left, chosen[family] = left - cost, angles
        return chosen

    def _add_motion(self) -> None:
        wanted = {
            family: {
                cos: moving
                for cos, places in family.own_angles().items()
                if (moving := [k for k in places if not self._slides[k].question_only])
            }
            for family in self._families
        }
        weight = 2 * PICTURES_A_STEP  # twice what it should cost, as the angles matter more
        self._make(self._affordable(wanted, weight), PICTURES_A_STEP)

    def _make(self, wanted: dict[_Family, Angles], pictures_a_step: int = 0) -> None:
        orders = {family: family.orders(angles, pictures_a_step) for family, angles in wanted.items()}
        all_orders = [order for own in orders.values() for order in own]
        deliveries = self._work.map(all_orders, stays_here=lambda order: order.exact)
        for family, own in orders.items():
            size_before, seconds = self.records.size(), []
            for order, delivery in zip(own, islice(deliveries, len(own)), strict=True):
                self._take(delivery)
                seconds += [delivery.seconds / len(order.angles)] * len(order.angles)
            size = self.records.size() - size_before
            self._left -= size, sum(seconds)
            if not pictures_a_step:  # by the median, since a worker's first order may pay for imports
                family.cost = np.array([size / len(seconds), statistics.median_low(seconds)])

    def _take(self, delivery: Delivery) -> None:
        self.records.take(delivery.lines)
        self.colours.named |= delivery.colours
        self._motions |= delivery.motions
        done = sum(map(len, self._frames))
        self._progress(done, self._total)
        for count, (k, cos, frame) in enumerate(delivery.frames, done + 1):
            self._frames[k][cos] = frame
            self._progress(count, self._total)


def _notice(spacing: int, spacings: list[int]) -> str:
    numbers = [str(k) for k, own in enumerate(spacings, 1) if own == spacing]
    where = "" if len(spacings) == 1 else f" on slide{'s' if len(numbers) > 1 else ''} {', '.join(numbers)}"
    moves = f"moves in steps of {spacing}°" if spacing else "cannot be moved"
    return f"To keep the page small and its export short, θ {moves}{where}."
