"""Checks on inputs. Each returns the value in its plain Python type, or raises InputError."""

import numbers
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .._numerics.arrays import Floats
from .._numerics.budget import OverBudgetError

MAX_SPARES = 1000  # also the most reserves in a group: both set the size of a dense chain
MAX_UNITS = 1_000_000
MAX_MAGNITUDE = 1e15  # of a rate, time or price, so that products of them cannot overflow

_Item = TypeVar("_Item")


class InputError(ValueError):
    """An input that no model can use. The message names the field and the value.

    Attributes:
        field: The name of the faulty field, when one field is at fault.
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class TooLargeError(InputError):
    """A model is past one of the stated limits on its size. The message says which."""


class UnreachableTargetError(InputError):
    """No allowed design meets the target. The message says what can be reached."""


class ConvergenceError(InputError):
    """A numerical method did not reach its accuracy. The message says which."""


@contextmanager
def within_limits(subject: str, advice: str = "") -> Iterator[None]:
    """Report a computation that is over its budget as a TooLargeError."""
    try:
        yield
    except OverBudgetError as error:
        raise TooLargeError(f"{subject} is too large: {error}{advice}") from None


def refuse(field: str, expected: str, value: object) -> InputError:
    """Return the error for a field that holds the wrong thing."""
    shown = value.item() if isinstance(value, np.generic) else value
    return InputError(f"{field} must be {expected}, not {shown!r}", field)


@contextmanager
def about(subject: str) -> Iterator[None]:
    """Start the message of any InputError raised inside with the subject's name."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{subject}: {error}", error.field) from None


def number(field: str, value: object, low: float = 0, high: float = MAX_MAGNITUDE) -> float:
    """Check for a real number between the bounds, inclusive."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        real: float = value  # type: ignore[assignment]  # compared first: a huge int has no float
        if low <= real <= high:
            return float(real)
    raise refuse(field, f"a number from {low:g} to {high:g}", value)


def positive(field: str, value: object) -> float:
    """Check for a number above zero, such as a duration."""
    try:
        return number(field, value, low=1 / MAX_MAGNITUDE)
    except InputError:
        expected = f"a positive number ({1 / MAX_MAGNITUDE:g} to {MAX_MAGNITUDE:g})"
        raise refuse(field, expected, value) from None


def whole(field: str, value: object, low: int = 0, high: int = MAX_SPARES) -> int:
    """Check for a whole number between the bounds. 3.0 counts as 3."""
    try:
        if (real := number(field, value, low, high)).is_integer():
            return int(real)
    except InputError:
        pass
    raise refuse(field, f"a whole number from {low} to {high:,}", value)


def standby_load(value: object) -> float:
    """Check for "hot" (1), "cold" (0) or a load between them."""
    if isinstance(value, str) and value in ("hot", "cold"):
        return float(value == "hot")
    try:
        return number("standby", value, high=1)
    except InputError:
        raise refuse("standby", "'hot', 'cold' or a load from 0 to 1", value) from None


def one_of(field: str, value: object, options: tuple[_Item, ...]) -> _Item:
    """Check for one of a few values."""
    plain = value.item() if isinstance(value, np.generic) else value
    for option in options:
        if isinstance(plain, type(option)) and plain == option:
            return option
    raise refuse(field, f"one of {', '.join(map(repr, options))}", value)


def duration(field: str, value: object) -> float:
    """Check for a time that may be zero."""
    return positive(field, value) if number(field, value) else 0.0


def name(value: object) -> str:
    """Check for text that is not blank."""
    if not isinstance(value, str) or not value.strip():
        raise refuse("name", "text that is not blank", value)
    return value


def times(value: ArrayLike) -> Floats:
    """Check for one time or an array of times, none negative."""
    expected = f"a time from 0 to {MAX_MAGNITUDE:g} hours, or an array of such times"
    return _array("t", value, MAX_MAGNITUDE, expected)


def probabilities(field: str, value: object) -> Floats:
    """Check for one probability or an array of them."""
    return _array(field, value, 1, "a probability from 0 to 1")


def _array(field: str, value: object, high: float, expected: str) -> Floats:
    try:
        array = np.asarray(value)
    except ValueError:
        raise refuse(field, expected, value) from None
    if array.dtype.kind not in "iuf":
        raise refuse(field, expected, value)
    faulty = ~((array >= 0) & (array <= high))
    if faulty.any():
        raise refuse(field, expected, array[faulty][0])
    return array.astype(float)


def items(field: str, value: Iterable[_Item], kind: type[_Item]) -> tuple[_Item, ...]:
    """Check for a list of one or more objects of one class."""
    expected = f"a list of one or more {kind.__name__} objects"
    if not isinstance(value, Iterable) or not (found := tuple(value)):
        raise refuse(field, expected, value)
    for item in found:
        if not isinstance(item, kind):
            raise refuse(field, expected, item)
    return found


def store(instance: object, **checked: object) -> None:
    """Put checked values back into a frozen dataclass, from its __post_init__."""
    for field, value in checked.items():
        object.__setattr__(instance, field, value)
