"""Chapter 8's calculators."""

from bisect import bisect_left
from functools import lru_cache

import numpy as np

from ...._models.display import Table, format_number
from ...._models.exact.performance import Performance, exact
from ...._models.stock_chain import StockChain
from ...._models.strategies import STRATEGIES, Level, LevelTopUp, Strategy, build
from ...._models.system import System
from ...._models.validation import InputError
from ...._numerics.arrays import Floats
from ...calculators.controls import Count, Slider
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot
from .. import YEAR
from .rules import Bank, cheapest, rate_rule, yearly_costs

LOCKER = 26
_MOST_SPARES = 70
_TIMES = np.linspace(0, YEAR, 49)
_ALLOWED = "Allowed chance of a stop in a year"


@calculator(
    "an ordering rule for the filters",
    Count("level", "Reorder level, m", range(9), 5, (0, 15)),
    Count("lot", "Lot, L − m", (1, 2, 5, 10, 20), 10, (1, 30)),
    Count("reserves", "Reserves, b", range(3), 1, (0, 6)),
    Slider("load", "Load on a reserve, α", (0, 1), 1, (0, 1)),
    Slider("delivery_time", "Mean delivery time, h", (100, 200, 400), 200, (1, 1e4)),
)
def level_rule(level: int, lot: int, reserves: int, load: float, delivery_time: float) -> Result:
    bank = Bank(reserves=reserves, load=load if reserves else 1)
    levels, curves, chosen = range(max(level, 8) + 1), [], []
    for label, kind in (("fixed lot", Level), ("top-up", LevelTopUp)):
        ratings = [
            rate_rule(bank, kind(reorder_level=m, delivery_time=delivery_time), m + lot)
            for m in levels
        ]
        curves.append(Curve(label, levels, [rating.unreliability for rating in ratings], "dots"))
        chosen.append(ratings[level])
    names = "Q in a year", "Unavailability, U", "MTTF, h", "Orders a year"
    rows = [
        [name, format_number(fixed, 3), format_number(topped_up, 3)]
        for name, fixed, topped_up in zip(names, *chosen, strict=True)
    ]
    plot = Plot(
        Axis("Reorder level, m, with L − m fixed", whole=True),
        Axis("Chance of a stop in a year", log=True),
        curves,
        marks=[(level, rating.unreliability) for rating in chosen],
    )
    return Result(Table([f"L = {level + lot}", "Fixed lot", "Top-up"], rows), plot)


@calculator(
    "the cheapest level and stock",
    Slider("holding", "Yearly cost of a place", (20, 40, 80, 160, 320), 80, (1, 1e5)),
    Slider("order", "Cost of an order", (0, 50, 100, 200, 400, 800), 200, (0, 1e6)),
    Slider("allowed", _ALLOWED, (0.001, 0.002, 0.005, 0.01, 0.02, 0.05), 0.02, (1e-4, 0.5)),
)
def level_costs(holding: float, order: float, allowed: float) -> Result:
    costs = yearly_costs(Bank(), 200, holding=holding, order=order, allowed=allowed, locker=LOCKER)
    level, spares = best = cheapest(costs)
    rating = rate_rule(Bank(), Level(reorder_level=level, delivery_time=200), spares)
    table = figures(
        {
            "Reorder level, m": str(level),
            "Spares, L": str(spares),
            "Lot": str(spares - level),
            "Orders a year": format_number(rating.yearly_orders, 3),
            "Q in a year": format_number(rating.unreliability, 3),
            "Yearly cost": format_number(costs[best]),
        }
    )
    curves = [
        Curve(f"m = {m}", stocks, [costs[m, stock] for stock in stocks], "dots")
        for m in range(level - 1, level + 3)
        if (stocks := [stock for own, stock in costs if own == m])
    ]
    x_axis = Axis("Spares, L (only pairs that meet the requirement)", whole=True)
    return Result(table, Plot(x_axis, Axis("Yearly cost"), curves, marks=[(spares, costs[best])]))


@lru_cache(maxsize=20_000)
def _performance(bank: Bank, strategy: Strategy, spares: int) -> Performance:
    return exact(System([bank.part(strategy)]), {"Part": spares})


@lru_cache(maxsize=20_000)
def _risk(bank: Bank, strategy: Strategy, spares: int) -> float:
    return float(_performance(bank, strategy, spares).unreliability(YEAR))


@lru_cache(maxsize=2000)
def _summary(bank: Bank, strategy: Strategy, spares: int) -> tuple[list[str], Floats]:
    """Return a design's figures for the table, and its Q(t)."""
    model, chain = _performance(bank, strategy, spares), StockChain(bank.part(strategy), spares)
    shares = chain.long_run()
    hourly = shares @ np.tril(chain.rates).sum(axis=1) + 1 / getattr(strategy, "period", np.inf)
    risks = np.asarray(model.unreliability(_TIMES))
    values = risks[-1], shares[-1], model.mttf / YEAR
    texts = [format_number(value, 2) for value in values]
    return [str(spares), *texts, format_number(YEAR * hourly, 3)], risks


def _least_stock(
    bank: Bank, kind: type[Strategy], lot: int, allowed: float, **times: float
) -> tuple[Strategy, int] | None:
    """Return the least stock that meets the requirement. By level, m rises with L."""
    first = lot if kind in (Level, LevelTopUp) else 0
    stocks = range(first, _MOST_SPARES + 1)

    def design(spares: int) -> tuple[Strategy, int]:
        return build(kind, reorder_level=spares - first, **times), spares

    def enough(spares: int) -> bool:
        return _risk(bank, *design(spares)) <= allowed

    # Most stocks are small, and small chains are quick: bracket the answer from below.
    end = next((n for n in (4, 8, 16, 32, len(stocks)) if enough(stocks[n - 1])), None)
    return design(stocks[bisect_left(stocks, True, hi=end - 1, key=enough)]) if end else None


@calculator(
    "five strategies, one requirement",
    Slider("rate", "Failures of a unit per million hours", (20, 200, 1000), 1000, (1, 2000)),
    Slider("delivery_time", "Mean delivery time, h", (50, 200, 1000), 200, (10, 5000)),
    Slider("period", "Period, T, h", (2190, YEAR), 2190, (500, 20_000)),
    Count("lot", "Lot, L − m", (2, 5, 10), 10, (1, 30)),
    Slider("allowed", _ALLOWED, (0.002, 0.02), 0.02, (1e-4, 0.5)),
)
def level_five_strategies(
    rate: float, delivery_time: float, period: float, lot: int, allowed: float
) -> Result:
    bank, rows, curves = Bank(failure_rate=rate / 1e6), [], []
    for kind in STRATEGIES:
        found = _least_stock(bank, kind, lot, allowed, period=period, delivery_time=delivery_time)
        if found is None:
            rows.append([kind.name, f"over {_MOST_SPARES}", *"----"])
            continue
        texts, risks = _summary(bank, *found)
        rows.append([kind.name, *texts])
        curves.append(Curve(kind.name, _TIMES, risks))
    if not curves:
        raise InputError(f"no strategy meets this requirement with {_MOST_SPARES} spares")
    table = Table(["Strategy", "L", "Q", "U", "MTTF, years", "Deliveries a year"], rows)
    return Result(table, Plot(Axis("Time, h"), Axis("Chance of a stop so far, Q(t)"), curves))
