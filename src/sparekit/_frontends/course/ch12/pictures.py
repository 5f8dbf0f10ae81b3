"""Chapter 12's fixed illustration."""

from ...drawing.figures import FAILED, STORE, WORKING, Picture, canvas
from ...drawing.shapes import arrow, box, words

_PLACES = (
    ("working", 1, WORKING),
    ("awaiting\npick-up", 2, FAILED),
    ("in repair", 3, FAILED),
    ("on the\nshelf", 4, STORE),
)


@Picture
def fleets_circuit() -> None:
    """Two circuits, of servers and of printers. In each an element goes from working to awaiting
    pick-up, to repair, to the shelf, and back to working. A printer can also go from working to
    idle and back."""
    panel = canvas(6, 4.1)
    for y, title, count, flow in ((3.15, "Servers", "a", "f"), (1.45, "Printers", "b", "g")):
        words(panel, (0.15, y + 0.72), title, ha="left", weight="bold")
        for name, number, fill in _PLACES:
            x, index = 1.5 * number - 0.75, "₁₂₃₄"[number - 1]
            box(panel, (x, y), (1, 0.66), f"{count}{index}\n{name}", fill, size=10)
            if number < len(_PLACES):
                arrow(panel, (x + 0.5, y), (x + 1, y))
                words(panel, (x + 0.75, y + 0.15), flow + index)
        arrow(panel, (5.25, y + 0.33), (1.1, y + 0.33), bend=0.12)
        words(panel, (3.2, y + 0.72), flow + "₄")
    box(panel, (0.75, 0.35), (1, 0.5), "b₅\nidle", STORE, size=10)
    arrow(panel, (0.55, 1.12), (0.55, 0.6))
    arrow(panel, (0.95, 0.6), (0.95, 1.12))
    words(panel, (1.15, 0.86), "the site stops, and restarts", ha="left", size=10)
