"""Streams of random times."""

import itertools
import numbers
from collections.abc import Callable, Iterator
from typing import Any, Protocol

import numpy as np

from .. import validation as check

_BLOCK = 512  # SciPy is slow for one value at a time

Draw = Callable[[], float]


class Distribution(Protocol):
    """A frozen SciPy distribution, or anything else that draws as one does."""

    def rvs(self, *, size: int, random_state: np.random.Generator) -> Any: ...


def stream(field: str, law: object, mean: float, generator: np.random.Generator) -> Draw:
    """Return a source of times: from `law` if there is one, or else exponential with this mean."""
    if isinstance(law, numbers.Real):
        return itertools.repeat(check.positive(field, law)).__next__
    if law is not None and not callable(getattr(law, "rvs", None)):
        raise check.refuse(field, "a fixed time or a frozen SciPy distribution", law)
    return _values(field, law, mean, generator).__next__


def _values(field: str, law: Any, mean: float, generator: np.random.Generator) -> Iterator[float]:
    while True:
        if law is None:
            yield from generator.exponential(mean, _BLOCK).tolist()
            continue
        try:
            block = np.asarray(law.rvs(size=_BLOCK, random_state=generator), dtype=float)
        except (TypeError, ValueError) as error:
            raise check.InputError(f"{field} cannot be drawn from: {error}", field) from None
        if not np.all(block >= 0):
            raise check.InputError(f"{field} drew {block.min():g}, which is not a time", field)
        yield from block.tolist()
