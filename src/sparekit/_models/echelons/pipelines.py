"""The one step in which the three methods differ: from a parent's backorders to a pipeline."""

from typing import Literal

import numpy as np

from ..._numerics import counts
from ..._numerics.arrays import Floats
from .. import validation as check

Method = Literal["exact", "vari-metric", "metric"]

_METHODS: tuple[Method, ...] = ("exact", "vari-metric", "metric")


def checked_method(method: object) -> Method:
    return check.one_of("method", method, _METHODS)


def never_short() -> Floats:
    """Return the distribution of the source's backorders."""
    return np.ones((1, 1))


def pipelines(backorders: Floats, share: float, moving: float, method: Method) -> Floats:
    """Return a store's pipeline for each row of `backorders`, a distribution of its parent's.

    The store is owed each backorder with probability `share`, and has a Poisson count with mean
    `moving` in repair or on the way.
    """
    if method == "exact":
        return counts.thinned_plus_poisson(backorders, share, moving)
    owed, variance = counts.moments(backorders)
    mean, spread = moving + share * owed, np.zeros(len(owed))
    if method == "vari-metric":
        np.divide(share**2 * (variance - owed), mean, out=spread, where=mean > 0)
    return counts.negative_binomial(mean, spread)
