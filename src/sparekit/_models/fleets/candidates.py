"""Centres as points of a search, and its answer."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..display import Table, Tabular, format_number
from ..simulation.estimates import Estimate
from .inputs import MAX_RESOURCE, Centre, Costs, Fleet, check_lengths, expect, listed
from .simulation import Experiment
from .sizing import size

Point = tuple[int, ...]  # couriers, then each type's repairers, then each type's spares


@dataclass(frozen=True, repr=False)
class Design(Tabular):
    """The best centre that a search found. It is not proven to be the best of all.

    Attributes:
        centre: The resources.
        cost: What they cost.
        fully_working: The mean sites with nothing missing, from runs that took no part in the
            search. If the equations were used, the interval has no width.
        profit: Likewise the revenue less the cost, or None if no revenue was given.
    """

    centre: Centre
    cost: float
    fully_working: Estimate
    profit: Estimate | None = None

    def _table(self) -> Table:
        rows = [
            ["Couriers", str(self.centre.couriers)],
            ["Repairers", listed(self.centre.repairers)],
            ["Spares", listed(self.centre.spares)],
            ["Cost", format_number(self.cost)],
        ]
        for label, found in (("Fully working", self.fully_working), ("Profit", self.profit)):
            if found is not None:
                rows.append([label, repr(found) if found.error else format_number(found.value, 5)])
        return Table(["Design", "Value"], rows)


class Space:
    """The centres that a fleet may have, with their prices."""

    def __init__(self, fleet: Fleet, costs: Costs, experiment: Experiment | None) -> None:
        expect("costs", costs, Costs)
        check_lengths(fleet, costs)
        if experiment is not None:
            expect("experiment", experiment, Experiment)
        self.types, self.sizes = len(fleet.elements), size(fleet)
        self.prices = costs.courier, *costs.repairers, *costs.spares
        self.least = (1,) * (1 + self.types) + (int(fleet.dispatch == "with-spare"),) * self.types
        on, cycle = (experiment and experiment.shift) or (1, 1)
        loads = self.sizes.couriers, *self.sizes.repairers, *self.sizes.spares
        self.loads = [load * cycle / on for load in loads]

    def centre(self, point: Point) -> Centre:
        split = 1 + self.types
        return Centre(couriers=point[0], repairers=point[1:split], spares=point[split:])

    def cost(self, point: Point) -> float:
        return math.fsum(n * price for n, price in zip(point, self.prices, strict=True))

    def padded(self, margin: float) -> Point:
        """Each load, with so many standard deviations of a Poisson count added."""
        counts = (math.ceil(load + margin * math.sqrt(load)) for load in self.loads)
        return tuple(min(count, MAX_RESOURCE) for count in counts)

    def moved(self, point: Point, changes: Mapping[int, int]) -> Point:
        return tuple(max(n + changes.get(i, 0), self.least[i]) for i, n in enumerate(point))

    def neighbours(self, point: Point, step: int) -> Iterator[Point]:
        """Change one resource, or several that limit one another, or trade one for another."""
        moves = [{i: 1} for i in range(len(point))]
        for crew in range(1, 1 + self.types):
            shelf = crew + self.types
            moves += [{crew: 1, shelf: 1}, {crew: 1, shelf: -1}, {0: 1, shelf: -1}]
            moves += [{0: 1, crew: 1, shelf: 1}, {crew: 1, shelf: 2}]
        moves.append(dict.fromkeys(range(len(point)), 1))
        for move in moves:
            for length in (-step, step):
                yield self.moved(point, {i: n * length for i, n in move.items()})
