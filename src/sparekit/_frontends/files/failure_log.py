"""Failure logs: a table with one life, or several equal ones, per row."""

import os
from dataclasses import replace
from importlib import resources

from ..._models import validation as check
from ..._models.field.logs import MAX_LIVES, FailureLog, check_length
from .numerals import decimal_marks, readings
from .records import Record, read_records, simplify
from .sheets import read_bytes

_UNNAMED = "Part"
_COLUMNS = {
    "hours": ("time, h", "time (h)", "часы", "наработка", "наработка, ч", "наработка (ч)"),
    "status": ("состояние", "статус"),
    "name": ("part", "part name", "part type", "component", "наименование", "название", "деталь"),
    "count": ("quantity", "qty", "количество", "кол-во"),
    "type": ("тип",),  # of part, or of failure? It is read only so that types are not pooled
}
# Ignoring one of these could pool unlike types, or count many units as one.
_LIKE_NAME = ("item", "equipment", "device", "model", "part number", "изделие", "оборудование")
_LIKE_COUNT = ("units", "number", "number of units", "n", "frequency", "число", "штук", "шт")
_STATUSES = {
    **dict.fromkeys(("failed", "failure", "отказ", "отказал", "отказала", "отказало"), "failed"),
    **dict.fromkeys(("running", "working", "censored", "suspended"), "running"),
    **dict.fromkeys(("работает", "исправен", "исправна", "исправно"), "running"),
}


def read_log(path: str | os.PathLike[str], *, encoding: str | None = None) -> dict[str, FailureLog]:
    """Read a failure log from a CSV or xlsx file, as tolerantly as a parts list.

    Each row has a unit's `hours` and its `status`, "failed" or "running". It may have the `name`
    of its type, and a `count` of like units. The result has a log for each name, in file order;
    with no names, its one key is "Part".

    Args:
        path: The file.
        encoding: The encoding of a CSV file, for when the file itself does not show it.

    Raises:
        InputError: If the file cannot be read, holds a bad or ambiguous value, or has over 100,000
            lives. The message names the row, the column and the value.
    """
    if not isinstance(path, str | os.PathLike):
        raise check.refuse("path", "a file name such as 'log.csv'", path)
    with check.about(os.fspath(path)):
        return _parse(read_bytes(path), encoding)


def example_log() -> dict[str, FailureLog]:
    """Return the invented log of a ship's workshop, as :func:`read_log` would.

    >>> {name: log.failures for name, log in example_log().items()}
    {'Seal': 9, 'Bearing': 8, 'Controller': 0}
    """
    return _parse((resources.files("sparekit") / "example_logs" / "ship.csv").read_bytes(), None)


def _parse(data: bytes, encoding: str | None) -> dict[str, FailureLog]:
    records = read_records(data, _COLUMNS, "status", encoding, watched=_LIKE_NAME + _LIKE_COUNT)
    # Only numbers may show the decimal mark: a part can be named "1.5".
    cells = (record.cells.get(column) for record in records for column in ("hours", "count"))
    marks = decimal_marks(cell for cell in cells if isinstance(cell, str))
    mark = marks.pop() if len(marks) == 1 else None
    named = any("name" in record.cells for record in records)
    _check_doubtful_columns(records, named)
    spellings: dict[str, tuple[str, int]] = {}
    ages: dict[str, dict[str, list[float]]] = {}
    lives = 0
    for record in records:
        try:
            name = _name(record, spellings) if named else _UNNAMED
            status, hours, count = _lives(replace(record, decimal_mark=mark))
            check_length(lives := lives + count)
        except check.InputError as error:
            raise record.locate(error) from None
        ages.setdefault(name, {}).setdefault(status, []).extend([hours] * count)
    logs = {}
    for name, own in ages.items():
        with check.about(f"Part {name!r}"):
            logs[name] = FailureLog(**own)
    return logs


def _check_doubtful_columns(records: list[Record], named: bool) -> None:
    """Refuse a column that may stand for a missing `name` or `count`, if that would matter."""

    def doubt(column: str, meaning: str, name: str) -> check.InputError:
        return check.InputError(
            f"the column {column!r} may {meaning}; if so, call it {name!r}, and if not, give it "
            "an unlike name to have it ignored",
            column,
        )

    if not named:
        for column in ("type", *_LIKE_NAME):
            if len({record.cells.get(column) for record in records}) > 1:
                raise doubt(column, "tell the parts apart", "name")
    if not any("count" in record.cells for record in records):
        for column in _LIKE_COUNT:
            cells = {record.cells.get(column, 1) for record in records}
            if any(value > 1 for cell in cells for value in readings(str(cell)).values()):
                raise doubt(column, "count like units", "count")


def _name(record: Record, spellings: dict[str, tuple[str, int]]) -> str:
    """Refuse a second spelling of a name, which would split the type's record in two."""
    if "name" not in record.cells:
        raise check.InputError("there is no value; other rows name their part", "name")
    name = " ".join(str(record.cells["name"]).split())
    first, row = spellings.setdefault(simplify(name), (name, record.row))
    if name != first:
        raise check.InputError(
            f"row {row} has {first!r}; spell them alike, or give them clearly different names",
            "name",
        )
    return name


def _lives(record: Record) -> tuple[str, float, int]:
    for column in ("hours", "status"):
        if column not in record.cells:
            raise check.InputError("there is no value; every row needs one", column)
    if (status := _STATUSES.get(simplify(record.cells["status"]).rstrip("."))) is None:
        raise check.InputError("write 'failed' or 'running'", "status")
    checker = check.positive if status == "failed" else check.duration
    count = record.number("count") if "count" in record.cells else 1
    hours = checker("hours", record.number("hours"))
    return status, hours, check.whole("count", count, 1, MAX_LIVES)
