"""What the window says about a paste, and files that the system hands it."""

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, Qt, QUrl
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtTest import QTest


def test_a_paste_says_how_it_was_read_and_offers_the_other_reading(user):
    notice = user.window.matrix.notice
    user.paste("{(2, 1, 0), (0, 1, 5), (1, 0, 1)}")
    assert user.document.entries.values[:, 1].tolist() == [0, 1, 5]
    assert notice.text == "Read 3 vectors as columns."
    user.press("Transpose")
    assert user.document.entries.values[1].tolist() == [0, 1, 5]

    user.paste("(3, 1)\n(4, 7)")
    assert "each line as a row" in notice.text
    user.press("My vectors are rows")
    assert user.document.entries.values.tolist() == [[3, 4], [1, 7]]

    user.paste("mat(1, 2; 0, 3)")
    assert notice.text == "Read 2×2 from Typst."


def test_a_list_of_vectors_replaces_the_matrix_wherever_it_is_pasted(user):
    user.window.matrix.matrix_import.take_text("u = (2, 1), v = (0, 5)", at=(1, 1))
    assert user.document.entries.values.tolist() == [[2, 0], [1, 5]]


def test_a_file_from_the_finder_is_passed_on(qapp, qtbot, tmp_path):
    with qtbot.waitSignal(qapp.file_opened) as opened:
        qapp.sendEvent(qapp, QFileOpenEvent(QUrl.fromLocalFile(str(tmp_path / "a.csv"))))
    assert opened.args == [tmp_path / "a.csv"]


def test_a_paste_from_a_web_page_is_read_from_its_mathml(user, qapp):
    def copy(text, html):
        data = QMimeData()
        data.setText(text)
        data.setHtml(html)
        qapp.clipboard().setMimeData(data)

    cells = "<mtd><mfrac><mn>1</mn><mn>4</mn></mfrac></mtd>", "<mtd><mn>9</mn></mtd>"
    copy("4\n1\n9", "<math><mtable><mtr>{}</mtr><mtr>{}</mtr></mtable></math>".format(*cells))
    user.window.matrix.matrix_import.take_clipboard()
    assert user.document.entries.values.tolist() == [[0.25], [9]]

    copy("0.125\t2\n3\t4", "<table><tr><td>0.1</td><td>2</td></tr><tr><td>3</td><td>4</td></tr></table>")
    user.window.matrix.matrix_import.take_clipboard()
    assert user.document.entries.values.tolist() == [[0.125, 2], [3, 4]]
    qapp.clipboard().clear()


def choose_role(dialog, index, role):
    box = dialog.boxes[index]
    box.setCurrentIndex(box.findData(role))


def test_an_exercise_asks_what_each_piece_is(user):
    importer, before = user.window.matrix.matrix_import, user.document
    user.paste(
        "Project (3, 1/2, 4) onto the span of (2, 1, 0) and (0, 1, 5), where <x,y> = x1y1 + 4x2y2 + x3y3."
    )
    dialog = importer.dialog
    assert dialog.isVisible() and user.document == before
    assert "onto the span of [2] and [3]" in dialog.words.text()
    assert dialog.roles == ["target", "vectors", "vectors", "metric"]

    choose_role(dialog, 1, "target")
    assert not dialog.use.isEnabled() and "Only one" in dialog.outcome.text
    choose_role(dialog, 1, "vectors")
    user.click(dialog.use)
    assert importer.dialog is None and not importer.remark.refused
    assert user.document.entries.values.tolist() == [[2, 0], [1, 1], [0, 5]]
    assert user.document.parameters["target"] == "[3; 1/2; 4]"
    assert user.document.parameters["metric"] == "[1, 0, 0; 0, 4, 0; 0, 0, 1]"
    user.keys("Ctrl+Z")
    assert user.document == before


def test_a_cancelled_question_changes_nothing_and_can_be_asked_again(user):
    importer = user.window.matrix.matrix_import
    user.session.edit(user.document.switched("frame"), "Switch")
    before = user.document
    user.paste("P = [1 2; 3 4; 5 7]\nb = [1; 0; 2]")
    QTest.keyClick(importer.dialog, Qt.Key.Key_Escape)
    assert importer.dialog is None and user.document == before and importer.remark.refused

    importer.remark.offers[0].does()
    choose_role(importer.dialog, 1, "target")
    user.click(importer.dialog.use)
    assert user.document.construction == "qr"  # a frame takes no target
    assert user.document.entries.shape == (3, 2) and user.document.parameters["target"] == "[1; 0; 2]"


def test_no_dialog_interrupts_typing(user):
    importer = user.window.matrix.matrix_import
    importer.parse("the null space of [1 2; 3 4]", lambda entries: [])
    assert importer.dialog is None and "null space" in importer.remark.text


def test_an_exercise_on_functions_leads_there(user):
    importer = user.window.matrix.matrix_import
    user.paste("1, x, x² on [−3, 3]")
    assert "about functions" in importer.remark.text
    importer.remark.offers[0].does()
    user.wait()
    assert (user.document.construction, user.document.cos) == ("functions", 0)
    assert user.document.parameters["basis"] == "1, x, x²" and user.document.parameters["interval"] == "-3, 3"


def test_a_file_with_several_matrices_asks_which(user, tmp_path, answers):
    np.savez(tmp_path / "a.npz", first=np.eye(2), second=2 * np.eye(3))
    answers.append(tmp_path / "a.npz")
    user.keys("Ctrl+O")
    dialog = user.window.matrix.matrix_import.dialog
    choose_role(dialog, 0, "ignore")
    choose_role(dialog, 1, "vectors")
    user.click(dialog.use)
    assert user.document.entries.values.tolist() == (2 * np.eye(3)).tolist()


def test_an_exercise_on_gram_schmidt_is_not_answered_at_another_angle(user):
    user.paste("Take the vectors (1, 2) and (3, 1).")
    assert user.document.construction == "sr"
    user.paste("Apply the Gram-Schmidt process to the vectors (1, 1) and (0, 1).")
    assert user.document.construction == "qr" and "right angles" in user.window.toolbar.remark
    assert user.session.result.matrices["W"][:, 1] == pytest.approx([-0.5, 0.5])


def test_an_exercise_on_functions_has_no_result_until_what_was_not_read_is_seen_to(user):
    user.paste("Use 1, x with <f,g> = ∫_{0}^{1} f(x) g(x) x dx, and find the best approximation to the root.")
    user.press("Go to Functions")
    assert not user.ticks and "inner product was not read" in user.window.parameters.notice.text
    user.fill(user.editor("weight"), "x")
    assert not user.ticks and "to approximate was not read" in user.window.parameters.notice.text
    user.press("Go on without it")
    assert user.ticks and user.session.result.matrices["coefficients"][0, 0] == pytest.approx(2**0.5)


def test_a_new_exercise_does_not_inherit_the_metric_and_a_bare_matrix_says_that_it_does(user):
    user.session.edit(user.document.with_parameters({"metric": "1 3"}), "Metric")
    user.paste("1 1; 0 1")
    assert user.document.parameters["metric"] == "1 3" and "metric was kept" in user.window.matrix.notice.text
    user.paste("Find an orthonormal basis from the vectors (1, 1) and (0, 1).")
    assert user.session.result.matrices["R"][0, 0] == pytest.approx(2**0.5)
    assert "metric was cleared" in user.window.matrix.notice.text


def test_how_a_matrix_was_read_stands_apart_from_what_is_wrong_with_it(user):
    user.paste("[1 2; 2 4]")
    notice = user.window.matrix.notice
    assert notice.preface.text().startswith("Read 2×2") and notice.text.startswith("Column 2")
    user.type_cells(1, 1, "5")
    assert not notice.preface.isVisible()


def test_the_note_on_an_exercise_quotes_its_words_without_a_trail_of_dots(user):
    user.paste("Use Gram–Schmidt on the basis where u1 = (1, 0, 0), u2 = (3, 7, -2), and u3 = (0, 4, 1).")
    assert user.window.matrix.notice.text.endswith("words “Use Gram-Schmidt on the basis where …”.")


def test_the_imaginary_unit_is_shown_as_it_is_written(user):
    user.paste("[1 1j; -1j 2j]")
    shown = user.window.matrix.grid.matrix_model.shown
    assert [shown(0, 1), shown(1, 0), shown(1, 1)] == ["i", "−i", "2i"]
