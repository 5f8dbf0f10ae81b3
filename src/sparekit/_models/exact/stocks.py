"""How one type's state changes in a joint chain: as a whole group, or position by position."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator

from .. import validation as check
from ..parts import Part

#: Spares on the shelf; positions with no unit; positions being fitted; phases of the time reserve
#: used. The middle two are counts for a group, and bit masks for separate positions.
Own = tuple[int, int, int, int]
Moves = Iterator[tuple[float, Own]]


class Stock(ABC):
    """`mask` has a bit for each of the type's elements in the structure."""

    def __init__(self, part: Part, spares: int, mask: int) -> None:
        self.part, self.spares, self.mask = part, spares, mask
        self.fresh: Own = (spares, 0, 0, 0)

    def moves(self, own: Own, system_down: bool) -> list[tuple[float, Own | None]]:
        """Return each rate with its new state. None stands for making every type good."""
        part, shelf = self.part, own[0]
        found: list[tuple[float, Own | None]] = list(self._unit_moves(own))
        found.append((shelf * part.storage_rate, (shelf - 1, *own[1:])))
        owed = self.spares - shelf + self._waiting(own)
        if delivery := part.strategy._delivery(owed, self.spares, system_down):
            if part.strategy._refills_every_type:
                found.append((delivery.rate, None))
            else:
                arrivals = self._serve((shelf + owed - delivery.target, *own[1:]))
                found += [(delivery.rate * share, new) for share, new in arrivals]
        return [move for move in found if move[0] > 0]

    @abstractmethod
    def refilled(self, own: Own) -> Own:
        """Return the state after a delivery that makes everything good."""

    @abstractmethod
    def stopped(self, own: Own) -> int:
        """Return the mask of the elements that are not running."""

    def failed(self, own: Own) -> int:
        """Return the mask of the elements that count as failed."""
        return self.stopped(own)

    @abstractmethod
    def _waiting(self, own: Own) -> int:
        """Return the number of unfilled demands."""

    @abstractmethod
    def _unit_moves(self, own: Own) -> Moves:
        """Yield the moves that happen in the system: failures, fittings and the time reserve."""

    @abstractmethod
    def _serve(self, own: Own) -> Moves:
        """Hand out spares to waiting demands, and yield each outcome with its probability."""


class GroupStock(Stock):
    """A k-out-of-n group, which is one element of the structure."""

    def __init__(self, part: Part, spares: int, mask: int) -> None:
        super().__init__(part, spares, mask)
        self._reserves = part.installed - part.required
        self._phases = part.time_reserve_phases if part.time_reserve else 0

    @property
    def most_states(self) -> int:
        levels, holes = self.spares + 1, self._reserves + 1
        if not self.part.replacement_time:
            return levels + holes + self._phases
        return levels * (holes + 1) + holes * (holes + 1) // 2 + self._phases * (levels + holes)

    def refilled(self, own: Own) -> Own:
        return next(self._serve((self.spares + own[1], *own[1:])))[1]

    def stopped(self, own: Own) -> int:
        return self.mask * (own[1] + own[2] > self._reserves)

    def failed(self, own: Own) -> int:
        return self.stopped(own) * (own[3] == self._phases)

    def _waiting(self, own: Own) -> int:
        return own[1]

    def _unit_moves(self, own: Own) -> Moves:
        part, (shelf, holes, fitting, phase) = self.part, own
        if fitting:
            yield fitting / part.replacement_time, (shelf, holes, fitting - 1, 0)
        if (left := self._reserves - holes - fitting) >= 0:
            rate = part.failure_rate * (part.required + check.standby_load(part.standby) * left)
            yield rate, next(self._serve((shelf, holes + 1, fitting, 0)))[1]
        elif phase < self._phases:
            yield self._phases / part.time_reserve, (shelf, holes, fitting, phase + 1)

    def _serve(self, own: Own) -> Moves:
        shelf, holes, fitting, phase = own
        given = min(shelf, holes)
        fitting += given * bool(self.part.replacement_time)
        still_stopped = holes - given + fitting > self._reserves
        yield 1.0, (shelf - given, holes - given, fitting, phase * still_stopped)


class PositionStock(Stock):
    """Hot units in separate positions. `halts` tells if a mask of them stops the system alone."""

    def __init__(
        self, part: Part, spares: int, bits: list[int], halts: Callable[[int], bool]
    ) -> None:
        super().__init__(part, spares, sum(bits))
        self._bits, self._halts = bits, halts
        ranks = part.priority.ranks if part.priority else [0] * len(bits)
        reserved = part.priority.reserved if part.priority else 0
        self._queues = [
            [bit for bit, own in zip(bits, ranks, strict=True) if own == rank]
            for rank in sorted(set(ranks))
        ]
        self._held_back = {bit: reserved * (bit not in self._queues[0]) for bit in bits}

    def refilled(self, own: Own) -> Own:
        return self.spares, 0, self.stopped(own) * bool(self.part.replacement_time), 0

    def stopped(self, own: Own) -> int:
        return own[1] | own[2]

    def _waiting(self, own: Own) -> int:
        return own[1].bit_count()

    def _unit_moves(self, own: Own) -> Moves:
        part, (shelf, holes, fitting, _) = self.part, own
        running, slow = not self._halts(holes | fitting), bool(part.replacement_time)
        for bit in self._bits:
            if fitting & bit:
                yield 1 / part.replacement_time, (shelf, holes, fitting ^ bit, 0)
            elif running and not holes & bit:
                if shelf > self._held_back[bit]:
                    yield part.failure_rate, (shelf - 1, holes, fitting | bit * slow, 0)
                else:
                    yield part.failure_rate, (shelf, holes | bit, fitting, 0)

    def _serve(self, own: Own) -> Moves:
        """Serve one demand at a time, choosing at random among those of the best rank."""
        outcomes, slow = {own: 1.0}, bool(self.part.replacement_time)
        if own[0] - own[1].bit_count() >= max(self._held_back.values()):  # enough for all
            outcomes = {(own[0] - own[1].bit_count(), 0, self.stopped(own) * slow, 0): 1.0}
        while outcomes:
            previous, outcomes = outcomes, {}
            for state, share in previous.items():
                shelf, holes, fitting, _ = state
                queues = ([bit for bit in queue if holes & bit] for queue in self._queues)
                first = next(filter(None, queues), []) if shelf else []
                if not first or shelf <= self._held_back[first[0]]:
                    yield share, state
                    continue
                for bit in first:
                    new = shelf - 1, holes ^ bit, fitting | bit * slow, 0
                    outcomes[new] = outcomes.get(new, 0.0) + share / len(first)
