"""What a simulation of a maintained system found, with confidence intervals."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..._numerics.arrays import Floats
from .. import validation as check
from ..display import Table, Tabular, format_number
from ..simulation.estimates import Estimate, proportion, student
from ..simulation.moments import Moments
from .layout import Layout
from .samples import Sample
from .tally import CAUSES


class Curve(NamedTuple):
    """A simulated figure against time, as arrays. The confidence holds for each time alone."""

    #: The times, in hours.
    times: Floats
    #: The estimate at each time.
    value: Floats
    #: The lower end of each interval.
    low: Floats
    #: Its upper end.
    high: Floats
    #: The standard error at each time.
    error: Floats


class Simulated(Tabular):
    """The estimates from :func:`simulate`. Counts and hours are means for one run.

    An interval is Student's, and is too narrow if only a few runs show the event. Where nothing
    was ever seen, its far end is instead the chance that a run could still show one event, or be
    down throughout.

    Attributes:
        runs: The number of runs.
        hours: The length of one.
        availability: The share of time for which the system is up. Planned work counts as down.
        availabilities: The same for each part, by name.
        failures: Of each part, by name. A block fails when an element's failure brings it down.
        system_failures: Those of the system.
        element_failures: Those of all the elements together.
        causes: For each type of element, its "sudden", "wear" and "dependent" failures.
        frequency: Failures of elements per hour, against the middle of each interval.
        frequency_by_type: The same for each type of element.
        system_frequency: The same for the system.
        demand: The spares asked for, by type.
        total_demand: The same for all types together.
        planned: How many of those were for planned replacements.
        labour: The crew-hours of the jobs that were finished.
        labour_by_type: The same for each type of spare.
        labour_rate: Those hours per hour, against time: the mean number of crews at work.
        no_shortage: The probability that no demand in a run finds an empty shelf.
        spare_wait: The hours that jobs waited for spares, added up.
        crew_wait: The hours that they then waited for crews.
    """

    def __init__(self, layout: Layout, sample: Sample, hours: float, confidence: float) -> None:
        self._moments, self._demands, self._confidence = sample.moments, sample.demands, confidence
        self._spare_types, self.runs, self.hours = layout.spare_types, sample.moments.count, hours
        parts, kinds, spares = layout.numbers, layout.element_types, layout.spare_types
        intervals = sample.moments.mean("frequency").size
        self._width = hours / intervals
        self._times = self._width * (np.arange(intervals) + 0.5)

        down = self._by_name("unavailability", parts, most=1)
        self.availabilities = {name: share._complement() for name, share in down.items()}
        self.failures = self._by_name("failures", parts)
        self.availability = self.availabilities[layout.model.system.name]
        self.system_failures = self.failures[layout.model.system.name]
        self.element_failures = self._one("element_failures")
        self.causes = {
            name: dict(zip(CAUSES, self._estimates("causes", row), strict=True))
            for name, row in kinds.items()
        }
        self.frequency = self._per_hour("frequency")
        self.frequency_by_type = {
            n: self._per_hour("frequency_by_type", i) for n, i in kinds.items()
        }
        self.system_frequency = self._per_hour("system_frequency")
        self.demand, self.total_demand = self._by_name("demand", spares), self._one("total_demand")
        self.planned = self._one("planned")
        self.labour = self._one("labour", unseen=0)
        self.labour_by_type = self._by_name("labour_by_type", spares, unseen=0)
        self.labour_rate = _curve(self._times, self._estimates("labour_rate", unseen=0))
        self.no_shortage = self._shares("short")[0]._complement()
        self.spare_wait = self._one("spare_wait", unseen=0)
        self.crew_wait = self._one("crew_wait", unseen=0)

    def demand_distribution(self, type: str) -> Floats:
        """Return the shares of runs that asked for 0, 1, 2, … spares of a type."""
        kind = self._spare_types[check.one_of("type", type, tuple(self._spare_types))]
        seen = {spares: runs for (k, spares), runs in self._demands.items() if k == kind}
        return np.bincount(list(seen), weights=list(seen.values())) / self.runs

    def kit(self, coverage: float) -> dict[str, int]:
        """Return each type's least stock that met its demand in this share of the runs.

        The share holds for each type alone, with no delivery during a run. The chance that the
        whole kit suffices is lower: simulate it as a :class:`Stock`, and read `no_shortage`.
        """
        share = check.number("coverage", coverage, high=1) - 1e-12
        return {
            name: int(np.searchsorted(self.demand_distribution(name).cumsum(), share))
            for name in self._spare_types
        }

    def _estimates(
        self, name: str, row: int | None = None, *, most: float = math.inf, unseen: float = 1
    ) -> list[Estimate]:
        """`unseen` is the size of one event, for the figures that never left zero."""
        means, errors = self._moments.mean(name), self._moments.error(name)
        if row is not None:
            means, errors = means[row], errors[row]
        nothing = Estimate(0.0, 0.0, unseen * proportion(0, self.runs, self._confidence).high, 0.0)
        return [
            student(mean, error, self.runs, self._confidence, most=most) if mean else nothing
            for mean, error in zip(means.ravel().tolist(), errors.ravel().tolist(), strict=True)
        ]

    def _one(self, name: str, unseen: float = 1) -> Estimate:
        return self._estimates(name, unseen=unseen)[0]

    def _by_name(
        self, name: str, names: Iterable[str], most: float = math.inf, unseen: float = 1
    ) -> dict[str, Estimate]:
        return dict(zip(names, self._estimates(name, most=most, unseen=unseen), strict=True))

    def _per_hour(self, name: str, row: int | None = None) -> Curve:
        return _curve(self._times, self._estimates(name, row, unseen=1 / self._width))

    def _shares(self, name: str) -> list[Estimate]:
        counts = np.rint(self._moments.mean(name).ravel() * self.runs)
        return [proportion(int(count), self.runs, self._confidence) for count in counts]

    def _headline(self) -> dict[str, Estimate]:
        return {
            "Availability": self.availability,
            "System failures": self.system_failures,
            "Element failures": self.element_failures,
            "Spares asked for": self.total_demand,
            "Labour, h": self.labour,
        }

    def _title(self) -> str:
        return f"{self.runs:,} runs of {format_number(self.hours)} h"

    def _table(self) -> Table:
        waits = {"Waiting for spares, h": self.spare_wait, "Waiting for crews, h": self.crew_wait}
        rows = self._headline() | {name: wait for name, wait in waits.items() if wait.value}
        header = [self._title(), f"Estimate ({self._confidence * 100:g}% interval)"]
        return Table(header, [[name, repr(estimate)] for name, estimate in rows.items()])


class Replications(Simulated):
    """The result of :func:`simulate`: all of :class:`Simulated`, and the reliability."""

    @property
    def reliability(self) -> Curve:
        """The probability of no system failure by the end of each interval.

        As in :func:`sparekit.exact`, a failure that is mended in no time does not count.
        """
        survivors = [share._complement() for share in self._shares("stopped")]
        return _curve(self._times + self._width / 2, survivors)


class LongRun(Simulated):
    """The result of :func:`long_run`. It is a :class:`Simulated` whose runs are the batches.

    Attributes:
        batch_times: The middle of each batch, counted from the start of the warm-up.
        batch_availabilities: The system's availability in each batch.
        batch_frequencies: Failures of elements per hour, in each batch.
    """

    def __init__(
        self, layout: Layout, sample: Sample, hours: float, confidence: float, batches: Floats
    ) -> None:
        super().__init__(layout, sample, hours, confidence)
        self.batch_times, self.batch_availabilities, self.batch_frequencies = batches.T

    @property
    def correlation(self) -> float:
        """Between the availabilities of neighbouring batches.

        The intervals assume none. Above 2/√batches or so, make the batches longer.
        """
        gaps = self.batch_availabilities - self.batch_availabilities.mean()
        return float(gaps[1:] @ gaps[:-1] / (gaps @ gaps)) if np.ptp(gaps) > 1e-14 else 0.0

    def _title(self) -> str:
        return f"{self.runs:,} batches of {format_number(self.hours)} h"


class Comparison(Tabular):
    """The result of :func:`compare`. Each estimate is of the second model less the first.

    Attributes:
        first: The first model's own :class:`Replications`.
        second: The second's.
        availability: The change in the system's availability.
        system_failures: The change in its failures in a run.
        element_failures: The change in the elements' failures.
        total_demand: The change in the spares asked for.
        labour: The change in crew-hours.
    """

    def __init__(self, first: Replications, second: Replications, changes: Moments) -> None:
        def change(name: str) -> Estimate:
            mean, error = float(changes.mean(name)), float(changes.error(name))
            return student(mean, error, changes.count, first._confidence, least=-math.inf)

        self.first, self.second = first, second
        self.availability, self.system_failures = change("availability"), change("system_failures")
        self.element_failures = change("element_failures")
        self.total_demand, self.labour = change("total_demand"), change("labour")

    def _table(self) -> Table:
        failures = self.system_failures, self.element_failures
        changes = self.availability, *failures, self.total_demand, self.labour
        after = self.second._headline()
        rows = [
            [name, before._rounded(), after[name]._rounded(), repr(change)]
            for (name, before), change in zip(self.first._headline().items(), changes, strict=True)
        ]
        level = f"Change ({self.first._confidence * 100:g}% interval)"
        return Table([self.first._title(), "First", "Second", level], rows)


def _curve(times: Floats, estimates: Sequence[Estimate]) -> Curve:
    return Curve(times, *np.array(estimates).T)
