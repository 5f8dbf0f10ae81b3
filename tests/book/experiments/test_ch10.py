"""What chapter 10 says the reader will see in its calculators."""

import numpy as np
import pytest
from support.calculators import figure, result

from sparekit._frontends.course.ch10.networks import Bases
from sparekit.echelons import best_splits


def break_even(**settings):
    return figure("echelon_pooling", "Break-even", **settings)


def ratio(method, **settings):
    return figure("echelon_methods", method, 2, **settings)


def at_depot(**settings):
    return figure("echelon_split", "Best", **settings)


def test_sixteen_stations_add_an_eighth_to_the_break_even():
    assert break_even(stations=16) / break_even() == pytest.approx(1.125, abs=0.005)
    assert break_even(stations=16) < figure("echelon_pooling", "Single")


def test_the_group_kit_levels_off_at_the_fetch_time():
    single, group = (curve.y for curve in result("echelon_pooling").plot.curves)
    assert single[-1] < 72 < group[-1] < 72.01


def test_a_quick_factory_leaves_less_to_pool():
    assert 0.25 < break_even(delivery_time=1000) / break_even() < 1 / 3


def test_metric_worsens_with_the_stock_at_the_bases():
    ratios = [ratio("METRIC", spares=spares) for spares in range(1, 5)]
    assert ratios == sorted(ratios, reverse=True)
    assert ratios[-1] == pytest.approx(1 / 3, abs=0.02)
    assert all(abs(ratio("VARI", spares=spares) - 1) < 0.1 for spares in range(1, 5))


def test_metric_is_worst_near_the_depots_mean_pipeline():
    ratios = {n: ratio("METRIC", spares=2, depot=n) for n in (0, 1, 2, 3, 4, 6, 8, 12)}
    assert set(sorted(ratios, key=ratios.get)[:2]) == {2, 3}
    assert ratios[0] == ratios[12] == 1


def test_quick_shipping_leaves_the_split_and_the_turnaround_moves_it():
    assert at_depot(shipping=2) == at_depot() == 3
    assert (at_depot(turnaround=55), at_depot(turnaround=880)) == (1, 8)


def test_the_even_spread_is_the_librarys_best_split():
    found = [figure("echelon_split", "Best", 2, total=total) for total in range(1, 16)]
    best = best_splits(Bases(shipping=88, turnaround=222).item, up_to=15).backorders
    np.testing.assert_allclose(found, best[1:], rtol=5e-4)
