"""A test of the constant hazard, by the total time on test."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from .. import validation as check
from ..display import Table, Tabular, format_number
from .logs import FailureLog, check_log

_NORMAL_ABOVE = 500  # uniforms, whose sum is then normal to within 1e-4 in probability


@dataclass(frozen=True, repr=False, kw_only=True)
class ExponentialTest(Tabular):
    """The result of :func:`exponential_test`."""

    #: For each failure but the last, the exposure up to its age as a share of that up to the last.
    #: If a record that ends at a set time goes on past its last failure, the shares are of the
    #: whole exposure, and every failure has one.
    shares: tuple[float, ...]
    #: Their mean. It is near 0.5 for a constant hazard, more if it rises, and less if it falls.
    statistic: float
    #: The chance of a mean so far from 0.5, on either side, if lives are exponential.
    p_value: float

    def _table(self) -> Table:
        rows = [
            ["Mean share (0.5 if exponential)", format_number(self.statistic, 3)],
            ["p-value", format_number(self.p_value, 3)],
        ]
        return Table(["Test of a constant hazard", "Value"], rows)


def exponential_test(log: FailureLog, *, ended: str = "failure") -> ExponentialTest:
    """Test for exponential lives, against a hazard that rises or falls with age.

    Under a constant hazard the shares (14.5) are sorted uniform numbers, whatever the rate. The
    p-value is exact for a complete record, or for units started together and stopped at a set
    failure, with up to 501 failures. It is a close approximation for more, or for other censoring
    that is blind to a unit's health. A hazard that falls and then rises can pass, so plot the
    shares too. The order of the lives is not used: this is no test for a trend.

    Args:
        log: The lives.
        ended: "failure" leaves out the hours beyond the oldest age at failure, as (14.5) does.
            "time" counts them, and is the one to use for a record that stops at a set time:
            only then does a long quiet spell after early failures tell against a constant hazard.

    Raises:
        InputError: If the log has fewer than two failures, or `ended` is neither word.

    >>> found = exponential_test(FailureLog(failed=[900, 1000, 1100, 1200]))
    >>> round(found.statistic, 3), round(found.p_value, 4)
    (0.921, 0.0045)
    """
    at_set_time = check.one_of("ended", ended, ("failure", "time")) == "time"
    if check_log(log).failures < 2:
        raise check.InputError(
            f"log must have at least 2 failures for this test, not {log.failures}", "log"
        )
    ages, failed = np.sort([*log.failed, *log.running]), np.sort(log.failed)
    younger = np.searchsorted(ages, failed)
    exposures = np.r_[0, np.cumsum(ages)][younger] + (len(ages) - younger) * failed
    if at_set_time and ages[-1] > failed[-1]:
        exposures = np.r_[exposures, log.exposure]
    shares = np.minimum(exposures[:-1] / exposures[-1], 1)
    count, total = len(shares), float(shares.sum())
    nearer_end = min(total, count - total)
    tail: float
    if count > _NORMAL_ABOVE:
        tail = scipy.special.ndtr((nearer_end - count / 2) / math.sqrt(count / 12))
    else:
        tail = scipy.stats.irwinhall.cdf(nearer_end, count)
    return ExponentialTest(
        shares=tuple(shares.tolist()), statistic=total / count, p_value=min(2 * float(tail), 1.0)
    )
