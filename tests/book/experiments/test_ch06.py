"""What chapter 6 says the reader will see in its calculators."""

import math
from itertools import product

import numpy as np
import pytest
from support.calculators import figure, result

import sparekit as sk
from sparekit._frontends.course.ch06.calculators import station_year

TRIGGERS = "empty", "unfilled", "failure"


def race(row, **settings):
    return figure("emergency_race", row, **settings)


def contract(row, **settings):
    return figure("emergency_contract", row, **settings)


def spread(**settings):
    return figure("emergency_spread", "Ratio", **settings)


@pytest.mark.parametrize(("trigger", "head_start"), [("unfilled", 1), ("empty", 2)])
def test_speed_counts_to_the_power_of_the_head_start(trigger, head_start):
    gain = race("Exact", trigger=trigger) / race("Exact", trigger=trigger, delivery_time=36)
    assert race("Head start", trigger=trigger) == head_start
    assert gain == pytest.approx(2**head_start, rel=0.03)


def test_without_a_reserve_the_late_triggers_are_one_flat_line():
    empty, unfilled, failure = result("emergency_race", reserves=0).plot.curves
    np.testing.assert_allclose([unfilled.y, failure.y], unfilled.y[0])
    assert max(empty.y) < unfilled.y[0]


def test_the_rare_call_formula_is_a_bound_that_fails_for_slow_deliveries():
    assert race("H₀ζ", delivery_time=2000) == pytest.approx(1.5, abs=0.05)
    worst = {"delivery_time": 2000, "rate": 1000}
    assert race("Calls", **worst) * race("Race lost", **worst) > 1
    names = "trigger", "spares", "reserves", "rate", "delivery_time"
    for values in product(TRIGGERS[:2], (1, 4), range(3), (30, 1000), (18, 2000)):
        assert race("H₀ζ", **dict(zip(names, values, strict=True))) >= 1


@pytest.mark.parametrize("trigger", TRIGGERS)
@pytest.mark.parametrize("content", ["unit", "structure", "all", "every-type"])
def test_the_contracts_joint_chain_agrees_with_the_library(trigger, content):
    terms = sk.Emergency(period=8760, delivery_time=72, trigger=trigger, content=content)
    pumps = sk.Part("Pump", failure_rate=1e-4, installed=2, required=1, strategy=terms)
    sensors = sk.Part("Sensor", failure_rate=1.5e-5, installed=20, strategy=terms)
    exact = sk.exact(sk.System([pumps, sensors]), {"Pump": 2, "Sensor": 3})
    expected = exact.unreliability(8760), 8760 * exact.long_run_unavailability
    assert station_year(trigger, content, 2, 3)[:2] == pytest.approx(expected)


def test_dear_flights_call_for_more_stock():
    for price, cheapest in ((15_000, [6, 5]), (1500, [3, 2])):
        costs = {n: contract("Yearly", sensors=n, price=price) for n in range(1, 9)}
        assert sorted(costs, key=costs.get)[:2] == cheapest
    assert np.all(np.diff([contract("Q", sensors=n) for n in range(1, 9)]) < 0)


def test_a_later_call_with_more_sensors_meets_the_requirement_for_less():
    costs = {
        (trigger, n): contract("Yearly", trigger=trigger, sensors=n)
        for trigger, n in product(TRIGGERS, range(1, 9))
        if contract("Q", trigger=trigger, sensors=n) <= 0.01
    }
    assert min(costs, key=costs.get) == ("unfilled", 7)
    assert costs["unfilled", 7] / costs["empty", 6] == pytest.approx(0.75, abs=0.03)


def test_punctuality_divides_the_risk_by_a_factorial():
    for z in range(1, 5):
        assert spread(head_start=z) == pytest.approx(1 / math.factorial(z), rel=0.04)


def test_erratic_deliveries_are_worse_unless_the_average_one_is_too_slow():
    assert spread(spread=1) == 1
    assert spread(spread=2) > 2
    assert spread(demand=3) > 1


@pytest.mark.parametrize(
    ("trigger", "low", "high"),
    [("empty", 0.98, 1.02), ("unfilled", 0.98, 1.02), ("failure", 0, 1 / 20)],
)
@pytest.mark.parametrize("spares", [2, 3])
def test_the_approximate_risk_of_a_pair_needs_a_call_before_the_stop(spares, trigger, low, high):
    terms = sk.Emergency(period=8760, delivery_time=72, trigger=trigger)
    pumps = sk.System([sk.Part("Pump", failure_rate=1e-4, installed=2, required=1, strategy=terms)])
    rough, true = (
        method(pumps, {"Pump": spares}).unreliability(8760) for method in (sk.approximate, sk.exact)
    )
    assert low < rough / true < high


def test_a_third_spare_pump_raises_the_risk_when_deliveries_are_shared():
    assert contract("Q", pumps=3) > 1.1 * contract("Q")


def test_the_approximate_method_gets_a_pairs_risk_only_over_whole_periods():
    flights = sk.Emergency(period=8760, delivery_time=72)
    pair = sk.System([sk.Part("X", failure_rate=1e-4, installed=2, required=1, strategy=flights)])
    paper, true = (method(pair, {"X": 3}) for method in (sk.approximate, sk.exact))
    quarter, year = (paper.unreliability(t) / true.unreliability(t) for t in (2190, 8760))
    assert quarter > 20
    assert year == pytest.approx(1, abs=0.03)
