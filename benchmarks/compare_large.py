"""Times large formulas beside a specialist's SciPy, at two sizes ten times apart, and prints a Markdown table. It needs Linux.

    python3 benchmarks/compare_large.py [FAMILY ...]

Each job is the first of a new service, and each specialist has a new process. docs/performance.md gives the method.
"""
import argparse
import io
import json
import multiprocessing
import os
import pathlib
import re
import statistics
import tempfile
import time
import urllib.request
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.random import Generator
from scipy import sparse

import jobs
from compare_scipy import print_row
from jobs import Array, Json
from large_maps import FAMILIES, LargeMap
from service import Service, build

Family = Callable[[Generator, int], LargeMap]

# Both sides stop on the residual, which leaves an error larger by the condition number.
AGREEMENT = 1e-4


@dataclass
class Setup:
    assembly: pathlib.Path
    seed: int
    port: int | None
    is_warm: bool


@dataclass
class Run:
    point: Array
    seconds: float
    megabytes: float


def peak_megabytes(process: int) -> float:
    peak = re.search(r"VmHWM:\s*(\d+)", pathlib.Path(f"/proc/{process}/status").read_text())
    assert peak
    return int(peak[1]) / 1024


def run_specialist(family: Family, seed: int, size: int) -> Run:
    problem = family(np.random.default_rng(seed), size)
    began = time.perf_counter()
    point = problem.specialist()
    return Run(point, time.perf_counter() - began, peak_megabytes(os.getpid()))


def submit(url: str, problem: LargeMap) -> Json:
    """Posts the request with each array as a file."""
    boundary = uuid.uuid4().hex
    body = io.BytesIO()
    request = {"map": {"type": "expression", "expression": problem.expression}} | problem.options
    body.write(f'--{boundary}\r\nContent-Disposition: form-data; name="request"\r\n\r\n{json.dumps(request)}'.encode())
    for name, array in {"start": problem.start, **{f"parameters.{key}": value for key, value in problem.parameters.items()}}.items():
        file = io.BytesIO()
        if sparse.issparse(array):
            sparse.save_npz(file, array, compressed=False)
        else:
            np.save(file, array)
        body.write(f'\r\n--{boundary}\r\nContent-Disposition: form-data; name="{name}"; filename="{name}"\r\n\r\n'.encode())
        body.write(file.getvalue())
    body.write(f"\r\n--{boundary}--\r\n".encode())
    headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
    with urllib.request.urlopen(urllib.request.Request(url, body.getvalue(), headers)) as response:
        return dict(json.load(response))


def solve(url: str, problem: LargeMap) -> Json:
    job = submit(url, problem)
    while job["status"] in ("queued", "running"):
        job = jobs.call(f"{url}/{job['id']}")
    return job


def run_service(setup: Setup, problem: LargeMap) -> tuple[Run, Json]:
    with tempfile.TemporaryDirectory() as folder:
        service = Service(setup.assembly, folder)
        if setup.port:
            service.port = setup.port
            service.command.append(f"--urls=http://127.0.0.1:{setup.port}")
        with service:
            url = f"http://127.0.0.1:{service.port}/v1/jobs"
            job = solve(url, problem)
            megabytes = peak_megabytes(service.process.pid)
            job = solve(url, problem) if setup.is_warm else job
    if job["status"] != "succeeded" or job["result"]["outcome"] != "fixedPoint":
        raise SystemExit(f"No fixed point: {job.get('error') or job['result']['summary']}")
    seconds = (datetime.fromisoformat(job["endedAt"]) - datetime.fromisoformat(job["startedAt"])).total_seconds()
    return Run(np.array(job["result"]["point"]), seconds, megabytes), job["result"]


def compare(setup: Setup, family: Family, size: int) -> float:
    """Prints one row, and returns the ratio of the times."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        theirs = pool.apply(run_specialist, (family, setup.seed, size))
    problem = family(np.random.default_rng(setup.seed), size)
    ours, result = run_service(setup, problem)
    scale = theirs.point.sum() / ours.point.sum() if problem.up_to_scale else 1
    if np.abs(scale * ours.point - theirs.point).max() > AGREEMENT * np.abs(theirs.point).max():
        raise SystemExit(f"{family.__name__}: the two answers differ.")
    ratio = ours.seconds / theirs.seconds
    print_row(f"`{family.__name__}`", f"{problem.start.size:,}", result["evaluations"], result["jacobians"],
              "yes" if result.get("enclosure") else "no", f"{ours.seconds:.2f} s", f"{theirs.seconds:.2f} s", f"{ratio:.2f}",
              f"{ours.megabytes:,.0f} MB", f"{theirs.megabytes:,.0f} MB")
    return ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("families", nargs="*", help="by default all: " + ", ".join(family.__name__ for family in FAMILIES))
    parser.add_argument("--seed", type=int, default=2, help="draws other maps")
    parser.add_argument("--warm", action="store_true", help="time a second job, for which the code is already compiled")
    parser.add_argument("--assembly", type=pathlib.Path, help="a service that is already built")
    parser.add_argument("--port", type=int, help="by default any that is free")
    arguments = parser.parse_args()
    chosen = {family: size for family, size in FAMILIES.items() if family.__name__ in arguments.families or not arguments.families}
    if len(chosen) < len(set(arguments.families)):
        parser.error("No such family.")

    # The specialists' processes inherit it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    setup = Setup(arguments.assembly or build(), arguments.seed, arguments.port, arguments.warm)
    print_row("Map", "d", "Evaluations", "Jacobians", "Proved", "Job", "SciPy", "Ratio", "Service's peak", "SciPy's peak")
    print_row("---", *["--:"] * 9)
    ratios = [[compare(setup, family, size) for size in (small, 10 * small)] for family, small in chosen.items()]
    small, large = (statistics.geometric_mean(column) for column in zip(*ratios))
    print(f"\nGeometric mean of the ratios: {small:.2f} at the smaller sizes, {large:.2f} at the larger.")


if __name__ == "__main__":
    main()
