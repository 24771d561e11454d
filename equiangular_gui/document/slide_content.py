"""What a slide says and shows for one result. The window, the handout and the web page all take it from here."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..constructions.framework.results import Result
from ..scene.model.primitives import Arrow, Heat, Item, Plot, Scene, Space, Text
from ..typesetting import markup
from . import live_values
from .evaluation import step_of
from .lessons import FORMULA, MOST_CHARACTERS, Slide

HIDDEN = "{?}"  # in braces, so that it is spaced as a number would be
_GIVEN_LAYERS = ("Input", "Axes", "Grid", "Squares", "Unit sphere", "Unit ellipsoid")
_DOES_NOT_FIT = "The words of this slide speak of something that this input does not have."
_DEGREES = re.compile(r"\d+(?:\.\d+)?°")


@dataclass(frozen=True)
class Words:
    """All markup; a part that is absent or held back is empty."""

    caption: str = ""
    beside: tuple[str, ...] = ()  # matrices and the formula, each a line of its own
    answer: str = ""
    problem: str = ""  # why there is no result, or why the thing asked for does not exist

    @property
    def paragraphs(self) -> list[str]:
        return [text for text in (self.caption, *self.beside, self.answer, self.problem) if text]


def _names(text: str, slide: Slide) -> list[str]:
    return live_values.names_in(text) if slide.live else []


def _quotes(slide: Slide, result: Result, revealed: bool) -> dict[str, live_values.Quote]:
    """All that the slide can quote, with a question mark for what it holds back."""
    given = live_values.given(slide.document, result)
    found = live_values.found(slide.document, result)
    quoted = [*_names(slide.caption, slide), *_names(slide.answer, slide)]
    absent = live_values.absent(slide.document, result, quoted)
    table = absent | given | found | live_values.entries(slide.document, result, quoted)
    held = () if revealed else slide.held
    hidden = []
    if "vectors" in held:
        hidden += [name for name in table if live_values.without_indices(name) in found]
    if "angle" in held:
        hidden += [name for name in table if name.startswith("angle") or name in ("alpha", "cos")]
    return table | dict.fromkeys(hidden, lambda: HIDDEN)


def _text(text: str, slide: Slide, result: Result, quotes: dict[str, live_values.Quote]) -> str:
    """Empty if it speaks of something that does not exist just now: it would not be true."""
    names = _names(text, slide)
    values = {name: quotes[name]() for name in names if name in quotes}
    if not all(values.values()):
        return ""
    if (result.missing or result.fault) and any(name not in values for name in names):
        return ""
    if result.fault and live_values.DEPENDENT not in live_values.names_in(slide.caption + slide.answer):
        return ""  # it was written for a matrix that works
    return live_values.filled(text, slide.typeset, values)


def _equation(symbol: str, value: str) -> str:
    """The two as one formula, so that no line break parts them. The symbol is markup, and may hold words."""
    pieces = symbol.split("$")  # words and mathematics in turn
    name = "".join(piece if k % 2 else rf"\text{{{piece}}}" for k, piece in enumerate(pieces) if piece)
    return rf"\({{{name} = {value}}}\)"


def words(
    slide: Slide, result: Result | None, revealed: bool = True, error: Exception | None = None
) -> Words:
    """`result` is that of `slide.document`; without one, `error` says why."""
    if result is None:
        return Words(problem=markup.literal(str(error or "")))
    slide = slide.abridged()
    document, quotes = slide.document, _quotes(slide, result, revealed)
    holding = bool(slide.held) and not revealed
    beside = []
    for name in slide.beside:
        if name == FORMULA and not holding and not (result.fault and document.step is None):
            step = step_of(document, result)
            beside.append(step.formula if step else document.declaration.formula)
        elif name in quotes and not (result.fault and name != "A") and (value := quotes[name]()):
            beside.append(_equation(document.declaration.symbol(name), value))
    caption, answer = (_text(text, slide, result, quotes) for text in (slide.caption, slide.answer))
    problem = str(result.fault or result.missing)
    lacks_caption, lacks_answer = bool(slide.caption and not caption), bool(slide.answer and not answer)
    if not problem and (lacks_caption or lacks_answer):
        problem = _DOES_NOT_FIT
    asking = slide.asks and not revealed
    if asking or lacks_caption:
        answer = ""
    if asking and (holding or not lacks_caption):  # the reason might be the answer
        problem = ""
    return Words(caption, tuple(filter(None, beside)), answer, markup.literal(problem))


def outline(slide: Slide, result: Result | None = None) -> str:
    """The caption as plain text, for lists."""
    slide = slide.abridged()
    shown = words(replace(slide, beside=(), answer=""), result).paragraphs if result and slide.caption else []
    if shown:
        return " ".join(markup.plain(shown[0]).split())
    names = _names(slide.caption, slide)
    values = dict.fromkeys(names, "…") | {"angle": markup.angle(slide.document.cos)}
    text = live_values.filled(slide.caption, slide.typeset, values if slide.live else {})
    return " ".join(markup.plain(text).split()) or slide.document.declaration.title


def mistake(slide: Slide, result: Result | None) -> str:
    """What its author should mend in the slide's texts; plain text."""
    for part, text in (("caption", slide.caption), ("answer", slide.answer)):
        if len(text) > MOST_CHARACTERS:
            return (
                f"The {part} has {len(text):,} characters, and only the first {MOST_CHARACTERS:,} are shown."
            )
        names = _names(text, slide)
        if result and slide.live:
            known = _quotes(slide, result, revealed=True)
            unknown = [name for name in names if name not in known] + live_values.malformed_in(text)
            if unknown:
                return live_values.why_unknown(result, unknown[0])
        if problem := markup.problem(live_values.filled(text, slide.typeset, dict.fromkeys(names, "0"))):
            return problem
    if result and slide.caption and not words(replace(slide, beside=()), result).caption:
        return "The caption is not shown: it would speak of a result that this input does not have."
    return ""


def for_the_room(scene: Scene) -> Scene:
    """With the thin arrows of the input heavy enough for a projector."""
    if isinstance(scene, Heat):
        return scene
    items = (
        replace(item, width=max(item.width, 2.1), opacity=min(1.0, 0.35 + item.opacity))
        if isinstance(item, Arrow) and item.layer == "Input"
        else item
        for item in scene.items
    )
    return replace(scene, items=tuple(items))


def held_back(scene: Scene, slide: Slide) -> Scene:
    """The scene as it is before the reveal."""
    if "vectors" in slide.held:
        if isinstance(scene, Heat):
            return _question_mark()
        scene = replace(scene, items=tuple(_given(scene.items)))
    if "angle" not in slide.held:
        return scene
    if isinstance(scene, Heat):  # its numbers are the cosines
        return _question_mark()
    items = (
        replace(item, label=_DEGREES.sub("?", item.label), legend=_DEGREES.sub("?", item.legend))
        for item in scene.items
    )
    scene = replace(scene, items=tuple(items), note=_DEGREES.sub("?", scene.note))
    return replace(scene, cursor=None) if isinstance(scene, Plot) else scene


def _given(items: Iterable[Item]) -> Iterator[Item]:
    for item in items:
        if item.layer in _GIVEN_LAYERS:
            yield item
        elif item.key == "target":  # the vector to project, which must not say that it is its own projection
            yield item.changed(label=item.label.replace("b = p", "b"))


def _question_mark() -> Space:
    return Space((Text(np.zeros(2), key="question", label="?", colour="muted"),), 2, 1.0)
