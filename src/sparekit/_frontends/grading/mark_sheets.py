"""The lecturer's files. Each is written once and never again, so nothing typed can be lost.

A row's version says whose work it shows, and which written answer and which code.
"""

import itertools
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..._models import validation as check
from ..files.records import Record, read_records
from ..files.roster import Student
from ..files.sheets import Cell, read_bytes
from ..files.tables import MAX_TEXT, table_bytes
from ..labs.variants import normalise
from .results import Result, publish
from .text import digest, tidy

WRITTEN, COMMENT = "written mark", "comment"
_ID, _VERSION = "student id", "version"


def override(question: int) -> str:
    return f"override q{question}"


class Typed(NamedTuple):
    value: Cell
    stale: bool  # the work has changed since
    place: str


class MarkSheets:
    """What has been typed for one lab. `notes` tells of entries that do not count."""

    def __init__(
        self,
        folder: Path,
        results: Mapping[str, Result],
        students: Mapping[str, Student],
        encoding: str | None,
    ) -> None:
        sample = next(iter(results.values()))
        self._folder, self._stem, self._results = folder, f"lab{sample.lab:02}", results
        self._students = students
        self._owners = {_owner_code(key): key for key in students}
        self._most = {WRITTEN: sample.written_points}
        self._most |= {override(n): marked.most for n, marked in enumerate(sample.questions, 1)}
        self._versions: dict[str, list[str]] = defaultdict(list)
        self.typed: dict[str, dict[str, Typed]] = defaultdict(dict)
        self.notes: list[str] = []
        found = [p for p in folder.glob(f"{self._stem}*") if p.suffix.lower() in (".xlsx", ".csv")]
        for path in sorted(found, key=lambda path: (path.stat().st_mtime_ns, path.name)):
            with check.about(str(path)):
                records = self._records(read_bytes(path), encoding)
            for record in records:
                self._take(record, f"marks/{path.name}")

    def add_sheet(self) -> Path | None:
        """Write a new file of the work that has no row yet, if there is any, and return it."""
        results = (self._results.get(key) for key in self._students)
        rows = [self._row(result) for result in results if result and self._needs_row(result)]
        if not rows:
            return None
        header = [_ID, "name", "written answer", WRITTEN, COMMENT, "out of", *list(self._most)[1:]]
        names = (self._stem + (f"-{n}" if n > 1 else "") for n in itertools.count(1))
        name = next(name for name in names if not any(self._folder.glob(f"{name}.*")))
        path = self._folder / f"{name}.xlsx"
        publish(path, table_bytes([[*header, _VERSION], *rows], ".xlsx", title=self._stem))
        return path

    def _row(self, result: Result) -> list[Cell | None]:
        student = self._students[result.student.key]
        shown = [student.identifier, tidy(student.name), tidy(result.written, MAX_TEXT)]
        overrides = [None] * len(result.questions)
        return [*shown, None, None, result.written_points, *overrides, _version(result)]

    def _needs_row(self, result: Result) -> bool:
        seen, typed = self._versions[result.student.key], self.typed[result.student.key]
        stale = [column for column, entry in typed.items() if entry.stale]
        return any(
            all(_changed(version, result, column) for version in seen)
            for column in (WRITTEN, *stale)
        )

    def _records(self, data: bytes, encoding: str | None) -> list[Record]:
        columns: dict[str, Sequence[str]] = dict.fromkeys([_ID, _VERSION, COMMENT, *self._most], ())
        try:
            read_records(data, columns, WRITTEN, None)  # without it, marks would vanish unseen
            return read_records(data, columns, _ID, None)
        except check.InputError as error:
            if error.field != "encoding" or not encoding:
                raise
            return read_records(data, columns, _ID, encoding)

    def _take(self, record: Record, file: str) -> None:
        version, place = str(record.cells.get(_VERSION, "")).lower(), f"{file}, row {record.row}"
        columns = [column for column in (COMMENT, *self._most) if column in record.cells]
        identifier = normalise("student", str(record.cells.get(_ID, "")).removesuffix(".0"))
        key = self._owners.get(version.partition("-")[0], identifier)  # Excel turns 007 into 7
        if key not in self._students:
            self.notes += [f"Not counted: {place} names nobody on the roster."] * bool(columns)
            return
        if identifier in self._students and identifier.lstrip("0") != key.lstrip("0"):
            self.notes.append(f"Not counted: {place} has the version of another student's row.")
            return
        self._versions[key].append(version)
        for column in columns:
            try:
                value = record.cells[column] if column == COMMENT else self._mark(record, column)
            except check.InputError as error:
                self.notes.append(f"Not counted: {file}, {tidy(str(record.locate(error)))}.")
                continue
            stale = key in self._results and _changed(version, self._results[key], column)
            self._enter(key, column, Typed(value, stale, place))

    def _mark(self, record: Record, column: str) -> float:
        if not 0 <= (value := record.number(column)) <= self._most[column]:
            raise check.InputError(f"a mark must be from 0 to {self._most[column]}", column)
        return value

    def _enter(self, key: str, column: str, new: Typed) -> None:
        old = self.typed[key].get(column, new)
        if new.stale and not old.stale:
            return
        if new.stale == old.stale and new.value != old.value:
            self.notes.append(
                f"Two entries: {old.place} and {new.place} differ in {column!r}. The second counts."
            )
        self.typed[key][column] = new


def _owner_code(key: str) -> str:
    return f"v{digest(key)[:10]}"


def _version(result: Result) -> str:
    written = digest(result.written.split())  # spacing is no change
    return f"{_owner_code(result.student.key)}-{written[:8]}-{result.code[:8]}"


def _changed(version: str, result: Result, column: str) -> bool:
    """A row added by hand has no version, and so is never out of date."""
    then, part = version.split("-"), 1 if column in (WRITTEN, COMMENT) else 2
    return len(then) == 3 and then[part] != _version(result).split("-")[part]
