"""Many runs of a tree of stores, and the indices that they estimate."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..._numerics.arrays import Floats
from .. import validation as check
from ..display import Table, Tabular
from ..simulation.draws import Draw, stream
from ..simulation.estimates import Estimate, mean, proportion
from ..simulation.experiment import Laws
from .stores import Item, by_store, spares_by_store
from .traffic import Ledger, Traffic

_MAX_RUNS = 1000
_SAMPLE = 512  # a power of two, so that a fixed time is its own mean exactly
_MAX_REQUESTS_IN_RUN, _MAX_REQUESTS = 2_000_000, 100_000_000


@dataclass(frozen=True)
class SimulatedStore:
    """Estimates of one store's indices, named as in :class:`StoreRating`.

    `pipeline` holds the observed shares of time with 0, 1, … units in repair or on order.
    """

    pipeline: tuple[float, ...] = field(repr=False)
    pipeline_mean: Estimate
    pipeline_variance: Estimate
    backorders: Estimate
    fill_rate: Estimate
    mean_delay: Estimate


@dataclass(frozen=True, repr=False)
class SimulatedRating(Tabular):
    """The result of :func:`simulate`: a :class:`Rating` with an :class:`Estimate` for each figure.

    The intervals need a few dozen waits in all. If none was seen, the interval for backorders or
    a delay has no upper end.
    """

    stores: Mapping[str, SimulatedStore]
    backorders: Estimate
    mean_delay: Estimate

    def _table(self) -> Table:
        rows = [[name, repr(s.backorders), repr(s.fill_rate)] for name, s in self.stores.items()]
        users = ["All users", repr(self.backorders), "-"]
        return Table(["Store", "Backorders", "Fill rate"], [*rows, users])


class _Tally(NamedTuple):
    """One store in one run. Waits are hours of waiting per hour, and counts are per hour."""

    requests: float
    met_at_once: float
    waits: float
    users_requests: float
    users_waits: float
    pipeline: Floats


def simulate(
    item: Item,
    stock: Mapping[str, int],
    *,
    duration: float,
    runs: int = 40,
    seed: int = 0,
    delivery: Laws = None,
    repair: Laws = None,
    warm_up: float | None = None,
    confidence: float = 0.95,
) -> SimulatedRating:
    """Estimate the long-run indices by following every request, first come, first served.

    Times are fixed at the stores' own values. Each of `delivery` and `repair` is a dict from store
    names to a frozen SciPy distribution or a fixed time, which replaces that store's value.

    Args:
        item: The type and its stores.
        stock: The spares at each store, by name.
        duration: The hours observed in each run.
        runs: The number of independent runs, up to 1,000.
        seed: The same seed gives the same result.
        delivery: The shipping time, or at the top the source's turnaround.
        repair: The time of a local repair.
        warm_up: The hours left out at first, from full shelves. By default, ten times the sum of
            the mean times on the slowest route. Lengthen it for laws with long tails.
        confidence: The level of the intervals.

    Raises:
        InputError: If a value is out of range, or a distribution draws a negative time.
        TooLargeError: If demands × levels would exceed 2 million in a run, or 100 million in all.

    >>> from sparekit.echelons import Store
    >>> pump = Item("Pump", [Store("Site", delivery_time=1000, demand_rate=1e-3)])
    >>> round(simulate(pump, {"Site": 1}, duration=1e7).backorders.value, 2)  # 1/e
    0.37
    """
    spares, duration = spares_by_store(item, stock), check.positive("duration", duration)
    runs = check.whole("runs", runs, 2, _MAX_RUNS)
    confidence = check.number("confidence", confidence, 0.5, 0.999999)
    given = {"delivery": delivery, "repair": repair}
    levels, slowest = _routes(item, _mean_times(item, given))
    start = 10 * slowest if warm_up is None else check.duration("warm_up", warm_up)
    check.number("duration", duration, low=start * 1e-6)  # or the clock would lose its digits
    requests = (start + duration) * levels * sum(store.demand_rate for store in item.stores)
    if requests > min(_MAX_REQUESTS_IN_RUN, _MAX_REQUESTS / runs):
        raise check.TooLargeError(
            f"{runs} runs of about {requests:.3g} requests are too many: the limits are "
            f"{_MAX_REQUESTS_IN_RUN:,} in a run and {_MAX_REQUESTS:,} in all"
        )
    generator = np.random.default_rng(check.whole("seed", seed, high=2**53))
    draws = {name: _draws(item, name, laws, generator) for name, laws in given.items()}
    traffic = Traffic(item.stores, spares, draws, generator)
    tallies: dict[str, list[_Tally]] = {name: [] for name in spares}
    for _ in range(runs):
        for name, ledger in traffic.run(start + duration):
            tallies[name].append(_tally(ledger, start, start + duration))
    demands, waits = np.sum(
        [[(run.users_requests, run.users_waits) for run in own] for own in tallies.values()], axis=0
    ).T
    stores = {name: _estimates(own, confidence) for name, own in tallies.items()}
    return SimulatedRating(stores, _per(waits, 1, confidence), _per(waits, demands, confidence))


def _mean_times(item: Item, given: Mapping[str, Laws]) -> dict[str, float]:
    """Return each store's longer mean time. It is sampled, since a law need only have `rvs`."""
    draws = [_draws(item, name, laws, np.random.default_rng(0)) for name, laws in given.items()]
    return {
        store.name: max(
            math.fsum(own[store.name]() / _SAMPLE for _ in range(_SAMPLE)) for own in draws
        )
        for store in item.stores
    }


def _routes(item: Item, times: Mapping[str, float]) -> tuple[int, float]:
    """Return the most levels, and the most hours, on any route from the source."""
    stores, routes = {store.name: store for store in item.stores}, []
    for store in item.stores:
        route = [store]
        while (parent := route[-1].parent) is not None:
            route.append(stores[parent])
        routes.append([times[own.name] for own in route])
    return max(map(len, routes)), max(map(sum, routes))


def _draws(item: Item, name: str, laws: Laws, generator: np.random.Generator) -> dict[str, Draw]:
    given = by_store(item, name, {} if laws is None else laws, "distributions or times")
    fixed = {store.name: getattr(store, f"{name}_time") or 0.0 for store in item.stores}
    return {
        store: itertools.repeat(time).__next__
        if given.get(store) is None
        else stream(name, given[store], time, generator)
        for store, time in fixed.items()
    }


def _tally(ledger: Ledger, start: float, end: float) -> _Tally:
    made, seen, users = ledger.made, ledger.made >= start, ledger.from_user
    waits = np.clip(np.maximum(made, ledger.unit_ready), start, end) - np.maximum(made, start)
    sums = seen, seen & (ledger.unit_ready < made), waits, seen[users], waits[users]
    events = np.concatenate([made, ledger.arrivals])
    order = np.argsort(events, kind="stable")
    sizes = np.cumsum(np.concatenate([[0], np.where(order < len(made), 1, -1)]))
    spells = np.diff(np.clip(events[order], start, end), prepend=start, append=end)
    requests, met, waited, demands, felt = (float(own.sum()) / (end - start) for own in sums)
    return _Tally(requests, met, waited, demands, felt, np.bincount(sizes, spells) / (end - start))


def _estimates(runs: Sequence[_Tally], confidence: float) -> SimulatedStore:
    sizes = np.arange(max(len(run.pipeline) for run in runs))
    shares = np.array([np.pad(run.pipeline, (0, len(sizes) - len(run.pipeline))) for run in runs])
    requests, met, waits = np.array([(run.requests, run.met_at_once, run.waits) for run in runs]).T
    means = shares @ sizes
    if not requests.any():
        fill_rate = Estimate(1.0, 0.0, 1.0, 0.0)
    elif met.any() and (met < requests).any():
        fill_rate = _per(met, requests, confidence, most=1)
    else:  # all that is known is that the other outcome is rare
        fill_rate = proportion(len(runs) if met.any() else 0, len(runs), confidence)
    return SimulatedStore(
        pipeline=tuple(shares.mean(axis=0).tolist()),
        pipeline_mean=mean(means, confidence),
        pipeline_variance=mean(shares @ (sizes - means.mean()) ** 2, confidence),
        backorders=_per(waits, 1, confidence),
        fill_rate=fill_rate,
        mean_delay=_per(waits, requests, confidence),
    )


def _per(top: Floats, bottom: Floats | int, confidence: float, most: float = math.inf) -> Estimate:
    """Estimate a ratio of means, with the error of its linear part."""
    if not top.any() or not np.any(bottom):
        return Estimate(0.0, 0.0, most, 0.0)
    ratio = top.mean() / np.mean(bottom)
    return mean(ratio + (top - ratio * bottom) / np.mean(bottom), confidence, most)
