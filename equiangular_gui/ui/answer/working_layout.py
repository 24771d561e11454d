"""The working, set in a narrow column. This knows no Qt, so that it can be done off the UI thread."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ... import jobs
from ...constructions.framework.declaration import Step
from ...export.sheets.blocks import Block, Equation, Heading, Paragraph, Working, broken_into_lines
from ...typesetting import markup

MATH_SIZE, PROSE_SIZE, SMALLEST_SIZE = 16.0, 15.0, 7.0  # pixels to the em
INDENT = 10.0  # of a line that goes on from the one before
LINE_GAP = 5.0


@dataclass(frozen=True)
class Line:
    text: str  # markup
    x: float
    baseline: float  # from the top of its entry's lines
    size: float


@dataclass(frozen=True)
class Entry:
    """An equation or a paragraph."""

    caption: str  # plain text
    lines: tuple[Line, ...]
    height: float  # of the lines
    step: int | None

    @property
    def spoken(self) -> str:
        return " ".join([self.caption, *(markup.plain(line.text) for line in self.lines)]).strip()


@dataclass(frozen=True)
class Section:
    title: str  # plain text; a section without one cannot be folded
    entries: tuple[Entry, ...]


def _displayed(mathematics: str) -> str:
    return f"$\\displaystyle {mathematics}$"


def _equation(equation: Equation, width: float) -> Entry:
    first, *rest = equation.parts
    parts = [f"{equation.left} {first}", *rest]  # the left side is never left alone on its line
    lines, y = [], 0.0
    for k, mathematics in enumerate(broken_into_lines(parts, (width - INDENT) / MATH_SIZE, markup.SCREEN)):
        text, x = _displayed(f"{{}} {mathematics}" if k else mathematics), INDENT if k else 0.0
        size = max(min(MATH_SIZE, (width - x) / markup.width(text)), SMALLEST_SIZE)
        ascent, descent = markup.extent(text)
        lines.append(Line(text, x, y + size * ascent, size))
        y += size * (ascent + descent) + LINE_GAP
    return Entry(markup.plain(equation.caption), tuple(lines), y - LINE_GAP, equation.step)


def _paragraph(text: str, step: int | None, width: float, caption: str = "") -> Entry:
    set_text = markup.paragraph(text, width / PROSE_SIZE)
    size = max(min(PROSE_SIZE, width / max(set_text.width, 1)), SMALLEST_SIZE)
    lines = tuple(Line(line, 0.0, size * baseline, size) for line, baseline in set_text.lines)
    return Entry(caption, lines, size * set_text.height, step)


def sections_of_solution(blocks: Sequence[Block], width: float) -> list[Section]:
    titled: list[tuple[str, list[Entry]]] = [("", [])]
    for block in blocks:
        jobs.checkpoint()
        entries = titled[-1][1]
        if isinstance(block, Heading):
            titled.append((markup.plain(block.text), []))
        elif isinstance(block, Paragraph):
            entries.append(_paragraph(block.text, block.step, width))
        elif isinstance(block, Working):
            entries += [_equation(equation, width) for equation in block.equations]
    return [Section(title, tuple(entries)) for title, entries in titled if entries]


def sections_of_steps(steps: Sequence[Step], width: float) -> list[Section]:
    entries = [
        _paragraph(f"{step.sentence}\n{step.formula}".strip(), k, width, caption=f"Step {k + 1}")
        for k, step in enumerate(steps)
    ]
    return [Section("", tuple(entries))]
