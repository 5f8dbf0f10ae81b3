"""One group under an ordering rule: the figures that the calculators and the keys share."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...._models.parts import Part
from ...._models.stock_chain import StockChain
from ...._models.strategies import Level, Strategy
from ...._numerics import markov
from .. import YEAR


class Rating(NamedTuple):
    unreliability: float
    unavailability: float
    mttf: float
    yearly_orders: float


@dataclass(frozen=True)
class Bank:
    """A group of like units, before its strategy is chosen. By default, the chapter's filters."""

    failure_rate: float = 1e-3
    required: int = 4
    reserves: int = 1
    load: float = 1

    def part(self, strategy: Strategy) -> Part:
        return Part(
            "Part",
            failure_rate=self.failure_rate,
            installed=self.required + self.reserves,
            required=self.required,
            standby=self.load,
            strategy=strategy,
        )

    def stop_chance(self, level: int, delivery_time: float) -> float:
        """ζ: the chance that the group stops before an order placed at the level arrives."""
        rule = Level(reorder_level=level, delivery_time=delivery_time)
        race = np.diag(StockChain(self.part(rule), level + 1).rates, 1)[1:]
        return float(np.prod(race / (race + 1 / delivery_time)))

    def without_reserves(self) -> "Bank":
        return replace(self, reserves=0)


@lru_cache(maxsize=20_000)
def rate_rule(bank: Bank, strategy: Strategy, spares: int) -> Rating:
    """Rate a group over a year, under a strategy that has no period."""
    rates = StockChain(bank.part(strategy), spares).rates
    shares = markov.stationary(rates)
    return Rating(
        float(markov.transient(markov.absorbing(rates), np.array(float(YEAR)))[-1]),
        float(shares[-1]),
        float(markov.mean_time_to_last(rates)),
        float(YEAR * shares @ np.tril(rates).sum(axis=1)),
    )


def yearly_costs(
    bank: Bank, delivery_time: float, *, holding: float, order: float, allowed: float, locker: int
) -> dict[tuple[int, int], float]:
    """Return the cost of every pair (m, L) that fits the locker and meets the requirement."""
    costs = {}
    for spares in range(1, locker + 1):
        for level in range(spares):
            rule = Level(reorder_level=level, delivery_time=delivery_time)
            rating = rate_rule(bank, rule, spares)
            if rating.unreliability <= allowed:
                costs[level, spares] = holding * spares + order * rating.yearly_orders
    return costs


def cheapest(costs: dict[tuple[int, int], float]) -> tuple[int, int]:
    return min(costs, key=costs.__getitem__)
