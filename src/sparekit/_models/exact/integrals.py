"""Mean life and mean availability: integrals over time of a product of curves."""

import math
from collections.abc import Sequence

import numpy as np

from ..._numerics import cycles, markov
from ..._numerics.arrays import Floats, minus_log
from ..._numerics.budget import OverBudgetError
from ..._numerics.quadrature import integrate
from .curves import Chains, Curve, Renewing

_NEGLIGIBLE = 36.0  # the loss at which what is left of a reliability no longer counts
_CYCLES = 256  # followed one by one; to smooth the later ones errs by less than 1e-7
_FOREVER = 1e200
_NEVER = 1e18  # hours: a system with no chance at all of failing by then cannot fail


def total_loss(curves: Sequence[Curve], times: Floats) -> Floats:
    return sum((curve.loss(times) for curve in curves), np.zeros(len(times)))


def mean_loss(curves: Sequence[Curve], end: float, *, long_run: bool = False) -> float:
    """Return −ln of the mean of the product over [0, end]."""
    breaks = cycles.instants({period for curve in curves for period in curve.periods}, end)

    def loss(times: Floats) -> Floats:
        return np.asarray(sum((c.limit if long_run else c.loss)(times) for c in curves) + 0 * times)

    down = integrate(lambda times: -np.expm1(-loss(times)), breaks) / end
    up = integrate(lambda times: np.exp(-loss(times)), breaks) / end if down > 0.5 else 1 - down
    return float(minus_log(up, down))


def long_run_loss(curves: Sequence[Curve]) -> float:
    """Average the product over the common cycle.

    Periods with no common cycle of a workable length drift through every relative phase, so
    their averages multiply.
    """
    total = sum(float(curve.limit(np.zeros(1))[0]) for curve in curves if not curve.periods)
    families: list[tuple[list[Curve], set[float]]] = []
    for curve in (curve for curve in curves if curve.periods):
        if math.isinf(cycles.common_cycle(curve.periods)):
            raise OverBudgetError(
                "the periods of types that back each other up have no common cycle"
            )
        for members, periods in families:
            if math.isfinite(cycles.common_cycle(periods.union(curve.periods))):
                members.append(curve)
                periods.update(curve.periods)
                break
        else:
            families.append(([curve], set(curve.periods)))
    return total + sum(
        mean_loss(members, cycles.common_cycle(periods), long_run=True)
        for members, periods in families
    )


def mean_life(curves: Sequence[Curve]) -> float:
    """Return the area under the product of reliabilities."""
    match curves:
        case [Chains(rates=[only])]:
            return float(markov.mean_time_to_last(only))
        case [Renewing(periods=(period,)) as only]:
            if (per_period := float(only.loss(np.array([period]))[0])) < _NEGLIGIBLE:
                area = integrate(lambda t: np.exp(-only.loss(t)), np.array([0, period]))
                return area / -math.expm1(-per_period) if per_period else math.inf
    end = _horizon(curves)
    if math.isinf(end):
        return end
    smoothed = [_Smoothed(curve, end) for curve in curves]
    kinks = [cycles.instants(c.periods, s.switch) for c, s in zip(curves, smoothed, strict=True)]
    breaks = np.unique(np.concatenate([end / 4.0 ** np.arange(12), *kinks]))
    return integrate(lambda times: np.exp(-sum(curve.loss(times) for curve in smoothed)), breaks)


def _horizon(curves: Sequence[Curve]) -> float:
    """Return a time by which the system has almost surely failed, or infinity."""

    def loss(time: float) -> float:
        return float(total_loss(curves, np.array([time]))[0])

    end = 1.0
    while end > 1 / _FOREVER and loss(end / 4) > _NEGLIGIBLE:
        end /= 4
    while (lost := loss(end)) <= _NEGLIGIBLE:
        if end > (_FOREVER if lost else _NEVER):
            return math.inf
        end *= 2 if end < 1e12 else 64
    return end


class _Smoothed:
    """A periodic reliability whose late cycles are replaced by an exponential of the same area."""

    def __init__(self, curve: Curve, end: float) -> None:
        self._curve, self.switch = curve, end
        cycle = cycles.common_cycle(curve.periods) if curve.periods else math.inf
        if end <= _CYCLES * cycle:
            return
        start = curve.settled
        self.switch = min(end, max(start, _CYCLES * cycle))
        first, later = curve.loss(start + np.array([0, _CYCLES * cycle]))
        self._slope = (later - first) / (_CYCLES * cycle)

        def ripple(times: Floats) -> Floats:
            return np.asarray(np.exp(first + self._slope * times - curve.loss(start + times)))

        mean = integrate(ripple, cycles.instants(curve.periods, cycle)) / cycle
        self._offset = first - self._slope * start - math.log(mean)

    def loss(self, times: Floats) -> Floats:
        early, result = times < self.switch, np.empty(len(times))
        result[early] = self._curve.loss(times[early])
        if not early.all():
            result[~early] = self._offset + self._slope * times[~early]
        return result
