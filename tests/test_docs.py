"""The reference is complete, and the examples in the README and the reference run."""

import random
import re

import pytest

import sparekit as sk
from tools import ROOT


def test_the_reference_lists_every_public_name():
    text = (ROOT / "book/reference.md").read_text("utf-8")
    assert sorted(re.findall(r"\.\. auto\w+:: sparekit\.(\w+)", text)) == sorted(
        [*sk.__all__, "book"]
    )


@pytest.mark.parametrize("page", ["README.md", "book/reference.md"])
def test_examples_run_and_give_the_figures_in_their_comments(page):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S)
    variables = {}
    exec(code, variables)
    assert isinstance(variables["system"], sk.System)
    for expression, figure in re.findall(r"^(sk\..*?)  # (0\.\d+)", code, re.M):
        assert f"{eval(expression, variables):.{len(figure) - 2}f}" == figure


def test_the_guides_own_lab_gives_sound_keys():
    (code,) = re.findall(
        r"```python\n(.*?)```", (ROOT / "book/own_lab.md").read_text("utf-8"), re.S
    )
    exec(code, variables := {})
    lab = variables["LAB"]
    data = variables["Variant"](lab.parameters, lab=lab.number, student="s1", course="")
    lamp = sk.Part(
        "Lamp", failure_rate=1 / data.life, installed=data.lamps, strategy=sk.Periodic(period=1e4)
    )
    none, one = (sk.exact(sk.System([lamp]), {"Lamp": spares}).reliability for spares in (0, 1))
    (number,), (function,) = (question.keys(data) for question in lab.questions)
    assert number.judge(none(data.season)).correct
    assert function.for_grading(random.Random(0)).judge(one).correct
