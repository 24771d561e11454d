"""What a page holds for its viewer is what the window would draw and say. No browser is needed."""

import base64
import io
import json
import re
import unicodedata
import zlib
from dataclasses import replace
from html import unescape

import numpy as np
import pytest
from fontTools.ttLib import TTFont

from equiangular_gui.document.document import Document
from equiangular_gui.document.entries import from_cells
from equiangular_gui.document.evaluation import draw, evaluate, find_view, steps_of
from equiangular_gui.document.lessons import Lesson, Slide
from equiangular_gui.document.style import Style
from equiangular_gui.export.web import texts
from equiangular_gui.export.web.records import Records
from equiangular_gui.numerics import InputError
from equiangular_gui.scene.camera.camera import Camera
from equiangular_gui.scene.layout.drawing import Cells, Clipped, Label
from equiangular_gui.scene.layout.layout import layout
from equiangular_gui.scene.model.palette import Look
from equiangular_gui.scene.model.primitives import Arrow, Ellipsoid, Text
from equiangular_gui.typesetting import markup

PAIR = Document(matrix=from_cells("3 1; 4 2"))


class Page:
    def __init__(self, path):
        self.text = path.read_text(encoding="utf-8")
        packed = re.search('id="records">([^<]*)', self.text)[1]
        self.lines = zlib.decompress(base64.b64decode(packed)).splitlines()
        self.slides = self.record(-1)["slides"]

    def record(self, number):
        return json.loads(
            self.lines[number], object_hook=lambda found: self.record(found["$"]) if "$" in found else found
        )

    def frame(self, slide=0, degrees=None):
        slide = self.slides[slide]
        return self.record(
            slide["frames"][slide["start"] if degrees is None else slide["angles"].index(degrees)]
        )

    def picture(self, slide=0, degrees=None):
        return self.record(self.frame(slide, degrees)["views"][0]["picture"])


@pytest.fixture
def page_of(export):
    """The page of a lesson with these slides or documents."""
    return lambda *slides: Page(
        export(Lesson("L", tuple(s if isinstance(s, Slide) else Slide(s) for s in slides)))
    )


def points_in(record):
    points = record["step"] * np.cumsum(np.cumsum(record["bends"], axis=1), axis=1).T.astype(float)
    points[record["gaps"]] = np.nan
    return points


def read(html):
    return "".join(unicodedata.normalize("NFKC", unescape(re.sub("<[^>]*>", "", html))).split())


def scene_of(document):
    result = evaluate(document)
    return draw(
        document, result, find_view(document, result, document.view or document.declaration.views[0].name)
    )


@pytest.mark.parametrize(
    "document",
    [replace(PAIR, step=3), Document("etf"), Document("eigenvectors"), Document("etf", view="seidel")],
)
def test_a_space_is_stored_item_by_item(page_of, document):
    page, scene = page_of(document), scene_of(document)
    picture = page.picture()
    assert (picture["dim"], picture["radius"], bool(picture["plan"])) == (
        scene.dim,
        scene.radius,
        scene.under_way,
    )
    for item, stored in zip(scene.items, picture["items"], strict=True):
        if isinstance(item, Arrow):
            assert points_in(stored["points"]) == pytest.approx(np.array([0 * item.tip, item.tip]), abs=1e-5)
        else:
            wanted = (
                item.matrix.T
                if isinstance(item, Ellipsoid)
                else item.point[None]
                if isinstance(item, Text)
                else item.points
            )
            assert points_in(stored["points"]) == pytest.approx(wanted, abs=3e-4, nan_ok=True)
        assert (stored["kind"], stored["key"]) == (type(item).__name__.lower(), item.key)
        assert (stored["opacity"], stored["width"]) == pytest.approx(
            (item.opacity, getattr(item, "width", getattr(item, "radius", 0))), abs=0.005
        )
        for switch in ("fades", "solid", "hollow", "label", "legend"):
            assert (switch in stored) == bool(getattr(item, switch, False))
        assert ("dash" in stored) == getattr(item, "dashed", False)
        if item.label:
            assert 0.1 < 2 * stored["label"]["half"][0] - markup.width(item.label) < 0.4
        colours = re.findall(rf"{stored['colour'][4:-1]}:#(\w{{6}})", page.text)
        assert [tuple(bytes.fromhex(code)) for code in colours] == [
            Look(dark=dark).rgb(item.colour) for dark in (False, True)
        ]


def test_a_hidden_layer_is_left_out_of_the_picture_and_its_description(page_of):
    picture = page_of(Document("etf", style=Style(hidden=("Icosahedron",)))).picture()
    assert "icosahedron" not in json.dumps(picture) and "f.6" in json.dumps(picture)


def test_a_plot_is_stored_as_it_is_laid_out_on_a_desk_and_on_a_phone(page_of):
    document = replace(PAIR, construction="inverse", view="angles", camera=Camera(zoom=1.5, pan=(0.1, -0.2)))
    layouts = (page := page_of(document)).picture()["layouts"]
    assert [(round(each["width"] / each["height"]), each["width"] > 600) for each in layouts] == [
        (1, True),
        (1, False),
        (2, False),
    ]
    for stored in layouts:
        drawing = layout(scene_of(document), (stored["width"], stored["height"]), document.camera, Look())
        start, per_degree = stored["cursor"]
        assert (
            drawing.axes.data_x(start + 77 * per_degree) == pytest.approx(77)
            and stored["light"] == stored["dark"]
        )
        marks, records = [*drawing.marks, *drawing.overlay], page.record(stored["light"])
        labels, columns = [mark for mark in marks if isinstance(mark, Label)], records["labels"]
        for name in ("x", "y", "size", "opacity", "align", "upright"):
            assert columns[name] == pytest.approx([getattr(label, name) for label in labels], abs=0.006)
        assert columns["text"] == [markup.html(label.text) for label in labels]
        for mark, record in zip(
            [mark for mark in marks if mark not in labels], records["marks"], strict=True
        ):
            if isinstance(mark, Clipped):
                assert record["box"] == pytest.approx(mark.box, abs=0.006)
                for inner, stroke in zip(mark.marks, record["marks"], strict=True):
                    assert points_in(stroke["points"]) * record["unit"][2:] + record["unit"][
                        :2
                    ] == pytest.approx(inner.points, abs=0.1)
                    assert stroke["width"] == pytest.approx(getattr(inner, "width", None) or inner.radius)
            else:
                assert points_in(record["points"]) == pytest.approx(mark.points, abs=0.07, nan_ok=True)
                assert (record["kind"], record["opacity"], tuple(record["dash"])) == (
                    "line",
                    mark.opacity,
                    mark.dash,
                )


def test_a_heat_map_is_stored_in_both_themes_on_the_scale_of_the_slides_own_angle(page_of):
    document = Document("triangular", cos=np.sqrt(0.75), view="matrices", parameters={"n": 2})
    page = page_of(document)
    for degrees in (30, 90):
        stored = page.picture(degrees=degrees)["layouts"][0]
        scene = replace(scene_of(replace(document, cos=np.cos(np.radians(degrees)))), limit=2.0)
        for theme in ("light", "dark"):
            drawing = layout(scene, (stored["width"], stored["height"]), Camera(), Look(dark=theme == "dark"))
            wanted = [
                (mark.rgb.shape[1], mark.rgb.tobytes()) for mark in drawing.marks if isinstance(mark, Cells)
            ]
            cells = [record for record in page.record(stored[theme])["marks"] if record["kind"] == "cells"]
            assert [(record["columns"], base64.b64decode(record["rgb"])) for record in cells] == wanted
            on_dark_cells = sum(getattr(mark, "colour", "") == "paper" for mark in drawing.overlay)
            assert page.record(stored[theme])["labels"]["colour"].count("var(--paper)") == on_dark_cells


def test_the_slider_stops_at_the_ends_of_what_works_and_at_the_simplex(page_of):
    documents = (
        Document("sdst", from_cells("1 9"), view="roots"),
        PAIR.viewing("gram"),
        Document("rsst", view="gram"),
    )
    feasible, simplex, fixed = page_of(*documents).slides
    assert feasible["angles"] == pytest.approx([30, 36.869898, 60, 90, 120, 143.130102, 150], abs=1e-4)
    assert (
        feasible["feasible"] == [pytest.approx([36.869898, 143.130102], abs=1e-4)] and feasible["start"] == 2
    )
    assert (simplex["angles"][-2:], simplex["widest"]) == ([150, 180], 180) and (
        fixed["angles"],
        fixed["widest"],
    ) == ([60], 0)


def test_each_step_has_its_words_and_only_slides_of_one_problem_share_their_steps(page_of):
    document = replace(PAIR, construction="polar")
    page = page_of(
        document,
        replace(document, step=1),
        replace(document, matrix=from_cells("1 0; 0 1")),
        document.viewing("roots"),
    )
    first, twin, other, chart = (page.frame(k)["steps"] for k in range(4))
    assert first == twin != other and page.record(chart) == [] and page.slides[1]["step"] == 1
    steps, motion = page.record(first), page.slides[0]["motion"]
    for stored, step in zip(steps, steps_of(document, evaluate(document)), strict=True):
        assert read(stored["words"]) == read(markup.html(step.sentence + step.formula))
    assert motion[::2] == [step["picture"] for step in steps] and len(set(motion)) == len(motion) == 9


def test_a_question_is_framed_for_its_answer_and_holds_nothing_of_it(page_of):
    page = page_of(
        Slide(PAIR, "Which?", answer="Those.", held=("vectors",)),
        Slide(PAIR.viewing("gram"), held=("angle",)),
    )
    question, answer = page.frame()["question"], page.frame()["views"][0]
    assert (read(question["words"]), read(answer["words"])) == ("Which?", "Which?Those.")
    asked = page.record(question["picture"])
    assert asked["plan"] == page.picture()["items"] and "s.1" not in {item["key"] for item in asked["items"]}
    assert not question["hidesAngle"] and page.frame(1)["question"]["hidesAngle"]


def test_a_documents_page_has_its_views_its_numbers_and_its_checks(export):
    page = Page(
        export(Document("inverse", from_cells("1 0; 0 1"), cos=0.6, view="gram", camera=Camera(zoom=2)))
    )
    (slide,), numbers = page.slides, read(page.frame()["numbers"])
    assert [(view["title"], view["camera"]["zoom"]) for view in slide["views"]] == [
        ("Vectors", 1),
        ("Angles", 1),
        ("Gram", 2),
    ]
    assert (
        slide["view"] == 2
        and "equiangulartoo" in read(slide["heading"])
        and page.frame()["spoken"] == "53.13°"
    )
    assert numbers.startswith("A=(1001)S=(10.600.8)") and "β1.5625" in numbers and numbers.count("✓") == 3


def test_the_font_of_a_page_is_small_and_has_every_sign_of_its_formulas(page_of):
    page = page_of(Slide(Document("rsst", view="gram"), r"$\aleph ⊗ \sqrt{x}$", typeset=True))
    fonts = [
        TTFont(io.BytesIO(base64.b64decode(code)))
        for code in re.findall(r"url\(.?data:font/\w+;base64,([^)\"']*)", page.text)
    ]
    signs = {chr(code) for font in fonts for code in font.getBestCmap()}
    assert {"ℵ", "⊗", "√", "(", "7"} <= signs and "⊕" not in signs


def test_an_angle_that_is_refused_has_its_reason_in_place_of_a_picture(page_of, monkeypatch):
    def refusing_right_angles(document, **options):
        if document.cos == 0:
            raise InputError("Not here.", "angle")
        return evaluate(document, **options)

    monkeypatch.setattr("equiangular_gui.export.web.slides.evaluate", refusing_right_angles)
    page = page_of(PAIR.viewing("gram"))
    frame = page.frame(degrees=90)
    assert [(shot["picture"], read(shot["words"])) for shot in frame["views"]] == [(None, "Nothere.")]
    assert page.record(frame["steps"]) == [] and not frame["numbers"]


def test_the_fonts_have_a_character_that_only_another_angle_brings(page_of, monkeypatch):
    asked = []
    monkeypatch.setattr("equiangular_gui.export.web.font.font_faces", lambda text: asked.append(text) or "")
    monkeypatch.setattr(texts, "numbers", lambda problem, result: "ж" if abs(problem.cos) < 0.1 else "")
    page_of(replace(PAIR, style=Style(exact=True)))
    assert "ж" in asked[-1]


def test_half_a_surrogate_pair_is_written_as_a_question_mark():
    records = Records()
    records.add({"text": "a\ud800b"})
    assert [json.loads(line) for line in records.lines.values()] == [{"text": "a?b"}]
