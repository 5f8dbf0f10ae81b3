"""Chapter 0's formulas, typed as they are printed, against the library."""

from itertools import product
from math import comb, exp, factorial, prod

import numpy as np
from pytest import approx
from scipy import integrate, linalg

import sparekit as sk

LAM, T, ALPHA, T_R = 3.7e-4, 2300.0, 0.35, 410.0
N, K, B, MU = 5, 2, 3, 1 / T_R
RATES = np.array([LAM * (K + ALPHA * (B - j)) for j in range(B + 1)])
WARM = sk.Group(LAM, required=K, reserves=B, standby=ALPHA)


def test_density_and_hazard():
    """(0.1)"""
    slope = (WARM.reliability(T + 0.1) - WARM.reliability(T - 0.1)) / 0.2
    assert WARM.hazard(T) == approx(WARM.density(T) / WARM.reliability(T))
    assert WARM.hazard(T) == approx(-slope / WARM.reliability(T))


def test_one_unit():
    """(0.2)"""
    assert sk.Group(LAM).reliability(T) == approx(exp(-LAM * T))


def test_the_mean_life_is_an_area():
    """(0.3)"""
    t = np.linspace(0, 40 / LAM, 2001)
    assert integrate.simpson(t * WARM.density(t), x=t) == approx(WARM.mttf)
    assert integrate.simpson(WARM.reliability(t), x=t) == approx(WARM.mttf)


def test_hot_reserves():
    """(0.4), (0.5) and (0.6)"""
    p, hot = exp(-LAM * T), sk.Group(LAM, required=K, reserves=B)
    assert sk.Group(LAM, reserves=B).reliability(T) == approx(1 - (1 - p) ** (B + 1))
    survivors = range(K, N + 1)
    assert hot.reliability(T) == approx(
        sum(comb(N, i) * p**i * (1 - p) ** (N - i) for i in survivors)
    )
    assert hot.mttf == approx(1 / LAM * sum(1 / i for i in survivors))


def test_cold_reserves():
    """(0.7)"""
    cold, x = sk.Group(LAM, required=K, reserves=B, standby="cold"), K * LAM * T
    assert cold.reliability(T) == approx(exp(-x) * sum(x**i / factorial(i) for i in range(B + 1)))
    assert cold.mttf == approx((B + 1) / (K * LAM))


def test_the_chain_of_a_warm_group():
    """(0.8), (0.9) and (0.10)"""

    def flows(_, p):
        return np.append(0, RATES * p[:-1]) - np.append(RATES * p[:-1], 0)

    start = np.eye(B + 2)[0]
    solved = integrate.solve_ivp(flows, (0, T), start, rtol=1e-9, atol=1e-12).y[:, -1]
    generator = np.diag(RATES, 1) - np.diag([*RATES, 0])
    assert start @ linalg.expm(generator * T) == approx(solved)
    assert WARM.unreliability(T) == approx(solved[-1])
    assert WARM.mttf == approx(sum(1 / RATES))


def test_lines_and_pairs():
    """(0.11), by listing every state of the six elements."""
    p, count = 0.83, 3
    states = np.array(list(product((0, 1), repeat=2 * count))).reshape(-1, 2, count)
    chances = np.where(states, p, 1 - p).prod(axis=(1, 2))
    assert chances @ states.all(axis=2).any(axis=1) == approx(1 - (1 - p**count) ** 2)
    assert chances @ states.any(axis=1).all(axis=1) == approx((1 - (1 - p) ** 2) ** count)


def test_one_repaired_unit():
    """(0.12)"""
    printed = MU / (LAM + MU) + LAM / (LAM + MU) * exp(-(LAM + MU) * 290)
    assert sk.RepairableGroup(LAM, repair_time=T_R).availability(290) == approx(printed)


def test_the_cuts():
    """(0.13)"""
    r, p = 2, [1.0]
    for j in range(B + 1):
        p.append(RATES[j] * p[j] / (min(j + 1, r) * MU))
    group = sk.RepairableGroup(
        LAM, repair_time=T_R, required=K, reserves=B, standby=ALPHA, repairers=r
    )
    assert group.long_run_unavailability == approx(p[-1] / sum(p))
    assert group.unavailability(200 * T_R) == approx(p[-1] / sum(p))


def test_the_floor_of_one_repairer():
    down = sk.RepairableGroup(LAM, repair_time=T_R, reserves=N - 1).long_run_unavailability
    assert 1 / down == approx(sum((MU / LAM) ** i / factorial(i) for i in range(N + 1)))
    assert exp(-MU / LAM) < down


def test_the_cheapest_series_of_stages():
    """(0.14)"""
    data, target = [(LAM, 31, 17), (9e-4, 12, 44)], 0.997

    def options(rate, reserve, repairer):
        for b, r in product(range(7), range(1, 5)):
            group = sk.RepairableGroup(rate, repair_time=T_R, reserves=b, repairers=r)
            yield group.long_run_availability, reserve * b + repairer * r

    cost, availability = min(
        (sum(c for _, c in stages), up)
        for stages in product(*(options(*stage) for stage in data))
        if (up := prod(a for a, _ in stages)) >= target
    )
    stages = [
        sk.Stage(str(x), failure_rate=x, repair_time=T_R, reserve_cost=res, repairer_cost=rep)
        for x, res, rep in data
    ]
    design = sk.cheapest_design(stages, target=target)
    assert (design.cost, design.availability) == approx((cost, availability))


def test_the_warm_pair_of_exercise_5():
    printed = exp(-LAM * T) * (1 + (1 - exp(-ALPHA * LAM * T)) / ALPHA)
    assert sk.Group(LAM, reserves=1, standby=ALPHA).reliability(T) == approx(printed)


def test_the_repaired_pair_of_exercise_7():
    M_0 = sk.RepairableGroup(LAM, repair_time=T_R, reserves=1).mttf
    M_1 = (1 + MU * M_0) / (LAM + MU)
    assert approx(1 / (2 * LAM) + M_1) == M_0
    assert approx((3 * LAM + MU) / (2 * LAM**2)) == M_0


def test_the_weights_of_exercise_8():
    x = LAM * T_R
    for reserves, repairers, weights in (
        (2, 1, [1, 3 * x, 6 * x**2, 6 * x**3]),
        (3, 1, [1, 4 * x, 12 * x**2, 24 * x**3, 24 * x**4]),
        (2, 2, [1, 3 * x, 3 * x**2, 3 * x**3 / 2]),
    ):
        group = sk.RepairableGroup(LAM, repair_time=T_R, reserves=reserves, repairers=repairers)
        assert group.long_run_unavailability == approx(weights[-1] / sum(weights))
