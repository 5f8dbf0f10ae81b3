"""Many runs of a system, and the indices that they estimate."""

import bisect
from collections.abc import Mapping, Sequence

import numpy as np

from .. import validation as check
from ..display import Table, Tabular
from ..system import System, spares_by_part
from .draws import Distribution
from .estimates import Estimate, mean, proportion
from .plant import Plant

MAX_RUNS = 10_000_000

Laws = Mapping[str, Distribution | float] | None


class Simulation(Tabular):
    """The result of :func:`simulate`. Every index is an :class:`Estimate`.

    The methods are those of :class:`Performance`. Each takes one time, up to the mission, and by
    default the whole mission. Intervals for means need a few dozen runs with a failure.
    """

    def __init__(
        self, runs: Sequence[Sequence[float]], mission: float, confidence: float, complete: bool
    ) -> None:
        self._runs, self._mission = runs, mission
        self._confidence, self._complete = confidence, complete

    def reliability(self, t: float | None = None) -> Estimate:
        """R(t), the share of runs never down by time t."""
        return self.unreliability(t)._complement()

    def unreliability(self, t: float | None = None) -> Estimate:
        """Q(t) = 1 − R(t)."""
        time = self._time("t", t)
        return self._share(sum(run[0] <= time for run in self._runs if run))

    def availability(self, t: float | None = None) -> Estimate:
        """A(t), the share of runs up at time t."""
        return self.unavailability(t)._complement()

    def unavailability(self, t: float | None = None) -> Estimate:
        """U(t) = 1 − A(t)."""
        time = self._time("t", t)
        return self._share(sum(bisect.bisect(run, time) % 2 for run in self._whole_runs))

    def mean_availability(self, mission: float | None = None) -> Estimate:
        """The mean share of the mission spent up."""
        return self.mean_unavailability(mission)._complement()

    def mean_unavailability(self, mission: float | None = None) -> Estimate:
        """The mean share of the mission spent down."""
        end = check.positive("mission", self._time("mission", mission))
        spells = (zip(run[::2], [*run[1::2], end], strict=False) for run in self._whole_runs)
        down = np.array([sum(min(b, end) - min(a, end) for a, b in own) / end for own in spells])
        # With no stop seen, all that is known is that a stop is rare.
        return mean(down, self._confidence, most=1) if down.any() else self._share(0)

    @property
    def mttf(self) -> Estimate:
        """The mean time to the first failure. It needs every run to have failed."""
        if survivors := sum(not run for run in self._runs):
            raise check.InputError(
                f"{survivors} runs outlasted the mission, so there is no MTTF: "
                "simulate a longer one, with stop_at_failure=True",
                "mission",
            )
        return mean(np.array([run[0] for run in self._runs]), self._confidence)

    def _table(self) -> Table:
        rows = [["Reliability", repr(self.reliability())]]
        if self._complete:
            rows.append(["Mean availability", repr(self.mean_availability())])
        title = f"{len(self._runs):,} runs of {self._mission:g} h"
        return Table([title, f"Estimate ({self._confidence * 100:g}% interval)"], rows)

    @property
    def _whole_runs(self) -> Sequence[Sequence[float]]:
        if not self._complete:
            raise check.InputError("availability needs whole runs: leave stop_at_failure off")
        return self._runs

    def _time(self, field: str, value: float | None) -> float:
        return self._mission if value is None else check.number(field, value, high=self._mission)

    def _share(self, count: int) -> Estimate:
        return proportion(count, len(self._runs), self._confidence)


def simulate(
    system: System,
    kit: Mapping[str, int],
    *,
    mission: float,
    runs: int = 10_000,
    seed: int = 0,
    life: Laws = None,
    delivery: Laws = None,
    replacement: Laws = None,
    time_reserve: Laws = None,
    function: str | None = None,
    stop_at_failure: bool = False,
    confidence: float = 0.95,
) -> Simulation:
    """Estimate a system's indices by playing out its events, with no Markov chain.

    Each of `life`, `delivery`, `replacement` and `time_reserve` is a dict from part names to a
    frozen SciPy distribution or a fixed time. It replaces that part's own exponential law. A
    reserve uses up its life at its load, and a spare goes into service as new.

    Args:
        system: The part types and their structure.
        kit: The number of spares of each type, by name.
        mission: The length of a run, in hours.
        runs: The number of independent runs.
        seed: The same seed gives the same result.
        life: The life of a unit at full load.
        delivery: The time of a delivery.
        replacement: The time to fit a spare.
        time_reserve: The time for which a group may be stopped.
        function: The one of the system's :class:`Functions` to rate, instead of the whole.
        stop_at_failure: End each run at its first failure. This is quicker, and suits the MTTF,
            but gives no availability.
        confidence: The level of the intervals.

    Raises:
        InputError: If a value is out of range, or a distribution draws a negative time.

    >>> from sparekit import Continuous, Part
    >>> lamp = Part("Lamp", failure_rate=0.01, strategy=Continuous(delivery_time=25))
    >>> fixed = {"life": {"Lamp": 75}, "delivery": {"Lamp": 25}}
    >>> simulate(System([lamp]), {}, mission=1000, runs=2, **fixed).mean_availability().value
    0.75
    """
    stocks = {part.name: spares for part, spares in spares_by_part(system, kit)}
    mission, runs = check.positive("mission", mission), check.whole("runs", runs, 2, MAX_RUNS)
    confidence = check.number("confidence", confidence, 0.5, 0.999999)
    given = {"life": life, "delivery": delivery, "replacement": replacement}
    laws = {k: _laws(system, k, v) for k, v in (given | {"time_reserve": time_reserve}).items()}
    goal = system._logic if function is None else system._function(function)
    plant = Plant(system, stocks, goal, laws, check.whole("seed", seed, high=2**53))
    histories = [plant.run(mission, stop_at_failure) or () for _ in range(runs)]
    return Simulation(histories, mission, confidence, not stop_at_failure)


def _laws(system: System, field: str, given: Laws) -> Mapping[str, object]:
    if given is not None and not isinstance(given, Mapping):
        raise check.refuse(field, "a dict from part names to distributions or times", given)
    for name in given or ():
        if name not in system._by_name:
            raise check.InputError(f"{field} lists {name!r}, which the system lacks", field)
        if field == "time_reserve" and name not in system._logic.elements:
            raise check.InputError(f"time_reserve needs {name!r} to be a whole group", field)
    return given or {}
