"""A part type: its units, and how its spares are kept and replenished."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

from . import validation as check
from .strategies import Strategy

MAX_PHASES = 500


@dataclass(frozen=True)
class Priority:
    """Which of a type's positions is served first, when several wait for a spare.

    Args:
        ranks: A rank for each position, in the order of their numbers. The lowest is served
            first, and equal ranks at random.
        reserved: The last so many spares on the shelf go only to the lowest rank.
    """

    ranks: Sequence[int]
    _: KW_ONLY
    reserved: int = 0

    def __post_init__(self) -> None:
        if not isinstance(self.ranks, Iterable):
            raise check.refuse("ranks", "a list with a whole number for each position", self.ranks)
        check.store(
            self,
            ranks=tuple(check.whole("ranks", rank) for rank in self.ranks),
            reserved=check.whole("reserved", self.reserved),
        )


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
        volume: The volume of one spare.
        storage_rate: The failure rate, per hour, of a spare on the shelf. Such a failure is
            noticed at once.
        replacement_time: The mean of the exponential time to fit a spare. Any number can be
            fitted at once, and a periodic visit finishes them all.
        time_reserve: The mean time for which the group may be stopped before that counts as a
            failure. It is renewed whenever the group restarts.
        time_reserve_phases: The reserve is a sum of this many exponential phases. With 1 it is
            exponential; with many it is almost fixed.
        priority: The order in which waiting positions get a spare. By default, at random.
        reuse: Whether good units go back to the shelf from a branch that can no longer work.
            The branch then stays dead until the periodic visit.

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
    volume: float | None
    storage_rate: float
    replacement_time: float
    time_reserve: float
    time_reserve_phases: int
    priority: Priority | None
    reuse: bool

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
        volume: float | None = None,
        storage_rate: float = 0.0,
        replacement_time: float = 0.0,
        time_reserve: float = 0.0,
        time_reserve_phases: int = 1,
        priority: Priority | None = None,
        reuse: bool = False,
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
                volume=None if volume is None else check.number("volume", volume),
                storage_rate=check.number("storage_rate", storage_rate),
                replacement_time=check.duration("replacement_time", replacement_time),
                time_reserve=check.duration("time_reserve", time_reserve),
                time_reserve_phases=check.whole(
                    "time_reserve_phases", time_reserve_phases, 1, MAX_PHASES
                ),
                priority=priority,
                reuse=check.one_of("reuse", reuse, (False, True)),
            )
            if priority is not None and not (
                isinstance(priority, Priority) and len(priority.ranks) == units
            ):
                raise check.refuse("priority", f"a Priority with {units} ranks", priority)

    @property
    def demand_rate(self) -> float:
        """Λ = λ(k + α(n − k)), the demands per hour while every position is filled."""
        reserves = self.installed - self.required
        return self.failure_rate * (self.required + self._load * reserves)

    def _changed(self, **checked: object) -> "Part":
        """Return a copy with other values, which are known to be good: checking them is slow."""
        copy = object.__new__(Part)
        vars(copy).update({name: vars(self)[name] for name in self.__dataclass_fields__}, **checked)
        return copy

    @cached_property
    def _load(self) -> float:
        return check.standby_load(self.standby)

    @cached_property
    def _chain(self) -> object:
        """Equal for types whose stock chains are the same."""
        return self.strategy._shape, self.strategy._reset_period, self._rates

    @cached_property
    def _rates(self) -> tuple[float, ...]:
        """The numbers that fill in a chain of a given shape."""
        delivery_time = getattr(self.strategy, "delivery_time", 1.0)
        reserves = self.installed - self.required
        return (
            self.failure_rate,
            self.required,
            reserves,
            self._load,
            self.storage_rate,
            delivery_time,
        )


def check_spares(part: Part, spares: object) -> int:
    """Check that the part's strategy can work with this many spares."""
    with check.about(f"Part {part.name!r}"):
        count = part.strategy._check_spares(spares)
        if part.priority and count < part.priority.reserved:
            raise check.refuse("spares", f"at least the {part.priority.reserved} reserved", count)
        return count
