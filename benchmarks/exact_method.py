"""How the exact method scales: long series, and one large shared stock.

The peer for a series is a loop of scipy.linalg.expm over the same chains, at the same times. The
peer for the shared stock is scipy.sparse.linalg.expm_multiply, given the chain ready built.
"""

import resource
import sys

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import expm_multiply

import sparekit as sk
from sparekit._models.strategies import STRATEGIES, build
from sparekit._numerics.arrays import Floats

from .report import seconds, show

TIMES = np.linspace(0, 10_000, 200)


def invented_series(count: int) -> tuple[sk.System, dict[str, int]]:
    random = np.random.default_rng(count)
    parts, kit = [], {}
    for number in range(count):
        required, name = int(random.integers(1, 12)), f"Type {number}"
        strategy = build(
            STRATEGIES[number % len(STRATEGIES)],
            period=random.choice([2190, 4380, 8760]),
            delivery_time=random.uniform(24, 720),
            reorder_level=1,
        )
        parts.append(
            sk.Part(
                name,
                failure_rate=10 ** random.uniform(-7, -5),
                strategy=strategy,
                installed=required + int(random.integers(0, 2)),
                required=required,
            )
        )
        kit[name] = int(random.integers(2, 8))
    return sk.System(parts), kit


def expm_loop(system: sk.System, kit: dict[str, int]) -> Floats:
    reliability = np.ones(len(TIMES))
    for part in system.parts:
        rates = sk.StockChain(part, kit[part.name]).rates
        generator = (rates - np.diag(rates.sum(axis=1)))[:-1, :-1]
        period = getattr(part.strategy, "period", 2 * TIMES[-1])
        within = [linalg.expm(generator * t)[0].sum() for t in (*TIMES % period, period)]
        reliability *= np.array(within[:-1]) * within[-1] ** (TIMES // period)
    return reliability


def series() -> None:
    small, large = invented_series(1000), invented_series(10_000)
    results: list[Floats] = []
    ours, larger = (
        min(seconds(lambda: sk.exact(*case).reliability(TIMES)) for _ in range(3))  # noqa: B023
        for case in (small, large)
    )
    peer = seconds(lambda: results.append(expm_loop(*small)))
    np.testing.assert_allclose(sk.exact(*small).reliability(TIMES), results[0], rtol=1e-8)
    rows = [
        ["1,000 types, expm loop", f"{peer:.2f}", "1"],
        ["1,000 types", f"{ours:.2f}", f"{peer / ours:.1f} times as fast as the loop"],
        ["10,000 types", f"{larger:.2f}", f"{larger / ours:.1f} times as long as 1,000"],
    ]
    show("R(t) of a series at 200 times", ["Case", "Seconds", "Ratio"], rows)


def shared_stock() -> None:
    """A mesh of 17 links with no symmetry to lump, which all draw on one stock."""
    junctions = [(row, column) for row in range(3) for column in range(4)]
    pairs = [(a, b) for a in junctions for b in junctions if np.abs(np.subtract(b, a)).sum() == 1]
    ends = [(str(a), str(b)) for a, b in pairs if a < b]
    links = [(*pair, sk.Unit("Link", number)) for number, pair in enumerate(ends, 1)]
    mesh = sk.Network(links, source="(1, 0)", sink="(1, 3)")
    link = sk.Part(
        "Link", failure_rate=1e-4, installed=17, strategy=sk.Continuous(delivery_time=336)
    )
    result = sk.exact(sk.System([link], mesh), {"Link": 3})
    built = seconds(lambda: result.states)
    solved = seconds(lambda: result.reliability(TIMES))
    rest = seconds(
        lambda: (result.mttf, result.mean_availability(1e4), result.long_run_availability)
    )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )

    chain = result._factors._joint[0]._chain
    generator = chain.rates - sparse.diags_array(chain.rates.sum(axis=1))
    start = np.eye(1, chain.size).ravel()
    peer = seconds(lambda: expm_multiply(generator.T, start, start=0, stop=TIMES[-1], num=200))
    rows = [
        ["building the chain", f"{built:.1f}"],
        ["R(t) at 200 times", f"{solved:.1f}"],
        ["MTTF, mean and long-run availability", f"{rest:.1f}"],
        [f"all of these ({peak:.0f} MB at the peak)", f"{built + solved + rest:.1f}"],
        [f"expm_multiply at 200 times ({peer / solved:.1f} times R(t))", f"{peer:.1f}"],
    ]
    show(f"A shared stock with {result.states:,} states", ["Step", "Seconds"], rows)


if __name__ == "__main__":
    shared_stock()
    series()
