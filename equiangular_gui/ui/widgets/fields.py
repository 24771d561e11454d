"""Fields that take whatever is typed. Their owner judges it, and shows it again, marked if it was refused."""

from __future__ import annotations

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractSpinBox, QLabel, QLineEdit, QSizePolicy, QWidget

from . import controls

NO_LIMIT = 2**31 - 1  # Qt would cut a long paste short without a word
_LONGEST_LABEL = "If dependent"


def mark(field: QWidget, refused: bool) -> None:
    controls.restyle(field, "refused", refused)


def _select_if_clicked(field: QLineEdit | QAbstractSpinBox, event: QFocusEvent) -> None:
    """So that a number is typed over, as in the grid. It waits for the click, which would place the cursor."""
    if event.reason() == Qt.FocusReason.MouseFocusReason:
        QTimer.singleShot(0, field, field.selectAll)


class TextField(QLineEdit):
    entered = Signal(str)

    def __init__(self, name: str, tip: str = "", placeholder: str = "") -> None:
        super().__init__(placeholderText=placeholder, maxLength=NO_LIMIT)
        controls.described(self, name, tip)
        self._shown = ""
        self.editingFinished.connect(self._enter)

    def display(self, text: str, refused: bool = False) -> None:
        self._shown = text
        if self.text() != text and not (self.isModified() and self.hasFocus()):
            self.setText(text)
            self.setCursorPosition(0)
        mark(self, refused)

    def _enter(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.entered.emit(self.text().strip())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.isModified():
            self.setText(self._shown)
        else:
            super().keyPressEvent(event)


class NumberField(TextField):
    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        _select_if_clicked(self, event)


class WholeNumberField(QAbstractSpinBox):
    """QSpinBox drops a digit that would pass its limit, so 99 would become 9."""

    entered = Signal(str)

    def __init__(self, name: str, low: int, high: int, tip: str = "") -> None:
        super().__init__()
        controls.described(self, name, tip)
        self._low, self._high = low, high
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._half_typed = False  # Qt forgets that the line was modified before it says that editing is over
        self.lineEdit().textEdited.connect(self._note_typing)
        self.editingFinished.connect(self._enter)

    def display(self, text: str, refused: bool = False) -> None:
        if self.text() != text and not (self._half_typed and self.hasFocus()):
            self.lineEdit().setText(text)
        mark(self, refused)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        _select_if_clicked(self, event)

    def _note_typing(self) -> None:
        self._half_typed = True

    def _enter(self) -> None:
        if self._half_typed:
            self._half_typed = False
            self.entered.emit(self.text().strip())

    def stepEnabled(self) -> QAbstractSpinBox.StepEnabledFlag:
        return self.StepEnabledFlag.StepUpEnabled | self.StepEnabledFlag.StepDownEnabled

    def stepBy(self, steps: int) -> None:
        try:
            wanted = int(self.text()) + steps
        except ValueError:
            wanted = self._low
        self._half_typed = False
        self.entered.emit(str(min(max(wanted, self._low), self._high)))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past the field must not change it."""
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


def labelled(text: str, field: QWidget) -> QWidget:
    """A row of a form. All labels have one width, so that the fields line up in every panel."""
    label = QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    label.setFixedWidth(label.fontMetrics().horizontalAdvance(_LONGEST_LABEL) + 6)
    label.setBuddy(field)
    field.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return controls.holder(controls.row(label, field, spacing=6))
