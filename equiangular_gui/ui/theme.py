"""Light and dark: the application's palette and style sheet, and the look of the pictures."""

from __future__ import annotations

from functools import cache, lru_cache
from string import Template

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from ..document.storage import RESOURCES
from ..scene.model.palette import BASE_FONT, Colour, Look

Role = QPalette.ColorRole

# The colours that only the window has, light and dark. The rest are those of the pictures.
_WINDOW_COLOURS = {
    "panel": ("#f1f3f6", "#252930"),
    "field": ("#ffffff", "#1b1e24"),
    "menu": ("#ffffff", "#363c46"),
    "line": ("#dce0e7", "#363c46"),
    "outline": ("#cdd3dc", "#48505c"),
    "hover": ("#e4e7ed", "#343a44"),
    "tint": ("#e3dff8", "#3a3563"),
    "bad_tint": ("#fcecec", "#3d2629"),
    "disabled": ("#8d95a1", "#7d8693"),
    "button": ("#5b4bc4", "#6f5fdc"),
    "button_hover": ("#4c3db0", "#8072e6"),
}
_PICTURE_COLOURS: tuple[Colour, ...] = ("ink", "muted", "faint", "paper", "accent", "good", "bad")


def _is_dark() -> bool:
    return QGuiApplication.palette().color(Role.Base).lightness() < 128


def look_of(widget: QWidget, font_size: float = BASE_FONT) -> Look:
    """The application's, since the style sheet may give a widget's own palette any colour."""
    return _look(_is_dark(), font_size)


@lru_cache(maxsize=64)
def _look(dark: bool, font_size: float) -> Look:
    """One object for each, which the caches that it is a key of know at a glance."""
    return Look(dark=dark, font_size=font_size)


def is_theme_change(event: QEvent) -> bool:
    return event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange)


@lru_cache(maxsize=1024)
def qcolour(look: Look, colour: Colour, opacity: float = 1.0) -> QColor:
    return QColor(*look.rgb(colour), round(255 * min(opacity, 1.0)))


@cache
def _colours(dark: bool) -> dict[str, QColor]:
    own = {name: QColor(both[dark]) for name, both in _WINDOW_COLOURS.items()}
    return own | {str(name): qcolour(Look(dark=dark), name) for name in _PICTURE_COLOURS}


def window_colour(name: str) -> QColor:
    """A colour of the present theme, by its name in the style sheet."""
    return _colours(_is_dark())[name]


def _palette(dark: bool) -> QPalette:
    colours = _colours(dark)
    palette = QPalette(colours["menu"], colours["panel"])
    roles_of_colours = {
        "ink": (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText),
        "paper": (Role.Base, Role.ToolTipBase),
        "panel": (Role.AlternateBase,),
        "muted": (Role.PlaceholderText,),
        "button": (Role.Highlight, Role.Accent),
        "accent": (Role.Link,),
        "faint": (Role.Mid,),
    }
    for name, roles in roles_of_colours.items():
        for role in roles:
            palette.setColor(role, colours[name])
    palette.setColor(Role.HighlightedText, QColor("white"))
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, colours["disabled"])
    return palette


def _menu_palette(dark: bool) -> QPalette:
    """In the dark a menu's outline cannot be seen, so it stands out by being lighter."""
    palette = _palette(dark)
    for role in (Role.Base, Role.Window):
        palette.setColor(role, _colours(dark)["menu"])
    return palette


@cache
def _style_sheet(dark: bool) -> str:
    template = Template((RESOURCES / "window.qss").read_text(encoding="utf-8"))
    names = {name: colour.name() for name, colour in _colours(dark).items()}
    return template.substitute(names, icons=(RESOURCES / "icons").as_posix())


class Theme(QObject):
    """Follows the system unless told otherwise."""

    changed = Signal()

    def __init__(self, parent: QObject, choice: str) -> None:
        super().__init__(parent)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)
        self.choose(choice)

    def choose(self, choice: str) -> None:
        self.choice = choice
        self._apply()

    def _apply(self) -> None:
        system = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = {"light": False, "dark": True}.get(self.choice, system)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        if application.styleSheet() != _style_sheet(dark):
            application.setStyleSheet("")  # a widget under a style sheet would keep the old palette
            application.setPalette(_palette(dark))
            application.setPalette(_menu_palette(dark), "QMenu")  # type: ignore[arg-type]
            application.setStyleSheet(_style_sheet(dark))
        self.changed.emit()
