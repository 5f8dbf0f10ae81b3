"""Adaptive integration of a function that is cheap only when given many points at once."""

from collections.abc import Callable

import numpy as np
from scipy import special

from .arrays import Floats

_ORDER, _TOLERANCE, _MAX_HALVINGS = 10, 1e-10, 40


def _radau() -> tuple[Floats, Floats]:
    """Return the Gauss–Radau rule on [0, 1].

    It includes the left end, so it notices a brief transient after a break. It leaves out the
    right end, where the function may jump.
    """
    nodes, weights = special.roots_jacobi(_ORDER - 1, 0, 1)
    return np.r_[0, (nodes + 1) / 2], np.r_[1 / _ORDER**2, weights / (nodes + 1) / 2]


_NODES, _WEIGHTS = _radau()


def integrate(function: Callable[[Floats], Floats], breaks: Floats) -> float:
    """Integrate a non-negative function that is smooth between the sorted breaks."""

    def rule(left: Floats, width: Floats) -> Floats:
        values = function((left[:, None] + width[:, None] * _NODES).ravel())
        return np.asarray(values.reshape(-1, _ORDER) @ _WEIGHTS * width)

    left, width = breaks[:-1], np.diff(breaks)
    whole, total, panels = rule(left, width), 0.0, len(left)
    for _ in range(_MAX_HALVINGS):
        left, width = np.stack([left, left + width / 2]), np.stack([width, width]) / 2
        halves = rule(left.ravel(), width.ravel()).reshape(2, -1)
        better = halves.sum(axis=0)
        allowed = _TOLERANCE * np.maximum(better, (total + better.sum()) / panels) + 1e-290
        rough = np.abs(better - whole) > allowed
        total += float(better[~rough].sum())
        left, width, whole = (array[:, rough].ravel() for array in (left, width, halves))
        if not rough.any():
            break
    return total + float(whole.sum())
