"""A part type's tree of stores, and the flows of requests through it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from .. import validation as check

MAX_STORES = 1000
MAX_LEVELS = 50
MAX_PIPELINE = 500  # a store's mean pipeline when there are no spares anywhere


@dataclass(frozen=True)
class Store:
    """One store, as one part type sees it.

    Its requests come from its own users and from the stores below it. Each brings a failed unit,
    which is either repaired here, or passed up with an order for one good unit.

    Args:
        name: Any text.
        delivery_time: :math:`T_d`, in hours: the shipping time from the parent, once it has a
            unit. With no parent, it is the whole turnaround of the source, which never runs out.
        parent: The name of the store that refills this one.
        demand_rate: d, the demands per hour of this store's own users.
        local_share: a, the share of all its requests whose unit is repaired here.
        repair_time: :math:`T_r`, the mean time of such a repair, in hours. A local share needs it.
        barred: Whether the type may not be stocked here. Units then only pass through.

    Raises:
        InputError: If a value is out of range.
    """

    name: str
    _: KW_ONLY
    delivery_time: float
    parent: str | None = None
    demand_rate: float = 0.0
    local_share: float = 0.0
    repair_time: float | None = None
    barred: bool = False

    def __post_init__(self) -> None:
        with check.about(f"Store {check.name(self.name)!r}"):
            if not isinstance(self.parent, str | None):
                raise check.refuse("parent", "the name of a store, or None", self.parent)
            check.store(
                self,
                delivery_time=check.duration("delivery_time", self.delivery_time),
                demand_rate=check.duration("demand_rate", self.demand_rate),
                local_share=check.number("local_share", self.local_share, high=1),
                barred=check.one_of("barred", self.barred, (False, True)),
            )
            if self.local_share or self.repair_time is not None:
                check.store(self, repair_time=check.duration("repair_time", self.repair_time))


@dataclass(frozen=True)
class Flow:
    """What passes through one store, whatever the stocks are."""

    store: Store
    rate: float  # of all requests
    below: tuple["Flow", ...]

    @property
    def order_rate(self) -> float:
        return self.rate * (1 - self.store.local_share)

    @property
    def moving(self) -> float:
        """The mean number of units in local repair or on their way."""
        in_repair = self.rate * self.store.local_share * (self.store.repair_time or 0)
        return in_repair + self.order_rate * self.store.delivery_time

    def share(self, rate: float) -> float:
        """Return the share of this store's requests that a stream of this rate makes up."""
        return rate / self.rate if rate else 0.0


@dataclass(frozen=True)
class Item:
    """A part type, with the stores that it moves through.

    Args:
        name: Any text.
        stores: Up to 1,000, on up to 50 levels, in any order. Several may have no parent, as
            single kits do.
        price: The cost of one spare, at any store.

    Raises:
        InputError: If names repeat, a parent is missing, or parents form a loop.
        TooLargeError: Past those limits, or if a mean pipeline exceeds 500 with no spares.
    """

    name: str
    stores: Sequence[Store]
    _: KW_ONLY
    price: float = 1.0

    def __post_init__(self) -> None:
        with check.about(f"Item {check.name(self.name)!r}"):
            stores = check.items("stores", self.stores, Store)
            check.store(self, stores=stores, price=check.positive("price", self.price))
            if len(stores) > MAX_STORES:
                raise check.TooLargeError(f"it has over {MAX_STORES:,} stores", "stores")
            require_distinct("stores", [store.name for store in stores])
            _check_parents({store.name: store.parent for store in stores})
            for top in flows(self):
                _check_pipelines(top, 0)


def flows(item: Item) -> tuple[Flow, ...]:
    """Return the flows of the stores with no parent. Each holds those below it."""
    children: dict[str | None, list[Store]] = {}
    for store in item.stores:
        children.setdefault(store.parent, []).append(store)

    def flow(store: Store) -> Flow:
        below = tuple(map(flow, children.get(store.name, ())))
        return Flow(store, store.demand_rate + sum(child.order_rate for child in below), below)

    return tuple(map(flow, children[None]))


def checked_item(item: object) -> Item:
    if not isinstance(item, Item):
        raise check.refuse("item", "an Item", item)
    return item


def by_store(item: Item, field: str, given: object, values: str) -> Mapping[str, object]:
    """Check for a dict whose keys name the item's stores."""
    if not isinstance(given, Mapping):
        raise check.refuse(field, f"a dict from store names to {values}", given)
    names = {store.name for store in item.stores}
    for name in given:
        if name not in names:
            raise check.InputError(f"{field} lists {name!r}, which {item.name!r} lacks", field)
    return given


def spares_by_store(item: Item, stock: object) -> dict[str, int]:
    """Return every store's spares. A store that is not listed has none."""
    given, spares = by_store(checked_item(item), "stock", stock, "numbers of spares"), {}
    for store in item.stores:
        with check.about(f"Store {store.name!r}"):
            spares[store.name] = check.whole("spares", given.get(store.name, 0))
            if store.barred and spares[store.name]:
                raise check.refuse("spares", "0 where the type is barred", spares[store.name])
    return spares


def require_distinct(field: str, names: Sequence[str]) -> None:
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise check.InputError(f"{count} {field} are named {name!r}", field)


def _check_parents(parents: Mapping[str, str | None]) -> None:
    for name in parents:
        route = [name]
        while (parent := parents[route[-1]]) is not None:
            if parent not in parents:
                raise check.refuse("parent", "the name of one of its stores", parent)
            if parent in route:
                raise check.InputError(f"the parents of {parent!r} lead back to it", "parent")
            route.append(parent)
            if len(route) > MAX_LEVELS:
                raise check.TooLargeError(f"it has over {MAX_LEVELS} levels", "stores")


def _check_pipelines(flow: Flow, waiting: float) -> None:
    if (mean := flow.moving + waiting) > MAX_PIPELINE:
        raise check.TooLargeError(
            f"with no spares, the mean pipeline of {flow.store.name!r} is {mean:g}, and the limit "
            f"is {MAX_PIPELINE}; are the rates per hour?"
        )
    for child in flow.below:
        _check_pipelines(child, flow.share(child.order_rate) * mean)
