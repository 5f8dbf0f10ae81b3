"""Showing, by name, what a chapter has declared."""

from .._models.display import Table, format_number, format_probability
from .answers import boxes
from .answers.exercise import Exercise, judge_all, verdict_data
from .answers.keys import Probability, as_numbers
from .calculators.declaration import Calculator
from .calculators.widget import CalculatorWidget
from .course import find
from .drawing.figures import Picture
from .notebook_output import publish


def calculator(name: str) -> None:
    """Show one of the book's calculators. An unknown name gets the list of all of them."""
    CalculatorWidget(find(Calculator, name)).show()


def picture(name: str) -> None:
    """Show one of the book's fixed illustrations."""
    find(Picture, name).show()


def check(exercise: str, *answers: object) -> None:
    """Check the answers to an exercise, or with none, show boxes to type them in.

    An answer must be within 1% of the right one; for a probability over 0.5, its complement must.

    Args:
        exercise: The exercise's number, such as ``"1.2"``.
        answers: One for each box, in order: a number, or text such as ``"0,95"`` or ``"95%"``.

    >>> check("0.1", "0,9", ...)
    Reliability over 2,000 h: ✗ Not yet. Rates of units in series add.
    Time at which R falls to 0.9, h: ✗ Not answered yet.
    """
    found = find(Exercise, exercise)
    if not answers:
        boxes.show_widgets(found)
        return
    if len(found.keys) == 1 and len(answers) == 2:  # a decimal comma: check("1.2", 0,95)
        answers = (answers,)
    publish(verdict_data(judge_all(f"Exercise {exercise}", found.keys, answers)), {})


def confirm(exercise: str, *answers: float, **working: float) -> None:
    """End a worked solution: insist that its answers pass the check, and show them folded.

    Args:
        exercise: The exercise's number.
        answers: One for each answer box, in order.
        working: Other figures that the solution quotes.

    Raises:
        AssertionError: If the check rejects an answer.
    """
    keys = find(Exercise, exercise).keys
    rows = []
    verdicts = judge_all(f"Exercise {exercise}", keys, answers).values()
    for key, answer, verdict in zip(keys, answers, verdicts, strict=True):
        if not verdict.correct:
            raise AssertionError(f"Exercise {exercise}, {key.label} = {answer}: {verdict.message}")
        value = as_numbers(answer)[0]
        probability = isinstance(key, Probability)
        text = format_probability(value, 1 - value) if probability else format_number(value)
        rows.append([key.label, text])
    rows += [[name.replace("_", " "), format_number(value, 5)] for name, value in working.items()]
    table = Table(["Quantity", "Value"], rows)
    folded = f"<details><summary>The solution's figures</summary>{table._repr_html_()}</details>"
    publish({"text/plain": repr(table), "text/html": folded}, {}, confirmed=exercise)
