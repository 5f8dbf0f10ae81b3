"""What chapter 2 says the reader will see in its calculators, and its claims about safe cases."""

import numpy as np
import pytest
from support.calculators import figure, result

import sparekit as sk
from sparekit._frontends.course.ch02.calculators import YEAR, YEARLY, both, group


def allowed(**settings):
    return figure("approximate_required", "Shortage", **settings)


def ratio(**settings):
    return figure("approximate_mission", "Ratio", **settings)


def stocks(**settings):
    return [figure("approximate_stock", row, **settings) for row in ("Approximate", "Exact")]


def test_half_the_mission_doubles_a_pairs_allowance_and_leaves_a_single_pumps():
    assert 1.9 < allowed(mission=4380) / allowed() < 2.1
    assert allowed(reserves=0, mission=4380) == allowed(reserves=0)


def test_fitting_uses_up_the_allowance():
    assert np.all(np.diff([allowed(fitting=hours) for hours in (0, 8, 24, 48)]) < 0)
    assert "Even unlimited spares" in result("approximate_required", fitting=72)


@pytest.mark.parametrize("reserves", [0, 1, 2])
def test_the_required_shortage_is_marked_on_the_curve(reserves):
    plot = result("approximate_required", reserves=reserves).plot
    (shortage, risk), curve = plot.marks[0], plot.curves[0]
    assert np.interp(shortage, curve.x, curve.y) == pytest.approx(risk, rel=0.02)


def test_the_error_changes_sign_between_half_a_year_and_a_year():
    assert ratio(mission=4380) > 1 > ratio()


def test_a_pair_is_rated_well_only_over_whole_years():
    assert all(0.9 < ratio(reserves=1, mission=years * YEAR) < 1.1 for years in (1, 2, 10))
    assert all(ratio(reserves=1, mission=hours) > 4 for hours in (168, 720, 2190, 4380))


def test_two_reserves_hide_four_fifths_of_the_risk():
    assert ratio(reserves=2) < 0.2


def test_a_second_reserve_saves_no_spares():
    assert (stocks(), stocks(reserves=2)) == ([3, 5], [3, 6])
    one, two = (figure("approximate_stock", "Approximate", 2, reserves=b) for b in (1, 2))
    assert round(one / two) == 9


def test_with_no_reserve_the_methods_agree():
    paper, true, _ = result("approximate_stock", reserves=0).plot.curves
    np.testing.assert_allclose(paper.y, true.y, rtol=1e-6)


def test_slow_fitting_closes_the_gap_from_three_spares_on():
    plot = result("approximate_stock", strategy="continuous, 720 h", fitting=72).plot
    for curve in plot.curves[:2]:
        np.testing.assert_allclose(curve.y[3:], (0.0072 / 1.0072) ** 2, rtol=0.02)


def test_a_replacement_time_just_above_the_delay_is_not_enough():
    paper, true = both(group(1e-4, YEARLY, fitting=200), 3)
    assert paper.long_run_unavailability < true.long_run_unavailability / 2


def long_mission_ratio(strategy, spares, rate, required=1):
    part = sk.Part(
        "X", failure_rate=rate, installed=required + 1, required=required, strategy=strategy
    )
    paper, true = (
        method(sk.System([part]), {"X": spares}) for method in (sk.approximate, sk.exact)
    )
    return paper.unreliability(20 * YEAR) / true.unreliability(20 * YEAR)


@pytest.mark.parametrize("required", [1, 4, 19])
@pytest.mark.parametrize("spares", [2, 6])
def test_one_reserve_is_safe_only_while_a_second_failure_in_a_wait_is_unlikely(required, spares):
    for strategy in (
        sk.Periodic(period=120),
        sk.Emergency(period=YEAR, delivery_time=120),
        sk.Continuous(delivery_time=120),
        sk.Level(reorder_level=spares // 2, delivery_time=120),
    ):
        assert 0.95 < long_mission_ratio(strategy, spares, 4e-4 / required, required) < 1.15


def test_one_reserve_is_not_safe_with_long_waits_or_a_late_call():
    assert long_mission_ratio(sk.Level(reorder_level=20, delivery_time=1500), 40, 1e-3) > 2
    late = sk.Emergency(period=YEAR, delivery_time=72, trigger="failure")
    assert long_mission_ratio(late, 3, 1e-4) < 0.1


def test_a_year_is_a_short_mission_for_a_slowly_used_shelf():
    paper, true = both(group(2e-5, sk.Level(reorder_level=2, delivery_time=720)), 4)
    year, long = (paper.unreliability(t) / true.unreliability(t) for t in (YEAR, 50 * YEAR))
    assert year > 7
    assert long < 1.1


@pytest.mark.parametrize("spares", [0, 1, 3])
def test_an_overtaking_order_shortens_the_stop(spares):
    rate, delivery = 1e-6, 720
    pair = group(rate, sk.Continuous(delivery_time=delivery))
    delay = sk.sufficiency(pair, {pair.parts[0].name: spares}).mean_delay
    mean_square = 2 * delay * delivery / (spares + 1)  # a wait that is not zero is exponential
    true = both(pair, spares)[1].long_run_unavailability
    assert rate**2 * mean_square / true == pytest.approx((spares + 2) / (spares + 1), rel=0.01)
