"""Chapter 14's displayed formulas, typed as they are printed."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats
from scipy.special import factorial, gamma

import sparekit as sk

FAILED, RUNNING = np.array([310.0, 470, 820, 1130, 1490]), np.array([640.0, 1700, 1700])
AGES = np.r_[FAILED, RUNNING]
LOG = sk.field.FailureLog(failed=list(FAILED), running=list(RUNNING))
d, tau, EPSILON = len(FAILED), AGES.sum(), 0.07


def bounds(ended, confidence):
    return sk.field.estimate_rate(failures=d, exposure=tau, ended=ended, confidence=confidence)


def log_likelihood(law):
    return law.logpdf(FAILED).sum() + law.logsf(RUNNING).sum()


def g(lam, a0=0.5, tau0=0.0):
    a = a0 + d
    return (tau0 + tau) ** a / gamma(a) * lam ** (a - 1) * np.exp(-lam * (tau0 + tau))


def over_rates(function):
    return integrate.fixed_quad(np.vectorize(function), 0, 40 / tau, n=60)[0]


def test_the_likelihood_and_its_peak():
    """(14.1) and (14.2)."""
    lam = 7.3e-4
    assert np.log(lam**d * np.exp(-lam * tau)) == approx(log_likelihood(stats.expon(0, 1 / lam)))
    _, mean = stats.expon.fit(stats.CensoredData(FAILED, right=RUNNING), floc=0)
    assert d / tau == approx(1 / mean, rel=1e-4)
    assert d / tau == approx(bounds("time", 0.9).value)


def test_the_interval_of_a_record_that_ends_at_a_failure():
    """(14.3), and the share of simulated records in which it holds."""
    low, high = stats.chi2.ppf([EPSILON, 1 - EPSILON], 2 * d)
    found = bounds("failure", 1 - 2 * EPSILON)
    assert (low / (2 * tau), high / (2 * tau)) == approx((found.low, found.high))
    lam = 3e-4
    taus = np.random.default_rng(1).exponential(1 / lam, (40_000, d)).sum(axis=1)
    held = (low / (2 * taus) <= lam) & (lam <= high / (2 * taus))
    assert held.mean() == approx(1 - 2 * EPSILON, abs=0.006)


def test_the_bound_of_a_record_that_ends_at_a_time():
    """(14.4), and the Poisson tail that defines it."""
    bound = stats.chi2.ppf(1 - EPSILON, 2 * d + 2) / (2 * tau)
    assert bound == approx(bounds("time", 1 - EPSILON).upper)
    assert stats.poisson.cdf(d, bound * tau) == approx(EPSILON)


def test_the_shares_of_the_time_on_test():
    """(14.5), and the form for a record that ends at a set time."""
    totals = np.array([sum(min(t, t_i) for t in AGES) for t_i in FAILED])
    assert totals[:-1] / totals[-1] == approx(sk.field.exponential_test(LOG).shares)
    assert totals / tau == approx(sk.field.exponential_test(LOG, ended="time").shares)


def test_the_weibull_life():
    """(14.6)."""
    fit, t = sk.field.fit_weibull(LOG), 930
    beta, eta, law = fit.shape, fit.scale, fit.distribution
    assert np.exp(-((t / eta) ** beta)) == approx(law.sf(t))
    assert beta / eta * (t / eta) ** (beta - 1) == approx(law.pdf(t) / law.sf(t))


def test_the_weibull_likelihood():
    """(14.7)."""
    beta, eta = 1.7, 1260
    printed = d * np.log(beta) - d * beta * np.log(eta)
    printed += (beta - 1) * np.log(FAILED).sum() - ((AGES / eta) ** beta).sum()
    assert printed == approx(log_likelihood(stats.weibull_min(beta, scale=eta)))


def test_the_weibull_fit():
    """(14.8), against the library and a general search."""

    def left(beta):
        powers = AGES**beta
        return 1 / beta + np.log(FAILED).sum() / d - powers @ np.log(AGES) / powers.sum()

    beta = optimize.brentq(left, 0.1, 20)
    eta = ((AGES**beta).sum() / d) ** (1 / beta)
    fit = sk.field.fit_weibull(LOG)
    assert (beta, eta) == approx((fit.shape, fit.scale))
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(FAILED, right=RUNNING), floc=0)
    assert (beta, eta) == approx((shape, scale), rel=1e-4)


def test_the_posterior():
    """(14.9), against the library and Bayes's rule."""
    a0, tau0, lam = 1.8, 2300, 7.3e-4

    def product(lam):
        return lam ** (a0 - 1) * np.exp(-lam * tau0) * lam**d * np.exp(-lam * tau)

    rate = sk.field.UncertainRate(failures=d, exposure=tau, prior_failures=a0, prior_exposure=tau0)
    assert g(lam, a0, tau0) == approx(rate.distribution.pdf(lam))
    assert g(lam, a0, tau0) == approx(product(lam) / over_rates(product))


@pytest.mark.parametrize("x", [0, 3, 11])
def test_the_predictive_demand(x):
    """(14.10), in both of its forms."""
    a, w = d + 0.5, 5900
    closed = gamma(a + x) / (gamma(a) * factorial(x))
    closed *= (tau / (tau + w)) ** a * (w / (tau + w)) ** x
    mixed = over_rates(lambda lam: (lam * w) ** x / factorial(x) * np.exp(-lam * w) * g(lam))
    assert closed == approx(mixed)
    assert closed == approx(sk.field.UncertainRate(failures=d, exposure=tau).demand(w).pmf(x))


def test_the_predictive_reliability():
    """(14.11), for a group with a reserve and deliveries."""
    kit, t, strategy = {"Pump": 1}, 2600, sk.Continuous(delivery_time=410)

    def system(lam):
        pump = sk.Part("Pump", failure_rate=lam, installed=3, required=2, strategy=strategy)
        return sk.System([pump])

    printed = over_rates(lambda lam: sk.exact(system(lam), kit).reliability(t) * g(lam))
    rates = {"Pump": sk.field.UncertainRate(failures=d, exposure=tau)}
    assert printed == approx(sk.field.predict(system(0), kit, rates, mission=t).reliability, 1e-5)
