"""A shortcut for a costly function that is wanted at many times, and is smooth in log time."""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from .arrays import Floats

_NODES, _SPAN, _TOLERANCE = 22, math.log(8), 3e-11
_ANCHORS = chebyshev.chebpts1(_NODES)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_ANCHORS, _NODES - 1)).T


def at_many_times(function: Callable[[Floats], Floats], times: Floats) -> Floats:
    """Return `function(times)`, whose last axis is time, with its relative accuracy kept.

    Where a stretch holds many of the times, the function's logarithm is interpolated. A stretch on
    which Chebyshev's series has not converged is halved.
    """
    logs, span = np.log(np.maximum(times, 1e-300)), _SPAN
    waiting, result = np.arange(len(times)), None
    while result is None or waiting.size:
        own = np.floor(logs[waiting] / span)
        stretches, counts = np.unique(own, return_counts=True)
        crowded = stretches[(counts > 1.5 * _NODES) & (span > _SPAN / 20)]
        alone = waiting[~np.isin(own, crowded)]
        anchors = np.exp((crowded[:, None] + (_ANCHORS + 1) / 2) * span).ravel()
        values = function(np.concatenate([anchors, times[alone]]))
        result = np.empty((*values.shape[:-1], len(times))) if result is None else result
        result[..., alone], unsettled = values[..., len(anchors) :], []
        for number, stretch in enumerate(crowded):
            inside, known = waiting[own == stretch], values[..., number * _NODES :][..., :_NODES]
            if (series := _series(known)) is None:
                unsettled += inside.tolist()
            else:
                basis = chebyshev.chebvander(2 * (logs[inside] / span - stretch) - 1, _NODES - 1)
                result[..., inside] = np.exp(series @ basis.T)
        waiting, span = np.array(unsettled, dtype=np.intp), span / 2
    return result


def _series(values: Floats) -> Floats | None:
    if not ((values > 1e-280) & np.isfinite(values)).all():
        return None
    series: Floats = np.log(values) @ _TO_COEFFICIENTS
    return series if np.abs(series[..., -2:]).max() < _TOLERANCE else None
