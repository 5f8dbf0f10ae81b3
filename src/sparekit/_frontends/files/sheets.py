"""Read a CSV or xlsx file into numbered rows of cells, knowing nothing of what they mean."""

import csv
import io
import os
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypeVar

from ..._models.validation import InputError
from .decoding import decode

MAX_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_ROWS = 100_000
MAX_COLUMNS = 500

Cell = str | float
_Value = TypeVar("_Value")

#: Text that a spreadsheet would run. In CSV it gets one more apostrophe, which reading removes.
FORMULA_LIKE = re.compile(r"'*[=+\-@＝＋－＠]")
_END = "\0"  # a last line that no decoded text holds; only an unclosed quote can swallow it


class Sheet(NamedTuple):
    """One way to see a file as a table: a worksheet, or text split at one delimiter."""

    rows: Iterator[tuple[int, list[Cell]]]
    worksheet: str | None = None
    delimiter: str | None = None


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """Return a file's content, or just enough of it to show that it is past the limit."""
    try:
        with Path(path).open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot open the file: {error.strerror}") from None


def check_size(*, size: int = 0, rows: int = 0) -> None:
    """Refuse a file of too many bytes, or a table of too many rows."""
    if size > MAX_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_BYTES // 10**6} MB")
    if rows > MAX_ROWS:
        raise InputError(f"the table has more rows than the limit of {MAX_ROWS:,}")


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_sheets(data: bytes, encoding: str | None) -> list[Sheet]:
    """Return the candidate tables in a file. Rows of text are parsed only when asked for."""
    check_size(size=len(data))
    if is_workbook(data):
        return _worksheets(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or password-protected Excel file; save it as xlsx or CSV")
    text = decode(data, encoding).rstrip("\x1a")
    declared = re.match(r'"?sep=(.)"?[,;\t ]*[\r\n]', text, re.IGNORECASE)
    return [
        Sheet(_text_rows(text, delimiter), delimiter=delimiter)
        for delimiter in (declared[1] if declared else ",;\t|")
    ]


def _text_rows(text: str, delimiter: str) -> Iterator[tuple[int, list[Cell]]]:
    lines = io.StringIO(text.rstrip("\r\n") + "\n" + _END, newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            if row == [_END]:
                return
            if row and row[-1].endswith(_END):
                raise InputError(f"row {number} opens a quote that is never closed")
            check_size(rows=number)
            cells = _within_width([cell.strip() for cell in row])
            yield number, [_unguarded(cell) if "'" in cell else cell for cell in cells]
    except csv.Error as error:
        raise InputError(f"row {number + 1} is not CSV ({error}); is a quote left open?") from None


def _unguarded(text: str) -> str:
    return text.removeprefix("'") if FORMULA_LIKE.match(text) else text


def _worksheets(data: bytes) -> list[Sheet]:
    try:
        has_formulas = _survey(data)
        values = _load(data, results=True)
        formulas = _load(data, results=False) if has_formulas else values
    except InputError:
        raise
    except Exception as error:  # openpyxl has no one class for a damaged file
        raise InputError(f"the file is not a readable xlsx workbook ({error})") from None
    return [
        Sheet(enumerate(map(_cells, rows, formulas[title]), 1), worksheet=title)
        for title, rows in values.items()
    ]


def _survey(data: bytes) -> bool:
    """Check a workbook's size before the slow parsing. Return whether it may hold formulas."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // 10**6
            raise InputError(f"the workbook unpacks to more than the limit of {limit} MB")
        has_formulas = False
        for entry in archive.infolist():
            content = archive.read(entry)
            if b"sheetData" in content:
                check_size(rows=content.count(b"</row>"))
                has_formulas = has_formulas or bool(re.search(rb"[<:]f[\s/>]", content))
        return has_formulas


def _load(data: bytes, *, results: bool) -> dict[str, list[Sequence[object]]]:
    import openpyxl  # slow to import, and CSV files do not need it

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, never values
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)
        found: dict[str, list[Sequence[object]]] = {}
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # some writers misstate them
                found[sheet.title] = [
                    # The type "str" is left only on a formula whose saved result is empty text.
                    _within_width(["" if cell.data_type == "str" else cell.value for cell in row])
                    for row in islice(sheet.iter_rows(), MAX_ROWS + 1)
                ]
                check_size(rows=len(found[sheet.title]))
        return found


def _cells(values: Sequence[object], formulas: Sequence[object]) -> list[Cell]:
    """A formula with no saved result stays as its text, so that it is not taken for a blank."""
    cells: list[Cell] = []
    for value, formula in zip(values, formulas, strict=True):
        shown = formula if value is None else value
        if isinstance(shown, int | float) and not isinstance(shown, bool):
            cells.append(shown)
        else:
            cells.append("" if shown is None else str(shown).strip())
    return cells


def _within_width(row: list[_Value]) -> list[_Value]:
    if len(row) <= MAX_COLUMNS:
        return row
    if any(value not in (None, "") for value in row[MAX_COLUMNS:]):
        raise InputError(f"the table has more columns than the limit of {MAX_COLUMNS}")
    return row[:MAX_COLUMNS]
