"""Turns a call's arguments into the body of a job request."""

import difflib
import io
import json
import uuid
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _bounds
from ._types import Array, Json

OPTIONS = (
    "tolerance", "relative_tolerance", "distance_tolerance", "prefer", "method", "norm", "domain", "on_violation", "max_evaluations",
    "time_limit_seconds", "continue_from", "name", "task", "operators",
)
SCIPY_NAMES = {"tol": "tolerance", "atol": "tolerance", "f_tol": "tolerance", "xtol": "relative_tolerance", "rtol": "relative_tolerance",
               "maxiter": "max_evaluations", "maxfev": "max_evaluations"}

# A larger array goes as a file, which is quicker to write and to read. A smaller one stays legible in the stored request.
MOST_INLINE_ENTRIES = 2000


def real(value: Any, what: str) -> Array:
    """NumPy would drop an imaginary part with only a warning, and read None as NaN."""
    if value is None or np.iscomplexobj(value):
        raise TypeError(f"{what} must be real numbers, not {'None' if value is None else 'complex ones'}.")
    return np.asarray(value, dtype=np.float64)


def encode(
    formula: str | None, start: Array | None, bounds: Any, parameters: Mapping[str, Any] | None, options: Mapping[str, Any]
) -> tuple[bytes, str]:
    """The body and its content type. With no formula, the map is this client."""
    request = _fields(options)
    files: dict[str, bytes] = {}
    request["map"] = {"type": "client"} if formula is None else _expression(formula, parameters or {}, files)
    if bounds is not None:
        if "domain" in request:
            raise TypeError("Give either bounds or domain, not both.")
        request["domain"] = _bounds.box(bounds, start)
    if start is not None and start.size > MOST_INLINE_ENTRIES:
        files["start"] = _saved(start)
    elif start is not None:
        request["start"] = np.atleast_1d(start)
    body = json.dumps(request, default=_plain).encode()
    return _multipart(body, files) if files else (body, "application/json")


def _fields(options: Mapping[str, Any]) -> Json:
    for name in options.keys() - set(OPTIONS):
        meant = [SCIPY_NAMES[name]] if name in SCIPY_NAMES else difflib.get_close_matches(name, OPTIONS, n=1)
        hint = f"Did you mean {meant[0]!r}?" if meant else f"The options are {', '.join(OPTIONS)}."
        raise TypeError(f"Unknown option {name!r}. {hint}")
    fields = {_camel(name): value for name, value in options.items() if value is not None}
    for name in fields.keys() & {"method", "task"}:
        fields[name] = _camel(str(fields[name]))
    if hasattr(fields.get("continueFrom"), "job_id"):
        fields["continueFrom"] = fields["continueFrom"].job_id
    return fields


def _camel(name: str) -> str:
    first, *rest = name.split("_")
    return first + "".join(word.capitalize() for word in rest)


def _expression(formula: str, parameters: Mapping[str, Any], files: dict[str, bytes]) -> Json:
    inline = {}
    for name, value in parameters.items():
        if not (isinstance(name, str) and name.isidentifier()):
            raise ValueError(f"A parameter needs a name that the formula can use, not {name!r}.")
        if hasattr(value, "tocsr"):
            files[f"parameters.{name}"] = _saved_sparse(value)
            continue
        array = np.asarray(value)
        if array.dtype.kind not in "biuf":
            raise TypeError(f"The parameter {name!r} must be real numbers or a SciPy sparse matrix, not of type {array.dtype}.")
        # A file also keeps a mask's type.
        if array.size > MOST_INLINE_ENTRIES or array.dtype.kind == "b":
            files[f"parameters.{name}"] = _saved(array)
        else:
            inline[name] = array
    return {"type": "expression", "expression": formula, "parameters": inline}


def _saved(array: Any) -> bytes:
    file = io.BytesIO()
    np.save(file, array, allow_pickle=False)
    return file.getvalue()


def _saved_sparse(matrix: Any) -> bytes:
    import scipy.sparse  # Only a caller who has SciPy can have passed one.

    file = io.BytesIO()
    scipy.sparse.save_npz(file, matrix.tocsr(), compressed=False)
    return file.getvalue()


def _plain(value: Any) -> Any:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, uuid.UUID):
        return str(value)
    raise TypeError(f"A {type(value).__name__} cannot be part of a request.")


def _multipart(request: bytes, files: Mapping[str, bytes]) -> tuple[bytes, str]:
    boundary = uuid.uuid4().hex
    heads = ['name="request"', *(f'name="{name}"; filename="array"' for name in files)]
    pieces = []
    for head, content in zip(heads, [request, *files.values()]):
        pieces += [f"--{boundary}\r\nContent-Disposition: form-data; {head}\r\n\r\n".encode(), content, b"\r\n"]
    return b"".join([*pieces, f"--{boundary}--\r\n".encode()]), f"multipart/form-data; boundary={boundary}"
