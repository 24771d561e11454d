"""The bar under the picture: this step's sentence and formula, and the means to move through the steps."""

from __future__ import annotations

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLabel, QSlider, QWidget

from ...document.lessons import FORMULA
from ..commands import STEPS
from ..step_player import StepPlayer
from ..widgets import controls
from ..widgets.math_label import MathLabel

HEIGHT = 88


class StepBar(QWidget):
    def __init__(self, player: StepPlayer, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.player = player
        self._commands = [actions[command.name] for command in STEPS]
        self.back, self.next = (
            controls.icon_button(actions[name].iconText(), actions[name].toolTip(), actions[name], icon=name)
            for name in ("back", "next")
        )
        self.play = controls.button("Play", actions["play"].toolTip(), actions["play"], "flat", icon="play")
        self.play.setFixedWidth(self.fontMetrics().horizontalAdvance("Pause") + 38)
        self.scrubber = controls.described(
            QSlider(Qt.Orientation.Horizontal), "Step", "Drag through the steps"
        )
        self.scrubber.setPageStep(1)
        self.scrubber.setMinimumHeight(20)
        self.scrubber.valueChanged.connect(lambda number: player.jump(number - 1))
        self.counter = QLabel(alignment=Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.counter.setFixedWidth(self.fontMetrics().horizontalAdvance("Step 00 of 00") + 10)
        self.caption = MathLabel(size=17, align=0.5, shrinks=True)
        transport = controls.row(self.back, self.play, self.next, self.scrubber, self.counter, spacing=2)
        layout = controls.column(self.caption, transport, spacing=0)
        layout.setContentsMargins(8, 2, 14, 6)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setFixedHeight(HEIGHT)
        player.changed.connect(self._show_playing)

    def _show_playing(self) -> None:
        self.play.set_icon("pause" if self.player.playing else "play")
        self.play.setText("Pause" if self.player.playing else "Play")

    def refresh(self) -> None:
        player, session = self.player, self.player.session
        has_steps = player.count > 0 and not session.holds_result_back
        # The picture must not change its size while the slider passes an angle that has no steps.
        if not session.dragging:
            controls.show_if(self, has_steps)
        self.scrubber.setEnabled(has_steps)
        for action in self._commands:
            action.setEnabled(has_steps)
        if not (session.picture and has_steps):
            self.caption.set_text("")
            self.counter.clear()
            return
        step, asking = session.picture.steps[player.index], session.workspace.asking
        slide = session.workspace.slide
        formula = "" if slide and FORMULA in slide.beside else step.formula  # the slide's words have it
        self.caption.set_text("" if session.outdated or asking else f"{step.sentence}\n{formula}".strip())
        self.counter.setText(f"Step {player.index + 1} of {player.count}")
        with QSignalBlocker(self.scrubber):
            self.scrubber.setRange(1, player.count)
            self.scrubber.setValue(player.index + 1)
