"""Some types of a system taken together: the rules by which their joint state changes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial

from ..._numerics.decision_diagram import FALSE, Diagrams
from ..structures.base import Structure, compile_item
from ..structures.elements import Element, Unit
from ..structures.gates import Series
from ..structures.sections import Section
from ..system import System
from .stocks import GroupStock, Own, PositionStock, Stock
from .symmetry import Symmetry

State = tuple[Own, ...]


class Logic:
    """The decision diagrams of some of a system's sections, with a bit for each element."""

    def __init__(self, system: System, sections: Sequence[Section]) -> None:
        self.system, self.diagrams = system, Diagrams()
        self.whole = Series(*(item for section in sections for item in section.items))
        self.levels = {element: level for level, element in enumerate(self.whole.elements)}
        self._sections = {name: section for section in sections for name in section.types}

    def compile(self, structure: Structure) -> int:
        return compile_item(structure, self.diagrams, self.levels)

    def section_of(self, name: str) -> int:
        return self.compile(self._sections[name].structure)

    def goals_of(self, name: str) -> list[int]:
        return [self.compile(goal) for goal in self._sections[name].goals]

    def elements_of(self, name: str) -> list[Element]:
        count = self.system[name].installed
        return [name] if name in self.levels else [Unit(name, n) for n in range(1, count + 1)]

    def stock(self, name: str, spares: int) -> Stock:
        part, bits = self.system[name], [1 << self.levels[e] for e in self.elements_of(name)]
        if name in self.levels:
            return GroupStock(part, spares, bits[0])
        return PositionStock(part, spares, bits, partial(self._all_fail, self.goals_of(name)))

    def _all_fail(self, goals: list[int], failed: int) -> bool:
        return not any(self.diagrams.holds(goal, failed) for goal in goals)


class Assembly:
    """A state holds one entry for each type. Symmetric states are given in one standard form."""

    def __init__(self, logic: Logic, kit: Mapping[str, int]) -> None:
        self.logic = logic
        self.stocks = [logic.stock(name, spares) for name, spares in kit.items()]
        self.start: State = tuple(stock.fresh for stock in self.stocks)
        self._placed = [i for i, s in enumerate(self.stocks) if isinstance(s, PositionStock)]
        self._symmetry = self._symmetry_of([self.stocks[index] for index in self._placed])
        self._classes = [
            [[logic.levels[unit] for unit in block] for block in blocks]
            for blocks in self._symmetry.classes
        ]
        self._watched = {
            index: logic.section_of(stock.part.name)
            for index, stock in enumerate(self.stocks)
            if stock.part.strategy._watches_system
        }
        self._reused = {
            index: logic.goals_of(stock.part.name)
            for index, stock in enumerate(self.stocks)
            if stock.part.reuse
        }
        several = len(self.stocks) > 1  # each type's own states then recur
        self._moves = [cache(stock.moves) if several else stock.moves for stock in self.stocks]
        self._sorted, self._needed = cache(self._sort), cache(self._find_needed)

    @property
    def most_states(self) -> int:
        """A bound on the number of states, found without listing them."""
        groups = [stock.most_states for stock in self.stocks if isinstance(stock, GroupStock)]
        together, apart = self._symmetry.patterns, 1
        for stock in (self.stocks[index] for index in self._placed):
            part = stock.part
            shelf = stock.spares + part.installed * part.reuse
            beside_holes = shelf if part.reuse else part.priority.reserved if part.priority else 0
            mixed = 1 + min(beside_holes, shelf)  # levels of the shelf at which holes can occur
            without_holes = self._symmetry_of([stock], holes=False).patterns
            apart *= (
                mixed * self._symmetry_of([stock]).patterns + (1 + shelf - mixed) * without_holes
            )
            together *= 1 + shelf
        return math.prod(groups) * min(together, apart)

    def failed(self, state: State) -> int:
        return sum(stock.failed(own) for stock, own in zip(self.stocks, state, strict=True))

    def moves(self, state: State) -> Iterator[tuple[float, State]]:
        holds, stopped = self.logic.diagrams.holds, self._watched and self._stopped(state)
        for index, own in enumerate(state):
            down = index in self._watched and not holds(self._watched[index], stopped or 0)
            before, after = state[:index], state[index + 1 :]
            for rate, new in self._moves[index](own, down):
                if new is None:
                    pairs = zip(self.stocks, state, strict=True)
                    target = tuple(stock.refilled(old) for stock, old in pairs)
                else:
                    target = (*before, new, *after)
                if self._reused:
                    target = self._strip_dead_branches(target)
                yield rate, self._standard(target) if self._classes else target

    def visited(self, state: State, period: float) -> State:
        """Return the state after the periodic visit that has this period."""
        return self._standard(
            tuple(
                stock.fresh if stock.part.strategy._reset_period == period else own
                for stock, own in zip(self.stocks, state, strict=True)
            )
        )

    def _stopped(self, state: State) -> int:
        return sum(stock.stopped(own) for stock, own in zip(self.stocks, state, strict=True))

    def _symmetry_of(self, stocks: list[Stock], holes: bool = True) -> Symmetry:
        conditions = {s.part: 1 + holes + bool(s.part.replacement_time) for s in stocks}
        return Symmetry(self.logic.whole, conditions)

    def _strip_dead_branches(self, state: State) -> State:
        stopped, new = self._stopped(state), list(state)
        for index in self._reused:
            shelf, holes, _, _ = state[index]
            idle = self.stocks[index].mask & ~holes & ~self._needed(index, stopped)
            new[index] = shelf + idle.bit_count(), holes | idle, 0, 0
        return tuple(new)

    def _find_needed(self, index: int, stopped: int) -> int:
        """Return the elements that can still matter, or all of them if the system is down."""
        diagrams, needed = self.logic.diagrams, 0
        goals = [diagrams.restrict(goal, stopped) for goal in self._reused[index]]
        for goal in goals:
            needed |= diagrams.support(goal)
        return -1 if set(goals) == {FALSE} else needed

    def _standard(self, state: State) -> State:
        holes = fitting = 0
        for index in self._placed:
            holes, fitting = holes | state[index][1], fitting | state[index][2]
        holes, fitting = self._sorted(holes, fitting)
        new = list(state)
        for index in self._placed:
            mask = self.stocks[index].mask
            new[index] = state[index][0], holes & mask, fitting & mask, 0
        return tuple(new)

    def _sort(self, holes: int, fitting: int) -> tuple[int, int]:
        """Put each class of interchangeable blocks in order of their condition."""
        codes = [(holes >> i & 1) + 2 * (fitting >> i & 1) for i in range(len(self.logic.levels))]
        for blocks in self._classes:
            ordered = sorted([[codes[level] for level in block] for block in blocks])
            for block, values in zip(blocks, ordered, strict=True):
                for level, value in zip(block, values, strict=True):
                    codes[level] = value
        return (
            sum(1 << level for level, code in enumerate(codes) if code == 1),
            sum(1 << level for level, code in enumerate(codes) if code == 2),
        )
