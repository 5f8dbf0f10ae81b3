"""Ageing positions in a structure. Each has a stock of its own, so they are independent."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from ..._numerics.arrays import Floats
from .. import validation as check
from ..structures.base import Structure
from ..structures.elements import Unit
from ..structures.gates import Series
from .position import Position


@dataclass(frozen=True)
class Item:
    """A part type with one unit at work, and a stock that serves that position alone.

    Args:
        name: Any text. It identifies the type in a kit and in a structure.
        life: As for :func:`reliability`.
        storage_life: Likewise.
        spare_age: Likewise.
        price: The cost of one spare, in money or any other resource.

    Raises:
        InputError: If a value is out of range. The message names the item and the field.
    """

    name: str
    _: KW_ONLY
    life: Any
    storage_life: Any = None
    spare_age: float = 0.0
    price: float | None = None
    _position: Position = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        with check.about(f"Item {check.name(self.name)!r}"):
            position = Position(self.life, self.storage_life, self.spare_age)
            price = None if self.price is None else check.number("price", self.price)
        check.store(self, _position=position, spare_age=position.spare_age, price=price)

    def _chances(self, t: Floats, spares: object) -> tuple[Floats, Floats]:
        with check.about(f"Item {self.name!r}"):
            return self._position.chances(t, check.whole("spares", spares))


def arrange(
    items: Sequence[Item], structure: Structure | None
) -> tuple[dict[str, Item], Structure]:
    """Check that the items and the structure describe one system."""
    listed = check.items("items", items, Item)
    name, count = Counter(item.name for item in listed).most_common(1)[0]
    if count > 1:
        raise check.InputError(f"{count} items are named {name!r}: names must differ", "items")
    named = {item.name: item for item in listed}
    if structure is None:
        return named, Series(*named)
    if not isinstance(structure, Structure):
        raise check.refuse("structure", "a structure such as Series('Pump', 'Seal')", structure)
    for element in structure.elements:
        if element not in named:
            shared = "ageing units cannot share a stock: give each position an Item of its own"
            reason = shared if isinstance(element, Unit) else "there is no such item"
            raise check.InputError(f"the structure has {element!r}, but {reason}", "structure")
    if unplaced := sorted(named.keys() - set(structure.elements)):
        raise check.InputError(f"the structure leaves out the item {unplaced[0]!r}", "structure")
    return named, structure


def system_reliability(
    t: ArrayLike,
    items: Sequence[Item],
    kit: Mapping[str, int],
    *,
    structure: Structure | None = None,
) -> float | Floats:
    """Return R(t) of a system, from its structure function and each position's reliability.

    Every position works, and wears, from time 0 until its stock is gone. The errors of the
    positions, each below 1e-6, can at worst add up.

    Args:
        t: One time or an array of times, in hours.
        items: One or more :class:`Item` objects with different names.
        kit: The spares of each, by name. An item that is left out has none.
        structure: Any structure of the items' names. By default they are in series.

    Raises:
        InputError: If the kit or the structure does not match the items.
        ConvergenceError: As for :func:`reliability`.

    >>> from scipy.stats import weibull_min
    >>> pair = [Item(name, life=weibull_min(2, scale=1000)) for name in "AB"]
    >>> round(system_reliability(1500, pair, {"A": 1, "B": 2}), 5)
    0.59417
    """
    times, (named, logic) = check.times(t), arrange(items, structure)
    if not isinstance(kit, Mapping):
        raise check.refuse("kit", "a dict from item names to numbers of spares", kit)
    for name in kit:
        if name not in named:
            raise check.InputError(f"the kit lists {name!r}, but there is no such item", "kit")
    return logic.reliability(
        {name: item._chances(times, kit.get(name, 0))[0][-1] for name, item in named.items()}
    )
