"""Random times. Each turns one uniform number into a time, which keeps plans comparable."""

import math
import numbers
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from functools import cached_property
from statistics import NormalDist
from typing import TypeAlias

from .. import validation as check

_STANDARD = NormalDist()
_LEAST = 2.0**-54  # stands in for a uniform number of exactly 0


@dataclass(frozen=True, kw_only=True)
class Law(ABC):
    """The base of the distributions of a time. A plain number is a fixed time."""

    def __post_init__(self) -> None:
        with check.about(f"{type(self).__name__} law"):
            self._check()

    def _check(self) -> None:
        for field in fields(self):
            check.store(self, **{field.name: check.positive(field.name, getattr(self, field.name))})

    @abstractmethod
    def _quantile(self, share: float) -> float:
        """Return the time below which this share of draws falls, for a share in [0, 1)."""


@dataclass(frozen=True, kw_only=True)
class Exponential(Law):
    """An exponential time with this `mean`, in hours."""

    mean: float

    def _quantile(self, share: float) -> float:
        return -self.mean * math.log1p(-share)


@dataclass(frozen=True, kw_only=True)
class Normal(Law):
    """A normal time with this `mean` and standard `deviation`, less its negative values."""

    mean: float
    deviation: float

    @cached_property
    def _kept(self) -> float:
        return _STANDARD.cdf(self.mean / self.deviation)

    def _quantile(self, share: float) -> float:
        above = (1 - max(share, 2 * _LEAST)) * self._kept
        return max(self.mean - self.deviation * _STANDARD.inv_cdf(above), 0.0)


@dataclass(frozen=True, kw_only=True)
class Lognormal(Law):
    """A lognormal time. `mean` and `deviation` are those of the time, not of its logarithm."""

    mean: float
    deviation: float

    @cached_property
    def _sigma(self) -> float:
        return math.sqrt(math.log1p((self.deviation / self.mean) ** 2))

    def _quantile(self, share: float) -> float:
        normal = _STANDARD.inv_cdf(share or _LEAST)
        return self.mean * math.exp(self._sigma * (normal - self._sigma / 2))


@dataclass(frozen=True, kw_only=True)
class Weibull(Law):
    """A time that exceeds t with probability :math:`e^{-(t/scale)^{shape}}`."""

    scale: float
    shape: float

    def _check(self) -> None:
        super()._check()
        check.number("shape", self.shape, 0.05, 1000)

    def _quantile(self, share: float) -> float:
        return self.scale * math.pow(-math.log1p(-share), 1 / self.shape)


@dataclass(frozen=True, kw_only=True)
class Uniform(Law):
    """A time spread evenly from `low` to `high`."""

    low: float
    high: float

    def _check(self) -> None:
        low, high = check.number("low", self.low), check.positive("high", self.high)
        check.store(self, low=low, high=check.number("high", high, low))

    def _quantile(self, share: float) -> float:
        return self.low + (self.high - self.low) * share


LAWS: tuple[type[Law], ...] = (Exponential, Normal, Lognormal, Weibull, Uniform)
Time: TypeAlias = float | Law


def checked_time(field: str, value: object) -> Time:
    """Check for a law, or a fixed time that may be zero."""
    if isinstance(value, Law):
        return value
    if isinstance(value, numbers.Real):
        return check.duration(field, value)
    names = ", ".join(law.__name__ for law in LAWS)
    raise check.refuse(field, f"a number of hours or a law ({names})", value)


def draw(time: Time, share: float) -> float:
    return time if isinstance(time, float) else time._quantile(share)
