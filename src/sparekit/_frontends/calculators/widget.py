"""A calculator in Jupyter: ipywidgets controls, computing live."""

from html import escape
from typing import Any

import ipywidgets

from ..._models.validation import InputError
from ..notebook_output import display_widget, stylesheet
from .controls import MOVES, Choice, Slider, Stepper
from .declaration import Calculator, as_sentence
from .fragments import fragments
from .snapshot import snapshot

_LABEL = {"description_width": "19em"}


class CalculatorWidget:
    """The controls and the result. Each instance keeps its own values."""

    def __init__(self, calculator: Calculator) -> None:
        self.calculator = calculator
        #: The widget that holds each control's value: a text box or a drop-down list.
        self.fields: dict[str, Any] = {}
        self.sliders: dict[str, Any] = {}
        self.buttons: dict[str, Any] = {}
        self.result = ipywidgets.HTML()
        self._following = False
        rows = [
            self._choice(control) if isinstance(control, Choice) else self._slider(control)
            for control in calculator.controls
        ]
        title = ipywidgets.HTML(f"{stylesheet()}<b>Calculator: {escape(calculator.title)}</b>")
        self.reset = ipywidgets.Button(description="Reset", layout={"width": "6em"})
        self.reset.on_click(lambda _: self._restore_defaults())
        self.box = ipywidgets.VBox([title, *rows, self.reset, self.result])
        self.box.add_class("sk-calculator")
        for field in self.fields.values():
            field.observe(lambda _: self._update(), "value")
        self._update()

    def show(self) -> None:
        data, metadata = snapshot(self.calculator)
        display_widget(self.box, data, metadata, calculator=self.calculator.name)

    def _choice(self, control: Choice) -> Any:
        field = self.fields[control.name] = ipywidgets.Dropdown(
            options=control.steps, value=control.default, description=control.label, style=_LABEL
        )
        return field.add_class("sk-row")

    def _slider(self, control: Slider) -> Any:
        slider = self.sliders[control.name] = ipywidgets.SelectionSlider(
            options=control.steps,
            value=control.default,
            description=control.label,
            readout=False,
            style=_LABEL,
        )
        low, high = control.limits
        field = self.fields[control.name] = ipywidgets.Text(
            control.text(control.default),
            continuous_update=False,
            tooltip=f"{control.label}: type any value from {low:g} to {high:g}",
        )

        def fill(change: Any) -> None:
            if not self._following:
                field.value = control.text(change.new)

        slider.observe(fill, "value")
        row = ipywidgets.HBox([slider, field]).add_class("sk-row")
        if not isinstance(control, Stepper):
            return row

        def move(button: Any) -> None:
            index = slider.index + MOVES[button.description]
            slider.index = min(max(index, 0), len(control.steps) - 1)

        for text in MOVES:
            self.buttons[text] = ipywidgets.Button(description=text, layout={"width": "6em"})
            self.buttons[text].on_click(move)
        return ipywidgets.VBox([row, ipywidgets.HBox(list(self.buttons.values()))])

    def _restore_defaults(self) -> None:
        for control in self.calculator.controls:
            text = control.default if isinstance(control, Choice) else control.text(control.default)
            self.fields[control.name].value = text

    def _update(self) -> None:
        try:
            values = {control.name: self._read(control) for control in self.calculator.controls}
            outcome = self.calculator.evaluate(values)
        except InputError as error:
            outcome = as_sentence(error)
        except Exception as error:  # ipywidgets would only log it, and leave a stale result
            self.result.value = "".join(fragments(f"The calculator failed: {error!r}."))
            raise
        self.result.value = "".join(fragments(outcome))

    def _read(self, control: Slider | Choice) -> object:
        """Return a control's value, and move its slider to the nearest step."""
        text = self.fields[control.name].value
        if isinstance(control, Choice):
            return text
        value = control.read(text)
        self._following = True
        self.sliders[control.name].value = min(control.steps, key=lambda step: abs(step - value))
        self._following = False
        return value
