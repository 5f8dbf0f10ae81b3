"""The two routes from a required reliability to a kit."""

from typing import NamedTuple

from ...._models.approximate import required_kit_availability
from ...._models.exact.performance import exact
from ...._models.optimization.indices import Index, KitAvailability, Reliability
from ...._models.optimization.optimize import optimize
from ...._models.optimization.results import Optimum
from ...._models.system import System


class Purchase(NamedTuple):
    kit: dict[str, int]
    cost: float
    #: Q over the mission, by the exact method.
    risk: float


def rated(found: Optimum, mission: float) -> Purchase:
    risk = exact(found.system, found.kit).unreliability(mission)
    return Purchase(found.kit, found.cost, float(risk))


def cheapest(system: System, index: Index, target: float) -> Optimum:
    """Of kits that meet the target at the same least cost, return the best."""
    return optimize(system, index, budget=optimize(system, index, target=target).cost)


def customary(system: System, mission: float, reliability: float) -> Purchase:
    needed = required_kit_availability(system, reliability=reliability, mission=mission)
    return rated(cheapest(system, KitAvailability(), needed), mission)


def direct(system: System, mission: float, reliability: float) -> Purchase:
    return rated(cheapest(system, Reliability(mission), reliability), mission)


def best_within(system: System, mission: float, budget: float) -> Purchase:
    return rated(optimize(system, Reliability(mission), budget=budget), mission)
