"""The equations of mean dynamics, the sizing formulas, and bad input."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats
from support.fleets import FLEET, PRINTER, PUBLISHED, SERVER, every_rule

import sparekit as sk
from sparekit import fleets
from sparekit._models.fleets import dynamics, equations
from sparekit.fleets import Centre, Costs, Element, Experiment, Fleet

SIZED = replace(PUBLISHED, couriers=6)
COSTS = Costs(courier=40, repairers=[50, 45], spares=[6, 2])
RUNS = {"hours": 100, "warm_up": 0}


def test_the_formulas_give_the_published_sizes_but_six_couriers():
    sizes = fleets.size(FLEET)
    assert sizes.centre == SIZED
    assert sizes.couriers == pytest.approx(1000 * (1 - 6000 / 6012 * 3500 / 3514))
    assert sizes.fully_working == pytest.approx(994.028, abs=5e-4)
    assert "99.8%" in sizes._repr_html_()


def test_a_whole_load_is_not_rounded_further_up():
    fleet = Fleet(1000, [Element("A", life=994, trip_time=6, repair_time=7)])
    assert fleets.size(fleet).centre == Centre(couriers=6, repairers=[7], spares=[13])


@pytest.mark.parametrize(
    ("change", "sites"),
    [
        ({}, 994.028),
        ({"couriers": 6}, 994.028),
        ({"couriers": 5}, 750.998),
        ({"repairers": (12, 12)}, 875.0),
    ],
)
def test_reference_steady_states(change, sites):
    state = fleets.steady_state(FLEET, replace(PUBLISHED, **change))
    assert state.fully_working == pytest.approx(sites, abs=5e-4)


@pytest.mark.parametrize("r", [5, 7])
def test_the_published_flows_give_the_same_course_in_time(r):
    def slopes(_, y):
        a1, a2, a3, a4, b1, b2, b3, b4 = y
        c = max(0, r - (1000 - a1))
        f = np.array([a1 / 6000, min(r, a2) / 12, min(12, a3) / 72, min(1000 - a1, r, a4) / 12])
        g = np.array([b1 / 3500, min(c, b2) / 14, min(14, b3) / 48, min(c, a1 - b1, b4) / 14])
        return np.r_[np.roll(f, 1) - f, np.roll(g, 1) - g + [f[3] - f[0], 0, 0, 0]]

    t, start = [10, 100, 1000, 10_000], [1000, 0, 0, 14, 1000, 0, 0, 18]
    y = integrate.solve_ivp(slopes, (0, t[-1]), start, "Radau", t, rtol=1e-8, atol=1e-8).y
    counts = fleets.dynamics(FLEET, replace(PUBLISHED, couriers=r), t)
    np.testing.assert_allclose(counts.running, y[0], atol=1e-4)
    np.testing.assert_allclose(counts.fully_working, y[4], atol=0.3)  # see the chapter on b₅


@every_rule
def test_units_are_conserved_and_nothing_is_negative_in_random_fleets(rules):
    random = np.random.default_rng(12)
    for _ in range(6):
        k, sites = random.integers(1, 5), int(10 ** random.uniform(1, 5))
        times = 10 ** random.uniform([2, -1, 0], [5, 2, 3], (k, 3))
        elements = [
            Element(str(i), life=a, trip_time=b, repair_time=c, main=random.random() < 0.5)
            for i, (a, b, c) in enumerate(times)
        ]
        fleet = Fleet(sites, elements, **rules)
        sizes = fleets.size(fleet)
        loads = np.array([sizes.couriers, *sizes.repairers, *sizes.spares])
        n = np.ceil(loads * random.uniform(0.3, 2, 2 * k + 1))
        centre = Centre(couriers=n[0], repairers=n[1 : k + 1], spares=n[k + 1 :])
        c = fleets.dynamics(fleet, centre, np.geomspace(0.1, 1e6, 30), backlog={"0": sites // 3})
        places = np.array([c.working, c.awaiting_pick_up, c.in_repair, c.on_shelf, c.idle])
        assert places.min() >= 0
        np.testing.assert_allclose(places.sum(axis=0).T / (sites + n[k + 1 :]), 1, rtol=1e-6)
        assert np.all((c.fully_working >= 0) & (c.fully_working <= c.running * (1 + 1e-12)))
        best = pytest.approx(sizes.fully_working, rel=1e-6)
        assert fleets.steady_state(fleet, centre).running <= sizes.running * (1 + 1e-6)
        assert fleets.steady_state(fleet, sizes.centre).fully_working == best


def test_times_may_have_any_shape_and_order():
    row = fleets.dynamics(FLEET, SIZED, [50, 0, 50, 7]).running
    assert row[1] == 1000 > row[3] > row[0] == row[2]
    assert fleets.dynamics(FLEET, SIZED, 0).running == 1000
    assert fleets.dynamics(FLEET, SIZED, [[1, 2, 3]] * 4).idle.shape == (2, 4, 3)
    assert "Awaiting" in repr(fleets.dynamics(FLEET, SIZED, [1, 2]))


def test_recovery_limited_by_couriers_has_a_closed_form():
    fleet, centre = Fleet(1000, [SERVER]), Centre(couriers=3, repairers=[99], spares=[999])
    time = fleets.recovery_time(fleet, centre, backlog={"Server": 200}, target=990)
    assert time == pytest.approx(6000 * math.log((1500 - 800) / (1500 - 990)), rel=1e-6)
    assert fleets.recovery_time(fleet, centre, backlog={"Server": 5}, target=990) == 0


def test_a_recovered_fleet_stays_above_the_target():
    fleet, centre = Fleet(1000, [SERVER]), Centre(couriers=50, repairers=[13], spares=[30])
    time = fleets.recovery_time(fleet, centre, backlog={"Server": 60}, target=990)
    c = fleets.dynamics(fleet, centre, time * np.linspace(1, 9), backlog={"Server": 60})
    assert c.running[0] == pytest.approx(990) == c.running.min()


@every_rule
@pytest.mark.parametrize(("revenue", "degraded"), [(3, 2.9), (4, 1)])
def test_the_most_profitable_centre_matches_brute_force(rules, revenue, degraded):
    fleet, costs = Fleet(100, [SERVER, PRINTER], **rules), replace(COSTS, spares=[20, 9])

    def profit(r, a, b, m, n):
        state = fleets.steady_state(fleet, Centre(couriers=r, repairers=[a, b], spares=[m, n]))
        income = degraded * state.running + (revenue - degraded) * state.fully_working
        return income - np.dot([40, 50, 45, 20, 9], [r, a, b, m, n])

    stocks = range(rules["dispatch"] == "with-spare", 3)
    best = max(itertools.starmap(profit, itertools.product([1], [1, 2], [1, 2], stocks, stocks)))
    design = fleets.most_profitable(fleet, costs, revenue=revenue, degraded_revenue=degraded)
    assert design.profit.value == pytest.approx(best)


def test_a_solver_that_runs_out_of_steps_says_so(monkeypatch):
    monkeypatch.setattr(equations, "_MAX_EVALUATIONS", 20)
    with pytest.raises(sk.ConvergenceError, match="did not converge"):
        fleets.dynamics(FLEET, SIZED, 1e4)


def test_a_solver_that_cannot_reach_its_tolerance_says_so(monkeypatch):
    monkeypatch.setattr(equations, "_TOLERANCE", 1e-30)
    with pytest.raises(sk.ConvergenceError, match="did not converge"):
        fleets.steady_state(FLEET, SIZED)


def test_counts_that_still_move_are_no_steady_state(monkeypatch):
    monkeypatch.setattr(dynamics, "_HORIZONS", (1,))
    with pytest.raises(sk.ConvergenceError, match="did not settle"):
        fleets.steady_state(FLEET, replace(SIZED, couriers=5))


def simulate(**settings):
    return fleets.simulate(FLEET, SIZED, Experiment(**RUNS | settings))


BAD = [
    ("life", lambda: replace(SERVER, life=0)),
    ("trip_time", lambda: replace(SERVER, trip_time=math.nan)),
    ("repair_time", lambda: replace(SERVER, repair_time="72")),
    ("main", lambda: replace(SERVER, main="no")),
    ("name", lambda: replace(SERVER, name=" ")),
    ("sites", lambda: Fleet(0, [SERVER])),
    ("elements", lambda: Fleet(5, [])),
    ("elements", lambda: Fleet(5, [SERVER, SERVER])),
    ("priority", lambda: replace(FLEET, priority="main")),
    ("dispatch", lambda: replace(FLEET, dispatch=None)),
    ("couriers", lambda: replace(SIZED, couriers=5.97)),
    ("repairers", lambda: replace(SIZED, repairers=12)),
    ("repairers", lambda: replace(SIZED, repairers=[12, 0])),
    ("spares", lambda: replace(SIZED, spares=[-1, 2])),
    ("spares", lambda: fleets.steady_state(FLEET, replace(SIZED, spares=[1]))),
    (
        "spares",
        lambda: fleets.steady_state(
            replace(FLEET, dispatch="with-spare"), replace(SIZED, spares=[0, 1])
        ),
    ),
    ("fleet", lambda: fleets.size(SERVER)),
    ("centre", lambda: fleets.steady_state(FLEET, fleets.size(FLEET))),
    ("t", lambda: fleets.dynamics(FLEET, SIZED, -1)),
    ("backlog", lambda: fleets.dynamics(FLEET, SIZED, 1, backlog={"Sever": 1})),
    ("backlog", lambda: fleets.dynamics(FLEET, SIZED, 1, backlog={"Server": 600, "Printer": 600})),
    ("target", lambda: fleets.recovery_time(FLEET, SIZED, backlog={}, target=995)),
    ("courier", lambda: replace(COSTS, courier=0)),
    ("costs", lambda: fleets.most_profitable(FLEET, 3, revenue=1)),
    ("revenue", lambda: fleets.most_profitable(FLEET, COSTS, revenue=-1)),
    (
        "degraded_revenue",
        lambda: fleets.most_profitable(FLEET, COSTS, revenue=1, degraded_revenue=2),
    ),
    ("experiment", lambda: fleets.cheapest_centre(FLEET, COSTS, None, target=9)),
    ("target", lambda: fleets.cheapest_centre(FLEET, COSTS, Experiment(**RUNS), target=1001)),
    ("hours", lambda: simulate(hours=0)),
    ("hours", lambda: simulate(hours=1e12)),
    ("warm_up", lambda: simulate(warm_up=-1)),
    ("runs", lambda: simulate(runs=1)),
    ("seed", lambda: simulate(seed=None)),
    ("confidence", lambda: simulate(confidence=95)),
    ("shift", lambda: simulate(shift=(24, 8))),
    ("shift", lambda: simulate(shift=8)),
    ("lives", lambda: simulate(lives=stats.expon(scale=6000))),
    ("lives", lambda: simulate(lives={"Server": stats.weibull_min(2, scale=6000)})),
    ("trip_times", lambda: simulate(trip_times={"Server": stats.norm(12, 12)})),
    ("repair_times", lambda: simulate(repair_times={"Server": stats.gamma})),
]


@pytest.mark.parametrize(("field", "action"), BAD, ids=[field for field, _ in BAD])
def test_bad_input_is_named(field, action):
    with pytest.raises(sk.InputError, match=field) as caught:
        action()
    assert caught.value.field == field
