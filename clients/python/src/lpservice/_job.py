"""A job on the service, to ask and tell or to wait for."""

import json
import math
import urllib.parse
import uuid
from collections.abc import Callable
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _request, _results
from ._connection import Connection
from ._types import Array, Json, Shape

# Short, so that a progress bar keeps moving.
WAIT = {"Prefer": "wait=1"}


class Job:
    """Made by `lpservice.start` or `Job.find`. It lives on the service, so it outlasts this process.

        job = lpservice.start(x0)
        while (x := job.ask()) is not None:
            job.tell(f(x))
        result = job.result()
    """

    def __init__(self, connection: Connection, state: Json, shape: Shape | None) -> None:
        self._connection = connection
        self._state = state
        self.id: str = state["id"]
        self.shape: Shape = tuple(state["shape"]) if shape is None else shape
        if math.prod(self.shape) != math.prod(state["shape"]):
            raise ValueError(f"The job's x has shape {tuple(state['shape'])}, which does not fit {self.shape}.")

    @classmethod
    def find(cls, job_id: str, *, shape: Shape | None = None, url: str | None = None, key: str | None = None) -> "Job":
        """Takes up an earlier job, from any process or machine."""
        connection = Connection(url, key)
        return cls(connection, connection.call("GET", f"/v1/jobs/{urllib.parse.quote(str(job_id), safe='')}"), shape)

    @property
    def link(self) -> str:
        """Where the service's page shows the job."""
        return f"{self._connection.url}/#/jobs/{self.id}"

    @property
    def has_ended(self) -> bool:
        return self._state["endedAt"] is not None

    def ask(self, on_progress: Callable[[Json], None] | None = None) -> Array | None:
        """Waits for the point at which f is wanted. It stays the same until it is answered. None once the job has ended."""
        while True:
            if on_progress:
                on_progress(self._state)
            if self.has_ended:
                return None
            if self._state["question"]:
                return np.array(self._state["question"]["x"], dtype=np.float64).reshape(self.shape)
            self._state = self._connection.call("GET", f"/v1/jobs/{self.id}", headers=WAIT)

    def tell(self, fx: npt.ArrayLike) -> None:
        """Answers with f at the point that `ask` gave. Where f is undefined, answer NaN, and the solver backs away."""
        question = self._state["question"]
        if not question:
            raise RuntimeError("The job has no open question. Call ask() first, and stop when it gives None.")
        image = _request.real(fx, "f(x)")
        if image.size != len(question["x"]):
            raise ValueError(f"f(x) must have as many entries as x, which has shape {self.shape}, but it has shape {image.shape}.")
        body = json.dumps({"evaluation": question["evaluation"], "fx": image.ravel().tolist()}).encode()
        self._state = self._connection.call("POST", f"/v1/jobs/{self.id}/answer", body, WAIT)

    def result(self) -> _results.Result:
        """Waits for the job to end."""
        return _results.one_point(self._ended(), self.shape, self.link)

    def all_fixed_points(self) -> _results.AllFixedPoints:
        """Waits for a job that `lpservice.all_fixed_points` began."""
        return _results.all_points(self._ended(), self.shape, self.link)

    def cancel(self) -> None:
        """Ends the job. Its result keeps the best point so far."""
        self._state = self._connection.call("POST", f"/v1/jobs/{self.id}/cancel", b"", WAIT)

    def close(self) -> None:
        """Frees the connection. The job stays on the service."""
        self._connection.close()

    def __enter__(self) -> "Job":
        return self

    def __exit__(self, *_: Any) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<lpservice.Job {self.id}: {self._state['status']}, {self._state['progress']['evaluations']} evaluations>"

    def _ended(self) -> Json:
        if self.ask() is not None:
            raise RuntimeError("The job is waiting for a value of f. Answer it with tell(), or cancel() it.")
        self.close()
        return self._state


def submit(body: bytes, content_type: str, shape: Shape | None, url: str | None, key: str | None) -> Job:
    """Does not wait for a formula's end, so that the caller has the id to resume from the first moment."""
    connection = Connection(url, key)
    headers = {"Content-Type": content_type, "Idempotency-Key": str(uuid.uuid4())}
    try:
        return Job(connection, connection.call("POST", "/v1/jobs", body, headers), shape)
    except BaseException:
        connection.close()
        raise
