import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import precise
from support.precise import close, magnitudes

from sparekit._numerics import markov


@st.composite
def stiff_chains(draw):
    """A ring, so that every state is reached, with further rates up to 1e10 apart."""
    size = draw(st.integers(2, 6))
    rates = np.zeros((size, size))
    for i in range(size):
        for j in range(size):
            if j == (i + 1) % size or (i != j and draw(st.booleans())):
                rates[i, j] = draw(magnitudes(-8, 2))
    return rates


@settings(max_examples=40)
@given(stiff_chains(), magnitudes(-3, 9))
def test_transient_and_average_match_high_precision_in_every_entry(rates, t):
    assert markov.transient(rates, np.array(t)) == close(precise.transient(rates, t), 1e-11)
    assert markov.time_average(rates, t) == close(precise.time_average(rates, t), 1e-11)


@given(stiff_chains())
def test_long_run_and_passage_time_match_high_precision(rates):
    assert markov.stationary(rates) == close(precise.stationary(rates), 1e-12)
    assert markov.mean_time_to_last(rates) == close(precise.mean_time_to_last(rates), 1e-12)


def test_tiny_survival_in_a_stiff_chain():
    rates = np.array([[0, 1e-3, 0], [1e3, 0, 1e-3], [0, 0, 0]])
    expected = precise.transient(rates, 7e10)
    assert expected[0] < 1e-30
    assert markov.transient(rates, np.array(7e10)) == close(expected, 1e-11)


def test_a_long_path_in_a_short_time_is_a_poisson_tail():
    size = 60
    found = markov.transient(np.diag(np.ones(size), 1), np.array([1.0, 1e6]))[0]
    assert found[:-1] == close([math.exp(-1) / math.factorial(j) for j in range(size)], 1e-12)


def test_times_keep_their_shape_across_batches(monkeypatch):
    monkeypatch.setattr(markov, "_BATCH_ENTRIES", 8)
    times = np.arange(6.0).reshape(2, 3)
    found = markov.transient(np.array([[0, 1.0], [0, 0]]), times)
    assert found[..., 0] == close(np.exp(-times))


def test_long_run_does_not_overflow_when_the_last_state_dominates():
    up, down = np.full(200, 1e6), np.full(200, 1e-3)
    found = markov.stationary(np.diag(up, 1) + np.diag(down, -1))
    assert found[-3:] == close([1e-18, 1e-9, 1], 1e-8)
    assert markov.birth_death(up, down)[-3:] == close(found[-3:])


@pytest.mark.parametrize("back", [0.0, 1.0])
def test_a_chain_that_never_leaves_its_start(back):
    rates = np.array([[0, 0], [back, 0]])
    assert list(markov.stationary(rates)) == list(markov.time_average(rates, 5)) == [1, 0]
    assert markov.mean_time_to_last(rates) == math.inf
