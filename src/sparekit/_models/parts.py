"""Part types, systems and kits: the descriptions that every method reads."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from difflib import get_close_matches

from . import validation as check
from .display import Table, format_number
from .strategies import Strategy


@dataclass(frozen=True, init=False)
class Part:
    """One type of replaceable unit, and the way its spares are replenished.

    Args:
        name: Any text. It identifies the type in a kit.
        failure_rate: λ, per hour, of one unit at work.
        strategy: How the type's spares are replenished.
        installed: n, the units in the system.
        required: k, the units that must work. By default, all of them.
        standby: α, an installed reserve's share of the working failure rate: "hot" (1),
            "cold" (0) or a number between.
        price: The price of one spare.
        mass: The mass of one spare.

    Raises:
        InputError: If a value is out of range. The message names the part, field and value.

    >>> from sparekit import Periodic
    >>> Part("Fan", failure_rate=8e-5, installed=4, required=5, strategy=Periodic(period=4380))
    Traceback (most recent call last):
    sparekit.InputError: Part 'Fan': required must be a whole number from 1 to 4, not 5
    """

    name: str
    _: KW_ONLY
    failure_rate: float
    strategy: Strategy
    installed: int
    required: int
    standby: str | float
    price: float | None
    mass: float | None

    def __init__(
        self,
        name: str,
        *,
        failure_rate: float,
        strategy: Strategy,
        installed: int = 1,
        required: int | None = None,
        standby: str | float = "hot",
        price: float | None = None,
        mass: float | None = None,
    ) -> None:
        with check.about(f"Part {check.name(name)!r}"):
            if not isinstance(strategy, Strategy):
                raise check.refuse("strategy", "a strategy such as Periodic(period=8760)", strategy)
            check.standby_load(standby)
            units = check.whole("installed", installed, 1, check.MAX_UNITS)
            check.store(
                self,
                name=name,
                failure_rate=check.number("failure_rate", failure_rate),
                strategy=strategy,
                installed=units,
                required=units if required is None else check.whole("required", required, 1, units),
                standby=standby,
                price=None if price is None else check.number("price", price),
                mass=None if mass is None else check.number("mass", mass),
            )

    @property
    def demand_rate(self) -> float:
        """Λ = λ(k + α(n − k)), the demands per hour while every position is filled."""
        reserves = self.installed - self.required
        return self.failure_rate * (self.required + check.standby_load(self.standby) * reserves)


@dataclass(frozen=True)
class System:
    """Part types in series: the system works while every type has its required units.

    Args:
        parts: One or more :class:`Part` objects with different names.

    Raises:
        InputError: If there is no part, or two share a name.
    """

    parts: Sequence[Part]

    def __post_init__(self) -> None:
        parts = check.items("parts", self.parts, Part)
        name, count = Counter(part.name for part in parts).most_common(1)[0]
        if count > 1:
            raise check.InputError(f"{count} parts are named {name!r}: names must differ", "name")
        check.store(self, parts=parts)

    def __getitem__(self, name: str) -> Part:
        """Return the part of that name."""
        return {part.name: part for part in self.parts}[name]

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


def check_spares(part: Part, spares: object) -> int:
    """Check that the part's strategy can work with this many spares."""
    with check.about(f"Part {part.name!r}"):
        return part.strategy._check_spares(spares)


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
