"""Load clocks: time as an element or a crew feels it.

A clock gains at its own pace in each mode. Its readings at every change of mode are summed once,
so the moment at which it will show a given reading is one search away. A change of mode then
needs no event and no new draw, and only a change of pace moves a failure.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import islice

import numpy as np

from .layout import Pace

_SPELLS = 4096  # in one stretch, so that a long run's memory does not grow
_NEARLY = 1 - 1e-12  # or rounding would carry work that just fills a spell over to the next


class Stretch:
    """The plan from `start` to `end`, drawn in advance."""

    def __init__(self, spells: Iterator[tuple[int, float]], start: float, horizon: float) -> None:
        times, modes = [start], list[int]()
        for mode, hours in islice(spells, _SPELLS):
            times.append(start := start + hours)
            modes.append(mode)
            if start > horizon:
                break
        self.times, self.modes, self.end = times, modes, start
        self._modes, self._hours = np.array(self.modes), np.diff(self.times)
        self._clocks: dict[Pace, Clock] = {}

    def spell(self, time: float) -> int:
        return min(bisect_right(self.times, time), len(self.modes)) - 1

    def clock(self, pace: Pace) -> "Clock":
        if (clock := self._clocks.get(pace)) is None:
            readings = np.zeros(len(self.times))
            np.add.accumulate(np.array(pace).take(self._modes) * self._hours, out=readings[1:])
            clock = self._clocks[pace] = Clock(self.times, self.modes, pace, readings.data)
        return clock


class Clock:
    """One pace over one stretch. It starts at 0."""

    __slots__ = ("_modes", "_pace", "_readings", "_times")

    def __init__(
        self, times: list[float], modes: list[int], pace: Pace, readings: memoryview
    ) -> None:
        self._times, self._modes, self._pace, self._readings = times, modes, pace, readings

    def read(self, time: float, spell: int) -> float:
        return self._readings[spell] + self._pace[self._modes[spell]] * (time - self._times[spell])

    def reaches(self, reading: float) -> float:
        """Return when it first shows a reading above 0; infinity if not in this stretch."""
        return self._time_of(reading, bisect_left(self._readings, reading * _NEARLY) - 1)

    def passes(self, reading: float) -> float:
        """Return when it moves on from a reading; infinity if not in this stretch."""
        return self._time_of(reading, bisect_right(self._readings, reading) - 1)

    def _time_of(self, reading: float, spell: int) -> float:
        if spell >= len(self._modes):
            return math.inf
        hours = (reading - self._readings[spell]) / self._pace[self._modes[spell]]
        time, end = self._times[spell] + hours, self._times[spell + 1]
        return time if time < end else end


class Countdown:
    """An amount of life or work that runs out as a clock gains."""

    __slots__ = ("_clock", "_factor", "_mark", "left")

    def __init__(self) -> None:
        self.left = math.inf
        self._clock: Clock | None = None

    def start(self, clock: Clock, factor: float, now: float, spell: int) -> float:
        """Run on a clock, sped up by a factor. Return when it will run out."""
        self._clock, self._factor, self._mark = clock, factor, clock.read(now, spell)
        due = self._mark + self.left / factor
        return time if due > self._mark and (time := clock.reaches(due)) > now else now

    def stop(self, now: float, spell: int) -> None:
        if self._clock is not None:
            self.left -= (self._clock.read(now, spell) - self._mark) * self._factor
            self._clock = None
