"""One output folder over a term: the lecturer's marks, late work, and interrupted runs."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time

import openpyxl
import psutil
import pytest
from support.grading import FULL, Course, Work

from sparekit._frontends.commands import grade

SCRIPT = "=1+1 <script>alert(1)</script>\x07"


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    course = Course(tmp_path_factory.mktemp("term"))
    course.hand_in(Work().set("q8", "Hire more."))
    course.hand_in(
        Work("007").set("q8", SCRIPT).set("q4", f"raise OSError({SCRIPT!r})"), "007.ipynb"
    )
    course.report = course.grade()
    return course


@pytest.fixture
def graded(first_run, course):
    shutil.copytree(first_run.folder, course.folder, dirs_exist_ok=True)
    return course


def test_both_gradebooks_agree_and_the_missing_are_named(first_run):
    assert "Missing: Иванова Алёна Петровна (s2)." in first_run.report
    header, *rows = openpyxl.load_workbook(first_run.output / "gradebook.xlsx").active.values
    assert header == tuple(first_run.row())
    assert [row[0] for row in rows] == ["s1", "s2", "007"]
    assert rows[0][4:13] == (*FULL, None, 17)
    assert rows[1][4:14] == (*[None] * 9, "no notebook")


def test_text_stays_text(graded):
    graded.roster.write_text("id,name\ns1,=cmd()\n007,<img src=x>\n")
    graded.grade()
    assert graded.row()["name"] == "'=cmd()"
    for name, cell in (("gradebook", "B2"), ("marks/lab12", "C3")):
        found = openpyxl.load_workbook(graded.output / f"{name}.xlsx").active[cell]
        assert (found.value[0], found.data_type) == ("=", "s")
    for page in (graded.feedback("007"), (graded.output / "written/lab12.html").read_text("utf-8")):
        assert "&lt;script&gt;" in page
        assert "<script" not in page
        assert "<img" not in page


def test_typed_marks_count_and_survive_a_regrade(graded):
    sheet = graded.type({"written mark": "2,5", "comment": "Хорошо", "override q1": 0})
    typed = sheet.read_bytes()
    (sheet.parent / "~$lab12.xlsx").write_bytes(b"open in Excel")
    assert "Notebooks run: 0. Unchanged: 2." in graded.grade()
    assert "Notebooks run: 2." in graded.grade("--regrade")
    assert graded.points(questions=8) == [0, *FULL[1:], 2.5]
    assert graded.row()["lab12 total"] == "17.5"
    assert "Хорошо" in graded.feedback()
    assert sheet.read_bytes() == typed
    assert not (sheet.parent / "lab12-2.xlsx").exists()


def test_a_mark_is_flagged_when_its_answer_changes(graded):
    graded.type({"written mark": 1, "override q2": 1})
    graded.hand_in(Work().set("q8", "Hire many more."))
    assert "changed since its written mark was typed" in graded.grade()
    assert "written mark" in graded.row()["lab12 notes"]
    assert "override" not in graded.row()["lab12 notes"]
    assert graded.row()["lab12 q8"] == "1"
    graded.type({"written mark": 3}, "lab12-2")
    assert "changed since" not in graded.grade()
    assert graded.points(questions=8) == [2, 1, *FULL[2:], 3]


def test_a_sheet_saved_as_csv_by_excel_and_a_row_added_by_hand(graded):
    sheet = graded.output / "marks/lab12.xlsx"
    version = list(openpyxl.load_workbook(sheet).active.values)[2][-1]
    text = f"student id;written mark;comment;version\n7;1,5;Неплохо;{version}\ns2;3;;\n"
    sheet.with_suffix(".csv").write_text(text, "cp1251")
    graded.grade()
    assert (graded.row("007")["lab12 q8"], graded.row("s2")["lab12 total"]) == ("1.5", "3")


@pytest.mark.parametrize("mark", ["good", 4, -1])
def test_a_bad_mark_is_named_and_not_counted(graded, mark):
    graded.type({"written mark": mark})
    assert "Not counted: marks/lab12.xlsx, row 2, column 'written mark'" in graded.grade()
    assert graded.row()["lab12 q8"] == ""


def test_a_damaged_sheet_leaves_the_gradebook_as_it_was(graded):
    sheet = graded.type({"written mark": 2})
    graded.grade()
    sheet.write_bytes(sheet.read_bytes()[:500])
    assert "lab12.xlsx" in graded.grade(status=2)
    assert graded.row()["lab12 q8"] == "2"


def test_an_edited_gradebook_is_kept(graded):
    (graded.output / "gradebook.csv").write_text("my own notes")
    assert "Edited: gradebook.csv" in graded.grade()
    assert (graded.output / "gradebook-edited-1.csv").read_text() == "my own notes"
    assert graded.points() == FULL


def test_another_lab_and_a_late_file_keep_earlier_marks(graded):
    graded.type({"written mark": 2})
    (late := graded.folder / "late.ipynb").write_bytes(bytes(Work("007")))
    (other := graded.folder / "other.ipynb").write_bytes(bytes(Work("s2", lab=5)))
    graded.grade(source=late)
    graded.grade(source=other)
    assert "Bo Wu (007) keeps the marks of late.ipynb" in graded.grade()
    assert graded.points(questions=8) == [*FULL, 2]
    assert graded.points("007") == FULL
    assert graded.row("s2")["lab05 total"] == "17"


def test_state_of_another_format_is_refused_and_damaged_state_is_redone(graded):
    file = graded.output / "state/lab12-s1.json"
    file.write_text(json.dumps(json.loads(file.read_text()) | {"format": 2}))
    assert "has format 2" in graded.grade(status=2)
    file.write_text("{")
    assert "Notebooks run: 1. Unchanged: 1." in graded.grade()


def test_the_wrong_course_stops_everything(course):
    for student, seed in {"s1": "autumn", "s2": "Autumn", "007": ""}.items():
        course.hand_in(Work(student, course=seed), f"{student}.ipynb")
    assert '--course "autumn"' in course.grade(status=2)
    assert not course.output.exists()


def test_a_limit_too_low_for_any_lab_gives_no_marks(course):
    slow = Work().prefix("q1", "import time\ntime.sleep(30)")
    course.hand_in(slow)
    assert "NOT GRADED: s1/lab.ipynb" in course.grade("--memory-mb", 1)
    assert not list(course.output.glob("state/lab*"))


def test_without_the_extra_it_says_what_to_install(course, monkeypatch):
    monkeypatch.setattr(grade, "find_spec", lambda name: None if name == "nbclient" else name)
    assert "needs nbclient" in course.grade(status=2)


def test_the_other_commands_stay_light():
    heavy = {"nbclient", "ipykernel", "psutil", "zmq", "matplotlib"}
    code = f"import sys, sparekit._frontends.cli; print(len({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "0"


def spawning(file):
    """Code that starts a child, records both process ids, and never ends."""
    return (
        "import os, pathlib, subprocess, sys, time\n"
        "child = subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(200)'])\n"
        f"pathlib.Path({str(file)!r}).write_text(f'{{os.getpid()}} {{child.pid}}')\n"
        "time.sleep(200)"
    )


def eventually(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


def have_ended(file):
    def ended(pid):
        try:
            return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return eventually(lambda: all(map(ended, file.read_text().split())))


def test_a_timeout_leaves_no_process(course):
    file = course.folder / "pids"
    assert course.marks_for(Work().append("q1", spawning(file)), "--cell-seconds", 2) == FULL
    assert have_ended(file)


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send these signals to one process")
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_an_interrupted_run_leaves_no_process_and_resumes(course, name, status):
    file = course.folder / "pids"
    course.hand_in(Work())
    course.hand_in(Work("s2").append("q1", spawning(file)), "s2.ipynb")
    code = (
        "import signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "from sparekit._frontends.cli import main; sys.exit(main())"
    )
    with subprocess.Popen([sys.executable, "-c", code, *course.arguments("--jobs", 1)]) as run:
        started = eventually(lambda: file.exists() and file.read_text())
        run.send_signal(getattr(signal, name))
    assert (started, run.returncode) == (True, status)
    assert have_ended(file)
    course.hand_in(Work("s2"), "s2.ipynb")
    assert "Notebooks run: 1. Unchanged: 1." in course.grade()
    assert course.points() == course.points("s2") == FULL
