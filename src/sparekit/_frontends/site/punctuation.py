"""Keeping punctuation on the same line as the inline formula that it touches."""

import re

from docutils import nodes
from sphinx.application import Sphinx

_OPENING = re.compile(r"[(\[“‘]+\Z")
_CLOSING = re.compile(r"\A[,.;:!?)\]”’%-]+")


def bind(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Wrap each such formula with its marks: a browser may break a line on either side of it."""
    for formula in list(doctree.findall(nodes.math)):
        parent = formula.parent
        place = parent.index(formula)
        before, after = _cut(parent, place - 1, _OPENING), _cut(parent, place + 1, _CLOSING)
        if before or after:
            whole = nodes.inline(classes=["sk-unbroken"])
            parent[place] = whole
            whole.extend([nodes.Text(before), formula, nodes.Text(after)])


def _cut(parent: nodes.Element, place: int, marks: re.Pattern[str]) -> str:
    """Remove the marks from the text at this place, if there is any, and return them."""
    text = parent[place] if 0 <= place < len(parent) else None
    if not isinstance(text, nodes.Text) or not (found := marks.search(text)):
        return ""
    parent[place] = nodes.Text(marks.sub("", text))
    return found[0]
