"""Closed forms for one type's shortage, 1 − K, each written so that it subtracts nothing."""

import math

import numpy as np
import scipy

from .._numerics import poisson
from . import validation as check
from .strategies import Level


def periodic_shortage(demand: float, spares: int) -> float:
    r"""Return 1 − K under periodic replenishment.

    .. math:: 1 - K = \frac{1}{\rho} \sum_{i > L} I(\rho, i + 1)

    Args:
        demand: ρ = ΛT, the mean demand in a period.
        spares: L, the number on a full shelf.

    >>> round(periodic_shortage(1.0, 0), 4)
    0.3679
    """
    demand, spares = check.number("demand", demand), check.whole("spares", spares)
    return poisson.mean_excess(demand, spares + 1) / demand if demand else 0.0


def erlang_loss(servers: int, load: float) -> float:
    r"""Return Erlang's loss formula, :math:`(\rho^c / c!) / \sum_{i=0}^{c} \rho^i / i!`.

    Args:
        servers: c, a whole number.
        load: ρ, the arrival rate times the mean service time.

    >>> round(erlang_loss(10, 8), 4)
    0.1217
    """
    servers = check.whole("servers", servers, high=check.MAX_UNITS)
    return poisson.erlang_loss(servers, check.number("load", load))


def continuous_shortage(demand: float, spares: int) -> float:
    """Return 1 − K under continuous replenishment: Erlang's loss formula with L + 1 servers.

    Args:
        demand: ρ, the mean demand in one delivery time.
        spares: L, the number on a full shelf.

    >>> round(continuous_shortage(2, 4), 4)
    0.0367
    """
    return poisson.erlang_loss(check.whole("spares", spares) + 1, check.number("demand", demand))


def level_shortage(demand: float, spares: int, reorder_level: int) -> float:
    r"""Return 1 − K under replenishment by level, where the book has a closed form.

    For L ≥ 2m + 1,

    .. math:: 1 - K = \frac{\rho^{m+2}}{\rho^{m+2} + (L - m)(1 + \rho)^{m+1}}.

    The other cases are m = L − 1, and L = 4 with m = 2.

    Args:
        demand: ρ, the mean demand in one delivery time.
        spares: L, the number on a full shelf.
        reorder_level: m, the stock at which an order is placed.

    Raises:
        InputError: For any other L and m. :func:`sparekit.sufficiency` solves them all.

    >>> round(1 - level_shortage(0.7, 4, 2), 6)
    0.973575
    """
    demand, spares, level = _checked(demand, spares, reorder_level)
    if spares >= 2 * level + 1:
        short = demand * (demand / (1 + demand)) ** (level + 1)
        return short / (short + spares - level)
    if level == spares - 1:
        return float(
            scipy.special.softmax(scipy.special.xlogy(np.arange(spares + 2.0), demand))[-1]
        )
    if (spares, level) == (4, 2):
        return demand**4 / (2 + 6 * demand + 4 * demand**2 + 2 * demand**3 + demand**4)
    raise check.InputError(
        f"there is no closed form for spares={spares} with reorder_level={level}: "
        "use sparekit.sufficiency, which solves the chain"
    )


def top_up_shortage(demand: float, spares: int, reorder_level: int) -> float:
    r"""Return 1 − K under replenishment by level with top-up.

    .. math:: 1 - K = \frac{\rho^{m+2}}{(L - m + \rho)(1 + \rho)^{m+1}}

    Args:
        demand: ρ, the mean demand in one delivery time.
        spares: L, the number on a full shelf.
        reorder_level: m, the stock at which an order is placed.

    >>> top_up_shortage(1, 2, 1)
    0.125
    """
    demand, spares, level = _checked(demand, spares, reorder_level)
    return demand / (spares - level + demand) * math.pow(demand / (1 + demand), level + 1)


def _checked(demand: float, spares: int, reorder_level: int) -> tuple[float, int, int]:
    strategy = Level(reorder_level=reorder_level, delivery_time=1)
    return check.number("demand", demand), strategy._check_spares(spares), strategy.reorder_level
