"""Linear programs for the tests of the dictionary kernel and of its devices."""

import attrs
import numpy as np

from framework import lp


def mixed(rows, columns, seed=0):
    """A dense problem with every kind of bound, built around its optimum, and that optimum."""
    rng = np.random.default_rng(seed)
    A, x = rng.uniform(-1, 1, (rows, columns)), rng.uniform(-1, 1, columns)
    values, size = np.concatenate([x, A @ x]), rows + columns
    prices = rng.uniform(-1, 1, size) * (rng.permutation(size) < columns)
    below, above = rng.choice([0.5, 2, np.inf], (2, size))
    fixed = (prices != 0) & (rng.random(size) < 0.1)
    lower = values - np.where((prices > 0) | fixed, 0, below)
    upper = values + np.where((prices < 0) | fixed, 0, above)
    c = prices[:columns] + prices[columns:] @ A
    bounds = lower[columns:], upper[columns:], lower[:columns], upper[:columns]
    return lp.LinearProgram(c, A, *bounds), c @ x


def packing(rows, columns):
    """Feasible at zero and not degenerate, so the primal method alone solves it."""
    rng = np.random.default_rng(0)
    A, b = rng.uniform(-1, 1, (rows, columns)), rng.uniform(1, 2, rows)
    A[0], b[0] = 1, columns
    return lp.LinearProgram(-rng.random(columns), A, row_upper=b)


def beale():
    """The textbook rules cycle on it. The optimum is -1/20."""
    A = [[1 / 4, -60, -1 / 25, 9], [1 / 2, -90, -1 / 50, 3], [0, 0, 1, 0]]
    return lp.LinearProgram([-3 / 4, 150, -1 / 50, 6], A, row_upper=[0, 0, 1])


def klee_minty(size):
    """Dantzig's rule visits all of its 2**size vertices. The optimum is 5**size."""
    i, j = np.indices((size, size))
    A, powers = np.where(i > j, 2.0 ** (i - j + 1), i == j), np.arange(1, size + 1)
    return lp.LinearProgram(2.0 ** (size - powers), A, row_upper=5.0**powers, maximize=True)


def with_singletons(seed, rows=14, block=3):
    """A dense block beside singleton columns, with any bounds and costs. It may have no optimum."""
    rng = np.random.default_rng(seed)
    homes = rng.integers(0, rows, 2 * rows)
    entries = rng.choice([-2, -1, 0.5, 1], len(homes))
    A = np.hstack([rng.integers(1, 9, (rows, block)) - 4.5, np.eye(rows)[:, homes] * entries])
    columns = A.shape[1]

    def bounds(size, below, above):
        middle = rng.integers(-2, 3, size)
        return middle - rng.choice(below, size), middle + rng.choice(above, size)

    lower, upper = bounds(columns, [0, 0, 2, np.inf], [0, 3, np.inf, np.inf])
    # Most singletons cost something as they leave their one bound, as a penalty does.
    costs = rng.choice([0, 1, 2, 3, -0.1], columns, p=[0.1, 0.3, 0.3, 0.27, 0.03])
    costs *= np.where(np.isfinite(lower), 1, -1)
    costs[:block] = rng.integers(-20, 20, block)
    is_free = np.isinf(lower) & np.isinf(upper) & (rng.random(columns) < 0.95)
    upper[block:][is_free[block:]] = 1
    sense = rng.choice([-1, 1])
    row_bounds = bounds(rows, [0, 4, np.inf], [0, 4, np.inf])
    return lp.LinearProgram(sense * costs, A, *row_bounds, lower, upper, maximize=sense < 0)


def boxed(rows, columns, seed=0):
    """A few equations in many boxed columns, with a solution well inside the box."""
    rng = np.random.default_rng(seed)
    A, upper = rng.standard_normal((rows, columns)), rng.uniform(0.5, 2, columns)
    b = A @ (0.4 * upper)
    return lp.LinearProgram(rng.standard_normal(columns) + A.sum(axis=0), A, b, b, upper=upper)


def recording():
    """The NumPy device, and the shapes of the dictionaries that it is asked for."""
    shapes = []

    @attrs.frozen
    class Recording(lp.Device):
        name = "recording"

        def allocate(self, rows, columns, depth, context):
            shapes.append((rows, columns))
            return lp.Device.named("numpy").allocate(rows, columns, depth, context)

    return Recording(), shapes
