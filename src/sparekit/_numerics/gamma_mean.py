"""The mean of probabilities that depend on a gamma-distributed factor."""

import math
from collections.abc import Callable

import numpy as np

from .arrays import Floats

_DEPTH = 100.0  # the tails beyond a probability of exp(−this) are left out
_FIRST_STEPS, _MAX_HALVINGS = 24, 7
_TOLERANCE, _FLOOR = 1e-6, 1e-40  # of the last change; the error left is far smaller
_NEGLIGIBLE = 1e-12


def gamma_mean(function: Callable[[Floats], Floats], shape: float) -> Floats | None:
    """Average over a gamma factor of mean 1. Return None if the sum does not settle.

    `function` gives a row of probabilities for each factor. The trapezium rule converges
    geometrically along the logarithm of the factor; a sinh map shortens its long left tail.

    >>> gamma_mean(lambda factors: np.exp(-factors)[:, None], 2).round(9).tolist()
    [0.444444444]
    """
    reach, width = _DEPTH / shape + math.sqrt(2 * _DEPTH / shape), 2 / math.sqrt(max(shape, 1))
    left, right = math.asinh(-reach / width), math.asinh(math.log1p(reach) / width)
    points, step = np.linspace(left, right, _FIRST_STEPS + 1, retstep=True)
    sums, mass, least = np.zeros(1), 0.0, 0.0
    previous: Floats | None = None
    for _ in range(_MAX_HALVINGS + 1):
        logs = width * np.sinh(points)
        weights = np.cosh(points) * np.exp(shape * (logs - np.expm1(logs)))
        needed = weights > _NEGLIGIBLE * least
        sums = sums + weights[needed] @ function(np.exp(logs[needed]))
        mass += float(weights.sum())
        means: Floats = sums / mass
        if previous is not None and (abs(means - previous) <= _TOLERANCE * means + _FLOOR).all():
            return means
        previous, least = means, float(means.min())
        points, step = np.arange(left + step / 2, right, step), step / 2
    return None
