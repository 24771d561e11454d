"""Setting markup as positioned runs of text and a few strokes, the same on screen and on paper.

Lengths are in ems, from the left end of the baseline, with y growing downward. The spacing follows TeX's rules.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate, groupby
from operator import itemgetter
from typing import NamedTuple

from . import ornaments
from .direction import RIGHT_TO_LEFT, as_seen
from .fonts import SCREEN, Face, Family, glyph
from .ornaments import RULE, Stroke
from .parser import parse
from .symbols import INTEGRALS
from .syntax import (
    Accent,
    Delimiter,
    Fenced,
    Formula,
    Fraction,
    Group,
    Kind,
    Node,
    Nodes,
    Root,
    Scripts,
    Space,
    Style,
    Symbol,
    Table,
    Text,
    kind_of,
    solid,
)

AXIS = 0.25  # the height of fraction bars and of the middle of a matrix
Measure = Callable[[str, str], float]  # (text, font) -> its width as a back end draws it, kerned and joined

_THIN, _MEDIUM, _THICK = 3 / 18, 4 / 18, 5 / 18
_DISPLAY, _TEXT, _SCRIPT, _SCRIPT_OF_SCRIPT = range(4)  # TeX's styles, which we call levels
_SMALLEST_SCRIPT = 0.55
_LIMIT_GAP = 0.14  # between a sum and its limits, and the least between a subscript and a superscript
_LARGEST_FONT_DELIMITER = 0.59  # half its height; any larger is drawn
_OPERANDS = ("ord", "close")
_OPERATORS = ("op", "big")
_NUMBER = re.compile(r"(\$?)(−?[0-9.]+°?)\1")
_KEPT = "\u200c\u200d\u200e\u200f\u2003\u2009"  # joiners, direction marks and fixed spaces


def printable(text: str) -> str:
    """With spaces for control characters: no font has them, and XML forbids some."""
    return text if text.isprintable() else "".join(c if c.isprintable() or c in _KEPT else " " for c in text)


class Run(NamedTuple):
    x: float
    y: float
    size: float
    font: str
    codes: str  # what to ask the font for
    text: str  # what that means; the two differ in Computer Modern, which is older than Unicode


@dataclass(slots=True)
class Setting:
    width: float = 0.0
    ascent: float = 0.0  # of the ink
    descent: float = 0.0
    overhang: float = 0.0  # how much of the width is only there because the last letter leans
    runs: list[Run] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)

    def put(self, other: Setting, x: float, y: float = 0.0) -> None:
        self.runs += [
            Run(x + a, y + b, size, font, codes, text) for a, b, size, font, codes, text in other.runs
        ]
        if other.strokes:
            self.strokes += [stroke.moved(x, y) for stroke in other.strokes]
        self.width = max(self.width, x + other.width)
        self.ascent = max(self.ascent, other.ascent - y)
        self.descent = max(self.descent, other.descent + y)
        self.overhang = other.overhang

    def draw(self, strokes: list[Stroke], x: float, y: float, size: float) -> None:
        self.strokes += [stroke.moved(x, y, size) for stroke in strokes]


def typeset(markup: str, face: Face = SCREEN, measure: Measure | None = None) -> Setting:
    """One line. Without `measure`, prose is as wide as its letters side by side, which errs on the wide side."""
    setter = _Setter(face, measure, size=1.0, level=_TEXT)
    if number := _NUMBER.fullmatch(markup):  # most of what changes from one frame to the next
        return setter.text(number[2], "rm", None)
    return setter.row(parse(markup))


def _gap(before: Kind | None, after: Kind, scripted: bool) -> float:
    if before is None:
        return 0.0
    if (after in _OPERATORS and before in (*_OPERANDS, *_OPERATORS)) or (
        before in _OPERATORS and after == "ord"
    ):
        return _THIN
    if scripted:
        return 0.0
    if before == "punct":
        return _THIN
    if "rel" in (before, after):
        return 0.0 if before in (after, "open") or after in ("close", "punct") else _THICK
    return _MEDIUM if "bin" in (before, after) else 0.0


@lru_cache(maxsize=4096)  # a sentence comes again and again with another number in it
def _runs(
    text: str, style: Style, family: Family, measure: Measure | None
) -> list[tuple[Run, float, float, float]]:
    """The text cut where its font changes. Each run comes with its width, and the top and bottom of its ink."""
    whole = text.startswith(RIGHT_TO_LEFT)  # cut into runs, it would read in the wrong order
    glyphs = [glyph(c, style, "stix" if whole else family) for c in text]
    runs, start = [], 0
    for font, group in [(glyphs[0].font, glyphs)] if whole else groupby(glyphs, itemgetter(0)):
        _, codes, sizes, _ = zip(*group, strict=True)
        advances, _, bottoms, _, tops = zip(*sizes, strict=True)
        run = Run(0.0, 0.0, 1.0, font, "".join(codes), text[start : start + len(codes)])
        runs.append((run, measure(run.codes, font) if measure else sum(advances), max(tops), min(bottoms)))
        start += len(codes)
    return runs


class _HasWords(Exception):
    pass


def _no_measure(text: str, font: str) -> float:
    raise _HasWords


@lru_cache(maxsize=1024)
def _pure_formula(setter: _Setter, formula: Formula) -> Setting | None:
    """One with no words in it is set alike for a layout and for a back end, and so only once. None for others."""
    try:
        return setter.displayed(formula.display).row(formula.body)
    except _HasWords:
        return None


class _Setter(NamedTuple):
    face: Face
    measure: Measure | None
    size: float
    level: int

    def smaller(self, share: float = 0.7) -> _Setter:
        size = min(self.size, max(self.size * share, _SMALLEST_SCRIPT, self.face.smallest))
        level = _SCRIPT if self.level < _SCRIPT else _SCRIPT_OF_SCRIPT
        return _Setter(self.face, self.measure, size, level)

    def displayed(self, display: bool | None) -> _Setter:
        if display is None or self.level >= _SCRIPT:
            return self
        return self._replace(level=_DISPLAY if display else _TEXT)

    def row(self, nodes: Nodes) -> Setting:
        nodes = as_seen(solid(nodes))
        if len(nodes) == 1:
            return self.node(nodes[0])
        kinds, parts = [kind_of(node) for node in nodes], [self.node(node) for node in nodes]
        row = Setting()
        before: Kind | None = None
        for k, node in enumerate(nodes):
            if isinstance(node, Space):
                row.width += node.ems * self.size
                continue
            kind = kinds[k]
            last = k + 1 == len(nodes) or kinds[k + 1] in ("rel", "close", "punct")
            if kind == "bin" and (before not in _OPERANDS or last):  # a sign, not an operation
                kind = "ord"
            gap = _gap(before, kind, scripted=self.level >= _SCRIPT)
            beside_fences = isinstance(node, Fenced) or (k > 0 and isinstance(nodes[k - 1], Fenced))
            if beside_fences and before in _OPERANDS and kind in ("ord", "open"):
                gap = _THIN
            if isinstance(node, Delimiter) and not node.step:
                parts[k] = self.delimiter(node.text, max(map(self.half_height, parts)))
            row.put(parts[k], row.width + self.size * gap)
            before = kind
        return row

    def node(self, node: Node) -> Setting:
        match node:
            case Symbol():
                return self.big(node) if node.kind == "big" else self.symbol(node.text, node.style)
            case Text():
                return self.text(printable(node.text), node.style, self.measure)
            case Formula() if kept := _pure_formula(self._replace(measure=_no_measure), node):
                return Setting(
                    kept.width, kept.ascent, kept.descent, kept.overhang, [*kept.runs], [*kept.strokes]
                )
            case Formula() | Group():
                return self.displayed(node.display).row(node.body)
            case Scripts():
                return self.scripts(node)
            case Fraction():
                return self.displayed(node.display).fraction(node)
            case Root():
                return self.root(node)
            case Accent():
                return self.accent(node)
            case Fenced():
                return self.fenced(node)
            case Delimiter():
                return self.delimiter(node.text, (0.3 + 0.3 * node.step) * self.size)
            case Table():
                return self.table(node)
        return Setting(max(node.ems, 0.0) * self.size)

    def text(self, text: str, style: Style, measure: Measure | None) -> Setting:
        size, setting = self.size, Setting()
        for run, width, top, bottom in _runs(text, style, self.face.family, measure):
            setting.runs.append(Run(setting.width, 0.0, size, run.font, run.codes, run.text))
            setting.width += size * width
            setting.ascent = max(setting.ascent, size * top)
            setting.descent = max(setting.descent, -size * bottom)
        if size < 1:
            setting.width *= self.face.script_width
        return setting

    def symbol(self, text: str, style: Style) -> Setting:
        text = printable(text)
        drawn = glyph(text[0], style, self.face.family)
        if len(text) > 1 or drawn.foreign:
            return self.text(text, style, self.measure if drawn.foreign else None)
        size = self.size
        advance, left, bottom, right, top = drawn.size
        # The ink of a slanted letter reaches past its advance, on either side.
        lean = max(0.0, -left - 0.02)
        overhang = max(0.0, right - advance + (0.02 if style == "mi" else 0.0))
        width = (lean + advance + overhang) * size * (self.face.script_width if size < 1 else 1.0)
        run = Run(lean * size, 0.0, size, drawn.font, drawn.code, text)
        return Setting(width, ascent=top * size, descent=-bottom * size, overhang=overhang * size, runs=[run])

    def big(self, node: Symbol) -> Setting:
        growth = 1.0
        if self.level == _DISPLAY:
            growth = 1.7 if node.text in INTEGRALS else 1.35
        sign = self._replace(size=self.size * growth).symbol(node.text, "rm")
        setting = Setting()
        setting.put(sign, 0.0, (sign.ascent - sign.descent) / 2 - AXIS * self.size)
        if node.text in INTEGRALS:
            setting.overhang = 0.4 * setting.width
        return setting

    def scripts(self, node: Scripts) -> Setting:
        size, small = self.size, self.smaller()
        base, sub, sup = self.node(node.base), small.row(node.sub), small.row(node.sup)
        setting = Setting()
        if node.stacked == "always" or (node.stacked == "display" and self.level == _DISPLAY):
            width = max(base.width, sub.width, sup.width)
            setting.put(base, (width - base.width) / 2)
            if node.sup:
                setting.put(sup, (width - sup.width) / 2, -base.ascent - _LIMIT_GAP * size - sup.descent)
            if node.sub:
                setting.put(sub, (width - sub.width) / 2, base.descent + _LIMIT_GAP * size + sub.ascent)
            setting.overhang = 0.0
            return setting
        letter = isinstance(node.base, Accent) or (isinstance(node.base, Symbol) and node.base.kind != "big")
        up = max(0.38 * size, sup.descent + 0.11 * size, 0.0 if letter else base.ascent - 0.36 * size)
        down = max(0.18 * size, sub.ascent - 0.35 * size, 0.0 if letter else base.descent + 0.03 * size)
        setting.put(base, 0.0)
        if node.sup:
            setting.put(sup, base.width + 0.02 * size, -up)
            down = max(down, 0.25 * size, sub.ascent + sup.descent + _LIMIT_GAP * size - up)
        if node.sub:
            setting.put(sub, base.width - base.overhang, down)
        setting.width, setting.overhang = setting.width + 0.04 * size, 0.0
        return setting

    def fraction(self, node: Fraction) -> Setting:
        size = self.size
        displayed = self.level == _DISPLAY
        parts = self._replace(level=_TEXT) if displayed else self.smaller(0.8)
        top, bottom = parts.row(node.top), parts.row(node.bottom)
        wide = max(top.width, bottom.width) + 0.1 * size
        gap = (0.17 if displayed else 0.11) * size  # over the bar and under it
        axis, side = AXIS * size, 0.09 * size
        setting = Setting()
        setting.put(top, side + (wide - top.width) / 2, -axis - gap - max(top.descent, 0.08 * parts.size))
        setting.put(
            bottom, side + (wide - bottom.width) / 2, gap - axis + max(bottom.ascent, 0.68 * parts.size)
        )
        if node.bar:
            setting.strokes.append(Stroke([(side, -axis), (side + wide, -axis)], RULE * size))
        setting.width, setting.overhang = wide + 2 * side, 0.0
        return setting

    def root(self, node: Root) -> Setting:
        size, body, degree = self.size, self.row(node.body), self.smaller(0.55).row(node.degree)
        top, bottom = -max(body.ascent / size, 0.6) - 0.15, max(body.descent / size, 0.06) + 0.04
        width, strokes = ornaments.root_sign(top, bottom, body.width / size + 0.1)
        start = max(0.0, degree.width - 0.55 * width * size)
        setting = Setting(ascent=(RULE - top) * size, descent=bottom * size)
        if node.degree:
            setting.put(
                degree, start + 0.55 * width * size - degree.width, (0.62 * top + 0.38 * bottom) * size
            )
        setting.draw(strokes, start, 0.0, size)
        setting.put(body, start + (width + 0.04) * size)
        setting.width, setting.overhang = setting.width + 0.1 * size, 0.0
        return setting

    def accent(self, node: Accent) -> Setting:
        size, body = self.size, self.row(node.body)
        if node.name == "phantom":
            return Setting(body.width, body.ascent, body.descent)
        if node.name == "boxed":
            return self.boxed(body)
        height, strokes = ornaments.accent(node.name, body.width / size)
        if node.name.startswith("under"):
            turned = [stroke._replace(points=[(x, -y) for x, y in stroke.points]) for stroke in strokes]
            body.draw(turned, body.width / 2, body.descent + 0.1 * size, size)
            body.descent += (0.1 + height) * size
        else:
            leaning = (
                len(node.body) == 1
                and isinstance(node.body[0], Symbol)
                and node.body[0].style in ("mi", "bi")
            )
            skew = 0.12 * body.ascent - body.overhang / 2 if leaning else 0.0
            body.draw(strokes, body.width / 2 + skew, -body.ascent - 0.1 * size, size)
            body.ascent += (0.12 + height) * size
        return body

    def boxed(self, body: Setting) -> Setting:
        padding, margin = 0.3 * self.size, 0.05
        setting = Setting(body.width + 2 * (padding + margin), body.ascent + padding, body.descent + padding)
        left, right = margin, setting.width - margin
        top, bottom = RULE - setting.ascent, setting.descent - RULE
        corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        setting.strokes.append(Stroke(corners, RULE * self.size))
        setting.put(body, padding + margin)
        return setting

    def delimiter(self, text: str, half: float) -> Setting:
        size = self.size
        if text and half < _LARGEST_FONT_DELIMITER * size:
            return self.symbol(text, "rm")
        width, strokes = ornaments.delimiter(text, half / size)
        setting = (
            Setting(width * size, half + AXIS * size, half - AXIS * size) if text else Setting(width * size)
        )
        setting.draw(strokes, 0.0, -AXIS * size, size)
        return setting

    def half_height(self, body: Setting) -> float:
        """Of a delimiter that encloses the body."""
        return max(body.ascent - AXIS * self.size, body.descent + AXIS * self.size)

    def fenced(self, node: Fenced) -> Setting:
        body = self.row(node.body)
        half = self.half_height(body)
        margin = 0.1 * self.size if node.left == "{" and not node.right else 0.0
        setting = self.delimiter(node.left, half)
        setting.put(body, setting.width + margin)
        setting.put(self.delimiter(node.right, half), setting.width)
        return setting

    def table(self, node: Table) -> Setting:
        aligned = node.form == "aligned"
        inner = self.smaller() if node.form == "small" else self.displayed(aligned)
        size = inner.size
        # After an empty group, the sign that starts the right half of an equation keeps its space.
        cells = [
            [inner.row((Group(()), *cell) if aligned and j % 2 else cell) for j, cell in enumerate(row)]
            for row in node.rows
        ]
        widths = [max(cell.width for cell in column) for column in zip(*cells, strict=True)]
        between = (0.45 if node.form == "small" else 1.0) * size
        gaps = [0.0 if aligned and j % 2 else between for j in range(len(widths) + 1)]
        for j in (0, len(widths)):
            gaps[j] = between / 2 if j in node.column_rules else 0.06 * size
        lefts = list(accumulate((w + gap for w, gap in zip(widths, gaps[1:], strict=True)), initial=gaps[0]))
        clear = (0.2 if aligned else 0.17) * size
        ascents = [max(0.84 * size, *(cell.ascent + clear for cell in row)) for row in cells]
        descents = [max(0.36 * size, *(cell.descent + clear for cell in row)) for row in cells]
        height = sum(ascents) + sum(descents)
        top = -height / 2 - AXIS * self.size
        tops = list(accumulate((a + d for a, d in zip(ascents, descents, strict=True)), initial=top))
        setting = Setting(lefts[-1], -top - 0.05 * size, tops[-1] - 0.05 * size)
        for i, row in enumerate(cells):
            for j, cell in enumerate(row):
                slack = (widths[j] - cell.width) * {"l": 0.0, "c": 0.5, "r": 1.0}[node.align[j]]
                setting.put(cell, lefts[j] + slack, tops[i] + ascents[i])
        for j in node.column_rules:
            x = lefts[j] - (0.0 if j == len(widths) else between / 2)
            setting.strokes.append(Stroke([(x, top), (x, tops[-1])], RULE * size))
        setting.strokes += [
            Stroke([(0.0, tops[i]), (lefts[-1], tops[i])], RULE * size) for i in node.row_rules
        ]
        setting.overhang = 0.0
        return setting
