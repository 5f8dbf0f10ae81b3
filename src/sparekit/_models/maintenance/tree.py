"""The state of the parts in one run: what is down, what is in reserve, and what fails next."""

import math
from collections.abc import Callable

from ..simulation.agenda import Event
from .clocks import Countdown
from .laws import draw
from .layout import Place
from .parts import Element
from .scene import Scene
from .tally import SUDDEN, WEAR

_MAX_STRESS = 1e100  # a product of factors must stay finite


class Node:
    __slots__ = ("down", "duty", "event", "failed", "hazard", "life", "out", "place", "up")

    def __init__(self, place: Place) -> None:
        self.place = place
        self.down = self.failed = False
        self.out = 0  # jobs that have switched this element off
        self.up = len(place.children)
        self.duty = 1.0  # 1 at work, 0 in cold reserve
        self.hazard, self.life = Countdown(), Countdown()
        self.event: Event | None = None


class Tree:
    def __init__(self, scene: Scene, on_failure: Callable[[tuple[Node, int]], None]) -> None:
        self._scene, self._on_failure = scene, on_failure
        self.nodes = [Node(place) for place in scene.layout.places]
        self.elements = [node for node in self.nodes if not node.place.children]
        for node in self.nodes:
            for child, duty in self._duties(node):
                child.duty = duty
        for node in self.elements:
            self.redraw_hazard(node)
            self.redraw_life(node, initial_wear=scene.layout.model.initial_wear)

    def inside(self, node: Node) -> list[Node]:
        """Return the elements in a part."""
        return [n for n in self.nodes[node.place.index : node.place.end] if not n.place.children]

    def redraw_hazard(self, node: Node) -> None:
        """Draw the hazard that ends in a sudden failure. It has no memory, so renewal keeps it."""
        part = node.place.part
        assert isinstance(part, Element)
        if part.rate or part.idle_rate:
            node.hazard.left = -math.log1p(-self._scene.uniform("sudden", part.name)())

    def redraw_life(self, node: Node, *, shelved: float = 0, initial_wear: float = 0) -> None:
        part = node.place.part
        assert isinstance(part, Element)
        if part.life is not None:
            uniform = self._scene.uniform("life", part.name)
            life, used = draw(part.life, uniform()), initial_wear * uniform()
            node.life.left = life * (1 - used) - shelved * part.storage_load

    def pause(self, node: Node) -> None:
        """Stop an element's clocks, and call off its failure."""
        scene = self._scene
        node.hazard.stop(scene.now, spell := scene.spell)
        node.life.stop(scene.now, spell)
        scene.cancel(node.event)

    def resume(self, node: Node) -> None:
        """Start a paused element's clocks, at the pace that it has now."""
        if node.down:
            return
        scene, rate_factor, load_factor = self._scene, 1.0, 1.0
        for cause, link in node.place.stresses:
            if self.nodes[cause].down:
                rate_factor = min(rate_factor * link.rate_factor, _MAX_STRESS)
                load_factor = min(load_factor * link.load_factor, _MAX_STRESS)
        rates, loads = node.place.paces(node.duty)
        now, spell, clock = scene.now, scene.spell, scene.stretch.clock
        sudden = worn = math.inf
        if node.hazard.left < math.inf:
            sudden = node.hazard.start(clock(rates), rate_factor, now, spell)
        if node.life.left < math.inf:
            worn = node.life.start(clock(loads), load_factor, now, spell)
        if (time := sudden if sudden < worn else worn) < math.inf:
            node.event = scene.add(time, self._on_failure, (node, WEAR if worn == time else SUDDEN))

    def update(self, element: Node) -> list[Node]:
        """Carry a change in an element up the tree. Return the parts that changed."""
        down, changed = element.failed or element.out > 0, list[Node]()
        node, shifted, tally = element, list[Node](), self._scene.tally
        while node.down != down:
            node.down = down
            changed.append(node)
            tally.hours_down[node.place.index] += (self._scene.now - tally.start) * (1 - 2 * down)
            if node.place.parent is None:
                break
            node = self.nodes[node.place.parent]
            node.up += 1 - 2 * down
            if node.place.standby < 1 or node.place.stops:
                shifted.append(node)
            if (node.up < node.place.required) != down:
                break
        for block in reversed(shifted):
            self._share_duty(block)
        for node in changed:
            for link in node.place.links:
                if link.dependency._stresses:
                    for target in link.targets:
                        self.repace(self.nodes[target])
        self.repace(element)
        return changed

    def repace(self, node: Node) -> None:
        self.pause(node)
        self.resume(node)

    def close(self, tally_hours: float, hours_down: list[float]) -> None:
        """Add the outages that are still open at the end of a tally."""
        for node in self.nodes:
            hours_down[node.place.index] += node.down * tally_hours

    def _duties(self, block: Node) -> list[tuple[Node, float]]:
        place, duties = block.place, []
        full, wanted = 0.0 if place.stops and block.down else block.duty, place.required
        for index in place.children:
            child = self.nodes[index]
            working = wanted > 0 and (not child.down or place.required == len(place.children))
            wanted -= working
            duties.append((child, full if working else full * place.standby))
        return duties

    def _share_duty(self, block: Node) -> None:
        for child, duty in self._duties(block):
            if duty != child.duty:
                child.duty = duty
                if child.place.children:
                    self._share_duty(child)
                else:
                    self.repace(child)
