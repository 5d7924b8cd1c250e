import numpy as np
import pytest
from scipy import sparse

import lpservice


def test_a_formula_comes_with_its_proof():
    result = lpservice.fixed_point("(x + a / x) / 2", 1, parameters={"a": 4})

    assert result.enclosure.unique
    assert result.enclosure.lower <= 2 <= result.enclosure.upper
    assert result.stability.kind == "attracting"


@pytest.mark.parametrize("kind", [sparse.csr_matrix, sparse.csc_matrix, sparse.lil_matrix, sparse.coo_array, sparse.coo_matrix.toarray])
def test_parameters_may_be_sparse_or_large(kind):
    matrix = sparse.random(300, 300, density=0.01, random_state=1) / 10
    inflow = np.arange(300)

    result = lpservice.fixed_point("A @ x + b", np.zeros(300), parameters={"A": kind(matrix), "b": inflow})

    assert result.x == pytest.approx(np.linalg.solve(np.eye(300) - matrix.toarray(), inflow), abs=1e-8)


def test_masks_and_indices_keep_their_types():
    parameters = {"keep": np.array([True, False, True]), "order": np.array([1, 0, 0]), "b": np.array([1.0, 5.0, 2.0])}

    assert lpservice.fixed_point("b[keep][order] + 0 * x", np.zeros(3), parameters=parameters).x == pytest.approx([2, 1, 1])


def test_a_formula_sees_the_shape_of_the_start():
    target = np.array([[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]])

    result = lpservice.fixed_point("(x + B.T) / 2", np.zeros((3, 2)), parameters={"B": target})

    assert result.x == pytest.approx(target.T, abs=1e-9)
    assert result.enclosure.lower.shape == (3, 2)


def test_all_fixed_points():
    found = lpservice.all_fixed_points("x ** 3", (-2, 2))

    assert found.success and not found.undecided
    assert sorted(found.x.ravel()) == pytest.approx([-1, 0, 1], abs=1e-12)
    assert sorted(each.stability.kind for each in found) == ["attracting", "repelling", "repelling"]


def test_all_fixed_points_of_a_given_shape():
    assert lpservice.all_fixed_points("x ** 2", (-0.5, 2), shape=(2, 1)).x.shape == (4, 2, 1)


def test_a_box_may_be_proved_empty():
    found = lpservice.all_fixed_points("x ** 2 + 1", [(-5, 5), (-5, 5), (0, 1)])

    assert found.success and found.x.shape == (0, 3)
