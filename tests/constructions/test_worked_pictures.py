"""Steps, shadows, crowds and scenery: the parts of pictures that a 2×2 example does not reach."""

import re
from dataclasses import replace
from itertools import combinations
from math import sqrt

import numpy as np
import pytest

from equiangular_gui.document.document import Document
from equiangular_gui.document.entries import Entries, from_cells
from equiangular_gui.document.evaluation import draw, evaluate, find_view, steps_of
from equiangular_gui.document.packing_search import searched
from equiangular_gui.document.style import Style
from equiangular_gui.scene.model.primitives import Arrow, Curve, Dots, Ellipsoid, Face, Text
from equiangular_gui.typesetting import markup

PAIR = "0.6 1; 0.8 2"  # Gram–Schmidt gives (0.6, 0.8) and (−0.8, 0.6)
SCENERY = {"sphere", "axis", "grid", "angle", "right-angle"}
UPPER = "1 1 1; 0 1 1; 0 0 1"  # and here the axes


def document_of(name, matrix=None, cos=0.6, style=None, **parameters):
    if matrix is not None:
        matrix = from_cells(matrix) if isinstance(matrix, str) else Entries(matrix)
    return Document(name, matrix, cos=cos, parameters=parameters, style=style or Style())


def picture(document, view=None, step=None):
    result = evaluate(document, partial=True)
    view = find_view(document, result, view) if view else document.declaration.views_of(result)[0]
    return draw(document, result, view, step)


def parts(scene, key, kind=object):
    """Those of one object, or of a whole set."""
    return [
        item
        for item in scene.items
        if key in (item.key, item.key.partition(".")[0]) and isinstance(item, kind)
    ]


def part(scene, key, kind=Arrow):
    (found,) = parts(scene, key, kind)
    return found


def tips(scene, key):
    return np.array([arrow.tip for arrow in parts(scene, key, Arrow)])


def points(scene, key, kind=Curve):
    found = np.vstack([item.points for item in parts(scene, key, kind)])
    return found[~np.isnan(found[:, 0])]


def sets_in(scene):
    return {item.key.partition(".")[0] for item in scene.items} - SCENERY


def near(values, tolerance=1e-6):
    return pytest.approx(np.array(values, dtype=float), abs=tolerance)


def lengths(rows):
    return np.linalg.norm(rows, axis=-1)


def gram(n, cos):
    return np.where(np.eye(n), 1, cos)


def random(rows, columns=None):
    return np.random.default_rng(rows).normal(size=(rows, columns or rows))


def numbers_in(text):
    """Without indices and powers."""
    bare = re.sub(r"[_^](\{[^}]*\}|.)", "", text).replace("−", "-")
    return [float(number) for number in re.findall(r"(?<![\w.)])-?\d+(?:\.\d+)?", bare)]


# The Equiangular Algorithm


def test_each_step_of_a_column_shows_its_own_scaffolding():
    document = document_of("sr", UPPER)
    shown = [sets_in(picture(document, step=step)) - {"a", "s"} for step in range(7, 14)]
    assert shown == [
        {"cone"},
        set(),
        {"span", "p", "remainder"},
        {"span", "p", "remainder", "q"},
        {"span", "q", "z"},
        {"q", "z", "tilt", "v"},
        {"cone"},
    ]
    assert [len(tips(picture(document, step=step), "s")) for step in (0, 1, 6, 7, 12, 13)] == [
        0,
        1,
        1,
        2,
        2,
        3,
    ]
    assert [len(parts(picture(document, step=step), "angle", Curve)) for step in (6, 7, 12, 13)] == [
        0,
        1,
        1,
        3,
    ]


def test_the_input_at_hand_stands_out_and_the_others_step_back():
    document = document_of("sr", UPPER)
    usual = part(picture(document), "a.3")
    for step, column in ((2, 2), (4, 2), (8, 3), (10, 3)):
        scene = picture(document, step=step)
        at_hand, other = part(scene, f"a.{column}"), part(scene, "a.1")
        assert at_hand.opacity == 1 and usual.width < at_hand.width <= 2 and at_hand.label
        assert 0.1 < other.opacity < 0.5 * usual.opacity and other.width == usual.width
    assert (
        part(picture(document, step=5), "a.2").opacity
        < usual.opacity
        == part(picture(document, step=1), "a.2").opacity
    )


def test_half_way_through_a_step_everything_is_half_way():
    document, a, foot, q = (
        document_of("sr", PAIR),
        np.array([1, 2]),
        np.array([1.32, 1.76]),
        np.array([-0.8, 0.6]),
    )
    assert part(picture(document_of("sr", "2 0; 0 1"), step=0.5), "s.1").tip == near([1.5, 0])
    assert part(picture(document, step=2.5), "p.2").tip == near((a + foot) / 2)
    rising = part(picture(document, step=3.5), "q.2")
    assert rising.tail == near(foot / 2) and rising.tip == near((a + q) / 2) and rising.opacity == 1
    assert part(picture(document, step=4.5), "z.2").tip == near([0.3, 0.4])
    tilting = picture(document, step=5.5)
    assert part(tilting, "v.2").tip @ np.array([q, (-0.28, 0.96)]).T == near([sqrt(0.9)] * 2)
    trail = points(tilting, "tilt.2")
    assert trail[[0, -1]] == near([q, part(tilting, "v.2").tip]) and part(tilting, "q.2").dashed
    assert points(tilting, "tilt.2", Face) == near([*trail, (0, 0)])


def test_the_third_column_is_projected_on_a_plane_and_tilted_toward_the_diagonal_of_a_rhombus():
    document = document_of("sr", UPPER)
    projected, summed = picture(document, step=9), picture(document, step=11)
    assert part(projected, "p.3").tip == near([1, 1, 0]) and part(projected, "remainder.3", Curve).dashed
    plane = part(projected, "span.2", Face)
    assert plane.solid and not plane.points[:, 2].any() and np.ptp(lengths(plane.points)) < 1e-9
    assert 1 < lengths(plane.points)[0] < 1.5 and part(projected, "span.2", Curve).fades
    assert part(summed, "z.3").tip == near([1.6, 0.8, 0]) and "sum" in part(summed, "z.3").label
    assert (
        points(summed, "z.3") == near([(1, 0, 0), (1.6, 0.8, 0), (0.6, 0.8, 0)])
        and part(summed, "z.3", Curve).dashed
    )
    assert not any(item.label for item in parts(summed, "axis"))  # its z would be taken for the sum


def test_the_spokes_of_a_cone_run_from_the_origin_to_its_rim_also_in_a_metric():
    M = np.diag([4.0, 1.0, 2.0])
    scene = picture(document_of("sr", UPPER, metric="4 0 0; 0 1 0; 0 0 2"), step=13)
    for k, axis in enumerate(tips(scene, "s")[:2], 1):
        spokes, rim = parts(scene, f"cone.{k}", Curve)
        starts, ends = spokes.points[::3], np.vstack([spokes.points[1::3], rim.points])
        assert not starts.any() and len(starts) >= 8 and spokes.opacity < 0.4 * rim.opacity
        assert ends @ M @ axis == pytest.approx(0.6) and (ends @ M * ends).sum(axis=1) == pytest.approx(1)


@pytest.mark.parametrize("cos", [0.6, -0.2])
def test_the_numbers_in_the_steps_are_those_of_the_vectors(cos):
    document = document_of("sr", "2 1 1 3; 0 3 2 1; 0 0 2 1; 0 0 0 5", cos)
    result = evaluate(document)
    steps, A, S = steps_of(document, result), result.problem.A, result.matrices["S"]
    assert numbers_in(steps[1].formula) == [2] and [step.column for step in steps] == [
        None,
        0,
        *np.repeat([1, 2, 3], 6),
        None,
    ]
    for j in (1, 2, 3):
        tangent = np.linalg.norm(S[:j, j]) / S[j, j]
        wanted = [
            lengths(A[:, j]),
            lengths(A[:j, j]),
            A[j, j],
            lengths(S[:, :j].sum(axis=1)),
            tangent,
            1 / S[j, j],
        ]
        own = steps[6 * j - 4 : 6 * j + 2]
        assert [abs(numbers_in(step.formula)[-1]) for step in own] == near(wanted, 1e-3)
        assert numbers_in(own[4].sentence) == near([np.degrees(np.arctan(tangent))], 0.05)
        assert ("toward" in own[4].sentence) == ("+" in own[4].formula) == (cos > 0)
        assert re.findall(r"s_\{?(\d)", own[3].formula + own[5].formula) == [str(k + 1) for k in range(j + 1)]
        assert f"a_{j + 1}" in own[0].sentence.replace("{", "") and ("cones" in own[5].sentence) == (j > 1)


def test_only_the_first_eight_columns_are_taken_step_by_step():
    for n in (8, 9):
        document = document_of("sr", random(n), 0.3)
        steps = steps_of(document, evaluate(document))
        assert len(steps) == 3 + 7 * 6 and ("The rest" in steps[-1].sentence) == (n > 8)
        assert len(tips(picture(document, step=len(steps) - 2), "s")) == 8
    assert len(tips(picture(document, step=len(steps) - 1.5), "s")) == 9


def test_in_a_cone_the_steps_show_shadows_that_keep_their_linear_relations():
    document = document_of("sr", np.triu(np.ones((5, 5))), 0.4)
    assert "a" not in sets_in(picture(document)) and "shadows" not in picture(document).note
    scene = picture(document, step=10)
    assert "shadows" in scene.note and parts(scene, "cone", Face)
    assert part(scene, "p.3").tip == near(part(scene, "a.2").tip)  # as a₃ = a₂ + e₃
    assert 0.5 < lengths(tips(scene, "a")).max() < 1
    summed = picture(document, step=11)
    assert (
        part(summed, "z.3").tip == near(tips(summed, "s").sum(axis=0) / sqrt(2.8))
        and "/" in part(summed, "z.3").label
    )


def test_dependent_columns_are_named_and_a_zero_column_is_a_dot():
    def skipping(cells):
        document = document_of("sr", cells, dependent="skip")
        return picture(document), " ".join(evaluate(document).notes)

    scene, note = skipping("1 2 0 0; 0 0 0 1")
    assert re.findall(r"a_\{(\d)", scene.note) == ["2", "3"] and "Columns 2 and 3 are" in note
    assert part(scene, "a.3", Dots).label == "$a_{3} = 0$" and not part(scene, "a.3").label
    assert part(scene, "a.2").colour == "bad" and part(scene, "a.2").opacity == 1
    assert np.abs(points(scene, "span.1")) == near([(2.2, 0)] * 2)
    scene, note = skipping("1 1 1 1 1 1 1 0; 0 0 0 0 0 0 0 1")
    assert re.findall(r"a_\{(\d)", scene.note) == ["2", "3", "4", "5"] and "2 more" in scene.note
    assert "Columns 2, 3, 4, 5, 6 and 7 are" in note and "Column 2 is" in skipping("1 2 0; 0 0 1")[1]
    assert "9 columns are" in skipping("1 " * 10 + "0; " + "0 " * 10 + "1")[1]


def test_a_column_turns_red_when_nothing_is_left_of_it():
    document = document_of("sr", "1 2 0; 0 0 1", dependent="skip")
    assert [part(picture(document, step=step), "a.2").colour for step in (3, 3.4, 3.6, 4)] == [
        1,
        1,
        "bad",
        "bad",
    ]


@pytest.mark.parametrize(
    ("cells", "scaled"),
    [
        ("3.9 0; 0 1", False),
        ("4.1 0; 0 1", True),
        ("0.09 0; 0 0.01", True),
        ("0.15 0; 0 0.0002", False),
        ("1 0; 0 0.0009", True),
    ],
)
def test_the_columns_of_R_are_scaled_when_they_would_not_show_beside_S(cells, scaled):
    R = picture(document_of("sr", cells, 0.0), "factors").maps[1]
    assert ("scaled" in R.title) == scaled and R.values == near(
        np.eye(2) if scaled else from_cells(cells).values
    )


def test_gram_schmidt_can_be_shown_too():
    assert "orthonormal" not in sets_in(picture(document_of("sr", PAIR)))
    scene = picture(document_of("sr", PAIR, gram_schmidt=True))
    assert (
        tips(scene, "orthonormal") == near([(0.6, 0.8), (-0.8, 0.6)]) and part(scene, "orthonormal.2").dashed
    )


@pytest.mark.parametrize(("n", "stride"), [(10, 1), (11, 2), (21, 5), (51, 10), (101, 10)])
def test_the_stability_plot_marks_the_chosen_method_and_counts_the_columns(n, stride):
    scene, shown = picture(document_of("sr", np.eye(n), 0.0, method="modified"), "stability"), min(n, 100)
    assert [value for value, _ in scene.x.ticks] == [*range(stride, shown + 1, stride)]
    assert list(points(scene, "stable")[:, 0]) == [*range(1, shown + 1)] and ("first 100" in scene.note) == (
        n > 100
    )
    assert scene.y.low < points(scene, "stable")[0, 1] < -16 and bool(parts(scene, "stable", Dots)) == (
        n <= 20
    )
    widths = [part(scene, method, Curve).width for method in ("modified", "classical", "stable")]
    assert widths[0] > 1.5 * widths[1] == 1.5 * widths[2]
    assert [(value, markup.plain(text)) for value, text in scene.y.ticks][-1] == (
        0,
        "1",
    ) and scene.y.high <= 1


# Inputs, crowds and scenery


@pytest.mark.parametrize(
    "length", [0.001, 0.02, 0.29, 0.31, 2.2, 2.4, 3.1, 3.9, 5.2, 6.3, 7.9, 9, 15, 19, 25, 1e6]
)
def test_inputs_are_drawn_at_their_length_or_at_the_round_multiple_that_the_note_gives(length):
    scene = picture(document_of("sr", length * np.eye(2)))
    scale = part(scene, "a.1").tip[0] / length
    if 0.3 < length < 2.3:
        assert scale == pytest.approx(1) and "times" not in scene.note
    else:
        assert 1.06 < scale * length <= 1.61 and f"${markup.number(scale)}$ times" in scene.note
        assert f"{scale:.1e}"[:3] in ("1.0", "1.5", "2.0", "2.5", "3.0", "4.0", "5.0", "6.0", "8.0")


def test_inputs_of_very_different_lengths_show_only_their_directions():
    scene = picture(document_of("sr", "1 0; 0 0.0009"))
    assert (
        "directions" in scene.note
        and np.ptp(lengths(tips(scene, "a"))) < 1e-9
        and 1 < tips(scene, "a").max() < 2
    )
    assert "directions" not in picture(document_of("sr", "1 0; 0 0.0011")).note


def test_a_dragged_input_is_rounded_to_what_a_pointer_can_mean():
    for scale, wanted in ((1, [0.57, 0.12]), (100, [38, 8])):
        arrow = part(picture(document_of("sr", scale * np.eye(2))), "a.1")
        assert arrow.grip.move(np.array([0.5678, 0.1234])).tolist() == wanted and arrow.grip.snap is None


@pytest.mark.parametrize(("length", "side"), [(1, 0.5), (3, 1), (10, 1), (30, 10), (70, 20), (0.1, 0.02)])
def test_the_grid_has_round_squares_under_every_tip_and_tips_snap_to_it(length, side):
    scene = picture(document_of("sr", length * np.array([[1, -0.3], [0, -0.8]]), style=Style(grid=True)))
    arrow, lines = part(scene, "a.1"), points(scene, "grid")
    step = side * arrow.tip[0] / length
    assert f"side ${side:g}$" in scene.note and arrow.grip.snap(step * np.array([1.4, -2.6])) == near(
        [step, -3 * step]
    )
    everything = np.vstack([tips(scene, "a"), (-1, -1), (1, 1)])
    for spare in (everything.min(axis=0) - lines.min(axis=0), lines.max(axis=0) - everything.max(axis=0)):
        assert (spare > -1e-9).all() and (spare < step - 1e-9).all()
    for axis, starts, ends in ((0, lines[::2], lines[1::2]), (1, lines[::2], lines[1::2])):
        assert np.diff(starts[starts[:, axis] == ends[:, axis], axis]) == pytest.approx(step)


def test_in_space_a_dotted_line_drops_from_each_input_to_the_grid():
    scene = picture(document_of("sr", UPPER, style=Style(grid=True)))
    assert points(scene, "drop.3") == near([(1, 1, 1), (1, 1, 0)]) and part(scene, "drop.3", Curve).dash
    assert len(parts(scene, "drop")) == 3 and not parts(
        picture(document_of("sr", PAIR, style=Style(grid=True))), "drop"
    )


@pytest.mark.parametrize("n", [2, 3])
def test_axes_run_both_ways_past_the_ball_and_in_space_the_negative_half_is_fainter(n):
    scene = picture(
        document_of("sr", np.eye(n), metric=" ; ".join(" ".join(map(str, row)) for row in np.eye(n) / 4))
    )
    ahead, behind = parts(scene, "axis.y", Curve)
    assert ahead.points == near(-behind.points) and not ahead.points[0].any() and 2 < ahead.points[1, 1] < 2.5
    assert (behind.opacity < 0.5 * ahead.opacity) == (n == 3) and behind.opacity <= ahead.opacity < 0.7
    assert ahead.width <= 1 and part(scene, "sphere", Ellipsoid).matrix == near(2 * np.eye(n))


def test_chosen_coordinates_are_drawn_on_axes_that_bear_their_names():
    document = document_of("triangular", n=5, style=Style(coordinates=(4, 0, 2)))
    scene, S = picture(document), evaluate(document).matrices["S"]
    assert (
        tips(scene, "s") == near(S[[4, 0, 2]].T) and "distorted" in scene.note and not parts(scene, "angle")
    )
    assert [text.label for text in parts(scene, "axis", Text)] == ["$x_{5}$", "$x_{1}$", "$x_{3}$"]
    assert parts(picture(replace(document, style=Style(coordinates=(5, 0, 2)))), "cone")
    assert "no vector 6" in picture(replace(document, style=Style(picked=(5, 0, 2)))).note


def test_a_crowd_is_drawn_lighter_and_only_in_part():
    six, seven, sixteen, seventeen = (picture(document_of("triangular", n=n)) for n in (6, 7, 16, 17))
    assert part(six, "s.1").width > part(seven, "s.1").width > 2
    assert part(six, "cone", Text).label == "sum" and not part(seven, "cone", Text).label
    assert len(tips(seventeen, "s")) == 16 and "16 of 17" in seventeen.note and "first" not in sixteen.note
    eight, nine = (parts(picture(document_of("inverse", np.eye(n), 0.2)), "d") for n in (8, 9))
    assert (
        all(arrow.label for arrow in eight) and [bool(arrow.label) for arrow in nine] == [True] + [False] * 8
    )
    five, six = (part(picture(document_of("polar", np.eye(n))), "q.1") for n in (5, 6))
    assert five.label and not six.label and six.opacity < 0.6 * five.opacity < 0.5


@pytest.mark.parametrize(("cos", "labels"), [(-0.4, 3), (0.6, 3), (0.7, 1), (0.9, 1)])
def test_three_equal_angles_are_all_labelled_while_there_is_room(cos, labels):
    arcs = parts(picture(document_of("triangular", cos=cos, n=3)), "angle", Curve)
    assert len(arcs) == 3 and sum(bool(arc.label) for arc in arcs) == labels and arcs[0].label


def test_narrow_angles_get_wider_arcs():
    radii = [
        lengths(points(picture(document_of("triangular", cos=cos, n=3)), "angle.1-2"))[0]
        for cos in (-0.4, -0.2, 0.8, 0.9)
    ]
    assert radii[0] < radii[1] == pytest.approx(radii[2]) and radii[3] > radii[2] + 0.01


def test_a_large_matrix_is_sampled_at_even_steps_that_the_note_gives():
    document = document_of("triangular", n=257)
    scene = picture(document, "matrices")
    assert np.array_equal(scene.maps[0].values, evaluate(document).matrices["S"][::2, ::2])
    assert (
        scene.maps[0].strides == picture(document, "gram").maps[0].strides == (2, 2)
        and "one in 2" in scene.note
    )
    assert not picture(document_of("triangular", n=256), "matrices").note


# Properties and factorisations


def test_dual_vectors_are_orthogonal_to_all_but_their_partner_and_are_shortened_when_long():
    scene = picture(document_of("inverse", UPPER, 0.5))
    assert tips(scene, "d") @ tips(scene, "s").T == near(np.eye(3)) and "shortened" not in scene.note
    assert all(arrow.dashed for arrow in parts(scene, "d")) and not any(
        arrow.label for arrow in parts(scene, "a")
    )
    assert (
        len(
            {round(lengths(points(scene, key))[0], 6) for key in ("angle.1-2", "dual-angle", "partner-angle")}
        )
        == 3
    )
    scene = picture(document_of("inverse", PAIR, 0.96))
    assert lengths(tips(scene, "d")) == near([2, 2]) and "3.57" in scene.note


@pytest.mark.parametrize("n", [3, 5])
def test_the_polar_steps_stretch_along_the_sum_and_then_shrink_across_it(n):
    document = document_of("polar", random(n), 0.36)
    along, steps = sqrt(1 + (n - 1) * 0.36), steps_of(document, evaluate(document))
    assert [numbers_in(step.formula)[-1] for step in steps[1:4]] == near([sqrt(n), along, 0.8], 1e-3)
    assert steps[2].sentence.startswith("Stretch") and steps[3].sentence.startswith("Shrink")
    assert [sets_in(picture(document, step=step)) for step in (0, 1)] == [{"q"}, {"q", "sum"}]
    for step, across in ((2, 1), (3, 0.8)):
        scene = picture(document, step=step)
        stretch, (low, high) = part(scene, "ellipsoid", Ellipsoid).matrix, points(scene, "sum")
        assert np.linalg.eigvalsh(stretch) == near([across, across, along]) and stretch @ high == near(
            along * high
        )
        assert tips(scene, "s") == near(tips(scene, "q") @ stretch) and not parts(scene, "angle")
        assert (
            low == near(-high)
            and along < lengths(high) < 1.2 * along
            and part(scene, "sum", Text).point == near(high)
        )
        assert points(scene, "trail") == near(np.hstack([tips(scene, "q"), tips(scene, "s")]).reshape(-1, 3))
    obtuse = replace(document, cos=-0.1)
    assert steps_of(obtuse, evaluate(obtuse))[2].sentence.startswith("Shrink")


@pytest.mark.parametrize(
    ("name", "view", "first", "second"),
    [("polar", "root-vectors", "g", "b"), ("doubly", "vectors", "s", "r")],
)
def test_a_second_set_on_the_same_cone_stands_half_way_between_the_first(name, view, first, second):
    scene = picture(document_of(name, random(5)), view)
    one, other = (tips(scene, key) for key in (first, second))
    assert np.angle(other @ (1, 1j, 0) / (one @ (1, 1j, 0))) == pytest.approx(np.pi / 5)
    assert (
        other[:, 2] == near(one[:, 2])
        and lengths(other) == near(lengths(one))
        and part(scene, f"{second}.1").dashed
    )


@pytest.mark.parametrize("n", [3, 5])
def test_the_mirror_carries_the_sum_to_e_and_each_column_to_its_image(n):
    document = document_of("doubly", random(n), 0.3)
    scenes = [picture(document, step=step) for step in range(6)]
    assert [sets_in(scene) - {"s", "cone"} for scene in scenes[:5]] == [
        set(),
        {"sum"},
        {"sum", "e"},
        {"sum", "e", "mirror"},
        {"e", "mirror", "before", "trail"},
    ]
    total, e, before = part(scenes[3], "sum").tip, part(scenes[3], "e").tip, tips(scenes[0], "s")
    normal = (total - e) / lengths(total - e)
    S = evaluate(document_of("sr", random(n), 0.3)).matrices["S"]
    assert total @ e / (e @ e) == pytest.approx(S.sum() / lengths(S.sum(axis=1)) / sqrt(n))
    assert (
        np.cross(total, before.sum(axis=0)) == near([0] * 3)
        and np.abs(points(scenes[3], "mirror") @ normal).max() < 1e-9
    )
    assert tips(scenes[4], "s") == near(before - 2 * np.outer(before @ normal, normal))
    assert tips(scenes[4], "before") == near(before) and part(scenes[4], "before.1").opacity < 0.4
    turning = part(picture(document, step=3.5), "sum").tip
    assert turning @ e == pytest.approx(turning @ total) and lengths(turning) == pytest.approx(lengths(e))
    assert (
        "row" in scenes[5].note
        and "row" not in scenes[4].note
        and ("mirror" in sets_in(scenes[5])) == (n == 3)
    )
    steps = steps_of(document, evaluate(document))
    assert numbers_in(steps[1].formula) + numbers_in(steps[2].formula) == near(
        [lengths(S.sum(axis=1)), sqrt(1 + 0.3 * (n - 1))], 1e-3
    )


def test_the_angle_of_a_product_lies_on_its_curve():
    scene = picture(document_of("doubly-product", random(4), 0.5, cos2=0.3), "angle")
    ((theta, third),) = points(scene, "product", Dots)
    assert third == pytest.approx(np.degrees(np.arccos(1.1 / 1.45)))
    assert np.interp(theta, *points(scene, "product").T) == pytest.approx(third, abs=0.05)
    assert np.ptp(points(scene, "theta"), axis=1).max() == 0 and scene.y.low == 0 and scene.y.degrees


def test_schur_vectors_tilt_within_the_invariant_subspaces():
    document = document_of("schur", "1 2 3; 0 4 5; 0 0 6")
    scene = picture(document)
    assert [sets_in(picture(document, step=step)) for step in (0, 1)] == [{"q"}, {"q", "span"}]
    assert not parts(picture(document, step=2), "angle") and len(parts(scene, "angle", Curve)) == 3
    assert [item.label for item in parts(scene, "span") if item.label] == [
        "invariant line",
        "invariant plane",
    ]
    assert not points(scene, "span.1")[:, 1:].any() and not points(scene, "span.2")[:, 2].any()
    for k in (2, 3):
        assert points(scene, f"trail.{k}")[[0, -1]] == near(
            [part(scene, f"q.{k}").tip, part(scene, f"s.{k}").tip]
        )
    rotating = document_of("schur", "1 -2 3; 2 1 5; 0 0 6")
    assert "1 real and 1 complex block." in steps_of(rotating, evaluate(rotating))[0].sentence
    assert [item.key for item in parts(picture(rotating), "span", Face)] == ["span.2"]
    assert "3 real and 0 complex blocks." in steps_of(document, evaluate(document))[0].sentence


def test_eigenvectors_that_meet_at_different_angles_are_marked_and_not_called_s():
    scene = picture(document_of("eigenvectors", "1 1 1; 0 2 3; 0 0 4"))
    assert not parts(scene, "s") and {arc.colour for arc in parts(scene, "angle", Curve)} == {"bad"}
    for k, arrow in enumerate(parts(scene, "v"), 1):
        value = numbers_in(arrow.legend)[0]
        assert np.array([[1, 1, 1], [0, 2, 3], [0, 0, 4]]) @ arrow.tip == near(value * arrow.tip)
        far, origin = points(scene, f"eigenline.{k}")
        assert (
            far == near(-lengths(far) * arrow.tip)
            and 1 < lengths(far) < 1.3
            and not origin.any()
            and f"{{{k}}}" in arrow.legend
        )
    assert "bad" not in {item.colour for item in picture(Document("eigenvectors")).items}


def test_the_spectrum_lies_in_a_ring_and_so_does_a_cloud_of_other_spectra():
    document = document_of("spectrum", random(4), 0.36, cloud=True)
    scene, inner, outer = picture(document), 0.8, sqrt(2.08)
    assert np.unique(lengths(points(scene, "ring", Face)).round(9)) == near([inner, outer])
    x, y = points(scene, "ring", Face).T
    assert abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 == pytest.approx(np.pi * (2.08 - 0.64), rel=0.01)
    assert (
        outer < min(scene.x.high, -scene.x.low, scene.y.high) < max(scene.x.high, scene.y.high) < 1.2 * outer
    )
    real, unitary = (points(scene, f"cloud.{kind}", Dots) for kind in ("real", "complex"))
    for cloud in (real, unitary):
        assert inner - 1e-9 < lengths(cloud).min() < 0.85 and 1.3 < lengths(cloud).max() < outer + 1e-9
        assert len(cloud) == 600 and abs(cloud[:, 0].mean()) < 0.06
    assert real[:, 1].sum() == pytest.approx(0) and unitary[:, 1].all()
    assert part(scene, "cloud.real", Dots).radius < 0.4 * part(scene, "lambda.1", Dots).radius
    assert not parts(picture(document.with_parameters({"cloud": False})), "cloud")
    assert (np.diff(np.angle(points(scene, "lambda", Dots) @ (1, 1j)).round(9) % (2 * np.pi)) >= 0).all()


def test_the_bounds_and_moduli_of_a_spectrum_go_by_its_size():
    document = document_of("spectrum", random(4), 0.36)
    bounds, moduli = picture(document, "bounds"), picture(document, "moduli")
    theta, along = points(bounds, "bound.along").T
    assert along**2 == near(1 + 3 * np.cos(np.radians(theta))) and bounds.y.low == 0 and 2 < bounds.y.high < 4
    assert points(bounds, "ring", Face) == near(
        [*points(bounds, "bound.along"), *points(bounds, "bound.across")[::-1]]
    )
    assert part(bounds, "bound.across", Curve).dashed and points(bounds, "condition")[0, 1] > bounds.y.high
    assert points(moduli, "modulus")[[0, -1]] == near([(0, 0.8), (2, sqrt(2.08))])
    assert (
        -0.1 < moduli.x.low < 0 == moduli.y.low
        and 2 < moduli.x.high < 2.1
        and 1 < moduli.y.high / sqrt(2.08) < 1.2
    )


def test_many_eigenvalues_are_plain_dots_and_their_paths_are_left_out_with_a_note():
    assert len(parts(picture(document_of("spectrum", random(12)), "moduli"), "lambda")) == 12
    assert len(part(picture(document_of("spectrum", random(13)), "moduli"), "lambda", Dots).points) == 13
    document = document_of("spectrum", random(41))
    assert "n = 40" in evaluate(document).notes[0] and not parts(picture(document), "paths")
    assert (
        not parts(picture(document, "bounds"), "paths")
        and not evaluate(document_of("spectrum", random(40))).notes
    )


def test_the_axes_of_a_quadric_slide_from_the_principal_to_the_equiangular_ones():
    document = document_of("sdst", "1 9")
    first, turned, last = (picture(document, step=step) for step in (1, 2, 3))
    assert sets_in(first) == {"quadric", "u"} and not parts(turned, "angle") and parts(last, "angle")
    assert tips(first, "u") == near(tips(last, "u")) and tips(turned, "s") == near(tips(last, "s"))
    starts, ends = points(last, "directions").reshape(2, 2, 2).transpose(1, 0, 2)
    assert starts == near(tips(last, "s")) and (starts * ends).sum(axis=1) == near(
        lengths(starts) * lengths(ends)
    )
    assert (lengths(ends) >= np.maximum(lengths(starts), lengths(points(last, "angle.1-2"))[0]) - 1e-9).all()
    assert not parts(last, "sphere") and "x = 1$" in last.note
    steps = steps_of(document, evaluate(document))
    assert numbers_in(steps[0].formula) + sorted(numbers_in(steps[1].formula)) == near(
        [1, 9, 1.693, 8.307], 1e-3
    )


@pytest.mark.parametrize(("cells", "level"), [("-1 -9", "= −1"), ("-1 9", "= ±1")])
def test_the_note_gives_the_level_of_the_quadric(cells, level):
    scene = picture(document_of("sdst", cells, 0.0))
    assert level in scene.note and "Sections" not in scene.note
    if "±" in level:
        levels = 7.2 * points(scene, "quadric") ** 2 @ (-1, 1 / 9)
        assert np.abs(levels) == pytest.approx(1) and levels.sum() == pytest.approx(0, abs=1e-9)
        assert points(scene, "quadric").mean(axis=0) == near([0, 0])


def test_without_a_factorisation_the_three_longest_principal_axes_are_shown():
    scene = picture(document_of("rsst", "1 -16 4 25 9"))
    assert (
        [arrow.column for arrow in parts(scene, "u")] == [0, 3, 4]
        and "only" in scene.note
        and "Sections" in scene.note
    )
    assert lengths(tips(scene, "u")) * sqrt(20) == near([4, 3, 5])


def test_the_roots_of_g_are_told_apart_as_real_or_not_in_every_view():
    document = document_of("roots", "1 2 9", 0.6)
    roots = evaluate(document).values["roots"]
    (real,), (other, _) = roots[roots.imag == 0].real, roots[roots.imag != 0].real
    curves, plane, sweep = (picture(document, view) for view in ("curves", "roots", "sweep"))
    assert points(curves, "roots.real", Dots) == near([(real, 0)]) and points(
        plane, "roots.real", Dots
    ) == near([(real, 0)])
    assert points(sweep, "roots.real", Dots) == near([(sweep.cursor, real)])
    assert (
        points(sweep, "roots.nonreal", Dots) == near([(sweep.cursor, other)] * 2)
        and part(sweep, "roots.nonreal", Curve).dashed
    )
    assert points(curves, "axis.real") == near([(curves.x.low, 0), (curves.x.high, 0)])
    x, p = points(curves, "polynomial.p").T
    hump = np.abs(p[(x > 1) & (x < 9)]).max()
    assert curves.y.low == -curves.y.high and 1.2 < curves.y.high / hump < 3 and np.diff(x).max() < 0.1
    assert (
        part(curves, "lambda", Dots).hollow
        and part(plane, "lambda", Dots).hollow
        and part(curves, "polynomial.p", Curve).dashed
    )
    for low, high in ((curves.x.low, curves.x.high), (sweep.y.low, sweep.y.high)):
        assert -1.5 < low < 0 and 10 < high < 11.5
    (left, _), (right, _) = axis = points(plane, "axis.real")
    assert not axis[:, 1].any() and left < plane.x.low - 50 and right > plane.x.high + 50


def test_a_feasible_band_spans_the_whole_height_and_a_single_angle_is_a_line():
    scene = picture(document_of("sdst", "1 9"), "sweep")
    band = points(scene, "feasible", Face)
    assert np.sign(band - (90, 5)).tolist() == [[-1, -1], [1, -1], [1, 1], [-1, 1]] and not parts(
        scene, "feasible", Curve
    )
    assert (
        np.abs(band[:, 1] - 5).min() > scene.y.high - scene.y.low
        and part(scene, "feasible", Face).opacity < 0.25
    )
    line = points(picture(document_of("sdst", "2 2"), "sweep"), "feasible")
    assert line[:, 0] == near([90, 90], 0.01) and line[0, 1] < 0 and line[1, 1] > 4


# Frames


@pytest.mark.parametrize("n", [2, 3])
def test_a_simplex_has_all_its_edges_and_faces_and_a_unit_probe_that_can_be_dragged(n):
    scene = picture(document_of("simplex", n=n))
    corners, probe = tips(scene, "s"), part(scene, "x")
    assert [edge.points for edge in parts(scene, "simplex", Curve)] == [
        near(pair) for pair in combinations(corners, 2)
    ]
    assert [face.points for face in parts(scene, "simplex", Face)] == [
        near(three) for three in combinations(corners, 3)
    ]
    assert all(face.solid for face in parts(scene, "simplex", Face)) and probe.grip.on_sphere
    assert lengths(probe.tip) == pytest.approx(1)
    assert part(scene, "coefficient.1", Curve).dashed and parts(scene, f"angle.{n}-{n + 1}")


def test_a_simplex_grows_by_one_corner_in_each_step():
    document = document_of("simplex", n=3)
    steps = steps_of(document, evaluate(document))
    for k in (1, 2):
        scene = picture(document, step=k - 1)
        assert tips(scene, "s") @ tips(scene, "s").T == near(gram(k + 1, -1 / k)) and not parts(scene, "x")
        assert (
            numbers_in(steps[k].formula) == near([-1, k + 1, sqrt(1 - (k + 1) ** -2)], 1e-3)
            and steps[k].column == 2 - k
        )
        assert numbers_in(steps[k].sentence) == near([k + 1, np.degrees(np.arccos(-1 / (k + 1)))], 0.05)
    assert numbers_in(steps[3].formula) == [4, 3]
    assert [
        len(steps_of(large, evaluate(large))) for large in (document_of("simplex", n=n) for n in (12, 13))
    ] == [13, 0]


@pytest.mark.parametrize(("n", "edges"), [(4, 10), (40, 820), (41, 42)])
def test_a_larger_simplex_is_a_regular_polygon(n, edges):
    scene = picture(document_of("simplex", n=n))
    corners = tips(scene, "s") @ (1, 1j)
    assert corners == pytest.approx(1j * np.exp(-2j * np.pi * np.arange(len(corners)) / (n + 1)))
    sides = np.diff(part(scene, "simplex", Curve).points, axis=0)
    assert (lengths(sides) > 0.1).sum() == edges and 0.5 < lengths(part(scene, "x").tip) < 1


def test_the_bars_of_the_coefficients_stand_apart_and_pile_up_under_the_word_sum():
    scene = picture(document_of("simplex", n=7), "energy")
    bars = np.array([face.points for face in parts(scene, "s", Face)])
    (stack, word), lefts, rights = scene.x.ticks[-1], bars[:, :, 0].min(axis=1), bars[:, :, 0].max(axis=1)
    assert word == "sum" and (lefts + rights) / 2 == near([*range(1, 9), *[stack] * 8])
    assert (
        (lefts[1:9] - rights[:8] > 0.1).all() and (rights - lefts > 0.5).all() and lefts[8] - rights[7] < 1.5
    )
    assert 0 < lefts[0] - scene.x.low < 0.5 and 0 < scene.x.high - rights[-1] < 1 and scene.y.low == 0
    assert (
        np.sign(bars - bars.mean(axis=1, keepdims=True)).tolist()
        == [[[-1, -1], [1, -1], [1, 1], [-1, 1]]] * 16
    )
    assert points(scene, "joints") == near(bars[8:-1, [3, 2]].reshape(-1, 2))
    assert (
        points(scene, "frame-bound") == near([(0, 8 / 7), (scene.x.high, 8 / 7)])
        and 8 / 7 < scene.y.high < 1.3
    )
    assert [value for value, _ in scene.x.ticks[:-1]] == [1, 3, 5, 7]


def test_the_outlined_blocks_of_a_simplex_are_what_the_notes_say():
    document = document_of("simplex", n=4)
    recursion, completion = picture(document, "recursion"), picture(document, "completion")
    assert (
        recursion.maps[0].blocks == ((1, 1, 3, 4),)
        and "S_{3}" in recursion.note
        and "0.968" in recursion.note
    )
    assert completion.maps[0].blocks == ((4, 0, 1, 5),) and completion.maps[0].values[4] == near(
        [sqrt(0.2)] * 5
    )
    assert not picture(document_of("simplex", n=1), "recursion").maps[0].blocks


def test_an_icosahedron_has_twenty_faces_and_thirty_edges_and_takes_the_place_of_the_sphere():
    scene = picture(document_of("etf", d=3, count=6))
    edges = points(scene, "icosahedron").reshape(30, -1, 3)
    assert (
        len(parts(scene, "icosahedron", Face)) == 20
        and not parts(scene, "sphere")
        and not parts(scene, "axis")
    )
    assert (edges[:, 0] * edges[:, -1]).sum(axis=1) == pytest.approx(sqrt(0.2)) and edges[:, 1] == near(
        edges.mean(axis=1)
    )
    assert part(scene, "icosahedron", Curve).fades and len(parts(scene, "angle", Curve)) == 1
    assert not any(arrow.grip for arrow in parts(scene, "f", Arrow)) and "equally close" in scene.note


def test_all_the_closest_pairs_are_marked_and_one_is_labelled():
    scene = picture(document_of("frame", "1 0 1; 0 1 1"))
    assert [(arc.key, arc.label) for arc in parts(scene, "angle", Curve)] == [
        ("angle.1-3", "$45°$"),
        ("angle.2-3", ""),
    ]
    shadow = picture(document_of("frame", "1 0 0 0 -3; 0 1 0 0 1; 0 0 1 0 1; 0 0 0 1 1"), "projection")
    assert points(shadow, "angle.1-5") == near([part(shadow, "f.1").tip, -part(shadow, "f.5").tip])


@pytest.mark.parametrize(
    "document",
    [document_of("frame", "1 1 0; 0 i 1"), document_of("packing", d=2, count=3, field="complex")],
    ids=["frame", "packing"],
)
def test_a_point_of_the_bloch_sphere_gives_back_its_line(document):
    column = part(picture(document, "bloch"), "f.2").grip.move(np.array([0.576, -0.768, -0.28]))
    assert column / np.linalg.norm(column) == pytest.approx([0.6, 0.8 * (0.6 - 0.8j)], abs=1e-3)


def test_the_closest_points_of_the_bloch_sphere_are_joined_along_it():
    scene = picture(document_of("frame", "1 1 0; 0 2i 1"), "bloch")
    arc = points(scene, "angle")
    assert arc[[0, -1]] == near([(0, 0.8, -0.6), (0, 0, -1)]) and lengths(arc) == pytest.approx(1)


def test_the_corners_of_a_seidel_graph_go_clockwise_from_the_top_and_lose_their_names_in_a_crowd():
    for d, named in ((29, True), (30, False)):
        scene = picture(document_of("etf", d=d, count=d + 1), "seidel")
        assert points(scene, "f", Dots) @ (1, 1j) == pytest.approx(
            1j * np.exp(-2j * np.pi * np.arange(d + 1) / (d + 1))
        )
        assert (
            bool(part(scene, "f.1", Dots).label) == named and 0.2 < part(scene, "edges", Curve).opacity < 0.5
        )


def test_a_histogram_counts_every_pair_from_orthogonal_to_parallel():
    scene = picture(document_of("frame", "1 0 1; 0 1 0"), "histogram")
    outline = points(scene, "histogram", Face)
    assert outline[0, 1] == outline[-1, 1] == scene.y.low == 0 and outline[:, 1].sum() == 2 * 3
    assert outline[outline[:, 1] > 0, 0] == near([-0.0125, 0.0125, 0.9875, 1.0125])
    assert -0.05 < scene.x.low < -0.0125 and 1.0125 < scene.x.high < 1.05 and 2 < scene.y.high < 2.5
    assert [value for value, _ in scene.y.ticks] == [0, 1, 2]
    for key in ("welch", "coherence"):
        assert points(scene, key)[:, 1] == near([0, scene.y.high])


@pytest.mark.parametrize(
    ("name", "cells", "view"),
    [("frame", "1 0 0 0 1; 0 1 0 0 0; 0 0 1 0 0; 0 0 0 1 0", "operator"), ("rsst", "1 1 1 2", "eigenvalues")],
)
def test_eigenvalues_stand_over_their_numbers_with_their_mean_across_the_plot(name, cells, view):
    scene = picture(document_of(name, cells), view)
    assert (scene.x.low, scene.x.high, scene.y.low <= 0) == (0.5, 4.5, True) and 2 < scene.y.high < 2.6
    assert [value for value, _ in scene.x.ticks] == list(points(scene, "lambda", Dots)[:, 0]) == [1, 2, 3, 4]
    assert points(scene, "mean") == near([(0, 1.25), (5, 1.25)]) and part(scene, "mean", Curve).dashed


def test_the_known_sizes_are_sorted_into_their_kinds():
    real, both = (
        picture(document_of("etf", d=3, count=6, field=field), "sizes") for field in ("real", "complex")
    )
    common, built, complex_only = (
        {*map(tuple, points(both, f"sizes.{kind}", Dots))} for kind in ("common", "real", "complex")
    )
    assert {(4, 4), (4, 5)} <= common and {(3, 6), (7, 28)} <= built and {(2, 4), (3, 7)} <= complex_only
    assert not common & built and not built & complex_only and not parts(real, "sizes.complex")
    assert real.x.low == real.y.low == 0 and 28 < real.y.high < 40 and 21 < real.x.high < real.y.high
    asked = part(real, "asked", Dots)
    assert (
        asked.hollow
        and asked.radius
        > 1.5 * part(real, "sizes.real", Dots).radius
        > 2 * part(real, "sizes.common", Dots).radius
    )


@pytest.mark.parametrize(("d", "count", "field"), [(2, 3, "real"), (3, 4, "real"), (2, 3, "complex")])
def test_the_caps_of_the_closest_lines_touch_half_way_along_the_arcs_that_join_them(d, count, field):
    document = searched(document_of("packing", d=d, count=count, field=field))
    scene, each = picture(document), 2 if field == "real" else 1
    angle = np.arccos(evaluate(document).values["coherence"]) * 2 / each
    arcs = points(scene, "closest").reshape(each * count * (count - 1) // 2, -1, scene.dim)
    assert (arcs[:, 0] * arcs[:, -1]).sum(axis=1) == pytest.approx(np.cos(angle), abs=1e-5)
    for k, tip in enumerate(tips(scene, "f"), 1):
        rim, patches = points(scene, f"cap.{k}"), parts(scene, f"cap.{k}", Face)
        assert np.abs(rim @ tip).min() == pytest.approx(np.cos(angle / 2)) and lengths(rim) == pytest.approx(
            1
        )
        assert [np.sign(patch.points[0] @ tip) for patch in patches] == [1, -1][:each] and patches[0].fades
        assert (not patches[0].points[-1].any()) == (scene.dim == 2)  # in the plane, a sector
        assert [line.points for line in parts(scene, f"line.{k}")] == [near([0 * tip, -tip])] * (each - 1)
    assert scene.note.startswith("Optimal") and part(scene, "f.1").grip.on_sphere


@pytest.mark.parametrize(("count", "named", "arrows"), [(12, 12, 12), (13, 0, 13), (60, 0, 60), (61, 0, 0)])
def test_a_crowded_packing_loses_first_its_names_and_then_its_arrows(count, named, arrows):
    scene = picture(document_of("packing", d=3, count=count))
    assert sum(bool(arrow.label) for arrow in parts(scene, "f")) == named == len(parts(scene, "line"))
    assert (
        len(parts(scene, "f")) == arrows
        and len(parts(scene, "cap", Face)) == 2 * count
        and scene.note.startswith("Now")
    )


def test_the_course_of_a_search_ends_in_a_dot_just_above_the_bottom_of_the_plot():
    scene = picture(searched(document_of("packing", d=2, count=3)), "coherence")
    course, bound = points(scene, "coherence"), points(scene, "bound")
    assert points(scene, "coherence", Dots) == near(course[-1:]) and not parts(scene, "earlier")
    assert scene.x.low == bound[0, 0] == 0 and course[-1, 0] < scene.x.high < course[-1, 0] + 13 < bound[1, 0]
    assert scene.y.high - course[0, 1] == pytest.approx(
        0.5 - scene.y.low
    ) and 0 < 0.5 - scene.y.low < 0.1 * np.ptp(course[:, 1])


def test_many_columns_in_a_span_of_three_are_drawn_exactly():
    F = np.linalg.qr(random(6, 3))[0] @ random(3, 9)
    scene, units = picture(document_of("frame", F), "projection"), F / lengths(F.T)
    drawn = tips(scene, "f") / lengths(tips(scene, "f"))[:, None]
    assert "Angles are true" in scene.note and drawn @ drawn.T == near(units.T @ units)
