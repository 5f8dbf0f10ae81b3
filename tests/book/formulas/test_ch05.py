"""Chapter 5's formulas, typed as they are printed, against the library."""

from math import exp, factorial, floor, log

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special

import sparekit as sk

LAM, T, L, TIME = 1.3e-4, 7300, 2, 5100


def tail(x, i):
    """The book's I(x, i)."""
    return special.gammainc(i, x)


def area(function, end, **options):
    return integrate.quad(function, 0, end, **options)[0]


def part(n=2, k=1, rate=LAM, name="Pump", period=T, **options):
    strategy = sk.Periodic(period=period)
    return sk.Part(name, failure_rate=rate, installed=n, required=k, strategy=strategy, **options)


def rated(*parts, structure=None, spares=L, method=sk.exact):
    return method(sk.System(parts, structure), {each.name: spares for each in parts})


def pair(t):
    return 1 - tail(2 * LAM * t, L + 1) + 2 ** (L + 1) * exp(-LAM * t) * tail(LAM * t, L + 1)


def test_a_series_group():
    """(5.1)"""
    x = 3 * LAM * TIME
    terms = exp(-x) * sum(x**j / factorial(j) for j in range(L + 1))
    assert [terms, 1 - tail(x, L + 1)] == approx([rated(part(3, 3)).reliability(TIME)] * 2)


def test_a_hot_pair():
    """(5.2) and (5.3)"""

    def enters(y):
        return 2 * LAM * (2 * LAM * y) ** L / factorial(L) * exp(-2 * LAM * y)

    alone = area(lambda y: enters(y) * exp(-LAM * (TIME - y)), TIME)
    assert alone == approx(sk.StockChain(part(), L).probabilities(TIME)[L + 1])
    assert pair(TIME) == approx(rated(part()).reliability(TIME))


def test_renewal():
    """(5.4), (5.5), (5.6) and (5.7)"""
    result, t = rated(part()), 2 * T + TIME
    N, u = floor(t / T), t % T
    A = area(pair, T) / T
    assert pair(T) ** N * pair(u) == approx(result.reliability(t))
    assert pair(u) == approx(result.availability(t))
    assert result.long_run_availability == approx(A)
    assert (N * T * A + area(pair, u)) / t == approx(result.mean_availability(t))
    assert T * A * sum(pair(T) ** np.arange(2000)) == approx(result.mttf)
    assert T * A / (1 - pair(T)) == approx(result.mttf)


@pytest.mark.parametrize("b", [0, 1, 2])
def test_the_tooth_rule_when_failures_are_rare(b):
    """(5.8)"""
    result = rated(part(2 + b, 2, LAM / 1000))
    rule = result.unreliability(T) / (L + b + 2)
    assert rule / result.long_run_unavailability == approx(1, rel=1e-3)


def test_types_with_their_own_periods():
    """(5.9), and the MTTF over a common cycle"""
    parts = part(), part(3, 3, name="Sensor", period=T / 1.5)
    whole, t, cycle = rated(*parts), T + TIME, 2 * T
    for index in ("reliability", "availability"):
        product = np.prod([getattr(rated(each), index)(t) for each in parts])
        assert product == approx(getattr(whole, index)(t))
    times = np.linspace(0, cycle, 241)
    hours = integrate.simpson(whole.reliability(times), x=times)
    assert hours / whole.unreliability(cycle) == approx(whole.mttf)


def test_spares_that_fail_in_storage():
    """(5.10), and the solution of exercise 5.5"""
    storage, demand = 0.37 * LAM, 3 * LAM
    stored = part(3, 3, storage_rate=storage)
    rates = [demand + (L - j) * storage for j in range(L + 1)]
    assert np.diag(sk.StockChain(stored, L).rates, 1) == approx(rates)
    R = exp(-demand * TIME) * (1 + demand / storage * (1 - exp(-storage * TIME)))
    assert rated(stored, spares=1).reliability(TIME) == approx(R)


def test_the_signature_with_two_types():
    """(5.11) and (5.12)"""

    def holes(each):
        p = sk.StockChain(each, L).probabilities(TIME)
        return np.array([p[: L + 1].sum(), *p[L + 1 :]])

    pumps, valves = part(3), part(2, rate=2.1 * LAM, name="Valve")
    (a, b, c), (d, e) = sk.units("Pump", 3), sk.units("Valve", 2)
    bridge = sk.Network.bridge(a, d, e, b, c)
    R = holes(pumps) @ bridge.survival_signature() @ holes(valves)
    parts = part(3, 3), part(2, 2, 2.1 * LAM, "Valve")
    assert rated(*parts, structure=bridge).reliability(TIME) == approx(R)


def test_the_approximate_method():
    """(5.13)"""
    x = -log(rated(part(2, 2)).long_run_availability) / 2
    rough = rated(part(), method=sk.approximate)
    assert (x / (1 + x)) ** 2 == approx(rough.long_run_unavailability)


def test_one_reserve_among_many():
    """The solution of exercise 5.3"""
    n, x = 4, LAM * TIME
    R = 1 - tail(n * x, L + 1) + n ** (L + 1) * exp(-(n - 1) * x) * tail(x, L + 1)
    assert rated(part(n, n - 1)).reliability(TIME) == approx(R)
