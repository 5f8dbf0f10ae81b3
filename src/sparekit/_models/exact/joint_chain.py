"""Listing the states of an assembly, and the rates between them."""

from array import array

import numpy as np
import scipy

from ..._numerics.budget import OverBudgetError
from ..._numerics.orbits import Flow
from ..._numerics.timeline import Timeline
from .assembly import Assembly, State

MAX_STATES = 250_000


class JointChain:
    def __init__(self, assembly: Assembly) -> None:
        if (bound := assembly.most_states) > MAX_STATES:
            count = f"{bound:,}" if bound < 1e15 else f"10^{len(str(bound)) - 1}"
            raise OverBudgetError(f"it may have {count} states, and the limit is {MAX_STATES:,}")
        states, numbers = [assembly.start], {assembly.start: 0}

        def number(state: State) -> int:
            found = numbers.setdefault(state, len(states))
            if found == len(states):
                states.append(state)
            return found

        periods = {stock.part.strategy._reset_period for stock in assembly.stocks}
        resets: dict[float, list[int]] = {period: [] for period in periods if period}
        rates, targets, row_ends = array("d"), array("i"), array("i", [0])
        for state in states:  # the list grows as new states are met
            for rate, target in assembly.moves(state):
                if target != state:
                    rates.append(rate)
                    targets.append(number(target))
            row_ends.append(len(rates))
            for period, images in resets.items():
                images.append(number(assembly.visited(state, period)))
        self.assembly, self.size = assembly, len(states)
        self.failed = [assembly.failed(state) for state in states]
        matrix = np.array(rates), np.array(targets), np.array(row_ends)
        self.rates = scipy.sparse.csr_array(matrix, shape=(self.size, self.size))
        self.rates.sum_duplicates()
        self._resets = {period: np.array(images) for period, images in resets.items()}

    def timeline(self, goal: int, *, absorbing: bool) -> Timeline:
        """Follow the chance that a decision diagram holds now, or has always held."""
        holds = self.assembly.logic.diagrams.holds
        down = np.array([not holds(goal, failed) for failed in self.failed])
        if not absorbing:
            return Timeline(Flow(self.rates, down, False), self._resets)
        up = np.flatnonzero(~down)
        last = len(up)  # all down states become this one
        renumbered = np.where(down, last, np.cumsum(~down) - 1)
        rows = self.rates[up].tocoo()
        rates = scipy.sparse.csr_array(
            (rows.data, (rows.row, renumbered[rows.col])), (last + 1,) * 2
        )
        resets = {p: np.append(renumbered[images[up]], last) for p, images in self._resets.items()}
        return Timeline(Flow(rates, np.arange(last + 1) == last, True), resets)
