"""Distributions of counts, in stacks: each row holds P(0), P(1), … of one count.

Probabilities are only added and multiplied. Terms below 1e-120 are dropped, so a tail keeps its
relative accuracy down to 1e-100.
"""

import math

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats
from .budget import OverBudgetError

Indices = NDArray[np.intp]

_NEGLIGIBLE = 1e-120
_MAX_CELLS = 10_000_000


def require_room(rows: int, width: int) -> None:
    if rows * width > _MAX_CELLS:
        raise OverBudgetError(f"it needs a table of over {_MAX_CELLS:,} numbers")


def negative_binomial(mean: Floats, spread: Floats) -> Floats:
    """Return the counts with these means, and variances of mean × (1 + spread).

    A spread of 0 gives the Poisson distribution.

    >>> negative_binomial(np.array([1.0]), np.array([1.0]))[0, :3].round(9).tolist()
    [0.5, 0.25, 0.125]
    """
    mean, spread = mean[:, None], np.maximum(spread[:, None], _NEGLIGIBLE)
    first = -mean * (np.log1p(spread) / spread)
    width = 64 + math.ceil(mean.max() + 24 * math.sqrt(mean.max()))
    while True:
        require_room(len(mean), width)
        x = np.arange(width)
        with np.errstate(divide="ignore"):
            steps = np.log((mean + x * spread) / ((x + 1) * (1 + spread)))
        logs = np.cumsum(np.hstack([first, steps]), axis=1)
        if logs[:, -1].max() < math.log(_NEGLIGIBLE):
            terms = np.exp(np.maximum(logs, 2 * math.log(_NEGLIGIBLE)))
            return _trimmed(terms / terms.sum(axis=1, keepdims=True))
        width += width // 2


def thinned_plus_poisson(counts: Floats, share: float, mean: float) -> Floats:
    """Keep each counted thing with probability `share`, and add an independent Poisson count."""
    poisson, most = negative_binomial(np.array([mean]), np.zeros(1))[0], counts.shape[1]
    width = len(poisson) + most - 1
    require_room(max(len(counts), most), width)
    given = np.zeros((most, width))  # row b is the result when the count is b
    given[0, : len(poisson)] = poisson
    for b in range(1, most):
        given[b] = (1 - share) * given[b - 1]
        given[b, 1:] += share * given[b - 1, :-1]
    return _trimmed(counts @ _trimmed(given))


def excess(counts: Floats, rows: Indices, levels: Indices) -> Floats:
    """Return the distribution of max(X − level, 0), for each pair of a row and a level."""
    width = counts.shape[1]
    require_room(len(rows), width)
    padded = np.pad(counts, ((0, 0), (0, 1)))
    result: Floats = padded[rows[:, None], np.minimum(levels[:, None] + np.arange(width), width)]
    result[:, 0] = np.cumsum(counts, axis=1)[rows, np.minimum(levels, width - 1)]
    return result


def mean_excesses(counts: Floats, most: int) -> Floats:
    """Return E[max(X − level, 0)] of each row, for the levels from 0 to `most`."""
    sums = np.cumsum(np.cumsum(counts[:, :0:-1], axis=1), axis=1)[:, ::-1][:, : most + 1]
    return np.pad(sums, ((0, 0), (0, most + 1 - sums.shape[1])))


def moments(counts: Floats) -> tuple[Floats, Floats]:
    """Return each row's mean and variance."""
    x = np.arange(counts.shape[1])
    mean = counts @ x
    return mean, (counts * (x - mean[:, None]) ** 2).sum(axis=1)


def _trimmed(counts: Floats) -> Floats:
    counts[counts < _NEGLIGIBLE] = 0
    return counts[:, : np.flatnonzero(counts.any(axis=0))[-1] + 1]
