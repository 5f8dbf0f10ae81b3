"""Whose file it is, by the names that a course platform or a lecturer gave it."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import permutations

from ..files.roster import Student
from ..labs.variants import normalise

_MOODLE = re.compile(r"(.+)_\d+_assignsubmission_")
_BLACKBOARD = re.compile(r"(.+)_(?:attempt|попытка)_(\d{4}-\d\d-\d\d)-(\d\d)-(\d\d)-(\d\d)")
_CANVAS = re.compile(r"([^\W\d_][^\d_ ]*)_(?:LATE_|late_)?(\d+)_\d+_.")
_NOT_A_NAME = re.compile(r"\.(ipynb|zip)\b.*|\(\d+\)|-Copy\d+", re.IGNORECASE)
_TELLING_DIGITS = 4  # a shorter number inside a name may be the lab's, or a copy's


class Owners:
    def __init__(self, roster: Sequence[Student]) -> None:
        self.by_key = {student.key: student for student in roster}
        self._known = [(s, _words(s.identifier), _words(s.name), _words(s.email)) for s in roster]

    def of(self, names: Sequence[str]) -> list[Student]:
        """Return who the outermost telling name points to: nobody, one, or namesakes."""
        for name in names:
            if moodle := _MOODLE.match(name):  # its number is not the student's
                return self._in(moodle[1])
            if blackboard := _BLACKBOARD.match(name):
                return self._by_login(blackboard[1])
            canvas = _CANVAS.match(name)
            found = (canvas and self._by_canvas(canvas[1], canvas[2])) or self._in(name)
            if found:
                return found
        return []

    def _in(self, name: str) -> list[Student]:
        bare = _NOT_A_NAME.sub("", name)
        for whole in (name, bare):
            if exact := self.by_key.get(normalise("student", whole)):
                return [exact]
        words = _words(bare)
        sizes = {
            student: len(known)
            for student, identifier, _, email in self._known
            for known in (email, identifier)
            if _holds(words, known)
        }
        if sizes:
            return [student for student, size in sizes.items() if size == max(sizes.values())]
        found = set(words)
        named = [(student, set(name)) for student, _, name, _ in self._known if len(name) > 1]
        return (
            [student for student, name in named if name == found]
            or [student for student, name in named if name < found]
            or [student for student, name in named if len(found) > 1 and found < name]
        )

    def _by_login(self, text: str) -> list[Student]:
        """Blackboard puts the login after the assignment's title."""
        pieces = normalise("student", text).split("_")
        for login in ("_".join(pieces[start:]) for start in range(1, len(pieces))):
            if login in self.by_key:
                return [self.by_key[login]]
            everyone = self.by_key.values()
            if found := [s for s in everyone if s.email.casefold().startswith(f"{login}@")]:
                return found
        return []

    def _by_canvas(self, squashed: str, number: str) -> list[Student]:
        """Canvas runs the names together. Its number is the roster's only in some rosters."""
        target = "".join(_words(squashed))
        found = [
            student
            for student, _, name, _ in self._known
            if sum(word in target for word in name) >= min(2, len(name))
            for size in range(min(2, len(name)), 6)
            if target in map("".join, permutations(name[:6], size))
        ]
        return [student for student in found if student.key == number] or found


def attempt_time(names: Sequence[str]) -> str:
    """Return the time that Blackboard wrote into a name, in ISO form, or nothing."""
    found = next(filter(None, map(_BLACKBOARD.match, names)), None)
    return "{}T{}:{}:{}".format(*found.groups()[1:]) if found else ""


def is_late(names: Sequence[str]) -> bool:
    return any(_CANVAS.match(name) and name.split("_")[1].upper() == "LATE" for name in names)


def _words(text: str) -> tuple[str, ...]:
    """Split at all but letters and digits, dropping case and accents: ё is е."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(c for c in letters if not unicodedata.combining(c) and c not in "'’")
    return tuple(re.findall(r"[^\W_]+", plain))


def _holds(words: tuple[str, ...], part: tuple[str, ...]) -> bool:
    joined = "".join(part)
    if not part or (joined.isdigit() and len(joined) < _TELLING_DIGITS):
        return False
    return any(words[start : start + len(part)] == part for start in range(len(words)))
