"""A kernel's process: starting it, weighing it, and ending it with all its children."""

import multiprocessing
import os
import signal
import sys
import threading
from contextlib import suppress
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any

import psutil

INSIDE = f"{__package__}.inside"
#: A server that has made the imports forks each kernel. Only on Linux is that safe.
START_METHOD = "forkserver" if sys.platform == "linux" else "spawn"
_ENVIRONMENT = {"MPLBACKEND": "agg", "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
_ENVIRONMENT["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"  # else ipykernel's debugger warns
_STARTING = threading.Lock()


class Process:
    def __init__(self, folder: Path, output_limit: int) -> None:
        context: Any = multiprocessing.get_context(START_METHOD)
        with _STARTING:
            os.environ.update(_ENVIRONMENT)  # multiprocessing has no other way to pass it on
            if START_METHOD == "forkserver":
                context.set_forkserver_preload([INSIDE])
            theirs, self._orders = context.Pipe(duplex=False)
            self._process = context.Process(target=_serve, args=(folder, theirs, output_limit))
            self._process.start()
            theirs.close()
        self._family = {psutil.Process(self._process.pid)}

    @property
    def alive(self) -> bool:
        return not wait([self._process.sentinel], 0)

    def megabytes(self) -> float:
        """Return the memory that it and its children hold."""
        size = 0
        for member in self._members():
            with suppress(psutil.Error):
                size += member.memory_info().rss
        return size / 1e6

    def interrupt(self) -> None:
        with suppress(OSError):
            self._orders.send_bytes(b"!")

    def end(self) -> None:
        members = self._members()
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        for member in members:
            with suppress(psutil.Error):
                member.kill()
        self._process.join(10)
        self._orders.close()

    def _members(self) -> set[psutil.Process]:
        """A child once seen is remembered, since it may outlive its parent."""
        found: set[psutil.Process] = set()
        for member in self._family:
            with suppress(psutil.Error):
                if member not in found and member.is_running():
                    found |= {member, *member.children(recursive=True)}
        self._family = found
        return found


def _serve(folder: Path, orders: Any, output_limit: int) -> None:
    from .inside import serve  # heavy, and only the kernel needs it

    serve(folder, orders, output_limit)
