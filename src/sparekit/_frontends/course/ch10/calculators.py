"""Chapter 10's calculators."""

from functools import lru_cache

import numpy as np

from ...._models.display import Table, format_number
from ...._models.echelons.pipelines import Method
from ...._numerics.arrays import Floats
from ...._numerics.counts import mean_excesses
from ...calculators.controls import Count, Slider
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot
from .networks import Bases, one_store

_STATION_RATE = 2e-4
_MOST = 20  # spares at one base
_METHODS: dict[str, Method] = {"METRIC": "metric", "VARI-METRIC": "vari-metric", "exact": "exact"}
_TURNAROUND = "Depot turnaround, h"


@lru_cache(maxsize=1024)
def _delay(stations: int, spares: int, delivery_time: float) -> float:
    return one_store(stations * _STATION_RATE, delivery_time, stations * spares).mean_delay


@calculator(
    "single kits or a group kit",
    Count("stations", "Stations, N", (2, 4, 8, 16), 4, (1, 40)),
    Count("spares", "Spares for each station, L", range(5), 1, (0, 6)),
    Slider("fetch", "Fetch from the group kit, h", (6, 24, 72, 168, 336, 720), 72, (0.1, 5000)),
    Slider("delivery_time", "Turnaround, h", (500, 1000, 2000, 4000), 2000, (10, 20000)),
)
def echelon_pooling(stations: int, spares: int, fetch: float, delivery_time: float) -> Result:
    stocks = range(max(spares, 4) + 1)
    single, pooled = ([_delay(n, stock, delivery_time) for stock in stocks] for n in (1, stations))
    group = [delay + fetch for delay in pooled]
    rows = {
        "Single kits: mean delay, h": single[spares],
        "Group kit: mean delay, h": group[spares],
        "Break-even fetch, h": max(round(single[spares] - pooled[spares], 9), 0),
    }
    plot = Plot(
        Axis("Spares for each station, L", whole=True),
        Axis("Mean delay, h", log=True),
        [Curve("single kits", stocks, single, "dots"), Curve("group kit", stocks, group, "dots")],
        marks=[(spares, single[spares]), (spares, group[spares])],
    )
    return Result(figures({label: format_number(value) for label, value in rows.items()}), plot)


@lru_cache(maxsize=4096)
def _at_one_base(bases: Bases, depot: int, method: Method) -> Floats:
    """Return a base's backorders for each of its own stocks."""
    pipeline = bases.rate(depot, 0, method).stores["Base"].pipeline
    backorders: Floats = mean_excesses(np.array([pipeline]), _MOST + 1)[0]
    return backorders


@calculator(
    "three methods for a depot and its bases",
    Count("depot", "Spares at the depot", (0, 1, 2, 3, 4, 6, 8, 12), 3, (0, 40)),
    Count("spares", "Spares at each base", range(5), 1, (0, 8)),
    Count("count", "Bases", (2, 5, 20), 5, (1, 30)),
    Slider("turnaround", _TURNAROUND, (55, 110, 222, 440), 222, (1, 1000)),
)
def echelon_methods(depot: int, spares: int, count: int, turnaround: float) -> Result:
    bases, stocks = Bases(count, turnaround=turnaround), range(max(spares, 4) + 1)
    totals = {
        label: count * _at_one_base(bases, depot, method)[: len(stocks)]
        for label, method in _METHODS.items()
    }
    ratios = {label: total / totals["exact"] for label, total in totals.items()}
    rows = [
        [label, format_number(total[spares]), f"{ratios[label][spares]:.3f}"]
        for label, total in totals.items()
    ]
    plot = Plot(
        Axis("Spares at each base", whole=True),
        Axis("Backorders / exact", limits=(0, max(1.2, *ratios["VARI-METRIC"]))),
        [Curve(label, stocks, ratio, "dots") for label, ratio in ratios.items()],
        marks=[(spares, ratio[spares]) for ratio in ratios.values()],
    )
    return Result(Table(["Method", "Users' backorders", "Ratio to exact"], rows), plot)


@calculator(
    "how many to keep at the depot",
    Count("total", "Spares in all", range(1, 16), 8, (1, _MOST)),
    Slider("shipping", "Shipping time, h", (2, 8, 24, 88, 240), 88, (0.1, 1000)),
    Slider("turnaround", _TURNAROUND, (55, 110, 222, 440, 880), 222, (1, 2000)),
)
def echelon_split(total: int, shipping: float, turnaround: float) -> Result:
    bases, depots, totals = Bases(shipping=shipping, turnaround=turnaround), range(total + 1), []
    for depot in depots:
        each, extra = divmod(total - depot, bases.count)
        own = _at_one_base(bases, depot, "exact")
        totals.append((bases.count - extra) * own[each] + extra * own[each + 1])
    best = int(np.argmin(totals))
    rows = [
        [label, str(depot), format_number(totals[depot])]
        for label, depot in (("Best split", best), ("Bases only", 0), ("Depot only", total))
    ]
    plot = Plot(
        Axis("Spares at the depot", whole=True),
        Axis("Users' backorders", log=True, tight=True),
        [Curve("the rest spread evenly", depots, totals, "dots")],
        marks=[(best, totals[best])],
    )
    return Result(Table(["Stock", "At the depot", "Backorders"], rows), plot)
