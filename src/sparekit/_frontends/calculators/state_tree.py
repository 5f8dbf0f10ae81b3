"""A tree of parts, drawn by state as boxes within boxes. It wraps to fit any width."""

from collections.abc import Iterator, Mapping
from html import escape
from typing import NamedTuple

from ..._models.maintenance.parts import Block, Element

#: Each state has a shape as well as a colour.
SHAPES = {"off": "○", "on": "●", "degraded": "▲", "failed": "✕", "removed": "◇"}


class StateTree(NamedTuple):
    system: Block | Element
    states: Mapping[str, str]
    #: The part that has just changed.
    marked: str | None


def tree_fragments(tree: StateTree) -> Iterator[str]:
    key = "".join(f'<span class="sk-part sk-{s}">{shape} {s}</span>' for s, shape in SHAPES.items())
    yield f'<div class="sk-tree tex2jax_ignore mathjax_ignore"><div class="sk-key">{key}</div>'
    yield from _boxes(tree, tree.system, "")
    yield "</div>"


def tree_lines(tree: StateTree) -> Iterator[str]:
    """Say the same in words: how many parts are in each state, and which are out of order."""
    for state, shape in SHAPES.items():
        if names := [name for name, found in tree.states.items() if found == state]:
            which = f"{len(names)} of {len(tree.states)} parts"
            yield f"{shape} {state}: {which if state in ('off', 'on') else ', '.join(names)}"


def _boxes(tree: StateTree, part: Block | Element, around: str) -> Iterator[str]:
    state, block = tree.states[part.name], isinstance(part, Block)
    label = part.name if block else _shortened(part.name, around)
    chip = (
        f'<span class="sk-part sk-{state}{" sk-marked" * (part.name == tree.marked)}" role="img" '
        f'aria-label="{escape(part.name)}: {state}" title="{escape(part.name)}: {state}">'
        f"<i>{SHAPES[state]}</i>{escape(label).replace('$', '<span>$</span>')}</span>"
    )
    if not isinstance(part, Block):
        yield chip
        return
    yield f'<div class="sk-block">{chip}'
    for inner in part.parts:
        yield from _boxes(tree, inner, part.name)
    yield "</div>"


def _shortened(name: str, around: str) -> str:
    """Drop the first words of an element's name, where its block's name has said them.

    >>> _shortened("Engine 1 check valve", "Engine 1 bleed"), _shortened("Pump 2", "Pump set")
    ('check valve', 'Pump 2')
    """
    words = name.split()
    for word in around.split():
        if word != words[0] or not any(len(later) > 2 for later in words[1:]):
            break
        words.pop(0)
    return " ".join(words)
