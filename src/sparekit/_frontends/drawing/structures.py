"""A block diagram, drawn from a structure."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from ..._models import validation as check
from ..._models.structures.base import Item, Structure, leaves
from ..._models.structures.elements import Element, Unit
from ..._models.structures.gates import Functions, KOutOfN
from ..._models.structures.network import Network
from ..._models.structures.tree import Branch, Tree
from ..._models.system import System
from .blocks import Block, Caption, Frame, Layout, Row, Stack, draw_centred
from .figures import FAILED, STORE, canvas, show
from .junctions import Fan, Mesh

MAX_BLOCKS = 80


def block_diagram(model: Structure | System, *, failed: Iterable[Element] = ()) -> None:
    """Show the block diagram of a structure or a system, for up to 80 blocks.

    Args:
        model: For a system, a group with up to four units is drawn unit by unit.
        failed: Elements to mark with a cross.

    Raises:
        InputError: If there are more blocks, or a failed element is not in the structure.
    """
    if not isinstance(model, Structure | System):
        raise check.refuse("model", "a structure or a System", model)
    system, structure = (model, model._logic) if isinstance(model, System) else (None, model)
    if (count := len(list(leaves(structure)))) > MAX_BLOCKS:
        raise check.InputError(f"a block diagram has room for {MAX_BLOCKS} blocks, not {count}")
    down = [failed] if isinstance(failed, str | Unit) else list(failed)
    outcome = "works" if structure.works(down) else "is down"
    layout = _Arranger(system, down).layout(structure)
    width, height = max(6.0, layout.size[0] + 0.2), layout.size[1] + 0.15
    draw_centred(canvas(width, height), layout, (width / 2, height / 2))
    marked = f" With {', '.join(map(str, down))} failed, it {outcome}." if down else ""
    show(f"Block diagram of a structure that needs {_in_words(structure)}.{marked}")


@dataclass(frozen=True)
class _Arranger:
    system: System | None
    failed: Collection[Element]

    def layout(self, item: Item) -> Layout:
        if isinstance(item, Functions):
            return self._functions(item)
        if isinstance(item, KOutOfN):
            inner = [self.layout(child) for child in item.items]
            note = f"any {item.required}" if item.required > 1 else ""
            return Row(inner) if item.required == len(inner) else Stack(inner, note)
        if isinstance(item, Network):
            return self._mesh(item)
        if isinstance(item, Tree):
            note = f"any {item.outputs} of {item.root._outputs(())} outputs"
            return Row([Caption(note), self._fan(item.root)])
        if item in self.failed:
            return Block(f"✗ {item}", FAILED)
        return self._group(item) if isinstance(item, str) else Block(str(item))

    def _functions(self, functions: Functions) -> Layout:
        """Functions that are all required are in series, like any other items."""
        pairs = zip(functions.names, functions.items, strict=True)
        frames = [Frame(name, self.layout(inner)) for name, inner in pairs]
        if functions.required == len(frames):
            return Row(frames)
        return Stack(frames, f"any {functions.required} of {len(frames)} functions")

    def _group(self, name: str) -> Layout:
        if self.system is None or (part := self.system[name]).installed == 1:
            return Block(name)
        count, reserves = part.installed, part.installed - part.required
        if not reserves:
            return Block(f"{name} × {count}")
        load = check.standby_load(part.standby)
        kind = {1.0: "hot", 0.0: "cold"}.get(load, "warm")
        note = f"{part.required} of {count}, {kind}"
        if count > 4:
            return Block(f"{name}: {note}")
        reserve = Block(name) if load == 1 else Block(name, STORE)
        return Stack([Block(name)] * part.required + [reserve] * reserves, note)

    def _mesh(self, network: Network) -> Layout:
        alongside: dict[tuple[str, str], list[Layout]] = {}
        for start, end, item in network.links:
            turned = not network.directed and (end, start) in alongside
            ends = (end, start) if turned else (start, end)
            alongside.setdefault(ends, []).append(self.layout(item))
        links = [(*ends, Stack(same) if same[1:] else same[0]) for ends, same in alongside.items()]
        return Mesh(links, network.source, network.sink, network.directed)

    def _fan(self, branch: Branch) -> Fan:
        return Fan(self.layout(branch.item), [self._fan(feed) for feed in branch.feeds])


def _in_words(item: Item | Branch) -> str:
    if isinstance(item, KOutOfN):
        count = {1: "any", len(item.items): "all"}.get(item.required, str(item.required))
        inner = [_in_words(child) for child in item.items]
        if isinstance(item, Functions):
            inner = [f"{name}: {text}" for name, text in zip(item.names, inner, strict=True)]
        return f"{count} of ({', '.join(inner)})"
    if isinstance(item, Network):
        links = "; ".join(f"{_in_words(link)} from {a} to {b}" for a, b, link in item.links)
        return f"a route from {item.source} to {item.sink} over the links ({links})"
    if isinstance(item, Tree):
        return f"{item.outputs} outputs of the tree {_in_words(item.root)}"
    if isinstance(item, Branch):
        feeds = f" feeding ({', '.join(map(_in_words, item.feeds))})" if item.feeds else ""
        return _in_words(item.item) + feeds
    return str(item)
