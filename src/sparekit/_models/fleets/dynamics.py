"""A fleet's mean counts: in time, in the long run, and after a backlog."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..._numerics.arrays import Floats
from .. import validation as check
from ..display import Table, Tabular
from ..validation import ConvergenceError, UnreachableTargetError
from .equations import Equations
from .inputs import Centre, Fleet, read_backlog

_SETTLED = 1e-7  # of the fleet: the most that a count may move while the time is doubled
_HORIZONS = (30, 1e3, 1e5, 1e7)  # in the slowest type's cycles of life, trip and repair

Count = TypeVar("Count", float, Floats)


@dataclass(frozen=True, repr=False, eq=False)
class Counts(Tabular, Generic[Count]):
    """Mean counts. Those of elements have a row for each type, and the five add up to N + L.

    Attributes:
        fleet: The fleet.
        running: Sites that are not stopped.
        fully_working: Sites with nothing missing. With several auxiliary types, their absences
            from a running site are taken to be independent.
        working: Good elements at running sites.
        awaiting_pick_up: Failed elements still at their sites.
        in_repair: Elements at the repair shop, including its queue.
        on_shelf: Good spares, including those on their way to a site.
        idle: Good elements at stopped sites.
    """

    fleet: Fleet
    running: Count
    fully_working: Count
    working: Floats
    awaiting_pick_up: Floats
    in_repair: Floats
    on_shelf: Floats
    idle: Floats

    def _table(self) -> Table:
        return _last_counts(
            self.fleet,
            {
                "Working": self.working,
                "Awaiting pick-up": self.awaiting_pick_up,
                "In repair": self.in_repair,
                "On the shelf": self.on_shelf,
                "Idle": self.idle,
            },
        )


def _last_counts(fleet: Fleet, places: Mapping[str, Floats]) -> Table:
    names = [element.name for element in fleet.elements]
    rows = [
        [label, *(f"{count:.3f}" for count in counts.reshape(len(names), -1)[:, -1:].flat)]
        for label, counts in places.items()
    ]
    return Table(["At the last time" if places["Idle"].ndim > 1 else "Mean count", *names], rows)


def _counts(equations: Equations, states: Floats) -> Counts[Floats]:
    """Read states, whose first axis is that of the equations."""
    k, sites = equations.types, equations.fleet.sites
    missing, waiting, in_repair, on_shelf = states[: 4 * k].copy().reshape(4, k, *states.shape[1:])
    stopped = missing[equations.mains].sum(axis=0)
    running = np.maximum(sites - stopped, 0)
    working, idle = np.maximum(running - missing, 0), stopped - missing
    working[equations.mains], idle[equations.auxiliaries] = running, stopped
    for pair, (j, _) in enumerate(equations.pairs):
        idle[j] -= states[4 * k + 2 * pair]
        waiting[j] += states[4 * k + 2 * pair + 1]
    full = running * np.prod(working / np.maximum(running, 1e-300), axis=0)
    places = working, waiting, in_repair, on_shelf, np.maximum(idle, 0)
    return Counts(equations.fleet, running, full, *places)


def dynamics(
    fleet: Fleet, centre: Centre, t: ArrayLike, *, backlog: Mapping[str, int] | None = None
) -> Counts[Floats]:
    """Solve the equations of mean dynamics, (12.1) and (12.2), with a stiff solver.

    Args:
        fleet: The sites and the rules.
        centre: The resources. Every spare starts on the shelf.
        t: A time or an array of times, in hours, in any order.
        backlog: The failed elements that await pick-up at time 0, by name. Auxiliary ones are
            at running sites.

    Raises:
        ConvergenceError: If the solver cannot keep its accuracy.

    >>> from sparekit.fleets import Element
    >>> fleet = Fleet(100, [Element("Server", life=990, trip_time=10, repair_time=50)])
    >>> dynamics(fleet, Centre(couriers=2, repairers=[6], spares=[8]), [0, 500]).running.round(2)
    array([100.,  99.])
    """
    equations, times = Equations(fleet, centre), check.times(t)
    rising, places = np.unique(np.append(0, times), return_inverse=True)
    states = equations.solve(equations.start(read_backlog(fleet, backlog)), rising)
    return _counts(equations, states.T[:, places[1:].reshape(times.shape)])


def _settle(equations: Equations, start: Floats) -> tuple[Floats, float]:
    """Return the state at which the equations come to rest, and a time by which they have."""
    for cycles in _HORIZONS:
        horizon = cycles * equations.slowest
        states = equations.solve(start, horizon * np.array([0, 0.5, 0.7, 1]))
        if (moved := np.ptp(states[1:], axis=0).max()) <= _SETTLED * equations.fleet.sites:
            return states[-1], horizon
    raise ConvergenceError(
        f"the mean dynamics did not settle: at {horizon:.3g} h a count still moves by {moved:.3g}"
    )


def steady_state(fleet: Fleet, centre: Centre) -> Counts[float]:
    """Follow the equations from a fleet in full order until they come to rest.

    This ignores chance, and is too hopeful when a resource has little margin: see
    :func:`simulate`.

    Raises:
        ConvergenceError: If the solver fails, or the counts do not settle.
    """
    equations = Equations(fleet, centre)
    state, _ = _settle(equations, equations.start([0] * equations.types))
    c = _counts(equations, state)
    places = c.working, c.awaiting_pick_up, c.in_repair, c.on_shelf, c.idle
    return Counts(fleet, float(c.running), float(c.fully_working), *places)


def recovery_time(
    fleet: Fleet, centre: Centre, *, backlog: Mapping[str, int], target: float
) -> float:
    """Return the hours after which, by the equations, `target` sites stay fully working.

    Args:
        fleet: The sites and the rules.
        centre: The resources.
        backlog: As in :func:`dynamics`.
        target: A number of sites.

    Raises:
        UnreachableTargetError: If the equations do not settle above the target.
        ConvergenceError: If the solver fails, or the counts do not settle.
    """
    equations = Equations(fleet, centre)
    target = check.number("target", target, high=fleet.sites)
    start = equations.start(read_backlog(fleet, backlog))
    end, horizon = _settle(equations, start)
    if (best := float(_counts(equations, end).fully_working)) <= target:
        message = f"target {target:g} is out of reach: the fleet settles at {best:.3f} sites"
        raise UnreachableTargetError(message, "target")
    quickest = min(min(e.life, e.trip_time, e.repair_time) for e in fleet.elements)
    times = np.append(0, np.geomspace(quickest / 100, horizon, 2000))
    for _ in range(2):  # find the last crossing, and then look at it closely
        states = equations.solve(start, times)
        full = _counts(equations, states.T).fully_working
        if not (below := np.flatnonzero(full < target)).size:
            return float(times[0])
        if (last := below[-1]) == len(times) - 1:
            raise ConvergenceError(f"target {target!r} is too near the steady state", "target")
        time = np.interp(target, full[last : last + 2], times[last : last + 2])
        start, times = states[last], np.linspace(times[last], times[min(last + 2, 2000)], 2001)
    return float(time)
