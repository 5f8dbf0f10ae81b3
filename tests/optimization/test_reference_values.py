"""Published and separately computed optima, and large problems against scipy.optimize.milp."""

import itertools
import math

import numpy as np
import pytest
from scipy import optimize, sparse, stats
from support.fyffe import SUBSYSTEMS

import sparekit as sk


def test_marginal_analysis_misses_the_cheapest_kit():
    two_months = sk.Continuous(delivery_time=8760 / 6)
    system = sk.System(
        [
            sk.Part(name, failure_rate=demand / 8760, price=price, strategy=two_months)
            for name, demand, price in [("a", 15, 1000), ("b", 5, 3000), ("c", 1, 20_000)]
        ]
    )
    greedy, best = (
        sk.optimize(system, sk.Backorders(), target=0.1, method=method)
        for method in ("marginal", "exact")
    )
    assert (list(greedy.kit.values()), greedy.cost, greedy.optimal) == ([7, 3, 1], 36_000, False)
    assert (list(best.kit.values()), best.cost, best.optimal) == ([6, 2, 1], 32_000, True)
    assert greedy.bound <= 32_000
    assert greedy.gap == pytest.approx(1 - greedy.bound / 36_000)


def test_four_parallel_stages():
    figures = zip([1.2, 2.3, 3.4, 4.5], [0.2, 0.3, 0.25, 0.15], strict=True)
    stages = {str(c): [sk.Component("unit", reliability=1 - q, cost=c)] for c, q in figures}
    best = sk.allocate_redundancy(stages, target=0.99)
    assert [own["unit"] for own in best.units.values()] == [5, 5, 4, 3]
    assert (best.cost, best.optimal) == (44.6, True)


@pytest.mark.parametrize(("mass", "published"), [(191, 0.986811), (189, 0.985922), (159, 0.954565)])
def test_fyffe_hines_and_lee(mass, published):
    stages = {
        f"Subsystem {number}": [
            sk.Component(str(kind), reliability=r, cost=c, mass=w)
            for kind, (r, c, w) in enumerate(choices)
        ]
        for number, choices in enumerate(SUBSYSTEMS, 1)
    }
    best = sk.allocate_redundancy(stages, budget=130, max_mass=mass)
    assert (round(best.reliability, 6), best.optimal) == (published, True)
    assert best.cost <= 130 and best.mass <= mass
    assert best.reliability == pytest.approx(
        math.prod(
            1 - math.prod((1 - choices[int(kind)][0]) ** n for kind, n in units.items())
            for choices, units in zip(SUBSYSTEMS, best.units.values(), strict=True)
        )
    )
    unmixed = sk.allocate_redundancy(stages, budget=130, max_mass=mass, mixed=False)
    assert unmixed.reliability <= best.reliability
    assert all(len(units) == 1 for units in unmixed.units.values())


@pytest.mark.parametrize("seed", range(20))
def test_allocation_equals_brute_force(seed):
    random = np.random.default_rng(seed)
    figures = random.uniform([0.6, 1, 1], [0.95, 5, 5], (3, 2, 3)).round(2)
    stages = {
        str(i): [
            sk.Component(str(j), reliability=r, cost=c, mass=m) for j, (r, c, m) in enumerate(s)
        ]
        for i, s in enumerate(figures)
    }
    mixtures = [n for n in itertools.product(range(4), repeat=2) if 1 <= sum(n) <= 3]
    counts = np.array(list(itertools.product(mixtures, repeat=3)))
    reliability = (1 - ((1 - figures[..., 0]) ** counts).prod(axis=2)).prod(axis=1)
    cost, mass = ((counts * figures[..., column]).sum(axis=(1, 2)) for column in (1, 2))
    limits, light = {"max_mass": 20.005, "max_units": 3}, mass <= 20.005
    best = reliability[light & (cost <= 18.005)].max()
    assert sk.allocate_redundancy(stages, budget=18.005, **limits).reliability == pytest.approx(
        best
    )
    cheapest = sk.allocate_redundancy(stages, target=0.97 * best, **limits)
    assert cheapest.cost == pytest.approx(cost[light & (reliability >= 0.97 * best)].min())


def by_milp(objective, *limited):
    """Each table has a row for each type, and a column for each stock."""
    types, stocks = objective.shape
    constraints = [
        optimize.LinearConstraint(sparse.kron(sparse.eye(types), np.ones(stocks)), 1, 1),
        *(optimize.LinearConstraint(1e4 * table.ravel() / most, ub=1e4) for table, most in limited),
    ]
    found = optimize.milp(
        1e6 * objective.ravel() / objective.mean(),
        integrality=1,
        bounds=optimize.Bounds(0, 1),
        constraints=constraints,
        options={"mip_rel_gap": 0},
    )
    return objective.ravel() @ found.x.round()


@pytest.mark.parametrize("kind", ["varied", "many ties", "price follows demand"])
@pytest.mark.parametrize("problem", ["direct", "inverse", "two limits"])
def test_large_lists_equal_milp(kind, problem):
    count = {"direct": 400, "inverse": 150, "two limits": 60}[problem]
    random = np.random.default_rng([count, len(kind)])
    demands, prices = 10 ** random.uniform(-2, 0.3, count), random.uniform(5, 900, count).round(2)
    if kind == "many ties":
        demands, prices = random.choice([0.05, 0.2, 1], count), random.choice([10, 50, 99], count)
    elif kind == "price follows demand":
        prices = (100 + 1000 * demands).round()
    masses, yearly = random.uniform(0.1, 9, count).round(1), sk.Periodic(period=8760)
    system = sk.System(
        [
            sk.Part(str(i), failure_rate=demand / 8760, price=price, mass=mass, strategy=yearly)
            for i, (demand, price, mass) in enumerate(zip(demands, prices, masses, strict=True))
        ]
    )
    stocks, index = np.arange(14), sk.Reliability(mission=8760)
    losses = -np.log1p(-stats.poisson.sf(stocks, demands[:, None]))
    costs, allowed = np.outer(prices, stocks), (losses, -math.log(0.9))
    best = sk.optimize(system, index, target=0.9)
    if problem == "direct":
        assert best.cost == pytest.approx(by_milp(costs, allowed), rel=1e-12)
    elif problem == "inverse":
        best = sk.optimize(system, index, budget=(budget := round(0.9 * best.cost) + 0.505))
        assert -math.log(best.value) == pytest.approx(by_milp(losses, (costs, budget)), rel=1e-9)
    else:
        most = round(0.98 * best.total("mass")) + 0.05
        best = sk.optimize(system, index, target=0.9, limit={"mass": most})
        expected = by_milp(costs, allowed, (np.outer(masses, stocks), most))
        assert best.cost == pytest.approx(expected, rel=1e-12)
    assert best.optimal
