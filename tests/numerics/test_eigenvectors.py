"""A = SDS⁻¹ with equiangular eigenvectors."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from equiangular_gui.numerics import eigenvectors, gram, sr


@settings(derandomize=True, deadline=None, max_examples=200)
@given(
    st.integers(0, 2**32 - 1),
    st.lists(st.integers(-3, 3), min_size=2, max_size=9),
    st.floats(-0.95, 0.95),
    st.sampled_from([1.0, 1e-150, 1e150]),
)
def test_recovers_planted_eigenvectors_with_any_signs_and_repeats(seed, d, position, scale):
    n = len(d)
    cos = position / (n - 1) if position < 0 else position
    S = sr(np.random.default_rng(seed).normal(size=(n, n)), cos=cos).S
    A = S * d @ np.linalg.inv(S)
    f = eigenvectors(A * scale)
    assert f.exists, f.reason
    assert_allclose(f.S.T @ f.S, gram(n, cos=f.cos), atol=1e-10)
    assert_allclose(A @ f.S, f.S @ f.D / scale, atol=1e-11)
    assert_allclose(f.D.diagonal() / scale, sorted(d), atol=1e-11)
    # Two eigenspaces allow an acute and an obtuse answer; a third decides.
    assert f.cos == pytest.approx(cos, abs=1e-10) if len(set(d)) > 2 else f.cos >= 0


def test_symmetric_matrices_give_a_right_angle():
    assert eigenvectors([[2, 1, 0], [1, 2, 1], [0, 1, 2]]).cos == 0


def test_a_complex_pair_leaves_the_real_eigenvector_to_draw():
    f = eigenvectors([[1, -2, 0], [2, 1, 0], [0, 0, 3]])
    assert (f.exists, f.S, f.D, f.cos) == (False, None, None, None)
    assert "1 ± 2i are complex" in f.reason
    assert_allclose(np.abs(f.vectors), [[0], [0], [1]])
    assert_allclose(f.vector_values, [3])
    assert eigenvectors([[0, -1], [1, 0]]).vectors.shape == (2, 0)


@pytest.mark.parametrize("size", [2, 3, 5])
@pytest.mark.parametrize("rotated", [False, True])
def test_jordan_blocks_are_defective_although_rounding_splits_them(size, rotated):
    J = np.diag([1.0] * size + [4.0]) + np.diag([1.0] * (size - 1) + [0.0], 1)
    P = np.random.default_rng(size).normal(size=J.shape) if rotated else np.eye(size + 1)
    f = eigenvectors(P @ J @ np.linalg.inv(P))
    assert f"eigenvalue 1 occurs {size} times but has only 1 " in f.reason
    assert_allclose(f.vector_values, [1, 4])


def test_two_close_jordan_blocks_are_kept_apart():
    f = eigenvectors(np.diag([1, 1, 1.001, 1.001]) + np.diag([1, 0, 1], 1))
    assert "occurs 2 times" in f.reason
    assert_allclose(f.vector_values, [1, 1.001])


def test_differing_angles_are_given():
    V = np.array([[1, 1, 0], [0, 1, 0], [0, 0, 1]])
    f = eigenvectors(V * [1, 2, 3] @ np.linalg.inv(V))
    assert "1 and 2 meet at 45.0°" in f.reason
    assert "90.0°" in f.reason


@pytest.mark.parametrize("d", [[1, 2, 3, 4], [1, 1, 2, 2], [1, 1, 2, 3]])
def test_a_near_miss_is_a_no(d):
    rng = np.random.default_rng(0)
    V = sr(rng.normal(size=(4, 4)), cos=0.4).S + 1e-6 * rng.normal(size=(4, 4))
    A = V * d @ np.linalg.inv(V)
    f = eigenvectors(A)
    assert not f.exists
    assert_allclose(A @ f.vectors, f.vectors * f.vector_values, atol=1e-12)
