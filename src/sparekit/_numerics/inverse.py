"""Inverting a rising function at many values at once."""

from collections.abc import Callable

import numpy as np

from .arrays import Floats

_FARTHEST = 1e100


def least_reaching(function: Callable[[Floats], Floats], values: Floats, guess: float) -> Floats:
    """Return the least x ≥ 0 at which the function reaches each value, or 1e100 if it does not.

    >>> least_reaching(np.sqrt, np.array([0.5, 3.0]), 1.0).round(12).tolist()
    [0.25, 9.0]
    """
    end = np.array([guess])
    while end[0] < _FARTHEST and function(end)[0] < values.max():
        end = np.minimum(end * 4, _FARTHEST)
    # Positive floats are in the order of their bits, so halving those serves every magnitude.
    low, high = np.zeros(values.shape, np.int64), np.full(values.shape, end.view(np.int64)[0])
    while (high - low).max() > 1:
        middle = low + (high - low) // 2
        reached = function(middle.view(float)) >= values
        low, high = np.where(reached, low, middle), np.where(reached, middle, high)
    return np.asarray(high.view(float))
