"""The exact search: dynamic programming over the few options that the relaxation leaves open.

Groups are added one at a time, the least decided first, while the rest keep the relaxation's
choice. A partial sum is dropped when another dominates it, or when its bound shows that it cannot
beat the best choice so far. Each sweep keeps a limited number of sums, and the next keeps more,
until one drops nothing that could have mattered.
"""

import itertools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from .pareto import undominated
from .problem import Knapsack
from .relaxation import Relaxation, relax, rounded

TIE = 1e-10  # sums that differ by a smaller share than this count as equal
_WIDTHS = (32, 1024, 16_384, 262_144)
_MAX_STORED = 40_000_000  # partial sums remembered in one sweep
_MAX_SUMS = 2_000_000  # formed in one step
_BLOCK = 8192  # sums bounded together


class Solution(NamedTuple):
    """The best choice found, if any, and a bound below which there is none."""

    choice: Ints | None
    bound: float
    proven: bool


def solve(
    problem: Knapsack, below: float = math.inf, stop: Callable[[], bool] = lambda: False
) -> Solution:
    """Find the best choice whose sum is under `below`. Give up the proof once `stop` says so."""
    places = np.flatnonzero(fitting := problem.fitting())
    if (trimmed := problem.only(fitting)) is None:
        return Solution(None, math.inf, True)
    whole, grains = trimmed.in_grains()
    if (relaxation := relax(whole)) is None:
        return Solution(None, math.inf, True)
    unit = float(grains[0]) or 1.0
    search = _Search(whole, relaxation, below / unit, bool(grains[0]), stop)
    bound = relaxation.bound
    for width in _WIDTHS:
        if bound >= search.cutoff or stop():
            break
        bound = max(bound, search.sweep(width))
    proven = bound >= search.cutoff
    choice = None if search.choice is None else places[search.choice]
    return Solution(choice, unit * (search.value if proven else bound), proven)


class _Search:
    def __init__(
        self,
        problem: Knapsack,
        relaxation: Relaxation,
        below: float,
        whole: bool,
        stop: Callable[[], bool],
    ) -> None:
        self._problem, self._relaxation, self._whole, self._stop = problem, relaxation, whole, stop
        self.choice: Ints | None = None
        self.value = below
        start = rounded(problem, relaxation)
        if start is not None and (value := float(problem.totals(start)[0])) < self.cutoff:
            self.choice, self.value = start, value

    @property
    def cutoff(self) -> float:
        """Only a sum under this is an improvement."""
        if self._whole and math.isfinite(self.value):
            return math.ceil(self.value * (1 - 1e-14)) - 1 + min(0.5, 1e-9 + TIE * self.value)
        return self.value * (1 - TIE)

    def sweep(self, width: int) -> float:
        """Look for a better choice. Return the least bound of the sums dropped for lack of room."""
        problem, (_, floor, excess, base) = self._problem, self._relaxation
        ends = np.r_[problem.starts[1:], len(excess)]
        order, doubt = self._undecided_groups()
        weights, offsets = self._bounds(order)
        taken = problem.rows[:, base[order]]
        rest = _suffix_sums(taken)
        states = problem.rows[:, np.delete(base, order)].sum(axis=1)[:, None]
        history: list[tuple[int, Ints, int, Ints]] = []
        dropped, room, found = math.inf, _MAX_STORED, None
        for step, group in enumerate(order):
            if doubt[step] >= self.cutoff - floor:
                states += taken[:, step, None]
                continue
            start = problem.starts[group]
            options = start + np.flatnonzero(excess[start : ends[group]] < self.cutoff - floor)
            if self._stop() or len(options) * states.shape[1] > _MAX_SUMS or room < 0:
                dropped = min(dropped, _bound(states, weights, offsets[:, step]).min())
                break
            sums = (problem.rows[:, options, None] + states[:, None]).reshape(len(states), -1)
            fits = (sums[1:] <= (problem.limits - rest[1:, step + 1])[:, None]).all(axis=0)
            values = np.where(fits, sums[0] + rest[0, step + 1], math.inf)
            if values[best := values.argmin()] < self.cutoff:
                self.value = float(values[best])
                found = len(history), (group, options, states.shape[1], np.array([best]))
            bounds = _bound(sums, weights, offsets[:, step + 1])
            kept = np.flatnonzero(bounds < self.cutoff)
            kept = kept[undominated(sums[:, kept])]
            if len(kept) > width:
                ranked = kept[np.argpartition(bounds[kept], width)]
                kept, dropped = ranked[:width], min(dropped, bounds[ranked[width]])
            if not kept.size:
                break
            history.append((group, options, states.shape[1], kept.astype(np.int32)))
            states, room = sums[:, kept], room - len(kept)
        if found:
            self.choice, place = base.copy(), 0
            for group, options, parents, kept in (found[1], *reversed(history[: found[0]])):
                option, place = divmod(int(kept[place]), parents)
                self.choice[group] = options[option]
        return float(dropped)

    def _undecided_groups(self) -> tuple[Ints, Floats]:
        """Return the groups with another option that may matter, and the least excess of one."""
        problem, (prices, floor, excess, base) = self._problem, self._relaxation
        others = excess.copy()
        others[base] = math.inf
        others[others >= self.cutoff - floor] = math.inf
        steps = np.r_[1, prices] @ np.abs(problem.rows - problem.rows[:, base[problem.groups]])
        doubt = problem.least(others)
        order = np.argsort(problem.least(others / np.where(steps, steps, 1)), kind="stable")
        order = order[np.isfinite(doubt[order])]
        return order, doubt[order]

    def _bounds(self, order: Ints) -> tuple[Floats, Floats]:
        """Return a fan of prices, and what the groups from each step on add to each one's bound."""
        problem, (prices, floor, excess, base) = self._problem, self._relaxation
        usual = problem.totals(base)[0] / np.maximum(problem.limits, 1e-200) / len(base)
        turns = np.array(list(itertools.product((-1, 0, 1), repeat=len(prices))))
        reach = 4.0 ** np.arange(-6, 2)[:, None, None]
        fan = prices * np.exp(turns * reach) + (prices == 0) * usual * (turns > 0) * reach
        fan = np.unique(fan.reshape(-1, len(prices)), axis=0)
        weights = np.column_stack([np.ones(len(fan)), fan])
        open_ = excess < self.cutoff - floor
        open_[base] = True
        left = problem.only(open_)
        assert left
        least = np.array([left.least(own @ left.rows)[order] for own in weights])
        return weights, _suffix_sums(least) - (fan @ problem.limits)[:, None]


def _bound(sums: Floats, weights: Floats, offsets: Floats) -> Floats:
    blocks = (sums[:, i : i + _BLOCK] for i in range(0, sums.shape[1], _BLOCK))
    return np.concatenate([(weights @ block + offsets[:, None]).max(axis=0) for block in blocks])


def _suffix_sums(rows: Floats) -> Floats:
    """Return the sum from each column on, and a last column of zeros."""
    return np.column_stack([np.cumsum(rows[:, ::-1], axis=1)[:, ::-1], np.zeros(len(rows))])
