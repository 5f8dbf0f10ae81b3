"""A class's hand-out, and apart from it the lecturer's answer key."""

import json
import shutil
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from ..._models import validation as check
from ..._models.simulation.workers import cores, in_order, processes
from ..files.naming import file_stem
from ..files.roster import Student
from ..files.sheets import Cell
from ..files.tables import table_bytes
from .answer_key import ANSWER_HEADER, DATA_HEADER, Request, Sheets, sheets
from .editions import editions
from .variants import normalise

_WORTH_SHARING = 100  # variants, below which starting processes costs more than it saves
_INSTRUCTIONS = """\
1. In the book's folder, run `python run.py lab` once. It makes the folder workbook/labs.
2. Copy these notebooks into that folder, in place of the blank ones of the same names.
3. Open a lab with `python run.py lab 5`, or any other number. In its first code cell, STUDENT
   must be your identifier, as your lecturer has it. Leave COURSE as it is.
4. Hand in the saved notebook.
"""


def write_handout(
    folder: Path,
    students: Sequence[Student],
    course: str,
    labs: Sequence[int],
    progress: Callable[[int, int], None],
) -> None:
    """Fill a new or empty folder, whole or not at all."""
    known = editions()
    chosen = {check.one_of("lab", number, tuple(known)): known[number] for number in labs} or known
    if not course.isprintable():
        raise check.refuse("the course seed", "visible characters", course)
    try:
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise check.InputError(f"{folder} already holds something: name a new folder")
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".unfinished-") as draft:
            _write(Path(draft), students, course, dict(sorted(chosen.items())), progress)
            for finished in list(Path(draft).iterdir()):
                shutil.move(finished, folder)
    except OSError as error:
        raise check.InputError(f"cannot write {folder}: {error.strerror or error}") from None


def _write(
    folder: Path,
    students: Sequence[Student],
    course: str,
    labs: Mapping[int, Path],
    progress: Callable[[int, int], None],
) -> None:
    blanks = {path.name: path.read_text(encoding="utf-8") for path in labs.values()}
    _notebooks(folder / "handout" / "everyone", blanks, "", course)
    requests = [Request(s.key, normalise("course", course), list(labs)) for s in students]
    answers: dict[int, list[list[Cell]]] = {number: [] for number in labs}
    listed: list[list[Cell]] = [["student id", "name", "folder", "course"]]
    for student, own in zip(students, _sheets(requests), strict=True):
        home = folder / "handout" / "students" / (name := file_stem(student.identifier))
        _notebooks(home, blanks, student.identifier, course)
        (home / "data.csv").write_bytes(table_bytes([DATA_HEADER, *own.data], ".csv", title="Data"))
        for row in own.answers:
            answers[int(row[0])].append([student.identifier, student.name, *row])
        listed.append([student.identifier, student.name, name, course.strip()])
        progress(len(listed) - 1, len(students))
    tables: dict[str, list[list[Cell]]] = {
        f"lab{number:02}": [["student id", "name", *ANSWER_HEADER], *rows]
        for number, rows in answers.items()
    }
    (folder / "key").mkdir()
    for name, rows in (tables | {"students": listed}).items():
        for suffix in (".csv", ".xlsx"):
            (folder / "key" / f"{name}{suffix}").write_bytes(table_bytes(rows, suffix, title=name))


def _sheets(requests: Sequence[Request]) -> Iterator[Sheets]:
    if len(requests) * len(requests[0].labs) < _WORTH_SHARING or (jobs := cores()) == 1:
        yield from map(sheets, requests)
        return
    with processes(jobs) as pool:
        yield from in_order(pool, sheets, requests, ahead=4 * jobs, cancel=False)


def _notebooks(folder: Path, blanks: Mapping[str, str], student: str, course: str) -> None:
    folder.mkdir(parents=True)
    (folder / "README.txt").write_text(_INSTRUCTIONS, encoding="utf-8")
    for name, text in blanks.items():
        notebook = json.loads(text)
        for cell in notebook["cells"]:
            cell["source"] = [_filled(line, student, course) for line in cell["source"]]
        content = json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
        (folder / name).write_text(content, encoding="utf-8", newline="\n")


def _filled(line: str, student: str, course: str) -> str:
    for name, value in (("STUDENT", student), ("COURSE", course)):
        if line.startswith(blank := f'{name} = ""'):
            return f"{name} = {json.dumps(value, ensure_ascii=False)}{line.removeprefix(blank)}"
    return line
