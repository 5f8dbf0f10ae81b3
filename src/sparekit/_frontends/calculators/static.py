"""A calculator on the site: its form, and a script that holds the result of every setting."""

import itertools
import json
from html import escape

from .controls import MOVES, Choice, Control, Stepper
from .declaration import Calculator
from .fragments import fragments


def form(calculator: Calculator, script_url: str) -> str:
    """Return the markup. It shows the default result, and is disabled until its script loads."""
    controls = "".join(_control(calculator.name, control) for control in calculator.controls)
    default = "".join(fragments(calculator.evaluate(calculator.defaults)))
    return (
        f'<form class="sk-calculator" id="calculator-{calculator.name}" autocomplete="off">'
        f"<fieldset disabled><legend>Calculator: {escape(calculator.title)}</legend>{controls}"
        '<button type="reset">Reset</button></fieldset>'
        "<noscript><p>The controls need JavaScript. This is the default result.</p></noscript>"
        f'<div class="sk-result">{default}</div><p class="sk-spoken" role="status"></p></form>'
        f'<script defer src="{escape(script_url)}"></script>'
    )


def script(calculator: Calculator) -> str:
    """Return the script. Results are in odometer order: the last control turns fastest."""
    names = [control.name for control in calculator.controls]
    stored: dict[str, int] = {}
    results = [
        [
            stored.setdefault(fragment, len(stored))
            for fragment in fragments(calculator.evaluate(dict(zip(names, values, strict=True))))
        ]
        for values in itertools.product(*(control.steps for control in calculator.controls))
    ]
    data = json.dumps({"fragments": list(stored), "results": results}, separators=(",", ":"))
    return f"sparekitCalculator({json.dumps(calculator.name)},{data});\n"


def _control(calculator: str, control: Control) -> str:
    # No name attribute: the site's search clears any input that is named "q".
    identity = f'id="{calculator}-{control.name}"'
    label = f'<label for="{calculator}-{control.name}">{escape(control.label)}</label>'
    if isinstance(control, Choice):
        options = "".join(
            f'<option value="{index}"{" selected" * (step == control.default)}>{escape(step)}'
            "</option>"
            for index, step in enumerate(control.steps)
        )
        return f'<div class="sk-control">{label}<select {identity}>{options}</select></div>'
    texts, shown = [control.text(step) for step in control.steps], control.text(control.default)
    moves = MOVES.items() if isinstance(control, Stepper) else ()
    buttons = " ".join(f'<button type="button" data-move="{by}">{t}</button>' for t, by in moves)
    return (
        f'<div class="sk-control">{label}<span class="sk-value">{shown}</span>'
        f'<input {identity} type="range" max="{len(texts) - 1}" value="{texts.index(shown)}" '
        f'aria-valuetext="{shown}" data-steps="{" ".join(texts)}"></div>'
    ) + (buttons and f'<div class="sk-moves">{buttons}</div>')
