"""One notebook's run, which goes on after an error, a hang or a crash."""

import json
import math
import threading
import time
from collections.abc import Sequence
from pathlib import Path

from .kernel import START_SECONDS, Kernel, Outcome, StartError
from .limits import Limits
from .plain import rebuild
from .plan import Run
from .process import INSIDE
from .results import Problem
from .text import tidy

_MOST_PROBLEMS = 50
_LARGEST_ANSWER = 1_000_000  # bytes


def call(function: str, *arguments: object) -> str:
    """Return code that calls a function of `inside` on the notebook's variables."""
    return (
        f"import {INSIDE} as _grader, builtins as _builtins, json as _json\n"
        f"_grader.{function}(_builtins.globals(), *_json.loads({json.dumps(arguments)!r}))"
    )


class Sitting:
    """`opening` is the trusted code that every new kernel runs first."""

    def __init__(self, folder: Path, opening: str, limits: Limits, cancel: threading.Event) -> None:
        self._folder, self._opening, self._limits, self._cancel = folder, opening, limits, cancel
        self._kernel: Kernel | None = None
        self._history: list[str] = []
        self._end = math.inf  # the clock starts once the first kernel is ready
        self.problems: list[Problem] = []
        self.stopped = False  # something met a limit, or crashed
        (folder / "work").mkdir()

    def close(self) -> None:
        if self._kernel:
            self._kernel.close()

    def run(self, cell: Run) -> None:
        """Run a cell statement by statement, so that one fault costs only its own statement."""
        left, stops, printed = self._limits.cell_seconds, 0, ""
        fault = ("", "")
        for statement in cell.statements:
            if time.monotonic() > self._end:
                limit = self._limits.notebook_seconds
                fault = statement, f"Not run: the notebook had used its {limit:g} s."
                self.stopped = True
                break
            kernel, start = self._ready(), time.monotonic()
            outcome = kernel.run(statement, left)
            left -= time.monotonic() - start
            printed = (printed + outcome.printed)[: self._limits.output_characters + 1]
            if outcome.error and (not fault[1] or (outcome.stopped and not stops)):
                fault = statement, outcome.error
            self.stopped |= outcome.stopped
            if not outcome.stopped:
                self._history.append(statement)
            elif (stops := stops + 1) > 1:
                break
            else:
                left = self._limits.cell_seconds  # the rest of the cell gets one more chance
        if not fault[1] and len(printed) > (most := self._limits.output_characters):
            fault = "", f"It printed more than {most:,} characters. The rest was dropped."
        if fault[1] and len(self.problems) < _MOST_PROBLEMS:
            shown = tidy(printed, self._limits.output_characters)
            self.problems.append(Problem(cell.place, tidy(fault[0]), tidy(fault[1]), shown))

    def read(self, name: str, cases: Sequence[Sequence[float]] | None) -> tuple[object, Outcome]:
        """Return a stand-in for a variable's value, and how the reading went."""
        file = self._folder / "answer.json"
        file.unlink(missing_ok=True)
        code = call("report", name, cases, str(file))
        outcome = self._ready().run(code, self._limits.cell_seconds)
        self.stopped |= outcome.stopped
        try:
            with file.open("rb") as opened:
                return rebuild(json.loads(opened.read(_LARGEST_ANSWER))), Outcome()
        except (OSError, ValueError, RecursionError):
            return None, outcome._replace(error=outcome.error or "It could not be read.")

    def _ready(self) -> Kernel:
        """Return the kernel. After a loss, start another and repeat what had run to its end."""
        while not (self._kernel and self._kernel.alive):
            self._kernel = Kernel(self._folder, self._limits, self._cancel)
            if error := self._kernel.run(self._opening, START_SECONDS).error:
                raise StartError(f"the lab's own setup failed. {error}")
            self._end = min(self._end, time.monotonic() + self._limits.notebook_seconds)
            for index, statement in enumerate(self._history):
                if time.monotonic() > self._end:
                    break
                self._kernel.run(statement, self._limits.cell_seconds)
                if not self._kernel.alive:
                    del self._history[index]
                    break
        return self._kernel
