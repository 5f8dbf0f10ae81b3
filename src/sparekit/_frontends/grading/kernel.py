"""Running code through nbclient in a kernel of its own, and stopping what passes a limit."""

import asyncio
import json
import re
import sys
import threading
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from queue import Empty
from typing import Any, NamedTuple

from jupyter_client.asynchronous.client import AsyncKernelClient
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionComplete
from nbformat import NotebookNode

from .limits import Limits
from .process import Process

START_SECONDS = 120
_GRACE_SECONDS = 2  # for an interrupted cell to stop
_TICK_SECONDS = 0.05
_CELL_FILE = re.compile(r" \(\d+\.py, line \d+\)$")  # a name that the student never saw
_NO_INPUT = "It asks for input, and nobody is there to type. Put the value in the code."


class CancelledError(Exception):
    """The whole batch has been told to stop."""


class StartError(Exception):
    """No kernel could be made ready, which is no fault of the student's."""


class Outcome(NamedTuple):
    error: str = ""
    printed: str = ""
    stopped: bool = False  # by a limit or a crash


class _Client(NotebookClient):
    """Keeps only the error, and the start of what is printed."""

    error = printed = ""
    room = 0

    def process_message(self, msg: dict[str, Any], cell: NotebookNode, cell_index: int) -> None:
        kind, content = msg["msg_type"], msg["content"]
        if kind == "stream":
            self.printed += content["text"][: self.room - len(self.printed)]
        elif kind == "error":
            asks = content["ename"] == "StdinNotImplementedError"
            cause = _CELL_FILE.sub("", content["evalue"][:1000])
            self.error = _NO_INPUT if asks else f"{content['ename']}: {cause}"
        elif kind == "status" and content["execution_state"] == "idle":
            raise CellExecutionComplete


class Kernel:
    """`folder` must hold a folder named work. `alive` is false once the kernel has been lost."""

    def __init__(self, folder: Path, limits: Limits, cancel: threading.Event) -> None:
        self._limits, self._cancel, self.alive = limits, cancel, True
        self._weighed = time.monotonic()
        (folder / "kernel.json").unlink(missing_ok=True)
        with ExitStack() as stack:
            loop = asyncio.SelectorEventLoop if sys.platform == "win32" else None  # for zmq
            self._channels = AsyncKernelClient()
            stack.callback(self._channels.context.destroy, linger=0)
            self._runner = stack.enter_context(asyncio.Runner(loop_factory=loop))
            self._runner.get_loop().set_exception_handler(lambda *_: None)  # a lost kernel's tasks
            self._process = Process(folder, limits.output_characters)
            stack.callback(self._process.end)
            self._runner.run(self._connect(folder / "kernel.json"))
            self._client = _Client(
                NotebookNode(cells=[None]), allow_errors=True, record_timing=False, timeout=None
            )
            self._client.kc, self._client.room = self._channels, limits.output_characters + 1
            self._stack = stack.pop_all()

    def close(self) -> None:
        self.alive = False
        self._stack.close()

    def run(self, code: str, seconds: float) -> Outcome:
        self._client.error = self._client.printed = ""
        reason = self._runner.run(self._watch(code, seconds))
        if not self.alive:
            self.close()
        return Outcome(reason or self._client.error, self._client.printed, bool(reason))

    async def _connect(self, file: Path) -> None:
        deadline, connected = time.monotonic() + START_SECONDS, False
        while self._process.alive and time.monotonic() < deadline:
            self._heed_cancel()
            if not connected:
                await asyncio.sleep(0.01)
                with suppress(OSError, ValueError):  # it is not written yet
                    self._channels.load_connection_info(json.loads(file.read_bytes()))
                    self._channels.start_channels(stdin=False, hb=False, control=False)
                    self._channels.allow_stdin, connected = False, True
                continue
            self._channels.kernel_info()
            with suppress(Empty):  # what is published before we have subscribed is lost
                await self._channels.get_iopub_msg(timeout=_TICK_SECONDS)
                return
        raise StartError("the kernel did not start")

    async def _watch(self, code: str, seconds: float) -> str:
        """Run the code, and return why it had to be stopped, if it had."""
        cell = NotebookNode(cell_type="code", source=code, metadata=NotebookNode(), outputs=[])
        task = asyncio.ensure_future(self._client.async_execute_cell(cell, 0, store_history=False))
        task.add_done_callback(lambda done: done.cancelled() or done.exception())
        deadline, reason = time.monotonic() + seconds, ""
        while self.alive:
            await asyncio.wait([task], timeout=_TICK_SECONDS)
            self._heed_cancel()
            if self._too_large():
                reason = f"It used more than {self._limits.memory_mb:g} MB, and was stopped."
                self.alive = False
            elif task.done() and not task.exception():
                break
            elif task.done() or not self._process.alive:
                reason, self.alive = "It crashed the kernel.", False
            elif time.monotonic() > deadline:
                self.alive = not reason  # it has already ignored an interrupt
                reason = (
                    f"It ran past the limit of {self._limits.cell_seconds:g} s, and was stopped."
                )
                self._process.interrupt()
                deadline = time.monotonic() + _GRACE_SECONDS
        return reason

    def _too_large(self) -> bool:
        if time.monotonic() < self._weighed + _TICK_SECONDS:
            return False
        self._weighed = time.monotonic()
        return self._process.megabytes() > self._limits.memory_mb

    def _heed_cancel(self) -> None:
        if self._cancel.is_set():
            raise CancelledError
