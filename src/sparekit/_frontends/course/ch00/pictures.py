"""Chapter 0's fixed illustrations."""

from ...drawing.blocks import Block, Row, Stack, draw_centred
from ...drawing.figures import STORE, Picture, canvas
from ...drawing.shapes import words


@Picture
def kinds_of_reserve() -> None:
    """Three block diagrams: three running pumps in parallel; one running pump with two switched
    off beside it; and three running pumps of which two are required."""
    running, off = Block("running"), Block("off", STORE)
    panel = canvas(6, 2.05)
    for x, title, layout in (
        (1, "hot, 1 of 3", Stack([running] * 3)),
        (3, "cold, 1 of 3", Stack([running, off, off])),
        (5, "hot, 2 of 3", Stack([running] * 3, note="any 2")),
    ):
        draw_centred(panel, layout, (x, 1.05))
        words(panel, (x, 0.2), title)


@Picture
def levels_of_redundancy() -> None:
    """Two block diagrams of six units. In the first, two whole lines of filter, pump and valve
    are in parallel. In the second, a pair of filters, a pair of pumps and a pair of valves are
    in series."""
    units = [Block(name) for name in ("filter", "pump", "valve")]
    panel = canvas(6, 2.15)
    for y, title, layout in (
        (1.62, "the whole line\nduplicated", Stack([Row(units)] * 2)),
        (0.52, "each element\nduplicated", Row([Stack([unit] * 2) for unit in units])),
    ):
        draw_centred(panel, layout, (3.85, y))
        words(panel, (0.95, y), title)
