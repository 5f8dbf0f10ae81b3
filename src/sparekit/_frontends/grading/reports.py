"""Writing the output folder from the saved results and the lecturer's marks."""

from collections.abc import Collection, Sequence
from pathlib import Path

from ..files.naming import file_stem
from ..files.roster import Student
from .gradebook import write_gradebook
from .intake import who
from .mark_sheets import MarkSheets
from .pages import feedback_page, written_page
from .results import Store, publish
from .standing import Standing


def write_reports(
    output: Path,
    store: Store,
    roster: Sequence[Student],
    batch: Collection[int],
    encoding: str | None,
) -> list[str]:
    """Return the lines to tell the lecturer. Students are named for the labs in `batch` only."""
    students = {student.key: student for student in roster}
    for result in store.results.values():  # those who have left the roster keep their marks
        students.setdefault(result.student.key, result.student)
    labs: dict[int, list[Standing]] = {}
    lines = []
    for lab in sorted({lab for lab, _ in store.results}):
        results = {key: result for (number, key), result in store.results.items() if number == lab}
        sample = next(iter(results.values()))
        most = [*(question.most for question in sample.questions), sample.written_points]
        sheets = MarkSheets(output / "marks", results, students, encoding)
        labs[lab] = standings = [
            Standing(student, lab, most, results.get(key), sheets.typed[key])
            for key, student in students.items()
        ]
        waiting = sum(standing.awaits_mark for standing in standings)
        lines += [
            "",
            f"Lab {lab}: {len(results)} of {len(students)} students graded; "
            f"written answers to mark: {waiting}.",
        ]
        if sheet := sheets.add_sheet():
            lines.append(f"  Type your marks in {sheet}, then run this command again.")
        notes = sheets.notes + (_about_students(standings) if lab in batch else [])
        lines += [f"  {note}" for note in notes]
    for lab, standings in labs.items():
        publish(output / "written" / f"lab{lab:02}.html", written_page(standings))
        for standing in standings:
            name = f"{file_stem(standing.student.identifier)}.html"
            publish(output / "feedback" / f"lab{lab:02}" / name, feedback_page(standing))
    return [*lines, "", *write_gradebook(output, labs, store)] if labs else lines


def _about_students(standings: Sequence[Standing]) -> list[str]:
    return [
        *(f"Missing: {who(s.student)}." for s in standings if s.result is None),
        *(
            f"Check: {who(s.student)}, {s.result.file}: {warning}."
            for s in standings
            if s.result
            for warning in s.warnings
        ),
    ]
