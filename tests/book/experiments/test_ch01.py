"""What chapter 1 says the reader will see in its calculators."""

import numpy as np
from support.calculators import figure, result


def shortage(**settings):
    return figure("periodic", "Shortage", **settings)


def test_seven_spares_reach_one_in_a_thousand():
    assert shortage(spares=7) < 1e-3 < shortage(spares=6)


def test_two_spares_are_worth_a_second_supply_run():
    assert 0.9 < shortage(spares=5) / shortage(period=4380) < 1.1


def test_a_doubled_stock_is_better():
    assert shortage(spares=6, installed=40) < shortage()


def test_the_approximations_rise_too_early_and_recover_at_high_demand():
    exact, one, two = (curve.y[10] for curve in result("emergency", spares=5).plot.curves)
    assert one > two > 10 * exact
    for method in ("One", "Two"):
        assert figure("emergency", method, 2, spares=5, demand=32) == 1


def test_continuous_gains_most_from_a_spare_and_level_least():
    gains = {c.label: c.y[3] / c.y[4] for c in result("strategies").plot.curves}
    assert sorted(gains, key=gains.get)[:2] == ["level-top-up", "level"]
    assert gains["continuous"] > 5 * gains["periodic"]


def test_the_highest_level_is_best_only_with_top_up():
    for demand in (2.628, 20):
        fixed, topped_up = (
            [figure("strategies", row, spares=5, level=m, demand=demand) for m in range(5)]
            for row in ("level", "level-top-up")
        )
        assert np.argmin(fixed) < np.argmin(topped_up) == 4
    assert fixed[4] > 0.5


def test_few_histories_resemble_the_long_run():
    shares = np.array([figure("history", "Share", seed=seed) for seed in range(1, 21)])
    ratios = shares / figure("history", "Long-run")
    assert ((ratios > 0.5) & (ratios < 2)).sum() <= 2
    assert (ratios == 0).sum() > 10
    assert ratios.max() > 10
