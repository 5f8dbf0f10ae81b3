"""Notebook outputs that are live with a kernel, and still readable without one."""

from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any

from IPython import display
from IPython.core.getipython import get_ipython

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
#: The key in an output's metadata that tells the site, or a grader, what the output is.
TAG = "sparekit"


def publish(data: Mapping[str, object], metadata: Mapping[str, object], **tag: object) -> None:
    """Show display data, or print its text when there is no notebook."""
    tagged = {**metadata, TAG: tag} if tag else dict(metadata)
    if _in_kernel():
        display.publish_display_data(dict(data), tagged)
    else:
        print(data["text/plain"])


def display_widget(
    widget: Any, still: Mapping[str, object], metadata: Mapping[str, object], **tag: object
) -> None:
    """Show a widget, together with what stands in for it in a stored notebook."""
    publish({**still, WIDGET_VIEW: widget._repr_mimebundle_()[WIDGET_VIEW]}, metadata, **tag)


@cache
def stylesheet() -> str:
    """Return the style element that widgets need."""
    folder = files("sparekit._frontends") / "styles"
    sheets = (folder.joinpath(name).read_text("utf-8") for name in ("results.css", "jupyter.css"))
    return f"<style>{''.join(sheets)}</style>"


def _in_kernel() -> bool:
    return hasattr(get_ipython(), "kernel")
