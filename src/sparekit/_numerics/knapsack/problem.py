"""A knapsack as flat arrays, with a column for each option."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Flags, Floats, Ints

ROUNDING = 1e-12  # a choice that meets a limit exactly is not lost to the order of a sum


class Knapsack:
    """Make the sum of `rows[0]` least, while the sum of each later row stays within its limit.

    `groups` gives each option's group, counting up from 0. No entry of a row is negative.
    """

    def __init__(self, groups: Ints, rows: Floats, limits: Sequence[float] | Floats) -> None:
        self.groups, self.rows, self.limits = groups, rows, np.asarray(limits, dtype=float)
        self.starts = np.flatnonzero(np.diff(groups, prepend=-1))

    def least(self, values: Floats) -> Floats:
        """Return each group's least value. The options are on the last axis."""
        return np.minimum.reduceat(values, self.starts, axis=-1)

    def best(self, values: Floats) -> Ints:
        """Return each group's first option with the least value."""
        hits = np.flatnonzero(values == self.least(values)[self.groups])
        return hits[np.searchsorted(hits, self.starts)]

    def totals(self, choice: Ints) -> Floats:
        return np.asarray(self.rows[:, choice].sum(axis=1))

    def only(self, kept: Flags) -> "Knapsack | None":
        """Return the problem with just these options, or None if that empties a group."""
        if not np.logical_or.reduceat(kept, self.starts).all():
            return None
        return Knapsack(self.groups[kept], self.rows[:, kept], self.limits)

    def fitting(self) -> Flags:
        """Tell which options fit when every other group takes as little as it can."""
        finite = np.isfinite(self.rows).all(axis=0)
        uses = np.where(finite, self.rows[1:], np.finfo(float).max / len(self.groups) / 2)
        least = self.least(uses)
        room = self.limits * (1 + ROUNDING) - least.sum(axis=1)
        return np.asarray(finite & (uses - least[:, self.groups] <= room[:, None]).all(axis=0))

    def in_grains(self) -> tuple["Knapsack", Floats]:
        """Count each row that allows it in whole grains, so that equal sums compare as equal.

        Return that problem, and each row's grain, or 0 where it has none.
        """
        grains = np.array([grain(row) for row in self.rows])
        rows = self.rows / np.where(grains, grains, 1)[:, None]
        rows[grains > 0] = rows[grains > 0].round()
        limits = self.limits / np.where(grains, grains, 1)[1:] * (1 + ROUNDING)
        return Knapsack(self.groups, rows, np.where(grains[1:], np.floor(limits), limits)), grains


def grain(values: Floats) -> float:
    """Return the greatest step of up to six decimals that divides every value, or else 0.

    >>> grain(np.array([0, 1.2, 4.5])), grain(np.array([1 / 3]))
    (0.3, 0.0)
    """
    for scale in (1, 100, 10**6):
        scaled = values * scale
        whole = scaled.round()
        if scaled.sum() < 2**52 and (np.abs(scaled - whole) <= 1e-14 * scaled).all():
            return int(np.gcd.reduce(whole.astype(np.int64))) / scale
    return 0.0
