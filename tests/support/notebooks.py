"""Reading the book's notebooks, and running a lab's cells without a kernel."""

import contextlib
import io

import pytest

from tools import ROOT, notebooks
from tools.notebooks import CHAPTERS, LABS, LOOK_UP

PAGES = [*notebooks.within(CHAPTERS, LABS, LOOK_UP), *sorted(ROOT.glob("book/*.md"))]


def url(path):
    return path.relative_to(ROOT).with_suffix(".html").as_posix()


def each(*folders):
    """Parametrise a test over the notebooks of these folders."""
    return pytest.mark.parametrize("path", notebooks.within(*folders), ids=lambda path: path.stem)


def cells(path, kind):
    return [cell for cell in notebooks.read(path).cells if cell.cell_type == kind]


def run_lab(path, student):
    """Run every code cell as this student, and return the variables and the printed text."""
    variables, printed = {}, io.StringIO()
    with contextlib.redirect_stdout(printed):
        for cell in cells(path, "code"):
            exec(cell.source.replace('STUDENT = ""', f"STUDENT = {student!r}"), variables)
    return variables, printed.getvalue()
