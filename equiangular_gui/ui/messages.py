"""Where the messages go that are about no input, and when they leave."""

from __future__ import annotations

from PySide6.QtCore import QObject, QSettings

from .session import Session
from .toolbar import Toolbar
from .widgets.notice import Notice

GREETING = "To begin, paste your vectors, move the angle, or press Play under the picture."
GREETING_TIME = 30_000  # milliseconds


class Messages(QObject):
    """A remark passes through the toolbar. A failure or a warning stands in the banner until the user moves on."""

    def __init__(self, session: Session, toolbar: Toolbar, banner: Notice) -> None:
        super().__init__(session)
        self.session, self._toolbar, self._banner = session, toolbar, banner
        self._subject, self._waiting_text = self._present_subject(), ""
        session.said.connect(self._remark)
        session.failed.connect(self.fail)
        session.warned.connect(self.warn)
        session.asked_to_wait.connect(self.ask_to_wait)
        session.edited.connect(self._follow)

    def fail(self, text: str) -> None:
        self._banner.say(text, (), "bad")

    def warn(self, text: str) -> None:
        self._banner.say(text, (), "accent")

    def ask_to_wait(self, text: str) -> None:
        """For an export. The message goes when that ends."""
        self._waiting_text = text
        self.warn(text)

    def take_back_waiting(self, still_busy: bool) -> None:
        if not still_busy and self._banner.text == self._waiting_text:
            self._put_away()

    def greet(self) -> None:
        if not QSettings().value("greeted", False, bool) and not self._toolbar.remark:
            QSettings().setValue("greeted", True)
            self._toolbar.say(GREETING, GREETING_TIME)

    def _remark(self, text: str) -> None:
        self._toolbar.say(text)
        self._put_away()  # such as a failed save, now that one has succeeded

    def _put_away(self) -> None:
        if not self._banner.offers:  # an offer to restore work stays until it is answered
            self._banner.say("")

    def _present_subject(self) -> tuple[int, str]:
        return self.session.opened, self.session.document.construction

    def _follow(self) -> None:
        if self._toolbar.remark == GREETING:  # the user has begun
            self._toolbar.say("")
        if self._subject != self._present_subject():
            self._subject = self._present_subject()
            self._toolbar.say("")
            self._put_away()
