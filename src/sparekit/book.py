"""What the chapters and labs call: figures, calculators, checks and the kit designer.

It needs matplotlib and ipywidgets, which ``pip install ".[book]"`` adds. The figures follow
``plt.style.use("sparekit.book")``.
"""

try:
    from ._frontends.chapter_calls import calculator, check, confirm, picture
    from ._frontends.course.project.plant import project_diagram, project_logs
    from ._frontends.designer.widget import designer
    from ._frontends.drawing.error_map import error_map
    from ._frontends.drawing.figures import axes, show
    from ._frontends.drawing.frontier import frontier_plot
    from ._frontends.drawing.states import state_diagram
    from ._frontends.drawing.stock import stock_history
    from ._frontends.drawing.structures import block_diagram
    from ._frontends.labs.lab import Lab
    from ._frontends.trace_viewer import trace_viewer
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"sparekit.book needs {error.name}: install sparekit with its extra, as '.[book]'"
    ) from error

__all__ = [
    "Lab",
    "axes",
    "block_diagram",
    "calculator",
    "check",
    "confirm",
    "designer",
    "error_map",
    "frontier_plot",
    "picture",
    "project_diagram",
    "project_logs",
    "show",
    "state_diagram",
    "stock_history",
    "trace_viewer",
]
