"""Chapter 13's calculators of inspections and planned replacement."""

import math

import numpy as np

from ...._models.display import format_number
from ...calculators.controls import Slider
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot
from .upkeep import AGES, cost_by_age, hidden_share, renewals, square_root_interval

_DOWN_COST = 10
_SCALE, _PLANNED_COST = 1000, 100


@calculator(
    "inspecting for a hidden failure",
    Slider("interval", "Hours between inspections", (125, 250, 500, 1000, 2000), 500, (10, 1e4)),
    Slider("detection", "Probability of detection", (0.25, 0.5, 0.85, 1), 0.85, (0.01, 1)),
    Slider("rate", "Failure rate, per hour", (2.5e-5, 1e-4, 4e-4), 1e-4, (1e-7, 0.01)),
    Slider("cost", "Cost of an inspection", (40, 160, 640), 160, (1, 1e4)),
)
def maintenance_inspection(interval: float, detection: float, rate: float, cost: float) -> Result:
    intervals = np.geomspace(min(interval, 100), max(interval, 4000), 61)
    hidden = _DOWN_COST * hidden_share(rate, intervals, detection)
    share = float(hidden_share(rate, interval, detection))
    total = cost / interval + _DOWN_COST * share
    best = square_root_interval(rate, detection, cost / _DOWN_COST)
    table = figures(
        {
            "Unavailability, by (13.7)": format_number(share),
            "Its approximation (13.8)": format_number(rate * interval * (1 / detection - 0.5)),
            "Cost per hour": format_number(total),
            "Best interval by (13.9), h": f"{best:.0f}",
        }
    )
    curves = [
        Curve("total", intervals, cost / intervals + hidden),
        Curve("inspections", intervals, cost / intervals),
        Curve("time down", intervals, hidden),
    ]
    hours = Axis("Hours between inspections", log=True, limits=(intervals[0], intervals[-1]))
    return Result(table, Plot(hours, Axis("Cost per hour"), curves, marks=[(interval, total)]))


@calculator(
    "replacing a part before it fails",
    Slider("age", "Planned age or period, h", range(200, 1501, 100), 500, (100, 2000)),
    Slider("shape", "Weibull shape, β", (1, 1.5, 2, 3, 6), 3, (1, 20)),
    Slider("failure", "Cost of a failure", (120, 200, 500, 2000), 500, (100, 1e5)),
)
def maintenance_replacement(age: float, shape: float, failure: float) -> Result:
    ages, failures = _SCALE * AGES[50::10], renewals(shape)[50::10]
    costs = _SCALE, shape, _PLANNED_COST, failure
    by_age, by_calendar = cost_by_age(ages, *costs), (_PLANNED_COST + failure * failures) / ages
    chosen, never = float(cost_by_age(age, *costs)), float(cost_by_age(math.inf, *costs))
    periodic = (_PLANNED_COST + failure * np.interp(age / _SCALE, AGES, renewals(shape))) / age
    table = figures(
        {
            "By age, cost per hour": format_number(chosen),
            "By the calendar": format_number(periodic),
            "Only at failure": format_number(never),
            "Cheapest age in the plot, h": f"{ages[by_age.argmin()]:.0f}",
        }
    )
    curves = [
        Curve("by age", ages, by_age),
        Curve("by the calendar", ages, by_calendar),
        Curve("only at failure", ages[[0, -1]], [never, never]),
    ]
    axes = Axis("Planned age or period, h"), Axis("Cost per hour")
    return Result(table, Plot(*axes, curves, marks=[(age, chosen), (age, periodic)]))
