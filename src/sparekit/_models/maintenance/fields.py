"""Checks that several inputs of the maintenance model share."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from .. import validation as check
from ..frozen import Frozen

ByMode: TypeAlias = float | Mapping[str, float]


def text(field: str, value: object) -> str:
    if not isinstance(value, str) or not value.strip():
        raise check.refuse(field, "a name that is not blank", value)
    return value


def names(field: str, value: object) -> tuple[str, ...]:
    """Check for one name or a list of different names."""
    if isinstance(value, str):
        return (text(field, value),)
    if isinstance(value, Mapping) or not isinstance(value, Iterable) or not (found := tuple(value)):
        raise check.refuse(field, "a name or a list of one or more names", value)
    return tuple(dict.fromkeys(text(field, name) for name in found))


def flag(field: str, value: object) -> bool:
    return check.one_of(field, value, (True, False))


def by_mode(field: str, value: object, high: float = check.MAX_MAGNITUDE) -> ByMode:
    """Check for one number, or for a number under each mode's name."""
    if not isinstance(value, Mapping):
        return check.number(field, value, high=high)
    return Frozen(
        {text(field, m): check.number(f"{field}.{key(m)}", v, high=high) for m, v in value.items()}
    )


def key(name: str) -> str:
    """Return a name as it stands in the path to a key.

    >>> key("flight"), key("Left pump")
    ('flight', '"Left pump"')
    """
    bare = name.isascii() and name.replace("_", "a").replace("-", "a").isalnum()
    return name if bare else '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'
