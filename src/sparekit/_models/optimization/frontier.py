"""The cost–index frontier: every kit that no cheaper kit matches."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from ..._numerics.arrays import Floats
from ..._numerics.knapsack import pareto
from ..._numerics.knapsack.problem import grain
from ..._numerics.knapsack.search import TIE
from .. import validation as check
from ..display import Table, Tabular
from ..system import System
from .choices import Box
from .indices import Index
from .problem import Problem, Request
from .record import DEFAULT_SECONDS, Goal, Progress
from .results import Optimum, heading, money, round_sum, shortened
from .sum_search import knapsack, relaxed_bound

_MOST_SUMS = 8_000_000  # in one pass of dynamic programming

#: A way to get a design, its cost, its loss, and the gap at that cost.
_Point = tuple[Callable[[], list[Box]], float, float, float | None]


class Frontier(Tabular):
    """Kits in order of cost, each better than the last. ``frontier[i]`` is an :class:`Optimum`."""

    def __init__(self, problem: Problem, points: Sequence[_Point], complete: bool) -> None:
        self._problem, self._points = problem, points
        #: What was optimised.
        self.index = problem.choices.index
        #: Whether these are proven to be all such kits. If not, they are a sample.
        self.complete = complete
        #: The cost of each kit.
        self.costs: Floats = np.array([point[1] for point in points])
        self._losses: Floats = np.array([point[2] for point in points])
        system = problem.choices.system
        #: The index of each kit.
        self.values: Floats = np.array(
            [self.index._value(x, system) for x in self._losses.tolist()]
        )

    def __len__(self) -> int:
        return len(self._points)

    def __getitem__(self, place: int) -> Optimum:
        design, cost, loss, gap = self._points[place]
        bound = None if gap is None else loss * (1 - gap)
        return self._problem.optimum(design(), cost, loss, False, bound, gap)

    def __iter__(self) -> Iterator[Optimum]:
        return (self[place] for place in range(len(self)))

    def _table(self) -> Table:
        choices = self._problem.choices
        rows = [[money(c), self.index._text(x, choices.system)] for _, c, x, _ in self._points]
        return shortened(Table([heading(choices.resources[0]), heading(self.index.label)], rows))


def frontier(
    system: System,
    index: Index,
    *,
    target: float | None = None,
    budget: float | None = None,
    cost: str = "price",
    limit: Mapping[str, float] | None = None,
    choose_reorder_levels: bool = False,
    reserve_costs: Mapping[str, float] | None = None,
    max_reserves: int = 2,
    max_searches: int = 200,
    time_limit: float | None = DEFAULT_SECONDS,
    progress: Callable[[Progress], object] | None = None,
) -> Frontier:
    """Find the best kit for every budget, from the least kit to the one for `target` or `budget`.

    When the loss is a sum over the types, with no second limit, dynamic programming gives the whole
    frontier at once, unless the list is long. Otherwise each point takes a search of its own, at
    budgets that are spread evenly first. The other arguments, and the errors, are those of
    :func:`optimize`.

    Args:
        max_searches: The most such searches. With fewer than the frontier needs, it is a sample.

    >>> from sparekit import KitAvailability, Part, Periodic
    >>> seal = Part("Seal", failure_rate=1e-4, price=15, strategy=Periodic(period=8760))
    >>> found = frontier(System([seal]), KitAvailability(), target=0.98)
    >>> found.costs.tolist(), found.values.round(3).tolist(), found[-1].kit
    ([0.0, 15.0, 30.0], [0.666, 0.916, 0.983], {'Seal': 2})
    """
    searches = check.whole("max_searches", max_searches, 1, check.MAX_UNITS)
    request = Request(
        target=target,
        budget=budget,
        cost=cost,
        limit=limit,
        choose_reorder_levels=choose_reorder_levels,
        reserve_costs=reserve_costs,
        max_reserves=max_reserves,
        time_limit=time_limit,
        progress=progress,
    )
    problem = Problem(system, index, request)
    top = problem.solve()
    last: _Point = partial(list, problem.design), top.cost, top._loss, top.gap
    goal = Goal(False, top.cost, problem.goal.others)
    if top.optimal and problem.solver.is_sum and not goal.others:
        with check.within_limits("the search"):
            if points := _all_at_once(problem, goal):
                return Frontier(problem, _rising(points), True)
    points, complete = _one_by_one(problem, goal, searches)
    return Frontier(problem, _rising([*points, last]), complete)


def _all_at_once(problem: Problem, goal: Goal) -> list[_Point] | None:
    catalogue = problem.solver.catalogue(problem.choices.index)
    weights = catalogue.measure.weights
    relaxed_bound(catalogue, goal, weights, lambda: False)
    while (choices := pareto.frontier(knapsack(catalogue, goal, weights), _MOST_SUMS)) is not None:
        unsettled = np.unique(choices[catalogue.open[choices]])
        if not unsettled.size:
            costs, losses = catalogue.uses[0, choices], catalogue.losses[choices, 0]
            return [
                (partial(catalogue.design, choice), round_sum([cost]), loss, 0.0)
                for choice, cost, loss in zip(
                    choices, costs.sum(axis=1).tolist(), losses.sum(axis=1).tolist(), strict=True
                )
            ]
        if problem.clock.is_up():
            break
        catalogue.split(unsettled)
    return None


def _one_by_one(problem: Problem, goal: Goal, searches: int) -> tuple[list[_Point], bool]:
    """Search the top budget, then the middle of the widest range of costs that may hide a kit.

    Once the ranges are narrow, search from their tops, which closes them with no search wasted.
    """
    choices, points, proven = problem.choices, list[_Point](), True
    step = max(grain(np.array(choices.unit_costs)), 4 * TIE * goal.limit, 1e-300)
    least = round_sum(choices.uses(choices.least)[:, 0])
    ranges = [(least, goal.limit)]
    for number in range(searches):
        if not ranges or problem.interrupted or problem.clock.is_up():
            break
        ranges.sort(key=lambda ends: ends[1] - ends[0])
        low, high = ranges.pop()
        budget = (low + high) / 2 if number and high - low > goal.limit / 32 else high
        budget = low if number == 1 else budget
        try:
            search = partial(problem.solver.exact, whole_range=True)
            record = problem.run(goal._replace(limit=budget), search)
        except KeyboardInterrupt:
            return points, False
        proven &= record.proven
        if budget < high:
            ranges.append((budget + step / 4, high))
        if record.best:
            design, cost, loss = record.best
            points.append((partial(list, design), cost, loss, record.gap))
            if cost - step / 2 >= low:
                ranges.append((low, cost - step / 2))
    return points, proven and not ranges


def _rising(points: list[_Point]) -> list[_Point]:
    kept: list[_Point] = []
    for point in sorted(points, key=lambda point: point[1:3]):
        if not kept or (point[1] > kept[-1][1] and point[2] < kept[-1][2] * (1 - TIE)):
            kept.append(point)
    return kept
