"""Inverting a rising function at many values at once."""

from collections.abc import Callable

import numpy as np

from .arrays import Floats

_FARTHEST = 1e100
_NARROW = 2**42  # floats, about 0.1% of x: across so few, a chord is a better guess than a half
_CHORDS = 6  # for each value; after that the function is taken to be rough
_CLOSE = 1e-13  # of the value


def least_reaching(function: Callable[[Floats], Floats], values: Floats, guess: float) -> Floats:
    """Return the least x ≥ 0 at which the function reaches each value, or 1e100 if it does not.

    The function may be costly, so it is called at few points, and 13 digits of a value will do.

    >>> least_reaching(np.sqrt, np.array([0.5, 3.0]), 1.0).round(12).tolist()
    [0.25, 9.0]
    """
    shape, values, end = values.shape, values.ravel(), np.array([guess])
    while end[0] < _FARTHEST and function(end)[0] < values.max():
        end = np.minimum(end * 4, _FARTHEST)
    # Positive floats are in the order of their bits, so halving those serves every magnitude.
    low, high = np.zeros(values.shape, np.int64), np.full(values.shape, end.view(np.int64)[0])
    below, above = (np.full(values.shape, np.nan) for _ in range(2))  # function − value there
    chords = np.zeros(values.shape, int)
    while (left := np.flatnonzero(high - low > 1)).size:
        width = high[left] - low[left]
        with np.errstate(all="ignore"):
            share = below[left] / (below[left] - above[left])
        chord = (width < _NARROW) & (chords[left] < _CHORDS) & (share > 0) & (share < 1)
        chords[left] += chord
        step = (np.where(chord, share, 0.5) * width).astype(np.int64)
        middle = low[left] + np.clip(step, 1, width - 1)
        distinct, which = np.unique(middle, return_inverse=True)  # early halvings are shared
        excess = function(distinct.view(float))[which] - values[left]
        hit = chord & (np.abs(excess) <= _CLOSE * np.abs(values[left]))
        reached, short = hit | (excess >= 0), hit | (excess < 0)
        high[left[reached]], above[left[reached]] = middle[reached], excess[reached]
        low[left[short]], below[left[short]] = middle[short], excess[short]
    return high.view(float).reshape(shape)
