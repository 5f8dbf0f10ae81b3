"""One run of a whole system, event by event."""

from collections.abc import Callable, Mapping
from functools import lru_cache, partial

import numpy as np

from .. import validation as check
from ..structures.base import Structure
from ..structures.elements import Element, Unit
from ..structures.sections import sections
from ..system import System
from .storeroom import Storeroom

MAX_EVENTS = 5_000_000  # in one run

Elements = frozenset[Element]


def _remembering(test: Callable[[Elements], bool]) -> Callable[[Elements], bool]:
    return lru_cache(maxsize=100_000)(test)


def _all_fail(goals: list[Structure], stopped: Elements) -> bool:
    return not any(goal._works(stopped) for goal in goals)


class Plant:
    def __init__(
        self,
        system: System,
        kit: Mapping[str, int],
        goal: Structure,
        laws: Mapping[str, Mapping[str, object]],
        seed: int,
    ) -> None:
        home = {name: section for section in sections(system._logic) for name in section.types}
        groups, self._works = set(system._logic.elements), _remembering(goal._works)
        self._rooms: list[Storeroom] = []
        self._watching: dict[int, Callable[[Elements], bool]] = {}
        self._paths: dict[int, list[Elements]] = {}
        generators = np.random.default_rng(seed).spawn(len(system.parts))
        for index, part in enumerate(system.parts):
            section, halts = home[part.name], None
            if part.name not in groups:
                halts = _remembering(partial(_all_fail, section.goals))
            own = {name: given.get(part.name) for name, given in laws.items()}
            self._rooms.append(Storeroom(part, kit[part.name], own, generators[index], halts))
            if part.strategy._watches_system:
                self._watching[index] = _remembering(partial(_all_fail, [section.structure]))
            if part.reuse:
                self._paths[index] = [path for g in section.goals for path in g.minimal_paths()]

    def run(self, mission: float, stop_at_failure: bool) -> list[float]:
        """Return the times at which the system goes down, comes up, goes down, and so on."""
        rooms = self._rooms
        for room in rooms:
            room.restart()
        due, switches = [room.plan(False) for room in rooms], []  # type: ignore[var-annotated]
        failed: Elements = frozenset()
        for _ in range(MAX_EVENTS):
            if (now := min(due)) > mission or (stop_at_failure and switches):
                return switches
            index = due.index(now)
            room, before = rooms[index], rooms[index].failed
            room.advance(now)
            for_all = room.act()
            room.look()
            if for_all or self._watching or self._paths:
                failed = self._update_all(now, index, for_all, due)
            else:
                due[index] = room.plan(False)
                failed = failed if room.failed == before else failed - before | room.failed
            if self._works(failed) == len(switches) % 2:
                switches.append(now)
        raise check.TooLargeError(f"one run has more than {MAX_EVENTS:,} events by {now:g} h")

    def _update_all(self, now: float, actor: int, for_all: bool, due: list[float]) -> Elements:
        """Let the other types react to an event, and return the failed elements."""
        for index, room in enumerate(self._rooms):
            room.advance(now)
            if for_all and index != actor:
                room.refill()
                room.look()
        stopped = frozenset().union(*(room.stopped for room in self._rooms))
        visiting = due.count(now) > 1  # types share the visit, and some are still to be refilled
        for index, paths in () if visiting else self._paths.items():
            if needed := frozenset().union(*(path for path in paths if not path & stopped)):
                room = self._rooms[index]
                positions = (Unit(room.part.name, n + 1) for n in range(room.part.installed))
                room.strip([unit for unit in positions if unit not in needed | stopped])
                room.look()
        for index, room in enumerate(self._rooms):
            due[index] = room.plan(index in self._watching and self._watching[index](stopped))
        return frozenset().union(*(room.failed for room in self._rooms))
