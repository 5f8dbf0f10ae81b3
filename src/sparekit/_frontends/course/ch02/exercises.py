"""The keys to chapter 2's exercises."""

import math

from ...._models.repair import RepairableGroup
from ...._models.strategies import Continuous
from ...answers.exercise import exercise
from ...answers.keys import Hours, Key, Probability
from .. import YEAR
from .calculators import group
from .slips import stock_keys


def _pair(rate: float, restoration: float, repairers: int = 2, load: float = 1) -> RepairableGroup:
    return RepairableGroup(
        rate, repair_time=restoration, reserves=1, repairers=repairers, standby=load
    )


@exercise("2.1")
def no_reserve() -> list[Key]:
    share, rate = 0.98, 4 * 5e-5
    ready, survives = 1 / (1 + rate * 24), math.exp(-rate * 720)
    unlimited, one = "That is with unlimited spares. Multiply by K.", "All four units can fail."
    instant = "That is for instant replacement."
    return [
        Probability(
            "Approximate availability",
            share * ready,
            hint="Find the availability with unlimited spares first.",
            slips={unlimited: ready, one: share / (1 + 5e-5 * 24), instant: share},
        ),
        Probability(
            "Approximate reliability",
            share * survives,
            hint="With unlimited spares, every failure is still a stop.",
            slips={unlimited: survives, one: share * math.exp(-5e-5 * 720), instant: share},
        ),
    ]


@exercise("2.2")
def hot_pair() -> list[Key]:
    rate, delay = 2e-4, -math.log(0.95) / 4e-4
    pair, unfitted = _pair(rate, 10 + delay), _pair(rate, delay)
    forgot = "Add the replacement time to the delay."
    return [
        Hours(
            "Mean delay Δt, h",
            delay,
            hint="Divide −ln K by the demand rate.",
            slips={"Both units draw on the kit: Λ = 2λ.": 2 * delay, "Use −ln K.": 0.05 / 4e-4},
        ),
        Probability(
            "Approximate unavailability",
            pair.long_run_unavailability,
            hint="Each unit has its own repairer.",
            slips={
                forgot: unfitted.long_run_unavailability,
                "That has one repairer for both units.": (
                    _pair(rate, 10 + delay, 1).long_run_unavailability
                ),
                "Keep the denominator of the formula.": (rate * (10 + delay)) ** 2,
            },
        ),
        Hours(
            "Approximate MTTF, h",
            pair.mttf,
            hint="Exercise 0.7 has the formula.",
            slips={forgot: unfitted.mttf},
        ),
    ]


@exercise("2.3")
def cold_pair() -> list[Key]:
    delay = -math.log(0.96) / 1e-4
    slips = {
        "A cold reserve makes no demands: Λ = λ.": _pair(1e-4, delay / 2, load=0),
        "That has one repairer for both units.": _pair(1e-4, delay, 1, load=0),
        "That lets the reserve fail while it waits.": _pair(1e-4, delay),
    }
    return [
        Probability(
            "Approximate unavailability",
            _pair(1e-4, delay, load=0).long_run_unavailability,
            hint="Both arrows to the right have rate λ.",
            slips={text: pair.long_run_unavailability for text, pair in slips.items()},
        )
    ]


@exercise("2.4")
def working_back() -> list[Key]:
    slips = {"Divide by the reliability with unlimited spares; do not multiply.": 0.85 * 0.877}
    allowed = 0.005 / (2e-8 * 4380)
    return [
        Probability("K for the sensors", 0.85 / 0.877, hint="Solve (2.1) for K.", slips=slips),
        Probability(
            "K for the pair",
            math.exp(-2e-4 * (allowed - 20)),
            hint="Find the restoration time allowed, then the delay, then K.",
            slips={
                "Replacement uses up part of the time allowed.": math.exp(-2e-4 * allowed),
                "Both units draw on the kit: Λ = 2λ.": math.exp(-1e-4 * (allowed - 20)),
            },
        ),
    ]


@exercise("2.5")
def same_mean() -> list[Key]:
    even, hint = (2e-5 * 10) ** 2, "Find the mean of the square of the wait."
    mean = {"That squares the mean wait. Take the mean of the square.": even}
    fixed = {"The mean square of an exponential time is twice its squared mean.": 50 * even}
    return [
        Probability("U with the first kit", even, hint=hint),
        Probability("U with the second", 50 * even, hint=hint, slips=mean),
        Probability("U with the third", 100 * even, hint=hint, slips=mean | fixed),
    ]


@exercise("2.6")
def honest_estimate() -> list[Key]:
    shortage, stop = 3.89e-6, 336 / 4
    alone, fewer = "Any of the open orders ends the stop.", "When short, L + 1 orders are open."
    return [
        Hours(
            "Mean length of a stop, h",
            stop,
            hint="How many orders are on their way in the last state?",
            slips={alone: 336, fewer: 336 / 3},
        ),
        Probability(
            "Estimate of Q over a year",
            shortage * YEAR / stop,
            hint="Find the rate of stops from (2.7).",
            slips={
                "That is the approximate method's value.": shortage,
                alone: shortage * YEAR / 336,
                fewer: shortage * YEAR / 112,
            },
        ),
    ]


@exercise("2.7")
def two_reserves() -> list[Key]:
    slips = {"Divide the other way round.": 144 / 7.4, "You have lost a factor of two.": 7.4 / 72}
    hint = "After an unfilled demand, two failures in a row must beat the delivery."
    return [Key("Approximate ÷ true rate of stops", 7.4 / 144, hint=hint, slips=slips)]


@exercise("2.8")
def generators() -> list[Key]:
    labels = "Spares by the approximate method", "True U with that stock", "Spares really needed"
    return stock_keys(group(5e-4, Continuous(delivery_time=1000)), 2e-5, labels)
