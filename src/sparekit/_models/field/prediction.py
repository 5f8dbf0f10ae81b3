"""The reliability of a kit whose rates are uncertain, and the cheapest such kit."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..._numerics.arrays import Floats, minus_log
from ..._numerics.gamma_mean import gamma_mean
from .. import validation as check
from ..chain_batch import ChainBatch
from ..display import Table, Tabular, format_number, format_probability
from ..exact.performance import ExactPerformance, Performance, exact
from ..optimization.choices import Block, Choices
from ..optimization.indices import Reliability
from ..optimization.optimize import optimize
from ..optimization.record import DEFAULT_SECONDS
from ..optimization.results import Optimum
from ..parts import Part
from ..system import System, spares_by_part
from .posterior import UncertainRate

_MAX_TOGETHER = 2  # uncertain types in one section: each multiplies the work by about 100


@dataclass(frozen=True, repr=False, kw_only=True)
class Prediction(Tabular):
    """The result of :func:`predict`."""

    #: The probability of no failure in the mission, averaged over the rates.
    reliability: float
    #: Its complement, to six digits or more down to 1e-30.
    unreliability: float

    def _table(self) -> Table:
        rows = [
            ["Predictive reliability", format_probability(self.reliability, self.unreliability)],
            ["Predictive unreliability", format_number(self.unreliability)],
        ]
        return Table(["Index", "Value"], rows)


def predict(
    system: System, kit: Mapping[str, int], rates: Mapping[str, UncertainRate], *, mission: float
) -> Prediction:
    """Average the exact R(t) over uncertain rates, as in (14.11), for any strategy and structure.

    All units of a type share one unknown rate, which holds for the whole mission. The rates of
    different types are independent. Two uncertain types that back each other up take seconds.

    Args:
        system: The part types and their structure.
        kit: The number of spares of each type, by name. A type left out has none.
        rates: By name, the rates that replace those of the system's parts. Others stay as given.
        mission: t, in hours.

    Raises:
        InputError: If the kit or the rates name an unknown part.
        TooLargeError: If more than two uncertain types back each other up or share deliveries.
        ConvergenceError: If an average does not settle.

    >>> from sparekit import Periodic
    >>> seal = Part("Seal", failure_rate=2e-4, strategy=Periodic(period=8760))
    >>> rates = {"Seal": UncertainRate(failures=2, exposure=10_000)}
    >>> round(predict(System([seal]), {"Seal": 4}, rates, mission=8760).reliability, 4)
    0.8751
    """
    at_means, index = _prepare(system, rates, mission)
    loss = index._system_loss(exact(at_means, kit))
    return Prediction(reliability=math.exp(-loss), unreliability=-math.expm1(-loss))


def cheapest_kit(
    system: System,
    rates: Mapping[str, UncertainRate],
    *,
    mission: float,
    target: float,
    cost: str = "price",
    time_limit: float | None = DEFAULT_SECONDS,
) -> Optimum:
    """Find the cheapest kit whose predictive reliability meets a target.

    The arguments and the errors are those of :func:`predict` and :func:`sparekit.optimize`. In the
    result's `system`, each uncertain rate is at its mean. Stocks in the hundreds are slow to rate.

    >>> from sparekit import Periodic
    >>> seal = Part("Seal", failure_rate=2e-4, price=15, strategy=Periodic(period=8760))
    >>> rates = {"Seal": UncertainRate(failures=2, exposure=10_000)}
    >>> cheapest_kit(System([seal]), rates, mission=8760, target=0.95).kit
    {'Seal': 6}
    """
    at_means, index = _prepare(system, rates, mission)
    goal = index._check_target(target)
    return optimize(at_means, index, target=goal, cost=cost, time_limit=time_limit)


@dataclass(frozen=True)
class _Predictive(Reliability):
    """R(t), with the rate of each type in `shapes` multiplied by a gamma factor of mean 1.

    A factor leaves alone the zero rate by which the optimiser stands in for unlimited spares.
    """

    label = "predictive reliability"
    shapes: Mapping[str, float] = field(hash=False)

    def _group_losses(self, parts: Sequence[Part], spares: Sequence[int]) -> Floats:
        return np.array([*map(self._group_loss, parts, spares)])

    def _system_loss(self, performance: Performance) -> float:
        assert isinstance(performance, ExactPerformance)
        system, kit = performance._system, performance._kit
        stocks = {part.name: spares for part, spares in spares_by_part(system, kit)}
        blocks = Choices(system, self, (), False, {}, 0).blocks
        return math.fsum(self._block_loss(system, stocks, block) for block in blocks)

    def _block_loss(self, system: System, kit: Mapping[str, int], block: Block) -> float:
        parts = {name: system[name] for name in block.section.types}
        own = {name: kit[name] for name in parts}
        if block.plain:
            (name,) = parts
            return self._group_loss(parts[name], own[name])
        uncertain = [name for name, part in parts.items() if self._is_uncertain(part)]
        if len(uncertain) > _MAX_TOGETHER:
            raise check.TooLargeError(
                f"rates may hold at most {_MAX_TOGETHER} of the types that back each other up or "
                f"share deliveries, not {', '.join(map(repr, uncertain))}",
                "rates",
            )

        def loss(known: dict[str, Part], left: list[str]) -> float:
            if not left:
                section = exact(System([*known.values()], block.section.structure), own)
                return float(section._loss(section._survival, self.mission))
            name, *rest = left
            return self._average(
                parts[name], lambda forms: np.array([loss(known | {name: p}, rest) for p in forms])
            )

        return loss(parts, uncertain)

    def _group_loss(self, part: Part, spares: int) -> float:
        def losses(forms: list[Part]) -> Floats:
            return ChainBatch(forms, [spares] * len(forms)).reliability_loss(self.mission)

        return self._average(part, losses) if self._is_uncertain(part) else float(losses([part])[0])

    def _is_uncertain(self, part: Part) -> bool:
        return part.name in self.shapes and part.failure_rate > 0

    def _average(self, part: Part, losses: Callable[[list[Part]], Floats]) -> float:
        """Return the loss of the mean reliability, given the losses of the part at any rates."""

        def outcomes(factors: Floats) -> Floats:
            rates = (part.failure_rate * factors).tolist()
            found = losses([part._changed(failure_rate=rate) for rate in rates])
            return np.column_stack([np.exp(-found), -np.expm1(-found)])

        if (means := gamma_mean(outcomes, self.shapes[part.name])) is None:
            raise check.ConvergenceError(
                f"Part {part.name!r}: the average over its uncertain rate did not converge", "rates"
            )
        return float(minus_log(means[:1], means[1:])[0])


def _prepare(
    system: System, rates: Mapping[str, UncertainRate], mission: float
) -> tuple[System, _Predictive]:
    """Return the system with each uncertain rate at its mean, and the index that spreads them."""
    if not isinstance(system, System):
        raise check.refuse("system", "a System, such as System([part])", system)
    if not isinstance(rates, Mapping):
        raise check.refuse("rates", "a dict from part names to UncertainRate objects", rates)
    for name, rate in rates.items():
        if name not in system._by_name:
            raise check.InputError(f"rates lists {name!r}, which the system lacks", "rates")
        if not isinstance(rate, UncertainRate):
            raise check.refuse(f"rates[{name!r}]", "an UncertainRate", rate)
    parts = [
        replace(part, failure_rate=rates[part.name].mean) if part.name in rates else part
        for part in system.parts
    ]
    shapes = {name: rate.shape for name, rate in rates.items()}
    return System(parts, system.structure), _Predictive(mission, shapes)
