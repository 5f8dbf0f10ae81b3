"""`sparekit grade` against `nbgrader autograde`: python -m benchmarks.grading [SUBMISSIONS]

Both grade the same notebooks of lab 5, and must give the same marks. Processor time includes
every kernel, and is measured on Linux only.
"""

import argparse
import copy
import csv
import ctypes
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from functools import partial
from pathlib import Path

import nbformat
from nbgrader.api import Gradebook

from tools.notebooks import SOLUTIONS

from .report import seconds, show

MASTER = SOLUTIONS / "lab05_periodic.ipynb"
QUESTIONS = range(1, 8)
#: What the students add to a right answer, in turn.
MISTAKES = [
    ("q1", ""),
    ("q5", "probes_damp = 1 - probes_damp"),
    ("q4", "both_mttf /= 24"),
    ("q6", "two_holes = cooling_period = ..."),
    ("q7", "exact_spares = exact_spares + 1\nprint(not_defined)"),
]
NBGRADER = [sys.executable, "-m", "nbgrader"]
SPAREKIT = [sys.executable, "-c", "from sparekit._frontends.cli import main; exit(main())"]
_ADOPT_ORPHANS = 36  # PR_SET_CHILD_SUBREAPER

Marks = dict[str, list[float]]


def build_course(folder: Path, students: list[str]) -> None:
    (source := folder / "source/lab").mkdir(parents=True)
    shutil.copy(MASTER, source)
    (folder / "nbgrader_config.py").write_text('c.CourseDirectory.course_id = "spares"\n')
    (folder / "roster.csv").write_text("\n".join(["student id", *students]))
    run([*NBGRADER, "generate_assignment", "lab"], folder)
    released = nbformat.read(folder / "release/lab" / MASTER.name, 4)
    solved = {cell.id: cell.source for cell in nbformat.read(MASTER, 4).cells}
    for index, student in enumerate(students):
        notebook = copy.deepcopy(released)
        question, mistake = MISTAKES[index % len(MISTAKES)]
        for cell in notebook.cells:
            if cell.metadata.get("nbgrader", {}).get("solution"):
                cell.source = solved[cell.id] + f"\n{mistake}" * (cell.id == question)
            cell.source = cell.source.replace('STUDENT = ""', f'STUDENT = "{student}"')
        (target := folder / "submitted" / student / "lab").mkdir(parents=True)
        nbformat.write(notebook, target / MASTER.name)


def run(command: list[str], folder: Path) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    if done.returncode:
        sys.exit(done.stdout + done.stderr)


def processor_seconds() -> float:
    """Return the time used by all descendants. An orphan counts only once it is waited for."""
    if sys.platform != "linux":
        return float("nan")
    ctypes.CDLL(None).prctl(_ADOPT_ORPHANS, 1, 0, 0, 0)
    with suppress(ChildProcessError):
        while True:
            os.wait()
    return os.times().children_user + os.times().children_system


def measure(command: list[str], folder: Path) -> tuple[float, float]:
    before = processor_seconds()
    wall = seconds(partial(run, command, folder))
    return wall, processor_seconds() - before


def nbgrader_marks(folder: Path, students: list[str]) -> Marks:
    with Gradebook(f"sqlite:///{folder / 'gradebook.db'}", "spares") as book:
        return {
            student: [
                book.find_grade(f"q{number}-check", MASTER.stem, "lab", student).score
                for number in QUESTIONS
            ]
            for student in students
        }


def sparekit_marks(output: Path) -> Marks:
    with (output / "gradebook.csv").open(encoding="utf-8-sig", newline="") as file:
        return {
            row["student id"]: [float(row[f"lab05 q{number}"]) for number in QUESTIONS]
            for row in csv.DictReader(file)
        }


def main(count: int = 100) -> None:
    students = [f"s{number:03}" for number in range(count)]
    with tempfile.TemporaryDirectory() as name:
        build_course(folder := Path(name), students)
        times = {"nbgrader autograde": measure([*NBGRADER, "autograde", "lab"], folder)}
        expected = nbgrader_marks(folder, students)
        for output, options in {"all": [], "one": ["--jobs", "1"]}.items():
            files = ["submitted", "--roster", "roster.csv", "--output", output]
            label = " ".join(["sparekit grade", *options])
            times[label] = measure([*SPAREKIT, "grade", *files, *options], folder)
            if (found := sparekit_marks(folder / output)) != expected:
                sys.exit(f"the marks differ:\nnbgrader {expected}\nsparekit {found}")
    base = times["nbgrader autograde"]
    rows = [
        [label, f"{wall:.1f}", f"{used:.1f}", f"{base[0] / wall:.1f}", f"{base[1] / used:.1f}"]
        for label, (wall, used) in times.items()
    ]
    header = ["Grader", "Wall, s", "Processor, s", "Speed-up, wall", "Speed-up, processor"]
    show(f"{count} submissions of lab 5, given the same marks by each", header, rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("submissions", type=int, nargs="?", default=100)
    main(parser.parse_args().submissions)
