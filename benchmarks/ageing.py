"""A whole curve for 20 ageing spares, against the same recursion on an even grid.

The peer is the midpoint rule of chapter 11, on 4,000 steps. An error is the largest over the
curve, and is shown where a closed form is known. Otherwise the two are only compared.
"""

from typing import Any

import numpy as np
from scipy import stats

import sparekit as sk
from sparekit._numerics.arrays import Floats

from .report import seconds, show

SPARES, STEPS = 20, 4000
TIMES = np.linspace(0, 30_000, 501)


def weibull(shape: float, scale: float = 1000, loc: float = 0) -> Any:
    return stats.weibull_min(shape, loc=loc, scale=scale)


#: The life at work, the life in storage, and the exact reliability.
CASES: dict[str, tuple[Any, Any, Floats | None]] = {
    "Weibull 2, cold": (weibull(2), None, None),
    "Weibull 2, r = 0.3": (weibull(2), weibull(2, 1000 / 0.3), None),
    "Weibull 8, cold": (weibull(8), None, None),
    "Weibull 0.5, cold": (weibull(0.5), None, None),
    "Weibull 0.3, lognormal storage": (weibull(0.3), stats.lognorm(1, scale=9000), None),
    "Weibull 0.3, hot": (weibull(0.3), weibull(0.3), 1 - weibull(0.3).cdf(TIMES) ** 21),
    "Weibull 0.5, shifted, cold": (weibull(0.5, loc=200), None, None),
    "gamma 0.3, cold": (stats.gamma(0.3, scale=3e3), None, stats.gamma(6.3, scale=3e3).sf(TIMES)),
    "uniform, cold": (stats.uniform(0, 2e3), None, stats.irwinhall(21, scale=2e3).sf(TIMES)),
}


def on_an_even_grid(life: Any, storage: Any) -> Floats:
    t = np.linspace(0, TIMES[-1], STEPS + 1)
    y = (t[1:] + t[:-1]) / 2
    age = life.isf(storage.sf(y)) if storage else 0
    kernel, failed = np.tril(life.cdf(t[:, None] - y + age), -1), life.cdf(t)
    for _ in range(SPARES):
        failed = kernel @ np.diff(failed)
    return np.asarray(1 - failed[:: STEPS // (len(TIMES) - 1)])


def measure(name: str) -> list[str]:
    (life, storage, exact), curves = CASES[name], list[Any]()

    def solve() -> None:
        curves.append(sk.ageing.reliability(TIMES, life=life, spares=SPARES, storage_life=storage))

    ours = min(seconds(solve) for _ in range(3))
    peer = seconds(lambda: curves.append(on_an_even_grid(life, storage)))
    error = "-" if exact is None else f"{np.abs(curves[0] - exact).max():.0e}"
    gap = f"{np.abs(curves[-1] - curves[0]).max():.0e}"
    return [name, f"{ours:.3f}", error, f"{peer:.2f}", gap, f"{peer / ours:.1f}"]


if __name__ == "__main__":
    header = ["Life", "ours, s", "error", "peer, s", "peer − ours", "peer ÷ ours"]
    show(f"{SPARES} spares at {len(TIMES)} times", header, [*map(measure, CASES)])
