"""What chapter 14 says the reader will see in its calculators."""

from support.calculators import figure

RULES = "Estimate", "Upper", "Predictive"


def width(**settings):
    return figure("field_bounds", "Upper", **settings) - figure("field_bounds", "Lower", **settings)


def rejected(**settings):
    return sum(figure("field_hazard", "p-", seed=n, **settings) < 0.1 for n in range(1, 11))


def kits(**settings):
    return [figure("field_kit", rule, **settings) for rule in RULES]


def test_precision_comes_from_failures_and_not_from_hours():
    ratio = figure("field_bounds", "Ratio")
    assert figure("field_bounds", "Ratio", exposure=100_000) == ratio == 2.63
    assert 0.48 < width(failures=48, exposure=5188) / width() < 0.52


def test_mild_wear_takes_a_long_record_to_show():
    assert (rejected(), rejected(units=50), rejected(units=50, share=0.5)) == (3, 10, 6)


def test_the_rules_agree_for_a_long_record_or_a_small_demand():
    assert kits() == [17, 22, 20]
    assert max(kits(failures=200)) - min(kits(failures=200)) == 1
    assert kits(demand=0.5) == [2, 2, 2]


def test_an_upper_bound_is_not_always_safe():
    assert kits(failures=2, target=0.999)[1:] == [37, 61]
