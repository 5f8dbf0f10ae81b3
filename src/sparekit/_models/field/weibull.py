"""The Weibull distribution that makes a censored record most likely."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from .. import validation as check
from ..display import Table, Tabular, format_number
from .logs import FailureLog, check_log
from .rates import check_confidence, percent

_MAX_DOUBLINGS, _MAX_STEPS = 80, 200
_RESIDUAL = 1e-7  # allowed in the likelihood equations, for each failure
_LOG_HUGE = 690.0  # of a number near the largest float


@dataclass(frozen=True, repr=False, kw_only=True)
class WeibullFit(Tabular):
    """The result of :func:`fit_weibull`: :math:`R(t) = e^{-(t/η)^β}`."""

    #: β. The hazard rises with age if it is above 1, and falls if it is below.
    shape: float
    #: η, in hours. It is the age by which 63% of units have failed.
    scale: float
    #: The shapes that the record allows.
    shape_interval: tuple[float, float]
    #: The scales that it allows. An end beyond the range of a float is 0 or infinite.
    scale_interval: tuple[float, float]
    #: The confidence of each interval.
    confidence: float
    #: The logarithm of the likelihood at its maximum, with times in hours.
    log_likelihood: float

    @property
    def distribution(self) -> Any:
        """The fitted life as a frozen SciPy distribution, for :func:`sparekit.simulate`."""
        return scipy.stats.weibull_min(self.shape, scale=self.scale)

    def _table(self) -> Table:
        rows = [
            ["Shape", *(format_number(x, 3) for x in (self.shape, *self.shape_interval))],
            ["Scale, h", *(format_number(x, 3) for x in (self.scale, *self.scale_interval))],
        ]
        return Table(["Weibull", "Estimate", f"{percent(self.confidence)}: from", "to"], rows)


def fit_weibull(log: FailureLog, *, confidence: float = 0.9) -> WeibullFit:
    """Fit a Weibull life by maximum likelihood, counting the units that are still running.

    The shape is the one root of (14.8), and the answer is checked in both likelihood equations.
    The intervals come from the profile likelihood. They are approximate: with 12 failures, a 90%
    interval holds the truth about 87% of the time, and with fewer it does worse.

    Args:
        log: The lives.
        confidence: From 0.5 to 0.999999.

    Raises:
        InputError: If the likelihood has no maximum: nothing failed, or all the failures came at
            one age which no unit has outlived.
        ConvergenceError: If an equation could not be solved.

    >>> fit = fit_weibull(FailureLog(failed=[400, 700, 900], running=[1000, 1000]))
    >>> round(fit.shape, 2), round(fit.scale)
    (2.71, 1026)
    """
    level = check_confidence(confidence)
    likelihood = _Likelihood(check_log(log))
    shape = math.exp(_root("shape", lambda u: likelihood.profile_slope(math.exp(u)), 0, 1))
    place = likelihood.best_place(shape)
    likelihood.verify(shape, place)
    peak = likelihood.at(shape, place)
    floor = peak - float(scipy.special.gammaincinv(0.5, level))  # half of chi-squared's quantile

    def by_shape(u: float) -> float:
        return likelihood.at(math.exp(u), likelihood.best_place(math.exp(u))) - floor

    def by_place(at: float) -> float:
        return likelihood.at(likelihood.best_shape(at, shape), at) - floor

    def scale_end(side: int) -> float:
        if by_place(side * _LOG_HUGE - likelihood.origin) > 0:
            return math.inf if side > 0 else 0.0
        return likelihood.hours(_root("scale's interval", by_place, place, side / shape))

    low, high = (_root("shape's interval", by_shape, math.log(shape), s) for s in (-1, 1))
    return WeibullFit(
        shape=shape,
        scale=likelihood.hours(place),
        shape_interval=(math.exp(low), math.exp(high)),
        scale_interval=(scale_end(-1), scale_end(1)),
        confidence=level,
        log_likelihood=peak - math.fsum(map(math.log, log.failed)),
    )


class _Likelihood:
    """Ages, and the scale's `place`, are logarithms relative to the oldest unit: none overflows."""

    def __init__(self, log: FailureLog) -> None:
        ages = np.array([age for age in (*log.failed, *log.running) if age])
        if not log.failures:
            raise check.InputError("log has no failures, so no Weibull life fits it best", "log")
        if min(log.failed) == ages.max():
            raise check.InputError(
                f"log has all its failures at {ages.max():g} h and no older unit, so no Weibull "
                "life fits it best: the likelihood grows without end as the shape does",
                "log",
            )
        self.origin, self._count = math.log(ages.max()), log.failures
        self._all = np.log(ages / ages.max())
        self._mean_failed = float(self._all[: self._count].mean())

    def hours(self, place: float) -> float:
        return math.exp(place + self.origin)

    def at(self, shape: float, place: float) -> float:
        """Return the log-likelihood, less a constant."""
        hazards = np.exp(np.minimum(shape * (self._all - place), _LOG_HUGE / 2))
        failed = math.log(shape) + shape * (self._mean_failed - place)
        return self._count * failed - float(hazards.sum())

    def profile_slope(self, shape: float) -> float:
        weights = np.exp(shape * self._all)
        return 1 / shape + self._mean_failed - float(weights @ self._all / weights.sum())

    def best_place(self, shape: float) -> float:
        return math.log(np.exp(shape * self._all).sum() / self._count) / shape

    def best_shape(self, place: float, guess: float) -> float:
        def slope(u: float) -> float:
            return self._slopes(math.exp(u), place)[0]

        return math.exp(_root("scale's interval", slope, math.log(guess), 1))

    def verify(self, shape: float, place: float) -> None:
        if not all(abs(slope) <= _RESIDUAL for slope in self._slopes(shape, place)):
            raise _not_converged("shape")
        if place + self.origin > _LOG_HUGE:
            raise _not_converged("scale")

    def _slopes(self, shape: float, place: float) -> tuple[float, float]:
        """Return the slopes for each failure, along ln β and along β ln η."""
        powers = np.minimum(shape * (self._all - place), _LOG_HUGE / 2)
        hazards = np.exp(powers) / self._count
        along_shape = 1 + shape * (self._mean_failed - place) - float(hazards @ powers)
        return along_shape, float(hazards.sum()) - 1


def _root(subject: str, function: Callable[[float], float], start: float, step: float) -> float:
    """Find the zero of a function that falls in the direction of `step`."""
    sign, near = math.copysign(1, function(start)), start
    for doubling in range(_MAX_DOUBLINGS):
        far = start + sign * step * 2**doubling
        if sign * function(far) <= 0:
            root, report = scipy.optimize.brentq(
                function,
                near,
                far,
                xtol=1e-13 * abs(step),
                maxiter=_MAX_STEPS,
                full_output=True,
                disp=False,
            )
            if report.converged:
                return float(root)
            break
        near = far
    raise _not_converged(subject)


def _not_converged(subject: str) -> check.ConvergenceError:
    return check.ConvergenceError(f"the search for the Weibull {subject} did not converge", "log")
