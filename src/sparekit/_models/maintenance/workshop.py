"""The jobs of one run. Each waits for a spare, then for a crew, and then takes its actions."""

import math
from collections import deque
from collections.abc import Callable

from ..simulation.agenda import Event
from .clocks import Countdown
from .laws import draw
from .parts import ACTIONS
from .scene import Scene
from .stores import Stores
from .tree import Node

_SWITCH_OFF = ACTIONS.index("switch_off")


class Job:
    __slots__ = ("action", "event", "hours", "shelved", "unit", "work")

    def __init__(self, unit: Node, hours: list[float]) -> None:
        self.unit, self.hours = unit, hours
        self.action = -1  # until the work begins
        self.shelved = 0.0
        self.work = Countdown()
        self.event: Event | None = None


class Workshop:
    def __init__(
        self, scene: Scene, switch_off: Callable[[Node], None], renew: Callable[[Node, float], None]
    ) -> None:
        self._scene, self._switch_off, self._renew = scene, switch_off, renew
        self.stores = Stores(scene, self._supplied)
        #: By the number of the part that each replaces.
        self.jobs: dict[int, Job] = {}
        self.queue: deque[Job] = deque()
        self._active: dict[int, Job] = {}
        self._crews = scene.layout.model.crews or math.inf

    def call(self, unit: Node, *, planned: bool = False) -> None:
        """Ask for a part's replacement, unless one is coming for it or for a block around it."""
        scene, place = self._scene, unit.place
        around: int | None = place.index
        while around is not None:
            if around in self.jobs:
                return
            around = scene.layout.places[around].parent
        if all(isinstance(time, float) for time in place.actions):
            hours = [draw(time, 0) for time in place.actions]
        else:
            uniform = scene.uniform("repair", place.part.name)
            hours = [draw(time, uniform()) for time in place.actions]
        job = self.jobs[place.index] = Job(unit, hours)
        scene.tally.demand[scene.layout.spare_types[place.part._type]] += 1
        scene.tally.planned += planned
        if scene.observer and planned:
            scene.observer("planned replacement called", place.index)
        self.stores.claim(place.part._type, job)

    def pause(self) -> None:
        for job in self._active.values():
            job.work.stop(self._scene.now, self._scene.spell)
            self._scene.cancel(job.event)

    def resume(self) -> None:
        for job in self._active.values():
            self._schedule(job)

    def _supplied(self, job: Job, shelved: float) -> None:
        job.shelved = shelved
        self.queue.append(job)
        self._scene.tally.crew_wait -= self._scene.now - self._scene.tally.start
        self._assign()

    def _assign(self) -> None:
        while self.queue and len(self._active) < self._crews:
            job = self.queue.popleft()
            self._scene.tally.crew_wait += self._scene.now - self._scene.tally.start
            self._active[job.unit.place.index] = job
            self._schedule(job)

    def _schedule(self, job: Job) -> None:
        scene = self._scene
        clock, now, spell = scene.stretch.clock(scene.layout.work), scene.now, scene.spell
        if job.action >= 0:
            time = job.work.start(clock, 1.0, now, spell)
        elif scene.layout.work[scene.stretch.modes[spell]]:
            time = now  # the clock could round this up, and an instant repair would then last
        else:
            time = max(now, clock.passes(clock.read(now, spell)))
        if time < math.inf:
            job.event = scene.add(time, self._next_action, job)

    def _next_action(self, job: Job) -> None:
        scene = self._scene
        while (action := job.action + 1) < len(ACTIONS):
            job.action = action
            if action == _SWITCH_OFF:
                self._switch_off(job.unit)
            if hours := job.hours[action]:
                job.work.left = hours
                self._schedule(job)
                if scene.observer:
                    scene.observer(ACTIONS[action].replace("_", " "), job.unit.place.index)
                return
        self._finish(job)

    def _finish(self, job: Job) -> None:
        scene, place, hours = self._scene, job.unit.place, sum(job.hours)
        scene.tally.labour[scene.layout.spare_types[place.part._type]] += hours
        scene.tally.work[scene.tally.interval(scene.now)] += hours
        del self.jobs[place.index], self._active[place.index]
        self._renew(job.unit, job.shelved)
        self._assign()
