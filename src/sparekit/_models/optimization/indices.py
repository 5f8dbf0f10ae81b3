"""What a kit can be optimised for. Each index is turned into a loss, which is to be made small."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ..._numerics import poisson
from ..._numerics.arrays import Floats
from .. import validation as check
from ..chain_batch import ChainBatch
from ..display import format_number, format_probability
from ..exact.performance import ExactPerformance, Performance
from ..parts import Part
from ..strategies import Continuous
from ..system import System

_LAST_DIGIT = 1.2e-16  # of a probability near 1, where it is a large share of the loss


@dataclass(frozen=True)
class Index(ABC):
    """The base of all indices."""

    #: The index's name in messages and plots.
    label: ClassVar[str]
    #: Whether it rates the kit apart from the system's structure.
    _of_kit: ClassVar[bool] = False
    _is_probability: ClassVar[bool] = True

    def _loss(self, value: float, system: System) -> float:
        return -math.log(value) + _LAST_DIGIT * (value < 1)

    def _value(self, loss: float, system: System) -> float:
        return math.exp(-loss)

    def _check_target(self, target: object) -> float:
        if not self._is_probability:
            return check.positive("target", target)
        if not check.number("target", target, high=1):
            raise check.refuse("target", f"a {self.label} above 0", target)
        return check.number("target", target)

    def _text(self, loss: float, system: System) -> str:
        if self._is_probability:
            return format_probability(math.exp(-loss), -math.expm1(-loss))
        return format_number(self._value(loss, system), 5)

    @abstractmethod
    def _group_losses(self, parts: Sequence[Part], spares: Sequence[int]) -> Floats:
        """Return the loss of each plain group, by itself."""

    def _kit_loss(self, system: System, kit: Mapping[str, int]) -> float:
        """Return the loss of a whole system, or of a section that is not a plain group."""
        return self._system_loss(ExactPerformance(system, kit, system._logic))

    def _system_loss(self, performance: Performance) -> float:
        raise TypeError(f"{self.label} is an index of the kit, and not of the system")


@dataclass(frozen=True)
class KitAvailability(Index):
    """K, the kit's own index of sufficiency. A target is the least allowed."""

    label = "kit availability"
    _of_kit = True

    def _group_losses(self, parts: Sequence[Part], spares: Sequence[int]) -> Floats:
        return ChainBatch(parts, spares, redundancy=False).long_run_loss()


@dataclass(frozen=True)
class MeanDelay(Index):
    """Δt = −ln K / ΣΛ, in hours. A target is the most allowed."""

    label = "mean delay, h"
    _of_kit, _is_probability = True, False

    def _loss(self, value: float, system: System) -> float:
        return value * system._demand_rate

    def _value(self, loss: float, system: System) -> float:
        return loss / (system._demand_rate or math.inf)

    def _group_losses(self, parts: Sequence[Part], spares: Sequence[int]) -> Floats:
        return KitAvailability()._group_losses(parts, spares)


@dataclass(frozen=True)
class Backorders(Index):
    r"""The mean number of unfilled demands, if demand goes on at the rate Λ whatever is missing.

    The orders of a type on their way are then a Poisson count N with mean :math:`\Lambda T_d`,
    and it adds :math:`E[\max(N - L, 0)]`. Every type must have the :class:`Continuous` strategy,
    with no limit on channels and no failures in storage. A target is the most allowed.
    """

    label = "expected backorders"
    _of_kit, _is_probability = True, False

    def _loss(self, value: float, system: System) -> float:
        return value

    def _value(self, loss: float, system: System) -> float:
        return loss

    def _group_losses(self, parts: Sequence[Part], spares: Sequence[int]) -> Floats:
        return np.array([*map(poisson.mean_excess, map(self._pipeline, parts), spares)])

    @staticmethod
    def _pipeline(part: Part) -> float:
        strategy = part.strategy
        if not isinstance(strategy, Continuous) or strategy.channels or part.storage_rate:
            raise check.InputError(
                f"Part {part.name!r}: expected backorders need the continuous strategy, with no "
                "limit on channels and no storage_rate",
                "strategy",
            )
        return part.demand_rate * strategy.delivery_time


@dataclass(frozen=True)
class _OverMission(Index):
    mission: float

    def __post_init__(self) -> None:
        check.store(self, mission=check.positive("mission", self.mission))


@dataclass(frozen=True)
class Reliability(_OverMission):
    """R(t) of the system, by the exact method. A target is the least allowed.

    Args:
        mission: t, in hours.
    """

    label = "reliability"

    def _group_losses(self, parts: Sequence[Part], spares: Sequence[int]) -> Floats:
        return ChainBatch(parts, spares).reliability_loss(self.mission)

    def _system_loss(self, performance: Performance) -> float:
        return float(performance._loss(performance._survival, self.mission))


@dataclass(frozen=True)
class Availability(_OverMission):
    """The system's mean availability over a mission. A target is the least allowed.

    Args:
        mission: Its length, in hours.
    """

    label = "mean availability"

    def _group_losses(self, parts: Sequence[Part], spares: Sequence[int]) -> Floats:
        return ChainBatch(parts, spares).mean_loss(self.mission)

    def _system_loss(self, performance: Performance) -> float:
        return performance._mean_loss(self.mission)


@dataclass(frozen=True)
class LongRunAvailability(Index):
    """The system's long-run share of time up. A target is the least allowed."""

    label = "long-run availability"

    def _group_losses(self, parts: Sequence[Part], spares: Sequence[int]) -> Floats:
        return ChainBatch(parts, spares).long_run_loss()

    def _system_loss(self, performance: Performance) -> float:
        return performance._long_run_loss


@dataclass(frozen=True)
class MTTF(Index):
    """The system's mean time to first failure, in hours. A target is the least allowed."""

    label = "MTTF, h"
    _is_probability = False

    def _loss(self, value: float, system: System) -> float:
        return 1 / value

    def _value(self, loss: float, system: System) -> float:
        return 1 / loss if loss else math.inf

    def _group_losses(self, parts: Sequence[Part], spares: Sequence[int]) -> Floats:
        return 1 / ChainBatch(parts, spares).mean_life()

    def _system_loss(self, performance: Performance) -> float:
        return 1 / performance.mttf
