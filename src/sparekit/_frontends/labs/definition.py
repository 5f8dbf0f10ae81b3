"""What a lab asks: its parameters and its questions, apart from any notebook."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ..answers.function_key import FunctionKey
from ..answers.keys import Key
from .variants import Parameter, Variant

TOLERANCE = 0.005  # the worst error of rounding to three significant digits

Keys = Sequence[Key | FunctionKey]


@dataclass(frozen=True)
class Question:
    """Its answers share the points equally. A key's label is the answer's variable name."""

    points: int
    make_keys: Callable[[Variant], Keys]

    def keys(self, data: Variant) -> Keys:
        """Every lab promises the same tolerance for a number, so a key's own is not used."""
        return [
            replace(key, tolerance=TOLERANCE) if isinstance(key, Key) else key
            for key in self.make_keys(data)
        ]


@dataclass(frozen=True)
class LabDefinition:
    """The checked questions are numbered from 1, and the written judgement comes last."""

    number: int
    parameters: Sequence[Parameter]
    questions: Sequence[Question]
    written_points: int

    @property
    def name(self) -> str:
        return str(self.number)


def question(points: int) -> Callable[[Callable[[Variant], Keys]], Question]:
    """Declare the decorated function as the source of a question's keys."""
    return lambda make_keys: Question(points, make_keys)
