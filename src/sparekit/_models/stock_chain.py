"""The one Markov chain of the book: a part type together with its stock."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._numerics import cycles, markov
from .._numerics.arrays import Floats
from . import validation as check
from .parts import Part, check_spares
from .strategies import Delivery


@dataclass(frozen=True)
class StockChain:
    r"""The chain whose state j counts one type's failed units that are not yet made good.

    With :math:`w = \min(n, n + L - j)` units working, j rises at rate
    :math:`\lambda(k + \alpha(w - k))`, and the part's strategy lowers it. The group is down in
    the last state, j = L + n − k + 1, where none of its units fail. Spares that fail in storage
    raise j too. Replacement is instant here, and other types play no part.

    Args:
        part: The type.
        spares: L, the stock at the start.
        redundancy: False gives the kit's own chain, which stops at the first unfilled demand,
            j = L + 1, as if the group had no reserves.

    Raises:
        InputError: If the strategy cannot work with this stock, or the chain is too large.

    >>> from sparekit import Continuous
    >>> lamp = Part("Lamp", failure_rate=0.01, strategy=Continuous(delivery_time=100))
    >>> StockChain(lamp, spares=1).long_run().round(3)
    array([0.4, 0.4, 0.2])
    """

    part: Part
    spares: int
    _: KW_ONLY
    redundancy: bool = True

    def __post_init__(self) -> None:
        if not isinstance(self.part, Part):
            raise check.refuse("part", "a Part", self.part)
        check.store(self, spares=check_spares(self.part, self.spares))
        if self.redundancy:
            reserves_of(self.part)

    @property
    def down_state(self) -> int:
        """The last state."""
        return self.spares + self._reserves + 1

    @property
    def rates(self) -> Floats:
        """The transition rates per hour, from row to column, without the periodic return to 0."""
        return np.asarray(stacked_rates([self.part], self.spares, self.redundancy)[0])

    def probabilities(self, t: ArrayLike) -> Floats:
        """Return the probability of each state at time t, or a row for each of many times.

        At an exact multiple of the period, the replenishment has already happened.
        """
        times, period = check.times(t), self.part.strategy._reset_period
        return markov.transient(
            self.rates, times if period is None else cycles.split(times, period)[1]
        )

    def long_run(self) -> Floats:
        """Return the long-run share of time spent in each state."""
        period = self.part.strategy._reset_period
        if period is None:
            return markov.stationary(self.rates)
        return markov.time_average(self.rates, period)

    def _delivery(self, state: int) -> Delivery | None:
        return self.part.strategy._delivery(state, self.spares, state == self.down_state)

    @property
    def _reserves(self) -> int:
        return self.part.installed - self.part.required if self.redundancy else 0


def reserves_of(part: Part) -> int:
    """Return n − k, if a chain can hold that many."""
    if (reserves := part.installed - part.required) > check.MAX_SPARES:
        with check.about(f"Part {part.name!r}"):
            check.whole("installed - required", reserves)
    return reserves


def stacked_rates(parts: Sequence[Part], spares: int, redundancy: bool) -> Floats:
    """Return the rates of chains of one size, whose strategies differ only in their times."""
    columns = np.array([part._rates for part in parts]).T[..., None]
    rate, required, reserves, load, storage_rate, delivery_time = columns
    last = spares + 1 + (int(reserves[0, 0]) if redundancy else 0)
    states = np.arange(last)
    holes, shelf = np.maximum(states - spares, 0), np.maximum(spares - states, 0)
    rates = np.zeros((len(parts), last + 1, last + 1))
    rates[:, states, states + 1] = (
        rate * (required + load * (reserves - holes)) + storage_rate * shelf
    )
    ways_down = [
        (state, delivery.target, delivery.orders)
        for state in range(last + 1)
        if (delivery := parts[0].strategy._delivery(state, spares, state == last))
    ]
    if ways_down:
        sources, targets, orders = np.array(ways_down).T
        rates[:, sources, targets] = orders / delivery_time
    return rates
