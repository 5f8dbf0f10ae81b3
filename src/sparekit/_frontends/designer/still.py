"""A result as a still picture, for the site and for a notebook read without a kernel."""

import textwrap

import matplotlib.style

from ..._models.display import Table
from ..._models.optimization.results import Optimum
from ..calculators.plot import Plot
from ..calculators.snapshot import draw_still
from ..drawing.figures import STYLE, png_bundle
from . import report
from .form import Task

NOTE = "Kit designer: it is live in Jupyter (python run.py lab)."


def still(
    task: Task, best: Optimum, comparison: Table, plot: Plot
) -> tuple[dict[str, object], dict[str, object]]:
    """Return display data and metadata."""
    asked = textwrap.fill(report.question(task), 78)
    tables = map(repr, (best._table(), report.summary(best), comparison))
    text = "\n\n".join([f"{NOTE}\n{asked}", *tables])
    with matplotlib.style.context(STYLE):
        return png_bundle(draw_still(plot, text), f"{text}\n\n{plot.description}")
