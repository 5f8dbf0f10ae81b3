"""Chapter 10's formulas, typed as they are printed, against the library and its simulator."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from sparekit.echelons import Item, Store, best_splits, cheapest_stock, evaluate, simulate

x = np.arange(60)
LAM, TURNAROUND, A, TR, TD, OTHER, OWN = 1.3e-3, 900, 0.3, 170, 140, 7e-4, 4e-4
STOCK = {"Depot": 2, "Base": 1}
LAM0 = OWN + (1 - A) * LAM + OTHER
RHO_M, S = LAM * (A * TR + (1 - A) * TD), (1 - A) * LAM / LAM0


def tree(name="Unit", turnaround=TURNAROUND, price=1):
    local = {"local_share": A, "repair_time": TR}
    stores = [
        Store("Depot", delivery_time=turnaround, demand_rate=OWN),
        Store("Base", parent="Depot", delivery_time=TD, demand_rate=LAM, **local),
        Store("Other", parent="Depot", delivery_time=60, demand_rate=OTHER),
    ]
    return Item(name, stores, price=price)


def poisson(rho):
    return rho**x / special.factorial(x) * np.exp(-rho)


def backorders(p, L):
    return ((x - L) * p)[x > L].sum()


def agrees(estimate, value):
    """Within twice the half-width of an interval that is narrow enough to tell."""
    return abs(estimate.value - value) < estimate.high - estimate.low < 0.1 * value


def test_one_store():
    """(10.1), (10.2), (10.3) and (10.4), with a delivery time that is far from exponential."""
    L, p = 2, poisson(LAM * TURNAROUND)
    item = Item("Unit", [Store("Shelf", delivery_time=TURNAROUND, demand_rate=LAM)])
    law = {"Shelf": stats.uniform(0, 2 * TURNAROUND)}
    own = evaluate(item, {"Shelf": L}).stores["Shelf"]
    seen = simulate(item, {"Shelf": L}, duration=4e6, delivery=law, seed=10).stores["Shelf"]
    assert own.pipeline[:6] == approx(p[:6])
    assert seen.pipeline[:6] == approx(p[:6], abs=0.005)
    B = backorders(p, L)
    assert x @ p - L + ((L - x) * p)[x < L].sum() == approx(B)
    for name, value in {"backorders": B, "fill_rate": p[:L].sum(), "mean_delay": B / LAM}.items():
        assert getattr(own, name) == approx(value)
        assert agrees(getattr(seen, name), value)


def test_the_break_even_fetch():
    """(10.5): at that distance, the group kit's users wait as long as the single kits'."""
    N, L, rho = 3, 2, LAM * TURNAROUND
    fetch = backorders(poisson(rho), L) / LAM - backorders(poisson(N * rho), N * L) / (N * LAM)
    single = Item("Unit", [Store("Shelf", delivery_time=TURNAROUND, demand_rate=LAM)])
    sites = [Store(name, parent="Pool", delivery_time=fetch, demand_rate=LAM) for name in "ABC"]
    group = Item("Unit", [Store("Pool", delivery_time=TURNAROUND), *sites])
    alone = evaluate(single, {"Shelf": L}).mean_delay
    assert evaluate(group, {"Pool": N * L}).mean_delay == approx(alone)


def test_metric():
    """(10.6), (10.7) and (10.8), for unlike bases under a depot with users of its own."""
    rating = evaluate(tree(), STOCK, method="metric")
    depot, base, other = (rating.stores[name] for name in ("Depot", "Base", "Other"))
    B0 = backorders(poisson(LAM0 * TURNAROUND), 2)
    rho = LAM * (A * TR + (1 - A) * (TD + B0 / LAM0))
    assert depot.request_rate == approx(LAM0)
    assert [base.pipeline_mean, RHO_M + S * B0] == approx([rho, rho])
    users = OWN / LAM0 * B0 + backorders(poisson(rho), 1) + other.backorders
    assert rating.backorders == approx(users)


def test_the_true_pipeline_and_its_two_moments():
    """(10.9), (10.10) and (10.11)."""
    Y0, p0 = np.maximum(x - 2, 0), poisson(LAM0 * TURNAROUND)
    p = np.convolve(poisson(RHO_M), stats.binom.pmf(x[:, None], Y0, S) @ p0)[: len(x)]
    base = evaluate(tree(), STOCK).stores["Base"]
    seen = simulate(tree(), STOCK, duration=4e6, seed=10).stores["Base"]
    assert base.pipeline[:6] == approx(p[:6])
    assert agrees(seen.backorders, backorders(p, 1))
    B0 = Y0 @ p0
    rho, V0 = RHO_M + S * B0, Y0**2 @ p0 - B0**2
    variance = rho + S**2 * (V0 - B0)
    assert base.pipeline_variance == approx(variance)
    z = variance / rho
    fitted = [z ** (-rho / (z - 1))]
    for i in range(5):
        fitted.append((rho + (z - 1) * i) / (z * (i + 1)) * fitted[-1])
    wide = evaluate(tree(), STOCK, method="vari-metric").stores["Base"]
    assert wide.pipeline[:6] == approx(fitted)


@pytest.mark.parametrize("target", [0.4, 0.15])
def test_the_knapsack_over_types(target):
    """(10.12), by trying every pair of totals."""
    items = [tree("A", 900, 17), tree("B", 350, 5)]
    one, two = (best_splits(item, up_to=14).backorders for item in items)
    costs = [17 * i + 5 * j for i, j in product(range(15), repeat=2) if one[i] + two[j] <= target]
    assert cheapest_stock(items, backorders=target).cost == min(costs)


def test_the_chapters_nine_pumps_are_the_best_split():
    routes = [
        ("North", "Centre", 240, 0, {"local_share": 0.4, "repair_time": 300}),
        ("South", "Centre", 120, 2, {}),
        ("N1", "North", 48, 2, {}),
        ("N2", "North", 168, 4, {}),
        ("S1", "South", 24, 2, {}),
        ("S2", "South", 72, 6, {}),
    ]
    stores = [
        Store(name, parent=parent, delivery_time=hours, demand_rate=pumps * 1e-4, **more)
        for name, parent, hours, pumps, more in routes
    ]
    line = Item("Pump", [Store("Centre", delivery_time=2000), *stores])
    best = {name: n for name, n in best_splits(line, up_to=9).stocks[9].items() if n}
    assert best == {"Centre": 4, "North": 1, "South": 2, "N2": 1, "S2": 1}
