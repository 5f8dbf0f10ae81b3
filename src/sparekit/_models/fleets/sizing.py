"""The least resources that carry a fleet's mean load."""

import math
from dataclasses import dataclass

from ..display import Table, Tabular
from .inputs import Centre, Fleet, expect

_ROUNDING = 1 - 1e-12  # a load of exactly 6 needs 6, even if it is stored as 6.000000000000005


@dataclass(frozen=True, repr=False)
class Sizes(Tabular):
    """The mean numbers in use when nothing ever queues.

    Attributes:
        fleet: The fleet.
        couriers: Couriers on a trip.
        repairers: Repairers at work, for each type.
        spares: Elements in repair or on their way out, for each type.
        running: Sites that are not stopped.
        fully_working: Sites with nothing missing.
    """

    fleet: Fleet
    couriers: float
    repairers: tuple[float, ...]
    spares: tuple[float, ...]
    running: float
    fully_working: float

    @property
    def centre(self) -> Centre:
        """The loads, rounded up."""
        return Centre(
            couriers=_round_up(self.couriers),
            repairers=list(map(_round_up, self.repairers)),
            spares=list(map(_round_up, self.spares)),
        )

    def _table(self) -> Table:
        names = [element.name for element in self.fleet.elements]
        labels = [f"{kind}: {name}" for kind in ("Repairers", "Spares") for name in names]
        loads = zip(
            ["Couriers", *labels], [self.couriers, *self.repairers, *self.spares], strict=True
        )
        rows = [
            [label, f"{load:.3f}", str(_round_up(load)), f"{load / _round_up(load):.1%}"]
            for label, load in loads
        ]
        return Table(["Resource", "Load", "Rounded up", "In use"], rows)


def _round_up(load: float) -> int:
    return math.ceil(load * _ROUNDING)


def size(fleet: Fleet) -> Sizes:
    """Size a centre by the mean load, (12.3) to (12.5). This leaves no margin for chance.

    A share :math:`1/(1 + Σ T_z/T_0)` of the sites run, summed over the main types, and a share
    :math:`T_0/(T_0 + T_z)` of those have a given auxiliary element. Each load is a flow of failures
    multiplied by the time for which each occupies the resource.

    >>> from sparekit.fleets import Element
    >>> server = Element("Server", life=6000, trip_time=12, repair_time=72)
    >>> size(Fleet(1000, [server])).centre.repairers
    (12,)
    """
    expect("fleet", fleet, Fleet)
    elements = fleet.elements
    running = fleet.sites / (1 + sum(e.trip_time / e.life for e in elements if e.main))
    shares = [1 if e.main else e.life / (e.life + e.trip_time) for e in elements]
    flows = [(running * share / e.life, e) for share, e in zip(shares, elements, strict=True)]
    return Sizes(
        fleet,
        couriers=sum(flow * e.trip_time for flow, e in flows),
        repairers=tuple(flow * e.repair_time for flow, e in flows),
        spares=tuple(flow * (e.repair_time + e.trip_time) for flow, e in flows),
        running=running,
        fully_working=running * math.prod(shares),
    )
