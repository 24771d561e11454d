"""Everything the window shows of one document, computed in one piece and free of Qt."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..constructions.framework.declaration import Step, View
from ..constructions.framework.results import Result
from ..numerics import InputError
from ..scene.camera.automatic import resolved
from ..scene.camera.camera import Camera
from ..scene.model.primitives import Scene, Space
from .document import Document
from .evaluation import draw, evaluate, steps_of, views_of
from .style import Style


def _same_scenes(a: Style, b: Style) -> bool:
    """Layers are hidden later, in the layout, and the tables' settings do not reach a picture."""
    return a is b or replace(a, hidden=b.hidden, digits=b.digits, exact=b.exact) == b


class Changes(NamedTuple):
    """What differs between two requests."""

    inputs: bool = True  # the construction, its matrix or a parameter
    angle: bool = True
    scenes: bool = True  # anything else that they depend on

    @property
    def result(self) -> bool:
        return self.inputs or self.angle


@dataclass(frozen=True, eq=False)
class Request:
    document: Document
    position: float | None = None  # a moment between two steps, while one is played
    held: Space | None = None  # the scene whose embedding and size are kept during a drag
    panes: int = 3

    def changes(self, other: Request) -> Changes:
        a, b = self.document, other.document
        same_settings = (a.construction, a.parameters, a.refused) == (b.construction, b.parameters, b.refused)
        same_moment = (a.step, self.position) == (b.step, other.position)
        same_views = (a.view, self.held, self.panes) == (b.view, other.held, other.panes)
        return Changes(
            inputs=not (same_settings and a.entries is b.entries),
            angle=a.cos != b.cos,
            scenes=not (same_moment and same_views and _same_scenes(a.style, b.style)),
        )


@dataclass(frozen=True, eq=False)
class Picture:
    request: Request
    result: Result | None = None
    error: InputError | None = None  # with a result too, if the work came some way before the fault
    views: list[View] = field(default_factory=list)  # the main one first
    scenes: list[Scene] = field(default_factory=list)  # of the first views, one for each pane
    steps: Sequence[Step] = ()


def picture_of(request: Request, previous: Picture | None) -> Picture:
    """What is still true of the `previous` picture is not computed again."""
    document, held = request.document, request.held
    if previous and request.changes(previous.request).result:
        previous = None
    if previous and previous.result:
        result, steps = previous.result, previous.steps
    else:
        try:
            result = evaluate(document, partial=True)
        except InputError as error:
            return Picture(request, error=error.with_traceback(None))
        steps = steps_of(document, result)
    views = views_of(document, result)
    lasting = previous and previous.views == views and previous.request.document.style == document.style
    earlier_scenes = previous.scenes if previous and lasting else []

    main = draw(document, result, views[0], request.position, held.embedding if held else None)
    if held and isinstance(main, Space):
        main = replace(main, radius=held.radius)
    scenes = [main]
    for k, view in enumerate(views[1 : request.panes], 1):
        follows_the_steps = view is document.declaration.views[0]
        if k < len(earlier_scenes) and not follows_the_steps:
            scenes.append(earlier_scenes[k])
        else:
            scenes.append(draw(document, result, view, request.position))
    return Picture(request, result, error=result.fault, views=views, scenes=scenes, steps=steps)


def camera_of(document: Document, result: Result) -> Camera:
    """The camera that the document's main view is drawn with, its direction as numbers."""
    return resolved(document.camera, draw(document, result, views_of(document, result)[0]))
