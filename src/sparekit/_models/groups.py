"""Redundant groups that nobody repairs (chapter 0)."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._numerics.arrays import Floats, minus_log, unwrap
from . import validation as check

_NEGLIGIBLE_LOAD = 1e-18  # below this a warm reserve equals a cold one to every digit


def failure_rates(failure_rate: float, required: int, reserves: int, load: float) -> Floats:
    """Return a group's failure rate with 0, 1, ..., `reserves` units lost."""
    return np.asarray(failure_rate * (required + load * np.arange(reserves, -1, -1.0)))


@dataclass(frozen=True)
class Group:
    r"""Like units, of which some are required and the rest wait in reserve, with no repair.

    With :math:`u = (1 - e^{-\alpha\lambda t})/\alpha`, which is :math:`\lambda t` for cold
    reserves,

    .. math:: R(t) = e^{-k\lambda t} \sum_{i=0}^{b} \frac{u^i}{i!} \prod_{l<i} (k + l\alpha).

    Every method takes one time in hours, or an array of times.

    Args:
        failure_rate: λ, per hour, of one unit at work.
        reserves: b, the units beyond those required.
        required: k, the units that must work.
        standby: α, a reserve's share of the working failure rate: "hot" (1), "cold" (0) or a
            number between.

    Raises:
        InputError: If a value is out of range.

    >>> group = Group(0.05, reserves=2, standby="cold")
    >>> round(group.reliability(20), 6), round(group.mttf, 1)
    (0.919699, 60.0)
    """

    failure_rate: float
    _: KW_ONLY
    reserves: int = 0
    required: int = 1
    standby: str | float = "hot"

    def __post_init__(self) -> None:
        check.standby_load(self.standby)
        check.store(
            self,
            failure_rate=check.number("failure_rate", self.failure_rate),
            reserves=check.whole("reserves", self.reserves),
            required=check.whole("required", self.required, 1, check.MAX_UNITS),
        )

    def reliability(self, t: ArrayLike) -> float | Floats:
        """R(t), the probability that the group has not failed by t."""
        return unwrap(self._survival(check.times(t)))

    def unreliability(self, t: ArrayLike) -> float | Floats:
        """Q(t) = 1 − R(t), accurate however small."""
        times = check.times(t)
        exposure, load = self.failure_rate * times, self._load
        if load < _NEGLIGIBLE_LOAD:
            tail = scipy.special.gammainc(self.reserves + 1, self.required * exposure)
        else:
            lost = -np.expm1(-load * exposure)
            tail = scipy.special.betainc(self.reserves + 1, self.required / load, lost)
        survival = self._survival(times)
        return unwrap(np.where(survival < 0.5, 1 - survival, tail))

    def density(self, t: ArrayLike) -> float | Floats:
        """f(t) = −R′(t), per hour."""
        return unwrap(self.hazard(t) * self.reliability(t))

    def hazard(self, t: ArrayLike) -> float | Floats:
        """h(t) = f(t) / R(t), per hour."""
        last_share = scipy.special.softmax(self._log_terms(check.times(t)), axis=-1)[..., -1]
        return unwrap(self._rates[0] * last_share)

    @property
    def mttf(self) -> float:
        """The mean time to failure in hours, as the sum of the mean stays in each state."""
        return sum(1 / float(rate) for rate in self._rates) if self.failure_rate else math.inf

    @property
    def _load(self) -> float:
        return check.standby_load(self.standby)

    @property
    def _rates(self) -> Floats:
        return failure_rates(self.failure_rate, self.required, self.reserves, self._load)

    def _survival(self, times: Floats) -> Floats:
        log_first = -self.required * self.failure_rate * times
        terms = np.exp(log_first[..., None] + self._log_terms(times))
        return np.asarray(np.minimum(terms.sum(axis=-1), 1.0))

    def _log_terms(self, times: Floats) -> Floats:
        """Return the logarithms of the terms of the sum in R(t), on a new last axis."""
        exposure = self.failure_rate * times
        u = exposure * scipy.special.exprel(-self._load * exposure)
        lost = np.arange(self.reserves + 1.0)
        ratios = (self.required + self._load * lost[:-1]) / lost[1:]
        coefficients = np.concatenate([[0.0], np.cumsum(np.log(ratios))])
        return np.asarray(coefficients + scipy.special.xlogy(lost, u[..., None]))


@dataclass(frozen=True)
class GroupSeries:
    r"""Independent groups that must all work: :math:`R(t) = \prod_i R_i(t)`.

    Args:
        groups: One or more :class:`Group` objects.

    >>> pair = Group(1e-3, reserves=1)
    >>> round(GroupSeries([pair, pair]).mttf, 2)
    916.67
    """

    groups: Sequence[Group]

    def __post_init__(self) -> None:
        check.store(self, groups=check.items("groups", self.groups, Group))

    def reliability(self, t: ArrayLike) -> float | Floats:
        """R(t), the probability that no group has failed by t."""
        return unwrap(np.exp(-self._cumulative_hazard(t)))

    def unreliability(self, t: ArrayLike) -> float | Floats:
        """Q(t) = 1 − R(t), accurate however small."""
        return unwrap(-np.expm1(-self._cumulative_hazard(t)))

    @property
    def mttf(self) -> float:
        """The mean time to failure in hours, as the area under R(t), by quadrature."""
        shortest = min(group.mttf for group in self.groups)
        if math.isinf(shortest):
            return math.inf

        def survival(share: float) -> float:
            times = np.array(share * shortest)
            return math.prod(float(group._survival(times)) for group in self.groups)

        # A group's hazard never falls, so R(t) is below 1e-25 at 60 times the shortest mean life.
        breaks = np.geomspace(1e-6, 32, 26)
        area, _ = scipy.integrate.quad(
            survival, 0, 60, points=breaks, epsabs=0, epsrel=1e-10, limit=500
        )
        return float(area) * shortest

    def _cumulative_hazard(self, t: ArrayLike) -> Floats:
        logs = [minus_log(group.reliability(t), group.unreliability(t)) for group in self.groups]
        return np.asarray(np.sum(logs, axis=0))
