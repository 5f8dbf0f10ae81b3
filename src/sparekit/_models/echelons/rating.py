"""The long-run indices of one type's stock."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from ..._numerics import counts
from ..._numerics.arrays import Floats
from .. import validation as check
from ..display import Table, Tabular, format_number
from .pipelines import Method, checked_method, never_short, pipelines
from .stores import Flow, Item, flows, spares_by_store


@dataclass(frozen=True)
class StoreRating:
    """One store's indices. They cover all its requests, from users and from stores below.

    Attributes:
        spares: L, the number on a full shelf.
        request_rate: Λ, per hour.
        pipeline: P(X = 0), P(X = 1), …, where X counts the units in repair or on order.
        pipeline_mean: E[X].
        pipeline_variance: Var X.
        backorders: B = E[max(X − L, 0)], the mean number of requests waiting.
        fill_rate: P(X < L), the share of requests met at once from this shelf.
        miss_rate: Its complement, accurate when small.
        mean_delay: Δt = B/Λ, in hours; 0 if there are no requests.
    """

    spares: int
    request_rate: float
    pipeline: tuple[float, ...] = field(repr=False)
    pipeline_mean: float
    pipeline_variance: float
    backorders: float
    fill_rate: float
    miss_rate: float
    mean_delay: float


@dataclass(frozen=True, repr=False)
class Rating(Tabular):
    """The result of :func:`evaluate`.

    Attributes:
        stores: Each store's :class:`StoreRating`, by name.
        backorders: The mean number of users' demands waiting, at all stores together. A store
            that waits for its parent counts only through the delay that it passes on.
        mean_delay: The mean wait of a user's demand, in hours.
    """

    stores: Mapping[str, StoreRating]
    backorders: float
    mean_delay: float

    def _table(self) -> Table:
        def row(name: str, own: StoreRating) -> list[str]:
            pipeline = own.spares, own.pipeline_mean, own.pipeline_variance
            service = own.backorders, own.fill_rate, own.mean_delay
            return [name, *map(format_number, (*pipeline, *service))]

        spares = sum(own.spares for own in self.stores.values())
        users = spares, None, None, self.backorders, None, self.mean_delay
        header = ["Store", "Spares", "Pipeline", "Variance", "Backorders", "Fill rate", "Delay, h"]
        rows = [row(name, own) for name, own in self.stores.items()]
        return Table(header, [*rows, ["All users", *map(format_number, users)]])


def evaluate(item: Item, stock: Mapping[str, int], *, method: Method = "exact") -> Rating:
    """Rate one type's stock, from the top of its tree down.

    A store's pipeline X is a Poisson count of units in repair or on the way, plus its share of its
    parent's backorders. "metric" takes X as Poisson. "vari-metric" takes it as negative binomial,
    with the variance that the parent implies. "exact" splits the parent's backorders binomially.

    That is exact, at any depth, if demands are Poisson and go on during a shortage, requests are
    met first come, first served, stores do not lend sideways, and shipping times between stores
    are fixed. Repairs and the source's turnaround must be independent and never queue, but may
    have any distribution. Small results keep their digits down to 1e-100.

    Args:
        item: The type and its stores.
        stock: The spares L at each store, by name. A store that is not listed has none.
        method: "exact", "vari-metric" or "metric".

    Raises:
        InputError: If the stock names an unknown store, or puts spares in a barred one.

    >>> from sparekit.echelons import Store
    >>> depot = Store("Depot", delivery_time=1000)
    >>> site = Store("Site", parent="Depot", delivery_time=100, demand_rate=1e-3)
    >>> round(evaluate(Item("Pump", [depot, site]), {"Depot": 1}).backorders, 4)  # 1/e + 0.1
    0.4679
    """
    spares, method = spares_by_store(item, stock), checked_method(method)

    def walk(flow: Flow, above: Floats, share: float) -> Iterator[tuple[str, StoreRating]]:
        pipeline, level = pipelines(above, share, flow.moving, method), spares[flow.store.name]
        waiting = counts.excess(pipeline, np.array([0]), np.array([level]))
        yield flow.store.name, _rate(pipeline, level, flow.rate)
        for child in flow.below:
            yield from walk(child, waiting, flow.share(child.order_rate))

    with check.within_limits(f"Item {item.name!r}"):
        found = dict(pair for top in flows(item) for pair in walk(top, never_short(), 0))
    felt = sum(store.demand_rate * found[store.name].mean_delay for store in item.stores)
    demand = sum(store.demand_rate for store in item.stores)
    return Rating({name: found[name] for name in spares}, felt, felt / demand if demand else 0.0)


def _rate(pipeline: Floats, spares: int, rate: float) -> StoreRating:
    mean, variance = counts.moments(pipeline)
    backorders = float(counts.mean_excesses(pipeline, spares)[0, -1])
    met, missed = float(pipeline[0, :spares].sum()), float(pipeline[0, spares:].sum())
    return StoreRating(
        spares=spares,
        request_rate=rate,
        pipeline=tuple(pipeline[0].tolist()),
        pipeline_mean=float(mean[0]),
        pipeline_variance=float(variance[0]),
        backorders=backorders,
        fill_rate=met / (met + missed),
        miss_rate=missed / (met + missed),
        mean_delay=backorders / rate if rate else 0.0,
    )
