"""The exact optimiser against scipy.optimize.milp, on invented lists of 1,000 and 10,000 types.

The problem is the cheapest kit with a reliability of 0.95 over a year. The peer has zero gap, and
is given its table of costs and losses ready made. Our solver is timed on the same table. The time
of `optimize` includes computing the table, and that of the command includes starting Python,
reading the list and printing.
"""

import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy import optimize, sparse

import sparekit as sk
from sparekit._models.chain_batch import ChainBatch
from sparekit._numerics.knapsack.problem import Knapsack
from sparekit._numerics.knapsack.search import solve

from .report import seconds, show

MISSION, TARGET = 8760, 0.95
STOCKS = 12  # offered to the peer for each type, from the least that meets the target by itself


def plant(count: int) -> sk.System:
    """The shipped plant, repeated with other rates and prices."""
    parts, random = sk.example("plant").system.parts, np.random.default_rng(count)
    copies = [
        replace(
            part,
            name=f"{part.name} ({copy})",
            failure_rate=part.failure_rate * random.uniform(0.2, 1),
            price=round((part.price or 0) * random.uniform(0.5, 2), 2),
        )
        for copy in range(1, count // len(parts))
        for part in parts
    ]
    return sk.System([*parts, *copies])


def with_ties(count: int, prices: list[float], rates: list[float]) -> sk.System:
    random = np.random.default_rng(count)
    strategies = sk.Periodic(period=8760), sk.Continuous(delivery_time=336)
    return sk.System(
        [
            sk.Part(
                f"Type {number}",
                failure_rate=random.choice(rates),
                price=random.choice(prices),
                strategy=strategies[number % min(2, len(rates))],
            )
            for number in range(count)
        ]
    )


LISTS: dict[str, Callable[[int], sk.System]] = {
    "plant": plant,
    "5 prices, 3 rates": lambda count: with_ties(
        count, [10, 50, 100, 500, 999], [5e-6, 2e-5, 1e-4]
    ),
    "1 price, 1 rate": lambda count: with_ties(count, [100], [3e-5]),
}


def on_one_table(system: sk.System) -> tuple[float, float, float]:
    """Return the seconds of our knapsack solver and of the peer, and their least cost."""
    parts = [part for part in system.parts for _ in range(3 * STOCKS)]
    stocks = [p.strategy._least_spares + i % (3 * STOCKS) for i, p in enumerate(parts)]
    shares = ChainBatch(parts, stocks).reliability_loss(MISSION) / -math.log(TARGET)
    costs = np.array([(part.price or 0) * stock for part, stock in zip(parts, stocks, strict=True)])
    fits = (shares <= 1).reshape(len(system.parts), -1)
    offered = np.flatnonzero(fits & (fits.cumsum(axis=1) <= STOCKS))
    types = offered // (3 * STOCKS)
    one_each = sparse.csr_array((np.ones(len(types)), (types, np.arange(len(types)))))
    scale = 1e4  # keeps the peer's tolerance, and the entries that it drops, from mattering
    constraints = [
        optimize.LinearConstraint(one_each, 1, 1),
        optimize.LinearConstraint(shares[offered] * scale, ub=scale),
    ]
    found: list[optimize.OptimizeResult] = []
    time = seconds(
        lambda: found.append(
            optimize.milp(
                costs[offered],
                integrality=np.ones(len(types), dtype=int),
                bounds=optimize.Bounds(0, 1),
                constraints=constraints,
                options={"mip_rel_gap": 0},
            )
        )
    )
    table = Knapsack(types, np.array([costs[offered], shares[offered]]), [1])
    assert math.isclose(solve(table).bound, found[0].fun, rel_tol=1e-9)
    return min(seconds(lambda: solve(table)) for _ in range(3)), time, found[0].fun


def command(path: Path, *more: str) -> tuple[float, float, str]:
    """Return the command's seconds, its peak memory in MB, and its output."""
    problem = ["--index", "reliability", "--mission", str(MISSION), "--target", str(TARGET)]
    words = [sys.executable, "-m", "sparekit", "optimize", str(path), *problem, *more]
    # A child's peak counts the process that it was forked from, so a small one starts it.
    probe = (
        "import os, subprocess, sys, time; start = time.perf_counter();"
        "child = subprocess.Popen(sys.argv[1:]); usage = os.wait4(child.pid, 0)[2];"
        "print(time.perf_counter() - start, usage.ru_maxrss, file=sys.stderr)"
    )
    done = subprocess.run([sys.executable, "-c", probe, *words], capture_output=True, check=True)
    time, peak = map(float, done.stderr.split()[-2:])
    return time, peak / (1e6 if sys.platform == "darwin" else 1e3), done.stdout.decode()


def measure(count: int, name: str, folder: Path) -> list[str]:
    system, path = LISTS[name](count), folder / "parts.csv"
    sk.write_parts(path, system, {part.name: part.strategy._least_spares for part in system.parts})
    found, index = list[sk.Optimum](), sk.Reliability(MISSION)

    def once() -> float:
        fresh = sk.read_parts(path).system
        return seconds(lambda: found.append(sk.optimize(fresh, index, target=TARGET)))

    ours = min(once() for _ in range(3))
    (table, _, _), (full, peak, text) = command(path), command(path, "--json")
    assert found[0].optimal and json.loads(text)["cost"] == found[0].cost
    row = [name, f"{ours:.2f}", f"{table:.2f}", f"{full:.2f}", f"{peak:.0f}"]
    if count > 1000:
        return row
    solver, time, cost = on_one_table(system)
    assert math.isclose(cost, found[0].cost, rel_tol=1e-9), (cost, found[0].cost)
    return [*row, f"{time:.2f}", *(f"{time / own:.1f}" for own in (solver, ours))]


if __name__ == "__main__":
    header = [
        "List",
        "optimize, s",
        "command, s",
        "with --json, s",
        "MB",
        "milp, s",
        "÷ solver",
        "÷ optimize",
    ]
    with tempfile.TemporaryDirectory() as scratch:
        for size in (1000, 10_000):
            rows = [measure(size, name, Path(scratch)) for name in LISTS]
            show(f"{size:,} types", header[: len(rows[0])], rows)
