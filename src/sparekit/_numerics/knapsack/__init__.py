"""The multiple-choice knapsack: take one option from each group."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..budget import OverBudgetError
from .problem import Knapsack
from .search import solve


def cheapest_choice(
    costs: Sequence[Floats], losses: Sequence[Floats], limit: float
) -> list[int] | None:
    """Return the cheapest option of each group whose losses sum to at most `limit`, or None.

    The answer is exact. Of equally cheap choices, the one with the least loss wins.
    """
    groups = np.repeat(np.arange(len(costs)), [len(own) for own in costs])
    rows = np.array([np.concatenate(costs), np.concatenate(losses)], dtype=float)
    if len(np.unique(groups)) < len(costs):
        return None
    problem = Knapsack(groups, rows, [limit])
    cheapest = solve(problem)
    if not cheapest.proven:
        raise OverBudgetError("too many choices are almost equally good")
    if cheapest.choice is None:
        return None
    cost, loss = problem.totals(cheapest.choice)
    better = solve(Knapsack(groups, rows[::-1], [cost]), below=loss).choice
    return [int(i) for i in (cheapest.choice if better is None else better) - problem.starts]
