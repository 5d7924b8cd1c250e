#!/usr/bin/env python3
"""Times the service through HTTP against its four targets, and exits with 1 if one is missed. It takes about a minute."""

import argparse
import concurrent.futures
import math
import os
import statistics
import tempfile
import time

from service import PAPER, Callback, Client, Service, build, solves_paper

CLIENTS = 8

# The ellipsoid method on a costly map keeps a worker busy until it is cancelled.
ENDLESS = {
    "map": {"type": "expression", "expression": "0.9 * roll(x, 1) + 0.001 * arange(40) + 1e-30 * sum(sin(x[0] * arange(500000)))"},
    "domain": {"type": "box", "dimension": 40, "lower": -1, "upper": 1},
    "norm": {"p": 2}, "method": "ellipsoid", "tolerance": 1e-14, "timeLimitSeconds": 120,
}


def milliseconds(action):
    start = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - start)


def solve_paper(client):
    job = client.solve(PAPER)
    if not solves_paper(job):
        raise SystemExit(f"A wrong answer: {job}")


def latency(port):
    client = Client(port)
    return statistics.median(milliseconds(lambda: solve_paper(client)) for _ in range(500))


def throughput(port, seconds=10):
    start = time.perf_counter()

    def post(_):
        client, count = Client(port), 0
        while time.perf_counter() < start + seconds:
            solve_paper(client)
            count += 1
        return count

    with concurrent.futures.ThreadPoolExecutor(CLIENTS) as pool:
        return sum(pool.map(post, range(CLIENTS))) / (time.perf_counter() - start)


def polling(port):
    client = Client(port)
    links = [client.send("POST", "/v1/jobs", ENDLESS)[1]["links"] for _ in range(os.cpu_count() + 2)]
    time.sleep(1)
    times = []
    for i in range(2000):
        times.append(milliseconds(lambda: client.send("GET", links[i % len(links)]["self"])))
        time.sleep(0.002)
    statuses = {client.send("GET", link["self"])[1]["status"] for link in links}
    for link in reversed(links):
        client.send("POST", link["cancel"])
    if statuses != {"running", "queued"}:
        raise SystemExit(f"The workers were not all busy: {statuses}")
    return statistics.quantiles(times, n=100)[98]


def callback_overhead(port):
    """The mean time between an answer and the next call: both trips over loopback, the journal, the trace and the solver's step."""
    server = Callback(lambda _, x: [0.95 * math.tanh(x[i - 1]) + 0.005 * i for i in range(8)])
    request = {
        "map": {"type": "callback", "url": server.url}, "domain": {"type": "box", "dimension": 8, "lower": -1, "upper": 1},
        "norm": {"p": 2}, "method": "ellipsoid", "tolerance": 1e-12,
    }
    client = Client(port)
    for _warm_up_then_measure in range(2):
        gaps = []
        while len(gaps) < 10_000:
            server.gaps.clear()
            if client.solve(request)["status"] != "succeeded":
                raise SystemExit("The callback job failed.")
            gaps += server.gaps[1:]  # The first spans two jobs.
    return 1000 * statistics.fmean(gaps)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", metavar="CONNECTION_STRING", help="an empty database to use in place of SQLite")
    postgres = parser.parse_args().postgres
    assembly = build()
    missed = False
    with tempfile.TemporaryDirectory() as folder, Service(assembly, folder, postgres) as service:
        throughput(service.port, seconds=15)  # Warms the JIT.
        for name, measure, relation, target in [
            ("POST to result, median (ms)", latency, "<", 25),
            (f"jobs a second, {CLIENTS} clients", throughput, ">", 100),
            ("polling with every worker busy, p99 (ms)", polling, "<", 50),
            ("between calls of a callback at d = 8, mean (ms)", callback_overhead, "<", 0.5),
        ]:
            value = measure(service.port)
            met = value < target if relation == "<" else value > target
            missed |= not met
            print(f"{name:50}{value:9.2f}   target {relation} {target:<5}{'' if met else 'MISSED'}", flush=True)
    raise SystemExit(int(missed))


if __name__ == "__main__":
    main()
