"""One view on screen: its scene, laid out for its size and handed to a canvas."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from ...document.slide_content import held_back
from ...scene.camera.camera import Camera
from ...scene.camera.framing import pinned
from ...scene.description import described
from ...scene.layout.drawing import Drawing
from ...scene.model.palette import BASE_FONT
from ...scene.model.primitives import Scene, Space
from ..refresh_scheduler import scheduler_of
from ..session import Session
from ..theme import is_theme_change, look_of
from .flat_canvas import FlatCanvas
from .pointer import Pointer
from .viewport import Viewport

if TYPE_CHECKING:
    from .gl_canvas import GLCanvas


class Pane(QWidget):
    """Shows the picture's scene number `index`; the main one is number 0."""

    opengl_failed = Signal(str)

    def __init__(self, session: Session, index: int, font_size: float = BASE_FONT) -> None:
        super().__init__()
        self.session, self.index, self.font_size = session, index, font_size
        self.gl: GLCanvas | None = None
        self._drawn: tuple[object, ...] = ()
        self._flat = FlatCanvas(self)
        self._flat.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(120, 100)
        self.viewport = Viewport(session, index, self)
        self.pointer = Pointer(self, self.viewport)
        self._source: tuple[object, ...] = ()
        self._scene: Scene | None = None
        self._described: Scene | None = None
        self.setAccessibleName("Picture")
        self._scheduler = scheduler_of(session)
        self._scheduler.join(self._take_turn)
        self.viewport.changed.connect(self.redraw)
        session.hovered.connect(self.redraw)
        for signal in (session.shown, session.edited):
            signal.connect(self._follow_move)

    @property
    def scene(self) -> Scene | None:
        """Without what a slide holds back."""
        session = self.session
        if session.picture is None or self.index >= len(session.picture.scenes):
            return None
        scene, slide, asking = (
            session.picture.scenes[self.index],
            session.workspace.slide,
            session.workspace.asking,
        )
        source = (scene, slide and slide.held, asking is not None)
        if source != self._source:
            if slide and slide.held:  # one frame before the reveal and after it
                scene = pinned(scene, self.camera, session.document.style.hidden)
            self._source, self._scene = source, self._dressed(held_back(scene, asking) if asking else scene)
        return self._scene

    def _dressed(self, scene: Scene) -> Scene:
        """For a pane that shows its scenes in a way of its own."""
        return scene

    @property
    def camera(self) -> Camera:
        return self.viewport.camera

    @property
    def drawing(self) -> Drawing | None:
        return self.viewport.drawing

    def use_opengl(self, wanted: bool) -> None:
        if wanted and not self.gl:
            try:
                from .gl_canvas import GLCanvas
            except Exception as error:  # PyOpenGL fails in many ways where a library is missing
                self.opengl_failed.emit(str(error))
                return
            self.gl = GLCanvas(self)
            self.gl.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            self.gl.failed.connect(self._give_up_opengl, Qt.ConnectionType.QueuedConnection)
            self.gl.lower()
            self.gl.resize(self.size())
        elif not wanted and self.gl:
            self.gl.hide()
            self.gl.deleteLater()
            self.gl = None
        self.redraw()

    def _give_up_opengl(self, cause: str) -> None:
        if self.gl:
            self.use_opengl(False)
            self.opengl_failed.emit(cause)

    def _check_opengl(self) -> None:
        if self.gl and self.gl.isVisible() and not self.gl.isValid():
            self._give_up_opengl("no context could be made")

    def redraw(self) -> None:
        if self._lay_out():
            self._display()

    def _follow_move(self) -> None:
        """The main view shows every move, and so does a small one that is being dragged."""
        if not self.index or self.pointer.dragging:
            self.redraw()

    def _describe(self) -> None:
        """For screen readers."""
        scene, picture = self.scene, self.session.picture
        if scene and picture and scene is not self._described and not self.session.dragging:
            self._described, title = scene, picture.views[self.index].title
            self.setAccessibleName(f"Picture: {title}")
            self.setAccessibleDescription(described(scene, title, self.session.document.style.hidden))

    def _take_turn(self) -> None:
        self._describe()
        if not self.index:
            self.redraw()
        elif self._lay_out():
            self._scheduler.then(self._display)

    def _lay_out(self) -> bool:
        """Whether there is something new to display."""
        viewport, target = self.viewport, self.scene
        if target is None or not self.isVisible():
            viewport.stop()
            return False
        viewport.update(target, (self.width(), self.height()), look_of(self, self.font_size))
        return self._state() != self._drawn

    def _state(self) -> tuple[object, ...]:
        return (self.viewport.drawing, self.viewport.dimmed, self.viewport.selected, self.gl)

    def _display(self) -> None:
        viewport, self._drawn = self.viewport, self._state()
        scene, drawing = viewport.scene, viewport.drawing
        assert drawing
        in_gl = self.gl is not None and isinstance(scene, Space) and scene.dim == 3
        if self.gl and in_gl:
            self.gl.display(drawing, viewport.items(), viewport.extras())
        else:
            self._flat.display(drawing, viewport.extras())
        self._flat.setVisible(not in_gl)
        if self.gl and self.gl.isVisible() != in_gl:
            self.gl.setVisible(in_gl)
            QTimer.singleShot(300, self, self._check_opengl)

    def resizeEvent(self, event: QResizeEvent) -> None:
        for canvas in (self._flat, self.gl):
            if canvas:
                canvas.resize(self.size())
        self.redraw()

    def showEvent(self, event: QShowEvent) -> None:
        self.redraw()

    def changeEvent(self, event: QEvent) -> None:
        if is_theme_change(event):
            self.redraw()
