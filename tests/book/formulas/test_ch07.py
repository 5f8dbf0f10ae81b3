"""Chapter 7's formulas, typed as they are printed, against the library."""

from math import exp

import numpy as np
import pytest
from pytest import approx
from scipy import linalg

import sparekit as sk

LAM, T_D, L = 7e-4, 470, 2
K, B, ALPHA, BENCHES = 2, 2, 0.3, 3
D = L + B + 1
GROUP = {"installed": K + B, "required": K, "standby": ALPHA, "benches": BENCHES}
UP = np.array([LAM * (K + ALPHA * min(B, L + B - j)) for j in range(D)])
DOWN = np.array([min(j, BENCHES) / T_D for j in range(D + 1)])


def part(installed=2, required=1, benches=None, hours=T_D, **options):
    loop = sk.Continuous(delivery_time=hours, channels=benches)
    sizes = {"installed": installed, "required": required}
    return sk.Part("Unit", failure_rate=LAM, strategy=loop, **sizes, **options)


def rated(spares=L, method=sk.exact, **options):
    return method(sk.System([part(**options)]), {"Unit": spares})


def passages():
    tau = [1 / UP[0]]
    for j in range(1, D):
        tau.append((1 + DOWN[j] * tau[-1]) / UP[j])
    return np.array(tau)


def test_the_rates_and_weights():
    """(7.1) and (7.2), and the identities of exercise 7.2"""
    rates = sk.StockChain(part(**GROUP), L).rates
    assert rates == approx(np.diag(UP, 1) + np.diag(DOWN[1:], -1))
    pi, U = np.cumprod([1, *(UP / DOWN[1:])]), rated(**GROUP).long_run_unavailability
    assert pi[D] / pi.sum() == approx(U)
    assert pi.cumsum()[:D] / (UP * pi[:D]) == approx(passages())
    assert 1 / (1 + DOWN[D] * passages()[D - 1]) == approx(U)


def test_the_passage_times():
    """(7.3), the equation that it comes from, and (7.4)"""
    tau, leaving = passages(), (UP + DOWN[:D])[1:]
    assert 1 / leaving + DOWN[1:D] / leaving * (tau[:-1] + tau[1:]) == approx(tau[1:])
    assert tau.sum() == approx(rated(**GROUP).mttf)


def test_the_two_generators():
    """(7.5)"""
    G, result, t = np.diag(UP, 1) + np.diag(DOWN[1:], -1), rated(**GROUP), 1900
    G -= np.diag(G.sum(axis=1))
    assert linalg.expm(G * t)[0, D] == approx(result.unavailability(t))
    G[D] = 0
    assert linalg.expm(G * t)[0, D] == approx(result.unreliability(t))


def test_the_short_cut_over_many_loop_times():
    """(7.6)"""
    result, t = rated(), 200 * T_D
    assert 1 - exp(-t / result.mttf) == approx(result.unreliability(t), rel=0.005)


@pytest.mark.parametrize("r", [1, 3])
def test_the_floor(r):
    """(7.7), and the floor of exercise 7.3"""
    hours = 3100
    rho = 2 * LAM * hours
    U = [rated(n, benches=r, hours=hours).long_run_unavailability for n in (0, 1, 7, 60)]
    assert min(U[:-1]) > (rho - r) / (rho + r) == approx(U[-1])
    series = rated(60, required=2, benches=r, hours=hours)
    assert series.long_run_unavailability == approx(1 - r / rho)


def test_the_limit_set_by_fitting():
    """(7.8)"""
    x = LAM * 17
    assert rated(14, replacement_time=17).long_run_unavailability == approx((x / (1 + x)) ** 2)


@pytest.mark.parametrize("N", [1, 7])
def test_a_time_reserve(N):
    """(7.9) and (7.10)"""
    theta, mu = 130, DOWN[D]
    q = (N / theta / (N / theta + mu)) ** N
    bare, staged = rated(**GROUP), rated(**GROUP, time_reserve=theta, time_reserve_phases=N)
    assert (1 + mu * theta / N) ** -N == approx(q)
    assert (1 + mu * theta / 1e7) ** -1e7 == approx(exp(-mu * theta))
    assert q * bare.long_run_unavailability == approx(staged.long_run_unavailability)
    assert bare.mttf + (1 - q) / q * (1 / mu + passages()[D - 1]) == approx(staged.mttf)


def test_the_approximate_method_on_a_well_stocked_kit():
    """(7.11)"""
    spares, rho = 4, 2 * LAM * T_D
    true, rough = (rated(spares, m).long_run_unavailability for m in (sk.exact, sk.approximate))
    shortage = sk.formulas.continuous_shortage(rho, spares)
    assert (spares + 2) * shortage / (2 * rho) == approx(rough / true, rel=0.005)
