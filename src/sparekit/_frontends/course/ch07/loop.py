"""A group with a repair loop, as the calculators, exercises and lab all describe it."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import count

from ...._models.approximate import approximate
from ...._models.exact.performance import Performance, exact
from ...._models.parts import Part
from ...._models.strategies import Continuous
from ...._models.system import System


@dataclass(frozen=True)
class Loop:
    """By default, the chapter's hot pair of compressors, with no limit on benches."""

    rate: float = 8e-4
    delivery_time: float = 400
    benches: int | None = None
    installed: int = 2
    required: int = 1
    standby: str = "hot"
    replacement_time: float = 0
    time_reserve: float = 0
    stages: int = 1

    @property
    def system(self) -> System:
        part = Part(
            "Unit",
            failure_rate=self.rate,
            strategy=Continuous(delivery_time=self.delivery_time, channels=self.benches),
            installed=self.installed,
            required=self.required,
            standby=self.standby,
            replacement_time=self.replacement_time,
            time_reserve=self.time_reserve,
            time_reserve_phases=self.stages,
        )
        return System([part])

    def exact(self, spares: int) -> Performance:
        return _exact(self, spares)

    def down(self, spares: int) -> float:
        """Return the long-run unavailability."""
        return self.exact(spares).long_run_unavailability

    def approximately_down(self, spares: int) -> float:
        return approximate(self.system, {"Unit": spares}).long_run_unavailability

    def least_spares(self, allowed: float, *, approximately: bool = False) -> int:
        """Return the least stock with U at most `allowed`, which must be above the floor."""
        down = self.approximately_down if approximately else self.down
        return next(spares for spares in count() if down(spares) <= allowed)


@lru_cache(maxsize=4096)
def _exact(loop: Loop, spares: int) -> Performance:
    return exact(loop.system, {"Unit": spares})
