"""The multiple-choice knapsack: take one option from each group."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats


def cheapest_choice(
    costs: Sequence[Floats], losses: Sequence[Floats], limit: float
) -> list[int] | None:
    """Return the cheapest option of each group whose losses sum to at most `limit`, or None.

    Dynamic programming over undominated (cost, loss) pairs, so the answer is exact.
    Of equally cheap choices, the one with the least loss wins.
    """
    cost, loss = np.zeros(1), np.zeros(1)
    history = []
    for group_costs, group_losses in zip(costs, losses, strict=True):
        options = _undominated(group_costs, group_losses, limit)
        all_costs = np.add.outer(cost, group_costs[options]).ravel()
        all_losses = np.add.outer(loss, group_losses[options]).ravel()
        kept = _undominated(all_costs, all_losses, limit)
        if not kept.size:
            return None
        cost, loss = all_costs[kept], all_losses[kept]
        history.append((kept // len(options), options[kept % len(options)]))
    choice, position = [], 0
    for parents, options in reversed(history):
        choice.append(int(options[position]))
        position = parents[position]
    return choice[::-1]


def _undominated(costs: Floats, losses: Floats, limit: float) -> NDArray[np.intp]:
    """Return, cheapest first, the pairs within the limit that lose less than all cheaper ones."""
    order = np.lexsort((losses, costs))
    order = order[losses[order] <= limit]
    best_before = np.minimum.accumulate(np.concatenate([[np.inf], losses[order]]))[:-1]
    return order[losses[order] < best_before]
