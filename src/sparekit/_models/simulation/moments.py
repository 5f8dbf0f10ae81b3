"""Running means and variances, so that memory does not grow with the number of runs."""

from collections.abc import Mapping

import numpy as np

from ..._numerics.arrays import Floats


class Moments:
    """Of named arrays, by Welford's update and Chan's merge. Neither subtracts large squares."""

    def __init__(self) -> None:
        self.count = 0
        self._places: dict[str, tuple[slice, tuple[int, ...]]] = {}
        self._mean = self._squares = np.zeros(1)

    def add(self, sample: Mapping[str, Floats]) -> None:
        if not self._places:
            start = 0
            for name, array in sample.items():
                self._places[name] = slice(start, start := start + array.size), array.shape
        self._join(1, np.concatenate([array.ravel() for array in sample.values()]), 0.0)

    def merge(self, other: "Moments") -> None:
        self._places = other._places
        self._join(other.count, other._mean, other._squares)

    def mean(self, name: str) -> Floats:
        place, shape = self._places[name]
        return self._mean[place].reshape(shape)

    def error(self, name: str) -> Floats:
        """Return the standard error of the mean."""
        place, shape = self._places[name]
        return np.sqrt(self._squares[place] / (self.count - 1) / self.count).reshape(shape)

    def _join(self, count: int, mean: Floats, squares: Floats | float) -> None:
        gap, share = mean - self._mean, count / (self.count + count)
        self._squares = self._squares + squares + gap * gap * (self.count * share)
        self._mean = self._mean + gap * share
        self.count += count
