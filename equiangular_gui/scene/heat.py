"""A `Heat` scene as flat marks: grids of colour with their numbers, labels and a scale."""

from __future__ import annotations

import math

import numpy as np

from . import markup
from .drawing import Box, Cells, Drawing, Label, Line, corners
from .palette import Colour
from .primitives import Heat, HeatMap, broken


def draw_heat(drawing: Drawing, heat: Heat, bounds: Box, highlight: int | None) -> None:
    look = drawing.look
    em = look.font_size
    left, top, width, height = bounds
    ends = [f"${markup.number(v, 2)}$" for v in (heat.limit, -heat.limit if heat.signed else 0)]
    bar = 1.6 * em + 0.75 * em * max(map(markup.width, ends))
    sums = any(m.sums for m in heat.maps)
    rows, columns = (max(m.values.shape[axis] for m in heat.maps) for axis in (0, 1))
    digits = len(str(rows * heat.maps[0].strides[0]))
    pad_left, pad_right = (1.1 + 0.3 * digits) * em, (2.4 if sums else 0.3) * em
    pad_top, pad_bottom = 2.5 * em, (1.3 if sums else 0.2) * em
    rows_shown = min(max(rows, columns / 4), 4 * columns)  # a thin matrix is stretched to stay visible

    def cell_for(across: int) -> float:
        down = math.ceil(len(heat.maps) / across)
        room = (width - bar) / across - pad_left - pad_right, height / down - pad_top - pad_bottom
        return max(min(room[0] / columns, room[1] / rows_shown, 5.0 * em), 1e-3)

    across = max(range(len(heat.maps), 0, -1), key=cell_for)
    down, cell = math.ceil(len(heat.maps) / across), cell_for(across)
    slot = pad_left + cell * columns + pad_right, pad_top + cell * rows_shown + pad_bottom
    x0, y0 = left + (width - bar - across * slot[0]) / 2, top + (height - down * slot[1]) / 2
    for k, heat_map in enumerate(heat.maps):
        r, c = heat_map.values.shape
        x, y = x0 + k % across * slot[0] + pad_left, y0 + k // across * slot[1] + pad_top
        tall = cell * rows_shown if r == rows else cell * min(r, rows_shown)
        _draw_map(drawing, heat, heat_map, (x, y, cell * c, tall), highlight)

    box = (x0 + across * slot[0] + 0.4 * em, y0 + pad_top, 0.55 * em, min(cell * rows_shown, 12 * em))
    ramp = np.linspace(1, -1 if heat.signed else 0, 33)[:, None]
    drawing.marks += [Cells(box, look.heat(ramp, heat.signed)), Line(corners(box), "faint", 0.8 * look.unit)]
    for text, y in zip(ends, (box[1] + 0.3 * em, box[1] + box[3] - 0.3 * em), strict=True):
        drawing.overlay.append(Label(text, box[0] + 0.8 * em, y, 0.75 * em, "muted", "left"))


def _entry(value: float, limit: float) -> str:
    if abs(value) < 1e-12 * limit:
        return "0"
    if not 0.1 <= limit < 1000:
        return f"${markup.number(value, 2)}$"
    text = f"{value:.{2 if limit < 10 else 1 if limit < 100 else 0}f}"
    return text.replace("-", "−" if float(text) else "").removesuffix(".00" if float(text) else "?")


def _draw_map(drawing: Drawing, heat: Heat, heat_map: HeatMap, box: Box, highlight: int | None) -> None:
    look, values = drawing.look, heat_map.values
    em = look.font_size
    x, y, width, height = box
    rows, columns = values.shape
    down, across = heat_map.strides
    dx, dy = width / columns, height / rows
    rgb = look.heat(values / heat.limit, heat.signed)
    drawing.marks.append(Cells(box, rgb))
    if min(dx, dy) > 0.6 * em and rows + columns > 2:
        gaps = [[(x + j * dx, y), (x + j * dx, y + height)] for j in range(1, columns)]
        gaps += [[(x, y + i * dy), (x + width, y + i * dy)] for i in range(1, rows)]
        drawing.marks.append(Line(broken(np.array(gaps)), "paper", look.unit))
    drawing.marks.append(Line(corners(box), "faint", 0.8 * look.unit))
    for row, column, tall, wide in heat_map.blocks:
        outline = corners((x + column * dx, y + row * dy, wide * dx, tall * dy))
        drawing.marks.append(Line(outline, "ink", min(2.0 * look.unit, dx / 3)))
    if highlight is not None and heat_map.columns and across == 1 and highlight < columns:
        drawing.marks.append(Line(corners((x + highlight * dx, y, dx, height)), highlight, 2.4 * look.unit))

    add = drawing.overlay.append
    add(
        Label(
            heat_map.title,
            x + width / 2,
            y - 1.85 * em,
            min(0.95 * em, (width + 1.4 * em) / markup.width(heat_map.title)),
        )
    )

    def name(symbol: str, index: int) -> tuple[str, Colour]:
        return (f"${symbol}_{{{index + 1}}}$", index) if symbol else (str(index + 1), "muted")

    spacing = (0.6 + 0.3 * len(str(columns * across))) * em
    for j in range(0, columns, math.ceil(spacing / dx) if dx > spacing / 2 else math.ceil(2 * spacing / dx)):
        text, colour = name(heat_map.columns, j * across)
        add(Label(text, x + (j + 0.5) * dx, y - 0.65 * em, 0.85 * em, colour))
    for i in range(0, rows, math.ceil(0.85 * em / dy) if dy > 0.45 * em else math.ceil(2 * em / dy)):
        text, colour = name(heat_map.rows, i * down)
        add(Label(text, x - 0.25 * em, y + (i + 0.5) * dy, 0.85 * em, colour, "right"))

    if min(dx, dy) > 1.2 * em:
        texts = [[_entry(value, heat.limit) for value in row] for row in values.tolist()]
        # Sized for a signed entry even if there is none, so that numbers do not come and go as the angle moves.
        widest = max(
            markup.width("−" * heat.signed + "0.00"), *(markup.width(text) for row in texts for text in row)
        )
        size = min(0.9 * em, 0.86 * dx / widest)
        if size >= 0.55 * em:
            bright = (rgb @ np.array([0.3, 0.59, 0.11]) > 140).tolist()
            for i, j in np.ndindex(rows, columns):
                ink: Colour = "ink" if bright[i][j] != look.dark else "paper"
                add(Label(texts[i][j], x + (j + 0.5) * dx, y + (i + 0.5) * dy, size, ink))
    if heat_map.sums and down == across == 1:
        for i in range(0, rows, math.ceil(0.9 * em / dy)):
            text = _entry(values[i].sum(), 1.0)
            add(Label(text, x + width + 0.3 * em, y + (i + 0.5) * dy, 0.8 * em, "accent", "left"))
        for j in range(0, columns, math.ceil(1.8 * em / dx)):
            add(
                Label(
                    _entry(values[:, j].sum(), 1.0),
                    x + (j + 0.5) * dx,
                    y + height + 0.7 * em,
                    0.8 * em,
                    "accent",
                )
            )
        add(Label("sums", x + width + 0.3 * em, y + height + 0.7 * em, 0.8 * em, "muted", "left"))
