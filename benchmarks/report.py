"""Timing, and the table that every benchmark prints."""

import os
import platform
import time
from collections.abc import Callable, Sequence

from sparekit._models.display import Table


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def show(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    machine = f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    print(f"\n{title} ({machine})\n{Table(header, rows)!r}", flush=True)
