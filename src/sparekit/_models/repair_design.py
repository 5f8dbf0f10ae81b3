"""How many reserves and repairers a series of repairable groups needs (chapter 0)."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache

import numpy as np

from .._numerics.arrays import minus_log
from .._numerics.knapsack import cheapest_choice
from . import validation as check
from .display import Table, Tabular, format_number, format_probability
from .repair import RepairableGroup
from .validation import UnreachableTargetError

_MAX_SEARCH = 100
_ROUNDING = 1e-12  # a design that meets the target exactly is not lost to rounding


@dataclass(frozen=True)
class Stage:
    """One group of a series, before its reserves and its own repairers are chosen.

    Args:
        name: Any text.
        failure_rate: λ, per hour, of one unit at work.
        repair_time: The mean repair time, in hours.
        required: k, the units that must work.
        standby: α: "hot" (1), "cold" (0) or a load between.
        reserve_cost: The cost of one reserve.
        repairer_cost: The cost of one repairer, in the same money and over the same life.

    Raises:
        InputError: If a value is out of range.
    """

    name: str
    _: KW_ONLY
    failure_rate: float
    repair_time: float
    required: int = 1
    standby: str | float = "hot"
    reserve_cost: float = 1.0
    repairer_cost: float = 1.0

    def __post_init__(self) -> None:
        with check.about(f"Stage {check.name(self.name)!r}"):
            self.group(reserves=0, repairers=1)
            check.store(
                self,
                reserve_cost=check.positive("reserve_cost", self.reserve_cost),
                repairer_cost=check.positive("repairer_cost", self.repairer_cost),
            )

    def group(self, *, reserves: int, repairers: int) -> RepairableGroup:
        """Return this stage with the given reserves and repairers."""
        return RepairableGroup(
            self.failure_rate,
            repair_time=self.repair_time,
            reserves=reserves,
            repairers=repairers,
            required=self.required,
            standby=self.standby,
        )


@dataclass(frozen=True, repr=False)
class RepairDesign(Tabular):
    """The answer to a design question.

    Attributes:
        stages: The stages, in the order given.
        reserves: The reserves of each stage.
        repairers: The repairers of each stage.
        cost: The cost of all reserves and repairers, whether chosen or given.
        availability: The long-run availability of the series.
        unavailability: Its complement, accurate however small.
    """

    stages: tuple[Stage, ...]
    reserves: tuple[int, ...]
    repairers: tuple[int, ...]
    cost: float
    availability: float
    unavailability: float

    def _table(self) -> Table:
        def row(name: str, *figures: float) -> list[str]:
            return [name, *map(format_number, figures)]

        rows = [
            row(stage.name, b, r, _cost(stage, b, r), -math.expm1(-_loss(stage, b, r)))
            for stage, b, r in zip(self.stages, self.reserves, self.repairers, strict=True)
        ]
        total = sum(self.reserves), sum(self.repairers), self.cost, self.unavailability
        header = ["Stage", "Reserves", "Repairers", "Cost", "Unavailability"]
        return Table(header, [*rows, row("Whole series", *total)])


def reserves_needed(
    stages: Sequence[Stage],
    *,
    repairers: int | Sequence[int],
    target: float,
    max_reserves: int = 20,
) -> RepairDesign:
    """Return the cheapest reserves that meet a long-run availability with the given repairers.

    Args:
        stages: The groups in series.
        repairers: The repairers of each stage, or one number for every stage.
        target: The least long-run availability of the series.
        max_reserves: The most reserves tried in one stage, up to 100.

    Raises:
        UnreachableTargetError: If no such design meets the target.

    >>> pumps = Stage("Pumps", failure_rate=1e-3, repair_time=100)
    >>> reserves_needed([pumps], repairers=1, target=0.999).reserves
    (4,)
    """
    stages = check.items("stages", stages, Stage)
    counts = range(check.whole("max_reserves", max_reserves, high=_MAX_SEARCH) + 1)
    crews = _for_each(stages, "repairers", repairers, low=1)
    return _search(stages, [[(b, r) for b in counts] for r in crews], target)


def repairers_needed(
    stages: Sequence[Stage], *, reserves: int | Sequence[int], target: float
) -> RepairDesign:
    """Return the cheapest repairers that meet a long-run availability with the given reserves.

    Args:
        stages: The groups in series.
        reserves: The reserves of each stage, or one number for every stage.
        target: The least long-run availability of the series.

    Raises:
        UnreachableTargetError: If even a repairer for every failed unit is not enough.

    >>> pumps = Stage("Pumps", failure_rate=1e-3, repair_time=100)
    >>> repairers_needed([pumps], reserves=2, target=0.999).repairers
    (3,)
    """
    stages = check.items("stages", stages, Stage)
    counts = _for_each(stages, "reserves", reserves, low=0)
    return _search(stages, [_staffings(b) for b in counts], target)


def cheapest_design(
    stages: Sequence[Stage], *, target: float, max_reserves: int = 20
) -> RepairDesign:
    """Return the cheapest reserves and repairers that together meet a long-run availability.

    Args:
        stages: The groups in series.
        target: The least long-run availability of the series.
        max_reserves: The most reserves tried in one stage, up to 100.

    Raises:
        UnreachableTargetError: If no such design meets the target.

    >>> pumps = Stage("Pumps", failure_rate=1e-3, repair_time=100, repairer_cost=3)
    >>> design = cheapest_design([pumps], target=0.999)
    >>> design.reserves, design.repairers, design.cost
    ((4,), (1,), 7.0)
    """
    stages = check.items("stages", stages, Stage)
    counts = range(check.whole("max_reserves", max_reserves, high=_MAX_SEARCH) + 1)
    pairs = [pair for b in counts for pair in _staffings(b)]
    return _search(stages, [pairs] * len(stages), target)


def _staffings(reserves: int) -> list[tuple[int, int]]:
    """At most b + 1 units are failed at once, so further repairers would never work."""
    return [(reserves, repairers) for repairers in range(1, reserves + 2)]


def _for_each(
    stages: Sequence[Stage], field: str, given: int | Sequence[int], low: int
) -> list[int]:
    counts = list(given) if isinstance(given, Iterable) else [given] * len(stages)
    if len(counts) != len(stages):
        raise check.refuse(field, f"one number, or a list of {len(stages)}", given)
    return [check.whole(field, count, low) for count in counts]


def _cost(stage: Stage, reserves: int, repairers: int) -> float:
    return reserves * stage.reserve_cost + repairers * stage.repairer_cost


def _loss(stage: Stage, reserves: int, repairers: int) -> float:
    return _group_loss(stage.group(reserves=reserves, repairers=repairers))


@lru_cache(maxsize=20_000)
def _group_loss(group: RepairableGroup) -> float:
    """Return -ln A, which adds up over a series."""
    return float(minus_log(group.long_run_availability, group.long_run_unavailability))


def _search(
    stages: tuple[Stage, ...], options: list[list[tuple[int, int]]], target: float
) -> RepairDesign:
    if not 0 < check.number("target", target, high=1) < 1:
        raise check.refuse("target", "an availability above 0 and below 1", target)
    menus = list(zip(stages, options, strict=True))
    costs = [np.array([_cost(stage, *pair) for pair in pairs]) for stage, pairs in menus]
    losses = [np.array([_loss(stage, *pair) for pair in pairs]) for stage, pairs in menus]
    choice = cheapest_choice(costs, losses, -math.log(target) * (1 + _ROUNDING))
    if choice is None:
        best = [float(loss.min()) for loss in losses]
        weakest = int(np.argmax(best))
        reserves, repairers = options[weakest][-1]
        reach = format_probability(math.exp(-sum(best)), -math.expm1(-sum(best)))
        raise UnreachableTargetError(
            f"an availability of {target} is out of reach: the best is {reach}, limited by "
            f"{stages[weakest].name!r} even with reserves={reserves} and repairers={repairers}",
            "target",
        )
    chosen = [pairs[index] for pairs, index in zip(options, choice, strict=True)]
    loss = sum(_loss(stage, *pair) for stage, pair in zip(stages, chosen, strict=True))
    return RepairDesign(
        stages,
        reserves=tuple(b for b, _ in chosen),
        repairers=tuple(r for _, r in chosen),
        cost=sum(_cost(stage, *pair) for stage, pair in zip(stages, chosen, strict=True)),
        availability=math.exp(-loss),
        unavailability=-math.expm1(-loss),
    )
