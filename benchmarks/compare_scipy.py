"""Counts the evaluations that a running service and SciPy's solvers need on the same maps, and prints Markdown tables.

    python3 benchmarks/compare_scipy.py http://127.0.0.1:5080

It needs NumPy and SciPy, and exits with 1 if the service leaves a map unsolved. docs/comparison.md gives the method.
"""
import argparse
import statistics
import sys
import warnings
import zlib

import numpy as np
import scipy
from scipy import optimize, special

import jobs
from comparison_maps import APPLIED, HARD

MOST_EVALUATIONS = 5000
FUNCTIONS = vars(np) | {"sigmoid": special.expit, "logsumexp": special.logsumexp, "softmax": special.softmax}

# Options that turn each solver's own stopping rule off.
ROOT_FINDERS = {
    "hybr": {"xtol": 0, "maxfev": MOST_EVALUATIONS},
    "df-sane": {"ftol": 0, "fatol": 0, "maxfev": MOST_EVALUATIONS},
    "broyden1": {"fatol": 0, "maxiter": MOST_EVALUATIONS},
    "anderson": {"fatol": 0, "maxiter": MOST_EVALUATIONS},
}
SOLVERS = [*ROOT_FINDERS, "fixed_point"]


class Finished(Exception):
    """Ends a SciPy solver from inside its function."""


class Case:
    """A job request, evaluated in NumPy."""

    def __init__(self, request):
        self.request = request
        *statements, value = [part.strip() for part in request["map"]["expression"].split(";")]
        scope = FUNCTIONS | {name: np.array(v, float) for name, v in request["map"]["parameters"].items()}
        exec("def f(x): " + "; ".join([*statements, f"return {value}"]), scope)
        self.f = scope["f"]
        domain = request["domain"]
        self.lower, self.upper = (np.full(domain["dimension"], domain[side], float) for side in ("lower", "upper"))
        self.start = np.array(request.get("start", (self.lower + self.upper) / 2), float)
        self.tolerance = request.get("tolerance", 1e-10)
        self.p = float(request.get("norm", {}).get("p", 2))

    def size(self, residual):
        return np.linalg.norm(residual, self.p)


def scipy_evaluations(case, solver, most=MOST_EVALUATIONS):
    """How many different points the solver evaluates up to the first that meets the tolerance; None if none does."""
    seen, calls = set(), 0

    def residual(x):
        nonlocal calls
        point = np.clip(np.nan_to_num(x), case.lower, case.upper)
        image = case.f(point)
        seen.add(point.tobytes())
        calls += 1
        if case.size(point - image) <= case.tolerance:
            raise Finished(len(seen))
        if calls >= most:
            raise Finished(None)
        return x - image

    try:
        if solver in ROOT_FINDERS:
            optimize.root(residual, case.start, method=solver, options=ROOT_FINDERS[solver])
        else:
            optimize.fixed_point(lambda x: x - residual(x), case.start, xtol=1e-300, maxiter=most)
    except Finished as finished:
        return finished.args[0]
    except (ArithmeticError, RuntimeError, ValueError):
        pass  # SciPy's ways of giving up.
    return None


def service_evaluations(case, url):
    """The service's count, or None unless its answer holds when recomputed here."""
    answer = jobs.fixed_point(url, case.request, case.f)
    if answer is None:
        return None
    point, count = answer
    rounding = 8 * case.size(np.spacing(np.full_like(point, np.abs(point).max())))
    return count if case.size(point - case.f(point)) <= case.tolerance + rounding else None


def draw(name, family, seed, count):
    return [Case(family(np.random.default_rng([seed, zlib.crc32(name.encode()), k]))) for k in range(count)]


def best(counts):
    return min((counts[solver] for solver in SOLVERS if counts[solver]), default=None)


def print_row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_summary(name, results):
    ours = [counts["auto"] for counts in results if counts["auto"]]
    theirs = [best(counts) for counts in results if best(counts)]
    ratios = [counts["auto"] / best(counts) for counts in results if counts["auto"] and best(counts)]
    print_row(name, f"{len(ours)}/{len(results)}", f"{len(theirs)}/{len(results)}",
              *(f"{statistics.median(values):g}" if values else "-" for values in (ours, theirs)),
              f"{statistics.geometric_mean(ratios):.2f}" if ratios else "-",
              sum(ratio > 1 for ratio in ratios), f"{max(ratios):.1f}" if ratios else "-")


def compare(title, families, arguments):
    print(f"\n### {title}\n")
    print_row("Family", "`auto` solves", "Any SciPy solver does", "Median, `auto`", "Median, SciPy's best",
              "Ratio", "SciPy wins", "Worst ratio")
    print_row("---", *["--:"] * 7)
    everything = []
    for name, family in families.items():
        results = [{"auto": service_evaluations(case, arguments.url.rstrip("/"))} | {s: scipy_evaluations(case, s) for s in SOLVERS}
                   for case in draw(name, family, arguments.seed, arguments.count)]
        print_summary(f"`{name}`", results)
        everything += results
    print_summary("**All**", everything)
    print()
    print_row("One solver throughout", "Solves", "Ratio where it does")
    print_row("---", "--:", "--:")
    for solver in SOLVERS:
        ratios = [counts["auto"] / counts[solver] for counts in everything if counts["auto"] and counts[solver]]
        solved = sum(bool(counts[solver]) for counts in everything)
        print_row(f"`{solver}`", f"{solved}/{len(everything)}", f"{statistics.geometric_mean(ratios):.2f}" if ratios else "-")
    return all(counts["auto"] for counts in everything)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("url", help="a running service")
    parser.add_argument("--seed", type=int, default=2, help="draws other maps")
    parser.add_argument("--count", type=int, default=8, help="maps in each family")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    print(f"SciPy {scipy.__version__}, NumPy {np.__version__}, seed {arguments.seed}")
    solved = [compare("Applied maps", APPLIED, arguments), compare("Hard maps", HARD, arguments)]
    return 0 if all(solved) else 1


if __name__ == "__main__":
    sys.exit(main())
