"""Chapter 12's formulas, typed as they are printed, against the library."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize

from sparekit import fleets

N = 730
MAIN = fleets.Element("Main", life=4100, trip_time=17, repair_time=53)
AUXILIARY = fleets.Element("Auxiliary", life=2300, trip_time=11, repair_time=37, main=False)
FLEET, MAINS_ONLY = fleets.Fleet(N, [MAIN, AUXILIARY]), fleets.Fleet(N, [MAIN])
A1, A2 = 4100 / (4100 + 17), 2300 / (2300 + 11)
AMPLE = fleets.Centre(couriers=40, repairers=[40, 40], spares=[900, 900])


def places(counts):
    return np.array([counts.working, counts.awaiting_pick_up, counts.in_repair, counts.on_shelf])


@pytest.mark.parametrize(
    ("v", "r1", "r2", "L1", "L2"), [(9, 12, 14, 16, 19), (6, 12, 14, 16, 19), (12, 9, 11, 11, 13)]
)
def test_the_equations_of_mean_dynamics(v, r1, r2, L1, L2):
    """(12.1), (12.2) and the table of flows, while nearly every stopping site has its printer."""

    def slopes(y, _):
        a1, a2, a3, a4, b1, b2, b3, b4, _ = y
        c = max(0, v - (N - a1))
        f1, f2, f3, f4 = a1 / 4100, min(v, a2) / 17, min(r1, a3) / 53, min(N - a1, v, a4) / 17
        g1, g2, g3, g4 = b1 / 2300, min(c, b2) / 11, min(r2, b3) / 37, min(c, a1 - b1, b4) / 11
        da = f4 - f1, f1 - f2, f2 - f3, f3 - f4
        return *da, g4 - g1 - (f1 - f4), g1 - g2, g2 - g3, g3 - g4, f1 - f4

    t = [0, 13, 70, 400]
    y = integrate.odeint(slopes, [N, 0, 0, L1, N, 0, 0, L2, 0], t, rtol=1e-9).T
    found = fleets.dynamics(
        FLEET, fleets.Centre(couriers=v, repairers=[r1, r2], spares=[L1, L2]), t
    )
    assert places(found)[:, 0] == approx(y[:4], abs=1e-3)
    # The library idles a printer only where there is one, which moves b by a small part of a site.
    assert places(found)[:, 1] == approx(y[4:8], abs=0.15)
    assert found.idle[1] == approx(y[8], abs=0.15)


def test_the_steady_state_without_queues():
    """(12.3)"""
    found = fleets.steady_state(FLEET, AMPLE)
    assert (found.running, found.fully_working) == approx((A1 * N, A1 * A2 * N))


def test_the_loads():
    """(12.4) and (12.5), against the sizes and against what the equations keep in use."""
    r = N * 53 / (4100 + 17), A1 * N * 37 / (2300 + 11)
    L = N * (53 + 17) / (4100 + 17), A1 * N * (37 + 11) / (2300 + 11)
    v = N * (1 - A1 * A2)
    sizes, found = fleets.size(FLEET), fleets.steady_state(FLEET, AMPLE)
    assert (sizes.couriers, *sizes.repairers, *sizes.spares) == approx((v, *r, *L))
    assert found.in_repair == approx(r)
    assert fleets.steady_state(FLEET, sizes.centre).fully_working == approx(A1 * A2 * N)


@pytest.mark.parametrize(("v", "r2"), [(9, 14), (5, 14), (9, 8)])
def test_the_bottlenecks(v, r2):
    """(12.6), with each of its three terms the least in turn."""
    a1 = A1 * N
    b1 = min(A2 * a1, (v - (N - a1)) * 2300 / 11, r2 * 2300 / 37)
    centre = replace(AMPLE, couriers=v, repairers=[40, r2])
    assert fleets.steady_state(FLEET, centre).fully_working == approx(b1)


@pytest.mark.parametrize(
    ("v", "r1", "L1", "start", "tolerance"), [(4, 40, 900, 590, 1e-4), (30, 11, 15, 601.5, 0.03)]
)
def test_the_time_to_recover(v, r1, L1, start, tolerance):
    """(12.7). When repairers limit the flow, the spares that are not on the road restart sites."""
    phi = min(r1 / 53, v / 17)
    t = 4100 * np.log((phi * 4100 - start) / (phi * 4100 - 705))
    centre = fleets.Centre(couriers=v, repairers=[r1], spares=[L1])
    found = fleets.recovery_time(MAINS_ONLY, centre, backlog={"Main": 140}, target=705)
    assert found == approx(t, rel=tolerance)


def test_the_chain_of_the_shop():
    """(12.8), against the simulator with instant trips."""
    sites, r, L = 7, 2, 3
    j = np.arange(sites + L + 1)
    ratios = ((sites - np.maximum(0, j - L)) / 170) / (np.minimum(j + 1, r) / 53)
    stopped = np.average(np.maximum(0, j - L), weights=np.append(1, ratios[:-1].cumprod()))
    fleet = fleets.Fleet(sites, [replace(MAIN, life=170, trip_time=1e-6)])
    runs = fleets.Experiment(hours=60_000, warm_up=1000, seed=1)
    found = fleets.simulate(
        fleet, fleets.Centre(couriers=9, repairers=[r], spares=[L]), runs
    ).running
    assert found.low < sites - stopped < found.high < found.low + 0.3


def test_jobs_in_one_queue_wait_equally_long():
    """A job is under way for the share T_z/(T_z + T_w) of its time."""

    def state(T_w):
        a1 = N * 4100 / (4100 + 17 + T_w)
        b1 = a1 * 2300 / (2300 + 11 + T_w)
        return (N - a1) * 17 / (17 + T_w) + (a1 - b1) * 11 / (11 + T_w), a1, b1

    _, a1, b1 = state(optimize.brentq(lambda T_w: state(T_w)[0] - 5, 0, 1e4))
    fleet = replace(FLEET, priority="equal", dispatch="with-spare")
    found = fleets.steady_state(fleet, replace(AMPLE, couriers=5))
    assert (found.running, found.fully_working) == approx((a1, b1))
