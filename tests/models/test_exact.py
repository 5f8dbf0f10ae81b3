"""The exact method against reference values, closed forms and its own limits."""

import dataclasses
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate
from support import precise, station
from support.precise import close, magnitudes
from support.systems import CASES, CONTINUOUS, MISSION, PERIODIC, A, lines, part, placed

import sparekit as sk
from sparekit._models.exact import assembly, product_form
from sparekit._models.strategies import STRATEGIES, build
from sparekit._numerics import orbits

YEARLY = sk.Periodic(period=8760)
every_case = pytest.mark.parametrize("name", CASES)


def indices(result, scale=1):
    times = np.array([0.01, 7, 10, 19.5, 64]) * scale
    return [
        *result.unreliability(times),
        *result.unavailability(times),
        result.mean_unavailability(MISSION * scale),
        result.mttf / scale,
    ]


def test_the_station():
    system, kit = sk.example("station")
    assert sk.exact(system, kit).unreliability(10_000) == close(station.UNRELIABILITY)
    for one in system.parts:
        result = sk.exact(sk.System([one]), {one.name: kit[one.name]})
        figures = result.unreliability(10_000), result.long_run_unavailability
        assert figures == close(station.PARTS[one.name][1:])


def test_a_tiny_unreliability_keeps_its_digits_in_every_solver(monkeypatch):
    strategy = sk.Continuous(delivery_time=100)
    as_group = sk.System([part("A", strategy, 2, 1e-6, required=1)]), {"A": 4}
    as_units = placed(sk.Parallel(*A[:2]), strategy, 4, rate=1e-6)
    results = [sk.exact(*as_group).unreliability(8760), sk.exact(*as_units).unreliability(8760)]
    monkeypatch.setattr(orbits, "MAX_DENSE_STATES", 0)
    results.append(sk.exact(*as_units).unreliability(8760))
    assert results == close([2.27461181302e-23] * 3)


@pytest.mark.parametrize(("spares", "expected"), [(0, 0.365965554105), (2, 0.668208672201)])
def test_a_bridge_with_a_shared_stock(spares, expected):
    system = placed(sk.Network.bridge(*A[:5]), YEARLY, spares, rate=1e-4)
    assert sk.exact(*system).reliability(8760) == close(expected)


def test_a_part_that_cannot_fail():
    for strategy in (PERIODIC, CONTINUOUS):
        for system in (
            sk.System([part("A", strategy, rate=0)]),
            placed(sk.Parallel(*A), strategy, rate=0)[0],
        ):
            result = sk.exact(system, {})
            assert (result.unreliability(1e9), result.long_run_unavailability) == (0, 0)
            assert (result.mean_availability(100), result.mttf) == (1, math.inf)


def test_a_hopeless_kit_has_a_reliability_of_zero_and_a_finite_life():
    result = sk.exact(sk.System([part("A", sk.Periodic(period=1), rate=1000)]), {"A": 5})
    assert list(result.reliability([0, 1, 2.5])) == [1, 0, 0]
    assert result.reliability(0.5) == close(
        float(precise.mp.gammainc(6, 500, regularized=True)), 1e-8
    )
    assert (result.mttf, result.long_run_availability) == close((0.006, 0.006))


def test_the_logarithm_survives_underflow():
    result = sk.exact(sk.System([part("A", sk.Periodic(period=1), rate=1000)]), {"A": 5})
    assert list(result.log_reliability([0, 1, 3])) == close([0, -970.243707846, -3 * 970.243707846])
    for spares in (0, 40):
        result = sk.exact(sk.System([part("A", sk.Periodic(period=1e9), rate=1)]), {"A": spares})
        expected = precise.mp.log(precise.mp.gammainc(spares + 1, 1e6, regularized=True))
        assert result.log_reliability(1e6) == close(float(expected))


def test_periodic_closed_forms():
    rate, result = 0.08, sk.exact(sk.System([part("A", PERIODIC)]), {"A": 1})

    def within(t):
        return math.exp(-rate * t) * (1 + rate * t)

    area = integrate.quad(within, 0, 10)[0]
    assert result.reliability(37) == close(within(10) ** 3 * within(7))
    assert list(result.availability([7, 30, 37])) == close([within(7), 1, within(7)])
    assert (result.mttf, result.long_run_availability) == close(
        (area / (1 - within(10)), area / 10)
    )


def test_types_refilled_together_are_averaged_as_a_product():
    together = sk.System([part("A", PERIODIC), part("B", PERIODIC)])
    assert sk.exact(together, {}).long_run_availability == close(-math.expm1(-1.6) / 1.6)
    drifting = sk.System([part("A", PERIODIC), part("B", sk.Periodic(period=10 * math.pi))])
    alone = [-math.expm1(-x) / x for x in (0.8, 0.8 * math.pi)]
    assert sk.exact(drifting, {}).long_run_availability == close(math.prod(alone))


@pytest.mark.parametrize("rate", [0.05, 0.004, 1e-9])
def test_mean_life_under_two_periods_and_a_constant_hazard(rate):
    """Periods of 10 and 4 repeat every 20, so the area is a geometric series."""
    parts = [part("A", PERIODIC, rate=rate), part("B", sk.Periodic(period=4), rate=rate)]
    system = sk.System([*parts, part("C", CONTINUOUS, rate=rate**2)])
    result = sk.exact(system, {"A": 1, "B": 1})
    area = integrate.quad(result.reliability, 0, 20, points=[4, 8, 10, 12, 16])[0]
    assert result.mttf == close(area / result.unreliability(20), 2e-7)


@given(st.sampled_from(STRATEGIES[2:]), magnitudes(-7, 0), magnitudes(-7, 0), st.integers(1, 2))
def test_mean_life_of_two_stiff_types_equals_their_joint_chains(kind, first, second, spares):
    strategy = build(kind, delivery_time=1, reorder_level=0)
    parts = [part("A", strategy, rate=first), part("B", strategy, rate=second)]
    a, b = (precise.generator(sk.StockChain(p, spares).rates)[:-1, :-1] for p in parts)
    a, b, eye = np.array(a.tolist()), np.array(b.tolist()), np.eye(spares + 1, dtype=object)
    joint = precise.mp.matrix((np.kron(a, eye) + np.kron(eye, b)).tolist())
    expected = precise.mp.lu_solve(-joint, precise.mp.ones(joint.rows, 1))[0]
    assert sk.exact(sk.System(parts), {"A": spares, "B": spares}).mttf == close(float(expected))


def test_a_brief_transient_after_each_visit_is_not_missed():
    system = sk.System([part("A", sk.Emergency(period=1e5, delivery_time=0.5), rate=1e-4)])
    expected = sk.formulas.emergency_shortage(
        demand_rate=1e-4, spares=0, period=1e5, delivery_time=0.5, exponentials=1
    )
    assert sk.exact(system, {}).long_run_unavailability == close(expected)


@pytest.mark.parametrize("kind", STRATEGIES)
def test_a_group_equals_its_units_placed_one_by_one(kind):
    strategy = build(kind, period=10, delivery_time=3, reorder_level=1)
    for options in ({}, {"replacement_time": 0.5, "storage_rate": 0.01}):
        whole = sk.exact(sk.System([part("A", strategy, 4, required=2, **options)]), {"A": 3})
        apart = sk.exact(*placed(sk.KOutOfN(2, *A[:4]), strategy, 3, **options))
        assert indices(apart) == close(indices(whole))
        assert apart.long_run_unavailability == close(whole.long_run_unavailability)


@every_case
def test_lumping_the_product_form_and_the_dense_solver_change_nothing(name, monkeypatch):
    usual = indices(sk.exact(*CASES[name]))
    monkeypatch.setattr(assembly.Assembly, "_standard", lambda self, state: state)
    monkeypatch.setattr(product_form, "fits", lambda logic, kit: False)
    monkeypatch.setattr(orbits, "MAX_DENSE_STATES", 0)
    assert indices(sk.exact(*CASES[name])) == close(usual, 1e-8)


def rescaled(item, scale):
    changes = {}
    for field in dataclasses.fields(item):
        value = getattr(item, field.name)
        if field.name.endswith("_rate"):
            changes[field.name] = value / scale
        elif field.name in ("period", "delivery_time", "replacement_time", "time_reserve"):
            changes[field.name] = value * scale
        elif field.name == "strategy":
            changes[field.name] = rescaled(value, scale)
    return dataclasses.replace(item, **changes)


@every_case
def test_the_unit_of_time_does_not_matter(name):
    system, kit = CASES[name]
    in_years = sk.System([rescaled(p, 1 / 8760) for p in system.parts], system.structure)
    assert indices(sk.exact(in_years, kit), 1 / 8760) == close(indices(sk.exact(system, kit)), 1e-8)


@pytest.mark.parametrize("name", [name for name in CASES if "no common cycle" not in name])
def test_the_long_run_is_the_mean_of_a_late_stretch(name):
    result = sk.exact(*CASES[name])
    late = (result.mean_unavailability(840) * 840 - result.mean_unavailability(700) * 700) / 140
    assert result.long_run_unavailability == close(late, 1e-6)


@st.composite
def stiff_systems(draw):
    strategies = [
        build(
            draw(st.sampled_from(STRATEGIES)),
            period=draw(st.sampled_from([730, 8760])),
            delivery_time=draw(magnitudes(-2, 4)),
            reorder_level=0,
        )
        for _ in range(2)
    ]
    system, _ = lines(*strategies)
    parts = [dataclasses.replace(p, failure_rate=draw(magnitudes(-9, -1))) for p in system.parts]
    structure = draw(st.sampled_from([None, system.structure]))
    return sk.System(parts, structure), {name: draw(st.integers(1, 3)) for name in "AB"}


@given(stiff_systems())
def test_probabilities_are_in_range_ordered_and_complementary(case):
    result, times = sk.exact(*case), np.array([0, 1e-3, 1, 700, 8759, 8760, 20_000])
    failure, down = result.unreliability(times), result.unavailability(times)
    assert np.all((down >= 0) & (down <= failure * (1 + 1e-9)) & (failure <= 1))
    assert np.all(failure[1:] >= failure[:-1] * (1 - 1e-9))
    np.testing.assert_allclose(result.reliability(times) + failure, 1, rtol=1e-12)
    np.testing.assert_allclose(result.availability(times) + down, 1, rtol=1e-12)


@given(magnitudes(-4, 0), st.integers(0, 4), st.integers(1, 3), st.sampled_from([0, 0.3, 1]))
def test_with_no_spares_it_is_chapter_0(rate, reserves, required, standby):
    shape = {"required": required, "standby": standby}

    def exact(strategy):
        return sk.exact(sk.System([part("A", strategy, required + reserves, rate, **shape)]), {})

    unrepaired = sk.Group(rate, reserves=reserves, **shape)
    assert exact(PERIODIC).unreliability(9) == close(unrepaired.unreliability(9))
    repaired = sk.RepairableGroup(rate, repair_time=5, reserves=reserves, repairers=2, **shape)
    workshop = exact(sk.Continuous(delivery_time=5, channels=2))
    assert workshop.long_run_unavailability == close(repaired.long_run_unavailability)


@pytest.mark.parametrize("kind", STRATEGIES)
def test_with_unlimited_spares_only_the_replacement_time_is_left(kind):
    strategy = build(kind, period=30, delivery_time=0.5, reorder_level=20)
    instant, slow = (
        sk.exact(sk.System([part("A", strategy, 2, required=1, replacement_time=hours)]), {"A": 50})
        for hours in (0, 2)
    )
    assert instant.unreliability(MISSION) < 1e-20
    repaired = sk.RepairableGroup(0.08, repair_time=2, reserves=1, repairers=2)
    assert slow.unreliability(MISSION) == close(repaired.unreliability(MISSION))


@every_case
def test_the_bound_on_states_is_a_bound(name):
    for section in sk.exact(*CASES[name])._factors._joint:
        assert section._chain.size <= section._chain.assembly.most_states


def test_symmetric_states_are_lumped():
    units = sk.units("A", 40)
    pairs = sk.Series(*(sk.Parallel(*units[i : i + 2]) for i in range(0, 40, 2)))
    assert sk.exact(*placed(pairs, CONTINUOUS, 3)).states == 3 + 21 + 20


def test_a_large_periodic_network_needs_no_joint_chain():
    units = iter(sk.units("A", 50))
    bridges = sk.Series(*(sk.Network.bridge(*(next(units) for _ in range(5))) for _ in range(10)))
    result = sk.exact(*placed(bridges, YEARLY, 0, rate=1e-5))
    assert result.reliability(5000) == close(bridges.reliability(math.exp(-0.05)))
    with pytest.raises(sk.TooLargeError, match=r"limit is 250,000.*sparekit\.simulate"):
        sk.exact(*placed(bridges, CONTINUOUS)).reliability(1)


def test_times_keep_their_shape():
    for name in ("periodic", "lines, two periods"):
        result = sk.exact(*CASES[name])
        assert type(result.reliability(3)) is float
        assert result.availability(np.ones((2, 3))).shape == (2, 3)
        assert result.reliability([]).shape == (0,)
