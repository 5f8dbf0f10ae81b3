"""Chapter 10's fixed illustrations."""

from matplotlib.axes import Axes

from ...drawing.figures import FAILED, STORE, WORKING, Picture, canvas
from ...drawing.shapes import Point, arrow, box, wire, words

_STEP, _HALF = 0.55, 0.13  # between tiers, and half a box's height


@Picture
def echelon_structures() -> None:
    """Four ways to place eight spares for four stations. Single: the source feeds two spares at
    each station. Group: all eight are in one depot, and the stations hold none. Two-level: four
    are in the depot and one at each station. Multi-level: two are in a centre, one in each of two
    regional stores, and one at each station."""
    panel = canvas(6, 4.4)
    for top, title, tiers in (
        ((1.5, 3.85), "Single", [(4, 2)]),
        ((4.5, 3.85), "Group", [(1, 8), (4, 0)]),
        ((1.5, 1.9), "Two-level", [(1, 4), (4, 1)]),
        ((4.5, 1.9), "Multi-level", [(1, 2), (2, 1), (4, 1)]),
    ):
        words(panel, (top[0], top[1] + 0.32), title, weight="bold")
        _tiers(panel, top, tiers)
    wire(panel, (0.1, 2.47), (5.9, 2.47), dashed=True)


def _tiers(panel: Axes, top: Point, tiers: list[tuple[int, int]]) -> None:
    words(panel, top, "source", style="italic", size=10)
    above, y = [top[0]], top[1]
    for count, spares in tiers:
        y -= _STEP
        places = [top[0] + 2.8 * ((index + 0.5) / count - 0.5) for index in range(count)]
        for index, x in enumerate(places):
            arrow(panel, (above[index * len(above) // count], y + _STEP - _HALF), (x, y + _HALF))
            size = max(0.56, 0.16 * spares + 0.1), 2 * _HALF
            box(panel, (x, y), size, "●" * spares, WORKING if count == 4 else STORE, size=10)
        above = places


@Picture
def echelon_loop() -> None:
    """The routes of a failed unit at a base. A share a goes to local repair, and back to the
    base's shelf. The rest go round the depot's turnaround to the depot's shelf, and one good unit
    is shipped from there to the base's shelf. Users draw on the base's shelf."""
    panel = canvas(6, 2.5)
    for centre, text, fill in (
        ((0.9, 2.1), "depot's\nturnaround", FAILED),
        ((5.1, 2.1), "depot's\nshelf", STORE),
        ((3, 1.2), "local\nrepair", FAILED),
        ((0.9, 0.4), "users", WORKING),
        ((5.1, 0.4), "base's\nshelf", STORE),
    ):
        box(panel, centre, (1.2, 0.5), text, fill)
    for start, end, at, text in (
        ((0.9, 0.65), (0.9, 1.85), (0.55, 1.25), "1 − a"),
        ((1.3, 0.65), (2.4, 1.2), (1.75, 1.08), "a"),
        ((3.6, 1.2), (4.7, 0.65), (0, 0), ""),
        ((1.5, 2.1), (4.5, 2.1), (3, 2.25), "good units"),
        ((5.1, 1.85), (5.1, 0.65), (5.52, 1.25), "shipping"),
        ((4.5, 0.4), (1.5, 0.4), (3, 0.24), "one spare for each failure"),
    ):
        arrow(panel, start, end)
        words(panel, at, text)


@Picture
def echelon_tundra() -> None:
    """A centre, with a turnaround of 2,000 hours, feeds North in 240 hours and South in 120.
    North repairs 40% of its units, and feeds N1, with two pumps, in 48 hours and N2, with four,
    in 168. South has two pumps of its own, and feeds S1, with two, in 24 hours and S2, with six,
    in 72."""
    panel = canvas(6, 3.1)
    stores = {
        "Centre": ((3, 2.7), "turnaround 2,000 h", 1.8, None, 0),
        "North": ((1.5, 1.55), "repairs 40%", 1.3, "Centre", 240),
        "South": ((4.5, 1.55), "2 pumps", 1.3, "Centre", 120),
        "N1": ((0.75, 0.4), "2 pumps", 1, "North", 48),
        "N2": ((2.25, 0.4), "4 pumps", 1, "North", 168),
        "S1": ((3.75, 0.4), "2 pumps", 1, "South", 24),
        "S2": ((5.25, 0.4), "6 pumps", 1, "South", 72),
    }
    for name, ((x, y), note, width, parent, hours) in stores.items():
        box(panel, (x, y), (width, 0.5), f"{name}\n{note}", WORKING if "pumps" in note else STORE)
        if parent:
            above, height = stores[parent][0]
            arrow(panel, (above, height - 0.25), (x, y + 0.25))
            words(panel, (x + 0.03 * (x - above), y + 0.62), f"{hours} h")
