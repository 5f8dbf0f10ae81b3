"""A chain whose state is also moved, by fixed maps, at the multiples of some periods."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import cycles
from .arrays import Floats, minus_log
from .budget import OverBudgetError
from .orbits import Flow, Orbit, unchanged

_MAX_STORED = 5e7  # probabilities kept for the starts of all segments


class _Segment(NamedTuple):
    """The time from one reset to the next. `loss` is what the chain had lost before it."""

    start: float
    loss: float
    orbit: Orbit


class Timeline:
    """−ln P(up) against time, from state 0. It is followed until one cycle repeats the last."""

    def __init__(self, flow: Flow, resets: Mapping[float, NDArray[np.intp]]) -> None:
        self.periods = tuple(resets)
        self._flow, self._resets = flow, resets
        self._cycle = cycles.common_cycle(resets) if resets else math.inf
        self._cycle_vector = np.eye(1, len(flow.down)).ravel()
        self._segments = [_Segment(0.0, 0.0, flow.orbit(self._cycle_vector))]
        self._cycle_start, self._cycle_loss, self._repeats = 0.0, 0.0, False

    @property
    def settled(self) -> float:
        """The time from which every cycle is alike."""
        if self.periods and math.isinf(self._cycle):
            return math.inf
        self._extend(math.inf)
        return self._cycle_start

    def loss(self, times: Floats) -> Floats:
        self._extend(float(times.max(initial=0)))
        result = np.zeros(len(times))
        if self._repeats:
            count, offset = cycles.split(np.maximum(times - self._cycle_start, 0), self._cycle)
            times = np.where(count > 0, self._cycle_start + offset, times)
            result += cycles.repeated(count, self._cycle_loss)
        starts = [segment.start for segment in self._segments]
        owners = np.searchsorted(starts, times * (1 + 1e-15), side="right") - 1
        for index in np.unique(owners):
            start, before, orbit = self._segments[index]
            chosen = owners == index
            result[chosen] += before + orbit.loss(np.maximum(times[chosen] - start, 0))
        return result

    def limit(self, times: Floats) -> Floats:
        """Return the loss at these times of a cycle in the long run."""
        if not self.periods:
            return np.full(len(times), self._segments[0].orbit.final_loss())
        return self.loss(self.settled + times)

    def _extend(self, end: float) -> None:
        while self.periods and not self._repeats:
            start, before, orbit = self._segments[-1]
            due = {p: (float(cycles.split(np.array(start), p)[0]) + 1) * p for p in self.periods}
            if (now := min(due.values())) > end * (1 + 1e-15):
                return
            if len(self._segments) > min(cycles.MAX_INSTANTS, _MAX_STORED / len(self._flow.down)):
                raise OverBudgetError(f"it does not settle in {len(self._segments):,} periods")
            vector = orbit.vector(now - start)
            if self._flow.absorbing:
                up, down = self._flow.sides @ vector
                step = float(minus_log(up, down))
                before, self._cycle_loss = before + step, self._cycle_loss + step
                vector = vector * self._flow.sides[0] / up if up else self._cycle_vector
            arrived = [period for period in due if math.isclose(due[period], now, rel_tol=1e-12)]
            for period in arrived:
                vector = np.bincount(self._resets[period], vector, len(vector)).astype(float)
            now = max(due[period] for period in arrived)
            if len(arrived) == len(due) and math.isfinite(self._cycle):
                if unchanged(self._cycle_vector, vector):
                    self._repeats = True
                    return
                self._cycle_start, self._cycle_loss, self._cycle_vector = now, 0.0, vector
            self._segments.append(_Segment(now, before, self._flow.orbit(vector)))
