"""Every closed form of chapter 1 against its chain, and against the reference values."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, special
from support.precise import close, magnitudes, mp

import sparekit as sk
from sparekit import formulas

demands, stocks = magnitudes(-6, 3), st.integers(0, 25)


def chain(rate, spares, strategy):
    return sk.StockChain(sk.Part("x", failure_rate=rate, strategy=strategy), spares)


def shortage(rate, spares, strategy):
    return chain(rate, spares, strategy).long_run()[-1]


def by_level(level):
    return sk.Level(reorder_level=level, delivery_time=1)


@given(demands, stocks)
def test_periodic(demand, spares):
    expected = shortage(demand, spares, sk.Periodic(period=1))
    assert formulas.periodic_shortage(demand, spares) == close(expected)


@given(magnitudes(-1, 2), st.integers(1, 25))
def test_the_two_printed_forms_of_periodic_availability(demand, spares):
    summed = special.gammainc(np.arange(1, spares + 2), demand).sum() / demand
    two_terms = (
        1
        - special.gammainc(spares, demand)
        + (spares + 1) / demand * special.gammainc(spares + 1, demand)
    )
    assert [summed, two_terms] == close([1 - shortage(demand, spares, sk.Periodic(period=1))] * 2)


@given(demands, stocks)
def test_continuous(demand, spares):
    expected = shortage(demand, spares, sk.Continuous(delivery_time=1))
    assert formulas.continuous_shortage(demand, spares) == close(expected)


@given(demands, st.integers(0, 8), st.integers(0, 8))
def test_level_with_a_large_lot(demand, level, extra):
    spares = 2 * level + 1 + extra
    expected = shortage(demand, spares, by_level(level))
    assert formulas.level_shortage(demand, spares, level) == close(expected)


@given(demands | st.just(1.0), st.sampled_from([(4, 2), (1, 0), (2, 1), (3, 2), (12, 11)]))
def test_level_special_cases(demand, case):
    spares, level = case
    expected = shortage(demand, spares, by_level(level))
    assert formulas.level_shortage(demand, spares, level) == close(expected)


@given(demands, st.integers(0, 12), st.integers(1, 12))
def test_top_up(demand, level, lot):
    expected = shortage(demand, level + lot, sk.LevelTopUp(reorder_level=level, delivery_time=1))
    assert formulas.top_up_shortage(demand, level + lot, level) == close(expected)


def test_published_erlang_losses():
    assert round(formulas.erlang_loss(10, 8), 4) == 0.1217
    assert round(formulas.erlang_loss(5, 2), 4) == 0.0367


def test_the_large_lot_formula_is_not_used_outside_its_range():
    assert round(1 - formulas.level_shortage(0.7, 4, 2), 6) == 0.973575  # not 0.976148
    with pytest.raises(sk.InputError, match="no closed form"):
        formulas.level_shortage(0.7, 5, 3)


@pytest.mark.parametrize(("spares", "ratio"), [(1, 1.776), (2, 4.743), (3, 17.41)])
def test_one_open_order_against_many(spares, ratio):
    one = formulas.level_shortage(0.7, spares, spares - 1)
    assert one / formulas.continuous_shortage(0.7, spares) == close(ratio, 3e-4)


@pytest.mark.parametrize(
    ("spares", "demand", "exact", "ratios"),
    [
        (2, 2, 9.267e-4, (1.11, 1.00)),
        (3, 2, 3.916e-4, (1.56, 1.08)),
        (5, 0.5, 3.822e-8, (559, 67.8)),
    ],
)
def test_emergency_reference_table(spares, demand, exact, ratios):
    times = {"period": 8760, "delivery_time": 24}
    found = shortage(demand / 8760, spares, sk.Emergency(**times))
    assert found == close(exact, 2e-4)
    for terms, ratio in enumerate(ratios, 1):
        case = {"demand_rate": demand / 8760, "spares": spares, "exponentials": terms}
        assert float(f"{formulas.emergency_shortage(**case, **times) / found:.3g}") == ratio


@settings(max_examples=200)
@given(
    magnitudes(-12, 2) | st.just(0.25), magnitudes(-4, 6), st.sampled_from([(0, 1), (0, 2), (1, 2)])
)
def test_emergency_forms_are_exact_when_nothing_is_cut(rate, period, case):
    spares, terms = case
    exact = chain(rate, spares, sk.Emergency(period=period, delivery_time=1))
    shared = {"demand_rate": rate, "spares": spares, "delivery_time": 1, "exponentials": terms}
    assert formulas.emergency_shortage(period=period, **shared) == close(exact.long_run()[-1])
    assert formulas.emergency_rate(period / 2, **shared) == close(
        exact.probabilities(period / 2)[-1]
    )


@pytest.mark.parametrize("terms", [1, 2])
def test_emergency_shortage_is_the_integral_of_the_rate(terms):
    case = {"demand_rate": 0.01, "spares": 4, "delivery_time": 30, "exponentials": terms}
    deliveries, _ = integrate.quad(lambda t: formulas.emergency_rate(t, **case), 0, 900)
    assert formulas.emergency_shortage(period=900, **case) == close(30 * deliveries / 900)


def test_the_laplace_carson_transform_inverts_to_the_chain():
    rate, mu, spares = mp.mpf("0.4"), 2, 3

    def transform(s):
        top = mu * rate ** (spares + 1)
        return top / ((s + mu) * (s + rate) ** (spares + 1) - top)

    exact = chain(0.4, spares, sk.Emergency(period=1e9, delivery_time=0.5))
    assert mu * exact.probabilities(7)[-1] == close(float(mp.invertlaplace(transform, 7)))
    limit = formulas.emergency_limit_rate(demand_rate=0.4, spares=spares, delivery_time=0.5)
    assert mu * exact.probabilities(1e6)[-1] == close(limit)


def test_no_demand_means_no_shortage():
    assert formulas.periodic_shortage(0, 2) == formulas.continuous_shortage(0, 2) == 0
    assert formulas.level_shortage(0, 2, 1) == formulas.top_up_shortage(0, 2, 1) == 0
    for spares in (0, 2):
        case = {"spares": spares, "period": 9, "delivery_time": 1, "exponentials": 2}
        assert formulas.emergency_shortage(demand_rate=0, **case) == 0
