"""The term's gradebook: a row for each student, and a group of columns for each lab."""

import hashlib
import itertools
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..._models.validation import InputError
from ..files.saving import check_writable
from ..files.sheets import Cell
from ..files.tables import table_bytes
from .results import Store, publish
from .standing import Standing
from .text import tidy


def write_gradebook(
    output: Path, labs: Mapping[int, Sequence[Standing]], store: Store
) -> list[str]:
    """Write it as CSV and xlsx. Return notes on any file that was in the way."""
    header: list[Cell | None] = ["student id", "name", "email", "group"]
    for lab, standings in labs.items():
        questions = (f"q{number}" for number in range(1, len(standings[0].most) + 1))
        header += [f"lab{lab:02} {column}" for column in (*questions, "total", "notes")]
    rows = [header, *map(_row, zip(*labs.values(), strict=True))]
    notes = []
    for path in (output / "gradebook.csv", output / "gradebook.xlsx"):
        data = table_bytes(rows, path.suffix, title="Gradebook")
        try:
            check_writable(path)
            if path.exists() and _digest(path.read_bytes()) != store.gradebooks.get(path.name):
                notes.append(
                    f"Edited: {path.name} is kept as {_set_aside(path).name}. Marks typed there "
                    "do not count; type them in the folder marks."
                )
            publish(path, data)
        except (InputError, OSError) as error:
            notes.append(f"OUT OF DATE: {path.name}. Close it, and grade again ({error}).")
            continue
        store.gradebooks[path.name] = _digest(data)
        store.keep_general()
    return notes


def _row(standings: Sequence[Standing]) -> list[Cell | None]:
    row: list[Cell | None] = [tidy(detail) for detail in standings[0].student]
    for standing in standings:
        notes = ["no notebook"] * (standing.result is None)
        notes += ["written answer not marked yet"] * standing.awaits_mark
        row += [*standing.points, standing.total, tidy("; ".join(notes + standing.warnings), 2000)]
    return row


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _set_aside(path: Path) -> Path:
    copies = (path.with_stem(f"{path.stem}-edited-{number}") for number in itertools.count(1))
    return path.rename(next(copy for copy in copies if not copy.exists()))
