"""Positions whose lives are Weibull at work and in storage, and differ only in scale."""

from functools import lru_cache

import numpy as np
from scipy import stats

from ...._models.ageing.position import Position
from ...._numerics.arrays import Floats


@lru_cache(maxsize=2000)
def by_stock(
    t: float | tuple[float, ...],
    shape: float,
    scale: float,
    kappa: float,
    most: int,
    age: float = 0,
) -> Floats:
    """Return R(t), with a first axis for the stocks from 0 to `most`."""
    stored = stats.weibull_min(shape, scale=scale / kappa) if kappa else None
    return Position(stats.weibull_min(shape, scale=scale), stored, age).chances(np.array(t), most)[
        0
    ]


def survival(
    t: float, shape: float, scale: float, kappa: float, spares: int, age: float = 0
) -> float:
    return float(by_stock(t, shape, scale, kappa, spares, age)[-1])
