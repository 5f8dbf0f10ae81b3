"""One run: failures, their consequences and their discovery, from one tally to the next."""

from collections import deque

from .. import validation as check
from .layout import Layout
from .parts import Element
from .planner import Planner
from .scene import Scene
from .tally import DEPENDENT, SUDDEN, Tally
from .tree import Node, Tree
from .workshop import Workshop

MAX_EVENTS = 10_000_000  # in one run, or one batch
_WORDS = ("fails suddenly", "wears out", "is failed by another part")


class History:
    def __init__(self, layout: Layout, seed: int, run: int, horizon: float) -> None:
        self.scene = scene = Scene(layout, seed, run, horizon)
        self.tree = Tree(scene, self._on_failure)
        self.workshop = Workshop(scene, self._switch_off, self._renew)
        self._planner = Planner(scene, self.tree, self.workshop)
        self._hidden: dict[int, Node] = {}
        self._failed_since: float | None = None  # the start of the system's present failure
        self._started = False

    def advance(self, hours: float, intervals: int) -> Tally:
        """Go on for some hours, and return what happened in them."""
        scene = self.scene
        tally = scene.tally = Tally(scene.layout, scene.now, hours, intervals)
        most = scene.added + MAX_EVENTS
        if not self._started:
            self._started = True
            self._resume()
        while scene.now < tally.end:
            if scene.now >= scene.stretch.end:
                self._extend_plan()
            if not scene.run(min(tally.end, scene.stretch.end), most) or scene.added > most:
                raise check.TooLargeError(
                    f"a run needs more than the limit of {MAX_EVENTS:,} events, and reached only "
                    f"hour {scene.now:g}: shorten it, or look for a rate, life or step that is "
                    "far from what you meant"
                )
        self.tree.close(hours, tally.hours_down)
        tally.spare_wait += self.workshop.stores.waiting * hours
        tally.crew_wait += len(self.workshop.queue) * hours
        self._note_stop()
        return tally

    def _extend_plan(self) -> None:
        for node in self.tree.elements:
            self.tree.pause(node)
        self.workshop.pause()
        self.scene.extend_plan()
        self._resume()

    def _resume(self) -> None:
        scene, marked = self.scene, self.scene.layout.marked
        for node in self.tree.elements:
            self.tree.resume(node)
        self.workshop.resume()
        if marked or scene.observer:
            for time, mode in zip(scene.stretch.times, scene.stretch.modes, strict=False):
                if mode in marked or scene.observer:
                    scene.add(time, self._start_mode, mode)

    def _start_mode(self, number: int) -> None:
        scene, mode = self.scene, self.scene.layout.model.modes[number]
        if scene.observer:
            scene.observer(mode.name, None)
        for node in list(self._hidden.values()) if mode.inspection else ():
            if scene.uniform("detection", node.place.part.name)() < node.place.detection[number]:
                self._reveal(node, "failure found by inspection")
        self._planner.mode_started(mode.name)

    def _on_failure(self, first: tuple[Node, int]) -> None:
        failures = deque([first])
        while failures:
            node, cause = failures.popleft()
            if not node.down:
                for part in self._fail(node, cause):
                    failures += ((victim, DEPENDENT) for victim in self._victims(part))

    def _fail(self, node: Node, cause: int) -> list[Node]:
        """Fail an element, and return the parts that fail with it."""
        scene, tally, place = self.scene, self.scene.tally, node.place
        assert isinstance(place.part, Element)
        self.tree.pause(node)
        if cause == SUDDEN:
            self.tree.redraw_hazard(node)
        node.failed = True
        changed = self.tree.update(node)
        kind, interval = scene.layout.element_types[place.part._type], tally.interval(scene.now)
        tally.by_type[kind, interval] += 1
        tally.by_cause[kind, cause] += 1
        for part in changed:
            tally.failures[part.place.index] += 1
        if changed[-1].place.parent is None:
            tally.stops[interval] += 1
            self._failed_since = scene.now
        if scene.observer:
            scene.observer(
                _WORDS[cause] + ("" if place.part.indicator else ", unseen"), place.index
            )
        if place.part.indicator:
            self.workshop.call(self.tree.nodes[place.unit])
        else:
            self._hidden[place.index] = node
        self._notice(changed)
        return changed

    def _victims(self, cause: Node) -> list[Node]:
        victims = []
        for dependency, targets in cause.place.links:
            for node in (self.tree.nodes[index] for index in targets if dependency.probability):
                pair = f"{cause.place.part.name}\n{node.place.part.name}"
                if self.scene.uniform("dependent", pair)() < dependency.probability:
                    victims.append(node)
        return victims

    def _notice(self, changed: list[Node]) -> None:
        """Let the stores and the blocks' indicators see a change."""
        for node in changed:
            for kind in node.place.holds:
                self.workshop.stores.notice(kind, node.down)
        if changed and changed[-1].place.parent is None and not changed[-1].down:
            self._note_stop()
            self._failed_since = None
        for node in list(self._hidden.values()):
            if any(self.tree.nodes[block].down for block in node.place.watchers):
                self._reveal(node, "failure shown by its block")

    def _note_stop(self) -> None:
        """Reliability ends at the first failure of the system that lasts any time."""
        if self._failed_since is not None and self._failed_since < self.scene.now:
            self.scene.tally.first_stop = min(self.scene.tally.first_stop, self._failed_since)

    def _reveal(self, node: Node, how: str) -> None:
        del self._hidden[node.place.index]
        if self.scene.observer:
            self.scene.observer(how, node.place.index)
        self.workshop.call(self.tree.nodes[node.place.unit])

    def _switch_off(self, unit: Node) -> None:
        for node in self.tree.inside(unit):
            node.out += 1
            if not node.down:
                self._notice(self.tree.update(node))

    def _renew(self, unit: Node, shelved: float) -> None:
        elements = self.tree.inside(unit)
        for node in elements:
            self._hidden.pop(node.place.index, None)
        for node in elements:
            node.failed = False
            node.out -= 1
            self.tree.redraw_life(node, shelved=shelved)
            self._notice(self.tree.update(node))
        self._planner.renewed(unit)
        if self.scene.observer:
            self.scene.observer("renewed", unit.place.index)
