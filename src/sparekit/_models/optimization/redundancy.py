"""Redundancy allocation: which units, of mixed types, to put in parallel at each stage."""

import itertools
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from ..._numerics.arrays import Floats, Ints
from ..._numerics.knapsack.problem import Knapsack
from ..._numerics.knapsack.search import solve
from .. import validation as check
from ..display import Table, Tabular, format_probability
from ..validation import UnreachableTargetError
from .results import money, round_sum

_MAX_MIXTURES = 1_000_000


@dataclass(frozen=True)
class Component:
    """A type of unit that a stage may use.

    Args:
        name: Any text.
        reliability: The probability that one unit survives the mission.
        cost: The cost of one unit.
        mass: The mass of one unit.
    """

    name: str
    _: KW_ONLY
    reliability: float
    cost: float
    mass: float = 0.0

    def __post_init__(self) -> None:
        with check.about(f"Component {check.name(self.name)!r}"):
            check.store(
                self,
                reliability=check.number("reliability", self.reliability, 1e-15, 1),
                cost=check.number("cost", self.cost),
                mass=check.number("mass", self.mass),
            )


@dataclass(frozen=True, repr=False, kw_only=True)
class Allocation(Tabular):
    """The result of :func:`allocate_redundancy`."""

    #: For each stage, the number of units of each component that it uses.
    units: dict[str, dict[str, int]]
    #: The probability that every stage survives.
    reliability: float
    #: Its complement.
    unreliability: float
    #: The total cost of all units.
    cost: float
    #: Their total mass.
    mass: float
    #: Whether it is proven that no allocation is cheaper (for a target) or better (for a budget).
    optimal: bool

    def _table(self) -> Table:
        rows = [
            [stage, " + ".join(f"{count} × {name}" for name, count in own.items())]
            for stage, own in self.units.items()
        ]
        totals = [
            ["Reliability", format_probability(self.reliability, self.unreliability)],
            ["Cost", money(self.cost)],
            ["Mass", money(self.mass)],
            ["Optimal", "proven" if self.optimal else "not proven"],
        ]
        return Table(["Stage", "Units"], rows + totals)


def allocate_redundancy(
    stages: Mapping[str, Sequence[Component]],
    *,
    target: float | None = None,
    budget: float | None = None,
    max_mass: float | None = None,
    max_units: int = 8,
    mixed: bool = True,
) -> Allocation:
    r"""Choose hot parallel units for stages in series: :math:`R = \prod_i (1 - \prod_j q_{ij})`.

    Args:
        stages: The components that each stage may use, by the stage's name.
        target: The reliability required, at the least cost.
        budget: The most that all units may cost, for the highest reliability.
        max_mass: The most that they may weigh.
        max_units: The most units in one stage. Each has at least one.
        mixed: Whether one stage may hold different components.

    Raises:
        UnreachableTargetError: If no allocation meets the target or fits the limits.

    >>> cheap = Component("cheap", reliability=0.8, cost=2)
    >>> good = Component("good", reliability=0.95, cost=5)
    >>> allocate_redundancy({"Pump": [cheap, good]}, budget=7).units
    {'Pump': {'cheap': 3}}
    """
    if not isinstance(stages, Mapping) or not stages:
        raise check.refuse("stages", "a dict from names to lists of Component objects", stages)
    if (target is None) == (budget is None):
        raise check.InputError("give either a target or a budget", "target")
    most = check.whole("max_units", max_units, 1, 100)
    mixtures = _mixtures(stages, most, check.one_of("mixed", mixed, (False, True)))
    groups = np.repeat(np.arange(len(mixtures)), [len(own) for own in mixtures])
    options = list(itertools.chain(*mixtures))
    rows = np.array([_figures(option) for option in options]).T  # loss, cost and mass
    masses = [] if max_mass is None else [check.number("max_mass", max_mass)]
    if budget is None:
        order, limit = [1, 0, 2], -math.log(check.number("target", target, 1e-300, 1))
    else:
        order, limit = [0, 1, 2], check.number("budget", budget)
    found = solve(Knapsack(groups, rows[order[: 2 + len(masses)]], [limit, *masses]))
    if found.choice is None:
        if not found.proven:
            raise check.TooLargeError("too many allocations come close to the limits")
        raise _unreachable(list(stages), groups, rows, masses, budget is None)
    loss, cost, mass = rows[:, found.choice]
    used = (Counter(unit.name for unit in options[place]) for place in found.choice)
    return Allocation(
        units=dict(zip(stages, map(dict, used), strict=True)),
        reliability=math.exp(-math.fsum(loss)),
        unreliability=-math.expm1(-math.fsum(loss)),
        cost=round_sum(cost),
        mass=round_sum(mass),
        optimal=found.proven,
    )


def _mixtures(
    stages: Mapping[str, Sequence[Component]], most: int, mixed: bool
) -> list[list[tuple[Component, ...]]]:
    found, count = [], 0
    for name, listed in stages.items():
        with check.about(f"Stage {check.name(name)!r}"):
            kinds = check.items("components", listed, Component)
            if len({kind.name for kind in kinds}) < len(kinds):
                raise check.InputError("its components' names must differ", "name")
        count += math.comb(len(kinds) + most, most) if mixed else len(kinds) * most
        if count > _MAX_MIXTURES:
            raise check.TooLargeError(f"the stages have over {_MAX_MIXTURES:,} mixtures of units")
        pools = [kinds] if mixed else [(kind,) for kind in kinds]
        sizes = itertools.product(range(1, most + 1), pools)
        found.append([m for n, p in sizes for m in itertools.combinations_with_replacement(p, n)])
    return found


def _figures(units: tuple[Component, ...]) -> tuple[float, float, float]:
    all_fail = math.prod(1 - unit.reliability for unit in units)
    loss = -math.log1p(-all_fail)
    return loss, sum(unit.cost for unit in units), sum(unit.mass for unit in units)


def _unreachable(
    names: list[str], groups: Ints, rows: Floats, masses: list[float], direct: bool
) -> UnreachableTargetError:
    room = masses or [float(rows[2].sum())]
    problem = Knapsack(groups, rows[[int(not direct), 2]], room)
    if (choice := solve(problem).choice) is None:
        lightest = money(problem.least(rows[2]).sum())
        return UnreachableTargetError(
            f"the lightest allocation has a mass of {lightest}", "max_mass"
        )
    own = problem.rows[0, choice]
    worst = names[int(own.argmax())]
    if direct:
        reach = format_probability(math.exp(-own.sum()), -math.expm1(-own.sum()))
        message = f"the best reliability is {reach}, and stage {worst!r} loses the most"
        return UnreachableTargetError(f"the target cannot be reached: {message}", "target")
    message = (
        f"the cheapest allocation costs {money(own.sum())}, and stage {worst!r} takes the most"
    )
    return UnreachableTargetError(f"the budget is too small: {message}", "budget")
