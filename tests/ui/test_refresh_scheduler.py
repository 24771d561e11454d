"""What waits, and for how long, while moves come without a pause."""

import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from equiangular_gui.ui import refresh_scheduler
from equiangular_gui.ui.refresh_scheduler import scheduler_of


class Part(QObject):
    def __init__(self, tidied):
        super().__init__()
        self.tidied = tidied

    def refresh(self):
        pass

    def tidy(self):
        self.tidied.append(self)


@pytest.fixture
def sweep(user, monkeypatch):
    """Makes moves with no turn of the event loop between them, so that there is no spare time."""
    monkeypatch.setattr("equiangular_gui.ui.session.QUICK", 60.0)
    user.slide(50, 51, 52)

    def sweep():
        for k in range(30):
            user.session.change("Angle", True, cos=k / 100)

    return sweep


@pytest.mark.parametrize(("patience", "with_a_move"), [(3600, False), (0, True)])
def test_a_tidying_waits_for_spare_time_until_its_patience_ends(
    user, sweep, monkeypatch, patience, with_a_move
):
    monkeypatch.setattr(refresh_scheduler, "PATIENCE", patience)
    part = Part([])
    scheduler_of(user.session).when_idle(part.tidy)
    sweep()
    assert bool(part.tidied) == with_a_move
    user.wait()
    assert part.tidied == [part]


def test_a_part_that_is_destroyed_is_not_tidied(user):
    tidied, scheduler = [], scheduler_of(user.session)
    part = Part(tidied)
    scheduler.join(part.refresh)
    scheduler.when_idle(part.tidy)
    part.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    user.slide(50)
    assert not tidied
