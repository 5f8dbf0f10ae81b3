"""Rates, the test of a constant hazard and Weibull fits, against SciPy and simulation."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

import sparekit as sk
from sparekit import field
from sparekit._models.field import weibull

# Proschan, 1963: hours between air-conditioning failures on two airliners.
FIRST = [3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487]
SECOND = [3, 5, 5, 13, 14, 15, 22, 22, 23, 30, 36, 39]
SECOND += [44, 46, 50, 72, 79, 88, 97, 102, 139, 188, 197, 210]


def observed(lives, limits=np.inf):
    seen = lives <= limits
    return field.FailureLog(failed=lives[seen], running=np.minimum(lives, limits)[~seen])


def near(share, expected, runs):
    return abs(share - expected) < 3.5 * math.sqrt(expected * (1 - expected) / runs)


def test_proschans_rates():
    first = field.estimate_rate(failures=12, exposure=sum(FIRST), ended="failure")
    assert (first.value, 1539) == (12 / 1297, sum(SECOND))
    # Tables of chi-squared with 24 degrees of freedom.
    assert np.array([first.low, first.upper, first.high]) * 2 * 1297 == pytest.approx(
        [13.848, 33.196, 36.415], abs=5e-4
    )


def test_no_failures_give_an_upper_bound_only():
    found = field.estimate_rate(failures=0, exposure=500, ended="time", confidence=0.95)
    assert (found.value, found.low) == (0, 0)
    assert (found.upper, found.high) == pytest.approx((math.log(20) / 500, math.log(40) / 500))


def test_bounds_for_a_set_failure_cover_exactly():
    lives = np.sort(np.random.default_rng(1).exponential(1, (3000, 8)))
    exposures = np.minimum(lives, lives[:, 2:3]).sum(axis=1)
    found = [field.estimate_rate(failures=3, exposure=x, ended="failure") for x in exposures]
    assert near(np.mean([x.low <= 1 <= x.high for x in found]), 0.9, 3000)
    assert near(np.mean([x.upper >= 1 for x in found]), 0.9, 3000)


@pytest.mark.parametrize("mean", [0.3, 2.31, 3.9, 12, 40])
def test_bounds_for_a_set_time_cover_at_least(mean):
    found = [field.estimate_rate(failures=d, exposure=mean, ended="time") for d in range(120)]
    covered = np.array([(x.low <= 1 <= x.high, x.upper >= 1) for x in found])
    assert (stats.poisson.pmf(range(120), mean) @ covered >= 0.9).all()
    simulated = covered[np.random.default_rng(2).poisson(mean, 20_000)].mean(axis=0)
    assert (simulated > 0.893).all()


def test_bounds_still_cover_when_failed_units_are_not_replaced():
    rng = np.random.default_rng(3)
    logs = [observed(rng.exponential(1, 10), 0.7) for _ in range(1500)]
    found = [
        field.estimate_rate(failures=x.failures, exposure=x.exposure, ended="time") for x in logs
    ]
    assert np.mean([x.low <= 1 <= x.high for x in found]) > 0.9


SCHEMES = {
    "3 lives": (3, lambda lives, rng: np.inf),
    "12 lives": (12, lambda lives, rng: np.inf),
    "stopped at the fifth failure": (20, lambda lives, rng: np.sort(lives)[4]),
    "stopped at a set time": (15, lambda lives, rng: 0.5),
    "censored at random": (15, lambda lives, rng: rng.uniform(0, 2, 15)),
}


def rejections(count, limits, shape, runs, ended="failure"):
    rng = np.random.default_rng(4)
    logs = (observed(lives, limits(lives, rng)) for lives in rng.weibull(shape, (runs, count)))
    tests = (field.exponential_test(x, ended=ended) for x in logs if x.failures > 1)
    return np.mean([test.p_value < 0.1 for test in tests])


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_test_has_its_stated_size(scheme):
    assert near(rejections(*SCHEMES[scheme], 1, 2000), 0.1, 2000)


@pytest.mark.parametrize("scheme", ["stopped at a set time", "censored at random"])
def test_the_test_keeps_its_size_when_it_counts_the_last_hours(scheme):
    assert near(rejections(*SCHEMES[scheme], 1, 2000, "time"), 0.1, 2000)


def test_a_quiet_spell_after_early_failures_counts_at_a_set_time():
    log = field.FailureLog(failed=[10, 25, 40, 60, 80], running=[50_000] * 15)
    assert field.exponential_test(log).p_value > 0.5
    assert field.exponential_test(log, ended="time").p_value < 1e-10
    short = field.FailureLog(failed=[1, 3], running=[6])
    assert field.exponential_test(short, ended="time").shares == pytest.approx((0.3, 0.7))
    complete = field.FailureLog(failed=FIRST)
    assert field.exponential_test(complete, ended="time") == field.exponential_test(complete)


def test_the_test_has_power_on_both_sides_and_under_censoring():
    assert rejections(*SCHEMES["12 lives"], 2, 300) > 0.75
    assert rejections(*SCHEMES["12 lives"], 0.5, 300) > 0.7
    assert rejections(*SCHEMES["censored at random"], 3, 300) > 0.85


def test_the_test_by_hand_and_for_long_records():
    found = field.exponential_test(field.FailureLog(failed=[5, 1, 3], running=[2, 3, 9]))
    assert found.shares == pytest.approx((6 / 19, 15 / 19))
    assert found.p_value == pytest.approx((2 - 21 / 19) ** 2)
    long = field.exponential_test(observed(np.random.default_rng(5).exponential(1, 502)))
    total = sum(long.shares)
    exact = 2 * stats.irwinhall.cdf(min(total, 501 - total), 501)
    assert long.p_value == pytest.approx(exact, abs=2e-4)
    assert field.exponential_test(field.FailureLog(failed=[7, 7, 7])).p_value == 0


def log_likelihood(log, shape, scale):
    life = stats.weibull_min(shape, scale=scale)
    return life.logpdf(log.failed).sum() + life.logsf(log.running).sum()


LOGS = [
    field.FailureLog(failed=FIRST),
    field.FailureLog(failed=SECOND),
    field.FailureLog(failed=[400, 700, 900], running=[1000, 1000]),
    field.example_log()["Bearing"],
]


@pytest.mark.parametrize("log", LOGS)
def test_weibull_agrees_with_scipy_and_with_the_profile_equation(log):
    fit = field.fit_weibull(log)
    data = stats.CensoredData(log.failed, right=log.running)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=1e-4)
    assert fit.log_likelihood == pytest.approx(log_likelihood(log, fit.shape, fit.scale))
    assert fit.distribution.sf(fit.scale) == pytest.approx(math.exp(-1))
    ages, mean = np.array([*log.failed, *log.running]), np.log(log.failed).mean()
    root = optimize.bisect(lambda b: 1 / b + mean - ages**b @ np.log(ages) / sum(ages**b), 0.1, 20)
    assert fit.shape == pytest.approx(root, rel=1e-9)


@pytest.mark.parametrize("log", LOGS[::2])
def test_weibull_intervals_end_where_the_profile_has_fallen(log):
    fit = field.fit_weibull(log, confidence=0.95)
    profiles = [
        *(
            lambda u, b=b: -log_likelihood(log, b, fit.scale * np.exp(u))
            for b in fit.shape_interval
        ),
        *(
            lambda u, s=s: -log_likelihood(log, fit.shape * np.exp(u), s)
            for s in fit.scale_interval
        ),
    ]
    for profile in profiles:
        best = -optimize.minimize_scalar(profile, bounds=(-3, 3)).fun
        assert 2 * (fit.log_likelihood - best) == pytest.approx(3.841459, abs=1e-5)


def test_weibull_intervals_cover_a_little_less_than_stated():
    lives = np.random.default_rng(6).weibull(2, (400, 12))
    fits = [field.fit_weibull(observed(own)) for own in lives]
    assert near(np.mean([x.shape_interval[0] < 2 < x.shape_interval[1] for x in fits]), 0.87, 400)
    assert near(np.mean([x.scale_interval[0] < 1 < x.scale_interval[1] for x in fits]), 0.87, 400)


def test_weibull_fits_awkward_records_in_any_unit():
    rng = np.random.default_rng(7)
    logs = [
        field.FailureLog(failed=[1000, 1000.000001]),
        field.FailureLog(failed=[1e-12, 1e12]),
        field.FailureLog(failed=[5], running=[5.001, 0]),
        field.FailureLog(failed=[1], running=[1e4] * 500),
        field.FailureLog(failed=[7, 7, 7], running=[8]),
    ]
    for _ in range(25):
        lives = rng.weibull(10 ** rng.uniform(-0.5, 1.5), rng.integers(2, 30))
        logs.append(observed(lives, np.quantile(lives, rng.uniform(0.05, 1))))
    for log in logs:
        fit = field.fit_weibull(log, confidence=0.99)
        assert fit.shape_interval[0] < fit.shape < fit.shape_interval[1]
        assert fit.scale_interval[0] < fit.scale < fit.scale_interval[1]
        longer = field.FailureLog(
            failed=np.array(log.failed) * 8, running=np.array(log.running) * 8
        )
        again = field.fit_weibull(longer)
        assert (again.shape, again.scale) == pytest.approx((fit.shape, 8 * fit.scale))


@pytest.mark.parametrize(("limit", "value"), [("_MAX_STEPS", 1), ("_MAX_DOUBLINGS", 0)])
def test_a_search_that_is_cut_short_says_so(monkeypatch, limit, value):
    monkeypatch.setattr(weibull, limit, value)
    with pytest.raises(sk.ConvergenceError, match="Weibull shape did not converge"):
        field.fit_weibull(LOGS[0])


def test_a_wrong_root_or_a_scale_past_any_float_is_not_returned(monkeypatch):
    with pytest.raises(sk.ConvergenceError, match="Weibull scale"):
        field.fit_weibull(field.FailureLog(failed=[1e-15], running=[1e15] * 30_000))
    monkeypatch.setattr(weibull, "_root", lambda *_: 0.0)
    with pytest.raises(sk.ConvergenceError, match="Weibull shape"):
        field.fit_weibull(LOGS[0])


def rate(**changes):
    return field.estimate_rate(**{"failures": 2, "exposure": 9, "ended": "time"} | changes)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: rate(failures=1.5), "failures must be a whole number.*1.5"),
        (lambda: rate(exposure=0), "exposure must be a positive.*0"),
        (lambda: rate(ended="date"), "ended must be one of.*'date'"),
        (lambda: rate(failures=0, ended="failure"), "ended must be 'time'"),
        (lambda: rate(confidence=90), "confidence must.*90"),
        (lambda: field.FailureLog(failed=[3, 0]), "failed must be a positive.*0"),
        (lambda: field.FailureLog(running=[math.nan]), "running must.*nan"),
        (lambda: field.FailureLog(failed=np.array([3], "m8[D]")), "hours, not time spans"),
        (lambda: field.exponential_test(LOGS[0], ended="date"), "ended must be one of"),
        (lambda: field.FailureLog(failed=5), "failed must be a list"),
        (lambda: field.FailureLog(failed=np.array(5.0)), "failed must be a list"),
        (lambda: field.FailureLog(running=[0]), "needs some hours"),
        (lambda: field.FailureLog(failed=[1.0] * 100_001), "100,000 lives"),
        (lambda: field.exponential_test(FIRST), "log must be a FailureLog"),
        (lambda: field.exponential_test(field.FailureLog(failed=[4])), "at least 2 failures"),
        (lambda: field.fit_weibull(field.FailureLog(running=[4])), "no failures"),
        (lambda: field.fit_weibull(field.FailureLog(failed=[4, 4], running=[4, 1])), "at 4 h"),
        (lambda: field.fit_weibull(LOGS[0], confidence=1), "confidence must"),
    ],
)
def test_bad_input_is_named(action, message):
    with pytest.raises(sk.InputError, match=message):
        action()
