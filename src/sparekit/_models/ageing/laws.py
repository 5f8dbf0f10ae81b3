"""One face for SciPy's two kinds of distribution, and the ages at which two laws are equal."""

from functools import cached_property, wraps
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..._numerics.arrays import Floats
from ..._numerics.inverse import least_reaching
from .. import validation as check

#: A probability of failure, or of survival, too small to tell an age by.
FAINT = 1e-100
_BELOW_ZERO = 1e-10  # the most probability that a law may give to negative lives
_NOISE = 1e-8  # the error that SciPy's quadrature may leave in a probability
_EXAMPLE = "such as scipy.stats.weibull_min(2, scale=1000)"
_CLASSIC, _NEWER = ("cdf", "sf", "ppf", "isf"), ("cdf", "ccdf", "icdf", "iccdf")


class Law:
    """A checked life distribution. `field` names it in messages."""

    def __init__(self, field: str, given: Any) -> None:
        self._field, self._given, self._methods = field, given, _methods(field, given)
        with np.errstate(all="ignore"):
            support = np.asarray(given.support(), dtype=float)
        if support.shape != (2,):
            raise self._refusal("one distribution, but its parameters are arrays")
        if np.isnan(support).any():
            raise self._refusal("a valid distribution, but SciPy rejects its parameters")
        if (negative := float(self.failed(0.0))) > _BELOW_ZERO:
            raise self._refusal(
                f"a distribution of positive times, but it is negative with probability "
                f"{negative:.2g}; cut it off at zero, as scipy.stats.truncnorm does"
            )
        #: The least and the greatest life.
        self.support: Floats = np.maximum(support, 0)
        if _is_slow_to_invert(given):
            median = float(self.age_at_failed(0.5))
            self._methods[2:] = (
                lambda share: least_reaching(self.failed, share, median),
                lambda share: least_reaching(lambda age: -self.surviving(age), -share, median),
            )
            self._close_upper_tail(median)
            self._sharpen_lower_tail(given.pdf)

    def _close_upper_tail(self, median: float) -> None:
        """End the law where its tail stops falling. Far out, SciPy's quadrature misses the mass."""
        cdf, sf = self._methods[:2]
        end, left = median, 0.5
        while left > 0 and end < 1e100 and (further := float(self.surviving(1.5 * end))) < left:
            end, left = 1.5 * end, further
        if left < _NOISE:
            self._methods[:2] = (
                wraps(cdf)(lambda age: np.where(age < end, cdf(np.minimum(age, end)), 1)),
                wraps(sf)(lambda age: np.where(age < end, sf(np.minimum(age, end)), 0)),
            )

    def _sharpen_lower_tail(self, density: Any) -> None:
        """Integrate the density where F is lost in rounding, since g needs its leading digits."""
        cdf, least, onset = self._methods[0], self.support[0], float(self.age_at_failed(FAINT))
        if onset <= least * 1.001 + FAINT or self.failed(onset) < 1e-30:
            return
        steps = np.arange(-128, 129) / 32  # the tanh-sinh rule
        nodes = scipy.special.expit(np.pi * np.sinh(steps))
        weights = np.pi * np.cosh(steps) * nodes * nodes[::-1] / 32

        @wraps(cdf)
        def sharp(age: Floats) -> Floats:
            values = np.array(cdf(age), dtype=float)
            faint = (values < 1e-6) & (age > least + FAINT)
            span = age[faint] - least
            values[faint] = density(least + np.outer(span, nodes)) @ weights * span
            return values

        self._methods[0] = sharp

    def failed(self, age: ArrayLike) -> Floats:
        return np.clip(self._call(0, age), 0, 1)

    def surviving(self, age: ArrayLike) -> Floats:
        return np.clip(self._call(1, age), 0, 1)

    def age_at_failed(self, share: ArrayLike) -> Floats:
        return np.maximum(self._call(2, share), 0)

    def age_at_surviving(self, share: ArrayLike) -> Floats:
        return np.maximum(self._call(3, share), 0)

    def equivalent(self, other: "Law", age: Floats) -> Floats:
        """Return the ages under this law that are as old as these ages under the other.

        Below a chance of FAINT, the laws are matched by their logarithms if both can be. If not,
        the ages are taken in proportion, which is exact if only the scales differ.
        """
        result, failed = np.zeros(age.shape), other.failed(age)
        early, late = age < other._onset, failed > 0.5
        middle = ~early & ~late & (age > 0)
        result[early] = age[early] / other._onset * self._onset
        if early.any() and self._has_log_tail and other._has_log_tail:
            result[early] = self._age_at_log_failed(other._log_failed(age[early]))
        result[middle] = self.age_at_failed(np.maximum(failed[middle], FAINT))
        result[late] = self.age_at_surviving(other.surviving(age[late]))
        return result

    @cached_property
    def _onset(self) -> float:
        return float(self.age_at_failed(FAINT))

    @cached_property
    def _has_log_tail(self) -> bool:
        """Whether SciPy knows ln F far below where F underflows, and that range of ages matters."""
        matters = self._onset > 1e-9 * self.age_at_failed(0.5)
        if not (matters and hasattr(self._given, "logcdf")):
            return False
        return bool(np.isfinite(self._log_failed(np.array([1e-6 * self._onset]))[0]))

    def _log_failed(self, age: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.asarray(self._given.logcdf(age), dtype=float)

    def _age_at_log_failed(self, logs: Floats) -> Floats:
        low, width = np.zeros(logs.shape), self._onset
        for _ in range(52):  # halving, to the last bit
            width /= 2
            low += width * (self._log_failed(low + width) <= logs)
        return low

    def _call(self, method: int, argument: ArrayLike) -> Floats:
        points = np.asarray(argument, dtype=float)
        if not points.size:
            return points
        with np.errstate(all="ignore"):
            values = np.asarray(self._methods[method](points), dtype=float)
        if (faulty := np.isnan(values)).any():
            name = self._methods[method].__name__
            raise self._refusal(f"defined throughout, but its {name}({points[faulty][0]:g}) is NaN")
        return values

    def _refusal(self, expected: str) -> check.InputError:
        return check.InputError(f"{self._field} must be {expected}", self._field)


def _methods(field: str, given: Any) -> list[Any]:
    """Return the distribution function, its complement, and the inverses of the two."""
    stats = scipy.stats
    # SciPy does not export the base classes of its newer distributions.
    newer_discrete = any(kind.__name__ == "DiscreteDistribution" for kind in type(given).__mro__)
    if newer_discrete or isinstance(getattr(given, "dist", given), stats.rv_discrete):
        raise check.InputError(f"{field} must be continuous, {_EXAMPLE}, not discrete", field)
    unfrozen = isinstance(given, stats.rv_continuous) and not isinstance(given, stats.rv_histogram)
    if unfrozen or isinstance(given, type):
        raise check.InputError(f"{field} must be given its parameters, {_EXAMPLE}", field)
    for names in (_CLASSIC, _NEWER):
        if all(callable(getattr(given, name, None)) for name in (*names, "support")):
            return [getattr(given, name) for name in names]
    raise check.refuse(field, f"a SciPy distribution, {_EXAMPLE}", given)


def _is_slow_to_invert(given: Any) -> bool:
    """Tell whether SciPy would invert the law one point at a time, and we safely can instead."""
    kind, base = type(getattr(given, "dist", None)), scipy.stats.rv_continuous
    if not issubclass(kind, base) or kind._ppf is not base._ppf:
        return False
    return kind._cdf is not base._cdf or bool(np.isfinite(given.support()).all())
