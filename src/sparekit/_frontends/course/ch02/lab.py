"""Lab 2: checking a shipyard's calculation. The data are invented."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product

from ...._models.approximate import approximate, required_kit_availability
from ...._models.repair import RepairableGroup
from ...._models.strategies import Continuous
from ...._models.sufficiency import Sufficiency, sufficiency
from ...._models.system import System
from ...answers.function_key import FunctionKey
from ...answers.keys import Hours, Key, Probability
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import between, random_cases
from ...labs.variants import Parameter, Variant
from .calculators import both, group
from .slips import stock_keys

_PARAMETERS = (
    Parameter("season", "Length of the season, h", range(4000, 6001, 20)),
    Parameter("trial", "Length of the sea trial, h", range(100, 161)),
    Parameter("delivery_time", "Mean delivery time, h", range(700, 901, 2)),
    Parameter("seal_rate", "Seal: failures per hour", [n / 1e6 for n in range(80, 121)]),
    Parameter("seals", "Seals installed, all required", (5, 6, 7)),
    Parameter("seal_spares", "Seals: spares", (1, 2)),
    Parameter("pump_rate", "Pump: failures per hour", [n / 1e6 for n in range(400, 601)]),
    Parameter("pump_spares", "Pumps: spares", (2, 3)),
    Parameter("reliability", "Reliability required", [n / 1000 for n in range(900, 981)]),
    Parameter("allowed", "Pumps: unavailability allowed", (5e-6, 1e-5, 2e-5)),
)


def _seals(data: Variant) -> System:
    strategy = Continuous(delivery_time=data.delivery_time)
    return group(data.seal_rate, strategy, data.seals, data.seals)


def _pumps(data: Variant) -> System:
    return group(data.pump_rate, Continuous(delivery_time=data.delivery_time))


def _ship(data: Variant) -> tuple[System, dict[str, int]]:
    parts = replace(_seals(data)["Part"], name="Seal"), replace(_pumps(data)["Part"], name="Pump")
    return System(parts), {"Seal": data.seal_spares, "Pump": data.pump_spares}


def _rating(system: System, spares: int) -> Sufficiency:
    return sufficiency(system, {"Part": spares})


def _group_unavailability(
    rate: float, restoration: float, installed: int, required: int, repairers: int = 0
) -> float:
    return RepairableGroup(
        rate,
        repair_time=restoration,
        required=required,
        reserves=installed - required,
        repairers=repairers or installed,
    ).long_run_unavailability


def _exact(
    rate: float,
    installed: int,
    required: int,
    spares: int,
    delivery_time: float,
    t: float,
    *,
    absorbing: bool = True,
) -> object:
    system = group(rate, Continuous(delivery_time=delivery_time), installed, required)
    result = both(system, spares).exact
    return result.unreliability(t) if absorbing else result.unavailability(t)


@question(points=2)
def _first_step(data: Variant) -> Keys:
    seals, pumps = _rating(_seals(data), data.seal_spares), _rating(_pumps(data), data.pump_spares)
    fewer = "That is for L − 1 spares. Erlang's formula has L + 1 lines."
    return [
        Probability(
            "seal_shortage",
            seals.unavailability,
            hint="All the seals draw on the kit.",
            slips={fewer: _rating(_seals(data), data.seal_spares - 1).unavailability},
        ),
        Hours(
            "pump_delay",
            pumps.mean_delay,
            hint="Divide the pumps' −ln K by their own demand rate.",
            slips={
                fewer: _rating(_pumps(data), data.pump_spares - 1).mean_delay,
                "Divide by the demand of both pumps, 2λ.": 2 * pumps.mean_delay,
            },
        ),
    ]


@question(points=3)
def _corrected_group(data: Variant) -> Keys:
    groups = (2, 1), (3, 1), (3, 2), (5, 3)
    cases = [
        {"rate": data.pump_rate, "restoration": hours, "installed": n, "required": k}
        for hours, (n, k) in product((50, 900), groups)
    ]
    slips: dict[str, Callable[..., object]] = {
        "That has one repairer for the whole group. Give each unit its own.": (
            lambda rate, hours, n, k: _group_unavailability(rate, hours, n, k, 1)
        ),
        "That requires only one unit. The group is down at j = n − k + 1.": (
            lambda rate, hours, n, _: _group_unavailability(rate, hours, n, 1)
        ),
    }
    hint = "In state j, n − j units can fail and j are being restored."
    unseen = random_cases(
        rate=between(4e-4, 6e-4),
        restoration=range(100, 901),
        installed=range(2, 6),
        required=lambda case: range(1, case["installed"]),
    )
    return [
        FunctionKey(
            "group_unavailability",
            _group_unavailability,
            cases=cases,
            hint=hint,
            slips=slips,
            unseen=unseen,
        )
    ]


@question(points=2)
def _whole_ship(data: Variant) -> Keys:
    ship, pumps = approximate(*_ship(data)), both(_pumps(data), data.pump_spares).approximate
    own = _rating(_pumps(data), data.pump_spares).unavailability
    slips = {
        "That is for the pumps alone.": float(pumps.unreliability(data.season)),
        "That is for the seals alone.": _rating(_seals(data), data.seal_spares).unavailability,
    }
    return [
        Probability(
            "pump_unavailability",
            pumps.long_run_unavailability,
            hint="The restoration time is the pumps' mean delay.",
            slips={"That is 1 − K, the rule for a type with no reserve.": own},
        ),
        Probability(
            "plant_unreliability",
            float(ship.unreliability(data.season)),
            hint="Multiply the seals' K by the pair's reliability, and take the complement.",
            slips=slips,
        ),
    ]


@question(points=2)
def _working_back(data: Variant) -> Keys:
    ship = _ship(data)[0]
    needed = required_kit_availability(ship, reliability=data.reliability, mission=data.season)
    delay = -math.log(needed) / sum(part.demand_rate for part in ship.parts)
    slips = {
        "That is the pumps' K. The whole kit has the seals' demand too.": math.exp(
            -2 * data.pump_rate * delay
        ),
        "K equals the required reliability only with no redundancy.": data.reliability,
    }
    return [
        Hours("allowed_delay", delay, hint="The seals' K is exp(−ΛΔt), with their own Λ."),
        Probability("required_availability", needed, hint="Use the total demand.", slips=slips),
    ]


@question(points=3)
def _yardstick(data: Variant) -> Keys:
    cases = [
        {
            "rate": data.pump_rate,
            "installed": n,
            "required": k,
            "spares": spares,
            "delivery_time": data.delivery_time,
            "t": data.season,
        }
        for (n, k), spares in product(((1, 1), (2, 1), (4, 2), (3, 3)), (0, 2))
    ]
    slips: dict[str, Callable[..., object]] = {
        "That is U(t). Remove the arrow out of the down state.": (partial(_exact, absorbing=False)),
        "Your chain has one state too many: that is for L + 1 spares.": (
            lambda rate, n, k, spares, hours, t: _exact(rate, n, k, spares + 1, hours, t)
        ),
    }
    hint = "The down state is j = L + n − k + 1, and min(n, n + L − j) units can fail."
    unseen = random_cases(
        rate=between(4e-4, 6e-4),
        installed=range(1, 5),
        required=lambda case: range(1, case["installed"] + 1),
        spares=range(3),
        delivery_time=range(700, 901),
        t=range(2000, 4001),
    )
    return [
        FunctionKey(
            "exact_unreliability", _exact, cases=cases, hint=hint, slips=slips, unseen=unseen
        )
    ]


@question(points=2)
def _both_signs(data: Variant) -> Keys:
    paper, true = both(_seals(data), data.seal_spares)
    keys = []
    for label, t in (("trial_ratio", data.trial), ("season_ratio", data.season)):
        ratio = float(paper.unreliability(t) / true.unreliability(t))
        slips = {"Divide the other way round.": 1 / ratio}
        keys.append(Key(label, ratio, hint="Compare unreliabilities.", slips=slips))
    return keys


@question(points=3)
def _pump_stock(data: Variant) -> Keys:
    labels = "paper_spares", "true_unavailability", "needed_spares"
    return stock_keys(_pumps(data), data.allowed, labels)


LAB = LabDefinition(
    2,
    _PARAMETERS,
    [
        _first_step,
        _corrected_group,
        _whole_ship,
        _working_back,
        _yardstick,
        _both_signs,
        _pump_stock,
    ],
    written_points=3,
)
