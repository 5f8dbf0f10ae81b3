"""`sparekit handout`."""

import csv
import json
import re

import openpyxl
import pytest
from support.notebooks import run_lab

from sparekit import book
from sparekit._frontends.cli import main
from sparekit._frontends.labs import handout
from tools import notebooks
from tools.notebooks import LABS, SOLUTIONS

IDENTIFIERS = ["s1", "Э-31/07", "Э-31:07", 'a"b\\', "../../a", "CON", "=1+1"]


@pytest.fixture
def make(tmp_path):
    def make(*options, name="out", identifiers=IDENTIFIERS):
        with (roster := tmp_path / "roster.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([["id", "name"], *([i, "=A1"] for i in identifiers)])
        return main(
            ["handout", "--roster", str(roster), "--output", str(tmp_path / name), *options]
        )

    return make


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_it_holds_every_lab_and_no_solution(make, tmp_path):
    assert make(identifiers=["s1"]) == 0
    for folder in ("everyone", "students/s1"):
        found = sorted((tmp_path / "out/handout" / folder).glob("*.ipynb"))
        assert [path.name for path in found] == [path.name for path in notebooks.within(LABS)]
        for path in found:
            assert not re.search("SOLUTION|MARK SCHEME", path.read_text("utf-8"))
            assert not any(cell.get("outputs") for cell in notebooks.read(path).cells)
            assert f'STUDENT = "{folder.partition("/")[2]}"' in notebooks.read(path).cells[1].source


def test_each_students_notebook_opens_on_their_own_data(make, tmp_path):
    assert make("--lab", "0", "--course", 'Year "27"') == 0
    listed = openpyxl.load_workbook(tmp_path / "out/key/students.xlsx").active
    assert all(cell.data_type == "s" for row in listed.iter_rows() for cell in row)
    students = list(listed.values)[1:]
    assert [row[0] for row in students] == IDENTIFIERS
    for identifier, _, name, _ in students:
        home = tmp_path / "out/handout/students" / name
        lab = run_lab(home / "lab00_redundancy.ipynb", "")[0]["lab"]
        assert repr(lab.data) == repr(book.Lab(0, identifier, course='Year "27"').data)
        data = {row["name"]: float(row["value"]) for row in rows(home / "data.csv")}
        assert data == {name: getattr(lab.data, name) for name in dir(lab.data)}
    assert len(list((tmp_path / "out/handout/students").iterdir())) == len(IDENTIFIERS)


def test_the_key_is_what_the_solved_master_finds(make, tmp_path):
    make("--lab", "0", identifiers=["s1"])
    solved, _ = run_lab(SOLUTIONS / "lab00_redundancy.ipynb", "s1")
    key = rows(tmp_path / "out/key/lab00.csv")
    assert sum(float(row["points"]) for row in key) == pytest.approx(
        solved["lab"].max_points, abs=0.05
    )
    for row in key:
        found = eval(row["answer"], solved)
        assert found == pytest.approx(float(row["value"]), rel=1e-6)
        if row["accepted from"]:
            assert float(row["accepted from"]) <= found <= float(row["accepted to"])


def test_the_course_seed_changes_everyones_answers_and_workers_do_not(make, tmp_path, monkeypatch):
    make("--lab", "1", "--course", "2026", name="a")
    make("--lab", "1", "--course", "2027", name="b")
    monkeypatch.setattr(handout, "_WORTH_SHARING", 0)
    make("--lab", "1", "--course", "2026", name="c")
    first, second, again = (rows(tmp_path / name / "key/lab01.csv") for name in "abc")
    assert first == again
    changed = {a["student id"] for a, b in zip(first, second, strict=True) if a != b}
    assert len(changed) == len(IDENTIFIERS)


def test_nothing_is_overwritten_or_left_half_written(make, tmp_path, capsys, monkeypatch):
    (tmp_path / "used").mkdir()
    (tmp_path / "used/marks.json").write_text(json.dumps([5]))
    assert make("--lab", "0", name="used") == 2
    assert make("--lab", "99") == 2
    assert re.search(
        r"already holds something(.|\n)*lab must be one of 0, 1", capsys.readouterr().err
    )

    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(handout, "table_bytes", interrupt)
    assert make("--lab", "0") == 130
    assert list((tmp_path / "out").iterdir()) == []
    assert [path.name for path in (tmp_path / "used").iterdir()] == ["marks.json"]
