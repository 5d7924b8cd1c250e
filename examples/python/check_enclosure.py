#!/usr/bin/env python3
"""Proves each enclosure of a game's equilibria again, by Krawczyk's test in mpmath's interval arithmetic. It trusts nothing of the service.

To check a map of your own, change REQUEST, f and jacobian.
"""

import argparse
import json
import pathlib
import urllib.request
from collections.abc import Sequence
from typing import Any

from mpmath import iv, mp

REQUEST = pathlib.Path(__file__).parents[1] / "requests" / "game-equilibria.json"
iv.prec = mp.prec = 200


def f(x: Any) -> Any:
    return iv.matrix([1 / (1 + iv.exp(-4 * gain)) for gain in (3 * x[1] - 1, 3 * x[0] - 2)])


def jacobian(x: Any) -> Any:
    first, second = (12 * chance * (1 - chance) for chance in f(x))
    return iv.matrix([[0, first], [second, 0]])


def holds_one_fixed_point(lower: Sequence[float], upper: Sequence[float]) -> bool:
    """Whether c + R·(f(c) − c) + (I − R·(I − J(X)))·(X − c) is inside X, for the box X, its centre c, and any matrix R."""
    box = iv.matrix([iv.mpf(side) for side in zip(lower, upper, strict=True)])
    centre = iv.matrix([side.mid for side in box])
    identity = iv.eye(len(lower))
    slopes = identity - jacobian(box)
    inverse = iv.matrix((mp.matrix([[mp.mpf(entry.mid) for entry in row] for row in slopes.tolist()]) ** -1).tolist())
    image = centre + inverse * (f(centre) - centre) + (identity - inverse * slopes) * (box - centre)
    return all(outer.a < inner.a and inner.b < outer.b for outer, inner in zip(box, image, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--service", default="http://127.0.0.1:5080")
    request = urllib.request.Request(f"{parser.parse_args().service}/v1/jobs", REQUEST.read_bytes(), {"Prefer": "wait=30"})
    with urllib.request.urlopen(request) as response:
        enclosures = [each["enclosure"] for each in json.load(response)["result"]["fixedPoints"]]
    if not enclosures:
        raise SystemExit("The service found no fixed point.")
    for enclosure in enclosures:
        lower, upper = enclosure["lower"], enclosure["upper"]
        if not holds_one_fixed_point(lower, upper):
            raise SystemExit(f"{lower} to {upper}: not proved")
        if holds_one_fixed_point([end + 1e-9 for end in lower], [end + 1e-9 for end in upper]):
            raise SystemExit("The test also accepts a box beside the enclosure, so it shows nothing.")
        print(f"{lower} to {upper}: holds exactly one fixed point")


if __name__ == "__main__":
    main()
