"""What one run, or one batch of a long run, adds up."""

import math

import numpy as np

from ..._numerics.arrays import Floats
from .layout import Layout

CAUSES = ("sudden", "wear", "dependent")
SUDDEN, WEAR, DEPENDENT = range(3)


class Tally:
    """Hours are kept as ends less starts. Their owners add what is still open at the close."""

    def __init__(self, layout: Layout, start: float, hours: float, intervals: int) -> None:
        parts, kinds, spares = map(len, (layout.places, layout.element_types, layout.spare_types))
        self.start, self.end, self._hours, self._intervals = start, start + hours, hours, intervals
        self.hours_down, self.failures = [0.0] * parts, [0] * parts
        self.by_type, self.by_cause = np.zeros((kinds, intervals)), np.zeros((kinds, len(CAUSES)))
        self.stops, self.work = np.zeros(intervals), np.zeros(intervals)
        self.demand, self.labour = [0] * spares, [0.0] * spares
        self.planned = self.shortages = 0
        self.spare_wait = self.crew_wait = 0.0
        self.first_stop = math.inf

    def interval(self, time: float) -> int:
        share = (time - self.start) / self._hours
        return min(int(share * self._intervals), self._intervals - 1)

    def figures(self) -> dict[str, Floats]:
        """Return every figure that has a mean over the runs."""
        width = self._hours / self._intervals
        ends = self.start + width * np.arange(1, self._intervals + 1)
        found = {
            "unavailability": np.clip(np.array(self.hours_down) / self._hours, 0, 1),
            "failures": self.failures,
            "element_failures": self.by_cause.sum(),
            "causes": self.by_cause,
            "frequency": self.by_type.sum(axis=0) / width,
            "frequency_by_type": self.by_type / width,
            "system_frequency": self.stops / width,
            "stopped": self.first_stop < ends,
            "demand": self.demand,
            "total_demand": sum(self.demand),
            "planned": self.planned,
            "labour": sum(self.labour),
            "labour_by_type": self.labour,
            "labour_rate": self.work / width,
            "short": self.shortages > 0,
            "spare_wait": self.spare_wait,
            "crew_wait": self.crew_wait,
        }
        return {name: np.asarray(value, dtype=float) for name, value in found.items()}
