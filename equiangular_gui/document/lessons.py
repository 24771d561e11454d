"""Lessons: lists of captioned documents. The shipped lessons and the paper's examples are such files."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..scene import markup
from .state import Document


@dataclass(frozen=True)
class Slide:
    document: Document
    caption: str = ""
    typeset: bool = False  # whether `$…$` in the caption is mathematics; otherwise it is all plain text

    @property
    def markup(self) -> str:
        return self.caption if self.typeset else markup.literal(self.caption)


@dataclass(frozen=True)
class Lesson:
    title: str = "My lesson"
    slides: tuple[Slide, ...] = ()

    def spliced(self, start: int, stop: int, *slides: Slide) -> Lesson:
        """Replace the slides from `start` up to `stop`: this adds, changes and deletes."""
        return replace(self, slides=(*self.slides[:start], *slides, *self.slides[stop:]))

    def moved(self, index: int, to: int) -> Lesson:
        return self.spliced(index, index + 1).spliced(to, to, self.slides[index])
