"""Seeded runs of a fleet of individual sites."""

import numbers
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._numerics.arrays import Floats
from .. import validation as check
from ..display import Table, Tabular
from ..simulation import estimates
from ..simulation.draws import Distribution, stream
from ..simulation.estimates import Estimate
from ..validation import InputError, TooLargeError
from . import events
from .inputs import Centre, Fleet, by_type, check_centre, expect, read_backlog

_MAX_EVENTS = 1e8  # failures, shifts and elements installed, over all runs
_MAX_INSTALLED = 1_000_000
_SAMPLES = 201
_LAWS = {"lives": "life", "trip_times": "trip_time", "repair_times": "repair_time"}

Laws = Mapping[str, float | Distribution]


@dataclass(frozen=True, kw_only=True)
class Experiment:
    """How to simulate. Every run starts with new elements and a full shelf.

    Args:
        hours: The length of a run after its warm-up.
        warm_up: The hours left out at its start. Allow a few mean lives if a resource has little
            margin, or if lives are not exponential.
        runs: The number of independent runs, from 2 to 10,000.
        seed: The same seed gives the same result, and gives different centres the same draws.
        confidence: Of the intervals, which are Student's, over the runs.
        shift: Hours on duty and the length of the cycle, such as (8, 24). Off duty, trips and
            repairs pause, and sites go on failing. None means round the clock.
        lives: By an element's name, a fixed time or a frozen SciPy distribution to use in place
            of the exponential. Its mean must be the element's own, to within 1%.
        trip_times: Likewise.
        repair_times: Likewise.

    Raises:
        InputError: If a value is out of range.
    """

    hours: float
    warm_up: float
    runs: int = 10
    seed: int = 0
    confidence: float = 0.95
    shift: tuple[float, float] | None = None
    lives: Laws = field(default_factory=dict)
    trip_times: Laws = field(default_factory=dict)
    repair_times: Laws = field(default_factory=dict)

    def __post_init__(self) -> None:
        check.store(
            self,
            hours=check.positive("hours", self.hours),
            warm_up=check.duration("warm_up", self.warm_up),
            runs=check.whole("runs", self.runs, 2, 10_000),
            seed=check.whole("seed", self.seed, 0, 2**53),
            confidence=check.number("confidence", self.confidence, 0.5, 0.999999),
            shift=_shift(self.shift),
        )
        if self.hours < 1e-6 * self.warm_up:
            raise check.refuse("hours", "at least a millionth of warm_up", self.hours)
        for name in _LAWS:
            if not isinstance(laws := getattr(self, name), Mapping):
                raise check.refuse(name, "a dict keyed by the elements' names", laws)
            check.store(self, **{name: dict(laws)})


def _shift(shift: object) -> tuple[float, float] | None:
    if shift is None:
        return None
    if isinstance(shift, tuple | list) and len(shift) == 2:
        on, cycle = (check.positive("shift", hours) for hours in shift)
        if on <= cycle:
            return (on, cycle) if on < cycle else None
    raise check.refuse("shift", "the hours on duty and a cycle no shorter, such as (8, 24)", shift)


@dataclass(frozen=True, repr=False, eq=False)
class Simulated(Tabular):
    """What the runs showed.

    Attributes:
        fully_working: The mean number of sites with nothing missing, after the warm-up.
        running: The mean number that are not stopped.
        times: Evenly spaced times, from the end of the warm-up to the end of a run.
        histories: The sites fully working at those times, with a row for each run.
    """

    fully_working: Estimate
    running: Estimate
    times: Floats
    histories: Floats

    def _table(self) -> Table:
        rows = [["Fully working", repr(self.fully_working)], ["Running", repr(self.running)]]
        return Table(["Sites", "Mean"], rows)


def simulate(
    fleet: Fleet,
    centre: Centre,
    experiment: Experiment,
    *,
    backlog: Mapping[str, int] | None = None,
) -> Simulated:
    """Simulate every site, courier, repairer and spare, under the rules of :class:`Fleet`.

    A courier does one job at a time, and is not recalled for a more urgent one. Spares go to
    jobs in the order of their reports. When a site stops, its auxiliary jobs give up their
    couriers and spares, and are reported afresh when it restarts.

    Args:
        fleet: The sites and the rules.
        centre: The resources.
        experiment: The runs, the seed, the distributions and the shifts.
        backlog: As in :func:`dynamics`.

    Raises:
        TooLargeError: Past a million elements installed, or 10⁸ expected failures and shifts.

    >>> from sparekit.fleets import Element
    >>> fleet = Fleet(100, [Element("Server", life=990, trip_time=10, repair_time=50)])
    >>> centre = Centre(couriers=9, repairers=[20], spares=[20])
    >>> round(simulate(fleet, centre, Experiment(hours=5000, warm_up=100)).running.value)
    99
    """
    full, running, histories = replicate(fleet, centre, experiment, backlog=backlog)
    means = (estimates.mean(x, experiment.confidence, fleet.sites) for x in (full, running))
    return Simulated(next(means), next(means), _times(experiment), histories)


def replicate(
    fleet: Fleet,
    centre: Centre,
    experiment: Experiment,
    batch: int = 0,
    backlog: Mapping[str, int] | None = None,
) -> tuple[Floats, Floats, Floats]:
    """Return each run's mean sites fully working and running, and its history.

    Different batches are independent.
    """
    check_centre(fleet, centre)
    expect("experiment", experiment, Experiment)
    _check_size(fleet, experiment)
    laws, counts = _laws(fleet, experiment), read_backlog(fleet, backlog)
    times, runs = _times(experiment).tolist(), []
    for run in range(experiment.runs):
        random = np.random.default_rng([experiment.seed, batch, run])
        draws = []
        for life, trip, repair in laws:
            sources = zip((life, trip, trip, repair), random.spawn(4), strict=True)
            draws.append(events.Draws(*(stream(*law, source) for law, source in sources)))
        failed = _place(fleet, counts, random)
        runs.append(events.run(fleet, centre, draws, failed, experiment.shift, times))
    histories, *lost = np.array(runs).transpose(2, 0, 1)
    full, running = (
        np.clip(fleet.sites - (hours[:, -1] - hours[:, 0]) / experiment.hours, 0, fleet.sites)
        for hours in lost
    )
    return full, running, histories


def _times(experiment: Experiment) -> Floats:
    return experiment.warm_up + np.linspace(0, experiment.hours, _SAMPLES)


def _check_size(fleet: Fleet, experiment: Experiment) -> None:
    if (installed := fleet.sites * len(fleet.elements)) > _MAX_INSTALLED:
        message = f"sites: {installed:,} elements are too many to simulate ({_MAX_INSTALLED:,})"
        raise TooLargeError(message, "sites")
    rate = sum(fleet.sites / element.life for element in fleet.elements)
    rate += 1 / experiment.shift[1] if experiment.shift else 0
    work = experiment.runs * (installed + rate * (experiment.warm_up + experiment.hours))
    if work > _MAX_EVENTS:
        message = f"about {work:.2g} events are too many ({_MAX_EVENTS:g}): lower hours or runs"
        raise TooLargeError(message, "hours")


def _laws(fleet: Fleet, experiment: Experiment) -> list[list[tuple[str, object, float]]]:
    """Return the field, law and mean of each type's life, trip and repair."""
    found: list[list[tuple[str, object, float]]] = [[] for _ in fleet.elements]
    for name, attribute in _LAWS.items():
        laws: list[Any] = by_type(name, getattr(experiment, name), fleet)
        for row, element, law in zip(found, fleet.elements, laws, strict=True):
            mean = getattr(element, attribute)
            if law is not None and not abs((own := _mean(name, law)) / mean - 1) <= 0.01:
                text = f"has the mean {own:g}, but the element's {attribute} is {mean:g}"
                raise InputError(f"{name}[{element.name!r}] {text}", name)
            row.append((name, law, mean))
    return found


def _mean(name: str, law: Any) -> float:
    if isinstance(law, numbers.Real):
        return check.positive(name, law)
    try:
        return float(law.mean())
    except (AttributeError, TypeError, ValueError):
        raise check.refuse(name, "a fixed time or a frozen SciPy distribution", law) from None


def _place(fleet: Fleet, counts: list[int], random: np.random.Generator) -> set[tuple[int, int]]:
    """Put the backlog at random sites: no two main elements together, and the rest elsewhere."""
    failed: set[tuple[int, int]] = set()
    running = np.arange(fleet.sites)
    for kind in sorted(range(len(counts)), key=lambda k: not fleet.elements[k].main):
        if counts[kind]:
            running = random.permutation(running)
            failed.update((site, kind) for site in running[: counts[kind]].tolist())
            running = running[counts[kind] if fleet.elements[kind].main else 0 :]
    return failed
