"""Times that repeat with one or more periods."""

import math
from collections.abc import Collection
from fractions import Fraction

import numpy as np

from .arrays import Floats, Ints
from .budget import OverBudgetError

MAX_INSTANTS = 20_000
_ROUNDING = 1 + 1e-15  # so that 3 × 0.1 counts as three whole periods of 0.1


def split(times: Floats, period: float | Floats) -> tuple[Floats, Floats]:
    """Return the whole periods before each time, and the time left over."""
    count = np.floor(times / period * _ROUNDING)
    return count, np.clip(times - count * period, 0, period)


def distinct_offsets(times: Floats, period: float) -> tuple[Floats, Floats, Ints]:
    """Split each time, and give what is left over as a place in a list of distinct offsets."""
    count, offset = split(times, period)
    grain = period * 2.0**-40  # lets later periods share offsets that rounding parts
    offset = np.where(count > 0, np.round(offset / grain) * grain, offset)
    return count, *np.unique(offset, return_inverse=True)


def repeated(count: Floats, amount: float | Floats) -> Floats:
    """Return count × amount, where no repeats of an infinite amount are 0."""
    return np.where(count > 0, amount, 0.0) * count


def common_cycle(periods: Collection[float]) -> float:
    """Return the least common multiple, or infinity if it holds too many instants."""
    longest = max(periods)
    ratios = [Fraction(period / longest).limit_denominator(MAX_INSTANTS) for period in periods]
    if not all(
        math.isclose(r * longest, p, rel_tol=1e-13) for r, p in zip(ratios, periods, strict=True)
    ):
        return math.inf
    multiple = math.lcm(*(ratio.numerator for ratio in ratios))
    return multiple * longest if multiple <= MAX_INSTANTS * min(ratios) else math.inf


def instants(periods: Collection[float], end: float) -> Floats:
    """Return 0, the end, and every multiple of a period between them."""
    if periods and end / min(periods) > MAX_INSTANTS * _ROUNDING:
        raise OverBudgetError(f"it spans more than {MAX_INSTANTS:,} replenishments of one type")
    multiples = [period * np.arange(1, math.ceil(end / period)) for period in periods]
    return np.unique(np.minimum(np.concatenate([[0.0, end], *multiples]), end))
