"""What the pieces of one run share: the time, the plan, the tally and the random numbers."""

import itertools
from collections.abc import Callable, Iterator
from random import Random

from .. import validation as check
from ..simulation.agenda import Agenda
from .clocks import Stretch
from .layout import Layout
from .plans import unfold
from .tally import Tally


class Scene(Agenda):
    tally: Tally

    def __init__(self, layout: Layout, seed: int, run: int, horizon: float) -> None:
        super().__init__()
        self.layout, self._horizon, self._key = layout, horizon, f"{seed} {run}"
        self._streams: dict[tuple[str, str], Callable[[], float]] = {}
        self._spells = self._plan()
        self.stretch = Stretch(self._spells, 0.0, horizon)
        self._located, self._spell = -1.0, 0
        #: Told of each change, with the part's number, when a run is traced.
        self.observer: Callable[[str, int | None], None] | None = None

    def uniform(self, purpose: str, name: str) -> Callable[[], float]:
        """Return the stream for one purpose and one name.

        It depends on nothing else in the model, so two models get common random numbers.
        """
        if (stream := self._streams.get((purpose, name))) is None:
            key = f"{self._key} {purpose} {name}".encode(errors="backslashreplace")
            stream = self._streams[purpose, name] = Random(key).random
        return stream

    @property
    def spell(self) -> int:
        """The position of the present moment in the stretch."""
        if self._located != self.now:
            self._located, self._spell = self.now, self.stretch.spell(self.now)
        return self._spell

    def extend_plan(self) -> None:
        self.stretch = Stretch(self._spells, self.stretch.end, self._horizon)
        self._located = -1.0
        self.added += len(self.stretch.modes)  # spells count towards the limit on events

    def _plan(self) -> Iterator[tuple[int, float]]:
        if (plan := self.layout.model.plan) is None:
            return itertools.repeat((0, check.MAX_MAGNITUDE))
        return unfold(plan, self.layout.modes, self.uniform("plan", ""))
