"""What chapter 7 says the reader will see in its calculators."""

import numpy as np
import pytest
from support.calculators import figure

import sparekit as sk


def one_bench(**settings):
    return figure("continuous_workshop", "r = 1", **settings)


def staged(**settings):
    return figure("continuous_fitting", "10 stages", **settings)


def consumers(**settings):
    return [figure("continuous_priority", "Freezer", column, **settings) for column in (1, 2)]


def test_a_second_bench_beats_two_spares():
    assert 2 < one_bench(spares=4) / figure("continuous_workshop", "r = 2") < 3


def test_with_no_spares_a_second_bench_leaves_the_mttf_alone():
    one, two = (figure("continuous_workshop", row, 2, spares=0) for row in ("r = 1", "r = 2"))
    assert one == two


def test_a_hot_reserve_helps_an_empty_kit_and_harms_a_deep_one():
    assert one_bench(spares=0, reserves=2) < one_bench(spares=0)
    assert one_bench(spares=12, reserves=2) / one_bench(spares=12) == pytest.approx(30, rel=0.05)


def test_a_short_time_reserve_pays_only_with_a_deep_stock():
    assert 0.8 < staged() / figure("continuous_fitting", "none") < 1
    assert round(figure("continuous_fitting", "none", spares=8) / staged(spares=8)) == 6


def test_quicker_fitting_beats_a_longer_reserve():
    assert round(staged(spares=8, reserve=24) / staged(spares=8, fitting=6)) == 4


def test_keeping_both_spares_back_moves_the_downtime_to_the_cabins():
    (freezer, cabins), (guarded, starved) = consumers(), consumers(reserved=2)
    assert 3.5 < freezer / guarded < 4
    assert 3.5 < starved / cabins < 4


def test_keeping_one_back_saves_a_spare():
    def enough(spares, reserved):
        freezer, cabins = consumers(spares=spares, reserved=reserved)
        return freezer <= 1 / 2000 and cabins <= 1 / 1000

    kits = [(spares, kept) for spares in range(1, 5) for kept in range(spares + 1)]
    assert [kit for kit in kits if enough(*kit)] == [(4, 1)]
    assert enough(5, 0)


@pytest.mark.parametrize(("benches", "least", "most"), [(None, 1, 1.2), (1, 5, 7)])
def test_a_queue_spoils_the_exponential_short_cut_even_over_many_loop_times(benches, least, most):
    loop = sk.Continuous(delivery_time=400, channels=benches)
    pair = sk.Part("X", failure_rate=8e-4, installed=2, required=1, strategy=loop)
    found = sk.exact(sk.System([pair]), {"X": 12})
    assert least < -np.expm1(-8760 / found.mttf) / found.unreliability(8760) < most
