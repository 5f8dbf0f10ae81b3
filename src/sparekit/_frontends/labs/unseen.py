"""Drawing the further cases on which a student's function is graded."""

import random
from collections.abc import Callable, Sequence
from typing import Any

from ..answers.function_key import Case

_Options = Sequence[float] | Callable[[dict[str, Any]], Sequence[float]]


def between(low: float, high: float) -> list[float]:
    """Return 1,001 evenly spaced numbers from `low` to `high`, short enough to quote."""
    return [float(f"{low + (high - low) * step / 1000:.5g}") for step in range(1001)]


def random_cases(
    *, where: Callable[..., bool] = lambda *_: True, **arguments: _Options
) -> Callable[[random.Random], Case]:
    """Return an `unseen` for a `FunctionKey`, which chooses each argument from its options.

    The options may be a function of the arguments before them. A case is drawn again until
    `where` accepts its arguments.

    >>> unseen = random_cases(spares=[1], level=lambda case: range(case["spares"]))
    >>> unseen(random.Random(1))
    {'spares': 1, 'level': 0}
    """

    def unseen(draw: random.Random) -> Case:
        while True:
            case: dict[str, float] = {}
            for name, options in arguments.items():
                case[name] = draw.choice(options(case) if callable(options) else options)
            if where(*case.values()):
                return case

    return unseen
