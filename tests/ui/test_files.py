import os
import random
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from PySide6.QtCore import QEvent, QSettings, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QToolButton

from equiangular_gui.constructions import CONSTRUCTIONS
from equiangular_gui.document import storage
from equiangular_gui.document.document import Document
from equiangular_gui.ui import application
from equiangular_gui.ui.files import dialogs
from equiangular_gui.ui.files.export_dialog import ExportDialog
from equiangular_gui.ui.teaching.presentation import Presentation

GUI = [sys.executable, "-m", "equiangular_gui.ui.launch"]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="uses the XDG folders or X11")


def test_save_new_and_open_recent(user, answers, tmp_path):
    user.paste("1 1/3; 0 2")
    saved = user.document
    assert user.window.isWindowModified()
    answers.append(tmp_path / "a.equiangular")
    user.keys("Ctrl+S")
    assert not user.window.isWindowModified() and user.window.windowTitle().startswith("a.equiangular")
    user.keys("Ctrl+N")
    assert user.document == Document()
    user.trigger(user.window.file_actions.recent, "a.equiangular")
    assert user.document == saved


def test_nothing_is_discarded_without_asking(user, answers, tmp_path):
    user.slide(40)
    work = user.document
    answers += [None, None, True, None, True, tmp_path / "absent" / "a.equiangular"]
    user.keys("Ctrl+N")
    assert not user.window.close()
    user.keys("Ctrl+N")  # yes, save; but the file dialog is cancelled
    user.keys("Ctrl+N")  # yes, save; but that fails
    assert user.document is work and not answers and "Cannot write" in user.window.answer.banner.text
    answers.append(False)
    user.keys("Ctrl+N")
    assert user.document == Document()


def test_a_damaged_file_leaves_the_work(user, tmp_path):
    user.slide(40)
    work, path = user.document, tmp_path / "a.equiangular"
    path.write_text(storage.dumps(Document())[:90])
    user.window.file_actions.open(path)
    user.wait()
    assert "a.equiangular is damaged" in user.window.answer.banner.text and user.document is work


def test_save_asks_before_it_undoes_another_programs_change(user, answers, tmp_path):
    path, theirs = tmp_path / "a.equiangular", Document("polar")
    answers.append(path)
    user.keys("Ctrl+S")
    path.touch()
    user.slide(40)
    user.keys("Ctrl+S")  # only its date has changed: no question
    storage.save(path, theirs)
    user.slide(50)
    answers += [None, False, tmp_path / "b.equiangular"]
    user.keys("Ctrl+S")
    assert user.window.isWindowModified()
    user.keys("Ctrl+S")
    assert storage.load(path) == theirs and storage.load(tmp_path / "b.equiangular") == user.document
    storage.save(tmp_path / "b.equiangular", theirs)
    answers.append(True)
    user.keys("Ctrl+S")
    assert storage.load(tmp_path / "b.equiangular") == user.document and not answers


@pytest.mark.parametrize("seed", range(4))
def test_random_edits_undo_save_and_reopen(user, answers, tmp_path, seed):
    rng, window, workspace = random.Random(seed), user.window, user.session.workspace
    panel, area = window.lesson.editor, window.view_area
    past, at = [workspace.work], 0

    def cell():
        if entries := user.document.entries:
            user.type_cells(
                *(rng.randrange(size) for size in entries.shape), rng.choice(["0", "-2/3", "sqrt(5)", "x"])
            )

    def slide_angle():
        if window.parameters.angle.isVisible():
            user.slide(rng.uniform(5, 120), rng.uniform(5, 120))

    def pick():
        if panel.slides.count():
            row = panel.slides.item(rng.randrange(panel.slides.count()))
            panel.slides.scrollToItem(row)
            user.click(panel.slides.viewport(), panel.slides.visualItemRect(row).center())

    def present():
        user.keys("F5")
        show = window.findChild(Presentation)
        for key in (Qt.Key.Key_Up, Qt.Key.Key_Right, Qt.Key.Key_Down, Qt.Key.Key_Escape):
            QTest.keyClick(show, key)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        user.wait()
        assert workspace.work == past[at]

    edits = [
        cell,
        slide_angle,
        lambda: user.choose(rng.choice(list(CONSTRUCTIONS))),
        lambda: user.paste(rng.choice(["1 2; 2 1", "1 0; 0 1; 1 1", "1 i; 0 2", "5", "nonsense"])),
        lambda: user.drag(area.main, (9, 9), (rng.randrange(99), 30)),
        lambda: area.tabs.views and user.trigger(area.tabs.menu, rng.choice(area.tabs.views).title),
        lambda: user.keys("Alt+Home"),
    ]
    if seed % 2:
        edits += [
            *[lambda: user.keys("Ctrl+L")] * 2,
            pick,
            present,
            lambda: QTest.keyClicks(panel.slide.caption, "x"),
            lambda: QTest.keyClick(panel.slides, Qt.Key.Key_Delete),
            lambda: QTest.keyClick(panel.slides, Qt.Key.Key_Up, Qt.KeyboardModifier.ControlModifier),
            lambda: window.teaching.show(None),
        ]
    for turn in range(60):
        area.main.setFocus()
        move = rng.random()
        if move < 0.25:
            user.keys("Ctrl+Z" if move < 0.17 else "Ctrl+Y")
            at = max(at - 1, 0) if move < 0.17 else min(at + 1, len(past) - 1)
            assert workspace.work == past[at]
        elif move < 0.35:
            path, on_screen, index = tmp_path / f"{turn}.equiangular", user.document, workspace.work.slide
            answers.append(path)
            user.keys("Ctrl+Shift+S")
            assert window.toolbar.remark.startswith("Saved")
            saved = storage.load(path)
            assert on_screen == (saved if index is None else saved.slides[index].document)
            assert saved == workspace.content(workspace.front) and not workspace.unsaved(workspace.front)
        else:
            rng.choice(edits)()
            user.session.end_gesture()
            user.wait()
            if workspace.work != past[at]:
                past, at = [*past[: at + 1], workspace.work], at + 1
        assert user.session.error or user.session.result
        assert window.isWindowModified() == workspace.modified


CRASHING = """
import sys
from pathlib import Path
from equiangular_gui.document.entries import from_cells
from equiangular_gui.ui.application import start_qt
from equiangular_gui.ui.window import Window
app = start_qt(sys.exit)
window = Window("software")
window.session.change("Edit", matrix=from_cells("1 2/7; 3 4"))
window.commands["add_slide"].trigger()
window.teaching.show(None)
window.session.change("Angle", cos=0.25)
window.recovery_prompt.recovery.worker.busy_changed.connect(lambda busy: busy or print("kept", flush=True))
app.exec()
"""


@linux_only
def test_work_comes_back_after_a_kill_but_not_from_a_running_copy(start, tmp_path, answers):
    environment = os.environ | {"XDG_DATA_HOME": str(tmp_path / "data")}
    with subprocess.Popen([sys.executable, "-c", CRASHING], env=environment, stdout=subprocess.PIPE) as other:
        try:
            assert other.stdout.readline() == b"kept\n"
            alongside = start()
            assert "Unsaved" not in alongside.window.answer.banner.text
            alongside.window.close()
        finally:
            other.kill()
    undecided = start()
    assert "Unsaved work" in undecided.window.answer.banner.text
    undecided.window.close()
    user = start()
    user.press("Restore")
    assert user.document.entries.text(0, 1) == "2/7" and user.window.isWindowModified()
    assert len(user.session.workspace.work.lesson.slides) == 1
    answers += [False, False]
    user.window.close()
    assert not start().window.answer.banner.text


def test_an_unexpected_exception_is_shown_and_logged(user, tmp_path, monkeypatch):
    monkeypatch.setattr(application, "data_folder", lambda: tmp_path)
    monkeypatch.setattr(sys, "excepthook", lambda *caught: application.report(user.window, *caught))
    monkeypatch.setattr("equiangular_gui.document.picture.evaluate", lambda *_, **__: {}["<b>gone"])
    user.paste("1 2; 3 4")
    assert (
        "KeyError: '<b>gone'" in user.window.answer.banner.text
        and "Traceback" in (tmp_path / "errors.log").read_text()
    )
    assert user.document.entries.shape == (2, 2)


def test_the_dialog_previews_and_exports_a_figure_that_opens_again(user, answers, tmp_path):
    user.fill(user.window.parameters.angle.degrees, "100")  # the field keeps the focus
    user.keys("Ctrl+E")
    dialog = user.window.findChild(ExportDialog)
    before = dialog.preview.image
    dialog.format.setCurrentIndex(dialog.format.findData("png"))
    dialog.unit.setCurrentIndex(dialog.unit.findData("px"))
    user.fill(dialog.sides[0], "900")
    QTest.keyClicks(dialog.title, "Mine")
    dialog.views["gram"].click()
    user.wait()
    assert dialog.preview.image != before and not before.isNull()
    answers.append(tmp_path / "a.png")
    user.click(dialog.export_button)
    assert Image.open(tmp_path / "a.png").width == 900
    exported = user.document
    answers.append(False)
    user.keys("Ctrl+N")
    user.window.file_actions.open(tmp_path / "a.png")
    user.wait()
    assert user.document == exported and exported.figure.panels == ("vectors", "gram")
    assert user.session.workspace.origins["document"] is None


def test_an_animation_can_be_cancelled(user, answers, tmp_path, qtbot):
    user.keys("Ctrl+E")
    dialog, progress = user.window.findChild(ExportDialog), user.window.exports
    dialog.format.setCurrentIndex(dialog.format.findData("gif"))
    answers.append(tmp_path / "a.gif")
    QTest.mouseClick(dialog.export_button, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: progress.bar.value() > 0, timeout=30_000)
    user.click(progress.cancel_button)
    assert "cancelled" in user.window.toolbar.remark and not list(tmp_path.glob("*.gif"))


def test_copy_figure_and_copy_as_python(user):
    user.keys("Ctrl+Shift+C")
    assert QApplication.clipboard().image().width() == round(120 / 25.4 * 300)
    user.trigger(user.window.menus["Edit"], "Python")
    assert "eq.sr(A, degrees=60" in QApplication.clipboard().text()


@pytest.mark.parametrize("renderer", ["software", "opengl"])
def test_a_screenshot_waits_for_the_file_and_holds_the_whole_window(tmp_path, renderer):
    (tmp_path / "a.csv").write_text("2,1\n1,3\n")
    environment = os.environ | {"QT_SCALE_FACTOR": "2"}
    subprocess.run(
        [*GUI, "a.csv", "--renderer", renderer, "--screenshot", "a.png"],
        cwd=tmp_path,
        env=environment,
        check=True,
    )
    image = Image.open(tmp_path / "a.png").convert("RGB")
    colours = {colour: count for count, colour in image.getcolors(2**24)}
    assert image.width >= 1280 and colours.get((0, 0, 0), 0) < 1000
    # Two vectors, not the example's three, though the chooser's small picture has a little of the third colour.
    assert colours[213, 94, 0] > 500 and colours.get((0, 148, 104), 0) < 50


@linux_only
@pytest.mark.parametrize("display", [{}, {"DISPLAY": ":987"}])
def test_without_a_display_it_points_to_the_command_line(display):
    environment = {
        key: value for key, value in os.environ.items() if key not in ("DISPLAY", "QT_QPA_PLATFORM")
    }
    done = subprocess.run(GUI, env=environment | display, capture_output=True, text=True)
    assert done.returncode == 2 and "equiangular --help" in done.stderr and done.stderr.count("\n") == 1


def test_what_is_half_typed_is_saved_too(user, answers, tmp_path):
    answers.append(tmp_path / "a.equiangular")
    user.select(0, 0)
    for digit in "42":
        QTest.keyClicks(QApplication.focusWidget(), digit)
    user.keys("Ctrl+S")
    field = user.window.parameters.angle.degrees
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, "90")
    user.keys("Ctrl+S")
    saved = storage.load(tmp_path / "a.equiangular")
    assert saved.entries.values[0, 0] == 42 and saved.cos == 0


def test_a_slow_read_does_not_land_in_a_document_opened_later(user, tmp_path):
    (tmp_path / "a.csv").write_text("1,2\n3,4\n")
    user.window.file_actions.open(tmp_path / "a.csv")
    user.session.open(Document("polar"), None)
    user.wait()
    assert user.document == Document("polar")


def test_the_arrows_of_the_file_dialog_show_in_the_dark(user, monkeypatch, tmp_path):
    user.window.theme.choose("dark")
    dialog = QFileDialog(user.window, directory=str(tmp_path), options=QFileDialog.Option.DontUseNativeDialog)
    monkeypatch.setattr(dialog, "exec", lambda: 0)
    assert dialogs._chosen(dialog) is None
    assert user.pixels(dialog.findChild(QToolButton, "toParentButton")).max() > 130


def test_the_first_dialog_opens_among_the_users_files_and_later_ones_where_the_last_was(
    user, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    assert Path(dialogs._folder()).is_relative_to(Path.home()) and Path(dialogs._folder()) != tmp_path
    QSettings().setValue("folder", str(tmp_path))
    assert dialogs._folder() == str(tmp_path)
