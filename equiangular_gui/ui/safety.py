"""Keeping unsaved work safe, and offering it back after a crash."""

from __future__ import annotations

import time

from PySide6.QtCore import QObject

from ..document.lessons import Lesson
from .course import Course
from .filing import Filing
from .notice import Notice, Offer
from .recovery import Orphan, Recovery, Unsaved


class SafetyNet(QObject):
    def __init__(self, filing: Filing, course: Course, banner: Notice) -> None:
        super().__init__(filing)
        self.filing, self.course, self.session, self.banner = filing, course, course.session, banner
        self.recovery = Recovery(self, self._unsaved)
        self._orphan: Orphan | None = None
        self.recovery.failed.connect(self.session.failed)
        self.session.edited.connect(self.recovery.note_change)
        course.changed.connect(self.recovery.note_change)

    def _unsaved(self) -> Unsaved:
        own, course = self.session.own, self.course
        unsaved: Unsaved = {"document": (own.history.document, own.path)} if own.modified else {}
        if course.lesson and course.modified:
            unsaved["lesson"] = (course.lesson, course.path)
        return unsaved

    def offer(self) -> bool:
        """Work that is neither restored nor discarded is offered again at the next start."""
        self._orphan = self.recovery.orphan()
        if self._orphan is None:
            return False
        when = time.strftime("%d %B, %H:%M", time.localtime(self._orphan.folder.stat().st_mtime))
        offers = [
            Offer("Restore", self._restore, "Open it"),
            Offer("Discard", self._discard, "Delete it for good"),
        ]
        self.banner.say(f"Unsaved work from {when} was found.", offers, "accent")
        return True

    def _discard(self) -> None:
        if self._orphan:
            self._orphan.discard()
        self.banner.say("")
        self.offer()

    def _restore(self) -> None:
        assert self._orphan is not None
        try:
            found = self._orphan.load()
        except (ValueError, OSError) as error:
            self.banner.say(
                f"The unsaved work cannot be restored. {error}", [Offer("Discard", self._discard)]
            )
            return
        if "document" in found and not self.filing.may_discard():
            return
        for _, (content, path) in sorted(
            found.items(), reverse=True
        ):  # the lesson first, so the document shows
            if not isinstance(content, Lesson):
                self.session.open(content, path, saved=False)
            elif not self.course.open(content, path, saved=False):
                return
        self.banner.say("")
        self.recovery.write(then=self._discard)  # the old copy goes only once there is a new one

    def close(self) -> None:
        self.recovery.close()
        if self._orphan:
            self._orphan.lock.unlock()
