"""A message in its place, with links for what can be done about it. It stands in for message boxes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QWidget

from ...constructions.framework.results import Remedy
from ...scene.model.palette import Colour
from ..session import Session
from ..theme import look_of, qcolour
from . import controls


class Offer(NamedTuple):
    label: str
    does: Callable[[], object]
    tip: str = ""


def remedies(session: Session, offered: Sequence[Remedy]) -> list[Offer]:
    def offer(remedy: Remedy) -> Offer:
        return Offer(remedy.label, lambda: session.edit(session.document.remedied(remedy), remedy.label))

    return [offer(remedy) for remedy in offered]


class Notice(QWidget):
    """Hidden until there is something to say. Its owner takes the message back when the cause has gone.

    A `boxed` one stands on a tinted card. A `closable` one is for a message whose cause is past.
    """

    changed = Signal()

    def __init__(self, boxed: bool = False, closable: bool = False) -> None:
        super().__init__()
        self.colour: Colour = "bad"
        self.offers: list[Offer] = []
        self._boxed = boxed
        self.label = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setMinimumWidth(60)
        self.preface = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.preface.hide()
        self.preface.setProperty("kind", "muted")
        self._links = controls.column(spacing=2)
        layout = controls.row(controls.column(self.preface, self.label, self._links, spacing=2), spacing=2)
        layout.setStretch(0, 1)
        if closable:
            close = controls.icon_button("Dismiss", "Put this message away", partial(self.say, ""), "close")
            layout.addWidget(close, alignment=Qt.AlignmentFlag.AlignTop)
        if boxed:
            layout.setContentsMargins(10, 8, 8, 8)
        self.setLayout(layout)
        self.hide()

    @property
    def text(self) -> str:
        return self.label.text()

    def say(self, text: str, offers: Sequence[Offer] = (), colour: Colour = "bad", preface: str = "") -> None:
        """An empty text with no offers hides the notice. A `preface` is a neutral remark that leads up to it."""
        if preface != self.preface.text():
            self.preface.setText(preface)
            self.preface.setVisible(bool(preface))
        same_offers = [offer.label for offer in offers] == [offer.label for offer in self.offers]
        self.offers = list(offers)
        if same_offers and text == self.text and (colour == self.colour or not (text or offers)):
            return
        if not same_offers:
            self._make_links()
        self.colour = colour
        self.label.setText(text)
        self.label.setVisible(bool(text))
        if not self._boxed:
            controls.restyle(self.label, "kind", "bad" if colour == "bad" else "muted")
        self.setVisible(bool(text or offers))
        self.update()
        self.changed.emit()

    def _make_links(self) -> None:
        controls.clear(self._links)
        for k, offer in enumerate(self.offers):
            tip = controls.as_tooltip(offer.tip or offer.label)
            link = controls.Link(offer.label, tip, partial(self._take, k))
            self._links.addWidget(link, alignment=Qt.AlignmentFlag.AlignLeft)

    def _take(self, index: int) -> None:
        self.offers[index].does()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._boxed:
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(qcolour(look_of(self), self.colour, 0.35))
                painter.setBrush(qcolour(look_of(self), self.colour, 0.10))
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
