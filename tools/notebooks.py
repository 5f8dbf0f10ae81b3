"""Storing the outputs of chapters and solutions, and generating the students' labs."""

import copy
from collections.abc import Sequence
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from . import ROOT, CommandError

CHAPTERS, SOLUTIONS, LABS = ROOT / "notebooks", ROOT / "solutions", ROOT / "labs"
LOOK_UP = ROOT / "book"


def within(*folders: Path) -> list[Path]:
    return [path for folder in folders for path in sorted(folder.glob("*.ipynb"))]


def read(path: Path) -> NotebookNode:
    notebook: NotebookNode = nbformat.read(path, as_version=4)
    return notebook


def write(notebook: NotebookNode, path: Path) -> None:
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def refresh(paths: Sequence[Path]) -> None:
    """Run each notebook and store it. One that fails is reported and left as it was."""
    from sparekit._frontends.site import stored_outputs  # slow, and only authors need it

    known, failures = within(CHAPTERS, SOLUTIONS, LOOK_UP), []
    for path in [path.resolve() for path in paths] or known:
        if path not in known:
            raise CommandError(f"{path} is not a notebook in notebooks/, solutions/ or book/.")
        print(f"Running {path.relative_to(ROOT)}", flush=True)
        notebook = read(path)
        stored_outputs.refresh(notebook, path.parent)
        if faults := list(stored_outputs.faults(notebook)):
            failures += [f"{path.name}: {fault}" for fault in faults]
            continue
        write(notebook, path)
        if path.parent == SOLUTIONS:
            write(student_edition(notebook), LABS / path.name)
    if failures:
        raise CommandError("\n".join(failures))


def student_edition(master: NotebookNode) -> NotebookNode:
    """Return the lab without solutions or outputs. Its stubs do not raise, so it runs blank."""
    from nbgrader import preprocessors

    notebook, resources = copy.deepcopy(master), {"nbgrader": {}}  # type: ignore[var-annotated]
    for step in (
        preprocessors.LockCells(),
        preprocessors.ClearSolutions(
            code_stub={"python": "# YOUR CODE HERE"},
            text_stub="*Double-click here, and replace this line with your answer.*",
        ),
        preprocessors.ClearOutput(),
        preprocessors.ClearMarkScheme(),
        preprocessors.ComputeChecksums(),
    ):
        notebook, resources = step.preprocess(notebook, resources)
    notebook.metadata.pop("sparekit", None)
    return notebook
