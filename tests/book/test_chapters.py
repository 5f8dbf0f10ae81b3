"""What every chapter must have, and that its prose agrees with its code."""

import re
from decimal import Decimal

import pytest
import yaml
from support.notebooks import cells, each

from sparekit._frontends.answers.exercise import Exercise
from sparekit._frontends.calculators.declaration import Calculator
from sparekit._frontends.course import declared
from sparekit._frontends.drawing.figures import Picture
from sparekit._frontends.site import stored_outputs
from tools import ROOT, notebooks
from tools.notebooks import CHAPTERS, LABS, LOOK_UP, SOLUTIONS

NUMBER = r"(?<![\w.])\d+(?:[,_]\d{3})*(?:\.\d+)?"
NOT_FIGURES = r"\(\d+\.\d+\)|\\tag\{.*?\}|[Ee]xercises? \d+\.\d+( and \d+\.\d+)?|\]\(.*?\)"


def text_of(path, kind):
    return "\n".join(cell.source for cell in cells(path, kind))


def tags(path, name):
    outputs = [output for cell in cells(path, "code") for output in cell.outputs]
    found = (output.get("metadata", {}).get("sparekit", {}).get(name) for output in outputs)
    return [tag for tag in found if tag]


def unsupported(prose, evidence):
    """Return the prose's decimals and large numbers that nothing in the evidence rounds to."""
    known = [float(re.sub("[,_]", "", n)) for n in re.findall(rf"{NUMBER}(?:e[+-]?\d+)?", evidence)]
    quoted = re.finditer(
        rf"({NUMBER})(?:\s*\\times\s*10\^\{{?(-?\d+)\}}?|(\\?%))?", re.sub(NOT_FIGURES, " ", prose)
    )
    missing = []
    for match in quoted:
        digits, power = match[1].replace(",", ""), int(match[2] or 0) - 2 * bool(match[3])
        if "." not in digits and float(digits) <= 100:
            continue
        value = Decimal(digits) if "." in digits else Decimal(digits).normalize()
        half_step = 0.505 * 10.0 ** (min(value.as_tuple().exponent, len(digits) - 2) + power)
        if not any(abs(float(value) * 10.0**power - number) <= half_step for number in known):
            missing.append(match[0])
    return missing


def test_the_prose_check_notices_a_stale_figure():
    prose = r"By (1.3) it is 0.416, or 42%, not 0.417; 31,400 h; $2.7 \times 10^{-5}$; 7.9%; 560"
    assert unsupported(prose, "0.4164 31352 2.66e-05 0.0775 559") == ["0.417", "7.9%"]


@each(CHAPTERS)
def test_figures_in_the_prose_come_from_the_code(path):
    outputs = [output for cell in cells(path, "code") for output in cell.outputs]
    shown = [output.get("text") or output.data["text/plain"] for output in outputs]
    controls = [c for name in tags(path, "calculator") for c in declared(Calculator)[name].controls]
    shown += [str(list(control.steps)) for control in controls]
    assert unsupported(text_of(path, "markdown"), "\n".join([text_of(path, "code"), *shown])) == []


@each(CHAPTERS, SOLUTIONS, LOOK_UP)
def test_stored_outputs_are_fresh_and_clean(path):
    notebook = notebooks.read(path)
    assert stored_outputs.is_fresh(notebook), "run: python run.py refresh"
    assert list(stored_outputs.faults(notebook)) == []


@each(CHAPTERS)
def test_equations_and_exercises_are_numbered_in_order(path):
    prose, chapter = text_of(path, "markdown"), int(path.name[:2])
    for pattern in (r"\\tag\{(.*?)\}", r"<!-- \{exercise\} -->\n### Exercise (\d+\.\d+)"):
        numbers = re.findall(pattern, prose)
        assert len(numbers) >= 6
        assert numbers == [f"{chapter}.{n}" for n in range(1, len(numbers) + 1)]


@each(CHAPTERS)
def test_every_exercise_is_solved_and_every_check_is_confirmed(path):
    prose = text_of(path, "markdown")
    marks = re.findall(r"<!-- \{(exercise|solution)\} -->", prose)
    assert marks == ["exercise", "solution"] * prose.count("### Exercise")
    for cell in cells(path, "code"):  # JupyterLab shows the first line of a folded cell
        assert cell.source.startswith("# The solution") == (
            "solution" in cell.metadata.get("tags", [])
        )
    keyed = sorted(
        name for name in declared(Exercise) if int(name.split(".")[0]) == int(path.name[:2])
    )
    assert sorted(tags(path, "exercise")) == sorted(tags(path, "confirmed")) == keyed


@each(CHAPTERS)
def test_a_chapter_has_two_calculators_and_a_lab(path):
    assert len(set(tags(path, "calculator"))) >= 2
    assert f"../labs/lab{path.name}" in text_of(path, "markdown")
    assert (LABS / f"lab{path.name}").exists()


@pytest.mark.parametrize("kind", [Calculator, Picture])
def test_everything_declared_is_shown_once(kind):
    code = "\n".join(text_of(path, "code") for path in notebooks.within(CHAPTERS))
    shown = re.findall(rf'book\.{kind.__name__.lower()}\("(\w+)"\)', code)
    assert sorted(shown) == sorted(declared(kind))


def test_the_contents_list_exactly_the_chapters_and_labs_that_exist():
    parts = yaml.safe_load((ROOT / "_toc.yml").read_text("utf-8"))["parts"]
    entries = [e for part in parts for c in part["chapters"] for e in (c, *c.get("sections", []))]
    listed = {ROOT / f"{e['file']}.ipynb" for e in entries if not e["file"].startswith("book/")}
    assert listed == set(notebooks.within(CHAPTERS, LABS))
