"""Textbook linear algebra in 120 digits: the reference for the floating-point solvers."""

import mpmath
import pytest
from hypothesis import strategies as st

mp = mpmath.mp.clone()
mp.dps = 120


def close(expected, rel=1e-9):
    """A relative comparison only: pytest's default absolute margin would pass any tiny value."""
    return pytest.approx(expected, rel=rel, abs=1e-90)


def magnitudes(low, high):
    return st.floats(low, high).map(lambda exponent: 10.0**exponent)


def generator(rates):
    matrix = mp.matrix(rates.tolist())
    for i in range(matrix.rows):
        matrix[i, i] = -mp.fsum(matrix[i, :])
    return matrix


def transient(rates, t):
    return [float(p) for p in mp.expm(generator(rates) * t)[0, :]]


def time_average(rates, horizon):
    size = len(rates)
    block = mp.zeros(size + 1)
    block[1:, 1:] = generator(rates) * horizon
    block[0, 1] = 1
    return [float(p) for p in mp.expm(block)[0, 1:]]


def stationary(rates):
    equations = generator(rates).T
    equations[0, :] = mp.ones(1, len(rates))
    return [float(p) for p in mp.lu_solve(equations, mp.eye(len(rates))[:, 0])]


def mean_time_to_last(rates):
    size = len(rates) - 1
    return float(mp.lu_solve(-generator(rates)[:size, :size], mp.ones(size, 1))[0])
