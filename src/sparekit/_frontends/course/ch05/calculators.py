"""Chapter 5's calculators."""

import math
from functools import lru_cache, partial

import numpy as np

from ...._models.display import Table, format_number
from ...._models.structures.gates import Parallel, Series
from ...._models.structures.network import Network
from ...calculators.controls import Choice, Count, Slider
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot
from .. import YEAR
from .systems import POSITIONS, least_stock, rate_group, rate_structure

_HORIZON = 3 * YEAR
_SPARES = Axis("Spares, L", whole=True)
_STRUCTURES = {
    "bridge": Network.bridge(*POSITIONS[:5]),
    "two pairs": Series(Parallel(*POSITIONS[:2]), Parallel(*POSITIONS[2:4])),
    "one and a pair": Series(POSITIONS[0], Parallel(*POSITIONS[1:3])),
    "two lines": Parallel(Series(*POSITIONS[:3]), Series(*POSITIONS[3:])),
}


@calculator(
    "a hot group over three years",
    Count("spares", "Spares, L", range(6), 1, (0, 20)),
    Count("reserves", "Hot reserves, b", range(3), 1, (0, 6)),
    Slider("rate", "Failures per million hours", (10, 30, 100, 300), 100, (1, 2000)),
    Slider("period", "Period, T, h", (2190, 4380, YEAR, _HORIZON), YEAR, (720, _HORIZON)),
)
def periodic_teeth(spares: int, reserves: int, rate: float, period: float) -> Result:
    group = rate_group(rate / 1e6, reserves + 1, 1, spares, period)
    risk, share = float(group.unreliability(period)), group.long_run_unavailability
    table = figures(
        {
            "Unreliability over a period, Q(T)": format_number(risk),
            "Unreliability over three years": format_number(float(group.unreliability(_HORIZON))),
            "Long-run unavailability, U": format_number(share),
            "Q(T) ÷ U": format_number(risk / share, 3),
            "MTTF, h": format_number(group.mttf),
        }
    )
    periods = math.ceil(_HORIZON / period)
    tooth = np.linspace(1e-9, 1 - 1e-9, max(96 // periods, 6))  # from just after a visit
    times = np.minimum(period * np.add.outer(range(periods), tooth).ravel(), _HORIZON - 1e-6)
    curves = [
        Curve("Q(t): has been down", times / YEAR, group.unreliability(times)),
        Curve("U(t): is down now", times / YEAR, group.unavailability(times)),
    ]
    return Result(table, Plot(Axis("Time t, years"), Axis("Probability"), curves))


@lru_cache(maxsize=4096)
def _yearly_risk(name: str, rate: float, storage: float, spares: int, reuse: bool) -> float:
    system = rate_structure(
        _STRUCTURES[name], rate, spares, storage_rate=storage * rate, reuse=reuse
    )
    return float(system.unreliability(YEAR))


@calculator(
    "structures that share one stock",
    Choice("structure", "Structure", tuple(_STRUCTURES), "two lines"),
    Count("spares", "Spares, L", range(9), 2, (0, 12)),
    Slider("rate", "Failures per million hours", (10, 30, 100), 100, (1, 1000)),
    Slider("storage", "Storage rate ÷ working rate", (0, 0.3, 1), 0, (0, 1)),
)
def periodic_shared(structure: str, spares: int, rate: float, storage: float) -> Result:
    stocks = range(max(spares, 8) + 1)
    risks = {
        label: [_yearly_risk(structure, rate / 1e6, storage, stock, reuse) for stock in stocks]
        for label, reuse in (("without reuse", False), ("with reuse", True))
    }
    rows = [[label.capitalize(), format_number(risk[spares])] for label, risk in risks.items()]
    curves = [Curve(label, stocks, risk, "dots") for label, risk in risks.items()]
    marks = [(spares, risk[spares]) for risk in risks.values()]
    plot = Plot(_SPARES, Axis("Unreliability over a year", log=True), curves, marks=marks)
    return Result(Table(["Policy", "Q over a year"], rows), plot)


@lru_cache(maxsize=20_000)
def _index(
    reserves: int, demand: float, mission: float | None, exactly: bool, spares: int
) -> float:
    """Return the unreliability over the mission or, with no mission, the unavailability."""
    installed = reserves + 1
    group = rate_group(demand / installed / YEAR, installed, 1, spares, exactly=exactly)
    return group.long_run_unavailability if mission is None else float(group.unreliability(mission))


@calculator(
    "what each method buys",
    Choice("index", "Requirement on", ("unreliability", "unavailability"), "unreliability"),
    Slider("allowed", "Most allowed", (0.0002, 0.002, 0.02), 0.002, (1e-6, 0.5)),
    Count("reserves", "Hot reserves, b", range(3), 1, (0, 4)),
    Slider("demand", "Mean demand in a year, ρ", (0.25, 0.5, 1, 1.752, 4), 1.752, (0.01, 8)),
    Slider("mission", "Mission, for Q, h", (730, 2190, YEAR, _HORIZON), YEAR, (100, 1e5)),
)
def periodic_purchase(
    index: str, allowed: float, reserves: int, demand: float, mission: float
) -> Result:
    value = partial(_index, reserves, demand, mission if index == "unreliability" else None)
    true = partial(value, True)
    methods = {"exact": true, "approximate": partial(value, False)}
    bought = {label: least_stock(method, allowed) for label, method in methods.items()}
    stocks = range(max(6, *bought.values()) + 1)
    rows = [
        [label.capitalize(), str(n), format_number(methods[label](n), 3), format_number(true(n), 3)]
        for label, n in bought.items()
    ]
    curves = [Curve(label, stocks, list(map(f, stocks)), "dots") for label, f in methods.items()]
    curves.append(Curve("allowed", [0, stocks[-1]], [allowed, allowed]))
    marks = [(n, methods[label](n)) for label, n in bought.items()]
    plot = Plot(_SPARES, Axis(index.capitalize(), log=True), curves, marks=marks)
    return Result(Table(["Method", "Buys", "Promises", "Gets"], rows), plot)
