"""Chapter 14's calculators."""

import numpy as np
from scipy import stats

from ...._models.display import Table, format_number
from ...._models.field.exponentiality import exponential_test
from ...._models.field.logs import FailureLog
from ...._models.field.posterior import UncertainRate
from ...._models.field.rates import estimate_rate
from ...._models.field.weibull import fit_weibull
from ...calculators.controls import Choice, Count, Slider
from ...calculators.declaration import Result, calculator, figures
from ...calculators.plot import Axis, Curve, Plot


@calculator(
    "bounds on a failure rate",
    Count("failures", "Failures, d", (0, 1, 2, 3, 6, 12, 24, 48, 96), 12, (0, 10_000)),
    Slider("exposure", "Exposure, τ, h", (324, 1297, 5188, 10_376, 100_000), 1297, (1, 1e9)),
    Choice("ended", "The record ends at a set", ("failure", "time"), "failure"),
    Slider("confidence", "Confidence", (0.6, 0.8, 0.9, 0.95, 0.99), 0.9, (0.5, 0.9999)),
)
def field_bounds(failures: int, exposure: float, ended: str, confidence: float) -> Result:
    rate = estimate_rate(failures=failures, exposure=exposure, ended=ended, confidence=confidence)
    table = figures(
        {
            "Estimate, per hour": format_number(rate.value),
            "Lower end of the interval": format_number(rate.low),
            "Upper end of the interval": format_number(rate.high),
            "Ratio of the ends": format_number(rate.high / rate.low if failures else None, 3),
            "One-sided upper bound": format_number(rate.upper),
        }
    )
    means = np.linspace(0, 1.5 * rate.high * exposure, 121)
    relative = np.exp(stats.poisson.logpmf(failures, means) - stats.poisson.logpmf(*[failures] * 2))
    ends = np.array([rate.low, rate.high])
    marks = list(zip(1000 * ends, np.interp(ends * exposure, means, relative), strict=True))
    curve = Curve("likelihood", 1000 * means / exposure, relative)
    axes = Axis("Failures per 1,000 h"), Axis("Likelihood, as a share of its peak")
    return Result(table, Plot(*axes, [curve], marks=marks))


@calculator(
    "what a record shows of the hazard",
    Slider("shape", "True Weibull shape, β", (0.5, 0.8, 1, 1.5, 3), 1.5, (0.3, 10)),
    Count("units", "Units", (6, 12, 50), 12, (3, 300)),
    Slider("share", "Share failed when the record ends", (0.5, 1), 1, (0.1, 1)),
    Count("seed", "Record number", range(1, 11), 1, (0, 1_000_000)),
)
def field_hazard(shape: float, units: int, share: float, seed: int) -> Result:
    lives = np.sort(1000 * np.random.default_rng(seed).weibull(shape, units))
    count = max(2, round(share * units))
    failed = np.maximum(lives[:count], 1e-12).tolist()
    log = FailureLog(failed=failed, running=failed[-1:] * (units - count))
    test, fit = exponential_test(log), fit_weibull(log)
    table = figures(
        {
            "Mean share": format_number(test.statistic, 3),
            "p-value": format_number(test.p_value, 2),
            "Fitted shape": format_number(fit.shape, 3),
            "Its 90% interval": " to ".join(format_number(end, 3) for end in fit.shape_interval),
        }
    )
    curves = [
        Curve("this record", np.arange(count + 1) / count, [0, *test.shares, 1], "dots"),
        Curve("constant hazard", [0, 1], [0, 1]),
    ]
    return Result(table, Plot(Axis("Share of the failures"), Axis("Share of the exposure"), curves))


@calculator(
    "three ways to stock for an uncertain rate",
    Count("failures", "Failures on record, d", (1, 2, 5, 12, 50, 200), 12, (1, 100_000)),
    Slider("demand", "Demand at the estimated rate", (0.5, 2, 5, 11.1, 20), 11.1, (0.01, 200)),
    Slider("target", "Reliability required", (0.9, 0.95, 0.99, 0.999), 0.95, (0.5, 0.99999)),
)
def field_kit(failures: int, demand: float, target: float) -> Result:
    exposure = failures / demand  # in missions
    upper = estimate_rate(failures=failures, exposure=exposure, ended="failure").upper
    predictive = UncertainRate(failures=failures, exposure=exposure).demand(1)
    laws = {
        "Estimate": stats.poisson(demand),
        "Upper bound": stats.poisson(upper),
        "Predictive": predictive,
    }
    kits = {name: int(law.ppf(target)) for name, law in laws.items()}
    rows = [[name, str(kit), f"{predictive.cdf(kit):.5f}"] for name, kit in kits.items()]
    stocks = np.unique(np.linspace(0, max(kits.values()) + 3, 60).round())
    curves = [
        Curve(name.lower(), stocks, np.where((risks := law.sf(stocks)) > 1e-7, risks, np.nan))
        for name, law in laws.items()
    ]
    marks = [(kit, float(predictive.sf(kit))) for kit in kits.values()]
    axes = Axis("Spares, L", whole=True), Axis("Chance of running short", log=True)
    table = Table(["Rule", "Spares", "Predictive R"], rows)
    return Result(table, Plot(*axes, curves, marks=marks))
