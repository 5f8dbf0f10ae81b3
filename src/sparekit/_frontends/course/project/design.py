"""A student's plant, worked out once for all the questions."""

from functools import cached_property, lru_cache

from ...._models.approximate import required_kit_availability
from ...._models.field.rates import estimate_rate
from ...._models.optimization.indices import KitAvailability, Reliability
from ...._models.optimization.optimize import optimize
from ...._models.optimization.results import Optimum
from ...._models.strategies import Continuous, Periodic
from ...._models.system import System
from ...labs.variants import Variant
from .plant import plant, project_logs


class Design:
    """The systems and the kits. Each is a dict by the strategy's name."""

    def __init__(self, data: Variant) -> None:
        self.data, self.logs = data, project_logs(data)
        found = {
            name: estimate_rate(failures=log.failures, exposure=log.exposure, ended="time")
            for name, log in self.logs.items()
        }
        self.estimated = self._systems({name: rate.value for name, rate in found.items()})
        self.at_bounds = self._systems({name: rate.upper for name, rate in found.items()})

    @cached_property
    def required_K(self) -> float:
        """The customary method works this back without regard to the strategy."""
        return required_kit_availability(
            self.estimated["periodic"], reliability=self.data.target, mission=self.data.mission
        )

    @cached_property
    def customary(self) -> dict[str, Optimum]:
        return {
            name: optimize(system, KitAvailability(), target=self.required_K)
            for name, system in self.estimated.items()
        }

    @cached_property
    def direct(self) -> dict[str, Optimum]:
        return self._cheapest(self.estimated)

    @cached_property
    def cautious(self) -> dict[str, Optimum]:
        """Only the periodic kit: the continuous one often stays as it was."""
        return self._cheapest({"periodic": self.at_bounds["periodic"]})

    def _systems(self, rates: dict[str, float]) -> dict[str, System]:
        periodic = Periodic(period=self.data.mission)
        continuous = Continuous(delivery_time=self.data.delivery_time)
        return {each.name: plant(self.data, rates, each) for each in (periodic, continuous)}

    def _cheapest(self, systems: dict[str, System]) -> dict[str, Optimum]:
        index, target = Reliability(self.data.mission), self.data.target
        return {name: optimize(system, index, target=target) for name, system in systems.items()}


@lru_cache(maxsize=4)
def design(data: Variant) -> Design:
    return Design(data)
