"""Writes numpy-values.json: what NumPy and SciPy make of each expression below. Run it after changing the list."""
import json
import pathlib
import warnings

import numpy as np
import scipy.special

# Nine entries reach the vector kernels, and the slices of three reach the plain loops.
X = [0.3, -1.2, 0.7, 2.5, -0.4, 1e-9, -3.1, 0.9, 1.6]
PARAMETERS = {
    "s": 0.7,
    "v": [1.5, -0.25, 2.0],
    "M": [[round(float(np.sin(7 * i + j * j)), 3) for j in range(9)] for i in range(3)],
    "edges": [-800, -709.5, -40, -1, -1e-10, -1e-300, 0, 1e-300, 1e-17, 1e-10, 0.5, 1, 40, 709.5, 800],
}

UNARY = """np.abs np.square np.sqrt np.exp np.expm1 np.log np.log1p np.log2 np.log10 np.sin np.cos np.tan np.arcsin np.arccos np.arctan
    np.sinh np.cosh np.tanh np.arcsinh np.arccosh np.arctanh np.cbrt np.exp2 np.round np.trunc
    np.sign np.floor np.ceil scipy.special.erf scipy.special.expit""".split()
ALONG_AXIS = "np.sum np.prod np.mean np.min np.max np.cumsum scipy.special.logsumexp scipy.special.softmax".split()
OPERATORS = "+ - * / ** % // < <= > >= == !=".split()
OTHERS = """
    -x ** 2; 2 ** -x; 2 ** s ** x; -2 ** -x ** 2; x - 1 - s; x / 2 / s; 1 + 2 * x ** 3; x ** 4; x ** 0.5; - - + x; v @ M * x; s * v @ M
    (x > 0) & (x < 1) | (x < -2); (x > 0) | (x < 1) & (x < -2); ~(x > 0) & (x > -1); (x > 0) & (x < 1) == (x > 0.5)
    (x > 0) + (x > 1); (x > 0) * 1 + (x > 1); (x > 0) @ (x > 1); np.sum(x > 0); x if s > 1 else -x; 0 < s < 0.5
    not s > 1 or s > 2 and s < 3
    x[-1]; x[2:]; x[:-2]; x[::2]; x[::-1]; x[7:1:-2]; x[-20:20]; x[20::-3]; x[[2, 0, -1]]; x[len(x) // 2]; np.sum(x[3:3])
    x[np.arange(3) * 2]
    (M * x)[1]; (M * x)[1, -2]; (M * x)[:, 0]; (M * x)[::-1, 1::3]; (M * x)[1][2]; (M * x)[:, [1, 0]]; (M * x).T; x[:, None] * v; x.T
    M @ x; x @ M.T; x @ x; x[:3] @ v; x[:3] @ M; (M * x) @ M.T; M.T @ (M * x); np.dot(M, x); np.dot(s, x); M.dot(x); np.outer(x, v)
    np.outer(M, x[:2]); np.roll(x, 1); np.roll(x, -11); np.roll(x[:3], 1); np.roll(M * x, 2); np.roll(M * x, 1, axis=0)
    np.roll(M * x, -2, -1)
    np.minimum(x, 0.5); np.maximum(M, x); np.clip(x, -1, 1); np.clip(x, 1, -1); np.clip(x, None, M); np.arctan2(x, M); np.power(s, x)
    np.hypot(x, M); np.hypot(1e300 * x, 1e300)
    np.logaddexp(edges, 0); np.logaddexp(x, x); np.logaddexp(x - np.inf, -np.inf); np.logaddexp(np.log(x), 0)
    np.where(x > 0, np.log(x), -1); np.where(M > 0, x, v[:, None]); np.where(x[0], x, 0)
    np.maximum(np.log(x), 0); np.minimum(0, np.log(x)); np.max(np.log(x)); np.min(np.log(x)); np.clip(np.log(x), -1, 1); np.sign(np.log(x))
    np.log(x) > 0; np.log(x) != 0; 0 * M @ np.log(x); scipy.special.logsumexp(1000 * x); scipy.special.softmax(1000 * x)
    scipy.special.logsumexp(x - np.inf); scipy.special.logsumexp(np.log(x)); np.sum(M * x, 1); np.cumsum(M * x, 0); (M * x).max(0); x.mean()
    np.linalg.norm(x); np.linalg.norm(x, 1); np.linalg.norm(x, np.inf); np.linalg.norm(x, ord=3.5); np.linalg.norm(M * x, 4, axis=1)
    np.arange(4); np.arange(2, 11, 3); np.arange(1, 0, -0.3); np.ones(3) * s; np.zeros((2, 9)) + x; np.ones_like(v); np.zeros(x.shape)
    M.size
    np.array([[1, s], [x[0], 4]], dtype=float); np.concatenate((x, v)); np.concatenate([M, M * x]); np.concatenate((M, M * x), axis=1)
    x.reshape(3, -1).T; len(M); np.pi * np.e; 1_000 + .5 + 2. + 1e-3 + 1E+2"""


def expressions():
    yield from (f"{function}({argument})" for function in UNARY for argument in ("x[:3]", "edges + 0 * x[0]"))
    yield from (f"{function}(M * x{axis})" for function in ALONG_AXIS for axis in ("", ", axis=0", ", axis=1", ", axis=-2"))
    pairs = (("x", "s"), ("s", "x"), ("x[:3]", "v"), ("M[:2]", "x"), ("v[:2, None]", "x"))
    yield from (f"{left} {operator} {right}" for operator in OPERATORS for left, right in pairs)
    yield from (text.strip() for line in OTHERS.strip().splitlines() for text in line.split(";"))


def value(text):
    names = {name: np.array(entries, float) for name, entries in {**PARAMETERS, "x": X}.items()}
    result = np.ravel(eval(text, {"np": np, "scipy": scipy, **names})).astype(float)
    return [entry if np.isfinite(entry) else json.dumps(entry) for entry in result.tolist()]


warnings.simplefilter("ignore")
rows = ",\n".join(f"    {json.dumps(text)}: {json.dumps(value(text))}" for text in expressions())
pathlib.Path(__file__).with_name("numpy-values.json").write_text(
    f'{{\n  "x": {json.dumps(X)},\n  "parameters": {json.dumps(PARAMETERS)},\n  "values": {{\n{rows}\n  }}\n}}\n')
