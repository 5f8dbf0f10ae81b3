"""Chapter 7's calculators."""

from functools import lru_cache

from ...._models.display import Table, format_number
from ...._models.exact.performance import exact
from ...._models.parts import Part, Priority
from ...._models.strategies import Continuous
from ...._models.structures.elements import units
from ...._models.structures.gates import Functions, Parallel
from ...._models.system import System
from ...._models.validation import InputError
from ...calculators.controls import Count, Slider
from ...calculators.declaration import Result, calculator
from ...calculators.plot import Axis, Curve, Plot
from .loop import Loop

_SPARES = Axis("Spares, L", whole=True)
_DOWN = Axis("Unavailability, U", log=True)
_LOOP_TIME = "Mean time in the loop, h"
_FUNCTIONS = "freezer", "cabins"


@calculator(
    "benches and spares",
    Count("spares", "Spares, L", range(13), 2, (0, 30)),
    Count("benches", "Benches, r", range(1, 6), 1, (1, 40)),
    Slider("delivery_time", _LOOP_TIME, (200, 400, 600, 800, 1600), 400, (10, 1e4)),
    Count("reserves", "Hot reserves, b", range(3), 1, (0, 6)),
)
def continuous_workshop(spares: int, benches: int, delivery_time: float, reserves: int) -> Result:
    stocks, rows, curves, marks = range(max(spares, 12) + 1), [], [], []
    for label, limit in (
        (f"r = {benches}", benches),
        (f"r = {benches + 1}", benches + 1),
        ("no limit", None),
    ):
        loop = Loop(delivery_time=delivery_time, benches=limit, installed=1 + reserves)
        rows.append(
            [label, format_number(loop.down(spares)), format_number(loop.exact(spares).mttf)]
        )
        curves.append(Curve(label, stocks, [loop.down(stock) for stock in stocks], "dots"))
        marks.append((spares, loop.down(spares)))
    table = Table(["Benches", "U", "MTTF, h"], rows)
    return Result(table, Plot(_SPARES, _DOWN, curves, marks=marks[:1]))


@calculator(
    "fitting time and a time reserve",
    Count("spares", "Spares, L", range(9), 2, (0, 10)),
    Slider("fitting", "Mean time to fit a spare, h", (3, 6, 12, 24), 12, (0.1, 200)),
    Slider("reserve", "Time reserve, θ, h", (3, 6, 12, 24), 12, (0.1, 500)),
    Count("stages", "Stages, N", (2, 4, 10), 10, (2, 10)),
)
def continuous_fitting(spares: int, fitting: float, reserve: float, stages: int) -> Result:
    loops = {
        "none": Loop(replacement_time=fitting),
        "exponential": Loop(replacement_time=fitting, time_reserve=reserve),
        f"{stages} stages": Loop(replacement_time=fitting, time_reserve=reserve, stages=stages),
    }
    stocks = range(max(spares, 8) + 1)
    curves = [
        Curve(label, stocks, [loop.down(stock) for stock in stocks], "dots")
        for label, loop in loops.items()
    ]
    rows = [[label, format_number(loop.down(spares))] for label, loop in loops.items()]
    marks = [(spares, loop.down(spares)) for loop in loops.values()]
    return Result(Table(["Time reserve", "U"], rows), Plot(_SPARES, _DOWN, curves, marks=marks))


@lru_cache(maxsize=1024)
def _consumers(spares: int, reserved: int | None, delivery_time: float) -> tuple[float, ...]:
    """Return each function's unavailability. With `reserved` None there is no priority."""
    part = Part(
        "Unit",
        failure_rate=Loop.rate,
        installed=3,
        strategy=Continuous(delivery_time=delivery_time),
        priority=None if reserved is None else Priority([0, 1, 1], reserved=reserved),
    )
    first, *pair = units("Unit", 3)
    jobs = Functions(dict(zip(_FUNCTIONS, (first, Parallel(*pair)), strict=True)))
    result = exact(System([part], jobs), {"Unit": spares})
    return tuple(result.function(name).long_run_unavailability for name in _FUNCTIONS)


@calculator(
    "two consumers of one stock",
    Count("spares", "Spares, L", range(1, 7), 2, (1, 8)),
    Count("reserved", "Spares kept for the freezer", range(5), 1, (0, 8)),
    Slider("delivery_time", _LOOP_TIME, (100, 200, 400, 800), 400, (10, 1e4)),
)
def continuous_priority(spares: int, reserved: int, delivery_time: float) -> Result:
    if reserved > spares:
        raise InputError(f"a kit of {spares} cannot keep {reserved} back for the freezer")
    kept = range(spares + 1)
    shares = [_consumers(spares, number, delivery_time) for number in kept]
    rules = {
        "At random": _consumers(spares, None, delivery_time),
        f"Freezer first, {reserved} kept": shares[reserved],
    }
    rows = [[rule, *map(format_number, values)] for rule, values in rules.items()]
    curves = [
        Curve(name, kept, values, "dots")
        for name, values in zip(_FUNCTIONS, zip(*shares, strict=True), strict=True)
    ]
    marks = [(reserved, share) for share in shares[reserved]]
    plot = Plot(Axis("Spares kept for the freezer", whole=True), _DOWN, curves, marks=marks)
    return Result(Table(["Rule", "Freezer's U", "Cabins' U"], rows), plot)
