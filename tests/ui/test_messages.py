"""A message stands beside its cause, covers nothing, and goes when its cause does."""

import threading

from PySide6.QtCore import QPoint, QRect


def place(user, widget):
    return QRect(widget.mapTo(user.window, QPoint()), widget.size())


def test_messages_move_nothing_and_cover_nothing(user):
    window, angle = user.window, user.window.parameters.angle
    parts = (window.view_area.main, window.matrix.grid, angle.slider, angle.cos, window.answer.tabs)
    before = [place(user, part) for part in parts]
    for provoke, notice in (
        (lambda: user.paste("{(1, 1, 0), (1, 0, 1), (0, 1, 1)}"), window.matrix.notice),
        (lambda: user.type_cells(0, 0, "abc"), window.matrix.notice),
        (lambda: user.fill(angle.degrees, "500"), window.parameters.notice),
        (lambda: window.messages.fail("A long story. " * 30), window.answer.banner),
    ):
        provoke()
        user.wait()
        assert notice.isVisible() and notice.label.height() >= notice.label.heightForWidth(
            notice.label.width()
        )
        assert [place(user, part) for part in parts] == before
        assert not any(place(user, notice).intersects(area) for area in before)


def test_the_greeting_goes_once_the_user_has_begun(user):
    assert user.window.toolbar.remark.startswith("To begin")
    user.paste("1 2; 3 4")
    assert user.window.toolbar.remark == ""


def test_a_refused_paste_is_explained_where_there_is_no_matrix_until_the_user_moves_on(user):
    user.choose("simplex")
    user.paste("1 2; 3")
    notice = user.window.matrix.notice
    assert user.document.construction == "simplex" and notice.isVisible() and "ow 2" in notice.text
    user.fill(user.editor("n"), "2")
    assert not notice.text and not user.window.matrix.isVisible()


def test_the_word_on_a_matrix_kept_aside_goes_when_another_is_entered(user):
    user.paste("1 2; 0 9")
    user.choose("sdst")
    assert "does not suit" in user.window.matrix.notice.text
    user.type_cells(0, 0, "2")
    assert not user.window.matrix.notice.text and user.document.aside


def test_the_request_to_wait_for_an_export_goes_when_it_ends(user, qtbot, tmp_path):
    gate, banner = threading.Event(), user.window.answer.banner
    user.window.exports.write(tmp_path / "a.pdf", lambda progress: gate.wait(30) and None)
    user.window.close()
    assert user.window.isVisible() and "still running" in banner.text
    gate.set()
    user.wait()
    assert not banner.isVisible() and "Exported" in user.window.toolbar.remark


def test_a_failure_stays_until_it_is_dismissed(user):
    user.session.failed.emit("The disk is full.")
    user.slide(50)
    assert user.window.answer.banner.text == "The disk is full."
    user.press("Dismiss")
    assert not user.window.answer.banner.isVisible()


def test_the_headers_follow_the_construction(user):
    user.paste("1 1; 0 1")
    user.choose("frame")
    assert user.window.matrix.grid.symbol == "f"
    user.choose("sr")
    assert user.window.matrix.grid.symbol == "a"


def test_an_error_is_brought_into_sight_below_a_tall_matrix(start):
    user = start(size=(680, 560))
    user.fill(user.window.matrix.rows, "9")
    user.fill(user.editor("target"), "1 2")
    notice = user.window.parameters.notice
    user.qtbot.waitUntil(lambda: notice.visibleRegion().boundingRect() == notice.rect())
    assert notice.text
