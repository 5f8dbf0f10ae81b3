"""Independent factors of a reliability or an availability, each as −ln of its probability."""

from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

import numpy as np

from ..._numerics import cycles, markov
from ..._numerics.arrays import Floats, minus_log

_STACK = 64  # chains solved together: enough to hide Python's overhead, and few enough for a cache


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
        count, offset = cycles.split(times, self.periods[0])
        losses = self._first.loss(np.append(offset, self.periods[0]))
        return losses[:-1] + cycles.repeated(count, float(losses[-1]))

    limit = loss


class Repeating(Renewing):
    """An availability that is the same in every period."""

    def loss(self, times: Floats) -> Floats:
        return self._first.loss(cycles.split(times, self.periods[0])[1])

    limit = loss


class Chains:
    """Many small chains in series, each of which is down in its last state."""

    periods, settled = (), 0.0

    def __init__(self, rates: Sequence[Floats]) -> None:
        self.rates = rates
        by_size: dict[int, list[Floats]] = {}
        for matrix in sorted(rates, key=np.max):  # chains of like speed need as many strides
            by_size.setdefault(len(matrix), []).append(matrix)
        self._stacks = [
            markov.Propagator(np.stack(same[start : start + _STACK]))
            for same in by_size.values()
            for start in range(0, len(same), _STACK)
        ]

    def loss(self, times: Floats) -> Floats:
        total = np.zeros(len(times))
        for stack in self._stacks:
            for start in range(0, len(times), 2000):
                states = stack.at(times[start : start + 2000])
                up = states[..., :-1] @ np.ones(states.shape[-1] - 1)
                total[start : start + 2000] += minus_log(up, states[..., -1]).sum(axis=0)
        return total

    def limit(self, times: Floats) -> Floats:
        return np.full(len(times), self._long_run)

    @cached_property
    def _long_run(self) -> float:
        shares = map(markov.stationary, self.rates)
        return sum(float(minus_log(share[:-1].sum(), share[-1])) for share in shares)
