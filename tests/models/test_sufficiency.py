import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import station, storeroom
from support.precise import close, magnitudes

import sparekit as sk
from sparekit._models.stock_history import sample_history
from sparekit._models.strategies import STRATEGIES, build
from sparekit._numerics import markov

kinds = st.sampled_from(STRATEGIES)
every_strategy = pytest.mark.parametrize("kind", STRATEGIES, ids=lambda kind: kind.name)
SETTINGS = {"period": 4.0, "delivery_time": 1.5, "reorder_level": 3}


def rate_kit(kind, rate, spares, **settings):
    part = sk.Part("x", failure_rate=rate, strategy=build(kind, **SETTINGS | settings))
    return sk.sufficiency(sk.System([part]), {"x": spares})


def test_station_kit():
    result = sk.sufficiency(*sk.example("station"))
    assert result.unavailability == close(station.KIT_UNAVAILABILITY)
    assert result.mean_delay == close(station.MEAN_DELAY)
    assert result.cost == station.COST
    for name, (expected, _, _) in station.PARTS.items():
        assert result[name].unavailability == close(expected)


@pytest.mark.parametrize("name", station.PARTS)
def test_station_chains_with_their_redundancy(name):
    system, kit = sk.example("station")
    assert sk.StockChain(system[name], kit[name]).long_run()[-1] == close(station.PARTS[name][2])


def test_tiny_probabilities_of_a_stiff_duplicated_pair():
    strategy = sk.Continuous(delivery_time=100)
    part = sk.Part("x", failure_rate=1e-6, installed=2, required=1, strategy=strategy)
    result = sk.sufficiency(sk.System([part]), {"x": 4})
    assert result.unavailability == close(2.66613338666e-21)
    assert result.mean_delay == close(2.66613338666e-21 / 2e-6)
    stopped = markov.absorbing(sk.StockChain(part, 4).rates)
    assert markov.transient(stopped, np.array(8760.0))[-1] == close(2.27461181302e-23)


@every_strategy
def test_against_a_simulated_storeroom_closely_enough_to_see_one_spare(kind):
    runs = [
        storeroom.share_short(kind.name, rate=1.5, spares=5, hours=3000, seed=seed, **SETTINGS)
        for seed in range(20)
    ]
    mean, error = storeroom.estimate(runs)
    assert abs(rate_kit(kind, 1.5, 5).unavailability - mean) < 4 * error
    for wrong in (4, 6):
        assert abs(rate_kit(kind, 1.5, wrong).unavailability - mean) > 8 * error


@every_strategy
def test_drawn_histories_are_short_as_often_as_the_chain_says(kind):
    chain = sk.StockChain(sk.Part("x", failure_rate=1.5, strategy=build(kind, **SETTINGS)), 5)
    mean, error = storeroom.estimate(
        [sample_history(chain, 1000, s).share_short for s in range(20)]
    )
    assert abs(chain.long_run()[-1] - mean) < 4 * error


@given(kinds, magnitudes(-5, 2), st.integers(4, 12), magnitudes(-4, 4))
def test_the_unit_of_time_does_not_matter(kind, rate, spares, unit):
    hours = rate_kit(kind, rate, spares)
    other = rate_kit(kind, rate / unit, spares, period=4 * unit, delivery_time=1.5 * unit)
    assert other.unavailability == close(hours.unavailability)
    assert other.mean_delay == close(hours.mean_delay * unit)


@given(kinds, magnitudes(-5, 2), st.integers(4, 12))
def test_a_further_spare_helps(kind, rate, spares):
    fewer, more = rate_kit(kind, rate, spares), rate_kit(kind, rate, spares + 1)
    assert 0 < more.unavailability < fewer.unavailability < 1
    assert fewer.availability + fewer.unavailability == close(1)


@every_strategy
def test_extreme_demand(kind):
    idle = rate_kit(kind, 0, 5)
    assert (idle.availability, idle.unavailability, idle.mean_delay) == (1, 0, 0)
    assert 0 < rate_kit(kind, 1e15, 5).availability < 1e-13


def test_a_tiny_availability_keeps_its_digits():
    assert rate_kit(sk.Periodic, 1e15, 5, period=1e15).availability == close(6e-30)


def test_the_period_restarts_the_chain():
    chain = sk.StockChain(sk.Part("x", failure_rate=1, strategy=sk.Periodic(period=2)), 0)
    assert chain.probabilities([0.5, 2, 4.5])[:, 0] == close(np.exp([-0.5, 0, -0.5]))


def test_cost_needs_the_price_of_whatever_is_stocked():
    common = {"failure_rate": 1, "strategy": sk.Periodic(period=1)}
    system = sk.System([sk.Part("a", price=3, **common), sk.Part("b", **common)])
    assert sk.sufficiency(system, {"a": 2}).cost == 6
    assert sk.sufficiency(system, {"a": 2, "b": 1}).cost is None


def test_names_stay_text_in_a_notebook():
    system = sk.System([sk.Part("<b>$x$", failure_rate=1, strategy=sk.Periodic(period=1))])
    for shown in (system, sk.sufficiency(system, {})):
        assert "&lt;b&gt;<span>$</span>x" in shown._repr_html_()
