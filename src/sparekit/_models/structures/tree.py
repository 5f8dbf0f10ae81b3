"""Branching trees, which must feed enough of their outputs."""

from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import KW_ONLY, dataclass

from ..._numerics.decision_diagram import FALSE, Diagrams
from .. import validation as check
from .base import Item, Node, Structure, check_item, item_works
from .elements import Element


@dataclass(frozen=True, init=False)
class Branch(Node):
    """A node of a :class:`Tree`, with all that it feeds. One that feeds nothing is an output.

    Args:
        item: What the node needs in order to work.
        feeds: Further branches, or items that are outputs.
    """

    item: Item
    feeds: tuple["Branch", ...]

    def __init__(self, item: Item, *feeds: "Branch | Item") -> None:
        branches = tuple(feed if isinstance(feed, Branch) else Branch(feed) for feed in feeds)
        check.store(self, item=check_item(item), feeds=branches)

    @property
    def _fixed(self) -> Sequence[Item]:
        return (self.item,)

    @property
    def _free(self) -> Sequence["Branch"]:
        return self.feeds

    @property
    def _kind(self) -> Hashable:
        return "branch"

    def _outputs(self, failed: Collection[Element]) -> int:
        if not item_works(self.item, failed):
            return 0
        return sum(feed._outputs(failed) for feed in self.feeds) if self.feeds else 1

    def _output_diagrams(self, diagrams: Diagrams, build: Callable[[Item], int]) -> list[int]:
        own = build(self.item)
        below = [node for feed in self.feeds for node in feed._output_diagrams(diagrams, build)]
        return [diagrams.choose(own, node, FALSE) for node in below] or [own]


@dataclass(frozen=True)
class Tree(Structure):
    """Works while enough outputs do. An output needs every node between it and the root.

    Args:
        root: The top :class:`Branch`.
        outputs: The least number of working outputs.

    >>> tree = Tree(Branch("hub", Branch("left", "a", "b"), Branch("right", "c", "d")), outputs=2)
    >>> tree.works(["left"]), tree.works(["left", "c"])
    (True, False)
    """

    root: Branch
    _: KW_ONLY
    outputs: int

    def __post_init__(self) -> None:
        if not isinstance(self.root, Branch):
            raise check.refuse("root", "a Branch", self.root)
        check.store(self, outputs=check.whole("outputs", self.outputs, 1, self.root._outputs(())))

    @property
    def _fixed(self) -> Sequence[Branch]:
        return (self.root,)

    @property
    def _kind(self) -> Hashable:
        return "tree", self.outputs

    def _works(self, failed: Collection[Element]) -> bool:
        return self.root._outputs(failed) >= self.outputs

    def _build(self, diagrams: Diagrams, build: Callable[[Item], int]) -> int:
        return diagrams.at_least(self.outputs, self.root._output_diagrams(diagrams, build))
