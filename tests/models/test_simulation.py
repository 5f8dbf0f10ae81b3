"""The exact method against the simulator, and the simulator against known answers."""

import math

import pytest
from scipy import integrate, stats
from support.systems import CASES, CONTINUOUS, MISSION, PERIODIC, emergency, group, part

import sparekit as sk

RUNS, SIGMAS = 3000, 3.7


def distance(estimate, value):
    return abs(estimate.value - value) / estimate.error


@pytest.mark.parametrize("name", CASES)
def test_the_exact_method_agrees_and_one_more_spare_would_not(name):
    system, kit = CASES[name]
    simulated = sk.simulate(system, kit, mission=MISSION, runs=RUNS, seed=1)

    def distances(stocks):
        exact = sk.exact(system, stocks)
        return [
            distance(simulated.reliability(18), exact.reliability(18)),
            distance(simulated.mean_availability(), exact.mean_availability(MISSION)),
            distance(simulated.availability(19.5), exact.availability(19.5)),
        ]

    assert max(distances(kit)) < SIGMAS
    assert max(distances(kit | {"A": kit.get("A", 0) + 1})) > SIGMAS


@pytest.mark.parametrize(
    "name",
    ["mixed series", "bridge, level", "lines, periodic and continuous", "lines, no common cycle"],
)
def test_mean_lives_agree(name):
    simulated = sk.simulate(*CASES[name], mission=1e6, runs=RUNS, stop_at_failure=True)
    assert distance(simulated.mttf, sk.exact(*CASES[name]).mttf) < SIGMAS


@pytest.mark.parametrize("function", ["vital", "other"])
def test_each_function_agrees(function):
    system, kit = CASES["functions, reserved stock"]
    simulated = sk.simulate(system, kit, mission=MISSION, runs=RUNS, function=function)
    exact = sk.exact(system, kit).function(function)
    assert distance(simulated.reliability(), exact.reliability(MISSION)) < SIGMAS
    assert distance(simulated.mean_availability(), exact.mean_availability(MISSION)) < SIGMAS


def test_weibull_lives_with_a_cold_spare_follow_the_convolution():
    life = stats.weibull_min(2, scale=1000)
    second = integrate.quad(lambda y: life.pdf(y) * life.sf(1500 - y), 0, 1500)[0]
    system = sk.System([part("A", sk.Periodic(period=1e6))])
    simulated = sk.simulate(system, {"A": 1}, mission=1500, runs=RUNS, life={"A": life})
    assert distance(simulated.reliability(), life.sf(1500) + second) < SIGMAS


@pytest.mark.parametrize("law", [5, stats.uniform(0, 10)], ids=["fixed", "uniform"])
def test_erlangs_formula_holds_for_any_delivery_law(law):
    system = sk.System([part("A", CONTINUOUS, rate=0.4)])
    simulated = sk.simulate(system, {"A": 2}, mission=5000, runs=20, delivery={"A": law})
    assert distance(simulated.mean_unavailability(), (8 / 6) / (1 + 2 + 2 + 8 / 6)) < SIGMAS


def test_a_fixed_repair_on_one_bench_follows_the_renewal_cycle():
    """Each repair starts with the other unit at work, and so renews the process.

    A cycle is the longer of a life and a repair, and the unit is up for the life.
    """
    rate, repair = 0.3, 5
    system = sk.System([part("A", sk.Continuous(delivery_time=repair, channels=1), rate=rate)])
    simulated = sk.simulate(system, {"A": 1}, mission=5000, runs=20, delivery={"A": repair})
    fixed = 1 / (rate * repair + math.exp(-rate * repair))
    exponential = sk.exact(system, {"A": 1}).long_run_availability
    found = simulated.mean_availability()
    assert distance(found, fixed) < SIGMAS < distance(found, exponential)


def test_a_race_with_a_fixed_emergency_delivery_gives_the_mean_life_of_its_rounds():
    """A round is a life, and then the shorter of a life and a delivery."""
    rate, delivery = 0.2, 5
    strategy = sk.Emergency(period=1e7, delivery_time=delivery, trigger="empty")
    system, kit = sk.System([part("A", strategy, rate=rate)]), {"A": 1}
    simulated = sk.simulate(
        system, kit, mission=1e6, runs=RUNS, delivery={"A": delivery}, stop_at_failure=True
    )
    lost = -math.expm1(-rate * delivery)
    fixed, exponential = (1 + lost) / (rate * lost), sk.exact(system, kit).mttf
    assert distance(simulated.mttf, fixed) < SIGMAS < distance(simulated.mttf, exponential)


def test_no_order_goes_out_with_nothing_to_bring():
    early, late = (
        sk.simulate(
            *group(emergency(trigger=trigger, content="structure")),
            mission=MISSION,
            runs=100,
            delivery={"A": 3},
        ).mean_unavailability()
        for trigger in ("empty", "unfilled")
    )
    assert early == late


def test_a_fixed_time_reserve_is_the_limit_of_many_phases():
    options = {"replacement_time": 1, "time_reserve": 2}
    simulated = sk.simulate(
        *group(CONTINUOUS, 0, **options), mission=MISSION, runs=RUNS, time_reserve={"A": 2}
    )
    many, one = (
        sk.exact(*group(CONTINUOUS, 0, **options, time_reserve_phases=n)).reliability(MISSION)
        for n in (200, 1)
    )
    assert distance(simulated.reliability(), many) < SIGMAS < distance(simulated.reliability(), one)


def test_intervals_cover_as_often_as_they_claim():
    system = sk.System([part("A", PERIODIC, rate=0.1)])
    reliability, availability = math.exp(-1), -math.expm1(-1)
    covered = [0, 0]
    for seed in range(200):
        result = sk.simulate(system, {}, mission=10, runs=60, seed=seed, confidence=0.9)
        covered[0] += result.reliability().low <= reliability <= result.reliability().high
        mean = result.mean_availability()
        covered[1] += mean.low <= availability <= mean.high
    assert 172 <= covered[0] <= 196
    assert 168 <= covered[1] <= 192


def test_no_failure_seen_still_gives_an_upper_bound():
    result = sk.simulate(sk.System([part("A", PERIODIC, rate=0)]), {}, mission=10, runs=100)
    for estimate in (result.unreliability(), result.mean_unavailability()):
        assert estimate.value == 0
        assert estimate.high == pytest.approx(1 - 0.025 ** (1 / 100))


def test_a_seed_fixes_the_result():
    first, again, other = (
        sk.simulate(*group(PERIODIC), mission=MISSION, runs=50, seed=seed).mean_availability()
        for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(
    ("options", "index", "message"),
    [
        ({"life": {"B": 1}}, "reliability", "life lists 'B'"),
        ({"life": stats.expon()}, "reliability", "life must be a dict"),
        ({"life": {"A": "long"}}, "reliability", "frozen SciPy distribution"),
        ({"life": {"A": stats.norm()}}, "reliability", "which is not a time"),
        ({"life": {"A": stats.gamma}}, "reliability", "cannot be drawn from"),
        ({"runs": 1}, "reliability", "runs must be"),
        ({"function": "x"}, "reliability", "no Functions"),
        ({"stop_at_failure": True}, "availability", "needs whole runs"),
        ({}, "mttf", "outlasted the mission"),
    ],
)
def test_misuse_is_explained(options, index, message):
    with pytest.raises(sk.InputError, match=message):
        getattr(sk.simulate(*group(PERIODIC), **{"mission": 1, "runs": 5} | options), index)()
