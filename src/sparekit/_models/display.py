"""How results read: numbers rounded for people, and tables as text or HTML."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape


def format_number(value: float | None, digits: int = 4) -> str:
    """Round to significant digits, but keep the whole part of an everyday number.

    >>> [format_number(x) for x in (12191.0, 11.8113, 2.66613e-21, None)]
    ['12191', '11.81', '2.666e-21', '-']
    """
    if value is None:
        return "-"
    if 10 ** (digits - 1) <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value:.{digits}g}"


def format_probability(probability: float, complement: float) -> str:
    """Show enough digits to tell a probability from 1.

    >>> format_probability(0.99999611, 3.89e-6), format_probability(1.0, 2.7e-21)
    ('0.99999611', '1 - 2.7e-21')
    """
    if complement == 0 or probability < 0.9:
        return format_number(probability)
    if complement < 1e-8:
        return f"1 - {complement:.3g}"
    leading_nines = -int(f"{complement:e}".partition("e")[2]) - 1
    return f"{probability:.{leading_nines + 3}f}"


@dataclass(frozen=True, repr=False)
class Table:
    """Rows of text under a header. The first column is a label and the rest are figures."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]

    def __repr__(self) -> str:
        lines = [[" ".join(cell.split()) for cell in row] for row in (self.header, *self.rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        lines.insert(1, ["-" * width for width in widths])
        return "\n".join(
            "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
            for row in lines
        )

    def _repr_html_(self) -> str:
        head = "".join(f'<th scope="col">{escape(cell)}</th>' for cell in self.header)
        body = "".join(
            "<tr>" + "".join(f"<td>{_inert(cell)}</td>" for cell in row) + "</tr>"
            for row in self.rows
        )
        return (
            '<table class="sk-table tex2jax_ignore mathjax_ignore">'
            f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        )


class Tabular:
    """A result that shows as a table, in a terminal or a notebook."""

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()

    def _table(self) -> Table:
        raise NotImplementedError


def _inert(text: str) -> str:
    """Escape markup, and isolate dollar signs so that a notebook does not take them for maths."""
    return escape(text).replace("$", "<span>$</span>")
