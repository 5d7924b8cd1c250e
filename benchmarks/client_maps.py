#!/usr/bin/env python3
"""
Times the round trip of a client map at d = 8, early and late in a long job, and then leaves ten thousand jobs waiting. It exits with 1
if a round trip takes 2 ms, if it grows by half, or if waiting jobs hold threads. It reads Linux's /proc.
"""

import argparse
import concurrent.futures
import contextlib
import math
import pathlib
import statistics
import tempfile
import time
from typing import Any

from service import Client, Service, build

Job = dict[str, Any]

WAIT = {"Prefer": "wait=60"}
CLIENTS = 4
EVALUATIONS = 5100
MOST_MILLISECONDS, MOST_GROWTH, MOST_NEW_THREADS = 2.0, 1.5, 50

EASY = {"map": {"type": "client"}, "domain": {"type": "box", "dimension": 8, "lower": -1, "upper": 1}}

# The ellipsoid method needs thousands of evaluations, and does the same work for each.
LONG = {**EASY, "norm": {"p": 6}, "method": "ellipsoid", "tolerance": 1e-14, "maxEvaluations": EVALUATIONS}


def submit(client: Client, request: Job) -> Job:
    job: Job = client.send("POST", "/v1/jobs", request, WAIT)[1]
    if not job.get("question"):
        raise SystemExit(f"The job asks nothing: {job}")
    return job


def answer(client: Client, job: Job) -> tuple[Job, float]:
    """The job at its next question, and the milliseconds from sending the answer to having read that."""
    x = job["question"]["x"]
    body = {"evaluation": job["question"]["evaluation"], "fx": [0.999 * math.tanh(x[i - 1]) + 0.005 * i for i in range(8)]}
    start = time.perf_counter()
    status, reply = client.send("POST", job["links"]["answer"], body, WAIT)
    if status != 200:
        raise SystemExit(f"An answer got {status}: {reply}")
    return reply, 1000 * (time.perf_counter() - start)


def time_round_trips(port: int) -> list[float]:
    client = Client(port)
    job = submit(client, LONG)
    times = []
    while job["question"]:
        job, milliseconds = answer(client, job)
        times.append(milliseconds)
    if len(times) != EVALUATIONS:
        raise SystemExit(f"The job ended after {len(times)} evaluations: {job}")
    return times


def leave_waiting(port: int, count: int) -> list[Job]:
    """Jobs that have had one answer each."""
    def open_some(share: range) -> list[Job]:
        client = Client(port)
        return [answer(client, submit(client, EASY))[0] for _ in share]

    with concurrent.futures.ThreadPoolExecutor(CLIENTS) as pool:
        return [job for jobs in pool.map(open_some, [range(first, count, CLIENTS) for first in range(CLIENTS)]) for job in jobs]


def measure_process(service: Service) -> tuple[int, int]:
    """Its threads, and its resident megabytes."""
    lines = pathlib.Path(f"/proc/{service.process.pid}/status").read_text().splitlines()
    status = dict(line.split(":", 1) for line in lines)
    return int(status["Threads"]), int(status["VmRSS"].split()[0]) // 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", metavar="CONNECTION_STRING", help="an empty database to use in place of SQLite")
    parser.add_argument("--apart", action="store_true", help="with --postgres, run an api and a worker in place of one process")
    parser.add_argument("--waiting", type=int, default=10_000)
    options = parser.parse_args()
    assembly = build()
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        roles = ["api", "worker"] if options.apart else ["all"]
        services = [stack.enter_context(Service(assembly, folder, options.postgres, role)) for role in roles]
        port = services[0].port
        time_round_trips(port)  # Warms the JIT.
        times = time_round_trips(port)
        early, late = statistics.median(times[:100]), statistics.median(times[4950:5050])
        print(f"round trip (ms): median {statistics.median(times):.2f}, mean {statistics.fmean(times):.2f}; "
              f"median about the 50th {early:.2f}, about the 5,000th {late:.2f}", flush=True)

        threads_before, megabytes_before = measure_process(services[-1])
        jobs = leave_waiting(port, options.waiting)
        threads, megabytes = measure_process(services[-1])
        client = Client(port)
        among = statistics.median(answer(client, job)[1] for job in jobs[::max(1, len(jobs) // 500)])
        print(f"{len(jobs)} waiting jobs: threads from {threads_before} to {threads}, resident MB from {megabytes_before} to {megabytes}; "
              f"median round trip among them {among:.2f} ms")
    is_slow = statistics.median(times) >= MOST_MILLISECONDS or late > MOST_GROWTH * early
    raise SystemExit(int(is_slow or threads > threads_before + MOST_NEW_THREADS))


if __name__ == "__main__":
    main()
