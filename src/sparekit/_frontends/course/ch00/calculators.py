"""Chapter 0's calculators."""

from functools import lru_cache

import numpy as np

from ...._models.display import Table, format_number, format_probability
from ...._models.groups import Group
from ...._models.repair import RepairableGroup
from ...._models.repair_design import (
    RepairDesign,
    Stage,
    cheapest_design,
    repairers_needed,
    reserves_needed,
)
from ...._models.validation import InputError, UnreachableTargetError
from ...._numerics.arrays import Floats
from ...calculators.controls import Choice, Count, Slider
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot

_VIEWS = {"Reliability": "R(t)", "Unreliability": "Q(t)", "Hazard": "h(t), per 10,000 h"}
_QUESTIONS = ("Choose both", "Choose reserves", "Choose repairers")
_TARGETS = (0.9, 0.95, 0.98, 0.99, 0.995, 0.998, 0.999, 0.9995, 0.9999, 0.99999)
_MOST_RESERVES = 12
_SPAN = np.linspace(0, 1, 61) ** 1.5  # denser near 0, where the curves bend most


@calculator(
    "reserves without repair",
    Count("installed", "Units installed, n", range(1, 7), 3, (1, 200)),
    Count("required", "Units required, k", range(1, 4), 1, (1, 200)),
    Slider("load", "Load on a reserve, α", (0, 0.1, 0.25, 0.5, 1), 0.25, (0, 1)),
    Slider("life", "Mean life of a unit, h", (2500, 5000, 10000, 20000), 10000, (1, 1e8)),
    Slider("mission", "Mission, h", (876, 2190, 4380, 8760, 17520), 8760, (1, 1e6)),
    Choice("view", "Plot", tuple(_VIEWS), "Reliability"),
)
def standby(
    installed: int, required: int, load: float, life: float, mission: float, view: str
) -> Result:
    if required > installed:
        raise InputError(f"the group needs {required} units but has only {installed}")
    groups = {
        label: Group(1 / life, reserves=installed - required, required=required, standby=alpha)
        for label, alpha in ((f"α = {load:g}", load), ("hot", 1), ("cold", 0))
    }
    group = next(iter(groups.values()))
    survival, failure = float(group.reliability(mission)), float(group.unreliability(mission))
    table = figures(
        {
            "Reliability, R": format_probability(survival, failure),
            "Unreliability, Q": format_number(failure),
            "MTTF, h": format_number(group.mttf),
        }
    )
    curves = [Curve(label, *_history(other, mission, view)) for label, other in groups.items()]
    y_axis = Axis(
        _VIEWS[view], log=view == "Unreliability", limits=(0, 1) if view == "Reliability" else None
    )
    mark = mission, float(_measure(group, np.array(mission), view))
    return Result(table, Plot(Axis("Time t, h"), y_axis, curves, marks=[mark]))


@lru_cache(maxsize=4096)
def _history(group: Group, mission: float, view: str) -> tuple[Floats, Floats]:
    times = 3 * mission * (_SPAN[3:] if view == "Unreliability" else _SPAN)
    return times, _measure(group, times, view)


def _measure(group: Group, times: Floats, view: str) -> Floats:
    if view == "Hazard":
        return np.asarray(10_000 * group.hazard(times))
    return np.asarray((group.reliability if view == "Reliability" else group.unreliability)(times))


@calculator(
    "one unit required, with repair",
    Count("reserves", "Reserves, b", range(7), 1, (0, 20)),
    Count("repairers", "Repairers, r", range(1, 5), 1, (1, 100)),
    Slider("repair_time", "Mean repair time, h", (12, 25, 50, 100, 200, 400), 200, (0.01, 1e5)),
    Slider("life", "Mean life of a unit, h", (625, 1250, 2500, 10000), 1250, (1, 1e8)),
    Choice("standby", "Reserves are", ("hot", "cold"), "hot"),
)
def repair(reserves: int, repairers: int, repair_time: float, life: float, standby: str) -> Result:
    group = RepairableGroup(
        1 / life, repair_time=repair_time, reserves=reserves, repairers=repairers, standby=standby
    )
    down = group.long_run_unavailability
    table = figures(
        {
            "Long-run availability, A": format_probability(group.long_run_availability, down),
            "Long-run unavailability, U": format_number(down),
            "Hours down in a year": format_number(8760 * down),
            "MTTF, h": format_number(group.mttf),
        }
    )
    times = np.geomspace(10, 100_000, 41)
    curves = [
        Curve("down at t: U(t)", times, group.unavailability(times)),
        Curve("has been down by t: Q(t)", times, group.unreliability(times)),
    ]
    return Result(table, Plot(Axis("Time t, h", log=True), Axis("Probability", log=True), curves))


@calculator(
    "reserves and repairers for the ship",
    Choice("question", "Question", _QUESTIONS, "Choose both"),
    Slider("target", "Target availability", _TARGETS, 0.999, (0.5, 0.9999999)),
    Count("repairers", "Repairers per stage, if given", range(1, 4), 2, (1, 13)),
    Count("reserves", "Reserves per stage, if given", range(1, 5), 2, (0, _MOST_RESERVES)),
    Slider("wage", "Cost of a repairer", (10, 20, 40, 80, 160, 320), 40, (1, 1e4)),
)
def design(question: str, target: float, repairers: int, reserves: int, wage: float) -> Result:
    given = dict(zip(_QUESTIONS, (0, repairers, reserves), strict=True))
    best = _design(question, given[question], target, wage)
    if isinstance(best, str):
        raise InputError(best)
    table = best._table()
    table = Table(["Stage", "b", "r", "Cost", "U"], table.rows)
    labels = ("both chosen", f"r = {repairers} given", f"b = {reserves} given")
    curves = []
    for label, (asked, count) in zip(labels, given.items(), strict=True):
        designs = [_design(asked, count, goal, wage) for goal in _TARGETS]
        costs = [np.nan if isinstance(found, str) else found.cost for found in designs]
        curves.append(Curve(label, 1 - np.array(_TARGETS), costs, "dots"))
    x_axis = Axis("Unavailability allowed", log=True)
    return Result(table, Plot(x_axis, Axis("Least cost"), curves, marks=[(1 - target, best.cost)]))


@lru_cache(maxsize=4096)
def _design(question: str, given: int, target: float, wage: float) -> RepairDesign | str:
    stages = [
        Stage(
            name,
            failure_rate=rate,
            repair_time=hours,
            required=required,
            standby=standby,
            reserve_cost=price,
            repairer_cost=wage,
        )
        for name, rate, hours, required, standby, price in (
            ("Generators", 5e-4, 120, 2, "hot", 90),
            ("Pumps", 1e-3, 100, 1, "cold", 25),
            ("Compressors", 8e-4, 200, 1, "hot", 55),
        )
    ]
    try:
        if question == "Choose repairers":
            return repairers_needed(stages, reserves=given, target=target)
        if question == "Choose reserves":
            most = _MOST_RESERVES
            return reserves_needed(stages, repairers=given, target=target, max_reserves=most)
        return cheapest_design(stages, target=target, max_reserves=_MOST_RESERVES)
    except UnreachableTargetError as error:
        return str(error)
