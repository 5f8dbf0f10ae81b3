"""One student's work on one lab."""

from typing import Self

from ..._models import validation as check
from ..._models.display import Table
from ..answers.exercise import judge_all, verdict_data
from ..answers.keys import as_numbers
from ..course import find
from ..notebook_output import publish
from .definition import LabDefinition
from .variants import Variant, normalise


class _Points(float):
    """Its plain text is the bare number, which is how nbgrader reads partial credit."""

    _most: int

    def out_of(self, most: int) -> Self:
        self._most = most
        return self

    def _repr_html_(self) -> str:
        return f"<b>Points: {self:g} of {self._most}</b>"


class Lab:
    """A lab, with the data and the marks of one student.

    Args:
        number: The lab's number, which is its chapter's. The course project is 15.
        student: The student's identifier. Case and extra spaces do not matter. Empty gives the
            practice variant.
        course: Any text. Another one gives every student other data.

    Raises:
        InputError: If there is no such lab.

    Attributes:
        student: The identifier, in the form that selects the variant.
        data: The student's variant, with one attribute for each quantity.
        answers: The answers last checked, by variable name.
    """

    def __init__(self, number: int, student: str = "", *, course: str = "") -> None:
        self._definition = find(LabDefinition, str(number))
        self._course = normalise("course", course)
        self._earned: dict[int, float] = {}
        self.student = normalise("student", student)
        self.data = Variant(
            self._definition.parameters,
            lab=self._definition.number,
            student=self.student,
            course=self._course,
        )
        self.answers: dict[str, object] = {}

    @property
    def points(self) -> float:
        """The points earned so far by the checked questions."""
        return sum(self._earned.values())

    @property
    def max_points(self) -> int:
        """The most that the checked questions can earn. The written one is marked by a person."""
        return sum(question.points for question in self._definition.questions)

    def check(self, question: int, *answers: object) -> float:
        """Show a verdict on each of a question's answers, and return the points earned.

        A number must be within 0.5% of the right one; for a probability over 0.5, its complement
        must. The verdict never shows the right answer.
        """
        questions = self._definition.questions
        asked = questions[check.whole("question", question, 1, len(questions)) - 1]
        verdicts = judge_all(f"Question {question}", asked.keys(self.data), answers)
        given = dict(zip(verdicts, answers, strict=True))
        share = sum(verdict.correct for verdict in verdicts.values()) / len(verdicts)
        earned = self._earned[question] = round(asked.points * share, 2)
        self.answers.update(given)
        publish(
            verdict_data(verdicts),
            {},
            lab=self._definition.number,
            student=self.student,
            course=self._course,
            question=question,
            points=earned,
            answers={name: next(iter(as_numbers(value)), None) for name, value in given.items()},
        )
        return _Points(earned).out_of(asked.points)

    def summary(self) -> None:
        """Show the points earned by each question when it was last checked."""
        questions, written = self._definition.questions, self._definition.written_points
        rows = [
            [f"Question {n}", f"{self._earned[n]:g}" if n in self._earned else "-", str(q.points)]
            for n, q in enumerate(questions, 1)
        ]
        rows += [
            ["All checked questions", f"{self.points:g}", str(self.max_points)],
            [f"Question {len(questions) + 1}, marked by your lecturer", "-", str(written)],
        ]
        table = Table([self.student or "Practice variant", "Points", "Out of"], rows)
        publish({"text/plain": repr(table), "text/html": table._repr_html_()}, {})
