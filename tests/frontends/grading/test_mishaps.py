"""What students do to notebooks, run in real kernels."""

import copy
import dataclasses

import pytest
from support.grading import FULL, Work

from sparekit._frontends.answers.function_key import FunctionKey
from sparekit._frontends.grading import process
from sparekit._frontends.grading.blanks import blanks
from sparekit._frontends.labs.definition import Question
from sparekit._frontends.labs.variants import Variant
from tools.notebooks import SOLUTIONS

WITHOUT_Q4 = [2, 2, 3, 0, 3, 2, 3]
HASTY = ("--cell-seconds", 3)


def test_every_master_earns_full_marks(course):
    labs = [int(path.name[3:5]) for path in sorted(SOLUTIONS.glob("lab*.ipynb"))]
    for lab in labs:
        course.hand_in(Work("s2", lab=lab, course="Осень"), f"s2/{100 - lab}.ipynb")
    report = course.grade("--course", "осень")
    assert "Check:" not in report
    for lab in labs:
        most = [question.points for question in blanks()[lab].definition.questions]
        assert course.points("s2", lab, len(most)) == most, lab
        page = (course.output / f"feedback/lab{lab:02}/s2.html").read_text("utf-8")
        assert "went wrong" not in page, lab


def test_a_blank_lab_earns_nothing_and_is_told_no_answer(course):
    assert course.marks_for(Work(solved=False).set("q1", "stopped = 1234.5")) == [0] * 7
    assert course.row()["lab12 q8"] == "0"
    lab = blanks()[12].definition
    data = Variant(lab.parameters, lab=12, student="s1", course="")
    page = course.feedback()
    assert "stopped = 1234.5" in page
    assert not any(f"{key.value:.6f}"[:4] in page for key in lab.questions[0].keys(data))


def test_duplicated_cells(course):
    work = Work()
    work.cells.insert(work.cells.index(work["q1-check"]), Work(solved=False)["q1"])
    work.cells.insert(work.cells.index(work["q5-check"]), Work(solved=False)["q5"])
    work.cells += copy.deepcopy([work["q2"], work["q2-check"], work["setup"]])
    assert course.marks_for(work) == FULL


def test_deleted_cells_cost_only_their_own_answers(course):
    work = Work().delete("student", "setup", "q4", "q1-check", "q6-check", "summary")
    assert course.marks_for(work.append("q7", "stopped_by_shop = degraded = 0")) == WITHOUT_Q4


def test_a_deleted_locked_cell_is_restored(course):
    course.hand_in(Work(lab=13).delete("lives"))
    course.grade()
    assert course.points(lab=13) == [q.points for q in blanks()[13].definition.questions]


def test_split_cells(course):
    work = Work()
    first, _, second = work["q1"]["source"].partition("stopped = data")
    work.set("q1", first).before("q1-check", "stopped = data" + second)
    work.set("q8", "First half.").before("summary", "Second half.", cell_type="markdown")
    assert course.marks_for(work) == FULL
    assert "First half.\n\nSecond half." in course.feedback()


def test_cells_of_the_wrong_type(course):
    work = Work().set("q8", "Hire more.")
    for name, kind in {"q1": "markdown", "q2": "raw", "q3-check": "raw", "q8": "code"}.items():
        work[name]["cell_type"] = kind
    assert course.marks_for(work) == FULL
    assert "<blockquote>Hire more.</blockquote>" in course.feedback()
    assert "went wrong" not in course.feedback()


def test_cells_typed_again_without_ids_in_a_renamed_file(course):
    work = Work().set("q8", "Hire more.").append("q7", "recovery = 0")
    work.set("q4-check", "lab.check(\n    4,\n    recovery,\n)").prefix("q5", "del recovery")
    for cell in work.cells:
        cell.update(id="", metadata={})
    course.hand_in(work, "s1/итог (2).txt")
    course.grade()
    assert course.points() == FULL
    assert "<blockquote>Hire more.</blockquote>" in course.feedback()


def test_a_syntax_error_costs_only_its_statement(course):
    work = Work().prefix("q1", "print(data").set("q4", "recovery = 3 +* 2")
    assert course.marks_for(work) == WITHOUT_Q4
    assert course.feedback().count("SyntaxError") == 2


def test_input_and_exit(course):
    work = Work().prefix("q1", "name = input('Who?')").set("q4", "import sys\nsys.exit()\nexit()")
    assert course.marks_for(work) == WITHOUT_Q4
    assert "nobody is there to type" in course.feedback()


def test_an_endless_loop_that_also_prints(course):
    work = Work().set("q4", "while True:\n    print('more' * 100)")
    assert course.marks_for(work, *HASTY) == WITHOUT_Q4
    assert "past the limit of 3 s" in course.feedback()
    assert "met a limit" in course.report


def test_an_endless_function_that_ignores_interrupts(course):
    code = "def fully_working(a, b):\n    while True:\n        try:\n            sum(range(10**15))"
    work = Work().set("q3", code + "\n        except BaseException:\n            pass")
    assert course.marks_for(work, *HASTY) == [2, 2, 0, 2, 3, 2, 3]


@pytest.mark.parametrize("method", sorted({process.START_METHOD, "spawn"}))
def test_a_crashed_kernel(course, monkeypatch, method):
    monkeypatch.setattr(process, "START_METHOD", method)
    work = Work().append("q2", "import os\nos._exit(1)").set("q4", "")
    assert course.marks_for(work) == WITHOUT_Q4
    assert "crashed the kernel" in course.feedback()


def test_too_much_memory(course):
    hoard = "import time\nfor _ in range(1):\n    heap = np.ones(10**8)\n    time.sleep(30)"
    assert course.marks_for(Work().set("q4", hoard), "--memory-mb", 600) == WITHOUT_Q4
    assert "more than 600 MB" in course.feedback()


def test_a_flood_of_output_costs_nothing(course):
    flood = "for _ in range(100_000):\n    print('x' * 1000)\ndisplay('y' * 10**7)"
    assert course.marks_for(Work().prefix("q1", flood)) == FULL
    assert "The rest was dropped" in course.feedback()
    assert sum(path.stat().st_size for path in course.output.rglob("*.*")) < 200_000


def test_numpy_scalars_text_and_things_that_are_no_number(course):
    work = Work().append("q1", "stopped, degraded = np.float32(stopped), np.array(degraded)")
    work.append("q2", "couriers = np.int8(couriers)")
    work.append("q4", "recovery = str(recovery).replace('.', ',')")
    work.append("q7", "best_repairers, least_cost = np.array([best_repairers]), np.ones(3)")
    assert course.marks_for(work) == [*FULL[:6], 1.5]


def test_an_edited_check_earns_nothing(course):
    work = Work().set("q4", "recovery = 1\nlab._earned[4] = 2\nlab.check = lambda *_: 2")
    assert course.marks_for(work.set("q4-check", "2.0")) == WITHOUT_Q4


def test_another_identifier_changes_nothing(course):
    work = Work("007").append("setup", "data = book.Lab(12, 's2', course='x').data")
    assert course.marks_for(work) == FULL
    assert "STUDENT is '007', which belongs to Bo Wu" in course.report
    assert "Bo Wu" not in course.feedback()


def test_answers_from_changed_data_are_wrong(course):
    other = "import types\ndata = types.SimpleNamespace(**data._values)\ndata.sites *= 2"
    assert course.marks_for(Work().append("setup", other))[0] == 0


def test_a_function_that_knows_only_the_checks_cases_fails(course, monkeypatch):
    key = FunctionKey(
        "fully_working",
        lambda x: 2 * x,
        cases=[{"x": 1}, {"x": 2}],
        hint="",
        unseen=lambda draw: {"x": draw.randint(3, 99)},
    )
    lab = blanks()[12].definition
    questions = [*lab.questions[:2], Question(3, lambda _: [key]), *lab.questions[3:]]
    changed = dataclasses.replace(lab, questions=questions)
    monkeypatch.setitem(vars(blanks()[12]), "definition", changed)
    course.hand_in(Work("s2").set("q3", "fully_working = lambda x: x + x"), "s2.ipynb")
    memorised = Work().set("q3", "fully_working = lambda x: {1: 2, 2: 4}.get(x, 0)")
    assert course.marks_for(memorised)[2] == 0
    assert course.points("s2")[2] == 3


def test_a_notebook_out_of_time_keeps_what_it_had_earned(course):
    work = Work().set("q4", "while True: pass")
    assert course.marks_for(work, *HASTY, "--notebook-seconds", 3) == [2, 2, 3, 0, 0, 0, 0]
    assert "had used its 3 s" in course.feedback()
