import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QSlider,
    QSpinBox,
    QTextBrowser,
)

from equiangular_gui.constructions import CONSTRUCTIONS
from equiangular_gui.document.document import Document
from equiangular_gui.formats import parse_matrix, read_matrix
from equiangular_gui.ui.files.export_dialog import ExportDialog
from equiangular_gui.ui.widgets.tables import MatrixTable


def values(user):
    return user.document.entries.values.tolist()


def test_a_refused_paste_is_named_and_changes_nothing(user):
    before = user.document
    user.paste("1 2\n3\n")
    assert "row 2" in user.window.matrix.notice.text.lower() and user.document is before


def test_an_ambiguous_paste_offers_both_readings(user):
    user.paste("1,234\t2\n3\t4,567\n")
    offers = user.window.matrix.notice.offers
    assert "1.234" in offers[0].label and "1234" in offers[1].label and user.document.matrix is None
    user.press(offers[0].label)
    assert values(user) == [[1.234, 2], [3, 4.567]]
    user.press("My vectors are rows")
    assert values(user) == [[1.234, 3], [2, 4.567]]


def test_a_dropped_file_says_what_was_skipped(user, tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("u,v\n1,2\n3,5\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    user.window.dropEvent(
        QDropEvent(
            QPointF(),
            Qt.DropAction.CopyAction,
            data,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    user.wait()
    assert values(user) == [[1, 2], [3, 5]] and "header" in user.window.matrix.notice.text


def test_blocks_are_copied_and_pasted_as_typed(user):
    user.paste("1/2 2; 3 4")
    user.select(0, 0)
    user.keys("Shift+Right")
    user.keys("Ctrl+C")
    assert QApplication.clipboard().text() == "1/2\t2"
    user.select(1, 1)
    user.keys("Ctrl+V")
    assert values(user) == [[0.5, 2, 0], [3, 0.5, 2]] and user.document.entries.text(1, 1) == "1/2"


def test_text_mode_follows_the_keys(user):
    panel = user.window.matrix
    user.trigger(panel.menu, "as Text")
    assert parse_matrix(panel.editor.toPlainText()).tolist() == values(user)
    QTest.keyClicks(QApplication.focusWidget(), "2 1; 1/4")
    user.qtbot.waitUntil(lambda: "row 2" in panel.notice.text)
    user.wait()
    assert user.document.matrix is None and not user.ticks
    QTest.keyClicks(panel.editor, " 3")
    user.qtbot.waitUntil(lambda: user.document.matrix is not None)
    user.wait()
    assert values(user) == [[2, 1], [0.25, 3]] and not panel.notice.text
    user.trigger(panel.menu, "as Text")
    assert panel.grid.isVisible() and not panel.editor.isVisible()


def test_resizing_loses_nothing_and_moves_the_range_of_the_angle(user):
    panel, before = user.window.matrix, values(user)
    user.fill(panel.columns, "2")
    assert user.window.parameters.angle.slider.maximum() == 180
    user.fill(user.window.parameters.angle.degrees, "150")
    user.fill(panel.columns, "3")
    assert values(user) == before and "120°" in user.window.parameters.notice.text
    user.press("Use 119°")
    assert user.session.error is None


def test_a_size_past_the_limit_is_refused(user):
    user.choose("schur")
    user.fill(user.window.matrix.rows, "9000")
    assert "limit" in user.window.matrix.notice.text and user.window.matrix.rows.text() == "9000"
    assert user.document.entries.shape == (3, 3) and not user.ticks


def test_presets(user):
    user.trigger(user.window.matrix.presets, "Hilbert")
    user.wait()
    assert user.document.entries.text(2, 2) == "1/5"
    user.trigger(user.window.matrix.presets, "Random orthogonal")
    user.wait()
    Q = user.document.entries.values
    assert np.allclose(Q.T @ Q, np.eye(3))
    user.press("A is equiangular")
    assert user.document.cos == pytest.approx(0, abs=1e-12)


def test_the_angle_fields_are_linked(user):
    angle = user.window.parameters.angle
    user.fill(angle.cos, "sqrt(2)/2")
    assert angle.degrees.text() == "45°" and angle.slider.value() == 45
    angle.slider.setFocus()
    user.keys("Right")
    assert angle.degrees.text() == "46°"
    user.fill(angle.degrees, "200")
    assert "180°" in user.window.parameters.notice.text and angle.slider.value() == 46


def test_parameters_get_their_editors_from_the_declaration(user):
    user.choose("triangular")
    user.fill(user.editor("n"), "5")
    QTest.keyClick(user.editor("n"), Qt.Key.Key_Up)
    user.wait()
    assert user.session.result.matrices["S"].shape == (6, 6) and not user.window.matrix.isVisible()
    user.choose("etf")
    QTest.keyClick(user.editor("catalogue"), Qt.Key.Key_Down)
    user.wait()
    assert user.session.result.matrices["F"].shape == (5, 10)


def test_a_rare_option_is_folded_until_it_is_set(user):
    method = user.window.parameters.editors["dependent"].field
    assert not method.isVisible()
    user.paste("1 2; 2 4")
    user.press("Skip dependent")
    assert method.isVisible() and method.currentText() == "Skip"


def test_a_target_does_not_follow_from_vectors_to_functions_but_is_kept(user):
    user.fill(user.editor("target"), "1 2 3")
    user.choose("functions")
    assert user.session.error is None and not user.editor("target").text()
    user.fill(user.editor("target"), "sin(x)")
    user.choose("qr")
    assert user.session.error is None and user.editor("target").text() == "1 2 3"


def test_a_matrix_that_does_not_suit_is_kept_and_can_be_mended(user):
    user.paste("1 2; 0 9")
    user.choose("sdst")
    assert "kept aside" in user.window.matrix.notice.text and user.session.error is None
    user.press("Bring it back")
    user.press("Use (A + Aᵀ)/2")
    user.type_cells(0, 1, "2")
    assert values(user) == [[1, 2], [2, 9]]


def test_results_are_copied_saved_and_used_again(user, answers, tmp_path):
    card, S = user.window.answer.result.leading.cards[0], user.session.result.matrices["S"]
    user.fill(user.window.answer.result.digits, "3")
    user.trigger(card.menu, "LaTeX")
    assert np.array_equal(parse_matrix(QApplication.clipboard().text()), S.round(3))
    user.trigger(card.menu, "Full Precision")
    user.trigger(card.menu, "MATLAB")
    assert np.array_equal(parse_matrix(QApplication.clipboard().text()), S)
    answers.append(tmp_path / "S.mat")
    user.trigger(card.menu, "Save")
    assert np.array_equal(read_matrix(tmp_path / "S.mat"), S)
    user.trigger(card.menu.others, "Inspect a frame")
    assert user.session.result.values["equiangular_vectors"]


def test_an_example_keeps_the_users_matrix(user):
    user.paste("1 2; 3 4")
    user.trigger(user.window.menus["Examples"], "Hilbert matrix at")
    assert user.session.result.matrices["S"][0] == pytest.approx([0.8381, -0.0336, 0.3939, 0.2788], abs=5e-5)
    user.press("Bring it back")
    assert values(user) == [[1, 2], [3, 4]] and not user.document.aside


def controls_of(top):
    kinds = (QAbstractButton, QAbstractSpinBox, QComboBox, QLineEdit, QSlider, QAbstractItemView)
    inner = (QAbstractSpinBox, QComboBox, QAbstractItemView)
    found = [
        w
        for kind in kinds
        for w in top.findChildren(kind)
        if w.isVisible() and not isinstance(w, QHeaderView)
    ]
    ours = [
        w
        for w in found
        if not isinstance(w.parent(), inner) and not w.objectName().startswith(("qt_", "Scroll"))
    ]
    return [
        w
        for w in ours
        if not (isinstance(w, QAbstractButton) and w.text().replace("&", "") == "Close" and top.isModal())
    ]


def test_every_control_is_described_reachable_and_inside_a_small_window(user):
    window = user.window
    user.keys("Ctrl+L")
    for name in CONSTRUCTIONS:
        user.choose(name)
        user.open_page("Lesson" if len(name) % 2 else "Result")
        chain, widget = set(), window
        while (widget := widget.nextInFocusChain()) not in chain:
            chain.add(widget)
        assert window.size().toTuple() == (1280, 720)
        for control in controls_of(window):
            assert control.toolTip() and control.accessibleName(), (name, control)
            assert control in chain and control.focusPolicy() & Qt.FocusPolicy.TabFocus, (name, control)
    user.keys("Ctrl+E")
    described = [
        bool(c.toolTip() and c.accessibleName()) for c in controls_of(window.findChild(ExportDialog))
    ]
    assert len(described) > 10 and all(described)


def test_the_first_start_has_a_hint_and_help_lists_the_shortcuts(user):
    assert "press Play" in user.window.toolbar.remark
    user.keys("Ctrl+/")
    text = user.window.findChild(QTextBrowser).toPlainText()
    assert "F5" in text and "Export Figure" in text


def test_a_diagonal_given_as_a_row_stays_diagonal_when_it_gains_rows(user):
    user.choose("roots")
    user.fill(user.window.matrix.rows, "2")
    assert values(user) == np.diag([1, 2, 3]).tolist()


def test_the_fields_inside_menus_show_and_work(user):
    user.press("Presets")
    assert user.window.matrix.presets.seed.isVisible()
    QApplication.activePopupWidget().close()
    user.paste("2 0 0 1; 1 2 0 0; 0 1 2 0; 0 0 1 2")
    user.press("Projection")
    boxes = [box for box in user.window.view_area.projection.findChildren(QSpinBox) if box.isVisible()]
    QTest.keyClick(boxes[5], Qt.Key.Key_Up)
    user.window.view_area.projection.close()
    user.wait()
    assert user.document.style.coordinates == (0, 1, 3)
    assert "chosen coordinates" in user.window.view_area.main.scene.note


def test_columns_that_had_their_own_widths_get_the_common_one_again(user):
    table = user.window.answer.result.leading.cards[0].table
    for widths in ((3, 9, 12), (12,)):
        table.display((3, 3), lambda i, j: "1", lambda i, j: "1", "s", widths)
    assert len({table.columnWidth(k) for k in range(3)}) == 1


def test_a_size_with_no_tight_frame_offers_the_search(user):
    user.session.edit(user.document.switched("etf").with_parameters({"count": 5, "seconds": 0}), "Size")
    user.wait()
    user.press("Search for a packing", user.window.answer.result.verdict)
    assert user.document.construction == "packing" and user.session.result.matrices["F"].shape == (3, 5)


def test_fine_print_is_folded_away_but_a_warning_is_not(user):
    user.choose("frame")
    user.paste("1 0 1; 0 1 1; 0 0 0")
    page = user.window.answer.result
    assert "do not span" in page.notes.text and "Gerzon" not in page.notes.text
    assert not page.fine_print.isVisible()
    user.click(page.more.findChild(QAbstractButton))
    assert page.fine_print.isVisible() and "Gerzon" in page.fine_print.text


def test_a_table_has_room_for_a_scroll_bar_only_if_it_shows_one(user):
    with_a_bar = []
    for name in (
        "sr",
        "functions",
        "inverse",
        "polar",
        "spectrum",
        "schur",
        "etf",
        "simplex",
        "frame",
        "sdst",
    ):
        user.session.open(Document(name))
        user.wait()
        for table in (t for t in user.window.findChildren(MatrixTable) if t.isVisible()):
            assert table.viewport().height() == table.verticalHeader().length(), name
            with_a_bar += [name] * table.horizontalScrollBar().isVisible()
    assert "etf" in with_a_bar and "polar" not in with_a_bar
