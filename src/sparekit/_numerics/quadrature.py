"""Adaptive integration of a function that is cheap only when given many points at once."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import legendre

from .arrays import Floats

_ORDER, _TOLERANCE, _MAX_HALVINGS = 10, 1e-10, 40


def _radau() -> tuple[Floats, Floats]:
    """Return the Gauss–Radau rule on [0, 1].

    It includes the left end, so it notices a brief transient after a break. It leaves out the
    right end, where the function may jump.
    """
    lower, upper = (legendre.Legendre.basis(degree) for degree in (_ORDER - 1, _ORDER))
    nodes = np.r_[-1, (lower + upper).roots()[1:]]
    return (nodes + 1) / 2, (1 - nodes) / (_ORDER * lower(nodes)) ** 2 / 2


_NODES, _WEIGHTS = _radau()
_FIXED_ORDER, FIXED_TOLERANCE = 6, 2e-9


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


def fit_rule(functions: Callable[[Floats], Floats], breaks: Floats) -> tuple[Floats, Floats]:
    """Return few nodes and weights that integrate these functions, and so others like them.

    `functions` gives a row of non-negative values for each function.
    """
    nodes, weights = legendre.leggauss(_FIXED_ORDER)
    nodes, weights = (nodes + 1) / 2, weights / 2
    points = np.r_[nodes, _NODES / 2, (_NODES + 1) / 2]
    left, width, total = breaks[:-1], np.diff(breaks), np.zeros((1, 1))
    times, shares = [], []
    for halving in range(_MAX_HALVINGS + 1):
        values = functions((left[:, None] + width[:, None] * points).ravel())
        values = values.reshape(-1, len(left), len(points))
        plain = values[..., :_FIXED_ORDER] @ weights * width
        better = values[..., _FIXED_ORDER:] @ np.tile(_WEIGHTS, 2) * width / 2
        whole = total + better.sum(axis=1, keepdims=True)
        allowed = FIXED_TOLERANCE * whole / len(breaks) ** 0.5 + 1e-290
        rough = (np.abs(better - plain) > allowed).any(axis=0) & (halving < _MAX_HALVINGS)
        times.append(left[~rough, None] + width[~rough, None] * nodes)
        shares.append(width[~rough, None] * weights)
        if not rough.any():
            break
        total = total + better[:, ~rough].sum(axis=1, keepdims=True)
        left, width = left[rough], width[rough] / 2
        left, width = np.r_[left, left + width], np.r_[width, width]
    return np.concatenate(times).ravel(), np.concatenate(shares).ravel()
