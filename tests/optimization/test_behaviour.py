"""Marginal analysis, early endings, unreachable targets, edge cases and bad input."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from support.brute_force import INDICES, loss_of, random_part, value_of

import sparekit as sk
from sparekit._models.optimization import record

YEARLY, YEAR = sk.Periodic(period=8760), sk.Reliability(mission=8760)
STATION = sk.example("station").system


def part(name="Pump", **settings):
    return sk.Part(name, **{"failure_rate": 1e-4, "price": 10, "strategy": YEARLY, **settings})


def bridge():
    parts = [
        part(n, price=p, failure_rate=3e-4)
        for n, p in zip("abcde", (7, 9, 11, 13, 17), strict=True)
    ]
    return sk.System(parts, sk.Network.bridge(*"abcde"))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", INDICES)
def test_each_marginal_step_buys_the_best_gain_for_its_cost(name, seed):
    random, index = np.random.default_rng([seed, len(name)]), INDICES[name]
    system = sk.System([random_part(random, n, 1 if name == "backorders" else 5) for n in "abc"])
    kit = {p.name: getattr(p.strategy, "reorder_level", -1) + 1 for p in system.parts}
    budget = sum(p.price * kit[p.name] for p in system.parts) + 90

    def worth(kit):
        value = value_of(index, system, kit)
        if name == "mean delay":
            return -value * sum(p.demand_rate for p in system.parts)
        return -value if name == "backorders" else math.log(value)

    result = sk.optimize(system, index, budget=budget, method="marginal")
    for before, step in itertools.pairwise(result.steps):
        ratios = {
            p.name: (worth({**kit, p.name: kit[p.name] + 1}) - worth(kit)) / p.price
            for p in system.parts
            if before.cost + p.price <= budget
        }
        assert step.part == max(ratios, key=ratios.get)
        assert step.gain_per_cost == pytest.approx(ratios[step.part], rel=1e-3)
        kit[step.part] += 1
        assert step.spares == kit[step.part]
        assert step.value == pytest.approx(value_of(index, system, kit), rel=1e-5)
    assert result.kit == kit
    assert budget - result.cost < min(p.price for p in system.parts)
    best = sk.optimize(system, index, budget=budget)
    assert loss_of(index, best.value) <= loss_of(index, result.value) * (1 + 1e-7)


def test_marginal_analysis_stops_at_the_first_kit_that_meets_the_target():
    result = sk.optimize(STATION, YEAR, target=0.95, method="marginal")
    assert result.steps[-2].value < 0.95 <= result.steps[-1].value == result.value
    assert "Gain / cost" in repr(result.steps)
    assert sk.optimize(STATION, YEAR, target=0.95).steps is None


def test_a_reserve_wins_only_while_it_is_cheap_enough():
    system = sk.System([part(replacement_time=5)])
    cheap, dear = (
        sk.optimize(system, sk.Availability(8760), target=0.99, reserve_costs={"Pump": cost})
        for cost in (1, 1000)
    )
    assert (cheap.system["Pump"].installed, dear.system["Pump"].installed) == (3, 1)
    assert "Added reserves" in repr(cheap)
    steps = sk.optimize(
        system, YEAR, target=0.9, reserve_costs={"Pump": 50}, method="marginal"
    ).steps
    assert steps[1].reserve


@pytest.mark.parametrize("index", [sk.KitAvailability(), YEAR, sk.MTTF()], ids=lambda i: i.label)
@pytest.mark.parametrize("strategy", [YEARLY, sk.Level(reorder_level=8, delivery_time=100)])
def test_large_stocks_are_found_by_halving(index, strategy):
    system = sk.System([part(failure_rate=0.02, strategy=strategy)])
    target = value_of(index, system, {"Pump": 163})
    assert sk.optimize(system, index, target=target).kit == {"Pump": 163}


@pytest.mark.parametrize("method", ["exact", "marginal"])
def test_a_start_whose_reliability_underflows(method):
    system = sk.System([part(failure_rate=0.1, strategy=sk.Continuous(delivery_time=100))])
    best = sk.optimize(system, YEAR, target=0.9, method=method)
    fewer = sk.exact(system, {"Pump": best.kit["Pump"] - 1}).reliability(8760)
    assert fewer < 0.9 <= best.value


@pytest.mark.parametrize("method", ["exact", "marginal"])
@pytest.mark.parametrize("name", [name for name in INDICES if name != "backorders"])
def test_free_spares_and_parts_that_cannot_fail(name, method):
    index, parts = INDICES[name], [part(), part("Free", price=0), part("Bolt", failure_rate=0)]
    best = sk.optimize(sk.System(parts), index, budget=30, method=method)
    assert (best.kit["Pump"], best.kit["Bolt"], best.cost) == (3, 0, 30)
    assert 6 < best.kit["Free"] < 40
    lasting = sk.optimize(sk.System([parts[2], replace(parts[2], name="Nut")]), index, budget=30)
    assert (lasting.cost, lasting.optimal, loss_of(index, lasting.value)) == (0, True, 0)


@pytest.mark.parametrize("index", [YEAR, sk.Availability(8760), sk.MTTF()], ids=lambda i: i.label)
def test_a_vast_budget_is_not_spent_on_nothing(index):
    best = sk.optimize(sk.System([part(), part("Seal")]), index, budget=1e12)
    assert max(best.kit.values()) < 200
    assert loss_of(index, best.value) < 1e-15


def test_mass_or_volume_may_be_the_cost():
    lightest, cheapest = (
        sk.optimize(STATION, YEAR, target=0.95, cost=c) for c in ("mass", "price")
    )
    assert lightest.cost == lightest.total("mass") < cheapest.total("mass")
    assert cheapest.cost == cheapest.total("price") < lightest.total("price")
    assert lightest.total("volume") is None


def test_the_smallest_kit_is_the_least_volume_among_all_that_meet_the_target():
    volumes = {"a": 9, "b": 1, "c": 4}
    system = sk.System([part(name, volume=v, price=10 - v) for name, v in volumes.items()])
    enough = [
        sum(volume * count for volume, count in zip(volumes.values(), stocks, strict=True))
        for stocks in itertools.product(range(8), repeat=3)
        if sk.exact(system, dict(zip(volumes, stocks, strict=True))).reliability(8760) >= 0.93
    ]
    smallest, cheapest = (
        sk.optimize(system, YEAR, target=0.93, cost=cost) for cost in ("volume", "price")
    )
    assert smallest.cost == min(enough) < cheapest.total("volume")


def test_the_area_search_proves_a_long_list():
    system = sk.example("ship").system
    for index, target in (sk.Availability(10_000), 0.99), (sk.MTTF(), 20_000):
        best = sk.optimize(system, index, target=target, time_limit=None)
        assert best.optimal and best.value >= target
        assert best.value == pytest.approx(value_of(index, system, best.kit), rel=1e-12)
        assert sk.optimize(system, index, budget=best.cost - 1, time_limit=None).value < target


@pytest.fixture
def constant_reports(monkeypatch):
    monkeypatch.setattr(record, "_REPORT_EVERY", -1)


@pytest.mark.parametrize(
    ("system", "index", "goal"),
    [
        (bridge(), YEAR, {"target": 0.9}),
        (bridge(), YEAR, {"budget": 90}),
        (STATION, sk.MTTF(), {"target": 3e4}),
        (STATION, sk.Availability(8760), {"budget": 7000}),
    ],
)
def test_an_interrupted_search_keeps_its_kit_and_a_true_gap(constant_reports, system, index, goal):
    def interrupt(progress):
        assert "s: " in str(progress)
        if progress.gap and progress.gap < 0.9:
            raise KeyboardInterrupt

    early = sk.optimize(system, index, progress=interrupt, **goal)
    best = sk.optimize(system, index, time_limit=None, **goal)
    assert best.optimal and not early.optimal and 0 < early.gap < 0.9
    assert "not proven; gap" in repr(early)
    assert early.value == pytest.approx(value_of(index, system, early.kit), rel=1e-6)
    if "target" in goal:
        assert early.bound <= best.cost <= early.cost and early.value >= goal["target"]
    else:
        assert early.bound >= best.value >= early.value * (1 - 1e-6)
        assert early.cost <= goal["budget"]


@pytest.mark.parametrize("goal", [{"target": 0.9}, {"budget": 90}])
def test_a_search_with_no_time_still_gives_a_kit(goal):
    early = sk.optimize(bridge(), YEAR, time_limit=0, **goal)
    assert not early.optimal
    assert early.value >= goal.get("target", 0) and early.cost <= goal.get("budget", math.inf)


def test_a_long_frontier_is_an_honest_sample():
    index = sk.Availability(8760)
    found = sk.frontier(STATION, index, target=0.99, max_searches=6, time_limit=None)
    assert not found.complete and 4 <= len(found) <= 7
    assert (np.diff(found.costs) > 0).all() and (np.diff(found.values) > 0).all()
    assert found[-2].value < 0.99 <= found[-1].value
    for kit in found:
        assert kit.optimal
        assert kit.value == pytest.approx(sk.optimize(STATION, index, budget=kit.cost).value)


@pytest.mark.parametrize("method", ["exact", "marginal"])
@pytest.mark.parametrize(
    ("culprit", "index", "goal", "words"),
    [
        (
            part("Slow", replacement_time=24),
            sk.LongRunAvailability(),
            {"target": 0.999},
            r"the best is 0\.99761, and 'Slow' limits it: no stock can shorten the time to fit",
        ),
        (
            part(
                "Relay",
                failure_rate=0.01,
                strategy=sk.LevelTopUp(reorder_level=0, delivery_time=500),
            ),
            sk.KitAvailability(),
            {"target": 0.999},
            r"the best is 0\.99585, and 'Relay' limits it: .* a higher reorder level",
        ),
        (part("Fan", failure_rate=3e-4), YEAR, {"target": 1}, "always leaves some risk"),
        (
            part("Heavy", mass=50),
            YEAR,
            {"target": 0.9, "limit": {"mass": 60}},
            r"within a mass of 60: the best is 0\.7813, and 'Heavy' loses the most",
        ),
        (
            part("Relay", strategy=sk.Level(reorder_level=2, delivery_time=9)),
            YEAR,
            {"budget": 20},
            "the least is 30.*3 of 'Relay'",
        ),
    ],
)
def test_an_unreachable_goal_says_what_can_be_reached(culprit, index, goal, words, method):
    with pytest.raises(sk.UnreachableTargetError, match=words):
        sk.optimize(sk.System([part(mass=1), culprit]), index, method=method, **goal)


def test_an_unreachable_mttf():
    system = sk.System(
        [part(replacement_time=1), part("Seal", failure_rate=1e-5, replacement_time=1)]
    )
    with pytest.raises(sk.UnreachableTargetError, match=r"the best is 9090\.9, and 'Pump' limits"):
        sk.optimize(system, sk.MTTF(), target=9500)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "either a target or a budget"),
        ({"target": 0.9, "budget": 5}, "either a target or a budget"),
        ({"target": 95}, "target must be a number from 0 to 1, not 95"),
        ({"target": 0}, "target must be a reliability above 0"),
        ({"budget": -1}, "budget must be"),
        ({"budget": math.nan}, "budget must be"),
        ({"budget": 5, "method": "greedy"}, "method must be one of"),
        ({"budget": 5, "cost": "mass"}, "Part 'Pump' has no mass"),
        ({"budget": 5, "limit": {"price": 3}}, "limit must be one of 'mass', 'volume'"),
        ({"budget": 5, "limit": 40}, "limit must be one resource"),
        ({"budget": 5, "reserve_costs": {"Pmup": 1}}, "'Pmup', which the system lacks"),
        ({"budget": 5, "time_limit": -1}, "time_limit must be"),
        ({"budget": 5, "progress": True}, "progress must be a function"),
        ({"budget": 5, "index": sk.Reliability}, "index must be an index such as"),
        ({"budget": 5, "index": sk.Backorders()}, "need the continuous strategy"),
        (
            {"budget": 5, "index": sk.MeanDelay(), "reserve_costs": {"Pump": 1}},
            "ignores redundancy",
        ),
    ],
)
def test_bad_input_names_its_cause(arguments, words):
    with pytest.raises(sk.InputError, match=words):
        sk.optimize(**{"system": sk.System([part()]), "index": YEAR, **arguments})


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"target": 0.999, "max_units": 2}, "best reliability is 0.96"),
        ({"budget": 1}, "cheapest allocation costs 2"),
        ({"budget": 9, "max_mass": 1}, "lightest allocation has a mass of 3"),
    ],
)
def test_an_unreachable_allocation(arguments, words):
    stages = {"Pump": [sk.Component("a", reliability=0.8, cost=2, mass=3)]}
    with pytest.raises(sk.UnreachableTargetError, match=words):
        sk.allocate_redundancy(stages, **arguments)


def test_names_stay_text_in_a_notebook():
    best = sk.optimize(sk.System([part("<b>$x$")]), YEAR, budget=20, method="marginal")
    for html in best._repr_html_(), best.steps._repr_html_():
        assert "<b>" not in html and "&lt;b&gt;" in html


@pytest.mark.parametrize("method", ["exact", "marginal"])
def test_an_mttf_under_daily_weekly_and_yearly_visits(method):
    parts = [
        part(str(period), failure_rate=rate, price=price, strategy=sk.Periodic(period=period))
        for period, rate, price in [(24, 2e-4, 30), (168, 1e-4, 20), (8760, 5e-5, 10)]
    ]
    system = sk.System(parts)
    best = sk.optimize(system, sk.MTTF(), target=2e5, method=method)
    assert best.value == pytest.approx(sk.exact(system, best.kit).mttf) and best.value >= 2e5
    assert list(best.kit.values()) == [1, 1, 2]
    assert sk.exact(system, {**best.kit, "8760": 1}).mttf < 2e5


def test_marginal_analysis_with_an_mttf_past_all_use():
    system = sk.System([part(n, failure_rate=1e-7, price=1) for n in "ab"])
    assert sk.optimize(system, sk.MTTF(), budget=12, method="marginal").value > 1e15


@pytest.mark.parametrize("index", [sk.MTTF(), sk.Availability(8760)], ids=lambda i: i.label)
def test_an_area_search_with_no_time_keeps_its_rough_kit(index):
    system = sk.System([part(price=3000), part("Seal", failure_rate=5e-4, price=20)])
    early = sk.optimize(system, index, budget=5000, time_limit=0)
    assert not early.optimal and early.value == pytest.approx(value_of(index, system, early.kit))
    assert early.cost <= 5000 and early.kit["Seal"] > 0


@pytest.mark.parametrize(
    "index", [sk.MeanDelay(), YEAR, sk.Availability(10)], ids=lambda i: i.label
)
def test_parts_that_cannot_fail_meet_any_target(index):
    system = sk.System([part(name, failure_rate=0) for name in "ab"])
    assert sk.optimize(system, index, target=1).cost == 0


def test_a_large_stock_with_its_reorder_level():
    def relay(level):
        return part(failure_rate=0.02, strategy=sk.Level(reorder_level=level, delivery_time=300))

    def best_of(spares):
        ratings = (sk.sufficiency(sk.System([relay(m)]), {"Pump": spares}) for m in range(spares))
        return max(rating.availability for rating in ratings)

    best = sk.optimize(
        sk.System([relay(0)]), sk.KitAvailability(), target=0.995, choose_reorder_levels=True
    )
    assert best.kit["Pump"] > 30
    assert (
        best_of(best.kit["Pump"] - 1)
        < 0.995
        <= best_of(best.kit["Pump"])
        == pytest.approx(best.value)
    )


def test_a_proof_names_the_cap_on_a_stock_that_reaches_it():
    lamp = part(failure_rate=1, strategy=sk.LevelTopUp(reorder_level=0, delivery_time=9))
    best = sk.optimize(sk.System([lamp]), sk.KitAvailability(), budget=12_000)
    assert best.kit == {"Pump": 1000} and "proven, for up to 1,000 of a type" in repr(best)


def test_periods_with_no_common_cycle_give_a_kit_without_a_proof():
    system = sk.System([part(str(p), strategy=sk.Periodic(period=p)) for p in (730.4833, 1000.37)])
    best = sk.optimize(system, sk.LongRunAvailability(), target=0.999)
    assert not best.optimal and sk.exact(system, best.kit).long_run_availability >= 0.999
