"""Every choice for every block, as boxes that are split only where the search needs it.

An open box is listed with the least cost and the least loss of anything in it. So a knapsack over
the catalogue bounds the real problem, and solves it once its answer holds only closed boxes. No
cap on the stock has to be guessed, and the index need not be concave.
"""

from collections.abc import Sequence

import numpy as np

from ..._numerics.arrays import Floats, Ints
from ..._numerics.budget import OverBudgetError
from .choices import Box, is_closed
from .measures import Measure

NEGLIGIBLE = 1e-30  # a loss that no more spares are bought to cut
_MAX_ENTRIES = 30_000_000


class Catalogue:
    """The arrays have an entry for each box, in order of block and then of stock."""

    def __init__(self, measure: Measure) -> None:
        self.measure, self.choices = measure, measure.choices
        self.boxes: list[Box] = []
        self._stocks: Floats = np.zeros(0)
        self.blocks, self.open = np.zeros(0, dtype=np.intp), np.zeros(0, dtype=bool)
        self.uses: Floats = np.zeros((len(self.choices.resources), 0))
        self.losses: Floats = np.zeros((0, len(measure.weights)))
        self.plain = np.array([block.plain for block in self.choices.blocks])
        blocks = enumerate(self.choices.blocks)
        self._change([], [(number, box) for number, b in blocks for box in self.choices.roots(b)])

    def add(self, design: Sequence[Box]) -> None:
        """List a known kit, so that there is always one to fall back on."""
        self._change([], list(enumerate(design)))

    def split(self, places: Ints) -> None:
        """Replace these open boxes by smaller ones. The places of all boxes change."""
        blocks, split = self.choices.blocks, self.choices.split
        pairs = zip(self.blocks[places].tolist(), places.tolist(), strict=True)
        self._change(
            places, [(n, box) for n, at in pairs for box in split(blocks[n], self.boxes[at])]
        )

    def least_losses(self) -> Floats:
        """Return a row of losses that no design can beat."""
        starts = np.flatnonzero(np.diff(self.blocks, prepend=-1))
        return np.asarray(np.minimum.reduceat(self.losses, starts).sum(axis=0))

    def design(self, choice: Ints) -> list[Box]:
        return [self.boxes[place] for place in choice.tolist()]

    def _change(self, removed: Sequence[int] | Ints, added: list[tuple[int, Box]]) -> None:
        if (len(self.boxes) + len(added)) * len(self.measure.weights) > _MAX_ENTRIES:
            raise OverBudgetError(f"its table of stocks and times passes {_MAX_ENTRIES:,} entries")
        numbers, boxes = zip(*added, strict=True)
        is_open = ~np.array([is_closed(box) for box in boxes])
        losses = self.measure.rate(numbers, boxes)
        # A closed box then wins over an open one that could gain next to nothing.
        losses[is_open] = np.maximum(losses[is_open] * (1 + 1e-12), NEGLIGIBLE)
        uses = self.choices.uses(boxes).T
        blocks = np.concatenate([self.blocks, numbers])
        kept = np.delete(np.arange(len(blocks)), removed)
        stocks = np.concatenate([self._stocks, [box[0].low for box in boxes]])
        order = kept[np.lexsort((stocks[kept], blocks[kept]))]
        listed = [*self.boxes, *boxes]
        self._stocks, self.boxes, self.blocks, self.open, self.uses, self.losses = (
            stocks[order],
            [listed[place] for place in order.tolist()],
            blocks[order],
            np.concatenate([self.open, is_open])[order],
            np.concatenate([self.uses, uses], axis=1)[:, order],
            np.concatenate([self.losses, losses])[order],
        )
