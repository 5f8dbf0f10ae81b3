"""The kernel's side. Importing this loads all that a lab needs, so that a fork starts at once."""

import _thread
import gc
import importlib
import multiprocessing
import os
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from ipykernel.iostream import OutStream
from ipykernel.kernelapp import IPKernelApp
from traitlets.config import Config

from ... import book
from ..course import declared
from ..labs.definition import LabDefinition
from . import plain

_LARGEST_FILE = 200_000_000  # bytes
_PRELOADED = ("scipy.stats", "scipy.integrate", "ipykernel.debugger", "IPython.core.completerlib")

for _module in _PRELOADED:
    with suppress(ImportError):
        importlib.import_module(_module)
declared(LabDefinition)
gc.freeze()  # else each fork's first collection copies every page


class CappedStream(OutStream):
    """Drops what a statement prints beyond its allowance, and lets the statement go on."""

    left = 0

    def write(self, string: str) -> int:
        if CappedStream.left > 0:
            super().write(string[: CappedStream.left])
            CappedStream.left -= len(string)
        return len(string)


def serve(folder: Path, orders: Any, output_limit: int) -> None:
    """Become a kernel that works in `folder`/work, and says in `folder` how to reach it."""
    _isolate(folder)
    threading.Thread(target=_obey, args=[orders], daemon=True).start()
    config = Config()
    config.HistoryManager.enabled = False
    config.InteractiveShell.ast_node_interactivity = "none"
    config.InteractiveShell.xmode = "Minimal"
    config.Kernel._execute_sleep = 0.0
    app: Any = IPKernelApp.instance(
        config=config,
        connection_file=str(folder / "kernel.json"),
        outstream_class=f"{__name__}.CappedStream",
        capture_fd_output=False,
    )
    app.initialize([])
    app.shell.display_pub.publish = lambda *_, **__: None
    app.shell.ask_exit = sys.exit  # else exit() ends the kernel during some later cell
    app.shell.events.register(
        "pre_execute", lambda: setattr(CappedStream, "left", output_limit + 1)
    )
    app.start()


def _isolate(folder: Path) -> None:
    if sys.platform != "win32":
        import resource

        os.setsid()  # so that its children can be ended with it
        with suppress(ValueError):  # a stricter limit is already set
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_FSIZE, (_LARGEST_FILE, _LARGEST_FILE))
    os.chdir(folder / "work")
    os.environ.update(IPYTHONDIR=str(folder / "ipython"), LOKY_MAX_CPU_COUNT="1")
    os.environ.pop("JPY_PARENT_PID", None)
    multiprocessing.set_start_method(None, force=True)
    for stream in (0, 1, 2):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)


def _obey(orders: Any) -> None:
    """Interrupt the running cell at each order. End when the grader has gone."""
    with suppress(EOFError, OSError):
        while orders.recv_bytes():
            if sys.platform == "win32":
                _thread.interrupt_main()
            else:
                signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
    if sys.platform != "win32":
        os.killpg(0, signal.SIGKILL)
    os._exit(1)


def begin(variables: dict[str, object], student: str, course: str) -> None:
    """Make every Lab the roster's variant, whatever it is asked for, and switch its checks off."""

    class Lab(book.Lab):
        def __init__(self, number: int, *_: object, **__: object) -> None:
            super().__init__(number, student, course=course)

        def check(self, question: int, *answers: object) -> float:
            return 0.0

    vars(book)["Lab"] = Lab
    variables.update(STUDENT=student, COURSE=course)


def report(variables: dict[str, object], name: str, cases: Any, path: str) -> None:
    plain.write(path, variables.get(name), cases)
