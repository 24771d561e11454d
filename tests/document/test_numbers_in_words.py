"""How matrices and values are written in captions, and what a question leaves of its picture."""

from dataclasses import replace

import numpy as np
import pytest

from equiangular_gui.document.document import Document
from equiangular_gui.document.entries import Entries, from_cells
from equiangular_gui.document.evaluation import draw, evaluate, exactly, views_of
from equiangular_gui.document.lessons import Slide
from equiangular_gui.document.slide_content import for_the_room, held_back, outline, words
from equiangular_gui.document.style import Style
from equiangular_gui.scene.model.primitives import Arrow

PAIR = Document(matrix=from_cells("3 1; 4 2"), cos=0.6)


def quoted(document, name):
    caption = words(Slide(document, "{{" + name + "}}"), exactly(document, evaluate(document))).caption
    return caption.removeprefix("\\(").removesuffix("\\)")


def cells_of(matrix):
    body = matrix.removeprefix("\\begin{pmatrix}").removesuffix("\\end{pmatrix}")
    return [row.split(" & ") for row in body.split(" \\\\ ")]


def scene_of(document):
    result = evaluate(document)
    return draw(document, result, views_of(document, result)[0])


@pytest.mark.parametrize(
    ("entry", "digits", "text"),
    [
        ("1/3", 4, "0.3333"),
        ("1/4", 4, "0.25"),
        ("0.25001", 4, "0.2500"),
        ("200", 0, "200"),
        ("200", 2, "200"),
        ("999999", 4, "999999"),
        ("1234567", 4, "1.235×10^{6}"),
        ("0.00006", 4, "0.0001"),
        ("0.0000412", 4, r"4.1×10^{−5}"),
        ("0.0412", 1, "0.04"),
        ("1/2-i/3", 2, "0.5 - 0.33i"),
        ("i/4", 2, "0.25i"),
    ],
)
def test_an_entry_has_its_decimals_or_an_exponent_where_those_would_hide_it(entry, digits, text):
    found = quoted(Document("frame", from_cells(entry), style=Style(digits=digits)), "A")
    assert cells_of(found.replace(" \\times ", "×").replace("^{-", "^{−")) == [[text]]


def test_rounding_error_is_written_as_zero_but_a_small_input_is_not():
    document = Document("frame", from_cells("1 1; 1e-17 1e-14"))
    assert cells_of(quoted(document, "F"))[1][0] == "0" != cells_of(quoted(document, "A"))[1][0]
    assert cells_of(quoted(document, "F"))[1][1] != "0"


def test_past_eight_rows_or_columns_dots_stand_for_all_but_the_first_five_and_the_last():
    def shown(rows, columns):
        return cells_of(
            quoted(
                Document("frame", Entries(np.add.outer(10.0 * np.arange(rows), np.arange(1, columns + 1)))),
                "A",
            )
        )

    assert np.shape(shown(8, 8)) == (8, 8)
    nine = shown(9, 9)
    assert nine[6] == ["81", "82", "83", "84", "85", "\\cdots", "89"] and nine[5] == ["\\vdots"] * 5 + [
        "\\ddots",
        "\\vdots",
    ]


@pytest.mark.parametrize(
    ("document", "name", "text"),
    [
        (PAIR, "length of the sum", "1.789"),
        (PAIR, "tilt", "36.9°"),
        (replace(PAIR, cos=0.0), "toward", "\\text{toward}"),
        (replace(PAIR, cos=-0.1), "toward", "\\text{away from}"),
        (Document(cos=0.5, step=9), "tilt", "35.3°"),
        (Document(cos=0.5, step=3), "tilt", "30°"),
        (Document(matrix=from_cells("1; 2")), "tilt", ""),
        (Document("triangular"), "n", "3"),
        (Document("doubly-product"), "angle of cos2", "84.3°"),
        (Document("etf"), "tight", "\\text{yes}"),
        (Document("etf"), "equiangular_vectors", "\\text{no}"),
        (Document("etf"), "coherence", "0.44721"),
        (Document("sdst", from_cells("1 9")), "feasible angles", "36.9°\\text{ to }143.1°"),
        (
            Document("sdst", from_cells("1 2 3 4 5 6 7 8 9"), cos=0.0),
            "entries of D",
            r",\ ".join("12345678…"),
        ),
        (Document("sdst", from_cells("1 2 3 4 5 6 7 8"), cos=0.0), "entries of D", r",\ ".join("12345678")),
        (Document("roots", from_cells("1 -1 2")), "p", "x^3 − 2x^2 − x + 2"),
        (Document("roots", from_cells("1 -1")), "p", "x^2 − 1"),
        (Document("roots", from_cells("1 2 3 4 5 6 7 8 9")), "p", ""),
        (
            Document("inverse", cos=0.5, matrix=from_cells("1 0; 0 1"), style=Style(exact=True)),
            "beta",
            "\\frac{4}{3}",
        ),
    ],
)
def test_a_caption_quotes_a_value_or_is_left_out_if_there_is_none(document, name, text):
    assert quoted(document, name) == text


def test_a_list_of_slides_shows_each_caption_on_one_line_or_else_the_construction():
    slide = Slide(PAIR, "At {{angle}},\n  {{length of the sum}}.", answer="Secret")
    assert (outline(slide), outline(slide, evaluate(PAIR))) == ("At 53.1°, ….", "At 53.1°, 1.789.")
    assert outline(replace(slide, live=False)).startswith("At {{angle}}")
    assert outline(Slide(PAIR, answer="Secret"), evaluate(PAIR)) == PAIR.declaration.title


@pytest.mark.parametrize("target", ["3 4", "4 2"])
def test_a_question_about_a_projection_shows_what_is_projected_and_no_more(target):
    document = Document("qr", from_cells("2; 1"), parameters={"target": target})
    scene = held_back(scene_of(document), Slide(document, held=("vectors",)))
    assert [item.label for item in scene.items if isinstance(item, Arrow)] == ["$a_{1}$", "$b$"]


def test_a_question_about_the_angle_hides_it_wherever_a_picture_would_tell():
    def asked(document, held):
        return held_back(scene_of(document), Slide(document, held=(held,)))

    dual = replace(PAIR, construction="inverse")
    assert [item.legend for item in asked(dual, "angle").items if item.legend] == [
        "$θ = ?$",
        "$θ′ = ?$",
        "$φ = ?$",
    ]
    assert (
        asked(dual.viewing("angles"), "angle").cursor is None
        and asked(dual.viewing("angles"), "vectors").cursor
    )
    assert "°" not in asked(Document("triangular", parameters={"n": 5}), "angle").note
    for held in ("angle", "vectors"):
        mark = asked(PAIR.viewing("gram"), held)
        assert [(item.label, len(item.point)) for item in mark.items] == [("?", mark.dim)]


def test_for_a_projector_only_the_inputs_are_made_heavier():
    scene = scene_of(PAIR)
    for before, after in zip(scene.items, for_the_room(scene).items, strict=True):
        if isinstance(before, Arrow) and before.key.startswith("a."):
            assert before.width < after.width < 2.5 and before.opacity < after.opacity < 1
        else:
            assert after is before
