"""The maintenance simulator against a SimPy model that shares none of its engine."""

from dataclasses import replace

import pytest

pytest.importorskip("simpy")

import sparekit as sk
from benchmarks.airliner_simpy import Run, TunedRun
from benchmarks.maintenance import INTERVALS, agreement, peer_figures, z_limit
from sparekit import maintenance as m

QUICK = m.Repair(open_access=0.5, switch_off=0.1, remove=0.4, install=0.5, adjust=0.3, switch_on=1)
SLOW = replace(QUICK, open_access=2, install=m.Lognormal(mean=4, deviation=2))


def cooler(side):
    oil = m.Element(
        f"{side} oil",
        life=m.Normal(mean=40, deviation=8),
        load={"boarding": 0.5, "flight": 1},
        idle_load=0.2,
        repair=QUICK,
    )
    seal = m.Element(f"{side} seal", life=m.Lognormal(mean=60, deviation=40), repair=QUICK)
    turbine = m.Element(
        f"{side} turbine",
        rate={"boarding": 0.03, "flight": 0.01},
        life=m.Weibull(scale=50, shape=3),
        replaced_with=f"{side} unit",
    )
    oil_system = m.Block(f"{side} oil system", [oil, seal])
    unit = m.Block(f"{side} unit", [turbine, oil_system], type="Unit", repair=SLOW)
    valve = m.Element(f"{side} valve", rate=0.02, repair=QUICK)
    return m.Block(f"{side} cooler", [valve, unit], stops_when_down=True)


def group(name, count, block, **element):
    parts = [m.Element(f"{name} {i}", repair=QUICK, **element) for i in range(count)]
    return m.Block(f"{name}s", parts, **block)


HIDDEN = {"rate": 0.02, "idle_rate": 0.004, "indicator": False, "detection": 0.6}
PARTS = [
    m.Block("Coolers", [cooler("Left"), cooler("Right")], required=1),
    group("Damper", 2, {"required": 1, "indicator": True}, **HIDDEN),
    group("Sensor", 3, {"required": 2, "standby": "cold"}, rate=0.03, idle_rate=0.002),
    group("Controller", 2, {"required": 1, "standby": 0.3}, rate=0.04),
    group("Compressor", 1, {"modes": ["boarding"]}, rate=0.05),
    m.Element("Humidifier", modes=["flight"], life=25, repair=QUICK),
]
TRIP = [m.Step("boarding", 3), m.Step("flight", 10), m.Step("parked", m.Uniform(low=0, high=8))]
#: Invented: each mechanism of the airliner, with failures so frequent that they overlap.
MODEL = m.Model(
    m.Block("System", PARTS, modes=["boarding", "flight"]),
    hours=300,
    initial_wear=0.5,
    modes=[
        m.Mode("boarding"),
        m.Mode("flight", repairs=False),
        m.Mode("parked"),
        m.Mode("inspection", inspection=True),
    ],
    plan=[m.Repeat((1, 3), TRIP), m.Step("inspection", 4)],
    dependencies=[
        m.Dependency("Left oil system", "Left turbine", probability=0.6),
        m.Dependency("Right oil system", "Right turbine", probability=0.6),
        m.Dependency("Left cooler", "Right unit", rate_factor=3, load_factor=2),
        m.Dependency("Right cooler", "Left unit", rate_factor=3, load_factor=2),
    ],
)


@pytest.mark.parametrize("peer", [Run, TunedRun])
def test_the_library_agrees_with_simpy(peer):
    parts = list(MODEL.parts)
    ours = m.simulate(MODEL, runs=600, seed=1, intervals=INTERVALS, jobs=1)
    figures = agreement(
        ours, [peer_figures(MODEL, parts, seed, peer) for seed in range(200)], parts
    )
    assert all(figure.ours > 0 for figure in figures)
    assert [figure for figure in figures if not abs(figure.z) < z_limit(len(figures))] == []


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"crews": 1}, "crews"),
        ({"stocks": {"Unit": m.Stock(1, sk.Periodic(period=50))}}, "stocks"),
        ({"replacements": [m.Replacement("Unit", age=50)]}, "replacements"),
        ({"plan": [*TRIP, m.Step("inspection", 4, chance=0.5)]}, "chance"),
        ({"plan": [*TRIP, m.Step("inspection", m.Exponential(mean=4))]}, "Exponential"),
    ],
)
def test_the_peer_refuses_what_it_does_not_model(change, named):
    with pytest.raises(NotImplementedError, match=named):
        Run(replace(MODEL, **change), "refused")
