"""Finding the direction from which a set of arrows is easiest to read."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .camera import Camera
from .primitives import Array, Arrow, Curve, Scene, Space


def clarity(space: Space, rotations: Array) -> Array:
    """For each camera rotation: high when no arrow is foreshortened, and none hides another, a mark or an axis."""
    arrows = [item for item in space.items if isinstance(item, Arrow) and item.tip.any()]
    marked = [
        item.points[len(item.points) // 2] for item in space.items if isinstance(item, Curve) and item.label
    ]
    tips = np.array([arrow.tip for arrow in arrows] + marked + list(np.eye(3)))
    tips /= np.linalg.norm(tips, axis=1, keepdims=True) + 1e-300
    weight = np.array(
        [1.0 if arrow.width > 2 else 0.35 for arrow in arrows] + [0.6] * len(marked) + [0.15] * 3
    )
    seen = rotations @ tips.T
    length = np.hypot(seen[:, 0], seen[:, 1]) + 1e-9
    flat = seen[:, :2] / length[:, None]
    apart = np.arccos(np.clip(flat.transpose(0, 2, 1) @ flat, -1, 1))
    pairs = np.outer(weight, weight) * (tips @ tips.T < 0.999)  # arrows that coincide cannot be parted
    crowding = (pairs * np.exp(-((apart / 0.4) ** 2))).sum(axis=(1, 2))
    return -crowding - (weight * (3 * (1 - length) ** 3 + 0.15 * (seen[:, 2] < -0.2))).sum(axis=1)


def clearest(scene: Scene, camera: Camera) -> Camera:
    if not isinstance(scene, Space) or scene.dim != 3:
        return camera.centred()
    cameras = [
        replace(camera.centred(), azimuth=float(a), elevation=float(e))
        for e in (20, 35, 10, 50, -20)
        for a in range(-178, 180, 6)
    ]
    scores = clarity(scene, np.array([c.rotation() for c in cameras]))
    return cameras[int((scores - 0.002 * np.abs([c.elevation - 20 for c in cameras])).argmax())]
