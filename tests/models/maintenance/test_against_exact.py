"""Exponential trees, against the Markov chains of `sk.exact`."""

import numpy as np
import pytest
from support.maintenance import NEVER, assert_agrees, assert_down, cycle, model, runs, steady

import sparekit as sk
from sparekit import maintenance as m

NO_VISIT = sk.Periodic(period=NEVER)


def part(name, rate, installed=1, required=1, standby="hot", strategy=NO_VISIT):
    shape = {"installed": installed, "required": required, "standby": standby}
    return sk.Part(name, failure_rate=rate, strategy=strategy, **shape)


def block(part):
    units = [
        m.Element(f"{part.name} {n}", type=part.name, rate=part.failure_rate)
        for n in range(part.installed)
    ]
    shape = {"required": part.required, "standby": part.standby}
    return m.Block(f"{part.name} group", units, stops_when_down=True, **shape)


def stocks(parts, kit):
    return {part.name: m.Stock(kit.get(part.name, 0), part.strategy) for part in parts}


def assert_same_reliability(result, expected):
    curve = result.reliability
    assert np.all(np.abs(curve.value - expected(curve.times)) <= 4 * curve.error)
    assert 0 < curve.error.max() < 0.013


@pytest.mark.parametrize(
    ("installed", "required", "standby", "spares"),
    [(2, 1, "hot", 0), (2, 1, 0.4, 0), (2, 1, "cold", 0), (4, 2, "cold", 0), (3, 2, 0.5, 1)],
)
def test_reliability_of_a_group(installed, required, standby, spares):
    unit, kit = part("A", 0.01, installed, required, standby), {"A": spares}
    result = runs(model(block(unit), 210, stocks=stocks([unit], kit)), 1600, intervals=3)
    assert result.reliability.times == pytest.approx([70, 140, 210])
    assert_same_reliability(result, sk.exact(sk.System([unit]), kit).reliability)


def test_reliability_of_nested_blocks():
    a, b, c = parts = part("A", 0.01, 3, 2, 0.3), part("B", 0.008), part("C", 0.004, 2, 1, "cold")
    tree = m.Block("All", [m.Block("Either", [block(a), block(b)], required=1), block(c)])
    system, kit = sk.System(parts, sk.Series(sk.Parallel("A", "B"), "C")), {"B": 1}
    result = runs(model(tree, 300, stocks=stocks(parts, kit)), 1600, intervals=3)
    assert_same_reliability(result, sk.exact(system, kit).reliability)


def test_a_cold_reserve_block_rests_everything_inside_it():
    def line(name):
        return m.Block(name, [m.Element(name + n, rate=0.005, repair=NEVER) for n in "12"])

    tree = m.Block("Lines", [line("A"), line("B")], required=1, standby="cold")
    exact = sk.exact(sk.System([part("Line", 0.01, 2, 1, "cold")]), {})
    assert_same_reliability(runs(model(tree, 200), 1600, intervals=2), exact.reliability)


SLOW = {"period": 400, "delivery_time": 60}
LEVEL = {"reorder_level": 0, "delivery_time": 150}


@pytest.mark.parametrize(
    "strategy",
    [
        sk.Periodic(period=400),
        *(
            sk.Emergency(**SLOW, trigger=trigger, content=content)
            for trigger in ("empty", "unfilled", "failure")
            for content in ("unit", "structure", "all")
        ),
        sk.Continuous(delivery_time=150),
        sk.Continuous(delivery_time=80, channels=1),
        sk.Level(**LEVEL),
        sk.Level(**LEVEL, lot=1),
        sk.Level(reorder_level=1, delivery_time=80),
        sk.LevelTopUp(**LEVEL),
    ],
    ids=repr,
)
def test_long_run_availability_under_each_strategy(strategy):
    unit, kit = part("A", 0.01, 3, 2, 0.5, strategy), {"A": 2}
    result = steady(model(block(unit), stocks=stocks([unit], kit)), 480_000)
    assert_down(result.availability, sk.exact(sk.System([unit]), kit).long_run_unavailability, 0.04)


@pytest.mark.parametrize(
    "strategy",
    [sk.Emergency(**SLOW, content="every-type"), sk.LevelTopUp(**LEVEL, every_type=True)],
    ids=repr,
)
def test_a_delivery_that_refills_every_type(strategy):
    parts = [part("A", 0.02, strategy=strategy), part("B", 0.015, strategy=strategy)]
    kit, tree = {"A": 1, "B": 1}, m.Block("All", [block(unit) for unit in parts])
    expected = sk.exact(sk.System(parts), kit).long_run_unavailability
    assert_down(
        steady(model(tree, stocks=stocks(parts, kit)), 320_000).availability, expected, 0.03
    )


def test_an_emergency_waits_for_its_own_group_to_fail():
    group = part("A", 0.01, 2, 1, strategy=sk.Emergency(**SLOW, trigger="failure"))
    tree = m.Block("All", [block(group), m.Element("B", life=1, repair=NEVER)])
    result = steady(model(tree, stocks=stocks([group], {})), 400_000)
    expected = sk.exact(sk.System([group]), {}).long_run_unavailability
    assert_down(result.availabilities["A group"], expected, 0.03)


def test_mean_availability_from_a_full_shelf():
    unit, kit = part("A", 0.02, strategy=sk.Continuous(delivery_time=150)), {"A": 1}
    result = runs(model(block(unit), 150, stocks=stocks([unit], kit)), 1500)
    assert_down(
        result.availability, sk.exact(sk.System([unit]), kit).mean_unavailability(150), 0.03
    )


def test_a_failure_that_is_mended_in_no_time_does_not_end_reliability():
    plan = cycle(("a", m.Exponential(mean=7)), (m.Mode("b", repairs=False), 0.1))
    result = runs(model(m.Element("A", rate=0.2, modes="a"), 1000, **plan), 50)
    assert_agrees(result.system_failures, 200 * 7 / 7.1)
    assert result.reliability.value[-1] == 1
    assert result.availability.value == 1
