"""Writes numpy-programs.json: what NumPy makes of the programs in numpy_corpus.txt, and of seeded random ones.

For a larger batch: numpy_programs.py --count 20000 --seed 2 --output FILE, and run the tests with NUMPY_PROGRAMS=FILE.
"""
import argparse
import json
import pathlib
import random
import re
import warnings
from typing import Any

import numpy as np
from scipy import sparse

HERE = pathlib.Path(__file__).parent
X = [0.31, -1.27, 0.73, 2.53, -0.41, 1.19]
PARAMETERS: dict[str, Any] = {
    "M": [[round(float(np.sin(7 * i + j * j + 1)), 3) for j in range(3)] for i in range(3)],
    "T": np.round(np.cos(np.arange(24) ** 2.0).reshape(2, 3, 4), 3).tolist(),
    "k": [2, 0, 1, 2, 5, 3],
    "flags": [True, False, True, True, False, False],
    "S": {"shape": [6, 6], "row": [0, 1, 1, 3, 5, 5, 5], "col": [1, 0, 4, 3, 2, 2, 0], "data": [1.5, -2.0, 0.5, 3.0, 1.0, 0.25, -1.0]},
}
HEADER = "import numpy as np\nfrom scipy import special, stats, sparse\n"

# In a template, A is any array so far, and the other capitals are drawn from CHOICES.
CHOICES = {
    "O": "+ - * / + - * < <= > >= == != // %".split(),
    "U": "+= -= *= /=".split(),
    "F": "np.abs np.sign np.square np.tanh np.sin np.exp np.sqrt np.log np.floor np.ceil np.arctan np.isnan special.ndtr".split(),
    "R": "sum prod mean amax amin argmax argmin any all std var median count_nonzero".split(),
    "N": "0 1 -1 2 -2".split(),
    "C": "0 1 2 -1 3 0.5 -1.5".split(),
    "P": "1 2 3".split(),
    "B": ["True", "False"],
    "I": [":", ":", "1:", ":-1", "::2", "::-1", "0", "-1", "1", "None", "...", "[1, 0]", "[0, 0, -1]", "np.array([[0], [1]])", "k[:2]"],
}
VALUES = """A O A; A O C; C O A; A O A; F(A); -A; A ** 2; A; A.T; A.copy(); np.asarray(A); np.array(A); A[I]; A[I]; A[I, I]; A[I, I]
    A[I, I, I]; np.R(A); np.R(A, axis=N); np.R(A, axis=N, keepdims=B); np.R(A, axis=(N, N)); A.reshape(P, -1)
    A.reshape(-1, P, 2); A.ravel(); A.flatten(); A.reshape(-1, P, order='F'); A.astype(int); A.astype(float); A.astype(bool)
    np.where(A > C, A, C); np.maximum(A, A); np.clip(A, -1, C); A @ A; A.T @ A; A @ A.T; np.dot(A, A); np.outer(A, A)
    np.kron(A, A); np.inner(A, A); np.tensordot(A, A, 1); np.trace(A); np.diag(A, N).copy(); np.einsum('...i,...i->...', A, A)
    np.einsum('ij,kj', A, A); np.einsum('ijk,j->ki', A, A); np.einsum('i,ij,j', A, A, A); np.einsum('ii', A)
    np.cumsum(A, axis=N); np.cumprod(A, axis=N); np.cumsum(A); np.sort(A, axis=N); np.argsort(A, axis=N, kind='stable')
    np.diff(A, axis=N); np.concatenate((A, A), axis=N); np.stack((A, A), axis=N); np.hstack((A, A)); np.vstack((A, A))
    np.column_stack((A, A)); np.append(A, A); np.roll(A, N); np.roll(A, N, axis=N); np.flip(A, N); np.flip(A)
    np.swapaxes(A, N, N); np.expand_dims(A, N); np.squeeze(A); np.moveaxis(A, N, N); np.tile(A, P); np.tile(A, (2, 1))
    np.repeat(A, P, axis=N); np.tril(A, N); np.triu(A, N); np.split(A, [1], axis=N)[N]; np.zeros_like(A); np.pad(A, 1)
    np.pad(A, (0, P), 'edge'); np.pad(A, 1, 'reflect'); np.pad(A, (1, 0), 'wrap'); np.pad(A, 1, 'symmetric')
    np.full_like(A, C); np.take(A, [1, 0], axis=N); np.take_along_axis(A, np.argsort(A, axis=-1, kind='stable'), -1)
    A.ravel()[np.argmax(A)]; A[np.argmin(x) % 2]; np.convolve(A, A, 'same'); np.convolve(A, A); np.polyval(x[:3], A)
    np.interp(A, np.sort(x), x * x); np.searchsorted(np.sort(x), A, 'right'); np.bincount(k, A); np.linalg.norm(A)
    np.linalg.norm(A, P, axis=N); special.logsumexp(1.0 * A, axis=N); special.softmax(1.0 * A, axis=N); S @ A; S.T @ A
    np.average(A, axis=N, weights=x[:2] ** 2); A[flags]; np.linalg.solve(M + np.diag(x[:3]), A); A if x[N] > 0 else A
    np.array([C * v for v in A]); sum(2 * v for v in A)"""
CHANGES = """A[I] = C; A[I] = A.copy(); A[I, I] = A.copy(); A[1:] = A[:-1]; A[I, I] = C; A[I] U C; A[I, I] U A; A U A; A U C
    A[A > C] = C; A[flags] = C; A[I][I] = C; A.sort(); np.add.at(A, [0, 0, 1], 1); if x[N] > 0: A[I] = C; if x[N] < 0: A U C
    for i in range(2): A[i] U A[i - 1]; A[np.argmax(x) % 2] = C"""


def templates(text: str) -> list[str]:
    return [template.strip() for template in re.split("[;\n]", text)]


def scope() -> dict[str, Any]:
    names = {name: np.array(value) for name, value in PARAMETERS.items() if name != "S"}
    given = PARAMETERS["S"]
    return {**names, "S": sparse.csr_array((given["data"], (given["row"], given["col"])), shape=given["shape"])}


def run(text: str) -> list[Any]:
    names = scope()
    exec(text, names)
    return [value if np.isfinite(value) else json.dumps(value) for value in np.ravel(names["f"](np.array(X))).astype(float).tolist()]


def program(lines: list[str], results: list[str]) -> str:
    body = "".join(f"    {line}\n" for line in lines)
    return f"{HEADER}def f(x):\n{body}    return np.concatenate([np.ravel(v) for v in ({', '.join(results)},)])"


def is_ordinary(value: Any) -> bool:
    """Small, not empty, and of a type and a size at which the language promises NumPy's value."""
    array = np.asarray(value)
    sizes = np.abs(array[np.isfinite(array)].astype(float))
    return array.dtype.name in ("bool", "int64", "float64") and 0 < array.size <= 40 and not (sizes > 1e6).any()


def random_program(draw: random.Random) -> str:
    """Adds statements that NumPy accepts, one at a time. It returns every variable, so a change through a view shows."""
    # The loop makes it a program, in which a conditional does not broadcast its sides.
    lines = ["a = x.reshape(2, 3)", "b = M * x[:3]", "c = k.copy()", "d = T * x[1]", "for _ in range(1): pass"]
    names = ["x", "a", "b", "c", "d"]

    def fill(match: re.Match[str]) -> str:
        return draw.choice(names[-draw.choice([2, 99]):] if match[0] == "A" else CHOICES[match[0]])

    while len(lines) < 12:
        is_change = draw.random() < 0.3
        name = f"v{len(lines)}"
        line = re.sub(r"\b[AOUFRNCPBI]\b(?!')", fill, draw.choice(templates(CHANGES if is_change else VALUES)))
        line = line if is_change else f"{name} = {line}"
        trial = {**scope(), "x": np.array(X)}
        try:
            exec(HEADER + "\n".join([*lines, line]), trial)
        except Exception:
            continue
        made = names if is_change else [*names, name]
        # An array with no axes can be changed in place, which a number in the language cannot.
        if all(is_ordinary(trial[each]) and not (isinstance(trial[each], np.ndarray) and trial[each].ndim == 0) for each in made):
            lines, names = [*lines, line], made
    return program(lines, names)


def corpus() -> list[str]:
    """A paragraph is a program if it defines f, and otherwise a formula on each line."""
    paragraphs = (HERE / "numpy_corpus.txt").read_text().strip().split("\n\n")
    formulas = [line for paragraph in paragraphs if "def f(" not in paragraph for line in paragraph.splitlines()]
    setup = ["a = x.reshape(2, 3)", "G = M @ M.T + np.diag(x[:3] ** 2) + 0.1 * np.outer(x[3:], x[3:])"]
    programs = [HEADER + paragraph for paragraph in paragraphs if "def f(" in paragraph]
    return programs + [program(setup, [formula]) for formula in formulas]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=150)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--output", type=pathlib.Path, default=HERE / "numpy-programs.json")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    draw = random.Random(args.seed)
    groups = {"corpus": corpus(), "random": [random_program(draw) for _ in range(args.count)]}
    parts = [f'"x": {json.dumps(X)}', f'"parameters": {json.dumps(PARAMETERS)}']
    for group, texts in groups.items():
        rows = ",\n".join(json.dumps({"text": text, "values": run(text)}) for text in texts)
        parts.append(f'"{group}": [\n{rows}\n]')
    args.output.write_text("{\n" + ",\n".join(parts) + "\n}\n")


if __name__ == "__main__":
    main()
