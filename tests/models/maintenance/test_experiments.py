"""What is made of the runs: intervals, comparisons, kits and traces."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from support.maintenance import NEVER, assert_agrees, cycle, model, runs, times_of

import sparekit as sk
from sparekit import maintenance as m

MENDED = model(m.Element("A", rate=0.1, repair=m.Exponential(mean=5)), 100)
FAILURES = ("fails suddenly", "wears out", "is failed")


def test_a_long_run_throws_its_warm_up_away():
    dying = model(m.Element("A", life=130, repair=NEVER))
    result = m.long_run(dying, hours=80, warm_up=100, batches=4)
    assert result.batch_times == pytest.approx([110, 130, 150, 170])
    assert result.batch_availabilities == pytest.approx([1, 0.5, 0, 0])
    assert result.batch_frequencies == pytest.approx([0, 1 / 20, 0, 0])
    assert result.availability.value == pytest.approx(0.375)
    assert result.availability.error == pytest.approx(stats.sem([1, 0.5, 0, 0]))
    assert result.correlation == pytest.approx(11 / 64 / (11 / 16))


def test_the_intervals_of_a_long_run_cover_as_often_as_they_claim():
    options = {"hours": 1000, "warm_up": 50, "batches": 5, "confidence": 0.8}
    found = [m.long_run(MENDED, seed=seed, **options).availability for seed in range(250)]
    covered = np.mean([estimate.low < 2 / 3 < estimate.high for estimate in found])
    assert covered == pytest.approx(0.8, abs=3 * math.sqrt(0.8 * 0.2 / 250))


def test_what_was_never_seen_still_has_an_interval():
    result = runs(model(m.Element("A", rate=1e-12)), 100)
    assert result.system_failures.high == pytest.approx(1 - 0.025 ** (1 / 100))
    assert result.availability.low == pytest.approx(0.025 ** (1 / 100))


def test_a_comparison_pairs_its_runs():
    first, second = (model(m.Element("A", rate=rate), 100) for rate in (0.1, 0.11))
    change = m.compare(first, second, runs=500, jobs=1)
    assert_agrees(change.system_failures, 1, 0.05)  # unpaired, the error would be 0.2
    assert change.second.system_failures == runs(second, 500).system_failures
    assert "Change (95% interval)" in repr(change)


def test_a_comparison_is_the_second_less_the_first():
    slow, quick = (model(m.Element("A", life=60, repair=hours), 100) for hours in (30, 10))
    change = m.compare(slow, quick, runs=2)
    assert (change.availability.value, change.labour.value) == pytest.approx((0.2, -20))
    assert m.compare(MENDED, MENDED, runs=5).availability == (0, 0, 0, 0)
    with pytest.raises(sk.InputError, match="100 hours"):
        m.compare(slow, replace(quick, hours=50))


def test_a_kit_against_the_poisson_law():
    unit, demand = m.Element("A", rate=0.03), stats.poisson(3)
    result = runs(model(unit, 100), 2000)
    shares = result.demand_distribution("A")
    assert shares == pytest.approx(demand.pmf(range(len(shares))), abs=0.03)
    for coverage in (0.3, 0.55, 0.87):
        assert result.kit(coverage) == {"A": demand.ppf(coverage)}
    assert result.kit(1) == {"A": len(shares) - 1}
    stocked = model(unit, 100, stocks={"A": m.Stock(4, sk.Periodic(period=NEVER))})
    assert runs(stocked, 2000).no_shortage.value == pytest.approx(shares[:5].sum())


def test_the_airliner_has_its_stated_size_and_plan():
    airliner = m.airliner()
    assert (len(airliner.parts), len(airliner.elements), airliner.levels) == (116, 87, 6)
    for run in range(2):
        changes = [change.what for change in m.trace(airliner, run=run).changes]
        assert 470 <= changes.count("flight starts") <= 530
        assert 10 <= changes.count("inspection starts") <= 15


def test_the_airliners_oil_wears_out_before_its_valves():
    curves = runs(m.airliner(), 40).frequency_by_type
    oil, valves = curves["Oil"].value, curves["Valve"].value
    assert oil[:8].argmax() < 7 < valves.argmax()
    assert oil[:8].max() > 5 * oil[0] and valves.max() > 5 * valves[0]


@st.composite
def models(draw):
    names = []

    def either(*options):
        return draw(st.sampled_from(options))

    def part(levels):
        names.append(name := f"P{len(names)}")
        common = {"modes": either(None, "work")}
        common["repair"] = either(0, 3, m.Repair(open_access=2, remove=m.Exponential(mean=4)))
        if levels and either(True, True, False):
            parts = [part(levels - 1) for _ in range(either(2, 1, 3))]
            common |= {"indicator": either(False, True), "stops_when_down": either(False, True)}
            required, standby = draw(st.integers(1, len(parts))), either("hot", "cold", 0.5)
            return m.Block(name, parts, required=required, standby=standby, **common)
        common |= {"rate": either(0.03, 0), "life": either(None, 20, m.Weibull(scale=30, shape=2))}
        whole = either(None, "P0") if len(names) > 1 else None
        return m.Element(name, indicator=either(True, False), replaced_with=whole, **common)

    tree, check = part(2), m.Mode("check", inspection=True)
    return model(
        tree,
        200,
        crews=either(None, 1),
        dependencies=[m.Dependency(either(*names), either(*names), probability=0.5, load_factor=2)],
        replacements=[m.Replacement(either(*names), age=35, mode=either(None, "check"))],
        **cycle((m.Mode("work", repairs=either(True, False)), m.Exponential(mean=15)), (check, 6)),
    )


@settings(max_examples=40)
@given(models())
def test_a_trace_is_the_run_that_simulate_makes(tree):
    result = runs(tree, seed=7)
    changes = [c for run in (0, 1) for c in m.trace(tree, seed=7, run=run).changes]
    failed = [change for change in changes if change.what.startswith(FAILURES)]
    for name in tree.elements:
        assert result.failures[name].value == sum(change.part == name for change in failed) / 2
    assert result.frequency.value.mean() * 200 == pytest.approx(len(failed) / 2)


@settings(max_examples=40)
@given(models())
def test_the_figures_of_any_tree_fit_together(tree):
    result = runs(tree, 3)
    up = {name: estimate.value for name, estimate in result.availabilities.items()}
    for name, block in tree.parts.items():
        if isinstance(block, m.Block):
            inner, needed = sum(up[part.name] for part in block.parts), block.required
            least = (inner - needed + 1) / (len(block.parts) - needed + 1)
            assert least - 1e-9 <= up[name] <= inner / needed + 1e-9
    by_cause = sum(count.value for causes in result.causes.values() for count in causes.values())
    assert by_cause == pytest.approx(result.element_failures.value)
    assert result.total_demand.value <= by_cause + result.planned.value + 1e-9
    assert result.labour.value <= (tree.crews or math.inf) * 200
    assert np.all(np.diff(result.reliability.value) <= 0)


def test_another_part_leaves_an_elements_draws_alone():
    both = replace(MENDED, system=m.Block("All", [m.Element("B", rate=0.2), MENDED.system]))
    alone = times_of(MENDED, "fails")
    assert times_of(both, "fails", "A") == alone != times_of(MENDED, "fails", seed=1)
