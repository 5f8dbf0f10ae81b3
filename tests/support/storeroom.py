"""A storeroom simulated with a shelf and a list of orders. It uses no chain and no library code."""

import math
import random
import statistics


def share_short(kind, *, rate, spares, period, delivery_time, reorder_level, hours, seed):
    """Return the share of time with a demand waiting."""
    draw = random.Random(seed).expovariate
    now = short = 0.0
    shelf, waiting, arrivals = spares, False, []
    visit = period if kind in ("periodic", "emergency") else math.inf
    while now < hours:
        failure = math.inf if waiting else now + draw(rate)
        then = min(failure, visit, hours, *arrivals)
        short += (then - now) * waiting
        now = then
        if now == failure:
            shelf, waiting = max(shelf - 1, 0), shelf == 0
            if kind == "continuous" or (kind == "emergency" and waiting):
                arrivals.append(now + draw(1 / delivery_time))
        elif now == visit:
            shelf, waiting, arrivals, visit = spares, False, [], visit + period
        elif now in arrivals:
            arrivals.remove(now)
            units = {"continuous": 1, "level": spares - reorder_level}.get(kind)
            shelf, waiting = (spares if units is None else shelf + units - waiting), False
        if kind.startswith("level") and shelf <= reorder_level and not arrivals:
            arrivals.append(now + draw(1 / delivery_time))
    return short / hours


def estimate(samples):
    """Return the mean and its standard error."""
    return statistics.fmean(samples), statistics.stdev(samples) / math.sqrt(len(samples))
