"""Putting a figure into a notebook, with the words that stand for it."""

import base64
import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from ..._models import validation as check
from ..notebook_output import publish

STYLE = "sparekit.book"
INK, WORKING, FAILED, STORE = "#222222", "#dcecf8", "#f8d9c4", "#dff2e8"
_SCREEN_DPI, _SHARPNESS = 100, 1.6


@dataclass(frozen=True)
class Picture:
    """A fixed illustration. Its function's docstring is the text that stands for it."""

    draw: Callable[[], None]

    @property
    def name(self) -> str:
        return self.draw.__name__

    def show(self) -> None:
        self.draw()
        show(" ".join(str(self.draw.__doc__).split()))


def axes(xlabel: str, ylabel: str, **settings: Any) -> Axes:
    """Start a figure and return its labelled axes.

    Args:
        xlabel: The quantity along the bottom, with its unit.
        ylabel: The quantity up the side, with its unit.
        settings: Any other properties of matplotlib axes, such as ``yscale="log"``.
    """
    panel: Axes = plt.figure().add_subplot(xlabel=xlabel, ylabel=ylabel, **settings)
    return panel


def show(description: str) -> None:
    """Show the current figure, with a legend if its curves have labels, and close it.

    Args:
        description: What the figure shows, for a reader who cannot see it.
    """
    if not isinstance(description, str) or not description.strip():
        raise check.refuse("description", "a sentence that says what the figure shows", description)
    figure = plt.gcf()
    for panel in figure.axes:
        if not (figure.legends or panel.get_legend()) and panel.get_legend_handles_labels()[0]:
            panel.legend()
    try:
        publish(*png_bundle(figure, description))
    finally:
        plt.close(figure)


def canvas(width: float, height: float) -> Axes:
    """Start a diagram: bare axes that span a figure of this size, measured in inches."""
    panel = plt.figure(figsize=(width, height), layout="none").add_axes((0, 0, 1, 1))
    panel.set(xlim=(0, width), ylim=(0, height))
    panel.set_axis_off()
    return panel


def png_bundle(figure: Figure, description: str) -> tuple[dict[str, object], dict[str, object]]:
    """Return display data and metadata. A palette makes the stored picture a third the size."""
    drawn, packed = io.BytesIO(), io.BytesIO()
    figure.savefig(drawn, format="png", dpi=_SCREEN_DPI * _SHARPNESS, facecolor="white")
    image = Image.open(drawn).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
    image.save(packed, format="png")
    width = round(figure.get_figwidth() * _SCREEN_DPI)
    return (
        {"image/png": base64.b64encode(packed.getvalue()).decode(), "text/plain": description},
        {"image/png": {"width": width, "alt": description}},
    )
