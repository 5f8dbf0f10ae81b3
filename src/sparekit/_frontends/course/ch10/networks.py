"""The trees of stores that chapter 10's calculators, exercises and lab share."""

from dataclasses import dataclass, replace

from ...._models.echelons.pipelines import Method
from ...._models.echelons.rating import Rating, StoreRating, evaluate
from ...._models.echelons.stores import Item, Store
from .. import YEAR


def one_store(rate: float, time: float, spares: int) -> StoreRating:
    item = Item("Unit", [Store("Store", delivery_time=time, demand_rate=rate)])
    return evaluate(item, {"Store": spares}).stores["Store"]


@dataclass(frozen=True)
class Bases:
    """A depot with like bases. The defaults are Sherbrooke's five-base inputs."""

    count: int = 5
    demand_rate: float = 23.2 / YEAR
    local_share: float = 0.2
    repair_time: float = 0.01 * YEAR
    shipping: float = 0.01 * YEAR
    turnaround: float = 0.02531 * YEAR

    @property
    def item(self) -> Item:
        bases = [replace(self._base, name=f"Base {i}") for i in range(self.count)]
        return Item("Unit", [Store("Depot", delivery_time=self.turnaround), *bases])

    def rate(self, depot: int, base: int, method: Method) -> Rating:
        """Rate "Depot" and one "Base". The other bases' orders stand in as the depot's users."""
        others = (self.count - 1) * self.demand_rate * (1 - self.local_share)
        top = Store("Depot", delivery_time=self.turnaround, demand_rate=others)
        stock = {"Depot": depot, "Base": base}
        return evaluate(Item("Unit", [top, self._base]), stock, method=method)

    def backorders(self, depot: int, base: int, method: Method) -> float:
        """Return the users' backorders with `base` spares at every base."""
        return self.count * self.rate(depot, base, method).stores["Base"].backorders

    @property
    def _base(self) -> Store:
        return Store(
            "Base",
            parent="Depot",
            demand_rate=self.demand_rate,
            delivery_time=self.shipping,
            local_share=self.local_share,
            repair_time=self.repair_time,
        )
