"""A fixed rule for integrals over time, of functions with a kink at each multiple of a period."""

import itertools
import math
from collections.abc import Callable, Collection

import numpy as np
from numpy.polynomial import legendre

from . import cycles
from .arrays import Floats
from .budget import OverBudgetError
from .quadrature import FIXED_TOLERANCE, fit_rule

_FIRST_CYCLES = 10  # followed one by one
_SAMPLED = 10  # cycles that stand for a later block
_GROWTH = 3  # of each block over the one before
_MAX_BLOCKS = 200

_Rule = tuple[Floats, Floats]


def time_rule(
    functions: Callable[[Floats], Floats], periods: Collection[float], end: float
) -> _Rule:
    """Return nodes and weights for [0, end], fitted to these functions.

    Late cycles differ slowly from one to the next, so a few stand for many.
    """

    def fitted(start: float, length: float) -> _Rule:
        breaks = cycles.instants(periods, length)
        if not start:
            breaks = np.union1d(
                breaks, breaks[1] / float(_GROWTH) ** np.arange(0 if periods else 12)
            )
        return fit_rule(functions, start + breaks)

    cycle = cycles.common_cycle(periods) if periods else math.inf
    count, rest = divmod(end, cycle)
    if count <= 2 * _FIRST_CYCLES:
        return fitted(0, end)
    pieces = [fitted(0, _FIRST_CYCLES * cycle)]
    if rest and count < 1e9:  # later, one part of a cycle is below the rule's accuracy
        pieces.append(fitted(count * cycle, rest))
    times, weights = fitted(_FIRST_CYCLES * cycle, cycle)

    def sampled(first: float, last: float) -> _Rule:
        numbers, shares = _summation_rule(first, last)
        shifted = times + (numbers[:, None] - _FIRST_CYCLES) * cycle
        return shifted.ravel(), np.outer(shares, weights).ravel()

    def areas(rules: list[_Rule]) -> Floats:
        nodes, shares = _joined(rules)
        starts = np.cumsum([0, *(len(own) for own, _ in rules[:-1])])
        return np.add.reduceat(functions(nodes) * shares, starts, axis=1)

    edges = [float(_FIRST_CYCLES)]
    while edges[-1] < count:
        edges.append(min(count, edges[-1] * _GROWTH))
    blocks, total = list(itertools.pairwise(edges)), None
    while blocks:  # halve a block until its halves agree with it
        halves = [half for a, b in blocks for half in ((a, (a + b) // 2), ((a + b) // 2, b))]
        rules = [sampled(*block) for block in (*blocks, *halves)]
        whole, parted, early = np.split(areas([*rules, *pieces[:1]]), [len(blocks), len(rules)], 1)
        total = whole.sum(axis=1, keepdims=True) + early if total is None else total
        errors = np.abs(parted[:, ::2] + parted[:, 1::2] - whole)
        rough = (errors > FIXED_TOLERANCE * total + 1e-290).any(axis=0)
        pieces += [rule for rule, redo in zip(rules, rough, strict=False) if not redo]
        blocks = [half for place, half in enumerate(halves) if rough[place // 2]]
        if len(pieces) + len(blocks) > _MAX_BLOCKS:
            raise OverBudgetError("its cycles differ too much for a few to stand for the rest")
    return _joined(pieces)


def _joined(rules: list[_Rule]) -> _Rule:
    return np.concatenate([t for t, _ in rules]), np.concatenate([w for _, w in rules])


def _summation_rule(first: float, last: float) -> _Rule:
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
