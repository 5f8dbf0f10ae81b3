"""The key to one numeric answer: a list of ranges, each with its verdict.

The site gets the same list, so that its answer boxes need no logic but reading a number.
"""

import math
import numbers
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import NamedTuple

import numpy as np

from ..files.numerals import readings

BLANK = "Not answered yet."
NOT_A_NUMBER = "That is not one number. Write it like 0.95, 0,95 or 2.5e-4."
_HOURS_IN_YEAR = 8760
_ROUNDING = 1 + 1e-9  # an answer on the very edge of the tolerance is inside it


class Verdict(NamedTuple):
    correct: bool
    message: str

    def __str__(self) -> str:
        return f"{'✓' if self.correct else '✗'} {self.message}"


class Rule(NamedTuple):
    low: float
    high: float
    verdict: Verdict


@dataclass(frozen=True)
class Key:
    """A real answer. `slips` maps the message for a usual mistake to the value it leads to."""

    label: str
    value: float
    _: KW_ONLY
    hint: str
    slips: Mapping[str, float] = field(default_factory=dict)
    tolerance: float = 0.01

    @property
    def rules(self) -> list[Rule]:
        """The first rule whose range holds the answer gives the verdict."""
        slips = [*self.slips.items(), *self._usual_slips().items()]
        return [
            Rule(*self._around(self.value), Verdict(True, "Correct.")),
            *(Rule(*self._around(value), Verdict(False, text)) for text, value in slips),
            *self._near_misses(),
        ]

    @property
    def otherwise(self) -> Verdict:
        return Verdict(False, f"Not yet. {self.hint}")

    def judge(self, answer: object) -> Verdict:
        """Judge a number, or text. Text with two readings, such as 1,500, may mean either."""
        if is_blank(answer):
            return Verdict(False, BLANK)
        if not (values := as_numbers(answer)):
            return Verdict(False, NOT_A_NUMBER)
        hits = (rule for rule in self.rules for value in values if rule.low <= value <= rule.high)
        return next((rule.verdict for rule in hits), self.otherwise)

    def _around(self, value: float, widen: float = 1) -> tuple[float, float]:
        margin = widen * self.tolerance * self._size(value) * _ROUNDING
        return value - margin, value + margin

    def _size(self, value: float) -> float:
        return abs(value)

    def _usual_slips(self) -> dict[str, float]:
        return {}

    def _near_misses(self) -> list[Rule]:
        compared = "it" if self._size(self.value) == abs(self.value) else "its distance from 1"
        text = (
            f"Close, but {compared} must be right to {self.tolerance * 100:g}%. "
            f"Keep more digits as you work, and check the method. {self.hint}"
        )
        return [Rule(*self._around(self.value, widen=4), Verdict(False, text))]


class Hours(Key):
    """A time in hours."""

    def _usual_slips(self) -> dict[str, float]:
        return {
            "That is in years. Give it in hours.": self.value / _HOURS_IN_YEAR,
            "That is in days. Give it in hours.": self.value / 24,
            "That is a rate. The time is its reciprocal.": 1 / (self.value or 1),
        }


class Rate(Key):
    """A rate per hour."""

    def _usual_slips(self) -> dict[str, float]:
        return {
            "That is per year. Give it per hour.": self.value * _HOURS_IN_YEAR,
            "That is a mean time. The rate is its reciprocal.": 1 / (self.value or 1),
        }


class Whole(Key):
    """A count, which must be exact."""

    def _around(self, value: float, widen: float = 1) -> tuple[float, float]:
        return value - 1e-9, value + 1e-9

    def _near_misses(self) -> list[Rule]:
        return []


class Probability(Key):
    """A probability. The tolerance applies to the smaller of it and its complement."""

    def _size(self, value: float) -> float:
        return min(abs(value), abs(1 - value))

    def _usual_slips(self) -> dict[str, float]:
        return {"That is the complement: one minus the answer.": 1 - self.value}

    def _near_misses(self) -> list[Rule]:
        low, high = self._around(self.value)
        percent = "That is a percentage. Add the % sign, or divide by 100."
        outside = Verdict(False, f"A probability lies between 0 and 1. {self.hint}")
        rules = [
            Rule(100 * low, 100 * high, Verdict(False, percent)),
            Rule(math.nextafter(1, 2), 1e308, outside),
            Rule(-1e308, -1e-308, outside),
            *super()._near_misses(),
        ]
        if self.value > 0.9:
            text = (
                "Near 1 it is the complement that counts: 0.999 is ten times worse than 0.9999. "
                f"Give three digits after the nines. {self.hint}"
            )
            rules.append(Rule(self.value - 0.005, self.value + 0.005, Verdict(False, text)))
        return rules


def is_blank(answer: object) -> bool:
    return answer is None or answer is ... or (isinstance(answer, str) and not answer.strip())


def as_numbers(answer: object) -> list[float]:
    """Return every number that the answer may mean.

    Python reads `x = 0,95` as the pair (0, 95), so a pair of whole numbers is a decimal comma.

    >>> as_numbers("95 %"), as_numbers("1,500"), as_numbers((0, 95)), as_numbers(np.array([2.5]))
    ([0.95], [1500.0, 1.5], [0.95], [2.5])
    """
    if isinstance(answer, np.ndarray | np.generic) and answer.size == 1:
        answer = answer.item()
    if isinstance(answer, tuple) and [type(item) for item in answer] == [int, int]:
        answer = "{},{}".format(*answer)
    if isinstance(answer, str):
        text = answer.strip()
        divisor = 100 if text.endswith("%") else 1
        values = [value / divisor for value in readings(text.removesuffix("%")).values()]
    elif isinstance(answer, numbers.Number) and not isinstance(answer, bool | complex):
        try:
            values = [float(answer)]  # type: ignore[arg-type]  # Decimal and Fraction included
        except (OverflowError, TypeError, ValueError):
            return []
    else:
        return []
    return list(dict.fromkeys(value for value in values if math.isfinite(value)))
