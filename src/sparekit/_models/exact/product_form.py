"""The chance that a structure works at an instant, when its types do not affect one another.

Each type is solved alone. Its state then fixes some variables of the decision diagram, and the
probabilities of the functions that are left are carried on to the next type.
"""

import math
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ..._numerics import cycles, markov
from ..._numerics.arrays import Floats, minus_log
from ..._numerics.decision_diagram import FALSE, TRUE
from ..._numerics.orbits import MAX_DENSE_STATES
from ..parts import Part
from ..strategies import Periodic
from .assembly import Assembly, Logic
from .joint_chain import JointChain


def exchangeable(logic: Logic, part: Part) -> bool:
    """Tell whether any set of holes is as likely as another of its size: the signature applies."""
    plain = not (part.replacement_time or part.priority or part.reuse)
    return plain and isinstance(part.strategy, Periodic) and part.name not in logic.levels


def fits(logic: Logic, kit: Mapping[str, int]) -> bool:
    """Tell whether every type's own chain is small."""
    return all(
        exchangeable(logic, logic.system[name])
        or Assembly(logic, {name: spares}).most_states <= 3 * MAX_DENSE_STATES
        for name, spares in kit.items()
    )


class _Factor:
    """One type's chain, and what each of its states leaves of a function."""

    def __init__(self, logic: Logic, name: str, spares: int) -> None:
        self._logic, self._spares = logic, spares
        part = logic.system[name]
        self.period = part.strategy._reset_period
        self._levels = [logic.levels[element] for element in logic.elements_of(name)]
        self._failed: list[int] | None = None
        if exchangeable(logic, part):
            shelf = np.maximum(spares - np.arange(spares + part.installed), 0)
            working = np.minimum(part.installed, np.arange(spares + part.installed, 0, -1))
            self.rates = np.diag(part.failure_rate * working + part.storage_rate * shelf, 1)
        else:
            chain = JointChain(Assembly(logic, {name: spares}))
            self.rates, self._failed = chain.rates.toarray(), chain.failed
        self.propagator = markov.Propagator(self.rates)

    @cached_property
    def stationary(self) -> Floats:
        return markov.stationary(self.rates)

    def outcomes(self, node: int) -> dict[int, Floats]:
        """Return, for each function that may be left, its probability in each state."""
        diagrams, size = self._logic.diagrams, len(self.rates)
        found: dict[int, Floats] = {}
        if self._failed is None:
            lost_in = np.maximum(np.arange(size) - self._spares, 0)
            for (rest, lost), ways in diagrams.tally(node, self._levels).items():
                share = ways / math.comb(len(self._levels), lost)
                found.setdefault(rest, np.zeros(size))[lost_in == lost] = share
            return found
        mask = sum(1 << level for level in self._levels)
        rests = {f: diagrams.restrict(node, f, mask & ~f) for f in set(self._failed)}
        for state, failed in enumerate(self._failed):
            found.setdefault(rests[failed], np.zeros(size))[state] = 1
        return found


class ProductForm:
    """With `resets` off, it describes the time before the first periodic visit."""

    settled = 0.0

    def __init__(self, logic: Logic, kit: Mapping[str, int], goal: int, *, resets: bool) -> None:
        self._factors = [_Factor(logic, name, spares) for name, spares in kit.items()]
        self._goal, self._steps, nodes = goal, [], {goal}
        self.periods = tuple({f.period for f in self._factors if f.period and resets})
        self.size = max(len(factor.rates) for factor in self._factors)
        for factor in self._factors:
            self._steps.append({node: factor.outcomes(node) for node in nodes})
            nodes = {rest for outcomes in self._steps[-1].values() for rest in outcomes}

    def loss(self, times: Floats) -> Floats:
        return self._loss(times, long_run=False)

    def limit(self, times: Floats) -> Floats:
        return self._loss(times, long_run=True)

    def _loss(self, times: Floats, long_run: bool) -> Floats:
        chances = {self._goal: np.ones(len(times))}
        for factor, step in zip(self._factors, self._steps, strict=True):
            if factor.period and self.periods:
                states = factor.propagator.at(cycles.split(times, factor.period)[1])
            else:
                states = factor.stationary if long_run else factor.propagator.at(times)
            previous, chances = chances, {}
            for node, chance in previous.items():
                for rest, given in step[node].items():
                    chances[rest] = chances.get(rest, 0) + chance * (states @ given)
        never = np.zeros(len(times))
        return minus_log(chances.get(TRUE, never), chances.get(FALSE, never))
