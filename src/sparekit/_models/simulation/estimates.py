"""Estimates from independent runs, with their confidence intervals."""

import math
from typing import NamedTuple

import scipy

from ..._numerics.arrays import Floats


class Estimate(NamedTuple):
    """A simulated value, its confidence interval and its standard error."""

    #: The estimate itself.
    value: float
    #: The lower end of the interval.
    low: float
    #: Its upper end.
    high: float
    #: The standard error.
    error: float

    def __repr__(self) -> str:
        value, low, high = map(self._rounded, self[:3])
        return f"{value} (from {low} to {high})"

    def _rounded(self, figure: float | None = None) -> str:
        """Show a figure, by default the value, to the digits that the error supports."""
        digits = 4 if self.error == 0 or self.value == 0 else 2 + _leading(self.value, self.error)
        return f"{self.value if figure is None else figure:.{min(digits, 12)}g}"

    def _complement(self) -> "Estimate":
        return Estimate(1 - self.value, 1 - self.high, 1 - self.low, self.error)


def _leading(value: float, error: float) -> int:
    """Return how many digits of the value come before the first one in doubt."""
    return max(1, math.floor(math.log10(abs(value))) - math.floor(math.log10(error)))


def proportion(count: int, runs: int, confidence: float) -> Estimate:
    """The Clopper–Pearson interval, which holds even when no run, or every run, counts."""
    tail, share = (1 - confidence) / 2, count / runs
    low = scipy.special.betaincinv(count, runs - count + 1, tail) if count else 0
    high = scipy.special.betaincinv(count + 1, runs - count, 1 - tail) if count < runs else 1
    return Estimate(share, float(low), float(high), math.sqrt(share * (1 - share) / runs))


def mean(samples: Floats, confidence: float, most: float = math.inf) -> Estimate:
    """Student's interval, cut to the range from 0 to `most`."""
    value, error = float(samples.mean()), float(samples.std(ddof=1)) / math.sqrt(len(samples))
    return student(value, error, len(samples), confidence, most=most)


def student(
    value: float,
    error: float,
    count: int,
    confidence: float,
    *,
    least: float = 0.0,
    most: float = math.inf,
) -> Estimate:
    """The same from a mean and its standard error."""
    margin = error * float(scipy.special.stdtrit(count - 1, (1 + confidence) / 2))
    return Estimate(value, max(value - margin, least), min(value + margin, most), error)
