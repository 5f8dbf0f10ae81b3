import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate
from support import precise
from support.precise import close, magnitudes

import sparekit as sk

HOT = sk.Group(0.05, reserves=2)
COLD = sk.Group(0.05, reserves=2, standby="cold")


@pytest.mark.parametrize(
    ("t", "published"),
    [
        (20, (0.747420, 0.022049, 0.029501, 0.919699)),
        (30, (0.531138, 0.020200, 0.038031, 0.808847)),
        (50, (0.226594, 0.010374, 0.045784, 0.543813)),
        (80, (0.053947, 0.002648, 0.049079, 0.238103)),
    ],
)
def test_stavropol_table(t, published):
    found = HOT.reliability(t), HOT.density(t), HOT.hazard(t), COLD.reliability(t)
    assert found == pytest.approx(published, abs=1e-6)


def test_stavropol_means_and_corrected_misprints():
    assert (round(HOT.mttf, 1), COLD.mttf) == (36.7, 60)
    found = COLD.reliability(10), HOT.density(25), HOT.density(35), HOT.hazard(35), HOT.hazard(100)
    assert found == pytest.approx((0.985612, 0.021878, 0.017794, 0.040814, 0.049662), abs=1e-6)
    t = np.arange(20, 25, 0.01)
    assert t[HOT.density(t).argmax()] == pytest.approx(21.97)


@given(
    st.integers(0, 5),
    st.integers(1, 30),
    st.sampled_from([0.0, 1.0]) | magnitudes(-20, 0),
    magnitudes(-8, 1),
)
def test_closed_form_equals_the_death_chain(reserves, required, load, t):
    group = sk.Group(1, reserves=reserves, required=required, standby=load)
    steps = [required + load * left for left in range(reserves, -1, -1)]
    rates = np.diag(steps, 1)
    states = precise.transient(rates, t)
    assert group.unreliability(t) == close(states[-1])
    assert group.reliability(t) == close(sum(states[:-1]))
    assert group.density(t) == close(states[-2] * required)
    assert group.mttf == close(precise.mean_time_to_last(rates))


@pytest.mark.parametrize("required", [1, 2, 3, 4])
def test_k_out_of_n_by_listing_every_outcome(required):
    p = math.exp(-0.4)
    outcomes = (sum(works) for works in itertools.product([0, 1], repeat=4))
    expected = sum(p**up * (1 - p) ** (4 - up) for up in outcomes if up >= required)
    assert sk.Group(0.4, required=required, reserves=4 - required).reliability(1) == close(expected)


@pytest.mark.parametrize(("required", "expected"), [(3, 5.99992e-10), (2, 3.99997e-15)])
def test_k_is_not_swapped_with_n_minus_k_plus_one(required, expected):
    group = sk.Group(-math.log1p(-1e-5), required=required, reserves=4 - required)
    assert group.unreliability(1) == close(expected, 1e-6)


def test_warm_standby_against_simulated_units():
    rng = np.random.default_rng(1)
    first, shelf_life, second = rng.exponential([[1], [1 / 0.3], [1]], (3, 400_000))
    life = first + second * (shelf_life > first)
    found = sk.Group(1, reserves=1, standby=0.3).reliability(1.5)
    assert found == pytest.approx(np.mean(life > 1.5), abs=0.003)


def test_hazard_survives_the_underflow_of_reliability():
    assert HOT.reliability(1e6) == 0
    assert HOT.hazard(1e6) == close(0.05)


def test_a_unit_that_cannot_fail():
    group = sk.Group(0, reserves=1)
    assert (group.reliability(9), group.unreliability(9), group.hazard(9)) == (1, 0, 0)
    assert group.mttf == sk.GroupSeries([group]).mttf == math.inf


def test_series_against_closed_forms():
    pair = sk.Group(1e-3, reserves=1)
    series = sk.GroupSeries([pair, pair])
    assert series.mttf == close((4 / 2 - 4 / 3 + 1 / 4) / 1e-3)
    assert series.unreliability(1e-12) == close(2e-30)
    assert sk.GroupSeries([sk.Group(1e-3)] * 300).mttf == close(1 / 0.3)
    assert integrate.quad(series.reliability, 0, 1e5, points=[1e3])[0] == close(series.mttf, 1e-7)


@given(st.lists(magnitudes(-3, 0), min_size=2, max_size=5), st.sampled_from(["hot", 0.4, "cold"]))
def test_duplicating_elements_beats_duplicating_the_system(rates, standby):
    elements = sk.GroupSeries([sk.Group(rate, reserves=1, standby=standby) for rate in rates])
    assert elements.unreliability(1) < sk.Group(
        sum(rates), reserves=1, standby=standby
    ).unreliability(1)
