"""What a job found, as NumPy arrays in the start's shape."""

import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np

from ._types import Array, Json, Shape

SUCCESSES = ("fixedPoint", "expectedFixedPoint")


@dataclasses.dataclass(frozen=True, eq=False)
class Box:
    """lower <= x <= upper."""

    lower: Array
    upper: Array


@dataclasses.dataclass(frozen=True, eq=False)
class Enclosure(Box):
    """A box that is proved to hold a fixed point of the formula, and if `unique` only one."""

    unique: bool


@dataclasses.dataclass(frozen=True)
class Stability:
    """An estimate: `kind` is attracting, repelling, neutral or oscillating, and `rate` is the Jacobian's spectral radius."""

    kind: str
    rate: float


@dataclasses.dataclass(frozen=True, eq=False)
class ProvedPoint:
    """One of all the fixed points in a box."""

    x: Array
    enclosure: Enclosure
    stability: Stability | None


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class _Report:
    success: bool
    message: str
    warnings: list[str]
    outcome: str
    stop_reason: str | None
    nfev: int
    job_id: str
    link: str

    def __repr__(self) -> str:
        values = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        lines = (f"{name:>14}: {value}" for name, value in values.items() if value is not None and not _is_empty(value))
        return "\n".join(line.replace("\n", "\n" + " " * 16) for line in lines)


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Result(_Report):
    """Reads like SciPy's OptimizeResult. `x` is the best point even without `success`, and NaN if f never had a finite value."""

    x: Array
    fun: Array
    """f(x) - x."""
    residual: float | None
    njev: int
    distance_bound: float | None
    potential_bound: float | None
    enclosure: Enclosure | None
    stability: Stability | None
    noise: float | None
    certificates: dict[str, Json]
    """Whichever of contraction_violation and feasibility_violation were met."""

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class AllFixedPoints(_Report):
    """With `success`, the box holds these fixed points and no others. Otherwise more may lie in the `undecided` boxes."""

    x: Array
    """The points, along the first axis."""
    fixed_points: list[ProvedPoint]
    undecided: list[Box]

    def __iter__(self) -> Iterator[ProvedPoint]:
        return iter(self.fixed_points)

    def __len__(self) -> int:
        return len(self.fixed_points)

    def __getitem__(self, index: int) -> ProvedPoint:
        return self.fixed_points[index]


def one_point(job: Json, shape: Shape, link: str) -> Result:
    result = job["result"]
    x = _shaped(result["point"], shape)
    certificates = {name: result["certificates"][field] for name, field in
                    (("contraction_violation", "contractionViolation"), ("feasibility_violation", "feasibilityViolation"))}
    return Result(
        **_report(job, result["outcome"] in SUCCESSES, link),
        x=x,
        fun=_shaped(result["image"], shape) - x,
        residual=result["residual"],
        njev=result["jacobians"],
        distance_bound=result["distanceBound"],
        potential_bound=result["potentialBound"],
        enclosure=result["enclosure"] and _enclosure(result["enclosure"], shape),
        stability=_stability(result["stability"]),
        noise=result["noise"],
        certificates={name: _certificate(certificate, shape) for name, certificate in certificates.items() if certificate},
    )


def all_points(job: Json, shape: Shape, link: str) -> AllFixedPoints:
    result = job["result"]
    found = [ProvedPoint(_shaped(each["point"], shape), _enclosure(each["enclosure"], shape), _stability(each["stability"]))
             for each in result.get("fixedPoints") or []]
    return AllFixedPoints(
        **_report(job, result["outcome"] == "allFixedPoints", link),
        x=np.array([each.x for each in found]).reshape(len(found), *shape),
        fixed_points=found,
        undecided=[Box(_shaped(box["lower"], shape), _shaped(box["upper"], shape)) for box in result.get("undecided") or []],
    )


def _report(job: Json, success: bool, link: str) -> Json:
    result = job["result"]
    message = f"{job['error']} {result['summary']}" if job["error"] else result["summary"]
    return {"success": success, "message": message, "warnings": result["warnings"], "outcome": result["outcome"],
            "stop_reason": result["stopReason"], "nfev": result["evaluations"], "job_id": job["id"], "link": link}


def _shaped(vector: list[float] | None, shape: Shape) -> Array:
    return np.full(shape, np.nan) if vector is None else np.array(vector, dtype=np.float64).reshape(shape)


def _enclosure(box: Json, shape: Shape) -> Enclosure:
    return Enclosure(_shaped(box["lower"], shape), _shaped(box["upper"], shape), box["unique"])


def _stability(stability: Json | None) -> Stability | None:
    return Stability(stability["kind"], stability["rate"]) if stability else None


def _certificate(certificate: Json, shape: Shape) -> Json:
    return {name: _shaped(value, shape) if isinstance(value, list) else value for name, value in certificate.items()}


def _is_empty(value: object) -> bool:
    return isinstance(value, (list, dict)) and not value
