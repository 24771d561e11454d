"""The main window: it puts the parts together and routes the commands."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow

from ..document.document import Document
from ..document.lessons import Lesson
from ..document.workspace import Workspace
from ..scene.camera.camera import AUTOMATIC
from . import commands, manual, menus
from .answer.answer_column import AnswerColumn
from .canvas import renderer
from .canvas.view_area import ViewArea
from .columns import Columns
from .files.export_actions import ExportActions
from .files.export_progress import ExportProgress
from .files.file_actions import FileActions
from .files.recovery_prompt import RecoveryPrompt
from .help import show_about, show_shortcuts
from .inputs.input_column import InputColumn
from .layout_memory import LayoutMemory
from .messages import Messages
from .refresh_scheduler import scheduler_of
from .session import Session
from .step_player import StepPlayer
from .teaching.lesson_controller import LessonController
from .teaching.lesson_page import LessonPage
from .teaching.presentation import Presentation
from .theme import Theme
from .toolbar import Toolbar
from .widgets import controls
from .window_keys import WindowKeys
from .worker import Worker


class Window(QMainWindow):
    """A window that `remembers` keeps its layout, guards unsaved work, and greets a newcomer."""

    def __init__(self, wanted_renderer: str = "auto", remembers: bool = True) -> None:
        super().__init__()
        self.remembers = remembers
        self.session = Session(self)
        self.player = StepPlayer(self.session)
        self.teaching = LessonController(self.player)
        self.file_actions = FileActions(self, self.session)
        self.commands = commands.make_actions(self, self._run)
        self.manual = manual.Manual(self, self.commands["manual"])
        self._make_parts()
        # After the parts: under a style sheet, Qt styles a widget anew each time that it is nested deeper.
        self.theme = Theme(self, str(QSettings().value("theme", "system")))
        self._make_menus()
        self._handlers = self._command_handlers()
        WindowKeys(self, [self.commands[name] for name in ("undo", "redo", "export", "choose")])
        self.setAcceptDrops(True)
        self._memory = LayoutMemory(self, self.columns, self.view_area.splitter, self.commands["split"])
        if remembers:
            self._memory.restore()
        self._slide_in_front: tuple[int, int | None] = (self.session.opened, None)
        self._connect_parts()
        self.recovery_prompt = RecoveryPrompt(self.file_actions, self.answer.banner) if remembers else None
        self._use_renderer(wanted_renderer)
        self._refresh()
        self.view_area.main.setFocus()
        self.session.refresh()
        if self.recovery_prompt and not self.recovery_prompt.offer():
            self.messages.greet()

    def _make_parts(self) -> None:
        self.exports = ExportProgress(self.session)
        self.toolbar = Toolbar(self.commands, self.exports)
        self.inputs = InputColumn(self.session)
        self.matrix, self.parameters = self.inputs.matrix, self.inputs.parameters
        self.view_area = ViewArea(self.player, self.commands)
        self.lesson = LessonPage(self.teaching, self.commands, self)
        self.answer = AnswerColumn(self.player, self.lesson, self.lesson.reader.buttons, self.commands)
        self.columns = Columns(self.inputs, self.view_area, self.answer)
        self.messages = Messages(self.session, self.toolbar, self.answer.banner)
        layout = controls.column(self.toolbar, controls.rule(), self.columns, spacing=0)
        layout.setStretchFactor(self.columns, 1)
        self.setCentralWidget(controls.holder(layout))

    def _connect_parts(self) -> None:
        matrix_import = self.matrix.matrix_import
        scheduler_of(self.session).join(self._refresh)
        self.file_actions.matrix_chosen.connect(matrix_import.take_file)
        matrix_import.remarked.connect(self._show_remark_on_matrix)
        self.view_area.main.opengl_failed.connect(self._opengl_failed)
        self.view_area.hinted.connect(self.toolbar.hint)
        self.columns.narrowed.connect(self.toolbar.set_narrow)
        self.columns.narrowed.connect(self.lesson.set_narrow)
        self.columns.narrowed.connect(self._show_input_when_narrowed)
        self.exports.worker.busy_changed.connect(self.messages.take_back_waiting)
        for worker in (self.session.worker, matrix_import.worker, self.file_actions.worker):
            worker.busy_changed.connect(lambda: self.toolbar.set_busy(self.busy))

    def _make_menus(self) -> None:
        submenus = {
            "recent": self.file_actions.recent,
            "picture": self.view_area.main.pointer.menu,
            "layers": self.view_area.layers,
            "projection": self.view_area.projection,
            "steps": menus.steps_menu(self.commands, self.player, self),
            "theme": menus.theme_menu(self.theme, self),
        }
        self.menus = menus.fill(self.menuBar(), self.commands, submenus)
        menus.offer_examples(self.menus["Examples"], self.session)
        menus.offer_lessons(self.menus["Lessons"], self._open_lesson)

    @property
    def busy(self) -> bool:
        workers = (self.session.worker, self.matrix.matrix_import.worker, self.file_actions.worker)
        return any(worker.busy for worker in workers)

    # Commands

    def _run(self, command: str) -> None:
        controls.commit_typing()
        self._handlers[command]()

    def _command_handlers(self) -> dict[str, Callable[[], object]]:
        session, player, files = self.session, self.player, self.file_actions

        def checked(name: str) -> bool:
            return self.commands[name].isChecked()

        def reset_camera() -> None:
            session.change("Reset camera", camera=replace(AUTOMATIC, perspective=checked("perspective")))

        def set_perspective() -> None:
            camera = replace(session.document.camera, perspective=checked("perspective"))
            session.change("Perspective", camera=camera)

        return ExportActions(self, self.exports, self.answer.working.as_shown).handlers() | {
            "new": partial(files.take, Document()),
            "open": files.choose,
            "save": files.save,
            "save_as": partial(files.save, ask=True),
            "quit": self.close,
            "undo": session.undo,
            "redo": session.redo,
            "choose": self._choose_construction,
            "paste": self.matrix.matrix_import.take_clipboard,
            "fit": self.view_area.fit,
            "automatic": lambda: self.view_area.set_automatic(checked("automatic")),
            "reset": reset_camera,
            "perspective": set_perspective,
            "present": self.present,
            "split": self.view_area.refresh,
            "reset_layout": self.reset_layout,
            "opengl": lambda: self._use_renderer("opengl" if checked("opengl") else "software"),
            "first": partial(player.jump, 0),
            "back": partial(player.step, -1),
            "play": player.toggle,
            "next": partial(player.step, 1),
            "last": lambda: player.jump(player.count - 1),
            "add_slide": self._add_slide,
            "new_lesson": self._new_lesson,
            "save_lesson": partial(files.save, part="lesson"),
            "close_lesson": partial(files.take, None),
            "manual": self._open_manual,
            "shortcuts": partial(show_shortcuts, self, self.commands),
            "about": partial(show_about, self),
        }

    def reset_layout(self) -> None:
        self.columns.set_side_widths(self.columns.usual_widths)
        self.view_area.reset_layout()
        self.commands["split"].setChecked(False)

    def _use_renderer(self, wanted: str) -> None:
        opengl = renderer.use_opengl(wanted)
        self.commands["opengl"].setChecked(opengl)
        self.view_area.main.use_opengl(opengl)
        if wanted == "opengl" and not opengl:
            self._opengl_failed("there is no driver for it")

    def _opengl_failed(self, cause: str) -> None:
        self.commands["opengl"].setChecked(False)
        briefly = " ".join(cause.split())[:80]
        self.toolbar.say(f"OpenGL cannot be used ({briefly}), so 3D is drawn in software.")

    def _choose_construction(self) -> None:
        self._show_input()
        self.inputs.chooser.open_gallery()

    def _add_slide(self) -> None:
        self.session.apply(Workspace.add_slide)
        self.answer.show_page("Lesson")
        self.lesson.editor.slide.caption.setFocus()

    def _new_lesson(self) -> None:
        """Its first slide is the user's own picture."""
        if self.file_actions.may_discard("lesson"):
            self.session.open(Lesson())
            self._add_slide()

    def _open_lesson(self, lesson: Lesson) -> None:
        self.file_actions.take(lesson)
        self.answer.show_page("Lesson")

    def _open_manual(self) -> None:
        if self.answer.page != "Lesson":
            self.manual.open(manual.topic_of(self.session.document.declaration))
        elif self.lesson.editor.isVisible():
            self.manual.open(manual.MAKING_A_LESSON)
        else:
            self.manual.open(manual.READING_A_LESSON)

    def present(self) -> Presentation:
        for running in self.findChildren(Presentation):
            running.close()
        if self.session.workspace.slide is None and self.answer.page == "Lesson":
            self.teaching.show(0)
        presentation = Presentation(self, self.teaching, self.view_area.main.gl is not None)
        presentation.setGeometry(self.screen().geometry())
        presentation.showFullScreen()
        presentation.activateWindow()
        return presentation

    # Keeping up with the session

    def _show_input(self) -> None:
        if self.columns.narrow:
            self.answer.show_page("Input")

    def _show_input_when_narrowed(self) -> None:
        if self.answer.page == "Result":
            self._show_input()

    def _show_remark_on_matrix(self) -> None:
        if self.matrix.matrix_import.remark.text:
            self._show_input()

    def _refresh(self) -> None:
        workspace, camera = self.session.workspace, self.session.document.camera
        name = self.file_actions.name(workspace.front)
        # Beside the name of a lesson that is only read, a star would seem to be the reader's doing.
        modified = workspace.unsaved("lesson") if workspace.reading else workspace.modified
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – Equiangular GUI")
        if self.isWindowModified() != modified:  # each call is a round trip to the window manager
            self.setWindowModified(modified)
        for name, label in (("undo", workspace.history.undo_label), ("redo", workspace.history.redo_label)):
            self.commands[name].setEnabled(bool(label))
            self.commands[name].setText(f"&{name.capitalize()} {controls.as_label(label)}".strip())
        self.commands["perspective"].setChecked(camera.perspective)
        self.commands["automatic"].setChecked(camera.automatic)
        for name in ("save_lesson", "handout", "lesson_page", "questions_only", "close_lesson"):
            self.commands[name].setEnabled(workspace.work.lesson is not None)
        in_front = (self.session.opened, workspace.work.slide)
        if in_front != self._slide_in_front:
            self._slide_in_front = in_front
            if workspace.slide:
                self.answer.show_page("Lesson")

    # Events

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Keys that the focused widget had no use for."""
        if event.matches(QKeySequence.StandardKey.Paste):
            self.commands["paste"].trigger()
        elif event.key() == Qt.Key.Key_Space:
            self.commands["play"].trigger()
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if any(url.isLocalFile() for url in data.urls()) if data.hasUrls() else data.hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if paths:
            self.file_actions.open(paths[0])
        else:
            self.matrix.matrix_import.take_mime(event.mimeData())
        if len(paths) > 1:
            self.session.said.emit(f"One file at a time: opened {paths[0].name}.")

    def closeEvent(self, event: QCloseEvent) -> None:
        controls.commit_typing()
        if self.exports.worker.busy:
            self.messages.ask_to_wait("An export is still running: wait for it, or cancel it in the toolbar.")
            event.ignore()
        elif self.remembers and not self.file_actions.may_discard("lesson", "document"):
            event.ignore()
        else:
            if self.remembers:
                self._memory.save()
            self.shut_down()

    def shut_down(self) -> None:
        """Stop everything that could still touch a widget or a file."""
        self.player.close()
        self.manual.close()
        self.parameters.search.stop()
        self.exports.cancel()
        self.exports.worker.stop(patience=None)
        if self.recovery_prompt:
            self.recovery_prompt.close()
        for worker in self.findChildren(Worker):
            worker.stop()
        for presentation in self.findChildren(Presentation):
            presentation.close()
        self.session.blockSignals(True)
