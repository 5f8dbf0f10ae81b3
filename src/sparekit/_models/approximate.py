"""The customary method: rate the kit first, then correct a model with unlimited spares (chapter 2).

With unlimited spares and one repairer for each unit, a redundant group behaves exactly as one with
no spares whose units are reordered singly. So the corrected model is built as such a system.
"""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace

import scipy

from . import validation as check
from .exact.curves import Constant
from .exact.decomposition import Decomposition
from .exact.performance import Performance
from .parts import Part
from .strategies import Continuous
from .structures.base import Item, leaves
from .structures.elements import Element, Unit, type_of
from .structures.gates import Functions, KOutOfN, Series
from .structures.network import Network
from .structures.sections import in_series
from .sufficiency import sufficiency
from .system import System

_NO_DELAY = 1e-100  # hours: a chain needs a finite rate


class NoAnswerError(check.InputError):
    """The approximate method does not cover this case. The message says why."""


class _Approximate(Performance):
    def __init__(self, system: System, delay: Callable[[Part], float]) -> None:
        corrected = _CorrectedModel(system, delay)
        model = System(corrected.parts, Series(*corrected.items))
        factors = Decomposition(model, dict.fromkeys(model._by_name, 0), model._logic)
        single = [system[name] for name, redundant in corrected.redundant.items() if not redundant]
        kit = [Constant(sum(delay(part) * part.demand_rate for part in single))] if single else []
        self._timeless = [p.name for p in single if p.failure_rate and not p.replacement_time]
        super().__init__(
            lambda: [*factors.reliability, *kit], lambda: [*factors.availability, *kit]
        )

    @property
    def mttf(self) -> float:
        if self._timeless:
            raise NoAnswerError(
                f"the approximate method gives no MTTF: for {self._timeless[0]!r}, with no reserve "
                "and instant replacement, its reliability is K however long the mission"
            )
        return super().mttf


class _CorrectedModel:
    """The system with unlimited spares. Each item of its series gets types of its own."""

    def __init__(self, system: System, delay: Callable[[Part], float]) -> None:
        self.parts: list[Part] = []
        self.items: list[Item] = []
        self.redundant: dict[str, bool] = {}
        for item in in_series(system._logic):
            names: dict[str, str] = {}
            for name, count in Counter(map(type_of, leaves(item))).items():
                part, names[name] = system[name], str(len(self.parts))
                redundant = not isinstance(item, Element) or part.required < part.installed
                if self.redundant.setdefault(name, redundant) != redundant:
                    raise _no_answer(
                        f"{name!r}, which is redundant in one place and not in another"
                    )
                if name not in leaves(item):
                    part = replace(part, installed=count, required=count, priority=None)
                self.parts.append(
                    corrected_group(part, names[name], delay(system[name]) * redundant)
                )
            self.items.append(_renamed(item, names, Counter()))
        element, count = Counter(leaves(system._logic)).most_common(1)[0]
        if count > 1:
            raise _no_answer(f"{element!r}, which appears in the structure more than once")


def corrected_group(part: Part, name: str, delay: float) -> Part:
    """Return the group with unlimited spares, each of which takes `delay` longer to fit."""
    restoration, strategy = part.replacement_time + delay, object.__new__(Continuous)
    check.store(strategy, delivery_time=max(restoration, _NO_DELAY), channels=None)
    return part._changed(
        name=name,
        failure_rate=part.failure_rate if restoration else 0.0,
        strategy=strategy,
        storage_rate=0.0,
        replacement_time=0.0,
        priority=None,
        reuse=False,
    )


def _renamed(item: Item, names: Mapping[str, str], placed: Counter[str]) -> Item:
    if isinstance(item, str):
        return names[item]
    if isinstance(item, Unit):
        placed[item.part] += 1
        return Unit(names[item.part], placed[item.part])
    if isinstance(item, Functions):
        raise _no_answer("a system with several functions")
    if not isinstance(item, KOutOfN):
        raise _no_answer("a network such as a bridge" if isinstance(item, Network) else "a tree")
    return KOutOfN(item.required, *(_renamed(child, names, placed) for child in item.items))


def _no_answer(case: str) -> NoAnswerError:
    return NoAnswerError(f"the approximate method has no answer for {case}; use sparekit.exact")


def approximate(system: System, kit: Mapping[str, int]) -> Performance:
    """Rate a system by the customary method, which can be wrong by orders of magnitude.

    A type with no redundancy multiplies the reliability or availability with unlimited spares by
    its K. A redundant type has its mean delay Δt added to its replacement time, and one repairer
    for each unit. Priority, reuse and deliveries called by other types play no part.

    Args:
        system: The part types and their structure.
        kit: The number of spares of each type, by name.

    Raises:
        NoAnswerError: For a network, a tree, several functions, a repeated element, or a type
            that is redundant in one place and not in another. Also from `mttf`, if a type has no
            reserve and instant replacement.

    >>> from sparekit import Periodic
    >>> yearly = Periodic(period=8760)
    >>> pumps = Part("Pump", failure_rate=1e-4, installed=2, required=1, strategy=yearly)
    >>> round(approximate(System([pumps]), {"Pump": 1}).unreliability(8760), 4)
    0.1384
    """
    delays = {part.name: part.mean_delay for part in sufficiency(system, kit).parts}
    return _Approximate(system, lambda part: delays[part.name])


def required_kit_availability(system: System, *, reliability: float, mission: float) -> float:
    """Work back the K at which the approximate method just gives a required reliability.

    Every type is allowed the same mean delay. With no redundancy, the result is the required
    reliability divided by that with unlimited spares.

    Args:
        system: The part types and their structure.
        reliability: The requirement, above 0 and below 1.
        mission: Its time, in hours.

    Raises:
        NoAnswerError: If the method does not cover the system, or the requirement is missed even
            with unlimited spares.

    >>> from sparekit import Periodic
    >>> seal = Part("Seal", failure_rate=1e-4, strategy=Periodic(period=8760))
    >>> round(required_kit_availability(System([seal]), reliability=0.95, mission=8760), 6)
    0.95
    """
    if not isinstance(system, System):
        raise check.refuse("system", "a System, such as System([part])", system)
    demand, mission = sum(p.demand_rate for p in system.parts), check.positive("mission", mission)
    if not 0 < check.number("reliability", reliability, high=1) < 1:
        raise check.refuse("reliability", "above 0 and below 1", reliability)

    def margin(insufficiency: float) -> float:
        model = _Approximate(system, lambda _: insufficiency / (demand or 1))
        return 1 - reliability - float(model.unreliability(mission))

    if (best := margin(0)) < 0:
        reach = f"{reliability + best:.6g}"
        raise NoAnswerError(f"even unlimited spares give a reliability of only {reach}")
    if margin(700) > 0:
        return 0.0
    return math.exp(-scipy.optimize.brentq(margin, 0, 700, xtol=1e-18, rtol=1e-12, maxiter=500))
