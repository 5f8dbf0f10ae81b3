"""The key to a function that a student writes."""

import math
import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace

import numpy as np

from .keys import BLANK, Verdict, as_numbers, is_blank

Case = Mapping[str, float]
_UNSEEN_CASES = 12


@dataclass(frozen=True)
class FunctionKey:
    """A function that must agree with `reference` on every case.

    Arguments are passed by position, in each case's order. `slips` maps the message for a usual
    mistake to a function that makes it. `unseen` draws one more case, for grading; it is left out
    only where `cases` already holds every possible input.
    """

    label: str
    reference: Callable[..., object]
    _: KW_ONLY
    cases: Sequence[Case]
    hint: str
    slips: Mapping[str, Callable[..., object]] = field(default_factory=dict)
    tolerance: float = 1e-4
    unseen: Callable[[random.Random], Case] | None = None

    def for_grading(self, draw: random.Random) -> "FunctionKey":
        """Return the key with further cases, which no check in a notebook has used."""
        if self.unseen is None:
            return self
        return replace(
            self, cases=[*self.cases, *(self.unseen(draw) for _ in range(_UNSEEN_CASES))]
        )

    def judge(self, answer: object) -> Verdict:
        if is_blank(answer):
            return Verdict(False, BLANK)
        if not callable(answer):
            return Verdict(False, f"Give the function itself, {self.label}, without calling it.")
        returned = []
        for case in self.cases:
            try:
                value = answer(*case.values())
            except NotImplementedError:
                return Verdict(False, BLANK)
            except Exception as error:
                return Verdict(False, f"{self._call(case)} raised {type(error).__name__}: {error}")
            if is_blank(value):
                return Verdict(False, f"{BLANK} The function returns nothing.")
            if isinstance(value, bool | np.bool_):  # a structure function may say True for 1
                value = int(value)
            if isinstance(value, str | tuple) or not (found := as_numbers(value)):
                text = f"{self._call(case)} must return one finite number, not {value!r:.60}."
                return Verdict(False, text)
            returned.append(found[0])
        return self._compare(returned)

    def _compare(self, returned: list[float]) -> Verdict:
        wrong = self._misses(returned, self.reference)
        if not wrong:
            return Verdict(True, f"Correct on all {len(self.cases)} cases.")
        for text, slip in self.slips.items():
            if not self._misses(returned, slip):
                return Verdict(False, text)
        if not self._misses([1 - value for value in returned], self.reference):
            return Verdict(False, "It returns the complement: one minus the answer.")
        case, value = wrong[0]
        return Verdict(
            False,
            f"Wrong on {len(wrong)} of {len(self.cases)} cases. For one, {self._call(case)} "
            f"is not {value:.6g}. {self.hint}",
        )

    def _misses(
        self, returned: list[float], function: Callable[..., object]
    ) -> list[tuple[Case, float]]:
        expected = [as_numbers(function(*case.values())) for case in self.cases]
        shares = all(0 <= right <= 1 for rights in expected for right in rights)
        return [
            (case, value)
            for case, value, rights in zip(self.cases, returned, expected, strict=True)
            if not any(self._agrees(value, right, shares) for right in rights)
        ]

    def _agrees(self, value: float, right: float, share: bool) -> bool:
        """Near 1, a share is judged by its complement."""
        size = min(right, 1 - right) if share else abs(right)
        return math.isclose(value, right, rel_tol=0, abs_tol=self.tolerance * size + 1e-14)

    def _call(self, case: Case) -> str:
        return f"{self.label}({', '.join(f'{name}={value:g}' for name, value in case.items())})"
