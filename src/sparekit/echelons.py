"""Group and multi-level kits (chapter 10). Times are in hours and rates per hour.

Each :class:`Item` is a part type with its own tree of stores, all of which reorder one for one.
Demand goes on during a shortage, so the index is the mean number of demands waiting.

>>> depot = Store("Depot", delivery_time=500)
>>> sites = [Store(name, parent="Depot", delivery_time=50, demand_rate=1e-3) for name in "AB"]
>>> pump = Item("Pump", [depot, *sites], price=40)
>>> cheapest_stock([pump], backorders=0.05).stocks
{'Pump': {'Depot': 2, 'A': 1, 'B': 1}}
"""

from ._models.echelons.plans import Plan, best_stock, cheapest_stock
from ._models.echelons.rating import Rating, StoreRating, evaluate
from ._models.echelons.simulation import SimulatedRating, SimulatedStore, simulate
from ._models.echelons.splits import Splits, best_splits
from ._models.echelons.stores import Item, Store

__all__ = [
    "Item",
    "Plan",
    "Rating",
    "SimulatedRating",
    "SimulatedStore",
    "Splits",
    "Store",
    "StoreRating",
    "best_splits",
    "best_stock",
    "cheapest_stock",
    "evaluate",
    "simulate",
]
