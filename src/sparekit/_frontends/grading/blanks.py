"""The blank labs, against which a student's notebook is recognised and mended."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache, cached_property

from ..course import find
from ..labs.definition import LabDefinition
from ..labs.editions import editions
from .notebook import Cell, Notebook, read_notebook

_ENOUGH_LINES = 3  # that only one lab has
_MARKERS = re.compile(r"^(?:#+ *Question +|lab\.check\(\s*)(\d{1,3})\b", re.MULTILINE)


@dataclass(frozen=True)
class Blank:
    number: int
    cells: Notebook

    @cached_property
    def definition(self) -> LabDefinition:
        return find(LabDefinition, str(self.number))

    @property
    def written(self) -> int:
        """The number of the written question."""
        return len(self.definition.questions) + 1

    @cached_property
    def lines(self) -> set[str]:
        return _lines(self.cells)

    def written_answer(self, notebook: Notebook) -> str:
        """Return the student's own prose from the last question on, wherever they typed it."""
        asked = [question_of(cell) for cell in notebook]
        checked = [place for place, number in enumerate(asked) if 0 < number < self.written]
        start = asked.index(self.written) if self.written in asked else max(checked, default=0)
        text = "\n\n".join(
            cell.source
            for place, cell in enumerate(notebook)
            if cell.tag == f"q{self.written}" or (place >= start and not cell.is_code)
        )
        given = (cell.source for cell in self.cells if cell.tag == f"q{self.written}")
        lines = text.replace(next(given), "").split("\n")
        prose = _lines(tuple(cell for cell in self.cells if not cell.is_code))
        # The blank may hold a table or headings to fill in, which only read well whole.
        own = "\n".join(line for line in lines if line.strip() not in prose - self._outline)
        return re.sub(r"\n{3,}", "\n\n", own).strip()

    @cached_property
    def _outline(self) -> set[str]:
        return _lines(tuple(cell for cell in self.cells if cell.tag == f"q{self.written}"))


def question_of(cell: Cell) -> int:
    """Return the question that a cell's id, heading or check names, or 0."""
    found = re.fullmatch(r"q(\d{1,3})(?:-check)?", cell.tag) or _MARKERS.search(cell.source)
    if not found or (cell.is_code and found[0].startswith("#")):  # only a comment
        return 0
    return int(found[1])


@cache
def blanks() -> dict[int, Blank]:
    return {n: Blank(n, read_notebook(path.read_bytes())) for n, path in editions().items()}


def recognise(notebook: Notebook) -> Blank | None:
    """Return the lab with which the notebook shares the most lines."""
    votes = Counter(_telling_lines()[line] for line in _lines(notebook) & _telling_lines().keys())
    code = "\n".join(cell.source for cell in notebook)
    for number in set(map(int, re.findall(r"\bLab\(\s*(\d{1,3})\b", code))) & blanks().keys():
        votes[number] += _ENOUGH_LINES
    likely = [number for number, count in votes.most_common(1) if count >= _ENOUGH_LINES]
    return blanks()[likely[0]] if likely else None


@cache
def _telling_lines() -> dict[str, int]:
    counts = Counter(line for blank in blanks().values() for line in blank.lines)
    return {line: n for n, blank in blanks().items() for line in blank.lines if counts[line] == 1}


def _lines(notebook: Notebook) -> set[str]:
    return {line.strip() for cell in notebook for line in cell.source.split("\n")} - {""}
