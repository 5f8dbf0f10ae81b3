"""The exact search for an availability or an MTTF, which is an area and no sum.

The tangent to the area's loss at one kit is a sum, and never understates the loss of another. So
solving that knapsack again and again gives better and better kits. Branch and bound on chords then
finds any that is better still, or proves that there is none.
"""

import math
from collections.abc import Callable

import numpy as np
import scipy

from ..._numerics.arrays import Floats, Ints
from ..._numerics.knapsack.chords import ChordSearch, area_loss
from ..._numerics.knapsack.problem import grain
from ..._numerics.knapsack.search import TIE
from .catalogue import Catalogue
from .choices import Box
from .measures import CurveMeasure
from .record import Record
from .results import round_sum
from .sum_search import settle

ACCURACY = 3e-7  # allowed for in the rule that gives the area
_SAME = 1e-8  # an index that is better by a smaller share is no better
_MAX_TANGENTS = 20


class AreaSearch:
    def __init__(
        self,
        catalogue: Catalogue,
        measure: CurveMeasure,
        record: Record,
        rate: Callable[[list[Box]], float],
    ) -> None:
        """`rate` gives a design's loss by the exact method, to decide cases near the target."""
        self._rate = rate
        self._catalogue, self._measure, self._record = catalogue, measure, record
        self._goal = record.goal
        if self._goal.direct:
            target = measure.area_loss(self._goal.limit)
            self._doubt = ACCURACY * min(target, 1)
            self._target = target + self._doubt

    def run(self, start: list[Box]) -> None:
        """Search from a design that is near the answer, whether or not it meets the limits."""
        catalogue, record = self._catalogue, self._record
        self._follow_tangents(self._measure.total(start))
        chords = self._new_chords()
        while True:
            chords.limits, chords.allowed = self._limits()
            choice = chords.next_choice(
                self._passes, lambda: record.is_report_due() or record.stop()
            )
            if choice is None:
                if chords.finished:
                    record.proven = True
                    return
                self._note_bound(chords)
                if record.stop():
                    return
            elif catalogue.open[choice].any():
                near = chords.options[catalogue.plain[catalogue.blocks[chords.options]]]
                places = np.union1d(choice, near)
                self._note_bound(chords)
                catalogue.split(places[catalogue.open[places]])
                chords = self._new_chords()
            else:
                boxes = catalogue.boxes
                self._follow_tangents(self._offer(choice)[0])
                if catalogue.boxes is not boxes:
                    chords = self._new_chords()

    def _new_chords(self) -> ChordSearch:
        catalogue = self._catalogue
        return ChordSearch(
            catalogue.blocks, catalogue.uses, catalogue.losses, self._measure.weights
        )

    def _limits(self) -> tuple[Floats, float]:
        """Return the limits that only a better kit than the best so far can meet."""
        goal, score, costs = self._goal, self._record.score, self._catalogue.uses[0]
        if goal.direct:
            cheaper = score - max(grain(costs) / 2, TIE * score, 1e-300)
            return np.array(
                [cheaper if self._record.best else costs.sum(), *goal.others]
            ), self._target
        loss = min(self._measure.area_loss(score), 700)
        return np.array([goal.limit, *goal.others]), loss - _SAME * min(loss, 1) - 1e-300

    def _note_bound(self, chords: ChordSearch) -> None:
        if self._goal.direct:
            self._record.raise_bound(min(chords.least_use(), self._record.score))
        else:
            self._record.raise_bound(self._measure.index_loss(chords.least_loss()))

    def _passes(self, choice: Ints) -> bool:
        """Tell whether a choice meets the target, if there is one, or else is still open."""
        catalogue = self._catalogue
        if not self._goal.direct or catalogue.open[choice].any():
            return True
        margin = self._target - area_loss(catalogue.losses[choice].sum(0), self._measure.weights)
        if 0 <= margin < 2 * self._doubt:
            return self._rate(catalogue.design(choice)) <= self._goal.limit
        return margin >= 0

    def _offer(self, choice: Ints) -> tuple[Floats, bool]:
        """Return the choice's curve, and whether it is the best kit so far."""
        catalogue, curve = self._catalogue, self._catalogue.losses[choice].sum(axis=0)
        loss = area_loss(curve, self._measure.weights)
        if not self._passes(choice):
            return curve, False
        cost, loss = round_sum(catalogue.uses[0, choice]), self._measure.index_loss(loss)
        return curve, self._record.offer(catalogue.design(choice), cost, loss)

    def _follow_tangents(self, curve: Floats) -> None:
        goal, weights = self._goal, self._measure.weights
        for _ in range(_MAX_TANGENTS):
            slopes = scipy.special.softmax(np.log(weights) - curve)
            if goal.direct:
                room = self._target - area_loss(curve, weights) + float(slopes @ curve)
                goal = goal._replace(limit=room if math.isfinite(room) else 0.0)
            choice = settle(self._catalogue, goal, slopes, self._record.stop).choice
            if choice is None:
                return
            curve, better = self._offer(choice)
            if not better or self._record.stop():
                return
