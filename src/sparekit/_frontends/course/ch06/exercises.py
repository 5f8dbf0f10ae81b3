"""The keys to chapter 6's exercises."""

import math
from dataclasses import replace
from itertools import count

import numpy as np
from scipy import special

from ...._models.stock_chain import StockChain
from ...._models.strategies import Emergency
from ...answers.exercise import exercise
from ...answers.keys import Hours, Key, Probability, Whole
from .. import YEAR
from .race import flights, group, mean_calls, race_lost, rated, unreliability

_LATE, _EARLY = (group(5e-5, 3, 2, trigger, 72) for trigger in ("unfilled", "empty"))


@exercise("6.1")
def power_supplies() -> list[Key]:
    late, early = race_lost(_LATE, 2), race_lost(_EARLY, 2)
    full = early / late
    hint = "Multiply one factor for each failure that must beat the delivery."
    late_slips = {
        "At the call one position is already empty, so two units are running.": full,
        "Either of the two running units may fail.": 5e-5 / (5e-5 + 1 / 72),
    }
    early_slips = {
        "That is only the first round. The reserve gives a second.": full,
        "The second round is run with two units, not three.": full**2,
        "The first round is run with three units, not two.": late**2,
    }
    return [
        Probability("ζ, calling at an unfilled demand", late, hint=hint, slips=late_slips),
        Probability("ζ, calling at the empty shelf", early, hint=hint, slips=early_slips),
    ]


@exercise("6.2")
def rare_calls() -> list[Key]:
    demand, lost = _EARLY.demand_rate * YEAR, race_lost(_EARLY, 2)
    slips = {
        "That counts only the first call. Add the later ones.": float(special.gammainc(2, demand)),
        "The shelf is empty at demand L, not L + 1.": mean_calls(demand, 3),
        "Demands left over at the end of the year make no call.": demand / 2,
    }
    calls, hint = mean_calls(demand, 2), "Every second demand makes a call."
    scaled = {text: wrong * lost for text, wrong in slips.items()}
    return [
        Key("Calls in a year, H₀", calls, hint=hint, slips=slips),
        Probability("Q over a year, by H₀ζ", calls * lost, hint=hint, slips=scaled),
    ]


@exercise("6.3")
def display() -> list[Key]:
    part = group(3e-5, 1, 1, "unfilled", 48)
    result, risk = rated(part, 1), unreliability(part, 1)
    risk_slips = {
        "That is the share of time down, not the chance of a stop.": result.long_run_unavailability,
        "The first failure only uses the spare.": unreliability(part, 0),
    }
    life_slips = {
        "That leaves out the yearly run, which refills the shelf.": 2 / 3e-5,
        "The area under R in one period is a little less than T.": YEAR / risk,
    }
    return [
        Probability("Q over a year", risk, hint="What is the head start?", slips=risk_slips),
        Hours("MTTF, h", result.mttf, hint="Use (6.1).", slips=life_slips, tolerance=0.005),
    ]


@exercise("6.4")
def no_supply_run() -> list[Key]:
    part = group(1e-4, 2, 1, "unfilled", 720)
    rates = StockChain(part, 2).rates
    generator = (rates - np.diag(rates.sum(axis=1)))[:-1, :-1]
    life, lost = float(np.linalg.solve(-generator, np.ones(4))[0]), race_lost(part, 2)
    slips = {
        "That leaves out the time that the races take.": 3 / 2e-4 / lost,
        "The call comes at demand L + 1, not L.": life - 1 / 2e-4 / lost,
        "That keeps the yearly run.": rated(part, 2).mttf,
    }
    return [Hours("MTTF, h", life, hint="Divide the mean cycle by ζ.", slips=slips)]


@exercise("6.5")
def one_unit_a_flight() -> list[Key]:
    full = group(1e-3, 3, 1, "unfilled", 200)
    single = replace(full, strategy=Emergency(period=YEAR, delivery_time=200, content="unit"))
    rates = StockChain(single, 0).rates
    generator = (rates - np.diag(rates.sum(axis=1)))[1:-1, 1:-1]
    lost = float(np.linalg.solve(-generator, rates[1:-1, -1])[0])
    slips = {"That lets any delivery end the race. One unit may not.": race_lost(full, 0)}
    hint = "Write one equation for each of the two states in the race."
    return [Probability("Probability of losing the race", lost, hint=hint, slips=slips)]


@exercise("6.6")
def how_many_runs() -> list[Key]:
    share = 36 / 12_000
    error, runs = math.sqrt(share * (1 - share) / 12_000), 1.96**2 * (1 - share) / share / 0.05**2
    width_slips = {
        "That is one standard error. Multiply by 1.96.": error,
        "That is the whole width. Give half of it.": 2 * 1.96 * error,
    }
    run_slips = {
        "That makes one standard error 5%. Include the factor 1.96.": runs / 1.96**2,
        "The width falls as the square root of the runs.": 12_000 * 1.96 * error / share / 0.05,
    }
    return [
        Key("Half-width of the interval", 1.96 * error, hint="Use (6.9).", slips=width_slips),
        Key("Runs needed", runs, hint="Set the half-width to 0.05 Q.", slips=run_slips),
    ]


@exercise("6.7")
def fog() -> list[Key]:
    square = 0.9 * 24**2 + 0.1 * 504**2
    lost, ratio = 2e-4 * 1e-4 * square / 2, square / (2 * 72**2)
    lost_slips = {
        "Take the mean of the square, not the square of the mean.": 1e-8 * 72**2,
        "Divide by z!, which is 2.": 2 * lost,
    }
    ratio_slips = {"That compares with a fixed time, not an exponential one.": 2 * ratio}
    hint = "The head start is 2, so find the mean of W²."
    return [
        Probability("ζ, by (6.10)", lost, hint=hint, slips=lost_slips),
        Key("Ratio to exponential deliveries", ratio, hint=hint, slips=ratio_slips),
    ]


@exercise("6.8")
def valve_drives() -> list[Key]:
    late, early = (group(3.5e-4, 1, 1, trigger, 48) for trigger in ("unfilled", "empty"))
    many, few = (
        next(n for n in count(1) if unreliability(part, n) <= 0.01) for part in (late, early)
    )
    costs = {n: 2000 * n + 15_000 * flights(early, n) for n in range(few, 12)}
    best, smallest = min(costs, key=costs.__getitem__), "That is the smallest stock allowed."
    by_share = next(n for n in count() if rated(late, n).long_run_unavailability <= 0.01)
    slips = {
        "That limits the share of time down, not the chance of a stop.": by_share,
        "One too many: the stop comes at demand L + 1.": many + 1,
    }
    hint = "Add the cost of the stock and of the flights, for each stock that is allowed."
    return [
        Whole("Spares, calling at an unfilled demand", many, hint="Here z = 0.", slips=slips),
        Whole("Best stock, calling at the empty shelf", best, hint=hint, slips={smallest: few}),
        Key("Its yearly cost", costs[best], hint=hint, slips={smallest: costs[few]}),
    ]
