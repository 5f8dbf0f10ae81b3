"""Sudden failures, wear, dependence and discovery."""

import math

import numpy as np
import pytest
from scipy import stats
from support.maintenance import (
    NEVER,
    assert_agrees,
    assert_down,
    cycle,
    model,
    runs,
    steady,
    times_of,
)

import sparekit as sk
from sparekit import maintenance as m

CHECK = m.Mode("check", inspection=True)
SHIFTS = cycle(("day", 10), ("night", 10))
WEARS = "wears out"


def test_sudden_rates_follow_the_mode_and_the_blocks_that_are_on():
    unit = m.Element("A", rate={"a": 0.3, "b": 0.1}, idle_rate=0.05)
    tree = m.Block("All", [unit], modes=["a", "b"])
    result = runs(model(tree, 120, **cycle(("a", 40), ("b", 40), ("c", 40))), 300, intervals=3)
    curve = result.frequency
    assert np.all(np.abs(curve.value - [0.3, 0.1, 0.05]) < 4 * curve.error)
    assert curve.times == pytest.approx([20, 60, 100]) and curve.error.max() < 0.006
    assert_agrees(result.causes["A"]["sudden"], 18)


@pytest.mark.parametrize(
    ("options", "hour"),
    [
        ({"load": {"day": 2, "night": 0.5}}, 42.5),  # 25 a day, and then 5 at a load of 2
        ({"modes": "day"}, 105),
        ({"modes": "day", "idle_load": 0.5}, 70),
    ],
)
def test_wear_adds_up_the_loads(options, hour):
    unit = m.Element("A", life=55, repair=NEVER, **options)
    assert times_of(model(unit, 200, **SHIFTS), WEARS) == [hour]


@pytest.mark.parametrize(("standby", "hour"), [("hot", 100), (0.5, 116), ("cold", 132)])
def test_a_reserve_wears_between_its_idle_and_its_working_load(standby, hour):
    pair = [m.Element("A", life=40, repair=NEVER), m.Element("B", life=100, idle_load=0.2)]
    tree = m.Block("Pair", pair, required=1, standby=standby)
    assert times_of(model(tree, 140), WEARS, "B") == pytest.approx([hour])


def test_a_mended_main_part_takes_over_again():
    pair = [m.Element("A", life=40, repair=10), m.Element("B", life=25)]
    tree = m.Block("Pair", pair, required=1, standby="cold")
    assert times_of(model(tree, 200), WEARS, "B") == [145]


def test_spares_wear_on_a_finite_shelf_and_the_oldest_goes_first():
    unit = m.Element("A", life=100, storage_load=0.2)
    stock = {"A": m.Stock(2, sk.Periodic(period=150))}
    # The spares have waited for 100 h, 180 h and, having come at hour 150, for 94 h.
    assert times_of(model(unit, 330, stocks=stock), WEARS) == pytest.approx([100, 180, 244, 325.2])
    assert times_of(model(unit, 330), WEARS) == [100, 200, 300]


def test_initial_wear_is_even_and_spares_start_new():
    worn = model(m.Element("A", life=100), 205, initial_wear=0.4)
    first, second = np.array([times_of(worn, WEARS, run=run)[:2] for run in range(400)]).T
    assert stats.kstest(first, stats.uniform(60, 40).cdf).pvalue > 0.001
    assert second - first == pytest.approx(100)


@pytest.mark.parametrize(
    ("law", "reference"),
    [
        (m.Exponential(mean=5), stats.expon(scale=5)),
        (m.Normal(mean=5, deviation=4), stats.truncnorm(-1.25, np.inf, 5, 4)),
        (m.Lognormal(mean=4, deviation=3), stats.lognorm(math.log(25 / 16) ** 0.5, scale=3.2)),
        (m.Weibull(scale=5, shape=2.5), stats.weibull_min(2.5, scale=5)),
        (m.Uniform(low=2, high=7), stats.uniform(2, 5)),
    ],
    ids=lambda value: type(value).__name__,
)
def test_each_law_against_scipy(law, reference):
    shares = [1e-6, 0.1, 0.5, 0.9, 1 - 1e-6]
    assert [law._quantile(share) for share in shares] == pytest.approx(reference.ppf(shares))
    assert 0 <= law._quantile(0) <= law._quantile(1 - 2**-53) < math.inf
    lives = np.diff(times_of(model(m.Element("A", life=law), 10_000), WEARS))
    assert len(lives) > 1500 and stats.kstest(lives, reference.cdf).pvalue > 0.001


def test_wear_and_sudden_failures_compete():
    result = steady(model(m.Element("A", rate=0.01, life=100)), 400_000)
    assert_agrees(result.causes["A"]["sudden"], 0.01 * result.hours)
    assert_agrees(result.causes["A"]["wear"], 0.01 * result.hours / (math.e - 1), 0.025)


def test_dependent_failures_are_drawn_for_each_target_and_spread():
    tree = m.Block(
        "All", [m.Element("A", rate=1), m.Block("BC", [*map(m.Element, "BC")]), m.Element("D")]
    )
    links = [m.Dependency("A", "BC", probability=0.4), m.Dependency("BC", "D", probability=0.5)]
    result = steady(model(tree, dependencies=links), 8000)
    for name, share in {"B": 0.4, "C": 0.4, "D": 0.5 * (1 - 0.6**2)}.items():
        assert_agrees(result.causes[name]["dependent"], share * result.hours, 0.025)
    assert_agrees(result.system_failures, result.hours)


@pytest.mark.parametrize(
    ("failing", "factor"),
    [({"rate": 0.01}, "rate_factor"), ({"life": m.Exponential(mean=100)}, "load_factor")],
)
def test_a_shared_load_against_its_markov_chain(failing, factor):
    pair = [m.Element(name, repair=m.Exponential(mean=40), **failing) for name in "AB"]
    links = [m.Dependency(*names, **{factor: 3}) for names in ("AB", "BA")]
    weights = np.cumprod([1, 2 * 0.01 * 40, 3 * 0.01 * 40 / 2])
    result = steady(model(m.Block("Pair", pair, required=1), dependencies=links), 500_000)
    assert_down(result.availability, weights[2] / weights.sum(), 0.03)


def test_factors_multiply_while_their_causes_are_down():
    causes = [m.Element("A", life=10, repair=NEVER), m.Element("B", life=20, repair=5)]
    links = [m.Dependency("A", "C", load_factor=2), m.Dependency("B", "C", load_factor=3)]
    tree = m.Block("All", [*causes, m.Element("C", life=10 + 20 + 30 + 8)])
    assert times_of(model(tree, 30, dependencies=links), WEARS, "C") == [29]


@pytest.mark.parametrize("detection", [1, 0.6])
def test_a_hidden_failure_against_the_inspection_interval_formula(detection):
    rate, interval = 0.01, 80
    unit = m.Element("A", rate=rate, indicator=False, detection=detection)
    # A cycle lasts until the first inspection after the failure, and then through the misses.
    length = interval * (1 / -math.expm1(-rate * interval) + 1 / detection - 1)
    result = steady(model(unit, **cycle(("work", interval), (CHECK, 0))), 800_000)
    assert_down(result.availability, 1 - 1 / rate / length)


def test_each_kind_of_inspection_has_its_own_detection():
    unit = m.Element("A", life=5, indicator=False, detection={"glance": 0, "check": 1})
    plan = cycle(("work", 10), (m.Mode("glance", inspection=True), 1), ("work", 10), (CHECK, 1))
    assert times_of(model(unit, 50, **plan), "failure found") == [21, 43]


@pytest.mark.parametrize(("indicator", "down"), [(True, 5), (False, 20)])
def test_a_block_with_an_indicator_shows_its_hidden_failures_when_it_is_down(indicator, down):
    pair = [
        m.Element(n, life=life, repair=5, indicator=False) for n, life in (("A", 20), ("B", 30))
    ]
    result = runs(model(m.Block("Pair", pair, required=1, indicator=indicator), 50))
    assert result.availability.value == pytest.approx(1 - down / 50)
    assert result.availabilities["A"].value == pytest.approx(1 - (10 + down) / 50)
    assert result.total_demand.value == 2 * indicator
