"""Every lab's variants, and the unseen cases on which its functions are graded."""

import math
import random

import pytest
from support.notebooks import each, run_lab

from sparekit import book
from sparekit._frontends.answers.function_key import FunctionKey
from tools.notebooks import SOLUTIONS


def functions(lab):
    asked = (key for question in lab._definition.questions for key in question.keys(lab.data))
    return [key for key in asked if isinstance(key, FunctionKey)]


@each(SOLUTIONS)
@pytest.mark.parametrize("student", ["s1", "s2", "s3"])
def test_the_masters_functions_pass_on_unseen_cases(path, student):
    variables, _ = run_lab(path, student)
    for key in functions(variables["lab"]):
        for seed in range(3):
            verdict = key.for_grading(random.Random(f"{student}{seed}")).judge(variables[key.label])
            assert verdict.correct, verdict


@each(SOLUTIONS)
def test_a_table_of_the_visible_cases_fails_unless_they_are_the_whole_domain(path):
    for key in functions(book.Lab(int(path.name[3:5]), "s1")):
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
