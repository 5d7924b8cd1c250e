"""Counts how often each solver ends on the fixed point that plain iteration from the start reaches, and prints Markdown tables.

    python3 benchmarks/compare_wanted.py http://127.0.0.1:5080

It needs NumPy, SciPy, and R with SQUAREM (Debian's r-cran-squarem). docs/comparison.md gives the method.
"""
import argparse
import pathlib
import statistics
import subprocess
import warnings
import zlib
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize

import jobs
from compare_scipy import FUNCTIONS, ROOT_FINDERS, print_row
from jobs import Array, Json, Map
from wanted_maps import HELD_OUT, TUNED, Family, matrix_scaling

TOLERANCE = 1e-10
MOST_EVALUATIONS = 2000
MOST_PLAIN_STEPS = 20_000
NEAR = 1e-4
SCIPY = ["hybr", "df-sane", "anderson", "fixed_point"]
SOLVERS = ["auto", "SQUAREM", *SCIPY]

Solver = Callable[[Map, Array], object]
Answer = tuple[Array, int] | None


class Finished(Exception):
    """Ends a solver from inside its map."""


@dataclass
class Result:
    """One map: the evaluations of each solver that ended on the wanted point, and the solvers that ended on another."""

    right: dict[str, int]
    wrong: set[str]


def compile_map(request: Json) -> Map:
    *statements, value = [part.strip() for part in request["map"]["expression"].split(";")]
    scope: Json = FUNCTIONS | {name: np.array(entries) for name, entries in request["map"]["parameters"].items()}
    exec("def f(x): " + "; ".join([*statements, f"return {value}"]), scope)
    return lambda x: np.array(scope["f"](x), float)


def run(solver: Solver, f: Map, start: Array, most: int = MOST_EVALUATIONS) -> Answer:
    """The first point that the solver evaluates within the tolerance, and how many different points it took."""
    seen: set[bytes] = set()
    answers: list[Answer] = [None]
    calls = 0

    def watched(x: Array) -> Array:
        nonlocal calls
        image = f(x)
        seen.add(x.tobytes())
        calls += 1
        if np.linalg.norm(image - x) <= TOLERANCE:
            answers.append((x.copy(), len(seen)))
        if answers[-1] or calls >= most:
            raise Finished
        return image

    try:
        solver(watched, start)
    except (Finished, ArithmeticError, RuntimeError, ValueError):
        pass  # The last three are SciPy's ways of giving up.
    return answers[-1]


def iterate(f: Map, x: Array) -> None:
    while True:
        x = f(x)


def scipy_solver(name: str) -> Solver:
    if name in ROOT_FINDERS:
        return lambda f, start: optimize.root(lambda x: x - f(x), start, method=name, options=ROOT_FINDERS[name])
    return lambda f, start: optimize.fixed_point(f, start, xtol=1e-300, maxiter=MOST_EVALUATIONS)


def squarem_solver(r: "subprocess.Popen[str]") -> Solver:
    def exchange(line: str) -> str:
        assert r.stdin and r.stdout
        print(line, file=r.stdin, flush=True)
        return r.stdout.readline().strip()

    def solve(f: Map, start: Array) -> None:
        answer = start
        while (question := exchange(" ".join(map(repr, answer.tolist())))) != "done":
            if not question:
                raise SystemExit("R has stopped. Is SQUAREM installed?")
            try:
                answer = f(np.array(question.replace("NA", "nan").split(), float))
            except Finished:
                exchange("stop")
                return

    return solve


def is_wanted(point: Array, wanted: Array, up_to_scale: bool) -> bool:
    scale = point.sum() / wanted.sum() if up_to_scale else 1
    return bool(0.01 < scale < 100 and np.abs(point / scale - wanted).max() <= NEAR * max(1, np.abs(wanted).max()))


def compare(family: Family, request: Json, url: str, peers: dict[str, Solver]) -> Result | None:
    """None if plain iteration does not converge, so that no point is the wanted one."""
    f, start = compile_map(request), np.array(request["start"])
    plain = run(iterate, f, start, MOST_PLAIN_STEPS)
    if plain is None:
        return None
    answers = {name: run(solver, f, start) for name, solver in peers.items()}
    answers["auto"] = jobs.fixed_point(url, request | {"maxEvaluations": MOST_EVALUATIONS}, f)
    ended = {name: answer for name, answer in answers.items() if answer}
    right = {name: count for name, (point, count) in ended.items() if is_wanted(point, plain[0], family is matrix_scaling)}
    return Result(right | {"plain": plain[1]}, ended.keys() - right.keys())


def evaluations_against(results: list[Result], solver: str, other: str) -> str:
    ratios = [result.right[solver] / result.right[other] for result in results if {solver, other} <= result.right.keys()]
    return f"{statistics.geometric_mean(ratios):.2f}" if ratios else "-"


def print_families(title: str, results: dict[str, list[Result]]) -> None:
    print(f"\n### {title}\n")
    print_row("Family", "Maps", *(f"`{name}`" for name in SOLVERS), "Median, plain", "Median, `auto`", "`auto` over SQUAREM")
    print_row("---", *["--:"] * (len(SOLVERS) + 4))
    for family, maps in results.items():
        counts = ([result.right[name] for result in maps if name in result.right] for name in ("plain", "auto"))
        print_row(f"`{family}`", len(maps), *(sum(name in result.right for result in maps) for name in SOLVERS),
                  *(f"{statistics.median(each):g}" if each else "-" for each in counts), evaluations_against(maps, "auto", "SQUAREM"))


def print_totals(tuned: list[Result], held_out: list[Result]) -> None:
    everything = tuned + held_out
    print("\n### Totals\n")
    print_row("Solver", f"Right, of {len(tuned)} tuned", f"Right, of {len(held_out)} held out", "On another fixed point",
              "No answer", "Evaluations over SQUAREM's")
    print_row("---", *["--:"] * 5)
    for name in ["plain", *SOLVERS]:
        right = [sum(name in result.right for result in results) for results in (tuned, held_out)]
        wrong = sum(name in result.wrong for result in everything)
        print_row(f"`{name}`", *right, wrong, len(everything) - sum(right) - wrong, evaluations_against(everything, name, "SQUAREM"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("url", help="a running service")
    parser.add_argument("--seed", type=int, default=3, help="draws other maps")
    parser.add_argument("--count", type=int, default=8, help="maps in each family")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")

    def results_of(family: Family) -> list[Result]:
        seeds = ([arguments.seed, zlib.crc32(family.__name__.encode()), k] for k in range(arguments.count))
        results = (compare(family, family(np.random.default_rng(seed)), arguments.url, peers) for seed in seeds)
        return [result for result in results if result]

    script = pathlib.Path(__file__).with_name("squarem.R")
    with subprocess.Popen(["Rscript", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as r:
        peers = {"SQUAREM": squarem_solver(r)} | {name: scipy_solver(name) for name in SCIPY}
        tuned, held_out = ({family.__name__: results_of(family) for family in families} for families in (TUNED, HELD_OUT))
    print_totals(sum(tuned.values(), []), sum(held_out.values(), []))
    print_families("Families that were tuned on", tuned)
    print_families("Families that were held out", held_out)


if __name__ == "__main__":
    main()
