"""The published fleet, and the four pairs of rules."""

import pytest

from sparekit.fleets import Centre, Element, Fleet

SERVER = Element("Server", life=6000, trip_time=12, repair_time=72)
PRINTER = Element("Printer", life=3500, trip_time=14, repair_time=48, main=False)
FLEET = Fleet(1000, [SERVER, PRINTER])
PUBLISHED = Centre(couriers=7, repairers=[12, 14], spares=[14, 18])

every_rule = pytest.mark.parametrize(
    "rules",
    [
        {"priority": priority, "dispatch": dispatch}
        for priority in ("main-first", "equal")
        for dispatch in ("at-once", "with-spare")
    ],
    ids=lambda rules: " ".join(rules.values()),
)
