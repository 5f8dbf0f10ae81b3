"""Find a table's header among its rows, and read the cells below it by column name."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from itertools import islice

from ..._models.validation import InputError
from .numerals import decimal_marks, readings
from .sheets import Cell, Sheet, read_sheets

_HEADER_WITHIN = 50  # rows
_TYPO_SIMILARITY = 0.84


class NoHeaderError(InputError):
    """No row of the file names the columns that were asked for."""


@lru_cache(maxsize=1024)
def simplify(text: Cell) -> str:
    """Reduce a header or keyword to a form free of case, spacing and underscores."""
    words = f"{text:g}" if isinstance(text, float | int) else text
    return re.sub(r"[\s_\-–]+", "", unicodedata.normalize("NFKC", words).casefold())


@dataclass(frozen=True)
class Record:
    """One row's filled cells by column name, and what is known of its file's way with numbers."""

    row: int
    cells: Mapping[str, Cell]
    decimal_mark: str | None
    comma_separated: bool

    def number(self, column: str) -> float:
        """Return a cell as a number, refusing one that could mean two things."""
        cell = self.cells[column]
        if not isinstance(cell, str):
            return cell
        if len(cell) <= 15 and cell.isascii() and cell.isdigit():  # most cells
            return int(cell)
        found = readings(cell)
        if not found:
            raise InputError("this is not a number", column)
        if len(set(found.values())) == 1:
            value = next(iter(found.values()))
        elif self.comma_separated and "." in cell and self.decimal_mark != ",":
            value = found["."]
        elif self.decimal_mark and not (self.decimal_mark in cell and cell.endswith("0")):
            value = found[self.decimal_mark]  # but 8.760 is a suspicious way to write 8.76
        else:
            low, high = sorted(found.values())
            raise InputError(
                f"this could be {low:g} or {high:g}; write {high:g} with no separator, "
                f"or {low:g} with four decimals",
                column,
            )
        return int(value) if value.is_integer() and abs(value) < 1e15 else value

    def locate(self, error: InputError) -> InputError:
        """Return the error with this row, and the faulty column and its value, named in it."""
        place = f"row {self.row}"
        if error.field and error.field in self.cells:
            place += f", column {error.field!r}, value {self.cells[error.field]!r}"
        elif error.field:
            place += f", column {error.field!r}"
        return InputError(f"{place}: {error}", error.field)


def read_records(
    data: bytes,
    columns: Mapping[str, Sequence[str]],
    key: str,
    encoding: str | None,
    refused: Sequence[str] = (),
    watched: Sequence[str] = (),
    *,
    lenient: bool = False,
    alone: bool = False,
) -> list[Record]:
    """Read the one table in a file whose header has the `key` column and another known one.

    `columns` gives the other names that each column may go by. Unknown columns are ignored,
    except the `refused` ones, which the user would expect to count, and the `watched` ones,
    which are read for the caller to judge, but do not make a header or a near miss. If
    `lenient`, a near miss is ignored too, and of two columns with one meaning the first is read.
    If `alone`, the key is enough for a header.
    """
    known = {simplify(alias): name for name, more in columns.items() for alias in (name, *more)}
    sheet, header = _find_table(read_sheets(data, encoding), known, key, alone)
    names = _first_of_each(header, known) if lenient else _column_names(header, known)
    rows = []
    extra = {simplify(name): name for name in watched}
    names = [name or extra.get(simplify(cell)) for name, cell in zip(names, header, strict=True)]
    for name in refused:
        if simplify(name) in map(simplify, header):
            raise InputError(
                f"a file cannot set {name!r}; set it in Python, or give the column an unlike "
                "name to have it ignored"
            )
    for number, cells in sheet.rows:
        if sheet.delimiter and any(cell != "" for cell in cells[len(header) :]):
            raise InputError(
                f"row {number} has more cells than the header; "
                f"put quotes around any value that contains {sheet.delimiter!r}"
            )
        filled = {n: cell for n, cell in zip(names, cells, strict=False) if n and cell != ""}
        if filled and cells != header:
            rows.append((number, filled))
    if not rows:
        raise InputError("there are no rows below the header")
    marks = decimal_marks(
        cell for _, row in rows for n, cell in row.items() if n != key and isinstance(cell, str)
    )
    mark = marks.pop() if len(marks) == 1 else None
    return [Record(number, filled, mark, sheet.delimiter == ",") for number, filled in rows]


def _find_table(
    sheets: Sequence[Sheet], known: Mapping[str, str], key: str, alone: bool
) -> tuple[Sheet, list[Cell]]:
    tables = (
        (sheet, header) for sheet in sheets if (header := _find_header(sheet, known, key, alone))
    )
    if (first := next(tables, None)) is None:
        others = ", ".join(name for name in dict.fromkeys(known.values()) if name != key)
        raise NoHeaderError(
            f"found no header: one of the first {_HEADER_WITHIN} rows must name the columns, "
            f"with {key!r} and others from: {others}"
        )
    if first[0].worksheet and (more := list(tables)):
        titles = ", ".join(repr(sheet.worksheet) for sheet, _ in (first, *more))
        raise InputError(f"several worksheets hold such a table ({titles}); keep or show only one")
    return first


def _find_header(
    sheet: Sheet, known: Mapping[str, str], key: str, alone: bool
) -> list[Cell] | None:
    for _, cells in islice(sheet.rows, _HEADER_WITHIN):
        found = {known.get(simplify(cell)) for cell in cells} - {None}
        if key in found and (alone or len(found) > 1):
            return cells
    return None


def _first_of_each(header: list[Cell], known: Mapping[str, str]) -> list[str | None]:
    names = [known.get(simplify(cell)) for cell in header]
    return [name if names.index(name) == index else None for index, name in enumerate(names)]


def _column_names(header: list[Cell], known: Mapping[str, str]) -> list[str | None]:
    """Name each column. A near miss is refused: ignoring it would put defaults in its place."""
    names = [known.get(simplify(cell)) for cell in header]
    absent = [alias for alias, name in known.items() if name not in names]
    for cell, name in zip(header, names, strict=True):
        if name and names.count(name) > 1:
            raise InputError(f"the header has the column {name!r} more than once")
        if not name:
            stem = simplify(re.split(r"[(\[,]", str(cell))[0])  # without a unit
            for close in get_close_matches(stem, absent, n=1, cutoff=_TYPO_SIMILARITY):
                raise InputError(
                    f"the column {cell!r} is unknown, but looks like {known[close]!r}; "
                    "give it that name (times are in hours), or an unlike one to have it ignored"
                )
    return names
