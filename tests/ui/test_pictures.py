import threading
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QEnterEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from equiangular_gui.constructions import CONSTRUCTIONS
from equiangular_gui.document.document import Document
from equiangular_gui.document.entries import random
from equiangular_gui.document.figure_settings import Figure
from equiangular_gui.export.backends.matplotlib_backend import pixels
from equiangular_gui.export.figure_page import page_of
from equiangular_gui.scene.camera.automatic import resolved
from equiangular_gui.scene.camera.camera import AUTOMATIC, Camera
from equiangular_gui.scene.model.palette import Look
from equiangular_gui.ui import session
from equiangular_gui.ui.canvas import renderer

A1, A2 = "$a_{1}$", "$a_{2}$"


def test_the_main_job(either):
    """Type a matrix, sweep the angle to the simplex, drag a tip, and undo it all."""
    user, area = either, either.window.view_area
    user.type_cells(0, 0, "1", "3/7", "0", "0", "sqrt(2)/2", "0", "0", "0", "1")
    assert (
        pytest.approx(np.array([[1, 3 / 7, 0], [0, 0.5**0.5, 0], [0, 0, 1]])) == user.session.result.problem.A
    )
    assert user.window.matrix.grid.model().index(1, 1).data() == "sqrt(2)/2"
    user.slide(10, 45, 89.5)
    assert user.document.cos == 0  # the detent
    user.slide(100, 120)
    assert user.document.cos == -0.5 and "no R" in user.window.answer.result.verdict.text
    user.slide(60)
    tip = user.tip(A2)
    user.drag(area.main, tip, tip + 10, tip + 25, release=False)
    assert user.tip(A2) == pytest.approx(tip + 25, abs=2)
    QTest.mouseRelease(area.main, Qt.MouseButton.LeftButton)
    assert user.ticks == "✓ 2 checks hold"
    user.keys("Ctrl+Z")
    assert user.document.entries.text(0, 1) == "3/7"
    while user.window.commands["undo"].isEnabled():
        user.keys("Ctrl+Z")
    assert user.document == Document() and not user.window.isWindowModified()


def test_dragging_through_a_dependent_position_and_out(user):
    user.paste("1 0; 0 1")
    pane = user.window.view_area.main
    user.drag(pane, user.tip(A2), user.tip(A1), release=False)
    user.qtbot.waitUntil(lambda: not user.ticks)
    assert "Column 2" in user.window.matrix.notice.text and user.window.matrix.grid.faulty == 1
    below = user.tip(A1) + np.array([0, 60])
    user.move(pane, QPoint(*map(round, below)))
    assert user.session.error is None and user.session.result.matrices["S"][1, 1] < 0


@pytest.mark.parametrize("perspective", [False, True])
def test_screen_and_export_agree(either, perspective):
    user, pane = either, either.window.view_area.main
    user.press("Split")  # the tolerance is in pixels, of a picture of this size
    mm = 25.4 / 72
    figure = Figure(pane.width() * mm, pane.height() * mm, 16)
    user.session.change("", camera=Camera(70, 30, 1.1, (0.1, 0), perspective), figure=figure)
    user.wait()
    screen = user.pixels(pane)
    paper = pixels(page_of(user.document, user.session.result), 72)[..., :3].astype(int)
    for index in range(3):
        spots = [np.argwhere(np.abs(image - Look().rgb(index)).sum(axis=2) < 75) for image in (screen, paper)]
        assert len(spots[0]) > 100
        assert spots[0].mean(axis=0) == pytest.approx(spots[1].mean(axis=0), abs=7)
    assert np.abs(screen - paper).mean() < 2


def test_every_view_of_every_construction_paints(either):
    user, area = either, either.window.view_area
    for name in CONSTRUCTIONS:
        user.choose(name)
        for tab, view in enumerate(area.tabs.views):
            if area.tabs.bar.isVisible():
                user.click(area.tabs.bar, area.tabs.bar.tabRect(tab).center())
            else:
                user.trigger(area.tabs.menu, view.title)
            assert user.session.picture.views[0] is view
            image = user.pixels(area.main)
            assert (image[0, 0] == 255).all() and (np.ptp(image, axis=2) > 60).sum() > 50, (name, tab)
    assert user.window.commands["opengl"].isChecked() == (area.main.gl is not None)


def test_without_opengl_the_picture_is_drawn_in_software(start, monkeypatch):
    monkeypatch.setattr(renderer, "_driver", lambda: None)
    user = start("opengl")
    assert user.window.view_area.main.gl is None and "OpenGL cannot" in user.window.toolbar.remark
    assert user.pixels(user.window.view_area.main).mean() > 230


def test_opengl_that_fails_while_painting_gives_way(start, need, monkeypatch, qtbot):
    user = start("opengl")
    need("OpenGL", user.window.view_area.main.gl is not None)
    monkeypatch.setattr("pyqtgraph.opengl.GLMeshItem.paint", lambda self: 1 / 0)
    user.slide(70)
    qtbot.waitUntil(lambda: user.window.view_area.main.gl is None)
    assert (np.ptp(user.pixels(user.window.view_area.main), axis=2) > 60).sum() > 500


def test_hovering_links_an_arrow_and_its_column(user):
    pane, grid = user.window.view_area.main, user.window.matrix.grid
    user.move(pane, QPoint(5, 5))
    user.move(pane, QPoint(*map(round, user.tip("$s_{3}$"))))
    assert grid.highlight == user.window.answer.result.leading.cards[0].table.highlight == 2
    user.move(grid.viewport(), grid.visualRect(grid.model().index(0, 1)).center())
    widths = {hit.arrow.label: hit.arrow.width for hit in pane.drawing.hits}
    assert widths["$s_{2}$"] > widths["$s_{1}$"]


def test_orbit_zoom_fit_reset_and_layers(user):
    area = user.window.view_area
    start = resolved(user.document.camera, area.main.scene)
    user.drag(area.main, (20, 20), (45, 20), (70, 45))
    assert user.document.camera == replace(start, azimuth=start.azimuth - 20, elevation=start.elevation + 10)
    area.main.setFocus()
    user.keys("+")
    assert user.document.camera.zoom > 1
    user.keys("Ctrl+0")
    assert user.document.camera == AUTOMATIC
    user.trigger(area.layers, "Input")
    user.keys("Ctrl+F")
    assert len(area.main.drawing.hits) == 3 and user.document.camera.zoom > 1.5


def test_the_cursor_of_a_plot_sets_the_angle(user):
    user.choose("spectrum")
    user.press("Split")
    pane = user.window.view_area.sides[0]
    x, y = pane.drawing.axes(np.array([40.0, 1.0]))
    user.drag(pane, (x + 20, y), (x, y))
    assert np.degrees(np.arccos(user.document.cos)) == pytest.approx(40, abs=0.6)


def test_the_slider_snaps_to_a_single_feasible_point(user):
    user.choose("sdst")
    user.paste("1 1 2")
    assert "nearest feasible angle is 75.522°" in user.window.answer.result.verdict.text
    user.slide(74.8)
    assert user.document.cos == pytest.approx(0.25) and not user.session.result.missing


@pytest.mark.parametrize(("name", "label"), [("simplex", "$x$"), ("frame", "$f_{1}$")])
def test_a_tip_on_the_sphere_follows_the_pointer(user, name, label):
    user.choose(name)
    before, pane = user.session.result, user.window.view_area.main
    goal = 0.4 * pane.drawing.projection.origin + 0.6 * user.tip(label)
    user.drag(pane, user.tip(label), goal, release=False)
    assert user.tip(label) == pytest.approx(goal, abs=2)
    assert user.session.result is not before and all(check.ok for check in user.session.result.checks)
    QTest.mouseRelease(pane, Qt.MouseButton.LeftButton)


def test_slow_work_runs_in_the_background_and_the_latest_edit_wins(user, monkeypatch, qtbot):
    gate, threads, real = threading.Event(), [], session.picture_of

    def slow(request, previous):
        threads.append(threading.current_thread())
        gate.wait(30)
        return real(request, previous)

    monkeypatch.setattr(session, "picture_of", slow)
    document = Document(matrix=random(30, 30, 1))
    for cos in (0.1, 0.2, 0.3, 0.4):
        user.session.edit(replace(document, cos=cos), "Angle")
    qtbot.waitUntil(user.window.toolbar.busy_bar.isVisible)
    gate.set()
    user.wait()
    assert len(threads) == 2 and threading.main_thread() not in threads
    assert user.session.result.problem.cos == 0.4 and not user.window.toolbar.busy_bar.isVisible()


def test_a_job_that_found_its_work_done_does_not_make_slow_work_look_quick(user, monkeypatch):
    gate, threads, real = threading.Event(), [], session.picture_of
    clock = SimpleNamespace(now=0.0, perf_counter=lambda: clock.now)

    def slow(request, previous):
        gate.wait(30)
        if request.changes(previous.request).result:
            threads.append(threading.current_thread())
            clock.now += 1
        return real(request, previous)

    monkeypatch.setattr(session, "picture_of", slow)
    monkeypatch.setattr(session, "time", clock)
    for cos in (0.1, 0.2, 0.1):  # the last move waits, and is back where the running one is
        user.session.change("Angle", True, cos=cos)
    gate.set()
    user.wait()
    user.session.change("Angle", True, cos=0.3)
    user.wait()
    assert len(threads) == 2 and threading.main_thread() not in threads


def test_the_dark_theme_reaches_the_pictures(user):
    user.window.theme.choose("dark")
    user.wait()
    assert user.pixels(user.window.view_area.main).mean() < 50


def test_work_on_something_else_is_not_waited_for(user, monkeypatch):
    gate, real = threading.Event(), session.picture_of

    def stuck(request, previous):
        gate.wait(30 * (request.document.construction == "spectrum"))
        return real(request, previous)

    monkeypatch.setattr(session, "picture_of", stuck)
    user.session.edit(Document("spectrum"), "Construction")
    user.session.edit(Document("polar"), "Construction")
    user.wait()
    assert "root" in user.session.result.matrices
    gate.set()
    user.qtbot.wait(50)
    assert "root" in user.session.picture.result.matrices


def test_the_columns_of_the_grid_do_not_twitch_while_a_tip_is_dragged(user):
    user.paste("1 -0.125; 0 1")
    pane, grid = user.window.view_area.main, user.window.matrix.grid
    tip, width = user.tip(A2), grid.columnWidth(1)
    QTest.mousePress(pane, Qt.MouseButton.LeftButton, pos=QPoint(*map(round, tip)))
    user.move(pane, QPoint(*map(round, tip + np.array([90, 0]))))
    assert len(grid.matrix_model.shown(0, 1)) < len("−0.125") and grid.columnWidth(1) == width
    QTest.mouseRelease(pane, Qt.MouseButton.LeftButton)


@pytest.mark.parametrize(("hidden", "offered"), [((), True), (("Input",), False)])
def test_the_hint_speaks_of_ringed_tips_only_while_they_show(user, hidden, offered):
    area, hints = user.window.view_area, []
    user.session.change("Layers", style=replace(user.document.style, hidden=hidden))
    user.wait()
    area.hinted.connect(hints.append)
    QApplication.sendEvent(area.main, QEnterEvent(QPointF(), QPointF(), QPointF()))
    assert ("ringed tip" in hints[-1]) == offered == bool(area.main.viewport.grips())
