"""The cost–index frontier."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..._models import validation as check
from ..._models.optimization.frontier import Frontier
from ..._models.optimization.results import Optimum, heading, money
from ..._numerics.arrays import Floats
from .figures import axes, show

_DOTS = 150  # a frontier with more kits is drawn as a line alone


class FrontierView(NamedTuple):
    """A frontier's plot, for any renderer."""

    x_label: str
    y_label: str
    log: bool
    label: str
    heights: Floats
    marks: list[tuple[float, float]]
    description: str


def frontier_plot(frontier: Frontier, marked: Mapping[str, Optimum] | None = None) -> None:
    """Show the best index against the cost. A probability is drawn as its complement.

    Args:
        frontier: The result of :func:`sparekit.frontier`.
        marked: Kits to point out, by their labels. They must have the same index.
    """
    marked = marked or {}
    view = frontier_view(frontier, marked)
    panel = axes(view.x_label, view.y_label, yscale="log" if view.log else "linear")
    panel.plot(
        frontier.costs,
        view.heights,
        drawstyle="steps-post" if frontier.complete else "default",
        marker="." if len(frontier) <= _DOTS else "",
        label=view.label,
    )
    for label, point, marker in zip(marked, view.marks, "osD^v" * len(marked), strict=False):
        text = " " * str(label).startswith("_") + str(label).replace("$", r"\$")
        panel.plot(*point, marker, markersize=9, fillstyle="none", mew=2, label=text)
    show(view.description)


def frontier_view(frontier: Frontier, marked: Mapping[str, Optimum]) -> FrontierView:
    """Work out what to draw. It touches no figure, so any thread may call it."""
    if not isinstance(frontier, Frontier):
        raise check.refuse("frontier", "a result of sparekit.frontier", frontier)
    index = frontier.index
    for label, kit in marked.items():
        if not isinstance(kit, Optimum) or kit.index != index:
            raise check.refuse(f"marked[{label!r}]", f"an Optimum for {index}", kit)

    def height(losses: Floats | float, values: Floats | float) -> Floats:
        return np.asarray(-np.expm1(-losses) if index._is_probability else values)

    cost, heights = frontier[0]._resource, height(frontier._losses, frontier.values)
    quantity = f"1 − {index.label}" if index._is_probability else heading(index.label)
    description = (
        f"{quantity} against the {cost} of the best kit, for {len(frontier):,} kits. It goes from "
        f"{heights[0]:.3g} at {money(frontier.costs[0])} to {heights[-1]:.3g} at "
        f"{money(frontier.costs[-1])}." + "".join(f" Marked: {label}." for label in marked)
    )
    return FrontierView(
        x_label=f"{heading(cost)} of the kit",
        y_label=quantity,
        log=bool((heights > 0).all() and np.isfinite(heights).all()),
        label="frontier" if frontier.complete else "a sample of the frontier",
        heights=heights,
        marks=[(kit.cost, float(height(kit._loss, kit.value))) for kit in marked.values()],
        description=description,
    )
