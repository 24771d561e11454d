"""Selecting and restyling in the window, and how the picture moves and holds still."""

from dataclasses import replace
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QColorDialog, QMenu

from equiangular_gui.document.document import Document
from equiangular_gui.document.style import Style
from equiangular_gui.scene.layout.layout import layout
from equiangular_gui.typesetting import markup
from equiangular_gui.ui.canvas import viewport
from equiangular_gui.ui.canvas.painting import paint_marks
from equiangular_gui.ui.refresh_scheduler import scheduler_of

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton


def main(user):
    return user.window.view_area.main


def point(at):
    return QPoint(round(at[0]), round(at[1]))


def arrow(user, key):
    return next(hit for hit in main(user).drawing.hits if hit.arrow.key == key)


def on_shaft(user, key):
    hit = arrow(user, key)
    return point(0.2 * hit.tail + 0.8 * hit.tip)


def label(user, key):
    placed = next(placed for placed in main(user).drawing.placed if placed.item.key == key)
    return np.array(placed.box[:2]) + np.array(placed.box[2:]) / 2


def names(user):
    return {markup.plain(placed.item.label) for placed in main(user).drawing.placed}


def choose(user, at, *path):
    """Right-click, and go down the menus."""
    QTest.mouseClick(main(user), RIGHT, pos=at)
    menu = top = QApplication.activePopupWidget()
    for text in path:
        action = next(a for a in menu.actions() if a.text().replace("&", "").startswith(text))
        menu = next((sub for sub in menu.findChildren(QMenu) if sub.menuAction() is action), None)
    assert action.isEnabled()
    top.close()
    action.trigger()
    user.wait()


def type_in(user, text):
    QTest.keyClicks(main(user).pointer.restyler.box.field, text)
    user.wait()


def test_recolouring_by_right_click_shows_in_both_renderers_and_is_undone(either):
    user = either

    def magenta():
        return (np.abs(user.pixels(main(user)) - (255, 0, 200)).sum(axis=2) < 90).sum()

    choose(user, on_shaft(user, "s.2"), "Colour", "Other")
    dialog = user.window.findChild(QColorDialog)
    assert not dialog.isModal()
    dialog.setCurrentColor(QColor("#00ff00"))
    dialog.setCurrentColor(QColor("#ff00c8"))
    dialog.accept()
    user.click(main(user), QPoint(3, 3))
    solid = magenta()
    assert solid > 200
    choose(user, on_shaft(user, "s.2"), "Dash", "Dotted")
    user.click(main(user), QPoint(3, 3))
    assert 0.3 * solid < magenta() < 0.85 * solid
    user.move(main(user), on_shaft(user, "s.2"))
    assert user.session.column == 1  # it is still the second column
    user.keys("Ctrl+Z")
    user.keys("Ctrl+Z")
    assert magenta() == 0 and user.document == Document()


def test_a_dragged_label_follows_its_arrow(user):
    start = label(user, "s.2")
    goal = start + 0.15 * (arrow(user, "s.2").tail - start) + np.array([9, 14])
    user.drag(main(user), start, start + 4, goal)
    assert label(user, "s.2") == pytest.approx(goal, abs=1.5)
    assert user.document.camera == Document().camera
    shift = label(user, "s.2") - arrow(user, "s.2").tip
    user.slide(100)
    assert label(user, "s.2") - arrow(user, "s.2").tip == pytest.approx(shift)
    user.keys("Ctrl+Z")
    user.keys("Ctrl+Z")
    assert user.document == Document()


def test_everything_by_keyboard(user):
    main(user).setFocus()
    while main(user).viewport.selected != "s.1":
        user.keys("N")
    before = label(user, "s.1")
    user.keys("Ctrl+Down")
    assert label(user, "s.1") - before == pytest.approx([0, 4], abs=0.2)
    user.keys("Shift+F2")
    type_in(user, r"\thta")
    assert r"\thta" in main(user).pointer.restyler.box.remark.text()
    user.keys("Esc")
    assert "s₂" in names(user)
    user.keys("Shift+F2")
    type_in(user, "u")
    user.keys("Return")
    user.keys("F2")
    type_in(user, "first")
    user.keys("Return")
    assert {"first", "u₂", "u₃"} <= names(user)
    user.keys("Ctrl+Z")
    assert "u₁" in names(user)
    user.keys("T")
    type_in(user, "see")
    user.keys("Return")
    assert [(text.text, text.follows) for text in user.document.style.texts] == [("see", "s.1")]
    user.keys("Del")
    user.keys("N")
    key = main(user).viewport.selected
    user.keys("Del")
    assert "see" not in names(user) and key not in [hit.arrow.key for hit in main(user).drawing.hits]
    choose(user, QPoint(3, 3), "Show Hidden", "Vector")
    assert arrow(user, key)
    choose(user, on_shaft(user, "s.2"), "All 3", "Hide Labels")
    assert not {"u₁", "u₂", "u₃"} & names(user)
    choose(user, QPoint(3, 3), "Reset Everything")
    assert user.document.style == Style()


@pytest.mark.parametrize(("name", "view"), [("sr", ""), ("sr", "factors"), ("functions", "")])
def test_free_text_stands_where_it_is_put_and_dragged(user, name, view):
    user.session.edit(Document(name, view=view), "")
    user.wait()
    at = next(
        at for at in (np.array([90.0, y]) for y in range(50, 200, 10)) if not main(user).pointer._under(at)[1]
    )
    choose(user, point(at), "Add Text")
    type_in(user, "a $b$")
    main(user).pointer.restyler.finish_typing()
    assert label(user, "text.1") == pytest.approx(at, abs=1)
    user.drag(main(user), at, at + 40)
    assert label(user, "text.1") == pytest.approx(at + 40, abs=1)


def test_a_right_drag_pans_and_opens_no_menu(user):
    QTest.mousePress(main(user), RIGHT, pos=QPoint(20, 20))
    user.move(main(user), QPoint(60, 20))
    QTest.mouseRelease(main(user), RIGHT, pos=QPoint(60, 20))
    assert user.document.camera.pan[0] < 0 and not QApplication.activePopupWidget()


def test_a_click_on_a_curve_selects_it_and_leaves_the_angle(user):
    user.session.edit(Document("spectrum"), "")
    user.wait()
    user.session.edit(user.document.viewing(user.session.picture.views[1].name), "")
    user.wait()
    shape = next(s for s in main(user).drawing.shapes if s.item.key and len(s.points) > 50)
    user.click(main(user), point(shape.points[30]))
    assert main(user).viewport.selected and user.document.cos == 0.5


def test_the_tips_of_a_dimmed_picture_cannot_be_dragged(user):
    user.paste("1 0; 0.5 1")
    tip = arrow(user, "a.2").tip
    bright = user.pixels(main(user)).std()
    user.type_cells(0, 1, "2x")
    assert user.pixels(main(user)).std() < 0.5 * bright
    typed = user.document.entries
    user.drag(main(user), tip, tip + 30)
    assert user.document.entries is typed and typed.text(0, 1) == "2x"


def test_a_tip_snaps_to_the_grid(user):
    user.paste("1 0.3; 0 0.8")
    user.session.change("Grid", style=Style(grid=True))
    user.wait()
    start, goal = arrow(user, "a.2").tip, main(user).drawing.projection(np.array([-0.5, 0.5]))[0]
    user.drag(main(user), start, goal + np.array([4, -3]))
    assert user.document.entries.values[:, 1].tolist() == [-0.5, 0.5]


def direction(user):
    return main(user).drawing.projection.rotation[2]


def test_the_camera_holds_in_a_sweep_then_turns_smoothly_until_the_user_orbits(user, monkeypatch, qtbot):
    user.paste("1 1 0; 1 0 1; 0 1 1")
    slider, before = user.window.parameters.angle.slider, direction(user)
    user.drag(slider, (slider.x_of(70), 10), (slider.x_of(110), 10), release=False)
    assert (direction(user) == before).all()
    monkeypatch.setattr(viewport, "GLIDE", 1.0)
    seen = []
    main(user).viewport.changed.connect(lambda: seen.append(direction(user)))
    QTest.mouseRelease(slider, LEFT)
    qtbot.waitUntil(lambda: not main(user).viewport.busy)
    pane = main(user)
    export = layout(pane.scene, (pane.width(), pane.height()), user.document.camera, pane.drawing.look)
    after = export.projection.rotation[2]
    assert direction(user) == pytest.approx(after) and after != pytest.approx(before, abs=0.02)
    assert any(way != pytest.approx(before) and way != pytest.approx(after) for way in seen)
    assert [placed.box for placed in pane.drawing.placed] == [placed.box for placed in export.placed]

    monkeypatch.setattr(viewport, "GLIDE", 0.0)
    user.drag(pane, (5, 5), (15, 5))
    turned = direction(user)
    assert turned @ after == pytest.approx(1, abs=0.01)
    user.paste("3 1 0; -1 0 4; 2 2 1")
    assert (direction(user) == turned).all() and not user.document.camera.automatic


def test_in_a_gesture_the_main_view_comes_first_and_the_rest_take_turns(user, qtbot):
    area, session, scheduler = user.window.view_area, user.session, scheduler_of(user.session)
    user.press("Split")
    panes = [area.main, *area.sides]
    counts = np.zeros(3)
    for k in range(30):
        before = [pane.drawing for pane in panes]
        session.edit(replace(user.document, cos=k / 70), "Angle", gesture=True)
        while session.worker.busy:
            QApplication.processEvents()
        counts += [pane.drawing is not old for pane, old in zip(panes, before, strict=True)]
    assert counts[0] == 30 and counts[1:].min() >= 2 and counts[1:].sum() < 50
    qtbot.waitUntil(lambda: not scheduler.busy)
    assert session.gesturing and area.sides[0].viewport.scene.maps is session.picture.scenes[1].maps


def test_the_grid_catches_up_with_a_tip_while_it_is_still_held(user):
    start, grid = user.tip("$a_{1}$"), user.window.matrix.grid.matrix_model
    before = user.document.entries
    user.drag(main(user), start, start + 15, start + 40, release=False)
    shown = [float(grid.shown(row, 0).replace("−", "-")) for row in range(3)]
    assert user.session.gesturing and user.document.entries is not before
    assert shown == pytest.approx(user.document.entries.values[:, 0].tolist(), abs=1e-5)
    QTest.mouseRelease(main(user), Qt.MouseButton.LeftButton)


@pytest.mark.parametrize("name", ["sr", "spectrum"])
def test_what_is_kept_painted_equals_a_fresh_painting(user, name):
    user.choose(name)
    pane = main(user)
    for cos in (0.45, 0.4, 0.1, -0.3):
        user.session.change("Angle", True, cos=cos)
        user.wait()
        fresh = QPixmap(pane.size())
        fresh.fill(QColor("white"))
        with QPainter(fresh) as painter:
            marks = [*pane.drawing.marks, *pane.drawing.overlay, *pane.viewport.extras()]
            paint_marks(painter, marks, pane.drawing.look)
        assert np.abs(user.pixels(pane) - user.pixels(SimpleNamespace(grab=fresh.copy))).max() <= 2


def test_another_edit_closes_the_text_box_and_keeps_what_was_typed(user):
    user.click(main(user), on_shaft(user, "s.2"))
    user.keys("F2")
    type_in(user, "w")
    user.session.change("Grid", style=replace(user.document.style, grid=True))
    user.wait()
    assert not main(user).pointer.restyler.box.isVisible()
    assert "w" in names(user) and user.document.style.grid


@pytest.mark.parametrize("rethink", [0, 3600], ids=["with a move", "when the pointer rests"])
def test_labels_are_thought_over_before_a_sweep_is_let_go(user, qtbot, monkeypatch, rethink):
    monkeypatch.setattr(viewport, "RETHINK", rethink)
    monkeypatch.setattr(viewport, "QGuiApplication", SimpleNamespace(mouseButtons=lambda: LEFT))
    for cos in (0.5001, 0.98, 0.981):
        user.session.change("Angle", True, cos=cos)
    user.wait()
    pane = main(user)
    qtbot.waitUntil(lambda: not pane.drawing.hasty)
    assert user.session.gesturing
    shown = pane.drawing
    judged = layout(pane.viewport.scene, (shown.width, shown.height), pane.camera, shown.look, previous=shown)
    assert any(placed.leader for placed in shown.placed)  # at 60° there was none
    assert {placed.box for placed in shown.placed} == {placed.box for placed in judged.placed}


def test_the_picture_of_a_move_is_final_and_its_labels_are_clear_of_each_other(user, monkeypatch):
    monkeypatch.setattr(viewport, "RETHINK", 3600)
    monkeypatch.setattr("equiangular_gui.ui.session.QUICK", 60.0)
    main(user).viewport._rest.setInterval(3_600_000)
    user.slide(50, 51, 52)
    for cos in (0.5001, 0.9, 0.98, 0.981, -0.45):
        user.session.change("Angle", True, cos=cos)
        shown = main(user).drawing
        user.wait()
        assert main(user).drawing is shown and shown.hasty
        boxes = [QRectF(*placed.box) for placed in shown.placed]
        assert len(boxes) >= 6 and not any(a.intersects(b) for a, b in combinations(boxes, 2))


def test_the_chosen_colour_stands_out_in_its_menu(user):
    choose(user, on_shaft(user, "s.2"), "Colour", "Green")
    QTest.mouseClick(main(user), RIGHT, pos=on_shaft(user, "s.2"))
    menu = QApplication.activePopupWidget()
    bold = [sub.defaultAction().text() for sub in menu.findChildren(QMenu) if sub.defaultAction()]
    menu.close()
    assert bold == ["Green"]
