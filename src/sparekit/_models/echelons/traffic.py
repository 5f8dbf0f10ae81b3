"""One run of a tree of stores: when each request is made and met, and each unit comes in.

It uses none of the models' distributions or flows. Requests climb the tree at once. On the way
down, first come, first served means that a store's k-th request gets its k-th unit.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..._numerics.arrays import Floats
from ..._numerics.counts import Indices
from ..simulation.draws import Draw
from .stores import Store


class Ledger(NamedTuple):
    """One store's history. The first three arrays have an entry for each request, in order."""

    made: Floats
    unit_ready: Floats  # when the unit that meets it is at the store: −inf for the first spares
    from_user: Indices
    arrivals: Floats


class _Requests(NamedTuple):
    times: Floats
    origins: Indices  # the index of the child that made each, or −1 for a user
    passed_up: Indices
    below: Sequence["_Requests"]


class Traffic:
    """Plays out histories that start with full shelves."""

    def __init__(
        self,
        stores: Sequence[Store],
        spares: Mapping[str, int],
        draws: Mapping[str, Mapping[str, Draw]],
        generator: np.random.Generator,
    ) -> None:
        self._spares, self._draws, self._generator = spares, draws, generator
        self._children: dict[str | None, list[Store]] = {}
        for store in stores:
            self._children.setdefault(store.parent, []).append(store)

    def run(self, end: float) -> Iterator[tuple[str, Ledger]]:
        """Yield each store's ledger, which is complete up to the time `end`."""
        for top in self._children[None]:
            requests = self._climb(top, end)
            yield from self._serve(top, requests, requests.times[requests.passed_up])

    def _climb(self, store: Store, end: float) -> _Requests:
        own = self._generator.uniform(0, end, self._generator.poisson(store.demand_rate * end))
        below = [self._climb(child, end) for child in self._children.get(store.name, ())]
        streams = [own, *(child.times[child.passed_up] for child in below)]
        times = np.concatenate(streams)
        origins = np.repeat(np.arange(-1, len(below)), [len(stream) for stream in streams])
        order = np.argsort(times, kind="stable")
        passed_up = np.flatnonzero(self._generator.random(len(times)) >= store.local_share)
        return _Requests(times[order], origins[order], passed_up, below)

    def _serve(
        self, store: Store, requests: _Requests, shipped: Floats
    ) -> Iterator[tuple[str, Ledger]]:
        made, kept = requests.times, np.delete(requests.times, requests.passed_up)
        ends = [self._after(shipped, "delivery", store), self._after(kept, "repair", store)]
        arrivals = np.sort(np.concatenate(ends))
        ready = np.concatenate([np.full(self._spares[store.name], -np.inf), arrivals])[: len(made)]
        yield store.name, Ledger(made, ready, np.flatnonzero(requests.origins < 0), arrivals)
        met = np.maximum(made, ready)
        for index, child in enumerate(self._children.get(store.name, ())):
            yield from self._serve(child, requests.below[index], met[requests.origins == index])

    def _after(self, starts: Floats, activity: str, store: Store) -> Floats:
        draws = iter(self._draws[activity][store.name], None)
        times: Floats = np.fromiter(draws, float, len(starts))
        return starts + times
