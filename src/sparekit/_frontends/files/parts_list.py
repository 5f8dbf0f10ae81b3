"""Parts lists: a table with one part type per row."""

import os
from collections.abc import Sequence
from functools import lru_cache
from importlib import resources
from typing import Any, NamedTuple

from ..._models import validation as check
from ..._models.parts import Part, check_spares
from ..._models.strategies import STRATEGIES, Strategy, build, needed_fields
from ..._models.system import System
from .numerals import readings
from .records import Record, read_records, simplify
from .sheets import Cell, read_bytes

_COLUMNS: dict[str, tuple[str, ...]] = {
    **{name: () for kind in STRATEGIES for name in needed_fields(kind)},
    "name": ("наименование", "название"),
    "failure_rate": ("интенсивность отказов",),
    "mtbf": ("наработка на отказ",),
    "installed": ("установлено",),
    "required": ("требуется",),
    "standby": ("резерв",),
    "strategy": ("стратегия",),
    "period": ("период",),
    "delivery_time": ("время доставки",),
    "reorder_level": ("уровень заказа",),
    "price": ("цена",),
    "mass": ("масса",),
    "volume": ("объём", "объем"),
    "spares": ("запас",),
}
_PYTHON_ONLY = ("replacement_time", "storage_rate", "time_reserve")
_STRATEGIES = {simplify(name): kind for kind in STRATEGIES for name in (kind.name, *kind._aliases)}
_NEEDED = {kind: needed_fields(kind) for kind in STRATEGIES}
_CHOICES = ", ".join(kind.name for kind in STRATEGIES)
_STANDBY = {
    **dict.fromkeys(("hot", "горячий", "нагруженный"), "hot"),
    **dict.fromkeys(("cold", "холодный", "ненагруженный"), "cold"),
}
_build = lru_cache(maxsize=1024)(build)  # long lists repeat a few strategies


class PartsList(NamedTuple):
    """What a parts list describes. It unpacks as ``system, kit``."""

    #: The part types, in series and in file order.
    system: System
    #: The spares of each type, by name.
    kit: dict[str, int]


def read_parts(path: str | os.PathLike[str], *, encoding: str | None = None) -> PartsList:
    """Read a parts list from a CSV or xlsx file.

    Args:
        path: The file.
        encoding: The encoding of a CSV file, for when the file itself does not show it.

    Raises:
        InputError: If the file cannot be read or holds a bad value. The message names the row,
            the column and the value.
    """
    with check.about(os.fspath(path)):
        return parse_parts(read_bytes(path), encoding=encoding)


def read_system(
    path: str | os.PathLike[str], *, encoding: str | None = None, needs: Sequence[str] = ()
) -> System:
    """Read a parts list as if it had no `spares` column. Every row must fill those in `needs`."""
    with check.about(os.fspath(path)):
        return parse_system(read_bytes(path), encoding=encoding, needs=needs)


def parse_parts(
    data: bytes, *, encoding: str | None = None, needs: Sequence[str] = ()
) -> PartsList:
    """As `read_parts`, from a file's content. Every row must fill the columns in `needs`."""
    return _parse(
        read_records(data, _COLUMNS, "name", encoding, _PYTHON_ONLY), needs, with_kit=True
    )


def parse_system(data: bytes, *, encoding: str | None = None, needs: Sequence[str] = ()) -> System:
    """As `read_system`, from a file's content."""
    columns = {name: aliases for name, aliases in _COLUMNS.items() if name != "spares"}
    return _parse(
        read_records(data, columns, "name", encoding, _PYTHON_ONLY), needs, with_kit=False
    ).system


def example(name: str) -> PartsList:
    """Return a parts list that ships with the library. All its figures are invented.

    Args:
        name: "station", a remote station with 10 part types; "ship", a research ship with 100;
            or "plant", a process plant with 1,000. Each uses every strategy, and gives prices
            and masses (kg). The last two also give volumes (litres).

    >>> system, kit = example("station")
    >>> len(system.parts), kit["Relay"]
    (10, 8)
    """
    folder = resources.files("sparekit") / "examples"
    files = {file.name.removesuffix(".csv"): file for file in folder.iterdir()}
    if name not in files:
        raise check.refuse("name", f"one of {sorted(files)}", name)
    return parse_parts(files[name].read_bytes())


def _parse(records: Sequence[Record], needs: Sequence[str], *, with_kit: bool) -> PartsList:
    parts, kit = [], {}
    rows: dict[str, int] = {}
    for record in records:
        try:
            part = _part(record)
            if part.name in rows:
                raise check.InputError(f"row {rows[part.name]} has the same name", "name")
            for column in needs:
                _require(record, column, f"this calculation needs the {column} of every part")
            if with_kit:
                spares = record.number("spares") if "spares" in record.cells else 0
                kit[part.name] = check_spares(part, spares)
        except check.InputError as error:
            raise record.locate(error) from None
        rows[part.name] = record.row
        parts.append(part)
    return PartsList(System(parts), kit)


def _part(record: Record) -> Part:
    _require(record, "name", "every part needs one")
    optional: dict[str, Any] = {
        column: record.number(column)
        for column in ("installed", "required", "price", "mass", "volume")
        if column in record.cells
    }
    return Part(
        str(record.cells["name"]),
        failure_rate=_failure_rate(record),
        strategy=_strategy(record),
        standby=_standby(record),
        **optional,
    )


def _failure_rate(record: Record) -> float:
    if "mtbf" not in record.cells:
        _require(record, "failure_rate", "give it or mtbf")
        return record.number("failure_rate")
    rate = 1 / check.positive("mtbf", record.number("mtbf"))
    if "failure_rate" not in record.cells:
        return rate
    stated = record.number("failure_rate")
    if abs(stated - rate) > 0.01 * rate:  # one is often a rounded copy of the other
        raise check.InputError(f"this contradicts the failure_rate of {stated:g}", "mtbf")
    return stated


def _standby(record: Record) -> str | float:
    cell = record.cells.get("standby", "hot")
    if isinstance(cell, str) and not readings(cell):
        return _STANDBY.get(simplify(cell), cell)
    return record.number("standby")


def _strategy(record: Record) -> Strategy:
    _require(record, "strategy", f"choose from {_CHOICES}")
    kind = _kind(record.cells["strategy"])
    for name in _NEEDED[kind]:
        _require(record, name, f"the {kind.name} strategy needs it")
    return _build(kind, **{name: record.number(name) for name in _NEEDED[kind]})


@lru_cache(maxsize=64)
def _kind(cell: Cell) -> type[Strategy]:
    kind = _STRATEGIES.get(simplify(next(iter(readings(str(cell)).values()), cell)))
    if kind is None or str(cell).startswith("-"):
        raise check.InputError(f"choose from {_CHOICES}, or 1 to 4 for the first four", "strategy")
    return kind


def _require(record: Record, column: str, reason: str) -> None:
    if column not in record.cells:
        raise check.InputError(f"there is no value; {reason}", column)
