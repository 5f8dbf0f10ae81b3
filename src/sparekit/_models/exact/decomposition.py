"""Splitting a system into independent factors, and choosing the cheapest exact method for each."""

from collections.abc import Mapping
from functools import cached_property

from ..._numerics import markov
from ..._numerics.arrays import Floats
from ..chain_batch import ChainBatch
from ..parts import Part
from ..stock_chain import reserves_of
from ..strategies import Periodic
from ..structures.base import Structure
from ..structures.sections import Section, sections
from ..system import System
from . import product_form
from .assembly import Assembly, Logic
from .curves import Chains, Curve, Renewing, Repeating
from .joint_chain import JointChain


def tied_types(system: System, own: list[Section]) -> list[list[str]]:
    """Return the sets of types whose stocks affect one another, given the system's sections."""
    if any(part.strategy._refills_every_type for part in system.parts):
        return [list(system._by_name)]
    watching = {part.name for part in system.parts if part.reuse or part.strategy._watches_system}
    return [section.types for section in own if watching.intersection(section.types)]


def is_plain(part: Part, section: Section) -> bool:
    """Tell whether the section is just this part's group, and so is its stock chain."""
    return section.types == section.items == [part.name] and not (
        part.replacement_time or part.time_reserve
    )


class Decomposition:
    """The factors of the chance that `goal` holds: the system's structure, or one function."""

    def __init__(self, system: System, kit: Mapping[str, int], goal: Structure) -> None:
        own = sections(system._logic)
        home = {name: section for section in own for name in section.types}
        ties = tied_types(system, own)
        self.sections = own if goal is system._logic and not ties else sections(goal, ties)
        self._joint: list[_JointSection] = []
        groups = []
        for section in self.sections:
            part = system[section.types[0]]
            if is_plain(part, section) and section.items == home[part.name].items:
                groups.append(part)
            else:
                homes = {id(home[name]): home[name] for name in section.types}
                self._joint.append(_JointSection(Logic(system, list(homes.values())), section, kit))
        self._sizes = [kit[part.name] + reserves_of(part) + 2 for part in groups]
        self._plain: dict[float | None, list[Floats]] = {}
        mortal = [part for part in groups if part.failure_rate]
        batch = ChainBatch(mortal, [kit[part.name] for part in mortal])
        for part, rates in zip(mortal, batch.rates(), strict=True):
            self._plain.setdefault(part.strategy._reset_period, []).append(rates)

    @cached_property
    def reliability(self) -> list[Curve]:
        return self._reliability(deep=False)

    @cached_property
    def deep_reliability(self) -> list[Curve]:
        return self._reliability(deep=True)

    def _reliability(self, deep: bool) -> list[Curve]:
        curves: list[Curve] = [section.reliability for section in self._joint]
        for period, stack in self._plain.items():
            chains = Chains([markov.absorbing(rates) for rates in stack], deep=deep)
            curves.append(Renewing(chains, period) if period else chains)
        return curves

    @cached_property
    def availability(self) -> list[Curve]:
        curves: list[Curve] = [section.availability for section in self._joint]
        for period, stack in self._plain.items():
            curves.append(Repeating(Chains(stack), period) if period else Chains(stack))
        return curves

    @property
    def states(self) -> int:
        return max([*self._sizes, *(section.states for section in self._joint)])


class _JointSection:
    """A section that is more than one plain group."""

    def __init__(self, logic: Logic, section: Section, kit: Mapping[str, int]) -> None:
        self._logic, self._structure = logic, section.structure
        self._kit = {name: kit[name] for name in section.types}
        self._parts = [logic.system[name] for name in section.types]

    @cached_property
    def reliability(self) -> Curve:
        if period := self._common_period:
            return Renewing(self._first_period, period)
        timeline = self._chain.timeline(self._goal, absorbing=True)
        period, *others = {part.strategy._reset_period for part in self._parts}
        return Renewing(timeline, period) if period and not others else timeline

    @cached_property
    def availability(self) -> Curve:
        if self._separable:
            return product_form.ProductForm(self._logic, self._kit, self._goal, resets=True)
        return self._chain.timeline(self._goal, absorbing=False)

    @property
    def states(self) -> int:
        return self._first_period.size if self._common_period else self._chain.size

    @cached_property
    def _goal(self) -> int:
        return self._logic.compile(self._structure)

    @cached_property
    def _chain(self) -> JointChain:
        return JointChain(Assembly(self._logic, self._kit))

    @cached_property
    def _first_period(self) -> product_form.ProductForm:
        return product_form.ProductForm(self._logic, self._kit, self._goal, resets=False)

    @cached_property
    def _separable(self) -> bool:
        coupled = any(
            part.reuse or part.strategy._watches_system or part.strategy._refills_every_type
            for part in self._parts
        )
        return not coupled and product_form.fits(self._logic, self._kit)

    @property
    def _common_period(self) -> float | None:
        """The period, if nothing recovers within it: to be up is then to have survived."""
        first = self._parts[0].strategy
        alike = all(p.strategy == first and not p.replacement_time for p in self._parts)
        return first.period if isinstance(first, Periodic) and alike and self._separable else None
