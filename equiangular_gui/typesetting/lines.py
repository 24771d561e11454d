"""Measuring markup, and breaking it into lines."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from .direction import LEFT_TO_RIGHT, RIGHT_TO_LEFT, has_right_to_left, reads_right_to_left
from .fonts import SCREEN, Face
from .parser import parse
from .syntax import Formula, Nodes, Text
from .typeset import typeset

ASCENT, DESCENT = 0.72, 0.22  # of a line of ordinary letters
_MIDDLE = 0.3  # the height of its middle
_ROUND_LINE, _ROUND_DISPLAY = 0.06, 0.3  # the least space over and under the ink

# Chinese and Japanese may break between any two characters, but not inside the punctuation round one.
_WIDE = "\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff"
_OPENING, _CLOSING = "（［｛〈《「『【〔“‘(", "、。，．：；！？）］｝〉》」』】〕”’ー々…),.:;!?"
_BREAK = (
    rf"([ \t\r]+)|(?<=[{_WIDE}])(?<![{_OPENING}])(?![{_CLOSING} ])"
    rf"|(?<![{_OPENING} ])(?=[{_WIDE}])(?![{_CLOSING}])"
)
_COMMANDS = {"it": ("\\emph{", "}"), "bf": ("\\textbf{", "}"), "bi": ("\\textbf{\\emph{", "}}")}

_Piece = tuple[str | None, str]  # the space before some markup, and that markup; None where it clings


class Paragraph(NamedTuple):
    lines: tuple[tuple[str, float], ...]  # each line's markup and its baseline, in ems from the top
    height: float
    width: float


def literal(text: str) -> str:
    """The markup that shows `text` exactly as typed."""
    return text.replace("\\", "\\\\").replace("$", "\\$")


@lru_cache(maxsize=8192)
def _size(markup: str, face: Face) -> tuple[float, float, float]:
    setting = typeset(markup, face)
    return setting.width, max(setting.ascent, ASCENT), max(setting.descent, DESCENT)


def width(markup: str, face: Face = SCREEN) -> float:
    """In ems."""
    return _size(markup, face)[0]


def extent(markup: str, face: Face = SCREEN) -> tuple[float, float]:
    """How far the text reaches above and below its baseline, in ems; at least as far as ordinary letters."""
    return _size(markup, face)[1:]


def alignment(line: str, align: float) -> float:
    """The share of spare room left of a line: a displayed formula is centred, and a right-to-left line mirrored."""
    nodes = parse(line)
    return 0.5 if _displayed(nodes) else 1 - align if reads_right_to_left(nodes) else align


@lru_cache(maxsize=512)
def paragraph(markup: str, ems: float, face: Face = SCREEN, leading: float = 1.25) -> Paragraph:
    """The text wrapped to this width. Baselines are `leading` apart, or more where a line is tall."""
    lines, y = [], 0.0
    for line in wrap(markup, ems, face):
        ascent, descent = extent(line, face)
        clear = _ROUND_DISPLAY if _displayed(parse(line)) else _ROUND_LINE
        y += max(leading / 2 + _MIDDLE, ascent + clear)
        lines.append((line, y))
        y += max(leading / 2 - _MIDDLE, descent + clear)
    return Paragraph(tuple(lines), y, max((width(line, face) for line, _ in lines), default=0.0))


@lru_cache(maxsize=512)
def wrap(markup: str, ems: float, face: Face = SCREEN) -> tuple[str, ...]:
    """Lines at most `ems` wide, unless one part that cannot be broken is wider."""
    if not markup:
        return ()
    passages = _passages(parse(markup))
    if len(passages) == 1 and "\n" not in markup and width(markup, face) <= ems:
        return (markup,)
    return tuple(line for passage in passages for line in _wrapped(passage, ems, face))


def _passages(nodes: Nodes) -> list[Nodes]:
    """Cut at each newline, and round each displayed formula."""
    passages: list[Nodes] = [()]
    for k, node in enumerate(nodes):
        if isinstance(node, Text):
            text = node.text
            if k and _displayed(nodes[k - 1 : k]):
                text = text.lstrip()
            if _displayed(nodes[k + 1 : k + 2]):
                text = text.rstrip()
            if not text:
                continue
            parts: list[Nodes] = [(Text(part, node.style),) for part in text.split("\n")]
        else:
            parts = [(node,)]
        if passages[-1] and (_displayed(parts[0]) or _displayed(passages[-1])):
            passages.append(())
        passages[-1:] = [passages[-1] + parts[0], *parts[1:]]
    return passages


def _displayed(nodes: Nodes) -> bool:
    return any(isinstance(node, Formula) and node.display for node in nodes)


def _text_markup(text: str, style: str) -> str:
    if style not in _COMMANDS or not text:
        return literal(text)
    opening, closing = _COMMANDS[style]
    return opening + re.sub(r"[{}]", r"\\\g<0>", literal(text)) + closing


def _formula_markup(source: str, display: bool) -> str:
    if display:
        return f"\\[{source}\\]"
    return f"\\({source}\\)" if "$" in source else f"${source}$"


def _formula_parts(formula: Formula, ems: float, face: Face) -> list[str]:
    """The formula whole if it fits; or else cut at relations, and where that is not enough, at other signs."""

    def part(start: int, stop: int) -> str:
        continued = (start, "bin") in formula.cuts  # after an empty group a sign is still an operation
        return _formula_markup(("{}" if continued else "") + formula.source[start:stop], formula.display)

    end = len(formula.source)
    if width(whole := part(0, end), face) <= ems:
        return [whole]
    relations = [at for at, kind in formula.cuts if kind == "rel"]
    stops = []
    for start, stop in pairwise([0, *relations, end]):
        if width(part(start, stop), face) > ems:
            stops += [at for at, _ in formula.cuts if start < at < stop]
        stops.append(stop)
    parts, start = [], 0
    for stop, further in pairwise(stops):
        if stop > start and width(part(start, further), face) > ems:
            parts.append(part(start, stop))
            start = stop
    return [*parts, part(start, end)]


def _text_pieces(node: Text, ems: float, face: Face) -> list[_Piece]:
    """Its words; or their single characters, where a word is wider than the line."""
    # The long pattern is slow to compile, so it waits until it is needed.
    may_be_wide = max(node.text, default="") >= _WIDE[0]
    cut = re.split(_BREAK if may_be_wide else r"([ \t\r]+)", node.text)
    words = cut[::2]
    spaces = [None, *(space or "" for space in cut[1::2])]
    pieces: list[_Piece] = []
    for space, word in zip(spaces, words, strict=True):
        whole = _text_markup(word, node.style)
        if width(whole, face) <= ems:
            pieces.append((space, whole))
        else:
            pieces += [("" if k else space, _text_markup(c, node.style)) for k, c in enumerate(word)]
    return pieces


def _words(nodes: Nodes, ems: float, face: Face) -> Iterator[tuple[str, str]]:
    """What must stay on one line, each with the space before it. A newline for a space forces a break."""
    space, word = "", ""
    for node in nodes:
        pieces: list[_Piece] = []
        if isinstance(node, Formula):
            pieces = [("\n" if k else None, part) for k, part in enumerate(_formula_parts(node, ems, face))]
        elif isinstance(node, Text):
            pieces = _text_pieces(node, ems, face)
        for gap, piece in pieces:
            if gap is None:
                word += piece
            elif word:
                yield space, word
                space, word = gap, piece
            else:
                space, word = space + gap, piece
    if word:
        yield space, word


def _filled(words: list[tuple[str, str]], ems: float, face: Face) -> tuple[list[str], float]:
    """The lines, and the width of the last."""
    lines, used = [""], 0.0
    for space, word in words:
        used += width(space, face) + width(word, face)
        if lines[-1] and (used > ems or "\n" in space):
            lines.append(word)
            used = width(word, face)
        else:
            lines[-1] += space + word
    return lines, used


def _wrapped(nodes: Nodes, ems: float, face: Face) -> list[str]:
    words = list(_words(nodes, ems, face))
    lines, last = _filled(words, ems, face)
    if len(lines) == 2 and last < 0.2 * ems:  # a word or two would look lost on the second line
        lines = min(_filled(words, 0.75 * ems, face)[0], lines, key=len)
    if not has_right_to_left(nodes):
        return lines
    mark = RIGHT_TO_LEFT if reads_right_to_left(nodes) else LEFT_TO_RIGHT  # every line keeps the direction
    return [mark + line for line in lines]
