"""What each chapter declares: calculators, exercise keys, pictures and its lab.

Every module below this package is searched, so a new chapter needs no entry anywhere.
"""

import importlib
import pkgutil
from functools import cache
from typing import Protocol, TypeVar

from ..._models.validation import InputError

YEAR = 8760  # hours


class _Named(Protocol):
    @property
    def name(self) -> str: ...


_Declared = TypeVar("_Declared", bound=_Named)


def declared(kind: type[_Declared]) -> dict[str, _Declared]:
    """Return every declaration of one kind, by name."""
    found: dict[str, _Declared] = {}
    for item in _everything():
        if isinstance(item, kind) and found.setdefault(item.name, item) is not item:
            raise ValueError(f"two of the book's {kind.__name__}s are named {item.name!r}")
    return found


def find(kind: type[_Declared], name: str) -> _Declared:
    found = declared(kind)
    if name not in found:
        noun = kind.__name__.removesuffix("Definition").lower()
        raise InputError(f"the book has no {noun} {name!r}; it has {', '.join(map(repr, found))}")
    return found[name]


@cache
def _everything() -> list[object]:
    modules = pkgutil.walk_packages(__path__, f"{__name__}.")
    return [item for m in modules for item in vars(importlib.import_module(m.name)).values()]
