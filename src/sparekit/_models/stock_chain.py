"""The one Markov chain of the book: a part type together with its stock."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._numerics import cycles, markov
from .._numerics.arrays import Floats
from . import validation as check
from .groups import failure_rates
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
        with check.about(f"Part {self.part.name!r}"):
            check.whole("installed - required", self._reserves)

    @property
    def down_state(self) -> int:
        """The last state."""
        return self.spares + self._reserves + 1

    @property
    def rates(self) -> Floats:
        """The transition rates per hour, from row to column, without the periodic return to 0."""
        part, load = self.part, check.standby_load(self.part.standby)
        failures = np.full(self.down_state, part.demand_rate)
        if self.redundancy:
            group = failure_rates(part.failure_rate, part.required, self._reserves, load)
            failures[self.spares :] = group
        if part.storage_rate:
            failures[: self.spares] += part.storage_rate * np.arange(self.spares, 0, -1)
        rates = np.diag(failures, 1)
        for state in range(len(rates)):
            if delivery := self._delivery(state):
                rates[state, delivery.target] += delivery.rate
        return rates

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
