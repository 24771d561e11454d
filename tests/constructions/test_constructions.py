import contextlib
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from equiangular_gui import numerics
from equiangular_gui.constructions import CONSTRUCTIONS
from equiangular_gui.constructions.framework import checks
from equiangular_gui.constructions.framework.suitability import widest_degrees
from equiangular_gui.document.document import Document
from equiangular_gui.document.entries import Entries, from_cells, hilbert, random
from equiangular_gui.document.evaluation import draw, evaluate, steps_of, views_of
from equiangular_gui.document.style import Style
from equiangular_gui.export.script import python_script
from equiangular_gui.numerics import InputError
from equiangular_gui.scene.camera.camera import Camera
from equiangular_gui.scene.layout.layout import layout
from equiangular_gui.scene.model.palette import Look
from equiangular_gui.scene.model.primitives import Arrow

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def planted(name, n, cos):
    A = random(n, n, n).values
    S, d = numerics.sr(A, cos=cos).S, np.arange(1.0, n + 1)
    special = {
        "eigenvectors": S * d @ np.linalg.inv(S),
        "rsst": 2 * S @ S.T,
        "sdst": S * d**2 @ S.T,
        "roots": d[None],
    }
    return Document(
        name,
        Entries(special.get(name, A)),
        cos=cos,
        parameters={"n": n, "degree": n - 1, "d": n, "count": n + 1},
    )


def draw_everything(document, result):
    moments = [None, *(k / 2 for k in range(min(2 * len(steps_of(document, result)), 30)))]
    for k, view in enumerate(views_of(document, result)):
        for step in moments[: 1 if k else None]:
            drawing = layout(draw(document, result, view, step), (500, 400), Camera(perspective=True), Look())
            assert drawing.marks
            assert all(np.isfinite(hit.tip).all() for hit in drawing.hits)


def arrows(document, step=None):
    result = evaluate(document)
    scene = draw(document, result, views_of(document, result)[0], step)
    return {item.label: item.tip for item in scene.items if isinstance(item, Arrow)}, scene


@pytest.mark.parametrize("name", CONSTRUCTIONS)
@pytest.mark.parametrize(
    ("n", "cos"), [(1, 0.5), (2, 0.5), (2, -0.6), (3, 0.0), (3, -0.3), (8, 0.5), (8, -0.1), (20, 0.05)]
)
def test_every_construction_checks_out_and_draws(name, n, cos):
    document = planted(name, n, cos)
    result = evaluate(document)
    assert not result.missing
    assert result.checks and all(check.ok for check in result.checks)
    draw_everything(document, result)


@pytest.mark.parametrize("name", CONSTRUCTIONS)
def test_the_example_shows_a_result_and_its_script_reproduces_it(name, capsys):
    document = Document(name)
    result = evaluate(document)
    assert not result.missing and all(check.residual < 1e-12 for check in result.checks)
    variables = {}
    exec(python_script(document, result), variables)
    expected = {**result.matrices, **result.values}
    assert set(expected) - set(variables) <= {"equiangular_vectors", "tolerance", "gerzon"}
    for key in expected.keys() & variables.keys() - {"tolerance"}:
        order = np.sort if key == "eigenvalues" else np.asarray
        assert np.allclose(order(variables[key]), order(expected[key]), rtol=0, atol=1e-13), key
    assert " = " in capsys.readouterr().out


@settings(max_examples=250)
@given(
    st.sampled_from([name for name, declared in CONSTRUCTIONS.items() if declared.takes]),
    st.tuples(st.integers(1, 5), st.integers(1, 5), st.booleans()).flatmap(
        lambda s: arrays(
            float, (s[0], s[1] if s[2] else s[0]), elements=st.integers(-2, 2), fill=st.nothing()
        )
    ),
    st.sampled_from([1.0, 1.0, 1e-180, 1e180]),
    st.floats(0.001, 1),
    st.sampled_from([(), (0, 1, 3), (1, 1, 1)]),
)
def test_any_matrix_gives_a_picture_or_a_message(name, A, scale, share, coordinates):
    if CONSTRUCTIONS[name].takes == "symmetric" and A.shape[0] == A.shape[1]:
        A = A + A.T
    cos = float(np.cos(np.radians(share * widest_degrees(A.shape[1]))))
    document = Document(name, Entries(scale * A), cos=cos, style=Style(coordinates=coordinates))
    with contextlib.suppress(InputError):
        result = evaluate(document)
        assert share > 0.9999 or all(check.ok for check in result.checks)  # at the very end S is singular
        draw_everything(document, result)


def test_a_check_fails_when_the_result_is_wrong():
    f = numerics.sr(hilbert(300, 300, 0).values + np.eye(300), cos=0.5)
    A, wrong = f.S @ f.R, f.S.copy()
    wrong[7, 290] += 1e-6
    assert checks.equiangular(f.S, 0.5).ok and checks.product("", f.S, f.R, A).ok
    assert not checks.equiangular(wrong, 0.5).ok and not checks.product("", wrong, f.R, A).ok
    assert not checks.equiangular(wrong * np.nan, 0.5).ok


def test_three_vectors_in_many_dimensions_are_drawn_with_true_angles():
    tips, scene = arrows(Document("sr", random(7, 3, 1), cos=0.2))
    S = np.array([tips[f"$s_{{{k}}}$"] for k in (1, 2, 3)])
    assert np.allclose(S @ S.T, numerics.gram(3, cos=0.2))
    assert "Angles are true" in scene.note


def test_more_vectors_are_projected_and_the_view_says_so():
    document = Document("sr", random(5, 5, 1))
    assert "distorted" in arrows(document)[1].note
    tips, _ = arrows(replace(document, style=Style(coordinates=(4, 0, 2))))
    assert tips["$s_{2}$"] == pytest.approx(evaluate(document).matrices["S"][[4, 0, 2], 1])


def test_the_widest_angle_gives_the_simplex_and_no_R():
    result = evaluate(Document(cos=-0.5))
    assert "R" not in result.matrices and "no R" in result.missing
    assert result.matrices["S"].sum(axis=1) == pytest.approx(0)


def test_with_a_metric_the_tips_lie_on_its_ellipsoid():
    tips, scene = arrows(Document(parameters={"metric": "2 0.5 0; 0.5 1 0; 0 0 3"}))
    assert np.linalg.norm(np.linalg.solve(scene.items[0].matrix, tips["$s_{3}$"])) == pytest.approx(1)
    assert np.linalg.norm(tips["$s_{3}$"]) != pytest.approx(1)


@pytest.mark.parametrize("cos", [0.5, -0.3])
def test_the_tilt_turns_q_along_an_arc_to_the_new_vector(cos):
    document = Document(cos=cos)
    result = evaluate(document)
    assert arrows(document, 11)[0]["$q_{3}$"] == pytest.approx(numerics.sr(result.problem.A, cos=0).S[:, 2])
    assert np.linalg.norm(arrows(document, 11.5)[0]["$v/‖v‖$"]) == pytest.approx(1)
    assert arrows(document, 12)[0]["$v/‖v‖$"] == pytest.approx(result.matrices["S"][:, 2])


def test_the_steps_carry_the_current_numbers():
    document = Document("sr", from_cells("3 1; 4 2"), cos=0.6)
    formulas = [step.formula for step in steps_of(document, evaluate(document))]
    assert formulas[1:7] == [
        "$s_1 = a_1 / 5$",
        "$‖a_2‖ = 2.236$",
        "$‖p_2‖ = 2.2$",
        "$w_2 = a_2 − p_2$,  $q_2 = w_2 / 0.4$",
        "$z = s_1$,  $‖z‖ = 1$",
        "$v = q_2 + 0.75 z/‖z‖$",
    ]


def test_the_simplex_is_built_through_the_smaller_ones():
    tips = np.array(list(arrows(Document("simplex"), 1)[0].values()))
    assert np.allclose(tips @ tips.T, numerics.gram(3, cos=0) * 1.5 - 0.5)


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (Document("sdst", from_cells("1 2; 0 9")), "not symmetric: row 1, column 2"),
        (Document("schur", from_cells("1 2; 0 9; 1 1")), "3×2"),
        (Document("sr", from_cells("1 2 3; 0 9 1")), "column 3"),
        (Document("polar", from_cells("1 2; 1+i 9")), "Row 2, column 1 is complex"),
        (Document("sr", cos=-0.7), "120"),
        (Document("schur", from_cells("1e308 0; 0 -1e308")), "1e290"),
        (Document("doubly-product", parameters={"cos2": -0.9}), "120"),
    ],
)
def test_input_of_the_wrong_kind_comes_with_a_remedy_that_works(document, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        evaluate(document)
    assert evaluate(document.remedied(refusal.value.remedies[0])).matrices


def test_an_infeasible_angle_offers_the_nearest_feasible_one():
    document = Document("sdst", from_cells("1 2 3"))
    (remedy,) = evaluate(document).remedies
    assert remedy.cos == pytest.approx(0.184351, abs=1e-6)
    assert not evaluate(document.remedied(remedy)).missing


def test_an_equiangular_matrix_offers_its_own_angle():
    (remedy,) = evaluate(Document("inverse", Entries(numerics.triangular(4, cos=0.3).S))).remedies
    assert remedy.cos == pytest.approx(0.3)
    assert not evaluate(Document("inverse")).remedies


def test_views_of_a_frame_follow_its_kind():
    def views(document):
        return [view.name for view in views_of(document, evaluate(document))]

    assert views(Document("frame", from_cells("1 0 1; 0 1 i")))[0] == "bloch"
    assert "seidel" in views(Document("etf")) and "seidel" not in views(Document("frame"))
    assert views(Document("etf", parameters={"d": 4, "count": 8})) == ["sizes"]
    assert sum(item.layer == "Icosahedron" for item in arrows(Document("etf"))[1].items) == 20 + 1


def test_a_tall_matrix_keeps_all_its_columns_in_the_heat_map():
    document = Document("sr", random(1000, 3, 1), view="factors")
    result = evaluate(document)
    scene = draw(document, result, views_of(document, result)[0])
    assert [m.values.shape for m in scene.maps] == [(250, 3), (3, 3)]
    assert (
        min(mark.box[3] for mark in layout(scene, (500, 400), Camera(), Look()).marks if hasattr(mark, "rgb"))
        > 50
    )
