"""A master in a stock nbgrader course, driven by nbgrader's own commands."""

import csv
import os
import subprocess
import sys

from support.notebooks import cells

from tools import notebooks
from tools.notebooks import SOLUTIONS

MASTER = SOLUTIONS / "lab00_redundancy.ipynb"


def nbgrader(course, *arguments):
    """Run a command in the course's folder, away from the user's own Jupyter settings."""
    settings = {
        "JUPYTER_CONFIG_DIR": str(course / "none"),
        "JUPYTER_DATA_DIR": str(course / "none"),
    }
    command = [sys.executable, "-m", "nbgrader", *arguments]
    done = subprocess.run(command, cwd=course, env=os.environ | settings, capture_output=True)
    assert done.returncode == 0, done.stderr.decode(errors="replace")


def edit(notebook, old, new):
    (cell,) = (cell for cell in notebook.cells if old in cell.source)
    cell.source = cell.source.replace(old, new)


def save(notebook, folder):
    folder.mkdir(parents=True)
    notebooks.write(notebook, folder / MASTER.name)


def submission(course, student, *, solved):
    notebook = notebooks.read(course / "release" / "lab0" / MASTER.name)
    edit(notebook, 'STUDENT = ""', f'STUDENT = "{student}"')
    answers = {c.id: c.source for c in cells(MASTER, "code") if "BEGIN SOLUTION" in c.source}
    for cell in notebook.cells if solved else ():
        cell.source = answers.get(cell.id, cell.source)
    return notebook


def test_generate_autograde_and_export(tmp_path):
    (tmp_path / "nbgrader_config.py").write_text('c.CourseDirectory.course_id = "spares"\n')
    master = notebooks.read(MASTER)
    edit(master, 'COURSE = ""', 'COURSE = "spring"')
    save(master, tmp_path / "source" / "lab0")
    nbgrader(tmp_path, "generate_assignment", "lab0")
    released = (tmp_path / "release" / "lab0" / MASTER.name).read_text("utf-8")
    assert "SOLUTION" not in released
    assert "MARK SCHEME" not in released
    assert "spring" in released

    work = {
        name: submission(tmp_path, name, solved=name != "blank")
        for name in ("right", "partly", "blank")
    }
    # Half of a question of 2 points, and the whole of one of 3.
    edit(work["partly"], "radar_mttf = 1 / rates.sum()", "radar_mttf = rates.sum()")
    edit(work["partly"], "poisson.cdf(reserves,", "poisson.cdf(reserves + 1,")
    for name, notebook in work.items():
        save(notebook, tmp_path / "submitted" / name / "lab0")
    nbgrader(tmp_path, "autograde", "lab0")
    nbgrader(tmp_path, "export")

    with (tmp_path / "grades.csv").open(encoding="utf-8") as file:
        marks = {r["student_id"]: (r["score"], r["max_score"]) for r in csv.DictReader(file)}
    assert marks == {
        "right": ("17.0", "20.0"),
        "partly": ("13.0", "20.0"),
        "blank": ("0.0", "20.0"),
    }
