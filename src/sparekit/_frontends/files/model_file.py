"""Read the model of a maintained system from TOML. docs/files.md gives the format."""

import os
from importlib import resources
from typing import Any

from ..._models import validation as check
from ..._models.maintenance.fields import names, text
from ..._models.maintenance.laws import LAWS
from ..._models.maintenance.model import Model, known
from ..._models.maintenance.parts import ACTIONS, MAX_LEVELS, Block, Element, Repair
from ..._models.maintenance.plans import MAX_NESTING, Mode, Repeat, Step
from ..._models.maintenance.rules import Dependency, Replacement, Stock
from ..._models.strategies import STRATEGIES
from .sheets import read_bytes
from .toml_tables import each, entries, join, make, needed, parse, table

MAX_BYTES = 2_000_000
_TREE_KEYS = ("system", "types", "blocks", "elements")
_MODEL_KEYS = ("hours", "modes", "plan", "dependencies", "replacements", "stocks", "crews")


def read_model(path: str | os.PathLike[str], *, encoding: str | None = None) -> Model:
    """Read a model from a TOML file, whose keys are the arguments of the classes here.

    Args:
        path: The file, of at most 2 MB.
        encoding: Of a file that is not UTF-8, and does not show its own.

    Raises:
        InputError: With the path to the faulty key, such as ``plan[0].steps[1].hours``.
    """
    with check.about(os.fspath(path)):
        return _model(read_bytes(path), encoding)


def airliner() -> Model:
    """Return an airliner's air-conditioning system over two years. Its figures are invented.

    >>> model = airliner()
    >>> len(model.parts), len(model.elements), model.levels
    (116, 87, 6)
    """
    return _model((resources.files("sparekit") / "example_models/airliner.toml").read_bytes(), None)


def _model(data: bytes, encoding: str | None) -> Model:
    if len(data) > MAX_BYTES:
        raise check.TooLargeError(f"the file is larger than the limit of {MAX_BYTES // 10**6} MB")
    top = table("", parse(data, encoding), (*_TREE_KEYS, *_MODEL_KEYS, "initial_wear"))
    tree = _Tree(top)
    readers = {
        "modes": lambda path, value: [make(Mode, p, v, name=n) for p, n, v in entries(path, value)],
        "plan": each(_step),
        "dependencies": each(lambda path, value: make(Dependency, path, value)),
        "replacements": each(lambda path, value: make(Replacement, path, value)),
        "stocks": lambda path, value: {n: _stock(p, v) for p, n, v in entries(path, value)},
    }
    rest = {name: value for name, value in top.items() if name not in _TREE_KEYS}
    try:
        return make(Model, "", rest, readers, system=tree.system)
    except check.InputError as error:
        if (source := tree.inherited.get(error.field or "")) is None:
            raise
        raise check.InputError(str(error).replace(error.field or "", source, 1), source) from None


class _Tree:
    """The file lists the parts flat, and each block names its own."""

    def __init__(self, top: dict[str, Any]) -> None:
        self._types = {name: value for _, name, value in entries("types", top.get("types", {}))}
        self._blocks = table("blocks", top.get("blocks", {}))
        self._elements = table("elements", top.get("elements", {}))
        self._placed: dict[str, str] = {}
        #: From the path to an element's key, to that of the type's key which supplies it.
        self.inherited: dict[str, str] = {}
        for path, name, value in entries("types", self._types):
            make(Element, path, value, _PART_READERS, name=name, type=name)
        for name in self._blocks:
            if name in self._elements:
                raise check.InputError(f"{join('elements', name)} has the same name as a block")
        self.system = self._part("system", text("system", needed("", top, "system")), 1)
        for section, listed in (("blocks", self._blocks), ("elements", self._elements)):
            for name in listed:
                if name not in self._placed:
                    path = join(section, name)
                    raise check.InputError(f"{path} is not in the system: list it in a block", path)

    def _part(self, source: str, name: str, level: int) -> Block | Element:
        if name not in self._blocks:
            known(source, name, self._elements | self._blocks, "block or element")
        if name in self._placed:
            message = f"{source} names {name!r}, which is already in {self._placed[name]}"
            raise check.InputError(message, source)
        if level > MAX_LEVELS:
            raise check.TooLargeError(f"{source} is past the limit of {MAX_LEVELS} levels", source)
        self._placed[name] = source
        if name in self._elements:
            return self._element(name)

        def parts(path: str, value: Any) -> list[Block | Element]:
            names(path, value)
            listed = [value] if isinstance(value, str) else value
            return [self._part(path, inner, level + 1) for inner in listed]

        readers = _PART_READERS | {"parts": parts}
        return make(Block, join("blocks", name), self._blocks[name], readers, name=name)

    def _element(self, name: str) -> Element:
        own = table(path := join("elements", name), self._elements[name])
        defaults = {}
        if "type" in own:
            kind = text(f"{path}.type", own["type"])
            known(f"{path}.type", kind, self._types, "entry of [types]")
            defaults = self._types[kind]
            for field in defaults.keys() - own.keys():
                self.inherited[join(path, field)] = join(join("types", kind), field)
        return make(Element, path, defaults | own, _PART_READERS, name=name)


def _time(path: str, value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    laws = {law.__name__.lower(): law for law in LAWS}
    law = check.one_of(f"{path}.law", needed(path, value, "law"), tuple(laws))
    return make(laws[law], path, {name: v for name, v in value.items() if name != "law"})


def _repair(path: str, value: Any) -> Any:
    if isinstance(value, dict) and "law" not in value:
        return make(Repair, path, value, dict.fromkeys(ACTIONS, _time))
    return _time(path, value)


_PART_READERS = {"life": _time, "repair": _repair}


def _step(path: str, value: Any) -> Step | Repeat:
    if path.count("[") > MAX_NESTING + 1:
        raise check.TooLargeError(f"{path} is past the limit of {MAX_NESTING} nested repeats", path)
    if table(path, value).keys() & {"times", "steps"}:
        return make(Repeat, path, value, {"steps": each(_step)})
    return make(Step, path, value, {"hours": _time})


def _stock(path: str, value: Any) -> Stock:
    kinds, values = {kind.name: kind for kind in STRATEGIES}, dict(table(path, value))
    kind = check.one_of(f"{path}.strategy", needed(path, values, "strategy"), tuple(kinds))
    own = {name: values.pop(name) for name in ("spares", "strategy") if name in values}
    strategy = make(kinds[kind], path, values)
    return make(Stock, path, own | {"strategy": strategy})
