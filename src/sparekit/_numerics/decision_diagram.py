"""Reduced ordered binary decision diagrams of monotone functions.

A function is a node number. Node 0 is false and node 1 is true; any other tests one variable, and
leads to `low` if it is false and to `high` if it is true. A node's number exceeds its children's,
so nothing here needs recursion.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from .arrays import Floats
from .budget import OverBudgetError

FALSE, TRUE = 0, 1
MAX_NODES = 1_000_000
MAX_TERMS = 100_000
_LAST = 1 << 60  # the level of the two constants


class Diagrams:
    """A store of functions that share their nodes. Sets of variables are bit masks."""

    def __init__(self) -> None:
        self._nodes = [(_LAST, FALSE, FALSE), (_LAST, TRUE, TRUE)]
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._chosen: dict[tuple[int, int, int], int] = {}

    def variable(self, level: int) -> int:
        return self._node(level, FALSE, TRUE)

    def choose(self, condition: int, then: int, otherwise: int) -> int:
        """Return the function "if condition, then, otherwise"."""
        goal = condition, then, otherwise
        pending = [goal]
        while (result := self._known(goal)) is None:
            task = pending[-1]
            tests = [self._nodes[node] for node in task]
            level = min(test[0] for test in tests)
            a, b, c = (t[1:] if t[0] == level else (n, n) for n, t in zip(task, tests, strict=True))
            halves = (a[0], b[0], c[0]), (a[1], b[1], c[1])
            low, high = map(self._known, halves)
            if low is None or high is None:
                pending.append(halves[low is not None])
            else:
                self._chosen[pending.pop()] = self._node(level, low, high)
                if len(self._chosen) > MAX_NODES:
                    raise OverBudgetError(f"its decision diagram passes {MAX_NODES:,} nodes")
        return result

    def at_least(self, count: int, items: Sequence[int]) -> int:
        row = {0: TRUE}  # row[c]: at least c of the items taken so far, for the c that can matter
        for taken, item in enumerate(reversed(items), 1):
            needed = range(max(1, count - len(items) + taken), min(count, taken) + 1)
            row = {0: TRUE} | {c: self.choose(item, row[c - 1], row.get(c, FALSE)) for c in needed}
        return row[count]

    def holds(self, node: int, false: int) -> bool:
        """Evaluate a function, with the variables of the mask false and all others true."""
        while node > TRUE:
            level, low, high = self._nodes[node]
            node = low if false >> level & 1 else high
        return node == TRUE

    def restrict(self, root: int, false: int, true: int = 0) -> int:
        """Return the function that is left when the variables of the masks are fixed."""
        new = {FALSE: FALSE, TRUE: TRUE}
        for node, level, low, high in self._upward(root):
            if (false | true) >> level & 1:
                new[node] = new[low if false >> level & 1 else high]
            else:
                new[node] = self._node(level, new[low], new[high])
        return new[root]

    def support(self, root: int) -> int:
        """Return the mask of the variables on which a function depends."""
        return sum({1 << level for _, level, _, _ in self._upward(root)})

    def probability(
        self, root: int, true: Sequence[Floats], false: Sequence[Floats], outcome: int = TRUE
    ) -> Floats:
        """Return the chance of an outcome, from each variable's chances of being true and false."""
        chance = {outcome: np.ones(()), 1 - outcome: np.zeros(())}
        for node, level, low, high in self._upward(root):
            chance[node] = false[level] * chance[low] + true[level] * chance[high]
        return chance[root]

    def minimal_sets(self, root: int, outcome: int) -> list[int]:
        """Return the least sets of variables that force the outcome by taking that value."""
        found: dict[int, list[int]] = {outcome: [0], 1 - outcome: []}
        for node, level, low, high in self._upward(root):
            without, within = (low, high) if outcome else (high, low)
            needing = [
                mask | 1 << level
                for mask in found[within]
                if self.holds(without, ~mask if outcome else mask) != outcome
            ]
            found[node] = found[without] + needing
            if len(found[node]) > MAX_TERMS:
                raise OverBudgetError(f"it has more than {MAX_TERMS:,} such sets")
        return found[root]

    def routes(self, root: int) -> list[dict[int, bool]]:
        """Return the tests on each route to true. No two routes can hold together."""
        found: list[dict[int, bool]] = []
        pending: list[tuple[int, dict[int, bool]]] = [(root, {})]
        while pending:
            node, tests = pending.pop()
            level, low, high = self._nodes[node]
            if node == TRUE:
                found.append(tests)
            elif node != FALSE:
                pending += [(low, tests | {level: False}), (high, tests | {level: True})]
            if len(found) > MAX_TERMS:
                raise OverBudgetError(f"it has more than {MAX_TERMS:,} terms")
        return found

    def tally(self, root: int, levels: Sequence[int]) -> dict[tuple[int, int], int]:
        """Count the ways to fix these variables, by the function left and the number false."""
        ways = {(root, 0): 1}
        for level in levels:
            halves = {
                node: (self.restrict(node, 0, 1 << level), self.restrict(node, 1 << level))
                for node in {node for node, _ in ways}
            }
            previous, ways = ways, {}
            for (node, count), number in previous.items():
                for extra, half in enumerate(halves[node]):
                    ways[half, count + extra] = ways.get((half, count + extra), 0) + number
        return ways

    def _node(self, level: int, low: int, high: int) -> int:
        if low == high:
            return low
        if (test := (level, low, high)) not in self._numbers:
            if len(self._nodes) > MAX_NODES:
                raise OverBudgetError(f"its decision diagram passes {MAX_NODES:,} nodes")
            self._numbers[test] = len(self._nodes)
            self._nodes.append(test)
        return self._numbers[test]

    def _known(self, task: tuple[int, int, int]) -> int | None:
        condition, then, otherwise = task
        if condition == TRUE or then == otherwise:
            return then
        if condition == FALSE:
            return otherwise
        return condition if (then, otherwise) == (TRUE, FALSE) else self._chosen.get(task)

    def _upward(self, root: int) -> Iterator[tuple[int, int, int, int]]:
        """Yield the tests below a node, children first."""
        seen, pending = {FALSE, TRUE}, [root]
        while pending:
            if (node := pending.pop()) not in seen:
                seen.add(node)
                pending += self._nodes[node][1:]
        return ((node, *self._nodes[node]) for node in sorted(seen)[2:])
