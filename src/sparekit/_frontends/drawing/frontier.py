"""The cost–index frontier."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from ..._models import validation as check
from ..._models.optimization.frontier import Frontier
from ..._models.optimization.results import Optimum, heading, money
from ..._numerics.arrays import Floats
from .figures import axes, show

_DOTS = 150  # a frontier with more kits is drawn as a line alone


def frontier_plot(frontier: Frontier, marked: Mapping[str, Optimum] | None = None) -> None:
    """Show the best index against the cost. A probability is drawn as its complement.

    Args:
        frontier: The result of :func:`sparekit.frontier`.
        marked: Kits to point out, by their labels. They must have the same index.
    """
    show(draw_frontier(frontier, marked or {})[1])


def draw_frontier(frontier: Frontier, marked: Mapping[str, Optimum]) -> tuple[Axes, str]:
    """Draw on a new figure. Return its axes, and words that stand for it."""
    if not isinstance(frontier, Frontier):
        raise check.refuse("frontier", "a result of sparekit.frontier", frontier)
    index = frontier.index
    for label, kit in marked.items():
        if not isinstance(kit, Optimum) or kit.index != index:
            raise check.refuse(f"marked[{label!r}]", f"an Optimum for {index}", kit)

    def height(losses: Floats, values: Floats) -> Floats:
        return np.asarray(-np.expm1(-losses) if index._is_probability else values)

    cost, heights = frontier[0]._resource, height(frontier._losses, frontier.values)
    quantity = f"1 − {index.label}" if index._is_probability else heading(index.label)
    positive = bool((heights > 0).all() and np.isfinite(heights).all())
    panel = axes(f"{heading(cost)} of the kit", quantity, yscale="log" if positive else "linear")
    panel.plot(
        frontier.costs,
        heights,
        drawstyle="steps-post" if frontier.complete else "default",
        marker="." if len(frontier) <= _DOTS else "",
        label="frontier" if frontier.complete else "a sample of the frontier",
    )
    for (label, kit), marker in zip(marked.items(), "osD^v" * len(marked), strict=False):
        level = height(np.array([kit._loss]), np.array([kit.value]))
        text = " " * str(label).startswith("_") + str(label).replace("$", r"\$")
        panel.plot(kit.cost, level, marker, markersize=9, fillstyle="none", mew=2, label=text)
    return panel, (
        f"{quantity} against the {cost} of the best kit, for {len(frontier):,} kits. It goes from "
        f"{heights[0]:.3g} at {money(frontier.costs[0])} to {heights[-1]:.3g} at "
        f"{money(frontier.costs[-1])}." + "".join(f" Marked: {label}." for label in marked)
    )
