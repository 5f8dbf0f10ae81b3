"""A whole model, and the checks that its pieces fit together.

An error here starts with the path to the faulty key, as a model file would write it.
"""

import difflib
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

from .. import validation as check
from ..display import Table, Tabular, format_number
from ..frozen import Frozen
from .fields import key
from .parts import Block, Element, walk
from .plans import Mode, Repeat, Step, checked_steps, each_step, share_taken
from .rules import Dependency, Replacement, Stock

MAX_MODES = 50
MAX_RULES = 2000
MAX_TURNS = 1000  # for each step taken: a skipped step costs a draw, and is no event


@dataclass(frozen=True, repr=False)
class Model(Tabular):
    """A system, the way it is used, and the way it is maintained.

    Make a changed copy with :func:`dataclasses.replace`.

    Args:
        system: The top of the tree: at most 2,000 parts on 20 levels.
        hours: The length of a run.
        modes: By default there is one, "operation".
        plan: Steps and repeats, which start again when they end. One mode needs no plan.
        dependencies: How failures harm other parts.
        replacements: Planned replacements.
        stocks: A finite :class:`Stock` for any of the types. The others never run out.
        crews: How many jobs can go on at once. By default, any number. A job queues for a crew
            once it has its spare, and the first in the queue goes first.
        initial_wear: Each element starts with a share of its life used, drawn evenly from 0 up
            to this. Spares start new.

    Raises:
        InputError: If a name is repeated or unknown, or a mode lacks a value that it needs.
    """

    system: Block | Element
    _: KW_ONLY
    hours: float
    modes: Sequence[Mode] = (Mode("operation"),)
    plan: Sequence[Step | Repeat] | None = None
    dependencies: Sequence[Dependency] = ()
    replacements: Sequence[Replacement] = ()
    stocks: Mapping[str, Stock] = field(default_factory=dict)
    crews: int | None = None
    initial_wear: float = 0.1

    def __post_init__(self) -> None:
        if not isinstance(self.system, Block | Element):
            raise check.refuse("system", "a Block or an Element", self.system)
        if not isinstance(self.stocks, Mapping) or not all(
            isinstance(name, str) and isinstance(s, Stock) for name, s in self.stocks.items()
        ):
            raise check.refuse("stocks", "a dict from types to Stock objects", self.stocks)
        check.store(
            self,
            hours=check.positive("hours", self.hours),
            modes=_listed("modes", check.items("modes", self.modes, Mode), Mode, MAX_MODES),
            plan=None if self.plan is None else checked_steps("plan", self.plan),
            dependencies=_listed("dependencies", self.dependencies, Dependency, MAX_RULES),
            replacements=_listed("replacements", self.replacements, Replacement, MAX_RULES),
            stocks=Frozen(self.stocks),
            crews=None if self.crews is None else check.whole("crews", self.crews, 1),
            initial_wear=check.number("initial_wear", self.initial_wear, high=1),
        )
        _unique("modes", [mode.name for mode in self.modes])
        _unique("system", [part.name for part, _ in walk(self.system)])
        self._check_plan()
        for part, around in walk(self.system):
            self._check_part(part, around)
        self._check_rules()

    @cached_property
    def parts(self) -> Mapping[str, Element | Block]:
        """Every part by name, each before the parts inside it."""
        return Frozen({part.name: part for part, _ in walk(self.system)})

    @property
    def elements(self) -> Mapping[str, Element]:
        """The elements by name, in the same order."""
        return Frozen({name: p for name, p in self.parts.items() if isinstance(p, Element)})

    @property
    def levels(self) -> int:
        """The depth of the tree, counting the system."""
        return self.system._extent[1] if isinstance(self.system, Block) else 1

    @cached_property
    def _mode_names(self) -> list[str]:
        return [mode.name for mode in self.modes]

    @cached_property
    def _spare_types(self) -> list[str]:
        """The types that a job can ask for."""
        planned = {part.name for rule in self.replacements for part in self._planned(rule)}
        return list(
            dict.fromkeys(
                part._type
                for name, part in self.parts.items()
                if name in planned
                or (part.repair if isinstance(part, Block) else part.replaced_with is None)
            )
        )

    def _planned(self, rule: Replacement) -> list[Element | Block]:
        return [p for p in self.parts.values() if p.name in rule.parts or p._type in rule.parts]

    def _modes_on(self, chain: Iterable[Element | Block]) -> list[str]:
        """The modes in which every one of these parts is on."""
        limits = [part.modes for part in chain if part.modes is not None]
        return [name for name in self._mode_names if all(name in modes for modes in limits)]

    def _check_plan(self) -> None:
        if self.plan is None:
            if len(self.modes) > 1:
                raise _fault("plan", "is needed, since there are several modes")
            return
        for path, step in each_step(self.plan, "plan"):
            known(f"{path}.mode", step.mode, self._mode_names, "mode")
        if not any(step.hours for _, step in each_step(self.plan, "plan")):
            raise _fault("plan", "takes no time: give at least one step some hours")
        if share_taken(self.plan) * MAX_TURNS < 1:
            complaint = f"takes fewer than 1 in {MAX_TURNS:,} of its steps: raise their chances"
            raise _fault("plan", complaint)

    def _check_part(self, part: Element | Block, around: tuple[Block, ...]) -> None:
        path = f"{'blocks' if isinstance(part, Block) else 'elements'}.{key(part.name)}"
        for name in part.modes or ():
            known(f"{path}.modes", name, self._mode_names, "mode")
        if isinstance(part, Block):
            return
        on, inspections = self._modes_on([*around, part]), [m for m in self.modes if m.inspection]
        needs = {"rate": on, "load": on, "detection": [mode.name for mode in inspections]}
        for name, needed in needs.items():
            if isinstance(values := getattr(part, name), Mapping):
                for mode in values:
                    known(f"{path}.{name}", mode, self._mode_names, "mode")
                if missing := [mode for mode in needed if mode not in values]:
                    raise _fault(f"{path}.{name}", f"lacks a value for the mode {missing[0]!r}")
        if (whole := part.replaced_with) is not None:
            blocks = {block.name: block for block in around}
            known(f"{path}.replaced_with", whole, blocks, "block around this element")
            _replaceable(f"{path}.replaced_with", blocks[whole])

    def _check_rules(self) -> None:
        for index, link in enumerate(self.dependencies):
            known(f"dependencies[{index}].cause", link.cause, self.parts, "part")
            for name in link.targets:
                known(f"dependencies[{index}].targets", name, self.parts, "part")
        named = {*self.parts, *(part._type for part in self.parts.values())}
        for index, rule in enumerate(self.replacements):
            for name in rule.parts:
                known(f"replacements[{index}].parts", name, named, "part or type")
            for part in self._planned(rule):
                _replaceable(f"replacements[{index}].parts", part)
            if rule.mode is not None:
                known(f"replacements[{index}].mode", rule.mode, self._mode_names, "mode")
        for name in self.stocks:
            known(f"stocks.{key(name)}", name, self._spare_types, "type that is ever fitted")

    def _table(self) -> Table:
        rows = {
            "Parts": len(self.parts),
            "Elements": len(self.elements),
            "Levels": self.levels,
            "Types of spares": len(self._spare_types),
            "Types with a finite stock": len(self.stocks),
            "Modes": len(self.modes),
            "Dependencies": len(self.dependencies),
            "Planned replacements": len(self.replacements),
            "Crews": self.crews or "unlimited",
            "Hours in a run": format_number(self.hours),
        }
        return Table([self.system.name, ""], [[name, str(count)] for name, count in rows.items()])


def known(path: str, name: str, options: Collection[str], kind: str) -> None:
    """Refuse a name that is not among the options, and suggest the nearest."""
    if name not in options:
        near = difflib.get_close_matches(name, sorted(options), n=1)
        hint = f"; did you mean {near[0]!r}?" if near else ""
        raise _fault(path, f"names {name!r}, which is no {kind}{hint}")


def _fault(path: str, complaint: str) -> check.InputError:
    return check.InputError(f"{path} {complaint}", path)


def _replaceable(path: str, part: Element | Block) -> None:
    if isinstance(part, Block) and part.repair is None:
        raise _fault(path, f"names the block {part.name!r}, which needs a repair to be replaced")


def _unique(path: str, names: list[str]) -> None:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            raise _fault(path, f"has the name {name!r} twice")
        seen.add(name)


def _listed(path: str, value: Any, kind: type, most: int) -> tuple[Any, ...]:
    found = () if isinstance(value, list | tuple) and not value else check.items(path, value, kind)
    if len(found) > most:
        raise check.TooLargeError(f"{path} has more entries than the limit of {most:,}", path)
    return found
