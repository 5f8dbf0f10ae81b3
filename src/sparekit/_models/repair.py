"""Redundant groups with repairers (chapter 0)."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._numerics import markov
from .._numerics.arrays import Floats, unwrap
from . import validation as check
from .groups import failure_rates


@dataclass(frozen=True)
class RepairableGroup:
    r"""A redundant group whose failed units are repaired: a birth–death chain.

    State j counts failed units. It rises at rate :math:`\lambda(k + \alpha(b - j))` and falls at
    rate :math:`\min(j, r)/T_r`. The group is down at j = b + 1, and no unit fails while it is
    down. It starts with every unit good.

    Args:
        failure_rate: λ, per hour, of one unit at work.
        repair_time: The mean of the exponential repair time, in hours.
        reserves: b, the units beyond those required.
        repairers: r, each of whom works on one unit at a time.
        required: k, the units that must work.
        standby: α: "hot" (1), "cold" (0) or a load between.

    Raises:
        InputError: If a value is out of range.

    >>> pair = RepairableGroup(1e-3, repair_time=100, reserves=1)
    >>> round(pair.long_run_unavailability, 5), round(pair.mttf)
    (0.01639, 6500)
    """

    failure_rate: float
    _: KW_ONLY
    repair_time: float
    reserves: int = 0
    repairers: int = 1
    required: int = 1
    standby: str | float = "hot"

    def __post_init__(self) -> None:
        check.standby_load(self.standby)
        check.store(
            self,
            failure_rate=check.number("failure_rate", self.failure_rate),
            repair_time=check.positive("repair_time", self.repair_time),
            reserves=check.whole("reserves", self.reserves),
            repairers=check.whole("repairers", self.repairers, 1, check.MAX_UNITS),
            required=check.whole("required", self.required, 1, check.MAX_UNITS),
        )

    def availability(self, t: ArrayLike) -> float | Floats:
        """A(t), the probability of being up at time t."""
        return _up(markov.transient(self._rates, check.times(t)))

    def unavailability(self, t: ArrayLike) -> float | Floats:
        """U(t) = 1 − A(t), accurate however small."""
        return unwrap(markov.transient(self._rates, check.times(t))[..., -1])

    def reliability(self, t: ArrayLike) -> float | Floats:
        """R(t), the probability of never having been down by time t."""
        return _up(markov.transient(markov.absorbing(self._rates), check.times(t)))

    def unreliability(self, t: ArrayLike) -> float | Floats:
        """Q(t) = 1 − R(t), accurate however small."""
        return unwrap(markov.transient(markov.absorbing(self._rates), check.times(t))[..., -1])

    @property
    def long_run_availability(self) -> float:
        """A, the long-run share of time up."""
        return float(_up(markov.birth_death(*self._steps)))

    @property
    def long_run_unavailability(self) -> float:
        """U = 1 − A, accurate however small."""
        return float(markov.birth_death(*self._steps)[-1])

    @property
    def mttf(self) -> float:
        """The mean time in hours until the group is first down."""
        return float(markov.mean_time_to_last(self._rates))

    @property
    def _steps(self) -> tuple[Floats, Floats]:
        load = check.standby_load(self.standby)
        busy = np.minimum(np.arange(1.0, self.reserves + 2), self.repairers)
        failures = failure_rates(self.failure_rate, self.required, self.reserves, load)
        return failures, busy / self.repair_time

    @property
    def _rates(self) -> Floats:
        failures, repairs = self._steps
        return np.diag(failures, 1) + np.diag(repairs, -1)


def _up(probabilities: Floats) -> float | Floats:
    return unwrap(np.minimum(probabilities[..., :-1].sum(axis=-1), 1.0))
