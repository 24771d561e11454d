"""One slide of a page, and the angles that it stops at. A document is a single slide with all its views."""

from __future__ import annotations

import math
from dataclasses import asdict, replace
from typing import Any

from ...constructions.framework.declaration import View
from ...constructions.framework.results import Result
from ...constructions.framework.suitability import widest_degrees
from ...document.document import Document
from ...document.evaluation import draw, evaluate, exactly, vector_count, views_of
from ...document.lessons import Slide
from ...jobs import cached
from ...numerics.core.angles import cosine, lowest_cos
from ...scene.camera.automatic import resolved
from ...scene.camera.camera import Camera
from ...scene.model.primitives import Heat, Plot, Space
from ...typesetting import markup
from ..slide_notices import slide_notices
from . import texts
from .records import Name

_SAME_COS = 1e-12


def problem_of(document: Document, cos: float) -> Document:
    """The document at this angle, less all that its results and their scenes do not depend on."""
    blank = Document()
    return replace(document, cos=cos, step=None, view="", camera=blank.camera, figure=blank.figure)


@cached
def result_of(problem: Document) -> Result:
    return exactly(problem, evaluate(problem, partial=True))


class PageSlide:
    """What holds at every angle. It is sent to workers, so it keeps no result and no space.

    `alone`, it is a document. Without `answers`, nothing that it holds back may reach the page.
    """

    def __init__(self, slide: Slide, alone: bool = False, answers: bool = True) -> None:
        self.slide = slide
        self.alone = alone
        self.question_only = slide.asks and not answers
        self.angle_is_secret = self.question_only and "angle" in slide.held
        document = self.document = slide.document
        result = evaluate(document, partial=True)
        self.notices = slide_notices(slide, result)
        self.count = vector_count(document)
        self.feasible = () if self.question_only else result.feasible or ()
        main = views_of(document, result)[0]
        self.main = main.name
        self.cameras: dict[str, Camera] = {}  # for each of its views, in order
        self.charts: dict[str, Plot | Heat] = {}  # at its own angle
        for view in document.declaration.views_of(result) if alone else [main]:
            scene = draw(document, result, view)
            camera = document.camera if view is main else document.camera.centred()
            self.cameras[view.name] = resolved(camera, scene)
            if not isinstance(scene, Space):
                self.charts[view.name] = scene

    @property
    def views(self) -> list[View]:
        return [view for view in self.document.declaration.views if view.name in self.cameras]

    def _special_angles(self, count: int) -> list[float]:
        """The cosines that the slider stops at, on the grid or not: its own, and the ends of what works."""
        if self.question_only:
            return [self.document.cos]
        lowest = lowest_cos(count)
        ends = [end for interval in self.feasible for end in interval if lowest < end < 1]
        simplex = [lowest] if self.document.declaration.reaches_simplex and count > 1 else []
        return [self.document.cos, *ends, *simplex]

    def angles(self, spacing: int) -> list[float]:
        """The cosines of its special angles, and of the multiples of `spacing` degrees."""
        if self.count is None or self.angle_is_secret:
            return [self.document.cos]
        special: list[float] = []

        def is_new(cos: float) -> bool:
            return all(abs(cos - other) > _SAME_COS for other in special)

        for cos in self._special_angles(self.count):
            if is_new(cos):
                special.append(cos)
        grid = range(spacing, math.ceil(widest_degrees(self.count) - 0.25), spacing)
        return [*special, *filter(is_new, map(cosine, grid))]

    def record(self, frames: dict[float, Name], motion: list[Name]) -> dict[str, Any]:
        """`frames` are by cosine."""
        cosines = sorted(frames, reverse=True)
        degrees = [round(markup.degrees_of(cos), 6) for cos in cosines]
        return {
            "heading": texts.heading(self.document.declaration) if self.alone else "",
            "views": [
                {"title": view.title, "camera": asdict(self.cameras[view.name])} for view in self.views
            ],
            "view": [*self.cameras].index(self.main),
            "step": self.document.step,
            "angles": [0] if self.angle_is_secret else degrees,
            "start": cosines.index(self.document.cos),
            "widest": 0
            if self.count is None or self.angle_is_secret
            else round(widest_degrees(self.count), 6),
            "feasible": [sorted(map(markup.degrees_of, interval)) for interval in self.feasible],
            "frames": [frames[cos] for cos in cosines],
            "motion": motion,
        }
