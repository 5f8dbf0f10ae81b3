"""The trace viewer shows the states of the run that it is given."""

from xml.etree import ElementTree

import pytest

import sparekit as sk
from sparekit import book
from sparekit._frontends.calculators.snapshot import snapshot
from sparekit._frontends.calculators.widget import CalculatorWidget
from sparekit._frontends.trace_viewer import viewer
from sparekit.maintenance import Block, Element, Model, Repair, trace

MAIN = "<b>$main$"


@pytest.fixture
def run():
    main = Element(MAIN, life=10, repair=Repair(open_access=1, remove=1, adjust=1))
    pair = Block("Pair", [main, Element("Reserve")], required=1, standby="cold")
    return trace(Model(pair, hours=15, initial_wear=0))


def chips(widget):
    spans = ElementTree.fromstring(f"<div>{widget.result.value}</div>").iter("span")
    return [
        (s.get("aria-label"), s.get("class").split()[1], s[0].text) for s in spans if s.get("role")
    ]


def test_next_steps_through_all_five_states_each_with_its_own_shape(run):
    widget, seen = CalculatorWidget(viewer("", run)), []
    for _ in range(6):
        seen.append(chips(widget))
        widget.buttons["Next"].click()
    assert [step[1][0] for step in seen] == [
        f"{MAIN}: {state}" for state in ("on", "failed", "failed", "removed", "off", "on")
    ]
    assert [chip[0] for chip in seen[3]] == ["Pair: degraded", f"{MAIN}: removed", "Reserve: on"]
    looks = {
        (label.rpartition(" ")[2], style, shape) for step in seen for label, style, shape in step
    }
    assert all(style == f"sk-{state}" for state, style, _ in looks)
    assert len(looks) == len({shape for *_, shape in looks}) == 5


def test_the_still_picture_tells_the_states_in_words(run):
    data, _ = snapshot(viewer("", run, first=3))
    for line in "● on: 1 of 3 parts", "▲ degraded: Pair", f"◇ removed: {MAIN}":
        assert line in data["text/plain"].splitlines()


def test_a_name_is_not_read_as_a_formula():
    name = r"$\nosuch{$ pump"
    data, _ = snapshot(viewer("", trace(Model(Element(name, life=1), hours=1.5)), first=1))
    assert name in data["text/plain"]


def test_the_buttons_stop_at_the_ends(run):
    widget = CalculatorWidget(viewer("", run))
    widget.buttons["Back"].click()
    assert widget.fields["step"].value == "0"
    for _ in range(9):
        widget.buttons["Next"].click()
    assert widget.fields["step"].value == "5"
    assert "<td>13.00</td>" in widget.result.value


def test_a_run_in_which_nothing_fails_has_one_step(capsys):
    book.trace_viewer(trace(Model(Element("Stone"), hours=1)))
    assert "one run, step by step" in capsys.readouterr().out


def test_a_model_is_not_taken_for_its_trace(run):
    with pytest.raises(sk.InputError, match=r"sparekit\.maintenance\.trace, not 'Model'"):
        book.trace_viewer(run.model)
