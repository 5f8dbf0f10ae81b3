"""Lab 8: an ordering rule for a ship's water-maker. The data are invented."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import special

from ...._models.approximate import approximate
from ...._models.stock_chain import StockChain
from ...._models.strategies import Level, LevelTopUp
from ...._models.sufficiency import sufficiency
from ...._models.system import System
from ...._numerics import markov
from ...answers.function_key import FunctionKey
from ...answers.keys import Hours, Key, Probability, Whole
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import random_cases
from ...labs.variants import Parameter, Variant
from .. import YEAR
from .lab_search import contenders
from .rules import Bank, Rating, cheapest, rate_rule

_PARAMETERS = (
    Parameter("life", "Cartridge: mean life at full load, h", range(1100, 1701, 5)),
    Parameter("required", "Cartridges required, k", (4, 5)),
    Parameter("reserves", "Reserve cartridges, b", (2, 3)),
    Parameter("load", "Load on a reserve, α", [n / 100 for n in range(40, 81)]),
    Parameter("delivery_time", "Mean delivery time, h", range(170, 271)),
    Parameter("spares", "Present rule: spares, L", (6, 7)),
    Parameter("level", "Present rule: reorder level, m", (3, 4)),
    Parameter("holding", "Yearly cost of a place in the locker", range(60, 101)),
    Parameter("order", "Cost of an order", range(250, 401, 2)),
    Parameter("allowed", "Allowed chance of a stop in a year", (0.002, 0.003, 0.004)),
)


def _bank(data: Variant) -> Bank:
    return Bank(1 / data.life, data.required, data.reserves, data.load)


def _rule(data: Variant) -> Level:
    return Level(reorder_level=data.level, delivery_time=data.delivery_time)


def _present(data: Variant) -> Rating:
    return rate_rule(_bank(data), _rule(data), data.spares)


def _topped_up(data: Variant) -> Rating:
    rule = LevelTopUp(reorder_level=data.level, delivery_time=data.delivery_time)
    return rate_rule(_bank(data), rule, data.spares)


def _rho(data: Variant) -> float:
    return float(_bank(data).part(_rule(data)).demand_rate * data.delivery_time)


@question(points=2)
def _race(data: Variant) -> Keys:
    bank, rho, m = _bank(data), _rho(data), data.level
    unit, odds = data.delivery_time / data.life, rho / (1 + rho)
    rho_slips = {
        "That counts the reserves as hot.": unit * (data.required + data.reserves),
        "That leaves out the reserves, which fail too.": unit * data.required,
    }
    slips = {
        "That is the chance of a shortage. The reserves add rounds to the race.": odds ** (m + 1),
        "The failure rate falls as the reserves are lost.": odds ** (m + data.reserves + 1),
        "One round is missing: a stop takes m + b + 1 failures.": (
            bank.stop_chance(m - 1, data.delivery_time)
        ),
    }
    chance = bank.stop_chance(m, data.delivery_time)
    return [
        Key("rho", rho, hint="It is Λ times the mean delivery time.", slips=rho_slips),
        Probability("stop_chance", chance, hint="Multiply the rounds' chances.", slips=slips),
    ]


@question(points=2)
def _top_up(data: Variant) -> Keys:
    right, fixed = _topped_up(data), _present(data)
    hint, lots = "A cycle is L − m failures, and then a delivery.", "That is for a fixed lot."
    slips = {lots: fixed.yearly_orders, "That is per hour.": right.yearly_orders / YEAR}
    return [
        Hours("top_up_mttf", right.mttf, hint=hint, slips={lots: fixed.mttf}),
        Key("top_up_orders", right.yearly_orders, hint=hint, slips=slips),
    ]


@question(points=3)
def _first_step(data: Variant) -> Keys:
    bank, wait = _bank(data), data.delivery_time

    def mttf(spares: int, level: int, lot: int, group: Bank = bank) -> float:
        rule = Level(reorder_level=level, delivery_time=wait, lot=lot)
        return float(markov.mean_time_to_last(StockChain(group.part(rule), spares).rates))

    triples = (1, 0, 1), (9, 2, 7), (6, 3, 1), (8, 3, 2), (7, 4, 3), (14, 5, 9)
    cases = [dict(zip(("spares", "level", "lot"), triple, strict=True)) for triple in triples]
    slips: dict[str, Callable[..., object]] = {
        "That always orders L − m. Use the argument lot.": lambda spares, m, _: mttf(
            spares, m, spares - m
        ),
        "That is with top-up. A delivery brings only one lot.": lambda spares, m, _: (
            rate_rule(bank, LevelTopUp(reorder_level=m, delivery_time=wait), spares).mttf
        ),
        "That counts the reserves as hot.": lambda spares, m, lot: mttf(
            spares, m, lot, replace(bank, load=1)
        ),
    }
    hint = "Fill in the diagonal first, and then drop the last row and column."
    unseen = random_cases(
        spares=range(2, 15),
        level=lambda case: range(min(case["spares"], 6)),
        lot=lambda case: range(1, case["spares"] - case["level"] + 1),
    )
    return [FunctionKey("level_mttf", mttf, cases=cases, hint=hint, slips=slips, unseen=unseen)]


@question(points=3)
def _indices(data: Variant) -> Keys:
    right, other, text = _present(data), _topped_up(data), "That is with top-up."
    part = _bank(data).part(_rule(data))
    risk_slips = {
        text: other.unreliability,
        "That is U(t). For Q(t), let nothing leave the last state.": float(
            StockChain(part, data.spares).probabilities(YEAR)[-1]
        ),
        "That takes the time to a stop as exponential.": -math.expm1(-YEAR / right.mttf),
    }
    share_slips = {
        text: other.unavailability,
        "That is the kit's shortage. The reserves keep the group up for longer.": sufficiency(
            System([part]), {"Part": data.spares}
        ).unavailability,
    }
    order_slips = {text: other.yearly_orders, "That is per hour.": right.yearly_orders / YEAR}
    return [
        Probability("risk", right.unreliability, hint="It is 1 − R(t).", slips=risk_slips),
        Probability(
            "unavailability", right.unavailability, hint="Solve for p G = 0.", slips=share_slips
        ),
        Key(
            "orders",
            right.yearly_orders,
            hint="Lots arrive at rate μ while an order is open.",
            slips=order_slips,
        ),
    ]


@question(points=3)
def _design(data: Variant) -> Keys:
    costs = contenders(_bank(data), data)
    level, spares = best = cheapest(costs)
    smallest = min(costs, key=lambda pair: (pair[1], costs[pair]))
    hint = "Try every m below every L, and keep the pairs that meet the requirement."
    slips = {"That is the smallest stock allowed. A larger one saves orders.": costs[smallest]}
    return [
        Whole("best_level", level, hint=hint),
        Whole("best_spares", spares, hint=hint, slips={"That is the lot, L − m.": spares - level}),
        Key("best_cost", costs[best], hint=hint, slips=slips),
    ]


@question(points=2)
def _fixed_time(data: Variant) -> Keys:
    rho, m = _rho(data), data.level
    # Failures only, from the state in which the order is placed.
    rates = np.triu(StockChain(_bank(data).part(_rule(data)), m + 1).rates[1:, 1:])
    fixed = float(markov.transient(rates, np.array(float(data.delivery_time)))[-1])
    ratio = _bank(data).stop_chance(m, data.delivery_time) / fixed
    slips = {
        "That is the Poisson tail. The failure rate falls as the reserves are lost.": float(
            special.gammainc(m + data.reserves + 1, rho)
        )
    }
    hint = "Run the failures alone, from state L − m, for one delivery time."
    return [
        Probability("fixed_chance", fixed, hint=hint, slips=slips),
        Key("gain", ratio, hint=hint, slips={"Divide the other way round.": 1 / ratio}),
    ]


@question(points=2)
def _approximation(data: Variant) -> Keys:
    system = System([_bank(data).part(_rule(data))])
    risk = float(approximate(system, {"Part": data.spares}).unreliability(YEAR))
    ratio, hint = risk / _present(data).unreliability, "Give sk.Part the load as standby."
    slips = {"That is the exact value.": _present(data).unreliability}
    return [
        Probability("approximate_risk", risk, hint=hint, slips=slips),
        Key("error_ratio", ratio, hint=hint, slips={"Divide the other way round.": 1 / ratio}),
    ]


LAB = LabDefinition(
    8,
    _PARAMETERS,
    [_race, _top_up, _first_step, _indices, _design, _fixed_time, _approximation],
    written_points=3,
)
