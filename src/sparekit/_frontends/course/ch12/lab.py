"""Lab 12: a network of ticket machines. The data are invented."""

from collections.abc import Callable
from functools import cache, partial

from ...._models.fleets.dynamics import recovery_time, steady_state
from ...._models.fleets.inputs import Centre, Element, Fleet
from ...._models.fleets.sizing import size
from ...answers.function_key import FunctionKey
from ...answers.keys import Hours, Key, Whole
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import random_cases
from ...labs.variants import Parameter, Variant
from .cases import stopped_by_shop

_PARAMETERS = (
    Parameter("sites", "Ticket machines, N", range(800, 1401, 5)),
    Parameter("main_life", "Controller: mean life, h", range(4000, 7001, 20)),
    Parameter("main_trip", "Controller: mean trip, h", range(8, 17)),
    Parameter("main_repair", "Controller: mean repair, h", range(50, 91)),
    Parameter("aux_life", "Card reader: mean life, h", range(2500, 4001, 20)),
    Parameter("aux_trip", "Card reader: mean trip, h", range(10, 19)),
    Parameter("aux_repair", "Card reader: mean repair, h", range(30, 61)),
    Parameter("backlog", "Controllers burnt out by a surge", range(150, 301)),
    Parameter("allowed", "Mean machines stopped by the shop, at most", (1.8, 1.9, 2.0)),
    Parameter("revenue", "Yearly revenue of a machine", range(50, 91)),
    Parameter("wage", "Yearly cost of a repairer", range(30, 51)),
)


def _fleet(data: Variant) -> Fleet:
    main = Element(
        "Controller", life=data.main_life, trip_time=data.main_trip, repair_time=data.main_repair
    )
    reader = Element(
        "Reader",
        life=data.aux_life,
        trip_time=data.aux_trip,
        repair_time=data.aux_repair,
        main=False,
    )
    return Fleet(data.sites, [main, reader])


@cache
def _fully_working(fleet: Fleet, couriers: int, repairers: int) -> float:
    centre = Centre(couriers=couriers, repairers=[99, repairers], spares=[99, 99])
    return steady_state(fleet, centre).fully_working


def _stopped(data: Variant, repairers: int, spares: int) -> float:
    return stopped_by_shop(data.sites, _fleet(data).elements[0], repairers, spares)


def _staffings(data: Variant) -> dict[int, float]:
    """The mean machines stopped for each number of repairers, with the formula's spares."""
    centre = size(_fleet(data)).centre
    counts = range(centre.repairers[0], centre.repairers[0] + 15)
    return {count: _stopped(data, count, centre.spares[0]) for count in counts}


@question(points=2)
def _ideal(data: Variant) -> Keys:
    sizes = size(_fleet(data))
    stopped, degraded = data.sites - sizes.running, sizes.running - sizes.fully_working
    running = {"That is the number running.": sizes.running}
    both = {"That includes the stopped machines.": stopped + degraded}
    return [
        Key("stopped", stopped, hint="It is N(1 − A₁).", slips=running),
        Key("degraded", degraded, hint="It is a₁ − b₁.", slips=both),
    ]


@question(points=2)
def _sizes(data: Variant) -> Keys:
    centre = size(_fleet(data)).centre
    counts = {
        "couriers": centre.couriers,
        "repairers": centre.repairers[0],
        "spares": centre.spares[0],
    }
    slip = "That is one too few. Round the load up."
    return [
        Whole(label, count, hint="Use (12.4) and (12.5).", slips={slip: count - 1})
        for label, count in counts.items()
    ]


@question(points=3)
def _bottleneck(data: Variant) -> Keys:
    fleet = _fleet(data)
    centre = size(fleet).centre
    v, r = centre.couriers, centre.repairers[1]
    pairs = (v + 2, r + 2), (v - 1, r + 2), (v + 2, r - 2), (v - 1, 2)
    cases = [{"couriers": couriers, "repairers": repairers} for couriers, repairers in pairs]
    slips: dict[str, Callable[..., object]] = {
        "The stopped machines take their couriers first: use c, not v.": lambda v, r: min(
            size(fleet).fully_working,
            v * data.aux_life / data.aux_trip,
            r * data.aux_life / data.aux_repair,
        )
    }
    reference, hint = partial(_fully_working, fleet), "Take the least of the three in (12.6)."
    unseen = random_cases(couriers=range(v - 1, v + 3), repairers=range(2, r + 3))
    return [
        FunctionKey("fully_working", reference, cases=cases, hint=hint, slips=slips, unseen=unseen)
    ]


@question(points=2)
def _recovery(data: Variant) -> Keys:
    fleet = _fleet(data)
    couriers = size(fleet).centre.couriers
    time = recovery_time(
        Fleet(data.sites, fleet.elements[:1]),
        Centre(couriers=couriers, repairers=[999], spares=[999]),
        backlog={"Controller": data.backlog},
        target=data.sites - 30,
    )
    slips = {
        "Controllers go on failing meanwhile.": (data.backlog - 30) * data.main_trip / couriers
    }
    return [Hours("recovery", time, hint="Use (12.7) with the capacity v/T_z.", slips=slips)]


@question(points=3)
def _shop(data: Variant) -> Keys:
    centre = size(_fleet(data)).centre
    r, n = centre.repairers[0], centre.spares[0]
    pairs = (r, n), (r + 2, 0), (r + 1, n + 5), (r - 1, n)
    cases = [{"repairers": repairers, "spares": spares} for repairers, spares in pairs]
    slips: dict[str, Callable[..., object]] = {
        "That is for one spare more. A site stops at j = L + 1.": lambda r, n: _stopped(
            data, r, n + 1
        )
    }
    reference, hint = partial(_stopped, data), "In state j, max(0, j − L) machines are stopped."
    unseen = random_cases(repairers=range(r, r + 5), spares=range(n + 6))
    return [
        FunctionKey("mean_stopped", reference, cases=cases, hint=hint, slips=slips, unseen=unseen)
    ]


@question(points=2)
def _margin(data: Variant) -> Keys:
    stopped = _staffings(data)
    least = min(count for count in stopped if stopped[count] <= data.allowed)
    slips = {"That just misses the requirement.": least - 1}
    return [
        Key("stopped_by_shop", stopped[min(stopped)], hint="Use question 2's resources."),
        Whole("safe_repairers", least, hint="Add one repairer at a time.", slips=slips),
    ]


@question(points=3)
def _profit(data: Variant) -> Keys:
    losses = {r: data.revenue * lost + data.wage * r for r, lost in _staffings(data).items()}
    best = min(losses, key=losses.__getitem__)
    slips = {"Add the wages to the lost revenue.": losses[best] - data.wage * best}
    return [
        Whole("best_repairers", best, hint="Stop when a repairer saves less than the wage."),
        Key("least_cost", losses[best], hint="It is wages plus lost revenue.", slips=slips),
    ]


LAB = LabDefinition(
    12,
    _PARAMETERS,
    [_ideal, _sizes, _bottleneck, _recovery, _shop, _margin, _profit],
    written_points=3,
)
