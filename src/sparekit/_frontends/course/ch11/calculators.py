"""Chapter 11's calculators."""

import itertools
import math
from functools import lru_cache

import numpy as np

from ...._models.ageing.position import ACCURACY
from ...._models.display import format_number, format_probability
from ...._models.validation import InputError
from ...._numerics.arrays import Floats
from ...calculators.controls import Count, Slider
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot
from .weibull import by_stock

_TIMES, _VOYAGE, _MOST = tuple(range(0, 6001, 100)), 1500, 8
_HORIZONS, _PRICE = (750, 1000, 1500, 2000, 3000, 4000, 5000, 6000), 100
_TYPES = "Impellers", "Bearings", "Boards"
_LOAD = "Storage load, κ"


def _text(reliability: float) -> str:
    """Show no digits that the method cannot vouch for."""
    if reliability < ACCURACY:
        return f"under {ACCURACY:f}"
    if reliability > 1 - 10 * ACCURACY:
        return f"over {1 - 10 * ACCURACY:g}"
    return (
        f"{reliability:.6f}"
        if reliability > 0.999
        else format_probability(reliability, 1 - reliability)
    )


@calculator(
    "a seal and its ageing spares",
    Count("spares", "Spares, L", range(7), 2, (0, _MOST)),
    Slider("shape", "Shape, β", (0.5, 1, 2, 4), 2, (0.4, 4)),
    Slider("kappa", _LOAD, (0, 0.1, 0.3, 0.5, 1), 0.3, (0, 2)),
    Slider("age", "Age of a repaired spare, a, h", (0, 250, 500), 0, (0, 1500)),
)
def ageing_position(spares: int, shape: float, kappa: float, age: float) -> Result:
    cases = {"this shelf": kappa, "cold, κ = 0": 0, "hot, κ = 1": 1}
    rows = {
        name: by_stock(_TIMES, shape, 1000, load if load > 1e-9 else 0, _MOST, age)[spares]
        for name, load in cases.items()
    }
    own, cold, hot = (float(row[_TIMES.index(_VOYAGE)]) for row in rows.values())
    table = figures(
        {
            "Reliability at 1,500 h": _text(own),
            "With a cold shelf": _text(cold),
            "With a hot shelf": _text(hot),
            "Mean life of a new seal, h": format_number(1000 * math.gamma(1 + 1 / shape)),
        }
    )
    curves = [Curve(name, _TIMES, row) for name, row in rows.items()]
    axes = Axis("Time, h"), Axis("R(t)", limits=(0, 1))
    return Result(table, Plot(*axes, curves, marks=[(_VOYAGE, own)]))


@lru_cache(maxsize=200)
def _best_kits(
    horizons: tuple[float, ...], count: int, shape: float, kappa: float
) -> tuple[Floats, Floats]:
    """Return the best kit at each horizon, and its reliability.

    There are few enough kits to list, and so one solution for each type serves every horizon.
    """
    kits = np.array([k for k in itertools.product(range(count + 1), repeat=3) if sum(k) == count])
    laws = (shape, 2000, kappa), (2, 4000, 0), (1, 8000, 0)
    factors = [by_stock(horizons, *law, max(count, 9))[kits[:, i]] for i, law in enumerate(laws)]
    values = np.prod(factors, axis=0)
    best = values.max(axis=0)
    return np.where(best[:, None] < ACCURACY, np.nan, kits[values.argmax(axis=0)]), best


@calculator(
    "the best kit as the horizon grows",
    Slider("horizon", "Horizon, h", _HORIZONS, 750, (750, 8000)),
    Slider("budget", "Budget", (300, 400, 500, 600, 700, 800), 600, (100, 900)),
    Slider("shape", "Impeller: shape, β", (1, 2, 3, 4), 4, (0.5, 5)),
    Slider("kappa", "Impeller: storage load, κ", (0, 0.1, 0.2, 0.3), 0.1, (0, 1)),
)
def ageing_kit(horizon: float, budget: float, shape: float, kappa: float) -> Result:
    horizons, count = tuple(sorted({*_HORIZONS, horizon})), int(budget // _PRICE)
    kits, values = _best_kits(horizons, count, shape, kappa if kappa > 1e-9 else 0)
    place = horizons.index(horizon)
    if values[place] < ACCURACY:
        raise InputError("no kit within this budget has one chance in a million of lasting so long")
    rows = {name: f"{stock:.0f}" for name, stock in zip(_TYPES, kits[place], strict=True)}
    table = figures(rows | {"Reliability": _text(float(values[place]))})
    curves = [Curve(name.lower(), horizons, kits[:, i], "dots") for i, name in enumerate(_TYPES)]
    axes = Axis("Horizon, h"), Axis("Spares in the best kit", limits=(0, count), whole=True)
    return Result(table, Plot(*axes, curves, marks=[(horizon, stock) for stock in kits[place]]))
