"""Chapter 13's formulas, typed as they are printed, against the simulator."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, signal, stats

from sparekit import maintenance as mt

SPELLS, MODES = {"hard": 3.5, "light": 9}, [mt.Mode("hard"), mt.Mode("light")]
SHIFTS = {"modes": MODES, "plan": [mt.Step(*spell) for spell in SPELLS.items()]}


def simulate(model, runs):
    return mt.simulate(model, runs=runs, seed=1, jobs=1, confidence=0.999)


def assert_holds(estimate, value, within):
    """The value is in the interval, and the interval is narrow enough to tell."""
    assert estimate.low < value < estimate.high < estimate.low + 2 * within


def clock(paces, t):
    """Integrate a pace that depends on the mode."""
    cycles, rest = divmod(t, 12.5)
    hard = 3.5 * cycles + min(rest, 3.5)
    return paces["hard"] * hard + paces["light"] * (t - hard)


def inspected(system, T_I, hours):
    modes = [mt.Mode("work"), mt.Mode("look", inspection=True)]
    return mt.Model(
        system, hours=hours, modes=modes, plan=[mt.Step("work", T_I), mt.Step("look", 0)]
    )


def hidden(lam, T_I, p_d):
    return 1 - 1 / (lam * T_I * (1 / (1 - np.exp(-lam * T_I)) + 1 / p_d - 1))


def test_the_confidence_interval():
    """(13.1), on batches, whose separate values the library gives."""
    model = mt.Model(mt.Element("A", rate=3e-3, repair=40), hours=1)
    found = mt.long_run(model, hours=30_000, warm_up=500, batches=7, seed=1)
    x, up = found.batch_availabilities, found.availability
    half = stats.t.ppf(0.975, 7 - 1) * x.std(ddof=1) / np.sqrt(7)
    assert (up.low, up.high) == approx((x.mean() - half, x.mean() + half))


def test_the_mean_life_of_a_block():
    """(13.2)"""
    lam, k, b, alpha = 1.7e-3, 2, 2, 0.35
    mttf = sum(1 / (lam * (k + alpha * (b - j))) for j in range(b + 1))
    units = [mt.Element(name, rate=lam, repair=1e9) for name in "ABCD"]
    model = mt.Model(mt.Block("Group", units, required=k, standby=alpha), hours=10_000)
    assert_holds(simulate(model, 1000).availability, mttf / 10_000, within=0.005)


def test_the_load_clock_and_the_mean_load():
    """(13.3) and (13.4)"""
    kappa, Z = {"hard": 1.6, "light": 0.3}, 937
    model = mt.Model(mt.Element("A", life=Z, load=kappa), hours=2000, initial_wear=0, **SHIFTS)
    worn = next(change.time for change in mt.trace(model).changes if change.part)
    assert clock(kappa, worn) == approx(Z)
    mean_load = sum(kappa[i] * SPELLS[i] for i in SPELLS) / sum(SPELLS.values())
    assert worn == approx(Z / mean_load, abs=12.5)


def test_the_clock_of_sudden_failures():
    """(13.5)"""
    rate = {"hard": 0.09, "light": 0.02}
    model = mt.Model(mt.Element("A", rate=rate, repair=1e9), hours=17, **SHIFTS)
    R = np.exp(-clock(rate, 17))
    assert_holds(simulate(model, 2000).system_failures, 1 - R, within=0.04)


def test_dependent_failures():
    """(13.6)"""
    own, nu, q, hours = 7e-4, 3e-3, 0.35, 100_000
    parts = [mt.Element("Cause", rate=nu, repair=1), mt.Element("Target", rate=own, repair=1)]
    links = [mt.Dependency("Cause", "Target", probability=q)]
    model = mt.Model(mt.Block("Both", parts), hours=hours, dependencies=links)
    assert_holds(simulate(model, 20).failures["Target"], (own + q * nu) * hours, within=15)


def test_a_hidden_failure():
    """(13.7)"""
    model = inspected(mt.Element("A", rate=1.3e-3, indicator=False, detection=0.7), 410, 150_000)
    assert_holds(simulate(model, 20).availability, 1 - hidden(1.3e-3, 410, 0.7), within=0.03)


def test_rare_hidden_failures_and_the_best_interval():
    """(13.8) and (13.9), against (13.7)."""
    lam, p_d, c_I, c_D = 3e-6, 0.7, 23, 41
    assert lam * 410 * (1 / p_d - 1 / 2) == approx(hidden(lam, 410, p_d), rel=2e-3)
    best = optimize.minimize_scalar(lambda T: c_I / T + c_D * hidden(lam, T, p_d), bounds=(1, 1e4))
    assert np.sqrt(c_I / (c_D * lam * (1 / p_d - 1 / 2))) == approx(best.x, rel=2e-3)


@pytest.mark.parametrize("rule", ["age", "every"])
def test_the_cost_of_planned_replacement(rule):
    """(13.10) and (13.11), with H as the sum of the S_j."""
    c_p, c_f, T_p, life = 70, 430, 640, stats.weibull_min(2.4, scale=830)
    R, steps = life.sf(T_p), np.diff(life.cdf(np.linspace(0, T_p, 641)))
    H, dS = 0, steps
    for _ in range(5):
        H, dS = H + dS.sum(), np.convolve(dS, steps)[:640]
    gamma = {
        "age": (c_p * R + c_f * (1 - R)) / integrate.quad(life.sf, 0, T_p)[0],
        "every": (c_p + c_f * H) / T_p,
    }
    belt = mt.Element("Belt", life=mt.Weibull(scale=830, shape=2.4))
    rules = [mt.Replacement("Belt", **{rule: T_p})]
    found = simulate(mt.Model(belt, hours=500_000, replacements=rules, initial_wear=0), 10)
    cost = c_p * found.planned.value + c_f * found.element_failures.value
    assert cost / 500_000 == approx(gamma[rule], rel=0.025)


def test_the_variance_of_correlated_batches():
    """(13.12), on series in which psi_j = 0.6 ** j."""
    noise = np.random.default_rng(1).normal(size=(4000, 300))
    x = signal.lfilter([1], [1, -0.6], noise)
    bracket = 1 + 2 * sum(0.6**j for j in range(1, 50))
    assert x.mean(axis=1).var() == approx(x.var() / 300 * bracket, rel=0.06)


def test_the_variance_of_a_difference():
    """(13.13)"""
    x, y = np.random.default_rng(1).gamma(2, size=(2, 50)).cumsum(axis=0)
    s_x, s_y, psi = x.std(), y.std(), np.corrcoef(x, y)[0, 1]
    assert (y - x).var() == approx(s_x**2 + s_y**2 - 2 * psi * s_x * s_y)


def test_two_hidden_dampers():
    """The solution of exercise 13.4, against the exact probability that both have failed."""
    lam, T_I = 3e-6, 410
    U = integrate.quad(lambda t: np.expm1(-lam * t) ** 2, 0, T_I)[0] / T_I
    assert approx(U, rel=2e-3) == (lam * T_I) ** 2 / 3


def test_the_cost_of_a_seal():
    """The solution of exercise 13.6, against (13.10)."""
    u, life = 0.37, stats.uniform(1000, 2000)
    T_p = 1000 + 2000 * u
    cycle = integrate.quad(life.sf, 0, T_p, points=[1000])[0]
    gamma = (100 * life.sf(T_p) + 200 * life.cdf(T_p)) / cycle
    assert 100 * (1 + u) / (1000 * (1 + 2 * u - u**2)) == approx(gamma)
