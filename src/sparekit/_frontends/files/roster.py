"""Read a class list from CSV or xlsx, as registries and course platforms export it."""

import os
import re
from typing import NamedTuple

from ..._models import validation as check
from ..labs.variants import normalise
from .records import NoHeaderError, Record, read_records, simplify
from .sheets import read_bytes

MAX_STUDENTS = 3000
MAX_IDENTIFIER = 100  # characters
#: The headers that may hold the identifier. The first that a file has is taken.
_IDENTIFIERS = (
    *("student id", "student identifier", "student number", "id number", "sis user id"),
    *("номер зачётки", "номер зачетки", "зачётка", "зачетка", "индивидуальный номер"),
    *("идентификатор", "id", "identifier", "username", "login", "логин", "student"),
)
_DETAILS = {
    "name": ("full name", "student name", "student", "фио", "ф.и.о.", "студент"),
    "first name": ("given name", "forename", "имя"),
    "last name": ("surname", "family name", "фамилия"),
    "patronymic": ("отчество",),
    "email": ("email address", "почта", "адрес электронной почты"),
    "group": ("groups", "section", "группа", "группы"),
}
_ROUNDED = re.compile(r"\d[.,]\d+[Ee]\+\d+")
_NO_STUDENT = simplify("Points Possible")  # a row that Canvas puts below its header


class Student(NamedTuple):
    """`identifier` is as the roster writes it. The rest may be empty."""

    identifier: str
    name: str = ""
    email: str = ""
    group: str = ""

    @property
    def key(self) -> str:
        """The identifier in the form that selects a variant."""
        return normalise("student", self.identifier)


def read_roster(
    path: str | os.PathLike[str], *, encoding: str | None = None, id_column: str | None = None
) -> list[Student]:
    """Return the students in the file's order. `id_column` names the identifiers' header."""
    with check.about(os.fspath(path)):
        column, records = _records(read_bytes(path), encoding, id_column)
        rows: dict[str, int] = {}
        students = []
        for record in records:
            if _NO_STUDENT in map(simplify, record.cells.values()):
                continue
            try:
                student = _student(record, column)
                if (first := rows.setdefault(student.key, record.row)) != record.row:
                    raise check.InputError(f"row {first} has the same identifier", column)
            except check.InputError as error:
                raise record.locate(error) from None
            students.append(student)
        if not 0 < len(students) <= MAX_STUDENTS:
            raise check.InputError(f"it must list from 1 to {MAX_STUDENTS:,} students")
        return students


def _records(data: bytes, encoding: str | None, id_column: str | None) -> tuple[str, list[Record]]:
    for alone in (False, True):  # a title above the table could pass for a lone header
        for column in [id_column] if id_column else _IDENTIFIERS:
            details = {
                name: [other for other in others if simplify(other) != simplify(column)]
                for name, others in _DETAILS.items()
                if simplify(name) != simplify(column)
            }
            try:
                columns = details | {column: list[str]()}
                return column, read_records(
                    data, columns, column, encoding, lenient=True, alone=alone
                )
            except NoHeaderError:
                continue
    if id_column:
        raise check.InputError(f"no column is headed {id_column!r}")
    raise check.InputError(
        "found no column of identifiers: head it 'student id', or name it with --id-column"
    )


def _student(record: Record, column: str) -> Student:
    def text(name: str) -> str:
        cell = record.cells.get(name, "")
        if not isinstance(cell, str):  # a number in xlsx
            cell = str(int(cell) if float(cell).is_integer() else cell)
        return " ".join(cell.split())

    if not (identifier := text(column)):
        raise check.InputError("the identifier is missing", column)
    if len(identifier) > MAX_IDENTIFIER or not identifier.isprintable():
        raise check.InputError(
            f"an identifier has up to {MAX_IDENTIFIER} visible characters", column
        )
    if not any(map(str.isalnum, identifier)):
        raise check.InputError("an identifier needs a letter or a digit", column)
    if _ROUNDED.fullmatch(identifier):
        raise check.InputError(
            "a spreadsheet has rounded this identifier; export the column again as text", column
        )
    pieces = ("first name", "patronymic", "last name")
    name = text("name") or " ".join(filter(None, map(text, pieces)))
    return Student(identifier, name, text("email"), text("group"))
