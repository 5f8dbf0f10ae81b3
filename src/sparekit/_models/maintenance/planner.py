"""The planned replacements of one run."""

from typing import TypeAlias

from ..simulation.agenda import Event
from .rules import Replacement
from .scene import Scene
from .tree import Node, Tree
from .workshop import Workshop

#: A part, the position of a rule among its own, and how many times that rule has fallen due.
_Due: TypeAlias = tuple[Node, int, int]


class Planner:
    def __init__(self, scene: Scene, tree: Tree, workshop: Workshop) -> None:
        self._scene, self._tree, self._workshop = scene, tree, workshop
        self._timers: dict[tuple[int, int], Event] = {}
        #: The rules that wait for the start of a mode.
        self._waiting: dict[tuple[int, int], Replacement] = {}
        self._last_starts: dict[str, float] = {}  # of each mode
        for node in tree.nodes:
            for position, rule in enumerate(node.place.replacements):
                self._set_timer((node, position, 1), rule.age or rule.every or 0)

    def renewed(self, unit: Node) -> None:
        """Start the ages of a part, and of those inside it, again."""
        for node in self._tree.nodes[unit.place.index : unit.place.end]:
            for position, rule in enumerate(node.place.replacements):
                if rule.age:
                    self._scene.cancel(self._timers[node.place.index, position])
                    self._waiting.pop((node.place.index, position), None)
                    self._set_timer((node, position, 1), self._scene.now + rule.age)

    def mode_started(self, name: str) -> None:
        self._last_starts[name] = self._scene.now
        for index, position in sorted(self._waiting):  # so a block goes before its own parts
            if self._waiting[index, position].mode == name:
                del self._waiting[index, position]
                self._workshop.call(self._tree.nodes[index], planned=True)

    def _set_timer(self, due: _Due, time: float) -> None:
        self._timers[due[0].place.index, due[1]] = self._scene.add(time, self._fall_due, due)

    def _fall_due(self, due: _Due) -> None:
        node, position, count = due
        rule = node.place.replacements[position]
        if rule.every:
            self._set_timer((node, position, count + 1), rule.every * (count + 1))
        if rule.mode is None or self._last_starts.get(rule.mode) == self._scene.now:
            self._workshop.call(node, planned=True)
        else:
            self._waiting[node.place.index, position] = rule
