"""A shortcut for a costly function that is wanted at many times, and is smooth in log time."""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from .arrays import Floats

_NODES, _SPAN, _TOLERANCE = 22, math.log(8), 1e-11
_ANCHORS = chebyshev.chebpts1(_NODES)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_ANCHORS, _NODES - 1)).T


def at_many_times(function: Callable[[Floats], Floats], times: Floats) -> Floats:
    """Return `function(times)`, whose last axis is time, with its relative accuracy kept.

    Where a stretch holds many of the times, the function's logarithm is interpolated. If
    Chebyshev's series for it has not converged, each time is evaluated after all.
    """
    logs = np.log(np.maximum(times, 1e-300)) / _SPAN
    stretches, counts = np.unique(np.floor(logs[times > 0]), return_counts=True)
    crowded = stretches[counts > 1.5 * _NODES]
    if not crowded.size:
        return function(times)
    alone = ~np.isin(np.floor(logs), crowded)
    anchors = np.exp((crowded[:, None] + (_ANCHORS + 1) / 2) * _SPAN)
    values = function(np.concatenate([anchors.ravel(), times[alone]]))
    result, again = np.empty((*values.shape[:-1], len(times))), np.zeros(len(times), dtype=bool)
    result[..., alone] = values[..., anchors.size :]
    for number, stretch in enumerate(crowded):
        inside, known = np.floor(logs) == stretch, values[..., number * _NODES :][..., :_NODES]
        if ((known > 1e-280) & np.isfinite(known)).all():
            coefficients = np.log(known) @ _TO_COEFFICIENTS
            if np.abs(coefficients[..., -2:]).max() < _TOLERANCE:
                basis = chebyshev.chebvander(2 * (logs[inside] - stretch) - 1, _NODES - 1)
                result[..., inside] = np.exp(coefficients @ basis.T)
                continue
        again |= inside
    if again.any():
        result[..., again] = function(times[again])
    return result
