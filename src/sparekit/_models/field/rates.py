"""A constant failure rate, estimated from a count of failures and the hours behind it."""

from dataclasses import dataclass

import scipy

from .. import validation as check
from ..display import Table, Tabular, format_number

MAX_FAILURES = 1_000_000


@dataclass(frozen=True, repr=False, kw_only=True)
class RateEstimate(Tabular):
    """The result of :func:`estimate_rate`. All rates are per hour, for one unit."""

    #: The maximum-likelihood estimate, d/τ.
    value: float
    #: The lower end of the two-sided interval. It is 0 if nothing failed.
    low: float
    #: Its upper end.
    high: float
    #: The one-sided upper bound, which is the figure to quote if nothing failed.
    upper: float
    #: The confidence of the interval, and of the one-sided bound.
    confidence: float

    def _table(self) -> Table:
        level = percent(self.confidence)
        rows = {
            "Estimate": self.value,
            f"{level} interval, from": self.low,
            f"{level} interval, to": self.high,
            f"{level} one-sided upper bound": self.upper,
        }
        return Table(["Rate", "Per hour"], [[name, format_number(x)] for name, x in rows.items()])


def estimate_rate(
    *, failures: int, exposure: float, ended: str, confidence: float = 0.9
) -> RateEstimate:
    """Estimate a constant rate as d/τ, with the chi-squared bounds (14.3) and (14.4).

    For a record that ends at a set failure, the bounds hold with exactly the stated confidence.
    For a set exposure they hold with at least that. If the exposure itself depends on the failures,
    as when failed units are not replaced before a set date, they are a close approximation.

    Args:
        failures: d, from 0 to 1,000,000.
        exposure: τ, the hours worked by all the units, failed or not.
        ended: "failure" if the record stops at a failure, or "time" if it stops at a set time.
        confidence: From 0.5 to 0.999999.

    Raises:
        InputError: If a value is out of range, or a record with no failure is said to end at one.

    >>> round(estimate_rate(failures=0, exposure=1000, ended="time").upper, 6)
    0.002303
    """
    count = check.whole("failures", failures, 0, MAX_FAILURES)
    hours = check.positive("exposure", exposure)
    at_set_time = check.one_of("ended", ended, ("failure", "time")) == "time"
    level = check_confidence(confidence)
    if not (count or at_set_time):
        raise check.refuse("ended", "'time' when there are no failures", ended)
    tail = (1 - level) / 2
    high, upper = scipy.special.gammainccinv(count + at_set_time, [tail, 2 * tail]) / hours
    low = scipy.special.gammaincinv(count, tail) / hours if count else 0
    return RateEstimate(
        value=count / hours, low=float(low), high=float(high), upper=float(upper), confidence=level
    )


def check_confidence(confidence: object) -> float:
    return check.number("confidence", confidence, 0.5, 0.999999)


def percent(confidence: float) -> str:
    return f"{100 * confidence:g}%"
