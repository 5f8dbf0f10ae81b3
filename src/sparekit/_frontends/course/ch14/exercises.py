"""The keys to chapter 14's exercises."""

import math

from ...._models.field.exponentiality import exponential_test
from ...._models.field.logs import FailureLog
from ...._models.field.posterior import UncertainRate
from ...._models.field.prediction import predict
from ...._models.field.rates import estimate_rate
from ...._models.parts import Part
from ...._models.strategies import Periodic
from ...._models.system import System
from ...answers.exercise import exercise
from ...answers.keys import Hours, Key, Probability, Rate
from .. import YEAR
from .slips import spares_key, upper_key

_BEARINGS = FailureLog(failed=[600, 800, 900], running=[900, 900])
_FIRST = UncertainRate(failures=12, exposure=1297)


@exercise("14.1")
def pumps() -> list[Key]:
    log = FailureLog(failed=[700, 1900, 3100], running=[4000] * 7)
    slips = {
        "That leaves out the hours of the pumps that did not fail.": 3 / sum(log.failed),
        "A pump that has failed adds no more hours.": 3 / 40_000,
        "Only failures count above the line.": 10 / log.exposure,
    }
    hint = "Divide the failures by all the hours worked."
    return [
        Rate("Estimate, per hour", 3 / log.exposure, hint=hint, slips=slips),
        upper_key("Upper bound, per hour", 3, log.exposure, 0.9),
    ]


@exercise("14.2")
def demonstration() -> list[Key]:
    none, one = (estimate_rate(failures=d, exposure=1, ended="time") for d in (0, 1))
    hint, two_sided = "Set the upper bound to the claim.", "That is two-sided. Put 10% in one tail."
    forgot = {"A set time needs 2d + 2 degrees of freedom.": none.upper * 1e5}
    return [
        Hours("Hours with none", none.upper * 1e5, hint=hint, slips={two_sided: none.high * 1e5}),
        Hours(
            "Hours with one", one.upper * 1e5, hint=hint, slips={two_sided: one.high * 1e5} | forgot
        ),
    ]


@exercise("14.3")
def by_hand() -> list[Key]:
    test = exponential_test(_BEARINGS)
    slips = {
        "That leaves out the two that are still running.": exponential_test(
            FailureLog(failed=_BEARINGS.failed)
        ).statistic,
        "Leave out the last share, which is always 1.": (2 * test.statistic + 1) / 3,
    }
    return [
        Key("Mean share", test.statistic, hint="All five bearings add exposure.", slips=slips),
        Probability(
            "p-value",
            test.p_value,
            hint="Find the area of a corner of the unit square.",
            slips={"That is one tail. Count both.": test.p_value / 2},
        ),
    ]


@exercise("14.4")
def known_shape() -> list[Key]:
    squares = math.fsum(age**2 for age in (*_BEARINGS.failed, *_BEARINGS.running))
    scale = math.sqrt(squares / 3)
    slips = {
        "Divide by the failures, not by the units.": math.sqrt(squares / 5),
        "The sum takes in the running units too.": math.sqrt((squares - 2 * 900**2) / 3),
    }
    late = {"By that age 90% have failed.": scale * math.sqrt(math.log(10))}
    early = scale * math.sqrt(-math.log(0.9))
    return [
        Hours("Scale, h", scale, hint="Set the derivative in η to zero.", slips=slips),
        Hours("Age by which 10% fail, h", early, hint="Solve R(t) = 0.9.", slips=late),
    ]


@exercise("14.5")
def larger_fleet() -> list[Key]:
    demand, hint = _FIRST.demand(12_000), "The variance is ρ + ρ²/a."
    slips = {
        "That is for a known rate.": math.sqrt(demand.mean()),
        "That is the variance. Take its root.": demand.var(),
    }
    squared = {"Take the square root.": 1 / _FIRST.shape}
    return [
        Key("Standard deviation", demand.std(), hint=hint, slips=slips),
        Key("Limit of its ratio to the mean", _FIRST.shape**-0.5, hint=hint, slips=squared),
    ]


@exercise("14.6")
def never_failed() -> list[Key]:
    rate = UncertainRate(failures=0, exposure=20_000)
    demand = rate.demand(2 * YEAR)
    slips = {
        "That is for one controller. There are two.": rate.demand(YEAR).pmf(0),
        "That plugs in the mean rate. Average over the rate.": math.exp(-demand.mean()),
    }
    return [
        Probability("Chance of no demand", demand.pmf(0), hint="Here a = 1/2.", slips=slips),
        spares_key("Spares, L", int(demand.ppf(0.99))),
    ]


@exercise("14.7")
def five_years() -> list[Key]:
    system = System([Part("Drive", failure_rate=0, strategy=Periodic(period=YEAR))])
    rates = {"Drive": UncertainRate(failures=2, exposure=40_000)}
    one, five = (predict(system, {}, rates, mission=n * YEAR).reliability for n in (1, 5))
    hint = "With no spares, R is the chance of no demand."
    slips = {"That draws a new rate each year. One rate holds for all five.": one**5}
    return [
        Probability("R for one year", one, hint=hint),
        Probability("R for five years", five, hint=hint, slips=slips),
    ]


@exercise("14.8")
def buying_data() -> list[Key]:
    longer = UncertainRate(failures=12, exposure=1297, prior_failures=48.5, prior_exposure=5188)
    before, after = (int(rate.demand(1200).ppf(0.95)) for rate in (_FIRST, longer))
    slips = {"That is the saving on spares. Take off the fee.": 900 * (before - after)}
    hint = "Price the spares saved, and take off the fee."
    return [
        spares_key("Spares with both records", after),
        Key("Net saving", 900 * (before - after) - 1000, hint=hint, slips=slips),
    ]
