"""A lesson for reading: the slide's words, and the way on."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from ...document import storage
from ..inputs.angle_editor import AngleEditor
from ..widgets import controls
from ..widgets.angle_slider import AngleRange
from .lesson_controller import LessonController
from .slide_words import SlideWords, words_on_show

_TURNING_KEYS = {"Right": True, "PgDown": True, "Left": False, "PgUp": False}  # whether each goes forward


class LessonReader(QWidget):
    def __init__(self, teaching: LessonController, actions: Mapping[str, QAction], window: QWidget) -> None:
        super().__init__()
        self.teaching, self.session, self._close = teaching, teaching.session, actions["close_lesson"]
        self.shows_angle = False  # in a narrow window, where the input is out of sight
        self.title, self.counter = controls.heading(""), controls.muted()
        self.title.setWordWrap(True)
        self.counter.setWordWrap(False)
        self.words = SlideWords(font_size=18, centred=False)
        self.angle = AngleEditor(self.session)
        self.restore = controls.Link("Put the slide back as it was", "Take back your changes", self._restore)
        self.back = controls.button("Back", "The slide before (←)", partial(self._go, -1), icon="back")
        self.reveal = controls.button("Show Answer", "Show what is held back (→)", self._reveal, "primary")
        self.next = controls.button("Next", "The next slide (→)", partial(self._go, 1))
        edit = controls.button("Edit", "Change this lesson", partial(teaching.read, False), "flat")
        close = controls.button("Close", "Close the lesson and return to your own work", self._close, "flat")
        controls.keep_room(self.restore)
        # The owner puts these at the very foot, where no message that opens can move them from under the pointer.
        self.buttons = controls.holder(controls.row(self.back, None, self.reveal, self.next, spacing=6))
        self.buttons.setContentsMargins(12, 0, 12, 10)
        self.buttons.hide()
        layout = controls.column(
            self.title,
            controls.row(self.counter, None, edit, close),
            self.words,
            self.restore,
            self.angle,
            margin=12,
            spacing=6,
        )
        layout.setStretchFactor(self.words, 1)
        layout.setAlignment(self.restore, Qt.AlignmentFlag.AlignLeft)
        self.setLayout(layout)
        self._keys = [QShortcut(QKeySequence(key), window) for key in _TURNING_KEYS]
        for shortcut, forward in zip(self._keys, _TURNING_KEYS.values(), strict=True):
            shortcut.setContext(Qt.ShortcutContext.WindowShortcut)
            shortcut.setEnabled(False)
            shortcut.activated.connect(partial(teaching.turn, forward))

    def refresh(self) -> None:
        session, workspace = self.session, self.session.workspace
        for shortcut in self._keys:
            shortcut.setEnabled(workspace.reading and not workspace.presenting)
        lesson, index, asking = workspace.work.lesson, workspace.work.slide, workspace.asking
        controls.show_if(self.buttons, workspace.reading and index is not None)
        if not workspace.reading or lesson is None or index is None:
            return
        self.title.setText(lesson.title)
        self.counter.setText(f"Slide {index + 1} of {len(lesson.slides)}")
        self.words.problem_colour = "bad" if session.error else "accent"
        if shown := words_on_show(session, revealed=not asking):
            self.words.display(shown, words_on_show(session) if asking else shown)
        controls.show_if(self.restore, workspace.slide != workspace.written_slide)
        self.back.setEnabled(index > 0)
        controls.show_if(self.reveal, asking is not None)
        if index + 1 < len(lesson.slides):
            self.next.setText("Next")
        else:
            self.next.setText(
                "Next Lesson" if storage.lesson_after(workspace.content("lesson")) else "Finish"
            )
        self.next.setAccessibleName(self.next.text())
        controls.restyle(self.next, "kind", "boxed" if asking else "primary")
        angles = (
            AngleRange.of(session) if self.shows_angle and not (asking and "angle" in asking.held) else None
        )
        controls.show_if(self.angle, angles is not None)
        if angles:
            self.angle.refresh(angles)

    def _go(self, by: int) -> None:
        work = self.session.workspace.work
        assert work.lesson is not None and work.slide is not None
        if work.slide + by < len(work.lesson.slides):
            self.teaching.show(work.slide + by)
        elif following := storage.lesson_after(self.session.workspace.content("lesson")):
            self.session.open(following, reading=True)
        else:
            self._close.trigger()

    def _reveal(self) -> None:
        self.teaching.set_revealed(True)

    def _restore(self) -> None:
        if slide := self.session.workspace.written_slide:
            self.session.edit(slide.document, "Put the slide back")
