"""The closed forms for inspections and planned replacement. Replacements take no time."""

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...._numerics.arrays import Floats

#: The ages at which `renewals` is known, in units of the Weibull scale.
AGES = np.linspace(0, 2, 1001)


def hidden_share(rate: float, interval: ArrayLike, detection: float) -> Floats:
    """Return the long-run share of time that an element spends failed and not yet found."""
    x = rate * np.asarray(interval, dtype=float)
    return np.asarray(1 - 1 / (x / -np.expm1(-x) + x * (1 - detection) / detection))


def square_root_interval(rate: float, detection: float, cost_ratio: float) -> float:
    """`cost_ratio` is the cost of an inspection over that of an hour down."""
    return math.sqrt(cost_ratio / (rate * (1 / detection - 0.5)))


def cost_by_age(
    age: ArrayLike, scale: float, shape: float, planned: float, failure: float
) -> Floats:
    """Return the cost per hour of replacing a Weibull life at an age, which may be infinite."""
    hazard = (np.asarray(age, dtype=float) / scale) ** shape
    cycle = scale * math.gamma(1 + 1 / shape) * special.gammainc(1 / shape, hazard)
    return np.asarray((planned - (failure - planned) * np.expm1(-hazard)) / cycle)


@cache
def renewals(shape: float) -> Floats:
    """Return the mean failures by each of `AGES`: the renewal equation, by the midpoint rule."""
    failed = -np.expm1(-(AGES**shape))
    halfway = -np.expm1(-((AGES[1:] - AGES[1] / 2) ** shape))
    steps = np.zeros(AGES.size)
    for i in range(1, AGES.size):
        earlier = steps[1:i] @ (1 - halfway[i - 1 : 0 : -1])
        steps[i] = (failed[i] - earlier) / (1 - halfway[0])
    return steps.cumsum()
