"""Fitting a scene to its frame, and holding it still while things in it move."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...arrays import Array
from ...typesetting import markup
from ..layout.drawing import Box
from ..model.overrides import is_free_text
from ..model.primitives import Arrow, Axis, Curve, Dots, Ellipsoid, Face, Heat, Item, Plot, Scene, Space, Text
from .automatic import resolved, shared
from .camera import AUTOMATIC, Camera, Projection

MARGINS = np.array([[0.15, 0.15], [1.35, 1.05]])  # in ems, across and down: round a line, and for a label
MOST_MARGIN = 0.4  # the share of a small frame that its margins may take
LEAST_SPAN = 0.25  # in scene radii, so that arrows that all point at the eye are not blown up
# A camera that does not fill the frame fits a ball into it: with this margin in ems, and of at least this radius.
BALL_MARGIN, LEAST_BALL = 0.85, 0.3
_OUTWARD = np.array([[-1.0], [1.0]])  # from the lower corner of a box, and from the upper


def extent_of(space: Space, camera: Camera, hidden: Collection[str] = ()) -> Array:
    """Two boxes as the camera sees them, in scene units: round everything, and round what has a label or a ring.

    The shape is (box, lower or upper corner, right or up).
    """
    if space.extent is not None:
        return space.extent
    view = Projection(resolved(camera.centred(), space), space.dim, space.radius, (0, 0), half=space.radius)
    items = [item for item in (space.plan if space.under_way else space.items) if item.layer not in hidden]
    points, anchor_count = _outline(items, space.dim)
    right, down = view(points)[0].T
    seen = np.array([right, -down])
    boxes = np.array([_corners(seen), _corners(seen[:, :anchor_count])])
    for item in items:
        if isinstance(item, Ellipsoid):
            half = np.linalg.norm(view.rotation[:2] @ item.matrix, axis=1)
            half /= math.sqrt(max(1 - (half.max() / view.distance) ** 2, 0.25))  # perspective enlarges it
            boxes[0] = np.minimum(boxes[0, 0], -half), np.maximum(boxes[0, 1], half)
    (left, bottom), (right, top) = boxes[0].tolist()
    if (lacking := LEAST_SPAN * space.radius - max(right - left, top - bottom)) > 0:
        boxes[0] += lacking / 2 * _OUTWARD
    return boxes


def _corners(coordinates: Array) -> tuple[Array, Array]:
    """The least and the greatest of each row, passing over the breaks in a line."""
    return np.fmin.reduce(coordinates, axis=1), np.fmax.reduce(coordinates, axis=1)


def _outline(items: Iterable[Item], dim: int) -> tuple[Array, int]:
    """All points of the items, and how many of the first need room round them."""
    lines: list[Array] = []
    anchors: list[Array] = [np.zeros((1, dim))]
    for item in items:
        if isinstance(item, Arrow):
            (anchors if item.label or item.grip else lines).append(item.tip[None])
        elif isinstance(item, Text) and not is_free_text(item.key):
            anchors.append(item.point[None])
        elif isinstance(item, Dots):
            anchors.append(item.points)
        elif isinstance(item, Curve | Face):
            lines.append(item.points)
    return np.concatenate(anchors + lines), sum(map(len, anchors))


def _scales(extent: Array, size: tuple[float, float], em: float) -> Array:
    """The largest scale at which the extent and its margins fit across, and down."""
    # From the low edge of either box to the high edge of either.
    spans = extent[:, None, 1] - extent[None, :, 0]
    margins = np.minimum(em * (MARGINS[:, None] + MARGINS), MOST_MARGIN * np.array(size))
    return ((size - margins) / np.maximum(spans, 1e-9)).min(axis=(0, 1))


def projection_for(
    space: Space, camera: Camera, hidden: Collection[str], bounds: Box, em: float
) -> Projection:
    """The projection that puts the scene in `bounds`, with labels `em` high."""
    left, top, width, height = bounds
    centre, camera = (left + width / 2, top + height / 2), resolved(camera, space)
    if not camera.fill:
        side = min(width, height)
        half = max(side / 2 - BALL_MARGIN * em, LEAST_BALL * side)
        return Projection(camera, space.dim, space.radius, centre, half)
    extent = extent_of(space, camera, hidden)
    scale = float(_scales(extent, (width, height), em).min())
    margins = MARGINS * em / scale
    projection = Projection(camera, space.dim, space.radius, centre, scale * space.radius)
    low, high = (extent[:, 0] - margins).min(axis=0), (extent[:, 1] + margins).max(axis=0)
    projection.centre_on((low + high) / 2)
    return projection


def pinned(scene: Scene, camera: Camera, hidden: Collection[str] = ()) -> Scene:
    """The scene with its direction and frame written in, so that they stay when the camera orbits."""
    if not isinstance(scene, Space):
        return scene
    camera = resolved(camera, scene)
    viewpoint = (camera.azimuth, camera.elevation)
    return replace(scene, viewpoint=viewpoint, extent=extent_of(scene, camera, hidden))


def held(
    scene: Scene, shown: Scene, camera: Camera, hidden: Collection[str] = (), grow: bool = False
) -> Scene:
    """The scene with the direction, frame, axes or colour scale of the one `shown` before it.

    With `grow`, the frame and the axes widen when something would leave them.
    """
    note = max(scene.note, shown.note, shown.longest_note, key=markup.width)
    if isinstance(scene, Heat) and isinstance(shown, Heat):
        limit = shown.limit if scene.titles == shown.titles else scene.limit
        return replace(scene, limit=limit, longest_note=note)
    if isinstance(scene, Plot) and isinstance(shown, Plot):
        x, y = (_joined(old, new, grow) for old, new in ((shown.x, scene.x), (shown.y, scene.y)))
        return replace(scene, x=x, y=y, longest_note=note)
    if not (isinstance(scene, Space) and isinstance(shown, Space) and scene.dim == shown.dim):
        return scene
    if shown.viewpoint is None:
        return held(scene, pinned(shown, camera, hidden), camera, hidden, grow)
    as_shown = partial(replace, scene, radius=shown.radius, viewpoint=shown.viewpoint, longest_note=note)
    extent = extent_of(shown, camera, hidden)
    if grow:
        extent = _widened(extent, extent_of(as_shown(), camera, hidden))
    return as_shown(extent=extent)


def _joined(old: Axis, new: Axis, grow: bool) -> Axis:
    if old.label != new.label:
        return new
    if grow:
        return replace(new, low=min(old.low, new.low), high=max(old.high, new.high))
    return replace(new, low=old.low, high=old.high)


def _widened(extent: Array, wanted: Array) -> Array:
    """The extent, opened only where the picture would cross its edge: labels can find room inside it."""
    beyond = (wanted[0] - extent[0]) * _OUTWARD > 1e-9
    return np.where(beyond, _union([extent, wanted]), extent) if beyond.any() else extent


def _union(extents: Iterable[Array]) -> Array:
    stack = np.array(list(extents))
    return np.stack([stack[:, :, 0].min(axis=0), stack[:, :, 1].max(axis=0)], axis=1)


def steadied(
    scenes: Sequence[Scene], cameras: Sequence[Camera] = (AUTOMATIC,), hidden: Collection[str] = ()
) -> list[Scene]:
    """The frames of an animation, with one direction, frame, pair of axes or colour scale that suits all.

    There is a camera for each scene, or one for all.
    """
    scenes = list(scenes)
    note = max((scene.note for scene in scenes), key=markup.width)
    plots = [scene for scene in scenes if isinstance(scene, Plot)]
    limits: dict[tuple[str, ...], float] = {}
    for heat in (scene for scene in scenes if isinstance(scene, Heat)):
        limits[heat.titles] = max(heat.limit, limits.get(heat.titles, 0.0))
    for dim in (2, 3):
        spaces = {k: scene for k, scene in enumerate(scenes) if isinstance(scene, Space) and scene.dim == dim}
        if spaces:
            their_cameras = [cameras[k % len(cameras)] for k in spaces]
            for k, space in zip(
                spaces, _framed_alike([*spaces.values()], their_cameras, hidden), strict=True
            ):
                scenes[k] = space

    def widest(own: Axis, axes: Iterable[Axis]) -> Axis:
        alike = [axis for axis in axes if axis.label == own.label]
        return replace(own, low=min(axis.low for axis in alike), high=max(axis.high for axis in alike))

    def steady(scene: Scene) -> Scene:
        if isinstance(scene, Plot):
            x, y = widest(scene.x, (plot.x for plot in plots)), widest(scene.y, (plot.y for plot in plots))
            scene = replace(scene, x=x, y=y)
        elif isinstance(scene, Heat):
            scene = replace(scene, limit=limits[scene.titles])
        return replace(scene, longest_note=note)

    return [steady(scene) for scene in scenes]


def _framed_alike(spaces: list[Space], cameras: list[Camera], hidden: Collection[str]) -> list[Space]:
    """Spaces of one dimension, with one direction, radius and extent."""
    viewpoint = spaces[0].viewpoint or (shared(spaces) if spaces[0].dim == 3 else None)
    radius = max(space.radius for space in spaces)
    turned = [replace(space, viewpoint=viewpoint, radius=radius) for space in spaces]
    extent = _union(extent_of(space, camera, hidden) for space, camera in zip(turned, cameras, strict=True))
    return [replace(space, extent=extent) for space in turned]


def same(shown: Scene, target: Scene) -> bool:
    """Whether two pinned scenes are seen alike, so that there is nothing to move `between`."""
    if isinstance(shown, Plot) and isinstance(target, Plot):
        return all((a.low, a.high) == (b.low, b.high) for a, b in ((shown.x, target.x), (shown.y, target.y)))
    if isinstance(shown, Space) and isinstance(target, Space) and shown.dim == target.dim:
        if shown.extent is None or target.extent is None:
            return True
        return (
            shown.viewpoint == target.viewpoint and float(np.abs(shown.extent - target.extent).max()) < 1e-9
        )
    return True


def between(shown: Scene, target: Scene, share: float) -> Scene:
    """The pinned `target`, seen a share of the way from how `shown` was seen. Unlike scenes do not blend."""

    def mix(old: float, new: float) -> float:
        return old + share * (new - old)

    if share >= 1:
        return target
    if isinstance(shown, Plot) and isinstance(target, Plot):
        x, y = (
            replace(new, low=mix(old.low, new.low), high=mix(old.high, new.high))
            for old, new in ((shown.x, target.x), (shown.y, target.y))
        )
        return replace(target, x=x, y=y) if (shown.x.label, shown.y.label) == (x.label, y.label) else target
    if not (isinstance(shown, Space) and isinstance(target, Space) and shown.dim == target.dim):
        return target
    if not (shown.viewpoint and target.viewpoint) or shown.extent is None or target.extent is None:
        return target
    old_azimuth, old_elevation = shown.viewpoint
    azimuth, elevation = target.viewpoint
    turn = (azimuth - old_azimuth + 180) % 360 - 180  # the short way round
    return replace(
        target,
        radius=mix(shown.radius, target.radius),
        viewpoint=(old_azimuth + share * turn, mix(old_elevation, elevation)),
        extent=shown.extent + share * (target.extent - shown.extent),
    )
