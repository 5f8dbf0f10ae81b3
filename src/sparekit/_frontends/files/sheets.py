"""Read a CSV or xlsx file into numbered rows of cells, knowing nothing of what they mean."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..._models.validation import InputError
from .decoding import decode

MAX_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_ROWS = 100_000
MAX_COLUMNS = 500

Cell = str | float


class Sheet(NamedTuple):
    """One way to see a file as a table: a worksheet, or text split at one delimiter."""

    rows: Iterator[tuple[int, list[Cell]]]
    worksheet: str | None = None
    delimiter: str | None = None


def read_sheets(path: Path, encoding: str | None) -> list[Sheet]:
    """Return the candidate tables in a file. Rows are parsed only when asked for."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot open the file: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_BYTES // 10**6} MB")
    if data.startswith(b"PK\x03\x04"):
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
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        for number, row in enumerate(reader, 1):
            _check_length(number)
            yield number, [cell.strip() for cell in row]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num} is not CSV: {error}") from None


def _worksheets(data: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                limit = MAX_UNPACKED_BYTES // 10**6
                raise InputError(f"the workbook unpacks to more than the limit of {limit} MB")
        values, formulas = _load(data, results=True), _load(data, results=False)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no one class for a damaged file
        raise InputError(f"the file is not a readable xlsx workbook ({error})") from None
    return [
        Sheet(enumerate(map(_cells, rows, formulas[title]), 1), worksheet=title)
        for title, rows in values.items()
    ]


def _load(data: bytes, *, results: bool) -> dict[str, list[tuple[object, ...]]]:
    import openpyxl  # slow to import, and CSV files do not need it

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, never values
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)
        found: dict[str, list[tuple[object, ...]]] = {}
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # some writers misstate them
                rows = islice(sheet.iter_rows(values_only=True), MAX_ROWS + 1)
                found[sheet.title] = [row[:MAX_COLUMNS] for row in rows]
                _check_length(len(found[sheet.title]))
        return found


def _cells(values: tuple[object, ...], formulas: tuple[object, ...]) -> list[Cell]:
    """A formula with no saved result stays as its text, so that it is not taken for a blank."""
    cells: list[Cell] = []
    for value, formula in zip(values, formulas, strict=True):
        shown = formula if value is None else value
        if isinstance(shown, int | float) and not isinstance(shown, bool):
            cells.append(shown)
        else:
            cells.append("" if shown is None else str(shown).strip())
    return cells


def _check_length(rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"the table has more rows than the limit of {MAX_ROWS:,}")
