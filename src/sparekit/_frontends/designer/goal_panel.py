"""The controls that say what kit is wanted."""

from collections.abc import Callable
from typing import Any

import ipywidgets

from ..._models.optimization.results import heading
from ..index_names import INDICES
from .form import Form

#: The label and first value of the amount, for a budget and for each kind of target.
_AMOUNTS = {
    "budget": ("Budget", "10000"),
    "probability": ("Target, at least", Form.amount),
    "mean-delay": ("Target, at most, h", "1"),
    "mttf": ("Target, at least, h", "20000"),
}


class GoalPanel:
    def __init__(self) -> None:
        def choice(label: str, options: dict[str, str]) -> Any:
            pairs = [(text, value) for value, text in options.items()]
            return ipywidgets.Dropdown(options=pairs, description=label)

        #: The widget for each field of a `Form` but the list.
        self.fields: dict[str, Any] = {
            "index": choice("Index", {name: heading(kind.label) for name, kind in INDICES.items()}),
            "mission": ipywidgets.Text(description="Mission, h"),
            "goal": choice("Goal", {"target": "Meet a target", "budget": "Keep to a budget"}),
            "amount": ipywidgets.Text(description=_AMOUNTS["probability"][0]),
            "method": choice("Method", {"exact": "Exact search", "marginal": "Marginal analysis"}),
            "max_mass": ipywidgets.Text(description="Mass limit", placeholder="none"),
            "time_limit": ipywidgets.Text(description="Time limit, s"),
            "choose_reorder_levels": ipywidgets.Checkbox(
                description="Choose reorder levels", indent=False
            ),
        }
        for name, field in self.fields.items():
            field.value = getattr(Form, name)
        self.box = ipywidgets.HBox(list(self.fields.values())).add_class("sk-fields")
        self._kind, self._typed = "probability", dict[str, str]()
        for name in ("index", "goal"):
            self.fields[name].observe(self._swap_amount, "value")

    def form(self, parts: str) -> Form:
        return Form(parts=parts, **{name: field.value for name, field in self.fields.items()})

    def observe(self, handler: Callable[[object], None]) -> None:
        for field in self.fields.values():
            field.observe(handler, "value")

    def _swap_amount(self, _: object) -> None:
        """A reliability of 0.95 is no budget and no MTTF, so each kind keeps its own amount."""
        amount, index, goal = (self.fields[name] for name in ("amount", "index", "goal"))
        self._typed[self._kind] = amount.value
        self._kind = next((k for k in (goal.value, index.value) if k in _AMOUNTS), "probability")
        amount.description, first = _AMOUNTS[self._kind]
        amount.value = self._typed.get(self._kind, first)
