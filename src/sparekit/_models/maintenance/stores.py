"""The finite stocks of one run."""

import functools
import math
from collections import deque
from collections.abc import Callable
from typing import Generic, TypeVar

from ..simulation.agenda import Event
from ..simulation.supplier import Supplier
from .rules import Stock
from .scene import Scene

_Claim = TypeVar("_Claim")


class _Store(Generic[_Claim]):
    def __init__(self, stock: Stock, delivery: Callable[[], float]) -> None:
        self.supplier = Supplier(stock.strategy, stock.spares, delivery)
        self.shelf = deque([0.0] * stock.spares)  # when each spare came
        self.waiting: deque[_Claim] = deque()
        self.arrival: Event | None = None
        self.holders_down = 0


class Stores(Generic[_Claim]):
    """Meets each claim, now or later, by calling `supply` with it and the spare's hours shelved."""

    def __init__(self, scene: Scene, supply: Callable[[_Claim, float], None]) -> None:
        self._scene, self._supply = scene, supply
        self._stores: dict[str, _Store[_Claim]] = {}
        self.waiting = 0
        for name, stock in scene.layout.model.stocks.items():
            delivery = functools.partial(self._delivery_time, name)
            store = self._stores[name] = _Store(stock, delivery)
            if period := stock.strategy._reset_period:
                scene.add(period, self._visit, (store, period, 1))

    def claim(self, kind: str, claim: _Claim) -> None:
        if (store := self._stores.get(kind)) is None:
            self._supply(claim, 0.0)
            return
        if store.shelf:
            self._supply(claim, self._scene.now - store.shelf.popleft())
        else:
            store.waiting.append(claim)
            self._scene.tally.shortages += 1
            self._count_waiting(1)
        self._review(store)

    def notice(self, kind: str, down: bool) -> None:
        """The part of the system that holds a type has gone down, or come up."""
        store = self._stores[kind]
        store.holders_down += 1 if down else -1
        self._review(store)

    def _delivery_time(self, name: str) -> float:
        mean: float = getattr(self._stores[name].supplier.strategy, "delivery_time")  # noqa: B009
        return -mean * math.log1p(-self._scene.uniform("delivery", name)())

    def _review(self, store: _Store[_Claim]) -> None:
        scene, arrivals = self._scene, store.supplier
        arrivals.review(scene.now, len(store.shelf), len(store.waiting), store.holders_down > 0)
        scene.cancel(store.arrival)
        if arrivals.arrivals:
            store.arrival = scene.add(arrivals.arrivals[0], self._deliver, store)

    def _deliver(self, store: _Store[_Claim]) -> None:
        store.supplier.arrivals.pop(0)
        if store.supplier.strategy._refills_every_type:
            for each in self._stores.values():
                self._refill(each)
        else:
            self._receive(store, store.supplier.load(len(store.shelf), len(store.waiting)))

    def _visit(self, visit: tuple[_Store[_Claim], float, int]) -> None:
        store, period, number = visit
        self._refill(store)
        self._scene.add(period * (number + 1), self._visit, (store, period, number + 1))

    def _refill(self, store: _Store[_Claim]) -> None:
        store.supplier.arrivals.clear()
        self._receive(store, store.supplier.spares - len(store.shelf) + len(store.waiting))

    def _receive(self, store: _Store[_Claim], units: int) -> None:
        for _ in range(units):
            if store.waiting:
                self._count_waiting(-1)
                self._supply(store.waiting.popleft(), 0.0)
            else:
                store.shelf.append(self._scene.now)
        self._review(store)

    def _count_waiting(self, change: int) -> None:
        tally = self._scene.tally
        self.waiting += change
        tally.spare_wait -= change * (self._scene.now - tally.start)
