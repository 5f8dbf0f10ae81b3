"""Choosing the search that suits the index, and giving it a start."""

import math
from collections.abc import Iterator

from ..._numerics import cycles
from .. import validation as check
from . import sum_search
from .area_search import ACCURACY, AreaSearch
from .catalogue import Catalogue
from .choices import Box, Choices
from .indices import MTTF, Index, Reliability
from .marginal import MarginalWalk, Move
from .measures import CurveMeasure, Measure, is_sum
from .record import Goal, Record
from .results import round_sum

_LIVES = 50  # mean lives over which R(t) is followed, which leaves room for a kit twice as good
_LIVES_FOR_A_WALK = 100_000  # since its last step may overshoot by far
_RIPPLES = 400  # periods in a mean life, above which to smooth them errs by less than 3e-7
_RIPPLES_FOR_A_WALK = 30
_MAX_FITS = 4


class Solver:
    """Keeps its catalogues, so that a second problem on the same choices is quicker."""

    def __init__(self, choices: Choices) -> None:
        self.choices, self.is_sum = choices, is_sum(choices)
        self._has_joint = not all(block.plain for block in choices.blocks)
        self._sums: dict[Index, Catalogue] = {}
        self._curves: tuple[Catalogue, CurveMeasure] | None = None
        self._life = 0.0
        self._last_rated: tuple[list[Box], float] = [], 0.0
        self._suited: list[list[Box]] = []  # the designs to which the times are fitted

    def catalogue(self, index: Index) -> Catalogue:
        """Return the catalogue that treats this index as a sum over the blocks."""
        if index not in self._sums:
            self._sums[index] = Catalogue(Measure(self.choices, index))
        return self._sums[index]

    def exact(self, record: Record, *, whole_range: bool = False) -> None:
        """With `whole_range`, later calls for smaller budgets can share the work."""
        if self.is_sum:
            catalogue = self.catalogue(self.choices.index)
            self._start(catalogue, record)
            sum_search.search(catalogue, record)
            return
        start = self.choices.least if whole_range and self._curves else self._reference(record)
        for _ in range(_MAX_FITS):
            if start is None:
                return
            if not (whole_range and self._curves):
                self._suited.append(start)
                measure = self._fit(self._suited, record, whole_range=whole_range)
                self._curves = Catalogue(measure), measure
            self._start(self._curves[0], record)
            AreaSearch(*self._curves, record, self.loss).run(start)
            if not record.best or self._confirm(record):
                return
            start, self._curves = record.best[0], None
            record.proven, record.bound = False, None
            if record.goal.direct and record.best[2] > record.goal.limit:
                record.best = None
            if record.stop():
                return

    def _confirm(self, record: Record) -> bool:
        """Rate the best kit afresh, and tell whether the times that were used suit it."""
        assert record.best
        design, cost, by_rule = record.best
        loss = self.loss(design)
        record.best = design, cost, loss
        if self._life and loss * self._life < 0.5:  # it outlives the times that were rated
            if record.goal.direct:
                return True
            self._life = 1 / max(loss, 1 / check.MAX_MAGNITUDE)
        return math.isclose(by_rule, loss, rel_tol=ACCURACY, abs_tol=1e-25) or by_rule > 600

    def marginal(self, record: Record) -> Iterator[Move]:
        if self.is_sum:
            catalogue = self.catalogue(self.choices.index)
            measure = catalogue.measure
            bound = sum_search.relaxed_bound(catalogue, record.goal, measure.weights, record.stop)
            if not self._has_joint:  # with a shared stock, this bound says next to nothing
                record.raise_bound(bound)
            record.proven = math.isinf(bound)
            if record.proven:
                return
        else:
            trial = record.aside(self.choices, record.goal)
            start = self._reference(trial) or (trial.best and trial.best[0])
            if not start:
                record.proven = trial.proven
                return
            measure = self._fit([start], record, walk=True)
        yield from _walk(measure, record)

    def loss(self, design: list[Box]) -> float:
        """Rate a design by the same route as :func:`sparekit.exact`."""
        if design != self._last_rated[0]:
            self._last_rated = design, self.choices.index._kit_loss(*self.choices.realise(design))
        return self._last_rated[1]

    def _start(self, catalogue: Catalogue, record: Record) -> None:
        """Get a first kit by marginal analysis, where the exact search is slow to give one."""
        goal, measure = record.goal, catalogue.measure
        if not self._has_joint:
            return
        reachable = not goal.direct or measure.loss(catalogue.least_losses()) <= goal.limit
        if reachable and not record.best:
            for _ in _walk(measure, record):
                pass
        if record.best:
            catalogue.add(record.best[0])

    def _fit(
        self,
        designs: list[list[Box]],
        record: Record,
        *,
        whole_range: bool = False,
        walk: bool = False,
    ) -> CurveMeasure:
        life = shortest = self._life
        if whole_range or walk:
            designs = [*designs, self.choices.least]
            shortest = life and 1 / max(self.loss(self.choices.least), 1 / life)
        brief = shortest / (_RIPPLES_FOR_A_WALK if walk else _RIPPLES)
        periods = self.choices.periods(brief)
        far = walk and (not periods or math.isfinite(cycles.common_cycle(periods)))
        horizon = life * (_LIVES_FOR_A_WALK if far else _LIVES)
        return CurveMeasure.fitted(
            self.choices.as_curves(), designs, horizon, brief, record.check_time
        )

    def _reference(self, record: Record) -> list[Box] | None:
        """Return a design near the answer, found with a sum that resembles the index.

        Return None if there is no more to search for. For an MTTF, also note its likely size.
        """
        goal, index = record.goal, self.choices.index
        if goal.direct:
            if not sum_search.each_can_meet(self.catalogue(index), goal.limit, record.check_time):
                record.proven = True
                return None
            if isinstance(index, MTTF):
                self._life = 1 / goal.limit
                index, goal = Reliability(self._life), goal._replace(limit=1.0)
        design = self._rough(index, goal, record) or self.choices.least
        self._offer(design, record)
        if not isinstance(index, MTTF):
            return design
        self._life = 0.0
        while (loss := self.loss(design)) * check.MAX_MAGNITUDE >= 1:
            grown, self._life = 1 / loss > 1.3 * self._life, max(self._life, 1 / loss)
            if not grown or record.stop():
                return design
            design = self._rough(Reliability(max(self._life, 1e-15)), goal, record) or design
            self._offer(design, record)
        self._life, record.proven = check.MAX_MAGNITUDE, not loss  # past any time that can be rated
        return None

    def _offer(self, design: list[Box], record: Record) -> None:
        """Keep a rough design, in case the search gets no further."""
        loss = self.loss(design)
        if not record.goal.direct or loss <= record.goal.limit:
            record.offer(design, round_sum(self.choices.uses(design)[:, 0]), loss)

    def _rough(self, index: Index, goal: Goal, record: Record) -> list[Box] | None:
        catalogue = self.catalogue(index)
        if self._has_joint:
            trial = record.aside(self.choices, goal)
            self._start(catalogue, trial)
            return trial.best[0] if trial.best else None
        choice = sum_search.settle(catalogue, goal, catalogue.measure.weights, record.stop).choice
        return None if choice is None else catalogue.design(choice)


def _walk(measure: Measure, record: Record) -> Iterator[Move]:
    walk = MarginalWalk(measure, record.goal)
    for move in walk.moves():
        if walk.meets_goal:
            record.offer(list(walk.design), move.cost, move.loss)
        yield move
        if record.stop():
            return
