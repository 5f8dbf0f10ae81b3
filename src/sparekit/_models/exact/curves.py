"""Independent factors of a reliability or an availability, each as −ln of its probability."""

from collections.abc import Sequence
from functools import cached_property
from itertools import product
from typing import Protocol

import numpy as np

from ..._numerics import cycles, markov
from ..._numerics.arrays import Floats, minus_log
from ..._numerics.interpolation import at_many_times

_STACK = 64  # chains solved together: enough to hide Python's overhead, and few enough for a cache
_TIMES = 2000  # solved together
_UNDERFLOW = 600  # a loss beyond which the probability itself is no longer accurate


class Curve(Protocol):
    @property
    def periods(self) -> tuple[float, ...]:
        """The curve has a kink or a jump at each multiple of these."""

    @property
    def settled(self) -> float:
        """The time from which each cycle of a reliability loses as much as the last."""

    def loss(self, times: Floats) -> Floats:
        """Return −ln of the probability at each time."""

    def limit(self, times: Floats) -> Floats:
        """Return the loss of an availability at these times of a cycle, in the long run."""


class Constant:
    periods, settled = (), 0.0

    def __init__(self, loss: float) -> None:
        self._loss = loss

    def loss(self, times: Floats) -> Floats:
        return np.full(len(times), self._loss)

    limit = loss


class Renewing:
    """A reliability that starts afresh each period, and within one equals the given curve."""

    settled = 0.0

    def __init__(self, first_period: Curve, period: float) -> None:
        self.periods, self._first = (period,), first_period

    def loss(self, times: Floats) -> Floats:
        count, distinct, places = cycles.distinct_offsets(times, self.periods[0])
        losses = self._first.loss(np.append(distinct, self.periods[0]))
        return np.asarray(losses[places] + cycles.repeated(count, float(losses[-1])))

    limit = loss


class Repeating(Renewing):
    """An availability that is the same in every period."""

    def loss(self, times: Floats) -> Floats:
        return self._first.loss(cycles.split(times, self.periods[0])[1])

    limit = loss


class Chains:
    """Many small chains in series, each of which is down in its last state.

    If they are absorbing, `deep` follows their loss past underflow, which is slow.
    """

    periods, settled = (), 0.0

    def __init__(self, rates: Sequence[Floats], *, deep: bool = False) -> None:
        self.rates, self._deep = rates, deep
        self._known: dict[float, float] = {}
        by_size: dict[int, list[Floats]] = {}
        for matrix in sorted(rates, key=np.max):  # chains of like speed need as many strides
            by_size.setdefault(len(matrix), []).append(matrix)
        stacks = [
            np.stack(same[start : start + _STACK])
            for same in by_size.values()
            for start in range(0, len(same), _STACK)
        ]
        self._stacks = [(stack, markov.Propagator(stack)) for stack in stacks]

    def loss(self, times: Floats) -> Floats:
        many = len(self.rates) > _STACK
        return at_many_times(self._recall, times) if many else self._loss(times)

    def _recall(self, times: Floats) -> Floats:
        """Solve only at new times: each pass of a quadrature asks for the same anchors."""
        if len(self._known) > _TIMES:
            self._known.clear()
        if new := sorted(set(times.tolist()).difference(self._known)):
            self._known.update(zip(new, self._loss(np.array(new)).tolist(), strict=True))
        return np.array([self._known[time] for time in times.tolist()])

    def _loss(self, times: Floats) -> Floats:
        total = np.zeros(len(times))
        for (stack, propagator), start in product(self._stacks, range(0, len(times), _TIMES)):
            states = propagator.at(some := times[start : start + _TIMES])
            losses = minus_log(states[..., :-1] @ np.ones(len(stack[0]) - 1), states[..., -1])
            for chain, index in np.argwhere(losses > _UNDERFLOW) if self._deep else ():
                losses[chain, index] = -markov.log_survival(stack[chain], some[index])
            total[start : start + _TIMES] += losses.sum(axis=0)
        return total

    def limit(self, times: Floats) -> Floats:
        return np.full(len(times), self._long_run)

    @cached_property
    def _long_run(self) -> float:
        shares = (markov.stationary(stack) for stack, _ in self._stacks)
        return sum(float(minus_log(s[:, :-1].sum(axis=1), s[:, -1]).sum()) for s in shares)
