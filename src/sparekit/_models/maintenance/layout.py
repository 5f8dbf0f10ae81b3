"""A model flattened into numbered parts, once for all its runs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from .. import validation as check
from .fields import ByMode
from .laws import Time
from .model import Model
from .parts import ACTIONS, Block, Element, Repair, walk
from .rules import Dependency, Replacement

#: What one hour in each mode adds to a clock.
Pace = tuple[float, ...]


class Link(NamedTuple):
    dependency: Dependency
    targets: list[int]


@dataclass
class Place:
    """One part's fixed facts. The parts inside it are those numbered from `index` to `end`."""

    part: Element | Block
    index: int
    parent: int | None
    on: tuple[bool, ...]
    actions: tuple[Time, ...]
    end: int = 0
    children: list[int] = field(default_factory=list)
    required: int = 0
    standby: float = 1.0
    stops: bool = False
    #: The part that is replaced when this element fails.
    unit: int = 0
    #: The blocks around this element that have an indicator.
    watchers: list[int] = field(default_factory=list)
    #: The types whose emergency orders wait for this part to be down.
    holds: list[str] = field(default_factory=list)
    rates: Pace = ()
    loads: Pace = ()
    detection: Pace = ()
    links: list[Link] = field(default_factory=list)
    #: The causes that raise this element's rate or load.
    stresses: list[tuple[int, Dependency]] = field(default_factory=list)
    replacements: list[Replacement] = field(default_factory=list)
    _paces: dict[float, tuple[Pace, Pace]] = field(default_factory=dict)

    def paces(self, duty: float) -> tuple[Pace, Pace]:
        """Return an element's rates and loads at a duty from 0 (cold) to 1 (working)."""
        if (found := self._paces.get(duty)) is None:
            assert isinstance(self.part, Element)
            rate, load = self.part.idle_rate, self.part.idle_load
            found = self._paces[duty] = (
                tuple((1 - duty) * rate + duty * full for full in self.rates),
                tuple((1 - duty) * load + duty * full for full in self.loads),
            )
        return found


class Layout:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.modes = {name: index for index, name in enumerate(model._mode_names)}
        self.work: Pace = tuple(float(mode.repairs) for mode in model.modes)
        self.numbers = {name: index for index, name in enumerate(model.parts)}
        self.places = [self._place(part, around) for part, around in walk(model.system)]
        self.element_types = _numbered([element._type for element in model.elements.values()])
        self.spare_types = _numbered(model._spare_types)
        awaited = {rule.mode for rule in model.replacements}
        #: The modes at whose start something happens.
        self.marked = {i for i, m in enumerate(model.modes) if m.inspection or m.name in awaited}
        for part, around in walk(model.system):
            if (stock := model.stocks.get(part._type)) and stock.strategy._watches_system:
                redundant = (b for b in around if b.required not in (None, len(b.parts)))
                self.places[self.numbers[next(redundant, part).name]].holds.append(part._type)
        for dependency in model.dependencies:
            self._link(dependency)
        for rule in model.replacements:
            for part in model._planned(rule):
                self.places[self.numbers[part.name]].replacements.append(rule)

    def _place(self, part: Element | Block, around: tuple[Block, ...]) -> Place:
        numbers, modes_on = self.numbers, self.model._modes_on([*around, part])
        index, repair = numbers[part.name], part.repair or Repair()
        place = Place(
            part,
            index,
            numbers[around[-1].name] if around else None,
            tuple(name in modes_on for name in self.modes),
            tuple(getattr(repair, action) for action in ACTIONS),
        )
        if isinstance(part, Block):
            place.end, place.stops = index + part._extent[0], part.stops_when_down
            place.children = [numbers[inner.name] for inner in part.parts]
            place.required = part.required or len(part.parts)
            place.standby = check.standby_load(part.standby)
            return place
        inspections = [mode.name for mode in self.model.modes if mode.inspection]
        place.end, place.unit = index + 1, numbers[part.replaced_with or part.name]
        place.watchers = [numbers[block.name] for block in around if block.indicator]
        place.rates = self._by_mode(part.rate, modes_on, part.idle_rate)
        place.loads = self._by_mode(part.load, modes_on, part.idle_load)
        place.detection = self._by_mode(part.detection, inspections, 0.0)
        return place

    def _by_mode(self, value: ByMode, modes: list[str], otherwise: float) -> Pace:
        values = value if isinstance(value, Mapping) else dict.fromkeys(modes, value)
        return tuple(values[name] if name in modes else otherwise for name in self.modes)

    def _link(self, dependency: Dependency) -> None:
        cause, named = self.numbers[dependency.cause], map(self.numbers.get, dependency.targets)
        inside = {i for top in named if top is not None for i in range(top, self.places[top].end)}
        targets = sorted(i for i in inside if not self.places[i].children)
        self.places[cause].links.append(Link(dependency, targets))
        if dependency._stresses:
            for target in targets:
                self.places[target].stresses.append((cause, dependency))


def _numbered(names: list[str]) -> dict[str, int]:
    return {name: index for index, name in enumerate(dict.fromkeys(names))}
