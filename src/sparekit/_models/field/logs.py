"""The lives that one part type has shown in service."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from .. import validation as check
from ..display import Table, Tabular, format_number

MAX_LIVES = 100_000


@dataclass(frozen=True, repr=False, kw_only=True)
class FailureLog(Tabular):
    """The working hours of units of one type, each counted from when it was new.

    Args:
        failed: The age at failure of each unit that failed.
        running: The age of each unit that had not failed when last seen. These lives are censored.

    Raises:
        InputError: If an age is out of range, or there are no hours at all, or over 100,000 lives.

    >>> log = FailureLog(failed=[400, 1100], running=[1500])
    >>> log.failures, log.exposure
    (2, 3000.0)
    """

    failed: Sequence[float] = ()
    running: Sequence[float] = ()

    def __post_init__(self) -> None:
        check.store(
            self,
            failed=_ages("failed", self.failed, check.positive),
            running=_ages("running", self.running, check.duration),
        )
        check_length(self.failures + len(self.running))
        if not self.exposure:
            raise check.InputError("a log needs some hours, in failed or in running", "failed")

    @property
    def failures(self) -> int:
        """d, the number of failures."""
        return len(self.failed)

    @property
    def exposure(self) -> float:
        """τ, the hours worked by all the units, failed or not."""
        return math.fsum((*self.failed, *self.running))

    def _table(self) -> Table:
        row = [str(self.failures), str(len(self.running)), format_number(self.exposure)]
        return Table(["Failed", "Running", "Exposure, h"], [row])


def check_length(lives: int) -> None:
    if lives > MAX_LIVES:
        raise check.TooLargeError(f"a log may hold {MAX_LIVES:,} lives, not {lives:,}")


def check_log(log: object) -> FailureLog:
    if not isinstance(log, FailureLog):
        raise check.refuse("log", "a FailureLog, such as FailureLog(failed=[400, 1100])", log)
    return log


def _ages(field: str, ages: object, checker: Callable[[str, object], float]) -> tuple[float, ...]:
    is_scalar_array = getattr(ages, "ndim", 1) == 0
    if not isinstance(ages, Iterable) or isinstance(ages, str | bytes | Mapping) or is_scalar_array:
        raise check.refuse(field, "a list of ages in hours", ages)
    listed = tuple(ages)
    if any(isinstance(age, np.timedelta64) for age in listed):  # NumPy calls these integers
        raise check.InputError(
            f"{field} must be numbers of hours, not time spans; divide by np.timedelta64(1, 'h')",
            field,
        )
    return tuple(checker(field, age) for age in listed)
