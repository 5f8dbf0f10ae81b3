"""Kits under an uncertain rate, against closed forms, simulation and brute force."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import special, stats
from support.systems import CASES, MISSION

import sparekit as sk
from sparekit import field
from sparekit._numerics import gamma_mean

PART = sk.Part("A", failure_rate=1, installed=2, price=3, strategy=sk.Periodic(period=500))
ALONE = sk.System([PART])
RATE = field.UncertainRate(failures=3, exposure=2000)


def test_the_posterior_is_prior_times_likelihood():
    rate = field.UncertainRate(failures=3, exposure=700, prior_failures=2, prior_exposure=300)
    rates = np.linspace(1e-3, 2e-2, 9)
    product = stats.gamma.pdf(rates, 2, scale=1 / 300) * stats.poisson.pmf(3, 700 * rates)
    ratios = rate.distribution.pdf(rates) / product
    assert ratios == pytest.approx(ratios[0])
    assert rate.mean == 5e-3
    assert field.UncertainRate(failures=0, exposure=300).demand(100).pmf(0) == pytest.approx(
        math.sqrt(0.75)
    )


@pytest.mark.parametrize("prior", [0.001, 0.5])
@pytest.mark.parametrize(
    ("failures", "exposure", "spares"),
    [(0, 1e4, 0), (0, 300, 30), (12, 1297, 20), (5, 1e7, 6), (10**6, 1e9, 3), (40, 1e3, 1)],
)
def test_a_plain_periodic_kit_is_negative_binomial(failures, exposure, spares, prior):
    rate = field.UncertainRate(failures=failures, exposure=exposure, prior_failures=prior)
    found = field.predict(ALONE, {"A": spares}, {"A": rate}, mission=500)
    demand = rate.demand(1000)
    assert (found.reliability, found.unreliability) == pytest.approx(
        (demand.cdf(spares), demand.sf(spares)), rel=1e-7, abs=0
    )


def test_one_rate_holds_through_every_period():
    found = field.predict(ALONE, {}, {"A": RATE}, mission=1500)
    assert found.reliability == pytest.approx((2000 / 5000) ** 3.5, rel=1e-9)


def test_a_hot_pair_on_continuous_orders_agrees_with_simulation():
    pair = replace(PART, required=1, strategy=sk.Continuous(delivery_time=400))
    rng, runs = np.random.default_rng(1), 100_000
    rates, clock, state = rng.gamma(3.5, 1 / 2000, runs), np.zeros(runs), np.zeros(runs)
    while (going := (clock < 2000) & (state < 3)).any():
        up = rates * np.where(state < 2, 2, 1)
        total = up + state / 400
        clock += going * rng.exponential(1 / total)
        state += going * (clock < 2000) * np.where(rng.random(runs) < up / total, 1, -1)
    found = field.predict(sk.System([pair]), {"A": 1}, {"A": RATE}, mission=2000)
    assert abs(found.unreliability - np.mean(state == 3)) < 3.5 * 0.5 / math.sqrt(runs)


@pytest.mark.parametrize("case", list(CASES)[::3])
def test_any_strategy_and_structure_agrees_with_gauss_laguerre(case):
    system, kit = CASES[case]
    first, *others = system.parts
    rate = field.UncertainRate(failures=20, exposure=40 / first.failure_rate)
    nodes, weights = special.roots_genlaguerre(16, rate.shape - 1)
    forms = (replace(first, failure_rate=node / rate.exposure) for node in nodes)
    values = [
        sk.exact(sk.System([form, *others], system.structure), kit).unreliability(MISSION)
        for form in forms
    ]
    found = field.predict(system, kit, {"A": rate}, mission=MISSION)
    assert found.unreliability == pytest.approx(np.average(values, weights=weights), rel=1e-5)


def test_two_uncertain_types_in_parallel_and_no_more(monkeypatch):
    monkeypatch.setattr(gamma_mean, "_DEPTH", 25)  # a shorter rule, since it is nested
    monkeypatch.setattr(gamma_mean, "_FIRST_STEPS", 14)
    parts = [replace(PART, name=name) for name in "ABC"]
    rate = field.UncertainRate(failures=50, exposure=1e5)
    system = sk.System(parts[:2], sk.Parallel("A", "B"))
    found = field.predict(system, {"A": 1}, dict.fromkeys("AB", rate), mission=500)
    assert found.unreliability == pytest.approx(rate.demand(1000).sf([0, 1]).prod(), rel=1e-7)
    with pytest.raises(sk.TooLargeError, match="at most 2"):
        field.predict(
            sk.System(parts, sk.Parallel(*"ABC")), {}, dict.fromkeys("ABC", rate), mission=500
        )


@pytest.mark.parametrize("seed", range(4))
def test_the_cheapest_kit_agrees_with_brute_force(seed):
    rng = np.random.default_rng(seed)
    prices, counts = rng.integers(1, 30, 3), rng.integers(0, 6, 3)
    parts = [replace(PART, name=n, price=p) for n, p in zip("ABC", prices, strict=True)]
    rates = {
        n: field.UncertainRate(failures=d, exposure=900) for n, d in zip("ABC", counts, strict=True)
    }
    known = replace(PART, name="Known", failure_rate=1e-3)
    best = field.cheapest_kit(sk.System([*parts, known]), rates, mission=500, target=0.97)
    stocks = np.array([*itertools.product(range(28), range(28), range(28), range(10))])
    laws = [*(rate.demand(1000) for rate in rates.values()), stats.poisson(1)]
    values = np.prod([law.cdf(range(28))[stocks[:, i]] for i, law in enumerate(laws)], axis=0)
    assert (best.cost, best.optimal) == ((stocks @ [*prices, 3])[values >= 0.97].min(), True)
    again = field.predict(best.system, best.kit, rates, mission=500)
    assert best.value == pytest.approx(again.reliability)


def test_the_cheapest_kit_for_a_bridge_and_a_target_out_of_reach():
    bridge = sk.System(
        [replace(PART, installed=5, required=5)], sk.Network.bridge(*sk.units("A", 5))
    )
    best = field.cheapest_kit(bridge, {"A": RATE}, mission=500, target=0.8)
    fewer = field.predict(bridge, {"A": best.kit["A"] - 1}, {"A": RATE}, mission=500)
    assert fewer.reliability < 0.8 <= best.value
    slow = sk.System([replace(PART, replacement_time=1)])
    with pytest.raises(sk.UnreachableTargetError, match="predictive reliability"):
        field.cheapest_kit(slow, {"A": RATE}, mission=500, target=0.8)


def test_an_average_that_does_not_settle_says_so(monkeypatch):
    assert gamma_mean.gamma_mean(lambda factors: 1.0 * (factors > 1.2)[:, None], 3) is None
    monkeypatch.setattr(gamma_mean, "_MAX_HALVINGS", 0)
    with pytest.raises(sk.ConvergenceError, match=r"Part 'A'.*did not converge"):
        field.predict(ALONE, {}, {"A": RATE}, mission=500)
    with pytest.raises(sk.ConvergenceError):
        field.cheapest_kit(ALONE, {"A": RATE}, mission=500, target=0.9)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: field.UncertainRate(failures=-1, exposure=5), "failures must.*-1"),
        (lambda: field.UncertainRate(failures=1, exposure=0, prior_exposure=5), "exposure must"),
        (lambda: field.UncertainRate(failures=0, exposure=0), "exposure must"),
        (lambda: field.UncertainRate(failures=0, exposure=5, prior_failures=0), "prior_failures"),
        (lambda: RATE.demand(-5), "unit_hours must.*-5"),
        (lambda: field.predict(PART, {}, {}, mission=5), "system must be a System"),
        (lambda: field.predict(ALONE, {"B": 1}, {}, mission=5), "kit lists 'B'"),
        (lambda: field.predict(ALONE, {}, {"B": RATE}, mission=5), "rates lists 'B'"),
        (lambda: field.predict(ALONE, {}, {"A": 1e-3}, mission=5), r"rates\['A'\] must.*0.001"),
        (lambda: field.predict(ALONE, {}, RATE, mission=5), "rates must be a dict"),
        (lambda: field.predict(ALONE, {}, {}, mission=0), "mission must"),
        (lambda: field.cheapest_kit(ALONE, {}, mission=5, target=95), "target must.*95"),
    ],
)
def test_bad_input_is_named(action, message):
    with pytest.raises(sk.InputError, match=message):
        action()
