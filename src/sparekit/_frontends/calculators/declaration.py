"""A calculator: its controls, and a pure function from their values to a table and a plot."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..._models.display import Table
from ..._models.validation import InputError
from .controls import Control
from .plot import Plot
from .state_tree import StateTree


class Result(NamedTuple):
    table: Table
    plot: Plot
    tree: StateTree | None = None


@dataclass(frozen=True)
class Calculator:
    name: str
    title: str
    controls: tuple[Control, ...]
    function: Callable[..., Result]

    @property
    def defaults(self) -> dict[str, Any]:
        return {control.name: control.default for control in self.controls}

    def evaluate(self, values: Mapping[str, object]) -> Result | str:
        """Return the result, or the reason why these values have none."""
        try:
            return self.function(**{c.name: c.accept(values[c.name]) for c in self.controls})
        except InputError as error:
            return as_sentence(error)


def calculator(title: str, *controls: Control) -> Callable[[Callable[..., Result]], Calculator]:
    """Declare the decorated function as a calculator, under the function's name.

    The function takes one argument for each control, and raises InputError for an impossible
    combination.
    """
    return lambda function: Calculator(function.__name__, title, controls, function)


def figures(rows: Mapping[str, str]) -> Table:
    """Return the usual two-column table of results."""
    return Table(["Result", "Value"], list(rows.items()))


def as_sentence(error: InputError) -> str:
    text = str(error).rstrip(".")
    return f"{text[:1].upper()}{text[1:]}."
