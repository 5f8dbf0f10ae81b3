"""A notebook as the site shows it: live forms for widgets, and solutions folded with their code."""

import re

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from ..answers import boxes
from ..answers.exercise import Exercise
from ..calculators import static
from ..calculators.declaration import Calculator
from ..course import find
from ..notebook_output import TAG
from .calculator_data import script_path
from .markdown import to_myst

SOLUTION_MARK, SOLUTION_TAG = "<!-- {solution} -->", "solution"
_BARE_CALL = re.compile(r'book\.(calculator|check|picture)\("[^"]*"\)')


def as_page(notebook: NotebookNode, root: str) -> NotebookNode:
    """Rewrite the notebook in place. `root` leads from its page to the top of the site."""
    cells, in_solution = [], False
    for cell in notebook.cells:
        if in_solution and SOLUTION_TAG not in cell.metadata.get("tags", []):
            cells.append(new_markdown_cell("</details>"))
            in_solution = False
        if cell.cell_type == "code":
            _rewrite_code(cell, root)
        elif cell.cell_type == "markdown":
            if cell.source.startswith(SOLUTION_MARK):  # left open, to take in the code after it
                cell.source, in_solution = cell.source.rstrip().removesuffix("</details>"), True
            cell.source = to_myst(cell.source)
        cells.append(cell)
    notebook.cells = cells + [new_markdown_cell("</details>")] * in_solution
    return notebook


def _rewrite_code(cell: NotebookNode, root: str) -> None:
    if _BARE_CALL.fullmatch(cell.source.strip()):
        cell.metadata.setdefault("tags", []).append("remove-input")
    for output in cell.outputs:
        tag = output.get("metadata", {}).get(TAG, {})
        if name := tag.get("calculator"):
            markup = static.form(find(Calculator, name), root + script_path(name))
            output.data = {"text/html": markup}
        elif name := tag.get("exercise"):
            output.data = {"text/html": boxes.forms(find(Exercise, name))}
        elif "confirmed" in tag:
            markup = re.sub(r"<details>.*?</summary>|</details>", "", output.data["text/html"])
            output.data = {"text/html": markup}
        elif description := output.get("metadata", {}).get("image/png", {}).get("alt"):
            cell.metadata["mystnb"] = {"image": {"alt": description, "classes": "sk-figure"}}
