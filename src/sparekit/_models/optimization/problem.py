"""Checking what an optimiser is asked, running a search on it, and reporting the outcome."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ..._numerics.budget import OverBudgetError
from .. import validation as check
from ..system import System
from ..validation import UnreachableTargetError
from .choices import MAX_ADDED_RESERVES, RESOURCES, Box, Choices
from .indices import Index
from .marginal import Move
from .measures import HOPELESS
from .reach import check_least_kit, unreachable
from .record import Clock, Goal, Progress, Record
from .results import Optimum, Step, Steps
from .solver import Solver

_ROUNDING = 1e-9  # of a loss: a kit meets a target that was copied from its own index


@dataclass(frozen=True, kw_only=True)
class Request:
    """The arguments of :func:`optimize`, as given."""

    target: float | None
    budget: float | None
    cost: str
    limit: Mapping[str, float] | None
    choose_reorder_levels: bool
    reserve_costs: Mapping[str, float] | None
    max_reserves: int
    time_limit: float | None
    progress: Callable[[Progress], object] | None


class Problem:
    def __init__(self, system: System, index: Index, request: Request) -> None:
        if not isinstance(system, System):
            raise check.refuse("system", "a System, such as System([part])", system)
        if not isinstance(index, Index):
            raise check.refuse("index", "an index such as Reliability(mission=8760)", index)
        if (request.target is None) == (request.budget is None):
            raise check.InputError("give either a target or a budget", "target")
        if request.progress is not None and not callable(request.progress):
            raise check.refuse("progress", "a function, such as print", request.progress)
        cost = check.one_of("cost", request.cost, RESOURCES)
        others = _second_limit(request.limit, cost)
        settings = (
            check.one_of("choose_reorder_levels", request.choose_reorder_levels, (False, True)),
            _reserve_costs(system, index, request.reserve_costs),
            check.whole("max_reserves", request.max_reserves, 0, MAX_ADDED_RESERVES),
        )
        if request.budget is None:
            limit = index._loss(index._check_target(request.target), system) * (1 + _ROUNDING)
        else:
            limit = check.number("budget", request.budget)
        seconds = check.MAX_MAGNITUDE if request.time_limit is None else request.time_limit
        self.clock = Clock(check.number("time_limit", seconds), request.progress)
        self.goal = Goal(request.budget is None, limit, tuple(others.values()))
        self.choices = Choices(system, index, (cost, *others), *settings)
        self.solver = Solver(self.choices)
        self.interrupted = False
        #: The design that `solve` found.
        self.design: list[Box] = []
        check_least_kit(self.choices, self.goal)

    def run(self, goal: Goal, search: Callable[[Record], object]) -> Record:
        """Search. Whatever ends the search early, a kit that it has found is kept."""
        record = Record(self.choices, goal, self.clock)
        with check.within_limits("the search"):
            try:
                search(record)
            except (KeyboardInterrupt, OverBudgetError, check.TooLargeError) as error:
                self.interrupted = isinstance(error, KeyboardInterrupt)
                if not record.best:
                    raise
        return record

    def solve(self, *, marginal: bool = False) -> Optimum:
        moves: list[Move] = []
        if marginal:
            record = self.run(self.goal, lambda own: moves.extend(self.solver.marginal(own)))
            record.proven = record.proven or record.gap == 0
        else:
            record = self.run(self.goal, self.solver.exact)
        if not record.best:
            raise self._failure(record, moves)
        design, cost, loss = record.best
        self.design = design
        if marginal and not (self.solver.is_sum or self.interrupted):
            loss = self.solver.loss(design)  # its last step may outrun the times that were rated
            moves[-1] = moves[-1]._replace(loss=loss)
        bound = record.score if record.proven else record.bound
        steps = self._steps(moves) if marginal else None
        return self.optimum(design, cost, loss, self.goal.direct, bound, record.gap, steps)

    def optimum(
        self,
        design: list[Box],
        cost: float,
        loss: float,
        direct: bool,
        bound: float | None,
        gap: float | None,
        steps: Steps | None = None,
    ) -> Optimum:
        index, original = self.choices.index, self.choices.system
        system, kit = self.choices.realise(design)
        if loss >= HOPELESS and not index._of_kit:
            loss = self.solver.loss(design)
        return Optimum(
            kit=kit,
            system=system,
            index=index,
            value=index._value(loss, original),
            cost=cost,
            optimal=gap == 0,
            bound=bound if bound is None or direct else index._value(bound, original),
            gap=gap,
            steps=steps,
            _loss=loss,
            _original=original,
            _resource=self.choices.resources[0],
        )

    def _steps(self, moves: list[Move]) -> Steps:
        index, system = self.choices.index, self.choices.system
        steps = Steps(
            Step(
                span.part.name if span else None,
                span.low if span else None,
                is_reserve,
                ratio if span else None,
                cost,
                index._value(loss, system),
            )
            for span, is_reserve, ratio, cost, loss in moves
        )
        steps._label, steps._texts = index.label, [index._text(m.loss, system) for m in moves]
        return steps

    def _failure(self, record: Record, moves: list[Move]) -> check.InputError:
        if not record.proven and record.stop():
            return check.TooLargeError(
                "the search found no kit in the time allowed; raise the time limit", "time_limit"
            )
        if not record.proven and moves:
            if not (exact := self.run(self.goal, self.solver.exact)).best:
                return self._failure(exact, [])
            reach = self.choices.index._text(moves[-1].loss, self.choices.system)
            return UnreachableTargetError(
                f"marginal analysis gets no further than {reach}, but the exact method meets the "
                "target",
                "method",
            )
        best = None
        if self.goal.others:
            choices = self.choices
            solver = Solver(choices.limited_by(choices.resources[1]))
            within = record.aside(solver.choices, Goal(False, self.goal.others[0], ()))
            with check.within_limits("the search"):
                solver.exact(within)
            best = within.best[0] if within.best else None
        with check.within_limits("the search"):
            return unreachable(self.solver, self.goal, best)


def _second_limit(limit: Mapping[str, float] | None, cost: str) -> dict[str, float]:
    if limit is not None and not (isinstance(limit, Mapping) and len(limit) <= 1):
        raise check.refuse("limit", "one resource and its most, such as {'mass': 40}", limit)
    others = tuple(resource for resource in RESOURCES if resource != cost)
    return {
        check.one_of("limit", resource, others): check.number("limit", most)
        for resource, most in (limit or {}).items()
    }


def _reserve_costs(
    system: System, index: Index, costs: Mapping[str, float] | None
) -> dict[str, float]:
    if costs is None:
        return {}
    if not isinstance(costs, Mapping):
        raise check.refuse("reserve_costs", "a dict from part names to costs", costs)
    if costs and index._of_kit:
        raise check.InputError(
            f"{index.label} ignores redundancy, so it cannot value a reserve", "reserve_costs"
        )
    for name in costs:
        if name not in system._by_name:
            raise check.InputError(f"reserve_costs lists {name!r}, which the system lacks")
        if name not in system._logic.elements:
            raise check.InputError(
                f"Part {name!r}: a reserve can be added only to a group that the structure names",
                "reserve_costs",
            )
    return {name: check.number(f"reserve_costs[{name!r}]", cost) for name, cost in costs.items()}
