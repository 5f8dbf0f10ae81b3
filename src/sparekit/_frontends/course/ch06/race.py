"""The race between a delivery and the next failures, for the calculators, exercises and lab."""

from functools import lru_cache

import numpy as np
from scipy import special

from ...._models.exact.performance import ExactPerformance, exact
from ...._models.parts import Part
from ...._models.stock_chain import StockChain
from ...._models.strategies import Emergency
from ...._models.system import System
from .. import YEAR

TRIGGERS = "empty", "unfilled", "failure"


def group(
    rate: float,
    installed: int,
    required: int,
    trigger: str,
    delivery_time: float,
    period: float = YEAR,
) -> Part:
    """Return a hot group whose deliveries make everything good."""
    strategy = Emergency(period=period, delivery_time=delivery_time, trigger=trigger)
    return Part(
        "Part", failure_rate=rate, installed=installed, required=required, strategy=strategy
    )


def rated(part: Part, spares: int) -> ExactPerformance:
    return exact(System([part]), {part.name: spares})


@lru_cache(maxsize=5000)
def unreliability(part: Part, spares: int, mission: float = YEAR) -> float:
    return float(rated(part, spares).unreliability(mission))


def call_state(part: Part, spares: int) -> int:
    """Return the first state in which an order is open."""
    return int(np.flatnonzero(np.tril(StockChain(part, spares).rates).any(axis=1))[0])


def race_lost(part: Part, spares: int) -> float:
    """Return ζ, the probability that the group is down before the delivery arrives."""
    rates, call = StockChain(part, spares).rates, call_state(part, spares)
    return float(np.prod(np.diag(rates, 1)[call:] / rates.sum(axis=1)[call:-1]))


def mean_calls(demand: float, call: int) -> float:
    """Return H₀, the mean number of calls in a period if deliveries took no time."""
    return float(special.gammainc(np.arange(call, 2 * demand + call + 60, call), demand).sum())


def flights(part: Part, spares: int, period: float = YEAR) -> float:
    """Return H, the mean number of deliveries completed in a period."""
    chain = StockChain(part, spares)
    return float(period * chain.long_run() @ np.tril(chain.rates).sum(axis=1))
