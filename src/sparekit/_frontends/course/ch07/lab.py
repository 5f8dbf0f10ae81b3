"""Lab 7: a repair loop for the ship's thruster drives. The data are invented."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import product
from typing import Any

from ...._models.repair import RepairableGroup
from ...answers.function_key import FunctionKey
from ...answers.keys import Key, Probability, Whole
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import between, random_cases
from ...labs.variants import Parameter, Variant
from .loop import Loop

_PARAMETERS = (
    Parameter("rate", "Failures of one drive per hour", [n / 1e6 for n in range(700, 901)]),
    Parameter("loop_time", "Mean time in the repair loop, h", range(540, 701)),
    Parameter("spares", "Spares in the present kit", (3, 4, 5)),
    Parameter("benches", "Benches in the present workshop", (2, 3)),
    Parameter("voyage", "Length of a voyage, h", range(1500, 3001, 10)),
    Parameter("reserve", "Time reserve, h", range(150, 301)),
    Parameter("stages", "Stages that stand for the time reserve", (3, 4, 5, 6)),
    Parameter("fitting_time", "Mean time to fit a spare, h", [n / 10 for n in range(20, 51)]),
    Parameter("allowed", "Unavailability allowed", (1e-4, 1.5e-4, 2e-4, 3e-4)),
)

_Index = Callable[[Loop, int], float]


def _drives(rate: float, loop_time: float, benches: int | None = None) -> Loop:
    return Loop(rate, loop_time, benches, installed=3, required=2)


def _present(data: Variant) -> Loop:
    return _drives(data.rate, data.loop_time, data.benches)


def _function_key(label: str, index: _Index, data: Variant, hint: str) -> FunctionKey:
    def changed(fewer: int = 0, **changes: Any) -> Callable[..., object]:
        def function(rate: float, loop_time: float, spares: int, benches: int) -> float:
            loop = _drives(rate, loop_time, benches)
            return index(replace(loop, **changes), spares - fewer)

        return function

    loads, sizes = ((data.rate, data.loop_time), (2e-4, 300)), ((0, 1), (2, 1), (3, 2), (4, 50))
    cases = [
        {"rate": rate, "loop_time": time, "spares": spares, "benches": benches}
        for (rate, time), (spares, benches) in product(loads, sizes)
    ]
    slips = {
        "That ignores the benches: at most r units are repaired at once.": changed(benches=None),
        "That is for one bench, whatever their number.": changed(benches=1),
        "That stops at the first unfilled demand. One drive is a reserve.": changed(required=3),
        "That needs only one drive. Two are required.": changed(required=1),
        "Your chain has one state too many: it is down at L + 2.": changed(fewer=-1),
    }
    unseen = random_cases(
        rate=between(2e-4, 9e-4), loop_time=range(300, 701), spares=range(5), benches=range(1, 7)
    )
    return FunctionKey(label, changed(), cases=cases, hint=hint, slips=slips, unseen=unseen)


@question(points=2)
def _floor(data: Variant) -> Keys:
    rho = 3 * data.rate * data.loop_time
    demands = {"The hot reserve fails too.": rho * 2 / 3, "That is for one drive.": rho / 3}
    floors = {
        "That is for a group with no reserve.": 1 - 1 / rho,
        "That is for a hot pair. Here two of three are required.": (rho - 1) / (rho + 1),
    }
    floor = _drives(data.rate, data.loop_time, 1).down(150)
    return [
        Key("demand", rho, hint="It is Λ times the time in the loop.", slips=demands),
        Probability("floor", floor, hint="The last failure comes at rate 2λ.", slips=floors),
    ]


@question(points=3)
def _unavailability(data: Variant) -> Keys:
    hint = "Failures come at rate 3λ up to state L, and at 2λ in state L + 1."
    return [_function_key("unavailability", Loop.down, data, hint)]


@question(points=3)
def _mean_life(data: Variant) -> Keys:
    hint = "Add the passage times out of every state from 0 to L + 1."
    return [_function_key("mttf", lambda loop, spares: loop.exact(spares).mttf, data, hint)]


@question(points=2)
def _voyage(data: Variant) -> Keys:
    ship = _present(data).exact(data.spares)
    risk, short_cut = float(ship.unreliability(data.voyage)), -math.expm1(-data.voyage / ship.mttf)
    slips = {
        "That is U(t). Remove the arrow out of the down state.": float(
            ship.unavailability(data.voyage)
        ),
        "That is the short cut. Use the generator.": short_cut,
    }
    ratios = {"Divide the other way round.": risk / short_cut}
    return [
        Probability("risk", risk, hint="Take the last entry of the first row.", slips=slips),
        Key("ratio", short_cut / risk, hint="Compare unreliabilities.", slips=ratios),
    ]


@question(points=2)
def _time_reserve(data: Variant) -> Keys:
    loop = _present(data)
    bare, ends = loop.down(data.spares), data.benches * data.reserve / data.loop_time
    staged, exponential = (
        replace(loop, time_reserve=data.reserve, stages=stages).down(data.spares)
        for stages in (data.stages, 1)
    )
    hint, slips = "A stop ends when any bench finishes.", {"That is for one stage.": exponential}
    one_bench = {"Every bench is busy during a stop.": bare * math.exp(-ends / data.benches)}
    return [
        Probability("staged", staged, hint=hint, slips=slips),
        Probability("fixed", bare * math.exp(-ends), hint=hint, slips=slips | one_bench),
    ]


@question(points=2)
def _exact_purchase(data: Variant) -> Keys:
    least = _drives(data.rate, data.loop_time).least_spares(data.allowed)
    ceiling, one_fitter = (
        RepairableGroup(
            data.rate, repair_time=data.fitting_time, required=2, reserves=1, repairers=fitters
        ).long_run_unavailability
        for fitters in (2, 1)
    )
    stocks = {"With that many, the drives just miss the requirement.": least - 1}
    slips = {
        "Two drives can be fitted at once.": one_fitter,
        "That is for a hot pair.": (1 + 1 / (data.rate * data.fitting_time)) ** -2,
    }
    return [
        Whole("exact_spares", least, hint="Raise L until U is small enough.", slips=stocks),
        Probability("least_possible", ceiling, hint="Fitting acts as repair.", slips=slips),
    ]


@question(points=3)
def _approximate_purchase(data: Variant) -> Keys:
    loop = _drives(data.rate, data.loop_time)
    least = loop.least_spares(data.allowed, approximately=True)
    promised, true = loop.approximately_down(least), loop.down(least)
    stocks = {"That is the exact method's stock.": loop.least_spares(data.allowed)}
    return [
        Whole("approximate_spares", least, hint="Erlang's formula has L + 1 lines.", slips=stocks),
        Probability(
            "promised", promised, hint="Δt is −ln K over 3λ.", slips={"That is exact.": true}
        ),
        Probability(
            "delivered",
            true,
            hint="Use your function, with the approximate method's stock.",
            slips={"That is the approximate value.": promised},
        ),
    ]


LAB = LabDefinition(
    7,
    _PARAMETERS,
    [
        _floor,
        _unavailability,
        _mean_life,
        _voyage,
        _time_reserve,
        _exact_purchase,
        _approximate_purchase,
    ],
    written_points=3,
)
