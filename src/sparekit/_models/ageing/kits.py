"""The best kit of ageing spares. The search is that of chapter 9, with an index of its own."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..._numerics.arrays import Floats, minus_log
from .. import validation as check
from ..display import Table, format_probability
from ..optimization.indices import Index
from ..optimization.optimize import optimize
from ..optimization.record import DEFAULT_SECONDS
from ..optimization.results import money, shortened
from ..parts import Part
from ..strategies import Periodic
from ..structures.base import Structure
from ..system import System
from .items import Item, arrange
from .position import ACCURACY

_NOISE = 1e-10  # an unreliability that no spare is bought to cut
_DEPTHS = (15, 63, 255, check.MAX_SPARES)  # the stocks up to which an item is rated at one go


@dataclass(frozen=True, repr=False, kw_only=True)
class Plan:
    """A kit chosen by :func:`best_kit` or :func:`cheapest_kit`."""

    #: The spares of each item, by name.
    kit: dict[str, int]
    #: The price of the spares.
    cost: float
    #: The system's R at the end of the mission.
    reliability: float
    #: Whether the search proved that no kit does better, beyond the error of the reliabilities.
    optimal: bool
    #: As :attr:`sparekit.Optimum.gap`.
    gap: float | None

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self._tables()))

    def _repr_html_(self) -> str:
        return "".join(table._repr_html_() for table in self._tables())

    def _tables(self) -> tuple[Table, Table]:
        risk = 1 - self.reliability
        shown = format_probability(self.reliability, risk)
        gap = "" if self.gap is None else f"; gap {100 * self.gap:.2g}%"
        summary = [
            ["Total price", money(self.cost)],
            ["Reliability", shown if risk >= ACCURACY else f"over {1 - ACCURACY:g}"],
            ["Optimal", "proven" if self.optimal else "not proven" + gap],
        ]
        stocks = [[name, str(spares)] for name, spares in self.kit.items()]
        return shortened(Table(["Item", "Spares"], stocks)), Table(["Result", "Value"], summary)


@dataclass(frozen=True, eq=False)
class _Survival(Index):
    """R at the end of the mission. Each Part only stands in for the item of the same name."""

    label = "reliability"
    items: Mapping[str, Item]
    mission: float
    _rated: dict[str, list[tuple[float, float]]] = field(default_factory=dict)

    def chances(self, part: Part, spares: int) -> tuple[float, float]:
        if not part.failure_rate:  # how the search asks for a bound on every stock
            return 1.0, 0.0
        known = self._rated.setdefault(part.name, [])
        if spares >= len(known):
            depth = next(depth for depth in _DEPTHS if depth >= spares)
            rows = zip(*self.items[part.name]._chances(np.array(self.mission), depth), strict=True)
            known += [(p, q) if q > _NOISE else (1.0, 0.0) for p, q in rows][len(known) :]
        return known[spares]

    def _group_losses(self, parts: Sequence[Part], spares: Sequence[int]) -> Floats:
        return minus_log(*np.transpose([*map(self.chances, parts, spares)]))

    def _kit_loss(self, system: System, kit: Mapping[str, int]) -> float:
        chances = {part.name: self.chances(part, kit[part.name]) for part in system.parts}
        up, down = ({name: pair[side] for name, pair in chances.items()} for side in (0, 1))
        return float(minus_log(system._logic.reliability(up), system._logic.unreliability(down)))


def best_kit(
    items: Sequence[Item],
    *,
    mission: float,
    budget: float,
    structure: Structure | None = None,
    time_limit: float | None = DEFAULT_SECONDS,
) -> Plan:
    """Find the kit within a budget that makes the system most likely to last the mission.

    Args:
        items: One or more :class:`Item` objects, each with a price.
        mission: The horizon, in hours. Nothing is replenished within it.
        budget: The most that the spares may cost.
        structure: Any structure of the items' names. By default they are in series.
        time_limit: As for :func:`sparekit.optimize`.

    Raises:
        InputError: If an item has no price, or the structure does not match the items.
        ConvergenceError: As for :func:`reliability`; or if even the best kit's reliability is
            below 1e-6, so that the kits cannot be ranked.

    >>> from scipy.stats import expon, weibull_min
    >>> seal = Item("Seal", life=weibull_min(3, scale=2000), price=1)
    >>> board = Item("Board", life=expon(scale=5000), price=1)
    >>> [best_kit([seal, board], mission=t, budget=3).kit for t in (500, 4000)]
    [{'Seal': 1, 'Board': 2}, {'Seal': 2, 'Board': 1}]
    """
    plan = _search(items, structure, mission, time_limit, budget=check.number("budget", budget))
    if plan.reliability < ACCURACY:
        raise check.ConvergenceError(
            f"the kits cannot be ranked: with a budget of {budget:g}, the best found has a "
            f"reliability below {ACCURACY:g}, which is the accuracy of the method",
            "budget",
        )
    return plan


def cheapest_kit(
    items: Sequence[Item],
    *,
    mission: float,
    target: float,
    structure: Structure | None = None,
    time_limit: float | None = DEFAULT_SECONDS,
) -> Plan:
    """Find the cheapest kit with which the system's reliability is at least `target`.

    The target may be from 0.000001 to 0.999999. The rest is as for :func:`best_kit`.

    Raises:
        UnreachableTargetError: If 1,000 spares of each item would not do.

    >>> from scipy.stats import weibull_min
    >>> seal = Item("Seal", life=weibull_min(2, scale=1000), price=15)
    >>> cheapest_kit([seal], mission=1500, target=0.9).kit
    {'Seal': 2}
    """
    target = check.number("target", target, ACCURACY, 1 - ACCURACY)
    return _search(items, structure, mission, time_limit, target=target)


def _search(
    items: Sequence[Item],
    structure: Structure | None,
    mission: float,
    time_limit: float | None,
    budget: float | None = None,
    target: float | None = None,
) -> Plan:
    named, logic = arrange(items, structure)
    index = _Survival(named, check.positive("mission", mission))
    for item in named.values():
        if item.price is None:
            raise check.InputError(f"Item {item.name!r} has no price to optimise on", "price")
    never = Periodic(period=mission)
    parts = [Part(i.name, failure_rate=1, strategy=never, price=i.price) for i in named.values()]
    system = System(parts, logic)
    if target is not None:
        _check_reach(index, system, target)
    best = optimize(system, index, target=target, budget=budget, time_limit=time_limit)
    return Plan(
        kit=best.kit, cost=best.cost, reliability=best.value, optimal=best.optimal, gap=best.gap
    )


def _check_reach(index: _Survival, system: System, target: float) -> None:
    for depth in _DEPTHS:
        loss = index._kit_loss(system, dict.fromkeys(index.items, depth))
        if math.exp(-loss) >= target:
            return
    weakest = min(system.parts, key=lambda part: index.chances(part, depth)[0])
    raise check.UnreachableTargetError(
        f"the target of {target:g} cannot be reached: with {depth:,} spares of each item the "
        f"reliability is {math.exp(-loss):.6f}, and the weakest is {weakest.name!r}",
        "target",
    )
