"""A map of one method's error against another, over demand and stock."""

from collections.abc import Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from numpy.typing import ArrayLike

from ..._models import validation as check
from .figures import show
from .shapes import words

_COLOURS = LinearSegmentedColormap.from_list("error", ["#e8894a", "#ffffff", "#62a9db"])
_DECADES = 3  # the colours are at their strongest from a factor of 1,000
_WIDTH = 4.6  # inches: narrow, so that a phone hardly shrinks the labels
_FILL = 0.92  # the most of its cell's width that a label may take


def error_map(
    ratios: ArrayLike, demands: Sequence[float], stocks: Sequence[int], *, title: str, xlabel: str
) -> None:
    """Show a table of ratios as a map, with "×3" for three times too high and "÷3" for too low.

    Args:
        ratios: Approximate divided by exact, with a row for each stock and a column for each
            demand. NaN leaves a cell empty.
        demands: The demands of the columns; up to eight fit.
        stocks: The numbers of spares of the rows.
        title: The index whose ratio is shown.
        xlabel: What the demand is measured in.
    """
    table = np.asarray(ratios, dtype=float)
    known = table[~np.isnan(table)]
    if table.shape != (len(stocks), len(demands)) or not known.size or known.min() <= 0:
        expected = f"positive numbers in {len(stocks)} rows and {len(demands)} columns"
        raise check.refuse("ratios", expected, ratios)
    figure = plt.figure(figsize=(_WIDTH, 1.25 + 0.33 * len(stocks)), layout="constrained")
    panel = figure.add_subplot(xlabel=xlabel, ylabel="Spares, L")
    decades = np.log10(table)
    strength = np.sign(decades) * np.sqrt(np.abs(decades) / _DECADES)  # so that ×1.2 shows too
    panel.imshow(strength, cmap=_COLOURS, vmin=-1, vmax=1, origin="lower", aspect="auto")
    for (row, column), ratio in np.ndenumerate(table):
        words(panel, (column, row), "" if np.isnan(ratio) else _factor(ratio))
    panel.set_xticks(range(len(demands)), [f"{demand:g}" for demand in demands])
    panel.set_yticks(range(len(stocks)), [str(stock) for stock in stocks])
    panel.set_title(f"{title}\n× the approximation is too high; ÷ it is too low", parse_math=False)
    panel.grid(visible=False)
    figure.draw_without_rendering()
    _fit_labels(panel, len(demands))
    rows = "; ".join(
        f"L = {stock}: {' '.join('-' if np.isnan(ratio) else _factor(ratio) for ratio in row)}"
        for stock, row in zip(stocks, table, strict=True)
    )
    columns = ", ".join(f"{demand:g}" for demand in demands)
    show(f"Map of approximate against exact. {title}. {xlabel}: {columns}. {rows}.")


def _fit_labels(panel: Axes, columns: int) -> None:
    """Shrink only the labels that are too wide for their cells."""
    room = _FILL * panel.get_window_extent().width / columns
    for label in panel.texts:
        if (width := label.get_window_extent().width) > room:
            label.set_fontsize(float(label.get_fontsize()) * room / width)


def _factor(ratio: float) -> str:
    """Write a ratio as a factor of at least 1.

    >>> [_factor(ratio) for ratio in (1.002, 1.123, 0.0427, 1234, 2e-7)]
    ['1', '×1.12', '÷23', '×1200', '÷5e6']
    """
    size = max(ratio, 1 / ratio)
    rounded = float(f"{size:.{3 if size < 2 else 2}g}")
    text = f"{rounded:g}" if rounded < 1e5 else f"{size:.0e}".replace("e+0", "e").replace("+", "")
    return text if rounded == 1 else "×÷"[bool(ratio < 1)] + text
