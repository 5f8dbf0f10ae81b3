"""What chapter 5 says the reader will see in its calculators."""

import pytest
from support.calculators import figure

THREE_YEARS, SHARE = "Unreliability over three", "Long-run"


def teeth(row, **settings):
    return figure("periodic_teeth", row, **settings)


def risk(row, **settings):
    return figure("periodic_shared", row, **settings)


def bought(**settings):
    return [figure("periodic_purchase", row, **settings) for row in ("Exact", "Approximate")]


def test_a_spare_beats_a_running_pump():
    assert teeth(THREE_YEARS, spares=2) < teeth(THREE_YEARS, reserves=2) < teeth(THREE_YEARS)


def test_the_two_indices_disagree_on_a_spare_against_a_visit():
    assert 0.9 < teeth(THREE_YEARS, spares=2) / teeth(THREE_YEARS, period=4380) < 1
    assert teeth(SHARE, spares=2) > 1.5 * teeth(SHARE, period=4380)


def test_the_tooth_rule_holds_when_failures_are_rare():
    assert 3 < teeth("Q(T) ÷ U") < 3.3
    assert 3.9 < teeth("Q(T) ÷ U", rate=10) < 4


def test_reuse_is_worth_four_spares():
    assert risk("Without", spares=6) < risk("With reuse") < risk("Without", spares=5)


def test_reuse_helps_the_bridge_but_not_the_pairs():
    assert risk("With reuse", structure="bridge") < 0.8 * risk("Without", structure="bridge")
    for name in ("two pairs", "one and a pair"):
        assert risk("With reuse", structure=name) == risk("Without", structure=name)


def test_reuse_gains_less_in_a_bad_store():
    good, bad = (risk("Without", storage=s) / risk("With reuse", storage=s) for s in (0, 1))
    assert good > bad > 2


def test_the_approximate_method_overbuys_for_a_short_mission():
    assert bought() == [5, 5]
    assert bought(mission=2190) == [2, 4]


@pytest.mark.parametrize("reserves", [0, 2])
def test_the_approximate_method_underbuys_without_exactly_one_reserve(reserves):
    needed, rough = bought(reserves=reserves)
    assert needed - rough == 2
    assert 4 < figure("periodic_purchase", "Approximate", 3, reserves=reserves) / 0.002 < 5


def test_the_worked_purchases():
    assert bought(index="unavailability") == [4, 2]
    assert bought(allowed=0.02) == [3, 4]
