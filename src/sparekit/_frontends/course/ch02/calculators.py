"""Chapter 2's calculators. Each rates a group of hot units, of which one is required."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...._models.approximate import approximate, required_kit_availability
from ...._models.display import Table, format_number, format_probability
from ...._models.exact.performance import Performance, exact
from ...._models.parts import Part
from ...._models.repair import RepairableGroup
from ...._models.strategies import Continuous, Emergency, Periodic, Strategy
from ...._models.system import System
from ...calculators.controls import Choice, Count, Slider
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot
from .. import YEAR

YEARLY = Periodic(period=YEAR)
_PUMP = 1e-4
_STRATEGIES = {
    "yearly": YEARLY,
    "emergency, 72 h": Emergency(period=YEAR, delivery_time=72),
    "continuous, 720 h": Continuous(delivery_time=720),
}
_STRATEGY = Choice("strategy", "Strategy", tuple(_STRATEGIES), "yearly")


class Methods(NamedTuple):
    approximate: Performance
    exact: Performance


def group(
    rate: float, strategy: Strategy, installed: int = 2, required: int = 1, fitting: float = 0
) -> System:
    """Return a system of one hot group, by default a pair, whose type is named "Part"."""
    part = Part(
        "Part",
        failure_rate=rate,
        strategy=strategy,
        installed=installed,
        required=required,
        replacement_time=fitting,
    )
    return System([part])


@lru_cache(maxsize=2000)
def both(system: System, spares: int) -> Methods:
    """Rate a system made by `group` in both ways."""
    return Methods(approximate(system, {"Part": spares}), exact(system, {"Part": spares}))


def _paper_unreliability(reserves: int, fitting: float, shortage: float, mission: float) -> float:
    if not reserves:
        return 1 - (1 - shortage) * float(np.exp(-_PUMP * mission) if fitting else 1)
    restoration = fitting - float(np.log1p(-shortage)) / (_PUMP * (reserves + 1))
    model = RepairableGroup(
        _PUMP, repair_time=restoration, reserves=reserves, repairers=reserves + 1
    )
    return float(model.unreliability(mission))


@lru_cache(maxsize=200)
def _paper_curve(reserves: int, fitting: float, mission: float) -> Curve:
    shortages = np.geomspace(1e-4, 0.99, 41)
    risks = [_paper_unreliability(reserves, fitting, share, mission) for share in shortages]
    return Curve("approximate", shortages, risks)


@calculator(
    "the kit availability required of the pumps",
    Count("reserves", "Hot reserves, b", (0, 1, 2), 1, (0, 4)),
    Slider("reliability", "Required reliability", (0.9, 0.95, 0.99, 0.999), 0.99, (0.5, 0.9999)),
    Slider("mission", "Mission, h", (2190, 4380, YEAR), YEAR, (100, 1e5)),
    Slider("fitting", "Replacement time, h", (0, 8, 24, 48, 72), 0, (0, 1000)),
)
def approximate_required(
    reserves: int, reliability: float, mission: float, fitting: float
) -> Result:
    system = group(_PUMP, YEARLY, reserves + 1, fitting=fitting)
    needed = required_kit_availability(system, reliability=reliability, mission=mission)
    rows = {
        "Required K": format_probability(needed, 1 - needed),
        "Shortage allowed, 1 − K": format_number(1 - needed),
    }
    curves = [
        _paper_curve(reserves, fitting, mission),
        Curve("allowed", [1e-4, 1], [1 - reliability] * 2),
    ]
    axes = Axis("Shortage, 1 − K", log=True), Axis("Unreliability", log=True)
    marks = [(1 - needed, 1 - reliability)] if needed else []
    return Result(figures(rows), Plot(*axes, curves, marks=marks))


@lru_cache(maxsize=200)
def _over_time(system: System, spares: int) -> list[Curve]:
    times = YEAR * np.geomspace(1 / 64, 16, 41)
    methods = zip(Methods._fields, both(system, spares), strict=True)
    return [Curve(name, times, method.unreliability(times)) for name, method in methods]


@calculator(
    "the pumps' unreliability by both methods",
    Count("reserves", "Hot reserves, b", (0, 1, 2), 0, (0, 4)),
    Count("spares", "Spares, L", range(6), 2, (0, 12)),
    _STRATEGY,
    Slider("mission", "Mission, h", (168, 720, 2190, 4380, YEAR, 17520, 87600), YEAR, (24, 1e6)),
)
def approximate_mission(reserves: int, spares: int, strategy: str, mission: float) -> Result:
    system = group(_PUMP, _STRATEGIES[strategy], reserves + 1)
    paper, true = (float(method.unreliability(mission)) for method in both(system, spares))
    rows = {
        "Approximate Q": format_number(paper),
        "Exact Q": format_number(true),
        "Ratio, approximate ÷ exact": format_number(paper / true, 3),
    }
    axes = Axis("Mission, h", log=True), Axis("Unreliability, Q", log=True)
    marks = [(mission, paper), (mission, true)]
    return Result(figures(rows), Plot(*axes, _over_time(system, spares), marks=marks))


@calculator(
    "stocking the pumps for a limit on downtime",
    Count("reserves", "Hot reserves, b", (0, 1, 2), 1, (0, 3)),
    _STRATEGY,
    Slider("fitting", "Replacement time, h", (0, 8, 72), 0, (0, 1000)),
    Slider("allowed", "Unavailability allowed", (1e-6, 1e-5, 2e-4, 1e-3, 1e-2), 2e-4, (1e-9, 0.5)),
)
def approximate_stock(reserves: int, strategy: str, fitting: float, allowed: float) -> Result:
    system, stocks = group(_PUMP, _STRATEGIES[strategy], reserves + 1, fitting=fitting), range(10)
    paper, true = zip(
        *([method.long_run_unavailability for method in both(system, n)] for n in stocks),
        strict=True,
    )
    rows, curves, marks = [], [], []
    for name, shares in (("Approximate", paper), ("Exact", true)):
        curves.append(Curve(name.lower(), stocks, shares, "dots"))
        if (least := next((n for n in stocks if shares[n] <= allowed), None)) is None:
            rows.append([name, f"none up to {stocks[-1]}", "-", "-"])
        else:
            rows.append([name, str(least), *(format_number(u[least], 3) for u in (shares, true))])
            marks.append((least, shares[least]))
    curves.append(Curve("allowed", [0, stocks[-1]], [allowed] * 2))
    axes = Axis("Spares, L", whole=True), Axis("Unavailability, U", log=True)
    table = Table(["Method", "Spares", "U promised", "True U"], rows)
    return Result(table, Plot(*axes, curves, marks=marks))
