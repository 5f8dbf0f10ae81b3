"""A result in words, tables and a plot, for both the live designer and its still picture."""

from ..._models.display import Table
from ..._models.optimization.frontier import Frontier
from ..._models.optimization.indices import MeanDelay
from ..._models.optimization.results import Optimum, money
from ..calculators.plot import Axis, Curve, Plot
from ..drawing.frontier import frontier_view
from .form import Task


def question(task: Task) -> str:
    """Say what was asked, so that a result explains itself after the controls have moved on."""
    index = task.index.label.removesuffix(", h")
    unit = " h" * (index != task.index.label)
    if hasattr(task.index, "mission"):
        index += f" over {task.mission:g} h"
    if task.budget is not None:
        asked = f"the best {index} for a budget of {money(task.budget)}"
    else:
        side = "most" if isinstance(task.index, MeanDelay) else "least"
        asked = f"the cheapest kit with {index} at {side} {task.target:.15g}{unit}"
    asked += "".join(f", and {name} at most {money(most)}" for name, most in task.limit.items())
    method = "marginal analysis" if task.method == "marginal" else "exact search"
    return f"Asked for {asked}, by {method}."


def summary(best: Optimum) -> Table:
    """Return the cost, the index and the proof or gap, and then the kit's size."""
    table, mass = best._summary(), best.total("mass")
    rows = [*table.rows, ["Spares in all", str(sum(best.kit.values()))]]
    return Table(table.header, rows if mass is None else [*rows, ["Total mass", money(mass)]])


def proof(task: Task, best: Optimum) -> str:
    if best.optimal:
        rival = "cheaper kit meets the target" if task.budget is None else "kit in budget is better"
        return f"No {rival}."
    if best.bound is None:
        return "A better kit may exist."
    if task.budget is None:
        return f"A cheaper kit may exist, but none for less than about {best.bound:.7g}."
    return f"A better kit may exist, but none with an index beyond about {best.bound:.7g}."


def frontier_chart(found: Frontier, best: Optimum) -> Plot:
    view = frontier_view(found, {f"this kit, at {money(best.cost)}": best})
    return Plot(
        Axis(view.x_label),
        Axis(view.y_label, log=view.log),
        [Curve(view.label, found.costs, view.heights, "steps" if found.complete else "dots")],
        marks=view.marks,
        alt=view.description,
    )
