"""The keys to chapter 9's exercises."""

import math

from ...._models.exact.performance import Performance, exact
from ...._models.optimization.indices import KitAvailability
from ...._models.optimization.optimize import optimize
from ...._models.optimization.redundancy import Component, allocate_redundancy
from ...._models.parts import Part
from ...._models.strategies import Emergency, Periodic
from ...._models.system import System
from ...answers.exercise import exercise
from ...answers.keys import Hours, Key, Probability, Whole
from .. import YEAR
from .calculators import pump_downtime, station
from .routes import customary, direct, rated


def _series(rates: tuple[float, float], stocks: tuple[int, int], period: float) -> Performance:
    parts = [
        Part(name, failure_rate=rate, strategy=Periodic(period=period))
        for name, rate in zip("AB", rates, strict=True)
    ]
    return exact(System(parts), dict(zip("AB", stocks, strict=True)))


@exercise("9.1")
def next_spare() -> list[Key]:
    now, *after = (
        float(_series((0.5, 2), stocks, 1).reliability(1)) for stocks in ((1, 3), (2, 3), (1, 4))
    )
    slips = {"That is 1 − R. The loss is −ln R.": 1 - now, "That is R. The loss is −ln R.": now}
    gains = [
        Key(
            f"Gain of one more {name}",
            math.log(better / now),
            hint="It is the fall in that type's −ln R.",
            slips={"That is the rise in R, and not in ln R.": better - now},
        )
        for name, better in zip(("drive", "lamp"), after, strict=True)
    ]
    return [Key("Loss of the kit", -math.log(now), hint="Add two losses.", slips=slips), *gains]


@exercise("9.2")
def empty_shelf() -> list[Key]:
    strategy = Emergency(period=YEAR, delivery_time=24)
    system = System([Part("Board", failure_rate=5e-5, installed=2, strategy=strategy, price=1)])
    usual, right = customary(system, YEAR, 0.99), direct(system, YEAR, 0.99)
    return [
        Whole(
            "Spares by the customary route",
            usual.cost,
            hint="With no reserve the required K is the required R. Try the smallest stock.",
            slips={"That is the stock really needed.": right.cost},
        ),
        Probability(
            "True reliability with them",
            1 - usual.risk,
            hint="A delivery is called only after the stop.",
            slips={"Both boards can fail.": math.exp(-5e-5 * YEAR)},
        ),
        Whole(
            "Spares needed",
            right.cost,
            hint="Use the Poisson sum (5.1).",
            slips={
                "With that many, the kit just misses the requirement.": right.cost - 1,
                "One too many: the stop comes at demand L + 1.": right.cost + 1,
            },
        ),
    ]


@exercise("9.3")
def mean_life() -> list[Key]:
    first, second, both = (
        _series((2e-4, 3e-4), stocks, 1e6).mttf for stocks in ((1, 0), (0, 1), (1, 1))
    )
    hint = "Multiply the two reliabilities, and then integrate."
    added = "That adds the types' values of 1/MTTF, which holds only for exponential lives."
    return [
        Hours(
            "MTTF with a spare of the first type",
            first,
            hint=hint,
            slips={"That is with a spare of the second type.": second, added: 1 / 4e-4},
        ),
        Hours("MTTF with a spare of each", both, hint=hint, slips={added: 1 / 2.5e-4}),
    ]


@exercise("9.4")
def chord() -> list[Key]:
    def bound(low: float, high: float) -> float:
        share = (0.3 - low) / (high - low)
        return (1 - share) * math.exp(-low) + share * math.exp(-high)

    hint = "The chord joins the points of exp(−y) at the two limits."
    slips = {"That is the true value, and not the chord.": math.exp(-0.3)}
    return [
        Key("Chord between 0 and 1.2", bound(0, 1.2), hint=hint, slips=slips, tolerance=0.002),
        Key("Chord between 0.1 and 0.5", bound(0.1, 0.5), hint=hint, slips=slips, tolerance=0.002),
    ]


@exercise("9.5")
def stopped_search() -> list[Key]:
    def gap(bound: float) -> float:
        return 1 - math.log(bound) / math.log(0.95)

    return [
        Whole(
            "Branches still to search",
            2,
            hint="Which could hold a kit better than the one in hand?",
            slips={"A branch whose bound only equals the best kit cannot beat it.": 3},
        ),
        Probability(
            "Gap",
            gap(0.97),
            hint="Compare the losses, −ln R, of the kit and of the highest bound.",
            slips={
                "That compares reliabilities. The gap compares losses.": 1 - 0.95 / 0.97,
                "Use the highest bound: the best kit may be in that branch.": gap(0.962),
            },
        ),
    ]


@exercise("9.6")
def break_even() -> list[Key]:
    rate = 5e-5
    built_in, shelved = pump_downtime(rate, 2, 0, "hot"), pump_downtime(rate, 3, 0)
    slips = {
        "Take away the downtime that the single pump has with its three spares.": built_in / rate,
        "Only one pump is at work without the reserve: divide by λ, not 2λ.": (
            (built_in - shelved) / (2 * rate)
        ),
    }
    hint = "Find both unavailabilities with instant replacement."
    return [Hours("Break-even time, h", (built_in - shelved) / rate, hint=hint, slips=slips)]


@exercise("9.7")
def mixture() -> list[Key]:
    kinds = [
        Component("plain", reliability=0.8, cost=2),
        Component("good", reliability=0.9, cost=3),
    ]
    alike, mixed = (
        allocate_redundancy({"Stage": kinds}, budget=7, mixed=flag).unreliability
        for flag in (False, True)
    )
    hint = "List what the budget can buy, and multiply the chances of failure."
    return [
        Probability(
            "Least Q with one make",
            alike,
            hint=hint,
            slips={"That is for two good units. Try the plain ones.": 0.1**2},
        ),
        Probability(
            "Least Q with mixing", mixed, hint=hint, slips={"A mixture does better.": alike}
        ),
    ]


@exercise("9.8")
def safety_factor() -> list[Key]:
    strict = rated(optimize(station(), KitAvailability(), target=0.9988), YEAR)
    usual, right = customary(station(), YEAR, 0.98), direct(station(), YEAR, 0.98)
    return [
        Key(
            "Cost of the kit",
            strict.cost,
            hint="Optimise sk.KitAvailability() with the new target.",
            slips={
                "That is with no safety factor.": usual.cost,
                "That is the cheapest kit for the reliability itself.": right.cost,
            },
        ),
        Probability(
            "Its true reliability",
            1 - strict.risk,
            hint="Rate the kit with sk.exact.",
            slips={"That is with no safety factor.": 1 - usual.risk},
        ),
    ]
