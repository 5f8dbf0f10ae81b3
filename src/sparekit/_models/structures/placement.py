"""Checking that a structure and its parts describe one system."""

from collections.abc import Sequence

from .. import validation as check
from ..parts import Part
from ..strategies import Emergency, Periodic
from .base import Structure
from .elements import Element, Unit, type_of, units
from .sections import Section, sections


def check_placement(parts: Sequence[Part], structure: Structure | None) -> None:
    if structure is not None and not isinstance(structure, Structure):
        raise check.refuse("structure", "a structure such as Series('Pump', 'Seal')", structure)
    by_name = {part.name: part for part in parts}
    placed: dict[str, list[Element]] = {name: [] for name in by_name}
    for element in structure.elements if structure else by_name:
        if type_of(element) not in placed:
            raise check.InputError(f"the structure has {element!r}, but there is no such part")
        placed[type_of(element)].append(element)
    for part in parts:
        if placed[part.name] != [part.name] or part.priority or part.reuse:
            with check.about(f"Part {part.name!r}"):
                _check_positions(part, placed[part.name])
    if structure and any(part.reuse for part in parts):
        for section in sections(structure):
            _check_reuse([by_name[name] for name in section.types], section)


def _check_positions(part: Part, elements: list[Element]) -> None:
    numbers = sorted(element.number for element in elements if isinstance(element, Unit))
    if not elements:
        raise check.InputError("it is not in the structure")
    if not numbers:
        raise check.InputError("priority and reuse need a structure with a Unit for each position")
    if len(numbers) < len(elements):
        raise check.InputError("the structure must have either its name or its units, not both")
    if numbers != list(range(1, part.installed + 1)):
        raise check.InputError(
            f"installed is {part.installed}, but the structure has its units {numbers}", "installed"
        )
    if part.required < part.installed or check.standby_load(part.standby) < 1 or part.time_reserve:
        raise check.InputError(
            "required, standby and time_reserve describe a whole group, "
            "and cannot be set when the structure places the units one by one"
        )
    if part.priority and part.priority.reserved and isinstance(part.strategy, Emergency):
        raise check.InputError("spares cannot be reserved under emergency deliveries", "priority")


def _check_reuse(parts: list[Part], section: Section) -> None:
    """Nothing may recover within a period, or a branch would not be dead for good."""
    reused = [part for part in parts if part.reuse]
    for part in parts if reused else ():
        periodic = isinstance(part.strategy, Periodic) and part.strategy == reused[0].strategy
        if not periodic or part.replacement_time:
            raise check.InputError(
                f"Part {reused[0].name!r}: reuse needs one periodic strategy and instant "
                f"replacement for every type in its branches, which {part.name!r} lacks",
                "reuse",
            )
    for part in reused:
        idle = set(units(part.name, part.installed)).difference(
            *(g._relevant for g in section.goals)
        )
        if idle:
            raise check.InputError(f"{idle.pop()!r} can never matter, so it is a spare", "reuse")
