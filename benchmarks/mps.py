"""Reads a linear program from an MPS file whose names have no spaces, and puts it in standard form."""
import collections
import pathlib
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Interval = tuple[float, float]


@dataclass
class Program:
    """Minimise c·x, subject to a·x = b and x ≥ 0."""

    a: Array
    b: Array
    c: Array


def sections(path: pathlib.Path) -> dict[str, list[list[str]]]:
    lines: dict[str, list[list[str]]] = collections.defaultdict(list)
    section = ""
    for line in path.read_text().splitlines():
        if line[:1].isalpha():
            section = line.split()[0]
        elif line.strip() and not line.startswith("*"):
            lines[section].append(line.split())
    return lines


def pairs(fields: list[str]) -> dict[str, float]:
    """The rows and values on a line, after the name that may lead it."""
    fields = fields[len(fields) % 2:]
    return dict(zip(fields[::2], map(float, fields[1::2])))


def row_interval(kind: str, side: float, width: float | None) -> Interval:
    if kind == "E":
        return min(side, side + (width or 0)), max(side, side + (width or 0))
    room = np.inf if width is None else abs(width)
    return (side - room, side) if kind == "L" else (side, side + room)


def column_intervals(lines: list[list[str]]) -> dict[str, Interval]:
    intervals: dict[str, Interval] = collections.defaultdict(lambda: (0, np.inf))
    for kind, *fields in lines:
        name, value = (fields[-1], 0.0) if kind in ("FR", "MI", "PL") else (fields[-2], float(fields[-1]))
        low, high = intervals[name]
        changed = {"LO": (value, high), "UP": (low, value), "FX": (value, value), "FR": (-np.inf, np.inf), "MI": (-np.inf, high),
                   "PL": (low, np.inf)}
        if kind not in changed:
            raise ValueError(f"A bound of the kind {kind} is not one of a linear program.")
        intervals[name] = changed[kind]
    return intervals


def standard_form(a: Array, c: Array, intervals: list[Interval]) -> Program:
    """For a·x = 0 with each x in its interval. The objective loses its constant."""
    b = np.zeros(len(a))
    columns, widths = [], []
    for column, (low, high) in zip(np.vstack([a, c]).T, intervals):
        origin = next((side for side in (low, high) if np.isfinite(side)), 0)
        b -= origin * column[:-1]
        for sign, width in ((1, high - origin), (-1, origin - low)):
            if width > 0:
                columns.append(sign * column)
                widths.append(width)
    table, capped = np.array(columns).T, np.isfinite(widths)
    slacks = np.eye(capped.sum())
    matrix = np.block([[table[:-1], np.zeros((len(a), len(slacks)))], [np.eye(len(widths))[capped], slacks]])
    return Program(matrix, np.append(b, np.array(widths)[capped]), np.append(table[-1], np.zeros(len(slacks))))


def read(path: pathlib.Path) -> Program:
    lines = sections(path)
    objective = next(name for kind, name in lines["ROWS"] if kind == "N")
    kinds = {name: kind for kind, name in lines["ROWS"] if kind != "N"}
    columns: dict[str, dict[str, float]] = collections.defaultdict(dict)
    for fields in lines["COLUMNS"]:
        columns[fields[0]] |= pairs(fields)
    sides, widths = ({row: value for fields in lines[name] for row, value in pairs(fields).items()} for name in ("RHS", "RANGES"))
    bounds = column_intervals(lines["BOUNDS"])

    # Each row gets a variable for its own value.
    a = np.array([[column.get(row, 0) for column in columns.values()] for row in kinds], float)
    c = np.array([column.get(objective, 0) for column in columns.values()], float)
    rows = [row_interval(kind, sides.get(row, 0), widths.get(row)) for row, kind in kinds.items()]
    return standard_form(np.hstack([a, -np.eye(len(a))]), np.append(c, np.zeros(len(a))), [bounds[name] for name in columns] + rows)
