"""Crews, timed actions, planned replacement, and the states that a trace shows."""

import math

import numpy as np
import pytest
from scipy import integrate, stats
from support.maintenance import assert_agrees, assert_down, cycle, model, runs, steady, times_of

import sparekit as sk
from sparekit import maintenance as m

FLIGHT = m.Mode("flight", repairs=False)
ACTIONS = m.Repair(open_access=1, switch_off=2, remove=3, install=4, adjust=5, switch_on=6)
CALLED = "planned replacement called"


@pytest.mark.parametrize("crews", [1, 2, None])
def test_crews_against_the_birth_and_death_chain(crews):
    units = [m.Element(name, rate=0.01, repair=m.Exponential(mean=60)) for name in "ABCD"]
    down = np.arange(5)
    busy = np.minimum(down, crews or 4)
    weights = np.cumprod([1, *((4 - down[:-1]) * 0.01 * 60 / busy[1:])])
    shares = weights / weights.sum()
    result = steady(model(m.Block("All", units, required=3), crews=crews), 320_000)
    assert_down(result.availability, shares[2:].sum(), 0.025)
    assert_agrees(result.labour, shares @ busy * result.hours)
    assert_agrees(result.crew_wait, shares @ (down - busy) * result.hours, 0.05)


def test_a_job_queues_for_a_crew_only_once_it_has_its_spare():
    units = [
        m.Element(n, life=life, repair=20) for n, life in zip("ABC", (50, 55, 58), strict=True)
    ]
    stocks = {"A": m.Stock(0, sk.Periodic(period=60))}
    shop = model(m.Block("All", units), 120, crews=1, stocks=stocks)
    assert [times_of(shop, "renewed", name) for name in "BCA"] == [[75], [95], [115]]
    result = runs(shop)
    assert (result.spare_wait.value, result.crew_wait.value) == (10, 17 + 35)
    assert (result.no_shortage.value, result.labour.value) == (0, 60)


def test_replacement_by_age_against_renewal_theory():
    unit, life = m.Element("A", life=m.Weibull(scale=100, shape=3), repair=10), stats.weibull_min(3)
    result = steady(model(unit, replacements=[m.Replacement("A", age=80)]), 500_000)
    length = 100 * integrate.quad(life.sf, 0, 0.8)[0] + 10
    assert_agrees(result.system_failures, life.cdf(0.8) * result.hours / length)
    assert_agrees(result.planned, life.sf(0.8) * result.hours / length)
    assert_down(result.availability, 10 / length)


def test_replacement_at_fixed_times_against_the_renewal_function():
    unit = m.Element("A", type="Lamp", life=m.Uniform(low=0, high=100))
    result = steady(model(unit, replacements=[m.Replacement("Lamp", every=80)]), 400_000)
    assert_agrees(result.system_failures, math.expm1(0.8) * result.hours / 80)
    assert result.planned.value == pytest.approx(result.hours / 80)


def test_a_part_that_is_due_waits_for_its_mode_unless_it_fails_first():
    options = cycle(("work", 48), ("check", 2))
    options["replacements"] = [m.Replacement("A", age=60, mode="check")]
    assert times_of(model(m.Element("A"), 300, **options), CALLED) == [98, 198, 298]
    assert times_of(model(m.Element("A", life=90), 240, **options), CALLED) == []


@pytest.mark.parametrize("rule", ["age", "every"])
def test_a_part_that_falls_due_just_as_its_mode_starts_does_not_miss_it(rule):
    options = cycle(("check", 2), ("work", 98))
    options["replacements"] = [m.Replacement("A", mode="check", **{rule: 100})]
    assert times_of(model(m.Element("A"), 450, **options), CALLED) == [100, 200, 300, 400]


def test_planned_work_is_down_from_switching_off_and_is_no_failure():
    rules = [m.Replacement("A", age=50)]
    result = runs(model(m.Element("A", repair=ACTIONS), 100, replacements=rules))
    assert result.availability.value == pytest.approx(0.8)
    assert (result.labour.value, result.planned.value, result.system_failures.value) == (21, 1, 0)
    assert result.reliability.value[-1] == 1


def test_work_pauses_in_a_mode_without_repairs():
    paused = model(
        m.Element("A", life=45, repair=ACTIONS), 140, **cycle((FLIGHT, 50), ("base", 15))
    )
    steps = [(c.time, c.what) for c in m.trace(paused).changes if c.part]
    assert steps == [
        (45, "wears out"),
        (50, "open access"),
        (51, "switch off"),
        (53, "remove"),
        (56, "install"),
        (60, "adjust"),
        (65, "switch on"),
        (121, "renewed"),
    ]
    assert runs(paused).labour.value == 21


def test_a_job_that_just_fills_a_shift_ends_with_it():
    plan = cycle((FLIGHT, m.Uniform(low=10, high=20)), ("base", 7.6))
    shifts = model(m.Element("A", life=1, repair=7.6), 5000, **plan)
    assert times_of(shifts, "renewed") == pytest.approx(times_of(shifts, "flight starts")[1:])


def test_a_block_is_replaced_whole():
    inner = [m.Element("A", life=30, replaced_with="Unit"), m.Element("B", life=40)]
    result = runs(model(m.Block("Unit", inner, type="Box", repair=5), 100))
    assert {name: count.value for name, count in result.demand.items()} == {"Box": 2, "B": 0}
    assert result.failures["B"].value == 0
    assert result.availabilities["B"].value == pytest.approx(0.9)


def test_a_job_on_a_block_covers_the_parts_inside_it():
    tree = m.Block("Unit", [m.Element("A", repair=1)], repair=5)
    rules = [m.Replacement("A", every=20), m.Replacement("Unit", every=20)]
    result = runs(model(tree, 90, replacements=rules))
    assert (result.demand["Unit"].value, result.demand["A"].value) == (4, 0)


def test_a_trace_shows_the_five_states():
    pair = [m.Element("A", life=30, repair=ACTIONS), m.Element("B", life=5, indicator=False)]
    trace = m.trace(model(m.Block("Pair", pair, required=1, standby="cold"), 60))
    assert [(c.time, *trace.states(i).values()) for i, c in enumerate(trace.changes)] == [
        (0, "on", "on", "off"),
        (30, "degraded", "failed", "on"),
        (30, "degraded", "failed", "on"),
        (31, "degraded", "failed", "on"),
        (33, "degraded", "removed", "on"),
        (35, "failed", "removed", "failed"),
        (36, "failed", "removed", "failed"),
        (40, "failed", "off", "failed"),
        (45, "failed", "off", "failed"),
        (51, "degraded", "on", "failed"),
    ]
    assert "wears out, unseen" in repr(trace)


def test_wear_and_work_carry_over_from_one_stretch_of_the_plan_to_the_next():
    # 18,000 spells. A life takes 3,000 of them, and so does a repair.
    unit = m.Element("A", life=1500.5, modes="flight", repair=1500.5)
    long = model(unit, 18_000, **cycle((FLIGHT, 1), ("base", 1)))
    assert times_of(long, "wears out") == [3000.5, 9002.5, 15004.5]
    assert times_of(long, "renewed") == [6001.5, 12003.5]
    assert runs(long).availability.value == pytest.approx(3 * 3001 / 18_000 - 0.5 / 18_000)


def test_no_inspection_is_lost_or_repeated_between_stretches():
    plan = cycle(("work", 1), (m.Mode("check", inspection=True), 0))
    result = runs(model(m.Element("A", life=0.25, indicator=False), 5000, **plan))
    assert (result.system_failures.value, result.total_demand.value) == (5000, 4999)
    assert result.availability.value == pytest.approx(0.25)


def test_repeats_and_chances_shape_the_plan():
    plan = [m.Repeat((1, 4), [m.Step("a", 1)]), m.Step("b", 2, chance=0.25), m.Step("c", 1)]
    unit = m.Element("A", rate={"a": 0, "b": 4, "c": 0})
    result = steady(model(unit, modes=[*map(m.Mode, "abc")], plan=plan), 30_000)
    assert_agrees(result.system_failures, 4 * 0.5 / (2.5 + 0.5 + 1) * result.hours, 0.025)
