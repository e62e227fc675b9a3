"""Linear programs for the tests of the dictionary kernel and of its devices."""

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
