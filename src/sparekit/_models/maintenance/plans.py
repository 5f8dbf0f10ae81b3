"""Operating modes, and the plan that switches between them."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

from .. import validation as check
from .fields import flag, text
from .laws import Time, checked_time

MAX_STEPS = 10_000
MAX_NESTING = 10
_MAX_TIMES = 1_000_000


@dataclass(frozen=True)
class Mode:
    """One way of operating, such as flight or standing idle.

    Args:
        name: Unique among the modes.
        repairs: Whether crews can work. If not, their work pauses.
        inspection: Whether each step in this mode starts with a search for hidden failures.
    """

    name: str
    _: KW_ONLY
    repairs: bool = True
    inspection: bool = False

    def __post_init__(self) -> None:
        with check.about(f"Mode {check.name(self.name)!r}"):
            check.store(self, **{f: flag(f, getattr(self, f)) for f in ("repairs", "inspection")})


@dataclass(frozen=True)
class Step:
    """A spell in one mode.

    Args:
        mode: The mode's name.
        hours: A number, which may be 0, or a law.
        chance: The probability that the step is taken each time that its turn comes.
    """

    mode: str
    hours: Time
    _: KW_ONLY
    chance: float = 1.0

    def __post_init__(self) -> None:
        with check.about(f"Step {text('mode', self.mode)!r}"):
            chance = check.number("chance", self.chance, 1e-6, 1)
            check.store(self, hours=checked_time("hours", self.hours), chance=chance)


@dataclass(frozen=True)
class Repeat:
    """Steps that are taken several times in a row.

    Args:
        times: A whole number, or a pair (least, most) to draw one from, each equally likely.
        steps: Steps and further repeats.
    """

    times: int | tuple[int, int]
    steps: Sequence["Step | Repeat"]

    def __post_init__(self) -> None:
        with check.about("Repeat"):
            check.store(self, times=_times(self.times), steps=checked_steps("steps", self.steps))
            if self._extent[1] > MAX_NESTING:
                raise check.TooLargeError(f"repeats nest past the limit of {MAX_NESTING}", "steps")

    @cached_property
    def _extent(self) -> tuple[int, int]:
        return _extent(self.steps)


def _times(value: object) -> int | tuple[int, int]:
    if not isinstance(value, list | tuple):
        return check.whole("times", value, 1, _MAX_TIMES)
    if len(value) != 2:
        raise check.refuse("times", "a whole number or a pair (least, most)", value)
    least = check.whole("times", value[0], 0, _MAX_TIMES)
    return least, check.whole("times", value[1], max(least, 1), _MAX_TIMES)


def _extent(steps: Sequence[Step | Repeat]) -> tuple[int, int]:
    """The number of steps as written, and the depth of repeats, counting this list."""
    inner = [step._extent if isinstance(step, Repeat) else (1, 0) for step in steps]
    return sum(size for size, _ in inner), 1 + max(depth for _, depth in inner)


def checked_steps(field: str, steps: object) -> tuple[Step | Repeat, ...]:
    listed = isinstance(steps, list | tuple) and all(isinstance(s, Step | Repeat) for s in steps)
    if not (isinstance(steps, list | tuple) and listed and steps):
        raise check.refuse(field, "a list of one or more steps and repeats", steps)
    if _extent(steps)[0] > MAX_STEPS:
        raise check.TooLargeError(f"{field} has more steps than the limit of {MAX_STEPS:,}", field)
    return tuple(steps)


def share_taken(steps: Sequence[Step | Repeat]) -> float:
    """Return the long-run share of the steps' turns in which a step is taken."""
    turns, taken = _turns(steps)
    return taken / turns


def _turns(steps: Sequence[Step | Repeat]) -> tuple[float, float]:
    """The mean numbers of turns in one pass, and of steps taken."""
    turns = taken = 0.0
    for step in steps:
        if isinstance(step, Repeat):
            times = sum(step.times) / 2 if isinstance(step.times, tuple) else step.times
            inner_turns, inner_taken = _turns(step.steps)
            turns, taken = turns + times * inner_turns, taken + times * inner_taken
        else:
            turns, taken = turns + 1, taken + step.chance
    return turns, taken


def each_step(steps: Sequence[Step | Repeat], path: str) -> Iterator[tuple[str, Step]]:
    """Yield each step as written, with the path to it."""
    for index, step in enumerate(steps):
        if isinstance(step, Repeat):
            yield from each_step(step.steps, f"{path}[{index}].steps")
        else:
            yield f"{path}[{index}]", step


def unfold(
    steps: Sequence[Step | Repeat],
    modes: Mapping[str, int],
    uniform: Callable[[], float],
    passes: int = sys.maxsize,
) -> Iterator[tuple[int, float]]:
    """Yield the mode and the hours of each spell, in passes through the steps."""
    for _ in range(passes):
        for step in steps:
            if isinstance(step, Repeat):
                times = step.times
                if isinstance(times, tuple):
                    times = times[0] + int(uniform() * (times[1] - times[0] + 1))
                yield from unfold(step.steps, modes, uniform, times)
            elif step.chance == 1 or uniform() < step.chance:
                if isinstance(hours := step.hours, float):
                    yield modes[step.mode], hours
                else:
                    yield modes[step.mode], hours._quantile(uniform())
