"""Chapter 11's formulas, typed as they are printed, against the library and by simulation."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats

import sparekit as sk

BETA, ETA, KAPPA, T = 2.3, 870, 0.35, 1400
LIFE, DAMP = stats.weibull_min(BETA, scale=ETA), stats.gamma(1.6, scale=2600)
DRY = stats.weibull_min(BETA, scale=ETA / KAPPA)


def F1(t):
    return 1 - np.exp(-((t / ETA) ** BETA))


def g(y, stored=DAMP):
    return LIFE.ppf(stored.cdf(y))


def gone(spares, life=LIFE, stored=DAMP, t=T, **more):
    return sk.ageing.unreliability(t, life=life, spares=spares, storage_life=stored, **more)


def averaged(integrand):
    """Average over the first unit's failure time."""
    return approx(integrate.fixed_quad(lambda y: integrand(y) * LIFE.pdf(y), 0, T, n=200)[0], 1e-5)


def test_the_weibull_law():
    """(11.1), and the mean life."""
    assert gone(0) == approx(F1(T))
    assert LIFE.pdf(T) / LIFE.sf(T) == approx(BETA / ETA * (T / ETA) ** (BETA - 1))
    assert LIFE.mean() == approx(ETA * special.gamma(1 + 1 / BETA))


def test_laws_that_differ_only_in_scale():
    """(11.3)."""
    assert DRY.cdf(T) == approx(F1(KAPPA * T))
    assert g(T, DRY) == approx(KAPPA * T)
    assert gone(1, stored=DRY) == averaged(lambda y: F1(T - y + KAPPA * y))


def test_one_spare():
    """(11.2), (11.4) and (11.5), and the two ways in which the spare can be gone."""

    def two_ways(y):
        on_the_way = (F1(T - y + g(y)) - F1(g(y))) / (1 - F1(g(y)))
        return DAMP.cdf(y) + DAMP.sf(y) * on_the_way

    assert gone(1) == averaged(lambda y: F1(T - y + g(y)))
    assert gone(1) == averaged(two_ways)


def test_the_grid():
    """(11.6) and (11.7), against the library and against units that are followed one by one."""
    L, grid = 3, np.linspace(0, T, 401)
    y, S = (grid[1:] + grid[:-1]) / 2, F1(grid)
    age = g(y)
    for _ in range(L):
        S = [F1(t - y[:n] + age[:n]) @ np.diff(S)[:n] for n, t in enumerate(grid)]
    assert sk.ageing.reliability(T, life=LIFE, spares=L, storage_life=DAMP) == approx(
        1 - S[-1], abs=2e-5
    )
    clock = np.zeros(40_000)
    for life in LIFE.rvs((L + 1, clock.size), random_state=11):
        clock += np.maximum(life - g(clock), 0)
    assert np.mean(clock <= T) == approx(S[-1], abs=4 * np.sqrt(S[-1] / clock.size))


@pytest.mark.parametrize("stored", [DRY, DAMP])
def test_a_repaired_spare(stored):
    """(11.8)."""
    a = 330
    y_a = stored.ppf(F1(a))
    assert gone(1, stored=stored, spare_age=a) == averaged(
        lambda y: 1 - (1 - F1(T - y + g(y_a + y, stored))) / (1 - F1(a))
    )


def test_the_best_kit():
    """(11.9), by trying every kit for a structure that is not a series."""
    prices, budget = (30, 50, 20), 140
    lives = LIFE, stats.weibull_min(1.4, scale=1500), stats.expon(scale=2500)
    R = [[1 - gone(L, life, None) for L in range(8)] for life in lives]
    best = max(
        (1 - (1 - R[0][i]) * (1 - R[1][j])) * R[2][k]
        for i, j, k in product(range(8), repeat=3)
        if np.dot(prices, (i, j, k)) <= budget
    )
    items = [
        sk.ageing.Item(name, life=life, price=price)
        for name, life, price in zip("ABC", lives, prices, strict=True)
    ]
    layout = sk.Series(sk.Parallel("A", "B"), "C")
    plan = sk.ageing.best_kit(items, mission=T, budget=budget, structure=layout)
    assert plan.reliability == approx(best, abs=2e-6)


def test_the_exercises_closed_forms():
    """The solutions of exercises 11.3 and 11.4, and the bound of exercise 11.5."""
    lam, t = 1 / ETA, 610
    R = np.exp(-lam * t) * (1 + (1 - np.exp(-KAPPA * lam * t)) / KAPPA)
    assert 1 - gone(1, *(stats.expon(scale=s) for s in (ETA, ETA / KAPPA)), t) == approx(R)
    S2 = (1 + KAPPA) * t**2 / (2 * ETA**2)
    assert gone(1, *(stats.uniform(0, s) for s in (ETA, ETA / KAPPA)), t) == approx(S2, abs=1e-6)
    assert gone(3, stored=DRY) > F1(T) * DRY.cdf(T) ** 3
