"""Chapter 13's fixed illustration."""

from ...drawing.figures import Picture, canvas
from ...drawing.shapes import box, wire

#: The trace viewer's colours, paler.
_FILLS = {
    "on": "#bfebc6",
    "off": "#e4e4e4",
    "degraded": "#ffec94",
    "failed": "#f4a9a9",
    "removed": "#b5d0f5",
}
#: Each part's centre, its state, and the block around it.
_PARTS = {
    "Mains": ((3.0, 3.1), "degraded", None),
    "Left main": ((1.4, 2.2), "degraded", "Mains"),
    "Right main": ((4.6, 2.2), "failed", "Mains"),
    "Left duct": ((0.7, 1.3), "on", "Left main"),
    "Left valves": ((2.1, 1.3), "degraded", "Left main"),
    "Right duct": ((3.9, 1.3), "removed", "Right main"),
    "Right valves": ((5.3, 1.3), "on", "Right main"),
    "Main": ((1.45, 0.4), "failed", "Left valves"),
    "Reserve": ((2.7, 0.4), "on", "Left valves"),
    "Main ": ((4.05, 0.4), "on", "Right valves"),
    "Reserve ": ((5.3, 0.4), "off", "Right valves"),
}


@Picture
def maintenance_tree() -> None:
    """A tree of two mains, each a duct and a pair of valves. On the left the main valve has
    failed and its reserve is on, so the pair and the left main are degraded. On the right the
    duct is removed, so the right main has failed; its main valve is on and its reserve is off.
    The block of both mains is degraded."""
    panel = canvas(6, 3.5)
    for name, ((x, y), state, block) in _PARTS.items():
        box(panel, (x, y), (1.12, 0.52), f"{name.strip()}\n{state}", _FILLS[state], size=10)
        if block:
            above = _PARTS[block][0]
            wire(panel, (x, y), (x, y + 0.45), (above[0], y + 0.45), above)
