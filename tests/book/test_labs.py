"""Every lab: its master, its student edition and its variants."""

import json
import re
from pathlib import Path

import pytest
from nbclient import NotebookClient
from nbgrader.nbgraderformat import MetadataValidator
from nbgrader.utils import determine_grade
from support.notebooks import cells, each

import sparekit as sk
from sparekit import book
from sparekit._frontends.answers.function_key import FunctionKey
from sparekit._frontends.answers.keys import Key, Whole
from tools import notebooks
from tools.notebooks import LABS, SOLUTIONS


def graded(notebook, kind):
    return [
        cell
        for cell in notebook.cells
        if cell.cell_type == kind and cell.metadata.get("nbgrader", {}).get("grade")
    ]


def new_lab(path, student="", **options):
    return book.Lab(int(path.name[3:5]), student, **options)


def keys(lab):
    return [question.keys(lab.data) for question in lab._definition.questions]


@each(SOLUTIONS)
def test_nbgrader_reads_the_master_and_its_full_marks(path):
    master, lab = notebooks.read(path), new_lab(path)
    MetadataValidator().validate_nb(master)
    points = [question.points for question in lab._definition.questions]
    assert [determine_grade(cell) for cell in graded(master, "code")] == [(p, p) for p in points]
    (written,) = graded(master, "markdown")
    points.append(lab._definition.written_points)
    assert written.metadata.nbgrader.points == points[-1]
    prose = "\n".join(cell.source for cell in cells(path, "markdown"))
    headings = re.findall(r"^## Question (\d+)\..*\((\d+) points?\)$", prose, re.M)
    assert [(int(n), int(p)) for n, p in headings] == list(enumerate(points, 1))
    assert 6 <= len(points) <= 10
    assert any(isinstance(key, FunctionKey) for asked in keys(lab) for key in asked)


@each(LABS)
def test_the_blank_lab_runs_to_its_end_and_earns_nothing(path):
    notebook = NotebookClient(notebooks.read(path), kernel_name="python3").execute()
    for cell in graded(notebook, "code"):
        assert determine_grade(cell)[0] == 0
        verdicts = cell.outputs[0].data["text/plain"].splitlines()
        assert all("Not answered yet" in verdict for verdict in verdicts)
    assert re.search(r"All checked questions +0 ", notebook.cells[-1].outputs[0].data["text/plain"])


@each(SOLUTIONS)
def test_the_student_edition_is_up_to_date_and_holds_no_solution(path):
    edition = notebooks.read(LABS / path.name)
    assert edition == notebooks.student_edition(notebooks.read(path)), "run: python run.py refresh"
    assert not re.search("SOLUTION|MARK SCHEME", json.dumps(edition))
    assert not any(cell.get("outputs") for cell in edition.cells)


def test_every_lab_has_a_master():
    assert [p.name for p in notebooks.within(LABS)] == [p.name for p in notebooks.within(SOLUTIONS)]


@each(SOLUTIONS)
def test_variants_never_change(path):
    """The stored values are a promise to students: add to them, but never edit them."""
    stored = json.loads(
        (Path(__file__).parent / "variants" / f"{path.stem}.json").read_text("utf-8")
    )
    for student, values in stored.items():
        data = new_lab(path, student).data
        assert {name: getattr(data, name) for name in dir(data)} == values


@each(SOLUTIONS)
def test_slips_are_named_and_no_verdict_shows_the_answer(path):
    for key in (key for asked in keys(new_lab(path)) for key in asked):
        for message, slip in key.slips.items():
            assert key.judge(slip) == (False, message)
        if isinstance(key, Key) and not isinstance(key, Whole):
            told = " ".join(rule.verdict.message for rule in key.rules) + key.otherwise.message
            assert f"{key.value:.3g}" not in told


def test_identifiers_ignore_case_and_spacing_but_not_the_course():
    table = repr(book.Lab(0, "Anna  Й").data)
    assert table == repr(book.Lab(0, " anna и\u0306 ").data)
    assert table != repr(book.Lab(0, "Anna Й", course="2027").data)
    assert table != repr(book.Lab(0, "Anna").data)


def test_a_check_gives_partial_points_and_the_last_one_counts():
    lab = book.Lab(0, "s1")
    right = [key.value for key in keys(lab)[0]]
    assert lab.check(1, *right) == 2
    assert repr(lab.check(1, right[0], right[1] / 8760)) == "1.0"
    assert lab.points == 1


@pytest.mark.parametrize(
    ("action", "error", "message"),
    [
        (lambda: book.Lab(99), sk.InputError, "no lab '99'"),
        (lambda: book.Lab(0, ...), sk.InputError, "student must be text in quotes"),
        (lambda: book.Lab(0).check(8, 1), sk.InputError, "from 1 to 7"),
        (lambda: book.Lab(0).data.voyag, AttributeError, "it has voyage"),
        (lambda: setattr(book.Lab(0).data, "voyage", 1), AttributeError, "cannot be changed"),
    ],
)
def test_misuse_is_explained(action, error, message):
    with pytest.raises(error, match=message):
        action()
