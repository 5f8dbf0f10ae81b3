"""The tree of a maintained system: elements, the blocks that hold them, and their repair."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from functools import cached_property

from .. import validation as check
from .fields import ByMode, by_mode, flag, names, text
from .laws import Time, checked_time

MAX_PARTS = 2000
MAX_LEVELS = 20


@dataclass(frozen=True, kw_only=True)
class Repair:
    """The timed actions that replace a part, in order. Each is a number of hours or a law.

    One crew does them all. The part is down from the start of `switch_off` to the end of
    `switch_on`, and removed during `remove` and `install`.
    """

    open_access: Time = 0.0
    switch_off: Time = 0.0
    remove: Time = 0.0
    install: Time = 0.0
    adjust: Time = 0.0
    switch_on: Time = 0.0

    def __post_init__(self) -> None:
        with check.about("Repair"):
            check.store(self, **{name: checked_time(name, getattr(self, name)) for name in ACTIONS})


ACTIONS = tuple(field.name for field in fields(Repair))


@dataclass(frozen=True)
class _Part:
    name: str
    _: KW_ONLY
    type: str | None = None
    modes: Sequence[str] | None = None
    repair: Repair | Time | None = None

    def __post_init__(self) -> None:
        with check.about(f"{type(self).__name__} {check.name(self.name)!r}"):
            if self.type is not None:
                text("type", self.type)
            if self.modes is not None:
                check.store(self, modes=names("modes", self.modes))
            if self.repair is not None and not isinstance(self.repair, Repair):
                check.store(self, repair=Repair(install=checked_time("repair", self.repair)))
            self._check()

    def _check(self) -> None:
        raise NotImplementedError

    @property
    def _type(self) -> str:
        return self.type or self.name


@dataclass(frozen=True, kw_only=True)
class Element(_Part):
    """A part with nothing inside it. It fails suddenly, or wears out, or is failed by another.

    `rate`, `load` and `detection` are each one number, or a dict from modes to numbers.

    Args:
        name: Unique in the tree.
        type: The name of its spares. By default, its own name.
        modes: The modes in which it is on. By default, whenever its block is.
        repair: A :class:`Repair`, or just the time to install. By default it takes no time.
        rate: The rate of sudden failures while it is on, per hour.
        life: The load-weighted hours at which it wears out: a number or a law. By default, never.
        load: The hours of life that one hour uses while it is on.
        idle_rate: The rate while it is off, or a cold reserve.
        idle_load: The load while it is off, or a cold reserve.
        storage_load: The load on the shelf of a finite :class:`Stock`.
        indicator: Whether its failure shows at once. If not, the failure is hidden.
        detection: The probability that an inspection finds its hidden failure.
        replaced_with: The name of a block around it, which is replaced whole when it fails.
    """

    rate: ByMode = 0.0
    life: Time | None = None
    load: ByMode = 1.0
    idle_rate: float = 0.0
    idle_load: float = 0.0
    storage_load: float = 0.0
    indicator: bool = True
    detection: ByMode = 1.0
    replaced_with: str | None = None

    def _check(self) -> None:
        check.store(
            self,
            rate=by_mode("rate", self.rate),
            load=by_mode("load", self.load),
            detection=by_mode("detection", self.detection, high=1),
            indicator=flag("indicator", self.indicator),
        )
        for field in ("idle_rate", "idle_load", "storage_load"):
            check.store(self, **{field: check.number(field, getattr(self, field))})
        if self.life is not None:
            check.store(self, life=checked_time("life", self.life) or check.positive("life", 0))
        if self.replaced_with is not None:
            text("replaced_with", self.replaced_with)


@dataclass(frozen=True)
class Block(_Part):
    """Parts that work together: a block, a subsystem or the whole system.

    It is down while fewer than `required` of its parts are up, whatever the mode. The first
    `required` parts that are up do the work, and any reserve can stand in for any of them. With
    `required` above 1, that is sliding redundancy.

    Args:
        name: Unique in the tree.
        parts: Elements and blocks, the main ones first.
        type: The name of its spares, if it is replaced whole. By default, its own name.
        modes: The modes in which it is on. By default, whenever the block around it is.
        repair: How it is replaced whole, as for an :class:`Element`. By default it never is.
        required: How many parts it needs. By default all of them, in series.
        standby: "hot", "cold", or the share from 0 to 1 for a warm reserve. A reserve's rates and
            loads lie that share of the way from their idle values to their working ones.
        indicator: Whether the hidden failures inside it show when it goes down.
        stops_when_down: Whether everything inside it is switched off while it is down.
    """

    parts: Sequence["Element | Block"]
    _: KW_ONLY
    required: int | None = None
    standby: str | float = "hot"
    indicator: bool = False
    stops_when_down: bool = False

    def _check(self) -> None:
        try:
            parts = check.items("parts", self.parts, _Part)
        except check.InputError:
            expected = "a list of one or more elements and blocks"
            raise check.refuse("parts", expected, self.parts) from None
        check.standby_load(self.standby)
        check.store(self, parts=parts, indicator=flag("indicator", self.indicator))
        check.store(self, stops_when_down=flag("stops_when_down", self.stops_when_down))
        if self.required is not None:
            check.store(self, required=check.whole("required", self.required, 1, len(parts)))
        size, levels = self._extent
        if size > MAX_PARTS:
            raise check.TooLargeError(f"it has more parts than the limit of {MAX_PARTS:,}", "parts")
        if levels > MAX_LEVELS:
            raise check.TooLargeError(f"it has more levels than the limit of {MAX_LEVELS}", "parts")

    @cached_property
    def _extent(self) -> tuple[int, int]:
        """The numbers of its parts and levels, counting itself."""
        inner = [part._extent if isinstance(part, Block) else (1, 1) for part in self.parts]
        return 1 + sum(size for size, _ in inner), 1 + max(levels for _, levels in inner)


def walk(
    part: Element | Block, around: tuple[Block, ...] = ()
) -> Iterator[tuple[Element | Block, tuple[Block, ...]]]:
    """Yield each part before those inside it, with the blocks around it, outermost first."""
    yield part, around
    if isinstance(part, Block):
        for inner in part.parts:
            yield from walk(inner, (*around, part))
