"""Runs a job on a service, for the comparisons."""
import json
import urllib.request
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Map = Callable[[Array], Array]
Json = dict[str, Any]


def call(url: str, body: Json | None = None) -> Json:
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(url, data, {"Content-Type": "application/json", "Prefer": "wait=30"})
    with urllib.request.urlopen(request) as response:
        return dict(json.load(response))


def fixed_point(url: str, request: Json, f: Map | None = None) -> tuple[Array, int] | None:
    """The point and the evaluations, or None if the job finds none. With f, the service is told only its values."""
    jobs = url.rstrip("/") + "/v1/jobs"
    job = call(jobs, request | {"map": {"type": "client"}} if f else request)
    while job["status"] in ("queued", "running"):
        if f and (question := job.get("question")):
            image = [value if np.isfinite(value) else None for value in f(np.array(question["x"], float)).tolist()]
            job = call(f"{jobs}/{job['id']}/answer", {"evaluation": question["evaluation"], "fx": image})
        else:
            job = call(f"{jobs}/{job['id']}")
    if job["status"] != "succeeded" or job["result"]["outcome"] != "fixedPoint":
        return None
    return np.array(job["result"]["point"]), job["result"]["evaluations"]
