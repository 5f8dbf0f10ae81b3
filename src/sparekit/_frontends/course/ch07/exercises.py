"""The keys to chapter 7's exercises."""

import math
from dataclasses import replace

from scipy import optimize

from ...._models.exact.performance import exact
from ...._models.parts import Part, Priority
from ...._models.repair import RepairableGroup
from ...._models.strategies import Continuous
from ...._models.structures.elements import units
from ...._models.structures.gates import Parallel, Series
from ...._models.system import System
from ...answers.exercise import exercise
from ...answers.keys import Hours, Key, Probability, Whole
from .loop import Loop


@exercise("7.1")
def pumps() -> list[Key]:
    loop = Loop(1e-3, 300, standby="cold")
    wrong = {
        "That counts the reserve as hot.": replace(loop, standby="hot").exact(1),
        "That is for one bench. In state j, units return at rate jμ.": (
            replace(loop, benches=1).exact(1)
        ),
        "Your chain ends one state early: it is down at L + b + 1.": loop.exact(0),
    }
    return [
        Probability(
            "Unavailability, U",
            loop.down(1),
            hint="The states run from 0 to 3.",
            slips={text: other.long_run_unavailability for text, other in wrong.items()},
        ),
        Hours(
            "MTTF, h",
            loop.exact(1).mttf,
            hint="Add all three passage times.",
            slips={text: other.mttf for text, other in wrong.items()},
        ),
    ]


@exercise("7.2")
def between_stops() -> list[Key]:
    ship, stop = Loop().exact(2), 400 / 4
    spell = stop * ship.long_run_availability / ship.long_run_unavailability
    from_full = "That uses the MTTF, which starts from a full shelf."
    return [
        Hours(
            "Mean time from a restart to the next stop, h",
            spell,
            hint="A restart leaves the chain in state D − 1.",
            slips={from_full: ship.mttf},
        ),
        Key(
            "Stops in a year",
            8760 / (spell + stop),
            hint="There is one stop in each cycle of up and down.",
            slips={from_full: 8760 / ship.mttf},
        ),
    ]


@exercise("7.3")
def winches() -> list[Key]:
    loop = Loop(1e-3, 600, benches=2, installed=4, required=4)
    least = replace(loop, benches=3).least_spares(0.01)
    slips = {
        "That is for unlimited benches.": replace(loop, benches=None).least_spares(0.01),
        "With that many, the group just misses the requirement.": least - 1,
    }
    return [
        Probability(
            "Floor with two benches",
            loop.down(150),
            hint="In the long run, repairs must equal failures.",
            slips={
                "That is for one bench.": replace(loop, benches=1).down(150),
                "That is the formula for a hot pair.": 0.4 / 4.4,
            },
        ),
        Whole("Spares with three benches", least, hint="Use μ·min(j, 3) in (7.2).", slips=slips),
    ]


@exercise("7.4")
def quick_fitting() -> list[Key]:
    def longest(standby: str, repairers: int = 2) -> float:
        def excess(time: float) -> float:
            pair = RepairableGroup(
                8e-4, repair_time=time, reserves=1, repairers=repairers, standby=standby
            )
            return pair.long_run_unavailability - 1e-5

        return float(optimize.brentq(excess, 0.01, 100))

    hot, hint = longest("hot"), "With endless spares, fitting plays the part of repair."
    slips = {"That is for one unit with no reserve.": 1e-5 / 8e-4}
    one_fitter = "Both units can be fitted at once."
    return [
        Hours("Hot reserve, h", hot, hint=hint, slips=slips | {one_fitter: longest("hot", 1)}),
        Hours(
            "Cold reserve, h",
            longest("cold"),
            hint=hint,
            slips={"That is for a hot reserve, or for fitting one unit at a time.": hot},
        ),
    ]


@exercise("7.5")
def echo_sounder() -> list[Key]:
    loop = Loop(5e-4, 240, installed=1)
    bare, slow = loop.down(1), "A stop ends at rate 2μ: two units are in the loop."
    hint = "Multiply U by the chance that a stop outlasts the reserve."
    exponential = replace(loop, time_reserve=180).down(1)
    return [
        Probability(
            "U with an exponential reserve",
            exponential,
            hint=hint,
            slips={"That has no time reserve.": bare, slow: bare / 1.75},
        ),
        Probability(
            "U with a fixed reserve",
            bare * math.exp(-1.5),
            hint=hint,
            slips={"That reserve is exponential.": exponential, slow: bare * math.exp(-0.75)},
        ),
    ]


@exercise("7.6")
def counting_states() -> list[Key]:
    def states(priority: Priority | None) -> int:
        loop, places = Continuous(delivery_time=400), units("Unit", 10)
        part = Part("Unit", failure_rate=8e-4, installed=10, strategy=loop, priority=priority)
        pairs = Series(*map(Parallel, places[::2], places[1::2]))
        return exact(System([part], pairs), {"Unit": 3}).states

    hint = "Count the states with spares on the shelf, the other up states, and the down states."
    apart, lumped = states(Priority(range(10))), states(None)
    shelf = "Add the states with spares on the shelf."
    slips = {shelf: apart - 3, "Only one pair can be dead: failures then cease.": 2**10 + 3}
    return [
        Whole("States without lumping", apart, hint=hint, slips=slips),
        Whole("States with lumping", lumped, hint=hint, slips={shelf: lumped - 3}),
    ]


@exercise("7.7")
def benches_or_spares() -> list[Key]:
    stocks = {r: Loop(delivery_time=800, benches=r).least_spares(1e-3) for r in range(2, 8)}
    costs = {r: 50 * r + 20 * spares for r, spares in stocks.items()}
    best = min(costs, key=costs.__getitem__)
    fewest = "That is with the fewest benches that can do it. Another saves spares."
    hint = "For each number of benches above ρ, find the least stock."
    return [
        Whole("Benches", best, hint=hint, slips={fewest: 2}),
        Whole("Spares", stocks[best], hint=hint, slips={fewest: stocks[2]}),
        Key("Cost", costs[best], hint=hint, slips={fewest: costs[2]}),
    ]
