"""Continuous-time Markov chains, solved so that small probabilities keep their digits.

A chain is a square array of transition rates with a zero diagonal, and starts in state 0.
The solvers only add, multiply and divide non-negative numbers. A general linear solver or matrix
exponential subtracts, and leaves an absolute error near 1e-16 that swamps anything smaller.
"""

import math

import numpy as np
import scipy

from .arrays import Floats

_TERMS = 18  # jumps allowed in one short step; more have a chance below 1e-22
_JUMPS_PER_STEP = 0.25
_SERIES = np.array([1 / math.factorial(count) for count in range(20)]).reshape(5, 4)
_JUMPS_PER_STRIDE, _STRIDE_TERMS = 2.0, 24
_LONG = 100  # states, above which a loop over them is slow
_BATCH_ENTRIES = 1_000_000  # bounds the memory of solving many times at once


class Propagator:
    """Solves one chain, or a stack of chains of one size, at many times.

    A time is a whole number of strides and a remainder. The remainder is summed as a series, and
    the strides are taken by the binary digits of their number, with squares of one matrix.
    """

    def __init__(self, rates: Floats) -> None:
        self._jumps, self._speed = _uniformise(rates)
        self._strides: list[Floats] = []
        self._from_first: Floats | None = None

    def at(self, times: Floats, start: Floats | None = None) -> Floats:
        """Return the state probabilities, with axes (chain, if stacked), time and state."""
        visits = self._visits(start)
        batch = max(1, _BATCH_ENTRIES // (self._speed.size * max(visits.shape[-2:])))
        parts = [self._at(times[i : i + batch], visits) for i in range(0, len(times) or 1, batch)]
        return np.concatenate(parts, axis=-2)

    def _visits(self, start: Floats | None) -> Floats:
        """Return the series' terms: the state after each number of jumps, over its factorial."""
        if start is None and self._from_first is not None:
            return self._from_first
        size = self._jumps.shape[-1]
        terms = min(size, 150) + _STRIDE_TERMS  # a rare state is first reached late in the series
        visits = np.empty((*self._speed.shape, terms, size))
        visits[..., 0, :] = np.eye(1, size) if start is None else start
        for count in range(1, terms):
            onward = visits[..., count - 1, None, :] @ self._jumps
            visits[..., count, :] = onward[..., 0, :] / count
        if start is None:
            self._from_first = visits
        return visits

    def _at(self, times: Floats, visits: Floats) -> Floats:
        strides, rest = np.divmod(self._speed[..., None] * times, _JUMPS_PER_STRIDE)
        powers = np.ones((visits.shape[-2], *rest.shape))
        for count in range(1, len(powers)):
            np.multiply(powers[count - 1], rest, out=powers[count])
        result = np.moveaxis(powers, 0, -1) @ visits
        for digit in range(math.frexp(strides.max(initial=0))[1]):
            halved = np.floor(strides / 2)
            odd, strides = strides != 2 * halved, halved
            np.copyto(result, result @ self._stride(digit), where=odd[..., None])
        return _normalise(result)

    def _stride(self, digit: int) -> Floats:
        if not self._strides:
            doublings = _doublings(_JUMPS_PER_STRIDE, self._jumps.shape[-1])
            step = _short_step(self._jumps, math.ldexp(_JUMPS_PER_STRIDE, -doublings))
            for _ in range(doublings):
                step = _normalise(step @ step)
            self._strides.append(step)
        while len(self._strides) <= digit:
            self._strides.append(_normalise(self._strides[-1] @ self._strides[-1]))
        return self._strides[digit]


def transient(rates: Floats, times: Floats) -> Floats:
    """Return the state probabilities at each time, with the states on a new last axis."""
    return Propagator(rates).at(times.ravel()).reshape(*times.shape, len(rates))


def log_survival(rates: Floats, time: float) -> float:
    """Return ln P(not in the last state), if that state absorbs, even where P would underflow."""
    jumps, speed = _uniformise(rates)
    doublings = _doublings(float(speed) * time, len(rates))
    step = _short_step(jumps, math.ldexp(float(speed) * time, -doublings))
    while doublings and step[0, -1] < 0.5:
        step, doublings = _normalise(step @ step), doublings - 1
    with np.errstate(divide="ignore"):
        logs = np.log(step[:-1, :-1])
    for _ in range(doublings):
        logs = np.array([np.logaddexp.reduce(row[:, None] + logs) for row in logs])
    return float(np.logaddexp.reduce(logs[0]))


def state_at(rates: Floats, time: float | Floats) -> Floats:
    """Return the state probabilities of a chain, or of each of a stack at its own time."""
    jumps, speed = _uniformise(rates)
    doublings = _doublings(float(np.max(speed * time)), rates.shape[-1])
    step = _short_step(jumps, np.ldexp(speed * time, -doublings))
    for _ in range(doublings):
        step = _normalise(step @ step)
    return step[..., 0, :]


def time_average(rates: Floats, horizon: float | Floats) -> Floats:
    """Return the expected share of [0, horizon] spent in each state. A stack has a horizon each."""
    jumps, speed = _uniformise(rates)
    doublings = _doublings(float(np.max(speed * horizon)), rates.shape[-1])
    mean_jumps = np.ldexp(speed * horizon, -doublings)
    # The time spent between jumps i and i + 1 of a step is proportional to P(more than i jumps).
    terms = mean_jumps[..., None, None] ** np.arange(_TERMS + 1) * _SERIES.ravel()[1:]
    weights = np.cumsum(terms[..., ::-1], axis=-1)[..., ::-1]
    visit = _start(rates)[..., None, :]
    share = np.zeros_like(visit)
    for count in range(_TERMS + 1):
        share += weights[..., count, None] * visit
        visit = visit @ jumps
    step = _short_step(jumps, mean_jumps)
    for _ in range(doublings):
        share = (share + share @ step) / 2
        step = _normalise(step @ step)
    return _normalise(share)[..., 0, :]


def stationary(rates: Floats) -> Floats:
    """Return the long-run probabilities of a chain, or a stack, that can always get back to 0.

    This is state reduction (the Grassmann-Taksar-Heyman algorithm): remove the last state,
    send its inflow where its outflow would go, and repeat.
    """
    size = rates.shape[-1]
    if size > _LONG and (shares := _by_cuts(rates)) is not None:
        return shares
    reduced = rates.reshape(-1, size, size).astype(float)
    result, exits = _start(reduced), np.zeros((size, len(reduced), 1))
    for state in range(size - 1, 0, -1):
        exits[state, :, 0] = reduced[:, state, :state].sum(axis=1)
        sources = np.flatnonzero(reduced[:, :state, state].any(axis=0))
        onward = reduced[:, state, :state] / np.where(exits[state], exits[state], 1)
        reduced[:, sources, :state] += reduced[:, sources, state, None] * onward[:, None]
    for state in range(1, size):  # keep the sum at 1 as states are added, so that nothing overflows
        inflow = (result[:, :state] * reduced[:, :state, state]).sum(axis=1, keepdims=True)
        outflow = np.where(inflow, exits[state], 1)
        result[:, :state] *= outflow / (outflow + inflow)
        result[:, state, None] = inflow / (outflow + inflow)
    return _normalise(result).reshape(rates.shape[:-1])


def _by_cuts(rates: Floats) -> Floats | None:
    """Solve long chains that climb one state at a time, or return None.

    The flow up across each cut equals the flow down, which is a triangular system. Its terms all
    have one sign, so nothing cancels.
    """
    found = []
    for chain in rates.reshape(-1, *rates.shape[-2:]):
        up, (sources, targets) = np.diagonal(chain, 1), np.nonzero(chain > 0)
        if not up.all() or (targets > sources + 1).any():
            return None
        cuts = np.cumsum(chain, axis=1)
        np.fill_diagonal(cuts, np.r_[-up, 1])
        last = np.eye(1, len(chain), len(up)).ravel()
        found.append(scipy.linalg.solve_triangular(cuts.T, last, check_finite=False))
    shares = np.array(found).reshape(rates.shape[:-1])
    return _normalise(shares) if ((shares > 1e-290) & (shares < 1e290)).all() else None


def birth_death(up: Floats, down: Floats) -> Floats:
    """Return the long-run probabilities when i -> i + 1 at up[i] and i + 1 -> i at down[i]."""
    with np.errstate(divide="ignore"):
        logs = np.concatenate([[0.0], np.cumsum(np.log(up) - np.log(down))])
    return _normalise(np.exp(logs - logs.max()))


def absorbing(rates: Floats) -> Floats:
    """Return the same chain with no way out of its last state."""
    stopped = rates.copy()
    stopped[..., -1, :] = 0
    return stopped


def mean_time_to_last(rates: Floats) -> Floats:
    """Return the mean time to first reach the last state, or infinity if it is out of reach."""
    renewed, (_, speed) = absorbing(rates), _uniformise(rates)
    renewed[..., -1, 0] = speed  # a cycle is then one passage, followed by a mean stay of 1 / speed
    share = stationary(renewed)
    with np.errstate(divide="ignore", over="ignore"):
        return np.asarray(share[..., :-1].sum(axis=-1) / (share[..., -1] * speed))


def _start(rates: Floats) -> Floats:
    start = np.zeros(rates.shape[:-1])
    start[..., 0] = 1
    return start


def _uniformise(rates: Floats) -> tuple[Floats, Floats]:
    """Return the jump matrix and rate of the same chain driven by one Poisson clock."""
    exits = rates.sum(axis=-1, keepdims=True)
    speed = exits.max(axis=-2, keepdims=True)
    speed[speed == 0] = 1.0
    return (rates + np.eye(rates.shape[-1]) * (speed - exits)) / speed, speed[..., 0, 0]


def _doublings(mean_jumps: float, size: int) -> int:
    """Halve the interval until even a path through every state has few jumps in each step."""
    return math.ceil(math.log2(max(mean_jumps, size) / _JUMPS_PER_STEP))


def _short_step(jumps: Floats, mean_jumps: float | Floats) -> Floats:
    """Return the transition matrix for a small mean number of jumps.

    The series is summed four terms at a time (Paterson and Stockmeyer), with half the products.
    """
    first = jumps * np.asarray(mean_jumps)[..., None, None]
    second = first @ first
    powers = np.stack([np.broadcast_to(np.eye(len(first.T)), first.shape), first, second, first])
    np.matmul(second, first, out=powers[3])
    *blocks, total = np.tensordot(_SERIES, powers, 1)
    fourth = second @ second
    for block in reversed(blocks):
        total = total @ fourth
        total += block
    return _normalise(total)


def _normalise(rows: Floats) -> Floats:
    """Make rows sum to 1. Without this, each squaring would double the rounding error."""
    result: Floats = rows / (rows @ np.ones((rows.shape[-1], 1)))
    return result
