"""Chapter 9's calculators."""

from functools import lru_cache

import numpy as np
from scipy import special

from ...._models.display import Table, format_number
from ...._models.exact.performance import exact
from ...._models.optimization.frontier import frontier
from ...._models.optimization.indices import Reliability
from ...._models.parts import Part
from ...._models.strategies import Periodic
from ...._models.system import System
from ...._numerics.arrays import Floats
from ...calculators.controls import Choice, Count, Slider
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot
from ...files.parts_list import example
from .. import YEAR
from .routes import customary

_SKID_RATES = np.array([6e-4, 2e-4, 5e-5])  # the seal, the valve and the motor
_SEAL_PRICE, _VALVE_PRICE = 100, 400
_MOST_SPENT = 26_000  # more than either route spends within the calculator's limits
_FITTING_TIMES = 0, 4, 8, 16, 24, 36, 48, 72, 120, 168


@lru_cache(maxsize=1)
def station() -> System:
    return example("station")[0]


@lru_cache(maxsize=64)
def _station_frontier(mission: float) -> tuple[Floats, Floats]:
    found = frontier(station(), Reliability(mission), budget=_MOST_SPENT)
    return found.costs, 1 - found.values


@calculator(
    "two routes to the station's kit",
    Slider("mission", "Mission, h", (168, 720, 2190, 4380, YEAR), YEAR, (100, 2 * YEAR)),
    Slider("required", "Reliability required", (0.9, 0.95, 0.98, 0.99, 0.995), 0.98, (0.8, 0.998)),
)
def optimum_routes(mission: float, required: float) -> Result:
    usual = customary(station(), mission, required)
    costs, risks = _station_frontier(mission)
    enough, afforded = np.argmax(risks <= 1 - required), np.flatnonzero(costs <= usual.cost)[-1]
    kits = {
        "Customary": (usual.cost, usual.risk),
        "Direct": (costs[enough], risks[enough]),
        "Same money": (costs[afforded], risks[afforded]),
    }
    rows = [
        [name, f"{cost:.0f}", format_number(risk, 3), format_number(risk / (1 - required), 3)]
        for name, (cost, risk) in kits.items()
    ]
    budgets = np.linspace(costs[0], 1.05 * max(usual.cost, costs[enough]), 120)
    curves = [
        Curve("best kits", budgets, risks[np.searchsorted(costs, budgets, "right") - 1]),
        Curve("risk allowed", budgets[[0, -1]], [1 - required] * 2),
    ]
    marks = list(kits.values())
    plot = Plot(Axis("Cost of the kit"), Axis("Unreliability Q", log=True), curves, marks=marks)
    return Result(Table(["Kit", "Cost", "True Q", "Q ÷ allowed"], rows), plot)


def _skid_risks(kits: Floats, times: Floats) -> Floats:
    """Return Q for each kit and each time within a period."""
    tails = special.gammainc(kits[:, :, None] + 1, np.outer(_SKID_RATES, times))
    return np.asarray(-np.expm1(np.log1p(-tails).sum(axis=1)))


@calculator(
    "the skid's best kit for each index",
    Slider("budget", "Budget", range(1000, 6001, 250), 2500, (0, 10_000)),
    Slider("mission", "Mission, h", (168, 720, 2190, 4380, YEAR), YEAR, (24, YEAR)),
    Slider("price", "Price of a motor", (500, 1000, 2000), 1000, (300, 10_000)),
)
def optimum_index(budget: float, mission: float, price: float) -> Result:
    kits = np.array(
        [  # a spare never hurts, so seals take what money is left
            [(budget - motors * price - valves * _VALVE_PRICE) // _SEAL_PRICE, valves, motors]
            for motors in range(int(budget // price) + 1)
            for valves in range(int((budget - motors * price) // _VALVE_PRICE) + 1)
        ]
    )
    nodes, weights = special.roots_sh_legendre(32)
    risk, yearly = _skid_risks(kits, np.array([mission, YEAR])).T
    down = _skid_risks(kits, YEAR * nodes) @ weights
    life = YEAR * (1 - down) / yearly
    best = {"R(t)": risk.argmin(), "A": down.argmin(), "MTTF": life.argmax()}
    rows = [
        [name, ", ".join(f"{stock:.0f}" for stock in kits[at])]
        + [format_number(float(index[at]), 3) for index in (risk, down, life)]
        for name, at in best.items()
    ]
    times = np.linspace(min(mission, 500), YEAR, 50)
    risks = _skid_risks(kits[list(best.values())], times)
    curves = [Curve(f"best for {name}", times, y) for name, y in zip(best, risks, strict=True)]
    marks = [(mission, float(risk.min()))]
    plot = Plot(Axis("Time, h"), Axis("Unreliability Q(t)", log=True), curves, marks=marks)
    return Result(Table(["Best for", "Kit", "Q(t)", "U", "MTTF, h"], rows), plot)


@lru_cache(maxsize=4096)
def pump_downtime(rate: float, spares: int, fitting: float, reserve: str | None = None) -> float:
    """Return U of a pump that is refilled yearly, with a "hot" or "cold" reserve or none."""
    pump = Part(
        "Pump",
        failure_rate=rate,
        strategy=Periodic(period=YEAR),
        installed=2 if reserve else 1,
        required=1,
        standby=reserve or "hot",
        replacement_time=fitting,
    )
    return exact(System([pump]), {"Pump": spares}).long_run_unavailability


@calculator(
    "a built-in reserve or one more spare",
    Slider("fitting", "Mean time to fit a spare, h", _FITTING_TIMES, 24, (0, 500)),
    Count("spares", "Spares already held, L", range(1, 6), 3, (0, 8)),
    Slider("rate", "Failures per million hours", (50, 100, 200), 100, (10, 1000)),
    Choice("reserve", "The reserve is", ("hot", "cold"), "hot"),
)
def optimum_reserve(fitting: float, spares: int, rate: float, reserve: str) -> Result:
    times = sorted({*_FITTING_TIMES, fitting})
    shelved = [pump_downtime(rate / 1e6, spares + 1, hours) for hours in times]
    built_in = [pump_downtime(rate / 1e6, spares, hours, reserve) for hours in times]
    first, second = (shares[times.index(fitting)] for shares in (shelved, built_in))
    table = figures(
        {
            "U with one more spare": format_number(first),
            "U with a reserve": format_number(second),
            "Spare ÷ reserve": format_number(first / second, 3),
        }
    )
    curves = [Curve("one more spare", times, shelved), Curve("a reserve", times, built_in)]
    marks = [(fitting, first), (fitting, second)]
    axes = Axis("Mean time to fit a spare, h"), Axis("Unavailability U")
    return Result(table, Plot(*axes, curves, marks=marks))
