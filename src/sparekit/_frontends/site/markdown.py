"""From the notebooks' plain Markdown, which Jupyter and GitHub can show, to the site's MyST."""

import re

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

_TAGGED = re.compile(r"^\$\$\n((?:(?!\$\$).)*?)\s*\\tag\{(\d+\.\d+)\}\n\$\$$", re.S | re.M)
_VERBATIM = r"```.*?```|`[^`]*`|\$\$.*?\$\$|\$[^$]*\$|^#[^\n]*"
_REFERENCE = re.compile(rf"{_VERBATIM}|\((\d+\.\d+)\)", re.S | re.M)
_EXERCISE = re.compile(r"<!-- \{exercise\} -->\s*(?=#+ Exercise (\d+\.\d+))")


class Equation(SphinxDirective):
    """A displayed equation that keeps the number its author gave it."""

    required_arguments = 1
    has_content = True

    def run(self) -> list[nodes.Node]:
        latex = "\n".join(self.content)
        node = nodes.math_block(latex, latex, number=self.arguments[0], label=None, nowrap=False)
        node["docname"] = self.env.docname
        self.set_source_info(node)
        return [node]


def to_myst(text: str) -> str:
    r"""Number the equations that have a \tag, link "(1.3)" to them, and anchor the exercises.

    >>> to_myst("By (1.3), $f(0.5)$")
    'By {ref}`(1.3) <equation-1-3>`, $f(0.5)$'
    """
    text = _REFERENCE.sub(_link, text)
    text = _EXERCISE.sub(lambda match: f"({_label('exercise', match[1])})=\n", text)
    return _TAGGED.sub(_equation, text)


def equations(text: str) -> dict[str, str]:
    """Return the TeX of each numbered equation."""
    return {number: latex for latex, number in _TAGGED.findall(text)}


def _link(match: re.Match[str]) -> str:
    return f"{{ref}}`{match[0]} <{_label('equation', match[1])}>`" if match[1] else match[0]


def _equation(match: re.Match[str]) -> str:
    latex, number = match.groups()
    return f"({_label('equation', number)})=\n```{{equation}} {number}\n\n{latex}\n```"


def _label(kind: str, number: str) -> str:
    return f"{kind}-{number.replace('.', '-')}"
