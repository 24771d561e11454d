"""The camera, and the projection it makes onto a rectangle of the page."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

import numpy as np

from ...arrays import Array

EYE_DISTANCE = 4.5  # in scene radii
ZOOM_RANGE = (0.1, 50.0)
LEAST_SHRINKING = (
    0.05  # in perspective, what is at the eye or behind it is only magnified by the inverse of this
)


@dataclass(frozen=True)
class Camera:
    azimuth: float = field(default=28.0, metadata={"range": (-360, 360)})
    elevation: float = field(default=20.0, metadata={"range": (-90, 90)})
    zoom: float = field(default=1.0, metadata={"range": ZOOM_RANGE})
    # In scene radii, right and up.
    pan: tuple[float, float] = field(default=(0.0, 0.0), metadata={"range": (-1e6, 1e6)})
    perspective: bool = False
    automatic: bool = False  # the direction is chosen for the scene; see `automatic.resolved`
    fill: bool = True  # at zoom 1 the picture fills its frame; otherwise a ball of the scene's radius does

    def orbited(self, azimuth: float, elevation: float) -> Camera:
        return replace(
            self,
            automatic=False,
            azimuth=round((self.azimuth + azimuth + 180) % 360 - 180, 3),
            elevation=round(min(90.0, max(-90.0, self.elevation + elevation)), 3),
        )

    def zoomed(self, factor: float, about: tuple[float, float] = (0.0, 0.0)) -> Camera:
        """Zoom, holding still the point that is `about` from the centre (in half-heights of the view)."""
        zoom = min(ZOOM_RANGE[1], max(ZOOM_RANGE[0], self.zoom * factor))
        shift = 1 / self.zoom - 1 / zoom
        return replace(self, zoom=zoom, pan=(self.pan[0] + about[0] * shift, self.pan[1] + about[1] * shift))

    def centred(self) -> Camera:
        if (self.zoom, self.pan, self.fill) == (1.0, (0.0, 0.0), True):
            return self
        return replace(self, zoom=1.0, pan=(0.0, 0.0), fill=True)

    def rotation(self) -> Array:
        """Rows: to the right, up, and toward the eye."""
        azimuth, elevation = math.radians(self.azimuth), math.radians(self.elevation)
        x, y = math.cos(azimuth), math.sin(azimuth)
        level, rise = math.cos(elevation), math.sin(elevation)
        return np.array([[-y, x, 0.0], [-rise * x, -rise * y, level], [level * x, level * y, rise]])


USUAL_VIEWPOINT = (Camera.azimuth, Camera.elevation)  # for scenes that were arranged to be seen from there
AUTOMATIC = Camera(automatic=True)


class Projection:
    """Carries scene points (2D or 3D) to the page, whose y grows downward."""

    def __init__(
        self, camera: Camera, dim: int, radius: float, centre: tuple[float, float], half: float
    ) -> None:
        self.dim = dim
        self.radius = radius
        self.centre = centre  # of the frame, on the page
        self.half = half  # the length on the page of the scene's radius, at zoom 1
        self.rotation = camera.rotation() if dim == 3 else np.eye(3)[:, :2]
        self.distance = EYE_DISTANCE * radius if camera.perspective and dim == 3 else math.inf
        self.scale = half * camera.zoom / radius
        self.origin = np.array(centre) + half * camera.zoom * np.array([-1, 1]) * camera.pan
        self._page = np.array([self.scale, -self.scale])

    def centre_on(self, seen: Array) -> None:
        """Bring to the middle what lies this far right of the origin and above it, in the scene's units."""
        self.origin = self.origin - seen * self._page

    def __call__(self, points: Array) -> tuple[Array, Array]:
        """Page positions, and depths that grow toward the eye."""
        seen = points @ self.rotation.T
        flat, depth = seen[..., :2], seen[..., 2]
        if self.distance < math.inf:
            flat = flat / np.maximum(1 - depth / self.distance, LEAST_SHRINKING)[..., None]
        return flat * self._page + self.origin, depth

    def unproject(self, position: Array, depth: float) -> Array:
        """The scene point at this depth that lands on `position`."""
        flat = (position - self.origin) / self._page * (1 - depth / self.distance)
        return np.append(flat, depth) @ self.rotation

    def onto_sphere(self, position: Array, front: bool) -> Array:
        """The point of the unit sphere under `position`, or the nearest one on its outline."""
        point = self.unproject(position, 0.0)
        if self.dim == 3:
            ray = self.unproject(position, 1.0) - point
            ray /= np.linalg.norm(ray)
            point = point - (point @ ray) * ray
            point = point + (1 if front else -1) * math.sqrt(max(0.0, 1 - point @ point)) * ray
        return point / (np.linalg.norm(point) or 1.0)

    def toward_eye(self, point: Array) -> Array:
        """The direction from a 3D point to the eye."""
        return self.rotation[2] - point / self.distance
