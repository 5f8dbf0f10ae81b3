"""What chapter 13 says the reader will see in its calculators, and its closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from support.calculators import figure, result

from sparekit import book
from sparekit import maintenance as mt
from sparekit._frontends.course.ch13.upkeep import AGES, cost_by_age, hidden_share, renewals


def inspection(row, **settings):
    return figure("maintenance_inspection", row, **settings)


def replacement(row, **settings):
    return figure("maintenance_replacement", row, **settings)


def step(number):
    hour, *words = (row[1] for row in result("airliner_trace", step=number).table.rows)
    return float(hour), *words


def test_a_perfect_inspection_beats_twice_as_many_poor_ones():
    poor = inspection("Unavailability", interval=250, detection=0.5)
    assert poor / inspection("Unavailability", detection=1) == pytest.approx(1.5, abs=0.05)


def test_the_best_interval_follows_a_square_root_and_its_minimum_is_flat():
    assert inspection("Best", rate=4e-4) == inspection("Best") / 2
    for interval in (250, 1000):
        assert 1.2 < inspection("Cost", interval=interval) / inspection("Cost") < 1.3


def test_planned_replacement_flattens_the_airliners_peaks():
    rules = [
        mt.Replacement(name, age=age, mode="parked")
        for name, age in (("Oil", 3200), ("Valve", 9000))
    ]
    planned = replace(mt.airliner(), replacements=rules)
    change = mt.compare(mt.airliner(), planned, runs=40, seed=2, jobs=1)
    assert change.second.frequency.value.max() < change.first.frequency.value.max() / 2


def test_without_wear_no_plan_pays():
    by_age, by_calendar, never = result("maintenance_replacement", shape=1).plot.curves
    assert min(*by_age.y, *by_calendar.y) > never.y[0]


def test_dearer_failures_call_for_earlier_replacement():
    assert replacement("Cheapest") == 500
    assert replacement("Cheapest", failure=2000) == pytest.approx(300, abs=10)


def test_cheap_failures_leave_nothing_to_gain():
    by_age, by_calendar, never = result("maintenance_replacement", failure=120).plot.curves
    assert replacement("By age", failure=120) > 1.5 * never.y[0]
    assert min(by_calendar.y) > never.y[0] > min(by_age.y) > 0.99 * never.y[0]


def test_the_viewer_shows_hidden_failures_and_a_miss():
    for failure, found in (1, 3), (2, 4):
        assert step(failure)[3:] == ("fails suddenly, unseen", "degraded")
        assert step(found)[2:4] == (step(failure)[2], "failure found by inspection")
        assert 900 < step(found)[0] - step(failure)[0] < 1150
    assert step(121)[2] == step(162)[2] == "Rear cabin damper 1" != step(122)[2]
    assert step(122)[3] == step(162)[3] == "failure found by inspection"


def test_the_viewer_shows_what_a_reserve_is_worth():
    assert step(19)[1:] == ("flight", "Cockpit fan", "fails suddenly", "failed")
    assert [round(step(n)[0] - step(19)[0]) for n in (20, 25)] == [7, 9]
    assert step(26)[2:] == ("Main controller", "fails suddenly", "degraded")


def test_the_viewer_shows_the_oil_and_then_the_valves():
    def parts(what, first, last):
        return [(s[2], s[4]) for s in map(step, range(first, last + 1)) if s[3] == what]

    assert [part for part, _ in parts("renewed", 34, 40)] == ["Right oil"]
    assert [part for part, _ in parts("renewed", 99, 113)] == ["Left oil", "Left turbine unit"]
    worn = parts("wears out", 130, 224)
    assert [part.split()[-1] for part, _ in worn] == ["valve"] * 9
    stops = {part for part, system in worn if system == "failed"}
    assert stops == {"Cockpit valve", "Front cabin valve", "Rear cabin valve"}
    assert step(224)[0] - step(130)[0] < 2000


def test_the_hidden_share_is_the_simulators_when_failures_are_not_rare():
    model = mt.Model(
        mt.Element("Damper", rate=2e-3, indicator=False, detection=0.6),
        hours=200_000,
        modes=[mt.Mode("work"), mt.Mode("look", inspection=True)],
        plan=[mt.Step("work", 500), mt.Step("look", 0)],
    )
    up = mt.simulate(model, runs=30, jobs=1, confidence=0.999).availability
    assert up.low < 1 - hidden_share(2e-3, 500, 0.6) < up.high


def test_the_replacement_formulas_are_the_simulators():
    belt = mt.Element("Belt", life=mt.Weibull(scale=1000, shape=2))
    by_age = float(cost_by_age(1500, 1000, 2, planned=0, failure=1))
    for rule, rate in ("age", by_age), ("every", np.interp(1.5, AGES, renewals(2)) / 1500):
        rules = [mt.Replacement("Belt", **{rule: 1500})]
        model = mt.Model(belt, hours=600_000, replacements=rules, initial_wear=0)
        failures = mt.simulate(model, runs=20, jobs=1, confidence=0.999).element_failures
        assert failures.low < rate * model.hours < failures.high


def test_a_constant_rate_renews_in_a_straight_line():
    np.testing.assert_allclose(renewals(1), AGES, rtol=1e-5)


def test_the_seeded_answers_of_the_lab_never_change():
    """Students' saved answers depend on the simulator's random streams."""
    lab = book.Lab(13)
    assert lab.check(7, 2.12, 0.08075, 0.1344) == 3


def test_the_rule_for_oil_saves_the_labour_but_not_the_systems_failures():
    airliner = mt.airliner()
    oil_only = replace(airliner, replacements=[mt.Replacement("Oil", age=3200, mode="parked")])
    change = mt.compare(airliner, oil_only, runs=20, seed=2, jobs=1)
    assert change.labour.high < -12  # the saving of both rules together
    assert change.system_failures.low > -0.5
