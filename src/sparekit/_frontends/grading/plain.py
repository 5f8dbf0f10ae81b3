"""Answers as JSON: written in the student's kernel, and rebuilt for judging outside it."""

import json
import numbers
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..answers.keys import as_numbers, is_blank

_LONGEST = 200  # characters of any text


def write(path: str, answer: Any, cases: Sequence[Sequence[float]] | None) -> None:
    """Save an answer. A function is called on the cases, and its results are saved instead."""
    if cases is None or not callable(answer):
        content = _plain(answer)
    else:
        results = []
        for case in cases:
            try:
                results.append(_plain(answer(*case)))
            except (Exception, SystemExit) as error:
                results.append({"raised": type(error).__name__, "text": str(error)[:_LONGEST]})
                break
        content = {"results": results}
    Path(path).write_text(json.dumps(content), "ascii")


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic) and value.size == 1:
        value = value.item()
    if is_blank(value):
        return None
    if isinstance(value, bool):
        return value
    if isinstance(value, str):
        return value[:_LONGEST]
    if not (found := as_numbers(value)):
        return {"shown": repr(value)[:_LONGEST]}
    return found[0] if isinstance(value, numbers.Number) else list(value)  # 0,95 is a pair


def rebuild(content: Any) -> object:
    """Return a stand-in that a key judges as it would the answer itself."""
    match content:
        case None | bool() | float() | str():
            return content
        case [int(whole), int(fraction)]:
            return whole, fraction
        case {"results": list(results)}:
            return _Replay(results)
        case {"shown": str(text)}:
            return _Shown(text)
    return _Shown("something unreadable")


class _Shown:
    def __init__(self, text: str) -> None:
        self._text = text

    def __repr__(self) -> str:
        return self._text


class _Replay:
    """Gives a function's results again, in the order of the cases."""

    def __init__(self, results: list[Any]) -> None:
        self._results = iter(results)

    def __call__(self, *_: float) -> object:
        match result := next(self._results, None):
            case {"raised": "NotImplementedError"}:
                raise NotImplementedError
            case {"raised": str(name), "text": str(text)} if name.isidentifier():
                raise type(name, (Exception,), {})(text)
        return rebuild(result)
