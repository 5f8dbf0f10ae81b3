"""What every structure can tell: whether it works, its paths and cuts, and their probabilities."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._numerics.arrays import Floats, unwrap
from ..._numerics.decision_diagram import FALSE, MAX_TERMS, TRUE, Diagrams
from .. import validation as check
from .elements import Element, Unit, type_of

Chances = ArrayLike | Mapping[Any, ArrayLike]


class Importance(NamedTuple):
    """How much one element matters."""

    #: The probability that the element decides whether the structure works, ∂R/∂p.
    birnbaum: float
    #: The probability, given that the structure has failed, that mending this element cures it.
    criticality: float


class Node(ABC):
    """Anything with children. Those in `_free` can be reordered without changing the logic."""

    @property
    def _fixed(self) -> Sequence["Node | Element"]:
        return ()

    @property
    def _free(self) -> Sequence["Node | Element"]:
        return ()

    @property
    @abstractmethod
    def _kind(self) -> Hashable:
        """Equal for two nodes that would be alike if their children were."""


class Structure(Node):
    """The base of all structures. They nest freely, and an element may appear more than once.

    Each kind of structure has the methods below. The probabilities here are for independent
    elements. Units that share a stock are not independent: for them, use :func:`sparekit.exact`.
    """

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        """The different elements, in order of first appearance."""
        return tuple(dict.fromkeys(leaves(self)))

    def works(self, failed: Iterable[Element] = ()) -> bool:
        """The structure function: whether it works when these elements have failed."""
        down = {failed} if isinstance(failed, str | Unit) else set(failed)
        self._check_known("failed", down)
        return self._works(down)

    def minimal_paths(self) -> list[frozenset[Element]]:
        """The least sets of elements whose working is enough, shortest first."""
        return self._minimal_sets(TRUE)

    def minimal_cuts(self) -> list[frozenset[Element]]:
        """The least sets of elements whose failure stops the structure, shortest first."""
        return self._minimal_sets(FALSE)

    def disjoint_terms(self) -> list[dict[Element, bool]]:
        """The ways to work, as terms that exclude one another, so that their probabilities add.

        In a term, True means that the element works and False that it has failed.
        """
        diagrams, root = self._diagram
        with check.within_limits("the structure"):
            routes = diagrams.routes(root)
        return [{self.elements[level]: up for level, up in route.items()} for route in routes]

    def reliability(self, p: Chances) -> float | Floats:
        """The probability of working, from the elements' probabilities `p` of working.

        Give one value for all elements, or a dict by element. A type's name covers its units.
        The values may be arrays.
        """
        up = self._chances("p", p)
        return self._probability(up, [1 - chance for chance in up], TRUE)

    def unreliability(self, q: Chances) -> float | Floats:
        """The probability of failure, from the elements' probabilities `q` of *failure*."""
        down = self._chances("q", q)
        return self._probability([1 - chance for chance in down], down, FALSE)

    def importance(self, q: float | Mapping[Any, float]) -> dict[Element, Importance]:
        """The importance of each element, from the elements' probabilities `q` of failure.

        With q = 0.5, Birnbaum's measure is the structural importance.
        """
        (diagrams, root), down = self._diagram, self._chances("q", q)
        if any(chance.ndim for chance in down):
            raise check.refuse("q", "one probability for each element", q)
        up, total, result = [1 - chance for chance in down], float(self.unreliability(q)), {}
        for level, element in enumerate(self.elements):
            with check.within_limits("the structure"):
                without, within = (
                    diagrams.restrict(root, *m) for m in ((1 << level, 0), (0, 1 << level))
                )
                decisive = diagrams.choose(without, FALSE, within)
            birnbaum = float(diagrams.probability(decisive, up, down))
            result[element] = Importance(birnbaum, birnbaum * float(down[level]) / (total or 1))
        return result

    def survival_signature(self) -> Floats:
        """Φ[f₁, f₂, …]: the share of ways to lose so many units of each type that leave it working.

        The axes are the types, in order of first appearance.
        """
        levels: dict[str, list[int]] = {}
        for level, element in enumerate(self.elements):
            levels.setdefault(type_of(element), []).append(level)
        if math.prod(len(own) + 1 for own in levels.values()) > MAX_TERMS:
            raise check.TooLargeError(f"the signature would have more than {MAX_TERMS:,} entries")
        diagrams, root = self._diagram
        shares = {root: np.ones(())}
        for own in levels.values():
            previous, shares = shares, {}
            for node, share in previous.items():
                with check.within_limits("the structure"):
                    tally = diagrams.tally(node, own)
                for (rest, lost), ways in tally.items():
                    table = shares.setdefault(rest, np.zeros((*share.shape, len(own) + 1)))
                    table[..., lost] += share * (ways / math.comb(len(own), lost))
        return shares[TRUE]

    @abstractmethod
    def _works(self, failed: Collection[Element]) -> bool:
        """Evaluate directly. The simulator uses this, and so does not depend on the diagram."""

    @abstractmethod
    def _build(self, diagrams: Diagrams, build: Callable[["Item"], int]) -> int:
        """Return the decision diagram, given a way to get those of the items."""

    @cached_property
    def _diagram(self) -> tuple[Diagrams, int]:
        diagrams = Diagrams()
        levels = {element: level for level, element in enumerate(self.elements)}
        with check.within_limits("the structure"):
            return diagrams, compile_item(self, diagrams, levels)

    @property
    def _relevant(self) -> set[Element]:
        """The elements that can make a difference."""
        diagrams, root = self._diagram
        mask = diagrams.support(root)
        return {element for level, element in enumerate(self.elements) if mask >> level & 1}

    def _minimal_sets(self, outcome: int) -> list[frozenset[Element]]:
        diagrams, root = self._diagram
        with check.within_limits("the structure"):
            masks = diagrams.minimal_sets(root, outcome)
        sets = [[i for i in range(mask.bit_length()) if mask >> i & 1] for mask in masks]
        sets.sort(key=lambda levels: (len(levels), levels))
        return [frozenset(self.elements[level] for level in levels) for levels in sets]

    def _probability(self, up: list[Floats], down: list[Floats], outcome: int) -> float | Floats:
        diagrams, root = self._diagram
        return unwrap(np.minimum(diagrams.probability(root, up, down, outcome), 1.0))

    def _chances(self, field: str, given: Chances) -> list[Floats]:
        if not isinstance(given, Mapping):
            return [check.probabilities(field, given)] * len(self.elements)
        self._check_known(field, given.keys() - map(type_of, self.elements))
        return [
            check.probabilities(f"{field}[{e!r}]", given.get(e, given.get(type_of(e))))
            for e in self.elements
        ]

    def _check_known(self, field: str, named: Iterable[object]) -> None:
        if unknown := set(named).difference(self.elements):
            raise check.InputError(f"the structure has no element {unknown.pop()!r}", field)


Item = Structure | Element


def check_item(item: object) -> Item:
    if isinstance(item, Structure | Unit) or (isinstance(item, str) and item.strip()):
        return item
    advice = "; put * before a list" if isinstance(item, list | tuple) else ""
    raise check.InputError(f"an item must be a name, a Unit or a structure, not {item!r}{advice}")


def leaves(item: Node | Element) -> Iterator[Element]:
    """Yield every appearance of an element."""
    if isinstance(item, Node):
        for child in (*item._fixed, *item._free):
            yield from leaves(child)
    else:
        yield item


def item_works(item: Item, failed: Collection[Element]) -> bool:
    return item._works(failed) if isinstance(item, Structure) else item not in failed


def compile_item(item: Item, diagrams: Diagrams, levels: Mapping[Element, int]) -> int:
    if isinstance(item, Structure):
        return item._build(diagrams, lambda child: compile_item(child, diagrams, levels))
    return diagrams.variable(levels[item])
