"""Many types solved at once give what each gives alone."""

import numpy as np
import pytest
from scipy import special
from support.brute_force import random_part

import sparekit as sk
from sparekit._frontends.evaluation import evaluation
from sparekit._numerics.interpolation import at_many_times
from sparekit._numerics.time_rule import time_rule


@pytest.mark.parametrize("mission", [1000, 8760, 30_000])
def test_each_types_figures_are_those_of_the_type_alone(mission):
    random = np.random.default_rng(mission)
    parts = [random_part(random, str(number)) for number in range(25)]
    kit = {part.name: int(random.integers(2, 6)) for part in parts}
    for part, row in zip(parts, evaluation(sk.System(parts), kit, mission)["parts"], strict=True):
        for method, figures in (sk.exact, row), (sk.approximate, row["approximate"]):
            alone = method(sk.System([part]), {part.name: kit[part.name]})
            timeless = method is sk.approximate and part.required == part.installed
            expected = {
                "unreliability": alone.unreliability(mission),
                "unavailability": alone.mean_unavailability(mission),
                "long_run_unavailability": alone.long_run_unavailability,
            }
            assert figures["mttf"] == (None if timeless else pytest.approx(alone.mttf, rel=1e-8))
            assert {name: figures[name] for name in expected} == pytest.approx(
                expected, rel=1e-8, abs=0
            )


def test_a_long_series_at_many_times_is_the_product_of_its_types():
    system, kit = sk.example("plant")
    parts, times = system.parts[:300], np.linspace(0, 1e5, 2000)
    whole = sk.exact(sk.System(parts), {part.name: kit[part.name] for part in parts})
    each = [
        sk.exact(sk.System([p]), {p.name: kit[p.name]}).log_reliability(times[::50]) for p in parts
    ]
    assert np.log(whole.reliability(times))[::50] == pytest.approx(np.sum(each, axis=0), rel=1e-9)


@pytest.mark.parametrize(
    "function",
    [lambda t: t**9 * np.exp(-t / 30), lambda t: 2 + np.sin(t), lambda t: np.maximum(t - 50, 0)],
)
def test_interpolation_keeps_relative_accuracy_or_gives_way(function):
    times = np.linspace(0, 300, 5000)
    assert at_many_times(function, times) == pytest.approx(function(times), rel=1e-9, abs=0)


@pytest.mark.parametrize("life", [0.01, 3, 400, 1e6])
def test_the_time_rule_sums_many_cycles_from_a_few(life):
    def survival(t):  # each unit of time loses 1 / life, and loses it late
        return np.exp(-(np.floor(t) + (t % 1) ** 2) / life)[None]

    first = np.sqrt(np.pi * life) / 2 * special.erf(life**-0.5)
    times, weights = time_rule(survival, [1.0], 40 * max(life, 1))
    assert survival(times)[0] @ weights == pytest.approx(first / -np.expm1(-1 / life), rel=1e-8)
    assert len(times) < 3000 and (weights > 0).all()


@pytest.mark.parametrize("spares", [150, 999])
@pytest.mark.parametrize("demand", [0.01, 3, 400])
def test_long_chains_keep_to_the_closed_forms(spares, demand):
    strategies = sk.Level(reorder_level=7, delivery_time=1), sk.Continuous(delivery_time=1)
    parts = [sk.Part(s.name, failure_rate=demand, strategy=s) for s in strategies]
    rating = sk.sufficiency(sk.System(parts), {part.name: spares for part in parts})
    by_level = demand**9 / (demand**9 + (spares - 7) * (1 + demand) ** 8)
    expected = [by_level, sk.formulas.erlang_loss(spares + 1, demand)]
    found = [own.unavailability for own in rating.parts]
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-300)
