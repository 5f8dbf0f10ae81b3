"""The runs of one or two models, summed up in chunks that any worker can do."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._numerics.arrays import Floats
from ..simulation.moments import Moments
from .history import History
from .layout import Layout
from .model import Model
from .tally import Tally


class Sample:
    """What is kept of one model's tallies."""

    def __init__(self) -> None:
        self.moments = Moments()
        #: How many runs asked for so many spares, by (type's number, spares).
        self.demands: Counter[tuple[int, int]] = Counter()

    def add(self, tally: Tally) -> dict[str, Floats]:
        self.moments.add(figures := tally.figures())
        self.demands.update(enumerate(tally.demand))
        return figures

    def merge(self, other: "Sample") -> None:
        self.moments.merge(other.moments)
        self.demands.update(other.demands)


class Chunk(NamedTuple):
    models: Sequence[Model]
    seed: int
    runs: range
    intervals: int


class Outcome:
    """A sample for each model; and for two, the second's headline figures less the first's."""

    def __init__(self, models: int) -> None:
        self.samples, self.changes = [Sample() for _ in range(models)], Moments()

    def merge(self, other: "Outcome") -> None:
        for sample, more in zip(self.samples, other.samples, strict=True):
            sample.merge(more)
        if other.changes.count:
            self.changes.merge(other.changes)


def run_chunk(chunk: Chunk) -> Outcome:
    layouts, outcome = [Layout(model) for model in chunk.models], Outcome(len(chunk.models))
    for run in chunk.runs:
        figures = []
        for layout, sample in zip(layouts, outcome.samples, strict=True):
            history = History(layout, chunk.seed, run, hours := layout.model.hours)
            figures.append(sample.add(history.advance(hours, chunk.intervals)))
        if len(figures) == 2:
            first, second = map(_headline, figures)
            outcome.changes.add({name: np.asarray(second[name] - first[name]) for name in first})
    return outcome


def _headline(figures: dict[str, Floats]) -> dict[str, Floats]:
    return {
        "availability": -figures["unavailability"][0],
        "system_failures": figures["failures"][0],
        **{name: figures[name] for name in ("element_failures", "total_demand", "labour")},
    }
