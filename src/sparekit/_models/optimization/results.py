"""What the optimisers return."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .. import validation as check
from ..display import Table, format_number
from ..system import System
from .choices import RESOURCES
from .indices import Index

_SHOWN = 60  # rows; a longer table loses its middle


class Step(NamedTuple):
    """One purchase of marginal analysis, and the kit after it."""

    #: The type bought, or None for the kit at the start.
    part: str | None
    #: Its spares after the purchase.
    spares: int | None
    #: Whether the purchase was a built-in reserve.
    reserve: bool
    #: The rise in ln of the index for each unit of cost. For a mean delay it is that in ln K, and
    #: for backorders their fall.
    gain_per_cost: float | None
    #: The cost of the whole kit.
    cost: float
    #: The index of the whole kit.
    value: float


class Steps(tuple[Step, ...]):
    """A sequence of :class:`Step` that displays as a table."""

    _label: str
    _texts: Sequence[str]

    def __repr__(self) -> str:
        return repr(shortened(self._table()))

    def _repr_html_(self) -> str:
        return shortened(self._table())._repr_html_()

    def _table(self) -> Table:
        rows = [
            [
                "(start)" if step.part is None else step.part + ", reserve" * step.reserve,
                *map(format_number, (step.spares, step.gain_per_cost)),
                money(step.cost),
                text,
            ]
            for step, text in zip(self, self._texts, strict=True)
        ]
        return Table(["Bought", "Spares", "Gain / cost", "Cost", heading(self._label)], rows)


@dataclass(frozen=True, repr=False, kw_only=True)
class Optimum:
    """A kit chosen by :func:`optimize`."""

    #: The spares of each type, by name.
    kit: dict[str, int]
    #: The system to which the kit belongs, with any reorder levels and reserves that were chosen.
    system: System
    #: What was optimised.
    index: Index
    #: The index with this kit.
    value: float
    #: The kit's cost in the chosen resource, with any added reserves.
    cost: float
    #: Whether it is proven that no kit is cheaper (for a target) or better (for a budget), among
    #: those with at most 1,000 spares of a type.
    optimal: bool
    #: No kit that meets the target costs less than this; or none within the budget has a better
    #: index. None if no bound is known.
    bound: float | None
    #: The most, as a share, by which a better kit could cut the cost; or for a budget, the loss.
    #: The loss is −ln of a probability, 1 / MTTF, or the delay or backorders. None as above.
    gap: float | None
    #: The purchases, if the method was marginal analysis.
    steps: Steps | None
    _loss: float
    _original: System
    _resource: str

    def total(self, resource: str) -> float | None:
        """Return the "price", "mass" or "volume" of the spares, or None if a type lacks it."""
        check.one_of("resource", resource, RESOURCES)
        pairs = [(getattr(p, resource), n) for p in self.system.parts if (n := self.kit[p.name])]
        known = all(amount is not None for amount, _ in pairs)
        return round_sum([amount * count for amount, count in pairs]) if known else None

    def __repr__(self) -> str:
        return f"{shortened(self._table())!r}\n\n{self._summary()!r}"

    def _repr_html_(self) -> str:
        return shortened(self._table())._repr_html_() + self._summary()._repr_html_()

    def _table(self) -> Table:
        pairs = list(zip(self.system.parts, self._original.parts, strict=True))
        columns = {"Part": [new.name for new, _ in pairs], "Spares": [*map(str, self.kit.values())]}
        if any(new.strategy != old.strategy for new, old in pairs):
            levels = (getattr(new.strategy, "reorder_level", None) for new, _ in pairs)
            columns["Reorder level"] = [*map(format_number, levels)]
        if any(new.installed != old.installed for new, old in pairs):
            columns["Added reserves"] = [str(new.installed - old.installed) for new, old in pairs]
        costs = (getattr(new, self._resource) * self.kit[new.name] for new, _ in pairs)
        columns[f"{heading(self._resource)} of spares"] = [*map(money, costs)]
        return Table(list(columns), list(zip(*columns.values(), strict=True)))

    def _summary(self) -> Table:
        if self.optimal or self.gap is None:
            proof = "proven" if self.optimal else "not proven"
        else:
            proof = f"not proven; gap {100 * self.gap:.2g}%"
        if self.optimal and check.MAX_SPARES in self.kit.values():
            proof += f", for up to {check.MAX_SPARES:,} of a type"
        rows = [
            [f"Total {self._resource}", money(self.cost)],
            [heading(self.index.label), self.index._text(self._loss, self.system)],
            ["Optimal", proof],
        ]
        return Table(["Result", "Value"], rows)


def heading(label: str) -> str:
    return label[0].upper() + label[1:]


def round_sum(costs: Iterable[float]) -> float:
    """Add up money without showing the rounding of its binary fractions."""
    return float(f"{math.fsum(costs):.14g}")


def money(amount: float) -> str:
    return f"{amount:.12g}" if math.isfinite(amount) else "-"


def shortened(table: Table) -> Table:
    if len(table.rows) <= _SHOWN:
        return table
    left_out = [f"({len(table.rows) - _SHOWN // 2:,} more)", *[""] * (len(table.header) - 1)]
    return Table(table.header, [*table.rows[: _SHOWN // 4], left_out, *table.rows[-_SHOWN // 4 :]])
