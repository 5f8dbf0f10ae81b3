"""Chapter 1's formulas, typed as they are printed, against the library's chains."""

from math import comb, exp, factorial, log

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import sparekit as sk

LAM, T, T_D, L = 7.3e-4, 3100.0, 640.0, 3
MU, RHO = 1 / T_D, LAM * T_D
PERIODIC, URGENT = sk.Periodic(period=T), sk.Emergency(period=T, delivery_time=T_D)
ENDLESS = sk.Emergency(period=1e6, delivery_time=T_D)


def chain(strategy, spares, rate=LAM):
    return sk.StockChain(sk.Part("X", failure_rate=rate, strategy=strategy), spares)


def shortage(strategy, spares, rate=LAM):
    return chain(strategy, spares, rate).long_run()[-1]


def level(m):
    return sk.Level(reorder_level=m, delivery_time=T_D)


def omega(t, spares, rate=LAM):
    return MU * chain(ENDLESS, spares, rate).probabilities(t)[..., -1]


def limit(spares, rate=LAM):
    return rate * MU / ((spares + 1) * MU + rate)


def a(i, spares, rate=LAM):
    return rate ** (spares - i) * (comb(spares + 1, i + 1) * MU + comb(spares + 1, i) * rate)


def test_the_rates_of_failure_and_of_demand():
    """(1.1) and (1.2)"""
    n, k, alpha = 5, 2, 0.35
    part = sk.Part("X", failure_rate=LAM, installed=n, required=k, standby=alpha, strategy=PERIODIC)
    w = np.minimum(n, n + L - np.arange(L + n - k + 1))
    assert np.diag(sk.StockChain(part, L).rates, 1) == approx(LAM * (k + alpha * (w - k)))
    assert part.demand_rate == approx(LAM * (k + alpha * (n - k)))


@pytest.mark.parametrize("spares", [0, L])
def test_periodic(spares):
    """(1.3), (1.4) and (1.5)"""
    rho, terms, expected = LAM * T, range(spares + 1), approx(1 - shortage(PERIODIC, spares))

    def not_short(t):
        return sum((LAM * t) ** i / factorial(i) * exp(-LAM * t) for i in terms)

    def at_least(i):
        return stats.poisson.sf(i - 1, rho)

    assert integrate.quad(not_short, 0, T)[0] / T == expected
    assert sum(at_least(i + 1) for i in terms) / rho == expected
    assert 1 - at_least(spares) + (spares + 1) / rho * at_least(spares + 1) == expected


def test_emergency_deliveries():
    """(1.6) and (1.7)"""
    deliveries = integrate.fixed_quad(omega, 0, T, args=(L,), n=20)[0]
    assert shortage(URGENT, L) == approx(T_D * deliveries / T)
    assert omega(40 * T, L) == approx(1 / ((L + 1) / LAM + 1 / MU))
    assert omega(40 * T, L) == approx(limit(L))


def test_the_transform():
    """(1.8) and (1.9), and the transform of a cycle."""
    s = 4.1e-4
    transform = s * integrate.fixed_quad(lambda t: np.exp(-s * t) * omega(t, L), 0, 30 / s, n=80)[0]
    cycle = (LAM / (s + LAM)) ** (L + 1) * MU / (s + MU)
    denominator = (s + MU) * (s + LAM) ** (L + 1) - MU * LAM ** (L + 1)
    assert transform == approx(s * cycle / (1 - cycle))
    assert transform == approx(s * MU * LAM ** (L + 1) / denominator)
    assert s * sum(a(i, L) * s**i for i in range(L + 2)) / denominator == approx(1)


@pytest.mark.parametrize("spares", [0, L])
def test_one_exponential(spares):
    """(1.10) and its integral in exercise 6: exact with no spares, and otherwise the short cut."""
    t, tau = 830, a(1, spares) / a(0, spares)
    case = {"demand_rate": LAM, "spares": spares, "delivery_time": T_D, "exponentials": 1}
    rate = sk.formulas.emergency_rate(t, **case) if spares else omega(t, 0)
    short = sk.formulas.emergency_shortage(period=T, **case) if spares else shortage(URGENT, 0)
    assert rate == approx(limit(spares) * (1 - exp(-t / tau)))
    assert short == approx(T_D * limit(spares) * (1 - tau / T * (1 - exp(-T / tau))))


@pytest.mark.parametrize(("spares", "rate"), [(1, 0.24 * MU), (1, 0.26 * MU), (L, LAM)])
def test_two_exponentials(spares, rate):
    """(1.11): exact with one spare, and otherwise the short cut."""
    t, (s1, s2) = 830, np.roots([a(i, spares, rate) for i in (2, 1, 0)])
    printed = limit(spares, rate) * (1 - (s2 * np.exp(s1 * t) - s1 * np.exp(s2 * t)) / (s2 - s1))
    case = {"demand_rate": rate, "spares": spares, "delivery_time": T_D, "exponentials": 2}
    found = omega(t, 1, rate) if spares == 1 else sk.formulas.emergency_rate(t, **case)
    assert printed == approx(found)
    assert np.isreal(s1) == (rate / MU < 1 / 4)


def test_continuous():
    """(1.12)"""
    total = sum(RHO**j / factorial(j) for j in range(L + 2))
    printed = RHO ** (L + 1) / factorial(L + 1) / total
    assert shortage(sk.Continuous(delivery_time=T_D), L) == approx(printed)


@pytest.mark.parametrize(("spares", "m"), [(5, 2), (7, 1), (4, 2)])
def test_level(spares, m):
    """(1.13) and (1.14), which hold only in their range."""
    p, holds = chain(level(m), spares).long_run(), spares >= 2 * m + 1
    cycles_per_hour = MU * p[spares - m :].sum()
    assert (p[-1] / cycles_per_hour == approx(T_D * (RHO / (1 + RHO)) ** (m + 1))) == holds
    printed = RHO ** (m + 2) / (RHO ** (m + 2) + (spares - m) * (1 + RHO) ** (m + 1))
    assert (p[-1] == approx(printed)) == holds


def test_lots_of_one():
    """(1.15)"""
    assert 1 - shortage(level(L - 1), L) == approx((1 - RHO ** (L + 1)) / (1 - RHO ** (L + 2)))
    assert 1 - shortage(level(L - 1), L, MU) == approx((L + 1) / (L + 2))


def test_four_spares_reordered_at_two():
    """(1.16), and the cuts of exercise 5."""
    p = chain(level(2), 4).long_run()
    assert p[5] == approx(RHO**4 / (2 * (1 + RHO) ** 3 + RHO**4 - 2 * RHO**2))
    assert RHO * p[4::-1] == approx([p[5], p[4] + p[5], p[3] + p[4], p[2] + p[3], p[2]])


@pytest.mark.parametrize("m", [0, 2, 4])
def test_top_up(m):
    """(1.17)"""
    printed = RHO ** (m + 2) / ((5 - m + RHO) * (1 + RHO) ** (m + 1))
    assert shortage(sk.LevelTopUp(reorder_level=m, delivery_time=T_D), 5) == approx(printed)


def test_the_whole_kit():
    """(1.18)"""
    types = {"A": (PERIODIC, 2, LAM), "B": (level(1), 4, 1.9e-3)}
    parts = [sk.Part(name, failure_rate=x, strategy=s) for name, (s, _, x) in types.items()]
    rating = sk.sufficiency(sk.System(parts), {"A": 2, "B": 4})
    product = np.prod([1 - shortage(*case) for case in types.values()])
    assert rating.availability == approx(product)
    assert rating.mean_delay == approx(-log(product) / (LAM + 1.9e-3))
