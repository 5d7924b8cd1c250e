"""Seeded families of maps with several fixed points, of which the user wants the limit of the iteration from the start.

Each is a job request whose expression is also valid NumPy. The accelerator was tuned on TUNED, and never on HELD_OUT.
"""
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray

Request = dict[str, Any]
Family = Callable[[Generator], Request]
Array = NDArray[np.float64]


def posed(expression: str, start: ArrayLike, lower: Any = None, upper: Any = None, **parameters: ArrayLike) -> Request:
    """A side that is None is open."""
    return {
        "map": {"type": "expression", "expression": expression, "parameters": {k: np.asarray(v).tolist() for k, v in parameters.items()}},
        "domain": {"type": "box", "dimension": np.size(start), "lower": lower, "upper": upper},
        "start": np.ravel(start).astype(float).tolist(),
    }


def symmetric(matrix: Array) -> Array:
    upper = np.triu(matrix, 1)
    return np.asarray(upper + upper.T)


def with_radius(matrix: Array, radius: float) -> Array:
    return np.asarray(matrix * radius / np.abs(np.linalg.eigvals(matrix)).max())


def network(rng: Generator, d: int) -> Array:
    """A connected graph: a ring, and some three more edges at each node."""
    return symmetric(1.0 * (rng.random((d, d)) < max(3 / d, 0.2)) + np.eye(d, k=1)).clip(0, 1)


def grid_neighbours(n: int) -> NDArray[np.int64]:
    """The cells to the north, east, south and west of each cell. A move off the edge stays put."""
    row, column = np.divmod(np.arange(n * n), n)
    moves = [(-1, 0), (0, 1), (1, 0), (0, -1)]
    return np.concatenate([(row + i).clip(0, n - 1) * n + (column + j).clip(0, n - 1) for i, j in moves])


def extinction(rng: Generator) -> Request:
    d = int(rng.integers(1, 20))
    offspring = with_radius(rng.random((d, d)) * (rng.random((d, d)) < 0.5) + 0.01, 1 + 10 ** rng.uniform(-1.7, -0.2))
    return posed("exp(M @ (x - 1))", np.zeros(d), 0, 1, M=offspring)


def channel_capacity(rng: Generator) -> Request:
    d = int(rng.integers(4, 14))
    channel = rng.dirichlet(np.ones(rng.integers(4, 12)), d) + 1e-4
    return posed("w = x * exp(sum(W * log(W / (x @ W)), axis=1)); w / sum(w)", np.full(d, 1 / d), 0, 1, W=channel)


def coordination_game(rng: Generator) -> Request:
    d = int(rng.integers(3, 10))
    payoffs = rng.uniform(5, 12) * (np.eye(d) + 0.5 * rng.random((d, d)))
    return posed("x + h * (softmax(A @ x) - x)", rng.dirichlet(np.full(d, 3)), 0, 1, A=payoffs, h=rng.choice([0.2, 0.3, 0.5]))


def mean_field_ring(rng: Generator) -> Request:
    d = int(rng.choice([2, 2, 4, 6]))
    expression = "h = U * (roll(x, 1) + roll(x, -1) - 1) / 2; 0.5 - 0.5 * h / sqrt(h ** 2 + 1)"
    return posed(expression, 0.5 + rng.uniform(0.01, 0.1) * (-1) ** np.arange(d) * rng.uniform(0.8, 1.2, d), 0, 1, U=rng.uniform(2.2, 5))


def epidemic(rng: Generator) -> Request:
    d, recovery = int(rng.integers(8, 45)), rng.uniform(0.1, 0.4)
    contacts = with_radius(network(rng, d), recovery * rng.uniform(1.1, 2.2))
    return posed("1 - (1 - (1 - r) * x) * exp(-(A @ x))", rng.random(d) * 10 ** rng.uniform(-4, -1.5), 0, 1, A=contacts, r=recovery)


def gaussian_means(rng: Generator) -> Request:
    k = int(rng.choice([2, 3, 3, 4]))
    data = rng.normal(rng.choice(np.cumsum(rng.uniform(1.8, 3, k)), 200), 1)
    expression = (f"p = x[:{k}] * exp(-(y[:, None] - x[{k}:]) ** 2 / 2); z = p / sum(p, axis=1)[:, None];"
                  "concatenate((mean(z, axis=0), (y @ z) / sum(z, axis=0)))")
    start = np.append(np.full(k, 1 / k), np.sort(rng.normal(0, 0.5, k)))
    return posed(expression, start, [0] * k + [None] * k, [1] * k + [None] * k, y=data - data.mean())


def normal_mixture(rng: Generator) -> Request:
    data = np.append(rng.normal(0, 1, rng.integers(50, 150)), rng.normal(rng.uniform(2, 4), rng.uniform(0.5, 1.5), 100))
    expression = ("e = (y[:, None] - x[2:4]) ** 2; p = x[:2] * exp(-e / (2 * x[4:])) / sqrt(x[4:]); z = p / sum(p, axis=1)[:, None];"
                  "n = sum(z, axis=0); m = (y @ z) / n; concatenate((n / len(y), m, (y ** 2 @ z) / n - m ** 2))")
    return posed(expression, [0.5, 0.5, *np.quantile(data, [rng.uniform(0.1, 0.45), rng.uniform(0.55, 0.9)]), 1, 1], y=data)


def spin_glass(rng: Generator) -> Request:
    d = int(rng.integers(6, 30))
    couplings = symmetric(rng.normal(size=(d, d))) * rng.uniform(0.7, 0.9) / np.sqrt(d)
    return posed("(x + tanh(J @ x)) / 2", rng.normal(0, 0.1, d), -1, 1, J=couplings)


def competing_species(rng: Generator) -> Request:
    d = int(rng.integers(3, 14))
    rivalry = np.eye(d) + symmetric(rng.uniform(0.1, 0.8, (d, d)))
    return posed("x * exp(0.2 * (K - A @ x))", rng.uniform(0.01, 0.05, d), 0, A=rivalry, K=rng.uniform(0.6, 1.2, d))


def poisson_mixture(rng: Generator) -> Request:
    low = rng.uniform(0.5, 2)
    counts = np.bincount(rng.poisson(np.where(rng.random(1500) < rng.uniform(0.1, 0.8), low, low + rng.uniform(1.2, 3))))
    expression = ("k = arange(len(n)); u = x[0] * exp(-x[1]) * x[1] ** k; v = (1 - x[0]) * exp(-x[2]) * x[2] ** k; z = n * u / (u + v);"
                  "array([sum(z) / sum(n), dot(k, z) / sum(z), dot(k, n - z) / sum(n - z)])")
    return posed(expression, [rng.uniform(0.2, 0.8), rng.uniform(0.5, 2.2), rng.uniform(2.4, 4)], 0, [1, None, None], n=counts)


def power_method(rng: Generator) -> Request:
    d = int(rng.integers(4, 35))
    start = rng.normal(size=d)
    matrix = symmetric(rng.normal(size=(d, d))) * 1.5 / np.sqrt(d) + np.diag(rng.normal(2.5, 0.3, d))
    return posed("y = A @ x; y / sqrt(y @ y)", start / np.linalg.norm(start), -1, 1, A=matrix)


def frozen_lake(rng: Generator) -> Request:
    n = int(rng.integers(4, 9))
    goal = np.eye(n * n)[-1]
    live = (rng.random(n * n) > rng.uniform(0.05, 0.15)) * (1 - goal)
    expression = "v = x[N].reshape(4, len(x)); goal + live * max(v + roll(v, 1, axis=0) + roll(v, -1, axis=0), axis=0) / 3"
    return posed(expression, np.zeros(n * n), 0, N=grid_neighbours(n), goal=goal, live=live)


def riccati(rng: Generator) -> Request:
    n = int(rng.choice([2, 3, 3, 4]))
    expression = f"P = x.reshape({n}, {n}); g = b @ P @ A; (Q + A.T @ P @ A - outer(A.T @ P @ b, g) / (1 + b @ P @ b)).ravel()"
    plant = with_radius(rng.normal(size=(n, n)), rng.uniform(0.95, 1.4))
    return posed(expression, np.zeros(n * n), A=plant, b=rng.normal(size=n), Q=np.eye(n) * 10 ** rng.uniform(-2.5, -1))


def matrix_scaling(rng: Generator) -> Request:
    d = int(rng.integers(8, 32))
    cost = np.linalg.norm(rng.random((d, 1, 2)) - rng.random((d, 2)), axis=2)
    return posed("1 / (K.T @ (1 / (K @ x)))", np.ones(d), 0, K=np.exp(-cost / rng.uniform(0.03, 0.08)))


def trade_wages(rng: Generator) -> Request:
    d = int(rng.integers(5, 25))
    expression = "s = T[:, None] * (x[:, None] * tau) ** -4; w = x + 0.15 * ((s / sum(s, axis=0)) @ (x * L) / L - x); w / (w @ L) * sum(L)"
    costs = 1 + symmetric(rng.uniform(0.4, 2.4, (d, d)))
    return posed(expression, np.ones(d), 0, tau=costs, T=rng.lognormal(size=d), L=rng.lognormal(size=d))


def mixture_weights(rng: Generator) -> Request:
    d = int(rng.integers(6, 16))
    scales = 0.7 * rng.uniform(1.4, 1.7) ** np.arange(d)
    data = rng.normal(0, rng.choice([1, 2.5, 6], 150))
    likelihood = np.exp(-(data[:, None] / scales) ** 2 / 2) / scales
    return posed("x * mean(L / (L @ x)[:, None], axis=0)", np.full(d, 1 / d), *[(0, 1), (None, None)][rng.integers(2)], L=likelihood)


def replicator(rng: Generator) -> Request:
    d = int(rng.integers(3, 10))
    fitness = symmetric(rng.random((d, d))) + np.diag(rng.random(d))
    return posed("w = x * (A @ x); w / sum(w)", rng.dirichlet(np.full(d, 5)), 0, 1, A=fitness)


def h_equation(rng: Generator) -> Request:
    d = int(rng.integers(5, 50))
    nodes = (np.arange(d) + 0.5) / d
    return posed("1 / (1 - A @ x)", np.ones(d), A=(1 - 10 ** rng.uniform(-5, -1)) / (2 * d) * nodes[:, None] / np.add.outer(nodes, nodes))


def mean_shift(rng: Generator) -> Request:
    d = int(rng.choice([1, 1, 2, 3]))
    data = rng.normal(0, 2, (40, d))
    expression = "w = exp(-sum((Y - x) ** 2, axis=1) / h); (w @ Y) / sum(w)"
    return posed(expression, data[0] + rng.normal(size=d), Y=data, h=d * rng.uniform(0.3, 1))


def population(rng: Generator) -> Request:
    d, capacity = int(rng.choice([1, 1, 2, 5])), 10 ** rng.uniform(0, 5)
    expression = "y = 0.9 * x + 0.1 * roll(x, 1); r * y / (1 + y / K)"
    return posed(expression, rng.uniform(0.01, 0.1, d), r=1 + 10 ** rng.uniform(-1.5, 0.3, d), K=capacity)


def heated_plate(rng: Generator) -> Request:
    n = int(rng.integers(5, 13))
    expression = f"U = x.reshape({n}, {n}); ((N @ U + U @ N).ravel() + edge) / 4"
    return posed(expression, np.zeros(n * n), N=np.eye(n, k=1) + np.eye(n, k=-1), edge=(np.arange(n * n) < n) * rng.uniform(1, 100))


def random_moves(rng: Generator, d: int, back: int) -> Array:
    """From each state, a toss between two of the seven states that begin so far back."""
    return np.asarray(np.eye(d)[(np.arange(d) + rng.integers(-back, 7 - back, (2, d))).clip(0, d - 1)].mean(axis=0))


def optimal_stopping(rng: Generator) -> Request:
    """Undiscounted, on a random graph with traps in which play can go on for ever."""
    d = int(rng.integers(10, 40))
    moves = [random_moves(rng, d, back=3) for _ in range(2)]
    goal = np.eye(d)[-1]
    live = (rng.random(d) > 0.1) * (1 - goal)
    return posed("goal + live * maximum(P @ x, Q @ x)", np.zeros(d), 0, 1, P=moves[0], Q=moves[1], goal=goal, live=live)


def belief_propagation(rng: Generator) -> Request:
    d = int(rng.integers(4, 8))
    expression = (f"m = x.reshape({d}, {d}); t = T * tanh((h + sum(m, axis=0))[:, None] - m.T);"
                  "(x + (log((1 + t) / (1 - t)) / 2).ravel()) / 2")
    return posed(expression, np.zeros(d * d), T=np.tanh(symmetric(rng.uniform(0.5, 3, (d, d))) / d), h=rng.normal(0, 0.05, d))


def binomial_mixture(rng: Generator) -> Request:
    heads = rng.binomial(10, np.where(rng.random(400) < rng.uniform(0.2, 0.8), rng.uniform(0.2, 0.4), rng.uniform(0.5, 0.8)))
    expression = ("k = arange(11); u = x[0] * x[1] ** k * (1 - x[1]) ** (10 - k); v = (1 - x[0]) * x[2] ** k * (1 - x[2]) ** (10 - k);"
                  "z = n * u / (u + v); array([sum(z) / sum(n), dot(k, z) / sum(z) / 10, dot(k, n - z) / sum(n - z) / 10])")
    return posed(expression, [0.5, *np.sort(rng.uniform(0.1, 0.9, 2))], 0, 1, n=np.bincount(heads, minlength=11))


def deconvolution(rng: Generator) -> Request:
    d = int(rng.integers(6, 16))
    blur = np.exp(-np.subtract.outer(np.linspace(0, d - 1, 2 * d), np.arange(d)) ** 2 / rng.uniform(0.7, 2))
    blur /= blur.sum(axis=0)
    counts = rng.poisson(blur @ (200 * rng.random(d) * (rng.random(d) < 0.6)) + 1)
    return posed("x * ((y / (B @ x)) @ B)", np.full(d, counts.sum() / d), 0, B=blur, y=counts)


def double_wells(rng: Generator) -> Request:
    d = int(rng.integers(1, 12))
    expression = "x - 0.1 * (x ** 3 - x + c * (2 * x - roll(x, 1) - roll(x, -1)) + b)"
    return posed(expression, rng.normal(0, 0.4, d), c=rng.uniform(0.05, 0.4), b=rng.normal(0, 0.05, d))


def gene_switch(rng: Generator) -> Request:
    d = int(rng.integers(2, 7))
    repression = rng.uniform(0.5, 1.5, (d, d)) * (1 - np.eye(d))
    return posed("x + 0.3 * (a / (1 + R @ x ** 2) - x)", rng.uniform(0.5, 1.5, d), 0, R=repression, a=rng.uniform(3, 6, d))


def oscillators(rng: Generator) -> Request:
    d = int(rng.integers(4, 15))
    expression = "x + 0.1 * (w + sum(A * sin(x - x[:, None]), axis=1) - pin * sin(x))"
    return posed(expression, rng.uniform(-1.5, 1.5, d), A=network(rng, d), w=rng.normal(0, 0.1, d), pin=2 * np.eye(d)[0])


def soft_k_means(rng: Generator) -> Request:
    k = int(rng.integers(2, 5))
    data = rng.normal(rng.normal(0, 3, (k, 2))[rng.integers(k, size=80)], 1)
    expression = (f"u = x[:{k}]; v = x[{k}:]; p = exp(-((a[:, None] - u) ** 2 + (b[:, None] - v) ** 2) / 3);"
                  "z = p / sum(p, axis=1)[:, None]; n = sum(z, axis=0); concatenate(((a @ z) / n, (b @ z) / n))")
    return posed(expression, data[:k].T, a=data[:, 0], b=data[:, 1])


def stochastic_game(rng: Generator) -> Request:
    d = int(rng.integers(10, 30))
    moves = [random_moves(rng, d, back=2) for _ in range(2)]
    goal = np.eye(d)[-1]
    expression = "u = P @ x; v = Q @ x; goal + live * where(mine > 0, maximum(u, v), minimum(u, v))"
    return posed(expression, np.zeros(d), 0, P=moves[0], Q=moves[1], goal=goal, live=(rng.random(d) > 0.08) * (1 - goal),
                 mine=1.0 * (rng.random(d) < 0.7))


TUNED: list[Family] = [
    extinction, channel_capacity, coordination_game, mean_field_ring, epidemic, gaussian_means, normal_mixture, spin_glass,
    competing_species, poisson_mixture, power_method, frozen_lake, riccati, matrix_scaling, trade_wages, mixture_weights, replicator,
    h_equation, mean_shift, population, heated_plate, optimal_stopping]

HELD_OUT: list[Family] = [
    belief_propagation, binomial_mixture, deconvolution, double_wells, gene_switch, oscillators, soft_k_means, stochastic_game]
