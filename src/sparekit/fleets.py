"""A fleet of like sites, served by one centre (chapter 12). Times are in hours.

:func:`size`, :func:`dynamics`, :func:`steady_state` and :func:`recovery_time` work with means, and
ignore chance. :func:`simulate` follows individual sites, and :func:`cheapest_centre` sizes by it.

>>> server = Element("Server", life=6000, trip_time=12, repair_time=72)
>>> printer = Element("Printer", life=3500, trip_time=14, repair_time=48, main=False)
>>> fleet = Fleet(1000, [server, printer])
>>> centre = size(fleet).centre
>>> centre.couriers, centre.repairers, centre.spares
(6, (12, 14), (14, 18))
>>> round(steady_state(fleet, centre).fully_working, 3)
994.028
"""

from ._models.fleets.candidates import Design
from ._models.fleets.dynamics import Counts, dynamics, recovery_time, steady_state
from ._models.fleets.inputs import Centre, Costs, Element, Fleet
from ._models.fleets.profit import most_profitable
from ._models.fleets.simulation import Experiment, Simulated, simulate
from ._models.fleets.sizing import Sizes, size
from ._models.fleets.target import cheapest_centre

__all__ = [
    "Centre",
    "Costs",
    "Counts",
    "Design",
    "Element",
    "Experiment",
    "Fleet",
    "Simulated",
    "Sizes",
    "cheapest_centre",
    "dynamics",
    "most_profitable",
    "recovery_time",
    "simulate",
    "size",
    "steady_state",
]
