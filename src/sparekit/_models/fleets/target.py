"""Sizing a centre by simulation, to meet a target."""

import math
from collections.abc import Callable
from functools import cache
from itertools import permutations

from .. import validation as check
from ..simulation import estimates
from ..simulation.estimates import Estimate
from ..validation import ConvergenceError, UnreachableTargetError
from .candidates import Design, Point, Space
from .inputs import MAX_RESOURCE, Costs, Fleet
from .simulation import Experiment, replicate

_MARGINS = (1, 2, 3, 4, 6, 9, 14, 20, 40, 100)
_ATTEMPTS = 6
_MOST_TRADED = 3

Rate = Callable[[Point], Estimate]


def cheapest_centre(fleet: Fleet, costs: Costs, experiment: Experiment, *, target: float) -> Design:
    """Find a cheap centre that keeps `target` sites fully working on average, by simulation.

    This is a local search, so the answer need not be the cheapest of all.

    It starts from a generous centre. It removes and trades resources for as long as the
    confidence interval stays above the target, giving every candidate the same random numbers.
    Fresh runs then confirm the answer. If they do not, a resource is added and they are drawn
    again. Attempt i has its risk divided by 2ⁱ⁻¹, so that all the lower limits together
    mislead with probability at most 1 − confidence, as far as Student's interval holds. It is
    too hopeful for runs so short that they miss the rare long queues.

    Returns:
        A design whose `fully_working.low` is at least the target. A cheaper one may exist, and
        longer runs tend to find it.

    Raises:
        UnreachableTargetError: If unlimited resources fall short.
        ConvergenceError: If the runs are too few or too short to confirm any centre.
    """
    space = Space(fleet, costs, experiment)
    target = check.number("target", target, high=fleet.sites)

    def measure(point: Point, batch: int) -> Estimate:
        full, _, _ = replicate(fleet, space.centre(point), experiment, batch)
        risk = (1 - experiment.confidence) / 2 ** max(batch - 1, 0)
        return estimates.mean(full, 1 - risk, fleet.sites)

    @cache
    def rate(point: Point) -> Estimate:
        return measure(point, 0)

    point = _trade(space, rate, _trim(space, rate, _generous(space, rate, target), target), target)
    for attempt in range(1, _ATTEMPTS + 1):
        if (fresh := measure(point, attempt)).low >= target:
            return Design(space.centre(point), space.cost(point), fresh)
        point = _strengthen(space, rate, point)
    raise _unconfirmed(target, f"the last of {_ATTEMPTS} sets of fresh runs gave {fresh}")


def _unconfirmed(target: float, reason: str) -> ConvergenceError:
    return ConvergenceError(f"target {target:g} was not confirmed: {reason}. Raise hours or runs")


def _generous(space: Space, rate: Rate, target: float) -> Point:
    best = rate((MAX_RESOURCE,) * len(space.prices))
    if best.high < target:
        message = f"target {target:g} is out of reach: unlimited resources give {best}"
        raise UnreachableTargetError(message, "target")
    if best.low >= target:
        for point in map(space.padded, _MARGINS):
            if rate(point).low >= target:
                return point
    raise _unconfirmed(target, f"even unlimited resources give only {best}")


def _trim(space: Space, rate: Rate, point: Point, target: float) -> Point:
    """Remove whatever loses the fewest sites for the money saved.

    Losses tend to grow as the centre shrinks, so only the least is brought up to date.
    """
    losses = dict.fromkeys(range(len(point)), -math.inf)
    while losses:
        i = min(losses, key=losses.__getitem__)
        smaller = space.moved(point, {i: -1})
        if smaller == point or rate(smaller).low < target:
            del losses[i]
            continue
        losses[i] = (rate(point).value - rate(smaller).value) / space.prices[i]
        if losses[i] <= min(losses.values()):
            point = smaller
    return point


def _trade(space: Space, rate: Rate, point: Point, target: float) -> Point:
    """Swap a dear resource for a few cheap ones, while that saves money."""
    while True:
        for out, into in permutations(range(len(point)), 2):
            count = min(math.ceil(space.prices[out] / space.prices[into]) - 1, _MOST_TRADED)
            other = space.moved(point, {out: -1, into: count})
            if space.cost(other) < space.cost(point) and rate(other).low >= target:
                point = _trim(space, rate, other, target)
                break
        else:
            return point


def _strengthen(space: Space, rate: Rate, point: Point) -> Point:
    """Add the resource that gains the most sites for its price."""
    larger = [space.moved(point, {i: 1}) for i in range(len(point))]
    gains = [
        (rate(other).value - rate(point).value) / price
        for other, price in zip(larger, space.prices, strict=True)
    ]
    return larger[gains.index(max(gains))]
