"""Every calculator, at its extremes and in its widget."""

import itertools
import random
import re
from xml.etree import ElementTree

import numpy as np
import pytest

import sparekit as sk
from sparekit import book
from sparekit._frontends.calculators.controls import Choice, Slider
from sparekit._frontends.calculators.declaration import Calculator, Result, calculator, figures
from sparekit._frontends.calculators.fragments import fragments
from sparekit._frontends.calculators.plot import Axis, Curve, Plot
from sparekit._frontends.calculators.widget import CalculatorWidget
from sparekit._frontends.course import declared, find

every = pytest.mark.parametrize("subject", declared(Calculator).values(), ids=lambda c: c.name)


def ends(control, typed):
    if isinstance(control, Choice):
        return control.steps
    return control.limits if typed else (control.steps[0], control.steps[-1])


@every
def test_steps_rise_within_the_limits_and_include_the_default(subject):
    for control in subject.controls:
        assert control.default in control.steps
        if isinstance(control, Slider):
            assert list(control.steps) == sorted({control.accept(step) for step in control.steps})
    assert isinstance(subject.evaluate(subject.defaults), Result)


@every
@pytest.mark.parametrize("typed", [False, True], ids=["sliders", "typed"])
def test_every_corner_gives_sound_figures_or_a_plain_message(subject, typed):
    names, results = [control.name for control in subject.controls], 0
    for corner in itertools.product(*(ends(control, typed) for control in subject.controls)):
        outcome = subject.evaluate(dict(zip(names, corner, strict=True)))
        markup = "".join(fragments(outcome))
        ElementTree.fromstring(f"<div>{markup}</div>")
        assert not re.search(r"\b(nan|inf)\b|>-\d", markup), corner
        if isinstance(outcome, Result):
            results += 1
            assert re.search(r'class="sk-curve sk-\d" d="m-?\d+ -?\d+[lhm]', markup), corner
            assert len(outcome.plot.curves) <= 6
    assert results


@every
def test_every_control_changes_the_result(subject):
    draw = random.Random(1)
    others = [{c.name: draw.choice(c.steps) for c in subject.controls} for _ in range(12)]
    for control in subject.controls:
        assert any(
            fragments(subject.evaluate(base | {control.name: step}))
            != fragments(subject.evaluate(base))
            for base in (subject.defaults, *others)
            for step in ends(control, typed=False)
        ), control.name


def test_a_slider_and_typed_text_both_give_the_librarys_figure():
    widget = CalculatorWidget(find(Calculator, "standby"))
    widget.sliders["load"].value = 1
    assert widget.fields["load"].value == "1"
    assert f"{1 - (1 - np.exp(-0.876)) ** 3:.4f}" in widget.result.value
    widget.fields["load"].value = "0,45"
    assert (widget.fields["load"].value, widget.sliders["load"].value) == ("0,45", 0.5)
    assert (
        f"{sk.Group(1e-4, reserves=2, standby=0.45).reliability(8760):.4f}" in widget.result.value
    )


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("required", "4", "The group needs 4 units but has only 3."),
        ("required", "1.5", "must be a whole number from 1 to 200, not 1.5"),
        ("load", "<b>", "not &#x27;&lt;b&gt;&#x27;"),
        ("mission", "8,760", "ambiguous"),
    ],
)
def test_bad_entries_replace_the_result_with_a_message(name, text, message):
    widget, untouched = (CalculatorWidget(find(Calculator, "standby")) for _ in range(2))
    widget.fields[name].value = text
    assert message in widget.result.value
    assert "<table" not in widget.result.value
    assert "<table" in untouched.result.value


def test_reset_restores_the_controls_and_the_result():
    widget = CalculatorWidget(find(Calculator, "standby"))
    opening = widget.result.value
    widget.sliders["mission"].value = 876
    widget.fields["view"].value, widget.fields["load"].value = "Hazard", "nonsense"
    widget.reset.click()
    assert (widget.result.value, widget.sliders["mission"].value) == (opening, 8760)


def test_a_fault_in_a_calculator_is_raised_and_never_leaves_a_stale_result():
    @calculator("reciprocal", Slider("x", "x", (0, 1), 1, (0, 1)))
    def reciprocal(x):
        return Result(
            figures({"y": str(1 / x)}), Plot(Axis("x"), Axis("y"), [Curve("y", [x], [x])])
        )

    widget = CalculatorWidget(reciprocal)
    with pytest.raises(ZeroDivisionError):
        widget.sliders["x"].value = 0
    assert "The calculator failed" in widget.result.value


def test_a_curve_is_drawn_where_its_ticks_say():
    curve = Curve("c", [0, 10, 15, 20], [1e-4, 1e-2, np.nan, 1])
    markup = "".join(fragments(Result(figures({}), Plot(Axis("x"), Axis("y", log=True), [curve]))))
    root = ElementTree.fromstring(f"<div>{markup}</div>")
    ticks = {text.text: text.attrib for text in root.iter("text")}
    moves = re.findall(r"([ml])(-?\d+) (-?\d+)", next(root.iter("path")).get("d"))
    assert [move[0] for move in moves] == ["m", "l", "m"]
    drawn = np.cumsum([[int(x), int(y)] for _, x, y in moves], axis=0) / 10
    expected = [
        [float(ticks[x]["x"][:-1]), float(ticks[y]["y"][:-1])]
        for x, y in (("0", "10⁻⁴"), ("10", "10⁻²"), ("20", "1"))
    ]
    np.testing.assert_allclose(drawn, expected, atol=0.11)


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        ([0.23, 1.17], "0.3 0.5 0.7 1"),
        ([2.05, 2.45], "2.1 2.2 2.3 2.4"),
        ([0.04, 0.6], "0.05 0.1 0.2 0.5"),
        ([0.003, 2], "1 0.1 0.01"),
        ([3, 3], "10 1"),
    ],
)
def test_a_tight_log_axis_has_round_ticks(values, labels):
    plot = Plot(Axis("x"), Axis("y", log=True, tight=True), [Curve("c", [0, 1], values)])
    assert [text for _, text in plot.scales()[1].ticks] == labels.split()


def test_the_split_of_stock_fills_its_axis_at_every_step():
    split = find(Calculator, "echelon_split")
    for steps in itertools.product(*(control.steps for control in split.controls)):
        plot = split.function(*steps).plot
        scale = plot.scales()[1]
        assert np.ptp(scale.share(plot.curves[0].y)) > 0.9, steps
        assert 2 <= len(scale.ticks) <= 9, steps
        assert all(len(text) <= 6 for _, text in scale.ticks), steps  # the margin's room


def test_an_unknown_name_lists_the_calculators():
    with pytest.raises(sk.InputError, match=r"no calculator 'stanby'.*'standby'"):
        book.calculator("stanby")
