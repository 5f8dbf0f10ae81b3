"""Kits of ageing spares, against a list of every kit and every state of the structure."""

import itertools

import numpy as np
import pytest
from scipy import stats

import sparekit as sk
from sparekit.ageing import Item, best_kit, cheapest_kit, reliability, system_reliability

NAMES, MISSION, MOST = "abcde", 2000, 24
STRUCTURES = {
    "series": None,
    "parallel": sk.Parallel(*NAMES),
    "bridge": sk.Network.bridge(*NAMES),
    "mixed": sk.Series("a", sk.KOutOfN(2, "b", "c", sk.Series("d", "e"))),
    "functions": sk.Functions({"one": sk.Parallel("a", "b"), "two": sk.Series("c", "d", "e")}),
}
SEAL = Item("Seal", life=stats.weibull_min(2, scale=1000), price=2)


@pytest.fixture(scope="module", params=range(2))
def case(request):
    """Return the items, every kit that costs up to MOST, and its positions' reliabilities."""
    random, items, chances = np.random.default_rng(request.param), [], []
    for name, shape in zip(NAMES, random.permutation([0.5, 1, 2, 3, 5]), strict=True):
        laws = {
            "life": stats.weibull_min(shape, scale=random.uniform(900, 2200)),
            "storage_life": stats.gamma(2, scale=random.uniform(1000, 9000)),
            "spare_age": random.choice([0, 300]),
        }
        items.append(Item(name, price=int(random.integers(3, 7)), **laws))
        chances.append([reliability(MISSION, spares=n, **laws) for n in range(MOST // 3 + 1)])
    kits = np.array([*itertools.product(range(MOST // 3 + 1), repeat=5)])
    costs = kits @ [item.price for item in items]
    return items, costs[costs <= MOST], np.array(chances)[range(5), kits[costs <= MOST]]


@pytest.mark.parametrize("structure", STRUCTURES.values(), ids=STRUCTURES)
def test_against_brute_force(case, structure):
    items, costs, chances = case
    values = sum(
        np.where(up, chances, 1 - chances).prod(axis=1)
        for up in itertools.product([False, True], repeat=5)
        if (structure or sk.Series(*NAMES)).works(
            n for n, u in zip(NAMES, up, strict=True) if not u
        )
    )
    for budget in (13, MOST):
        best = values[costs <= budget].max()
        plan = best_kit(items, mission=MISSION, budget=budget, structure=structure)
        assert plan.optimal and plan.cost <= budget
        assert plan.reliability == pytest.approx(best, abs=1e-8)
    rated = system_reliability([0, MISSION], items, plan.kit, structure=structure)
    assert rated == pytest.approx([1, best], abs=1e-8)
    plan = cheapest_kit(items, mission=MISSION, target=0.99 * best, structure=structure)
    assert plan.optimal and plan.cost == costs[values >= 0.99 * best].min()


def test_exponential_lives_give_the_kit_of_chapter_9_even_with_large_stocks():
    data = [("a", 30, 1), ("b", 100, 7), ("c", 2000, 40)]
    items = [Item(n, life=stats.expon(scale=life), price=price) for n, life, price in data]
    never = sk.Periodic(period=3000)
    parts = [sk.Part(n, failure_rate=1 / life, price=p, strategy=never) for n, life, p in data]
    expected = sk.optimize(sk.System(parts), sk.Reliability(3000), target=0.95)
    assert cheapest_kit(items, mission=3000, target=0.95).kit == expected.kit


def test_a_huge_budget_buys_nothing_that_the_method_cannot_tell_from_nothing():
    plan = best_kit([SEAL], mission=1500, budget=1e9)
    assert 6 < plan.kit["Seal"] < 16
    assert "over 0.999999" in repr(plan)


def test_a_plan_shows_only_items():
    plan = best_kit([SEAL], mission=1500, budget=5)
    assert (plan.kit, plan.cost, plan.gap) == ({"Seal": 2}, 4, 0)
    assert all("0.9369" in text and "proven" in text for text in (repr(plan), plan._repr_html_()))
    assert best_kit([SEAL], mission=1500, budget=0).reliability == pytest.approx(np.exp(-2.25))


def test_hopeless_cases_say_so():
    perishing = Item(
        "Cell", life=stats.uniform(0, 900), storage_life=stats.uniform(0, 999), price=1
    )
    with pytest.raises(sk.UnreachableTargetError, match="weakest is 'Cell'"):
        cheapest_kit([SEAL, perishing], mission=1500, target=0.5)
    with pytest.raises(sk.ConvergenceError, match="cannot be ranked"):
        best_kit([SEAL, perishing], mission=1500, budget=10)


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({"items": []}, "items must"),
        ({"items": [SEAL, SEAL]}, "2 items are named 'Seal'"),
        ({"items": [Item("Bare", life=stats.expon())]}, "Item 'Bare' has no price"),
        ({"mission": 0}, "mission must"),
        ({"budget": None}, "budget must"),
        ({"time_limit": -1}, "time_limit must"),
        ({"structure": "Seal"}, "structure must"),
        ({"structure": sk.Series("Seal", "Pump")}, "'Pump', but there is no such item"),
        ({"structure": sk.Parallel(*sk.units("Seal", 2))}, "cannot share a stock"),
        ({"items": [SEAL, Item("B", life=SEAL.life)], "structure": sk.Series("B")}, "leaves out"),
    ],
)
def test_a_bad_problem_is_named(changes, text):
    with pytest.raises(sk.InputError, match=text):
        best_kit(**{"items": [SEAL], "mission": 1500, "budget": 5} | changes)


@pytest.mark.parametrize(
    ("action", "text"),
    [
        (lambda: Item("A", life=5), "Item 'A': life must"),
        (lambda: Item("A", life=SEAL.life, price=-1), "Item 'A': price must"),
        (lambda: cheapest_kit([SEAL], mission=1, target=1), "target must .* 0.999999"),
        (lambda: system_reliability(1, [SEAL], {"seal": 1}), "the kit lists 'seal'"),
        (lambda: system_reliability(1, [SEAL], {"Seal": -1}), "Item 'Seal': spares must"),
        (lambda: system_reliability(1, [SEAL], [1]), "kit must"),
    ],
)
def test_other_bad_input_is_named(action, text):
    with pytest.raises(sk.InputError, match=text):
        action()
