"""The best way to share each total stock of one type among its stores.

Once the stocks above a store are fixed, its branches no longer affect one another. So try every
stock at each store that has branches, and share the rest among them by dynamic programming.
All the choices above a store are handled at once, one to a row.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._numerics import counts
from ..._numerics.arrays import Floats
from ..._numerics.budget import OverBudgetError
from ..._numerics.counts import Indices
from .. import validation as check
from ..display import Table, Tabular, format_number
from .pipelines import Method, checked_method, never_short, pipelines
from .stores import Flow, Item, checked_item, flows

_MAX_STEPS = 1_000_000_000


@dataclass(frozen=True, repr=False)
class Splits(Tabular):
    """The result of :func:`best_splits`. Index each attribute by the total stock.

    Attributes:
        stocks: The best spares at each store, by name.
        backorders: The users' backorders with those spares.
    """

    stocks: tuple[Mapping[str, int], ...]
    backorders: tuple[float, ...]

    def _table(self) -> Table:
        rows = [
            [str(total), *map(str, stock.values()), format_number(self.backorders[total])]
            for total, stock in enumerate(self.stocks)
        ]
        return Table(["Total", *self.stocks[0], "Backorders"], rows)


class _Best(NamedTuple):
    """For some stores: the least backorders by row and total, and the stock that gives them."""

    backorders: Floats
    stock: Callable[[int, int], dict[str, int]]


def best_splits(item: Item, *, up_to: int, method: Method = "exact") -> Splits:
    """Find the split with the least users' backorders, for each total stock from 0 to `up_to`.

    The search is complete, and assumes no convexity. Its work grows as `up_to` to the power of
    the number of levels plus one. With ten stores and small pipelines, the limit allows about
    450 spares on two levels, 100 on three and 45 on four.

    Args:
        item: The type and its stores.
        up_to: The largest total.
        method: As for :func:`evaluate`. A split is the best by this method's figures.

    Raises:
        InputError: If there are spares to place, and every store is barred.
        TooLargeError: If the search needs over 10⁹ steps, or a table of over 10⁷ numbers.

    >>> from sparekit.echelons import Store
    >>> sites = [Store(n, parent="Depot", delivery_time=50, demand_rate=1e-3) for n in "AB"]
    >>> best_splits(Item("Pump", [Store("Depot", delivery_time=500), *sites]), up_to=4).stocks[4]
    {'Depot': 2, 'A': 1, 'B': 1}
    """
    names = [store.name for store in checked_item(item).stores]
    search = _Search(check.whole("up_to", up_to), checked_method(method))
    if search.most and all(store.barred for store in item.stores):
        raise check.refuse("up_to", f"0, since every store of {item.name!r} is barred", up_to)
    with check.within_limits(f"The search for {item.name!r}", "; try fewer spares or levels"):
        tops = [(top, 0.0) for top in flows(item)]
        best = search.among(tops, never_short(), np.zeros(1, dtype=np.intp))
    found = (best.stock(0, total) for total in range(search.most + 1))
    stocks = tuple({name: stock[name] for name in names} for stock in found)
    return Splits(stocks, tuple(best.backorders[0].tolist()))


class _Search:
    def __init__(self, most: int, method: Method) -> None:
        self.most, self._method, self._steps = most, method, 0

    def among(self, branches: Sequence[tuple[Flow, float]], above: Floats, used: Indices) -> _Best:
        """Solve sibling branches, each given with its share of the parent's backorders."""
        if half := len(branches) // 2:
            left, right = branches[:half], branches[half:]
            return self._join(self.among(left, above, used), self.among(right, above, used))
        ((flow, share),) = branches
        return self._at(flow, above, share, used)

    def _at(self, flow: Flow, above: Floats, share: float, used: Indices) -> _Best:
        """Solve a store and its branches, given each row's backorders and spares above it."""
        self._spend(len(above), above.shape[1] * 20)
        store, pipeline = flow.store, pipelines(above, share, flow.moving, self._method)
        own = flow.share(store.demand_rate) * counts.mean_excesses(pipeline, self.most)
        if store.barred:
            own[:, 1:] = np.inf
        if not flow.below:
            return _Best(own, lambda _, total: {store.name: total})

        room = np.zeros_like(used) if store.barred else self.most - used
        rows, levels = np.nonzero(np.arange(self.most + 1) <= room[:, None])
        counts.require_room(len(rows), self.most + 1)
        waiting = counts.excess(pipeline, rows, levels)
        branches = [(child, flow.share(child.order_rate)) for child in flow.below]
        below = self.among(branches, waiting, used[rows] + levels)
        first = np.flatnonzero(levels == 0)  # each row's choices follow one another from here

        def with_level(level: int) -> Floats:
            rest = below.backorders[first + np.minimum(level, room), : self.most + 1 - level]
            return np.where(level <= room[:, None], own[:, [level]] + rest, np.inf)

        least, chosen = self._least(len(above), with_level)
        trace = below.stock

        def stock(row: int, total: int) -> dict[str, int]:
            level = int(chosen[row, total])
            return {store.name: level} | trace(first[row] + level, total - level)

        return _Best(least, stock)

    def _join(self, left: _Best, right: _Best) -> _Best:
        """Share each total between two sets of stores that do not affect one another."""
        least, chosen = self._least(
            len(left.backorders),
            lambda n: right.backorders[:, [n]] + left.backorders[:, : self.most + 1 - n],
        )
        lefts, rights = left.stock, right.stock
        return _Best(
            least,
            lambda row, total: (
                lefts(row, total - int(chosen[row, total])) | rights(row, int(chosen[row, total]))
            ),
        )

    def _least(self, rows: int, option: Callable[[int], Floats]) -> tuple[Floats, Indices]:
        """Minimise over n, where option(n) gives the backorders for the totals from n up."""
        self._spend(rows, (self.most + 1) ** 2)
        least = np.full((rows, self.most + 1), np.inf)
        chosen = np.zeros(least.shape, dtype=np.intp)
        for n in range(self.most + 1):
            values = option(n)
            np.copyto(chosen[:, n:], n, where=values < least[:, n:] * (1 - 1e-13))  # not rounding
            np.minimum(least[:, n:], values, out=least[:, n:])
        return least, chosen

    def _spend(self, rows: int, each: int) -> None:
        self._steps += rows * each
        if self._steps > _MAX_STEPS:
            raise OverBudgetError(f"it needs over {_MAX_STEPS:,} steps")
