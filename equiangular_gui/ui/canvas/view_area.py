"""The middle of the window: the choice of view, the picture, with Split two more views, and the steps."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QAction, QPalette, QResizeEvent
from PySide6.QtWidgets import QSplitter, QWidget

from ...document.picture import Picture
from ...document.slide_content import Words
from ...scene.camera.automatic import resolved
from ...scene.layout.layout import fitted, visible
from ...scene.model.primitives import Arrow, Heat, Plot, Space
from ..refresh_scheduler import scheduler_of
from ..step_player import StepPlayer
from ..teaching.slide_words import SlideWords, words_on_show
from ..theme import look_of
from ..widgets import controls
from .pane import Pane
from .picture_menus import LayersMenu, ProjectionMenu
from .step_bar import StepBar
from .view_tabs import ViewTabs

SMALL_FONT = 14  # of the small views
MAIN_AND_SMALL = (7000, 3000)  # how they share the height
ROOM_FOR_WORDS = 480  # pixels; any narrower, and the picture needs them all
PICTURE_AND_WORDS = (62, 38)  # how a slide that is being edited shares the width


def _hint(pane: Pane) -> str:
    scene = pane.scene
    if scene is None or isinstance(scene, Heat):
        return ""
    if isinstance(scene, Plot):
        return f"Drag to {'pan' if scene.cursor is None else 'set θ'} · scroll to zoom"
    items = visible(scene, pane.session.document.style.hidden)
    tips = any(isinstance(item, Arrow) and item.grip for item in items)
    moves = f"Drag to {'orbit' if scene.dim == 3 else 'pan'} · scroll to zoom · right-click to restyle"
    return f"{moves} · drag a ringed tip to move it" if tips else moves


class ViewArea(QWidget):
    hinted = Signal(str)  # what the mouse can do, while it is over the picture

    def __init__(self, player: StepPlayer, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        session = self.session = player.session
        self._commands = actions
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)

        self.main = Pane(session, 0)
        self.main.installEventFilter(self)
        self.no_picture = controls.muted("There is no picture until the input is mended.")
        self.no_picture.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.words = SlideWords()  # as they will be presented, while the slide is edited
        self._words_room = controls.holder(controls.column(self.words, margin=10))
        top = controls.row(self.main, self.no_picture, self._words_room, spacing=0)
        for k, share in enumerate((PICTURE_AND_WORDS[0], *PICTURE_AND_WORDS)):
            top.setStretch(k, share)
        self.sides = [Pane(session, index, SMALL_FONT) for index in (1, 2)]
        self.below = QSplitter(handleWidth=1, childrenCollapsible=False)
        for pane in self.sides:
            pane.setToolTip("Double-click to make this the main view")
            self.below.addWidget(pane)
        self.splitter = QSplitter(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        self.splitter.addWidget(controls.holder(top))
        self.splitter.addWidget(self.below)
        self.reset_layout()
        self.steps = StepBar(player, actions)
        for widget in (self.no_picture, self._words_room, self.below):
            widget.hide()

        layout = controls.column(self._head(), self.splitter, self.steps, spacing=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        scheduler_of(session).join(self.refresh)

    def _head(self) -> QWidget:
        session, actions = self.session, self._commands
        self.tabs = ViewTabs()
        self.tabs.chosen.connect(lambda name: session.edit(session.document.viewing(name), "View"))
        self.layers, self.projection = LayersMenu(session, self), ProjectionMenu(session, self)
        self._reset = controls.button("Reset", actions["reset"].toolTip(), actions["reset"], "flat")
        self._projection = controls.button("Projection", "Choose what to project on", self.projection, "flat")
        self._split = controls.button("Split", "Show the next two views as well", actions["split"], "flat")
        self._split.setCheckable(True)
        actions["split"].toggled.connect(self._split.setChecked)
        actions["split"].toggled.connect(lambda split: session.set_panes(3 if split else 1))
        self._layers = controls.button("Layers", "Show or hide parts of the picture", self.layers, "flat")
        row = controls.row(self.tabs, self._reset, self._projection, self._split, self._layers, spacing=2)
        row.setContentsMargins(4, 0, 6, 0)
        row.setStretch(0, 1)
        head = controls.holder(row)
        head.setFixedHeight(controls.TAB_ROW_HEIGHT)
        return head

    def reset_layout(self) -> None:
        self.splitter.setSizes(list(MAIN_AND_SMALL))
        self.below.setSizes([5000, 5000])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_words()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Enter, QEvent.Type.Leave):
            self.hinted.emit(_hint(self.main) if event.type() == QEvent.Type.Enter else "")
        return False

    def refresh(self) -> None:
        session, picture = self.session, self.session.picture
        self._show_words()
        self.steps.refresh()
        refused = picture is None and session.error is not None
        controls.show_if(self.main, not refused)
        controls.show_if(self.no_picture, refused)
        for pane in self.sides:
            controls.show_if(pane, pane.scene is not None)
        controls.show_if(self.below, self.sides[0].scene is not None and not session.holds_result_back)
        mine = picture is not None and picture.request.document.declaration is session.document.declaration
        self._show_head(picture if mine else None)
        if self.main.underMouse():
            self.hinted.emit(_hint(self.main))

    def _show_head(self, picture: Picture | None) -> None:
        document, camera = self.session.document, self.session.document.camera
        views = document.declaration.views_of(picture.result) if picture and picture.result else []
        self.tabs.display(views, picture.views[0] if picture else None)
        scenes = picture.scenes if picture else []
        solid = any(isinstance(scene, Space) and scene.dim == 3 for scene in scenes)
        for name in ("automatic", "perspective"):
            self._commands[name].setEnabled(solid)
        moved = camera != camera.centred() or (solid and not camera.automatic)
        controls.show_if(self._reset, bool(scenes) and moved)
        controls.show_if(self._projection, self.projection.applies)
        controls.show_if(self._split, len(views) > 1)
        controls.show_if(self._layers, any(not isinstance(scene, Heat) or scene.note for scene in scenes))
        self.projection.menuAction().setEnabled(self.projection.applies)

    def _show_words(self) -> None:
        workspace = self.session.workspace
        editing = workspace.slide is not None and not workspace.reading
        controls.show_if(self._words_room, editing and self.width() >= ROOM_FOR_WORDS)
        if editing and (shown := words_on_show(self.session)):
            self.words.problem_colour = "bad" if self.session.error else "muted"
            self.words.display(shown if shown.paragraphs else Words(problem="The slide’s caption goes here."))

    def fit(self) -> None:
        if scene := self.main.scene:
            document, size = self.session.document, (self.main.width(), self.main.height())
            camera = fitted(scene, size, document.camera, look_of(self), document.style.hidden)
            self.session.change("Fit", camera=camera)

    def set_automatic(self, automatic: bool) -> None:
        """Let the camera be chosen for the picture, or keep it where it is now."""
        camera, scene = self.session.document.camera, self.main.scene
        chosen = replace(camera, automatic=True) if automatic or scene is None else resolved(camera, scene)
        self.session.change("Automatic camera", camera=chosen)
