"""Replenishment strategies. Each is defined here once, by what lowers the state j.

The chain, the sufficiency indices, the diagrams and the parts-list reader all read these
definitions. A strategy's fields are the columns it needs in a parts list.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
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

    def __post_init__(self) -> None:
        with check.about(f"{type(self).__name__} strategy"):
            for field in fields(self):
                checker = check.whole if field.type is int else check.positive
                check.store(self, **{field.name: checker(field.name, getattr(self, field.name))})

    @abstractmethod
    def _delivery(self, state: int, spares: int) -> Delivery | None:
        """Return the delivery awaited in a state, if any, for a kit of `spares`."""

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
    period: float

    def _delivery(self, state: int, spares: int) -> Delivery | None:
        return None

    @property
    def _reset_period(self) -> float:
        return self.period


@dataclass(frozen=True, kw_only=True)
class Emergency(Strategy):
    """Periodic, and the first unfilled demand also calls a delivery that makes everything good.

    Args:
        period: T, in hours.
        delivery_time: The mean time of an emergency delivery, in hours.
    """

    name = "emergency"
    _aliases = ("2", "экстренное", "экстренная", "с экстренными доставками")
    period: float
    delivery_time: float

    def _delivery(self, state: int, spares: int) -> Delivery | None:
        return Delivery(0, 1, self.delivery_time) if state > spares else None

    @property
    def _reset_period(self) -> float:
        return self.period


@dataclass(frozen=True, kw_only=True)
class Continuous(Strategy):
    """Each failed unit is reordered at once, and orders travel independently.

    Args:
        delivery_time: The mean time of one delivery, in hours.
    """

    name = "continuous"
    _aliases = ("3", "непрерывное", "непрерывная")
    delivery_time: float

    def _delivery(self, state: int, spares: int) -> Delivery | None:
        return Delivery(state - 1, state, self.delivery_time) if state else None


@dataclass(frozen=True, kw_only=True)
class _ByLevel(Strategy):
    reorder_level: int
    delivery_time: float

    def _check_spares(self, spares: object) -> int:
        count = super()._check_spares(spares)
        if count <= self.reorder_level:
            expected = f"more than the reorder level of {self.reorder_level}"
            raise check.refuse("spares", expected, count)
        return count


@dataclass(frozen=True, kw_only=True)
class Level(_ByLevel):
    """While the shelf is at or below the reorder level, one order of L − m units is open.

    Args:
        reorder_level: m. The kit needs at least m + 1 spares.
        delivery_time: The mean time of a delivery, in hours.
    """

    name = "level"
    _aliases = ("4", "по уровню")

    def _delivery(self, state: int, spares: int) -> Delivery | None:
        lot = spares - self.reorder_level
        return Delivery(state - lot, 1, self.delivery_time) if state >= lot else None


@dataclass(frozen=True, kw_only=True)
class LevelTopUp(_ByLevel):
    """As :class:`Level`, but the order grows with each failure and makes everything good.

    Args:
        reorder_level: m. The kit needs at least m + 1 spares.
        delivery_time: The mean time of a delivery, in hours.
    """

    name = "level-top-up"
    _aliases = ("по уровню с дозаказом",)

    def _delivery(self, state: int, spares: int) -> Delivery | None:
        ordered = state >= spares - self.reorder_level
        return Delivery(0, 1, self.delivery_time) if ordered else None


STRATEGIES: tuple[type[Strategy], ...] = (Periodic, Emergency, Continuous, Level, LevelTopUp)


def build(kind: type[Strategy], **settings: float) -> Strategy:
    """Make a strategy from those of the settings that it needs."""
    return kind(**{field.name: settings[field.name] for field in fields(kind)})
