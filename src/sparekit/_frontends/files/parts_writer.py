"""Write a system and its kit as a parts list."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import fields

from ..._models import validation as check
from ..._models.parts import Part
from ..._models.strategies import STRATEGIES, build, needed_fields
from ..._models.system import System, spares_by_part
from .saving import save
from .sheets import Cell
from .tables import table_bytes, table_suffix

_OF_PART = ("name", "failure_rate", "installed", "required", "standby", "price", "mass", "volume")
_OF_STRATEGY = tuple(dict.fromkeys(name for kind in STRATEGIES for name in needed_fields(kind)))
_HEADER = (*_OF_PART, "strategy", *_OF_STRATEGY)


def write_parts(path: str | os.PathLike[str], system: System, kit: Mapping[str, int]) -> None:
    """Write a parts list that :func:`read_parts` reads back exactly.

    An existing file is replaced only once the new one is complete. In CSV, a name that a
    spreadsheet would run as a formula is written after an apostrophe, which reading removes.

    Args:
        path: The file. Its suffix, .csv or .xlsx, chooses the format.
        system: Part types in series.
        kit: The spares of each type, by name. A type that it leaves out is written with 0.

    Raises:
        InputError: If the file cannot be written, or a parts list cannot hold the system: it has
            a structure, a strategy's variant, an option such as a replacement time, or a name
            with outer spaces or with characters that the format lacks.
    """
    if not isinstance(path, str | os.PathLike):
        raise check.refuse("path", "a file name such as 'kit.csv'", path)
    save(path, parts_bytes(system, kit, table_suffix(path)))


def parts_bytes(system: System, kit: Mapping[str, int], suffix: str) -> bytes:
    """Return what `write_parts` would put in a file whose suffix is ".csv" or ".xlsx"."""
    stocks = spares_by_part(system, kit)
    if system.structure is not None:
        raise check.InputError(
            "a parts list cannot hold a structure: its groups are always in series", "structure"
        )
    rows = [[*_cells(part), spares] for part, spares in stocks]
    return table_bytes([[*_HEADER, "spares"], *rows], suffix, title="Parts")


def parts_text(parts: Sequence[Part]) -> str:
    """Return a parts list with no `spares` column, as CSV text."""
    return table_bytes([_HEADER, *map(_cells, parts)], ".csv", title="Parts").decode("utf-8-sig")


def _cells(part: Part) -> list[Cell | None]:
    own = {name: getattr(part, name) for name in _OF_PART}
    if not isinstance(part.standby, str):
        own["standby"] = float(part.standby)
    kind = type(part.strategy)
    with check.about(f"Part {part.name!r}"):
        if kind not in STRATEGIES:
            raise _cannot_hold("strategy", part.strategy)
        settings = {name: getattr(part.strategy, name) for name in needed_fields(kind)}
        # Whatever differs in a part made from the columns alone would be lost.
        stored = Part(**own, strategy=build(kind, **settings))
        for given, kept in ((part.strategy, stored.strategy), (part, stored)):
            for field in fields(given):
                if (value := getattr(given, field.name)) != getattr(kept, field.name):
                    raise _cannot_hold(field.name, value)
    return [*own.values(), kind.name, *map(settings.get, _OF_STRATEGY)]


def _cannot_hold(field: str, value: object) -> check.InputError:
    return check.InputError(f"a parts list cannot hold {field}={value!r}", field)
