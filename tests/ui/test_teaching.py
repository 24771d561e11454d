import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from equiangular_gui.document import storage
from equiangular_gui.document.document import Document
from equiangular_gui.document.entries import from_cells
from equiangular_gui.document.evaluation import evaluate
from equiangular_gui.document.lessons import Lesson, Slide
from equiangular_gui.document.slide_content import outline
from equiangular_gui.scene.model.primitives import Arrow
from equiangular_gui.typesetting import markup
from equiangular_gui.ui import step_player
from equiangular_gui.ui.teaching.presentation import Presentation
from equiangular_gui.ui.teaching.slide_list import SIZE

Key = Qt.Key


def test_every_example_of_the_paper_checks_out():
    slides = storage.shipped("examples").slides
    results = [evaluate(slide.document) for slide in slides]
    assert len(results) > 12 and all(
        r.checks and not r.missing and all(c.ok for c in r.checks) for r in results
    )


def test_stepping_highlights_the_column_and_stays_live(user, qtbot):
    bar = user.window.view_area.steps
    user.keys("Alt+Home")
    assert bar.counter.text() == "Step 1 of 15"
    bar.scrubber.setValue(6)
    user.window.player.speed = 0.01
    QTest.mouseClick(bar.next, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: user.session.position is not None and 5 < user.session.position < 6)
    user.window.player.speed = 100
    user.wait()
    assert user.window.matrix.grid.highlight == 1 and "toward" in bar.caption.text
    user.fill(user.window.parameters.angle.degrees, "100")
    assert "away from z by 10°" in markup.plain(bar.caption.text) and bar.counter.text() == "Step 7 of 15"


def test_play_runs_to_the_end_and_stops(user, qtbot, monkeypatch):
    monkeypatch.setattr(step_player, "MOVE", 0.03)
    monkeypatch.setattr(step_player, "REST", 0.01)
    user.choose("doubly")
    seen = set()
    user.session.edited.connect(lambda: seen.add(user.document.step))
    user.click(user.window.view_area.steps.play)
    qtbot.waitUntil(lambda: not user.window.player.playing, timeout=20_000)
    assert seen == {0, 1, 2, 3, 4, None}


def test_a_presentation_without_a_lesson_moves_through_the_steps(user):
    user.keys("F5")
    show = user.window.findChild(Presentation)
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_PageUp, Qt.Key.Key_Up):
        QTest.keyClick(show, key)
        user.wait()
    assert show.counter.text == "2 / 15" and show.angle.text == "$θ = 61°$"
    assert show.pane.font_size > 1.4 * user.window.view_area.main.font_size


def open_lesson(user, number=1):
    user.trigger(user.window.menus["Lessons"], f"&{number} ")
    user.press("Edit")
    return user.window.lesson.editor


def pick(user, row):
    slides = user.window.lesson.editor.slides
    slides.scrollToItem(slides.item(row))
    user.click(slides.viewport(), slides.visualItemRect(slides.item(row)).center())


def presenting(user, *slides):
    user.session.open(Lesson("Week 3", slides))
    user.keys("F5")
    show = user.window.findChild(Presentation)
    user.qtbot.waitExposed(show)

    def press(*keys):
        for key in keys:
            QTest.keyClick(show, key)
            user.wait()

    press(Key.Key_Shift)
    return show, press


def test_a_lesson_never_costs_unsaved_work(user, answers):
    user.paste("1 2; 3 4")
    work = user.document
    panel = open_lesson(user, 2)
    user.slide(30)
    answers += [None, False]
    user.press("Close", panel)
    assert user.session.workspace.slide
    user.press("Close", panel)
    assert user.document is work and user.window.isWindowModified()
    user.keys("Ctrl+Z")
    assert user.document.matrix is None and not user.window.isWindowModified()


def test_an_edit_of_a_slide_is_saved_with_a_copy_of_the_lesson(user, answers, tmp_path):
    original = storage.RESOURCES / "lessons" / "05-any-angle.equiangular"
    user.window.file_actions.open(original)
    user.wait()
    user.press("Edit")
    pick(user, 2)
    user.type_cells(0, 0, "7")
    pick(user, 3)
    assert user.window.isWindowModified()
    answers.append(tmp_path / "a.equiangular")
    user.keys("Ctrl+S")
    mine, shipped = storage.load(tmp_path / "a.equiangular").slides, storage.load(original).slides
    assert [a != b for a, b in zip(mine, shipped, strict=True)] == [k == 2 for k in range(len(mine))]
    assert mine[2].document.entries.values[0, 0] == 7 and not user.window.isWindowModified()
    user.keys("Ctrl+Z")
    assert user.session.workspace.work.slide == 2 and user.document == shipped[2].document


def test_a_teacher_makes_saves_and_hands_out_a_lesson(user, answers, tmp_path):
    panel = user.window.lesson.editor
    user.slide(40)
    for name, caption in (("sr", "Costs $5 or $6"), ("polar", "Second"), ("simplex", "Third")):
        user.keys("Ctrl+L")
        QTest.keyClicks(panel.slide.caption, caption)
        user.choose(name)
    last, second = (panel.slides.visualItemRect(panel.slides.item(k)) for k in (2, 1))
    user.drag(panel.slides.viewport(), last.center().toTuple(), (40, second.top() + 2))
    for _ in range(3):
        user.press("Delete", panel)
    for _ in range(3):
        user.keys("Ctrl+Z")
    answers += [tmp_path / "a.equiangular", tmp_path / "a.pdf"]
    user.keys("Ctrl+S")
    user.trigger(user.window.menus["Lessons"], "Handout")
    slides = storage.load(tmp_path / "a.equiangular").slides
    assert [slide.document.construction for slide in slides] == ["sr", "simplex", "polar"]
    assert outline(slides[0]) == "Costs $5 or $6" and not user.window.isWindowModified()
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_the_users_own_work_waits_behind_the_slides(user):
    user.paste("1 2; 3 4")
    work = user.document
    open_lesson(user)
    user.press("My Work")
    assert not user.window.lesson.editor.slide.isVisible()
    assert user.document is work and not user.window.view_area.words.isVisible()


def test_thumbnails_show_their_slides(user, qtbot):
    one, two = (Document(matrix=from_cells(text)) for text in ("1; 2", "1 1; 0 1"))
    user.session.open(Lesson("", (Slide(one), Slide(two))))
    slides = user.window.lesson.editor.slides

    def orange(row):
        image = slides.item(row).icon().pixmap(SIZE).toImage()
        colours = [image.pixelColor(x, y) for x in range(image.width()) for y in range(image.height())]
        return sum(colour.red() > colour.blue() + 60 for colour in colours)

    qtbot.waitUntil(lambda: orange(1) > 10)  # the colour of the second vector
    assert orange(0) == 0


def test_a_value_from_the_menu_follows_the_angle(user):
    editor = user.window.lesson.editor.slide
    user.keys("Ctrl+L")
    QTest.keyClicks(editor.caption, "They meet at ")
    user.trigger(editor.values, "angle")
    user.fill(user.window.parameters.angle.degrees, "70")
    assert markup.plain(user.window.view_area.words.words.caption) == "They meet at 70°"
    editor.caption.setFocus()
    QTest.keyClicks(editor.caption, "{{angel}}")
    user.wait()
    assert "no value “angel”" in editor.notice.text
    user.keys("Ctrl+Z")
    assert not editor.notice.text and editor.caption.toPlainText() == "They meet at {{angle}}"


def test_what_is_changed_in_a_presentation_is_not_kept(user):
    show, press = presenting(user, Slide(Document(), "At {{angle}}"), Slide(Document("polar")))
    press(Key.Key_Up, Key.Key_Up)
    assert markup.plain(show.words.words.caption) == "At 62°" and not user.window.isWindowModified()
    press(Key.Key_Right, Key.Key_Left)
    assert user.document.cos == 0.5
    press(Key.Key_Up, Key.Key_Escape)
    assert user.document.cos == 0.5 and not user.session.workspace.history.undo_label


def test_a_slide_asks_and_then_reveals(user):
    question = Slide(Document(), "Which angle?", answer="It is {{angle}}.", held=("vectors", "angle"))
    show, press = presenting(user, question, Slide(Document("polar")))

    def arrows():
        return {item.key: item.tip for item in show.pane.scene.items if isinstance(item, Arrow)}

    before, origin = arrows(), show.pane.drawing.projection.origin
    assert set(before) == {"a.1", "a.2", "a.3"} and markup.plain(show.angle.text) == "θ = ?"
    assert not show.words.words.answer and not show.slider.isVisible()
    press(Key.Key_Space)
    assert {"s.1", "s.2", "s.3"} < set(arrows()) and markup.plain(show.words.words.answer) == "It is 60°."
    assert show.pane.drawing.projection.origin == pytest.approx(origin, abs=1)
    press(Key.Key_Space)
    assert show.counter.text == "2 / 2"
    press(Key.Key_Left)
    assert show.words.words.answer
    press(Key.Key_Left)
    assert set(arrows()) == set(before)


@pytest.mark.parametrize(("step", "glides"), [(4, True), (2, True), (10, False), (None, False)])
def test_only_a_neighbouring_step_is_played_between_slides(user, step, glides):
    user.session.open(Lesson("", (Slide(Document(step=3)), Slide(Document(step=step)))))
    user.wait()
    user.window.teaching.show(1)
    assert (user.session.position is not None) == glides


def test_the_pen_the_blank_screen_and_the_list_of_keys(user):
    show, press = presenting(user, Slide(Document()), Slide(Document()))
    camera, clean = user.document.camera, user.pixels(show)[40, 20:120]
    press(Key.Key_D)
    user.drag(show.board, (20, 40), (70, 40), (120, 40))
    marked = user.pixels(show)[40, 20:120]
    assert (marked[:, 0] > marked[:, 1] + 100).all() and user.document.camera == camera
    press(Key.Key_B)
    assert not user.pixels(show).any()
    press(Key.Key_Right, Key.Key_Question)
    assert show.counter.text == "1 / 2" and show.board.keys
    press(Key.Key_Escape, Key.Key_Right)
    assert show.counter.text == "2 / 2" and (user.pixels(show)[40, 20:120] == clean).all()


def test_a_played_step_speaks_for_itself(user):
    show, press = presenting(user, Slide(Document(step=6), "The second vector tilts by {{tilt}}."))
    user.window.player.jump(12)
    user.wait()
    assert markup.plain(show.words.words.caption) == "Tilt q₃ toward z by 35.3°."
    press(Key.Key_Home)
    assert markup.plain(show.words.words.caption) == "The second vector tilts by 30°."


def test_a_refused_slide_shows_its_reason_and_no_other_slides_picture(user):
    refused = Slide(Document("inverse", from_cells("1 2; 2 4")), "The duals meet at {{angle of dual_cos}}.")
    user.session.open(Lesson("", (Slide(Document("sdst")), refused)))
    user.wait()
    area = user.window.view_area
    pick(user, 1)
    assert not area.main.isVisible() and "olumn 2" in area.words.words.problem
    assert not area.tabs.views and not area.steps.isVisible() and area.no_picture.isVisible()
    user.type_cells(0, 0, "3")
    assert area.main.isVisible() and "120°" in area.words.words.caption


def test_presenting_a_refused_slide_after_a_good_one_shows_only_the_reason(user):
    show, press = presenting(user, Slide(Document()), Slide(Document(parameters={"metric": "2"})))
    press(Key.Key_Right, Key.Key_Up, Key.Key_P)
    assert show.pane.scene is None and not show.pane.isVisible() and "metric" in show.words.words.problem
    press(Key.Key_Left)
    assert show.pane.isVisible() and any(item.key == "s.1" for item in show.pane.scene.items)


def test_the_pictures_commands_do_nothing_where_there_is_no_picture(user):
    user.session.open(Document(parameters={"metric": "2"}))
    user.wait()
    area, before = user.window.view_area, user.document
    for menu in (area.layers, area.projection, area.main.pointer.menu):
        menu.aboutToShow.emit()
    for name in ("fit", "play", "next", "export", "copy_figure", "solution"):
        user.window.commands[name].trigger()
    user.wait()
    assert user.session.picture is None and user.document is before
