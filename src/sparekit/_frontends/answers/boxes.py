"""An exercise's answer boxes: widgets in Jupyter, and forms on the site."""

import json
from html import escape
from typing import Any

import ipywidgets

from ..notebook_output import display_widget, stylesheet
from .exercise import Exercise
from .keys import BLANK, NOT_A_NUMBER, Key, Verdict


def show_widgets(exercise: Exercise) -> None:
    box = ipywidgets.VBox([ipywidgets.HTML(stylesheet()), *map(answer_widget, exercise.keys)])
    labels = "; ".join(key.label for key in exercise.keys)
    still = {"text/plain": f"Run this cell to check your answer: {labels}"}
    display_widget(box, still, {}, exercise=exercise.name)


def answer_widget(key: Key) -> Any:
    """Return a row with a text box and a button, above the verdict."""
    field = ipywidgets.Text(
        description=key.label,
        continuous_update=False,
        style={"description_width": "24em"},
        layout={"width": "38em"},
    )
    button = ipywidgets.Button(description="Check", layout={"width": "6em"})
    verdict = ipywidgets.HTML().add_class("sk-verdict")

    def judge(_: object) -> None:
        verdict.value = escape(str(key.judge(field.value)))

    field.observe(judge, "value")
    button.on_click(judge)
    return ipywidgets.VBox([ipywidgets.HBox([field, button]).add_class("sk-row"), verdict])


def forms(exercise: Exercise) -> str:
    return "".join(
        _form(f"answer-{exercise.name.replace('.', '-')}-{index}", key)
        for index, key in enumerate(exercise.keys, 1)
    )


def _form(identity: str, key: Key) -> str:
    data = {
        "rules": [[rule.low, rule.high, str(rule.verdict)] for rule in key.rules],
        "otherwise": str(key.otherwise),
        "blank": str(Verdict(False, BLANK)),
        "unreadable": str(Verdict(False, NOT_A_NUMBER)),
    }
    return (
        f'<form class="sk-answer" autocomplete="off" data-key="{escape(json.dumps(data))}">'
        f'<label for="{identity}">{escape(key.label)}</label>'
        f'<input id="{identity}" type="text" size="12" spellcheck="false" disabled>'
        '<button disabled>Check</button><p class="sk-verdict" role="status"></p></form>'
    )
