"""The designer's HTML. Whatever a user wrote is escaped, and hidden from MathJax."""

import base64
from html import escape

from ..._models import validation as check
from ..._models.display import Table
from ..._models.optimization.results import Optimum, heading
from ..calculators.fragments import plot_fragments
from ..calculators.plot import Plot
from ..files.parts_writer import parts_bytes
from . import report
from .form import Task

_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def note(text: str, *, alert: bool = False) -> str:
    kind, role = ("sk-message", "alert") if alert else ("sk-note", "status")
    sentence = heading(text) + "." * text[-1].isalnum()
    return f'<p class="{kind} tex2jax_ignore mathjax_ignore" role="{role}">{escape(sentence)}</p>'


def title(text: str) -> str:
    return f'<div class="sk-title" role="heading" aria-level="3">{escape(text)}</div>'


def kit(task: Task, best: Optimum) -> str:
    totals = report.summary(best)._repr_html_() + note(report.proof(task, best)) + downloads(best)
    rows = (
        '<div class="sk-scroll" tabindex="0" role="region" aria-label="The spares of each type">'
        f"{best._table()._repr_html_()}</div>"
    )
    columns = f'<div class="sk-columns"><div>{totals}</div>{rows}</div>'
    return title("The kit") + note(report.question(task)) + columns


def downloads(best: Optimum) -> str:
    """Each link holds its whole file, so nothing is written where the kernel runs."""
    links, refusals = "", ""
    for suffix, media_type in _MEDIA_TYPES.items():
        try:
            content = base64.b64encode(parts_bytes(best.system, best.kit, suffix)).decode()
        except check.InputError as error:
            refusals += note(f"There is no kit{suffix}: {error}", alert=True)
        else:
            address = f"data:{media_type};base64,{content}"
            links += f'<a download="kit{suffix}" href="{address}">Download kit{suffix}</a>'
    return f'<div class="sk-downloads">{links}</div>{refusals}'


def comparison(table: Table) -> str:
    dashes = any("-" in row for row in table.rows)
    legend = note("A dash marks a figure that is infinite or cannot be given.") if dashes else ""
    figures = f'<div class="sk-figures">{table._repr_html_()}</div>'
    return title("Exact against approximate") + figures + legend


def frontier(plot: Plot) -> str:
    caption = note("The best kit found at each price. The ring marks the kit above.")
    return title("The frontier") + caption + "".join(plot_fragments(plot))
