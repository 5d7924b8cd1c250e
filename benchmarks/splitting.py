"""Solves linear programs by Douglas–Rachford splitting, and prints the evaluations that each way of finding its fixed point takes.

    python3 benchmarks/splitting.py http://127.0.0.1:5080 FOLDER_OF_MPS_FILES

It needs NumPy and SciPy, and exits with 1 if the service leaves a program unsolved. docs/comparison.md gives the method.
"""
import argparse
import pathlib
import sys

import numpy as np
from scipy import linalg, optimize

import jobs
import mps
from compare_scipy import print_row
from jobs import Array

TOLERANCE = 1e-9
MOST_EVALUATIONS = 200_000
RUIZ_PASSES = 10
RESTART_FALL = 0.2
RESTART_SHARE = 0.36
OBJECTIVE_ERROR = 1e-6


def equilibrated(program: mps.Program) -> mps.Program:
    """By Ruiz's method, and with b and c of length 1."""
    a, b, c = program.a, program.b, program.c
    for _ in range(RUIZ_PASSES):
        rows, columns = (np.sqrt(np.where(a.any(axis), np.abs(a).max(axis), 1)) for axis in (1, 0))
        a, b, c = a / np.outer(rows, columns), b / rows, c / columns
    return mps.Program(a, b / (np.linalg.norm(b) or 1), c / (np.linalg.norm(c) or 1))


class DouglasRachford:
    """Alternates reflections in x ≥ 0 and in a·x = b. The map is nonexpansive in the Euclidean norm, and max(x, 0) is the solution."""

    def __init__(self, program: mps.Program) -> None:
        self.c = program.c
        self.basis = linalg.orth(program.a.T).T
        self.offset = linalg.lstsq(program.a, program.b)[0]

    def __call__(self, x: Array) -> Array:
        u = np.maximum(x, 0)
        w = 2 * u - x - self.c
        return np.asarray(x + w - self.basis.T @ (self.basis @ w) + self.offset - u)

    def request(self, method: str) -> jobs.Json:
        return {"start": [0] * len(self.c), "norm": {"p": 2}, "tolerance": TOLERANCE, "method": method}


def plain(f: DouglasRachford) -> int | None:
    x = np.zeros(len(f.c))
    for count in range(1, MOST_EVALUATIONS + 1):
        x, before = f(x), x
        if np.linalg.norm(x - before) <= TOLERANCE:
            return count
    return None


def restarted_halpern(f: DouglasRachford) -> int | None:
    """Halpern's iteration on 2f − I. It restarts when the residual has fallen enough, or the run is a large share of all so far."""
    x = anchor = np.zeros(len(f.c))
    steps, first = 0, 0.0
    for count in range(1, MOST_EVALUATIONS + 1):
        image = f(x)
        size = float(np.linalg.norm(image - x))
        if size <= TOLERANCE:
            return count
        first = first if steps else size
        steps += 1
        if size <= RESTART_FALL * first or steps >= RESTART_SHARE * count:
            x = anchor = image
            steps = 0
        else:
            x = (anchor + steps * (2 * image - x)) / (steps + 1)
    return None


def service(url: str, f: DouglasRachford, method: str, optimum: float) -> int | None:
    """The service's count, or None unless its answer is fixed when recomputed here, and has the objective that HiGHS found."""
    answer = jobs.fixed_point(url, f.request(method), f)
    if answer is None:
        return None
    point, count = answer
    is_optimal = abs(f.c @ np.maximum(point, 0) - optimum) <= OBJECTIVE_ERROR * max(1, abs(optimum))
    return count if is_optimal and np.linalg.norm(f(point) - point) <= 1.01 * TOLERANCE else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("url", help="a running service")
    parser.add_argument("folder", type=pathlib.Path, help="holds linear programs, as files named *.mps")
    arguments = parser.parse_args()
    paths = sorted(arguments.folder.glob("*.[mM][pP][sS]"))
    if not paths:
        parser.error(f"{arguments.folder} holds no file named *.mps")
    print_row("Program", "d", "`auto`", "`cuttingPlane`", "Plain iteration", "Restarted Halpern")
    print_row("---", *["--:"] * 5)
    is_solved = True
    for path in paths:
        program = equilibrated(mps.read(path))
        f = DouglasRachford(program)
        reference = optimize.linprog(program.c, A_eq=program.a, b_eq=program.b)
        if not reference.success:
            sys.exit(f"{path.name} has no optimum: {reference.message}")
        ours = [service(arguments.url, f, method, reference.fun) for method in ("auto", "cuttingPlane")]
        print_row(f"`{path.stem}`", len(f.c), *(f"{count:,}" if count else "unsolved" for count in [*ours, plain(f), restarted_halpern(f)]))
        is_solved &= all(ours)
    return 0 if is_solved else 1


if __name__ == "__main__":
    sys.exit(main())
