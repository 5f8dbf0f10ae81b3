"""What chapter 11 says the reader will see in its calculators."""

import numpy as np
import pytest
from scipy import stats
from support.calculators import figure, result

import sparekit as sk


def lasting(row="Reliability", **settings):
    return figure("ageing_position", row, **settings)


def kit(**settings):
    return [figure("ageing_kit", row, **settings) for row in ("Impellers", "Bearings", "Boards")]


def test_five_repaired_spares_match_two_new_ones():
    assert lasting(age=500, spares=4) < lasting() < lasting(age=500, spares=5)


def test_age_is_nothing_to_an_exponential_unit_and_helps_one_with_a_falling_hazard():
    assert lasting(shape=1) == lasting(shape=1, age=250) == lasting(shape=1, age=500)
    assert lasting(shape=0.5) < lasting(shape=0.5, age=250) < lasting(shape=0.5, age=500)


def test_the_shelf_matters_more_when_wear_is_sharp():
    mild, sharp = (lasting("With a cold", shape=b) - lasting("With a hot", shape=b) for b in (2, 4))
    assert sharp > mild


def test_the_kit_shifts_from_boards_to_impellers():
    assert (kit(), kit(horizon=6000)) == ([1, 2, 3], [4, 1, 1])
    impellers, _, boards = (curve.y for curve in result("ageing_kit").plot.curves)
    assert (np.diff(impellers) >= 0).all() and (np.diff(boards) <= 0).all()


def test_without_wear_the_impeller_always_leads():
    impellers, *others = (curve.y for curve in result("ageing_kit", shape=1).plot.curves)
    assert (impellers > np.max(others, axis=0)).all()


def test_worse_storage_calls_for_more_impellers():
    assert (kit(horizon=4000)[0], kit(horizon=4000, kappa=0.3)[0]) == (3, 4)
    worse, usual = (
        figure("ageing_kit", "Reliability", horizon=4000, kappa=kappa) for kappa in (0.3, 0.1)
    )
    assert worse < usual


@pytest.mark.parametrize(("horizon", "budget"), [(750, 600), (2000, 300), (6000, 800)])
def test_the_calculator_agrees_with_the_optimiser(horizon, budget):
    law = stats.weibull_min
    items = [
        sk.ageing.Item("A", life=law(4, scale=2000), storage_life=law(4, scale=2e4), price=100),
        sk.ageing.Item("B", life=law(2, scale=4000), price=100),
        sk.ageing.Item("C", life=law(1, scale=8000), price=100),
    ]
    best = sk.ageing.best_kit(items, mission=horizon, budget=budget)
    assert kit(horizon=horizon, budget=budget) == list(best.kit.values())
