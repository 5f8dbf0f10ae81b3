"""What is known of a constant rate after a record: a gamma distribution."""

from dataclasses import dataclass
from typing import Any

import scipy

from .. import validation as check
from ..display import Table, Tabular, format_number
from .rates import MAX_FAILURES

_LEAST_SHAPE = 0.001


@dataclass(frozen=True, repr=False, kw_only=True)
class UncertainRate(Tabular):
    """The gamma posterior (14.9) of one unit's failure rate.

    The prior counts as a record of its own. The default is Jeffreys's, half a failure in no hours,
    which gives a proper posterior even if nothing failed.

    Args:
        failures: d, from 0 to 1,000,000.
        exposure: τ, the hours worked by all the units, failed or not.
        prior_failures: a₀, the shape of the gamma prior.
        prior_exposure: τ₀, in hours. The prior's mean is a₀/τ₀.

    Raises:
        InputError: If a value is out of range, or record and prior together have no hours, or
            under 0.001 of a failure.

    >>> rate = UncertainRate(failures=2, exposure=10_000)
    >>> rate.mean, round(float(rate.demand(8760).cdf(4)), 4)
    (0.00025, 0.8751)
    """

    failures: int
    exposure: float
    prior_failures: float = 0.5
    prior_exposure: float = 0.0

    def __post_init__(self) -> None:
        check.store(
            self,
            failures=check.whole("failures", self.failures, 0, MAX_FAILURES),
            exposure=check.duration("exposure", self.exposure),
            prior_failures=check.number("prior_failures", self.prior_failures, 0, MAX_FAILURES),
            prior_exposure=check.duration("prior_exposure", self.prior_exposure),
        )
        if not self.exposure and (self.failures or not self.prior_exposure):
            expected = "above 0, unless there are no failures and there is a prior_exposure"
            raise check.refuse("exposure", expected, self.exposure)
        if self.shape < _LEAST_SHAPE:
            expected = f"at least {_LEAST_SHAPE} when there are no failures"
            raise check.refuse("prior_failures", expected, self.prior_failures)

    @property
    def shape(self) -> float:
        """a = a₀ + d."""
        return self.prior_failures + self.failures

    @property
    def mean(self) -> float:
        """The mean rate per hour, a/(τ₀ + τ)."""
        return self.shape / self._hours

    @property
    def distribution(self) -> Any:
        """The rate per hour, as a frozen SciPy distribution."""
        return scipy.stats.gamma(self.shape, scale=1 / self._hours)

    def demand(self, unit_hours: float) -> Any:
        """The failures to come, as a frozen negative binomial distribution (14.10).

        Args:
            unit_hours: The hours that all the units will work: nt for n units over t hours.
        """
        ahead = check.positive("unit_hours", unit_hours)
        return scipy.stats.nbinom(self.shape, self._hours / (self._hours + ahead))

    @property
    def _hours(self) -> float:
        return self.prior_exposure + self.exposure

    def _table(self) -> Table:
        low, high = self.distribution.ppf([0.05, 0.95])
        rows = {"Mean": self.mean, "5% point": low, "95% point": high}
        return Table(["Rate", "Per hour"], [[name, format_number(x)] for name, x in rows.items()])
