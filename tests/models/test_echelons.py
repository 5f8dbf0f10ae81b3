"""Trees of stores, against closed forms, brute force and simulation."""

import itertools
import math
import random
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest
from scipy import stats

import sparekit as sk
from sparekit._models.echelons import plans, splits
from sparekit._numerics.budget import OverBudgetError
from sparekit.echelons import (
    Item,
    Store,
    best_splits,
    best_stock,
    cheapest_stock,
    evaluate,
    simulate,
)

METHODS = ("metric", "vari-metric", "exact")
every_method = pytest.mark.parametrize("method", METHODS)
BASE = Store(
    "Base",
    parent="Depot",
    demand_rate=23.2 / 8760,
    delivery_time=87.6,
    local_share=0.2,
    repair_time=87.6,
)
DEPOT = Store("Depot", delivery_time=0.02531 * 8760)
FIVE_BASES = Item("Unit", [DEPOT, *(replace(BASE, name=name) for name in "ABCDE")])


def one_store(mean):
    return Item("Unit", [Store("Site", delivery_time=100, demand_rate=mean / 100)])


def random_item(seed, size, name="Unit"):
    """Any shape, with users and repairs at any level, some zeros, and some barred stores."""
    draw, stores = random.Random(seed), []
    for index in range(size):
        top = not index or draw.random() < 0.1
        store = Store(
            f"s{index}",
            parent=None if top else f"s{draw.randrange(max(0, index - 2), index)}",
            delivery_time=draw.uniform(100, 600) if top else draw.choice([0, 30, 100, 250]),
            demand_rate=draw.choice([0, 1, 1, 2]) * draw.uniform(3e-4, 1e-3),
            local_share=draw.choice([0, 0, 0.3, 0.6, 1]) if index else 0,
            repair_time=draw.uniform(20, 300),
            barred=bool(index) and draw.random() < 0.2,
        )
        stores.append(store)
    draw.shuffle(stores)
    return Item(name, stores, price=draw.randint(1, 6))


def random_stock(item, seed):
    draw = random.Random(seed)
    return {store.name: draw.randint(0, 2) for store in item.stores if not store.barred}


def brute_force(item, most, method):
    names, least = [store.name for store in item.stores if not store.barred], []
    for total in range(most + 1):
        places = itertools.combinations_with_replacement(names, total)
        stocks = ({name: chosen.count(name) for name in names} for chosen in places)
        least.append(min(evaluate(item, stock, method=method).backorders for stock in stocks))
    return least


@pytest.mark.parametrize(
    ("depot", "bases", "expected"),
    [
        (0, 0, (3.5088, 3.5088, 3.5088)),
        (2, 3, (0.9658, 0.9862, 0.9865)),
        (1, 5, (0.5743, 0.6058, 0.6078)),
        (3, 5, (0.2060, 0.2266, 0.2261)),
    ],
)
def test_sherbrookes_five_bases(depot, bases, expected):
    stock = {"Depot": depot} | dict.fromkeys("ABCDE"[:bases], 1)
    found = [evaluate(FIVE_BASES, stock, method=method).backorders for method in METHODS]
    assert found == pytest.approx(expected, abs=5e-5)


@every_method
def test_the_best_curve_of_the_five_bases_is_not_convex(method):
    assert np.diff(best_splits(FIVE_BASES, up_to=10, method=method).backorders, 2).min() < -0.01


@every_method
@pytest.mark.parametrize(("mean", "spares"), [(1e-6, 9), (0.5, 0), (2, 3), (2, 60), (480, 800)])
def test_one_store_is_poisson_far_into_the_tail(method, mean, spares):
    site = evaluate(one_store(mean), {"Site": spares}, method=method).stores["Site"]
    m = Decimal(mean)
    terms = [(-m).exp() * m**x / math.factorial(x) for x in range(spares, spares + 200)]
    waiting = float(sum(i * term for i, term in enumerate(terms)))
    found = site.backorders, site.miss_rate, site.mean_delay, site.pipeline_variance
    expected = waiting, float(sum(terms)), waiting / (mean / 100), mean
    assert found == pytest.approx(expected, rel=1e-10, abs=0)
    assert site.fill_rate == pytest.approx(stats.poisson.cdf(spares - 1, mean))


@every_method
def test_empty_stores_above_add_their_times_to_a_poisson_pipeline(method):
    hub = Store("Hub", parent="Top", delivery_time=200, demand_rate=3e-3)
    site = Store("Site", parent="Hub", delivery_time=100, demand_rate=1e-3)
    item = Item("Unit", [site, hub, Store("Top", delivery_time=700)])
    found = evaluate(item, {"Site": 9}, method=method).stores["Site"].miss_rate
    assert found == pytest.approx(stats.poisson.sf(8, 1), rel=1e-9, abs=0)


def test_a_chain_with_no_shipping_time_is_one_store_even_in_the_far_tail():
    stores = [Store(f"s{i}", parent=f"s{i - 1}", delivery_time=0) for i in range(1, 50)]
    stores[-1] = replace(stores[-1], demand_rate=0.02)
    item = Item("Unit", [Store("s0", delivery_time=100), *stores])
    found = evaluate(item, {store.name: 1 for store in item.stores}).backorders
    assert found == pytest.approx(evaluate(one_store(2), {"Site": 50}).backorders, 1e-10, abs=0)
    assert 0 < found < 1e-50


def test_vari_metric_is_scipys_negative_binomial_with_the_exact_moments():
    fitted, exact = (evaluate(FIVE_BASES, {"Depot": 2}, method=m).stores["A"] for m in METHODS[1:])
    mean, variance = exact.pipeline_mean, exact.pipeline_variance
    law = stats.nbinom(mean**2 / (variance - mean), mean / variance)
    np.testing.assert_allclose(fitted.pipeline[:60], law.pmf(range(60)), rtol=1e-9)


@pytest.mark.parametrize("seed", range(30))
def test_metric_never_overstates_and_a_spare_never_hurts(seed):
    item = random_item(seed, 6)
    stock = random_stock(item, seed)
    exact = evaluate(item, stock).backorders
    assert evaluate(item, stock, method="metric").backorders <= exact * (1 + 1e-12)
    for name in stock:
        assert evaluate(item, stock | {name: stock[name] + 1}).backorders <= exact * (1 + 1e-12)


@pytest.mark.parametrize("seed", range(12))
def test_the_exact_method_agrees_with_simulation_whatever_the_repair_law(seed):
    item = random_item(seed, 6)
    stock = random_stock(item, seed)
    laws = {
        "repair": {s.name: stats.expon(scale=s.repair_time) for s in item.stores},
        "delivery": {
            s.name: stats.gamma(0.5, scale=2 * s.delivery_time) for s in item.stores if not s.parent
        },
    }
    options = {"duration": 1e6, "seed": seed, "confidence": 0.9999, **(laws if seed % 2 else {})}
    seen, exact = simulate(item, stock, **options), evaluate(item, stock)
    pairs = [(seen.backorders, exact.backorders), (seen.mean_delay, exact.mean_delay)]
    indices = "pipeline_mean", "pipeline_variance", "backorders", "fill_rate", "mean_delay"
    for name, index in itertools.product(exact.stores, indices):
        pairs.append((getattr(seen.stores[name], index), getattr(exact.stores[name], index)))
    for estimate, value in pairs:
        assert estimate.low <= value <= estimate.high


def test_simulation_tells_exact_from_metric_and_fixed_shipping_from_random():
    stock = {"Depot": 3} | dict.fromkeys("ABCDE", 1)
    fixed = simulate(FIVE_BASES, stock, duration=4e6)
    assert 0.22 < fixed.backorders.low < 0.2261 < fixed.backorders.high < 0.23
    laws = dict.fromkeys("ABCDE", stats.expon(scale=87.6))
    assert simulate(FIVE_BASES, stock, duration=4e6, delivery=laws).backorders.low > 0.23


def test_intervals_cover_as_often_as_they_say():
    runs = [simulate(one_store(1), {"Site": 1}, duration=2e4, runs=8, seed=s) for s in range(200)]
    for index in ("backorders", "fill_rate"):
        estimates = [getattr(run.stores["Site"], index) for run in runs]
        assert 180 <= sum(e.low < 1 / math.e < e.high for e in estimates) <= 198


@pytest.mark.parametrize("law", [1e5, stats.expon(scale=1e5)])
def test_the_warm_up_follows_the_laws_that_replace_the_stores_times(law):
    seen = simulate(one_store(0.1), {}, duration=1e5, delivery={"Site": law}).backorders
    assert seen.value == pytest.approx(100, rel=0.05)


def test_a_seed_repeats_and_an_unseen_wait_has_no_upper_bound():
    first, again, other = (simulate(FIVE_BASES, {}, duration=1e4, seed=s) for s in (1, 1, 2))
    assert first == again != other
    safe = simulate(one_store(0.1), {"Site": 20}, duration=1e4)
    assert safe.backorders[:3] == (0, 0, math.inf)
    assert safe.stores["Site"].fill_rate.low < 1


@pytest.mark.parametrize("seed", range(18))
def test_best_splits_match_brute_force(seed):
    item, method = random_item(seed, 4 + seed % 2), METHODS[seed % 3]
    found = best_splits(item, up_to=4, method=method)
    assert found.backorders == pytest.approx(brute_force(item, 4, method), rel=1e-10, abs=0)
    for total, stock in enumerate(found.stocks):
        assert sum(stock.values()) == total
        rated = evaluate(item, stock, method=method).backorders
        assert rated == pytest.approx(found.backorders[total], rel=1e-10, abs=0)


@pytest.mark.parametrize("seed", range(12))
def test_plans_match_brute_force_over_every_affordable_total(seed):
    method, budget = METHODS[seed % 3], 10 + 2 * seed
    items = [random_item(100 + 3 * seed + i, 3, f"type {i}") for i in range(3)]
    curves = [best_splits(i, up_to=budget // i.price, method=method).backorders for i in items]
    losses = sum(np.ix_(*curves))
    costs = sum(np.ix_(*(i.price * np.arange(len(c)) for i, c in zip(items, curves, strict=True))))
    least = losses[costs <= budget].min()
    best = best_stock(items, budget=budget, method=method)
    assert (best.optimal, best.cost <= budget) == (True, True)
    assert best.backorders == pytest.approx(least, rel=1e-10, abs=0)
    for target in (least * 1.001, least * 1.5, least * 4):
        plan = cheapest_stock(items, backorders=target, method=method)
        assert (plan.optimal, plan.cost) == (True, costs[losses <= target].min())
        assert plan.backorders <= target


def test_a_cheap_type_is_stocked_far_past_its_usual_range():
    dear = replace(one_store(1), name="Dear", price=1e6)
    target = evaluate(dear, {"Site": 2}).backorders + 1e-11
    plan = cheapest_stock([dear, one_store(20)], backorders=target)
    enough = next(n for n in range(99) if evaluate(one_store(20), {"Site": n}).backorders < 1e-11)
    assert (plan.stocks, plan.optimal) == ({"Dear": {"Site": 2}, "Unit": {"Site": enough}}, True)


def test_the_case_that_marginal_analysis_misses():
    items = [
        replace(one_store(yearly / 6), name=str(price), price=price)
        for yearly, price in ((15, 1000), (5, 3000), (1, 20000))
    ]
    assert cheapest_stock(items, backorders=0.1).cost == 32000


def test_barred_sites_set_a_floor_that_no_budget_passes():
    item = Item("Unit", [DEPOT, replace(BASE, barred=True)])
    with pytest.raises(sk.UnreachableTargetError, match=r"wait for 0\.232 units"):
        cheapest_stock([item], backorders=0.23)
    plan = best_stock([item], budget=1e9)
    assert (plan.backorders, plan.optimal) == (pytest.approx(0.232), True)
    assert plan.cost < 30


def test_a_search_cut_short_is_never_called_optimal(monkeypatch):
    monkeypatch.setattr(splits, "_MAX_STEPS", 100_000)
    plan = best_stock([FIVE_BASES], budget=40)
    assert (plan.optimal, "not proven" in repr(plan)) == (False, True)
    with pytest.raises(sk.TooLargeError, match="more spares than can be searched: 'Unit'"):
        cheapest_stock([FIVE_BASES], backorders=1e-30)


def test_a_choice_that_cannot_be_proved_raises_the_public_error(monkeypatch):
    def give_up(*_):
        raise OverBudgetError("too many choices are almost equally good")

    monkeypatch.setattr(plans, "cheapest_choice", give_up)
    with pytest.raises(sk.TooLargeError, match="almost equally good"):
        best_stock([FIVE_BASES], budget=4)


def test_a_store_may_be_barred_by_a_numpy_flag():
    assert replace(DEPOT, barred=np.True_).barred is True


def test_a_wide_tree_and_a_type_with_no_demand():
    sites = [replace(BASE, name=str(i), demand_rate=1e-5) for i in range(999)]
    assert best_splits(Item("Unit", [DEPOT, *sites]), up_to=1).stocks[1]["Depot"] == 1
    idle = Item("Idle", [DEPOT])
    assert evaluate(idle, {}).mean_delay == cheapest_stock([idle], backorders=1e-9).cost == 0


def test_results_show_as_tables():
    for result in (
        evaluate(FIVE_BASES, {}),
        best_splits(FIVE_BASES, up_to=1),
        best_stock([FIVE_BASES, replace(one_store(1), name="Other")], budget=2),
        simulate(FIVE_BASES, {}, duration=1e4),
    ):
        assert "Depot" in repr(result)
        assert "<table" in result._repr_html_()


def chain(levels):
    stores = [Store(str(i + 1), parent=str(i), delivery_time=1) for i in range(levels - 2)]
    return Item("x", [Store("0", delivery_time=1), *stores, replace(BASE, parent=stores[-1].name)])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: replace(BASE, demand_rate=math.nan), "'Base': demand_rate must be.*not nan"),
        (lambda: replace(BASE, delivery_time=-1), "delivery_time must be.*not -1"),
        (lambda: replace(BASE, local_share=20), "local_share must be.*not 20"),
        (lambda: replace(BASE, repair_time=None), "repair_time must be"),
        (lambda: replace(BASE, parent=DEPOT), "parent must be the name"),
        (lambda: replace(BASE, barred="yes"), "barred must be"),
        (lambda: Item("x", []), "one or more Store"),
        (lambda: Item("x", [BASE]), "'x': parent must be.*not 'Depot'"),
        (lambda: Item("x", [DEPOT, DEPOT]), "2 stores are named 'Depot'"),
        (lambda: Item("x", [BASE, replace(DEPOT, parent="Base")]), "lead back"),
        (lambda: Item("x", [DEPOT], price=0), "price must be a positive"),
        (lambda: one_store(501), "pipeline of 'Site' is 501.*per hour"),
        (lambda: chain(51), "over 50 levels"),
        (lambda: evaluate([DEPOT], {}), "item must be an Item"),
        (lambda: evaluate(FIVE_BASES, [1]), "stock must be a dict"),
        (lambda: evaluate(FIVE_BASES, {"depot": 1}), "lists 'depot'"),
        (lambda: evaluate(FIVE_BASES, {"A": 1.5}), "'A': spares must be a whole"),
        (lambda: evaluate(FIVE_BASES, {}, method="METRIC"), "method must be one of"),
        (lambda: evaluate(Item("x", [replace(DEPOT, barred=True)]), {"Depot": 1}), "barred"),
        (lambda: best_splits(Item("x", [replace(DEPOT, barred=True)]), up_to=1), "barred"),
        (lambda: best_splits(FIVE_BASES, up_to=-1), "up_to must be"),
        (lambda: best_splits(chain(4), up_to=400), "too large"),
        (lambda: cheapest_stock([FIVE_BASES], backorders=0), "backorders must be"),
        (lambda: cheapest_stock([FIVE_BASES] * 2, backorders=1), "2 items are named"),
        (lambda: best_stock(FIVE_BASES, budget=1), "one or more Item"),
        (lambda: best_stock([FIVE_BASES], budget=-1), "budget must be"),
        (lambda: simulate(FIVE_BASES, {}, duration=1e12), "too many"),
        (lambda: simulate(FIVE_BASES, {}, duration=1e-14), "duration must be"),
        (lambda: simulate(FIVE_BASES, {}, duration=1e4, repair={"Z": 1}), "lists 'Z'"),
        (lambda: simulate(FIVE_BASES, {}, duration=1e4, delivery={"A": "slow"}), "fixed time"),
        (lambda: simulate(FIVE_BASES, {}, duration=1e4, delivery={"A": stats.norm()}), "drew"),
    ],
)
def test_the_message_names_the_cause(make, message):
    with pytest.raises(sk.InputError, match=message):
        make()
