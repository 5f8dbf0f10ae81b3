"""Judging answers: what passes, what does not, and what the reader is told."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import sparekit as sk
from sparekit import book
from sparekit._frontends.answers.boxes import answer_widget
from sparekit._frontends.answers.exercise import Exercise
from sparekit._frontends.answers.function_key import FunctionKey
from sparekit._frontends.answers.keys import Hours, Probability, Whole
from sparekit._frontends.course import declared

NINETY_FIVE = Probability("R", 0.95, hint="Think.", slips={"You used n for k.": 0.8})
SQUARE = FunctionKey(
    "square",
    lambda x: x * x,
    cases=[{"x": 0.2}, {"x": 3}],
    hint="Multiply.",
    slips={"That doubles it.": lambda x: 2 * x},
)


@pytest.mark.parametrize(
    "answer",
    [
        *(0.95, 0.9504, np.float32(0.95), np.array([0.95]), Fraction(19, 20), Decimal("0.95")),
        *((0, 95), "0,95", " .95 ", "95 %", "9,5E-01"),
    ],
    ids=repr,
)
def test_right_answers_pass_in_any_form(answer):
    assert NINETY_FIVE.judge(answer).correct


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (0.8, "n for k"),
        (0.05, "complement"),
        (95, "percentage"),
        (1.2, "between 0 and 1"),
        (0.951, "Close"),
        (0.5, "Think."),
        *((blank, "Not answered") for blank in (..., None, " ")),
        *((odd, "not one number") for odd in ("many", True, np.nan, [0.95, 1], 10**400, 1j)),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_wrong_answers_are_told_why(answer, message):
    verdict = NINETY_FIVE.judge(answer)
    assert not verdict.correct
    assert message in verdict.message


def test_near_one_the_complement_is_compared():
    key = Probability("A", 0.9999, hint="")
    assert key.judge(0.9999005).correct
    for answer in (0.999, 1, 0.99999):
        assert key.judge(answer) == (False, key.rules[-1].verdict.message)


def test_units_counts_and_thousands():
    hours = Hours("MTTF", 1500, hint="")
    assert all(hours.judge(text).correct for text in ("1,500", "1 500", "1.500", "1500,0"))
    assert "years" in hours.judge(1500 / 8760).message
    assert [Whole("L", 200, hint="").judge(n).correct for n in (200.0, 201)] == [True, False]


@pytest.mark.parametrize("exercise", declared(Exercise).values(), ids=lambda e: e.name)
def test_each_key_accepts_its_rounded_answer_and_can_name_each_slip(exercise):
    for key in exercise.keys:
        near_one = isinstance(key, Probability) and key.value > 0.5
        rounded = 1 - float(f"{1 - key.value:.4g}") if near_one else float(f"{key.value:.4g}")
        assert key.judge(repr(rounded).replace(".", ",")).correct
        for message, value in key.slips.items():
            assert key.judge(value) == (False, message)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda x: x**2, "Correct on all 2"),
        (lambda x: 2 * x, "That doubles it."),
        (lambda x: 1 - x * x, "complement"),
        (lambda x: 9, "Wrong on 1 of 2 cases. For one, square(x=0.2) is not 9. Multiply."),
        (lambda x: 1 / 0, "square(x=0.2) raised ZeroDivisionError"),
        (lambda: 1, "raised TypeError"),
        (lambda x: None, "returns nothing"),
        (lambda x: [x, x], "one finite number"),
        (0.04, "without calling it"),
    ],
)
def test_a_function_is_judged_on_its_cases(function, message):
    verdict = SQUARE.judge(function)
    assert message in verdict.message
    assert verdict.correct == message.startswith("Correct")


def test_a_function_may_return_true_for_one():
    key = FunctionKey("works", lambda x: int(x > 1), cases=[{"x": 0}, {"x": 2}], hint="")
    assert key.judge(lambda x: x > 1).correct


def test_the_widget_judges_what_is_typed():
    row, verdict = answer_widget(NINETY_FIVE).children
    row.children[0].value = "0,95"
    assert verdict.value == "✓ Correct."


def test_check_takes_an_unquoted_decimal_comma_and_counts_its_answers(capsys):
    book.check("0.5", 0, 701)
    assert "✓" in capsys.readouterr().out
    with pytest.raises(sk.InputError, match="takes 2 answers"):
        book.check("0.1", 0.8)


def test_a_wrong_solution_cannot_be_confirmed():
    with pytest.raises(AssertionError, match="That is a cold reserve"):
        book.confirm("0.5", 2 / np.e)


def test_only_a_function_of_shares_is_judged_by_its_complement_near_one():
    def key(*inputs):
        return FunctionKey("f", lambda x: x, cases=[{"x": x} for x in inputs], hint="")

    assert key(0.9999, 5).judge(lambda x: x * (1 + 1e-5)).correct
    assert not key(0.9999, 0.5).judge(lambda x: x * (1 + 1e-5)).correct
