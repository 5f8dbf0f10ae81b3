"""Every lab's variants are well posed and differ, and its functions are graded on unseen cases.

The slow tests take a sample of the 200 students. Set SPAREKIT_ALL_VARIANTS=1 to take them all.
"""

import math
import os
import random
from itertools import pairwise
from statistics import fmean

import pytest
from support.notebooks import run_lab

from sparekit import book
from sparekit._frontends.answers.function_key import FunctionKey
from sparekit._frontends.answers.keys import Hours, Key, Probability, Rate, Whole
from sparekit._frontends.labs.variants import Variant
from tools import notebooks

STUDENTS = [f"s{number}" for number in range(200)]
ROUNDING = 5e-6  # the worst error of six significant digits


def sample(size):
    return STUDENTS if os.environ.get("SPAREKIT_ALL_VARIANTS") else STUDENTS[:size]


@pytest.fixture(
    scope="module", params=notebooks.within(notebooks.SOLUTIONS), ids=lambda path: path.stem
)
def path(request):
    return request.param


@pytest.fixture(scope="module")
def numbers(path):
    """For each student, every numeric key with its points."""
    return {student: weighted(new_lab(path, student), Key) for student in STUDENTS}


def new_lab(path, student, course=""):
    return book.Lab(int(path.name[3:5]), student, course=course)


def weighted(lab, kind):
    found = []
    for question in lab._definition.questions:
        keys = question.keys(lab.data)
        found += [(key, question.points / len(keys)) for key in keys if isinstance(key, kind)]
    return found


def functions(lab):
    return [key for key, _ in weighted(lab, FunctionKey)]


def nudged(lab, error):
    """Return the data with each time and each fractional number moved, up or down at random."""
    draw, parameters = random.Random(lab.student), []
    for parameter in lab._definition.parameters:
        value = getattr(lab.data, parameter.name)
        if isinstance(value, float) or parameter.meaning.endswith(", h"):
            value += draw.choice((-error, error)) * (min(value, 1 - value) if value < 1 else value)
        parameters.append(parameter._replace(options=[value]))
    return Variant(parameters, lab=0, student="", course="")


def copied_share(own, copied):
    pairs = zip(own, copied, strict=True)
    earned = sum(points for (key, points), (other, _) in pairs if key.judge(other.value).correct)
    return earned / sum(points for _, points in own)


def test_every_answer_is_in_range_and_not_trivial(numbers):
    for student, keys in numbers.items():
        for key, _ in keys:
            assert math.isfinite(key.value), (student, key)
            assert abs(key.value) > 1e-9, (student, key)
            if isinstance(key, Probability):
                assert 0 < key.value < 1 - 1e-9, (student, key)
            if isinstance(key, Hours | Rate | Whole):
                assert key.value > 0, (student, key)
            if isinstance(key, Whole):
                assert key.value == round(key.value), (student, key)


def test_no_named_slip_passes(numbers):
    passing = [
        (student, key.label, message)
        for student, keys in numbers.items()
        for key, _ in keys
        for message, slip in key.slips.items()
        if key.judge(slip).correct
    ]
    assert not passing


def test_rounding_changes_no_whole_answer(path, numbers):
    for student in sample(15):
        lab, own = new_lab(path, student), {key.label: key for key, _ in numbers[student]}
        for error in (ROUNDING, -ROUNDING):
            data = nudged(lab, error)
            for key in (key for asked in lab._definition.questions for key in asked.keys(data)):
                if isinstance(key, Whole):
                    assert key.value == own[key.label].value, (student, key.label)


def test_no_two_students_have_the_same_answers(numbers):
    answers = {tuple(f"{key.value:.3g}" for key, _ in keys) for keys in numbers.values()}
    assert len(answers) == len(STUDENTS)


def test_a_neighbours_numbers_earn_little(numbers):
    shares = [copied_share(own, copied) for own, copied in pairwise(numbers.values())]
    print(f"copied numbers earn {fmean(shares):.1%} on average, and {max(shares):.0%} at most")
    assert fmean(shares) < 0.2
    assert max(shares) < 0.5


def test_another_course_changes_every_variant(path):
    for student in STUDENTS:
        assert repr(new_lab(path, student).data) != repr(new_lab(path, student, "spring").data)


def test_the_master_earns_full_marks(path):
    for student in ["Иванова А.", *sample(2)]:
        variables, printed = run_lab(path, student)
        lab = variables["lab"]
        assert lab.points == lab.max_points, (student, printed)
        assert lab.answers == {label: variables[label] for label in lab.answers}


def test_the_masters_functions_pass_on_unseen_cases(path):
    for student in sample(2)[:20]:
        variables, _ = run_lab(path, student)
        for key in functions(variables["lab"]):
            verdict = key.for_grading(random.Random(student)).judge(variables[key.label])
            assert verdict.correct, (student, verdict)


def test_a_table_of_the_visible_cases_fails_unless_they_are_the_whole_domain(path):
    for key in functions(new_lab(path, "s1")):
        table = {tuple(case.values()): key.reference(*case.values()) for case in key.cases}

        def nearest(*case, table=table):
            return table[min(table, key=lambda seen: math.dist(seen, case))]

        assert key.judge(nearest).correct
        if key.unseen is None:
            spans = [max(column) - min(column) + 1 for column in zip(*table, strict=True)]
            assert len(table) == math.prod(spans), f"{key.label} needs unseen cases"
        else:
            assert list(key.unseen(random.Random(0))) == list(key.cases[0])
            for seed in range(3):
                assert not key.for_grading(random.Random(seed)).judge(nearest).correct
