"""Turn rows of cells into a CSV or xlsx file that spreadsheets and `sheets` read unchanged."""

import io
import os
import re
from collections.abc import Sequence
from pathlib import PurePath

from ..._models.validation import InputError
from .numerals import readings
from .sheets import FORMULA_LIKE, Cell, check_size

MAX_TEXT = 32_767  # the characters in a spreadsheet's cell
_WIDEST = 50  # characters of a column's width
_UNSTORABLE = {
    ".csv": re.compile(r"[\0\ud800-\udfff]"),
    ".xlsx": re.compile(r"[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]"),  # XML turns \r into \n
}

Rows = Sequence[Sequence[Cell | None]]


def table_suffix(path: str | os.PathLike[str]) -> str:
    """Return ".csv" or ".xlsx", whichever the path ends in."""
    suffix = PurePath(path).suffix.lower()
    if suffix not in _UNSTORABLE:
        raise InputError(f"cannot write {os.fspath(path)}: its name must end in .csv or .xlsx")
    return suffix


def table_bytes(rows: Rows, suffix: str, *, title: str) -> bytes:
    """Return a file's content. The first row is the header; `title` names the worksheet.

    Text never becomes a formula, numbers keep every bit, and None is an empty cell.

    >>> table_bytes([["name", "mass"], ["=1+1", 1.234]], ".csv", title="Parts").decode("utf-8-sig")
    "name,mass\\r\\n'=1+1,1.2340\\r\\n"
    """
    if suffix not in _UNSTORABLE:
        raise InputError(f"the suffix must be '.csv' or '.xlsx', not {suffix!r}", "suffix")
    check_size(rows=len(rows))
    for text in (cell for row in rows for cell in row if isinstance(cell, str)):
        _check_text(text, suffix)
    data = _csv(rows) if suffix == ".csv" else _xlsx(rows, title)
    check_size(size=len(data))
    return data


def _check_text(text: str, suffix: str) -> None:
    if len(text) > MAX_TEXT:
        raise InputError(f"{text[:40]!r}... is longer than a cell's {MAX_TEXT:,} characters")
    if text != text.strip():
        raise InputError(f"{text!r} starts or ends with a space, which reading would drop")
    if found := _UNSTORABLE[suffix].search(text):
        raise InputError(f"{text!r} has the character {found[0]!r}, which {suffix} cannot hold")


def _numeral(number: float) -> str:
    text = repr(float(number)).removesuffix(".0")
    return text + "0" if len(set(readings(text).values())) > 1 else text  # 1.234 may mean 1234


def _csv(rows: Rows) -> bytes:
    lines = (",".join(map(_csv_cell, row)) + "\r\n" for row in rows)
    return "".join(lines).encode("utf-8-sig")  # without the mark, Excel assumes a code page


def _csv_cell(cell: Cell | None) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else _numeral(cell)
    text = "'" + cell if FORMULA_LIKE.match(cell) else cell
    # Unlike the csv module, quote the other delimiters too: a spreadsheet may split at them.
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\r\n]', text) else text


def _xlsx(rows: Rows, title: str) -> bytes:
    import openpyxl  # slow to import, and CSV files do not need it
    from openpyxl.styles import Font

    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = title, "A2"
    for row, values in enumerate(rows, 1):
        for column, value in enumerate(values, 1):
            if value is None or value == "":
                continue
            # Left to itself, openpyxl rounds to 16 digits and takes "=1+1" for a formula.
            text = value if isinstance(value, str) else _numeral(value)
            cell = sheet.cell(row, column, text)
            cell.data_type = "s" if isinstance(value, str) else "n"
            if isinstance(value, str):
                cell.number_format = "@"  # it stays text when edited
            if row == 1:
                cell.font = Font(bold=True)
            shape = sheet.column_dimensions[cell.column_letter]
            shape.width = max(shape.width, min(len(text) + 2, _WIDEST))
    book.save(content := io.BytesIO())
    return content.getvalue()
