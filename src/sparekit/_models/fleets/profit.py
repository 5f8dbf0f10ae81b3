"""The centre that earns the most."""

import math
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from ..._numerics.arrays import Floats
from .. import validation as check
from ..simulation import estimates
from ..simulation.estimates import Estimate
from .candidates import Design, Point, Space
from .dynamics import steady_state
from .inputs import Costs, Fleet
from .simulation import Experiment, replicate


def most_profitable(
    fleet: Fleet,
    costs: Costs,
    experiment: Experiment | None = None,
    *,
    revenue: float,
    degraded_revenue: float = 0,
) -> Design:
    """Search for the centre with the greatest revenue less cost.

    This is a local search, so a more profitable centre may exist. It climbs from a centre that
    carries the whole load. Unless they start far behind, it also climbs from one that all but
    gives up the auxiliary types, and from the smallest of all. It returns the best of the summits.

    Args:
        fleet: The sites and the rules.
        costs: Of the resources.
        experiment: If given, every candidate is simulated with the same random numbers, and the
            answer is rated on fresh runs. If not, the equations' steady state is used, which
            never pays for a margin against chance.
        revenue: Of a fully working site, over the same length of time as the costs.
        degraded_revenue: Of a site that runs without some auxiliary element; no more than that.

    Raises:
        ConvergenceError: If the equations cannot be solved for a candidate.

    >>> from sparekit.fleets import Element
    >>> fleet = Fleet(100, [Element("Server", life=990, trip_time=10, repair_time=45)])
    >>> costs = Costs(courier=20, repairers=[30], spares=[1])
    >>> most_profitable(fleet, costs, revenue=10).centre.repairers
    (5,)
    """
    space = Space(fleet, costs, experiment)
    revenue = check.number("revenue", revenue)
    degraded = check.number("degraded_revenue", degraded_revenue, high=revenue)

    def income(full: Floats | float, running: Floats | float) -> Floats:
        return np.asarray((revenue - degraded) * full + degraded * running)

    def measure(point: Point, batch: int) -> tuple[Floats, Floats]:
        """Return the sites fully working and the income, in each run."""
        if experiment:
            full, running, _ = replicate(fleet, space.centre(point), experiment, batch)
            return full, income(full, running)
        state = steady_state(fleet, space.centre(point))
        return np.asarray(state.fully_working), income(state.fully_working, state.running)

    @cache
    def profit(point: Point) -> float:
        return float(measure(point, 0)[1].mean()) - space.cost(point)

    def estimate(samples: Floats, less: float = 0) -> Estimate:
        if not experiment:
            value = float(samples) - less
            return Estimate(value, value, value, 0.0)
        value, low, high, error = estimates.mean(samples, experiment.confidence)
        return Estimate(value - less, low - less, high - less, error)

    most = float(income(space.sizes.fully_working, space.sizes.running))
    ceiling = revenue * fleet.sites if experiment else most
    starts = _starts(fleet, space, margin=2 if experiment else 0)
    best = _climb(space, profit, next(starts), ceiling)
    for start in starts:  # a start that is far behind belongs to a much lower hill
        if profit(start) >= profit(best) - space.cost(start):
            best = max(best, _climb(space, profit, start, ceiling), key=profit)
    (full, earned), cost = measure(best, 1), space.cost(best)
    return Design(space.centre(best), cost, estimate(full), estimate(earned, less=cost))


def _starts(fleet: Fleet, space: Space, margin: float) -> Iterator[Point]:
    yield (whole := space.padded(margin))
    kept = [True, *[element.main for element in fleet.elements] * 2]
    yield tuple(n if keep else low for n, keep, low in zip(whole, kept, space.least, strict=True))
    yield space.least


def _climb(space: Space, profit: Callable[[Point], float], point: Point, ceiling: float) -> Point:
    """Take any step that gains, and halve the step when none does."""
    step = 2 ** max(0, math.floor(math.log2(max(point) / 16)))
    while step:
        start = point
        for other in space.neighbours(start, step):
            if ceiling - space.cost(other) > profit(point) and profit(other) > profit(point):
                point = other
        if point == start:
            step //= 2
    return point
