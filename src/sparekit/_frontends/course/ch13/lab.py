"""Lab 13: a quarry's crusher. The data are invented."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from scipy import optimize

from ...._models.maintenance.experiment import compare
from ...._models.maintenance.laws import Weibull
from ...._models.maintenance.model import Model
from ...._models.maintenance.parts import Element
from ...._models.maintenance.plans import Mode, Step
from ...._models.maintenance.rules import Replacement
from ...._models.maintenance.trace import trace
from ...answers.function_key import FunctionKey
from ...answers.keys import Hours, Key, Probability
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import between, random_cases
from ...labs.variants import Parameter, Variant
from .upkeep import cost_by_age, hidden_share, square_root_interval

_Slips = dict[str, Callable[..., object]]


def _hundredths(first: int, last: int) -> tuple[float, ...]:
    return tuple(n / 100 for n in range(first, last + 1))


_PARAMETERS = (
    Parameter("crush_hours", "Hours of crushing in a day", range(6, 13)),
    Parameter("empty_hours", "Hours of running empty, after that", range(2, 7)),
    Parameter("crush_load", "Bearing: load while crushing", _hundredths(120, 200)),
    Parameter("empty_load", "Bearing: load while running empty", _hundredths(20, 60)),
    Parameter("bearing_life", "Bearing: life at a load of 1, h", range(3000, 6001, 20)),
    Parameter("motor_life", "Motor: mean hours of crushing to a failure", range(4000, 9001, 50)),
    Parameter("switch_life", "Overload switch: mean life, h", range(5000, 12001, 50)),
    Parameter("interval", "Hours between its inspections", range(480, 961, 24)),
    Parameter("detection", "Probability that one finds a failure", _hundredths(55, 90)),
    Parameter("inspection_cost", "Cost of an inspection", range(40, 121)),
    Parameter("hidden_cost", "Cost of an hour with the switch failed", range(8, 21)),
    Parameter("scale", "Liner: Weibull scale, calendar hours", range(2000, 3001, 10)),
    Parameter("shape", "Liner: Weibull shape", _hundredths(230, 350)),
    Parameter("planned_cost", "Cost of a planned replacement", range(6000, 10001, 100)),
    Parameter("failure_cost", "Cost of a replacement after a failure", range(30000, 70001, 500)),
    Parameter("planned_age", "The foreman's age for replacement, h", range(1400, 1801, 10)),
    Parameter("seed", "Seed of the simulation", range(1, 1000)),
)


def _daily_wear(data: Variant) -> float:
    return float(data.crush_hours * data.crush_load + data.empty_hours * data.empty_load)


def _wear_out(data: Variant, life: float) -> float:
    running = data.crush_hours + data.empty_hours
    hours = {"crush": data.crush_hours, "empty": data.empty_hours, "off": 24 - running}
    load = {"crush": data.crush_load, "empty": data.empty_load, "off": 0}
    model = Model(
        Element("Bearing", life=life, load=load),
        hours=24 * (life // _daily_wear(data) + 1),
        modes=[Mode(name) for name in hours],
        plan=[Step(*step) for step in hours.items()],
        initial_wear=0,
    )
    return next(change.time for change in trace(model).changes if change.part)


def _cost(data: Variant, age: float) -> float:
    return float(cost_by_age(age, data.scale, data.shape, data.planned_cost, data.failure_cost))


def _hours_waiting(data: Variant, spares: int, delivery: float) -> float:
    now = waited = 0.0
    arrivals = deque([0.0] * spares)
    for k in range(1, 201):
        now += data.scale * (-math.log(k * 0.618034 % 1)) ** (1 / data.shape)
        arrivals.append(now + delivery)
        wait = max(arrivals.popleft() - now, 0)
        now, waited = now + wait, waited + wait
    return waited


@question(points=2)
def _modes(data: Variant) -> Keys:
    life = 24 * data.bearing_life / _daily_wear(data)
    running = life * (data.crush_hours + data.empty_hours) / 24
    return [
        Hours(
            "calendar_life",
            life,
            hint="Divide the life by the mean load of (13.4).",
            slips={"Count the hours switched off too.": running},
        ),
        Probability(
            "motor_survives",
            math.exp(-365 * data.crush_hours / data.motor_life),
            hint="Use (13.5).",
            slips={"It can fail only while crushing.": math.exp(-8760 / data.motor_life)},
        ),
    ]


@question(points=3)
def _clock(data: Variant) -> Keys:
    day, crushing = _daily_wear(data), data.crush_hours * data.crush_load
    lives = 5, crushing + 0.3, 2 * day + 4, 6 * day + crushing + 0.1
    slips: _Slips = {"That uses the mean load. Follow the last day.": lambda life: 24 * life / day}
    unseen = random_cases(life=between(1, 7 * day), where=lambda life: 0.01 < life / day % 1 < 0.99)
    return [
        FunctionKey(
            "wear_out",
            partial(_wear_out, data),
            cases=[{"life": round(life, 2)} for life in lives],
            hint="Take out the whole days, and then spend what is left mode by mode.",
            slips=slips,
            unseen=unseen,
        )
    ]


@question(points=2)
def _switch(data: Variant) -> Keys:
    rate, ratio = 1 / data.switch_life, data.inspection_cost / data.hidden_cost
    perfect = "That is for an inspection that never misses."
    slips = {
        perfect: float(hidden_share(rate, data.interval, 1)),
        "That is the approximation (13.8).": rate * data.interval * (1 / data.detection - 0.5),
    }
    share = float(hidden_share(rate, data.interval, data.detection))
    return [
        Probability("unprotected", share, hint="Use (13.7).", slips=slips),
        Hours(
            "best_interval",
            square_root_interval(rate, data.detection, ratio),
            hint="Use (13.9).",
            slips={perfect: square_root_interval(rate, 1, ratio)},
        ),
    ]


@question(points=3)
def _cost_rate(data: Variant) -> Keys:
    def by_full_age(age: float) -> float:
        kept = math.exp(-((age / data.scale) ** data.shape))
        return float(data.planned_cost * kept + data.failure_cost * (1 - kept)) / age

    slips: _Slips = {"A failure cuts a cycle short: divide by its mean length.": by_full_age}
    cases = [{"age": age} for age in (500, data.planned_age, 2500, 6000)]
    reference = partial(_cost, data)
    unseen = random_cases(age=range(500, 6001))
    return [
        FunctionKey(
            "cost_rate", reference, cases=cases, hint="Use (13.10).", slips=slips, unseen=unseen
        )
    ]


@question(points=2)
def _best_age(data: Variant) -> Keys:
    best = optimize.minimize_scalar(partial(_cost, data), bounds=(100, 2 * data.scale))
    saving = 8760 * (_cost(data, math.inf) - best.fun)
    slips = {
        "That is for one hour. Give it for a year.": saving / 8760,
        "The mean life is not the scale.": 8760 * (data.failure_cost / data.scale - best.fun),
    }
    return [
        Hours("best_age", best.x, hint="Search in steps of an hour, or use a minimiser."),
        Key("saving", saving, hint="With no plan, a cycle lasts one mean life.", slips=slips),
    ]


@question(points=3)
def _store(data: Variant) -> Keys:
    pairs = (0, 100), (1, 1500), (1, 3000), (2, 5000)
    slips: _Slips = {
        "That is for one spare more.": lambda n, time: _hours_waiting(data, n + 1, time)
    }
    unseen = random_cases(
        spares=range(3),
        delivery=range(1500, 5001),
        where=lambda *case: _hours_waiting(data, *case) > 100,
    )
    return [
        FunctionKey(
            "hours_waiting",
            partial(_hours_waiting, data),
            cases=[{"spares": spares, "delivery": time} for spares, time in pairs],
            hint="A liner's life starts when it is fitted, and the order goes at the failure.",
            slips=slips,
            unseen=unseen,
        )
    ]


@question(points=3)
def _experiment(data: Variant) -> Keys:
    liner = Element("Liner", life=Weibull(scale=data.scale, shape=data.shape))
    model = Model(liner, hours=8760, initial_wear=0)
    planned = replace(model, replacements=[Replacement("Liner", age=data.planned_age)])
    found = compare(model, planned, runs=100, seed=data.seed, jobs=1)
    change = found.element_failures
    errors = found.first.element_failures.error, found.second.element_failures.error
    return [
        Key(
            "avoided",
            -change.value,
            hint="Check the name, the initial wear, the runs and the seed.",
            slips={"Give the failures avoided, a positive number.": change.value},
        ),
        Key(
            "paired_error",
            change.error,
            hint="It is the standard error of the change.",
            slips={"That is half the interval, not the error.": change.high - change.value},
        ),
        Key(
            "independent_error",
            math.hypot(*errors),
            hint="Use (13.13) with no correlation.",
            slips={"Add the variances, not the errors.": sum(errors)},
        ),
    ]


LAB = LabDefinition(
    13,
    _PARAMETERS,
    [_modes, _clock, _switch, _cost_rate, _best_age, _store, _experiment],
    written_points=3,
)
