"""A student's final marks for one lab: the automatic ones, with the lecturer's laid over them."""

from collections.abc import Mapping
from typing import NamedTuple

from ..files.roster import Student
from .mark_sheets import COMMENT, WRITTEN, Typed, override
from .results import Result


class Standing(NamedTuple):
    student: Student
    lab: int
    most: list[int]  # for each question, the written one last
    result: Result | None
    typed: Mapping[str, Typed]

    @property
    def columns(self) -> list[str]:
        """Where the lecturer may type each question's mark."""
        return [*map(override, range(1, len(self.most))), WRITTEN]

    @property
    def points(self) -> list[float | None]:
        """None is a question that has no mark yet."""
        found: list[float | None] = [None] * len(self.most)
        if self.result:
            found = [*(q.points for q in self.result.questions), None if self.result.written else 0]
        return [
            float(self.typed[column].value) if column in self.typed else automatic
            for column, automatic in zip(self.columns, found, strict=True)
        ]

    @property
    def total(self) -> float | None:
        known = [points for points in self.points if points is not None]
        return round(sum(known), 6) if known else None

    @property
    def comment(self) -> str:
        return str(self.typed[COMMENT].value) if COMMENT in self.typed else ""

    @property
    def awaits_mark(self) -> bool:
        return self.result is not None and self.points[-1] is None

    @property
    def warnings(self) -> list[str]:
        """What the lecturer should look at."""
        if self.result is None:
            return []
        stale = [
            f"the work has changed since its {column} was typed in {entry.place}"
            for column, entry in self.typed.items()
            if entry.stale and column != COMMENT
        ]
        stopped = ["some code crashed or met a limit; see the feedback"] * self.result.stopped
        return [*self.result.notes, *stopped, *stale]
