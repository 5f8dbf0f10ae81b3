"""What chapter 9 says the reader will see in its calculators."""

import pytest
from support.calculators import figure, result

import sparekit as sk
from sparekit._frontends.course.ch09 import calculators, routes


def cost(route, **settings):
    return figure("optimum_routes", route, **settings)


def kits(**settings):
    rows = result("optimum_index", **settings).table.rows
    return {name: tuple(map(int, kit.split(","))) for name, kit, *_ in rows}


def spare_over_reserve(**settings):
    return figure("optimum_reserve", "Spare ÷", **settings)


def test_a_short_mission_cheapens_the_direct_kit_far_more():
    assert cost("Direct", mission=168) < cost("Direct") / 5
    for mission in (168, 720, 2190, 4380):
        assert cost("Customary", mission=mission) > cost("Customary") / 2


@pytest.mark.parametrize("required", [0.9, 0.95, 0.98, 0.99, 0.995])
def test_over_a_year_the_customary_kit_always_misses_and_costs_more(required):
    assert figure("optimum_routes", "Customary", 3, required=required) > 4
    assert cost("Customary", required=required) > cost("Direct", required=required)


@pytest.mark.parametrize("mission", [100, 2190, 8760, 17520])
def test_the_plotted_frontier_reaches_past_both_routes(mission):
    for route in (routes.customary, routes.direct):
        assert 1.05 * route(calculators.station(), mission, 0.998).cost < calculators._MOST_SPENT


def test_a_shorter_mission_buys_a_motor():
    assert kits()["R(t)"] == (9, 4, 0)
    assert kits(mission=4380)["R(t)"][2] == 1


def test_best_kits_are_not_nested():
    assert (kits(budget=2250)["A"], kits()["A"]) == ((10, 3, 0), (7, 2, 1))


@pytest.mark.parametrize("budget", [1000, 2750, 4500, 6000])
@pytest.mark.parametrize("price", [500, 2000])
def test_the_skids_kits_are_the_optimisers(budget, price):
    types = ("Seal", 6e-4, 100), ("Valve", 2e-4, 400), ("Motor", 5e-5, price)
    yearly = sk.Periodic(period=8760)
    skid = sk.System([sk.Part(n, failure_rate=r, price=c, strategy=yearly) for n, r, c in types])
    indices = {"R(t)": sk.Reliability(720), "A": sk.LongRunAvailability(), "MTTF": sk.MTTF()}
    assert kits(budget=budget, price=price, mission=720) == {
        name: tuple(sk.optimize(skid, index, budget=budget).kit.values())
        for name, index in indices.items()
    }


def test_a_deeper_shelf_lowers_the_break_even():
    assert spare_over_reserve(fitting=24) < 1 < spare_over_reserve(fitting=36)
    assert spare_over_reserve(spares=4, fitting=8) < 1 < spare_over_reserve(spares=4, fitting=16)


def test_a_cold_reserve_breaks_even_at_once():
    assert spare_over_reserve(reserve="cold", fitting=0) == 1
    for fitting in (4, 24, 168):
        assert spare_over_reserve(reserve="cold", fitting=fitting) > 1


def test_slower_fitting_lets_a_hot_pairs_shelf_last_longer():
    quick, slow = (figure("optimum_reserve", "U with a reserve", fitting=h) for h in (0, 72))
    assert 0.9 * quick < slow < quick
