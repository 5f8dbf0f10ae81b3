"""Marking one submission. The keys stay here, and the kernel is sent only a function's inputs."""

import random
import tempfile
import threading
from contextlib import closing
from pathlib import Path

import numpy as np

from ..answers.function_key import FunctionKey
from ..answers.keys import BLANK, Key, Verdict, as_numbers
from ..labs.variants import Variant
from .intake import Submission
from .limits import Limits
from .notebook import MAX_SOURCE
from .plan import Run, plan, setup_code
from .results import Answer, Marked, Result
from .sitting import Sitting, call
from .text import digest, tidy

_PREPARING = threading.Lock()  # Python's parser and its filter of warnings are not thread-safe


def mark(
    submission: Submission, *, course: str, secret: str, limits: Limits, cancel: threading.Event
) -> Result:
    """`secret` selects the unseen cases, so that a regrade repeats them."""
    blank, student = submission.blank, submission.student
    questions = blank.definition.questions
    with _PREPARING:
        data = Variant(
            blank.definition.parameters, lab=blank.number, student=student.key, course=course
        )
        draw = random.Random(digest(secret, blank.number, student.key))
        keys = [
            [k.for_grading(draw) if isinstance(k, FunctionKey) else k for k in question.keys(data)]
            for question in questions
        ]
        steps = plan(submission.notebook, blank, {key.label for asked in keys for key in asked})
    readings = [[_Reading(key) for key in asked] for asked in keys]
    opening = f"{call('begin', student.identifier, course)}\n{setup_code(blank)}"
    with (
        tempfile.TemporaryDirectory(prefix="sparekit-", ignore_cleanup_errors=True) as folder,
        closing(Sitting(Path(folder), opening, limits, cancel)) as sitting,
    ):
        for step in steps:
            if isinstance(step, Run):
                sitting.run(step)
            else:
                for reading in readings[step.question - 1]:
                    reading.take(sitting)
    marked = []
    for question, asked in zip(questions, readings, strict=True):
        answers = [reading.answer for reading in asked]
        share = sum(answer.correct for answer in answers) / len(answers)
        marked.append(Marked(round(question.points * share, 2), question.points, answers))
    return Result(
        student=student,
        lab=blank.number,
        course=course,
        code=digest([step.statements for step in steps if isinstance(step, Run)]),
        questions=marked,
        written=tidy(blank.written_answer(submission.notebook), MAX_SOURCE),
        written_points=blank.definition.written_points,
        problems=sitting.problems,
        stopped=sitting.stopped,
    )


class _Reading:
    """One answer. It is read again later on only while it is not right."""

    def __init__(self, key: Key | FunctionKey) -> None:
        self._key, self._stopped = key, False
        self.answer = Answer(key.label, "", False, BLANK)

    def take(self, sitting: Sitting) -> None:
        key, cases = self._key, None
        if self.answer.correct or self._stopped:
            return
        if isinstance(key, FunctionKey):
            cases = [[np.asarray(value).tolist() for value in case.values()] for case in key.cases]
        value, outcome = sitting.read(key.label, cases)
        self._stopped = outcome.stopped
        verdict = Verdict(False, outcome.error) if outcome.error else key.judge(value)
        if verdict.correct or self.answer.message == BLANK:
            given = "".join(f"{number:.10g}" for number in as_numbers(value)[:1])
            self.answer = Answer(key.label, given, verdict.correct, tidy(verdict.message, 1000))
