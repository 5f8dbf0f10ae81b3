"""The simulator of sites against exact chains, closed forms and the equations."""

import copy
import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from support.fleet_chains import SiteChain
from support.fleets import FLEET, PUBLISHED, every_rule

import sparekit as sk
from benchmarks.fleet_long_runs import count_chain
from sparekit import fleets
from sparekit._models.fleets import target
from sparekit.fleets import Centre, Costs, Element, Experiment, Fleet

A = Element("A", life=6, trip_time=1, repair_time=3)
B = Element("B", life=3, trip_time=1.5, repair_time=2, main=False)
C = Element("C", life=9, trip_time=2, repair_time=2)
D = Element("D", life=5, trip_time=0.5, repair_time=4, main=False)
SMALL = Fleet(30, [replace(A, life=60), replace(B, life=50)])
COSTS = Costs(courier=10, repairers=[8, 7], spares=[3, 2])
SEARCH = Experiment(hours=200, warm_up=30, runs=6, seed=3)


def centre_of(fleet, couriers, each):
    counts = [each] * len(fleet.elements)
    return Centre(couriers=couriers, repairers=counts, spares=counts)


def agrees(estimate, exact):
    return abs(estimate.value - exact) < 3.5 * estimate.error


@every_rule
@pytest.mark.parametrize(
    ("sites", "elements", "couriers"), [(3, [A, B], 2), (2, [A, C, B], 1), (1, [B, A, D], 1)]
)
def test_the_simulator_agrees_with_the_exact_chain(rules, sites, elements, couriers):
    fleet = Fleet(sites, elements, **rules)
    centre = centre_of(fleet, couriers, 1)
    full, running = SiteChain(fleet, centre).means()
    found = fleets.simulate(fleet, centre, Experiment(hours=3000, warm_up=50, runs=20, seed=sites))
    assert agrees(found.fully_working, full)
    assert agrees(found.running, running)
    assert found.fully_working.error < 0.01


def test_the_exact_chain_gives_the_closed_form_when_nothing_queues():
    fleet = Fleet(1, [A, B])
    exact = SiteChain(fleet, centre_of(fleet, 2, 14)).means()
    assert exact == pytest.approx([6 / 7 * 3 / 4.5, 6 / 7])


@pytest.mark.parametrize(
    ("elements", "priority", "dispatch", "couriers", "repairers", "spares"),
    [
        ([replace(e, life=2 * e.life) for e in (A, B, C, D)], "equal", "at-once", 2, 2, 2),
        ([A, B], "main-first", "at-once", 0.7, 2, 2),
        ([A, B], "main-first", "with-spare", 0.7, 2, 9),
        ([A, C], "equal", "at-once", 0.6, 2, 9),
        ([A, C], "main-first", "with-spare", 0.6, 2, 9),
        ([A], "main-first", "at-once", 4, 0.7, 2),
        ([A, B], "equal", "with-spare", 2, 2, 0.7),
    ],
)
def test_the_equations_are_the_limit_of_a_large_fleet(
    elements, priority, dispatch, couriers, repairers, spares
):
    """Resources are multiples of their loads. No courier goes twice for lack of a spare, except
    where there are couriers to spare."""
    fleet = Fleet(1500, elements, priority=priority, dispatch=dispatch)
    sizes = fleets.size(fleet)
    centre = Centre(
        couriers=round(couriers * sizes.couriers),
        repairers=np.round(repairers * np.array(sizes.repairers)),
        spares=np.round(spares * np.array(sizes.spares)),
    )
    found = fleets.simulate(fleet, centre, Experiment(hours=40, warm_up=30, runs=2))
    limit = fleets.steady_state(fleet, centre)
    assert found.fully_working.value == pytest.approx(limit.fully_working, abs=0.015 * 1500)
    assert found.running.value == pytest.approx(limit.running, abs=0.015 * 1500)


def test_the_equations_are_not_the_limit_when_scarce_couriers_go_twice():
    fleet = Fleet(1500, [A])
    centre = Centre(couriers=240, repairers=[900], spares=[0])
    found = fleets.simulate(fleet, centre, Experiment(hours=30, warm_up=30, runs=2))
    assert found.running.value == pytest.approx(240 / 2 * 6, rel=0.03)
    assert fleets.steady_state(fleet, centre).running == pytest.approx(1500 * 6 / 11)


@every_rule
def test_a_large_fleet_clears_a_backlog_as_the_equations_say(rules):
    fleet = Fleet(4000, [replace(A, life=30), replace(B, life=30, trip_time=1)], **rules)
    centre, backlog = centre_of(fleet, 400, 5000), {"A": 1000, "B": 600}
    found = fleets.simulate(fleet, centre, Experiment(hours=15, warm_up=0, runs=3), backlog=backlog)
    limit = fleets.dynamics(fleet, centre, found.times, backlog=backlog).fully_working
    assert set(found.histories[:, 0]) == {2400}
    np.testing.assert_allclose(found.histories.mean(axis=0), limit, atol=0.025 * 4000)


def test_without_queues_only_the_means_matter_and_stopped_sites_do_not_age():
    fleet = Fleet(20, [A, C, B])
    lives = {"A": stats.gamma(3, scale=2), "C": stats.uniform(0, 18), "B": stats.uniform(1, 4)}
    runs = Experiment(hours=400, warm_up=60, lives=lives, trip_times={"A": 1, "C": 2})
    found, sizes = fleets.simulate(fleet, centre_of(fleet, 99, 99), runs), fleets.size(fleet)
    assert agrees(found.fully_working, sizes.fully_working)
    assert agrees(found.running, sizes.running)


@pytest.mark.parametrize(
    ("life", "trip", "repair", "spares", "share"),
    [
        (22, 2, 1, 1, 22 / 24),  # from hour 22 it waits until 24, is back at 26, and fails at 48
        (14, 10, 1, 1, 14 / 48),  # fails at 16; 8 h of the trip the next day, and 2 h the day after
        (19, 1, 3, 0, 19 / 24),  # fails at 0: collect, repair and deliver by hour 5
    ],
)
def test_shifts_with_fixed_times(life, trip, repair, spares, share):
    fleet = Fleet(1, [Element("A", life=life, trip_time=trip, repair_time=repair)])
    fixed = {"lives": {"A": life}, "trip_times": {"A": trip}, "repair_times": {"A": repair}}
    runs = Experiment(hours=480, warm_up=480, runs=2, shift=(8, 24), **fixed)
    found = fleets.simulate(fleet, Centre(couriers=1, repairers=[1], spares=[spares]), runs)
    assert found.running.value == pytest.approx(share)


def test_the_published_centre_collapses_and_a_generous_one_does_not():
    runs = Experiment(hours=20_000, warm_up=10_000, runs=4)
    assert fleets.simulate(FLEET, PUBLISHED, runs).fully_working.high < 700
    assert count_chain(7, replace(runs, hours=100_000), run=0)[0] < 500
    generous = Centre(couriers=14, repairers=[17, 19], spares=[26, 31])
    found = fleets.simulate(FLEET, generous, replace(runs, hours=8000, warm_up=500))
    assert round(found.fully_working.value) == 994


@pytest.mark.parametrize(
    ("couriers", "priority", "dispatch", "recorded"),
    [
        (7, "main-first", "with-spare", 917),
        (7, "equal", "at-once", 787),
        (7, "equal", "with-spare", 916),
        (6, "main-first", "with-spare", 871),
    ],
)
def test_short_runs_agree_with_the_table_of_chapter_12(couriers, priority, dispatch, recorded):
    fleet = replace(FLEET, priority=priority, dispatch=dispatch)
    runs = Experiment(hours=20_000, warm_up=15_000, runs=16)
    found = fleets.simulate(fleet, replace(PUBLISHED, couriers=couriers), runs).fully_working
    assert agrees(found, recorded)
    assert found.error < 10


def test_an_experiment_keeps_its_own_laws_and_can_be_sent_to_another_process():
    laws = {"A": 3}
    runs = Experiment(hours=100, warm_up=0, repair_times=laws)
    laws.clear()
    assert runs.repair_times == {"A": 3}
    assert pickle.loads(pickle.dumps(runs)) == copy.deepcopy(runs) == runs


def test_a_seed_repeats_and_gives_two_centres_common_numbers():
    def means(couriers, seed):
        runs = replace(SEARCH, runs=30, seed=seed)
        return fleets.simulate(SMALL, centre_of(SMALL, couriers, 5), runs).histories.mean(axis=1)

    first = means(4, 1)
    assert list(first) == list(means(4, 1))
    assert np.std(first - means(5, 1)) < np.std(first - means(5, 2)) / 2


@pytest.mark.parametrize("dispatch", ["at-once", "with-spare"])
def test_the_sized_centre_meets_its_target_in_a_long_independent_check(dispatch):
    fleet = replace(SMALL, priority="equal", dispatch=dispatch)
    design = fleets.cheapest_centre(fleet, COSTS, SEARCH, target=27.5)
    assert design.fully_working.low >= 27.5
    assert design.fully_working != fleets.simulate(fleet, design.centre, SEARCH).fully_working
    check = replace(SEARCH, hours=2000, warm_up=200, runs=40, seed=99)
    assert fleets.simulate(fleet, design.centre, check).fully_working.low >= 27.5
    by_means = fleets.simulate(fleet, fleets.size(fleet).centre, replace(check, runs=4))
    assert by_means.fully_working.high < 27.5
    assert design.cost < 110


def test_a_centre_that_fresh_runs_reject_is_never_returned(monkeypatch):
    monkeypatch.setattr(target, "_trade", lambda space, *_: space.least)
    with pytest.raises(sk.ConvergenceError, match="fresh runs"):
        fleets.cheapest_centre(SMALL, COSTS, SEARCH, target=28.3)


def test_targets_beyond_reach_are_refused():
    with pytest.raises(sk.UnreachableTargetError, match="unlimited"):
        fleets.cheapest_centre(SMALL, COSTS, SEARCH, target=29.5)
    with pytest.raises(sk.UnreachableTargetError, match="unlimited"):
        fleets.cheapest_centre(SMALL, COSTS, replace(SEARCH, shift=(8, 24)), target=27.5)


def test_simulation_finds_a_more_profitable_centre_than_the_means_do():
    design = fleets.most_profitable(SMALL, COSTS, replace(SEARCH, runs=4), revenue=20)
    by_means = fleets.most_profitable(SMALL, COSTS, revenue=20)
    true = fleets.simulate(SMALL, by_means.centre, replace(SEARCH, hours=2000)).fully_working
    assert 20 * true.high - by_means.cost < design.profit.low < by_means.profit.value
    assert "Profit" in repr(design)
