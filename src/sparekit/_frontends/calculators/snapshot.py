"""A calculator's default result as a still picture, for a notebook read without a kernel."""

import textwrap

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from ..drawing.figures import STYLE, png_bundle
from .declaration import Calculator
from .plot import Plot
from .state_tree import tree_lines

_PLOT_INCHES = 3.2
_LINE_INCHES = 0.165


def snapshot(calculator: Calculator) -> tuple[dict[str, object], dict[str, object]]:
    """Return the display data and metadata of the default result."""
    result = calculator.function(**calculator.defaults)
    settings = [f"{c.label}: {c.default}".replace(" ", "\xa0") for c in calculator.controls]
    lines = [
        f"Calculator: {calculator.title} (run the cell to use it)",
        *textwrap.wrap("; ".join(settings), 78),
        "",
        repr(result.table),
    ]
    if result.tree:
        lines += ["", *(textwrap.shorten(line, 78) for line in tree_lines(result.tree))]
    text = "\n".join(lines)
    with matplotlib.style.context(STYLE):
        return png_bundle(draw_still(result.plot, text), f"{text}\n{result.plot.description}")


def draw_still(plot: Plot, text: str) -> Figure:
    """Draw lines of text above a plot."""
    text_inches = _LINE_INCHES * (text.count("\n") + 1)
    figure = Figure(figsize=(6, _PLOT_INCHES + text_inches))
    grid = figure.add_gridspec(2, 1, height_ratios=[text_inches, _PLOT_INCHES])
    caption, body = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    caption.text(0.01, 0.97, text, family="monospace", size=8.5, va="top", parse_math=False)
    axes = body.subplots()
    for curve in plot.curves:
        axes.plot(
            curve.x,
            curve.y,
            label=curve.label,
            drawstyle="steps-post" if curve.kind == "steps" else "default",
            marker="o" if curve.kind == "dots" else "",
        )
    for x, y in plot.marks:
        axes.plot(x, y, "ko", markersize=10, fillstyle="none")
    for name, axis, scale in zip("xy", (plot.x, plot.y), plot.scales(), strict=True):
        ticks, labels = zip(*scale.ticks, strict=True)
        axes.set(**{f"{name}scale": "log" if scale.log else "linear", f"{name}label": axis.label})
        axes.set(**{f"{name}lim": (scale.low, scale.high)})
        getattr(axes, f"{name}axis").set_ticks(ticks, labels)
        getattr(axes, f"{name}axis").set_minor_locator(NullLocator())
    axes.legend(fontsize=9)
    return figure
