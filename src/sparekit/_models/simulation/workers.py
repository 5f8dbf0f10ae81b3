"""Spreading independent tasks over processes, with results in the tasks' own order."""

import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol, TypeVar

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")


class Executor(Protocol):
    """What a `concurrent.futures` executor and a Dask client have in common."""

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Any: ...


def cores() -> int:
    import loky  # slow to import, and small runs do without it

    return int(loky.cpu_count())


@contextmanager
def processes(jobs: int) -> Iterator[Executor]:
    """Unlike the standard library's pool, this needs no main guard in the caller's script."""
    import loky

    ignore_ctrl_c = {"initializer": signal.signal, "initargs": (signal.SIGINT, signal.SIG_IGN)}
    pool = loky.ProcessPoolExecutor(jobs, env={"OPENBLAS_NUM_THREADS": "1"}, **ignore_ctrl_c)
    try:
        yield pool
    finally:
        pool.shutdown(kill_workers=True)


def in_order(
    executor: Executor,
    function: Callable[[_Task], _Result],
    tasks: Iterable[_Task],
    ahead: int,
    *,
    cancel: bool = True,
) -> Iterator[_Result]:
    """Yield each task's result, with at most `ahead` of them submitted and not yet taken.

    `cancel` calls those off after an error. It must be False for a pool from `processes`, whose
    shutdown does that itself, and breaks on a task that is already cancelled.
    """
    pending: deque[Any] = deque()
    try:
        for task in tasks:
            pending.append(executor.submit(function, task))
            if len(pending) >= ahead:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending if cancel else ():
            future.cancel()
