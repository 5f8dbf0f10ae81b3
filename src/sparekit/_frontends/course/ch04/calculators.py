"""Chapter 4's calculators."""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ...._models.display import Table, format_number, format_probability
from ...._models.parts import Part
from ...._models.stock_chain import StockChain
from ...._models.strategies import Periodic
from ...._models.structures.base import Structure
from ...._models.structures.elements import Element, units
from ...._models.structures.gates import KOutOfN, Parallel, Series
from ...._models.structures.network import Network
from ...._numerics.arrays import Floats
from ...calculators.controls import Choice, Count, Slider
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot

BRIDGE = Network.bridge(*"12345")
NO_TIE = Parallel(Series("1", "3"), Series("2", "4"))
PERFECT_TIE = Series(Parallel("1", "2"), Parallel("3", "4"))

_LAYOUTS: dict[str, Structure] = {
    "bridge": BRIDGE,
    "no tie": NO_TIE,
    "perfect tie": PERFECT_TIE,
    "3 of 5": KOutOfN(3, *"12345"),
}
_BREAKERS = units("Breaker", 5)
_STOCKED: dict[str, Structure] = {
    "bridge": Network.bridge(*_BREAKERS),
    "series": Series(*_BREAKERS),
    "4 of 5": KOutOfN(4, *_BREAKERS),
    "parallel": Parallel(*_BREAKERS),
}
_BREAKER_RATE = 1e-4
_RISK = Axis("Unreliability, Q", log=True)
_CHANCES = (0.01, 0.05, 0.1, 0.2, 0.3)


def risk_from_cuts(structure: Structure, q: Mapping[Element, float]) -> float:
    """Return the upper bound on Q, which takes the minimal cuts as independent."""
    cuts = (math.prod(q[element] for element in cut) for cut in structure.minimal_cuts())
    return -math.expm1(sum(math.log1p(-cut) for cut in cuts))


def risk_from_paths(structure: Structure, q: Mapping[Element, float]) -> float:
    """Return the lower bound on Q, which takes the minimal paths as independent."""
    paths = structure.minimal_paths()
    return math.prod(1 - math.prod(1 - q[element] for element in path) for path in paths)


@lru_cache(maxsize=2000)
def missing(installed: int, rate: float, spares: int, time: float) -> Floats:
    """Return the probabilities of 0, 1, … holes among hot units on one unrefilled stock."""
    strategy = Periodic(period=2 * time)
    part = Part("Part", failure_rate=rate, installed=installed, required=1, strategy=strategy)
    states = StockChain(part, spares).probabilities(time)
    return np.concatenate([[states[: spares + 1].sum()], states[spares + 1 :]])


def shared_risks(structure: Structure, holes: Floats) -> tuple[float, float]:
    """Return Q for units of one type: the true value, and the value if they were independent."""
    q = min(float(holes @ np.arange(len(holes))) / (len(holes) - 1), 1)
    true = min(float(holes @ (1 - structure.survival_signature())), 1)
    return true, float(structure.unreliability(q))


@lru_cache(maxsize=1000)
def _three_risks(layout: str, q: float) -> tuple[float, float, float]:
    structure = _LAYOUTS[layout]
    alike = dict.fromkeys(structure.elements, q)
    exact = float(structure.unreliability(q))
    return exact, risk_from_cuts(structure, alike), risk_from_paths(structure, alike)


@calculator(
    "bounds from paths and cuts",
    Choice("layout", "Structure", tuple(_LAYOUTS), "bridge"),
    Slider(
        "q",
        "Failure probability of an element, q",
        (0.001, 0.003, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9),
        0.1,
        (1e-6, 0.95),
    ),
)
def structure_bounds(layout: str, q: float) -> Result:
    labels, risks = ("Exact", "From the cuts", "From the paths"), _three_risks(layout, q)
    rows = [
        [label, format_number(risk), format_number(risk / risks[0])]
        for label, risk in zip(labels, risks, strict=True)
    ]
    grid = np.geomspace(min(q, 0.001), 0.95, 50)
    columns = np.transpose([_three_risks(layout, float(chance)) for chance in grid])
    curves = [Curve(label.lower(), grid, y) for label, y in zip(labels, columns, strict=True)]
    x_axis = Axis("Failure probability of an element, q", log=True)
    plot = Plot(x_axis, _RISK, curves, marks=[(q, risk) for risk in risks])
    return Result(Table(["Method", "Q", "÷ exact"], rows), plot)


@calculator(
    "importance in the bridge",
    Slider("first", "q of link 1", _CHANCES, 0.2, (1e-6, 0.99)),
    Slider("second", "q of link 2", _CHANCES, 0.1, (1e-6, 0.99)),
    Slider("motor", "q of links 3 and 4", _CHANCES, 0.05, (1e-6, 0.99)),
    Slider("tie", "q of the tie, link 5", (0.01, 0.1, 0.3, 0.9), 0.3, (1e-6, 0.99)),
)
def structure_importance(first: float, second: float, motor: float, tie: float) -> Result:
    q = dict(zip(BRIDGE.elements, (first, second, motor, motor, tie), strict=True))
    risk, rows, curves = float(BRIDGE.unreliability(q)), [], []
    for link, (birnbaum, criticality) in BRIDGE.importance(q).items():
        rows.append([f"Link {link}", format_number(birnbaum, 3), format_number(criticality, 3)])
        ends: ArrayLike = [max(risk - birnbaum * q[link], 0), risk + birnbaum * (1 - q[link])]
        curves.append(Curve(f"link {link}", [0, 1], ends))
    x_axis = Axis("q of one link, with the others unchanged")
    plot = Plot(x_axis, Axis("Unreliability, Q"), curves, marks=[(x, risk) for x in q.values()])
    return Result(Table(["Element", "Birnbaum", "Criticality"], rows), plot)


@lru_cache(maxsize=2000)
def _stocked_risks(layout: str, spares: int, time: float) -> tuple[float, float]:
    return shared_risks(_STOCKED[layout], missing(len(_BREAKERS), _BREAKER_RATE, spares, time))


@calculator(
    "five breakers on one stock",
    Choice("layout", "Structure", tuple(_STOCKED), "bridge"),
    Count("spares", "Spares, L", range(7), 2, (0, 12)),
    Slider(
        "time", "Time with no refill, h", (500, 1000, 2000, 4380, 8760, 17520), 1000, (100, 5e4)
    ),
)
def structure_shared_stock(layout: str, spares: int, time: float) -> Result:
    true, independent = _stocked_risks(layout, spares, time)
    table = figures(
        {
            "True Q": format_probability(true, 1 - true),
            "Q as if independent": format_probability(independent, 1 - independent),
            "Ratio, independent ÷ true": format_number(independent / true, 3),
        }
    )
    stocks = range(max(spares, 6) + 1)
    columns = np.transpose([_stocked_risks(layout, stock, time) for stock in stocks])
    curves = [
        Curve(label, stocks, y, "dots")
        for label, y in zip(("true", "as if independent"), columns, strict=True)
    ]
    marks = [(spares, true), (spares, independent)]
    return Result(table, Plot(Axis("Spares, L", whole=True), _RISK, curves, marks=marks))
