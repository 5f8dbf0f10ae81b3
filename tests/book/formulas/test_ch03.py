"""Chapter 3's formulas, typed as they are printed, against the library."""

from itertools import product

import numpy as np
import pytest
from scipy import stats

import sparekit as sk

PRICES, DEMANDS = np.array([130, 470, 1900]), np.array([1.7e-3, 6e-4, 1.1e-4])
STRATEGIES = sk.Periodic(period=1300), sk.Continuous(delivery_time=900), sk.Periodic(period=3100)
SYSTEM = sk.System(
    [
        sk.Part(name, failure_rate=rate, price=price, strategy=strategy)
        for name, rate, price, strategy in zip("abc", DEMANDS, PRICES, STRATEGIES, strict=True)
    ]
)
K, TARGET, TYPES, STOCKS = sk.KitAvailability(), 0.967, range(3), range(12)
ALLOWANCE = -np.log(TARGET)


def rated(kit):
    return sk.sufficiency(SYSTEM, dict(zip("abc", kit, strict=True)))


COSTS = np.outer(PRICES, STOCKS)
LOSSES = -np.log([[part.availability for part in rated([L] * 3).parts] for L in STOCKS]).T
KITS = np.array(list(product(STOCKS, repeat=3)))
C, U = COSTS[TYPES, KITS].sum(axis=1), LOSSES[TYPES, KITS].sum(axis=1)


def marginal():
    return sk.optimize(SYSTEM, K, target=TARGET, method="marginal")


def priced(nu):
    """Return the bound and the table of reduced costs."""
    charges = COSTS + nu * LOSSES
    least = charges.min(axis=1)
    return least.sum() - nu * ALLOWANCE, charges - least[:, None]


def test_cost_and_loss_are_sums():
    """(3.1) and (3.2)."""
    kit = [4, 2, 1]
    assert rated(kit).cost == PRICES @ kit
    assert -np.log(rated(kit).availability) == pytest.approx(LOSSES[TYPES, kit].sum())


@pytest.mark.parametrize(
    ("index", "target", "allowance"),
    [(K, TARGET, ALLOWANCE), (sk.MeanDelay(), 4.3, 4.3 * DEMANDS.sum())],
)
def test_a_target_is_an_allowance(index, target, allowance):
    """(3.3)."""
    assert sk.optimize(SYSTEM, index, target=target).cost == C[allowance >= U].min()


def test_backorders_and_their_gains():
    """(3.4), and the gain of exercise 3.5."""
    system, rho, x = sk.System([SYSTEM["b"]]), DEMANDS[1] * 900, np.arange(50)
    B = [sk.optimize(system, sk.Backorders(), budget=PRICES[1] * L).value for L in range(4)]
    assert pytest.approx(B) == [((x - L) * stats.poisson.pmf(x, rho))[x > L].sum() for L in x[:4]]
    assert -np.diff(B) == pytest.approx(stats.poisson.sf(range(3), rho))


def test_marginal_analysis_buys_the_best_ratio_and_minimises_the_charge():
    """(3.5) and (3.6)."""
    kit = np.zeros(3, int)
    for step in list(marginal().steps)[1:]:
        ratios = (LOSSES[TYPES, kit] - LOSSES[TYPES, kit + 1]) / PRICES
        assert step.part == "abc"[ratios.argmax()]
        assert step.gain_per_cost == pytest.approx(ratios.max())
        kit[ratios.argmax()] += 1
        nu = 1 / ratios.max()
        charge = (PRICES * kit + nu * LOSSES[TYPES, kit]).sum()
        assert charge == pytest.approx(step.cost - nu * np.log(step.value))
        assert charge == pytest.approx((C + nu * U).min())
    assert kit.min() > 0


def test_merges_give_the_frontier():
    """(3.7)."""
    F, budget = [(0, 0)], 4300
    for i in TYPES:
        sums = sorted((c + PRICES[i] * L, u + LOSSES[i, L]) for c, u in F for L in STOCKS)
        F = [pair for n, pair in enumerate(sums) if all(pair[1] < u for _, u in sums[:n])]
    frontier = sk.frontier(SYSTEM, K, budget=budget)
    assert frontier.complete
    for cost, value in zip(frontier.costs, frontier.values, strict=True):
        assert min(u for c, u in F if c <= cost) == pytest.approx(-np.log(value), rel=1e-4)


def test_the_lower_bound():
    """(3.8), at any price, and at the price where the last spare just pays."""
    optimum, quick = sk.optimize(SYSTEM, K, target=TARGET), marginal()
    assert all(priced(nu)[0] <= optimum.cost for nu in np.geomspace(1e2, 1e6, 17))
    *_, before, last = quick.steps
    bound, _ = priced(1 / last.gain_per_cost)
    needed = np.log(TARGET / before.value) / np.log(last.value / before.value)
    assert bound == pytest.approx(before.cost + needed * (last.cost - before.cost))
    assert bound == pytest.approx(quick.bound, rel=1e-3)


def test_reduced_costs_strike_out_no_kit_that_is_as_cheap():
    """(3.9) and (3.10)."""
    nu, known = 23_000, marginal().cost
    bound, d = priced(nu)
    assert bound + d[TYPES, KITS].sum(axis=1) + nu * (ALLOWANCE - U) == pytest.approx(C, abs=1e-6)
    as_cheap = KITS[(U <= ALLOWANCE) & (known >= C)]
    assert d[TYPES, as_cheap].max() <= known - bound < d.max()
