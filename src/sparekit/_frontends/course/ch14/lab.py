"""Lab 14: the ship's failure log. The data are invented."""

from collections.abc import Callable
from itertools import product

from scipy import stats

from ...._models.field.exponentiality import exponential_test
from ...._models.field.logs import FailureLog
from ...._models.field.posterior import UncertainRate
from ...._models.field.rates import estimate_rate
from ...._models.field.weibull import fit_weibull
from ...answers.function_key import FunctionKey
from ...answers.keys import Hours, Key, Probability, Rate
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import between, random_cases
from ...labs.variants import Parameter, Variant
from .slips import spares_key, upper_key

_PARAMETERS = (
    Parameter("first", "Bearings: age at the first failure, h", range(4600, 6001, 10)),
    Parameter("second", "Age at the second, h", range(6100, 7001, 10)),
    Parameter("third", "Age at the third, h", range(7100, 7901, 10)),
    Parameter("fourth", "Age at the fourth, h", range(8000, 8701, 10)),
    Parameter("fifth", "Age at the fifth, h", range(8800, 9401, 10)),
    Parameter("sixth", "Age at the sixth, h", range(9500, 10301, 10)),
    Parameter("removed", "Age of one removed in good order, h", range(1500, 4501, 10)),
    Parameter("survivors", "Bearings still running", (1, 2, 3, 4)),
    Parameter("survivor_age", "Their age, h", range(10400, 13001, 10)),
    Parameter("controller_hours", "Controllers: exposure, h", range(30000, 70001, 100)),
    Parameter("claim", "Controllers: mean life claimed, h", range(40000, 80001, 500)),
    Parameter("seal_failures", "Seals: failures", (3, 4, 5, 6)),
    Parameter("seal_hours", "Seals: exposure, h", range(14000, 24001, 50)),
    Parameter("seals", "Seals installed", (6, 7, 8)),
    Parameter("voyage", "Voyage, h", range(3600, 5201, 20)),
    Parameter("target", "Seals: reliability required", (0.95, 0.98, 0.99)),
)


def _bearings(data: Variant) -> FailureLog:
    return FailureLog(
        failed=[data.first, data.second, data.third, data.fourth, data.fifth, data.sixth],
        running=[data.removed, *[data.survivor_age] * data.survivors],
    )


def _upper(failures: int, exposure: float, confidence: float) -> float:
    return estimate_rate(
        failures=failures, exposure=exposure, ended="time", confidence=confidence
    ).upper


def _risk(failures: int, exposure: float, unit_hours: float, spares: int) -> float:
    return float(UncertainRate(failures=failures, exposure=exposure).demand(unit_hours).sf(spares))


@question(points=2)
def _exposure(data: Variant) -> Keys:
    log = _bearings(data)
    slips = {
        "That leaves out the bearings that did not fail.": sum(log.failed),
        "The bearing that was removed worked too.": log.exposure - data.removed,
    }
    rates = {text: 6 / hours for text, hours in slips.items()}
    rates["The bearing that was removed had not failed."] = 7 / log.exposure
    return [
        Hours("bearing_hours", log.exposure, hint="Add up every bearing's hours.", slips=slips),
        Rate("bearing_rate", 6 / log.exposure, hint="Divide failures by hours.", slips=rates),
    ]


@question(points=3)
def _bound_function(data: Variant) -> Keys:
    cases = [
        {"failures": failures, "exposure": exposure, "confidence": confidence}
        for failures, exposure, confidence in product(
            (0, 1, 12), (900, data.seal_hours), (0.6, 0.9)
        )
    ]
    slips: dict[str, Callable[..., object]] = {
        "That is the end of the two-sided interval. Put all the risk in one tail.": (
            lambda failures, hours, level: _upper(failures, hours, (1 + level) / 2)
        ),
        "Divide chi-squared by twice the exposure.": lambda *case: 2 * _upper(*case),
    }
    hint = "A record that ends at a set time has 2d + 2 degrees of freedom."
    unseen = random_cases(
        failures=range(13), exposure=range(900, 24001), confidence=between(0.6, 0.95)
    )
    return [FunctionKey("upper_bound", _upper, cases=cases, hint=hint, slips=slips, unseen=unseen)]


@question(points=2)
def _no_failures(data: Variant) -> Keys:
    needed = _upper(0, 1, 0.9) * data.claim
    slips = {"That is the whole exposure. Take off the hours already logged.": needed}
    hint = "Find the exposure at which the bound equals the claimed rate."
    return [
        upper_key("controller_bound", 0, data.controller_hours, 0.9),
        Hours("further_hours", needed - data.controller_hours, hint=hint, slips=slips),
    ]


@question(points=2)
def _constant_hazard(data: Variant) -> Keys:
    test = exponential_test(_bearings(data))
    slips = {"Leave out the last share, which is always 1.": (5 * test.statistic + 1) / 6}
    hint = "Up to a given age, each bearing has worked the lesser of that and its own age."
    return [
        Key("mean_share", test.statistic, hint=hint, slips=slips),
        Probability(
            "p_value",
            test.p_value,
            hint="Use the exact distribution of a sum of five uniform numbers.",
            slips={"That is one tail. Count both.": test.p_value / 2},
        ),
    ]


@question(points=3)
def _weibull(data: Variant) -> Keys:
    log = _bearings(data)
    fit, careless = fit_weibull(log), fit_weibull(FailureLog(failed=log.failed))
    text, hint = "That leaves out the bearings that did not fail.", "Two sums run over all units."
    return [
        Key("shape", fit.shape, hint=hint, slips={text: careless.shape}),
        Hours("scale", fit.scale, hint="Divide by the failures.", slips={text: careless.scale}),
    ]


@question(points=3)
def _risk_function(data: Variant) -> Keys:
    cases = [
        {"failures": failures, "exposure": data.seal_hours, "unit_hours": hours, "spares": spares}
        for failures, hours, spares in product((0, 4), (9000, 40_000), (0, 2, 7))
    ]
    slips: dict[str, Callable[..., object]] = {
        "That is for L − 1 spares. L spares can meet L demands.": (
            lambda failures, hours, ahead, spares: _risk(failures, hours, ahead, spares - 1)
        ),
        "That plugs in the mean rate. Average over the rate.": (
            lambda failures, hours, ahead, spares: stats.poisson.sf(
                spares, (failures + 0.5) * ahead / hours
            )
        ),
        "SciPy's second parameter is τ/(τ + W), not W/(τ + W).": (
            lambda failures, hours, ahead, spares: _risk(failures, ahead, hours, spares)
        ),
    }
    hint = "The demand is negative binomial, with a = d + 1/2."
    unseen = random_cases(
        failures=range(7),
        exposure=range(14000, 24001),
        unit_hours=range(9000, 40001),
        spares=range(8),
    )
    return [FunctionKey("risk", _risk, cases=cases, hint=hint, slips=slips, unseen=unseen)]


@question(points=2)
def _seal_kit(data: Variant) -> Keys:
    ahead = data.seals * data.voyage
    plugged = stats.poisson(data.seal_failures / data.seal_hours * ahead)
    demand = UncertainRate(failures=data.seal_failures, exposure=data.seal_hours).demand(ahead)
    naive = int(plugged.ppf(data.target))
    slips = {"That is the risk if the estimate were the true rate.": plugged.sf(naive)}
    hint = "Give the plug-in stock to your function from question 6."
    return [
        spares_key("plug_in_spares", naive),
        Probability("plug_in_risk", demand.sf(naive), hint=hint, slips=slips),
        spares_key("seal_spares", int(demand.ppf(data.target))),
    ]


LAB = LabDefinition(
    14,
    _PARAMETERS,
    [
        _exposure,
        _bound_function,
        _no_failures,
        _constant_hazard,
        _weibull,
        _risk_function,
        _seal_kit,
    ],
    written_points=3,
)
