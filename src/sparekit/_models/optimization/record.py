"""What a search is asked, and what it has found so far."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

from ..._numerics.budget import OverBudgetError
from ..display import format_number
from .choices import Box, Choices

DEFAULT_SECONDS = 30.0
_REPORT_EVERY = 1.0  # seconds


class Goal(NamedTuple):
    """Direct: the least cost with a loss within `limit`. Inverse: the least loss at that cost."""

    direct: bool
    limit: float
    #: The limit on the second resource, if there is one.
    others: tuple[float, ...]


class Progress(NamedTuple):
    """How a long search stands. It prints as one line."""

    #: The time since the search began.
    seconds: float
    #: The cost of the best kit so far, if there is one.
    cost: float | None
    #: That kit's index.
    value: float | None
    #: As :attr:`Optimum.gap`.
    gap: float | None

    def __str__(self) -> str:
        found = f"cost {format_number(self.cost)}, index {format_number(self.value, 8)}"
        gap = "" if self.gap is None else f", within {100 * self.gap:.2g}% of the optimum"
        return f"{self.seconds:.0f} s: " + ("no kit yet" if self.cost is None else found + gap)


class Clock:
    def __init__(self, seconds: float, report: Callable[[Progress], object] | None) -> None:
        self.seconds, self.report = seconds, report
        self.start = self.reported = time.monotonic()

    def is_up(self) -> bool:
        return time.monotonic() >= self.start + self.seconds


class Record:
    """The best design so far, and a bound on the cost, or the loss, of any other."""

    def __init__(self, choices: Choices, goal: Goal, clock: Clock) -> None:
        self.choices, self.goal, self.clock = choices, goal, clock
        self.best: tuple[list[Box], float, float] | None = None  # design, cost and loss
        self.bound: float | None = None
        self.proven = False
        self._shown = self

    def aside(self, choices: Choices, goal: Goal) -> "Record":
        """Return a record for a side search, during which this one is still what is reported."""
        side = Record(choices, goal, self.clock)
        side._shown = self._shown
        return side

    @property
    def score(self) -> float:
        """The best cost of a direct problem, or the best loss of an inverse one."""
        if not self.best:
            return math.inf
        return self.best[1] if self.goal.direct else self.best[2]

    @property
    def gap(self) -> float | None:
        if self.proven or self.bound is None or not self.best:
            return 0.0 if self.proven else None
        return max(0.0, 1 - self.bound / self.score) if self.score else 0.0

    def offer(self, design: list[Box], cost: float, loss: float) -> bool:
        """Keep a design that meets the goal's limits, if it is the best so far."""
        order = 1 if self.goal.direct else -1
        if self.best and (cost, loss)[::order] >= self.best[1:][::order]:
            return False
        self.best = design, cost, loss
        return True

    def raise_bound(self, bound: float) -> None:
        self.bound = max(bound, self.bound or 0.0)

    def is_report_due(self) -> bool:
        return bool(self.clock.report) and time.monotonic() > self.clock.reported + _REPORT_EVERY

    def stop(self) -> bool:
        """Report if that is due, and tell whether time is up. A first kit is given longer."""
        clock, seconds = self.clock, time.monotonic() - self.clock.start
        if clock.report and self.is_report_due():
            clock.reported = time.monotonic()
            clock.report(self._shown._progress(seconds))
        return seconds >= (clock.seconds if self.best else max(clock.seconds, DEFAULT_SECONDS))

    def check_time(self) -> None:
        """As `stop`, for work that has nothing to show until it is finished."""
        if self.stop():
            raise OverBudgetError("it found no kit in the time allowed; raise the time limit")

    def _progress(self, seconds: float) -> Progress:
        if not self.best:
            return Progress(seconds, None, None, None)
        value = self.choices.index._value(self.best[2], self.choices.system)
        return Progress(seconds, self.best[1], value, self.gap)
