"""Chapter 8's formulas, typed as they are printed, against the library."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, linalg, special, stats

import sparekit as sk

RATE, K, B, ALPHA, TD, M = 7e-4, 3, 2, 0.4, 310, 2
MU, LAM = 1 / TD, RATE * (K + ALPHA * B)
RHO = LAM * TD


def part(kind=sk.Level, m=M, b=B, alpha=ALPHA, **lot):
    rule = kind(reorder_level=m, delivery_time=TD, **lot)
    return sk.Part(
        "P", failure_rate=RATE, installed=K + b, required=K, standby=alpha, strategy=rule
    )


def exact(own, L):
    return sk.exact(sk.System([own]), {"P": L})


def orders(own, L):
    chain = sk.StockChain(own, L)
    return chain.long_run() @ np.tril(chain.rates).sum(axis=1)


def lam(j, L):
    return RATE * (K + ALPHA * min(B, L + B - j))


def zeta(j, L):
    return np.prod([lam(i, L) / (lam(i, L) + MU) for i in range(L - M, j)])


def delta(L):
    return sum(zeta(j + 1, L) * (1 / lam(j, L) - 1 / LAM) for j in range(L + 1, L + B + 1))


def test_the_race():
    """(8.1) and (8.2): with top-up, each order enters state j at most once."""
    L, own = 6, part(sk.LevelTopUp)
    chain = sk.StockChain(own, L)
    entries = chain.long_run()[:-1] * np.diag(chain.rates, 1) / orders(own, L)
    assert entries[L - M - 1 :] == approx([zeta(j, L) for j in range(L - M, L + B + 2)])
    rounds = [lam(j, L) / (lam(j, L) + MU) for j in range(L + 1, L + B + 1)]
    assert entries[-1] == approx((RHO / (1 + RHO)) ** (M + 1) * np.prod(rounds))


@pytest.mark.parametrize("lot", [M + B + 1, 8])
def test_the_long_run(lot):
    """(8.3) and (8.4), from the edge of their range."""
    L, own = 10, part(lot=lot)
    nu = 1 / (lot / LAM + delta(L) + zeta(L + B + 1, L) * TD)
    assert orders(own, L) == approx(nu)
    assert exact(own, L).long_run_unavailability == approx(nu * zeta(L + B + 1, L) * TD)


@pytest.mark.parametrize("lot", [M + B, 8])
def test_the_time_to_the_first_stop(lot):
    """(8.5), from the edge of its range."""
    L = 10
    stop = zeta(L + B + 1, L)
    mttf = (L + B + 1 + lot * (1 / stop - 1)) / LAM + delta(L) / stop
    assert exact(part(lot=lot), L).mttf == approx(mttf)


def test_first_steps_with_a_small_lot():
    """(8.6), (8.7) and (8.8), and exercise 8.3's differences."""
    L, lot, t = 5, 2, 2300
    own = part(lot=lot)
    rates, rating = sk.StockChain(own, L).rates, exact(own, L)
    G = rates - np.diag(rates.sum(axis=1))
    G_up = G[:-1, :-1]
    means = np.append(np.linalg.solve(-G_up, np.ones(L + B + 1)), 0)
    tau = -np.diff(means)
    for j in range(L + B + 1):
        mu = MU * (j >= L - M)
        step = (1 + lam(j, L) * means[j + 1] + mu * means[j - lot]) / (lam(j, L) + mu)
        assert means[j] == approx(step)
        assert lam(j, L) * tau[j] == approx(1 + mu * tau[j - lot : j].sum())
    assert rating.mttf == approx(means[0])
    assert rating.reliability(t) == approx(linalg.expm(G_up * t)[0].sum())
    assert rating.availability(t) == approx(1 - linalg.expm(G * t)[0, L + B + 1])
    p = linalg.null_space(G.T)[:, 0]
    p /= p.sum()
    assert rating.long_run_availability == approx(1 - p[L + B + 1])
    failures = sum(lam(j, L) * p[j] for j in range(L + B + 1))
    assert MU * p[L - M :].sum() == approx(failures / lot)


def test_cold_reserves():
    """(8.9), and that a cold reserve is one more of both m and L."""
    L, rho, own = 9, K * RATE * TD, part(alpha=0)
    stop = exact(own, L).long_run_unavailability / (orders(own, L) * TD)
    assert stop == approx((rho / (1 + rho)) ** (M + B + 1))
    assert exact(own, L).mttf == approx(exact(part(m=M + B, b=0), L + B).mttf)


@pytest.mark.parametrize("L", [M + 1, 9])
def test_top_up(L):
    """(8.10)."""
    own, stop, nu = part(sk.LevelTopUp), zeta(L + B + 1, L), 1 / ((L - M) / LAM + TD)
    assert orders(own, L) == approx(nu)
    assert exact(own, L).long_run_unavailability == approx(nu * stop * TD)
    assert exact(own, L).mttf == approx(1 / (nu * stop) - TD)


def test_the_economic_lot():
    """(8.12) finds the least of the cost (8.11) at a level that is safe enough."""
    m, c_h, c_o = 5, 35, 290
    costs = {L: c_h * L + 8760 * c_o * orders(part(m=m), L) for L in range(m + 1, 30)}
    best = min(costs, key=costs.get)
    assert exact(part(m=m), best).unreliability(8760) <= 0.02
    assert best - m == round(np.sqrt(8760 * LAM * c_o / c_h))


@pytest.mark.parametrize("i", [1, 4])
def test_the_two_tails(i):
    """(8.13), by averaging the Poisson tail over the delivery time."""
    mixed, _ = integrate.quad(lambda u: stats.poisson.sf(i - 1, RHO * u) * np.exp(-u), 0, 60)
    assert mixed == approx((RHO / (1 + RHO)) ** i)
    assert stats.poisson.sf(i - 1, RHO) == approx(special.gammainc(i, RHO))
