"""Replenishment strategies. Each is defined here once, by what lowers the state j.

The chain, the sufficiency indices, the diagrams and the parts-list reader all read these
definitions. A strategy's fields without a default are the columns it needs in a parts list.
"""

from abc import ABC, abstractmethod
from dataclasses import MISSING, dataclass, fields
from functools import cached_property
from typing import ClassVar, NamedTuple

from . import validation as check


class Delivery(NamedTuple):
    """The way down from a state: `orders` are open, and the first to arrive leads to `target`."""

    target: int
    orders: int
    mean_time: float

    @property
    def rate(self) -> float:
        return self.orders / self.mean_time


@dataclass(frozen=True, kw_only=True)
class Strategy(ABC):
    """The base of all replenishment strategies. State j counts failed units not yet made good."""

    #: The strategy's name in a parts list.
    name: ClassVar[str]
    _aliases: ClassVar[tuple[str, ...]] = ()
    #: Whether `_delivery` ignores `spares`, so that a further spare never leaves more holes.
    _ignores_stock: ClassVar[bool] = False

    def __post_init__(self) -> None:
        with check.about(f"{type(self).__name__} strategy"):
            for name in needed_fields(type(self)):
                checker = check.whole if name == "reorder_level" else check.positive
                check.store(self, **{name: checker(name, getattr(self, name))})
            self._check_options()

    @abstractmethod
    def _delivery(self, state: int, spares: int, down: bool) -> Delivery | None:
        """Return the delivery awaited in a state, if any. `down` says if the system has stopped."""

    @cached_property
    def _shape(self) -> tuple[object, ...]:
        """Equal for strategies whose chains differ only in their times."""
        others = (f.name for f in fields(self) if f.name not in ("period", "delivery_time"))
        return type(self), *(getattr(self, name) for name in others)

    @property
    def _least_spares(self) -> int:
        return 0

    @property
    def _refills_every_type(self) -> bool:
        return False

    @property
    def _watches_system(self) -> bool:
        """Whether `_delivery` depends on `down`."""
        return False

    def _check_options(self) -> None:  # noqa: B027 (most strategies have none)
        """Check the fields that have a default."""

    @property
    def _reset_period(self) -> float | None:
        """The interval at which j returns to 0 whatever has happened, if there is one."""
        return None

    def _check_spares(self, spares: object) -> int:
        return check.whole("spares", spares)


@dataclass(frozen=True, kw_only=True)
class Periodic(Strategy):
    """Everything is made good at every multiple of the period, and nothing in between.

    Args:
        period: T, in hours.
    """

    name = "periodic"
    _aliases = ("1", "периодическое", "периодическая")
    _ignores_stock = True
    period: float

    def _delivery(self, state: int, spares: int, down: bool) -> Delivery | None:
        return None

    @property
    def _reset_period(self) -> float:
        return self.period


@dataclass(frozen=True, kw_only=True)
class Emergency(Strategy):
    """Periodic, with a delivery in between when it is needed.

    One order is open for exactly as long as its trigger holds.

    Args:
        period: T, in hours.
        delivery_time: The mean time of an emergency delivery, in hours.
        trigger: "empty": the shelf has been emptied. "unfilled": a demand is waiting. "failure":
            a demand is waiting, and the part of the system that holds this type is down.
        content: "unit": one unit. "structure": a unit for each waiting demand. "all": those,
            and a full shelf. "every-type": the same for every type in the system.
    """

    name = "emergency"
    _aliases = ("2", "экстренное", "экстренная", "с экстренными доставками")
    period: float
    delivery_time: float
    trigger: str = "unfilled"
    content: str = "all"

    def _delivery(self, state: int, spares: int, down: bool) -> Delivery | None:
        called = state >= spares if self.trigger == "empty" else state > spares
        target = {"unit": max(state - 1, 0), "structure": spares}.get(self.content, 0)
        if called and target < state and (down or self.trigger != "failure"):
            return Delivery(target, 1, self.delivery_time)
        return None

    @property
    def _refills_every_type(self) -> bool:
        return self.content == "every-type"

    @property
    def _watches_system(self) -> bool:
        return self.trigger == "failure"

    def _check_options(self) -> None:
        check.one_of("trigger", self.trigger, ("empty", "unfilled", "failure"))
        check.one_of("content", self.content, ("unit", "structure", "all", "every-type"))

    @property
    def _reset_period(self) -> float:
        return self.period


@dataclass(frozen=True, kw_only=True)
class Continuous(Strategy):
    """Each failed unit is reordered at once, and orders travel independently.

    Args:
        delivery_time: The mean time of one delivery, in hours.
        channels: The most orders that can be served at once, as in a workshop with so many
            benches. The others queue. By default there is no limit.
    """

    name = "continuous"
    _aliases = ("3", "непрерывное", "непрерывная")
    _ignores_stock = True
    delivery_time: float
    channels: int | None = None

    def _delivery(self, state: int, spares: int, down: bool) -> Delivery | None:
        served = min(state, self.channels or state)
        return Delivery(state - 1, served, self.delivery_time) if state else None

    def _check_options(self) -> None:
        if self.channels is not None:
            check.store(self, channels=check.whole("channels", self.channels, 1, check.MAX_UNITS))


@dataclass(frozen=True, kw_only=True)
class _ByLevel(Strategy):
    reorder_level: int
    delivery_time: float

    @property
    def _least_spares(self) -> int:
        return self.reorder_level + 1

    def _check_spares(self, spares: object) -> int:
        count = super()._check_spares(spares)
        if count <= self.reorder_level:
            expected = f"more than the reorder level of {self.reorder_level}"
            raise check.refuse("spares", expected, count)
        return count


@dataclass(frozen=True, kw_only=True)
class Level(_ByLevel):
    """While the shelf is at or below the reorder level, one order for a fixed lot is open.

    Args:
        reorder_level: The level m. The kit needs at least m + 1 spares.
        delivery_time: The mean time of a delivery, in hours.
        lot: The units in an order, from 1 to L − m. By default, L − m.
    """

    name = "level"
    _aliases = ("4", "по уровню")
    lot: int | None = None

    def _delivery(self, state: int, spares: int, down: bool) -> Delivery | None:
        room = spares - self.reorder_level
        return (
            Delivery(state - (self.lot or room), 1, self.delivery_time) if state >= room else None
        )

    def _check_options(self) -> None:
        if self.lot is not None:
            check.store(self, lot=check.whole("lot", self.lot, 1))

    @property
    def _least_spares(self) -> int:
        return self.reorder_level + (self.lot or 1)

    def _check_spares(self, spares: object) -> int:
        count = super()._check_spares(spares)
        if count < (least := self._least_spares):
            raise check.refuse("spares", f"at least {least}, the reorder level plus the lot", count)
        return count


@dataclass(frozen=True, kw_only=True)
class LevelTopUp(_ByLevel):
    """As :class:`Level`, but the order grows with each failure and makes everything good.

    Args:
        reorder_level: The level m. The kit needs at least m + 1 spares.
        delivery_time: The mean time of a delivery, in hours.
        every_type: Whether a delivery also makes every other type in the system good.
    """

    name = "level-top-up"
    _aliases = ("по уровню с дозаказом",)
    every_type: bool = False

    @property
    def _refills_every_type(self) -> bool:
        return self.every_type

    def _check_options(self) -> None:
        check.one_of("every_type", self.every_type, (False, True))

    def _delivery(self, state: int, spares: int, down: bool) -> Delivery | None:
        ordered = state >= spares - self.reorder_level
        return Delivery(0, 1, self.delivery_time) if ordered else None


STRATEGIES: tuple[type[Strategy], ...] = (Periodic, Emergency, Continuous, Level, LevelTopUp)


def needed_fields(kind: type[Strategy]) -> list[str]:
    return [field.name for field in fields(kind) if field.default is MISSING]


def build(kind: type[Strategy], **settings: float) -> Strategy:
    """Make a strategy from those of the settings that it needs."""
    return kind(**{name: settings[name] for name in needed_fields(kind)})
