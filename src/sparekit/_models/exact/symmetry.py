"""Finding the parts of a structure that are interchangeable, so that their states can be lumped.

Two children of one node are interchangeable if they are built alike from units of the same types
and ranks, and those units appear nowhere else. The links of a network are not permuted.
"""

import math
from collections import Counter
from collections.abc import Hashable, Mapping
from typing import NamedTuple

from ..parts import Part
from ..structures.base import Node, leaves
from ..structures.elements import Element, Unit


class _Shape(NamedTuple):
    key: Hashable
    units: list[Unit]  # those that move with it, in an order that matches any like shape's
    patterns: int


class Symmetry:
    """The symmetries of the units of some parts. All other elements stay where they are.

    `conditions` gives the number of conditions that a unit of each of those parts can be in.
    """

    def __init__(self, structure: Node, conditions: Mapping[Part, int]) -> None:
        #: Lists of interchangeable blocks, inner ones first.
        self.classes: list[list[list[Unit]]] = []
        self._parts = {part.name: (part, count) for part, count in conditions.items()}
        self._appearances = Counter(leaves(structure))
        repeated = [
            self._parts[element.part][1]
            for element, count in self._appearances.items()
            if count > 1 and isinstance(element, Unit) and element.part in self._parts
        ]
        #: The number of different ways to give each unit a condition.
        self.patterns = self._shape(structure).patterns * math.prod(repeated)

    def _shape(self, item: Node | Element) -> _Shape:
        if not isinstance(item, Node):
            return self._leaf(item)
        fixed = [self._shape(child) for child in item._fixed]
        alike: dict[Hashable, list[_Shape]] = {}
        for child in item._free:
            shape = self._shape(child)
            alike.setdefault(shape.key, []).append(shape)
        families = sorted(alike.values(), key=lambda family: repr(family[0].key))
        patterns = math.prod(shape.patterns for shape in fixed)
        for family in families:
            patterns *= math.comb(family[0].patterns + len(family) - 1, len(family))
            if len(family) > 1 and family[0].units:
                self.classes.append([shape.units for shape in family])
        ordered = [*fixed, *(shape for family in families for shape in family)]
        key = item._kind, tuple(shape.key for shape in ordered)
        return _Shape(key, [unit for shape in ordered for unit in shape.units], patterns)

    def _leaf(self, element: Element) -> _Shape:
        if isinstance(element, str) or element.part not in self._parts:
            return _Shape(element, [], 1)
        if self._appearances[element] > 1:
            return _Shape(element, [], 1)
        part, conditions = self._parts[element.part]
        rank = part.priority.ranks[element.number - 1] if part.priority else 0
        return _Shape(("unit", part.name, rank), [element], conditions)
