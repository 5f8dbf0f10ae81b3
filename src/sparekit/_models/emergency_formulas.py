"""The rate of emergency deliveries, with its transform cut to one or two exponentials."""

import cmath
import math

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._numerics.arrays import Floats, unwrap
from . import validation as check

_SERIES_TERMS = 30


def emergency_limit_rate(*, demand_rate: float, spares: int, delivery_time: float) -> float:
    r"""Return :math:`\omega_\infty = \Lambda\mu / ((L+1)\mu + \Lambda)`, in deliveries per hour.

    Args:
        demand_rate: Λ, per hour.
        spares: L, the number on a full shelf.
        delivery_time: 1/μ, in hours.

    >>> emergency_limit_rate(demand_rate=0.01, spares=2, delivery_time=100)
    0.0025
    """
    rate = check.number("demand_rate", demand_rate)
    demand = rate * check.positive("delivery_time", delivery_time)
    return rate / (check.whole("spares", spares) + 1 + demand)


def emergency_rate(
    t: ArrayLike, *, demand_rate: float, spares: int, delivery_time: float, exponentials: int
) -> float | Floats:
    r"""Approximate ω(t), the rate of emergency deliveries at time t of a period.

    The Laplace–Carson transform of ω is :math:`\omega_\infty a_0 / (a_0 + a_1 s + a_2 s^2 +
    \dots)`. This cuts the denominator after :math:`a_1` or :math:`a_2`. The result is exact when
    `exponentials` exceeds L, and can be wrong by orders of magnitude when it does not.

    Args:
        t: One time in hours, or an array.
        demand_rate: Λ, per hour.
        spares: L, the number on a full shelf.
        delivery_time: 1/μ, in hours.
        exponentials: 1 or 2.

    >>> round(emergency_rate(50, demand_rate=0.01, spares=0, delivery_time=100, exponentials=1), 5)
    0.00316
    """
    limit = emergency_limit_rate(
        demand_rate=demand_rate, spares=spares, delivery_time=delivery_time
    )
    roots = _roots(demand_rate * delivery_time, spares, exponentials)
    demands = demand_rate * check.times(t)
    rise = [_rise([root * x for root in roots], averaged=False) for x in demands.ravel()]
    return unwrap(limit * np.reshape(rise, demands.shape))


def emergency_shortage(
    *, demand_rate: float, spares: int, period: float, delivery_time: float, exponentials: int
) -> float:
    """Approximate 1 − K under emergency deliveries, by integrating :func:`emergency_rate`.

    :func:`sparekit.sufficiency` gives the exact value.

    Args:
        demand_rate: Λ, per hour.
        spares: L, the number on a full shelf.
        period: T, in hours.
        delivery_time: 1/μ, in hours.
        exponentials: 1 or 2.

    >>> case = dict(demand_rate=2 / 8760, spares=2, period=8760, delivery_time=24)
    >>> round(emergency_shortage(**case, exponentials=1), 6)
    0.001033
    """
    limit = emergency_limit_rate(
        demand_rate=demand_rate, spares=spares, delivery_time=delivery_time
    )
    roots = _roots(demand_rate * delivery_time, spares, exponentials)
    demand = demand_rate * check.positive("period", period)
    return delivery_time * limit * _rise([root * demand for root in roots], averaged=True)


def _roots(demand: float, spares: int, exponentials: int) -> list[complex]:
    """Return the roots of the cut denominator in units of Λ, where `demand` is Λ/μ."""
    exponentials, size = check.whole("exponentials", exponentials, 1, 2), int(spares) + 1
    a0, a1, a2 = (math.comb(size, i + 1) + math.comb(size, i) * demand for i in range(3))
    if a1 == 0:  # no demand at all
        return [0j]
    if exponentials == 1 or a2 == 0:
        return [complex(-a0 / a1)]
    larger = -(a1 + cmath.sqrt(a1 * a1 - 4 * a0 * a2)) / 2
    return [a0 / larger, larger / a2]


def _rise(exponents: list[complex], *, averaged: bool) -> float:
    """Return ω(t) / ω∞, or its mean over [0, t], from the roots times t, slowest first.

    That is ∏(−z) times a divided difference of exp at the exponents z and at 0. Written so, it
    needs no special case for a double root and does not cancel when t is small.
    """
    nodes = [0j] * (1 + averaged) + exponents
    return (math.prod(-z for z in exponents) * _exp_difference(nodes)).real


def _exp_difference(nodes: list[complex]) -> complex:
    """Return the divided difference of exp at nodes whose moduli do not decrease."""
    first, last = nodes[0], nodes[-1]
    if len(nodes) == 1:
        return cmath.exp(first)
    if abs(last - first) > 1:
        return (_exp_difference(nodes[1:]) - _exp_difference(nodes[:-1])) / (last - first)
    sums = [1 + 0j] + [0j] * _SERIES_TERMS  # complete symmetric polynomials of the shifted nodes
    for node in nodes[1:]:
        for degree in range(1, _SERIES_TERMS + 1):
            sums[degree] += (node - first) * sums[degree - 1]
    weights = scipy.special.rgamma(len(nodes) + np.arange(_SERIES_TERMS + 1.0))
    return cmath.exp(first) * complex(np.dot(sums, weights))
