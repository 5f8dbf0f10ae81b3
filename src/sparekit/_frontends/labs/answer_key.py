"""One student's data and right answers, as rows of a table."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..answers.function_key import FunctionKey
from ..answers.keys import Key, Whole, as_numbers
from ..course import find
from ..files.sheets import Cell
from .definition import LabDefinition
from .variants import Variant

DATA_HEADER = ("lab", "quantity", "name", "value")
ANSWER_HEADER = ("lab", "question", "answer", "points", "value", "accepted from", "accepted to")


class Request(NamedTuple):
    student: str
    course: str
    labs: Sequence[int]


class Sheets(NamedTuple):
    data: list[list[Cell]]
    answers: list[list[Cell]]


def sheets(request: Request) -> Sheets:
    found = Sheets([], [])
    for number in request.labs:
        lab = find(LabDefinition, str(number))
        data = Variant(lab.parameters, lab=number, student=request.student, course=request.course)
        found.data.extend(
            [number, p.meaning, p.name, getattr(data, p.name)] for p in lab.parameters
        )
        found.answers.extend(_answers(lab, data))
    return found


def _answers(lab: LabDefinition, data: Variant) -> Iterator[list[Cell]]:
    for number, question in enumerate(lab.questions, 1):
        keys = question.keys(data)
        for key in keys:
            label, *figures = _figures(key)
            yield [lab.number, number, label, round(question.points / len(keys), 2), *figures]


def _figures(key: Key | FunctionKey) -> list[Cell]:
    """A function is shown by its value in one case."""
    if isinstance(key, FunctionKey):
        case = key.cases[len(key.cases) // 2]
        return [key._call(case), _rounded(as_numbers(key.reference(*case.values()))[0]), "", ""]
    low, high = (key.value, key.value) if isinstance(key, Whole) else key.rules[0][:2]
    return [key.label, *map(_rounded, (key.value, low, high))]


def _rounded(value: float) -> float:
    return float(f"{value:.12g}")
