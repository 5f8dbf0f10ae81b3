"""Sufficiency indices: how well a kit meets demand, judged apart from its system (chapter 1)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from .chain_batch import ChainBatch
from .display import Table, Tabular, format_number, format_probability
from .parts import Part
from .system import System, spares_by_part


@dataclass(frozen=True, repr=False)
class _Indices(Tabular):
    #: −ln K, which adds up over types.
    insufficiency: float
    #: Λ, the demands per hour.
    demand_rate: float
    #: The price of the spares, or None if a stocked type has no price.
    cost: float | None
    #: The number of spares.
    spares: int

    @property
    def availability(self) -> float:
        """K, the long-run share of time with no unfilled demand."""
        return math.exp(-self.insufficiency)

    @property
    def unavailability(self) -> float:
        """1 − K, accurate however small."""
        return -math.expm1(-self.insufficiency)

    @property
    def mean_delay(self) -> float:
        """Δt = −ln K / Λ, the conventional mean wait per demand in hours; 0 with no demand."""
        return self.insufficiency / self.demand_rate if self.demand_rate else 0.0

    def _table(self) -> Table:
        rows = [
            [
                name,
                str(row.spares),
                format_probability(row.availability, row.unavailability),
                *map(format_number, (row.unavailability, row.mean_delay, row.cost)),
            ]
            for name, row in self._rows()
        ]
        return Table(["Part", "Spares", "K", "1 - K", "Mean delay, h", "Cost"], rows)

    def _rows(self) -> list[tuple[str, "_Indices"]]:
        return [("", self)]


@dataclass(frozen=True, repr=False)
class PartSufficiency(_Indices):
    """The sufficiency indices of one type."""

    #: The type's name.
    name: str

    def _rows(self) -> list[tuple[str, _Indices]]:
        return [(self.name, self)]


@dataclass(frozen=True, repr=False)
class Sufficiency(_Indices):
    """The sufficiency indices of a whole kit. ``result["Pump"]`` gives those of one type."""

    #: The indices of each type, in the system's order.
    parts: tuple[PartSufficiency, ...]

    def __getitem__(self, name: str) -> PartSufficiency:
        return {part.name: part for part in self.parts}[name]

    def _rows(self) -> list[tuple[str, _Indices]]:
        return [*((part.name, part) for part in self.parts), ("Whole kit", self)]


def sufficiency(system: System, kit: Mapping[str, int]) -> Sufficiency:
    r"""Rate a kit apart from its system, ignoring any redundancy.

    Each type's :math:`K_i` comes from its :class:`StockChain`. By convention
    :math:`K = \prod K_i` and :math:`\Delta t = -\ln K / \sum \Lambda_i`.

    Args:
        system: The part types.
        kit: The number of spares of each type, by name. A type left out has none.

    Raises:
        InputError: If the kit names an unknown part, or a strategy cannot work with its stock.

    >>> from sparekit import Continuous
    >>> seal = Part("Seal", failure_rate=5e-5, installed=6, strategy=Continuous(delivery_time=336))
    >>> result = sufficiency(System([seal]), {"Seal": 2})
    >>> round(result.availability, 6), round(result.mean_delay, 3)
    (0.999846, 0.514)
    """
    types, stocks = zip(*spares_by_part(system, kit), strict=True)
    losses = ChainBatch(types, stocks, redundancy=False).long_run_loss().tolist()
    parts = tuple(map(_rate_part, types, stocks, losses))
    costs = [part.cost for part in parts if part.cost is not None]
    priced = len(costs) == len(parts) and any(part.price is not None for part in system.parts)
    return Sufficiency(
        insufficiency=math.fsum(part.insufficiency for part in parts),
        demand_rate=math.fsum(part.demand_rate for part in parts),
        cost=math.fsum(costs) if priced else None,
        spares=sum(part.spares for part in parts),
        parts=parts,
    )


def _rate_part(part: Part, spares: int, insufficiency: float) -> PartSufficiency:
    unpriced = None if spares else 0.0
    return PartSufficiency(
        insufficiency=insufficiency,
        demand_rate=part.demand_rate,
        cost=unpriced if part.price is None else part.price * spares,
        spares=spares,
        name=part.name,
    )
