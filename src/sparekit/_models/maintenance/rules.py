"""What ties the parts together beyond the tree: dependence, planned replacement and stocks."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from .. import validation as check
from ..strategies import Strategy
from .fields import names, text

_MAX_FACTOR = 1e6


@dataclass(frozen=True)
class Dependency:
    """How one part's failure harms others.

    Args:
        cause: The name of an element or a block.
        targets: One name or several. A block stands for every element in it.
        probability: That the cause's failure at once fails a target that is up, drawn for each.
        rate_factor: Multiplies the targets' sudden-failure rates while the cause is down.
        load_factor: Multiplies their loads likewise.
    """

    cause: str
    targets: str | Sequence[str]
    _: KW_ONLY
    probability: float = 0.0
    rate_factor: float = 1.0
    load_factor: float = 1.0

    def __post_init__(self) -> None:
        with check.about(f"Dependency on {text('cause', self.cause)!r}"):
            check.store(
                self,
                targets=names("targets", self.targets),
                probability=check.number("probability", self.probability, high=1),
                rate_factor=check.number("rate_factor", self.rate_factor, 1, _MAX_FACTOR),
                load_factor=check.number("load_factor", self.load_factor, 1, _MAX_FACTOR),
            )

    @property
    def _stresses(self) -> bool:
        return self.rate_factor > 1 or self.load_factor > 1


@dataclass(frozen=True)
class Replacement:
    """Planned replacement, of parts that may still work. Give `age` or `every`.

    Args:
        parts: One name or several, each of a part or of a type.
        age: The calendar hours since a part was last renewed at which it falls due.
        every: It falls due at each multiple of these hours, however new it is.
        mode: If given, a part that is due waits for the next start of this mode.
    """

    parts: str | Sequence[str]
    _: KW_ONLY
    age: float | None = None
    every: float | None = None
    mode: str | None = None

    def __post_init__(self) -> None:
        with check.about("Replacement"):
            check.store(self, parts=names("parts", self.parts))
            given = [field for field in ("age", "every") if getattr(self, field) is not None]
            if len(given) != 1:
                raise check.InputError("give either age or every, in hours")
            check.store(self, **{given[0]: check.positive(given[0], getattr(self, given[0]))})
            if self.mode is not None:
                text("mode", self.mode)


@dataclass(frozen=True)
class Stock:
    """A finite stock of one type. Deliveries take exponential times, and the oldest goes first.

    Args:
        spares: L, the number on a full shelf.
        strategy: Any of the book's strategies, such as :class:`sparekit.Periodic`.
    """

    spares: int
    strategy: Strategy

    def __post_init__(self) -> None:
        with check.about("Stock"):
            if not isinstance(self.strategy, Strategy):
                raise check.refuse("strategy", "a strategy, such as Periodic", self.strategy)
            check.store(self, spares=self.strategy._check_spares(self.spares))
