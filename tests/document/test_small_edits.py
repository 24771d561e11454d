"""Edits of a matrix, a document, a lesson and their history, one at a time."""

import dataclasses
import math
from dataclasses import replace

import numpy as np
import pytest

from equiangular_gui.constructions import CONSTRUCTIONS
from equiangular_gui.document import entries, history
from equiangular_gui.document.document import Document
from equiangular_gui.document.entries import Entries, from_cells
from equiangular_gui.document.evaluation import evaluate, steps_of
from equiangular_gui.document.figure_settings import Figure
from equiangular_gui.document.lessons import Lesson, Slide
from equiangular_gui.document.picture import Request, picture_of
from equiangular_gui.document.style import Style
from equiangular_gui.document.typed_angles import radians_remark, typed_cos
from equiangular_gui.document.workspace import Workspace
from equiangular_gui.scene.camera.camera import Camera
from equiangular_gui.scene.model.overrides import FreeText, Override

FRACTIONS = from_cells("1/2 1/3 1/4; 1/5 1/6 1/7")


def texts(matrix):
    rows, columns = matrix.shape
    return "; ".join(" ".join(matrix.text(i, j) for j in range(columns)) for i in range(rows))


def test_typed_texts_move_with_their_cells():
    assert texts(FRACTIONS.transposed()) == "1/2 1/5; 1/3 1/6; 1/4 1/7"
    assert texts(FRACTIONS.resized(3, 2)) == "1/2 1/3; 1/5 1/6; 0 0"
    assert texts(FRACTIONS.resized(1, 1).resized(2, 3)) == "1/2 0 0; 0 1 0"
    assert texts(from_cells("1/2 1/3").as_diagonal()) == "1/2 0; 0 1/3"
    assert (
        texts(FRACTIONS.with_block(1, 2, from_cells("2/3 i; 7 8"))) == "1/2 1/3 1/4 0; 1/5 1/6 2/3 i; 0 0 7 8"
    )
    assert texts(FRACTIONS.with_block(0, 1, Entries(np.array([[9.0]])))) == "1/2 9 1/4; 1/5 1/6 1/7"
    assert texts(Entries(np.array([[-0.0, 1.5 - 2j, 0.5j]]))) == "0 1.5-2i 0+0.5i"


def test_a_matrix_is_complex_only_while_an_entry_is_and_its_numbers_cannot_be_changed():
    mixed = Entries(np.array([[1j, 2]]))
    assert mixed.with_texts({(0, 0): " 3 "}).values.dtype == float and mixed.values.dtype == complex
    assert FRACTIONS.with_texts({(1, 2): "2i"}).values[1, 2] == 2j and mixed.values is mixed.values
    assert not (mixed.values.flags.writeable or Entries(np.eye(2)).values.flags.writeable)
    with pytest.raises(ValueError, match="row 2, column 3"):
        FRACTIONS.with_texts({(1, 2): "1/"})


def test_matrices_are_equal_when_they_read_alike():
    assert from_cells("1 0.5") == Entries(np.array([[1, 0.5]])) and hash(from_cells("1 2")) == hash(
        from_cells("1 2.0")
    )
    for other in (from_cells("1 1/2"), from_cells("1; 0.5"), Entries(np.array([[1, 0.25]])), None):
        assert from_cells("1 0.5") != other


def test_the_preset_matrices_are_what_their_names_say():
    made = {name: preset(3, 2, 7) for name, preset in entries.PRESETS.items()}
    assert texts(made["Identity"]) == "1 0; 0 1; 0 0" and texts(made["Hilbert"]) == "1 1/2; 1/2 1/3; 1/3 1/4"
    assert entries.PRESETS["Hilbert"](60, 50, 0).values[[0, 59], [0, 49]].tolist() == [1, 1 / 109]
    many = entries.PRESETS["Random"](40, 40, 1).values
    assert (many.min(), many.max(), len(np.unique(many))) == (-1, 1, 201)
    tall, wide = made["Random orthogonal"].values, entries.PRESETS["Random orthogonal"](2, 3, 7).values
    assert tall.T @ tall == pytest.approx(np.eye(2)) and wide @ wide.T == pytest.approx(np.eye(2))
    assert {np.sign(entries.PRESETS["Random orthogonal"](2, 2, seed).values[0, 0]) for seed in range(8)} == {
        -1,
        1,
    }


@pytest.mark.parametrize(
    ("text", "cos", "radians"),
    [
        ("60", 0.5, False),
        ("0", 1, False),
        ("180°", -1, False),
        ("pi/3", 0.5, True),
        ("pi", -1, True),
        ("acos(2/7)", 2 / 7, True),
        ("180*acos(0)/pi", 0, False),
        ("pi°", math.cos(math.pi**2 / 180), False),
        ("pi/7", math.cos(math.pi / 7), True),
    ],
)
def test_a_typed_angle_is_in_degrees_unless_it_plainly_is_in_radians(text, cos, radians):
    assert typed_cos(text, degrees=True) == pytest.approx(cos, abs=0 if cos in (0.5, 2 / 7) else 1e-15)
    assert ("radians" in radians_remark(text)) == radians


@pytest.mark.parametrize(
    ("text", "degrees"), [("-0.5", True), ("180.5", True), ("1.5", False), ("-1.5", False), ("i", False)]
)
def test_an_angle_or_a_cosine_out_of_range_is_refused(text, degrees):
    assert (typed_cos("1", degrees=False), typed_cos("-1", degrees=False)) == (1, -1)
    with pytest.raises(ValueError, match="0° to 180°" if degrees else "-1 to 1"):
        typed_cos(text, degrees)


def test_switching_keeps_the_direction_and_brings_a_shared_size_within_its_limits():
    camera, figure = Camera(10, 20, 3.0, (1, 1)), Figure(panels=("gram", "vectors"))
    document = Document(
        "triangular", parameters={"n": 900}, step=2, view="gram", camera=camera, figure=figure
    )
    switched = document.switched("simplex")
    assert (switched.step, switched.view, switched.camera, switched.figure.panels) == (
        None,
        "",
        Camera(10, 20),
        (),
    )
    assert switched.parameters["n"] == 500 and document.viewing("gram") is document
    assert Document("etf", parameters={"count": 1}).switched("packing").parameters["count"] == 2


def test_a_matrix_leads_to_a_construction_that_can_show_it():
    square, wide = from_cells("1 0; 0 1"), FRACTIONS
    assert [Document("simplex").ready_for(matrix).construction for matrix in (square, wide)] == [
        "sr",
        "frame",
    ]
    assert (
        Document("polar", step=1).ready_for(wide).step == 1
        and Document().ready_for(square, "schur").construction == "schur"
    )
    shown = Document(matrix=square, aside=(wide,)).showing(wide)
    assert (shown.matrix, shown.aside, shown.showing(None).aside) == (wide, (square,), (wide, square))


def test_a_text_gets_a_free_key_and_takes_its_restyling_with_it_when_emptied():
    style = Style(overrides=(Override("s.1", hidden=True),))
    for words in ("first", "second"):
        style = style.with_text(FreeText(style.new_text_key(), "sr/vectors", words))
    style = style.with_override("text.1", colour="red").with_text(FreeText("text.1", "sr/vectors", ""))
    assert [text.key for text in style.texts] == ["text.2"] and [each.key for each in style.overrides] == [
        "s.1"
    ]
    assert style.new_text_key() == "text.1" and not style.without_overrides("s").overrides


def test_a_picture_holds_a_limited_number_of_texts_and_overrides():
    text, override = FreeText("text.1", "", "a"), Override("s")
    Style(texts=(text,) * 200, overrides=(override,) * 2000)
    for too_many in ({"texts": (text,) * 201}, {"overrides": (override,) * 2001}):
        with pytest.raises(ValueError, match="at most"):
            Style(**too_many)


def records_in(value, seen):
    """Every dataclass that can be reached from a value."""
    if dataclasses.is_dataclass(value) and id(value) not in seen:
        seen.add(id(value))
        yield value
        value = [getattr(value, field.name) for field in dataclasses.fields(value)]
    for part in value if isinstance(value, list | tuple) else ():
        yield from records_in(part, seen)


@pytest.mark.parametrize("name", CONSTRUCTIONS)
def test_what_the_history_and_the_workers_share_cannot_be_changed_in_place(name):
    style = Style(overrides=(Override("s", width=2.0),), texts=(FreeText("text.1", "", "a"),))
    document = Document(name, style=style)
    shown = picture_of(Request(document, panes=9), None)
    for record in records_in(
        [shown, document.declaration, history.Work(document, Lesson("", (Slide(document),)))], set()
    ):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(record, dataclasses.fields(record)[0].name, None)
    assert (
        len(
            {item for scene in shown.scenes for item in getattr(scene, "items", ())}
            | {shown.result, *shown.scenes}
        )
        > 1
    )


def test_a_picture_keeps_what_an_edit_leaves_true_and_nothing_else():
    document = Document(view="gram")
    first = picture_of(Request(document), None)
    assert [view.name for view in first.views[:3]] == ["gram", "vectors", "factors"] and len(
        first.scenes
    ) == 3
    stepped = picture_of(Request(replace(document, step=2)), first)
    assert (
        stepped.result is first.result
        and stepped.scenes[2] is first.scenes[2]
        and stepped.scenes[1].under_way
    )
    assert list(stepped.steps) == list(steps_of(document, first.result))
    assert (
        picture_of(Request(replace(document, style=Style(notes=False))), first).scenes[2]
        is not first.scenes[2]
    )
    for edit in ({"cos": 0.1}, {"matrix": from_cells("1 0; 0 1")}, {"parameters": {"method": "classical"}}):
        assert picture_of(Request(replace(document, **edit)), first).result is not first.result
    refused = picture_of(Request(replace(document, cos=-0.9)), first)
    assert refused.result is None and refused.error.where == "angle"
    stopped = picture_of(Request(Document(matrix=from_cells("1 2; 1 2"))), None)
    assert stopped.error.column == 1 and stopped.scenes


def test_a_step_at_or_past_the_last_is_the_finished_picture():
    document = Document("polar")
    under_way = [
        picture_of(Request(document, position, panes=1), None).scenes[0].under_way
        for position in (0, 3.9, 4, 9)
    ]
    assert under_way == [True, True, False, False]


@pytest.mark.parametrize(
    ("cells", "offered"),
    [
        ("1 0.8; 0 0.6", 0.8),
        ("2 1.6; 0 1.2", None),
        ("1 1 0; 1 0 1; 0 1 1", 0.5),
        ("1 0.6; 0 0.8", None),
        ("1 1 0; 1 0 1; 0 1 2", None),
    ],
)
def test_the_angle_of_the_input_is_offered_when_it_has_a_notable_one_that_is_not_in_use(cells, offered):
    found = [remedy.cos for remedy in evaluate(Document("inverse", from_cells(cells), cos=0.6)).remedies]
    assert found == ([] if offered is None else [pytest.approx(offered)])


def captions(workspace):
    return "".join(slide.caption or "+" for slide in workspace.work.lesson.slides), workspace.work.slide


def test_slides_are_added_moved_and_deleted_where_the_selection_is():
    workspace = Workspace()
    workspace.open(Lesson("L", tuple(Slide(Document(), letter) for letter in "abc")))
    seen = [captions(workspace)]
    for move in ("add", 3, 4, -1, "delete", 0, "delete"):
        {"add": workspace.add_slide, "delete": workspace.delete_slide}.get(
            move, lambda to=move: workspace.move_slide(to)
        )()
        seen.append(captions(workspace))
    assert seen == [
        ("abc", 0),
        ("a+bc", 1),
        ("abc+", 3),
        ("abc+", 3),
        ("abc+", 3),
        ("abc", 2),
        ("cab", 0),
        ("ab", 0),
    ]
    workspace.select(None)
    workspace.add_slide()
    assert captions(workspace) == ("ab+", 2)


def test_a_gesture_that_ends_where_it_began_is_no_step_and_another_kind_of_edit_is_a_new_one():
    workspace = Workspace()
    for cos in (0.1, 0.5):
        workspace.edit(Document(cos=cos), "Angle", gesture=True)
    assert workspace.history.in_gesture
    workspace.history.end_gesture()
    assert not workspace.history.undo_label and not workspace.history.in_gesture
    for label, cos, gesture in (
        ("Angle", 0.1, True),
        ("Other", 0.2, True),
        ("Other", 0.3, False),
        ("Other", 0.4, True),
    ):
        workspace.edit(Document(cos=cos), label, gesture)
    undone = []
    for _ in range(5):
        workspace.undo()
        undone.append((workspace.document.cos, workspace.history.redo_label))
    assert undone == [(0.3, "Other"), (0.2, "Other"), (0.1, "Other"), (0.5, "Angle"), (0.5, "Angle")]


def test_typing_a_title_is_one_step():
    workspace = Workspace()
    for title in ("W", "We"):
        workspace.retitle(title)
    workspace.undo()
    assert workspace.work.lesson is None


@pytest.mark.parametrize(("room", "steps"), [(3, 3), (0, 2)])
def test_only_the_oldest_large_matrices_are_forgotten_and_never_the_last_step(monkeypatch, room, steps):
    monkeypatch.setattr(history, "MOST_BYTES", room * 8 * 101 * 100)
    workspace = Workspace()
    for k in range(1, 7):
        workspace.edit(Document(matrix=Entries(np.full((101, 100), float(k)))), "Paste")
    seen = [workspace.document.matrix.values[0, 0]]
    while workspace.history.undo_label:
        workspace.undo()
        seen.append(workspace.document.matrix.values[0, 0])
    assert seen == [6, 5, 4][:steps]


def test_opening_a_document_in_the_middle_of_a_gesture_ends_the_gesture():
    steps = history.History(history.Work())
    steps.record(history.Work(Document(cos=0.1)), "Angle", gesture=True)
    steps.rewrite(lambda work: replace(work, lesson=Lesson()))
    assert not steps.in_gesture
