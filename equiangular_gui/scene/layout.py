"""The one way from a scene to a drawing, shared by the screen and every export."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from . import markup
from .camera import Camera, Projection
from .drawing import Drawing, Fill, Label, corners
from .flatten import flatten, line, markers
from .heat import draw_heat
from .palette import Look
from .plots import draw_plot
from .primitives import Arrow, Curve, Dots, Heat, Item, Plot, Scene, Space

SMALL = 0.82  # the size of notes and legends, as a share of the font size


def visible(scene: Scene, hidden: Collection[str], highlight: int | None = None) -> list[Item]:
    """The items to draw, with the arrows of the highlighted column made heavier."""
    items = [] if isinstance(scene, Heat) else [item for item in scene.items if item.layer not in hidden]
    return [
        replace(item, width=item.width + 1.5, opacity=1.0)
        if isinstance(item, Arrow) and item.colour == highlight
        else item
        for item in items
    ]


def layout(
    scene: Scene,
    size: tuple[float, float],
    camera: Camera,
    look: Look,
    hidden: Collection[str] = (),
    highlight: int | None = None,
    previous: Drawing | None = None,
) -> Drawing:
    """Lay a scene out. Given the `previous` frame of an animation, labels try to keep their places."""
    width, height = size
    drawing = Drawing(width, height, look, spots=dict(previous.spots) if previous else {})
    em = look.font_size
    items = visible(scene, hidden, highlight)
    top = 0.3 * em + _legend(drawing, [item for item in items if item.legend])
    notes = markup.wrap(scene.note, (width - em) / (SMALL * em))
    lines = len(markup.wrap(scene.longest_note, (width - em) / (SMALL * em)))
    bottom = height - 0.3 * em - 1.05 * em * max(lines, len(notes))
    for k, text in enumerate(notes):
        drawing.overlay.append(Label(text, width / 2, bottom + (k + 0.55) * 1.05 * em, SMALL * em, "muted"))
    wide, tall = max(width - 0.6 * em, 1.0), max(bottom - top, 1.0)
    bounds = (0.3 * em, top, wide, tall)
    if isinstance(scene, Space):
        half = max(min(wide, tall) / 2 - 0.85 * em, 0.3 * min(wide, tall))
        projection = Projection(camera, scene.dim, scene.radius, (width / 2, top + tall / 2), half)
        if scene.centre:
            projection.look_at(np.array(scene.centre))
        flatten(drawing, items, projection, bounds)
    elif isinstance(scene, Plot):
        draw_plot(drawing, scene, items, camera, bounds)
    else:
        draw_heat(drawing, scene, bounds, highlight)
    return drawing


def _legend(drawing: Drawing, items: list[Item]) -> float:
    """List the items in centred rows along the top, and return the height taken."""
    look = drawing.look
    em = look.font_size
    rows: list[list[tuple[Item, float]]] = []
    for item in items:
        room = (2.3 + 1.15 * SMALL * markup.width(item.legend)) * em
        if not rows or sum(taken for _, taken in rows[-1]) + room > drawing.width:
            rows.append([])
        rows[-1].append((item, room))
    for k, row in enumerate(rows):
        x, y = (drawing.width - sum(room for _, room in row) + 0.8 * em) / 2, (0.85 + 1.15 * k) * em
        for item, room in row:
            if isinstance(item, Arrow | Curve):
                drawing.overlay.append(line(item, np.array([[x, y], [x + 1.3 * em, y]]), look))
            elif isinstance(item, Dots):
                sample = replace(item, radius=max(item.radius, 2.5))
                drawing.overlay.append(markers(sample, np.array([[x + 0.9 * em, y]]), look))
            else:
                swatch = corners((x + 0.3 * em, y - 0.3 * em, em, 0.6 * em))
                drawing.overlay.append(Fill(swatch, item.colour, min(1.5 * item.opacity, 0.5)))
            drawing.overlay.append(Label(item.legend, x + 1.65 * em, y, SMALL * em, align="left"))
            x += room
    return 1.15 * em * len(rows)


def fitted(
    scene: Scene, size: tuple[float, float], camera: Camera, look: Look, hidden: Collection[str]
) -> Camera:
    """The camera, turned as it is, that fills the view with the vectors."""
    camera = camera.centred()
    drawing = layout(scene, size, camera, look, hidden)
    if drawing.projection is None or not drawing.hits:
        return camera
    ends = np.array([end for hit in drawing.hits for end in (hit.tail, hit.tip)])
    low, high = ends.min(axis=0), ends.max(axis=0)
    half = drawing.projection.half
    room = np.array([size[0] - 6 * look.font_size, 2 * half - 1.5 * look.font_size])
    x, y = ((low + high) / 2 - drawing.projection.centre) / half
    zoom = float((np.maximum(room, 1.0) / np.maximum(high - low, 1e-9)).min())
    return replace(camera.zoomed(zoom), pan=(float(x), float(-y)))


def steadied(scenes: Sequence[Scene]) -> list[Scene]:
    """The frames of an animation, all given the widest range among them so that the axes hold still."""
    spaces = [scene for scene in scenes if isinstance(scene, Space)]
    plots = [scene for scene in scenes if isinstance(scene, Plot)]
    heats = [scene for scene in scenes if isinstance(scene, Heat)]

    centres = np.array([space.centre or (0.0,) * space.dim for space in spaces] or [(0.0,)])
    centre = centres.mean(axis=0)
    radius = max(
        (s.radius + float(np.linalg.norm(c - centre)) for s, c in zip(spaces, centres, strict=False)),
        default=0,
    )
    longest_note = max((scene.note for scene in scenes), key=markup.width)

    def steady(scene: Scene) -> Scene:
        scene = replace(scene, longest_note=longest_note)
        if isinstance(scene, Space):
            return replace(scene, radius=radius, centre=tuple(centre.tolist()))
        if isinstance(scene, Heat):
            return replace(scene, limit=max(heat.limit for heat in heats))
        x = replace(plots[0].x, low=min(p.x.low for p in plots), high=max(p.x.high for p in plots))
        y = replace(plots[0].y, low=min(p.y.low for p in plots), high=max(p.y.high for p in plots))
        return replace(scene, x=x, y=y)

    return [steady(scene) for scene in scenes]
