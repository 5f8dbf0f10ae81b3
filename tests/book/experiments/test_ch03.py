"""What chapter 3 says the reader will see in its calculators."""

import numpy as np
from support.calculators import figure, result

from sparekit._frontends.course.ch03.calculators import _options

TARGETS = 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5
PRICES = 20, 50, 100, 200, 250, 300, 500, 700, 1000


def cost(method, **settings):
    return figure("sufficiency_marginal", method, 2, **settings)


def overpaid(**settings):
    return cost("Marginal", **settings) - cost("Optimum", **settings)


def test_a_looser_target_first_raises_the_overpayment_and_then_ends_it():
    assert [overpaid(target=target) for target in (0.1, 0.15, 0.2)] == [4000, 5000, 0]
    assert cost("Marginal", target=0.15) == 36_000
    assert result("sufficiency_marginal", target=0.2).table.rows[0][1].endswith(", 0")


def test_a_cheap_gearbox_leaves_one_miss():
    misses = {target: overpaid(target=target, price=1000) for target in TARGETS}
    assert {target: more for target, more in misses.items() if more} == {0.3: 1000}
    bought = list(result("sufficiency_marginal", price=1000).plot.curves[1].x)
    last = bought.index(cost("Marginal", target=0.3, price=1000))
    assert bought[last] - bought[last - 1] == 3000


def test_the_bound_peaks_where_the_kit_crosses_the_target():
    gaps = []
    for target in (0.98, 0.99):
        bounds = [figure("sufficiency_bound", "Lower", price=p, target=target) for p in PRICES]
        assert PRICES[np.argmax(bounds)] in ((250,) if target == 0.98 else (250, 300))
        below, above = (figure("sufficiency_bound", "K of", price=p) for p in (250, 300))
        assert below < target < above
        gaps.append(figure("sufficiency_bound", "Optimum", target=target) - max(bounds))
    assert gaps[0] > 2 * gaps[1] > 0


def test_the_stations_gains_diminish_and_its_table_is_wide_enough():
    costs, losses = _options()
    assert (np.diff(losses, 2) > 0).all()
    assert (costs + 1000 * PRICES[-1] * losses).argmin(axis=1).max() < costs.shape[1] - 1


def test_the_price_jumps_when_the_second_controller_comes_in():
    prices, controllers = (
        [figure("sufficiency_mass", row, mass=mass) for mass in (75, 65, 60, 55)]
        for row in ("Total price", "Controller")
    )
    assert prices[2] < 1.01 * prices[0] < 0.95 * prices[3]
    assert controllers == [1, 1, 1, 2]


def test_a_lower_level_makes_room_by_dropping_a_battery():
    assert "cannot be reached" in result("sufficiency_mass", mass=50)
    assert figure("sufficiency_mass", "Battery", mass=50, levels="chosen") == 2
