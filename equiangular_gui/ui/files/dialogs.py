"""The few questions that must be answered before anything else can happen."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QToolButton, QWidget

# Where the system has no dialog, Qt's own has black icons for these buttons. Drawn arrows follow the theme.
_ARROWS = {
    "backButton": Qt.ArrowType.LeftArrow,
    "forwardButton": Qt.ArrowType.RightArrow,
    "toParentButton": Qt.ArrowType.UpArrow,
}


def _folder() -> str:
    """The last one that was used. The first is not the current one, which may be that of the program."""
    documents = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
    return str(QSettings().value("folder", documents if documents.is_dir() else Path.home()))


def _chosen(dialog: QFileDialog) -> Path | None:
    for name, arrow in _ARROWS.items():
        if button := dialog.findChild(QToolButton, name):
            button.setArrowType(arrow)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path:
        QSettings().setValue("folder", str(path.parent))
    return path


def path_to_open(parent: QWidget, title: str, filters: list[str]) -> Path | None:
    dialog = QFileDialog(parent, title, _folder(), ";;".join(filters))
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def path_to_save(
    parent: QWidget | None, title: str, suggestion: Path, kinds: Mapping[str, str]
) -> Path | None:
    """`kinds` maps suffixes to their names. The path returned has one of these suffixes."""
    filters = {f"{name} (*{suffix})": suffix for suffix, name in kinds.items()}
    dialog = QFileDialog(
        parent, title, str(suggestion.parent) if suggestion.is_absolute() else _folder(), ";;".join(filters)
    )
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.selectFile(suggestion.name)
    dialog.setDefaultSuffix(suggestion.suffix)
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    path = _chosen(dialog)
    if path is None or path.suffix.lower() in kinds:
        return path
    path = path.with_name(path.name + "." + dialog.defaultSuffix())
    # The dialog asked about replacing the name as typed, which is not this one.
    return path_to_save(parent, title, path, kinds) if path.exists() else path


def _ask(parent: QWidget, title: str, question: str, answers: Mapping[str, bool]) -> bool | None:
    """The first answer is the safe one, and the default. None means cancel."""
    box, roles = (
        QMessageBox(QMessageBox.Icon.Question, title, question, parent=parent),
        QMessageBox.ButtonRole,
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [
        box.addButton(text, role)
        for text, role in zip(answers, (roles.AcceptRole, roles.DestructiveRole), strict=True)
    ]
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    pairs = zip(buttons, answers.values(), strict=True)
    return next((answer for button, answer in pairs if button is box.clickedButton()), None)


def overwrite(parent: QWidget, name: str) -> bool | None:
    """Whether to write over a file that has changed on disk, rather than choose another name."""
    question = (
        f"Another program has changed {name} since it was opened or saved here. Saving would undo that."
    )
    return _ask(parent, "The file has changed", question, {"Save &As…": False, "&Overwrite": True})


def save_first(parent: QWidget, name: str) -> bool | None:
    """Whether to save before discarding; None means cancel."""
    return _ask(parent, "Unsaved changes", f"Save the changes to {name}?", {"&Save": True, "&Discard": False})
