"""The tables of a TOML file, each of which knows the path to it for its error messages."""

import dataclasses
import difflib
import tomllib
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any, TypeVar

from ..._models import validation as check
from ..._models.maintenance.fields import key
from .decoding import decode

_Made = TypeVar("_Made")
#: Turns the value at a path into an argument.
Reader = Callable[[str, Any], Any]


def parse(data: bytes, encoding: str | None) -> dict[str, Any]:
    try:
        return tomllib.loads(decode(data, encoding).replace("\r\n", "\n").replace("\r", "\n"))
    except tomllib.TOMLDecodeError as error:
        raise check.InputError(f"the file is not valid TOML: {error}") from None
    except RecursionError:
        raise check.TooLargeError("its lists or tables are nested too deeply") from None
    except ValueError as error:
        if isinstance(error, check.InputError):
            raise
        raise check.InputError("the file has a number with too many digits") from None


def join(path: str, name: str) -> str:
    return f"{path}.{key(name)}" if path else key(name)


def table(path: str, value: object, allowed: Collection[str] | None = None) -> dict[str, Any]:
    """Check for a table, with no key but those allowed."""
    if not isinstance(value, dict):
        raise check.refuse(path, "a table", value)
    for name in value:
        if allowed is not None and name not in allowed:
            near = difflib.get_close_matches(name.lower(), list(allowed), n=1)
            hint = f"did you mean {near[0]}?" if near else f"the keys are {', '.join(allowed)}"
            raise check.InputError(
                f"{join(path, name)} is an unknown key; {hint}", join(path, name)
            )
    return value


def entries(path: str, value: object) -> Iterator[tuple[str, str, Any]]:
    """Yield the path, name and value of each entry of a table whose keys are names."""
    return ((join(path, name), name, entry) for name, entry in table(path, value).items())


def each(read: Reader) -> Reader:
    """Return the reader of a list."""

    def read_all(path: str, value: object) -> list[Any]:
        if not isinstance(value, list):
            raise check.refuse(path, "a list", value)
        return [read(f"{path}[{index}]", item) for index, item in enumerate(value)]

    return read_all


def needed(path: str, values: Mapping[str, Any], name: str) -> Any:
    if name not in values:
        raise check.InputError(f"{join(path, name)} is missing", join(path, name))
    return values[name]


def make(
    kind: Callable[..., _Made],
    path: str,
    value: object,
    readers: Mapping[str, Reader] | None = None,
    **given: object,
) -> _Made:
    """Make a dataclass from a table whose keys are its fields, apart from those `given`."""
    fields = [field for field in dataclasses.fields(kind) if field.name not in given]  # type: ignore[arg-type]
    values = table(path, value, [field.name for field in fields])
    for field in fields:
        if field.default is field.default_factory is dataclasses.MISSING:
            needed(path, values, field.name)
    for name, item in values.items():
        given[name] = readers[name](join(path, name), item) if name in (readers or ()) else item  # type: ignore[index]
    try:
        return kind(**given)
    except check.InputError as error:
        raise _at(path, error) from None


def _at(path: str, error: check.InputError) -> check.InputError:
    """Start an error with the path to its key, in place of the object's name."""
    if not path:
        return error
    field = f"{path}.{error.field}" if error.field else path
    _, found, complaint = f": {error}".rpartition(f": {error.field} must ")
    return type(error)(f"{field} must {complaint}" if found else f"{field}: {error}", field)
