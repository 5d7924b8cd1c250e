import math

import numpy as np
import pytest
from scipy.optimize import Bounds

import lpservice

DOTTIE = 0.7390851332151607


def test_one_call_reads_like_scipy(service):
    calls = []

    result = lpservice.fixed_point(lambda x: calls.append(x) or np.cos(x), [1, 0])

    assert result.success and result["success"]
    assert result.x == pytest.approx([DOTTIE, DOTTIE], abs=1e-9)
    assert result.nfev == len(calls)
    assert result.fun == pytest.approx(np.cos(result.x) - result.x, abs=1e-16)
    assert result.link.startswith(service.url) and result.job_id in result.link
    assert result.message in repr(result)


@pytest.mark.parametrize("shape", [(), (1,), (2, 3), (2, 1, 2), (50, 60)])
def test_f_and_the_result_have_the_shape_of_the_start(shape):
    target = np.arange(1, 1 + math.prod(shape)).reshape(shape) / 100

    def f(x):
        assert np.shape(x) == shape
        return (x + target) / 2

    result = lpservice.fixed_point(f, np.zeros(shape))

    assert result.x.shape == shape
    assert result.x == pytest.approx(target, abs=1e-9)


@pytest.mark.parametrize("args", [(2,), 2])
def test_args_follow_x(args):
    assert lpservice.fixed_point(lambda x, a: (x + a / x) / 2, 1, args=args).x == pytest.approx(math.sqrt(2))


@pytest.mark.parametrize("bounds", [
    (0, None), (0, np.inf), ([0, 0], [5, 5]), [(0, 5), (0, None)], [(0, 5), (0, 5)], np.array([[0, 5], [0, 5]]), Bounds(0, 5),
])
def test_f_is_never_called_outside_the_bounds(bounds):
    result = lpservice.fixed_point(lambda x: [math.sqrt(x[1]), math.sqrt(x[0])], [0.01, 0.02], bounds=bounds)

    assert result.x == pytest.approx([1, 1], abs=1e-8)


def test_bounds_that_can_be_read_two_ways_are_refused():
    with pytest.raises(ValueError, match="could be"):
        lpservice.fixed_point(np.cos, [0.5, 2.5], bounds=[(0, 1), (2, 3)])


def test_nan_makes_the_solver_back_away():
    result = lpservice.fixed_point(lambda x: x - 3 * math.log(x) if x > 0 else math.nan, 9.0)

    assert result.x == pytest.approx(1, abs=1e-9)


def test_options_are_in_snake_case():
    result = lpservice.fixed_point(np.cos, 1, bounds=(0, 1), method="cutting_plane", norm={"p": 2}, max_evaluations=3)

    assert (result.success, result.stop_reason, result.nfev) == (False, "evaluationLimit", 3)


def test_going_on_from_a_result_repeats_no_call():
    calls = []

    def f(x):
        calls.append(float(x))
        return np.cos(x)

    result = lpservice.fixed_point(f, 1, continue_from=lpservice.fixed_point(f, 1, max_evaluations=3))

    assert result.success
    assert len(calls) == len(set(calls)) == result.nfev


def test_a_certificate_comes_as_arrays():
    def f(x):
        return np.where(x > 0.3, -0.5, 0.7)

    result = lpservice.fixed_point(f, [0.0], bounds=(-1, 1), norm={"p": 2}, on_violation="stop")

    pair = result.certificates["contraction_violation"]
    assert not result.success
    assert abs(f(pair["x"]) - f(pair["y"])) > abs(pair["x"] - pair["y"])


def test_a_map_with_no_finite_value_fails_with_the_reason():
    result = lpservice.fixed_point(lambda x: x * np.nan, [1, 2])

    assert not result.success and np.isnan(result.x).all()
    assert "NaN" in result.message


def test_ask_and_tell_goes_on_from_another_connection():
    with lpservice.start([[1.0], [2.0]]) as first:
        first.tell(np.cos(first.ask()))
        second_question = first.ask()

    with lpservice.Job.find(first.id) as job:
        assert np.array_equal(job.ask(), second_question)
        while (x := job.ask()) is not None:
            job.tell(np.cos(x))

        assert job.result().x == pytest.approx(np.full((2, 1), DOTTIE), abs=1e-9)


def test_cancelling_keeps_the_best_point():
    job = lpservice.start(1.0)
    job.tell(np.cos(job.ask()))

    job.cancel()

    assert (job.result().stop_reason, job.result().x) == ("cancelled", 1)
