"""What chapter 12 says the reader will see in its calculators, and its chain of the shop."""

from itertools import product

import pytest
from support.calculators import figure

from sparekit import fleets
from sparekit._frontends.course.ch12.cases import PRINTER, SERVER, stopped_by_shop


def means(**settings):
    return [figure("fleets_means", row, **settings) for row in ("Running", "Fully")]


def years(row, **settings):
    return figure("fleets_backlog", f"Years until 990 are {row}", **settings)


def test_a_missing_server_repairer_starves_the_printers_only_if_couriers_are_held():
    assert means(couriers=6, repairers=11) == [916.7, 0]
    running, full = means(couriers=6, repairers=11, dispatch="with-spare")
    assert full > 0.99 * running > 900


def test_equal_priority_trades_running_sites_for_fully_working_ones():
    first, equal = means(), means(priority="equal")
    assert equal[0] < first[0]
    assert equal[1] > first[1]


def test_with_few_spares_going_at_once_saves_the_servers_and_loses_the_printers():
    running, full = means(couriers=6, spares=10)
    assert running > 990 > 750 > means(couriers=6, spares=10, dispatch="with-spare")[0]
    assert full < 50


def test_a_repairer_speeds_recovery_and_couriers_do_not():
    assert years("running", repairers=13) < years("running") / 3
    assert years("running", couriers=14) > 0.98 * years("running")


@pytest.mark.parametrize("change", [{"printer_repairers": 19}, {"dispatch": "with-spare"}])
def test_the_printers_have_their_own_backlog(change):
    assert years("fully", repairers=17, **change) < years("fully", repairers=17) / 2


@pytest.mark.parametrize("seed", range(1, 5))
def test_repairers_help_the_region_more_than_a_courier(seed):
    def mean(**settings):
        return figure("fleets_chance", "Mean", seed=seed, **settings)

    assert mean(repairers=4) > mean(couriers=3) > mean()
    most = {"couriers": 3, "repairers": 4, "spares": 7}
    assert mean(**most) > 198.8 - 2
    assert figure("fleets_chance", "Fewest", seed=seed, **most) < 190


def test_the_equations_see_no_margin():
    for v, r, n in product((2, 3), (3, 4), (4, 7)):
        assert figure("fleets_chance", "By the", couriers=v, repairers=r, spares=n) == 198.8


def test_the_chain_of_the_shop_is_the_simulator_with_instant_trips():
    server = fleets.Element("Server", life=6000, trip_time=1e-6, repair_time=72)
    centre = fleets.Centre(couriers=9, repairers=[3], spares=[3])
    runs = fleets.Experiment(hours=100_000, warm_up=5000)
    running = fleets.simulate(fleets.Fleet(200, [server]), centre, runs).running
    assert running.low < 200 - stopped_by_shop(200, SERVER, 3, 3) < running.high


def test_printers_that_are_worth_little_are_given_up_with_four_couriers():
    costs = fleets.Costs(courier=40, repairers=[50, 45], spares=[6, 2])
    bank = fleets.Fleet(1000, [SERVER, PRINTER])
    centre = fleets.most_profitable(bank, costs, revenue=20, degraded_revenue=19.9).centre
    assert (centre.couriers, centre.spares) == (2, (14, 0))


def test_twelve_repairers_would_need_hundreds_of_spares():
    assert stopped_by_shop(1000, SERVER, 12, 200) > 0.5
