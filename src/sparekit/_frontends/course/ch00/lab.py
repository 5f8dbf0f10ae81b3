"""Lab 0: a ship's reserves. The data are invented."""

from collections.abc import Callable
from itertools import product

from ...._models.groups import Group, GroupSeries
from ...._models.repair import RepairableGroup
from ...._models.repair_design import Stage, cheapest_design
from ...answers.function_key import FunctionKey
from ...answers.keys import Hours, Probability, Whole
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import between, random_cases
from ...labs.variants import Parameter, Variant

_PARAMETERS = (
    Parameter("voyage", "Voyage, h", range(1200, 2401, 10)),
    Parameter("antenna_life", "Antenna drive: mean life, h", range(9000, 16001, 50)),
    Parameter("receiver_life", "Receiver: mean life, h", range(5000, 9001, 50)),
    Parameter("display_life", "Display: mean life, h", range(16000, 30001, 100)),
    Parameter("generator_life", "Generator: mean life, h", range(2500, 5001, 10)),
    Parameter("installed", "Generators installed", (5, 6)),
    Parameter("required", "Generators required", (2, 4)),
    Parameter("load", "Load on an idling generator", [n / 100 for n in range(10, 41)]),
    Parameter("pump_life", "Pump: mean life, h", range(900, 1601, 5)),
    Parameter("repair_time", "Pump: mean repair time, h", range(150, 301)),
    Parameter("allowed", "Pumps: unavailability allowed", (1e-4, 2e-4, 3e-4, 5e-4)),
    # Different primes, so that no two designs cost the same.
    Parameter("pump_cost", "Cost of a reserve pump", (83, 89, 97, 101, 103, 107)),
    Parameter("repairer_cost", "Cost of a repairer", (59, 67, 73, 127, 149, 173)),
)


def _radar(data: Variant, reserves: int = 0) -> GroupSeries:
    lives = data.antenna_life, data.receiver_life, data.display_life
    return GroupSeries([Group(1 / life, reserves=reserves) for life in lives])


def _radar_rate(data: Variant) -> float:
    return float(1 / data.antenna_life + 1 / data.receiver_life + 1 / data.display_life)


def _generators(data: Variant, load: float, required: int = 0) -> Group:
    required = required or data.required
    reserves = data.installed - required
    return Group(1 / data.generator_life, reserves=reserves, required=required, standby=load)


def _group_keys(
    data: Variant, name: str, group: Group, mistaken: dict[str, Group], hints: tuple[str, str]
) -> Keys:
    survival = {text: float(other.reliability(data.voyage)) for text, other in mistaken.items()}
    lives = {text: other.mttf for text, other in mistaken.items()}
    right = float(group.reliability(data.voyage))
    return [
        Probability(f"{name}_reliability", right, hint=hints[0], slips=survival),
        Hours(f"{name}_mttf", group.mttf, hint=hints[1], slips=lives),
    ]


@question(points=2)
def _series(data: Variant) -> Keys:
    total = data.antenna_life + data.receiver_life + data.display_life
    mistaken = {
        "You added the mean lives. Add the rates.": Group(1 / total),
        "You averaged the mean lives. Add the rates.": Group(3 / total),
        "That is the receiver alone. All three must work.": Group(1 / data.receiver_life),
    }
    hints = "A series behaves like one unit with the sum of the rates.", "It is 1 over that sum."
    return _group_keys(data, "radar", Group(_radar_rate(data)), mistaken, hints)


@question(points=2)
def _two_radars(data: Variant) -> Keys:
    whole = float(Group(_radar_rate(data), reserves=1).reliability(data.voyage))
    each = float(_radar(data, reserves=1).reliability(data.voyage))
    squared = float(_radar(data).reliability(data.voyage)) ** 2
    return [
        Probability(
            "two_radars",
            whole,
            hint="The pair fails only if both radars do.",
            slips={"That duplicates each unit.": each, "That needs both radars.": squared},
        ),
        Probability(
            "paired_units",
            each,
            hint="Find the reliability of each pair, then multiply the three.",
            slips={"That duplicates the whole radar.": whole},
        ),
    ]


@question(points=2)
def _hot(data: Variant) -> Keys:
    swapped = data.installed - data.required + 1
    mistaken = {
        "You swapped k with n − k + 1, the failures that stop it.": _generators(data, 1, swapped),
        "That needs every generator: you used n for k.": _generators(data, 1, data.installed),
        "That needs only one generator.": _generators(data, 1, 1),
        "That leaves out the state with exactly k working.": _generators(
            data, 1, data.required + 1
        ),
    }
    hints = "Add the binomial terms from k working up to n.", "Add the mean stay in each state."
    return _group_keys(data, "hot", _generators(data, 1), mistaken, hints)


@question(points=3)
def _cold(data: Variant) -> Keys:
    def model(
        change: Callable[[int, int], tuple[int, int]], load: float = 0
    ) -> Callable[..., object]:
        def survival(t: float, rate: float, required: int, reserves: int) -> object:
            k, b = change(required, reserves)
            return Group(rate, required=k, reserves=b, standby=load).reliability(t) if b >= 0 else 0

        return survival

    cases = [
        {"t": t, "rate": 1 / data.generator_life, "required": k, "reserves": b}
        for t, k, b in product((data.voyage, 3 * data.voyage, 0), (1, 3), (0, 1, 4))
    ]
    slips = {
        "Your sum stops one term early. The group survives b failures.": model(
            lambda k, b: (k, b - 1)
        ),
        "Your sum has a term too many. Failure b + 1 stops the group.": model(
            lambda k, b: (k, b + 1)
        ),
        "All k working units can fail, so failures come at rate kλ.": model(lambda k, b: (1, b)),
        "Cold reserves do not fail: you used n for k.": model(lambda k, b: (k + b, b)),
        "That is for hot reserves.": model(lambda k, b: (k, b), load=1),
    }
    hint = "The number of failures by t is Poisson."
    reference = model(lambda k, b: (k, b))
    unseen = random_cases(
        t=range(500, 6001), rate=between(2e-4, 4e-4), required=range(1, 4), reserves=range(5)
    )
    return [
        FunctionKey(
            "cold_reliability", reference, cases=cases, hint=hint, slips=slips, unseen=unseen
        )
    ]


@question(points=2)
def _warm(data: Variant) -> Keys:
    mistaken = {
        "That is for hot reserves.": _generators(data, 1),
        "That is for cold reserves.": _generators(data, 0),
        "That is for a load of 1 − α.": _generators(data, 1 - data.load),
    }
    hints = (
        "Each row of the generator matrix sums to 0. Use expm, not exp.",
        "Add 1/rate over the states with b, b − 1, …, 0 reserves left.",
    )
    return _group_keys(data, "warm", _generators(data, data.load), mistaken, hints)


def _down(
    rate: float, repair_time: float, reserves: int, repairers: int, *, load: float = 1
) -> float:
    return RepairableGroup(
        rate, repair_time=repair_time, reserves=reserves, repairers=repairers, standby=load
    ).long_run_unavailability


@question(points=3)
def _repair(data: Variant) -> Keys:
    cases = [
        {"rate": 1 / data.pump_life, "repair_time": hours, "reserves": b, "repairers": r}
        for hours, b, r in product((data.repair_time, 2000), (0, 1, 4), (1, 2, 6))
    ]
    slips: dict[str, Callable[..., object]] = {
        "Only min(j, r) repairers are busy in state j, not all r.": lambda rate, hours, b, r: _down(
            rate, hours / r, b, 1
        ),
        "That ignores the number of repairers: it is for one.": lambda rate, hours, b, r: _down(
            rate, hours, b, 1
        ),
        "That has a repairer for every failed unit.": lambda rate, hours, b, r: _down(
            rate, hours, b, b + 1
        ),
        "That is for cold reserves. Hot ones fail too.": lambda *case: _down(*case, load=0),
    }
    hint = "The states run from 0 to b + 1, and the last is the down state."
    unseen = random_cases(
        rate=between(6e-4, 1.1e-3),
        repair_time=range(150, 2001),
        reserves=range(5),
        repairers=range(1, 7),
    )
    return [
        FunctionKey("unavailability", _down, cases=cases, hint=hint, slips=slips, unseen=unseen)
    ]


@question(points=3)
def _design(data: Variant) -> Keys:
    pumps = Stage(
        "Pumps",
        failure_rate=1 / data.pump_life,
        repair_time=data.repair_time,
        reserve_cost=data.pump_cost,
        repairer_cost=data.repairer_cost,
    )
    best = cheapest_design([pumps], target=1 - data.allowed)
    hint = "Try every pair, keep those that meet the requirement, and take the cheapest."
    return [
        Whole("best_reserves", best.reserves[0], hint=f"{hint} Give b, not n."),
        Whole("best_repairers", best.repairers[0], hint=hint),
        Probability("best_unavailability", best.unavailability, hint=hint),
    ]


LAB = LabDefinition(
    0, _PARAMETERS, [_series, _two_radars, _hot, _cold, _warm, _repair, _design], written_points=3
)
