#!/usr/bin/env python3
"""Times `cuttingPlane` on hard maps through HTTP, and reads the service's peak memory (on Linux). Exits with 1 if a target is missed."""

import argparse
import json
import math
import pathlib
import random
import re
import statistics
import tempfile
import time

from service import ROOT, Client, Service, build

DIMENSIONS = (10, 30, 100, 300)
MOST_MEGABYTES_AT_100 = 300


def orbit(d):
    draw = random.Random(d)
    return {
        "map": {"type": "expression", "expression": "y = roll(x - z, 1); clip(z + y - clip(y, -1e-6, 1e-6), -1, 1)",
                "parameters": {"z": [draw.uniform(-0.6, 0.6) for _ in range(d)]}},
        "domain": {"type": "box", "dimension": d, "lower": -1, "upper": 1}, "norm": {"p": 4}, "tolerance": 1e-12,
    }


def measure(assembly, request):
    """In a new process: evaluations, the first run's seconds and peak megabytes, and the median seconds of later runs."""
    with tempfile.TemporaryDirectory() as folder, Service(assembly, folder) as service:
        client, times, peak = Client(service.port), [], None
        while len(times) < 4 or sum(times) < 4:
            began = time.perf_counter()
            result = client.solve({**request, "method": "cuttingPlane"})["result"]
            times.append(time.perf_counter() - began)
            if result["outcome"] != "fixedPoint":
                raise SystemExit(result["summary"])
            status = pathlib.Path(f"/proc/{service.process.pid}/status").read_text()
            peak = peak or int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024
        return result["evaluations"], times[0], peak, statistics.median(times[len(times) // 2:])


def scale(assembly):
    rows = {d: measure(assembly, orbit(d)) for d in DIMENSIONS}
    for d, (evaluations, first, peak, warm) in rows.items():
        print(f"orbit d = {d:3}: {evaluations:5} evaluations, {first:6.2f} s first, {warm:7.3f} s warm, {peak:4.0f} MB peak")
    slope = statistics.linear_regression([math.log(d) for d in rows], [math.log(row[3]) for row in rows.values()]).slope
    print(f"warm time grows as d^{slope:.2f}")
    return rows[100][2] < MOST_MEGABYTES_AT_100


def time_case(assembly, case):
    evaluations, first, _, warm = measure(assembly, json.loads(case.read_text())["request"])
    print(f"{case.stem}: {evaluations} evaluations, {first:.2f} s first, {warm:.3f} s warm", flush=True)


def main():
    argparse.ArgumentParser(description=__doc__).parse_args()
    assembly = build()
    is_small = scale(assembly)
    for case in sorted((ROOT / "benchmarks/cases").glob("*.json")):
        time_case(assembly, case)
    raise SystemExit(0 if is_small else 1)


if __name__ == "__main__":
    main()
