"""The exact method gives what rating every affordable kit gives."""

import numpy as np
import pytest
from support.brute_force import INDICES, Case, loss_of, random_part, random_strategy, value_of

import sparekit as sk

OF_THE_SYSTEM = ["reliability", "availability", "long-run availability", "mttf"]


def near(loss):
    return pytest.approx(loss, rel=1e-6, abs=1e-15)


def agree(case, random, *, frontier=True):
    system, index, options = case.system, case.index, case.options
    kits = case.every_kit()

    best = sk.optimize(system, index, budget=case.budget, **options)
    least_loss = min(kit.loss for kit in kits)
    assert best.optimal and best.gap == 0 and best.cost <= case.budget + 1e-9
    assert loss_of(index, best.value) == near(least_loss)
    assert loss_of(index, value_of(index, best.system, best.kit)) == near(least_loss)

    wanted = kits[random.integers(len(kits))]  # a target that one kit meets with nothing to spare
    cheapest = sk.optimize(system, index, target=wanted.value, **options)
    assert cheapest.optimal
    assert cheapest.cost == min(k.cost for k in kits if k.loss <= wanted.loss * (1 + 1e-9))
    reached = loss_of(index, value_of(index, cheapest.system, cheapest.kit))
    assert reached <= wanted.loss * (1 + 1e-7) + 1e-15

    if frontier:
        undominated = []
        for kit in sorted(kits, key=lambda kit: (kit.cost, kit.loss)):
            if not undominated or kit.loss < undominated[-1].loss * (1 - 1e-8):
                undominated.append(kit)
        found = sk.frontier(system, index, budget=case.budget, **options)
        assert found.complete
        assert found.costs.tolist() == [kit.cost for kit in undominated]
        assert [loss_of(index, value) for value in found.values] == near(
            [kit.loss for kit in undominated]
        )


def series(random, name, count):
    kinds = 1 if name == "backorders" else 5
    return sk.System([random_part(random, f"Type {i}", kinds) for i in range(count)])


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("name", INDICES)
def test_a_series_with_mixed_strategies(name, seed):
    random = np.random.default_rng([seed, len(name)])
    system = series(random, name, random.integers(1, 5))
    agree(Case(system, INDICES[name], random.uniform(20, 65)), random, frontier=seed % 3 == 0)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("name", INDICES)
def test_a_second_limit(name, seed):
    random = np.random.default_rng([seed, len(name), 1])
    system = series(random, name, 3)
    least = sum(p.mass * (getattr(p.strategy, "reorder_level", -1) + 1) for p in system.parts)
    limit = {"mass": least + random.uniform(4, 10)}
    agree(Case(system, INDICES[name], 70, {"limit": limit}), random, frontier=seed == 0)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", ["kit availability", *OF_THE_SYSTEM])
def test_reorder_levels_chosen_with_the_stock(name, seed):
    random = np.random.default_rng([seed, len(name), 2])
    kind = [sk.Level, sk.LevelTopUp][seed % 2]
    by_level = random_part(random, "Relay", strategy=kind(reorder_level=0, delivery_time=3000))
    system = sk.System([by_level, random_part(random, "Fan", 3)])
    agree(Case(system, INDICES[name], 55, {"choose_reorder_levels": True}), random)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", OF_THE_SYSTEM)
def test_a_reserve_or_a_spare(name, seed):
    random = np.random.default_rng([seed, len(name), 3])
    options = {"reserve_costs": {"Type 0": random.choice([8, 15, 22.5])}}
    agree(Case(series(random, name, 2), INDICES[name], 50, options), random)


def shared_stock(random, shape):
    def placed(name, count, **more):
        return random_part(random, name, installed=count, **more)

    a, b = sk.units("A", 3), sk.units("B", 2)
    bridge = sk.Network.bridge(a[0], a[1], b[0], b[1], a[2])
    branches = sk.Parallel(sk.Series(a[0], b[0]), sk.Series(a[1], b[1]))
    yearly = sk.Periodic(period=8760)
    match shape:
        case "bridge":
            return sk.System([placed("A", 3), placed("B", 2)], bridge)
        case "bridge in a series":
            parts = [placed("A", 3, strategy=yearly), placed("B", 2, strategy=yearly)]
            return sk.System([*parts, random_part(random, "C")], sk.Series(bridge, "C"))
        case "groups in parallel":
            return sk.System([random_part(random, n) for n in "AB"], sk.Parallel("A", "B"))
        case "slow fitting":
            slow = random_part(random, "A", installed=2, required=1, replacement_time=200)
            return sk.System([slow, random_part(random, "B")])
        case "reuse":
            return sk.System([placed(n, 2, strategy=yearly, reuse=True) for n in "AB"], branches)
    refill = sk.LevelTopUp(reorder_level=0, delivery_time=500, every_type=True)
    return sk.System(
        [placed("A", 1, strategy=refill), placed("B", 1, strategy=random_strategy(random))]
    )


@pytest.mark.parametrize("name", OF_THE_SYSTEM)
@pytest.mark.parametrize(
    "shape",
    ["bridge", "bridge in a series", "groups in parallel", "slow fitting", "reuse", "one delivery"],
)
def test_structures_with_shared_stock(shape, name, seed=0):
    random = np.random.default_rng([seed, len(name), len(shape)])
    agree(Case(shared_stock(random, shape), INDICES[name], 45), random, frontier=False)
