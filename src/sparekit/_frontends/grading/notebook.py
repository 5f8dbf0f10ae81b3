"""Reading a notebook as leniently as possible: only its cells' text and ids matter."""

import json
import re
import unicodedata
from contextlib import suppress
from typing import Any, NamedTuple

from ..._models.validation import InputError
from ..files.decoding import decode

MAX_CELLS = 2000
MAX_SOURCE = 2_000_000  # characters in all cells


class Cell(NamedTuple):
    is_code: bool
    source: str
    tag: str = ""  # nbgrader's id, which copies and halves of a cell keep; else the cell's own

    @property
    def names_student(self) -> bool:
        return self.source.startswith("STUDENT")


Notebook = tuple[Cell, ...]


def looks_like_notebook(name: str, data: bytes) -> bool:
    """A renamed notebook is known by its content."""
    text = data[:100_000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return name.lower().endswith(".ipynb") or (text.startswith(b"{") and b'"cell_type"' in text)


def read_notebook(data: bytes) -> Notebook:
    if not data.strip():
        raise InputError("it is empty")
    try:
        text = decode(data)
    except InputError:
        text = data.decode("utf-8", "replace")  # the code is still readable
    try:
        content = json.loads(text.rstrip("\x1a"), strict=False)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is cut short, or is not JSON: {error}") from None
    listed = content.get("cells") if isinstance(content, dict) else None
    if not isinstance(listed, list):
        raise InputError("it has no list of cells")
    cells = tuple(_cell(cell) for cell in listed if isinstance(cell, dict))
    if len(cells) > MAX_CELLS or sum(len(cell.source) for cell in cells) > MAX_SOURCE:
        raise InputError(f"it has over {MAX_CELLS:,} cells, or {MAX_SOURCE:,} characters in them")
    return cells


def _cell(cell: dict[str, Any]) -> Cell:
    source, tag = cell.get("source") or "", cell.get("id", "")
    text = "".join(map(str, source)) if isinstance(source, list) else str(source)
    with suppress(KeyError, TypeError):
        tag = cell["metadata"]["nbgrader"]["grade_id"]
    text = re.sub(r"\r\n?", "\n", text).encode("utf-8", "replace").decode()
    kind = unicodedata.normalize("NFKC", str(cell.get("cell_type"))).casefold()
    return Cell("code" in kind, text.rstrip().lstrip("\n"), str(tag))


def setting(notebook: Notebook, name: str) -> str | None:
    """Return the text or number last given to a variable such as STUDENT, without running it."""
    pattern = rf"""^{name} *= *(?:"((?:[^"\\\n]|\\.)*)"|'([^'\n]*)'|(\d+)\b)"""
    code = "\n".join(cell.source for cell in notebook if cell.is_code)
    if not (found := re.findall(pattern, code, re.MULTILINE)):
        return None
    text = "".join(found[-1])
    with suppress(ValueError):
        text = json.loads(f'"{text}"')  # undoes the usual escapes
    return text
