"""The problems of `framework bench dense`, each written as its users would write it."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import sparse

from framework.lp import LinearProgram

Array = NDArray[np.float64]

SQUARES = ("A", "B")


def random_square(family: str, size: int, seed: int = 0) -> LinearProgram:
    """Family A is a packing problem. Family B has mixed signs, and takes many more iterations."""
    rng = np.random.default_rng(seed)
    if family == "A":
        A, b = rng.random((size, size)), rng.uniform(1, 2, size) * size / 4
        return LinearProgram(-rng.uniform(1, 2, size), A, row_upper=b)
    A, b = rng.uniform(-1, 1, (size, size)), rng.uniform(1, 2, size)
    A[0], b[0] = 1, size
    return LinearProgram(-rng.random(size), A, row_upper=b)


def basis_pursuit(rng: Generator, measurements: int, length: int) -> LinearProgram:
    """The signal of least 1-norm that explains the measurements of a sparse one."""
    A, signal = rng.standard_normal((measurements, length)), np.zeros(length)
    spikes = rng.choice(length, measurements // 5, replace=False)
    signal[spikes] = rng.standard_normal(len(spikes))
    return LinearProgram(np.ones(2 * length), np.hstack([A, -A]), A @ signal, A @ signal)


def chebyshev_fit(rng: Generator, points: int, features: int) -> LinearProgram:
    """The linear model whose largest residual is least."""
    X = rng.standard_normal((points, features))
    return _minimax(X, X @ rng.standard_normal(features) + rng.standard_normal(points))


def zero_sum_game(rng: Generator, own: int, opposed: int) -> LinearProgram:
    """The mixed strategy whose worst payoff is best. The last variable is that payoff."""
    payoffs = rng.uniform(-1, 1, (opposed, own))
    A = np.block([[payoffs, -np.ones((opposed, 1))], [np.ones(own), 0]])
    rows = np.r_[np.zeros(opposed), 1], np.r_[np.full(opposed, np.inf), 1]
    lower = np.r_[np.zeros(own), -np.inf]
    return LinearProgram(np.r_[np.zeros(own), 1], A, *rows, lower, maximize=True)


def fir_filter(rng: Generator, frequencies: int, cosines: int) -> LinearProgram:
    """The linear-phase low-pass filter of least ripple, which is about 60 dB down."""
    edge, transition = rng.uniform(0.2, 0.6) * np.pi, 3.3 * np.pi / cosines
    grid = np.linspace(0, np.pi - transition, frequencies)
    passes = grid <= edge
    grid[~passes] += transition
    return _minimax(np.cos(np.outer(grid, np.arange(cosines))), passes.astype(float))


def cvar_portfolio(rng: Generator, scenarios: int, assets: int) -> LinearProgram:
    """The portfolio with a given return that loses least in the worst 5 % of scenarios.

    The variables are the holdings, the value at risk and each scenario's loss beyond that.
    """
    market = rng.normal(0, 0.01, (scenarios, 5)) @ rng.normal(0.3, 0.5, (5, assets))
    returns = rng.normal(5e-4, 5e-4, assets) + market + rng.normal(0, 0.02, market.shape)
    means = returns.mean(axis=0)
    block = np.block([[returns, np.ones((scenarios, 1))], [means, 0], [np.ones(assets), 0]])
    return LinearProgram(
        np.r_[np.zeros(assets), 1, np.full(scenarios, 1 / (0.05 * scenarios))],
        sparse.hstack([sparse.csc_array(block), sparse.eye_array(scenarios + 2, scenarios)]),
        row_lower=np.r_[np.zeros(scenarios), np.quantile(means, 0.7), 1],
        row_upper=np.r_[np.full(scenarios + 1, np.inf), 1],
        lower=np.r_[np.zeros(assets), -np.inf, np.zeros(scenarios)],
    )


def median_regression(rng: Generator, points: int, features: int) -> LinearProgram:
    """The dual of least absolute deviations: a boxed column for each point."""
    X = np.vstack([np.ones(points), rng.standard_normal((features - 1, points))])
    y = rng.standard_normal(features) @ X + rng.standard_t(3, points)
    return LinearProgram(y, X, 0, 0, lower=-1, upper=1, maximize=True)


def _minimax(X: Array, y: Array) -> LinearProgram:
    """Minimise `t` for `-t <= X @ w - y <= t`."""
    points, features = X.shape
    A = np.hstack([np.vstack([X, -X]), -np.ones((2 * points, 1))])
    return LinearProgram(np.r_[np.zeros(features), 1], A, row_upper=np.r_[y, -y], lower=-np.inf)


class Application(NamedTuple):
    build: Callable[[Generator, int, int], LinearProgram]
    sizes: tuple[int, int]

    def generate(self, scale: float, seed: int) -> LinearProgram:
        first, second = (round(scale * size) for size in self.sizes)
        return self.build(np.random.default_rng(seed), first, second)


APPLICATIONS = {
    "basis-pursuit": Application(basis_pursuit, (300, 1200)),
    "chebyshev-fit": Application(chebyshev_fit, (5000, 100)),
    "zero-sum-game": Application(zero_sum_game, (700, 700)),
    "fir-filter": Application(fir_filter, (3900, 150)),
    "cvar-portfolio": Application(cvar_portfolio, (3000, 300)),
    "median-regression": Application(median_regression, (20_000, 120)),
}
