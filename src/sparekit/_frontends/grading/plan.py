"""What to run, and when to read each answer, whatever has happened to a notebook's cells."""

import re
from collections.abc import Collection
from typing import NamedTuple

from .blanks import Blank, question_of
from .notebook import Cell, Notebook
from .statements import is_placeholder, statements

_CHECK = re.compile(r"lab\.check\(\s*(\d{1,3})\b")


class Run(NamedTuple):
    place: str  # such as "Cell 5 (question 1)"
    statements: list[str]


class Read(NamedTuple):
    question: int


def setup_code(blank: Blank) -> str:
    return next(cell.source for cell in blank.cells if cell.tag == "setup")


def plan(notebook: Notebook, blank: Blank, answers: Collection[str]) -> list[Run | Read]:
    """Return the steps that follow the lab's own setup. `answers` are the variables' names."""
    code = _code(notebook, blank)
    sources = {cell.source for cell in code.values()}
    lost = [(before, cell) for before, cell in _given_cells(blank) if cell.source not in sources]
    checks = (_CHECK.match(text) for source in sources for text in statements(source))
    checked = {int(found[1]) for found in checks if found}
    unchecked = [number for number in range(1, blank.written) if number not in checked]
    steps: list[Run | Read] = []
    question = 0
    for index, cell in enumerate(notebook):
        question = question_of(cell) or question
        while unchecked and unchecked[0] < question:  # before a later answer overwrites it
            steps.append(Read(unchecked.pop(0)))
        while lost and (
            lost[0][0] <= question_of(cell) * (index in code) or lost[0][1].tag == cell.tag
        ):
            restored = lost.pop(0)[1]
            steps.append(Run(f"The lab's cell {restored.tag!r}", statements(restored.source)))
        if index in code:
            place = f"Cell {index + 1}" + (f" (question {question})" if question else "")
            steps += _steps(place, cell.source, answers, blank)
    return [*steps, *map(Read, range(1, blank.written))]


def _steps(place: str, source: str, answers: Collection[str], blank: Blank) -> list[Run | Read]:
    steps: list[Run | Read] = []
    for text in statements(source):
        if check := _CHECK.match(text):
            steps += [Read(int(check[1]))] * (0 < int(check[1]) < blank.written)
        elif is_placeholder(text, answers):  # a blank copy of a cell must not wipe its answer
            continue
        elif steps and isinstance(steps[-1], Run):
            steps[-1].statements.append(text)
        else:
            steps.append(Run(place, [text]))
    return steps


def _code(notebook: Notebook, blank: Blank) -> dict[int, Cell]:
    """Return the cells to run, by position. The lab knows which of its own cells are code."""
    given = {cell.source: cell for cell in blank.cells}
    retyped = {f"q{number}" for number in range(1, blank.written)}
    retyped -= {cell.tag for cell in notebook if cell.is_code and cell.source not in given}
    code = {
        index: cell
        for index, cell in enumerate(notebook)
        if (given.get(cell.source, cell).is_code or cell.tag in retyped)
        and cell.tag != f"q{blank.written}"
        and cell.source not in ("", setup_code(blank))
    }
    closing = {cell.source for cell in blank.cells[_last_check(blank) + 1 :]}
    while code and code[max(code)].source in closing:  # no answer can depend on these
        del code[max(code)]
    return code


def _given_cells(blank: Blank) -> list[tuple[int, Cell]]:
    """Return the code that the lab supplies between answers, each with the next question."""
    cells = [cell for cell in blank.cells[: _last_check(blank) + 1] if cell.is_code]
    return [
        (next(filter(None, map(question_of, cells[index:]))), cell)
        for index, cell in enumerate(cells)
        if not question_of(cell) and not cell.names_student and cell.tag != "setup"
    ]


def _last_check(blank: Blank) -> int:
    return [cell.tag for cell in blank.cells].index(f"q{blank.written - 1}-check")
