"""Seeded large maps, each with the few lines of SciPy that a specialist would write for it. `size` is about the number of variables."""
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import sparse
from scipy.sparse import linalg

from jobs import Array, Json

# SciPy has no type hints, so neither have its matrices or their products.
Sparse = Any
Map = Callable[[Array], Any]
ACTIONS = 4


@dataclass
class LargeMap:
    """A job, and a function that finds the same fixed point to the same tolerance."""

    expression: str
    parameters: dict[str, Any]
    start: Array
    specialist: Callable[[], Array]
    options: Json = field(default_factory=dict)
    up_to_scale: bool = False


def iterate(f: Map, x: Array, tolerance: float) -> Array:
    while np.linalg.norm((image := f(x)) - x) > tolerance:
        x = image
    return x


def direct(matrix: Sparse, right: Array) -> Array:
    return np.asarray(linalg.spsolve(matrix.tocsc(), right))


def krylov(method: Any, accuracy: float) -> Callable[[Sparse, Array], Array]:
    return lambda matrix, right: np.asarray(method(matrix, right, None, accuracy, atol=0)[0])


def newton(f: Map, jacobian: Callable[[Array], Sparse], solve: Callable[[Sparse, Array], Array], x: Array, tolerance: float) -> Array:
    while np.linalg.norm(step := f(x) - x) > tolerance:
        x = x + solve(sparse.eye(x.size) - jacobian(x), step)
    return x


def neighbour_means(side: int, axes: int) -> Sparse:
    """The matrix of Jacobi's method on a cube, with zeros outside."""
    line = total = sparse.diags([1.0, 1.0], [-1, 1], (side, side))
    for _ in range(axes - 1):
        total = sparse.kronsum(total, line)
    return (total / (2 * axes)).tocsr()


def transitions(targets: list[Any], chances: list[float], states: int) -> Sparse:
    rows = np.arange(len(targets[0]))
    return sparse.csr_matrix((np.repeat(chances, rows.size), (np.tile(rows, len(targets)), np.concatenate(targets))), (rows.size, states))


def decision_process(moves: Sparse, rewards: Array, discount: float, solve: Callable[[Sparse, Array], Array]) -> LargeMap:
    """Beside policy iteration."""
    states, tolerance = moves.shape[1], 1e-12
    own = np.arange(states)

    def specialist() -> Array:
        value = np.zeros(states)
        while True:
            worth = rewards + discount * (moves @ value)
            policy = worth.reshape(ACTIONS, states).argmax(axis=0) * states + own
            if (np.abs(step := worth[policy] - value) <= 1e-10 + tolerance * np.abs(value)).all():
                return value
            value = value + solve(sparse.eye(states) - discount * moves[policy], step)

    expression = f"(R + {discount} * (P @ x)).reshape({ACTIONS}, -1).max(axis=0)"
    return LargeMap(expression, {"P": moves, "R": rewards}, np.zeros(states), specialist, {"relativeTolerance": tolerance})


def banded_bellman(rng: Generator, size: int) -> LargeMap:
    """Stock levels on a line, which move by up to five; a discount of 0.9999. Beside policy iteration with SuperLU."""
    levels = np.tile(np.arange(size), ACTIONS)
    targets = [(levels + rng.integers(-5, 6, levels.size)).clip(0, size - 1) for _ in range(3)]
    return decision_process(transitions(targets, [0.6, 0.3, 0.1], size), rng.random(levels.size), 0.9999, direct)


def random_bellman(rng: Generator, size: int) -> LargeMap:
    """Three successors anywhere, so that factors fill in; a discount of 0.99999. Beside policy iteration with BiCGStab."""
    targets = [rng.integers(0, size, ACTIONS * size) for _ in range(3)]
    return decision_process(transitions(targets, [0.7, 0.2, 0.1], size), rng.random(ACTIONS * size), 0.99999, krylov(linalg.bicgstab, 1e-4))


def slippery_grid(rng: Generator, size: int) -> LargeMap:
    """Moves on a square that slip sideways one time in five; a discount of 0.999. Beside policy iteration with SuperLU."""
    side = round(size ** 0.5)
    row, column = np.divmod(np.arange(side * side), side)
    cells = [(row + i).clip(0, side - 1) * side + (column + j).clip(0, side - 1) for i, j in [(-1, 0), (0, 1), (1, 0), (0, -1)]]
    targets = [np.roll(cells, turn, axis=0).ravel() for turn in (0, 1, -1)]
    return decision_process(transitions(targets, [0.8, 0.1, 0.1], side * side), np.tile(rng.random(side * side), ACTIONS), 0.999, direct)


def page_rank(rng: Generator, size: int) -> LargeMap:
    """Five links from each page, nearly all within its site of 50 pages. Beside power iteration."""
    sites = np.arange(size) // 50 * 50
    targets = [np.where(rng.random(size) < 0.05, rng.integers(0, size, size), sites + rng.integers(0, 50, size)) for _ in range(5)]
    links = transitions([target % size for target in targets], [0.2] * 5, size).T.tocsr()
    start = np.ones(size)
    return LargeMap("0.9 * (A @ x) + 0.1", {"A": links}, start,
                    lambda: iterate(lambda x: 0.9 * (links @ x) + 0.1, start, 1e-8), {"tolerance": 1e-8})


def heated_rod(rng: Generator, size: int) -> LargeMap:
    """Jacobi's map on a line. Beside one solve by SuperLU."""
    heat = rng.uniform(1, 2, size) / size ** 2
    return LargeMap("u = pad(x, 1)\n(u[2:] + u[:-2]) / 2 + q", {"q": heat}, np.zeros(size),
                    lambda: direct(sparse.eye(size) - neighbour_means(size, 1), heat), {"tolerance": 1e-13})


def reactor(rng: Generator, side: int, axes: int, solve: Callable[[Sparse, Array], Array]) -> LargeMap:
    """Jacobi's map for Bratu's equation, with an uneven source. A second, hot solution repels."""
    means = neighbour_means(side, axes)
    heat = rng.uniform(1.3, 1.5, side ** axes) / (side + 1) ** 2
    start = np.zeros(heat.size)
    return LargeMap("A @ x + q * exp(x)", {"A": means, "q": heat}, start, lambda: newton(
        lambda x: means @ x + heat * np.exp(x), lambda x: means + sparse.diags(heat * np.exp(x)), solve, start, 1e-10))


def square_reactor(rng: Generator, size: int) -> LargeMap:
    """Beside Newton's method with SuperLU."""
    return reactor(rng, round(size ** (1 / 2)), 2, direct)


def cubic_reactor(rng: Generator, size: int) -> LargeMap:
    """Beside Newton's method with conjugate gradients."""
    return reactor(rng, round(size ** (1 / 3)), 3, krylov(linalg.cg, 1e-3))


def epidemic(rng: Generator, size: int) -> LargeMap:
    """From a few cases on a random network, just above the threshold. No cases at all is fixed too, and repels. Beside plain iteration."""
    contacts = transitions([rng.integers(0, size, size) for _ in range(5)], [0.042] * 5, size)
    start = 1e-4 * rng.random(size)
    return LargeMap("1 - (1 - 0.8 * x) * exp(-(A @ x))", {"A": contacts}, start,
                    lambda: iterate(lambda x: 1 - (1 - 0.8 * x) * np.exp(-(contacts @ x)), start, 1e-10))


def transport(rng: Generator, size: int) -> LargeMap:
    """Sinkhorn's map between two clouds, whose kernel has 100·size entries. Any multiple of the answer is fixed. Beside plain iteration."""
    count = round(10 * size ** 0.5)
    here, there = rng.random((2, count, 3))

    def specialist() -> Array:
        kernel = np.exp(-((here[:, None] - there) ** 2).sum(axis=2) / 0.01)
        return iterate(lambda x: 1 / (kernel.T @ (1 / (kernel @ x))), np.ones(count), 1e-8)

    expression = "K = exp(-sum((a[:, None] - b) ** 2, axis=2) / 0.01)\n1 / (K.T @ (1 / (K @ x)))"
    return LargeMap(expression, {"a": here, "b": there}, np.ones(count), specialist, {"tolerance": 1e-8}, up_to_scale=True)


# Each with the smaller of its two sizes.
FAMILIES: dict[Callable[[Generator, int], LargeMap], int] = {
    banded_bellman: 10_000, random_bellman: 10_000, slippery_grid: 4_000, page_rank: 100_000, heated_rod: 10_000,
    square_reactor: 25_000, cubic_reactor: 25_000, epidemic: 25_000, transport: 10_000}
