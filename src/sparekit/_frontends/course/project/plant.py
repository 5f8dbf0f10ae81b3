"""A student's desalination plant and its failure log. The data are invented."""

from collections.abc import Iterator, Mapping
from decimal import Context, Decimal
from itertools import count
from typing import NamedTuple

from ...._models.field.logs import FailureLog
from ...._models.parts import Part
from ...._models.strategies import Periodic, Strategy
from ...._models.structures.gates import Parallel, Series
from ...._models.system import System
from ...drawing.structures import block_diagram
from ...labs.variants import Parameter, Variant


class _Type(NamedTuple):
    life: int  # hours: the scale of the lives in the log, give or take a fifth
    prices: range  # no two overlap, so that exchanging two spares never gives a tie


TYPES = {
    "Generator": _Type(12_000, range(1600, 2400)),
    "Turbine": _Type(30_000, range(1100, 1600)),
    "Converter": _Type(25_000, range(550, 750)),
    "Pump": _Type(11_000, range(750, 1100)),
    "Membrane": _Type(14_000, range(250, 400)),
    "Controller": _Type(26_000, range(400, 550)),
}
_POWER = (
    Parallel("Generator", Series("Turbine", "Converter")),
    Parallel(Series("Generator", "Converter"), "Turbine"),
    Series(Parallel("Generator", "Turbine"), "Converter"),
)
_WEARING = ("Generator", "Pump", "Membrane")
_WEAR_SHAPE = 3
_MODULUS, _STRIDE = 1_000_003, 618_036  # a prime, and its golden section

PARAMETERS = (
    Parameter("mission", "Length of the season, h", range(6000, 8001, 10)),
    Parameter("target", "Reliability required", [n / 1000 for n in range(930, 971)]),
    Parameter("drawing", "Number of your block diagram", (1, 2, 3)),
    Parameter("turbines", "Turbines installed", (2, 3)),
    Parameter("membranes", "Membranes installed", (3, 4)),
    Parameter("controllers", "Controllers installed", (2, 3)),
    Parameter("fitting_time", "Mean time to fit a pump, h", range(12, 37)),
    *(
        Parameter(f"{name.lower()}_price", f"Price of a {name.lower()}", kind.prices)
        for name, kind in TYPES.items()
    ),
    Parameter("seasons", "Seasons in the contract", (3, 4, 5)),
    Parameter("visit_cost", "Periodic: cost of one visit", range(400, 901, 5)),
    Parameter("delivery_time", "Continuous: mean delivery time, h", range(500, 901, 5)),
    Parameter("order_cost", "Continuous: freight on one order", range(200, 501)),
    Parameter("plants", "Log: plants watched", (4, 5, 6)),
    Parameter("watched", "Log: hours for which each was watched", range(30_000, 40_001, 10)),
    Parameter("log_number", "Log: its serial number", range(100_000, 1_000_000)),
)


def groups(data: Variant) -> dict[str, tuple[int, int]]:
    """Return each type's units required and installed."""
    return {
        "Generator": (1, 1),
        "Turbine": (data.turbines - 1, data.turbines),
        "Converter": (1, 1),
        "Pump": (1, 2),
        "Membrane": (data.membranes - 1, data.membranes),
        "Controller": (data.controllers, data.controllers),
    }


def structure(data: Variant) -> Series:
    return Series(_POWER[data.drawing - 1], "Pump", "Membrane", "Controller")


def plant(data: Variant, rates: Mapping[str, float], strategy: Strategy) -> System:
    parts = [
        Part(
            name,
            failure_rate=rates[name],
            installed=installed,
            required=required,
            price=getattr(data, f"{name.lower()}_price"),
            replacement_time=data.fitting_time if name == "Pump" else 0,
            strategy=strategy,
        )
        for name, (required, installed) in groups(data).items()
    ]
    return System(parts, structure(data))


def project_diagram(data: Variant) -> None:
    """Show the block diagram of the student's plant."""
    block_diagram(plant(data, dict.fromkeys(TYPES, 0), Periodic(period=data.mission)))


def project_logs(data: Variant) -> dict[str, FailureLog]:
    """Return each type's log. Every position starts new, and is refilled at once when it fails."""
    logs = {}
    for name, (_, installed) in groups(data).items():
        lives, failed, running = _lives(data.log_number, name), [], []
        for _ in range(data.plants * installed):
            left = data.watched
            while (life := next(lives)) < left:
                failed.append(life)
                left -= life
            running.append(left)
        logs[name] = FailureLog(failed=failed, running=running)
    return logs


def _lives(log_number: int, name: str) -> Iterator[int]:
    """Yield lives in whole hours, from evenly scattered numbers in place of random ones.

    Decimal's ln and exp are correctly rounded, so the lives are the same on every platform.
    """
    exactly = Context(prec=12, rounding="ROUND_HALF_EVEN")
    start = pow(log_number, 3 + 2 * list(TYPES).index(name), _MODULUS)
    scale = TYPES[name].life * (80 + start % 41) // 100
    for step in count():
        point = (start + step * _STRIDE) % _MODULUS
        life = exactly.ln(exactly.divide(_MODULUS + 1, point + 1))
        if name == _WEARING[log_number % len(_WEARING)]:
            life = exactly.exp(exactly.divide(exactly.ln(life), _WEAR_SHAPE))
        yield 1 + int(exactly.multiply(life, Decimal(scale)))
