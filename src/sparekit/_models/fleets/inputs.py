"""A fleet, its service centre, and what the centre costs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeVar

from .. import validation as check
from ..display import Table, Tabular
from ..validation import MAX_UNITS, InputError

MAX_RESOURCE = 10**9

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Element:
    """A type of element, of which every site holds one.

    Args:
        name: Any text.
        life: :math:`T_0`, the mean life in hours of running. Nothing ages at a stopped site.
        trip_time: :math:`T_z`, the mean hours of a courier's trip to replace or collect one.
        repair_time: :math:`T_r`, the mean hours of a repairer's work on one.
        main: True if its failure stops the site, and False if it only degrades it.

    Raises:
        InputError: If a value is out of range.
    """

    name: str
    _: KW_ONLY
    life: float
    trip_time: float
    repair_time: float
    main: bool = True

    def __post_init__(self) -> None:
        with check.about(f"Element {check.name(self.name)!r}"):
            check.store(
                self,
                life=check.positive("life", self.life),
                trip_time=check.positive("trip_time", self.trip_time),
                repair_time=check.positive("repair_time", self.repair_time),
                main=check.one_of("main", self.main, (True, False)),
            )


@dataclass(frozen=True)
class Fleet:
    """Like sites, and the rules by which couriers serve them.

    Each missing element is a job, and couriers take jobs in the order in which they become
    ready. A job for an auxiliary element is set aside while its site is stopped.

    Args:
        sites: N, up to a million.
        elements: Any number of main and auxiliary types, with different names.
        priority: "main-first" puts jobs for main elements ahead of the rest. "equal" has one
            queue for all.
        dispatch: Under "at-once" a job is ready at the failure. If there is no spare, the trip
            only collects the failed element, and a second one brings the spare. With
            "main-first" a courier is also held back from auxiliary jobs for every stopped site.
            Under "with-spare" a job is ready only when it has a spare, and nobody is held back.

    Raises:
        InputError: If a value is out of range, or a name is repeated.
    """

    sites: int
    elements: Sequence[Element]
    _: KW_ONLY
    priority: Literal["main-first", "equal"] = "main-first"
    dispatch: Literal["at-once", "with-spare"] = "at-once"

    def __post_init__(self) -> None:
        check.store(
            self,
            sites=check.whole("sites", self.sites, 1, MAX_UNITS),
            elements=check.items("elements", self.elements, Element),
            priority=check.one_of("priority", self.priority, ("main-first", "equal")),
            dispatch=check.one_of("dispatch", self.dispatch, ("at-once", "with-spare")),
        )
        if len(set(names := [element.name for element in self.elements])) < len(names):
            raise check.refuse("elements", "types with different names", names)


@dataclass(frozen=True, kw_only=True, repr=False)
class Centre(Tabular):
    """The resources of a service centre.

    Args:
        couriers: v, who serve every type.
        repairers: r for each type, in the order of the fleet's elements.
        spares: L for each type, in the same order.

    Raises:
        InputError: If a count is not whole, or there is no courier or no repairer.
    """

    couriers: int
    repairers: Sequence[int]
    spares: Sequence[int]

    def __post_init__(self) -> None:
        check.store(
            self,
            couriers=check.whole("couriers", self.couriers, 1, MAX_RESOURCE),
            repairers=_each("repairers", self.repairers, _count(1)),
            spares=_each("spares", self.spares, _count(0)),
        )

    def _table(self) -> Table:
        row = ["Centre", str(self.couriers), listed(self.repairers), listed(self.spares)]
        return Table(["", "Couriers", "Repairers", "Spares"], [row])


@dataclass(frozen=True, kw_only=True)
class Costs:
    """What each resource costs to keep, in any money for any one length of time.

    Args:
        courier: Of one courier.
        repairers: Of one repairer of each type, in the order of the fleet's elements.
        spares: Of one spare of each type, in the same order.

    Raises:
        InputError: If a cost is not positive.
    """

    courier: float
    repairers: Sequence[float]
    spares: Sequence[float]

    def __post_init__(self) -> None:
        check.store(
            self,
            courier=check.positive("courier", self.courier),
            repairers=_each("repairers", self.repairers, check.positive),
            spares=_each("spares", self.spares, check.positive),
        )


def listed(counts: Iterable[object]) -> str:
    return ", ".join(map(str, counts))


def _count(low: int) -> Callable[[str, object], int]:
    return lambda field, value: check.whole(field, value, low, MAX_RESOURCE)


def _each(field: str, given: object, accept: Callable[[str, object], _Value]) -> tuple[_Value, ...]:
    if isinstance(given, str | Mapping | set) or not isinstance(given, Iterable):
        raise check.refuse(field, "a list with one number for each type", given)
    return tuple(accept(field, value) for value in given)


def expect(field: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise check.refuse(field, f"an object of class {kind.__name__}", value)


def check_lengths(fleet: Fleet, given: Centre | Costs) -> None:
    expect("fleet", fleet, Fleet)
    for field in ("repairers", "spares"):
        if len(values := getattr(given, field)) != len(fleet.elements):
            raise check.refuse(field, f"a list of {len(fleet.elements)}, one for each type", values)


def check_centre(fleet: Fleet, centre: Centre) -> None:
    expect("centre", centre, Centre)
    check_lengths(fleet, centre)
    if fleet.dispatch == "with-spare" and not all(centre.spares):
        expected = "1 or more of each type if couriers wait for a spare, or none is ever collected"
        raise check.refuse("spares", expected, centre.spares)


def by_type(field: str, given: Mapping[str, _Value], fleet: Fleet) -> list[_Value | None]:
    """Put values that are keyed by name into the order of the fleet's elements."""
    names = [element.name for element in fleet.elements]
    if not isinstance(given, Mapping) or not set(given) <= set(names):
        raise check.refuse(field, f"a dict whose keys are among {names}", given)
    return [given.get(name) for name in names]


def read_backlog(fleet: Fleet, backlog: Mapping[str, int] | None) -> list[int]:
    """Return each type's failed elements at the start. Auxiliary ones are at running sites."""
    given = by_type("backlog", {} if backlog is None else backlog, fleet)
    counts = [0 if n is None else check.whole("backlog", n, 0, fleet.sites) for n in given]
    pairs = list(zip(counts, fleet.elements, strict=True))
    stopped = sum(n for n, element in pairs if element.main)
    needed = stopped + max((n for n, element in pairs if not element.main), default=0)
    if needed > fleet.sites:
        raise InputError(f"backlog needs {needed} sites, but there are {fleet.sites}", "backlog")
    return counts
