"""A calculator's plot as plain data, and the scales that every renderer draws it on."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ..._numerics.arrays import Floats

_MARGIN = 0.03  # of the axis, so that a curve along its end is not cut in half
_MAX_DECADES = 12
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Curve(NamedTuple):
    """Points joined as a "line", as "steps", or as a line with "dots". NaN leaves a gap."""

    label: str
    x: ArrayLike
    y: ArrayLike
    kind: Literal["line", "steps", "dots"] = "line"


class Axis(NamedTuple):
    """Without `limits` an axis fits the curves. A `whole` one has ticks at whole numbers only.

    A `log` one runs on to whole decades, unless it is `tight`.
    """

    label: str
    log: bool = False
    limits: tuple[float, float] | None = None
    whole: bool = False
    tight: bool = False


class Scale(NamedTuple):
    low: float
    high: float
    log: bool
    ticks: tuple[tuple[float, str], ...]

    def share(self, values: ArrayLike) -> Floats:
        """Return how far along the axis each value lies, from 0 to 1."""
        points, low, high = np.asarray(values, dtype=float), self.low, self.high
        if self.log:
            points, low, high = np.log(np.maximum(points, 1e-300)), math.log(low), math.log(high)
        return np.asarray((points - low) / (high - low))


@dataclass(frozen=True)
class Plot:
    """Up to six curves. `marks` ring the points that the table reports."""

    x: Axis
    y: Axis
    curves: Sequence[Curve]
    _: KW_ONLY
    marks: Sequence[tuple[float, float]] = ()
    #: Words that stand for the plot, where its labels do not say enough.
    alt: str = ""

    @property
    def description(self) -> str:
        names = "; ".join(curve.label for curve in self.curves)
        return self.alt or f"Plot of {self.y.label} against {self.x.label}. Curves: {names}."

    def scales(self) -> tuple[Scale, Scale]:
        return (
            _fit(self.x, [curve.x for curve in self.curves], [x for x, _ in self.marks], 5),
            _fit(self.y, [curve.y for curve in self.curves], [y for _, y in self.marks], 6),
        )


def _fit(axis: Axis, series: list[ArrayLike], marked: list[float], intervals: int) -> Scale:
    values = np.concatenate([np.ravel(points) for points in (*series, marked)], dtype=float)
    values = values[np.isfinite(values) & ((values > 1e-290) | (not axis.log))]
    low, high = axis.limits or ((values.min(), values.max()) if values.size else (1, 1))
    if not axis.log:
        return _linear(float(low), float(high), intervals, axis.whole)
    if not axis.limits:  # drop a long thin tail, but never a marked point
        low = max(low, min([high / 10**_MAX_DECADES, *(value for value in marked if value > 0)]))
    if axis.tight and high > low:
        return _tight_logarithmic(float(low), float(high), intervals)
    first = math.floor(math.log10(low) + 1e-9)
    return _logarithmic(first, max(math.ceil(math.log10(high) - 1e-9), first + 1), intervals)


@lru_cache(maxsize=4096)
def _linear(low: float, high: float, intervals: int, whole: bool) -> Scale:
    high = high if high > low else low + 1
    ticks = MaxNLocator(intervals, steps=[1, 2, 5, 10], integer=whole).tick_values(low, high)
    margin = (high - low) * _MARGIN
    low, high = low - margin, high + margin
    shown = [float(tick) for tick in ticks if low <= tick <= high]
    return Scale(low, high, False, tuple((tick, _decimal(tick)) for tick in shown))


def _logarithmic(first: int, last: int, intervals: int) -> Scale:
    margin, stride = (last - first) * _MARGIN, math.ceil((last - first) / intervals)
    plain = first >= -3 and last <= 4
    ticks = tuple(
        (10.0**power, _decimal(10.0**power) if plain or not power else _power_of_ten(power))
        for power in range(last, first - 1, -stride)
    )
    return Scale(10 ** (first - margin), 10 ** (last + margin), True, ticks)


def _tight_logarithmic(low: float, high: float, intervals: int) -> Scale:
    """End at the data, with the roundest ticks of which three or more fit."""
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    margin = (high / low) ** _MARGIN
    for ticks in (
        _logarithmic(first, last, intervals).ticks,
        _in_each_decade((1, 2, 5), first, last),
        _in_each_decade((1, 2, 3, 5, 7), first, last),
        _linear(low, high, intervals, whole=False).ticks,
    ):
        shown = tuple(tick for tick in ticks if low / margin <= tick[0] <= high * margin)
        if len(shown) >= 3:
            break
    return Scale(low / margin, high * margin, True, shown)


def _in_each_decade(digits: Sequence[int], first: int, last: int) -> list[tuple[float, str]]:
    values = (digit * 10.0**power for power in range(first, last + 1) for digit in digits)
    return [(value, _decimal(value)) for value in values]


def _decimal(value: float) -> str:
    return f"{value + 0.0:g}".replace("e-0", "e-").replace("e+0", "e").replace("-", "−")


def _power_of_ten(power: int) -> str:
    return "10" + str(power).translate(_SUPERSCRIPTS)
