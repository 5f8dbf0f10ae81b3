"""Layouts whose wires meet at junctions: networks and trees."""

from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes

from .blocks import Block, Layout
from .figures import INK
from .shapes import Point, arrow, box, wire

_SLANT, _LEAD = 0.35, 0.15


class Mesh:
    """A network, with its junctions in columns by their distance from the source."""

    def __init__(
        self, links: Sequence[tuple[str, str, Layout]], source: str, sink: str, directed: bool
    ) -> None:
        self._links, self._directed = links, directed
        columns = _columns([link[:2] for link in links], source, sink)
        self._column = {name: x for x, column in enumerate(columns) for name in column}
        widths, heights = zip(*(layout.size for _, _, layout in links), strict=True)
        self._pitch = max(widths) + 2 * _SLANT, 2 * max(heights) + 0.3
        self._row = {
            name: (len(column) - 1) / 2 - y for column in columns for y, name in enumerate(column)
        }
        self._levels = [self._level(start, end) for start, end, _ in links]
        tallest = max(map(abs, [*self._levels, *self._row.values()]))
        self.size = (
            self._pitch[0] * (len(columns) - 1) + 2 * _LEAD,
            2 * tallest * self._pitch[1] + max(heights),
        )

    def draw(self, panel: Axes, left: float, y: float) -> None:
        def place(column: float, row: float) -> Point:
            return left + _LEAD + column * self._pitch[0], y + row * self._pitch[1]

        points = {name: place(self._column[name], row) for name, row in self._row.items()}
        wire(panel, (left, y), (left + _LEAD, y))
        wire(panel, (left + self.size[0] - _LEAD, y), (left + self.size[0], y))
        panel.plot(*zip(*points.values(), strict=True), "o", color=INK, markersize=4)
        for (start, end, layout), level in zip(self._links, self._levels, strict=True):
            first, last = sorted([points[start], points[end]])
            x, height = place((self._column[start] + self._column[end]) / 2, level)
            width = layout.size[0]
            reach = max(width / 2, (last[0] - first[0]) / 2 - _SLANT)  # slant only at the ends
            if first[0] == last[0] and isinstance(layout, Block):
                wire(panel, first, last)
                box(panel, (x, height), (width - 0.26, 0.32), layout.label, layout.fill)
                before = x, height
            else:
                wire(panel, first, (x - reach, height), (x - width / 2, height))
                wire(panel, (x + width / 2, height), (x + reach, height), last)
                layout.draw(panel, x - width / 2, height)
                before = x + reach * (1 if points[end] == last else -1), height
            if self._directed:
                arrow(panel, before, points[end])

    def _level(self, start: str, end: str) -> float:
        """Return the row of a link's block, clear of junctions and of any link that crosses it."""
        a, b = sorted([start, end], key=self._column.__getitem__)
        span, rows = self._column[b] - self._column[a], (self._row[a], self._row[b])
        if span > 1 or (span == 0 and abs(rows[0] - rows[1]) > 1):
            outer = max(self._row.values()) + 0.5 * max(span - 1, 1)
            return outer if rows[0] >= 0 else -outer
        if span and len({n for n in self._row if self._column[n] == self._column[a]}) == 1:
            return rows[1]
        if span and len({n for n in self._row if self._column[n] == self._column[b]}) == 1:
            return rows[0]
        return (2 * rows[0] + rows[1]) / 3 if span else sum(rows) / 2


def _columns(pairs: list[tuple[str, str]], source: str, sink: str) -> list[list[str]]:
    columns, left = [[source]], dict.fromkeys(n for pair in pairs for n in pair)
    left = {name: None for name in left if name not in (source, sink)}
    while left:
        near = [n for n in left if any({n, m} == set(p) for m in columns[-1] for p in pairs)]
        columns.append(near or list(left))
        left = {name: None for name in left if name not in columns[-1]}
    return [*columns, [sink]]


@dataclass(frozen=True)
class Fan:
    """A node of a tree, with what it feeds to its right. An output ends in an arrow."""

    node: Layout
    feeds: Sequence["Fan"]

    @property
    def size(self) -> Point:
        width, height = self.node.size
        sizes = [feed.size for feed in self.feeds] or [(0.2, 0.0)]
        return width + max(w for w, _ in sizes), max(height, sum(h for _, h in sizes))

    def draw(self, panel: Axes, left: float, y: float) -> None:
        self.node.draw(panel, left, y)
        left, top = left + self.node.size[0], y + sum(feed.size[1] for feed in self.feeds) / 2
        if not self.feeds:
            arrow(panel, (left - 0.05, y), (left + 0.15, y))
        for feed in self.feeds:
            wire(panel, (left, y), (left, top - feed.size[1] / 2))
            feed.draw(panel, left, top - feed.size[1] / 2)
            top -= feed.size[1]
