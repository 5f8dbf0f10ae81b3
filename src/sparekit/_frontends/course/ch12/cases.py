"""What chapter 12's calculators, exercises and lab share."""

import numpy as np

from ...._models.fleets.inputs import Element

SERVER = Element("Server", life=6000, trip_time=12, repair_time=72)
PRINTER = Element("Printer", life=3500, trip_time=14, repair_time=48, main=False)


def stopped_by_shop(sites: int, element: Element, repairers: int, spares: int) -> float:
    """Return the mean sites stopped by the chain (12.8), in which trips take no time."""
    at_shop = np.arange(sites + spares + 1)
    stopped = np.maximum(at_shop - spares, 0)
    up = (sites - stopped[:-1]) / element.life
    down = np.minimum(at_shop[1:], repairers) / element.repair_time
    logs = np.append(0, np.cumsum(np.log(up / down)))
    return float(np.average(stopped, weights=np.exp(logs - logs.max())))
