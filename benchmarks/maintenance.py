"""The airliner against the same model in SimPy: their agreement and speed, and our memory.

The argument is the number of SimPy runs. The exit status is 1 if the two disagree.
"""

import argparse
import contextlib
import functools
import itertools
import math
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from importlib import resources
from typing import NamedTuple

import numpy as np
import psutil
from scipy import stats

from sparekit import maintenance

from .airliner_simpy import Run, TunedRun
from .report import show

JOBS, OUR_RUNS, INTERVALS = 2, 5000, 24
#: With fewer, the means of rare demands are too far from normal for a z-score.
FEWEST_PEER_RUNS = 100
#: The chance that any z-score of two simulators that agree passes the limit, for normal means.
FALSE_ALARM = 0.001
#: Parts that are down in most runs. A rare outage has too skewed a mean for a z-score.
PARTS = [
    "Engine 1 bleed",
    "Cockpit",
    "Primary damper 1",
    "Left main",
    "Left cooler",
    "Left oil",
    "Right turbine",
    "Main controller",
]


class Figure(NamedTuple):
    name: str
    ours: float
    peer: float
    z: float


def peer_figures(
    model: maintenance.Model, parts: Sequence[str], seed: int, peer: type[Run] = Run
) -> dict[str, float]:
    run = peer(model, f"peer {seed}")
    counts = np.histogram(run.failure_times, INTERVALS, (0, model.hours))[0]
    return {
        "System availability": run.availability(model.system.name),
        "System failures": run.system.failures,
        "Element failures": len(run.failure_times),
        "Labour, h": run.labour,
        **{f"Demand: {name}": count for name, count in run.demand.items()},
        **{f"Availability: {name}": run.availability(name) for name in parts},
        **{f"Frequency {i}": n * INTERVALS / model.hours for i, n in enumerate(counts, 1)},
    }


def our_figures(ours: maintenance.Simulated, parts: Sequence[str]) -> dict[str, tuple[float, ...]]:
    """Return each figure's mean and standard error."""
    estimates = {
        "System availability": ours.availability,
        "System failures": ours.system_failures,
        "Element failures": ours.element_failures,
        "Labour, h": ours.labour,
        **{f"Demand: {name}": found for name, found in ours.demand.items()},
        **{f"Availability: {name}": ours.availabilities[name] for name in parts},
    }
    curve = zip(ours.frequency.value, ours.frequency.error, strict=True)
    figures = {name: (found.value, found.error) for name, found in estimates.items()}
    return {**figures, **{f"Frequency {i}": point for i, point in enumerate(curve, 1)}}


def agreement(
    ours: maintenance.Simulated, peer_runs: Sequence[dict[str, float]], parts: Sequence[str]
) -> list[Figure]:
    """Compare the means. The variance is pooled, since a few runs misjudge a rare event's."""
    expected, figures = our_figures(ours, parts), []
    for name in dict.fromkeys(itertools.chain(expected, *peer_runs)):
        mean, error = expected.get(name, (0, 0))
        sample, n = np.array([run.get(name, 0) for run in peer_runs]), len(peer_runs)
        squares = error**2 * ours.runs * (ours.runs - 1) + sample.var() * n
        spread = math.sqrt(squares / (ours.runs + n - 2) * (1 / ours.runs + 1 / n))
        gap = sample.mean() - mean
        z = gap / spread if spread else math.inf if gap else 0
        figures.append(Figure(name, mean, sample.mean(), z))
    return figures


def z_limit(comparisons: int) -> float:
    """Bonferroni's limit, which holds however the figures depend on one another."""
    return float(stats.norm.isf(FALSE_ALARM / (2 * comparisons)))


def show_agreement(model: maintenance.Model, runs: int) -> list[str]:
    """Return the names of the figures that disagree."""
    with ProcessPoolExecutor(JOBS) as pool:
        one_run = functools.partial(peer_figures, model, PARTS)
        peer_runs = list(pool.map(one_run, range(runs), chunksize=10))
    ours = maintenance.simulate(model, runs=max(OUR_RUNS, runs), intervals=INTERVALS, jobs=JOBS)
    figures = agreement(ours, peer_runs, PARTS)
    rows = [[f.name, f"{f.ours:.6g}", f"{f.peer:.6g}", f"{f.z:+.2f}"] for f in figures]
    show(f"Means of {ours.runs} runs, and {runs} in SimPy", ["Figure", "ours", "peer", "z"], rows)
    limit, worst = z_limit(len(figures)), max(abs(f.z) for f in figures)
    print(f"The largest |z| of {len(figures)} is {worst:.2f}, and the limit is {limit:.2f}.")
    return [f.name for f in figures if not abs(f.z) < limit]


def processor_seconds(action: Callable[[], object]) -> float:
    start = time.process_time()
    action()
    return time.process_time() - start


def show_speed(model: maintenance.Model) -> None:
    def milliseconds(peer: type[Run], runs: int) -> float:
        return (
            1000
            * processor_seconds(lambda: [peer(model, str(i)).labour for i in range(runs)])
            / runs
        )

    def one_round() -> tuple[float, float, float]:
        ours = processor_seconds(lambda: maintenance.simulate(model, runs=1000, jobs=1))
        return ours, milliseconds(Run, 8), milliseconds(TunedRun, 40)

    ours, *peers = np.min([one_round() for _ in range(3)], axis=0)
    rows = [
        [name, f"{ours:.2f}", f"{peer:.0f}", f"{peer / ours:.0f}", aim]
        for name, peer, aim in zip(("plain", "tuned"), peers, ("100", ""), strict=True)
    ]
    header = ["SimPy", "ours, ms", "peer, ms", "peer ÷ ours", "aim"]
    show("Processor time of a run on one core, best of three", header, rows)


def resident_bytes(command: psutil.Process) -> int:
    """Sum over a process and its descendants. Pages that they share count once for each."""
    total = 0
    with contextlib.suppress(psutil.NoSuchProcess):
        for process in [command, *command.children(recursive=True)]:
            with contextlib.suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
    return total


def measure_command(runs: int) -> list[str]:
    path = resources.files("sparekit") / "example_models" / "airliner.toml"
    words = [sys.executable, "-m", "sparekit", "simulate", str(path)]
    words += ["--runs", str(runs), "--jobs", str(JOBS)]
    start, peak = time.perf_counter(), 0
    with subprocess.Popen(words, stdout=subprocess.DEVNULL) as command:
        watched = psutil.Process(command.pid)
        while command.poll() is None:
            peak = max(peak, resident_bytes(watched))
            time.sleep(0.05)
    if command.returncode:
        raise subprocess.CalledProcessError(command.returncode, words)
    aims = "30 s and 500 MB" if runs == 5000 else ""
    return [str(runs), f"{time.perf_counter() - start:.1f}", f"{peak / 1e6:.0f}", aims]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", nargs="?", type=int, default=200, help="200 if absent")
    if (asked := parser.parse_args().runs) < FEWEST_PEER_RUNS:
        parser.error(f"the z-scores need at least {FEWEST_PEER_RUNS} runs, not {asked}")
    airliner = maintenance.airliner()
    disagreeing = show_agreement(airliner, asked)
    show_speed(airliner)
    show(
        f"sparekit simulate with {JOBS} jobs",
        ["Runs", "wall, s", "peak of all processes, MB", "aims"],
        [measure_command(runs) for runs in (500, 5000, 20_000)],
    )
    if disagreeing:
        sys.exit(f"The simulators disagree on {'; '.join(disagreeing)}.")
