"""The optimiser of kits (chapters 3 and 9)."""

from collections.abc import Callable, Mapping

from .. import validation as check
from ..system import System
from .indices import Index
from .problem import Problem, Request
from .record import DEFAULT_SECONDS, Progress
from .results import Optimum


def optimize(
    system: System,
    index: Index,
    *,
    target: float | None = None,
    budget: float | None = None,
    method: str = "exact",
    cost: str = "price",
    limit: Mapping[str, float] | None = None,
    choose_reorder_levels: bool = False,
    reserve_costs: Mapping[str, float] | None = None,
    max_reserves: int = 2,
    time_limit: float | None = DEFAULT_SECONDS,
    progress: Callable[[Progress], object] | None = None,
) -> Optimum:
    """Find the cheapest kit that meets a target, or the best kit within a budget.

    A search that is interrupted, or runs out of time, returns its best kit so far with `optimal`
    false and the gap; before the first kit, an interrupt is passed on. Each type has from the
    least that its strategy needs to 1,000 spares.

    Args:
        system: The part types and their structure.
        index: What to optimise: :class:`KitAvailability`, :class:`MeanDelay`,
            :class:`Backorders`, :class:`Reliability`, :class:`Availability`,
            :class:`LongRunAvailability` or :class:`MTTF`.
        target: The index required. This is the direct problem.
        budget: The most that the kit may cost. This is the inverse problem.
        method: "exact", or "marginal" to keep adding the spare that gains most for its cost.
            For a budget, marginal analysis passes over what it can no longer afford.
        cost: What a kit costs: its "price", "mass" or "volume".
        limit: The most of a second resource, such as ``{"mass": 40}``.
        choose_reorder_levels: Whether to choose each reorder level together with the stock.
        reserve_costs: For each type that may get more built-in reserves, the cost of one. They
            have the type's `standby`, and do not count toward `limit`.
        max_reserves: The most reserves added to one type.
        time_limit: In seconds, or None for no limit. The first kit always gets 30 s.
        progress: A function, such as `print`, to be given a :class:`Progress` every second.

    Raises:
        UnreachableTargetError: If no kit meets the target or fits the budget. The message says
            what can be reached, and which part limits it.
        TooLargeError: If the search passes its limits before it has any kit.
        InputError: If a type lacks the price, mass or volume that is needed.

    >>> from sparekit import Part, Periodic, Reliability
    >>> yearly = Periodic(period=8760)
    >>> pump = Part("Pump", failure_rate=1e-4, price=400, strategy=yearly)
    >>> seal = Part("Seal", failure_rate=3e-4, price=15, strategy=yearly)
    >>> best = optimize(System([pump, seal]), Reliability(mission=8760), target=0.95)
    >>> best.kit, best.cost, best.optimal
    ({'Pump': 3, 'Seal': 6}, 1290.0, True)
    """
    marginal = check.one_of("method", method, ("exact", "marginal")) == "marginal"
    request = Request(
        target=target,
        budget=budget,
        cost=cost,
        limit=limit,
        choose_reorder_levels=choose_reorder_levels,
        reserve_costs=reserve_costs,
        max_reserves=max_reserves,
        time_limit=time_limit,
        progress=progress,
    )
    return Problem(system, index, request).solve(marginal=marginal)
