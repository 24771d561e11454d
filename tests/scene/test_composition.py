"""Any matrix makes a good picture: keys, the camera, the frame, the cone, the grid and heat maps."""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from equiangular_gui import numerics
from equiangular_gui.constructions import CONSTRUCTIONS
from equiangular_gui.constructions.views.heatmaps import heat, matrix_map, sampled
from equiangular_gui.document.document import Document
from equiangular_gui.document.entries import Entries, from_cells, hilbert
from equiangular_gui.document.evaluation import draw, evaluate, steps_of, views_of
from equiangular_gui.document.figure_settings import Figure
from equiangular_gui.document.picture import Request, camera_of, picture_of
from equiangular_gui.document.style import Style
from equiangular_gui.export.backends.matplotlib_backend import pixels
from equiangular_gui.export.figure_page import page_of
from equiangular_gui.scene.camera import framing
from equiangular_gui.scene.camera.automatic import resolved
from equiangular_gui.scene.camera.camera import AUTOMATIC, Camera
from equiangular_gui.scene.layout.drawing import Cells
from equiangular_gui.scene.layout.heat_entries import entry_text
from equiangular_gui.scene.layout.layout import layout, needs
from equiangular_gui.scene.model.colour_scales import number_colours
from equiangular_gui.scene.model.palette import Look
from equiangular_gui.scene.model.primitives import Arrow, Curve, Face, Heat

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
TEXTBOOK = from_cells("1 1 0; 1 0 1; 0 1 1")


def integers(rows, columns, seed, symmetric=False):
    rng = np.random.default_rng(seed)
    while True:
        A = rng.integers(-5, 6, (rows, columns)).astype(float)
        A = A + A.T if symmetric else A
        if np.linalg.matrix_rank(A) == min(rows, columns):
            return Entries(A)


def scene_of(document, step=None):
    result = evaluate(document, partial=True)
    return draw(document, result, views_of(document, result)[0], step)


def arrows(scene, name="s"):
    return {i.key: i for i in scene.items if isinstance(i, Arrow) and i.key.partition(".")[0] == name}


def tips(scene, name="s"):
    return np.array([arrow.tip for arrow in arrows(scene, name).values()])


def on_the_page(units, camera):
    """The least length, and the least angle in degrees between two, as the camera sees them."""
    flat = (units @ camera.rotation()[:2].T) @ (1, 1j)
    return abs(flat).min(), min(abs(np.angle(u / v, deg=True)) for u, v in combinations(flat, 2))


def placement(scene, camera=AUTOMATIC):
    projection = layout(scene, (500, 400), camera, Look()).projection
    return [projection.scale, *projection.origin, *projection.rotation.ravel()]


def own_input(name, n, seed):
    declared = CONSTRUCTIONS[name]
    matrix = integers(n, n, seed, declared.takes == "symmetric") if declared.takes else None
    sizes = {"n": n, "degree": n - 1, "d": n, "count": n + 1}
    return Document(name, matrix, cos=0.05 * seed, parameters=sizes, style=Style(grid=True))


@pytest.mark.parametrize("name", CONSTRUCTIONS)
def test_every_item_has_a_key_of_its_own(name):
    for document in (
        Document(name),
        own_input(name, 2, 1),
        own_input(name, 5, 1),
    ):
        result = evaluate(document)
        for k, view in enumerate(views_of(document, result)):
            for step in [None, *np.arange(0, 0 if k else len(steps_of(document, result)), 0.5)[:30]]:
                scene = draw(document, result, view, step)
                items = () if isinstance(scene, Heat) else scene.items
                assert all(re.fullmatch(r"[a-z][\w-]*(\.[\w-]+)?", item.key) for item in items), view.name
                for keys in (
                    [i.key for i in items if i.label],
                    [i.key for i in items if isinstance(i, Arrow)],
                ):
                    assert len(set(keys)) == len(keys), (view.name, step, keys)
                for item in items:
                    if isinstance(item, Arrow) and isinstance(item.colour, int):
                        assert item.key.endswith(f".{item.column + 1}")


@pytest.mark.parametrize("name", ["sr", "triangular", "functions", "inverse", "polar", "spectrum", "doubly"])
@pytest.mark.parametrize("n", [3, 5])
def test_keys_outlast_a_new_matrix_and_a_new_angle(name, n):
    def named(document):
        result = evaluate(document)
        scenes = [draw(document, result, view) for view in views_of(document, result)]
        return [[(i.key, i.column) for i in scene.items] for scene in scenes if not isinstance(scene, Heat)]

    assert named(own_input(name, n, 1)) == named(own_input(name, n, 9))


def test_a_highlight_follows_the_column_and_not_the_colour():
    scene = scene_of(Document())
    scene = replace(scene, items=tuple(replace(item, colour=0) for item in scene.items))
    plain, lit = (layout(scene, (500, 400), AUTOMATIC, Look(), highlight=k).hits for k in (None, 1))
    assert [b.arrow.key for a, b in zip(plain, lit, strict=True) if b.arrow.width > a.arrow.width] == [
        "a.2",
        "s.2",
    ]


def test_the_camera_shows_every_result_and_the_plane_of_the_steps():
    for matrix in (TEXTBOOK, *(integers(3, 3, seed) for seed in range(100))):
        document = Document("sr", matrix)
        result = evaluate(document)
        camera = camera_of(document, result)
        length, angle = on_the_page(result.matrices["S"].T, camera)
        assert length > 0.4 and angle > 12 and not camera.automatic
        assert abs(result.data.Q[:, 2] @ camera.rotation()[2]) > 0.3


@pytest.mark.parametrize("name", ["doubly", "schur"])
def test_a_mirror_or_an_invariant_plane_is_not_seen_edge_on(name):
    scenes = [scene_of(Document(name, integers(3, 3, seed))) for seed in range(25)]
    planes = [
        (scene, item) for scene in scenes for item in scene.items if isinstance(item, Face) and item.solid
    ]
    assert len(planes) > 10
    for scene, plane in planes:
        assert abs(np.linalg.svd(plane.points)[2][2] @ resolved(AUTOMATIC, scene).rotation()[2]) > 0.2


def test_a_new_angle_hardly_turns_the_camera():
    for seed in range(20):
        documents = [Document("sr", integers(3, 3, seed), cos=cos) for cos in (0.6, 0.5, 0.3)]
        first, *others = (camera_of(document, evaluate(document)).rotation()[2] for document in documents)
        assert min(first @ eye for eye in others) > np.cos(np.radians(25))


def test_a_camera_that_was_set_or_orbited_stays():
    document = Document("sr", TEXTBOOK, camera=Camera(28, 20))
    assert camera_of(document, evaluate(document)) == Camera(28, 20)
    chosen = resolved(AUTOMATIC, scene_of(document))
    assert resolved(chosen.orbited(10, 0), scene_of(Document())).azimuth == pytest.approx(chosen.azimuth + 10)
    assert not AUTOMATIC.orbited(1, 1).automatic
    assert placement(scene_of(document), chosen) == placement(scene_of(document))


@pytest.mark.parametrize(
    "document",
    [
        *(Document("sr", integers(n, m, 0)) for n, m in [(2, 2), (3, 3), (5, 3), (6, 6)]),
        Document("sr", TEXTBOOK, camera=replace(AUTOMATIC, perspective=True)),
        Document("sr", TEXTBOOK, camera=Camera(100, -30, fill=True)),
        Document("sr", integers(2, 2, 0), view="gram"),
        Document("polar", integers(2, 2, 1)),
        Document("sdst", integers(3, 3, 1, symmetric=True), cos=0.1),
        Document("etf"),
    ],
)
@pytest.mark.parametrize("size", [(85, 78), (170, 75)])
def test_the_picture_fills_its_frame_and_stays_inside(document, size):
    document = replace(document, figure=Figure(*size, 9), style=Style(notes=False))
    ink = pixels(page_of(document, evaluate(document)), 72)[..., :3].min(axis=2) < 245
    across, down = (np.flatnonzero(ink.any(axis=axis)) for axis in (0, 1))
    assert max(np.ptp(across) / ink.shape[1], np.ptp(down) / ink.shape[0]) >= 0.9
    assert not (ink[[0, -1]].any() or ink[:, [0, -1]].any())


@pytest.mark.parametrize("name", ["sr", "polar", "schur", "doubly", "simplex", "sdst"])
@pytest.mark.parametrize("n", [3, 4])
def test_camera_and_frame_hold_still_through_the_steps(name, n):
    document = replace(own_input(name, n, 1), style=Style(notes=False))
    count = len(steps_of(document, evaluate(document)))
    first, *others = (scene_of(document, step) for step in np.arange(0, count - 1, 0.75))
    assert others and all(placement(scene) == placement(first) for scene in others)
    assert placement(scene_of(document))[3:] == placement(first)[3:]
    for scene in others:
        ends = np.array([hit.tip for hit in layout(scene, (500, 400), AUTOMATIC, Look()).hits])
        assert ((ends > 0) & (ends < (500, 400))).all()


def test_a_held_picture_does_not_move_and_grows_only_if_something_would_leave():
    wide, narrow = (scene_of(Document("inverse", TEXTBOOK, cos=cos)) for cos in (0.1, 0.8))
    assert placement(narrow) != placement(wide)
    wide, narrow = (replace(scene, note="") for scene in (wide, narrow))
    assert placement(framing.held(narrow, wide, AUTOMATIC)) == placement(wide)
    grown = framing.held(narrow, wide, AUTOMATIC, grow=True)
    assert placement(grown)[0] < placement(wide)[0] and placement(grown)[3:] == placement(wide)[3:]
    assert placement(framing.held(wide, grown, AUTOMATIC, grow=True)) == placement(grown)


def test_the_camera_turns_the_short_way_round():
    scene = framing.pinned(scene_of(Document()), AUTOMATIC)
    start, end = (
        replace(scene, viewpoint=(170, 10)),
        replace(scene, viewpoint=(-150, 30), extent=2 * scene.extent),
    )
    halfway = framing.between(start, end, 0.5)
    assert halfway.viewpoint == (190, 20) and halfway.extent == pytest.approx(1.5 * scene.extent)
    assert framing.same(end, framing.between(start, end, 1)) and not framing.same(start, halfway)


def test_the_frames_of_a_sweep_share_one_camera_and_one_frame():
    scenes = framing.steadied([scene_of(Document("polar", TEXTBOOK, cos=cos)) for cos in (-0.4, 0.2, 0.9)])
    assert placement(scenes[0]) == placement(scenes[1]) == placement(scenes[2])


@pytest.mark.parametrize(("n", "cos"), [(4, 0.5), (5, -0.2), (6, 0.5), (9, 0.3), (20, 0.5)])
def test_many_vectors_make_a_regular_cone_with_no_stub(n, cos):
    scene = scene_of(Document("sr", hilbert(4, 4, 0) if n == 4 else integers(n, n, 0), cos=cos))
    x, y, z = tips(scene).T
    assert z == pytest.approx(np.sqrt((1 + (n - 1) * cos) / n))
    assert x + 1j * y == pytest.approx(np.sqrt(1 - z**2) * np.exp(2j * np.pi * np.arange(len(z)) / len(z)))
    assert on_the_page(tips(scene), resolved(AUTOMATIC, scene))[0] > 0.4


def test_the_cone_is_regular_in_a_metric_and_at_the_simplex():
    matrix = integers(4, 4, 0)
    cone = tips(scene_of(Document("sr", matrix, parameters={"metric": "1 0 0 0; 0 2 1 0; 0 1 3 0; 0 0 0 4"})))
    assert cone == pytest.approx(tips(scene_of(Document("sr", matrix))))
    star = tips(scene_of(Document("sr", integers(5, 5, 0), cos=-1 / 4)))
    assert star[:, 2] == pytest.approx(0) and np.linalg.norm(star, axis=1) == pytest.approx(1)


def test_an_input_dragged_in_a_cone_lands_under_the_pointer():
    assert not arrows(scene_of(Document("sr", integers(5, 5, 0))), "a")  # only the steps need them
    document = Document("sr", integers(5, 5, 0), step=0)
    scene = scene_of(document)
    arrow = arrows(scene, "a")["a.2"]
    moved = document.with_column("matrix", 1, arrow.grip.move(arrow.tip + 0.2))
    shown = picture_of(Request(moved, held=scene), None).scenes[0]
    assert arrows(shown, "a")["a.2"].tip == pytest.approx(arrow.tip + 0.2, abs=0.01)


@pytest.mark.parametrize("name", ["sr", "triangular", "inverse", "polar", "schur", "doubly", "simplex"])
def test_any_three_vectors_can_be_seen_exactly(name):
    document = replace(own_input(name, 20, 1), cos=0.3, style=Style(picked=(18, 1, 4)))
    scene = scene_of(document)
    assert [(a.key, a.column, a.colour) for a in arrows(scene).values()] == [
        ("s.2", 1, 1),
        ("s.5", 4, 4),
        ("s.19", 18, 18),
    ]
    assert tips(scene) @ tips(scene).T == pytest.approx(
        numerics.gram(3, cos=-0.05 if name == "simplex" else 0.3)
    )
    assert "2, 5 and 19" in scene.note and not arrows(scene, "a")


def test_picked_vectors_keep_the_inputs_and_steps_that_lie_in_their_span():
    document = Document("sr", integers(5, 5, 0), style=Style(picked=(0, 1, 2)))
    assert list(arrows(scene_of(document), "a")) == ["a.1", "a.2", "a.3"]
    scene = scene_of(document, 10)
    assert tips(scene, "q") @ tips(scene).T == pytest.approx(np.zeros((1, 2)))
    assert "no vector 8" in scene_of(replace(document, style=Style(picked=(0, 1, 7)))).note


@pytest.mark.parametrize("dependent", ["stop", "skip"])
def test_a_dependent_column_is_drawn_in_the_span_it_falls_into(dependent):
    document = Document("sr", from_cells("1 0 1; 0 1 1; 1 0 1"), parameters={"dependent": dependent})
    scene = picture_of(Request(document), None).scenes[0]
    (plane,) = [item for item in scene.items if item.key == "span.2" and isinstance(item, Face)]
    assert plane.points @ (1, 0, -1) == pytest.approx(0) and np.linalg.norm(plane.points[0]) > np.sqrt(3)
    assert (
        arrows(scene, "a")["a.3"].tip == pytest.approx([1, 1, 1])
        and arrows(scene, "a")["a.3"].colour == "bad"
    )
    assert list(arrows(scene)) == ["s.1", "s.2"] and "$a_{3}$ lies in the span" in scene.note
    assert tips(scene_of(document, 9), "p") == pytest.approx(np.ones((1, 3)))  # nothing remains


def test_skipped_columns_pass_their_place_to_the_next():
    document = Document("sr", from_cells("0 1 2 0; 0 0 0 1"), cos=0.0, parameters={"dependent": "skip"})
    scene = scene_of(document)
    assert tips(scene) == pytest.approx(np.eye(2)) and "$a_{1}$ and $a_{3}$ lie" in scene.note
    assert {"$a_{1} = 0$", "span of $a_{2}$"} <= {item.label for item in scene.items}
    for step in np.arange(0, 12, 0.5):
        assert np.isfinite(tips(scene_of(document, step), "a")).all()


def test_the_grid_is_off_at_first_and_in_the_units_of_the_entries():
    document = Document("sr", from_cells("3 -1; 4 2"))
    assert "grid" not in [item.key for item in scene_of(document).items]
    assert arrows(scene_of(document), "a")["a.1"].grip.snap is None
    scene = scene_of(replace(document, style=Style(grid=True)))
    (grid,) = [item.points / 0.3 for item in scene.items if item.key == "grid" and isinstance(item, Curve)]
    assert (
        np.unique(grid[~np.isnan(grid)].round(9)) == pytest.approx(range(-4, 5)) and "side $1$" in scene.note
    )
    grip = arrows(scene, "a")["a.1"].grip
    assert list(grip.move(grip.snap(0.3 * np.array([1.9, -3.2])))) == [2, -3]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1 + 1e-15, "1"), (0.9988, "0.999"), (-0.9988, "−.999"), (0.99996, "≈1"), (0.003, "0.003"), (-1e-5, "≈0"),
        (1e-15, "0"), (-0.5, "−0.50"), (2.001, "≈2"), (12.34, "12.3"), (-345.6, "−346"), (54321.0, "$5.432×10^{4}$"),
    ],
)  # fmt: skip
def test_only_a_whole_number_is_printed_as_one(value, text):
    assert entry_text(value) == text


def test_only_a_zero_before_the_point_is_dropped_to_save_room():
    texts = [entry_text(value, limit=20, leading_zero=False) for value in (0.25, -0.5, 1.5, 10.5, 0.9988)]
    assert texts == [".25", "−.50", "1.50", "10.5", "≈1"]


def test_numbers_headings_and_sums_stand_by_their_cells():
    scene = heat(
        matrix_map(np.array([[1, -2, 3], [4, 5, 0.5]]), "T", columns="s", sums=True, blocks=((1, 0, 1, 2),))
    )
    drawing = layout(scene, (500, 300), Camera(), Look(), highlight=2)
    x, y, width, height = next(mark.box for mark in drawing.marks if isinstance(mark, Cells))
    found = {
        (m.text, np.floor((m.y - y) / height * 2), np.floor((m.x - x) / width * 3)) for m in drawing.overlay
    }
    rows = [
        ["", "$s_{1}$", "$s_{2}$", "$s_{3}$", ""],
        ["1", "1", "−2", "3", "2"],
        ["2", "4", "5", "0.50", "9.50"],
        ["", "5", "3", "3.50", "sums"],
    ]
    assert {(text, i - 1, j - 1) for i, row in enumerate(rows) for j, text in enumerate(row) if text} <= found
    outlines = [
        (m.points[[4, 2]] - (x, y)) / (width / 3, height / 2)
        for m in drawing.marks
        if getattr(m, "colour", None) in ("ink", 2)
    ]
    assert np.array(outlines) == pytest.approx(np.array([[(0, 1), (2, 2)], [(2, 0), (3, 2)]]))


@pytest.mark.parametrize("size", [(240, 220), (120, 110), (700, 100)])
def test_the_ends_of_the_scale_are_named_beside_their_colours(size):
    look = Look(font_size=9)
    drawing = layout(heat(matrix_map(np.array([[1.23, 0], [0, 1]]), "T")), size, Camera(), look)
    scale = [mark for mark in drawing.marks if isinstance(mark, Cells)][-1]
    x, y, width, height = scale.box
    for text, value in (("$1.3$", 1.0), ("$−1.3$", -1.0)):
        (label,) = [mark for mark in drawing.overlay if mark.text == text]
        corner = -1 if (label.x > x + width / 2 if width > height else label.y > y + height / 2) else 0
        assert list(scale.rgb[corner, corner]) == list(number_colours(np.array([value]), True, look)[0])


@pytest.mark.parametrize(("n", "numbers"), [(3, True), (6, True), (12, False)])
def test_in_a_journal_column_numbers_are_left_out_before_they_shrink(n, numbers):
    document = Document("sr", integers(n, n, 0), view="gram", figure=Figure(85, 78, 9))
    labels = page_of(document, evaluate(document)).panels[0].drawing.overlay
    assert min(label.size for label in labels) >= 6
    assert (
        sum(label.text.endswith(".50") for label in labels) >= n * n - n
        if numbers
        else len(labels) < 4 * n + 5
    )


def test_a_heat_map_keeps_its_scale_while_it_is_held():
    before, after = (scene_of(Document("triangular", cos=cos, view="matrices")) for cos in (0.5, 0.9))
    assert after.limit > before.limit == framing.held(after, before, AUTOMATIC, grow=True).limit


def test_scaled_columns_get_a_colour_scale_of_their_own():
    A = from_cells("2 -1 1; 1 2 0; -1 1 2")
    plain, scaled = (scene_of(Document("sr", A, cos=cos, view="factors")) for cos in (0.0, 0.92))
    assert (plain.maps[1].title, scaled.maps[1].title) == ("$R$", "$R$, columns scaled")
    assert framing.held(scaled, plain, AUTOMATIC).limit == 1
    assert framing.held(plain, scaled, AUTOMATIC).limit == 2.5  # r₁₁ = √6
    assert [scene.limit for scene in framing.steadied([plain, scaled])] == [2.5, 1]


def test_a_ringed_tip_with_no_label_has_room_for_its_ring():
    scene = scene_of(Document("inverse", from_cells("1 2 0; 2 0 1; 2 1 -1")))
    drawing = layout(scene, (700, 420), AUTOMATIC, Look())
    tops = [hit.tip[1] - 8 * drawing.look.unit for hit in drawing.hits if hit.arrow.grip]
    below_the_legend = 1.45 * drawing.look.font_size  # its one row, and the margin
    assert len(tops) == 3 and min(tops) > below_the_legend


def test_a_sampled_heat_map_states_what_is_left():
    M = np.arange(300.0)[:, None] + np.zeros(4)
    scene = sampled(heat(matrix_map(M, "T"), note="Rows."), 50)
    assert scene.note == "Rows. Sampled: one in 6 is shown." and list(scene.maps[0].values[:3, 3]) == [
        0,
        6,
        12,
    ]


def test_a_panel_asks_for_the_shape_of_what_it_holds():
    def shapes(document):
        return [width / height for width, height in needs(scene_of(document), AUTOMATIC, Look())]

    assert shapes(Document("simplex", parameters={"n": 2})) == [pytest.approx(1, abs=0.05)]
    assert max(shapes(Document(view="gram"))) > 1.7 and min(shapes(Document(view="gram"))) < 0.6
