"""Two-terminal networks."""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass

from ..._numerics.decision_diagram import FALSE, TRUE, Diagrams
from .. import validation as check
from .base import Item, Structure, check_item, item_works
from .elements import Element


@dataclass(frozen=True)
class Network(Structure):
    """Works while working links join the source to the sink. Junctions never fail.

    Args:
        links: For each link, its two junctions and the item that it needs.
        source: The name of one junction.
        sink: The name of another.
        directed: Whether a link leads only from its first junction to its second.

    >>> round(Network.bridge("a", "b", "c", "d", "e").reliability(0.9), 5)
    0.97848
    """

    links: Sequence[tuple[str, str, Item]]
    _: KW_ONLY
    source: str
    sink: str
    directed: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.links, Iterable):
            raise check.refuse("links", "a list of (junction, junction, item)", self.links)
        links = []
        for link in self.links:
            if not isinstance(link, tuple | list) or len(link) != 3:
                raise check.refuse("a link", "(junction, junction, item)", link)
            links.append((check.name(link[0]), check.name(link[1]), check_item(link[2])))
        check.store(self, links=tuple(links))
        check.one_of("directed", self.directed, (False, True))
        if check.name(self.source) == check.name(self.sink):
            raise check.refuse("sink", "different from the source", self.sink)
        if not self._works(()):
            raise check.InputError(f"no links lead from {self.source!r} to {self.sink!r}", "links")

    @classmethod
    def bridge(cls, a: Item, b: Item, c: Item, d: Item, middle: Item) -> "Network":
        """Return the bridge with a then c on top, b then d below, and `middle` across."""
        links = [("in", "top", a), ("in", "low", b), ("top", "out", c), ("low", "out", d)]
        return cls([*links, ("top", "low", middle)], source="in", sink="out")

    @property
    def _fixed(self) -> Sequence[Item]:
        return [item for _, _, item in self.links]

    @property
    def _kind(self) -> Hashable:
        return tuple(link[:2] for link in self.links), self.source, self.sink, self.directed

    @property
    def _arcs(self) -> list[tuple[str, str, Item]]:
        back = [] if self.directed else [(end, start, item) for start, end, item in self.links]
        return [*self.links, *back]

    def _works(self, failed: Collection[Element]) -> bool:
        arcs = [(start, end) for start, end, item in self._arcs if item_works(item, failed)]
        reached = {self.source}
        while new := {end for start, end in arcs if start in reached} - reached:
            reached |= new
        return self.sink in reached

    def _build(self, diagrams: Diagrams, build: Callable[[Item], int]) -> int:
        arcs = [(start, end, build(item)) for start, end, item in self._arcs if start != self.sink]
        reached, previous = {self.source: TRUE}, {}  # type: ignore[var-annotated]
        while reached != previous:
            previous = dict(reached)
            for start, end, link in arcs:
                across = diagrams.choose(link, reached.get(start, FALSE), FALSE)
                reached[end] = diagrams.choose(across, TRUE, reached.get(end, FALSE))
        return reached[self.sink]
