#!/usr/bin/env python3
"""Times `cuttingPlane` on hard maps through HTTP, and reads the service's peak memory (on Linux). Exits with 1 if a target is missed."""

import argparse
import json
import math
import pathlib
import random
import re
import statistics
import subprocess
import tempfile
import time

from service import ROOT, Client, Service, build

DIMENSIONS = (10, 30, 100, 300)
MOST_MEGABYTES_AT_100 = 300
LEAST_SPEED_UP, MOST_EVALUATIONS = 15, 1.15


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


def compare(assembly, case, baseline):
    evaluations, first, _, warm = measure(assembly, json.loads(case.read_text())["request"])
    print(f"{case.stem}: {evaluations} evaluations, {first:.2f} s first, {warm:.3f} s warm", flush=True)
    if not baseline:
        return True
    their_evaluations, seconds = map(float, subprocess.run([baseline, case], check=True, capture_output=True, text=True).stdout.split()[-2:])
    print(f"  baseline: {their_evaluations:.0f} evaluations, {seconds:.1f} s; {seconds / first:.0f} times as fast first, "
          f"{seconds / warm:.0f} warm, with {evaluations / their_evaluations:.2f} of its evaluations")
    return seconds / first >= LEAST_SPEED_UP and evaluations / their_evaluations <= MOST_EVALUATIONS


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", help="another solver to run on each case file; its output ends with evaluations and seconds")
    baseline, assembly = parser.parse_args().baseline, build()
    met = [scale(assembly), *(compare(assembly, case, baseline) for case in sorted((ROOT / "benchmarks/cases").glob("*.json")))]
    raise SystemExit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
