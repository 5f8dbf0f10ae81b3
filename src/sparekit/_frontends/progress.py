"""Showing how far a long piece of work has come."""

import sys
import time

_QUIET_SECONDS = 3  # shorter work shows nothing


class ProgressLine:
    """Pass ``progress=ProgressLine()`` to see the runs done and the time left.

    It writes to standard error once the work has taken three seconds. In a terminal or a notebook
    it keeps to one line, and in a file it adds a line for each tenth.
    """

    def __init__(self) -> None:
        self._start, self._shown, self._tenth = time.monotonic(), 0.0, -1

    def __call__(self, done: int, total: int) -> None:
        seconds, stream = time.monotonic() - self._start, sys.stderr
        if seconds < _QUIET_SECONDS or stream is None:
            return
        text = f"{done:,} of {total:,} done, about {seconds * (total - done) / done:.0f} s left"
        if not stream.isatty() and "ipykernel" not in type(stream).__module__:
            if (tenth := 10 * done // total) > self._tenth:
                self._tenth = tenth
                print(text, file=stream, flush=True)
        elif done == total or seconds > self._shown + 0.25:
            self._shown = seconds
            print(f"\r{text:<60}", end="\n" if done == total else "", file=stream, flush=True)
