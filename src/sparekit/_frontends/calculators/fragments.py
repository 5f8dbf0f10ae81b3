"""A result as HTML and SVG, for both Jupyter and the site.

It comes in fragments, because neighbouring results share most of them and the site stores each
once. Text is placed by percentages and only the curves stretch, so labels keep their size on a
phone.
"""

from collections.abc import Iterator
from functools import lru_cache
from html import escape

import numpy as np

from ..._models.display import Table
from .declaration import Result
from .plot import Curve, Plot, Scale
from .state_tree import tree_fragments

_GRID = 1000  # curve coordinates are whole numbers from 0 to this
_FAR = 20 * _GRID  # points beyond the frame are kept, so that lines leave it at their true slope


def fragments(outcome: Result | str) -> list[str]:
    """Return pieces that join into the result's markup, or into its message."""
    if isinstance(outcome, str):
        return [f'<p class="sk-message">{escape(outcome)}</p>']
    tree = tree_fragments(outcome.tree) if outcome.tree else ()
    return [*_table(outcome.table), *tree, *plot_fragments(outcome.plot)]


def _table(table: Table) -> Iterator[str]:
    first, *rows = table._repr_html_().split("<tr>")
    yield f'<div class="sk-figures">{first}'
    yield from (f"<tr>{row}" for row in rows)
    yield "</div>"


def plot_fragments(plot: Plot) -> Iterator[str]:
    x, y = plot.scales()
    yield (
        f'<div class="sk-plot" role="img" aria-label="{escape(plot.description)}">'
        f'<div class="sk-y-label">{escape(plot.y.label)}</div><svg class="sk-frame">'
    )
    yield _x_ticks(x)
    yield _y_ticks(y)
    yield f'<svg viewBox="0 0 {_GRID} {_GRID}" preserveAspectRatio="none">'
    for index, curve in enumerate(plot.curves):
        yield _curve(curve, index, x, y)
    rings = "".join(
        f'<circle cx="{across:.1%}" cy="{1 - up:.1%}" r="7"/>'
        for across, up in ((float(x.share(a)), float(y.share(b))) for a, b in plot.marks)
        if 0 <= across <= 1 and 0 <= up <= 1
    )
    yield f"</svg>{rings}</svg>"
    legend = "".join(
        f'<span><svg><path class="sk-curve sk-{index}" d="M0 6h32"/></svg>{escape(c.label)}</span>'
        for index, c in enumerate(plot.curves)
    )
    yield (
        f'<div class="sk-x-label">{escape(plot.x.label)}</div>'
        f'<div class="sk-legend">{legend}</div></div>'
    )


@lru_cache(maxsize=1024)
def _x_ticks(scale: Scale) -> str:
    return "".join(
        f'<line x1="{at}" x2="{at}" y2="100%"/><text x="{at}" y="100%" dy="16">{text}</text>'
        for at, text in ((f"{float(scale.share(tick)):.1%}", text) for tick, text in scale.ticks)
    )


@lru_cache(maxsize=1024)
def _y_ticks(scale: Scale) -> str:
    return "".join(
        f'<line x2="100%" y1="{at}" y2="{at}"/><text class="sk-y" x="-5" y="{at}">{text}</text>'
        for at, text in ((f"{1 - scale.share(tick):.1%}", text) for tick, text in scale.ticks)
    )


def _curve(curve: Curve, index: int, x: Scale, y: Scale) -> str:
    points = np.column_stack([x.share(curve.x), 1 - y.share(curve.y)]) * _GRID
    known = ~np.isnan(points[:, 0]) & ~np.isnan(points[:, 1])
    corners = np.rint(np.clip(points[known], -_FAR, _FAR)).astype(int)
    moves = np.diff(corners, axis=0, prepend=0).tolist()
    joined = np.concatenate([[False], known[:-1]])[known].tolist()
    form = "h{}v{}" if curve.kind == "steps" else "l{} {}"
    line = "".join(
        (form if join else "m{} {}").format(*move) for move, join in zip(moves, joined, strict=True)
    )
    markup = f'<path class="sk-curve sk-{index}" d="{line}"/>'
    if curve.kind == "dots":
        dots = "".join(f"m{across} {down}h.01" for across, down in moves)
        markup += f'<path class="sk-curve sk-{index} sk-dots" d="{dots}"/>'
    return markup
