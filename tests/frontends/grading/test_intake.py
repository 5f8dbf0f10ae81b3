"""Finding each student's notebook. No kernel runs here."""

import os

import pytest
from support.grading import Work, zipped

from sparekit._frontends.files.roster import Student, read_roster
from sparekit._frontends.grading import uploads
from sparekit._frontends.grading.intake import Intake
from sparekit._frontends.grading.owners import Owners


def intake(course, source=None, labs=()):
    roster = read_roster(course.roster)
    return Intake(source or course.inbox, roster, labs=labs, skip=course.output)


def owners(found):
    return [submission.student.identifier for submission in found.submissions]


@pytest.mark.parametrize(
    ("path", "owner"),
    [
        ("Ann Lee_7_assignsubmission_file/s2.ipynb", "s1"),
        ("Алена Иванова_15_assignsubmission_file_/lab.ipynb", "s2"),
        ("Lee Ann_15_assignsubmission_file_lab12.ipynb", "s1"),
        ("leeann_123_456_lab12_fleets-1.ipynb", "s1"),
        ("wubo_LATE_123_456_s1.ipynb", "007"),
        ("Lab 12_s2_attempt_2026-10-01-12-30-00_lab12.ipynb", "s2"),
        ("Autumn/007/lab12_fleets.ipynb", "007"),
        ("lab12_S1 (1).ipynb", "s1"),
        ("007.ipynb", "007"),
    ],
)
@pytest.mark.parametrize("as_zip", [False, True])
def test_layouts(course, path, owner, as_zip):
    work = Work("")
    source = course.hand_in(zipped({path: work}), "all.zip") if as_zip else None
    course.hand_in(work, path)
    assert owners(intake(course, source)) == [owner]


def test_numbers_in_a_path_are_not_taken_for_short_identifiers():
    known = Owners([Student("1"), Student("12"), Student("2345", "Ann Lee")])
    assert known.of(["group 1", "lab 12 (1).ipynb"]) == []
    assert known.of(["Bo Wu_2345_assignsubmission_file", "lab.ipynb"]) == []
    assert known.of(["12", "lab.ipynb"]) == [Student("12")]


def test_namesakes_are_told_apart_by_student_or_reported(course):
    course.roster.write_text("id,name\na,Ann Lee\nb,Ann Lee\n")
    course.hand_in(Work("b"), "Ann Lee_1_assignsubmission_file/x.ipynb")
    course.hand_in(Work(""), "Ann Lee_2_assignsubmission_file/x.ipynb")
    found = intake(course)
    assert owners(found) == ["b"]
    assert "fits Ann Lee (a) and Ann Lee (b)" in found.notes[0]


@pytest.mark.parametrize("page", ["cp866", "cp1251", "utf-8"])
def test_cyrillic_names_in_an_old_zip(course, page):
    raw = "Иванова Алёна".encode(page)
    data = zipped({"#" * len(raw) + "/x.ipynb": Work("")}).replace(b"#" * len(raw), raw)
    (found,) = intake(course, course.hand_in(data, "all.zip")).submissions
    assert (found.student.identifier, found.file) == ("s2", "Иванова Алёна/x.ipynb")


def test_inner_zips_and_clutter(course):
    clutter = {"__MACOSX/._a.ipynb": b"\0", ".ipynb_checkpoints/a.ipynb": Work(), "a.png": b"."}
    inner = zipped({"labs\\a.ipynb": Work("")} | clutter)
    found = intake(course, course.hand_in(zipped({"s1/work.zip": inner}), "all.zip"))
    assert [s.file for s in found.submissions] == ["s1/work.zip/labs/a.ipynb"]
    assert not found.notes


def test_a_zip_writes_nothing(course):
    names = ["../../s1.ipynb", f"{course.folder}/s2.ipynb"]
    source = course.hand_in(zipped({name: Work("") for name in names}), "deep/all.zip")
    before = set(course.folder.rglob("*"))
    assert owners(intake(course, source)) == ["s1", "s2"]
    assert set(course.folder.rglob("*")) == before


def test_zips_too_deep_or_too_large_are_reported(course, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_FILE_BYTES", 10**6)
    data = zipped({"a.ipynb": Work()})
    for _ in range(3):
        data = zipped({"a.zip": data})
    course.hand_in(data, "s1.zip")
    course.hand_in(zipped({"a.ipynb": bytes(2 * 10**6)}), "s2.zip")
    deep, large = intake(course).notes
    assert "nested more than 3 deep" in deep
    assert "larger than 1 MB" in large


@pytest.mark.parametrize("data", [b"", bytes(Work())[:900], b"[1]", b"\x89PNG\0\0\xff"], ids=len)
@pytest.mark.parametrize("name", ["a.ipynb", "a.zip"])
def test_a_corrupt_file_is_named(course, data, name):
    course.hand_in(data, f"s1/{name}")
    course.hand_in(Work("s2"), "s2/a.ipynb")
    found = intake(course)
    assert owners(found) == ["s2"]
    assert found.notes[0].startswith(f"Corrupt: s1/{name}, from Ann Lee (s1),")


def test_the_later_of_two_counts_unless_it_is_blank(course):
    for time, (name, work) in enumerate(
        {"c": Work(), "b": Work(), "a": Work(solved=False)}.items()
    ):
        os.utime(course.hand_in(work, f"s1/{name}.ipynb"), (1e9 + 60 * time,) * 2)
    course.hand_in(Work("s1"), "stranger/copy.ipynb")
    (found,) = intake(course).submissions
    assert found.file == "s1/b.ipynb"
    assert all(name in found.notes[0] for name in ("double", "s1/a.", "s1/c.", "stranger/copy."))


def test_what_is_left_out_is_named(course):
    course.hand_in(Work("x9"), "x9/a.ipynb")
    course.hand_in(Work(lab=5), "s1/lab12_fleets.ipynb")
    course.hand_in(b"%PDF", "s2/report.pdf")
    lab, stranger, pdf = intake(course, labs=[12]).notes
    assert "is lab 5" in lab
    assert "x9/a.ipynb" in stranger
    assert "'x9', which is not on the roster" in stranger
    assert "s2/report.pdf, from Иванова" in pdf


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251", "gbk"])
def test_a_notebook_saved_by_an_editor_is_read_or_flagged(course, encoding):
    work = Work().set("q8", "Нанять больше.")
    work.cells[:] = [work[name] for name in ("student", "setup", "q8")]
    course.hand_in(bytes(work).decode().encode(encoding))
    (found,) = intake(course).submissions
    readable = found.blank.written_answer(found.notebook) == "Нанять больше."
    assert readable == (not found.notes) == (encoding != "gbk")
