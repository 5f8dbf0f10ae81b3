"""The customary method against reference values and its definition."""

import math

import pytest
from support.precise import close
from support.systems import (
    BRIDGE,
    CONTINUOUS,
    PAIRS,
    PARTLY,
    PERIODIC,
    TREE,
    TWO_JOBS,
    A,
    lines,
    part,
    placed,
)

import sparekit as sk


@pytest.mark.parametrize(
    ("strategy", "spares", "expected"),
    [
        (sk.Periodic(period=8760), 1, (0.1583, 0.874, 4.909e-2, 0.272)),
        (sk.Periodic(period=8760), 3, (1.912e-2, 1.12, 3.862e-3, 0.0427)),
        (sk.Emergency(period=8760, delivery_time=72), 3, (7.102e-4, 1.01, 5.707e-6, 0.0292)),
        (sk.Continuous(delivery_time=720), 3, (1.110e-5, 1.22, 2.234e-7, 0.000269)),
    ],
)
def test_the_reference_errors_for_a_hot_pair(strategy, spares, expected):
    case = sk.System([part("A", strategy, 2, 1e-4, required=1)]), {"A": spares}
    exact, rough = sk.exact(*case), sk.approximate(*case)
    failure, down = exact.unreliability(8760), exact.long_run_unavailability
    found = failure, rough.unreliability(8760) / failure, down, rough.long_run_unavailability / down
    assert tuple(float(f"{x:.{d}g}") for x, d in zip(found, (4, 3, 4, 3), strict=True)) == expected


def test_without_redundancy_it_multiplies_by_k():
    instant, slow = (
        (sk.System([part("A", PERIODIC, 3, 0.01, replacement_time=hours)]), {"A": 1})
        for hours in (0, 2)
    )
    kit = sk.sufficiency(*instant).availability
    assert sk.approximate(*instant).reliability(1e6) == close(kit)
    assert sk.approximate(*instant).mean_availability(5) == close(kit)
    result = sk.approximate(*slow)
    assert result.reliability(7) == close(kit * math.exp(-0.21))
    assert (result.long_run_availability, result.mttf) == close((kit / 1.06, kit / 0.03))
    with pytest.raises(sk.NoAnswerError, match="no MTTF: for 'A'"):
        _ = sk.approximate(*instant).mttf


@pytest.mark.parametrize(("spares", "hours"), [(1, 0.5), (16, 0)])
def test_duplicated_groups_are_independent_repairable_pairs(spares, hours):
    case = placed(PAIRS, CONTINUOUS, spares, rate=0.005, replacement_time=hours)
    restoration = hours + sk.sufficiency(*case)["A"].mean_delay
    down = (0.005 * restoration / (1 + 0.005 * restoration)) ** 2
    assert sk.approximate(*case).long_run_unavailability == close(2 * down - down**2)


def test_duplicated_lines_restore_each_unit_after_its_own_delay():
    case = lines(PERIODIC, CONTINUOUS)
    delays = sk.sufficiency(*case)
    up = {p.name: 1 / (1 + p.failure_rate * delays[p.name].mean_delay) for p in case[0].parts}
    assert sk.approximate(*case).long_run_availability == close(case[0].structure.reliability(up))


@pytest.mark.parametrize(
    ("structure", "reason"),
    [
        (BRIDGE, "bridge"),
        (TREE, "a tree"),
        (PARTLY, "redundant in one place and not in another"),
        (TWO_JOBS, "several functions"),
        (sk.Series(sk.Parallel(A[0], A[1]), sk.Parallel(A[0], A[2])), "more than once"),
    ],
)
def test_where_it_has_no_answer_it_says_so(structure, reason):
    with pytest.raises(sk.NoAnswerError, match=reason):
        sk.approximate(*placed(structure, PERIODIC))


def test_the_required_k_is_worked_back():
    single = sk.System([part("A", PERIODIC, rate=0.001, replacement_time=1)])
    found = sk.required_kit_availability(single, reliability=0.9, mission=20)
    assert found == close(0.9 / math.exp(-0.02))
    with pytest.raises(
        sk.NoAnswerError, match=r"unlimited spares give a reliability of only 0\.98"
    ):
        sk.required_kit_availability(single, reliability=0.99, mission=20)

    pair = sk.System([part("A", PERIODIC, 2, required=1)])
    reached = sk.approximate(pair, {"A": 2}).reliability(20)
    found = sk.required_kit_availability(pair, reliability=reached, mission=20)
    assert found == close(sk.sufficiency(pair, {"A": 2}).availability)
