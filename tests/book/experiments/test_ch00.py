"""What chapter 0 says the reader will see in its calculators."""

import math

import numpy as np
from support.calculators import figure, result


def down(**settings):
    return figure("repair", "Long-run unavailability", **settings)


def test_a_quarter_load_keeps_three_quarters_of_the_advantage():
    cold, warm, hot = (figure("standby", "Reliability", load=load) for load in (0, 0.25, 1))
    assert 0.7 < (warm - hot) / (cold - hot) < 0.8


def test_a_tenth_of_the_mission_is_several_hundred_times_safer():
    long, short = (figure("standby", "Unreliability", mission=hours) for hours in (8760, 876))
    assert 300 < long / short < 1000


def test_two_of_six_beats_one_of_three():
    larger = figure("standby", "Reliability", installed=6, required=2)
    assert larger > figure("standby", "Reliability")
    hot = figure("standby", "Reliability", installed=6, required=2, load=1)
    assert 0 < figure("standby", "Reliability", load=1) - hot < 0.02


def test_halving_the_repair_time():
    assert 3 < down() / down(repair_time=100) < 4
    assert round(down(reserves=2) / down(reserves=2, repair_time=100)) == 6


def test_a_second_repairer_improves_only_availability_and_a_third_nothing():
    assert down() > down(repairers=2) == down(repairers=3)
    assert figure("repair", "MTTF") == figure("repair", "MTTF", repairers=2)


def test_hot_reserves_level_off_and_cold_ones_do_not():
    floor = math.exp(-1250 / 200)
    assert floor < down(reserves=6) < 1.5 * floor
    assert down(reserves=6, standby="cold") < floor / 100


def test_each_nine_costs_about_the_same():
    targets = (0.9, 0.99, 0.999, 0.9999, 0.99999)
    steps = np.diff([figure("design", "Whole", 3, target=target) for target in targets])
    assert steps.max() < 1.3 * steps.min()


def test_only_the_compressors_keep_a_second_dear_repairer():
    assert [row[2] for row in result("design", wage=320).table.rows[:3]] == ["1", "1", "2"]
