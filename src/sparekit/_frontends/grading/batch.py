"""Grading a batch: deciding what needs a run, running it, and saving each result at once."""

import hashlib
import threading
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from ..._models.validation import InputError
from ..files.roster import Student
from .blanks import blanks
from .intake import Intake, Submission, check_course, who
from .limits import Limits
from .marking import mark
from .reports import write_reports
from .results import Result, Store, publish
from .text import digest, tidy


@dataclass(frozen=True)
class Settings:
    course: str = ""  # normalised
    labs: Collection[int] = ()
    jobs: int = 1
    limits: Limits = field(default_factory=Limits)
    regrade: bool = False
    encoding: str | None = None


def grade(
    source: Path,
    roster: Sequence[Student],
    output: Path,
    settings: Settings,
    progress: Callable[[int, int], None],
) -> str:
    """Bring the output folder up to date, and return the report."""
    if unknown := set(settings.labs) - blanks().keys():
        raise InputError(f"there is no lab {min(unknown)}; the last is {max(blanks())}")
    store = Store(output)
    intake = Intake(source, roster, labs=settings.labs, skip=output)
    found = intake.submissions
    if not found and not store.results:
        raise InputError("\n".join([f"found no notebook to grade in {source}", *intake.notes]))
    # One late notebook cannot outvote a course that this folder has already used.
    if len(found) > 1 or all(r.course != settings.course for r in store.results.values()):
        check_course(found, settings.course)
    store.keep_general()
    batch = _Batch(store, settings, alone=source.is_file() and len(found) == 1)
    due = [submission for submission in found if batch.needs_run(submission)]
    graded = batch.run(due, progress)
    labs = {submission.blank.number for submission in found}
    lines = [
        f"Notebooks run: {graded}. Unchanged: {batch.unchanged}.",
        *(f"  {note}" for note in (*store.notes, *intake.notes, *batch.notes)),
        *write_reports(output, store, roster, labs, settings.encoding),
        f"The gradebook, the feedback and this report are in {output}.",
    ]
    report = tidy("\n".join(lines), 10**8)
    publish(output / "report.txt", f"{report}\n".encode())
    return report


class _Batch:
    """`alone` means that the lecturer named this one file, which then always counts."""

    def __init__(self, store: Store, settings: Settings, *, alone: bool) -> None:
        self._store, self._settings, self._alone = store, settings, alone
        self._cancel = threading.Event()
        self.notes: list[str] = []
        self.unchanged = 0

    def needs_run(self, new: Submission) -> bool:
        if (old := self._earlier(new)) is None:
            return True
        if old.content == new.content:
            if self._settings.regrade or old.conditions != self._conditions(new):
                return True
            self.unchanged += 1
            self._keep(new, old)
            return False
        if not self._alone and (new.content in old.replaced or old.vouched > new.vouched):
            self.notes.append(
                f"Double submission: {who(new.student)} keeps the marks of {old.file}. "
                f"To count {new.file} instead, grade that file alone."
            )
            return False
        return True

    def run(self, due: Sequence[Submission], progress: Callable[[int, int], None]) -> int:
        """Return how many were graded. However this ends, every kernel has ended first."""
        pool = ThreadPoolExecutor(self._settings.jobs)
        try:
            pending = futures = {pool.submit(self._grade, submission) for submission in due}
            while pending:
                done, pending = wait(pending, 0.2)  # on Windows, a longer wait holds up Ctrl-C
                if [future.result() for future in done]:
                    progress(len(futures) - len(pending), len(futures))
        finally:
            self._cancel.set()
            pool.shutdown(cancel_futures=True)
        return sum(future.result() for future in futures)

    def _grade(self, new: Submission) -> bool:
        course, limits = self._settings.course, self._settings.limits
        try:
            result = mark(
                new, course=course, secret=self._store.secret, limits=limits, cancel=self._cancel
            )
        except Exception as error:  # one notebook must never stop the batch
            cause = tidy(str(error) or type(error).__name__).rstrip(".")
            self.notes.append(f"NOT GRADED: {new.file}, from {who(new.student)}: {cause}.")
            return False
        self._keep(new, result)
        return True

    def _keep(self, new: Submission, result: Result) -> None:
        old = self._earlier(new)
        replaced = {*old.replaced, old.content} - {new.content} if old else set()
        notes = new.notes + ["it replaces an earlier submission"] * bool(replaced)
        self._store.keep(
            result._replace(
                student=new.student,
                file=new.file,
                vouched=new.vouched or self._alone,
                notes=notes,
                content=new.content,
                conditions=self._conditions(new),
                replaced=sorted(replaced),
            )
        )

    def _earlier(self, new: Submission) -> Result | None:
        return self._store.results.get((new.blank.number, new.student.key))

    def _conditions(self, new: Submission) -> str:
        limits = [float(limit) for limit in self._settings.limits]
        return digest(self._settings.course, limits, new.blank.cells, _library())


@cache
def _library() -> str:
    """Return a digest of sparekit's code, so that a mended key regrades its answers."""
    files = sorted(Path(__file__).parents[2].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()
