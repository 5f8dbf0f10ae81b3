"""One run of the designer: the kit, then its ratings, then the frontier. It can be stopped."""

import threading
from collections.abc import Callable
from typing import Protocol

from ..._models import validation as check
from ..._models.display import Table
from ..._models.optimization.frontier import Frontier, frontier
from ..._models.optimization.optimize import optimize
from ..._models.optimization.record import Progress
from ..._models.optimization.results import Optimum
from .comparison import comparison
from .form import Form, Task

_FRONTIER_SEARCHES, _FRONTIER_SECONDS = 40, 10.0
_BEYOND = 0.25  # of the kit's cost: how far past it the frontier goes


class Listener(Protocol):
    """Is told, in the search's thread, of each stage and each result."""

    def on_progress(self, text: str) -> None: ...
    def on_kit(self, form: Form, task: Task, best: Optimum) -> None: ...
    def on_comparison(self, table: Table) -> None: ...
    def on_frontier(self, found: Frontier, best: Optimum) -> None: ...
    def on_end(self, text: str, *, failed: bool) -> None: ...


class Search:
    def __init__(self, form: Form, listener: Listener) -> None:
        self._form, self._listener = form, listener
        self._stopping = threading.Event()
        self._has_kit = False
        self._missing: list[str] = []  # why a later result could not be given
        self.thread = threading.Thread(target=self.run, name="kit designer", daemon=True)

    def stop(self) -> None:
        """End the search at its next report, which comes about once a second."""
        self._stopping.set()

    def run(self) -> None:
        """Do the whole run in the calling thread. However it ends, the listener is told."""
        try:
            self._stages()
            text, failed = " ".join(self._missing) or "Done.", bool(self._missing)
        except KeyboardInterrupt:
            kept = "Stopped. The best kit so far is below."
            text, failed = kept if self._has_kit else "Stopped before any kit was found.", False
        except check.InputError as error:
            text, failed = str(error), True
        except Exception as error:  # a thread's traceback would not reach the notebook
            text, failed = f"The designer failed: {error!r}", True
        self._listener.on_end(text, failed=failed)

    def _stages(self) -> None:
        self._begin("Searching for the kit")
        task = self._form.task()
        best = optimize(
            task.system,
            task.index,
            target=task.target,
            budget=task.budget,
            method=task.method,
            limit=task.limit,
            choose_reorder_levels=task.choose_reorder_levels,
            time_limit=task.time_limit,
            progress=lambda progress: self._report(f"Searching for the kit, {progress}"),
        )
        self._listener.on_kit(self._form, task, best)
        self._has_kit = True
        self._begin("Rating the kit by both methods")
        self._optional(
            "comparison", lambda: self._listener.on_comparison(comparison(best, task.mission))
        )
        self._begin("Tracing the frontier")
        self._optional("frontier", lambda: self._trace(task, best))
        self._check_stop()

    def _trace(self, task: Task, best: Optimum) -> None:
        def report(progress: Progress) -> None:
            self._report(f"Tracing the frontier, {progress.seconds:.0f} s")

        dearest = max(part.price or 0.0 for part in task.system.parts)
        found = frontier(
            task.system,
            task.index,
            budget=min(best.cost + max(_BEYOND * best.cost, dearest), check.MAX_MAGNITUDE),
            limit=task.limit,
            choose_reorder_levels=task.choose_reorder_levels,
            max_searches=_FRONTIER_SEARCHES,
            time_limit=min(task.time_limit, _FRONTIER_SECONDS),
            progress=report,
        )
        self._listener.on_frontier(found, best)

    def _optional(self, name: str, stage: Callable[[], None]) -> None:
        try:
            stage()
        except check.InputError as error:
            self._missing.append(f"The kit is below, but there is no {name}: {error}.")

    def _begin(self, stage: str) -> None:
        self._report(f"{stage}…")

    def _report(self, text: str) -> None:
        self._check_stop()
        self._listener.on_progress(text)

    def _check_stop(self) -> None:
        if self._stopping.is_set():
            raise KeyboardInterrupt  # which the optimisers answer with their best so far
