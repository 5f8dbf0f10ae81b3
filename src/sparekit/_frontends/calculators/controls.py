"""A calculator's inputs. The site offers their steps; Jupyter also takes any value in range."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..._models import validation as check
from ..files.numerals import readings

#: The buttons of a stepper.
MOVES = {"Back": -1, "Next": 1}


@dataclass(frozen=True)
class Slider:
    """A real number. `limits` bound what may be typed in."""

    name: str
    label: str
    steps: Sequence[float]
    default: float
    limits: tuple[float, float]

    def accept(self, value: object) -> float:
        return check.number(self.label, value, *self.limits)

    def read(self, text: str) -> float:
        """Return the value of typed text. A comma is a decimal mark unless that is in doubt."""
        found = readings(text)
        if "," in text and len(set(found.values())) > 1:
            raise check.InputError(f"{self.label}: {text!r} is ambiguous; write it with no comma")
        return self.accept(next(iter(found.values()), text))

    def text(self, value: float) -> str:
        return f"{value:.12g}"


@dataclass(frozen=True)
class Count(Slider):
    """A whole number."""

    def accept(self, value: object) -> int:
        return check.whole(self.label, value, *map(int, self.limits))


@dataclass(frozen=True)
class Stepper(Count):
    """A position in a long sequence. It also has buttons for the step before and the next."""


@dataclass(frozen=True)
class Choice:
    """One of a few words."""

    name: str
    label: str
    steps: Sequence[str]
    default: str

    def accept(self, value: object) -> str:
        if value not in self.steps:
            raise check.refuse(self.label, f"one of {', '.join(self.steps)}", value)
        return str(value)


Control = Slider | Choice
