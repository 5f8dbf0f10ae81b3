"""Array types, and probabilities carried together with their complements."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]


def unwrap(values: ArrayLike) -> float | Floats:
    """Return a plain float for a single value, and an array otherwise."""
    array = np.asarray(values, dtype=float)
    return float(array) if array.ndim == 0 else array


def minus_log(probability: ArrayLike, complement: ArrayLike) -> Floats:
    """Return -ln p from whichever of p and 1 - p is smaller, and so better known."""
    p, q = np.asarray(probability, dtype=float), np.asarray(complement, dtype=float)
    with np.errstate(divide="ignore"):
        return np.asarray(np.where(q < 0.5, -np.log1p(-np.minimum(q, 0.5)), -np.log(p)))
