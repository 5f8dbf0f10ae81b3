"""Formulas quoted from the chapters by number, so that the sheet cannot disagree with them."""

import re
from functools import cache
from pathlib import Path

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

from . import stored_outputs
from .markdown import equations, to_myst

_ENTRY = re.compile(r"- \((\d+\.\d+)\) (.+)")
_OPENS, _CLOSES = r"[({\[]|\\left\b|\\begin\b", r"[)}\]]|\\right\b|\\end\b"
_JOINT = re.compile(r" (?=[=+] |\\approx |\\quad \\text)")


class Formulas(SphinxDirective):
    """A list whose lines read "- (1.3) When it holds"."""

    has_content = True

    def run(self) -> list[nodes.Node]:
        known = chapter_equations(Path(self.env.srcdir))
        formulas: list[nodes.Node] = []
        for line in filter(None, self.content):
            entry = _ENTRY.fullmatch(line)
            if not entry or entry[1] not in known:
                raise self.error(f"{line!r} does not start with the number of a chapter's equation")
            number, condition = entry.groups()
            caption = self.parse_text_to_nodes(to_myst(f"({number}) {condition}"))
            body = nodes.container("", *map(_wrappable, parts(known[number])), classes=["sk-parts"])
            formulas.append(nodes.container("", *caption, body, classes=["sk-formula"]))
        return formulas


@cache
def chapter_equations(root: Path) -> dict[str, str]:
    """Return the TeX of every numbered equation."""
    return {
        number: latex
        for path in sorted(root.glob("notebooks/*.ipynb"))
        for cell in stored_outputs.parse(path.read_text("utf-8")).cells
        if cell.cell_type == "markdown"
        for number, latex in equations(cell.source).items()
    }


def parts(latex: str) -> list[str]:
    r"""Split formulas that stand side by side or in rows, so that they can wrap.

    >>> parts(r"a = 1, \qquad b = 2.")
    ['a = 1,', 'b = 2']
    >>> parts(r"\begin{gathered} a = 1, \\ b = 2. \end{gathered}")
    ['a = 1,', 'b = 2']
    >>> parts(r"\begin{aligned} a &= 1 \\ &\qquad + 2. \end{aligned}")
    ['a = 1 \\qquad + 2']
    >>> len(parts(r"\begin{aligned} \text{least } & a \\ \text{with } & b \end{aligned}"))
    2
    """
    latex = re.sub(r"\\(begin|end)\{(aligned|gathered|split)\}", "", latex)
    if r"\begin" in latex:
        return [latex]
    latex = re.sub(r"\\\\(\[.*?\])?", r"\\\\", latex).replace("&", "")
    pieces = re.split(r"(?<=,)\s*(?:\\qquad|\\\\)|\\\\(?=\s*\\text)", latex.strip().rstrip(".,"))
    return [" ".join(piece.replace("\\\\", " ").split()) for piece in pieces]


def links(latex: str) -> list[str]:
    r"""Split one formula before each sign at which a line may break.

    >>> links(r"a = (b + c) + \frac{d + e}{2}")
    ['a', '= (b + c)', '+ \\frac{d + e}{2}']
    """
    found: list[str] = []
    for piece in _JOINT.split(latex):
        if found and len(re.findall(_OPENS, found[-1])) != len(re.findall(_CLOSES, found[-1])):
            found[-1] += f" {piece}"
        else:
            found.append(piece)
    return found


def _wrappable(latex: str) -> nodes.Node:
    maths = (nodes.math("", rf"\displaystyle {{}}{link}") for link in links(latex))
    return nodes.inline("", "", *maths)
