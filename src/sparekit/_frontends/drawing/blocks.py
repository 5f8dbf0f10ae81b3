"""Reliability block diagrams: blocks in series and in parallel, nested freely."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from matplotlib.axes import Axes

from .figures import WORKING
from .shapes import Point, box, wire, words

_HEIGHT, _LEAD, _GAP, _NOTE = 0.32, 0.13, 0.12, 0.24


class Layout(Protocol):
    """Something with a wire in at the middle of its left side, and out at the right."""

    @property
    def size(self) -> Point: ...

    def draw(self, panel: Axes, left: float, y: float) -> None: ...


@dataclass(frozen=True)
class Block:
    label: str
    fill: str = WORKING

    @property
    def size(self) -> Point:
        return max(0.4, 0.2 + 0.095 * len(self.label)) + 2 * _LEAD, _HEIGHT + _GAP

    def draw(self, panel: Axes, left: float, y: float) -> None:
        width = self.size[0]
        wire(panel, (left, y), (left + width, y))
        box(panel, (left + width / 2, y), (width - 2 * _LEAD, _HEIGHT), self.label, self.fill)


@dataclass(frozen=True)
class Row:
    """Items in series."""

    items: Sequence[Layout]

    @property
    def size(self) -> Point:
        widths, heights = zip(*(item.size for item in self.items), strict=True)
        return sum(widths), max(heights)

    def draw(self, panel: Axes, left: float, y: float) -> None:
        for item in self.items:
            item.draw(panel, left, y)
            left += item.size[0]


@dataclass(frozen=True)
class Stack:
    """Items in parallel. A note such as "2 of 3" goes above them."""

    items: Sequence[Layout]
    note: str = ""

    @property
    def size(self) -> Point:
        widths, heights = zip(*(item.size for item in self.items), strict=True)
        return max(*widths, 0.08 * len(self.note)) + 2 * _LEAD, sum(heights) + 2 * _NOTE * bool(
            self.note
        )

    def draw(self, panel: Axes, left: float, y: float) -> None:
        width, height = self.size
        inlet, outlet = left + _LEAD, left + width - _LEAD
        top = y + height / 2 - _NOTE * bool(self.note)
        words(panel, (left + width / 2, top + _NOTE / 3), self.note, size=10)
        for item in self.items:
            item_width, item_height = item.size
            start, level = left + (width - item_width) / 2, top - item_height / 2
            wire(panel, (left, y), (inlet, y), (inlet, level), (start, level))
            item.draw(panel, start, level)
            wire(
                panel, (start + item_width, level), (outlet, level), (outlet, y), (left + width, y)
            )
            top -= item_height


@dataclass(frozen=True)
class Caption:
    """Words above a stretch of wire."""

    text: str

    @property
    def size(self) -> Point:
        return 0.15 + 0.085 * len(self.text), _HEIGHT + _GAP

    def draw(self, panel: Axes, left: float, y: float) -> None:
        wire(panel, (left, y), (left + self.size[0], y))
        words(panel, (left + self.size[0] / 2, y + 0.12), self.text, size=10, style="italic")


@dataclass(frozen=True)
class Frame:
    """An item inside a dashed outline, with its name above."""

    name: str
    item: Layout

    @property
    def size(self) -> Point:
        width, height = self.item.size
        return max(width, 0.095 * len(self.name)) + 2 * _LEAD, height + _GAP + 2 * _NOTE

    def draw(self, panel: Axes, left: float, y: float) -> None:
        width, (item_width, item_height) = self.size[0], self.item.size
        start = left + (width - item_width) / 2
        wire(panel, (left, y), (start, y))
        self.item.draw(panel, start, y)
        wire(panel, (start + item_width, y), (left + width, y))
        near, far = left + _LEAD, left + width - _LEAD
        low, high = y - (item_height + _GAP) / 2, y + (item_height + _GAP) / 2
        wire(panel, (near, low), (near, high), (far, high), (far, low), (near, low), dashed=True)
        words(panel, (left + width / 2, high + _NOTE / 2), self.name, style="italic")


def draw_centred(panel: Axes, layout: Layout, centre: Point) -> None:
    layout.draw(panel, centre[0] - layout.size[0] / 2, centre[1])
