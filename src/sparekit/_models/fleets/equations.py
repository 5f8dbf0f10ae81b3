"""The equations of mean dynamics, and their integration.

The state has four rows, with an entry for each type: elements missing (auxiliary ones at running
sites only); those of them not yet collected; elements at the repair shop; and good spares, whether
on the shelf or on their way. Then, for each pair of an auxiliary and a main type, come the first
two again for the sites that this main type has stopped.

Plain floats are used, as they are several times faster than NumPy on so few numbers.
"""

import warnings
from collections.abc import Sequence

import numpy as np
import scipy

from ..._numerics.arrays import Floats
from ..validation import ConvergenceError
from .inputs import Centre, Fleet, check_centre

_TOLERANCE = 1e-9
_MAX_EVALUATIONS = 200_000
_MAX_NEWTON_STEPS = 200
_NEGATIVE = 1e-6  # of the fleet: a count further below zero than this is no rounding error


def share_couriers(couriers: float, jobs: list[float], trips: list[float]) -> list[float]:
    """Return the couriers busy on each type's jobs, when all jobs wait equally long.

    With a wait w, a job is under way for the share T_z/(T_z + w) of its time.

    >>> [round(busy, 6) for busy in share_couriers(5, [4, 9], [10, 5])]
    [2.0, 3.0]
    """
    if sum(jobs) <= couriers:
        return jobs
    if len(jobs) == 1 or couriers <= 0:
        return [max(couriers, 0.0)] * len(jobs)
    wait = 0.0
    for _ in range(_MAX_NEWTON_STEPS):  # on 1/total, which is concave and nearly straight in w
        busy = [n * trip / (trip + wait) for n, trip in zip(jobs, trips, strict=True)]
        if (total := sum(busy)) <= couriers * (1 + 1e-13):
            return busy
        slope = sum(n / (trip + wait) for n, trip in zip(busy, trips, strict=True))
        wait += (total / couriers - 1) * total / slope
    raise ConvergenceError("the couriers' common waiting time was not found")


class Equations:
    def __init__(self, fleet: Fleet, centre: Centre) -> None:
        check_centre(fleet, centre)
        self.fleet, self.centre, self.types = fleet, centre, len(fleet.elements)
        self.mains = [i for i, element in enumerate(fleet.elements) if element.main]
        self.auxiliaries = [i for i in range(self.types) if i not in self.mains]
        self.pairs = [(j, i) for j in self.auxiliaries for i in self.mains]
        self.slowest = max(e.life + e.trip_time + e.repair_time for e in fleet.elements)
        self._trips = [element.trip_time for element in fleet.elements]
        self._at_once = fleet.dispatch == "at-once"
        self._evaluations = 0

    def start(self, backlog: Sequence[int]) -> Floats:
        rows = [*backlog, *backlog, *[0] * self.types, *self.centre.spares]
        return np.array(rows + [0, 0] * len(self.pairs), dtype=float)

    def solve(self, start: Floats, times: Floats) -> Floats:
        """Return the state at each of the rising times, of which the first is the start.

        LSODA turns to backward differences as soon as the equations become stiff.
        """
        self._evaluations = 0
        with warnings.catch_warnings():
            warnings.simplefilter("error", scipy.integrate.ODEintWarning)
            try:
                states: Floats = scipy.integrate.odeint(
                    self._slopes,
                    start,
                    times,
                    rtol=_TOLERANCE,
                    atol=_TOLERANCE,
                    mxstep=_MAX_EVALUATIONS,
                )
            except scipy.integrate.ODEintWarning as warning:
                raise _failure(str(warning).partition(" Run with")[0]) from None
        if not np.all(states >= -_NEGATIVE * self.fleet.sites):
            raise _failure("a count became negative")
        return np.maximum(states, 0)

    def _slopes(self, state: Floats, _time: float) -> list[float]:
        self._evaluations += 1
        if self._evaluations > _MAX_EVALUATIONS:
            raise _failure(f"it gave up after {_MAX_EVALUATIONS:,} evaluations")
        y, k = state.tolist(), self.types
        stopped = sum([y[i] for i in self.mains])
        running, slopes, restarts = self.fleet.sites - stopped, [0.0] * len(y), [0.0] * k
        couriers = self._couriers(y, stopped)
        for i, element in enumerate(self.fleet.elements):
            missing, waiting, at_shop, good = y[i : 4 * k : k]
            failed = (running if element.main else running - missing) / element.life
            restarts[i] = fitted = min(couriers[i], missing, good) / element.trip_time
            collected = min(couriers[i], waiting) / element.trip_time if self._at_once else fitted
            repaired = min(self.centre.repairers[i], at_shop) / element.repair_time
            slopes[i : 4 * k : k] = (
                failed - fitted,
                failed - collected,
                collected - repaired,
                repaired - fitted,
            )
        for pair, (j, i) in enumerate(self.pairs):  # a site takes its jobs along as it stops
            back = max(restarts[i], 0) / y[i] if y[i] > 0 else 0
            for live, aside in ((j, 4 * k + 2 * pair), (k + j, 4 * k + 2 * pair + 1)):
                flow = y[live] / self.fleet.elements[i].life - back * y[aside]
                slopes[live] -= flow
                slopes[aside] += flow
        return slopes

    def _couriers(self, y: list[float], stopped: float) -> list[float]:
        """Return each type's couriers. Each may collect one element and deliver another."""
        k, couriers = self.types, self.centre.couriers
        jobs = [max(0.0, min(y[i], y[3 * k + i]), y[k + i] * self._at_once) for i in range(k)]
        if self.fleet.priority == "equal":
            return share_couriers(couriers, jobs, self._trips)
        taken = stopped if self._at_once else sum([jobs[i] for i in self.mains])
        for types, free in ((self.mains, couriers), (self.auxiliaries, max(couriers - taken, 0))):
            busy = share_couriers(free, [jobs[i] for i in types], [self._trips[i] for i in types])
            for i, count in zip(types, busy, strict=True):
                jobs[i] = count
        return jobs


def _failure(reason: str) -> ConvergenceError:
    return ConvergenceError(f"the solver of the mean dynamics did not converge: {reason}")
