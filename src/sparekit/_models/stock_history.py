"""One random history of a stock chain, for the stock-over-time pictures."""

from typing import NamedTuple

import numpy as np

from .._numerics.arrays import Floats
from .stock_chain import StockChain


class History(NamedTuple):
    """The shelf holds stock[i] from times[i] to times[i + 1]; below 0, demands are waiting."""

    times: Floats
    stock: Floats

    @property
    def share_short(self) -> float:
        return float(np.diff(self.times)[self.stock[:-1] < 0].sum() / self.times[-1])


def sample_history(chain: StockChain, horizon: float, seed: int) -> History:
    """Walk the chain. One seed offers the same failure instants to every strategy and stock."""
    failure_clock, delivery_clock = np.random.default_rng(seed).spawn(2)
    rates = chain.rates
    demand = rates[0, 1]  # the highest rate of failures
    count = failure_clock.poisson(demand * horizon)
    events = [(t, luck) for t, luck in failure_clock.random((count, 2)) * [horizon, demand]]
    if period := chain.part.strategy._reset_period:
        events += [(t, None) for t in np.arange(period, horizon, period)]
    now, path = 0.0, [(0.0, 0)]
    for instant, luck in [*sorted(events, key=lambda event: event[0]), (horizon, np.inf)]:
        state = path[-1][1]
        while delivery := chain._delivery(state):
            now += delivery_clock.exponential(1 / delivery.rate)
            if now >= instant:
                break
            state = delivery.target
            path.append((now, state))
        if luck is None:
            state = 0
        elif state < chain.down_state and luck < rates[state, state + 1]:
            state += 1
        now = instant
        path.append((now, state))
    times, states = np.array(path).T
    return History(times, chain.spares - states)
