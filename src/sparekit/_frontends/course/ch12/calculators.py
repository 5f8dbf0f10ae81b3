"""Chapter 12's calculators."""

from dataclasses import replace

import numpy as np

from ...._models.fleets.dynamics import dynamics
from ...._models.fleets.inputs import Centre, Fleet
from ...._models.fleets.simulation import Experiment, simulate
from ...calculators.controls import Choice, Count
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot
from .. import YEAR
from .cases import PRINTER, SERVER

_FLEET = Fleet(1000, [SERVER, PRINTER])
_BY_DISPATCH = {"at-once": _FLEET, "with-spare": replace(_FLEET, dispatch="with-spare")}
_DISPATCH = Choice("dispatch", "Courier rule", tuple(_BY_DISPATCH), "at-once")
_TIME, _SITES = Axis("Time, years"), Axis("Sites")
_RECOVERED = 990


@calculator(
    "a thousand sites, by their means",
    Count("couriers", "Couriers, v", (4, 5, 6, 7), 5, (1, 100)),
    Count("repairers", "Server repairers, r₁", (11, 12), 12, (1, 100)),
    Count("spares", "Spare servers, L₁", (10, 12, 14), 14, (1, 100)),
    Choice("priority", "Priority", ("main-first", "equal"), "main-first"),
    _DISPATCH,
)
def fleets_means(
    couriers: int, repairers: int, spares: int, priority: str, dispatch: str
) -> Result:
    fleet = _BY_DISPATCH[dispatch]
    fleet = replace(fleet, priority="equal") if priority == "equal" else fleet
    centre = Centre(couriers=couriers, repairers=[repairers, 14], spares=[spares, 18])
    years = np.linspace(0, 5**0.5, 61) ** 2
    counts = dynamics(fleet, centre, np.append(years, 30) * YEAR)
    table = figures(
        {
            "Running after 30 years": f"{counts.running[-1]:.1f}",
            "Fully working after 30 years": f"{counts.fully_working[-1]:.1f}",
        }
    )
    curves = [
        Curve("running", years, counts.running[:-1].round(2)),
        Curve("fully working", years, counts.fully_working[:-1].round(2)),
    ]
    return Result(table, Plot(_TIME, _SITES, curves))


@calculator(
    "recovery from a backlog",
    Count("backlog", "Servers failed at the start", (50, 100, 200), 100, (0, 1000)),
    Count("couriers", "Couriers, v", (7, 14), 7, (1, 100)),
    Count("repairers", "Server repairers, r₁", (12, 13, 17), 12, (1, 100)),
    Count("printer_repairers", "Printer repairers, r₂", (14, 19), 14, (1, 100)),
    _DISPATCH,
)
def fleets_backlog(
    backlog: int, couriers: int, repairers: int, printer_repairers: int, dispatch: str
) -> Result:
    centre = Centre(couriers=couriers, repairers=[repairers, printer_repairers], spares=[26, 31])
    years = np.linspace(0, 6, 601)
    counts = dynamics(_BY_DISPATCH[dispatch], centre, years * YEAR, backlog={"Server": backlog})
    rows, curves = {}, []
    for label, sites in (("running", counts.running), ("fully working", counts.fully_working)):
        back = np.flatnonzero(sites < _RECOVERED).max(initial=-1) + 1
        text = f"{years[back]:.2f}" if back < len(years) else "over 6"
        rows[f"Years until {_RECOVERED} are {label}"] = text
        curves.append(Curve(label, years[:401:4], sites[:401:4].round(2)))
    return Result(figures(rows), Plot(_TIME, _SITES, curves))


@calculator(
    "three years of a region's 200 sites",
    Count("couriers", "Couriers, v", (2, 3), 2, (1, 100)),
    Count("repairers", "Repairers of each type", (3, 4), 3, (1, 100)),
    Count("spares", "Spares of each type", (4, 7), 4, (1, 100)),
    _DISPATCH,
    Count("seed", "Pair of histories", range(1, 5), 1, (0, 1_000_000)),
)
def fleets_chance(couriers: int, repairers: int, spares: int, dispatch: str, seed: int) -> Result:
    fleet = replace(_BY_DISPATCH[dispatch], sites=200)
    centre = Centre(couriers=couriers, repairers=[repairers] * 2, spares=[spares] * 2)
    runs = simulate(fleet, centre, Experiment(hours=3 * YEAR, warm_up=0, runs=2, seed=seed))
    means, years = dynamics(fleet, centre, runs.times).fully_working, runs.times / YEAR
    table = figures(
        {
            "By the equations, at the end": f"{means[-1]:.1f}",
            "Mean of the two histories": f"{runs.fully_working.value:.1f}",
            "Fewest in the plot": f"{runs.histories.min():.0f}",
        }
    )
    curves = [Curve(f"history {n}", years, row) for n, row in enumerate(runs.histories, 1)]
    curves.append(Curve("equations", years, means.round(2)))
    return Result(table, Plot(_TIME, Axis("Sites fully working"), curves))
