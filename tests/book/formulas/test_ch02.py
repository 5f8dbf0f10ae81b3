"""Chapter 2's formulas, typed as they are printed, each in the regime that the text claims."""

from math import exp

import pytest
from pytest import approx
from scipy import integrate

import sparekit as sk

LAM, T, T_D, T_S, L = 2.3e-5, 3100.0, 170.0, 13.0, 1
PERIODIC, URGENT = sk.Periodic(period=T), sk.Emergency(period=T, delivery_time=T / 200)
SINGLY = sk.Continuous(delivery_time=T_D)


def case(strategy, installed=2, required=1, spares=L, **more):
    part = sk.Part(
        "X", failure_rate=LAM, installed=installed, required=required, strategy=strategy, **more
    )
    return sk.System([part]), {"X": spares}


def ratio_of_downtimes(pair):
    return sk.approximate(*pair).long_run_unavailability / sk.exact(*pair).long_run_unavailability


def test_no_redundancy():
    """(2.1) and (2.2)"""
    demand = 17 * LAM
    reliability, availability = exp(-demand * 900), 1 / (1 + demand * T_S)
    ample = sk.exact(*case(SINGLY, 17, 17, spares=9, replacement_time=T_S))
    assert ample.reliability(900) == approx(reliability)
    assert ample.long_run_availability == approx(availability)
    series = case(PERIODIC, 17, 17, replacement_time=T_S)
    paper, kit = sk.approximate(*series), sk.sufficiency(*series).availability
    assert paper.reliability(900) == approx(kit * reliability)
    assert paper.long_run_availability == approx(kit * availability)


def test_a_hot_pair():
    """(2.3), (2.4) and (2.5)"""
    pair = case(PERIODIC, replacement_time=T_S)
    paper, t_r = sk.approximate(*pair), T_S + sk.sufficiency(*pair).mean_delay
    assert paper.long_run_unavailability == approx((LAM * t_r / (1 + LAM * t_r)) ** 2)
    assert paper.long_run_unavailability == approx((LAM * t_r) ** 2, rel=0.01)
    assert paper.unreliability(5 * T) == approx(2 * LAM**2 * t_r * 5 * T, rel=0.02)


def test_working_back():
    """(2.6)"""
    (system, _), required, t = case(PERIODIC, replacement_time=T_S), 0.9993, 5 * T
    delay = (1 - required) / (2 * LAM**2 * t) - T_S
    needed = sk.required_kit_availability(system, reliability=required, mission=t)
    assert 1 - needed == approx(1 - exp(-2 * LAM * delay), rel=0.02)


def test_the_first_fault():
    """(2.7) and (2.8)"""
    series, stop, t = case(SINGLY, 3, 3, spares=2), T_D / 3, 7 * T
    true = sk.exact(*series)
    nu = 3 * LAM * sk.StockChain(series[0]["X"], 2).long_run()[-2]
    assert true.long_run_unavailability == approx(nu * stop)
    assert true.unreliability(t) == approx(nu * t, rel=0.02)
    paper = sk.approximate(*series).unreliability(t)
    assert paper / true.unreliability(t) == approx(stop / t, rel=0.02)


def test_the_cost_of_one_wait():
    """The two integrals before (2.9)."""
    assert integrate.quad(lambda s: LAM, 0, T_D)[0] == approx(LAM * T_D)
    assert integrate.quad(lambda s: (T_D - s) * LAM, 0, T_D)[0] == approx(LAM * T_D**2 / 2)


def test_the_second_fault():
    """(2.9) and (2.10), where a wait is either zero or an exponential delivery time."""
    pair = case(sk.LevelTopUp(reorder_level=0, delivery_time=T_D))
    mean = sk.sufficiency(*pair).mean_delay
    mean_square, true = mean / T_D * 2 * T_D**2, sk.exact(*pair)
    assert 1 / true.mttf == approx(2 * LAM**2 * mean, rel=0.02)
    assert true.long_run_unavailability == approx(LAM**2 * mean_square, rel=0.02)
    assert ratio_of_downtimes(pair) == approx(mean**2 / mean_square, rel=0.02)


@pytest.mark.parametrize(
    ("strategy", "stop"), [(URGENT, T / 200), (SINGLY, T_D / (L + 2)), (PERIODIC, T / (L + 3))]
)
def test_the_handier_form(strategy, stop):
    """(2.11), with the length of a stop under each strategy."""
    pair = case(strategy)
    delay = sk.sufficiency(*pair).mean_delay
    assert ratio_of_downtimes(pair) == approx(delay / (2 * stop), rel=0.02)
