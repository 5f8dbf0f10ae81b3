"""The automatic marks, each saved as soon as it is known, so that a run can resume."""

import json
import secrets
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..._models.validation import InputError
from ..files.naming import file_stem
from ..files.roster import Student
from ..files.saving import save

FORMAT = 1


class Answer(NamedTuple):
    name: str
    given: str
    correct: bool
    message: str


class Marked(NamedTuple):
    points: float
    most: int
    answers: list[Answer]


class Problem(NamedTuple):
    place: str
    statement: str
    message: str
    printed: str


class Result(NamedTuple):
    student: Student
    lab: int
    course: str
    code: str  # a digest of the code that was run
    questions: list[Marked]
    written: str
    written_points: int
    problems: list[Problem]
    stopped: bool  # something met a limit, or crashed
    file: str = ""
    vouched: bool = False
    notes: Sequence[str] = ()
    content: str = ""  # a digest of the notebook's cells
    conditions: str = ""  # a digest of all else that could change the marks
    replaced: Sequence[str] = ()  # the contents of earlier submissions


class Store:
    """The folder `state`. `notes` tells of damaged files in it."""

    def __init__(self, output: Path) -> None:
        self._folder = output / "state"
        self.notes: list[str] = []
        self.results: dict[tuple[int, str], Result] = {}
        for path in sorted(self._folder.glob("lab*.json")):
            try:
                result = _result(self._read(path))
                self.results[result.lab, result.student.key] = result
            except (KeyError, TypeError):
                self.notes.append(f"Damaged: state/{path.name}. Grade its batch again.")
        general = self._read(self._folder / "folder.json")
        self.secret: str = general.get("secret") or secrets.token_hex(16)
        #: The digest of each gradebook as it was written, which shows whether it has been edited.
        self.gradebooks: dict[str, str] = general.get("gradebooks", {})

    def keep(self, result: Result) -> None:
        name = f"lab{result.lab:02}-{file_stem(result.student.key)}.json"
        self._write(name, result._asdict())
        self.results[result.lab, result.student.key] = result

    def keep_general(self) -> None:
        self._write("folder.json", {"secret": self.secret, "gradebooks": self.gradebooks})

    def _write(self, name: str, content: dict[str, Any]) -> None:
        publish(self._folder / name, json.dumps({"format": FORMAT} | content).encode())

    def _read(self, path: Path) -> dict[str, Any]:
        try:
            content = dict(json.loads(path.read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}
        if (found := content.pop("format", FORMAT)) != FORMAT:
            raise InputError(
                f"{path} has format {found}, and this sparekit reads only format {FORMAT}. "
                "Use the version that wrote it, or another output folder"
            )
        return content


def publish(path: Path, data: bytes) -> None:
    """Save a file, making its folder, unless it already holds the data."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.is_file() and path.read_bytes() == data:
            return
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    save(path, data)


def _result(content: dict[str, Any]) -> Result:
    result = Result(**content)
    return result._replace(
        student=Student(*content["student"]),
        questions=[
            Marked(p, most, [Answer(*a) for a in found]) for p, most, found in result.questions
        ],
        problems=[Problem(*problem) for problem in result.problems],
    )
