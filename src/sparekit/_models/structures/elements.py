"""The leaves of a structure. A name is only ever text: it is never read as code."""

from dataclasses import dataclass

from .. import validation as check


@dataclass(frozen=True, repr=False)
class Unit:
    """One position of a part type. All positions of a type draw on its one stock.

    Args:
        part: The type's name.
        number: From 1 to the number installed.
    """

    part: str
    number: int

    def __post_init__(self) -> None:
        check.name(self.part)
        check.store(self, number=check.whole("number", self.number, 1, check.MAX_UNITS))

    def __repr__(self) -> str:
        return f"Unit({self.part!r}, {self.number})"

    def __str__(self) -> str:
        return f"{self.part} {self.number}"


Element = str | Unit


def units(part: str, count: int) -> list[Unit]:
    """Return a type's positions, numbered from 1.

    >>> units("Pump", 2)
    [Unit('Pump', 1), Unit('Pump', 2)]
    """
    return [Unit(part, number) for number in range(1, check.whole("count", count, 1) + 1)]


def type_of(element: Element) -> str:
    return element if isinstance(element, str) else element.part
