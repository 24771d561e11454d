"""The main picture of `sr` and `qr`, finished and step by step."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Array
from ...jobs import cached
from ...scene.camera import automatic
from ...scene.layout.flatten import SCENERY
from ...scene.model.overrides import set_of
from ...scene.model.primitives import Arrow, Item, Space, member_key
from ...typesetting import markup
from ..framework.declaration import ViewState
from ..framework.results import Result
from ..views import scenery, vectors
from ..views.solids import simplex_hull
from .column_pictures import columns_under_way, marked_dependent, projections
from .complex_pictures import stand_in_note
from .geometry import Geometry, geometry_of
from .target_pictures import target_items, target_note
from .walk import Walk

MOST_NAMED = 4  # dependent columns, in the note
# Between these angles, in degrees, the whole sphere gives way to the corner of it that the vectors fill.
_WHOLE_SPHERE, _ONLY_A_CORNER = 56, 50
_STILL_WITH_TARGET = ("a", "target", "projection", "span")
_FINISHED = ViewState()


class _Stage(NamedTuple):
    """What is the same at every step."""

    geometry: Geometry
    tips: Array
    always: list[Item]
    finished: list[Item]
    reach: float
    scaffolding: list[Item]
    backdrop: list[Item] | None
    tilted: Array | None  # the Gram–Schmidt vectors, if the camera is chosen for them


@cached
def _stage(
    result: Result[Walk], coordinates: tuple[int, ...], held: Any, picked: tuple[int, ...], grid: bool
) -> _Stage:
    geometry = geometry_of(result, ViewState(coordinates=coordinates, held=held, picked=picked, grid=grid))
    walk, embedding = geometry.walk, geometry.embedding
    tips = np.array([arrow.tip for arrow in geometry.found.values()])
    at_simplex = bool(result.missing)
    always: list[Item] = []
    if result.problem.parameters.get("gram_schmidt") and not embedding.picked:
        orthonormal = vectors.thin(embedding(walk.Q), "q", "Gram–Schmidt", opacity=1.5, dashed=True)
        always += [q.changed(key=member_key("orthonormal", k)) for k, q in enumerate(orthonormal)]
    if at_simplex and len(tips) == len(walk.kept):
        always += simplex_hull(tips)
    finished = [*always, *_finished(geometry, tips)]
    scaffolding = [] if at_simplex else _scaffolding(geometry)
    reach = vectors.reach(item for item in finished if item.opacity > vectors.UNSEEN)
    tilted = embedding(walk.Q) if walk.tilts and walk.target is None else None
    return _Stage(geometry, tips, always, finished, reach, scaffolding, _backdrop(geometry, finished), tilted)


def _picked(walk: Walk, state: ViewState) -> tuple[int, ...]:
    """Unless the user has chosen, Gram–Schmidt draws its first three vectors: a cone would show no right angle."""
    if walk.tilts or len(walk.kept) <= 3 or state.picked or state.coordinates:
        return state.picked
    return (0, 1, 2)


def draw_vectors(result: Result[Walk], state: ViewState) -> Space:
    stage = _stage(result, state.coordinates, state.held, _picked(result.data, state), state.grid)
    geometry = stage.geometry
    walk, embedding = geometry.walk, geometry.embedding
    under_way = None
    if state.step is not None and not result.missing:
        under_way = [*stage.always, *columns_under_way(geometry, state), *target_items(geometry, state)]
    scene = vectors.space(
        embedding,
        stage.finished,
        radius=stage.reach,
        ball=geometry.ball,
        note=_note(result.data, geometry, stepping=under_way is not None),
        scaffolding=stage.scaffolding,
        under_way=under_way,
        tilted=stage.tilted,
        backdrop=stage.backdrop,
    )
    if not walk.tilts:
        return scene
    if walk.target is not None and embedding.exact and embedding.dim == 3 and state.held is None:
        scene = replace(scene, viewpoint=_viewpoint_at_any_angle(scene, geometry))
    if under_way is None:
        return _closed_in(scene, geometry, stage.tips)
    # In the steps z is the sum, not an axis.
    return replace(scene, items=tuple(i for i in scene.items if not (i.label and set_of(i.key) == "axis")))


def _finished(geometry: Geometry, tips: Array) -> list[Item]:
    walk, embedding = geometry.walk, geometry.embedding
    items = vectors.arcs(tips, geometry.cos, embedding, busy=walk.target is not None)
    if not embedding.cone:
        items += [arrow for j, arrow in geometry.given.items() if j not in walk.dependent]
    items += _dependent(geometry)
    if not walk.tilts and walk.target is None:
        items += projections(geometry, _FINISHED)
        if not any(
            item.key == member_key("span", 1) for item in items
        ):  # a dependent column may have drawn it
            third = [j for j in walk.kept[2:3] if geometry.projects(j)]
            items += geometry.span(2, 1.0, "", map(geometry.foot, third))
    target = target_items(geometry, _FINISHED)
    drawn_keys = {item.key for item in target}  # the span may be there for a dependent column too
    return [*(item for item in items if item.key not in drawn_keys), *geometry.found.values(), *target]


def _dependent(geometry: Geometry) -> list[Item]:
    """The dependent columns, with the lines and planes that they fall into."""
    walk, items = geometry.walk, []
    drawn = {j: arrow for j, arrow in geometry.given.items() if j in walk.dependent}
    for count in sorted({walk.earlier(j) for j, arrow in drawn.items() if arrow.tip.any()}):
        holding = [arrow.tip for j, arrow in drawn.items() if walk.earlier(j) == count]
        names = ", ".join(vectors.named("a", j) for j in walk.kept[:count])
        items += geometry.span(count, 1.0, f"span of {names}", holding)
    return items + [item for j, arrow in drawn.items() for item in marked_dependent(arrow, j)]


def _scaffolding(geometry: Geometry) -> list[Item]:
    """What the camera and the frame must allow for in the steps."""
    walk, ends = geometry.walk, []
    projected = [j for j in walk.columns if geometry.projects(j)]
    counts = [k for k in range(1, min(len(walk.kept), len(walk.columns))) if geometry.has_first(k + 1)]
    if walk.tilts:
        ends += [end for k in counts for end in (geometry.Q[k], geometry.sum_before(k))]
    if geometry.embedding.cone:  # only the steps show its inputs, and a projection can look longer than one
        ends += [arrow.tip for arrow in geometry.given.values()]
        ends += [
            0.7 * (geometry.Q[k] + geometry.found[k].tip) for k in counts
        ]  # the middle of a tilt, at most
    if geometry.embedding.cone or not walk.tilts or walk.target is not None:
        ends += [geometry.foot(j) for j in projected]
    items: list[Item] = []
    if walk.tilts:
        items += geometry.span(2, 1.0, "") if len(walk.columns) > 2 else []
    else:
        ends += [geometry.given[j].tip - geometry.foot(j) for j in projected]
        for j in projected:
            items += geometry.span(walk.earlier(j), 1.0, "", [geometry.foot(j)])
        # Here the inputs are the long arrows. As bold ones they count for more in the choice of the camera.
        items += [Arrow(arrow.tip) for arrow in geometry.given.values()]
    return [*items, *(Arrow(end, width=vectors.THIN) for end in ends)]


def _backdrop(geometry: Geometry, finished: list[Item]) -> list[Item] | None:
    """Inputs at their true length stand before axes that run as far as they do. None keeps the usual scenery."""
    walk, embedding = geometry.walk, geometry.embedding
    if embedding.cone or (walk.tilts and walk.target is None):
        return None
    # Only a metric's unit ball is worth its room: it shows what length 1 means.
    ball = (
        [] if geometry.ball is None else scenery.ball_and_axes(embedding.dim, (), geometry.ball, sphere=False)
    )
    return [*ball, *scenery.axes_along(embedding, finished)]


def _viewpoint_at_any_angle(scene: Space, geometry: Geometry) -> tuple[float, float]:
    """Chosen for what θ does not move, so that the projection is seen to stay."""
    still = [item for item in scene.plan if set_of(item.key) in _STILL_WITH_TARGET]
    orthonormal = [Arrow(q) for q in geometry.Q.values()]
    return automatic.shared([replace(scene, plan=(*still, *orthonormal))])


def _closed_in(scene: Space, geometry: Geometry, tips: Array) -> Space:
    """For a narrow bundle, with only the corner of the sphere that it fills, so that the frame closes in on it."""
    embedding, degrees = geometry.embedding, markup.degrees_of(geometry.cos)
    share = min(1.0, (_WHOLE_SPHERE - degrees) / (_WHOLE_SPHERE - _ONLY_A_CORNER))
    if share <= 0 or not embedding.exact or len(tips) < 2 or geometry.walk.target is not None:
        return scene
    corner = scenery.corner_of_sphere(tips, geometry.ball, share)
    if share < 1:
        fading = [i.changed(opacity=(1 - share) * i.opacity) if i.key == "sphere" else i for i in scene.items]
        return replace(scene, items=(*corner, *fading))
    grid = [item for item in scene.items if item.key == "grid"]
    rest = [item for item in scene.items if set_of(item.key) not in SCENERY]
    return replace(scene, items=(*corner, *scenery.axes_along(embedding, rest), *grid, *rest))


def _note(walk: Walk, geometry: Geometry, stepping: bool) -> str:
    notes = [_dependence(walk)]
    if geometry.embedding.cone and stepping:
        notes.append("The inputs are shadows.")
    if geometry.stands_in:
        notes.append(stand_in_note(walk))
    elif walk.metric is not None:
        notes.append("Lengths and angles are those of the inner product $x^TMy$.")
    notes.append(target_note(geometry))
    return " ".join(filter(None, notes))


def _dependence(walk: Walk) -> str:
    names = [vectors.named("a", j) for j in walk.dependent[:MOST_NAMED]]
    if len(names) < 2:
        return f"{names[0]} lies in the span of the columns before it." if names else ""
    last = f"{len(walk.dependent) - MOST_NAMED} more" if len(walk.dependent) > MOST_NAMED else names.pop()
    return f"{', '.join(names)} and {last} lie in the span of the columns before them."
