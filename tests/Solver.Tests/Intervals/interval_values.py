"""Writes interval-values.json: values and slopes of each function from mpmath, at the edges of its range and at seeded points.

    python3 tests/Solver.Tests/Intervals/interval_values.py

A row is [a, b, the double at or below the value, whether it is the value, the slope in a, the slope in b]. Slopes are rounded to nearest.
"""
import json
import math
import pathlib
import random
import sys

import mpmath as mp

mp.mp.prec = 400
TINY, HUGE = 5e-324, sys.float_info.max
SMALL = [0, TINY, 1e-310, sys.float_info.min, 1e-160, 1e-17, 1e-8, 0.1, 0.5]
NEAR_ONE = [math.nextafter(1, 0), 1, math.nextafter(1, 2)]
LARGE = [2, 8, 27, 1000, 1e22, 1e154, HUGE]
OVERFLOW = [709.78, 709.79, 710.47, 710.48, 744.5, 745.2]
TURNS = [math.nextafter(k * math.pi / 2, side) for k in (1, 2, 3, 4, 1000001) for side in (0, HUGE)] + [
    math.pi / 2, math.pi, 6381956970095103 * 2.0 ** 797]
GAMMA = [1e-300, 1e-17, 0.5, 1.4616321449683622, 1.4616321449683625, 2, 3, 9.99, 10, 23, 24, 171.6, 171.7, 1e6, *NEAR_ONE,
         -1e-17, -0.5, -0.999999, -1.000001, -2.5, -150.3]
TAILS = [*SMALL, *NEAR_ONE, 3, 6, 26.5, 27.3, 40, 1e4]


def both(points):
    return points + [-x for x in points if x]


def erfcinv(a):
    if a > 1:
        return -erfcinv(2 - a)
    return mp.findroot(lambda z: mp.log(mp.erfc(z) / a), mp.sqrt(-mp.log(a))) if a < 1 else mp.mpf(0)


def gaussian(a):
    return 2 / mp.sqrt(mp.pi) * mp.exp(-a * a)


def log_ndtr(a):
    return mp.log1p(-mp.ncdf(-a)) if a > 0 else mp.log(mp.ncdf(a))


def log_gamma(a):
    return mp.log(abs(mp.gamma(a)))


EVERYWHERE, POSITIVE, UNIT = both(SMALL + NEAR_ONE + LARGE), SMALL[1:] + NEAR_ONE + LARGE, both(SMALL + NEAR_ONE[:1])
GROWING = both(SMALL + NEAR_ONE + OVERFLOW)

# Name: value, slope, edge points, and the span of the seeded points.
UNARY = {
    "Square": (lambda a: a * a, lambda a: 2 * a, EVERYWHERE, (-3, 3)),
    "Sqrt": (mp.sqrt, lambda a: 1 / (2 * mp.sqrt(a)), POSITIVE, (0, 9)),
    "Cbrt": (lambda a: mp.sign(a) * mp.cbrt(abs(a)), lambda a: mp.cbrt(abs(a)) / abs(3 * a), both(POSITIVE), (-9, 9)),
    "Exp": (mp.exp, mp.exp, GROWING, (-30, 30)),
    "Expm1": (mp.expm1, mp.exp, GROWING, (-3, 3)),
    "Log": (mp.log, lambda a: 1 / a, POSITIVE, (0, 9)),
    "Log1p": (mp.log1p, lambda a: 1 / (1 + a), UNIT + LARGE, (-1, 3)),
    "Log2": (lambda a: mp.log(a, 2), lambda a: 1 / (a * mp.ln2), POSITIVE, (0, 9)),
    "Log10": (mp.log10, lambda a: 1 / (a * mp.ln10), POSITIVE, (0, 9)),
    "Sin": (mp.sin, mp.cos, EVERYWHERE + TURNS, (-8, 8)),
    "Cos": (mp.cos, lambda a: -mp.sin(a), EVERYWHERE + TURNS, (-8, 8)),
    "Tan": (mp.tan, lambda a: mp.sec(a) ** 2, EVERYWHERE + TURNS, (-8, 8)),
    "Arcsin": (mp.asin, lambda a: 1 / mp.sqrt(1 - a * a), UNIT, (-1, 1)),
    "Arccos": (mp.acos, lambda a: -1 / mp.sqrt(1 - a * a), UNIT, (-1, 1)),
    "Arctan": (mp.atan, lambda a: 1 / (1 + a * a), EVERYWHERE, (-9, 9)),
    "Sinh": (mp.sinh, mp.cosh, GROWING, (-5, 5)),
    "Cosh": (mp.cosh, mp.sinh, GROWING, (-5, 5)),
    "Tanh": (mp.tanh, lambda a: mp.sech(a) ** 2, GROWING, (-20, 20)),
    "Logistic": (lambda a: 1 / (1 + mp.exp(-a)), lambda a: mp.sech(a / 2) ** 2 / 4, GROWING, (-20, 20)),
    "Arcsinh": (mp.asinh, lambda a: 1 / mp.hypot(a, 1), EVERYWHERE, (-9, 9)),
    "Arccosh": (mp.acosh, lambda a: 1 / mp.sqrt(a * a - 1), NEAR_ONE[2:] + LARGE, (1, 9)),
    "Arctanh": (mp.atanh, lambda a: 1 / (1 - a * a), UNIT, (-1, 1)),
    "Erf": (mp.erf, gaussian, both(TAILS[:-1]), (-4, 4)),
    "Erfc": (mp.erfc, lambda a: -gaussian(a), both(TAILS[:-1]), (-2, 9)),
    "Erfcx": (lambda a: mp.exp(a * a) * mp.erfc(a), lambda a: 2 * a * mp.exp(a * a) * mp.erfc(a) - gaussian(0), both(TAILS[:-1]), (-3, 9)),
    "Erfinv": (mp.erfinv, lambda a: 1 / gaussian(mp.erfinv(a)), UNIT, (-1, 1)),
    "Erfcinv": (erfcinv, lambda a: -1 / gaussian(erfcinv(a)), SMALL[1:] + NEAR_ONE + [1.999999], (0, 2)),
    "LogNdtr": (log_ndtr, lambda a: mp.npdf(a) / mp.ncdf(a), both(TAILS), (-9, 9)),
    "Gamma": (mp.gamma, lambda a: mp.gamma(a) * mp.digamma(a), GAMMA, (-4, 12)),
    "Gammaln": (log_gamma, mp.digamma, GAMMA + [1e300], (-4, 12)),
    "Digamma": (mp.digamma, lambda a: mp.psi(1, a), GAMMA + [1e300], (-4, 12)),
}
SIZES = [TINY, 1e-160, 0.3, 3, 4, HUGE]
BINARY = {
    "Power": (mp.power, lambda a, b: b * mp.power(a, b - 1), lambda a, b: mp.power(a, b) * mp.log(a) if a > 0 else 0,
              [(a, b) for a in (TINY, 0.3, 1 + 1e-15, 7, HUGE) for b in (-2, -0.7, 0, 0.5, 1 / 3, 3, 64, 65.5)]
              + [(a, b) for a in (-0.3, -7) for b in (-3, 2, 3, 101)], (0, 4)),
    "Hypot": (mp.hypot, lambda a, b: a / mp.hypot(a, b), lambda a, b: b / mp.hypot(a, b), [(a, -b) for a in SIZES for b in SIZES], (-4, 4)),
    "Arctan2": (mp.atan2, lambda a, b: b / (a * a + b * b), lambda a, b: -a / (a * a + b * b),
                [(a, b) for a in both([TINY, 1, HUGE]) for b in both([0, 1, HUGE])], (-4, 4)),
    "LogAddExp": (lambda a, b: mp.log(mp.exp(a) + mp.exp(b)), lambda a, b: 1 / (1 + mp.exp(b - a)), lambda a, b: 1 / (1 + mp.exp(a - b)),
                  [(a, b) for a in both([0, 1e-20, 40, 800]) for b in (0, -0.7, 800)], (-9, 9)),
}


def nearest(value):
    return float(max(-HUGE, min(HUGE, value)))


def row(a, b, value, by_a, by_b):
    """A value within 2^-380 of a double counts as that double, which asks less of an enclosure and never more."""
    below = nearest(value)
    is_exact = abs(value - below) <= abs(value) * mp.mpf(2) ** -380
    below = below if is_exact or below < value else math.nextafter(below, -math.inf)
    return [a, b, below if math.isfinite(below) else "-Infinity", int(is_exact), nearest(by_a), nearest(by_b)]


def at(function, *arguments):
    return function(*map(mp.mpf, arguments))


def main():
    rng, table = random.Random(2026), {}
    for name, (value, by_a, edges, span) in UNARY.items():
        points = sorted({float(a) for a in edges} | {round(rng.uniform(*span), 6) for _ in range(24)})
        table[name] = [row(a, a, at(value, a), at(by_a, a), 0) for a in points]
    for name, (value, by_a, by_b, edges, span) in BINARY.items():
        pairs = edges + [(round(rng.uniform(*span), 6), round(rng.uniform(-4, 4), 6)) for _ in range(24)]
        table[name] = [row(a, b, at(value, a, b), at(by_a, a, b), at(by_b, a, b)) for a, b in pairs]
    lines = ",\n".join(f'"{name}":{json.dumps(rows, separators=(",", ":"))}' for name, rows in table.items())
    pathlib.Path(__file__).with_name("interval-values.json").write_text("{\n" + lines + "\n}\n")


if __name__ == "__main__":
    main()
