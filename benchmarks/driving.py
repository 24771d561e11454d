"""The real window, moved by real mouse events."""

from __future__ import annotations

import sys
import time

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QWidget

from equiangular_gui.ui.application import start_qt
from equiangular_gui.ui.window import Window

PRESS, MOVE, RELEASE = QEvent.Type.MouseButtonPress, QEvent.Type.MouseMove, QEvent.Type.MouseButtonRelease


def open_window() -> Window:
    start_qt(sys.exit)
    window = Window()
    window.resize(1440, 900)
    window.show()
    while not window.windowHandle().isExposed():
        QApplication.processEvents()
    settle(window)
    return window


def settle(window: Window) -> None:
    """Until the latest edit has been computed and painted."""
    while window.busy:
        time.sleep(0.0002)
        QApplication.processEvents()
    QApplication.processEvents()
    QApplication.processEvents()  # a change of layout is painted one turn later
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def mouse(widget: QWidget, kind: QEvent.Type, x: float, y: float) -> None:
    left = Qt.MouseButton.LeftButton
    event = QMouseEvent(kind, QPointF(x, y), QPointF(x, y), left, left, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(widget, event)


def slide(window: Window, move: int, kind: QEvent.Type = MOVE) -> None:
    """Back and forth across the slider, to a new angle each time."""
    slider = window.parameters.angle.slider
    span = slider.angles.widest - 22
    mouse(slider, kind, slider.x_of(20 + abs(move * 2.3 % (2 * span) - span)), 10)
