"""The long runs whose results chapter 12 records. They take about two minutes.

All rows but the last simulate individual sites. The last is their peer: a Markov chain on the
counts, with the published flows as its rates, which shares no code with the simulator.
"""

import math
import random
from dataclasses import replace

import numpy as np

from sparekit import fleets
from sparekit._models.simulation import estimates
from sparekit._models.simulation.estimates import Estimate

from .report import show

SITES = 1000
SERVER = fleets.Element("Server", life=6000, trip_time=12, repair_time=72)
PRINTER = fleets.Element("Printer", life=3500, trip_time=14, repair_time=48, main=False)
BANK = fleets.Fleet(SITES, [SERVER, PRINTER])
PUBLISHED = fleets.Centre(couriers=7, repairers=[12, 14], spares=[14, 18])
LONG_RUNS = fleets.Experiment(hours=200_000, warm_up=30_000, runs=30, seed=1)

HEADER = ["Couriers", "Rules", "Fully working", "Running"]
CASES = [
    (7, BANK),
    (7, replace(BANK, dispatch="with-spare")),
    (7, replace(BANK, priority="equal")),
    (7, replace(BANK, priority="equal", dispatch="with-spare")),
    (6, BANK),
    (6, replace(BANK, dispatch="with-spare")),
]


def count_chain(couriers: int, experiment: fleets.Experiment, run: int) -> tuple[float, float]:
    """Return one run's means of b₁ and a₁. A negative b₁ is read as zero."""
    draw = random.Random(f"{experiment.seed} {run}").random
    now, end, full, running = -experiment.warm_up, experiment.hours, 0.0, 0.0
    (r1, r2), (a4, b4) = PUBLISHED.repairers, PUBLISHED.spares
    a1, a2, a3, b1, b2, b3 = SITES, 0, 0, SITES, 0, 0
    while now < end:
        c = max(0, couriers - (SITES - a1))
        f1 = a1 / SERVER.life  # each of these is the sum of the flows so far
        f2 = f1 + min(couriers, a2) / SERVER.trip_time
        f3 = f2 + min(r1, a3) / SERVER.repair_time
        f4 = f3 + min(SITES - a1, couriers, a4) / SERVER.trip_time
        g1 = f4 + max(b1, 0) / PRINTER.life
        g2 = g1 + min(c, b2) / PRINTER.trip_time
        g3 = g2 + min(r2, b3) / PRINTER.repair_time
        g4 = g3 + min(c, a1 - b1, b4) / PRINTER.trip_time
        before, now = now, now - math.log(1 - draw()) / g4
        if now > 0:
            hours = min(now, end) - max(before, 0)
            full, running = full + hours * max(b1, 0), running + hours * a1
        if (pick := draw() * g4) < f1:
            a1, a2, b1 = a1 - 1, a2 + 1, b1 - 1
        elif pick < f2:
            a2, a3 = a2 - 1, a3 + 1
        elif pick < f3:
            a3, a4 = a3 - 1, a4 + 1
        elif pick < f4:
            a4, a1, b1 = a4 - 1, a1 + 1, b1 + 1
        elif pick < g1:
            b1, b2 = b1 - 1, b2 + 1
        elif pick < g2:
            b2, b3 = b2 - 1, b3 + 1
        elif pick < g3:
            b3, b4 = b3 - 1, b4 + 1
        else:
            b4, b1 = b4 - 1, b1 + 1
    return full / end, running / end


def with_margin(found: Estimate) -> str:
    return f"{found.value:.0f} ± {(found.high - found.low) / 2:.0f}"


def by_sites(couriers: int, fleet: fleets.Fleet) -> list[str]:
    found = fleets.simulate(fleet, replace(PUBLISHED, couriers=couriers), LONG_RUNS)
    rules = f"{fleet.priority}, {fleet.dispatch}"
    return [str(couriers), rules, with_margin(found.fully_working), with_margin(found.running)]


def by_counts(couriers: int) -> list[str]:
    runs = np.array([count_chain(couriers, LONG_RUNS, run) for run in range(LONG_RUNS.runs)])
    means = (estimates.mean(column, LONG_RUNS.confidence, SITES) for column in runs.T)
    return [str(couriers), "chain on the counts", *map(with_margin, means)]


if __name__ == "__main__":
    rows = [*(by_sites(*case) for case in CASES), by_counts(7)]
    show(f"Mean sites and 95% intervals, with the seed {LONG_RUNS.seed}", HEADER, rows)
