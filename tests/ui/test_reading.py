"""Reading a lesson in the window."""

from PySide6.QtTest import QTest

from equiangular_gui.document import storage
from equiangular_gui.document.document import Document
from equiangular_gui.document.lessons import Lesson, Slide
from equiangular_gui.typesetting import markup

QUESTION = Slide(Document(), "Which angle?", answer="It is {{angle}}.", held=("vectors", "angle"))


def read(user, *slides):
    user.window.file_actions.take(Lesson("Week 3", slides))
    user.wait()
    return user.window.lesson.reader


def test_a_built_in_lesson_is_read_to_its_end_with_one_key(user):
    user.trigger(user.window.menus["Lessons"], "&1 ")
    reader, slides = user.window.lesson.reader, storage.shipped_lessons()[0].slides
    assert reader.isVisible() and not user.window.lesson.editor.isVisible()
    for _ in range(len(slides) + sum(slide.asks for slide in slides) - 1):
        assert reader.words.words.caption and "{{" not in reader.words.accessibleName()
        user.keys("Right")
    user.press("Next Lesson")
    assert reader.title.text() == storage.shipped_lessons()[1].title and not user.window.isWindowModified()


def test_finish_closes_the_last_lesson(user):
    read(user, Slide(Document()))
    user.press("Finish")
    assert user.session.workspace.work.lesson is None and user.window.answer.page == "Result"


def test_every_entry_of_the_lessons_menu_has_a_key_of_its_own(user):
    menu = user.window.menus["Lessons"]
    menu.aboutToShow.emit()
    keys = [action.text().partition("&")[2][:1].upper() for action in menu.actions() if action.text()]
    assert keys[:10] == list("1234567890") and all(keys) and len(set(keys)) == len(keys)
    assert len(keys) > len(storage.shipped_lessons()) > 10


def test_nothing_in_the_window_gives_a_held_answer_away(user):
    reader, window = read(user, QUESTION), user.window

    def keys_drawn():
        return {item.key for item in window.view_area.main.scene.items}

    assert "s.1" not in keys_drawn() and not reader.words.words.answer and not user.ticks
    assert not window.parameters.angle.isVisible() and not window.view_area.steps.isVisible()
    user.open_page("Result")
    assert (
        not window.answer.result.leading.cards[0].isVisible()
        and "Show Answer" in window.answer.result.verdict.text
    )
    user.open_page("Lesson")
    user.press("Show Answer")
    assert "s.1" in keys_drawn() and markup.plain(reader.words.words.answer) == "It is 60°." and user.ticks


def test_a_reader_moves_anything_and_is_not_asked_to_save(user):
    reader = read(user, Slide(Document(), "At {{angle}}"), QUESTION)
    user.slide(45)
    user.type_cells(0, 0, "7")
    user.keys("Left")  # among the cells, this turns no page
    assert markup.plain(reader.words.words.caption) == "At 45°" and not user.window.isWindowModified()
    user.press("Next", reader.buttons)
    user.press("Back", reader.buttons)
    assert user.document.entries.text(0, 0) == "7"
    user.press("Put the slide back")
    assert user.document == Document()
    user.slide(45)
    user.press("Close")  # a question would fail the test
    assert user.session.workspace.work.lesson is None


def test_a_lesson_that_is_read_has_no_star_for_the_unsaved_work_behind_it(user):
    user.paste("1 2; 3 4")
    read(user, QUESTION)
    assert not user.window.isWindowModified()
    user.press("Close")
    assert user.window.isWindowModified()


def test_edit_is_a_button_and_a_typed_formula_is_typeset(user):
    read(user, Slide(Document(), "Take "))
    user.press("Edit")
    caption = user.window.lesson.editor.slide.caption
    caption.setFocus()
    user.keys("End")
    QTest.keyClicks(caption, "$s_1$")
    user.wait()
    assert (
        markup.plain(user.window.view_area.words.words.caption) == "Take s₁"
        and user.window.isWindowModified()
    )
    assert not user.window.lesson.editor.slide.notice.text


def test_the_next_start_has_no_lesson_page(start, answers):
    first = start()
    first.keys("Ctrl+L")
    answers.append(False)
    first.window.close()
    window = start().window
    assert window.answer.page == "Result" and not window.lesson.isVisible()


def test_a_new_lesson_starts_with_the_picture_and_is_read_from_its_first_slide(user):
    user.paste("1 1; 0 1")
    user.window.commands["new_lesson"].trigger()
    user.wait()
    assert user.session.workspace.slide.document.entries.shape == (2, 2)
    user.keys("Ctrl+L")
    user.press("Read", user.window.lesson)
    assert user.window.lesson.reader.counter.text() == "Slide 1 of 2"


def test_next_stays_under_the_pointer_when_a_failing_check_opens(user):
    user.trigger(user.window.menus["Lessons"], "2")
    reader, places, failing = user.window.lesson.reader, set(), []
    for _ in range(4):
        user.press("Next", reader.buttons)
        places.add(reader.next.mapTo(user.window, reader.next.rect().bottomRight()).y())
        failing.append(user.window.answer.checks.isVisible())
    assert len(places) == 1 and set(failing) == {False, True}


def test_going_back_to_a_question_that_was_skipped_does_not_give_its_answer(user):
    user.trigger(user.window.menus["Lessons"], "3")
    reader = user.window.lesson.reader
    user.press("Next", reader.buttons)
    user.press("Back", reader.buttons)
    assert user.session.workspace.asking and reader.reveal.isVisible()
