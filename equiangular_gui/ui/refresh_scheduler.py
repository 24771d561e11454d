"""While a gesture lasts, the main view is served first and the rest of the window takes turns."""

from __future__ import annotations

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer

from .session import Session

# Rounds of the event loop after a move, in which it is painted and a newer one can come, before time counts as spare.
QUIET_ROUNDS = 4
PAUSE_FOR_WORKER = 25  # milliseconds more, while a newer picture is being made
# Seconds after which no further member is called in one turn: with a move, and in spare time.
TRIFLE, SPARE = 150e-6, 4e-3
LARGE = 1_000_000  # entries

Member = Callable[[], object]


class RefreshScheduler(QObject):
    """Calls each member after a change of the session: at once or, during a gesture, one after another.

    One is served with each move, and the others in whatever time is left before the next.
    """

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._members: list[Member] = []
        self._waiting: list[Member] = []  # the longest first
        self._serving = self._failing = False
        self._idle = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._idle.timeout.connect(self._use_spare_time)
        self._rounds_left = 0
        session.edited.connect(self._changed)
        session.shown.connect(self._shown)

    @property
    def busy(self) -> bool:
        return bool(self._waiting)

    def join(self, refresh: Member) -> None:
        """`refresh` reads the session as it stands. A method of a Qt object leaves when that is destroyed."""
        self._members.append(refresh)
        if isinstance(owner := _owner(refresh), QObject):
            owner.destroyed.connect(lambda: self._leave(owner))

    def then(self, rest: Member) -> None:
        """For a member whose work is too much for one turn: it has the next as well."""
        if self._serving:
            self._waiting.insert(0, rest)
        else:
            rest()

    def _changed(self) -> None:
        self._call(at_once=not self._session.gesturing)

    def _shown(self) -> None:
        session, failed = self._session, self._failing
        entries, self._failing = session.document.entries, session.error is not None
        if self._failing != failed:  # no tick may linger beside an input that has been refused
            self._call(at_once=True)
        elif entries and entries.block.size > LARGE:
            # Shown in one go it stalls the window, but it must not linger in memory beside the next two.
            self._call(at_once=session.gesturing or session.pending)
        else:
            self._changed()
        self._serve(TRIFLE)

    def _call(self, at_once: bool) -> None:
        self._waiting += [member for member in self._members if member not in self._waiting]
        self._idle.stop()
        if at_once:
            self._serve_all()
        else:
            self._rounds_left = QUIET_ROUNDS
            self._idle.start(0)

    def _use_spare_time(self) -> None:
        if self._rounds_left:
            self._rounds_left -= 1
            waits_for_worker = self._session.worker.busy and not self._rounds_left
            self._idle.start(PAUSE_FOR_WORKER if waits_for_worker else 0)
        elif self._waiting:
            self._idle.start(0)  # back to the event loop after each, where a new move comes first
            self._serve(SPARE)

    def _serve(self, seconds: float) -> None:
        """One turn. A member that had next to nothing to do does not use it up."""
        end = time.perf_counter() + seconds
        self._serving = True
        try:
            while self._waiting:
                member = self._waiting.pop(0)
                member()
                if member not in self._members or time.perf_counter() > end:
                    break
        finally:
            self._serving = False

    def _serve_all(self) -> None:
        while self.busy:
            self._serve(SPARE)

    def _leave(self, owner: QObject) -> None:
        self._members = [member for member in self._members if _owner(member) is not owner]
        self._waiting = [member for member in self._waiting if _owner(member) is not owner]


def _owner(member: Member) -> object:
    return getattr(member, "__self__", None)


def scheduler_of(session: Session) -> RefreshScheduler:
    return session.findChild(RefreshScheduler) or RefreshScheduler(session)
