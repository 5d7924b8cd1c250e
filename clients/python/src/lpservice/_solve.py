"""The package's functions."""

import contextlib
import sys
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _bounds, _request
from ._job import Job, submit
from ._progress import ProgressBar
from ._results import AllFixedPoints, Result
from ._types import Shape

Function = Callable[..., npt.ArrayLike]


def fixed_point(
    f: Function | str,
    x0: npt.ArrayLike,
    *,
    args: Any = (),
    bounds: Any = None,
    parameters: Mapping[str, Any] | None = None,
    url: str | None = None,
    key: str | None = None,
    progress: bool = True,
    **options: Any,
) -> Result:
    """Finds the x = f(x) that iteration from x0 is heading for.

    f: A function, called here as f(x, *args) with x in x0's shape. Or a formula in NumPy, which the service evaluates and can prove.
    bounds: (lower, upper), a pair for each coordinate, or scipy.optimize.Bounds. f is never evaluated outside them.
    parameters: The numbers, arrays and SciPy sparse matrices that a formula names.
    url, key: By default LPSERVICE_URL, or else port 5080 of this machine, and LPSERVICE_KEY.
    progress: Whether a long run shows a bar.
    options: The other fields of a request, in snake case: tolerance, relative_tolerance, distance_tolerance, prefer, method, norm,
        domain, on_violation, max_evaluations, time_limit_seconds, continue_from, name, task and operators.

    An exception in f, or Ctrl+C, leaves the job waiting, and reaches the caller with a `job_id` to give to `resume`.
    """
    if isinstance(f, str):
        if not (isinstance(args, tuple) and not args):
            raise TypeError("args go with a function. Give a formula its values by name, in parameters.")
    elif not callable(f):
        raise TypeError(f"f must be a function or a formula, not {type(f).__name__}.")
    elif parameters:
        raise TypeError("parameters go with a formula. Give a function its values in args.")
    first = _request.real(x0, "x0")
    body = _request.encode(f if isinstance(f, str) else None, first, bounds, parameters, options)
    with submit(*body, first.shape, url, key) as job:
        _finish(job, None if isinstance(f, str) else f, args, progress)
        return job.result()


def all_fixed_points(
    f: str,
    bounds: Any,
    *,
    shape: int | Shape | None = None,
    parameters: Mapping[str, Any] | None = None,
    url: str | None = None,
    key: str | None = None,
    progress: bool = True,
    **options: Any,
) -> AllFixedPoints:
    """Finds and proves every fixed point of a formula in a bounded box. `shape` is that of x; by default the bounds give it."""
    if not isinstance(f, str):
        raise TypeError("Only a formula can be searched with a proof. Give f as text, such as 'tanh(2 * x)'.")
    size = None if shape is None else np.zeros(shape)
    domain = _bounds.box(bounds, size, is_start=False)
    corner = None if size is None or size.ndim < 2 else np.broadcast_to(np.asarray(domain["lower"], float), size.size).reshape(size.shape)
    body = _request.encode(f, corner, None, parameters, {**options, "task": "allFixedPoints", "domain": domain})
    with submit(*body, None if size is None else size.shape, url, key) as job:
        with _resumable(job, f"lpservice.Job.find({job.id!r}).all_fixed_points()"):
            _answer(job, None, (), progress)
        return job.all_fixed_points()


def start(x0: npt.ArrayLike, *, bounds: Any = None, url: str | None = None, key: str | None = None, **options: Any) -> Job:
    """Begins a job to ask and tell, for an f that runs elsewhere or takes days. The arguments are those of `fixed_point`."""
    first = _request.real(x0, "x0")
    return submit(*_request.encode(None, first, bounds, None, options), first.shape, url, key)


def resume(
    job_id: str,
    f: Function | None = None,
    *,
    args: Any = (),
    shape: Shape | None = None,
    url: str | None = None,
    key: str | None = None,
    progress: bool = True,
) -> Result:
    """Goes on with an interrupted job. No value of f that the service has is asked for again. A formula's job needs no f."""
    with Job.find(job_id, shape=shape, url=url, key=key) as job:
        _finish(job, f, args, progress)
        return job.result()


def _finish(job: Job, f: Function | None, args: Any, progress: bool) -> None:
    extra = args if isinstance(args, tuple) else (args,)
    words = [repr(job.id)]
    if f is not None:
        words += ["f", "args=args"] if extra else ["f"]
    if job.shape == ():
        words.append("shape=()")
    with _resumable(job, f"lpservice.resume({', '.join(words)})"):
        _answer(job, f, extra, progress)


def _answer(job: Job, f: Function | None, args: tuple[Any, ...], progress: bool) -> None:
    with contextlib.closing(ProgressBar(progress)) as bar:
        while (x := job.ask(bar.show)) is not None:
            if f is None:
                raise TypeError("This job asks for values of f, so it needs f to go on.")
            job.tell(f(x if x.ndim else x[()], *args))


@contextlib.contextmanager
def _resumable(job: Job, call: str) -> Iterator[None]:
    """Lets an exception through as it is, with the job's id on it."""
    try:
        yield
    except BaseException as interruption:
        note = f"The job is kept. To go on with it: {call}"
        vars(interruption)["job_id"] = job.id
        if sys.version_info >= (3, 11):
            interruption.add_note(note)
        else:
            print(note, file=sys.stderr)
        raise
