"""Lab 8's cheapest rule, found without rating all 300 pairs as the student does."""

from ...._models.strategies import Level
from ...labs.variants import Variant
from .. import YEAR
from .rules import Bank, rate_rule

_LOCKER = 24


def contenders(bank: Bank, data: Variant) -> dict[tuple[int, int], float]:
    """Return the costs of some pairs (m, L) that meet the requirement.

    They include the smallest stock, and the best pair of each stock near the least cost.
    """
    wait = data.delivery_time
    demand = YEAR * bank.part(Level(reorder_level=0, delivery_time=wait)).demand_rate
    costs: dict[tuple[int, int], float] = {}
    for spares in range(1, _LOCKER + 1):
        for level in range(spares):
            # A rule that meets the requirement hardly ever lacks a unit, so it orders this often.
            orders = 0.99 * demand / (spares - level)
            too_risky = orders * bank.stop_chance(level, wait) > 3 * data.allowed
            least = data.holding * spares + data.order * orders
            if too_risky or (costs and least > 1.01 * min(costs.values())):
                continue
            rating = rate_rule(bank, Level(reorder_level=level, delivery_time=wait), spares)
            if rating.unreliability <= data.allowed:
                costs[level, spares] = data.holding * spares + data.order * rating.yearly_orders
                break  # a higher level only means a smaller lot, and more orders
    return costs
