"""Structures that count their working items."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass

from ..._numerics.decision_diagram import Diagrams
from .. import validation as check
from .base import Item, Structure, check_item, item_works
from .elements import Element


@dataclass(frozen=True, init=False, repr=False)
class KOutOfN(Structure):
    """Works while at least `required` of its items do.

    Args:
        required: k, the number that must *work*.
        items: Names, :class:`Unit` objects or structures.

    >>> round(KOutOfN(2, "a", "b", "c").reliability(0.9), 3)
    0.972
    """

    required: int
    items: tuple[Item, ...]

    def __init__(self, required: int, *items: Item) -> None:
        if not items:
            raise check.InputError(f"{type(self).__name__} needs at least one item")
        check.store(
            self,
            items=tuple(map(check_item, items)),
            required=check.whole("required", required, 1, len(items)),
        )

    def __repr__(self) -> str:
        shown = (self.required, *self.items) if type(self) is KOutOfN else self.items
        return f"{type(self).__name__}({', '.join(map(repr, shown))})"

    @property
    def _free(self) -> Sequence[Item]:
        return self.items

    @property
    def _kind(self) -> Hashable:
        return self.required

    def _works(self, failed: Collection[Element]) -> bool:
        return sum(item_works(item, failed) for item in self.items) >= self.required

    def _build(self, diagrams: Diagrams, build: Callable[[Item], int]) -> int:
        return diagrams.at_least(self.required, [build(item) for item in self.items])


class Series(KOutOfN):
    """Works while all of its items do."""

    def __init__(self, *items: Item) -> None:
        super().__init__(len(items), *items)


class Parallel(KOutOfN):
    """Works while any of its items does.

    >>> [sorted(path) for path in Parallel(Series("x", "y"), "z").minimal_paths()]
    [['z'], ['x', 'y']]
    """

    def __init__(self, *items: Item) -> None:
        super().__init__(1, *items)


@dataclass(frozen=True, init=False, repr=False)
class Functions(KOutOfN):
    """Several named functions, which may share elements. ``functions["name"]`` is one of them.

    Args:
        functions: What each function needs, by its name.
        required: How many must work for the system to count as up. By default, all.
    """

    names: tuple[str, ...]

    def __init__(self, functions: Mapping[str, Item], *, required: int | None = None) -> None:
        if not isinstance(functions, Mapping):
            raise check.refuse("functions", "a dict from names to structures", functions)
        KOutOfN.__init__(
            self, len(functions) if required is None else required, *functions.values()
        )
        check.store(self, names=tuple(map(check.name, functions)))

    def __getitem__(self, name: str) -> Structure:
        item = self.items[self.names.index(check.one_of("function", name, self.names))]
        return item if isinstance(item, Structure) else Series(item)

    def __repr__(self) -> str:
        functions = dict(zip(self.names, self.items, strict=True))
        return f"Functions({functions!r}, required={self.required})"

    @property
    def _fixed(self) -> Sequence[Item]:
        return self.items

    @property
    def _free(self) -> Sequence[Item]:
        return ()

    @property
    def _kind(self) -> Hashable:
        return self.required, self.names
