"""Cutting a cell into its top-level statements, even if some of them are not Python."""

import ast
import re
import warnings
from collections.abc import Collection
from functools import lru_cache

_START = re.compile(r"^(?![\s#]|(?:else|elif|except|finally)\b)(?=.)", re.MULTILINE)
_MOST_PIECES = 300  # the search below is quadratic in a broken cell


@lru_cache(maxsize=1024)
def statements(source: str) -> list[str]:
    r"""Return the statements. What does not parse is left for the kernel to run or refuse.

    >>> statements("a = [\n1]\nprint(a\nif a:\n    b = 2\nelse:\n    b = 3")
    ['a = [\n1]', 'print(a', 'if a:\n    b = 2\nelse:\n    b = 3']
    """
    pieces = _START.split(source)
    if source.lstrip().startswith("%%") or len(pieces) > _MOST_PIECES:
        return [source]
    found, start = [], 0
    while start < len(pieces):
        ends = range(start + 1, len(pieces) + 1)
        end = next((end for end in ends if _parse("".join(pieces[start:end]))), start + 1)
        found.append("".join(pieces[start:end]).rstrip())
        start = end
    return [text for text in found if (tree := _parse(text)) is None or tree.body]


def is_placeholder(statement: str, names: Collection[str]) -> bool:
    """Say whether it only sets one of the names to `...`, or to a function with no body."""
    match getattr(_parse(statement), "body", None):
        case [ast.Assign(targets=[ast.Name(id=name)], value=ast.Constant(value=value))]:
            return name in names and value is ...
        case [ast.FunctionDef(name=name, body=body)]:
            return name in names and all(map(_does_nothing, body))
    return False


def _does_nothing(node: ast.stmt) -> bool:
    match node:
        case ast.Pass() | ast.Expr(value=ast.Constant()):
            return True
    return isinstance(node, ast.Raise) and "NotImplementedError" in ast.dump(node)


def _parse(source: str) -> ast.Module | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
