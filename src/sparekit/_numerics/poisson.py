"""Poisson sums and Erlang's loss formula, accurate far into the tails."""

import math

import numpy as np
import scipy


def mean_excess(mean: float, level: int) -> float:
    """Return E[max(N - level, 0)] for a Poisson count N, as a sum of positive terms."""
    if mean >= level:
        shortfall = scipy.special.gammaincc(np.arange(1, level + 1), mean).sum()
        return mean - level + float(shortfall)
    terms = 40 + math.ceil(12 * math.sqrt(mean))  # later tails are below 1e-20 of the first
    return float(scipy.special.gammainc(level + np.arange(1, terms + 1), mean).sum())


def erlang_loss(servers: int, load: float) -> float:
    """Return P(N = servers | N <= servers) for a Poisson count N with mean `load`."""
    loss = 1.0
    for count in range(1, servers + 1):
        loss = load * loss / (count + load * loss)
    return loss
