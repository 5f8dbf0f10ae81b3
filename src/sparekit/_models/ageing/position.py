"""One working unit, and its own spares, which age while they wait."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._numerics import volterra
from ..._numerics.arrays import Floats, unwrap
from ..._numerics.budget import OverBudgetError
from .. import validation as check
from .laws import FAINT, Law

ACCURACY = 1e-6
_TAIL = 1e-11  # the probability left out at each end of the grid
_EARLIEST = 1e-280  # hours


class Position:
    def __init__(self, life: Any, storage_life: Any, spare_age: float) -> None:
        self._life = Law("life", life)
        self._storage = None if storage_life is None else Law("storage_life", storage_life)
        self.spare_age = check.number("spare_age", spare_age)
        self._sound = float(self._life.surviving(self.spare_age))
        if self._sound < FAINT:
            raise check.refuse("spare_age", "an age that a working unit can reach", spare_age)
        age = np.array([self.spare_age])
        self._stored = self._storage.equivalent(self._life, age)[0] if self._storage else 0.0

    def chances(self, t: Floats, spares: int) -> tuple[Floats, Floats]:
        """Return R(t) and Q(t), each with a first axis for the stocks from 0 to `spares`."""
        times = t.ravel()
        failed = np.vstack([self._life.failed(times), self._later_failures(times, spares)])
        failed = np.minimum.accumulate(np.clip(failed, 0, 1))
        working = np.maximum(1 - failed, alone := self._life.surviving(times))
        working[0] = alone
        return working.reshape(spares + 1, *t.shape), failed.reshape(spares + 1, *t.shape)

    def _later_failures(self, t: Floats, spares: int) -> Floats:
        if not spares:
            return np.zeros((0, len(t)))
        life = self._life
        start = max(float(life.age_at_failed(_TAIL)), _EARLIEST)
        # The position cannot outlast the sum of its units' lives.
        end = (spares + 1) * float(life.age_at_surviving(_TAIL * self._sound / (spares + 1)))
        inside = (t > start) & (t < end)
        result = np.tile((t >= end) & (t > 0), (spares, 1)).astype(float)
        if not inside.any():
            return result
        last = max(t[inside].max(), start * 1.001)
        marks = np.r_[life.age_at_failed([1e-6, 1e-3, 0.1, 0.5, 0.9, 0.999]), life.support]
        marks = np.r_[marks, self._storage.support - self._stored if self._storage else []]
        breaks = np.unique(np.r_[start, marks[(marks > start) & (marks < last)], last])
        recursion = volterra.Recursion(life.failed, self._failed_by, self._age)
        try:
            if life.failed(_EARLIEST) > ACCURACY / 100:
                raise OverBudgetError(f"too many lives are shorter than {_EARLIEST:g} h")
            result[:, inside] = volterra.iterate(recursion, spares, breaks, t[inside], ACCURACY)
        except OverBudgetError as error:
            raise check.ConvergenceError(
                f"the recursion for {spares:,} ageing spares up to t = {last:g} did not converge "
                f"to {ACCURACY:g}: {error}"
            ) from None
        return result

    def _age(self, waited: Floats) -> Floats:
        """g(y): the hours of work that would make a unit as old as a spare that has waited."""
        if not self._storage:
            return np.full(waited.shape, self.spare_age)
        age = self._life.equivalent(self._storage, self._stored + waited)
        return np.maximum(age, self.spare_age)

    def _failed_by(self, age: Floats) -> Floats:
        """The chance that a spare, sound when it was shelved, fails before it is so old."""
        return 1 - self._life.surviving(age) / self._sound


def reliability(
    t: ArrayLike, *, life: Any, spares: int, storage_life: Any = None, spare_age: float = 0.0
) -> float | Floats:
    r"""Return R(t) of one position, whose failed unit is replaced at once while spares last.

    A spare that has waited y is as old as one that has worked :math:`g(y) = F_1^{-1}(F_2(y))`.
    Unit j, or the spare that was to be unit j, has failed by t with probability

    .. math:: S_j(t) = \int_0^t F_1(t - y + g(y))\,dS_{j-1}(y),

    from :math:`S_1 = F_1`, and :math:`R = 1 - S_{L+1}`.

    A spare that has died on the shelf is passed over. Over a period
    in which a stored unit cannot fail, g grows in proportion to y. So it does where
    :math:`F_2 < 10^{-100}`, unless SciPy can give the logarithms of both laws there, as it can for
    normal and lognormal ones.

    The absolute error is below 1e-6, so a probability smaller than that has no reliable digits.

    Args:
        t: One time or an array of times, in hours.
        life: :math:`F_1`, the life of a unit at work: a continuous SciPy distribution with its
            parameters, of either the classic or the newer kind.
        spares: L, from 0 to 1,000.
        storage_life: :math:`F_2`, the life of a unit that stays on the shelf. With None, a
            spare does not age there.
        spare_age: For imperfect repair. At time 0 each spare is sound, but as old as a unit that
            has worked for a = `spare_age` hours; the installed unit is new. Then
            :math:`g(y) = F_1^{-1}(F_2(F_2^{-1}(F_1(a)) + y))`, and the integrand is
            :math:`(F_1(t - y + g(y)) - F_1(a)) / (1 - F_1(a))`.

    Raises:
        InputError: If a value is out of range, or a law is discrete, lacks its parameters, or
            gives a negative life with a probability above 1e-10. The message names it.
        ConvergenceError: If the accuracy cannot be reached.

    >>> from scipy.stats import weibull_min
    >>> life, stored = weibull_min(2, scale=1000), weibull_min(2, scale=1000 / 0.3)
    >>> round(reliability(1500, life=life, spares=2), 6)
    0.936902
    >>> reliability([0, 1500], life=life, spares=2, storage_life=stored).round(6).tolist()
    [1.0, 0.78267]
    """
    position = Position(life, storage_life, spare_age)
    return unwrap(position.chances(check.times(t), check.whole("spares", spares))[0][-1])


def unreliability(
    t: ArrayLike, *, life: Any, spares: int, storage_life: Any = None, spare_age: float = 0.0
) -> float | Floats:
    """Return Q(t) = 1 − R(t), with the arguments, errors and accuracy of :func:`reliability`.

    >>> from scipy.stats import weibull_min
    >>> round(unreliability(1500, life=weibull_min(2, scale=1000), spares=2), 6)
    0.063098
    """
    position = Position(life, storage_life, spare_age)
    return unwrap(position.chances(check.times(t), check.whole("spares", spares))[1][-1])
