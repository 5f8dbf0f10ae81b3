"""From a heap of files to one notebook for each student and lab, and a note on all that is odd."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..._models.validation import InputError
from ..files.roster import Student
from ..labs.variants import normalise
from .blanks import Blank, blanks, recognise
from .notebook import Notebook, looks_like_notebook, read_notebook, setting
from .owners import Owners, attempt_time, is_late
from .text import digest, tidy
from .uploads import Upload, uploads

_UNVOUCHED = "its path names nobody on the roster, so the STUDENT in it was believed"


@dataclass
class Submission:
    student: Student
    blank: Blank
    notebook: Notebook
    file: str
    saved: str
    vouched: bool  # its path names the student, and not only its own STUDENT
    notes: list[str]

    @cached_property
    def content(self) -> str:
        return digest(self.notebook)

    @property
    def rank(self) -> tuple[bool, bool, str, int]:
        """Of a student's several notebooks, the highest counts."""
        given = {cell.source for cell in self.blank.cells}
        own = sum(c.source not in given and not c.names_student for c in self.notebook)
        return self.vouched, own > 0, self.saved, own


def who(student: Student) -> str:
    return f"{student.name} ({student.identifier})" if student.name else student.identifier


class Intake:
    """`notes` tells of the files that are not graded."""

    def __init__(
        self, source: Path, roster: Sequence[Student], *, labs: Collection[int], skip: Path
    ) -> None:
        self._owners, self._labs = Owners(roster), labs
        whole = source.resolve()
        self._outer = [whole.parent.name if whole.suffix == ".ipynb" else whole.name]
        self._found: dict[tuple[int, str], list[Submission]] = defaultdict(list)
        self._other_files: list[tuple[Student, str]] = []
        self.notes: list[str] = []
        for upload in uploads(source, skip=skip):
            self._take(upload)
        self.submissions = [_choose(several) for _, several in sorted(self._found.items())]
        present = {submission.student for submission in self.submissions}
        self.notes += [
            f"Not a notebook: {file}, from {who(student)}."
            for student, file in self._other_files
            if student not in present
        ]

    def _take(self, upload: Upload) -> None:
        file = "/".join(upload.names)
        named = self._owners.of(upload.names) or self._owners.of(self._outer)
        label = f"{file}, from {who(named[0])}," if len(named) == 1 else file
        if upload.fault:
            self.notes.append(f"Corrupt: {label} {upload.fault}.")
        elif not looks_like_notebook(upload.names[-1], upload.data):
            self._other_files += [(student, file) for student in named[:1]]
        else:
            try:
                notebook = read_notebook(upload.data)
            except InputError as error:
                self.notes.append(f"Corrupt: {label} is no readable notebook ({error}).")
                return
            only = blanks()[min(self._labs)] if len(self._labs) == 1 else None
            if (blank := recognise(notebook) or only) is None:
                self.notes.append(f"Unknown lab: {label} is like none of the labs; try --lab.")
            elif self._labs and blank.number not in self._labs:
                self.notes.append(f"Another lab: {label} is lab {blank.number}, so is left out.")
            else:
                self._place(upload, named, blank, notebook)

    def _place(self, upload: Upload, named: list[Student], blank: Blank, cells: Notebook) -> None:
        file, typed = "/".join(upload.names), tidy(setting(cells, "STUDENT") or "", 100)
        claimed = self._owners.by_key.get(normalise("student", typed))
        if claimed:
            claim = f"STUDENT is {typed!r}, which belongs to {who(claimed)}"
        else:
            claim = f"STUDENT is {typed!r}, which is not on the roster" if typed else "no STUDENT"
        if claimed and (claimed in named or not named):
            student, notes = claimed, [] if named else [_UNVOUCHED]
        elif len(named) == 1:
            student, notes = named[0], [f"{claim}; marked against the roster's variant"]
        else:
            path = (
                f"fits {' and '.join(map(who, named))}" if named else "names nobody on the roster"
            )
            self.notes.append(f"Unknown student: {file} is not graded. Its path {path}; {claim}.")
            return
        notes += ["handed in late"] * is_late(upload.names)
        if any("\ufffd" in cell.source for cell in cells):
            notes.append("some of its letters are unreadable, as it was not saved as UTF-8")
        saved = attempt_time(upload.names) or upload.saved
        submission = Submission(student, blank, cells, file, saved, bool(named), notes)
        self._found[blank.number, student.key].append(submission)


def _choose(several: list[Submission]) -> Submission:
    *others, chosen = sorted(several, key=lambda submission: submission.rank)
    if others:
        files = ", ".join(other.file for other in others)
        chosen.notes.append(f"double submission: this file is graded, and not {files}")
    return chosen


def check_course(submissions: Iterable[Submission], course: str) -> None:
    """Refuse a batch that was made for another course, since every number would be wrong."""
    typed = (setting(submission.notebook, "COURSE") for submission in submissions)
    named = Counter(normalise("course", text) for text in typed if text is not None)
    total = named.total()
    named.pop(course, None)
    if 2 * named.total() > total:
        usual = tidy(named.most_common(1)[0][0], 100)
        raise InputError(
            f"{named.total()} of {total} notebooks name another course than {course!r}, most "
            f'often {usual!r}. Nothing was graded. If they are right, give --course "{usual}"'
        )
