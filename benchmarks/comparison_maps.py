"""Seeded families of maps, as job requests. Each expression is also valid NumPy, so SciPy solves the very same map."""
import numpy as np
from scipy import linalg, stats


def request(expression, parameters, dimension, lower, upper, **fields):
    def plain(value):
        return np.asarray(value).tolist() if isinstance(value, (np.ndarray, np.generic, list)) else value

    return {
        "map": {"type": "expression", "expression": expression, "parameters": {k: plain(v) for k, v in parameters.items()}},
        "domain": {"type": "box", "dimension": int(dimension), "lower": plain(lower), "upper": plain(upper)},
        **{k: plain(v) for k, v in fields.items() if v is not None},
    }


def sometimes(rng, start):
    """The start that a textbook would use, or else the service's default."""
    return start if rng.random() < 0.7 else None


def stochastic(rng, d, entries):
    matrix = np.zeros((d, d))
    for row in matrix:
        row[rng.choice(d, min(d, entries), replace=False)] = rng.dirichlet(np.ones(min(d, entries)))
    return matrix


def doubly_stochastic(rng, d):
    """Signed, so of norm at most 1 for every p."""
    return sum(w * np.eye(d)[rng.permutation(d)] for w in rng.dirichlet(np.ones(3))) * rng.choice([-1, 1], d)


def colebrook(rng):
    parameters = {"e": 10 ** rng.uniform(-6, -2), "re": 10 ** rng.uniform(3.6, 7)}
    return request("-2 * log10(e / 3.7 + 2.51 * x / re)", parameters, 1, 2, 15, norm={"p": 2})


def kepler(rng):
    e, m = 1 - 10 ** rng.uniform(-6, -0.3), 10 ** rng.uniform(-6, 0.3)
    return request("m + e * sin(x)", {"m": m, "e": e}, 1, 0, m + 1.1, tolerance=1e-14, start=sometimes(rng, [m]))


def log_ratio(rng):
    root, n = rng.uniform(1.1, 1.8), rng.uniform(2.6, 5)
    c = (root - 1) / root * (n / root) ** (1 / (root - 1))
    lower, start = rng.choice([0.5, 1.001]), 1 + 10 ** rng.uniform(-3, -0.5)
    return request("1 + log(n / x) / log(c * x / (x - 1))", {"n": n, "c": c}, 1, lower, 2.5, start=[start])


def flat_start(rng):
    root = rng.uniform(1, 5)
    parameters = {"a": root, "c": rng.uniform(0.1, 0.6) / root}
    return request("x - c * x * (x - a)", parameters, 1, root / 2, root * rng.uniform(1.2, 1.7), start=[root / 2])


def tanh_layer(rng):
    d = rng.choice([2, 3, 5, 10, 30])
    parameters = {"M": doubly_stochastic(rng, d) * rng.uniform(0.7, 1), "b": rng.uniform(-0.3, 0.3, d)}
    return request("M @ tanh(x) + b", parameters, d, -1.5, 1.5, norm={"p": 4}, tolerance=1e-12)


def poisson_em(rng):
    share, low = rng.uniform(0.25, 0.75), rng.uniform(0.7, 2)
    high, k = low + rng.uniform(1.2, 4), np.arange(16)
    counts = np.round(2000 * (share * stats.poisson.pmf(k, low) + (1 - share) * stats.poisson.pmf(k, high)))
    expression = ("u = x[0] * exp(-x[1]) * x[1] ** k; v = (1 - x[0]) * exp(-x[2]) * x[2] ** k; z = n * u / (u + v);"
                  "array([sum(z) / sum(n), dot(k, z) / sum(z), dot(k, n - z) / sum(n - z)])")
    start = [rng.uniform(0.2, 0.8), low * rng.uniform(0.5, 1.2), high * rng.uniform(0.9, 1.4)]
    middle = (low + high) / 2
    return request(expression, {"k": k, "n": counts}, 3, [0.02, 0.1, 0.8 * middle], [0.98, middle, 10], start=sometimes(rng, start))


def gaussian_em(rng):
    k = rng.choice([2, 3, 4])
    means = np.cumsum(rng.uniform(1.2, 3, k))
    data = rng.normal(rng.choice(means, 300), 1)
    expression = (f"u = x[:{k}] * exp(-(Y - x[{k}:]) ** 2 / 2); z = u.T / sum(u, axis=1); n = sum(z, axis=1);"
                  "concatenate((n / 300, z @ y / n))")
    start = [1 / k] * k + list(np.quantile(data, (np.arange(k) + 0.5) / k))
    return request(expression, {"y": data, "Y": np.outer(data, np.ones(k))}, 2 * k,
                   [0.001] * k + [data.min()] * k, [1] * k + [data.max()] * k, start=start)


def bellman(rng, expression, parameters, d, lower, upper):
    discount = rng.choice([0.95, 0.99, 0.999, 0.9995, 0.9999])
    return request(expression, {**parameters, "b": discount}, d, lower / (1 - discount), upper / (1 - discount),
                   norm={"p": "inf", "factor": discount}, tolerance=1e-8, start=sometimes(rng, np.zeros(d)))


def forest(rng):
    d, fire = rng.choice([3, 3, 5, 10, 25]), rng.uniform(0.02, 0.2)
    grow = (1 - fire) * np.eye(d)[np.minimum(np.arange(d) + 1, d - 1)] + fire * np.eye(d)[0]
    parameters = {"P": grow, "wait": 4 * np.eye(d)[-1], "cut": [0] + [1] * (d - 2) + [2]}
    return bellman(rng, "maximum(wait + b * (P @ x), cut + b * x[0])", parameters, d, 0, 4)


def random_mdp(rng):
    d = rng.choice([5, 10, 30, 60, 120])
    parameters = {name: stochastic(rng, d, 3) for name in "PQ"} | {name: rng.random(d) for name in "uv"}
    return bellman(rng, "maximum(u + b * (P @ x), v + b * (Q @ x))", parameters, d, 0, 1)


def machine_replacement(rng):
    d, wear = rng.choice([10, 20, 40, 60, 90, 120]), rng.dirichlet([4, 6, 1] if rng.random() < 0.5 else [5, 5])
    moves = sum(p * np.eye(d)[np.minimum(np.arange(d) + step, d - 1)] for step, p in enumerate(wear))
    parameters = {"T": moves, "c": rng.uniform(0.2, 0.8) * np.arange(d) / d, "price": rng.uniform(4, 12)}
    return bellman(rng, "T @ logaddexp(b * x - c, b * x[0] - price)", parameters, d, -1, 0.1)


def job_search(rng):
    d, discount = rng.choice([11, 31, 51, 101]), rng.choice([0.9, 0.96, 0.99, 0.999])
    w = np.linspace(10, 60, d) / (1 - discount)
    offers = stats.betabinom(d - 1, *rng.uniform(1, 200, 2)).pmf(np.arange(d))
    parameters = {"w": w, "q": offers / offers.sum(), "c": rng.uniform(10, 35), "b": discount}
    return request("maximum(w, c + b * dot(q, x))", parameters, d, w[0], w[-1],
                   norm={"p": "inf", "factor": discount}, tolerance=1e-9, start=sometimes(rng, w))


def pagerank(rng):
    d = rng.choice([5, 8, 20, 50, 100])
    links = np.roll(np.eye(d), 1, axis=0) if rng.random() < 0.4 else stochastic(rng, d, 3).T
    parameters = {"P": links, "a": rng.choice([0.85, 0.99, 0.9999]), "v": rng.dirichlet(np.full(d, 0.3))}
    return request("a * (P @ x) + (1 - a) * v", parameters, d, 0, 1, start=sometimes(rng, np.eye(d)[0]))


def sinkhorn(rng):
    n = rng.choice([3, 3, 4, 6, 12, 25])
    cost = np.subtract.outer(*[np.linspace(0, 1, n)] * 2) ** 2 * rng.uniform(5, 50)
    a = rng.dirichlet(np.full(n, 5))
    b = a + 10 ** rng.uniform(-2.5, 0) * (rng.dirichlet(np.full(n, 5)) - a)
    expression = "u = log(a) - logsumexp(concatenate((x, zeros(1))) - C, axis=1); (log(b) - logsumexp(u - C.T, axis=1))[:-1]"
    return request(expression, {"a": a, "b": b, "C": cost}, n - 1, -cost.max() - 3, cost.max() + 3, start=np.zeros(n - 1))


def blp(rng):
    d = rng.choice([3, 8, 25, 60])
    tastes = np.exp(rng.normal(0, rng.uniform(0.5, 3), (40, 2)) @ rng.normal(0, 0.7, (2, d)))
    utility = tastes * np.exp(rng.normal(rng.uniform(-3, 2), 1, d))
    shares = (utility.T / (1 + utility.sum(axis=1))).mean(axis=1)
    expression = "u = E * exp(x); x + log(s) - log(mean(u.T / (1 + sum(u, axis=1)), axis=1))"
    return request(expression, {"E": tastes, "s": shares}, d, -25, 25, tolerance=1e-12,
                   start=sometimes(rng, np.log(shares / (1 - shares.sum()))))


def h_equation(rng):
    d, albedo = rng.choice([4, 8, 20, 50, 100]), 1 - 10 ** rng.uniform(-4, -0.3)
    nodes = (np.arange(d) + 0.5) / d
    kernel = albedo / (2 * d) * nodes[:, None] / np.add.outer(nodes, nodes)
    return request("1 / (1 - A @ x)", {"A": kernel}, d, 1, 3, start=sometimes(rng, np.ones(d)))


def entry_game(rng):
    d, spread = rng.choice([3, 5, 8, 12, 20]), rng.uniform(3, 10)
    parameters = {"a": np.linspace(-spread, spread, d), "c": rng.uniform(20, 200) / (d - 1)}
    return request("sigmoid(a - c * (sum(x) - x))", parameters, d, 0, 1)


def quantal_response(rng):
    n, precision = rng.choice([2, 3, 5]), rng.uniform(1, 8)
    parameters = {name: precision * rng.normal(size=(n, n)) for name in "AB"}
    return request(f"concatenate((softmax(A @ x[{n}:]), softmax(B @ x[:{n}])))", parameters, 2 * n, 0, 1,
                   start=sometimes(rng, np.full(2 * n, 1 / n)))


def projected_gradient(rng):
    d = rng.choice([3, 4, 5, 10, 25])
    axes = linalg.qr(rng.normal(size=(d, d)))[0]
    hessian = linalg.hilbert(d) if d <= 5 else axes * np.logspace(0, -rng.uniform(1, 4), d) @ axes.T
    answer = np.clip(rng.uniform(-0.25, 1.25, d), 0, 1)
    push = 10 ** rng.uniform(-3, -1) * (1.0 * (answer == 0) - (answer == 1))
    return request("clip(x - g - H @ (x - s), 0, 1)", {"H": hessian, "s": answer, "g": push}, d, 0, 1,
                   norm={"p": 2}, start=sometimes(rng, np.zeros(d)))


def hard(expression, more=lambda rng, d: {}, exponents=(2, 4, 4, 6, 8)):
    """A family that is nonexpansive on [-1, 1]^d, with a fixed point z unless its expression ignores z."""
    def family(rng):
        d = rng.choice([3, 4, 5, 6, 8, 12, 20])
        parameters = {"z": rng.uniform(-0.6, 0.6, d), "h": 10 ** rng.uniform(-7, -5), **more(rng, d)}
        return request(expression, parameters, d, -1, 1, norm={"p": int(rng.choice(exponents))}, tolerance=1e-12)
    return family


def two_layers(rng, d):
    return {name: doubly_stochastic(rng, d) for name in "MN"} | {name: rng.uniform(-0.6, 0.6, d) for name in "bc"}


APPLIED = {family.__name__: family for family in [
    colebrook, kepler, log_ratio, flat_start, tanh_layer, poisson_em, gaussian_em, forest, random_mdp, machine_replacement,
    job_search, pagerank, sinkhorn, blp, h_equation, entry_game, quantal_response, projected_gradient]}

HARD = {
    "corner": hard("clip((x + roll(x, 1)) / 2 + h * b, -1, 1)", lambda rng, d: {"b": rng.uniform(0.5, 1, d)}),
    "cycle": hard("clip(z + s * roll(x - z, 1), -1, 1)", lambda rng, d: {"s": [-1] + [1] * (d - 1)}),
    "drift": hard("x - clip(x - z, -h * b, h * b)", lambda rng, d: {"b": rng.uniform(0.5, 2, d)}),
    "glide": hard("y = x - z; x - y * h / maximum(linalg.norm(y), h)", exponents=[2]),
    "lazy": hard("x + 1e-4 * (clip(N @ abs(M @ x + b) + c, -1, 1) - x)", two_layers),
    "line": hard("clip(z + roll(x - z, 1), -1, 1)"),
    "mix": hard("y = M @ (x - z); clip(z + y - clip(y, -h, h), -1, 1)", lambda rng, d: {"M": doubly_stochastic(rng, d)}),
    "orbit": hard("y = roll(x - z, 1); clip(z + y - clip(y, -h, h), -1, 1)"),
    "stiff": hard("clip(x - Q @ (g * tanh(Q.T @ (x - z))), -1, 1)",
                  lambda rng, d: {"Q": linalg.qr(rng.normal(size=(d, d)))[0], "g": np.logspace(-9, 0, d)}, exponents=[2]),
}
