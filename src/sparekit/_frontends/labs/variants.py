"""A student's own data, chosen by a hash so that it is the same on every platform, for good.

Each parameter is drawn by its own name, so adding one changes no other. Changing a parameter's
name or options changes students' data, and so breaks their saved work.
"""

import hashlib
import json
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._models import validation as check
from ..._models.display import Table


class Parameter(NamedTuple):
    name: str
    meaning: str
    options: Sequence[float]


class Variant:
    """The values of a lab's parameters, as read-only attributes."""

    _values: dict[str, float]
    _table: Table

    def __init__(
        self, parameters: Sequence[Parameter], *, lab: int, student: str, course: str
    ) -> None:
        values = {p.name: p.options[_draw(course, lab, student, p)] for p in parameters}
        rows = [[p.meaning, f"data.{p.name}", f"{values[p.name]:g}"] for p in parameters]
        check.store(self, _values=values, _table=Table(["Quantity", "Name", "Value"], rows))

    def __getattr__(self, name: str) -> Any:
        values = self.__dict__.get("_values", {})
        if name not in values:
            raise AttributeError(f"the data has no {name!r}; it has {', '.join(values)}")
        return values[name]

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"data.{name} cannot be changed: copy it into a variable of your own")

    def __dir__(self) -> list[str]:
        return list(self._values)

    def __repr__(self) -> str:
        return repr(self._table)

    def _repr_html_(self) -> str:
        return self._table._repr_html_()


def normalise(field: str, identifier: object) -> str:
    """Return an identifier without the differences of case, spacing and Unicode form.

    >>> normalise("student", "  Ab  123 "), normalise("student", 4071)
    ('ab 123', '4071')
    """
    if isinstance(identifier, bool) or not isinstance(identifier, str | int):
        raise check.refuse(field, "text in quotes", identifier)
    return " ".join(unicodedata.normalize("NFKC", str(identifier)).casefold().split())


def _draw(course: str, lab: int, student: str, parameter: Parameter) -> int:
    digest = hashlib.sha256(json.dumps([course, lab, student, parameter.name]).encode()).digest()
    return int.from_bytes(digest[:8], "big") % len(parameter.options)
