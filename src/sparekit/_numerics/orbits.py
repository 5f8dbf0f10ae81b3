"""The chance that a chain is up or down as time passes, from a given start.

Small chains are solved densely, at any stiffness. Large ones are uniformised: a Poisson clock
drives a sparse jump matrix. Neither method subtracts probabilities.
"""

import math
from typing import Protocol

import numpy as np
import scipy
from numpy.typing import NDArray

from . import markov
from .arrays import Floats, minus_log
from .budget import OverBudgetError

MAX_DENSE_STATES = 400
MAX_WORK = 4e10  # multiplications in one orbit: about a minute
_STEP_OVERHEAD = 10_000  # multiplications that take as long as starting one sparse product
_CHECK_EVERY = 25

Flags = NDArray[np.bool_]


class Orbit(Protocol):
    def loss(self, times: Floats) -> Floats:
        """Return −ln P(up) at each time."""

    def vector(self, time: float) -> Floats:
        """Return the probability of each state."""

    def final_loss(self) -> float:
        """Return −ln P(up) in the long run."""


def unchanged(old: Floats, new: Floats) -> bool:
    """Tell whether even the smallest probabilities have stopped moving."""
    return bool(np.all(np.abs(new - old) <= 2e-13 * new + 1e-200))


class Flow:
    """A chain, with a flag on each down state. If it is `absorbing`, nothing leaves those."""

    def __init__(self, rates: "scipy.sparse.csr_array", down: Flags, absorbing: bool) -> None:
        self.down, self.absorbing = down, absorbing
        self.sides = np.stack([~down, down]).astype(float)
        if len(down) <= MAX_DENSE_STATES:
            self.rates = rates.toarray()
            self.propagator = markov.Propagator(self.rates)
        else:
            exits = rates.sum(axis=1)
            self.speed = 1.02 * float(exits.max())  # a little idling keeps the jumps aperiodic
            self.jumps = (
                (rates + scipy.sparse.diags_array(self.speed - exits)) / self.speed
            ).T.tocsr()

    def orbit(self, start: Floats) -> Orbit:
        return (_Dense if len(start) <= MAX_DENSE_STATES else _Sparse)(self, start)


class _Dense:
    def __init__(self, flow: Flow, start: Floats) -> None:
        self._flow, self._start = flow, start

    def loss(self, times: Floats) -> Floats:
        return minus_log(*self._flow.sides @ self._flow.propagator.at(times, self._start).T)

    def vector(self, time: float) -> Floats:
        return np.asarray(self._flow.propagator.at(np.array([time]), self._start)[0])

    def final_loss(self) -> float:
        return float(minus_log(*self._flow.sides @ markov.stationary(self._flow.rates)))


class _Sparse:
    """Keeps the loss after each jump, until the vector settles and the rest is a straight line."""

    def __init__(self, flow: Flow, start: Floats) -> None:
        self._flow, self._start, self._current = flow, start, start
        self._losses = [float(minus_log(*flow.sides @ start))]
        self._slope: float | None = None

    def loss(self, times: Floats) -> Floats:
        means = self._flow.speed * times
        self._extend(_window(float(means.max(initial=0)))[1])
        losses = np.array(self._losses)
        return np.array([self._mix(losses, mean) for mean in means.tolist()])

    def vector(self, time: float) -> Floats:
        mean = self._flow.speed * time
        last = _window(mean)[1]
        self._check_work(last)
        current, total = self._start, np.zeros_like(self._start)
        for weight in _poisson(np.arange(last + 1.0), mean):
            total += weight * current
            current = self._flow.jumps @ current
        return total

    def final_loss(self) -> float:
        self._extend(math.inf)
        return self._losses[-1]

    def _extend(self, last: float) -> None:
        flow = self._flow
        while self._slope is None and len(self._losses) <= last:
            self._check_work(len(self._losses))
            previous, self._current = self._current, flow.jumps @ self._current
            up, down = flow.sides @ self._current
            step = float(minus_log(up, down))
            if flow.absorbing:  # carry on with the survivors alone, so that nothing underflows
                self._current = self._current * flow.sides[0] / up
            self._losses.append(step + self._losses[-1] * flow.absorbing)
            if len(self._losses) % _CHECK_EVERY == 0 and unchanged(previous, self._current):
                self._slope = step * flow.absorbing

    def _mix(self, losses: Floats, mean: float) -> float:
        (first, last), known, slope = _window(mean), len(losses) - 1, self._slope or 0.0
        if first > known:
            return float(losses[-1] - known * slope - mean * math.expm1(-slope))
        counts = np.arange(first, last + 1)
        values = losses[np.minimum(counts, known)] + slope * np.maximum(counts - known, 0)
        weights = _poisson(counts.astype(float), mean)
        return float(minus_log(weights @ np.exp(-values), weights @ -np.expm1(-values)))

    def _check_work(self, steps: float) -> None:
        if steps * (self._flow.jumps.nnz + _STEP_OVERHEAD) > MAX_WORK:
            raise OverBudgetError("its fastest and slowest rates are too far apart for its size")


def _window(mean: float) -> tuple[int, int]:
    """Return the numbers of jumps that matter. A rare state may need many more than the mean."""
    spread = 14 * math.sqrt(mean)
    return max(0, math.floor(mean - spread)), math.ceil(mean + spread) + 80


def _poisson(counts: Floats, mean: float) -> Floats:
    return np.asarray(
        scipy.special.softmax(scipy.special.xlogy(counts, mean) - scipy.special.gammaln(counts + 1))
    )
