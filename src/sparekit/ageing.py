"""Spares that age (chapter 11). Times are in hours.

A unit's life may follow any continuous SciPy distribution at work, and another in storage.
Nothing is replenished. The model follows a Russian paper on optimising a spares kit when spares
have used up part of their life.

>>> from scipy.stats import weibull_min
>>> round(reliability(1500, life=weibull_min(2, scale=1000), spares=2, storage_life=None), 6)
0.936902
"""

from ._models.ageing.items import Item, system_reliability
from ._models.ageing.kits import Plan, best_kit, cheapest_kit
from ._models.ageing.position import reliability, unreliability

__all__ = [
    "Item",
    "Plan",
    "best_kit",
    "cheapest_kit",
    "reliability",
    "system_reliability",
    "unreliability",
]
