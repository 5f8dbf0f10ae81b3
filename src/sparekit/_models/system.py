"""A system and its kit: the description that every method reads."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property

from . import validation as check
from .display import Table, format_number
from .parts import Part, check_spares
from .structures.base import Structure
from .structures.gates import Series
from .structures.placement import check_placement
from .structures.sections import functions


@dataclass(frozen=True)
class System:
    """Part types, and the way in which they make the system work.

    In a structure, a type appears in one of two ways. Its name stands for its whole group, which
    works while the required units do. Or each of its positions appears as a :class:`Unit`; they
    all run hot, and share the type's stock. A type's units stop failing while the ones that it
    lacks are enough, by themselves, to stop its group or every function of the system.

    Args:
        parts: One or more :class:`Part` objects with different names.
        structure: By default the groups are in series.

    Raises:
        InputError: If two parts share a name, or the structure does not match the parts.
    """

    parts: Sequence[Part]
    structure: Structure | None = None

    def __post_init__(self) -> None:
        parts = check.items("parts", self.parts, Part)
        name, count = Counter(part.name for part in parts).most_common(1)[0]
        if count > 1:
            raise check.InputError(f"{count} parts are named {name!r}: names must differ", "name")
        check.store(self, parts=parts)
        check_placement(parts, self.structure)

    def __getitem__(self, name: str) -> Part:
        """Return the part of that name."""
        return self._by_name[name]

    def _function(self, name: str) -> Structure:
        if not (named := functions(self._logic)):
            raise check.InputError("the system's structure has no Functions at its top", "function")
        return named[check.one_of("function", name, tuple(named))]

    @cached_property
    def _by_name(self) -> dict[str, Part]:
        return {part.name: part for part in self.parts}

    @cached_property
    def _demand_rate(self) -> float:
        return math.fsum(part.demand_rate for part in self.parts)

    @cached_property
    def _logic(self) -> Structure:
        return self.structure or Series(*self._by_name)

    def _repr_html_(self) -> str:
        rows = [
            [
                part.name,
                format_number(part.failure_rate),
                f"{part.required} of {part.installed}",
                str(part.standby) if part.required < part.installed else "-",
                part.strategy.name,
                format_number(part.price),
            ]
            for part in self.parts
        ]
        header = ["Part", "Failures per hour", "Required", "Standby", "Strategy", "Price"]
        return Table(header, rows)._repr_html_()


def spares_by_part(system: System, kit: Mapping[str, int]) -> list[tuple[Part, int]]:
    """Pair each part with its checked stock. A part that the kit leaves out has none."""
    if not isinstance(system, System):
        raise check.refuse("system", "a System, such as System([part])", system)
    if not isinstance(kit, Mapping):
        raise check.refuse("kit", "a dict from part names to numbers of spares", kit)
    names = {part.name for part in system.parts}
    for name in kit:
        if name not in names:
            close = get_close_matches(str(name), names, n=1)
            advice = f"; did you mean {close[0]!r}?" if close else ""
            raise check.InputError(f"the kit lists {name!r}, which the system lacks{advice}", "kit")
    return [(part, check_spares(part, kit.get(part.name, 0))) for part in system.parts]
