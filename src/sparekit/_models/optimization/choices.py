"""What may be chosen for each type, and what it costs. Sets of choices are kept as boxes."""

import copy
import itertools
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._numerics.arrays import Floats
from .. import validation as check
from ..exact.decomposition import is_plain, tied_types
from ..parts import Part, check_spares
from ..structures.sections import Section, sections
from ..system import System
from .forms import Forms
from .indices import Availability, Index, LongRunAvailability

RESOURCES = ("price", "mass", "volume")
MAX_ADDED_RESERVES = 10
_MAX_ROOTS = 4096
_ONE_BY_ONE = 12  # so many stocks are each rated; above them, whole ranges are bounded


class Span(NamedTuple):
    """One form of a type, with any stock from `low` to `high`."""

    part: Part
    low: int
    high: int


#: A span for each type of a block. It is closed when each holds one stock.
Box = tuple[Span, ...]


def is_closed(box: Box) -> bool:
    return box[0].low == box[0].high and (len(box) == 1 or is_closed(box[1:]))


class Block(NamedTuple):
    """Types that must be rated together. A plain one is a single stock chain."""

    section: Section
    plain: bool
    #: Whether one type's stock changes how another is replenished.
    coupled: bool


class Choices:
    """`resources` names the cost, and then whatever else is limited."""

    def __init__(
        self,
        system: System,
        index: Index,
        resources: tuple[str, ...],
        choose_levels: bool,
        reserve_costs: Mapping[str, float],
        max_reserves: int,
    ) -> None:
        self.system, self.index, self.resources = system, index, resources
        self._forms, self._max_reserves = Forms(system, choose_levels), max_reserves
        self._reserve_costs, self._as_curves = reserve_costs, False
        self._units: Floats = np.array([_amounts(part, resources) for part in system.parts])
        self._places = {part.name: place for place, part in enumerate(system.parts)}
        if index._of_kit or system.structure is None:
            own = [Section([name], [name]) for name in system._by_name]
        else:
            own = sections(system.structure)
        ties = [] if index._of_kit else tied_types(system, own)
        tied = {name for names in ties if len(names) > 1 for name in names}
        self.blocks = [
            Block(s, index._of_kit or is_plain(system[s.types[0]], s), s.types[0] in tied)
            for s in (sections(system._logic, ties) if tied else own)
        ]

    def roots(self, block: Block) -> list[Box]:
        """Return boxes that hold every choice, the one with no added reserve first."""
        if block.plain and not self._reserve_costs:
            part = self._forms.of(block.section.types[0], 0, 0)
            least = self._least(part)
            return [(Span(part, least, check.MAX_SPARES if part.failure_rate else least),)]
        spans = [
            [
                Span(part, self._least(part), check.MAX_SPARES)
                for added in range(1 + self._max_reserves * (name in self._reserve_costs))
                for part in [self._forms.of(name, added, 0)]
            ]
            for name in block.section.types
        ]
        found = list(itertools.islice(itertools.product(*spans), _MAX_ROOTS + 1))
        if len(found) > _MAX_ROOTS:
            raise check.TooLargeError(
                f"types that back each other up have over {_MAX_ROOTS:,} ways to add reserves"
            )
        return found

    @cached_property
    def least(self) -> list[Box]:
        """The design with the least stock that each strategy can work with."""
        firsts = (self.roots(block)[0] for block in self.blocks)
        return [tuple([Span(part, low, low) for part, low, _ in box]) for box in firsts]

    def split(self, block: Block, box: Box) -> list[Box]:
        """Divide the range of the dearest type that is still open."""
        place = 0
        if len(box) > 1:
            prices = [getattr(p, self.resources[0]) if a < b else -1 for p, a, b in box]
            place = prices.index(max(prices))
        part, low, high = box[place]
        extra = low - part.strategy._least_spares
        if extra >= _ONE_BY_ONE and self._more_is_better(block, part):
            middle = 2 * low - 1 if 2 * low < high == check.MAX_SPARES else (low + high) // 2
            ranges = [(low, middle), (middle + 1, high)]
        else:
            rest = min(high, low + (2 + min(extra // 2, 4 + extra // 8) if block.plain else 1))
            ranges = [*((stock, stock) for stock in range(low, rest)), (rest, high)]
        spans = [Span(part, first, last) for first, last in ranges]
        if self._forms.has_free_level(part):
            spans = [
                form
                for s in spans
                for form in (self.stocked(part, s.low) if is_closed((s,)) else [s])
            ]
        before, after = box[:place], box[place + 1 :]
        return [(*before, span, *after) for span in spans]

    def stocked(self, part: Part, spares: int) -> list[Span]:
        """Return the type with this stock, at each reorder level that it may have."""
        if not self._forms.has_free_level(part):
            return [Span(part, spares, spares)]
        added, lot = self._forms.added_reserves(part), getattr(part.strategy, "lot", None) or 1
        forms = (self._forms.of(part.name, added, level) for level in range(spares - lot + 1))
        return [Span(form, spares, spares) for form in forms]

    def steps_up(self, box: Box) -> Iterator[tuple[int, Box]]:
        """Yield the closed boxes with one more spare or reserve, and the place of what changed."""
        for place, (part, spares, _) in enumerate(box):
            spans = self.stocked(part, spares + 1) if spares < check.MAX_SPARES else []
            if (
                part.name in self._reserve_costs
                and self._forms.added_reserves(part) < self._max_reserves
            ):
                level = getattr(part.strategy, "reorder_level", 0)
                bigger = self._forms.of(part.name, self._forms.added_reserves(part) + 1, level)
                spans.append(Span(bigger, spares, spares))
            for span in spans:
                yield place, (*box[:place], span, *box[place + 1 :])

    def best_case(self, block: Block, box: Box) -> tuple[tuple[Part, int], ...]:
        """Return types and stocks that do at least as well as every choice in the box."""
        if block.coupled and not is_closed(box):
            return tuple(self._forms.without_limit(span.part) for span in box)
        return tuple(
            (span.part, span.high)
            if self.has_best_stock(block, span)
            else self._forms.without_limit(span.part)
            for span in box
        )

    def has_best_stock(self, block: Block, span: Span) -> bool:
        """Tell whether a span is rated by its largest stock, and not as if it had no limit."""
        part, low, high = span
        return low == high or (
            low >= _ONE_BY_ONE and 2 * low >= high and self._more_is_better(block, part)
        )

    def uses(self, boxes: Sequence[Box]) -> Floats:
        """Return a row for each box, with the least of each resource that a choice in it takes."""
        spans = [span for box in boxes for span in box]
        amounts = self._units[[self._places[span.part.name] for span in spans]]
        amounts *= np.array([span.low for span in spans])[:, None]
        if costs := self._reserve_costs:
            amounts[:, 0] += [
                costs.get(p.name, 0) * self._forms.added_reserves(p) for p, _, _ in spans
            ]
        if len(spans) == len(boxes):
            return amounts
        return np.add.reduceat(amounts, np.cumsum([0, *map(len, boxes[:-1])]))

    def realise(self, design: Sequence[Box]) -> tuple[System, dict[str, int]]:
        """Return the system and the kit that closed boxes describe."""
        spans = {span.part.name: span for box in design for span in box}
        system, parts = self.system, [spans[name].part for name in self.system._by_name]
        if self._forms.choose_levels or self._reserve_costs:
            system = System(parts, system.structure)
        return system, {part.name: spans[part.name].low for part in parts}

    def periods(self, brief: float) -> set[float]:
        """Return the types' periods, but for those of plain groups that are under `brief`."""
        return {
            period
            for block in self.blocks
            for name in block.section.types
            if (period := self.system[name].strategy._reset_period)
            and (period >= brief or not block.plain)
        }

    def as_curves(self) -> "Choices":
        """Return the same choices, with bounds that hold at each instant and not just in all."""
        other = copy.copy(self)
        other._as_curves = True
        return other

    def limited_by(self, resource: str) -> "Choices":
        """Return the same choices, with this resource as their only cost."""
        free = dict.fromkeys(self._reserve_costs, 0.0)
        return Choices(
            self.system,
            self.index,
            (resource,),
            self._forms.choose_levels,
            free,
            self._max_reserves,
        )

    @property
    def unit_costs(self) -> list[float]:
        return [*self._units[:, 0], *self._reserve_costs.values()]

    def _more_is_better(self, block: Block, part: Part) -> bool:
        """Tell whether another spare can never raise the block's loss.

        Where deliveries ignore the stock, it leaves no more holes at any instant. Elsewhere
        it only puts each shortage off, so A(t) may be lower at some instants.
        """
        if part.strategy._ignores_stock:
            return not block.coupled
        cyclic = isinstance(self.index, LongRunAvailability) and part.strategy._reset_period
        instants = self._as_curves and (cyclic or isinstance(self.index, Availability))
        return block.plain and not instants

    def _least(self, part: Part) -> int:
        least = max(part.strategy._least_spares, part.priority.reserved if part.priority else 0)
        return check_spares(part, least) if least > check.MAX_SPARES else least


def _amounts(part: Part, resources: tuple[str, ...]) -> list[float]:
    amounts = [getattr(part, resource) for resource in resources]
    if None in amounts:
        lacking = resources[amounts.index(None)]
        raise check.InputError(f"Part {part.name!r} has no {lacking} to optimise on", lacking)
    return amounts
