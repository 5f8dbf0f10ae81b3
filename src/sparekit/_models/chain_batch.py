"""The stock chains of many types at once, solved in stacks. Each type is taken by itself."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from .._numerics import cycles, markov
from .._numerics.arrays import Floats, Ints, minus_log
from .._numerics.interpolation import at_many_times
from .parts import Part
from .stock_chain import reserves_of, stacked_rates

_ENTRIES = 30_000  # in one stack: enough to hide Python's overhead, and few enough for a cache
_STATES_AT_TIMES = 2_000_000

#: Solves a stack of chains, given their periods if they have any.
_Solver = Callable[[Floats, Floats | None], Floats]


class ChainBatch:
    """A loss is −ln of a probability. Results have a row for each part, in the order given."""

    def __init__(
        self, parts: Sequence[Part], spares: Sequence[int], *, redundancy: bool = True
    ) -> None:
        self._parts, self._redundancy = parts, redundancy
        alike: dict[tuple[object, int, int], list[int]] = {}
        firsts: dict[tuple[object, int], int] = {}
        self._twins = []  # for each part, the first with the same chain, which alone is solved
        for place, (part, count) in enumerate(zip(parts, spares, strict=True)):
            self._twins.append(twin := firsts.setdefault((part._chain, count), place))
            if twin == place:
                key = part.strategy._shape, count, reserves_of(part) if redundancy else 0
                alike.setdefault(key, []).append(place)
        self._by_size: dict[tuple[int, bool], list[tuple[int, list[int]]]] = {}
        for (_, count, reserves), places in alike.items():
            periodic = parts[places[0]].strategy._reset_period is not None
            self._by_size.setdefault((count + reserves + 2, periodic), []).append((count, places))

    def rates(self) -> list[Floats]:
        found = {
            p: own
            for places, stack, _ in self._stacks()
            for p, own in zip(places.tolist(), stack, strict=True)
        }
        return [found[twin] for twin in self._twins]

    def _stacks(self) -> Iterator[tuple[Ints, Floats, Floats | None]]:
        """Yield the places of some parts, their rates, and their periods if they have any."""
        for (size, periodic), kinds in self._by_size.items():
            most = max(1, _ENTRIES // size**2)
            places: list[int] = []
            rates: list[Floats] = []
            for number, (spares, own) in enumerate(kinds, 1):
                for start in range(0, len(own), most):
                    some = own[start : start + most]
                    parts = [self._parts[place] for place in some]
                    places += some
                    rates.append(stacked_rates(parts, spares, self._redundancy))
                    if len(places) >= most or (number == len(kinds) and some[-1] == own[-1]):
                        periods = [self._parts[place].strategy._reset_period for place in places]
                        stack = np.concatenate(rates)
                        yield np.array(places), stack, np.array(periods) if periodic else None
                        places, rates = [], []

    def reliability_loss(self, mission: float) -> Floats:
        def solve(rates: Floats, periods: Floats | None) -> Floats:
            rates = markov.absorbing(rates)
            if periods is None:
                return _loss(markov.state_at(rates, mission))
            count, rest = cycles.split(np.array(mission), periods)
            losses = cycles.repeated(count, _loss(markov.state_at(rates, periods)))
            return losses + _loss(markov.state_at(rates, rest)) if rest.any() else losses

        return self._each(solve)

    def mean_loss(self, mission: float) -> Floats:
        """Return the loss of the mean availability over the mission."""

        def solve(rates: Floats, periods: Floats | None) -> Floats:
            if periods is None:
                return _loss(markov.time_average(rates, mission))
            count, rest = cycles.split(np.array(mission), periods)
            whole = markov.time_average(rates, periods) * (count * periods)[:, None]
            return _loss((whole + markov.time_average(rates, rest) * rest[:, None]) / mission)

        return self._each(solve)

    def long_run_loss(self) -> Floats:
        return self._each(
            lambda rates, periods: _loss(
                markov.stationary(rates) if periods is None else markov.time_average(rates, periods)
            )
        )

    def mean_life(self) -> Floats:
        def solve(rates: Floats, periods: Floats | None) -> Floats:
            if periods is None:
                return markov.mean_time_to_last(rates)
            rates = markov.absorbing(rates)
            area = periods * markov.time_average(rates, periods)[:, :-1].sum(axis=1)
            with np.errstate(divide="ignore", over="ignore"):
                return np.asarray(area / markov.state_at(rates, periods)[:, -1])

        return self._each(solve)

    def reliability_losses(self, times: Floats, smooth_below: float) -> Floats:
        """The loss of a type with a period under `smooth_below` is replaced by its trend."""

        def solve(rates: Floats, periods: Floats | None) -> Floats:
            rates = markov.absorbing(rates)
            losses = _in_periods(rates, periods, times, accumulate=True)
            for period in () if periods is None else np.unique(periods[periods < smooth_below]):
                losses[periods == period] = _trend(rates[periods == period], period, times)
            return losses

        return self._each(solve, len(times))

    def availability_losses(self, times: Floats, *, long_run: bool) -> Floats:
        def solve(rates: Floats, periods: Floats | None) -> Floats:
            if long_run and periods is None:
                return _loss(markov.stationary(rates))[:, None]
            return _in_periods(rates, periods, times, accumulate=False)

        return self._each(solve, len(times))

    def _each(self, solve: _Solver, *columns: int) -> Floats:
        result = np.empty((len(self._parts), *columns))
        for places, rates, periods in self._stacks():
            result[places] = solve(rates, periods)
        return result[self._twins]


def _loss(states: Floats) -> Floats:
    return minus_log(states[..., :-1] @ np.ones(states.shape[-1] - 1), states[..., -1])


def _at(rates: Floats, times: Floats) -> Floats:
    most = max(1, _STATES_AT_TIMES // (len(times) * rates.shape[-1]))
    stacks = (rates[start : start + most] for start in range(0, len(rates), most))
    return np.concatenate([_follow(markov.Propagator(stack), times) for stack in stacks])


def _follow(propagator: markov.Propagator, times: Floats) -> Floats:
    return at_many_times(lambda some: _loss(propagator.at(some)), times)


def _in_periods(rates: Floats, periods: Floats | None, times: Floats, accumulate: bool) -> Floats:
    if periods is None:
        return _at(rates, times)
    result = np.empty((len(rates), len(times)))
    for period in np.unique(periods):
        count, offsets, places = cycles.distinct_offsets(times, period)
        losses = _at(rates[periods == period], np.append(offsets, period))
        earlier = cycles.repeated(count * accumulate, losses[:, -1:])
        result[periods == period] = losses[:, places] + earlier
    return result


def _trend(rates: Floats, period: float, times: Floats) -> Floats:
    """Return the straight line about which a periodic loss ripples."""
    nodes, weights = np.polynomial.legendre.leggauss(24)
    losses = np.minimum(_at(rates, np.r_[(nodes + 1) / 2, 1] * period), 1e3)
    mean, whole = losses[:, :-1] @ weights[:, None] / 2, losses[:, -1:]
    return np.asarray(np.maximum(mean + whole * (times / period - 0.5), 0))
