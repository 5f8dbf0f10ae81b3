"""Each limit in docs/files.md is reached, and is not passed."""

import functools

import pytest
from support.maintenance import cycle, model, runs

import sparekit as sk
from sparekit import maintenance as m
from sparekit._models.maintenance import history

UNIT, STEP = m.Element("A"), m.Step("operation", 1)


def nested(wrap, inner, count):
    return functools.reduce(wrap, range(count), inner)


SIZES = {
    "parts": (2000, lambda n: model(m.Block("All", [m.Element(str(i)) for i in range(n - 1)]))),
    "levels": (20, lambda n: model(nested(lambda p, i: m.Block(str(i), [p]), UNIT, n - 1))),
    "modes": (50, lambda n: model(UNIT, **cycle(*((str(i), 1) for i in range(n))))),
    "steps": (10_000, lambda n: model(UNIT, plan=[m.Repeat(2, [STEP] * (n - 1)), STEP])),
    "repeats": (10, lambda n: model(UNIT, plan=[nested(lambda s, _: m.Repeat(1, [s]), STEP, n)])),
    "dependencies": (2000, lambda n: model(UNIT, dependencies=[m.Dependency("A", "A")] * n)),
    "replacements": (2000, lambda n: model(UNIT, replacements=[m.Replacement("A", age=5)] * n)),
}


@pytest.mark.parametrize("size", SIZES)
def test_the_size_of_a_model(size):
    limit, build = SIZES[size]
    assert runs(build(limit), intervals=1).availability.value == 1
    with pytest.raises(sk.TooLargeError, match=f"limit of {limit:,}"):
        build(limit + 1)


@pytest.mark.parametrize("times", [2000, (1000, 3000)])
def test_a_plan_may_not_skip_nearly_all_its_steps(times):
    rare = m.Step("operation", 1, chance=1e-6)
    assert runs(model(UNIT, plan=[STEP, m.Repeat(990, [rare])], hours=5)).availability.value == 1
    for plan in [rare], [STEP, m.Repeat(times, [rare])]:
        with pytest.raises(sk.InputError, match="plan takes fewer than 1 in 1,000"):
            model(UNIT, plan=plan)


def test_the_length_of_a_trace():
    assert len(m.trace(model(UNIT, 50_000, plan=[STEP])).changes) == 50_000
    with pytest.raises(sk.TooLargeError, match="50,000"):
        m.trace(model(UNIT, 50_001, plan=[STEP]))


@pytest.mark.parametrize(
    "endless",
    [
        model(m.Element("A", rate=1e15)),
        model(m.Element("A", life=1e-15)),
        model(UNIT, plan=[m.Step("operation", 1e-15)]),
        model(UNIT, replacements=[m.Replacement("A", every=1e-15)]),
        model(UNIT, stocks={"A": m.Stock(1, sk.Periodic(period=1e-15))}),
    ],
)
def test_an_endless_run_stops_at_the_limit_on_events(endless, monkeypatch):
    assert history.MAX_EVENTS == 10**7
    monkeypatch.setattr(history, "MAX_EVENTS", 2000)
    with pytest.raises(sk.TooLargeError, match="2,000 events"):
        runs(endless)


def test_the_limit_on_events_is_for_each_batch(monkeypatch):
    monkeypatch.setattr(history, "MAX_EVENTS", 500)
    result = m.long_run(model(m.Element("A", life=1)), hours=1000, warm_up=1000)
    assert result.system_failures.value == 50


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("runs", value) for value in (1, 10**7 + 1, 2.5)),
        *(("intervals", value) for value in (0, 201)),
        ("seed", -1),
        ("confidence", 95),
        ("jobs", 0),
        ("executor", 4),
        ("progress", True),
    ],
)
def test_a_bad_option_is_named(name, value):
    with pytest.raises(sk.InputError, match=f"^{name} must be"):
        m.simulate(model(UNIT), **{name: value})
