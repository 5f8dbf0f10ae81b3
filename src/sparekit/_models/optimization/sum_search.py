"""The exact search when the loss is a sum over blocks: a knapsack, with boxes split as needed."""

import math
from collections.abc import Callable

import numpy as np

from ..._numerics.arrays import Floats, Ints
from ..._numerics.knapsack.problem import Knapsack
from ..._numerics.knapsack.relaxation import relax
from ..._numerics.knapsack.search import TIE, Solution, solve
from .catalogue import Catalogue
from .record import Goal, Record
from .results import round_sum

_ROUNDS_PER_LOOK = 32  # between looks for a better kit among the closed boxes


def knapsack(catalogue: Catalogue, goal: Goal, weights: Floats) -> Knapsack:
    rows = np.insert(catalogue.uses, int(goal.direct), catalogue.losses @ weights, axis=0)
    return Knapsack(catalogue.blocks, rows, [goal.limit, *goal.others])


def relaxed_bound(
    catalogue: Catalogue, goal: Goal, weights: Floats, stop: Callable[[], bool]
) -> float:
    """Split plain boxes until the relaxation chooses no open one, and return its bound."""
    while True:
        problem = knapsack(catalogue, goal, weights)
        trimmed = problem.only(fitting := problem.fitting())
        if trimmed is None or (relaxation := relax(trimmed)) is None:
            return math.inf
        choice = np.flatnonzero(fitting)[relaxation.choice]
        unsettled = choice[catalogue.open[choice] & catalogue.plain]
        if not unsettled.size or stop():
            return relaxation.bound
        catalogue.split(unsettled)


def each_can_meet(catalogue: Catalogue, limit: float, check_time: Callable[[], None]) -> bool:
    """Tell whether every plain block, by itself, can keep its loss within the limit."""
    while True:
        good, count = catalogue.losses[:, 0] <= limit * (1 + 1e-6), len(catalogue.plain)
        if not np.bincount(catalogue.blocks[good], minlength=count).all():
            return False
        shown = np.bincount(catalogue.blocks[good & ~catalogue.open], minlength=count) > 0
        unsure = np.flatnonzero(good & (catalogue.plain & ~shown)[catalogue.blocks])
        if not unsure.size:
            return True
        check_time()
        catalogue.split(unsure)


def settle(
    catalogue: Catalogue,
    goal: Goal,
    weights: Floats,
    stop: Callable[[], bool],
    note: Callable[[Ints | None, float], object] = lambda choice, bound: None,
) -> Solution:
    """Solve the knapsack with closed boxes only. `note` hears of each kit and bound on the way."""
    bound, rounds = relaxed_bound(catalogue, goal, weights, stop), 0
    while math.isfinite(bound):
        problem = knapsack(catalogue, goal, weights)
        found = solve(problem, stop=stop)
        bound, choice = max(bound, found.bound), found.choice
        if choice is not None and not catalogue.open[choice].any():
            return found
        last, closed = choice is None or stop(), None
        if (last or not rounds % _ROUNDS_PER_LOOK) and (known := problem.only(~catalogue.open)):
            best = solve(known, stop=stop).choice
            closed = None if best is None else np.flatnonzero(~catalogue.open)[best]
        note(closed, bound)
        if last or choice is None:
            return Solution(closed, bound, found.proven and choice is None)
        catalogue.split(_worth_splitting(catalogue, problem, choice))
        rounds += 1
    return Solution(None, bound, True)


def search(catalogue: Catalogue, record: Record) -> None:
    def note(choice: Ints | None, bound: float | None = None) -> None:
        if choice is not None:
            cost, loss = catalogue.uses[0, choice], catalogue.losses[choice, 0]
            record.offer(catalogue.design(choice), round_sum(cost), math.fsum(loss))
        if bound is not None:
            record.raise_bound(bound)

    goal, weights = record.goal, catalogue.measure.weights
    found = settle(catalogue, goal, weights, record.stop, note)
    note(found.choice, found.bound)
    record.proven = found.proven
    if goal.direct and found.proven and record.best:  # the best of the kits that cost the same
        inverse = Goal(False, record.best[1], goal.others)
        choice = settle(catalogue, inverse, weights, record.stop).choice
        if choice is not None and catalogue.losses[choice].sum() < record.best[2] * (1 - TIE):
            note(choice)


def _worth_splitting(catalogue: Catalogue, problem: Knapsack, choice: Ints) -> Ints:
    """Return the open boxes of the choice, and the plain ones that the next choice may take."""
    chosen = choice[catalogue.open[choice]]
    if not catalogue.plain[catalogue.blocks[chosen]].any() or not (relaxation := relax(problem)):
        return chosen
    near = relaxation.excess < 2 * (problem.totals(choice)[0] - relaxation.bound)
    near &= catalogue.open & catalogue.plain[catalogue.blocks] & problem.fitting()
    return np.union1d(chosen, np.flatnonzero(near))
