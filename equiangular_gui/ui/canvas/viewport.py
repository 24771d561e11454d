"""What one pane shows at this moment: its scene, held still or gliding, laid out, and the selection in it."""

from __future__ import annotations

import math
import time

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QGuiApplication

from ...scene.camera import framing
from ...scene.camera.camera import Camera
from ...scene.layout.drawing import Drawing, Fill, Hit, Mark, Markers, corners
from ...scene.layout.layout import layout, visible
from ...scene.layout.picking import selection_marks
from ...scene.model.palette import Look
from ...scene.model.primitives import Heat, Item, Scene, Space
from ..session import Session

GLIDE = 0.4  # seconds that the picture takes to reach a new direction or frame
REST = 500  # milliseconds after which a gesture of the keys or the wheel, which has no end, counts as over
RETHINK = 0.5  # seconds, in a gesture, between the frames whose labels look for better places
VEIL, HALO = 0.68, 0.16  # opacities
HALO_RADIUS = 8


class Viewport(QObject):
    """Of the picture's scene number `index`. Only the main one, number 0, zooms, and can be restyled."""

    changed = Signal()  # of itself, and not because the session did

    def __init__(self, session: Session, index: int, parent: QObject) -> None:
        super().__init__(parent)
        self.session, self.index = session, index
        self.scene: Scene | None = None  # as it was last laid out
        self.view = ""  # its "construction/view"
        self.drawing: Drawing | None = None
        self.selected = ""  # a key
        # While the pointer drags something in this picture, the frame must not even widen.
        self.frozen = False
        self._document = session.document
        self._framed: tuple[object, ...] = ()
        self._laid_out: tuple[object, ...] = ()
        self._glide: tuple[Scene, float] | None = None  # from what, and since when
        self._held = self._rested = False
        self._rethought = -math.inf  # when the labels last looked for better places
        self._frames = QTimer(self, interval=15)
        self._frames.timeout.connect(self.changed)
        self._rest = QTimer(self, singleShot=True, interval=REST)
        self._rest.timeout.connect(self._come_to_rest)

    @property
    def busy(self) -> bool:
        return self._glide is not None

    @property
    def dimmed(self) -> bool:
        return self.session.outdated

    @property
    def camera(self) -> Camera:
        camera = self.session.document.camera
        return camera.centred() if self.index else camera

    @property
    def highlight(self) -> int | None:
        return self.session.highlight if isinstance(self.scene, Heat) else self.session.column

    def items(self) -> list[Item]:
        return visible(self.scene, self.session.document.style.hidden, self.highlight) if self.scene else []

    def grips(self) -> list[Hit]:
        """The tips that can be dragged. Those of an outdated picture would overwrite what has been typed since."""
        picture, document = self.session.picture, self.session.document
        if self.index or self.dimmed or not picture or not self.drawing:
            return []
        drawn = picture.request.document
        typed_since = drawn.entries is not document.entries and not self.frozen
        if drawn.construction != document.construction or typed_since:
            return []
        return [hit for hit in self.drawing.hits if hit.arrow.grip]

    def select(self, key: str) -> None:
        if key != self.selected:
            self.selected = key
            self.changed.emit()

    def extras(self) -> list[Mark]:
        """What only the screen shows: the selection, halos on the tips, and the veil of an outdated picture."""
        assert self.drawing
        if self.dimmed:
            return [Fill(corners((0, 0, self.drawing.width + 1, self.drawing.height + 1)), "paper", VEIL)]
        radius = HALO_RADIUS * self.drawing.look.unit
        halos: list[Mark] = [Markers(hit.tip[None], hit.arrow.colour, radius, HALO) for hit in self.grips()]
        return halos + selection_marks(self.drawing, self.selected) if self.selected else halos

    def update(self, target: Scene, size: tuple[int, int], look: Look) -> None:
        """Bring `scene` and `drawing` up to date. The drawing stays the same object if nothing changed."""
        picture, hidden = self.session.picture, self.session.document.style.hidden
        assert picture
        view = f"{picture.request.document.construction}/{picture.views[self.index].name}"
        if view != self.view:
            self.view, self.scene, self.selected = view, None, ""
        searching = picture.result is not None and not picture.result.finished
        gesture = self._in_gesture() and self.scene is not None
        hold = self.scene is not None and (gesture or searching or self.frozen)
        self._frame(target, hidden, hold)
        assert self.scene
        still = isinstance(self.scene, Heat) or (self.index and not isinstance(self.scene, Space))
        camera, moving = Camera() if still else self.camera, self._held or self.busy
        state = (self.scene, size, camera, look, hidden, self.highlight, moving)
        if state == self._laid_out and self.drawing:
            return
        hasty = gesture and time.monotonic() - self._rethought < RETHINK
        if not hasty:
            self._rethought = time.monotonic()
        previous = self.drawing if moving else None  # at rest the labels stand where an export puts them
        self.drawing = layout(self.scene, size, camera, look, hidden, self.highlight, previous, hasty)
        self._laid_out = state

    def stop(self) -> None:
        self._glide = None
        self._frames.stop()

    def _frame(self, target: Scene, hidden: tuple[str, ...], hold: bool) -> None:
        shown, camera = self.scene, self.camera
        direction = (camera.automatic, camera.azimuth, camera.elevation, camera.perspective)
        unchanged = shown is not None and (target, direction, hidden, hold) == self._framed
        if unchanged and not self.busy:
            return
        turned_by_hand = bool(self._framed) and direction != self._framed[1] and not camera.automatic
        self._framed, self._held = (target, direction, hidden, hold), hold
        if shown and hold:
            self.stop()
            self.scene = framing.held(target, shown, camera, hidden, grow=not self.frozen)
            return
        self.scene = goal = framing.pinned(target, camera, hidden)
        if not shown or turned_by_hand or not GLIDE:
            self.stop()
        elif not self._glide and not framing.same(shown, goal):
            self._glide = (shown, time.monotonic())
            self._frames.start()
        if self._glide:
            share = (time.monotonic() - self._glide[1]) / GLIDE
            if share < 1:
                self.scene = framing.between(self._glide[0], goal, (1 - math.cos(math.pi * share)) / 2)
            else:
                self.stop()

    def _in_gesture(self) -> bool:
        """Going through the steps is one gesture for the history, but each step is a picture at rest."""
        document = self.session.document
        if document is not self._document:
            self._document, self._rested = document, document.step != self._document.step
            if self.session.gesturing:
                self._rest.start()
        return self.session.gesturing and not self._rested

    def _come_to_rest(self) -> None:
        """A pointer that is held still has not ended its gesture, but it leaves the labels time to think."""
        if QGuiApplication.mouseButtons():
            self._rest.start()
        else:
            self._rested = True
        if self.drawing and self.drawing.hasty:
            self._laid_out, self._rethought = (), -math.inf
        self.changed.emit()
