"""A notebook's stored outputs: making them, and telling whether they can be trusted.

The site shows stored outputs, so that it builds quickly. A digest of the code that made them is
stored too, so that edited code is never shown beside old results.
"""

import hashlib
import json
import re
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode
from traitlets.config import Config

from ..notebook_output import TAG, WIDGET_VIEW

_CELL_SECONDS = 300
_COLOUR_CODES = re.compile(r"\x1b\[[\d;]*m")
_TRACEBACK = "Traceback (most recent call last)"


def parse(text: str) -> NotebookNode:
    notebook: NotebookNode = nbformat.reads(text, as_version=4)
    return notebook


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def is_fresh(notebook: NotebookNode) -> bool:
    """Tell whether the outputs are those of `refresh`, on the code as it now stands."""
    cells = code_cells(notebook)
    widgets = any(WIDGET_VIEW in output.get("data", {}) for c in cells for output in c.outputs)
    ran = all(cell.execution_count for cell in cells if cell.source.strip())
    stamp = notebook.metadata.get(TAG, {}).get("code_digest")
    return ran and not widgets and stamp == _digest(notebook)


def refresh(notebook: NotebookNode, folder: Path) -> None:
    """Run every cell, keeping errors as outputs, and drop what only a live kernel can show."""
    NotebookClient(
        notebook,
        kernel_name="python3",
        config=Config({"KernelManager": {"transport_encryption": "auto"}}),
        timeout=_CELL_SECONDS,
        allow_errors=True,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(folder)}},
    ).execute()
    for cell in code_cells(notebook):
        if {"solution", "hide-input"} & set(cell.metadata.get("tags", [])):
            cell.metadata.jupyter = {"source_hidden": True}  # folded in JupyterLab as on the site
        for output in cell.outputs:
            output.get("data", {}).pop(WIDGET_VIEW, None)
    notebook.metadata.pop("widgets", None)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    notebook.metadata[TAG] = {"code_digest": _digest(notebook)}


def faults(notebook: NotebookNode) -> Iterator[str]:
    """Describe each traceback, warning, and picture without a description."""
    for number, cell in enumerate(notebook.cells, 1):
        outputs = cell.get("outputs", [])
        for output in outputs:
            text = output.get("text") or output.get("data", {}).get("text/plain", "")
            if output.output_type == "error":
                detail = _COLOUR_CODES.sub("", output.evalue)
                yield f"cell {number} raised {output.ename}: {detail}"
            elif output.get("name") == "stderr" or _TRACEBACK in text:
                yield f"cell {number} printed a warning or a traceback: {text.strip()}"
        pictures = [output for output in outputs if "image/png" in output.get("data", {})]
        if len(pictures) > 1 or any("alt" not in p.metadata.get("image/png", {}) for p in pictures):
            yield f"cell {number} must hold one figure at most, shown by book.show(description)"


def _digest(notebook: NotebookNode) -> str:
    code = json.dumps([cell.source for cell in code_cells(notebook)])
    return hashlib.sha256(code.encode()).hexdigest()[:16]
