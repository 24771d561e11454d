"""What waits, and for how long, while moves come without a pause."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from equiangular_gui.ui.refresh_scheduler import scheduler_of


class Part(QObject):
    def __init__(self, session, seen):
        super().__init__()
        self.session, self.seen = session, seen
        scheduler_of(session).join(self.refresh)

    def refresh(self):
        self.seen.append(self.session.document.cos)


def test_a_part_has_turns_during_a_sweep_and_is_current_after_it(user, monkeypatch):
    monkeypatch.setattr("equiangular_gui.ui.session.QUICK", 60.0)
    user.slide(50, 51, 52)
    part = Part(user.session, [])
    for k in range(31):  # with no turn of the event loop between them, so that there is no spare time
        user.session.change("Angle", True, cos=k / 100)
    assert 0 < len(part.seen) < 31
    user.wait()
    assert part.seen[-1] == 0.3


def test_a_part_that_is_destroyed_has_no_more_turns(user):
    seen = []
    part = Part(user.session, seen)
    part.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    user.slide(50)
    assert not seen
