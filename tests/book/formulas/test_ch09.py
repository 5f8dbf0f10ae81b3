"""Chapter 9's formulas, typed as they are printed, against the library."""

from dataclasses import replace
from itertools import product
from math import prod

import numpy as np
import pytest
from scipy import optimize, special

import sparekit as sk

T = 5300
PERIODIC = sk.Periodic(period=T)
SEAL = sk.Part("Seal", failure_rate=4.3e-4, price=170, strategy=PERIODIC)
PUMP = sk.Part("Pump", failure_rate=1.9e-4, installed=2, required=1, price=930, strategy=PERIODIC)
PAIR = sk.System([SEAL, PUMP])
NODES, WEIGHTS = np.polynomial.legendre.leggauss(30)
TIMES = T * (NODES + 1) / 2


def mean(values):
    """Return the mean over a period of a function that is given at `TIMES`."""
    return WEIGHTS @ values / 2


def y(part, L, t):
    return -np.log(sk.exact(sk.System([part]), {part.name: L}).reliability(t))


def exact(system, *stocks):
    return sk.exact(system, {part.name: L for part, L in zip(system.parts, stocks, strict=True)})


def test_losses_add_and_the_knapsack_gives_the_cheapest_kit():
    """(9.1) and (9.2)."""
    reordered, t = replace(PUMP, strategy=sk.Continuous(delivery_time=2100)), 7400
    system = sk.System([SEAL, reordered])
    seals, pumps = ([y(part, L, t) for L in range(10)] for part in system.parts)
    assert -np.log(exact(system, 3, 1).reliability(t)) == pytest.approx(seals[3] + pumps[1])
    kits = product(range(10), repeat=2)
    least = min(170 * a + 930 * b for a, b in kits if seals[a] + pumps[b] <= -np.log(0.973))
    assert sk.optimize(system, sk.Reliability(t), target=0.973).cost == least


@pytest.mark.parametrize("L", [0, 3])
def test_a_stock_in_parallel_with_a_lone_unit(L):
    """(9.3)."""
    tank = sk.Part("Tank", failure_rate=1.3e-4, strategy=PERIODIC)
    block = sk.System([SEAL, tank], sk.Parallel("Seal", "Tank"))
    p, rho = np.exp(-1.3e-4 * T), 4.3e-4 * T
    R = 1 - (1 - p) * special.gammainc(L + 1, rho)
    assert exact(block, L, 0).reliability(T) == pytest.approx(R)


def test_availability_and_mean_life_are_areas():
    """(9.4)."""
    found = exact(PAIR, 3, 1)
    A = mean(np.exp(-(y(SEAL, 3, TIMES) + y(PUMP, 1, TIMES))))
    assert found.long_run_availability == pytest.approx(A)
    assert found.mttf == pytest.approx(T * A / found.unreliability(T))


@pytest.mark.parametrize(("seals", "pumps"), [(1, 0), (2, 1), (4, 0), (4, 2)])
def test_the_chord_bounds_the_availability_and_meets_it_at_the_ends(seals, pumps):
    """(9.5) and (9.6)."""
    low, high = (y(SEAL, a, TIMES) + y(PUMP, b, TIMES) for a, b in ((4, 2), (1, 0)))
    losses = y(SEAL, seals, TIMES), y(PUMP, pumps, TIMES)
    s = (np.exp(-low) - np.exp(-high)) / (high - low)
    found = exact(PAIR, seals, pumps)
    assert (found.reliability(TIMES) <= np.exp(-low) - s * (sum(losses) - low) + 1e-12).all()
    bound = mean(np.exp(-low) + s * low) - sum(mean(s * loss) for loss in losses)
    if (seals, pumps) in ((1, 0), (4, 2)):
        assert found.long_run_availability == pytest.approx(bound)
    else:
        assert found.long_run_availability < bound


def test_unlimited_spares_bound_a_branch():
    """(9.7), with 25 spares for unlimited ones."""
    filters = replace(SEAL, name="Filter", installed=2, required=2)
    bridge = sk.Network.bridge(*sk.units("Pump", 2), *sk.units("Filter", 2), "Seal")
    circuit = sk.System([replace(PUMP, required=2), filters, SEAL], bridge)
    for chosen, rest in (((1,), (3, 2)), ((1,), (9, 0)), ((2, 4), (3,))):
        bound = exact(circuit, *chosen, *[25] * len(rest)).reliability(T)
        assert exact(circuit, *chosen, *rest).reliability(T) < bound


def test_the_gap():
    """(9.8)."""
    direct, inverse = (
        sk.optimize(PAIR, sk.Reliability(T), method="marginal", **goal)
        for goal in ({"target": 0.973}, {"budget": 2700})
    )
    assert 0 < direct.gap == pytest.approx(1 - direct.bound / direct.cost)
    assert 0 < inverse.gap == pytest.approx(1 - np.log(inverse.bound) / np.log(inverse.value))


def test_the_break_even_time():
    """(9.9), where fitting is short beside a life."""

    def U(n, L, T_s):
        part = replace(PUMP, installed=n, replacement_time=T_s)
        return exact(sk.System([part]), L).long_run_unavailability

    even = optimize.brentq(lambda T_s: U(1, 5, T_s) - U(2, 4, T_s), 1, 100, xtol=0.01)
    assert even == pytest.approx((U(2, 4, 0) - U(1, 5, 0)) / 1.9e-4, rel=0.02)


def test_the_loss_of_stages():
    """(9.10), for the best design that brute force finds with it."""
    makes = {"first": ((0.23, 2), (0.06, 3)), "second": ((0.31, 1), (0.12, 4))}
    stages = {
        name: [sk.Component(str(c), reliability=1 - q, cost=c) for q, c in stage]
        for name, stage in makes.items()
    }
    mixtures = [counts for counts in product(range(6), repeat=2) if 0 < sum(counts) <= 5]
    options = [
        [
            [make for make, n in zip(stage, counts, strict=True) for _ in range(n)]
            for counts in mixtures
        ]
        for stage in makes.values()
    ]
    least = min(
        sum(-np.log(1 - prod(q for q, _ in units)) for units in design)
        for design in product(*options)
        if sum(c for units in design for _, c in units) <= 9
    )
    found = sk.allocate_redundancy(stages, budget=9, max_units=5)
    assert -np.log(found.reliability) == pytest.approx(least)


def test_the_mean_life_with_a_spare_of_each_type():
    """The displayed formula in the solution of exercise 9.3."""
    rates, never = (1.3e-4, 4.1e-4), sk.Periodic(period=2e5)
    parts = [sk.Part(str(rate), failure_rate=rate, strategy=never) for rate in rates]
    mttf = 2 / sum(rates) + 2 * prod(rates) / sum(rates) ** 3
    assert exact(sk.System(parts), 1, 1).mttf == pytest.approx(mttf)
