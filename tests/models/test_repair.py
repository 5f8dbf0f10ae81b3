import itertools
import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.precise import close, magnitudes
from support.storeroom import estimate

import sparekit as sk


def test_one_unit_has_the_classical_availability_function():
    unit, t = sk.RepairableGroup(0.01, repair_time=20), np.array([0, 1e-25, 5, 50, 1e9])
    assert unit.unavailability(t) == close(-np.expm1(-0.06 * t) / 6)
    assert unit.availability(t) == close(5 / 6 + np.exp(-0.06 * t) / 6)
    assert unit.reliability(50) == close(math.exp(-0.5))


@given(magnitudes(-9, 1), st.integers(0, 6))
def test_a_repairer_for_each_hot_unit_makes_them_independent(rate, reserves):
    group = sk.RepairableGroup(rate, repair_time=1, reserves=reserves, repairers=reserves + 1)
    one = rate / (1 + rate)
    assert group.long_run_unavailability == close(one ** (reserves + 1))
    assert group.unavailability(2) == close((one * -math.expm1(-2 * (1 + rate))) ** (reserves + 1))


@given(magnitudes(-12, 1), st.floats(0, 1))
def test_mttf_of_a_pair(rate, load):
    pair = sk.RepairableGroup(rate, repair_time=1, reserves=1, standby=load)
    assert pair.mttf == close((1 + (2 + load) * rate) / ((1 + load) * rate**2))


def test_very_slow_repair_is_no_repair():
    shape = {"reserves": 2, "required": 3, "standby": 0.2}
    slow = sk.RepairableGroup(1e-3, repair_time=1e15, **shape)
    assert slow.unreliability(300) == close(sk.Group(1e-3, **shape).unreliability(300))


def workshop_downtime(seed, hours=4000):
    """Four units with a clock each: two work, reserves carry 0.3, two repairers serve a queue."""
    draw = random.Random(seed).expovariate
    good, queue, benches, now, down = 4, 0, [], 0.0, 0.0
    while now < hours:
        loads = [1, 1, 0.3, 0.3][:good] if good >= 2 else []
        then = min([hours, *benches, *(now + draw(0.4 * load) for load in loads)])
        down, now = down + (then - now) * (good < 2), then
        if now in benches:
            benches.remove(now)
            good += 1
        else:
            good, queue = good - 1, queue + 1
        if queue and len(benches) < 2:
            queue -= 1
            benches.append(now + draw(1))
    return down / hours


def test_warm_k_out_of_n_with_a_queue_against_simulation():
    mean, error = estimate([workshop_downtime(seed) for seed in range(20)])
    shape = {"repair_time": 1, "reserves": 2, "required": 2, "standby": 0.3}
    assert (
        abs(sk.RepairableGroup(0.4, repairers=2, **shape).long_run_unavailability - mean)
        < 4 * error
    )
    for wrong in (1, 3):
        other = sk.RepairableGroup(0.4, repairers=wrong, **shape)
        assert abs(other.long_run_unavailability - mean) > 8 * error


def random_stages(rng):
    return [
        sk.Stage(
            f"stage {i}",
            failure_rate=rng.uniform(0.02, 0.3),
            repair_time=1,
            required=rng.randint(1, 2),
            standby=rng.choice(["hot", "cold", 0.5]),
            reserve_cost=rng.randint(1, 9),
            repairer_cost=rng.randint(1, 9),
        )
        for i in range(rng.randint(1, 3))
    ]


def brute_force_cost(stages, reserves, repairers, target):
    menus = [
        [
            (
                b * stage.reserve_cost + r * stage.repairer_cost,
                stage.group(reserves=b, repairers=r).long_run_availability,
            )
            for b in reserves
            for r in repairers
        ]
        for stage in stages
    ]
    feasible = (
        pick for pick in itertools.product(*menus) if math.prod(a for _, a in pick) >= target
    )
    return min((sum(cost for cost, _ in pick) for pick in feasible), default=None)


@pytest.mark.parametrize("seed", range(40))
def test_the_three_design_questions_equal_brute_force(seed):
    rng = random.Random(seed)
    stages, target = random_stages(rng), rng.choice([0.8, 0.95, 0.99, 0.999])
    questions = [
        (sk.reserves_needed, {"repairers": 2, "max_reserves": 3}, range(4), [2]),
        (sk.repairers_needed, {"reserves": 2}, [2], range(1, 6)),
        (sk.cheapest_design, {"max_reserves": 3}, range(4), range(1, 6)),
    ]
    for solve, given_values, reserves, repairers in questions:
        expected = brute_force_cost(stages, reserves, repairers, target)
        if expected is None:
            with pytest.raises(sk.UnreachableTargetError):
                solve(stages, target=target, **given_values)
            continue
        design = solve(stages, target=target, **given_values)
        chosen = zip(stages, design.reserves, design.repairers, strict=True)
        reached = math.prod(
            s.group(reserves=b, repairers=r).long_run_availability for s, b, r in chosen
        )
        assert design.cost == expected
        assert design.availability == close(reached)
        assert reached >= target


def test_one_repairer_caps_what_hot_reserves_can_reach():
    stages = [
        sk.Stage("Easy", failure_rate=0.001, repair_time=1),
        sk.Stage("Hard", failure_rate=0.25, repair_time=1),
    ]
    with pytest.raises(sk.UnreachableTargetError, match=rf"{1 - math.exp(-4):.4f}.*'Hard'"):
        sk.reserves_needed(stages, repairers=1, target=0.99)
    assert sk.reserves_needed(stages, repairers=[1, 2], target=0.99).repairers == (1, 2)
