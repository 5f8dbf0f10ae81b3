"""Undominated sums: dynamic programming with no bound, which gives a whole frontier."""

import numpy as np

from ..arrays import Floats, Ints
from .problem import Knapsack


def undominated(rows: Floats) -> Ints:
    """Return, least first row first, the columns that no other matches or beats in two rows.

    With a third row, only columns that are equal in it are compared.
    """
    order = np.lexsort((rows[1], rows[0], *rows[2:]))
    second = rows[1, order]
    if len(rows) > 2:  # shift each run below the last, so that one running minimum serves all
        runs = np.cumsum(np.diff(rows[2, order], prepend=0) != 0)
        second = np.unique(second, return_inverse=True)[1] - runs * float(len(order))
    kept = np.ones(len(order), dtype=bool)
    kept[1:] = second[1:] < np.minimum.accumulate(second)[:-1]
    return order[kept]


def frontier(problem: Knapsack, most_work: int) -> Ints | None:
    """Return every undominated choice within the one limit, as rows, least use first.

    Return None if that takes more than `most_work` sums.
    """
    problem, _ = problem.in_grains()
    rows, ends = problem.rows[::-1], [*problem.starts[1:], len(problem.groups)]
    room = problem.limits[0] - np.r_[np.cumsum(problem.least(rows[0])[:0:-1])[::-1], 0]
    states, history = np.zeros((2, 1)), []
    for group, (start, end) in enumerate(zip(problem.starts, ends, strict=True)):
        options = start + undominated(rows[:, start:end])
        most_work -= len(options) * states.shape[1]
        if most_work < 0:
            return None
        sums = (rows[:, options, None] + states[:, None]).reshape(2, -1)
        fitting = np.flatnonzero(sums[0] <= room[group])
        kept = fitting[undominated(sums[:, fitting])]
        history.append((options, states.shape[1], kept))
        states = sums[:, kept]
    choices, places = [], np.arange(states.shape[1])
    for options, parents, kept in reversed(history):
        taken, places = np.divmod(kept[places], parents)
        choices.append(options[taken])
    return np.array(choices[::-1]).T
