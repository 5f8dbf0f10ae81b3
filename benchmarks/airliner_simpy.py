"""The airliner of `sparekit.maintenance` in plain SimPy, written from docs/simulator.md alone.

Each element is a process, which draws its failure time afresh at each change of mode or state.
`Run` waits as SimPy's tutorial teaches: on a timeout, which a change interrupts. `TunedRun` makes
the same draws, but avoids most of SimPy's events.
"""

import math
import random
from collections import Counter
from collections.abc import Generator
from dataclasses import fields
from typing import Any

import simpy

from sparekit import maintenance as m

from .simpy_inputs import draw, in_mode, refuse_other_mechanisms, spells

Process = Generator[simpy.Event, Any, None]


class Node:
    """The state of one part. `path` runs from it up to the system."""

    def __init__(self, part: Any, around: list["Node"], modes: set[str]) -> None:
        self.part, self.path = part, [self, *around]
        self.modes = modes if part.modes is None else modes & set(part.modes)
        self.children = [Node(inner, self.path, self.modes) for inner in getattr(part, "parts", ())]
        self.nodes: list[Node] = [self, *(n for child in self.children for n in child.nodes)]
        self.elements = [node for node in self.nodes if not node.children]
        self.required = getattr(part, "required", None) or len(self.children)
        self.up, self.failed, self.job_coming, self.jobs_on_it = True, False, False, 0
        self.life_left, self.down_since, self.hours_down, self.failures = math.inf, 0.0, 0.0, 0
        self.setting: tuple[float, ...] = ()  # its duty, and the factors on its rate and load
        self.stress: dict[str, tuple[float, float]] = {}  # its rate and load in each mode


class Run:
    """One run, which is played out on construction."""

    def __init__(self, model: m.Model, seed: str) -> None:
        refuse_other_mechanisms(model)
        self.model, self.rng, self.env = model, random.Random(seed), simpy.Environment()
        self.modes = {mode.name: mode for mode in model.modes}
        self.system = Node(model.system, [], set(self.modes))
        self.nodes = {node.part.name: node for node in self.system.nodes}
        self.links = [
            (
                rule,
                self.nodes[rule.cause],
                [e for t in rule.targets for e in self.nodes[t].elements],
            )
            for rule in model.dependencies
        ]
        self.failure_times, self.demand, self.labour = list[float](), Counter[str](), 0.0
        self.mode, self.spell_end, self.changed = model.modes[0], 0.0, self.env.event()
        self.env.process(self.follow_plan())
        for node in self.system.elements:
            self.renew(node, worn=self.rng.uniform(0, model.initial_wear))
        self.processes = [self.env.process(self.operate(node)) for node in self.system.elements]
        self.share_duty(self.system, 1.0)
        self.env.run(until=model.hours)

    def availability(self, name: str) -> float:
        node, hours = self.nodes[name], self.model.hours
        return 1 - (node.hours_down + (0 if node.up else hours - node.down_since)) / hours

    def follow_plan(self) -> Process:
        while True:
            for name, hours in spells(self.model.plan or (), self.rng):
                self.mode, self.spell_end = self.modes[name], self.env.now + hours
                if self.mode.inspection:
                    for node in self.system.elements:
                        if node.failed and self.rng.random() < in_mode(node.part.detection, name):
                            self.call_job(node)
                self.wake_all()
                yield self.env.timeout(hours)

    def operate(self, node: Node) -> Process:
        env = self.env
        while True:
            rate, load = node.stress[self.mode.name] if node.up else (0, 0)
            sudden = self.rng.expovariate(rate) if rate else math.inf
            start, hours = env.now, min(sudden, node.life_left / load if load else math.inf)
            try:
                yield env.timeout(max(0, hours)) if hours < math.inf else env.event()
                self.fail(node)
            except simpy.Interrupt:
                node.life_left -= load * (env.now - start)

    def fail(self, node: Node) -> None:
        were_up = [part for part in node.path if part.up]
        node.failed = True
        self.failure_times.append(self.env.now)
        if node.part.indicator:
            self.call_job(node)
        self.update()
        fallen = [part for part in were_up if not part.up]
        for part in fallen:
            part.failures += 1
        for rule, cause, targets in self.links:
            for target in targets if cause in fallen else ():
                if target.up and self.rng.random() < rule.probability:
                    self.fail(target)

    def call_job(self, element: Node) -> None:
        node = self.nodes[element.part.replaced_with or element.part.name]
        if not any(part.job_coming for part in node.path):
            node.job_coming = True
            self.demand[node.part.type or node.part.name] += 1
            self.env.process(self.replace(node))

    def replace(self, node: Node) -> Process:
        repair = node.part.repair
        hours = {step.name: draw(getattr(repair, step.name), self.rng) for step in fields(repair)}
        yield from self.work(hours["open_access"])
        node.jobs_on_it += 1
        self.update()
        yield from self.work(sum(hours.values()) - hours["open_access"])
        node.jobs_on_it, node.job_coming = node.jobs_on_it - 1, False
        for element in node.elements:
            self.renew(element)
        self.labour += sum(hours.values())
        self.update()

    def work(self, hours: float) -> Process:
        while hours > 0:
            if self.mode.repairs and (stint := min(hours, self.spell_end - self.env.now)) > 0:
                hours -= stint
                yield self.env.timeout(stint)
            else:
                yield self.changed

    def renew(self, node: Node, worn: float = 0.0) -> None:
        node.failed = False
        if node.part.life is not None:
            node.life_left = (1 - worn) * draw(node.part.life, self.rng)

    def update(self) -> None:
        """Follow a change of state through the tree."""
        self.find_state(self.system, in_work=False)
        self.share_duty(self.system, 1.0)
        for node in self.system.elements:
            if node.failed and any(part.part.indicator and not part.up for part in node.path):
                self.call_job(node)
        self.wake_all()

    def find_state(self, node: Node, in_work: bool) -> bool:
        in_work = in_work or node.jobs_on_it > 0
        working = sum([self.find_state(child, in_work) for child in node.children])
        up = working >= node.required and not (node.failed or in_work)
        if up and not node.up:
            node.hours_down += self.env.now - node.down_since
        elif node.up and not up:
            node.down_since = self.env.now
        node.up = up
        return up

    def share_duty(self, node: Node, duty: float) -> None:
        if not node.children:
            return self.set_stress(node, duty)
        if node.part.stops_when_down and not node.up:
            duty = 0.0
        standby = {"hot": 1.0, "cold": 0.0}.get(node.part.standby, node.part.standby)
        mains = [child for child in node.children if child.up][: node.required]
        for child in node.children:
            self.share_duty(child, duty if child in mains else duty * standby)

    def set_stress(self, node: Node, duty: float) -> None:
        part, rate_factor, load_factor = node.part, 1.0, 1.0
        for rule, cause, targets in self.links:
            if not cause.up and node in targets:
                rate_factor *= rule.rate_factor
                load_factor *= rule.load_factor
        if node.setting != (duty, rate_factor, load_factor):
            node.setting = duty, rate_factor, load_factor
            for mode in self.modes:
                rate, load = part.idle_rate, part.idle_load
                if mode in node.modes:
                    rate = (1 - duty) * rate + duty * in_mode(part.rate, mode)
                    load = (1 - duty) * load + duty * in_mode(part.load, mode)
                node.stress[mode] = rate * rate_factor, load * load_factor

    def wake_all(self) -> None:
        waited_for, self.changed = self.changed, self.env.event()
        waited_for.succeed()
        for process in self.processes:
            if process is not self.env.active_process:
                process.interrupt()


class TunedRun(Run):
    """All wait on one shared event, and only a failure within the present spell gets a timer."""

    def operate(self, node: Node) -> Process:
        env, expovariate = self.env, self.rng.expovariate
        while True:
            rate, load = node.stress[self.mode.name]
            if not node.up or not (rate or load):
                yield self.changed
                continue
            start = env.now
            sudden = expovariate(rate) if rate else math.inf
            worn_out = node.life_left / load if load else math.inf
            if start + sudden < self.spell_end or start + worn_out < self.spell_end:
                failure = env.timeout(max(0, min(sudden, worn_out)))
                if failure in (yield failure | self.changed) and node.up:
                    self.fail(node)
            else:
                yield self.changed
            node.life_left -= load * (env.now - start)

    def wake_all(self) -> None:
        waited_for, self.changed = self.changed, self.env.event()
        waited_for.succeed()
