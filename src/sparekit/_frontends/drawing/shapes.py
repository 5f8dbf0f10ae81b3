"""The boxes, arrows and words that diagrams are made of. Distances are in inches."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, Rectangle

from .figures import INK, WORKING

Point = tuple[float, float]


def words(panel: Axes, at: Point, text: str, **style: Any) -> None:
    """Write text as it is: a dollar sign does not start maths."""
    panel.text(*at, text, ha="center", va="center", size=11, color=INK, parse_math=False).set(
        **style
    )


def box(
    panel: Axes, centre: Point, extent: Point, text: str, fill: str = WORKING, **style: Any
) -> None:
    corner = centre[0] - extent[0] / 2, centre[1] - extent[1] / 2
    panel.add_patch(Rectangle(corner, *extent, facecolor=fill, edgecolor=INK, zorder=2))
    words(panel, centre, text, **style)


def wire(panel: Axes, *points: Point, dashed: bool = False) -> None:
    x, y = zip(*points, strict=True)
    panel.plot(x, y, color=INK, linewidth=1.1, linestyle="--" if dashed else "-", zorder=1)


def arrow(panel: Axes, start: Point, end: Point, bend: float = 0) -> None:
    shape = FancyArrowPatch(start, end, arrowstyle="-|>", mutation_scale=12, shrinkA=0, shrinkB=0)
    shape.set(connectionstyle=f"arc3,rad={bend}", color=INK)
    panel.add_patch(shape)
