"""When a simulated storeroom orders, and what arrives."""

from dataclasses import dataclass, field

from .. import validation as check
from ..strategies import Continuous, Emergency, Level, LevelTopUp, Periodic, Strategy
from .draws import Draw


@dataclass
class Supplier:
    strategy: Strategy
    spares: int
    delivery: Draw
    #: When each open order will arrive, soonest first.
    arrivals: list[float] = field(default_factory=list)

    def review(self, now: float, shelf: int, waiting: int, system_down: bool) -> None:
        """Open or cancel orders, to match what the strategy wants now."""
        wanted = self._orders_wanted(shelf, waiting, system_down)
        if wanted != len(self.arrivals):
            self.arrivals += [now + self.delivery() for _ in range(wanted - len(self.arrivals))]
            self.arrivals = sorted(self.arrivals)[:wanted]

    def load(self, shelf: int, waiting: int) -> int:
        """Return the units that an arriving order brings."""
        match self.strategy:
            case Continuous() | Emergency(content="unit"):
                return 1
            case Emergency(content="structure"):
                return waiting
            case Level(lot=lot, reorder_level=level):
                return lot or self.spares - level
        return self.spares - shelf + waiting

    def _orders_wanted(self, shelf: int, waiting: int, system_down: bool) -> int:
        missing = self.spares - shelf + waiting
        match self.strategy:
            case Periodic():
                return 0
            case Continuous(channels=channels):
                return min(missing, channels or missing)
            case Emergency(trigger="empty", content=content):
                return int(shelf == 0 and (waiting if content == "structure" else missing) > 0)
            case Emergency(trigger=trigger):
                return int(waiting > 0 and (system_down or trigger == "unfilled"))
            case Level(reorder_level=level) | LevelTopUp(reorder_level=level):
                return int(shelf - waiting <= level)
        raise check.refuse("strategy", "one that the simulator knows", self.strategy)
