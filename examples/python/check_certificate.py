#!/usr/bin/env python3
"""Checks a result on a box without trusting the service: it evaluates f itself, and compares p-th powers as exact fractions."""

import argparse
from fractions import Fraction

from client import SERVICE, solve


def power(u, v, p):
    return sum((Fraction(a) - Fraction(b)) ** p for a, b in zip(u, v, strict=True))


def holds(result, f, lower, upper, p, tolerance=1e-10, factor=1):
    """Whether the result's outcome is true of f. It uses the reported points and nothing else."""
    def inside(x):
        return all(low <= value <= high for low, value, high in zip(lower, x, upper, strict=True))

    outcome = result["outcome"]
    if outcome == "fixedPoint":
        x = result["point"]
        return inside(x) and power(x, f(x), p) <= Fraction(tolerance) ** p
    if outcome == "contractionViolation":
        x, y = (result["certificates"][outcome][name] for name in "xy")
        return inside(x) and inside(y) and power(f(x), f(y), p) > Fraction(factor) ** p * power(x, y, p)
    if outcome == "feasibilityViolation":
        x = result["certificates"][outcome]["x"]
        return inside(x) and not inside(f(x))
    return False


# Each map as the service is told it, and as this script computes it.
MAPS = {
    "[0.3 - x[1], x[0]] / 2": lambda x: [(0.3 - x[1]) / 2, x[0] / 2],
    "[where(x[0] > 0.3, -0.4, 0.8), x[1] / 2]": lambda x: [-0.4 if x[0] > 0.3 else 0.8, x[1] / 2],
    "x / 2 + 3": lambda x: [x[0] / 2 + 3, x[1] / 2 + 3],
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--service", default=SERVICE)
    service, box = parser.parse_args().service, {"lower": [-1, -1], "upper": [1, 1]}
    for text, own in MAPS.items():
        answer = solve(service, {"map": {"type": "expression", "expression": text}, "domain": {"type": "box", **box}, "norm": {"p": 4}})
        if not holds(answer, own, p=4, **box):
            raise SystemExit(f"{text}: the claim {answer['outcome']} is false")
        if holds(answer, lambda x: [0.5, 0.5], p=4, **box):
            raise SystemExit(f"{text}: the check also accepts another map, so it shows nothing")
        print(f"{text}: {answer['outcome']} holds")
