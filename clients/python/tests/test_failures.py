import numpy as np
import pytest
from conftest import Service, free_url

import lpservice
from lpservice import _progress


@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt])
def test_an_interruption_reaches_the_caller_with_the_id_to_resume(kind):
    calls = []

    def f(x, is_broken):
        if is_broken and len(calls) == 3:
            raise kind
        calls.append(x.tobytes())
        return np.cos(x)

    with pytest.raises(kind) as caught:
        lpservice.fixed_point(f, np.ones((2, 2)), args=(True,))
    result = lpservice.resume(caught.value.job_id, f, args=(False,))

    assert f"lpservice.resume('{result.job_id}', f, args=args)" in caught.value.__notes__[0]
    assert result.success and result.x.shape == (2, 2)
    assert len(calls) == len(set(calls)) == result.nfev


def test_a_restart_of_the_service_is_ridden_out(tmp_path):
    calls = []
    with Service(tmp_path) as own:
        def f(x):
            calls.append(x.tobytes())
            if len(calls) == 3:
                own.kill()
                own.launch()
            return np.cos(x)

        result = lpservice.fixed_point(f, [1, 2], url=own.url, progress=False)

    assert result.success
    assert len(calls) == len(set(calls)) == result.nfev


def test_a_service_that_stays_away_is_given_up_on_with_the_id(tmp_path, monkeypatch):
    monkeypatch.setenv("LPSERVICE_RETRY_SECONDS", "0.1")
    with Service(tmp_path, "--LpService:ApiKeys=a-key-for-this-test") as own:
        with pytest.raises(lpservice.ServiceError, match="LPSERVICE_KEY"):
            lpservice.fixed_point(np.cos, 1, url=own.url)
        with pytest.raises(lpservice.ServiceUnavailable) as caught:
            lpservice.fixed_point(lambda x: own.kill() or x / 2, 1, url=own.url, key="a-key-for-this-test")

    assert caught.value.job_id in caught.value.__notes__[0]


def test_with_no_service_the_error_says_how_to_start_one():
    with pytest.raises(lpservice.ServiceUnavailable, match="dotnet run"):
        lpservice.fixed_point(np.cos, 1, url=free_url())


def test_an_unknown_job_is_named():
    with pytest.raises(lpservice.ServiceError) as caught:
        lpservice.resume("no/such job")

    assert caught.value.status == 404


def test_every_fault_of_a_request_is_listed():
    with pytest.raises(lpservice.InvalidRequest, match="Did you mean 'tanh'") as caught:
        lpservice.fixed_point("tanhh(x)", [1], tolerance=-1)

    assert set(caught.value.errors) == {"map.expression", "tolerance"}


@pytest.mark.parametrize("f, x0, options, kind, words", [
    (np.cos, 1, {"maxiter": 5}, TypeError, "max_evaluations"),
    (np.cos, 1, {"tolerence": 1}, TypeError, "'tolerance'"),
    (np.cos, 1j, {}, TypeError, "complex"),
    (np.cos, [1, 2, 3], {"bounds": ([0, 0], [4, 4])}, ValueError, "cannot be read"),
    (np.cos, 1, {"parameters": {"a": 1}}, TypeError, "args"),
    ("a * x", 1, {"args": (1,)}, TypeError, "parameters"),
    ("a * x", 1, {"parameters": {"a": "one"}}, TypeError, "real numbers"),
    ("a * x", 1, {"parameters": {'a"': 1}}, ValueError, "name"),
    (lambda x: None, 1, {}, TypeError, "None"),
    (lambda x: x + 1j, 1, {}, TypeError, "complex"),
    (lambda x: x[:1], [1, 2], {}, ValueError, "as many entries"),
])
def test_a_mistake_is_explained(f, x0, options, kind, words):
    with pytest.raises(kind, match=words):
        lpservice.fixed_point(f, x0, **options)


@pytest.mark.parametrize("quiet_seconds, progress, is_shown", [(0, True, True), (0, False, False), (3600, True, False)])
def test_only_a_long_run_shows_a_bar(monkeypatch, capsys, quiet_seconds, progress, is_shown):
    monkeypatch.setattr(_progress, "QUIET_SECONDS", quiet_seconds)

    lpservice.fixed_point(np.cos, 1, progress=progress)

    assert ("evaluations" in capsys.readouterr().err) == is_shown
