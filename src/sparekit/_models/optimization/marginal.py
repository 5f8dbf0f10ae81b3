"""Marginal analysis: always add what gains most for its cost."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._numerics.arrays import Floats
from ..._numerics.knapsack.problem import ROUNDING
from .catalogue import NEGLIGIBLE
from .choices import Box, Span
from .measures import HOPELESS, CurveMeasure, Measure
from .record import Goal
from .results import round_sum

_AHEAD = 4  # stocks of a plain group that are rated together, since one call costs as much


class Move(NamedTuple):
    """The state after one purchase. The first has none."""

    bought: Span | None
    is_reserve: bool
    gain_per_cost: float
    cost: float
    loss: float


class MarginalWalk:
    """`design` starts with the least stock that each strategy can work with."""

    def __init__(self, measure: Measure, goal: Goal) -> None:
        self._measure, self._choices, self._goal = measure, measure.choices, goal
        self.design = list(self._choices.least)
        self._rated: dict[Box, Floats] = {}
        self._look_ahead(list(enumerate(self.design)))
        self._rows = np.array([self._rated[box] for box in self.design])
        self._uses = self._choices.uses(self.design)
        self._limits = np.array([math.inf if goal.direct else goal.limit, *goal.others])
        self._limits *= 1 + ROUNDING
        # Each block has a slot for each spare or reserve that it could gain next.
        self._offers: list[tuple[int, int, Box] | None] = []
        self._slots: list[list[int]] = [[] for _ in self.design]
        self._effects = np.zeros((0, self._rows.shape[1]))
        self._extra = np.zeros((0, len(self._limits)))
        for number in range(len(self.design)):
            self._list_offers(number)

    @property
    def cost(self) -> float:
        return round_sum(self._uses[:, 0].sum(keepdims=True))

    @property
    def loss(self) -> float:
        return self._measure.loss(self._rows.sum(axis=0))

    @property
    def meets_goal(self) -> bool:
        fits = bool((self._uses.sum(axis=0) <= self._limits).all())
        return fits and not (self._goal.direct and self.loss > self._goal.limit * (1 + ROUNDING))

    def moves(self) -> Iterator[Move]:
        """Buy until the target is met, or nothing that helps can be afforded."""
        yield Move(None, False, math.nan, self.cost, self.loss)
        while not (self._goal.direct and self.meets_goal):
            gains = self._gains()
            useful = (gains > NEGLIGIBLE) & (self._extra <= self._limits - self._uses.sum(0)).all(1)
            if not useful.any():
                return
            with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
                ratios = np.where(useful, gains / self._extra[:, 0], -1)
            offer = self._offers[slot := int(ratios.argmax())]
            assert offer
            number, place, box = offer
            is_reserve = box[place].low == self.design[number][place].low
            self.design[number], self._rows[number] = box, self._rated[box]
            self._uses[number] = self._choices.uses([box])[0]
            self._list_offers(number)
            yield Move(box[place], is_reserve, float(ratios[slot]), self.cost, self.loss)

    def _gains(self) -> Floats:
        """Return each offer's gain, as :attr:`Step.gain_per_cost` defines it."""
        if not isinstance(self._measure, CurveMeasure):
            return self._effects[:, 0]
        total = self._rows.sum(axis=0)
        shares = self._measure.weights * np.exp(total.min() - total)
        return np.asarray(np.log1p(np.maximum(self._effects @ shares / shares.sum(), 0)))

    def _list_offers(self, number: int) -> None:
        steps = list(self._choices.steps_up(self.design[number]))
        self._look_ahead([(number, box) for _, box in steps if box not in self._rated])
        slots = self._slots[number]
        while len(slots) < len(steps):
            slots.append(self._new_slot())
        self._effects[slots] = 0
        for slot, (place, box) in zip(slots, steps, strict=False):
            self._offers[slot] = number, place, box
            self._extra[slot] = self._choices.uses([box])[0] - self._uses[number]
            self._effects[slot] = self._effect(self._rows[number], self._rated[box])

    def _effect(self, before: Floats, after: Floats) -> Floats:
        if isinstance(self._measure, CurveMeasure):
            return np.asarray(np.expm1(before - after))
        if not self._measure.index._is_probability and not self._measure.index._of_kit:
            return np.asarray(np.log(np.maximum(before, 1e-300) / np.maximum(after, 1e-300)))
        return np.where(before == HOPELESS, math.inf, before - after)

    def _new_slot(self) -> int:
        if len(self._offers) == len(self._effects):
            more = ((0, max(len(self._offers), len(self.design))), (0, 0))
            self._effects, self._extra = np.pad(self._effects, more), np.pad(self._extra, more)
        self._offers.append(None)
        return len(self._offers) - 1

    def _look_ahead(self, wanted: list[tuple[int, Box]]) -> None:
        wanted += [
            (number, (Span(part, stock, stock),))
            for number, ((part, spares, _), *_) in wanted
            if self._choices.blocks[number].plain and spares < 100
            for stock in range(spares + 1, spares + 1 + _AHEAD)
        ]
        if wanted:
            numbers, boxes = zip(*wanted, strict=True)
            self._rated.update(zip(boxes, self._measure.rate(numbers, boxes), strict=True))
