"""Chapter 6's formulas, typed as they are printed, against the library."""

from math import factorial, floor, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy import linalg, special, stats

import sparekit as sk

LAM, T, T_D, L = 1.7e-4, 7300, 310, 2
EARLY = [("empty", L), ("unfilled", L + 1)]


def part(trigger="unfilled", n=2, k=1, hours=T_D, period=T, content="all"):
    terms = sk.Emergency(period=period, delivery_time=hours, trigger=trigger, content=content)
    return sk.Part("Pump", failure_rate=LAM, installed=n, required=k, strategy=terms)


def rated(group, method=sk.exact):
    return method(sk.System([group]), {"Pump": L})


def generators(call, hours=T_D):
    """G and G₀ for the hot pair."""
    G = np.diag([2 * LAM] * (L + 1) + [LAM], 1)
    G[call:, 0] = 1 / hours
    G -= np.diag(G.sum(axis=1))
    return G, np.vstack([G[:-1], np.zeros(len(G))])


def hours_in_states(G):
    zero = np.zeros_like(G)
    return linalg.expm(np.block([[G, np.eye(len(G))], [zero, zero]]) * T)[0, len(G) :]


def race_lost(call, hours):
    rates = np.diag(generators(call)[0], 1)[call:]
    return np.prod(rates / (rates + 1 / hours))


@pytest.mark.parametrize(("trigger", "call"), [*EARLY, ("failure", L + 2)])
def test_the_two_chains(trigger, call):
    """(6.1), (6.2), (6.3) and (6.4)"""
    result, (G, G0), u = rated(part(trigger)), generators(call), 5100
    t, y = 2 * T + u, hours_in_states(G)

    def R(t):
        return 1 - linalg.expm(G0 * t)[0, -1]

    assert linalg.expm(G * u)[0, -1] == approx(result.unavailability(u))
    assert 1 - R(u) == approx(result.unreliability(u))
    assert R(T) ** floor(t / T) * R(t % T) == approx(result.reliability(t))
    assert hours_in_states(G0)[:-1].sum() / (1 - R(T)) == approx(result.mttf)
    assert y == approx(T * sk.StockChain(part(trigger), L).long_run())
    assert y[-1] / T == approx(result.mean_unavailability(T))


def test_the_flights():
    """(6.4), against the shortage of chapter 1"""
    series = part(n=2, k=2)
    rates = sk.StockChain(series, L).rates
    y = hours_in_states(rates - np.diag(rates.sum(axis=1)))
    H = T * sk.sufficiency(sk.System([series]), {"Pump": L}).unavailability / T_D
    assert y[L + 1 :].sum() / T_D == approx(H)


def test_no_head_start():
    """(6.5)"""
    assert special.gammainc(L + 1, 3 * LAM * T) == approx(rated(part(n=3, k=3)).unreliability(T))


@pytest.mark.parametrize(("trigger", "call"), EARLY)
def test_the_race(trigger, call):
    """(6.6), and the MTTF of exercise 6.4"""
    rates, zeta = sk.StockChain(part(trigger), L).rates, race_lost(call, T_D)
    racing = (np.diag(rates.sum(axis=1)) - rates)[call:-1, call:-1]
    assert np.linalg.solve(racing, rates[call:-1, -1])[0] == approx(zeta)
    assert np.prod(np.diag(rates, 1)[call:] * 2) == approx(race_lost(call, 2), rel=0.002)
    mttf = (call / (2 * LAM) + (1 - zeta) * T_D) / zeta
    assert rated(part(trigger, period=1e9)).mttf == approx(mttf, rel=1e-4)


@pytest.mark.parametrize(("trigger", "call"), EARLY)
def test_the_rare_call_formula(trigger, call):
    """(6.7) and (6.8)"""
    rho, demands = 2 * LAM * T, np.arange(60)
    H0 = special.gammainc(call * np.arange(1, 30), rho).sum()
    assert approx(stats.poisson.pmf(demands, rho) @ (demands // call)) == H0
    assert 1 < H0 * race_lost(call, 7) / rated(part(trigger, hours=7)).unreliability(T) < 1.01


def test_the_confidence_interval():
    """(6.9)"""
    N, system = 3000, sk.System([part("failure")])
    Q, low, high, _ = sk.simulate(system, {"Pump": 1}, mission=T, runs=N, seed=1).unreliability()
    margin = 1.96 * sqrt(Q * (1 - Q) / N)
    assert [Q - low, high - Q] == approx([margin, margin], rel=0.04)


@pytest.mark.parametrize("z", [1, 2, 3])
def test_a_short_race_with_any_law(z):
    """(6.10), for z hot units with an empty shelf and three possible delivery times"""
    W, chances = np.array([1.1, 2.3, 9.7]), np.array([0.5, 0.3, 0.2])
    zeta = chances @ sk.Group(LAM, reserves=z - 1).unreliability(W)
    rule = chances @ W**z / factorial(z) * np.prod(LAM * np.arange(1, z + 1))
    assert rule / zeta == approx(1, rel=0.005)


def test_the_approximate_method_with_short_races():
    """(6.11)"""
    hours = 11
    pair = part(hours=hours)
    true, rough = rated(pair), rated(pair, sk.approximate)
    delay = sk.sufficiency(sk.System([pair]), {"Pump": L}).mean_delay
    H = hours_in_states(generators(L + 1, hours)[0])[L + 1 :].sum() / hours
    risks = [rough.unreliability(T), 2 * LAM * T * LAM * delay, H * LAM * hours]
    assert risks == approx([true.unreliability(T)] * 3, rel=0.01)
    ratio = rough.long_run_unavailability / true.long_run_unavailability
    assert ratio == approx(delay / (2 * hours), rel=0.01)
