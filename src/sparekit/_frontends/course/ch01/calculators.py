"""Chapter 1's calculators."""

from functools import lru_cache

import numpy as np

from ...._models.display import Table, format_number, format_probability
from ...._models.emergency_formulas import emergency_rate, emergency_shortage
from ...._models.parts import Part
from ...._models.stock_chain import StockChain
from ...._models.stock_history import sample_history
from ...._models.strategies import STRATEGIES, Emergency, Periodic, Strategy, build
from ...._models.sufficiency import Sufficiency, sufficiency
from ...._models.system import System
from ...._models.validation import InputError
from ...calculators.controls import Choice, Count, Slider
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot
from .. import YEAR

_KINDS = {kind.name: kind for kind in STRATEGIES}
_SENSORS = 3e-4  # the chapter's demand rate
_SPARES = Axis("Spares, L", whole=True)
_SHORTAGE = Axis("Shortage, 1 − K", log=True)


@lru_cache(maxsize=20_000)
def rate_kit(demand_rate: float, strategy: Strategy, spares: int) -> Sufficiency:
    """Rate a stock from its demand rate alone."""
    part = Part("Part", failure_rate=demand_rate, strategy=strategy)
    return sufficiency(System([part]), {"Part": spares})


def _shortage(demand_rate: float, strategy: Strategy, spares: int) -> float:
    """Return 1 − K, or NaN if the stock is not above the strategy's reorder level."""
    if spares <= getattr(strategy, "reorder_level", -1):
        return np.nan
    return rate_kit(demand_rate, strategy, spares).unavailability


@calculator(
    "periodic replenishment",
    Count("spares", "Spares, L", range(13), 3, (0, 60)),
    Count("installed", "Units installed, n", (1, 2, 5, 10, 20, 40, 80), 20, (1, 10_000)),
    Slider("rate", "Failures per million hours", (5, 15, 30, 60), 15, (0.001, 1e4)),
    Slider("period", "Period, T, h", (730, 2190, 4380, YEAR, 17520), YEAR, (1, 1e6)),
)
def periodic(spares: int, installed: int, rate: float, period: float) -> Result:
    demand_rate, strategy = installed * rate / 1e6, Periodic(period=period)
    kit = rate_kit(demand_rate, strategy, spares)
    table = figures(
        {
            "Mean demand in a period, ρ": format_number(kit.demand_rate * period),
            "Kit availability, K": format_probability(kit.availability, kit.unavailability),
            "Shortage, 1 − K": format_number(kit.unavailability),
            "Hours short in a period": format_number(kit.unavailability * period),
        }
    )
    stocks = range(max(spares, 12) + 1)
    curves = [
        Curve(
            f"T = {hours:g} h",
            stocks,
            [_shortage(demand_rate, Periodic(period=hours), stock) for stock in stocks],
            "dots",
        )
        for hours in (period, period / 2)
    ]
    return Result(table, Plot(_SPARES, _SHORTAGE, curves, marks=[(spares, kit.unavailability)]))


@calculator(
    "emergency deliveries, exact and approximate",
    Count("spares", "Spares, L", range(9), 3, (0, 40)),
    Slider("demand", "Mean demand in a year, ρ", (0.25, 0.5, 1, 2, 4, 8, 16, 32), 2, (0.01, 500)),
    Slider("delivery_time", "Mean delivery time, h", (6, 24, 72, 168, 720, 2000), 24, (0.1, 1e5)),
)
def emergency(spares: int, demand: float, delivery_time: float) -> Result:
    rate, strategy = demand / YEAR, Emergency(period=YEAR, delivery_time=delivery_time)
    chain = StockChain(Part("Part", failure_rate=rate, strategy=strategy), spares)
    times, exact = np.linspace(0, YEAR - 1e-6, 81), _shortage(rate, strategy, spares)
    rows = [["Exact", format_number(exact), "1"]]
    curves = [Curve("exact", times, YEAR * chain.probabilities(times)[:, -1] / delivery_time)]
    for count, label in ((1, "One exponential"), (2, "Two exponentials")):
        share = emergency_shortage(
            demand_rate=rate,
            spares=spares,
            period=YEAR,
            delivery_time=delivery_time,
            exponentials=count,
        )
        deliveries = emergency_rate(
            times, demand_rate=rate, spares=spares, delivery_time=delivery_time, exponentials=count
        )
        rows.append([label, format_number(share), format_number(share / exact, 3)])
        curves.append(Curve(label.lower(), times, YEAR * deliveries))
    plot = Plot(Axis("Time in the period, h"), Axis("Delivery rate ω, per year"), curves)
    return Result(Table(["Method", "1 − K", "÷ exact"], rows), plot)


@calculator(
    "five strategies side by side",
    Count("spares", "Spares, L", range(9), 3, (0, 30)),
    Count("level", "Reorder level, m", range(5), 1, (0, 29)),
    Slider("demand", "Demands in a year", (0.5, 1, 2.628, 5, 10, 20), 2.628, (0.01, 1000)),
    Slider("period", "Period, T, h", (2190, 4380, YEAR), YEAR, (1, 1e6)),
    Slider("delivery_time", "Mean delivery time, h", (168, 500, 1000, 2000), 1000, (0.1, 1e5)),
)
def strategies(
    spares: int, level: int, demand: float, period: float, delivery_time: float
) -> Result:
    stocks, rows, curves, marks = range(max(spares, 8) + 1), [], [], []
    for name, kind in _KINDS.items():
        strategy = build(kind, period=period, delivery_time=delivery_time, reorder_level=level)
        shortages = [_shortage(demand / YEAR, strategy, stock) for stock in stocks]
        curves.append(Curve(name, stocks, shortages, "dots"))
        if np.isnan(share := shortages[spares]):
            rows.append([name, "needs L > m", "-"])
        else:
            delay = rate_kit(demand / YEAR, strategy, spares).mean_delay
            rows.append([name, format_number(share), format_number(delay, 3)])
            marks.append((spares, share))
    table = Table(["Strategy", "1 − K", "Δt, h"], rows)
    return Result(table, Plot(_SPARES, _SHORTAGE, curves, marks=marks))


@calculator(
    "three years on the sensors' shelf",
    Choice("name", "Strategy", tuple(_KINDS), "level"),
    Count("spares", "Spares, L", range(7), 3, (0, 30)),
    Count("level", "Reorder level, m", range(4), 1, (0, 29)),
    Slider("delivery_time", "Mean delivery time, h", (168, 1000, 3000), 1000, (1, 1e5)),
    Count("seed", "History number", range(1, 21), 1, (0, 1_000_000)),
)
def history(name: str, spares: int, level: int, delivery_time: float, seed: int) -> Result:
    strategy = build(_KINDS[name], period=YEAR, delivery_time=delivery_time, reorder_level=level)
    if np.isnan(long_run := _shortage(_SENSORS, strategy, spares)):
        raise InputError(
            f"a kit of {spares} cannot be reordered at level {level}: "
            "the number of spares must be above the reorder level"
        )
    part = Part("Sensor", failure_rate=_SENSORS, strategy=strategy)
    sample = sample_history(StockChain(part, spares), 3 * YEAR, seed)
    table = figures(
        {
            "Share of this history short": format_number(sample.share_short),
            "Long-run share short, 1 − K": format_number(long_run),
        }
    )
    y_axis = Axis("Spares on the shelf (−1: short)", limits=(-1, spares), whole=True)
    curve = Curve("stock", sample.times / YEAR, sample.stock, "steps")
    return Result(table, Plot(Axis("Time, years"), y_axis, [curve]))
