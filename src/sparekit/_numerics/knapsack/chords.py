"""Branch and bound for a knapsack whose worth is an area, Σ w exp(−y), and not a sum.

Each option is a curve, and y is the sum of the chosen curves. Where y is known to lie between two
bounds, exp(−y) lies below its chord, and the chord is a sum over the groups. So an ordinary
knapsack bounds the area. Its relaxation rules out options, which narrows the bounds on y, which
tightens the chord. When that stalls, the options of one group are split in two.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from ..arrays import Floats, Ints, minus_log
from .problem import Knapsack
from .relaxation import Relaxation, relax
from .search import solve

_WORTH_REPEATING = 0.85  # the share of the gap, or of the options, that a round must get below
_PENALTIES = (0, *4.0 ** np.arange(-1, 8))


def area_loss(curves: Floats, weights: Floats) -> float:
    """Return −ln Σ w exp(−y), for weights that sum to 1."""
    return float(minus_log(weights @ np.exp(-curves), weights @ -np.expm1(-curves)))


def by_group(extreme: np.ufunc, curves: Floats, starts: Ints) -> Floats:
    """Return `extreme.reduceat(curves, starts)`, which itself is slow for long rows."""
    sizes = np.diff(starts, append=len(curves))
    if curves.size < 20_000 or sizes.max() > len(starts):
        return np.asarray(extreme.reduceat(curves, starts))
    result = curves[starts]
    for rank in range(1, sizes.max()):
        larger = np.flatnonzero(sizes > rank)
        result[larger] = extreme(result[larger], curves[starts[larger] + rank])
    return result


class _Node(NamedTuple):
    options: Ints
    low: Floats
    high: Floats


class _Chord(NamedTuple):
    """No choice at a node has an area above that of `low`, plus `spare`, less its sum of row 0."""

    node: _Node
    problem: Knapsack
    spare: float


class ChordSearch:
    """Finds choices whose `uses` fit the `limits`, and whose area's loss is at most `allowed`.

    The caller may lower `limits` and `allowed` between one choice and the next.
    """

    def __init__(self, groups: Ints, uses: Floats, curves: Floats, weights: Floats) -> None:
        self._groups, self._uses, self._curves, self._weights = groups, uses, curves, weights
        self.limits, self.allowed = np.zeros(len(uses)), 0.0
        nothing = np.zeros(len(weights))
        self._nodes = [_Node(np.arange(len(groups)), nothing, nothing + math.inf)]

    @property
    def finished(self) -> bool:
        return not self._nodes

    @property
    def options(self) -> Ints:
        """The options that were still in play when the last choice was found."""
        return self._nodes[-1].options

    def next_choice(self, accept: Callable[[Ints], bool], stop: Callable[[], bool]) -> Ints | None:
        """Return a choice that `accept` also passes, or None if none is left or `stop` says so."""
        while self._nodes and not stop():
            if (chord := self._narrow(stop)) is None:
                self._nodes.pop()
                continue
            node, problem, _ = chord
            found = solve(problem, self._room(chord), stop)
            if found.choice is None and found.proven:
                self._nodes.pop()
                continue
            if found.choice is not None:
                choice = node.options[found.choice]
                loss = area_loss(self._curves[choice].sum(axis=0), self._weights)
                if loss <= self.allowed and accept(choice):
                    return choice
            if not stop():
                self._nodes[-1:] = self._split(chord, found.choice)
        return None

    def least_loss(self) -> float:
        """Return a bound on the loss of every choice that has not been ruled out."""
        least = self.allowed
        for chord in filter(None, map(self._chord, self._nodes)):
            if relaxation := relax(chord.problem):
                up, down = self._areas(chord.node.low)
                lost = relaxation.bound - chord.spare
                least = min(least, float(minus_log(max(up - lost, 1e-300), max(down + lost, 0))))
        return least

    def least_use(self) -> float:
        """Return a bound on the first use of every choice that has not been ruled out."""
        least = math.inf
        for chord in filter(None, map(self._chord, self._nodes)):
            rows = chord.problem.rows[[1, 0, *range(2, len(self._uses) + 1)]]
            limits = [self._room(chord), *self.limits[1:]]
            if relaxation := relax(Knapsack(chord.problem.groups, rows, limits)):
                least = min(least, relaxation.bound)
        return least

    def _areas(self, curve: Floats) -> tuple[float, float]:
        return float(self._weights @ np.exp(-curve)), float(self._weights @ -np.expm1(-curve))

    def _room(self, chord: _Chord) -> float:
        up, down = self._areas(chord.node.low)
        if self.allowed > 1:
            return up - math.exp(-self.allowed) + chord.spare
        return -math.expm1(-self.allowed) - down + chord.spare

    def _chord(self, node: _Node) -> _Chord | None:
        groups, curves = self._groups[node.options], self._curves[node.options]
        starts = np.flatnonzero(np.diff(groups, prepend=-1))
        if len(starts) <= self._groups[-1]:
            return None
        least = by_group(np.minimum, curves, starts)
        floor = least.sum(axis=0)
        low = np.maximum(node.low, floor)
        high = np.maximum(low, np.minimum(node.high, by_group(np.maximum, curves, starts).sum(0)))
        slopes = self._weights * np.exp(-low) * scipy.special.exprel(low - high)
        rows = np.vstack([(curves - least[groups]) @ slopes, self._uses[:, node.options]])
        problem = Knapsack(groups, rows, self.limits)
        return _Chord(_Node(node.options, low, high), problem, float(slopes @ (low - floor)))

    def _narrow(self, stop: Callable[[], bool]) -> _Chord | None:
        """Tighten the last node for as long as that pays. Return None if it holds no choice."""
        last_gap = last_count = math.inf
        while chord := self._chord(self._nodes[-1]):
            relaxation = relax(chord.problem)
            if relaxation is None or (gap := self._room(chord) - relaxation.bound) <= 0:
                return None
            kept = (relaxation.excess < gap) & chord.problem.fitting()
            count = int(kept.sum()) - len(chord.problem.starts)
            if stop() or (gap > last_gap * _WORTH_REPEATING and count >= last_count * 0.95):
                return chord
            last_gap, last_count = gap, count
            low, high = self._range(chord, relaxation, gap, np.flatnonzero(kept))
            self._nodes[-1] = _Node(chord.node.options[kept], low, high)
        return None

    def _range(
        self, chord: _Chord, relaxation: Relaxation, gap: float, kept: Ints
    ) -> tuple[Floats, Floats]:
        """Bound y over the choices whose excess is within the gap.

        Most of a change in y goes with the change in row 0, whose sum is pinned to within the gap.
        The rest is bounded by putting a price on the excess.
        """
        (options, low, high), problem, _ = chord
        base = self._curves[options[relaxation.choice]]
        kept = kept[kept != relaxation.choice[problem.groups[kept]]]
        groups, excess = problem.groups[kept], relaxation.excess[kept]
        changes = self._curves[options[kept]] - base[groups]
        steps = problem.rows[0, kept] - problem.rows[0, relaxation.choice[groups]]
        likely = np.sign(steps) / (excess + gap / 8)
        share = np.maximum(likely @ changes, 0) / (likely @ steps or 1)
        changes -= np.outer(steps, share)
        excesses, starts = np.outer(excess, share), np.flatnonzero(np.diff(groups, prepend=-1))

        def most(values: Floats) -> Floats:
            best = np.full(len(share), math.inf)
            for penalty in _PENALTIES:
                gains = by_group(np.maximum, values - penalty * excesses, starts)
                bound = np.maximum(gains, 0).sum(axis=0) + penalty * gap * share
                if (bound >= best).all():
                    break
                best = np.minimum(best, bound)
            return best

        at_bound = relaxation.bound - problem.totals(relaxation.choice)[0]
        centre = base.sum(axis=0) + share * at_bound
        below, above = most(-changes - excesses), most(changes) + share * gap
        return np.maximum(low, centre - below), np.minimum(high, centre + above)

    def _split(self, chord: _Chord, choice: Ints | None) -> list[_Node]:
        """Split the group whose curves differ most. The half with the choice comes last."""
        node, problem, _ = chord
        spread = -problem.least(-problem.rows[0])
        spread[np.bincount(problem.groups) == 1] = -1
        if spread.max() < 0:
            return []
        own = np.flatnonzero(problem.groups == (group := spread.argmax()))
        own = own[np.argsort(problem.rows[0, own])]
        halves = [own[: len(own) // 2], own[len(own) // 2 :]]
        if choice is not None and choice[group] in halves[1]:
            halves.reverse()
        return [node._replace(options=np.delete(node.options, half)) for half in halves]
