"""One part type in a simulation: its units, each with its own remaining life, and its shelf."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from .. import validation as check
from ..parts import Part
from ..structures.elements import Element, Unit
from .draws import Draw, stream
from .supplier import Supplier


class Storeroom:
    """`halts` tells whether some elements stop the system by themselves; None marks a group."""

    def __init__(
        self,
        part: Part,
        spares: int,
        laws: Mapping[str, object],
        generator: np.random.Generator,
        halts: Callable[[frozenset[Element]], bool] | None,
    ) -> None:
        self.part, self._spares, self._halts = part, spares, halts
        means = {
            "life": 1 / part.failure_rate if part.failure_rate else math.inf,
            "delivery": getattr(part.strategy, "delivery_time", 0.0),
            "replacement": part.replacement_time,
        }
        sources = dict(zip([*means, "reserve", "other"], generator.spawn(5), strict=True))
        self._life, delivery, self._fitting_time = (
            stream(f"{name}[{part.name!r}]", laws[name], mean, sources[name])
            for name, mean in means.items()
        )
        self._slow = bool(part.replacement_time) or laws["replacement"] is not None
        phases, self._luck = part.time_reserve_phases, sources["other"]
        self._reserve_time: Draw = (
            (lambda: sources["reserve"].gamma(phases, part.time_reserve / phases))
            if laws["time_reserve"] is None
            else stream(f"time_reserve[{part.name!r}]", laws["time_reserve"], 0, sources["reserve"])
        )
        self._supplier = Supplier(part.strategy, spares, delivery)
        self._load = check.standby_load(part.standby)
        self._ranks = part.priority.ranks if part.priority else (0,) * part.installed
        self._reserved = part.priority.reserved if part.priority else 0
        self._units = [Unit(part.name, n + 1) for n in range(part.installed)] if halts else []

    def restart(self) -> None:
        self._now, self._shelf, self._visits = 0.0, self._spares, 0
        #: The life left at each position with a unit. The first k of them work at full load.
        self._lives = {position: self._life() for position in range(self.part.installed)}
        self._waiting: list[int] = []
        self._fitting: dict[int, float] = {}
        self._deadline: float | None = None
        self._supplier.arrivals = []
        self.look()

    def advance(self, now: float) -> None:
        """Age the units up to now."""
        if self._running and now > self._now:
            for order, position in enumerate(self._lives):
                load = 1 if order < self.part.required else self._load
                self._lives[position] -= load * (now - self._now)
        self._now = now

    def look(self) -> None:
        """Work out which elements are stopped, and which count as failed."""
        if self._halts:
            missing = (self._units[position] for position in (*self._waiting, *self._fitting))
            self.stopped: frozenset[Element] = frozenset(missing)
            self.failed, self._running = self.stopped, not self._halts(self.stopped)
            return
        self._running = len(self._lives) >= self.part.required
        self.stopped = frozenset(() if self._running else [self.part.name])
        if self._running:
            self._deadline = None
        elif self._deadline is None:
            self._deadline = self._now + self._reserve_time()
        covered = self._deadline is not None and self._now < self._deadline
        self.failed = frozenset() if covered else self.stopped

    def plan(self, system_down: bool) -> float:
        """Place orders, choose this type's next event, and return its time."""
        now, part = self._now, self.part
        self._supplier.review(now, self._shelf, len(self._waiting), system_down)
        events: list[tuple[float, Callable[[int], bool], int]] = [(math.inf, self._expire, 0)]
        for order, (position, life) in enumerate(self._lives.items() if self._running else ()):
            if load := 1 if order < part.required else self._load:
                events.append((now + max(life, 0) / load, self._fail, position))
        events += [(end, self._install, position) for position, end in self._fitting.items()]
        events += [(time, self._receive, 0) for time in self._supplier.arrivals[:1]]
        if period := getattr(part.strategy, "period", None):
            events.append(((self._visits + 1) * period, self._visit, 0))
        if rate := self._shelf * part.storage_rate:
            events.append((now + self._luck.exponential(1 / rate), self._spoil, 0))
        if self._deadline is not None and now < self._deadline:
            events.append((self._deadline, self._expire, 0))
        time, self._event, self._position = min(events, key=lambda event: event[0])
        return time

    def act(self) -> bool:
        """Carry out the planned event. Return whether it is a delivery for every type."""
        return self._event(self._position)

    def refill(self) -> None:
        self._supplier.arrivals = []
        self._shelf = self._spares + len(self._waiting)
        self._hand_out(reserved=0)

    def strip(self, idle: Sequence[Unit]) -> None:
        """Move these good units to the shelf. They go back into service as new."""
        for position in (unit.number - 1 for unit in idle):
            del self._lives[position]
            self._waiting.append(position)
            self._shelf += 1

    def _fail(self, position: int) -> bool:
        served = self._may_take(position, self._reserved)
        if not served or self._slow:
            del self._lives[position]
        if served:
            self._take(position)
        else:
            self._waiting.append(position)
        return False

    def _receive(self, _: int) -> bool:
        del self._supplier.arrivals[0]
        self._shelf += self._supplier.load(self._shelf, len(self._waiting))
        self._hand_out(self._reserved)
        return self.part.strategy._refills_every_type

    def _visit(self, _: int) -> bool:
        self._visits += 1
        self.refill()
        for position in list(self._fitting):
            self._install(position)
        return False

    def _install(self, position: int) -> bool:
        self._fitting.pop(position, None)
        self._lives[position] = self._life()
        return False

    def _spoil(self, _: int) -> bool:
        self._shelf -= 1
        return False

    def _expire(self, _: int) -> bool:
        return False

    def _hand_out(self, reserved: int) -> None:
        if len(self._waiting) > 1:
            self._luck.shuffle(self._waiting)
            self._waiting.sort(key=self._ranks.__getitem__)
        while self._waiting and self._may_take(self._waiting[0], reserved):
            self._take(self._waiting.pop(0))

    def _may_take(self, position: int, reserved: int) -> bool:
        return self._shelf > (reserved and reserved * (self._ranks[position] > min(self._ranks)))

    def _take(self, position: int) -> None:
        self._shelf -= 1
        if self._slow:
            self._fitting[position] = self._now + self._fitting_time()
        else:
            self._install(position)
