"""The one way from a scene to a drawing, shared by the screen and every export."""

from __future__ import annotations

import math
import re
from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...typesetting import markup
from ..camera.camera import Camera
from ..camera.framing import extent_of, projection_for
from ..model.palette import Look
from ..model.primitives import Arrow, Curve, Dots, Heat, Item, Plot, Scene, Space
from .drawing import BASELINE, Drawing, Fill, Label, Mark, corners
from .flatten import flatten, line, markers
from .heatmaps import comfortable_sizes, draw_heat
from .plots import draw_plot

SMALL = 0.82  # the size of notes and legends, as a share of the font size
_HIGHLIGHT_WIDTH = 1.5  # what a highlighted arrow gains

# In ems.
_MARGIN = 0.3
_LEGEND_ROW = 1.15
# The sizes at which pictures read comfortably.
_SQUARE_PLOT_SIZES = ((21, 17),)
_PLOT_SIZES = ((24, 13), (19, 17))
_SPACE_SIDE = 18  # of a square with the same area


def visible(scene: Scene, hidden: Collection[str], highlight: int | None = None) -> list[Item]:
    """The items to draw, with the arrows of the highlighted column made heavier."""
    items = [] if isinstance(scene, Heat) else [item for item in scene.items if item.layer not in hidden]
    return [
        item.changed(width=item.width + _HIGHLIGHT_WIDTH, opacity=1.0)
        if isinstance(item, Arrow) and highlight is not None and item.column == highlight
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
    hasty: bool = False,
) -> Drawing:
    """Lay a scene out. Given the `previous` frame of an animation, labels try to keep their places.

    If `hasty`, they look for no better ones, and move only when something comes in their way.
    """
    width, height = size
    drawing = Drawing(width, height, look, spots=dict(previous.spots) if previous else {}, hasty=hasty)
    em, margin = look.font_size, _MARGIN * look.font_size
    items = visible(scene, hidden, highlight)
    top = margin + _draw_legend(drawing, [item for item in items if item.legend])
    note, longest = (_wrapped_note(text, width, look) for text in (scene.note, scene.longest_note))
    small = look.size(SMALL)
    bottom = height - margin - small * max(note.height, longest.height)
    for text, baseline in note.lines:
        drawing.overlay.append(Label(text, width / 2, bottom + (baseline - BASELINE) * small, small, "muted"))
    gap = margin if note.lines or longest.lines else 0.0
    bounds = (margin, top, max(width - 2 * margin, 1.0), max(bottom - gap - top, 1.0))
    if isinstance(scene, Space):
        flatten(drawing, items, projection_for(scene, camera, hidden, bounds, em), bounds)
    elif isinstance(scene, Plot):
        draw_plot(drawing, scene, items, camera, bounds)
    else:
        draw_heat(drawing, scene, bounds, highlight)
    return drawing


@lru_cache(maxsize=64)
def _wrapped_note(note: str, width: float, look: Look) -> markup.Paragraph:
    """In as few lines as fit: a sentence to a line if that will do, and else of about equal length."""
    ems = (width - look.font_size) / look.size(SMALL)
    plain = markup.paragraph(note, ems, look.face)
    if len(plain.lines) < 2:
        return plain
    by_sentence = [
        f"{note[: end.start()]}.\n{note[end.end() :]}" for end in re.finditer(r"\. (?=[A-Z])", note)
    ]
    options = [(text, ems) for text in by_sentence] + [(note, share * ems) for share in (0.6, 0.7, 0.8, 0.9)]
    tried = (markup.paragraph(text, room, look.face) for text, room in options)
    return next((option for option in tried if len(option.lines) == len(plain.lines)), plain)


def _sample_length(look: Look) -> float:
    """In ems. In black and white it must hold a whole pattern of dashes."""
    return 2.8 if look.mono else 1.3


def _legend_rows(items: list[Item], width: float, look: Look) -> list[list[tuple[Item, float]]]:
    """The items row by row, each with the width that it takes."""
    rows: list[list[tuple[Item, float]]] = []
    for item in items:
        text_width = look.size(SMALL) * markup.width(item.legend, look.face)
        room = (_sample_length(look) + 1.2) * look.font_size + 1.05 * text_width
        if not rows or sum(taken for _, taken in rows[-1]) + room > width:
            rows.append([])
        rows[-1].append((item, room))
    return rows


def _sample(item: Item, left: float, right: float, y: float, look: Look) -> Mark:
    """What stands for an item in the legend."""
    em = look.font_size
    if isinstance(item, Arrow | Curve):
        return line(item, np.array([[left, y], [right, y]]), look)
    if isinstance(item, Dots):
        large_enough = item.changed(radius=max(item.radius, 2.5))
        return markers(large_enough, np.array([[right - 0.4 * em, y]]), look)
    swatch = corners((right - em, y - 0.3 * em, em, 0.6 * em))
    return Fill(swatch, item.colour, opacity=min(1.5 * item.opacity, 0.5))


def _draw_legend(drawing: Drawing, items: list[Item]) -> float:
    """List the items in centred rows along the top, and return the height taken."""
    look = drawing.look
    em = look.font_size
    sample_length = _sample_length(look) * em
    rows = _legend_rows(items, drawing.width, look)
    for k, row in enumerate(rows):
        row_width = sum(room for _, room in row) - 0.8 * em  # without the space after its last entry
        x, y = (drawing.width - row_width) / 2, (0.85 + _LEGEND_ROW * k) * em
        for item, room in row:
            drawing.overlay += [
                _sample(item, x, x + sample_length, y, look),
                Label(item.legend, x + sample_length + 0.35 * em, y, look.size(SMALL), align="left"),
            ]
            x += room
    return _LEGEND_ROW * em * len(rows)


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


def needs(
    scene: Scene, camera: Camera, look: Look, hidden: Collection[str] = ()
) -> list[tuple[float, float]]:
    """The sizes at which a scene reads comfortably: any one of them will do."""
    em = look.font_size
    if isinstance(scene, Heat):
        sizes = comfortable_sizes(scene, look)
    elif isinstance(scene, Plot):
        sizes = [(w * em, h * em) for w, h in (_SQUARE_PLOT_SIZES if scene.equal else _PLOT_SIZES)]
    else:
        low, high = extent_of(scene, camera, hidden)[0]
        wide, tall = np.maximum(high - low, 0.4 * (high - low).max()).tolist()
        scale = _SPACE_SIDE * em / math.sqrt(wide * tall)
        sizes = [(wide * scale + 2 * em, tall * scale + 2 * em)]
    listed = [item for item in visible(scene, hidden) if item.legend]

    def text_height(width: float) -> float:
        legend = _LEGEND_ROW * len(_legend_rows(listed, width, look))
        return (legend + 2 * _MARGIN) * em + look.size(SMALL) * _wrapped_note(scene.note, width, look).height

    return [(width, height + text_height(width)) for width, height in sizes]
