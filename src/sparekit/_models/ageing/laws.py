"""One face for SciPy's two kinds of distribution, and the ages at which two laws are equal."""

from functools import cached_property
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
_EXAMPLE = "such as scipy.stats.weibull_min(2, scale=1000)"
_CLASSIC, _NEWER = ("cdf", "sf", "ppf", "isf"), ("cdf", "ccdf", "icdf", "iccdf")


class Law:
    """A checked life distribution. `field` names it in messages."""

    def __init__(self, field: str, given: Any) -> None:
        self._field, self._methods = field, _methods(field, given)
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

    def failed(self, age: ArrayLike) -> Floats:
        return self._call(0, age)

    def surviving(self, age: ArrayLike) -> Floats:
        return self._call(1, age)

    def age_at_failed(self, share: ArrayLike) -> Floats:
        return np.maximum(self._call(2, share), 0)

    def age_at_surviving(self, share: ArrayLike) -> Floats:
        return np.maximum(self._call(3, share), 0)

    def equivalent(self, other: "Law", age: Floats) -> Floats:
        """Return the ages under this law that are as old as these ages under the other.

        Until the other law's chance of failure reaches FAINT, it does not tell one age from
        another. The ages are then taken in proportion, which is exact if only the scales differ.
        """
        result, failed = np.zeros(age.shape), other.failed(age)
        early, late = age < other._onset, failed > 0.5
        middle = ~early & ~late & (age > 0)
        result[early] = age[early] / other._onset * self._onset
        result[middle] = self.age_at_failed(np.maximum(failed[middle], FAINT))
        result[late] = self.age_at_surviving(other.surviving(age[late]))
        return result

    @cached_property
    def _onset(self) -> float:
        return float(self.age_at_failed(FAINT))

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
    """Tell whether SciPy has a formula for the law, but would invert it one point at a time."""
    kind, base = type(getattr(given, "dist", None)), scipy.stats.rv_continuous
    return issubclass(kind, base) and kind._ppf is base._ppf and kind._cdf is not base._cdf
