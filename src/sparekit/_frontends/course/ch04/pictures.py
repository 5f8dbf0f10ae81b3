"""Chapter 4's fixed illustrations."""

from matplotlib.axes import Axes

from ...drawing.figures import FAILED, STORE, Picture, canvas
from ...drawing.shapes import Point, box, wire, words

# Each node: its link, its place, and where "works" and "failed" lead. True and False are ends.
_NODES: dict[str, tuple[int, Point, str | bool, str | bool]] = {
    "A": (1, (3.2, 4.5), "B", "C"),
    "B": (2, (2.1, 3.65), "E", "D"),
    "C": (2, (4.8, 3.65), "F", False),
    "D": (3, (1.2, 2.75), True, "G"),
    "E": (3, (3.0, 2.75), True, "H"),
    "F": (3, (4.8, 2.75), "I", "H"),
    "G": (4, (1.2, 1.8), "J", False),
    "H": (4, (3.0, 1.8), True, False),
    "I": (4, (4.8, 1.8), True, "J"),
    "J": (5, (3.0, 0.72), True, False),
}
# Where a node's ends are drawn, relative to it.
_ENDS: dict[str, dict[bool, Point]] = {
    "C": {False: (0.8, -0.45)},
    "D": {True: (-0.8, -0.45)},
    "E": {True: (-0.8, -0.45)},
    "G": {False: (-0.8, -0.45)},
    "H": {True: (-0.4, -0.52), False: (0.4, -0.52)},
    "I": {True: (0.8, -0.45)},
    "J": {True: (-0.4, -0.52), False: (0.4, -0.52)},
}


@Picture
def structure_decisions() -> None:
    """The bridge's decision diagram. Ten nodes, A to J, ask about links 1 to 5 in turn. A solid
    line leads down from each if its link works, and a dashed line if it has failed, to another
    node or to an end marked 1 or 0. Nodes H and J are each reached in two ways. Each node shows
    the probability of ending at 1 from there, which is 0.97848 at the top."""
    panel = canvas(6, 4.85)
    for name, (link, place, *answers) in _NODES.items():
        box(panel, place, (0.92, 0.44), f"{name}: link {link}?\n{_value(name):.5g}", size=10)
        for answer, dashed in zip(answers, (False, True), strict=True):
            target = _NODES[answer][1] if isinstance(answer, str) else _end(panel, name, answer)
            wire(panel, place, target, dashed=dashed)
    for y, text, dashed in ((4.6, "works", False), (4.35, "has failed", True)):
        wire(panel, (0.2, y), (0.65, y), dashed=dashed)
        words(panel, (0.75, y), text, ha="left", size=10)


def _end(panel: Axes, name: str, works: bool) -> Point:
    (x, y), (across, down) = _NODES[name][1], _ENDS[name][works]
    place = x + across, y + down
    box(panel, place, (0.24, 0.24), str(int(works)), STORE if works else FAILED, size=10)
    return place


def _value(node: str | bool) -> float:
    if isinstance(node, bool):
        return float(node)
    _, _, works, failed = _NODES[node]
    return 0.9 * _value(works) + 0.1 * _value(failed)
