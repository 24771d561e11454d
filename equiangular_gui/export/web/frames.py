"""What slides show at one angle, as records. This is nearly all of a page's work, and any process can do it."""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ...constructions.framework.declaration import Step, View
from ...document.document import Document
from ...document.evaluation import draw, steps_of, views_of
from ...document.slide_content import held_back, words
from ...numerics import InputError
from ...scene.camera import framing
from ...scene.camera.camera import Camera
from ...scene.model.palette import Colour
from ...scene.model.primitives import Heat, Plot, Scene, Space
from ...typesetting import markup
from . import texts
from .pictures import Pictures
from .records import Lines, Name, Records, Reference
from .slides import PageSlide, problem_of, result_of

Shot = dict[str, Any]  # a picture and its words


@dataclass(frozen=True)
class Order:
    """For slides that pose one problem. They go by their places in the lesson."""

    slides: dict[int, PageSlide]
    angles: dict[float, list[int]]  # for each cosine, the slides that want it
    pictures_a_step: int = 0  # if there are any, the motion at these angles is wanted, rather than the frames
    exact: bool = False  # whether it has exact results to work out, and so needs SymPy


@dataclass
class Delivery:
    lines: Lines
    colours: dict[str, Colour]  # as in `Colours`
    frames: list[tuple[int, float, Name]] = field(default_factory=list)  # each with its slide and cosine
    motions: dict[int, list[Name]] = field(default_factory=dict)
    seconds: float = 0.0  # of the processor


def deliver(order: Order) -> Delivery:
    start, pictures = time.thread_time(), Pictures(Records())
    delivery = Delivery(pictures.records.lines, pictures.colours.named)
    for cos, places in order.angles.items():
        problem = problem_of(order.slides[places[0]].document, cos)
        if order.pictures_a_step:  # pictures have no exact numbers in them
            problem = replace(problem, style=replace(problem.style, exact=False))
        try:
            solved = _Solved(problem, pictures)
        except InputError as error:
            delivery.frames += [(k, cos, _failure(order.slides[k], cos, error, pictures)) for k in places]
            continue
        for k in places:
            if order.pictures_a_step:
                delivery.motions[k] = solved.motion(order.slides[k], order.pictures_a_step)
            else:
                delivery.frames.append((k, cos, solved.frame(order.slides[k])))
    delivery.seconds = time.thread_time() - start
    return delivery


def _frame(
    slide: PageSlide, cos: float, pictures: Pictures, question: Shot, revealed: dict[str, Any]
) -> Name:
    """What is not `revealed` is left empty, and the question then stands for the answer."""
    angle = markup.angle(cos, 2)
    frame = {
        "angle": "" if slide.angle_is_secret else pictures.text(f"$θ = {angle}$"),
        "spoken": "" if slide.angle_is_secret else angle,
        "views": [question] * len(slide.cameras),
        "steps": pictures.records.add([]),
        "numbers": "",
        **revealed,
    }
    if slide.slide.asks and not slide.question_only:
        frame["question"] = question | {"hidesAngle": "angle" in slide.slide.held}
    return pictures.records.add(frame)


def _failure(slide: PageSlide, cos: float, error: InputError, pictures: Pictures) -> Name:
    nothing = {"picture": None, "words": pictures.records.reference(texts.problem_words(str(error)))}
    return _frame(slide, cos, pictures, question=nothing, revealed={})


class _Solved:
    """A problem at one angle. What several slides show of it is drawn once."""

    def __init__(self, problem: Document, pictures: Pictures) -> None:
        self.problem, self.result = problem, result_of(problem)
        self.pictures, self.records = pictures, pictures.records
        self._scenes: dict[tuple[str, float | None], Scene] = {}
        self._pictures: dict[tuple[Scene, PageSlide | None], Name] = {}
        self._stored_steps: dict[tuple[str, PageSlide | None], Name] = {}

    def frame(self, slide: PageSlide) -> Name:
        question = self._slide_shot(slide, revealed=False) if slide.slide.asks else {}
        revealed: dict[str, Any] = {}
        if not slide.question_only:
            revealed["views"] = self._document_shots(slide) if slide.alone else [self._slide_shot(slide)]
            revealed["steps"] = self._step_shots(slide)
            revealed["numbers"] = self._numbers
        return _frame(slide, self.problem.cos, self.pictures, question, revealed)

    def motion(self, slide: PageSlide, pictures_a_step: int) -> list[Name]:
        count = (len(self._steps(slide)) - 1) * pictures_a_step + 1
        return self._step_pictures(slide, (k / pictures_a_step for k in range(count)))

    @cached_property
    def _numbers(self) -> Reference:
        return self.records.reference(texts.numbers(self.problem, self.result))

    def _scene(self, view: View, step: float | None) -> Scene:
        if (view.name, step) not in self._scenes:
            self._scenes[view.name, step] = draw(self.problem, self.result, view, step)
        return self._scenes[view.name, step]

    def _picture(self, slide: PageSlide, scene: Scene, view: View) -> Name:
        key = scene, None if isinstance(scene, Space) else slide  # a chart is laid out for its own slide
        if key not in self._pictures:
            self._pictures[key] = self._new_picture(slide, scene, view)
        return self._pictures[key]

    def _new_picture(self, slide: PageSlide, scene: Scene, view: View) -> Name:
        """A chart keeps the axes or the colour scale of the slide's own angle, unless it outgrows them."""
        own = slide.charts.get(view.name)
        if isinstance(scene, Heat) and isinstance(own, Heat) and scene.titles == own.titles:
            scene = replace(scene, limit=max(scene.limit, own.limit))
        elif isinstance(scene, Plot) and own:
            scene = framing.held(scene, own, Camera(), grow=True)
        camera = slide.cameras.get(view.name) or slide.document.camera.centred()
        return self.pictures.add(scene, view.title, camera, self.problem.style.hidden)

    def _shot(self, picture: Name, html: str) -> Shot:
        return {"picture": picture, "words": self.records.reference(html)}

    def _steps(self, slide: PageSlide) -> Sequence[Step]:
        """Only the construction's first view draws them."""
        first = self.problem.declaration.views[0]
        shown = slide.views[0] is first and first.applies(self.result) and not self.result.missing
        return steps_of(self.problem, self.result) if shown else ()

    def _step_pictures(self, slide: PageSlide, places: Iterable[float]) -> list[Name]:
        view, pictures, plan = slide.views[0], [], None
        for place in places:
            scene = self._scene(view, place)
            if isinstance(scene, Space) and scene.under_way:  # all steps have one plan, which is written once
                plan = plan or scene.plan
                scene = scene if scene.plan == plan else replace(scene, plan=plan)
            pictures.append(self._picture(slide, scene, view))
        return pictures

    def _step_shots(self, slide: PageSlide) -> Name:
        view = slide.views[0].name
        key = view, slide if view in slide.charts else None
        if key not in self._stored_steps:
            steps, problem = self._steps(slide), texts.problem_words(str(self.result.fault or ""))
            pictures = self._step_pictures(slide, range(len(steps)))
            shots = [
                self._shot(picture, texts.step_words(step) + problem)
                for picture, step in zip(pictures, steps, strict=True)
            ]
            self._stored_steps[key] = self.records.add(shots)
        return self._stored_steps[key]

    def _slide_shot(self, slide: PageSlide, revealed: bool = True) -> Shot:
        here = replace(slide.slide, document=replace(slide.document, cos=self.problem.cos))
        view = views_of(here.document, self.result)[0]
        scene = self._scene(view, here.document.step)
        if not revealed:
            if isinstance(scene, Space) and slide.question_only:  # the plan holds the answer
                scene = replace(scene, plan=(), under_way=False)
            elif isinstance(scene, Space) and not scene.under_way:
                # It is framed for the answer, which then moves nothing.
                scene = replace(scene, plan=scene.items, under_way=True)
            scene = held_back(scene, here)
        html = texts.slide_words(words(here, self.result, revealed))
        return self._shot(self._picture(slide, scene, view), html)

    def _document_shots(self, slide: PageSlide) -> list[Shot | None]:
        result, step, steps = self.result, slide.document.step, self._steps(slide)
        problem = texts.problem_words(str(result.fault or result.missing or result.unsure))
        at = len(steps) - 1 if step is None else min(step, len(steps) - 1)
        return [
            self._shot(
                self._picture(slide, self._scene(view, step), view),
                (texts.step_words(steps[at]) if steps and not k else "") + problem,
            )
            if view.applies(result)
            else None
            for k, view in enumerate(slide.views)
        ]
