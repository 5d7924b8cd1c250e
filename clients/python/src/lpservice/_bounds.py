"""Reads bounds in each of the forms that SciPy takes."""

from typing import Any

import numpy as np

from ._types import Array, Json

FORMS = "Give (lower, upper), a (lower, upper) pair for each coordinate, or scipy.optimize.Bounds. None leaves a side open."

Sides = tuple[Array, Array]


def box(bounds: Any, start: Array | None, is_start: bool = True) -> Json:
    """The request's domain. `start` gives the shape, and only that unless `is_start`. Without it the bounds give the dimension."""
    readings = [sides for sides in _readings(bounds, start) if sides is not None]
    if not readings:
        fit = "" if start is None else f" for an x of shape {start.shape}"
        raise ValueError(f"bounds cannot be read{fit}. {FORMS}")
    lower, upper = _choose(readings, start if is_start else None)
    return {"type": "box", "dimension": lower.size, "lower": _side(lower), "upper": _side(upper)}


def _readings(bounds: Any, start: Array | None) -> list[Sides | None]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        return [_fit(bounds.lb, bounds.ub, start)]
    if not _is_sequence(bounds):
        return []
    readings = [_fit(bounds[0], bounds[1], start)] if len(bounds) == 2 else []
    if all(_is_sequence(pair) and len(pair) == 2 for pair in bounds):
        readings.append(_fit([pair[0] for pair in bounds], [pair[1] for pair in bounds], start))
    return readings


def _choose(readings: list[Sides], start: Array | None) -> Sides:
    """Two pairs of two numbers can be read either way. Only a reading that makes sense is taken, and never by a guess."""
    sensible = [sides for sides in readings if _makes_sense(sides, start)]
    if len(sensible) == 2 and not np.array_equal(sensible[0], sensible[1]):
        raise ValueError("These bounds could be (lower, upper), or a pair for each coordinate. Say which with scipy.optimize.Bounds.")
    ordered = [sides for sides in readings if _makes_sense(sides, None)]
    return (sensible or ordered or readings)[0]


def _makes_sense(sides: Sides, start: Array | None) -> bool:
    lower, upper = sides
    holds_start = start is None or bool(np.all((lower <= start.ravel()) & (start.ravel() <= upper)))
    return bool(np.all(lower <= upper) and np.any(lower < upper)) and holds_start


def _fit(lower: Any, upper: Any, start: Array | None) -> Sides | None:
    try:
        low, high = np.broadcast_arrays(_numbers(lower, -np.inf), _numbers(upper, np.inf))
        if start is not None and low.shape != (start.size,):
            low, high = np.broadcast_to(low, start.shape), np.broadcast_to(high, start.shape)
    except (TypeError, ValueError):
        return None
    return (low.ravel(), high.ravel()) if low.size else None


def _numbers(side: Any, open_side: float) -> Array:
    entries = np.asarray(side)
    if entries.dtype == object:
        entries = np.where(np.vectorize(lambda entry: entry is None, otypes=[bool])(entries), open_side, entries)
    return entries.astype(np.float64)


def _is_sequence(value: Any) -> bool:
    return isinstance(value, (list, tuple)) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _side(side: Array) -> Any:
    """One number if all are alike, which keeps a large request small. JSON has no infinity, so that goes as text."""
    is_uniform = bool(np.all(side == side[0]))
    entries = [str(entry) if np.isinf(entry) else entry for entry in (side[:1] if is_uniform else side).tolist()]
    return entries[0] if is_uniform else entries
