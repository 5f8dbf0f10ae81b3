"""Rating boxes of choices: by one loss that adds over the blocks, or by a curve of losses."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ..._numerics import cycles
from ..._numerics.arrays import Floats
from ..._numerics.knapsack.chords import area_loss
from ..._numerics.time_rule import time_rule
from .. import validation as check
from ..chain_batch import ChainBatch
from ..exact.performance import ExactPerformance
from ..parts import Part
from ..system import System
from .choices import Box, Choices, Span
from .indices import MTTF, Availability, Index, LongRunAvailability

HOPELESS = 700.0  # the loss of a probability too small for a float


def is_sum(choices: Choices) -> bool:
    """Tell whether the loss of the system is the sum of those of its blocks."""
    if isinstance(choices.index, LongRunAvailability):
        periods = (
            any(choices.system[name].strategy._reset_period for name in block.section.types)
            for block in choices.blocks
        )
        return sum(periods) <= 1
    return len(choices.blocks) == 1 or not isinstance(choices.index, Availability | MTTF)


class Measure:
    """Gives each box a row of one loss: that of the best case among its choices."""

    weights: Floats = np.ones(1)

    def __init__(self, choices: Choices, index: Index) -> None:
        self.choices, self.index = choices, index
        self._known: dict[object, Floats] = {}

    def loss(self, total: Floats) -> float:
        """Return the system's loss, from the sum of its blocks' rows."""
        return float(total[0])

    def rate(self, numbers: Sequence[int], boxes: Sequence[Box]) -> Floats:
        """Return a row for each box, given the number of its block."""
        rows, choices = np.zeros((len(boxes), len(self.weights))), self.choices
        places, starts, spans = [], [], list[Span]()
        for place, (number, box) in enumerate(zip(numbers, boxes, strict=True)):
            block, span = choices.blocks[number], box[0]
            if not block.plain:
                rows[place] = self._joint(number, choices.best_case(block, box))
            elif choices.has_best_stock(block, span):  # with no limit, a plain group loses nothing
                best = box if span.low == span.high else choices.stocked(span.part, span.high)
                places.append(place)
                starts.append(len(spans))
                spans += best
        if places:
            losses = self._plain([span.part for span in spans], [span.high for span in spans])
            rows[places] = (
                np.minimum.reduceat(losses, starts) if len(spans) > len(starts) else losses
            )
        return np.where(np.isinf(rows), HOPELESS, rows)

    def total(self, design: Sequence[Box]) -> Floats:
        return np.asarray(self.rate(range(len(design)), design).sum(axis=0))

    def _joint(self, number: int, case: tuple[tuple[Part, int], ...]) -> Floats:
        if case not in self._known:
            structure = self.choices.blocks[number].section.structure
            system = System([part for part, _ in case], structure)
            kit = {part.name: spares for part, spares in case}
            self._known[case] = self._section(system, kit)
        return self._known[case]

    def _plain(self, parts: Sequence[Part], stocks: Sequence[int]) -> Floats:
        return self.index._group_losses(parts, stocks)[:, None]

    def _section(self, system: System, kit: dict[str, int]) -> Floats:
        return np.array([self.index._kit_loss(system, kit)])


class CurveMeasure(Measure):
    """Gives each box its loss at many times. The index is an area under exp(−their sum).

    The area's own loss is −ln of its share of the time covered.
    """

    def __init__(self, choices: Choices, times: Floats, weights: Floats, brief: float) -> None:
        super().__init__(choices, choices.index)
        self._brief = brief
        self._times, self._span = times, float(weights.sum())
        self.weights = weights / (self._span or 1)
        self._life = isinstance(self.index, MTTF)
        self._long_run = isinstance(self.index, LongRunAvailability)

    @classmethod
    def fitted(
        cls,
        choices: Choices,
        designs: list[list[Box]],
        horizon: float,
        brief: float,
        report: Callable[[], object],
    ) -> "CurveMeasure":
        """Choose the times to suit kits like these.

        An MTTF is followed as far as `horizon`, with no regard to the ripple of a plain group whose
        period is under `brief`.
        """
        index = choices.index
        periods = choices.periods(brief)
        end = index.mission if isinstance(index, Availability) else horizon
        if isinstance(index, LongRunAvailability) and math.isinf(
            end := cycles.common_cycle(periods)
        ):
            listed = ", ".join(f"{period:.10g}" for period in sorted(periods)[:6])
            raise check.TooLargeError(
                f"the periods ({listed} h) have no common cycle short enough for a long-run "
                "availability; round them, or optimise the availability over a mission"
            )

        def areas(times: Floats) -> Floats:
            report()
            measure = cls(choices, times, times, brief)
            losses = np.array([measure.total(design) for design in designs])
            return np.asarray(np.exp(-losses) if measure._life else -np.expm1(-losses))

        return cls(choices, *time_rule(areas, periods, end), brief)

    def loss(self, total: Floats) -> float:
        return self.index_loss(area_loss(total, self.weights))

    def index_loss(self, of_area: float) -> float:
        return math.exp(min(of_area, HOPELESS)) / self._span if self._life else of_area

    def area_loss(self, of_index: float) -> float:
        return math.log(of_index * self._span) if self._life else of_index

    def rate(self, numbers: Sequence[int], boxes: Sequence[Box]) -> Floats:
        return np.minimum(super().rate(numbers, boxes), HOPELESS)

    def _plain(self, parts: Sequence[Part], stocks: Sequence[int]) -> Floats:
        batch = ChainBatch(parts, stocks)
        if self._life:
            return batch.reliability_losses(self._times, self._brief)
        return batch.availability_losses(self._times, long_run=self._long_run)

    def _section(self, system: System, kit: dict[str, int]) -> Floats:
        performance = ExactPerformance(system, kit, system._logic)
        curves = (performance._survival if self._life else performance._readiness)()
        losses = ((c.limit if self._long_run else c.loss)(self._times) for c in curves)
        return sum(losses, np.zeros(len(self._times)))
