"""Chapter 4's formulas, typed as they are printed, against the library."""

from itertools import product
from math import comb, prod

import numpy as np
import pytest
from scipy import linalg

import sparekit as sk

LINKS = "12345"
BRIDGE = sk.Network.bridge(*LINKS)
STATES = [dict(zip(LINKS, x, strict=True)) for x in product([0, 1], repeat=5)]
p = dict(zip(LINKS, (0.83, 0.91, 0.77, 0.95, 0.62), strict=True))
q = {i: 1 - p[i] for i in LINKS}
PATHS, CUTS = BRIDGE.minimal_paths(), BRIDGE.minimal_cuts()


def phi(x, structure=BRIDGE):
    return int(structure.works(i for i in LINKS if not x[i]))


def chance(x):
    return prod(p[i] ** x[i] * q[i] ** (1 - x[i]) for i in LINKS)


def given(i, state, structure=BRIDGE):
    return structure.reliability(p | {i: state})


def test_series_and_parallel():
    """(4.1)."""
    for x in STATES:
        assert phi(x, sk.Series(*LINKS)) == prod(x.values())
        assert phi(x, sk.Parallel(*LINKS)) == 1 - prod(1 - x[i] for i in LINKS)


def test_enumeration():
    """(4.2) and (4.3)."""
    assert BRIDGE.reliability(p) == pytest.approx(sum(phi(x) * chance(x) for x in STATES))
    assert BRIDGE.unreliability(q) == pytest.approx(sum((1 - phi(x)) * chance(x) for x in STATES))


def test_paths_cuts_and_disjoint_terms_give_the_structure_function():
    """(4.4) and (4.7)."""
    for x in STATES:
        assert phi(x) == 1 - prod(1 - prod(x[i] for i in path) for path in PATHS)
        assert phi(x) == prod(1 - prod(1 - x[i] for i in cut) for cut in CUTS)
        x1, x2, x3, x4, x5 = x.values()
        assert phi(x) == (
            x1 * x3
            + (1 - x1) * x2 * x4
            + x1 * (1 - x3) * x2 * x4
            + (1 - x2) * (1 - x3) * x1 * x4 * x5
            + (1 - x1) * (1 - x4) * x2 * x3 * x5
        )


def test_the_bounds():
    """(4.5), for good, middling and bad elements."""
    for draw in np.random.default_rng(4).random((30, 5)) ** 2:
        q = dict(zip(LINKS, draw, strict=True))
        lower = prod(1 - prod(1 - q[i] for i in path) for path in PATHS)
        upper = 1 - prod(1 - prod(q[i] for i in cut) for cut in CUTS)
        assert lower < BRIDGE.unreliability(q) < upper


def test_pivoting():
    """(4.6), and the polynomial for like links."""
    for i in LINKS:
        assert BRIDGE.reliability(p) == pytest.approx(p[i] * given(i, 1) + q[i] * given(i, 0))
    x = 0.73
    assert BRIDGE.reliability(x) == pytest.approx(2 * x**2 + 2 * x**3 - 5 * x**4 + 2 * x**5)


def test_the_polynomial_of_a_tree():
    """(4.8)."""

    def psi(i, *branches):
        return q[i] + p[i] * prod(branches)

    z = np.polynomial.Polynomial([0, 1])
    counts = psi("1", psi("2", psi("3", z), psi("4", z)), psi("5", z)).coef
    root = sk.Branch("1", sk.Branch("2", "3", "4"), "5")
    for k in (1, 2, 3):
        assert sk.Tree(root, outputs=k).reliability(p) == pytest.approx(counts[k:].sum())


@pytest.mark.parametrize("i", LINKS)
def test_importance(i):
    """(4.9), (4.10) and (4.11)."""
    found, Q = BRIDGE.importance(q)[i], BRIDGE.unreliability(q)
    I_B = given(i, 1) - given(i, 0)
    assert found.birnbaum == pytest.approx(I_B)
    assert (given(i, p[i] + 1e-4) - given(i, p[i])) / 1e-4 == pytest.approx(I_B)
    I_S = sum(phi(x) - phi(x | {i: 0}) for x in STATES if x[i]) / 2 ** (5 - 1)
    assert BRIDGE.importance(0.5)[i].birnbaum == pytest.approx(I_S)
    assert found.criticality == pytest.approx(I_B * q[i] / Q)
    assert found.criticality == pytest.approx(1 - (1 - given(i, 1)) / Q)


def test_the_signature_rates_a_shared_stock():
    """(4.12) and (4.13)."""
    working = [5 - sum(x.values()) for x in STATES if phi(x)]
    Phi = np.array([working.count(f) / comb(5, f) for f in range(6)])
    shared = sk.Network.bridge(*sk.units("Breaker", 5))
    assert shared.survival_signature() == pytest.approx(Phi)

    rate, L, t = 1.7e-4, 3, 4100
    G = np.diag([rate * min(5, 5 + L - j) for j in range(L + 5)], 1)
    chain = linalg.expm((G - np.diag(G.sum(axis=1))) * t)[0]
    P = np.append(chain[: L + 1].sum(), chain[L + 1 :])
    part = sk.Part("Breaker", failure_rate=rate, installed=5, strategy=sk.Periodic(period=8760))
    exact = sk.exact(sk.System([part], shared), {"Breaker": L})
    assert exact.reliability(t) == pytest.approx(P @ Phi)
    assert exact.unreliability(t) == pytest.approx(P @ (1 - Phi))


@pytest.mark.parametrize("i", LINKS)
def test_the_step_of_the_proof_of_the_bounds(i):
    """The displayed formula in the solution of exercise 4.5."""
    other = sk.KOutOfN(3, *LINKS)
    both = sk.Series(BRIDGE, other)

    def cov(state):
        return given(i, state, both) - given(i, state) * given(i, state, other)

    slopes = (given(i, 1) - given(i, 0)) * (given(i, 1, other) - given(i, 0, other))
    assert cov(p[i]) == pytest.approx(p[i] * cov(1) + q[i] * cov(0) + p[i] * q[i] * slopes)
