"""Chapter 6's calculators."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from ...._models.display import format_number
from ...._models.parts import Part
from ...._models.stock_chain import StockChain
from ...._models.strategies import Emergency
from ...._numerics import markov
from ...calculators.controls import Choice, Count, Slider
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot
from .. import YEAR
from .race import TRIGGERS, call_state, group, mean_calls, race_lost, unreliability

_DELIVERY_TIMES = 18, 36, 72, 144, 720, 2000
_SPREADS = 0, 0.25, 0.5, 0.75, 1, 1.5, 2
_PUMP_COST, _SENSOR_COST = 3000, 600  # of holding one spare for a year


@calculator(
    "the race",
    Choice("trigger", "Trigger", TRIGGERS[:2], "unfilled"),
    Count("spares", "Spares, L", range(1, 5), 2, (1, 20)),
    Count("reserves", "Hot reserves for one working unit", range(3), 1, (0, 5)),
    Slider("rate", "Failures per million hours", (30, 100, 300, 1000), 100, (1, 5000)),
    Slider("delivery_time", "Mean delivery time, h", _DELIVERY_TIMES, 72, (1, 1e4)),
)
def emergency_race(
    trigger: str, spares: int, reserves: int, rate: float, delivery_time: float
) -> Result:
    def part(when: str, hours: float) -> Part:
        return group(rate / 1e6, 1 + reserves, 1, when, hours)

    chosen = part(trigger, delivery_time)
    call, lost = call_state(chosen, spares), race_lost(chosen, spares)
    calls, exact = mean_calls(chosen.demand_rate * YEAR, call), unreliability(chosen, spares)
    table = figures(
        {
            "Head start, z": str(spares + reserves + 1 - call),
            "Race lost, ζ": format_number(lost),
            "Calls in a year, H₀": format_number(calls),
            "Exact Q over a year": format_number(exact),
            "H₀ζ ÷ exact": format_number(calls * lost / exact, 3),
        }
    )
    times = sorted({*_DELIVERY_TIMES, delivery_time})
    curves = [
        Curve(when, times, [unreliability(part(when, hours), spares) for hours in times], "dots")
        for when in TRIGGERS
    ]
    x_axis, y_axis = Axis("Mean delivery time, h", log=True), Axis("Q over a year", log=True)
    return Result(table, Plot(x_axis, y_axis, curves, marks=[(delivery_time, exact)]))


class Year(NamedTuple):
    unreliability: float
    hours_down: float
    flights: float


@lru_cache(maxsize=2000)
def station_year(trigger: str, content: str, pumps: int, sensors: int) -> Year:
    """Solve the joint chain of the pumps and the sensors, which also counts the flights."""
    terms = Emergency(period=YEAR, delivery_time=72, trigger=trigger, content=content)
    pump = Part("Pump", failure_rate=1e-4, installed=2, required=1, strategy=terms)
    sensor = Part("Sensor", failure_rate=1.5e-5, installed=20, strategy=terms)
    first, second = StockChain(pump, pumps).rates, StockChain(sensor, sensors).rates
    rates = np.kron(first, np.eye(len(second))) + np.kron(np.eye(len(first)), second)
    arrivals = np.tril(rates).sum(axis=1)
    if content == "every-type":
        rates = np.triu(rates)
        rates[:, 0] = arrivals
    down = 1 - np.kron(*(np.append(np.ones(len(own) - 1), 0) for own in (first, second)))
    hours = YEAR * markov.time_average(rates, YEAR)
    absorbed = markov.transient(rates * (1 - down)[:, None], np.array(float(YEAR))) @ down
    return Year(float(absorbed), float(hours @ down), float(hours @ arrivals))


@calculator(
    "the helicopter contract",
    Choice("trigger", "Trigger", TRIGGERS, "empty"),
    Choice("content", "Content", ("unit", "structure", "all", "every-type"), "every-type"),
    Count("pumps", "Spare pumps", range(1, 4), 2, (1, 4)),
    Count("sensors", "Spare sensors", range(1, 9), 3, (1, 8)),
    Slider("price", "Price of a flight", (1500, 5000, 15_000), 15_000, (0, 1e6)),
)
def emergency_contract(
    trigger: str, content: str, pumps: int, sensors: int, price: float
) -> Result:
    def point(when: str, stock: int) -> tuple[float, float]:
        year = station_year(when, content, pumps, stock)
        return _PUMP_COST * pumps + _SENSOR_COST * stock + price * year.flights, year.unreliability

    year, stocks = station_year(trigger, content, pumps, sensors), range(1, 9)
    table = figures(
        {
            "Q over a year": format_number(year.unreliability),
            "Hours down in a year": format_number(year.hours_down, 3),
            "Flights in a year, H": format_number(year.flights, 3),
            "Yearly cost of flights and stock": format_number(point(trigger, sensors)[0]),
        }
    )
    curves = []
    for when in TRIGGERS:
        costs, risks = zip(*(point(when, stock) for stock in stocks), strict=True)
        curves.append(Curve(when, costs, risks, "dots"))
    x_axis = Axis("Yearly cost, with 1 to 8 spare sensors")
    marks = [point(trigger, sensors)]
    return Result(table, Plot(x_axis, Axis("Q over a year", log=True), curves, marks=marks))


def _lost_with_spread(head_start: int, demand: float, spread: float) -> float:
    """Return ζ for a gamma delivery time, in which the failures are negative binomial."""
    if spread < 1e-4:
        return float(special.gammainc(head_start, demand))
    shape = spread**-2
    return float(special.betainc(head_start, shape, demand / (demand + shape)))


@calculator(
    "punctual and erratic deliveries",
    Count("head_start", "Head start, z", range(1, 5), 2, (1, 10)),
    Slider("spread", "Standard deviation ÷ mean", _SPREADS, 0, (0, 3)),
    Slider("demand", "Mean failures in a delivery time", (0.01, 0.1, 0.3, 1, 3), 0.01, (1e-4, 10)),
)
def emergency_spread(head_start: int, spread: float, demand: float) -> Result:
    lost, usual = (_lost_with_spread(head_start, demand, value) for value in (spread, 1))
    table = figures(
        {
            "Race lost, ζ": format_number(lost),
            "With exponential deliveries": format_number(usual),
            "Ratio": format_number(lost / usual, 3),
        }
    )
    spreads = np.linspace(0, max(spread, 2), 41)
    curves = [
        Curve(f"z = {z}", spreads, [_lost_with_spread(z, demand, value) for value in spreads])
        for z in sorted({1, 2, 3, 4, head_start})
    ]
    x_axis, y_axis = Axis("Standard deviation ÷ mean"), Axis("Race lost, ζ", log=True)
    return Result(table, Plot(x_axis, y_axis, curves, marks=[(spread, lost)]))
