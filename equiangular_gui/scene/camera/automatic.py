"""The automatic camera: the direction from which a set of arrows is easiest to read."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ...arrays import Array
from ..layout.drawing import BOLD
from ..model.overrides import is_free_text
from ..model.primitives import Arrow, Curve, Ellipsoid, Face, Item, Scene, Space, Text
from .camera import USUAL_VIEWPOINT, Camera

SHORTEST = 0.45  # the share of its length that a result arrow keeps, if it can
CLOSEST = math.radians(14)  # between two of them on the page
LOYALTY = 10.0  # to the anchor's direction: turning 30° from it costs about as much as a crowded pair
MOST_PLANES = 12
MOST_MARKS = 24  # in a crowd, only the results are looked after
MOST_SAMPLES = 9  # of the frames of an animation

# How much a direction matters.
_RESULT = 1.0
_DASHED_RESULT = 0.7
_OTHER_BOLD_ARROW = 0.6
_CONE_AXIS = 0.5
_MINOR = 0.3  # inputs, and the labels of arcs
_TEXT = 0.2
# And how much a plane does.
_SOLID_FACE = 1.0
_GRID = 0.7
_CLEAR_FACE = 0.6
_SPHERE_RINGS = (0.06, 0.06, 0.18)  # they show the depth, the equator most of all

# Rows of azimuth and elevation, in degrees: all round, and then about the best of those.
_COARSE = np.array([(a, e) for e in range(-64, 87, 6) for a in range(-176, 180, 6)], dtype=float)
_NEARBY = np.array([(a, e) for e in range(-3, 4) for a in range(-3, 4)], dtype=float)

_Rows = tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class _Subject:
    """Unit vectors, each followed by how much it matters. Results have the weight 1."""

    directions: _Rows
    normals: _Rows  # of planes
    elevations: tuple[float, float]


def resolved(camera: Camera, scene: Scene) -> Camera:
    """The camera with the direction that the scene is drawn from, as numbers."""
    if not camera.automatic or not isinstance(scene, Space) or scene.dim != 3:
        return camera
    return _turned(camera, *(scene.viewpoint or shared([scene])))


@lru_cache(maxsize=8)  # every frame asks, several times
def _turned(camera: Camera, azimuth: float, elevation: float) -> Camera:
    return replace(camera, azimuth=azimuth, elevation=elevation, automatic=False)


def shared(spaces: Sequence[Space]) -> tuple[float, float]:
    """The azimuth and elevation that suit all these 3D scenes best, such as the frames of an animation."""
    samples = spaces[:: math.ceil(len(spaces) / MOST_SAMPLES)]
    home = _clearest((_subject(anchor()),)) if (anchor := spaces[0].anchor) else None
    return _clearest(tuple(dict.fromkeys(_subject(space.plan or space.items) for space in samples)), home)


def _weight_of(arrow: Arrow) -> float:
    if arrow.width < BOLD:
        return _MINOR
    if arrow.column is None:
        return _OTHER_BOLD_ARROW
    return _DASHED_RESULT if arrow.dashed else _RESULT


def _subject(items: tuple[Item, ...]) -> _Subject:
    directions: list[tuple[Array, float]] = []
    normals: list[tuple[Array, float]] = []
    cone = any(item.key == "cone" for item in items)
    for item in items:
        if isinstance(item, Arrow):
            if cone and item.width < BOLD:
                continue  # shadows, which should not turn a picture that is the same for every matrix
            directions.append((item.tip, _weight_of(item)))
        elif isinstance(item, Curve) and item.label and len(item.points) < 50:  # an arc
            directions.append((item.points[len(item.points) // 2], _MINOR))
        elif isinstance(item, Text) and not is_free_text(item.key):
            directions.append((item.point, _CONE_AXIS if item.key == "cone" and item.label else _TEXT))
        elif isinstance(item, Ellipsoid) and item.key == "sphere":
            normals += zip(np.eye(3), _SPHERE_RINGS, strict=True)
        elif item.key == "grid":
            normals.append((np.eye(3)[2], _GRID))
        elif isinstance(item, Face):
            first, second, third = item.points[np.arange(3) * len(item.points) // 3]
            normals.append(
                (np.cross(second - first, third - first), _SOLID_FACE if item.solid else _CLEAR_FACE)
            )
    if len(directions) > MOST_MARKS:
        directions = [(vector, weight) for vector, weight in directions if weight == _RESULT]
    # A cone looks like one from the side; a crowded or a flat one is better seen from above.
    results = _units([(vector, weight) for vector, weight in directions if weight >= _OTHER_BOLD_ARROW])
    from_the_side = len(results) <= 6 and all(z > 0.5 for _, _, z, _ in results)
    elevations = (10, 30 if from_the_side else 90) if cone else (-90, 90)
    return _Subject(_units(directions), _units(normals) if len(normals) <= MOST_PLANES else (), elevations)


def _units(weighted: list[tuple[Array, float]]) -> _Rows:
    """Rounded, so that a camera does not hang on the last bits of a result."""
    rows = []
    for vector, weight in weighted:
        if (length := math.hypot(*vector)) > 1e-9:
            rows.append((*(round(x / length, 6) for x in vector.tolist()), weight))
    return tuple(rows)


@lru_cache(maxsize=64)
def _clearest(subjects: tuple[_Subject, ...], home: tuple[float, float] | None = None) -> tuple[float, float]:
    def best(viewpoints: Array) -> Array:
        cost = np.mean([_cost(subject, viewpoints) for subject in subjects], axis=0)
        if home:
            cost -= LOYALTY * _axes(viewpoints)[2] @ Camera(*home).rotation()[2]
        return viewpoints[cost.argmin()]

    azimuth, elevation = best(best(_COARSE) + _NEARBY).tolist()
    return (azimuth + 180) % 360 - 180, elevation


def _axes(viewpoints: Array) -> tuple[Array, Array, Array]:
    """For each row of azimuth and elevation: to the right, up, and toward the eye."""
    azimuth, elevation = np.radians(viewpoints, dtype=np.float32).T
    x, y, level = np.cos(azimuth), np.sin(azimuth), np.cos(elevation)
    right = np.column_stack([-y, x, np.zeros_like(x)])
    eye = np.column_stack([level * x, level * y, np.sin(elevation)])
    return right, np.cross(eye, right), eye


def _split(rows: _Rows) -> tuple[Array, Array]:
    """The unit vectors, and their weights."""
    table = np.array(rows, dtype=np.float32).reshape(-1, 4)
    return table[:, :3], table[:, 3]


def _bell(x: Array, width: float) -> Array:
    """1 at zero, and small beyond the width."""
    return np.exp(-((x / width) ** 2))


def _cost(subject: _Subject, viewpoints: Array) -> Array:
    """For each row of azimuth and elevation, how hard the picture is to read from there.

    Only the proportions of the costs matter. benchmarks/measure_composition.py shows what they achieve.
    """
    right, up, eye = _axes(viewpoints)
    units, weights = _split(subject.directions)
    x, y, depth = (axis @ units.T for axis in (right, up, eye))
    return (
        _unusual_view_cost(viewpoints, subject.elevations)
        + _planes_cost(eye, *_split(subject.normals))
        + _foreshortening_cost(np.hypot(x, y), depth, weights)
        + _pairs_cost(np.arctan2(y, x), units, weights)
    )


def _unusual_view_cost(viewpoints: Array, elevations: tuple[float, float]) -> Array:
    """Other things being equal, the view that textbooks use: from a little above, with x toward the reader."""
    turn, tilt = (np.radians(viewpoints) - np.radians(USUAL_VIEWPOINT)).T
    lowest, highest = elevations
    forbidden = (viewpoints[:, 1] < lowest) | (viewpoints[:, 1] > highest)
    return 1.5 * tilt**2 - 0.15 * np.cos(turn) + 1000 * forbidden


def _planes_cost(eye: Array, normals: Array, weights: Array) -> Array:
    """A plane should not be edge-on. Nor should a solid one be face-on, when it hides what stands off it."""
    facing = eye @ normals.T
    edge_on = _bell(facing, 0.3) @ weights
    face_on = facing**8 @ (weights == _SOLID_FACE)
    return 4 * edge_on + 2 * face_on


def _foreshortening_cost(lengths: Array, depths: Array, weights: Array) -> Array:
    """An arrow should keep its length on the page, and point toward the reader. A bold one must not be a stub."""
    shortened = 4 * (1 - lengths) ** 3
    pointing_away = 0.3 * np.maximum(-depths, 0)
    kinds = [weights == np.float32(kind) for kind in (_RESULT, _DASHED_RESULT, _OTHER_BOLD_ARROW)]
    stub_costs = np.select(kinds, [100, 30, 6])
    return (shortened + pointing_away) @ weights + np.maximum(SHORTEST - lengths, 0) @ stub_costs


def _pairs_cost(bearings: Array, units: Array, weights: Array) -> Array:
    """Arrows should stand apart on the page. Results must not hide each other, nor look far wider than they are."""
    first, second = np.triu_indices(len(units), 1)
    true = np.arccos(np.clip((units[first] * units[second]).sum(axis=1), -1, 1))
    seen = np.pi - np.abs(np.pi - np.abs(bearings[:, first] - bearings[:, second]))
    can_be_parted = true > 0.04
    pair_weights = weights[first] * weights[second] * can_be_parted
    crowded = (_bell(seen, 0.35) + 1.5 * _bell(seen, 0.12)) @ pair_weights

    results = pair_weights > (_DASHED_RESULT + _OTHER_BOLD_ARROW) / 2  # both solid, or one of them dashed
    seen, true, result_weights = seen[:, results], true[results], pair_weights[results] ** 2
    hiding = np.maximum(np.minimum(CLOSEST, 1.6 * true) - seen, 0)
    exaggerated = np.maximum(seen - true - 0.6, 0) ** 2  # vectors at 45° must not look opposite
    misleading = (30 * hiding + 400 * hiding**2 + exaggerated) @ result_weights
    most_pairs = 6  # any more share the weight of so many
    return crowded + misleading * most_pairs / max(result_weights.sum(), most_pairs)
