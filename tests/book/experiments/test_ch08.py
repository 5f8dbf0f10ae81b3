"""What chapter 8 says the reader will see in its calculators, and the range of its formulas."""

from itertools import product

import numpy as np
import pytest
from support.calculators import figure, result

import sparekit as sk


def risk(column=1, **settings):
    return figure("level_rule", "Q", column, **settings)


def best(row, **settings):
    return figure("level_costs", row, **settings)


def stocks(**settings):
    rows = result("level_five_strategies", **settings).table.rows
    return {row[0]: int(row[1]) for row in rows}


def test_a_step_of_level_and_a_doubled_lot_each_halve_the_risk():
    assert 0.4 < risk(level=6) / risk() < 0.6
    assert 0.4 < risk(lot=20) / risk() < 0.6


def test_three_steps_do_not_make_up_for_a_slow_supplier():
    assert 1.8 < risk(delivery_time=400, level=8) / risk() < 2.2


def test_lots_of_one_cannot_keep_up_but_top_up_can():
    assert risk(lot=1, level=8) > 0.4
    assert risk(2, lot=1, level=8) < 0.02


def test_a_cold_reserve_is_one_more_of_level_and_stock():
    assert risk(load=0) == risk(reserves=0, level=6)


def test_dear_orders_raise_the_lot_and_lower_the_level():
    assert (best("Reorder"), best("Lot")) == (5, 12)
    assert (best("Reorder", order=800), best("Lot", order=800)) == (4, 21)


def test_free_orders_do_not_make_single_units_best():
    assert best("Lot", order=0) == 4


def test_a_tenth_of_the_risk_costs_a_seventh_more():
    assert best("Yearly", allowed=0.002) / best("Yearly") == pytest.approx(8 / 7, abs=0.01)
    assert best("Reorder", allowed=0.002) == best("Reorder") + 3


def test_a_yearly_call_affects_only_the_periodic_strategies():
    quarterly, yearly = stocks(), stocks(period=8760)
    for name in quarterly:
        periodic = name in ("periodic", "emergency")
        assert yearly[name] > 50 if periodic else yearly[name] == quarterly[name]


def test_slow_deliveries_lose_to_the_calendar():
    slow = stocks(delivery_time=1000)
    assert slow["periodic"] == slow["emergency"] == 19
    assert min(slow["level"], slow["level-top-up"]) > 30


def test_a_slow_mover_needs_no_spares_if_reordered_at_once():
    assert stocks(rate=20, lot=2)["continuous"] == 0
    assert figure("level_five_strategies", "continuous", 5, rate=20, lot=2) < 1


@pytest.mark.parametrize("load", [0, 0.4, 1])
def test_the_cycle_formulas_hold_in_their_ranges_and_only_there(load):
    for m, b, lot, slack in product(range(4), range(3), range(1, 8), (0, 2)):
        rates = 2 + load * np.array([b] * m + list(range(b, -1, -1)))
        reached = np.cumprod(rates / (rates + 1))
        chance, delta = reached[-1], reached @ (1 / rates - 1 / rates[0])
        spares, group = m + lot + slack, {"installed": 2 + b, "required": 2, "standby": load}
        fixed, topped_up = (
            sk.exact(sk.System([sk.Part("P", failure_rate=1, strategy=s, **group)]), {"P": spares})
            for s in (
                sk.Level(reorder_level=m, delivery_time=1, lot=lot),
                sk.LevelTopUp(reorder_level=m, delivery_time=1),
            )
        )
        share = chance / (lot / rates[0] + delta + chance)
        mttf = (spares + b + 1 + lot * (1 / chance - 1)) / rates[0] + delta / chance
        assert (fixed.long_run_unavailability == pytest.approx(share)) == (lot >= m + b + 1)
        assert (fixed.mttf == pytest.approx(mttf)) == (lot >= m + b)
        cycle = (spares - m) / rates[0] + 1
        assert topped_up.long_run_unavailability == pytest.approx(chance / cycle)
        assert topped_up.mttf == pytest.approx(cycle / chance - 1)
