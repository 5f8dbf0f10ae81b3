"""A chapter's numeric exercise: the keys to its answers, and their verdicts as text or HTML."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape

from ..._models.validation import InputError
from .function_key import FunctionKey
from .keys import Key, Verdict


@dataclass(frozen=True)
class Exercise:
    name: str
    make_keys: Callable[[], Sequence[Key]]

    @cached_property
    def keys(self) -> Sequence[Key]:
        return self.make_keys()


def exercise(number: str) -> Callable[[Callable[[], Sequence[Key]]], Exercise]:
    """Declare the decorated function as the source of an exercise's keys, in answer order."""
    return lambda make_keys: Exercise(number, make_keys)


def judge_all(
    subject: str, keys: Sequence[Key | FunctionKey], answers: Sequence[object]
) -> dict[str, Verdict]:
    """Judge one answer for each key, and return the verdicts by label."""
    if len(answers) != len(keys):
        wanted = "; ".join(key.label for key in keys)
        raise InputError(
            f"{subject} takes {len(keys)} answer{'s' * (len(keys) > 1)} ({wanted}), "
            f'not {len(answers)}. Put a number with a decimal comma in quotes: "0,95"'
        )
    return {key.label: key.judge(answer) for key, answer in zip(keys, answers, strict=True)}


def verdict_data(verdicts: dict[str, Verdict]) -> dict[str, object]:
    """Return display data with one line for each verdict."""
    lines = "".join(
        f"<div><b>{escape(label)}</b>: {escape(str(verdict))}</div>"
        for label, verdict in verdicts.items()
    )
    return {
        "text/plain": "\n".join(f"{label}: {verdict}" for label, verdict in verdicts.items()),
        "text/html": f'<div class="sk-verdict tex2jax_ignore mathjax_ignore">{lines}</div>',
    }
