"""Chapter 1's fixed illustrations."""

from matplotlib.axes import Axes

from ...drawing.figures import FAILED, STORE, WORKING, Picture, canvas
from ...drawing.shapes import Point, arrow, box, wire, words

_STEP = 0.5  # between the tiers of a supply tree


@Picture
def replacement_time() -> None:
    """A time line from a failure to the restart, in three parts: fetch, swap and check. A second
    line, for an empty shelf, has a much longer wait for delivery before the same three."""
    panel = canvas(6, 1.95)
    steps = [("fetch", 0.75, STORE), ("swap", 0.8, WORKING), ("check", 0.7, WORKING)]
    for y, title, parts in (
        (1.35, "A spare is on the shelf", steps),
        (0.4, "The shelf is empty", [("wait for a delivery", 3.1, FAILED), *steps]),
    ):
        words(panel, (0.3, y + 0.37), title, ha="left")
        left = 0.3
        for label, width, fill in parts:
            box(panel, (left + width / 2, y), (width, 0.34), label, fill)
            left += width
    arrow(panel, (0.3, 0.1), (5.85, 0.1))


@Picture
def kit_structures() -> None:
    """Four supply trees, each fed from the top by an inexhaustible source. Single: one kit serves
    one system. Group: one kit serves three systems. Two-level: a group kit feeds a single kit at
    each of two systems. Multi-level: a central kit feeds two group kits, which feed single kits."""
    panel = canvas(6, 4.95)
    for top, title, tiers, width in (
        ((1.25, 4.4), "Single", [("single kit", 1), ("system", 1)], 2),
        ((4.1, 4.4), "Group", [("group kit", 1), ("system", 3)], 3.1),
        ((1.15, 2.4), "Two-level", [("group kit", 1), ("single kit", 2), ("system", 2)], 2),
        (
            (4.15, 2.4),
            "Multi-level",
            [("central kit", 1), ("group kit", 2), ("single kit", 4), ("system", 4)],
            3.6,
        ),
    ):
        words(panel, (top[0], top[1] + 0.33), title, weight="bold")
        _supply_tree(panel, top, tiers, width)
    wire(panel, (0.1, 3.02), (5.9, 3.02), dashed=True)


def _supply_tree(panel: Axes, top: Point, tiers: list[tuple[str, int]], width: float) -> None:
    words(panel, top, "source", style="italic", size=10)
    above, y = [top[0]], top[1]
    for label, count in tiers:
        y -= _STEP
        places = [top[0] + width * ((index + 0.5) / count - 0.5) for index in range(count)]
        for index, x in enumerate(places):
            arrow(panel, (above[index * len(above) // count], y + _STEP - 0.13), (x, y + 0.13))
            size = 0.95 if count == 1 else 0.82, 0.26
            box(panel, (x, y), size, label, WORKING if label == "system" else STORE, size=10)
        above = places
