"""Chapter 3's calculators."""

import math
from functools import cache, lru_cache

import numpy as np

from ...._models.display import Table, format_number
from ...._models.optimization.frontier import frontier
from ...._models.optimization.indices import Backorders, KitAvailability
from ...._models.optimization.optimize import optimize
from ...._models.optimization.results import Optimum
from ...._models.parts import Part
from ...._models.strategies import Continuous
from ...._models.sufficiency import sufficiency
from ...._models.system import System
from ...._models.validation import UnreachableTargetError
from ...._numerics.arrays import Floats
from ...calculators.controls import Choice, Slider
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot
from ...files.parts_list import example
from .. import YEAR

_TIGHTEST = 0.02  # the backorders at which the plotted frontier ends
_PRICES = (2e4, 5e4, 1e5, 2e5, 2.5e5, 3e5, 5e5, 7e5, 1e6)
_OPTIONS = 16  # stocks of each type: more than any that the highest price buys
_MASSES = (50, 55, 60, 65, 75)


@cache
def station() -> System:
    return example("station").system


@lru_cache(maxsize=64)
def _three_types(price: float, months: float) -> System:
    strategy = Continuous(delivery_time=months * YEAR / 12)
    rows = ("Seal", 15, 1000), ("Valve", 5, 3000), ("Gearbox", 1, price)
    return System(
        [Part(name, failure_rate=n / YEAR, price=c, strategy=strategy) for name, n, c in rows]
    )


@lru_cache(maxsize=64)
def _both_curves(price: float, months: float) -> list[Curve]:
    system = _three_types(price, months)
    marginal = optimize(system, Backorders(), target=_TIGHTEST, method="marginal")
    steps, best = marginal.steps or (), frontier(system, Backorders(), budget=marginal.cost)
    return [
        Curve("best for the money", best.costs, best.values, "steps"),
        Curve("marginal analysis", [s.cost for s in steps], [s.value for s in steps], "dots"),
    ]


@calculator(
    "marginal analysis against the optimum",
    Slider("target", "Backorders allowed", (0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5), 0.1, (0.02, 1)),
    Slider("price", "Price of a gearbox", (1000, 3000, 10_000, 20_000, 50_000), 20_000, (500, 1e5)),
    Slider("months", "Delivery time, months", (1, 2, 3, 4), 2, (1, 6)),
)
def sufficiency_marginal(target: float, price: float, months: float) -> Result:
    found = {
        label: optimize(_three_types(price, months), Backorders(), target=target, method=method)
        for label, method in (("Marginal", "marginal"), ("Optimum", "exact"))
    }
    rows = [
        [label, ", ".join(map(str, k.kit.values())), f"{k.cost:.0f}", format_number(k.value, 3)]
        for label, k in found.items()
    ]
    plot = Plot(
        Axis("Cost of the kit"),
        Axis("Expected backorders, B", log=True),
        _both_curves(price, months),
        marks=[(k.cost, k.value) for k in found.values()],
    )
    return Result(Table(["Method", "Kit", "Cost", "B"], rows), plot)


@cache
def _options() -> tuple[Floats, Floats]:
    """Return the station's costs and losses, with a row for each type."""
    parts = station().parts
    least = {part.name: getattr(part.strategy, "reorder_level", -1) + 1 for part in parts}
    rated = [
        sufficiency(station(), {name: stock + more for name, stock in least.items()}).parts
        for more in range(_OPTIONS)
    ]
    costs = np.array([[part.cost for part in column] for column in rated], dtype=float)
    return costs.T, np.array([[part.insufficiency for part in column] for column in rated]).T


def _bound(price: float, target: float) -> float:
    costs, losses = _options()
    return float((costs + price * losses).min(axis=1).sum() + price * math.log(target))


@lru_cache(maxsize=256)
def _cheapest(target: float, mass: float | None = None, choose: bool = False) -> Optimum:
    limit = None if mass is None else {"mass": mass}
    return optimize(
        station(), KitAvailability(), target=target, limit=limit, choose_reorder_levels=choose
    )


@calculator(
    "a price on the station's loss",
    Slider("price", "Price of loss, ν, thousands", [p / 1000 for p in _PRICES], 50, (20, 1000)),
    Slider("target", "Target for K", (0.95, 0.97, 0.98, 0.99, 0.995), 0.98, (0.9, 0.998)),
)
def sufficiency_bound(price: float, target: float) -> Result:
    (costs, losses), price = _options(), 1000 * price
    chosen = np.arange(len(costs)), (costs + price * losses).argmin(axis=1)
    best, bound = _cheapest(target).cost, _bound(price, target)
    table = figures(
        {
            "Cost of the kit that ν picks": f"{costs[chosen].sum():.0f}",
            "K of that kit": f"{math.exp(-losses[chosen].sum()):.4f}",
            "Lower bound": f"{bound:.0f}" if bound > 0 else "below 0",
            "Optimum": f"{best:.0f}",
        }
    )
    prices = np.geomspace(_PRICES[0], _PRICES[-1], 61)
    bounds = np.array([_bound(each, target) for each in prices])
    curves = [
        Curve("lower bound", prices / 1000, np.where(bounds > 0, bounds, np.nan)),
        Curve("optimum", prices[[0, -1]] / 1000, [best, best]),
    ]
    marks = [(price / 1000, bound)] if bound > 0 else []
    axis = Axis("Price of loss, ν, thousands", log=True)
    return Result(table, Plot(axis, Axis("Cost"), curves, marks=marks))


@lru_cache(maxsize=256)
def _price_within(target: float, mass: float, choose: bool) -> float:
    try:
        return _cheapest(target, mass, choose).cost
    except UnreachableTargetError:
        return math.nan


@calculator(
    "the station's kit under a limit on mass",
    Slider("target", "Target for K", (0.95, 0.97, 0.98, 0.99, 0.995), 0.98, (0.9, 0.995)),
    Slider("mass", "Mass allowed, kg", _MASSES, 75, (40, 200)),
    Choice("levels", "Reorder levels", ("as listed", "chosen"), "as listed"),
)
def sufficiency_mass(target: float, mass: float, levels: str) -> Result:
    choose = levels == "chosen"
    best = _cheapest(target, mass, choose)
    totals = {
        "Total price": f"{best.cost:.0f}",
        "Total mass, kg": format_number(best.total("mass")),
        "K": f"{best.value:.4f}",
    }
    masses = sorted({*_MASSES, mass})
    curve = Curve(
        "cheapest kit", masses, [_price_within(target, m, choose) for m in masses], "dots"
    )
    plot = Plot(Axis("Mass allowed, kg"), Axis("Price"), [curve], marks=[(mass, best.cost)])
    return Result(figures(totals | {name: str(n) for name, n in best.kit.items()}), plot)
