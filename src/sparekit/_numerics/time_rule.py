"""A fixed rule for integrals over time, of functions with a kink at each multiple of a period."""

import math
from collections.abc import Callable, Collection

import numpy as np
from numpy.polynomial import legendre

from . import cycles
from .arrays import Floats
from .quadrature import fit_rule

_FIRST_CYCLES = 12  # followed one by one
_SAMPLED = 10  # cycles that stand for a later block
_GROWTH = 3  # of each block over the one before


def time_rule(
    functions: Callable[[Floats], Floats], periods: Collection[float], end: float
) -> tuple[Floats, Floats]:
    """Return nodes and weights for [0, end], fitted to these functions.

    Late cycles differ slowly from one to the next, so a few stand for many.
    """

    def fitted(start: float, length: float) -> tuple[Floats, Floats]:
        breaks = cycles.instants(periods, length)
        if not start:
            breaks = np.union1d(breaks, breaks[1] / float(_GROWTH) ** np.arange(0 if periods else 12))
        return fit_rule(functions, start + breaks)

    cycle = cycles.common_cycle(periods) if periods else math.inf
    count, rest = divmod(end, cycle)
    if count <= 2 * _FIRST_CYCLES:
        return fitted(0, end)
    pieces = [fitted(0, _FIRST_CYCLES * cycle)]
    if rest and count < 1e9:  # later, one part of a cycle is below the rule's accuracy
        pieces.append(fitted(count * cycle, rest))
    times, weights = fitted(_FIRST_CYCLES * cycle, cycle)
    first = float(_FIRST_CYCLES)
    while first < count:
        last = min(count, first * _GROWTH)
        numbers, shares = _summation_rule(first, last)
        shifted = times + (numbers[:, None] - _FIRST_CYCLES) * cycle
        pieces.append((shifted.ravel(), np.outer(shares, weights).ravel()))
        first = last
    return np.concatenate([t for t, _ in pieces]), np.concatenate([w for _, w in pieces])


def _summation_rule(first: float, last: float) -> tuple[Floats, Floats]:
    """Return whole numbers and weights that sum a smooth function from `first` to `last` − 1."""
    count = last - first
    if count < 2 * _SAMPLED:
        return np.arange(first, last), np.ones(int(count))
    # Gauss's rule for a sum: the zeros of Gram's polynomial, moved to whole numbers and reweighted.
    degrees = np.arange(1, _SAMPLED)
    links = np.sqrt(degrees**2 * (1 - (degrees / count) ** 2) / (4 * degrees**2 - 1))
    zeros, vectors = np.linalg.eigh(np.diag(links, -1))
    middle = (first + last - 1) / 2
    numbers = np.round(middle + zeros * count / 2)
    moments = legendre.legvander(zeros, _SAMPLED - 1).T @ vectors[0] ** 2 * count
    moved = legendre.legvander((numbers - middle) * 2 / count, _SAMPLED - 1)
    return numbers, np.asarray(np.linalg.solve(moved.T, moments), dtype=float)
