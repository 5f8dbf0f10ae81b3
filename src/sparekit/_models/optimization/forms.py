"""The forms that a type may take: with more reserves, another reorder level, or endless spares."""

from dataclasses import dataclass, replace

from ..parts import Part
from ..strategies import Continuous
from ..system import System


@dataclass(frozen=True, kw_only=True)
class _Fitting(Continuous):
    """Stands for unlimited spares: each delivery is the fitting of one."""

    period: float | None = None

    @property
    def _reset_period(self) -> float | None:
        return self.period


class Forms:
    """Makes each form once."""

    def __init__(self, system: System, choose_levels: bool) -> None:
        self._system, self.choose_levels = system, choose_levels
        self._made: dict[tuple[str, int, int | None], Part] = {}
        self._unlimited: dict[tuple[str, int], Part] = {}

    def has_free_level(self, part: Part) -> bool:
        return self.choose_levels and hasattr(part.strategy, "reorder_level")

    def added_reserves(self, part: Part) -> int:
        return part.installed - self._system[part.name].installed

    def of(self, name: str, added: int, level: int) -> Part:
        """Return the type with more reserves, and with this reorder level if that is free."""
        part = self._system[name]
        if not (added or self.has_free_level(part)):
            return part
        key = name, added, level if self.has_free_level(part) else None
        if key not in self._made:
            levels = {} if key[2] is None else {"reorder_level": level}
            strategy = replace(part.strategy, **levels)
            self._made[key] = replace(part, installed=part.installed + added, strategy=strategy)
        return self._made[key]

    def without_limit(self, part: Part) -> tuple[Part, int]:
        """Return a type that behaves as this one would if it never ran short, and its stock."""
        if (key := (part.name, part.installed)) not in self._unlimited:
            strategy, rate = part.strategy, 0.0
            if part.replacement_time:
                period, rate = strategy._reset_period, part.failure_rate
                strategy = _Fitting(delivery_time=part.replacement_time, period=period)
            plain = {"storage_rate": 0.0, "replacement_time": 0.0, "priority": None, "reuse": False}
            self._unlimited[key] = part._changed(failure_rate=rate, strategy=strategy, **plain)
        return self._unlimited[key], self._unlimited[key].strategy._least_spares
