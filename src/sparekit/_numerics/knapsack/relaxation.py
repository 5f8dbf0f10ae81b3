"""Lagrange's relaxation: put a price on each limit, and let every group choose alone."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from .problem import ROUNDING, Knapsack

_MAX_CUTS = 200  # any prices give a true bound, so stopping early only weakens it


class Relaxation(NamedTuple):
    """No choice that fits does better than `bound` plus the `excess` of its options."""

    prices: Floats
    bound: float
    excess: Floats
    #: A choice with no excess, as near to the first limit as such a choice can be.
    choice: Ints


class _Mix(NamedTuple):
    """The best mixture of choices: the rows' totals, and the choices on each side of a limit."""

    prices: tuple[float, ...]
    totals: Floats
    over: Ints
    under: Ints


def relax(problem: Knapsack) -> Relaxation | None:
    """Find the prices that give the highest bound. Return None if they show that nothing fits."""
    if (mix := _best_mix(problem, ())) is None:
        return None
    prices = np.array(mix.prices)
    scores = np.r_[1, prices] @ problem.rows
    least = problem.least(scores)
    changes = problem.rows[1, mix.over] - problem.rows[1, mix.under]
    room = problem.limits[0] - problem.totals(mix.under)[1]
    choice = np.where(np.cumsum(np.abs(changes)) <= room, mix.over, mix.under)
    bound = float(least.sum() - prices[prices > 0] @ problem.limits[prices > 0])
    return Relaxation(prices, bound, scores - least[problem.groups], choice)


def rounded(problem: Knapsack, relaxation: Relaxation) -> Ints | None:
    """Return a good choice that fits, if overpricing the second limit leads to one."""
    choice, prices = relaxation.choice, relaxation.prices[1:]
    usual = problem.totals(choice)[0] / np.maximum(problem.limits[1:], 1e-200)
    for markup in 4.0 ** np.arange(-10, 6):
        if (problem.totals(choice)[1:] <= problem.limits).all():
            return choice
        scores = problem.rows[0] + (prices + markup * usual) @ problem.rows[2:]
        rows = np.array([scores, problem.rows[1]])
        if not (first := relax(Knapsack(problem.groups, rows, problem.limits[:1]))):
            break
        choice = first.choice
    return None


def _best_mix(problem: Knapsack, later: tuple[float, ...]) -> _Mix | None:
    """Price the last limit that has no price yet, and the earlier ones within that."""
    row = len(problem.limits) - len(later)
    if not row:
        choice = problem.best(np.array([1, *later]) @ problem.rows)
        return _Mix(later, problem.totals(choice), choice, choice)
    limit = problem.limits[row - 1] * (1 + ROUNDING)

    def worth(mix: _Mix) -> float:
        return float(mix.totals[0] + mix.totals[row + 1 :] @ later)

    over = _best_mix(problem, (0.0, *later))
    if over is None or over.totals[row] <= limit:
        return over
    if problem.least(problem.rows[row]).sum() > limit:
        return None
    most = float(-problem.least(-(problem.rows[0] + later @ problem.rows[row + 1 :])).sum())
    price = (most - worth(over) or 1) / over.totals[row] / len(problem.starts)
    while (under := _best_mix(problem, (price, *later))) and under.totals[row] > limit:
        if worth(under) + price * (under.totals[row] - limit) > 2 * most or math.isinf(price * 16):
            return None
        over, price = under, price * 16
    for _ in range(_MAX_CUTS):  # try the price at which the two sides are equally good
        if under is None:
            return None
        spread = over.totals[row] - under.totals[row]
        price = max(0.0, (worth(under) - worth(over)) / spread)
        new = _best_mix(problem, (price, *later))
        if new is None:
            return None
        level = worth(over) + price * over.totals[row]
        if worth(new) + price * new.totals[row] >= level * (1 - 1e-14):
            break
        over, under = (new, under) if new.totals[row] > limit else (over, new)
    assert under and new
    share = (limit - under.totals[row]) / (over.totals[row] - under.totals[row])
    sides = (over.over, under.under) if row == 1 else (new.over, new.under)
    return _Mix(new.prices, under.totals * (1 - share) + over.totals * share, *sides)
