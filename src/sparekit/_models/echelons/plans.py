"""The cheapest stock of many types for a target, and the best within a budget.

Each type offers its best splits up to some total, and one imaginary option that stands for every
larger total: one more spare, with the backorders of an endless stock. No real option beats it. So
a best choice that uses no imaginary option is the true optimum. If it uses one, that type's range
is lengthened, and the choice is made again.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..._numerics.arrays import Floats
from ..._numerics.knapsack import cheapest_choice
from .. import validation as check
from ..display import Table, Tabular, format_number
from ..validation import UnreachableTargetError
from .pipelines import Method, checked_method
from .rating import Rating, evaluate
from .splits import best_splits
from .stores import Flow, Item, flows, require_distinct

_ROUNDING = 1 + 1e-12  # a stock that meets the limit exactly is not lost to rounding

_Chooser = Callable[[Sequence[Floats], Sequence[Floats]], list[int] | None]


@dataclass(frozen=True, repr=False)
class Plan(Tabular):
    """The result of :func:`cheapest_stock` or :func:`best_stock`.

    Attributes:
        stocks: For each type's name, its spares at each store.
        ratings: For each type's name, the :class:`Rating` of that stock.
        cost: The price of all the spares.
        backorders: The users' backorders, summed over the types.
        optimal: Whether no stock is better, by the chosen method's figures. It is False only if
            a type may need more spares than :func:`best_splits` can search.
    """

    stocks: Mapping[str, Mapping[str, int]]
    ratings: Mapping[str, Rating]
    cost: float
    backorders: float
    optimal: bool

    def _table(self) -> Table:
        stores = list(dict.fromkeys(name for stock in self.stocks.values() for name in stock))
        rows = [
            [name, *map(format_number, [*map(stock.get, stores), self.ratings[name].backorders])]
            for name, stock in self.stocks.items()
        ]
        totals = [sum(stock.get(name, 0) for stock in self.stocks.values()) for name in stores]
        label = f"Cost {format_number(self.cost)}{'' if self.optimal else ', not proven best'}"
        rows.append([label, *map(format_number, [*totals, self.backorders])])
        return Table(["Type", *stores, "Backorders"], rows)


def cheapest_stock(items: Iterable[Item], *, backorders: float, method: Method = "exact") -> Plan:
    """Find the cheapest stock whose users' backorders, over all types, meet a target.

    Args:
        items: The types, each with its price and stores.
        backorders: The most allowed; at least 1e-90.
        method: As for :func:`evaluate`.

    Raises:
        UnreachableTargetError: If barred stores keep users waiting too long whatever is stocked.
        TooLargeError: If no stock within the limits of :func:`best_splits` meets the target.

    >>> from sparekit.echelons import Store
    >>> pump = Item("Pump", [Store("Site", delivery_time=1000, demand_rate=1e-3)], price=50)
    >>> cheapest_stock([pump], backorders=0.05).cost
    150.0
    """
    target = check.number("backorders", backorders, low=1e-90)
    ranges = _ranges(items, method)
    if (floor := sum(own.floor for own in ranges)) > target * _ROUNDING:
        raise UnreachableTargetError(
            f"no stock brings the backorders down to {target:g}: users of barred stores "
            f"wait for {floor:.6g} units on average, however many are kept elsewhere",
            "backorders",
        )
    return _plan(ranges, lambda costs, losses: cheapest_choice(costs, losses, target * _ROUNDING))


def best_stock(items: Iterable[Item], *, budget: float, method: Method = "exact") -> Plan:
    """Find the stock with the least users' backorders, over all types, within a budget.

    Args:
        items: The types, each with its price and stores.
        budget: The most that the spares may cost.
        method: As for :func:`evaluate`.

    Raises:
        InputError: If a value is out of range, or names repeat.
        TooLargeError: If too many choices are almost equally good to prove one best.

    >>> from sparekit.echelons import Store
    >>> pump = Item("Pump", [Store("Site", delivery_time=1000, demand_rate=1e-3)], price=50)
    >>> best_stock([pump], budget=120).stocks
    {'Pump': {'Site': 2}}
    """
    limit = check.number("budget", budget) * _ROUNDING
    return _plan(
        _ranges(items, method), lambda costs, losses: cheapest_choice(losses, costs, limit)
    )


class _Range:
    """One type's options: its best splits so far, and the imaginary one while that is needed."""

    def __init__(self, item: Item, method: Method) -> None:
        self.item, self.method, self.cut_short = item, method, False
        self.floor = sum(_floor(top, 0) for top in flows(item))
        self.splits = best_splits(item, up_to=0, method=method)
        self._too_many = check.MAX_SPARES + 1

    @property
    def losses(self) -> Floats:
        real = self.splits.backorders
        closed = self.cut_short or real[-1] <= self.floor * _ROUNDING
        return np.array(real if closed else (*real, self.floor))

    @property
    def costs(self) -> Floats:
        return self.item.price * np.arange(len(self.losses), dtype=float)

    def lengthen(self) -> None:
        most = len(self.splits.stocks) - 1
        wanted = most + 8 + math.ceil(most / 2 if most else self.splits.backorders[0])
        while (wanted := min(wanted, (most + self._too_many) // 2)) > most:
            try:
                self.splits = best_splits(self.item, up_to=wanted, method=self.method)
                return
            except check.TooLargeError:
                self._too_many = wanted
        self.cut_short = True


def _ranges(items: Iterable[Item], method: Method) -> list[_Range]:
    listed = check.items("items", items, Item)
    require_distinct("items", [item.name for item in listed])
    return [_Range(item, checked_method(method)) for item in listed]


def _floor(flow: Flow, waiting: float) -> float:
    """Return a branch's users' backorders with an endless stock wherever it is allowed."""
    own = flow.moving + waiting if flow.store.barred else 0.0
    below = (_floor(child, flow.share(child.order_rate) * own) for child in flow.below)
    return flow.share(flow.store.demand_rate) * own + sum(below)


def _plan(ranges: Sequence[_Range], choose: _Chooser) -> Plan:
    while True:
        with check.within_limits("The choice among the types"):
            totals = choose([own.costs for own in ranges], [own.losses for own in ranges])
        if totals is None:
            names = ", ".join(repr(own.item.name) for own in ranges if own.cut_short)
            raise check.TooLargeError(f"the target needs more spares than can be searched: {names}")
        chosen = list(zip(ranges, totals, strict=True))
        if not (short := [own for own, total in chosen if total == len(own.splits.stocks)]):
            break
        for own in short:
            own.lengthen()
    stocks = {own.item.name: own.splits.stocks[total] for own, total in chosen}
    ratings = {
        own.item.name: evaluate(own.item, stocks[own.item.name], method=own.method)
        for own in ranges
    }
    return Plan(
        stocks=stocks,
        ratings=ratings,
        cost=sum(own.item.price * total for own, total in chosen),
        backorders=sum(rating.backorders for rating in ratings.values()),
        optimal=not any(own.cut_short for own in ranges),
    )
