"""The Working page."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from equiangular_gui.ui.theme import window_colour

TEXTBOOK = "{(1, 1, 0), (1, 0, 1), (0, 1, 1)}"


def working(user):
    user.paste(TEXTBOOK)
    user.open_page("Working")
    return user.window.answer.working.view


def text_of(view):
    return " ".join(
        line.text for section in view.sections for entry in section.entries for line in entry.lines
    )


def test_it_is_exact_until_decimals_are_asked_for(user):
    view = working(user)
    assert (
        r"\sqrt{6}" in text_of(view) and "1.414" not in text_of(view) and user.window.answer.exact.isChecked()
    )
    user.press("Decimals")
    assert "1.414" in text_of(view) and r"\sqrt{6}" not in text_of(view)


def test_a_click_on_a_line_goes_to_its_step_and_highlights_it(user):
    view = working(user)
    step = next(e.step for e in view.sections[2].entries if e.caption == "Projection")
    place = view.place_of(step).toRect()
    tint = window_colour("tint").getRgb()[:3]
    assert tuple(user.pixels(view)[place.center().y(), place.left() + 2]) != tint
    user.click(view, place.center())
    assert "Project" in user.window.view_area.steps.caption.text and user.document.step == step
    assert tuple(user.pixels(view)[place.center().y(), place.left() + 2]) == tint


def test_the_present_step_is_brought_into_sight(user):
    view = working(user)
    user.window.view_area.steps.scrubber.setValue(13)
    user.wait()
    assert view.visibleRegion().contains(view.place_of(12).toRect().topLeft())


def test_lines_of_an_earlier_angle_are_dimmed_until_the_new_ones_come(user):
    view = working(user)
    slider, before = user.window.parameters.angle.slider, text_of(view)
    user.session.change("Angle", True, cos=0.0)
    user.qtbot.waitUntil(lambda: view.outdated)
    QTest.mouseRelease(slider, Qt.MouseButton.LeftButton)
    user.wait()
    assert not view.outdated and "z_2" in before and "z_2" not in text_of(view)


def test_a_refused_entry_withholds_it(user):
    view = working(user)
    user.type_cells(0, 0, "one")
    assert not view.sections and "mended" in user.window.answer.working.notice.text


def test_other_constructions_list_their_steps(user):
    user.choose("polar")
    user.open_page("Working")
    view = user.window.answer.working.view
    assert [entry.step for entry in view.sections[0].entries] == [0, 1, 2, 3, 4]
    user.click(view, view.place_of(1).toRect().center())
    assert user.document.step == 1
    user.choose("spectrum")
    assert user.window.answer.page == "Result"


def test_from_the_finished_picture_the_next_step_is_the_first(user):
    view = working(user)
    user.window.answer.working.ensureVisible(0, view.height())
    user.click(user.window.view_area.steps.next)
    assert user.document.step == 0 and view.visibleRegion().contains(view.place_of(1).toRect().topLeft())


def test_listed_steps_wait_for_a_rest_and_are_dimmed_meanwhile(user):
    user.choose("doubly")
    user.open_page("Working")
    view = user.window.answer.working.view
    user.session.change("Angle", True, cos=0.0)
    user.qtbot.waitUntil(lambda: view.outdated)
    assert "60°" in text_of(view)
    user.wait()
    assert not view.outdated and "90°" in text_of(view) and "60°" not in text_of(view)
