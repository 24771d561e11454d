"""What was typed is never dropped: refused text stays in its field, and withholds the result."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from equiangular_gui.document import storage
from equiangular_gui.document.document import Document

FIELDS = {
    "degrees": ("sr", lambda user: user.window.parameters.angle.degrees, "2oo", "70"),
    "cosine": ("sr", lambda user: user.window.parameters.angle.cos, "7", "1/2"),
    "second angle": (
        "doubly-product",
        lambda user: user.window.parameters.second_angles[0].degrees,
        "x",
        "70",
    ),
    "rows": ("sr", lambda user: user.window.matrix.rows, "four", "3"),
    "size": ("simplex", lambda user: user.editor("n"), "99999", "4"),
    "metric": ("sr", lambda user: user.editor("metric"), "1 2; 3", "2 1 3"),
}


def test_a_refused_cell_stays_while_others_are_typed(user):
    grid = user.window.matrix.grid
    user.type_cells(0, 0, "1/sqrt(")
    for key in ("5", Qt.Key.Key_Return):
        QTest.keyClick(QApplication.focusWidget(), key)
    user.wait()
    assert [grid.model().index(row, 0).data().strip() for row in (0, 1)] == ["1/sqrt(", "5"]
    assert "row 1, column 1" in user.window.matrix.notice.text
    assert not user.ticks and not user.window.answer.result.leading.cards[0].isVisible()
    red, green, _ = user.pixels(grid.viewport())[0, 5]
    assert red > green + 80
    user.type_cells(0, 0, "1/sqrt2")
    assert user.session.result.problem.A[:2, 0] == pytest.approx([0.5**0.5, 5]) and user.ticks
    assert "row 1" not in user.window.matrix.notice.text


@pytest.mark.parametrize("name", FIELDS)
def test_refused_text_stays_marked_in_its_field_until_it_is_mended(user, name):
    construction, find, bad, good = FIELDS[name]
    user.session.open(Document(construction))
    user.wait()
    field = find(user)
    user.fill(field, bad)
    user.window.view_area.main.setFocus()
    user.keys("+")
    assert field.text() == bad and field.property("refused") and not user.ticks
    assert user.window.parameters.notice.text or user.window.matrix.notice.text
    user.fill(field, good)
    assert user.ticks.startswith("✓") and not field.property("refused")


@pytest.mark.parametrize("name", FIELDS)
def test_undo_works_from_within_a_field(user, name):
    construction, find, bad, _ = FIELDS[name]
    user.session.open(Document(construction))
    user.wait()
    field = find(user)
    before = field.text()
    user.fill(field, bad)
    user.keys("Ctrl+Z")
    assert user.document == Document(construction) and field.text() == before and user.ticks
    user.keys("Ctrl+Shift+Z")
    assert field.text() == bad


def test_a_message_calls_its_field_by_its_label(user):
    user.fill(user.editor("target"), "1 2; 3")
    assert user.window.parameters.notice.text.startswith("Project b: ")


def test_the_slider_replaces_a_refused_angle(user):
    user.fill(user.window.parameters.angle.degrees, "200")
    user.slide(45.6)  # it holds lightly at the angles of textbooks
    assert user.window.parameters.angle.cos.text() == "√2/2" and user.ticks


def test_refused_text_is_saved(user, answers, tmp_path):
    user.type_cells(1, 1, "two")
    answers.append(tmp_path / "a.equiangular")
    user.keys("Ctrl+S")
    assert storage.load(tmp_path / "a.equiangular").entries.text(1, 1) == "two"


def test_what_is_half_typed_is_entered_before_the_construction_changes(user):
    field = user.editor("target")
    field.setFocus()
    QTest.keyClicks(field, "1 2 3")
    user.choose("qr")
    assert "distance" in user.session.result.values


def test_an_expression_in_a_cell_says_what_it_was_read_as(user):
    user.type_cells(0, 0, "2e")
    assert user.window.matrix.notice.text == "Read 2e as 5.43656."
    user.type_cells(0, 0, "2e3")
    assert not user.window.matrix.notice.text


@pytest.mark.parametrize(
    ("name", "typed", "shown"), [("rows", "4", "4"), ("degrees", "45", "45°"), ("size", "5", "5")]
)
def test_a_number_that_is_clicked_is_typed_over(user, name, typed, shown):
    construction, field_of, *_ = FIELDS[name]
    user.session.open(Document(construction))
    user.wait()
    field = field_of(user)
    at = field.mapTo(user.window, field.rect().center())
    QTest.mouseClick(user.window.windowHandle(), Qt.MouseButton.LeftButton, pos=at)
    user.wait()
    QTest.keyClicks(field, typed)
    QTest.keyClick(field, Qt.Key.Key_Return)
    user.wait()
    assert field.text() == shown and user.ticks
