"""The kit designer in Jupyter: its controls, a search in a thread, and the results."""

import os
import threading
from pathlib import Path

import ipywidgets

from ..._models import validation as check
from ..._models.display import Table
from ..._models.optimization.frontier import Frontier
from ..._models.optimization.results import Optimum
from ..calculators.plot import Plot
from ..files.sheets import read_bytes
from ..notebook_output import display_widget, stylesheet
from . import lists, markup, report, still
from .form import Form, Task
from .goal_panel import GoalPanel
from .list_editor import ListEditor
from .search import Search

_STALE = "Out of date: the inputs have changed since this result."


def designer(parts: str | os.PathLike[str] | None = None) -> None:
    """Show the kit designer, which finds the kit for a parts list that you upload or edit.

    Args:
        parts: The list to start with: a CSV or xlsx file, or "station", "ship" or "plant", whose
            figures are invented. Without it, the designer opens on the station, already solved.

    Raises:
        InputError: If the file cannot be opened. A fault inside it is shown in the designer.
    """
    shown = Designer("station" if parts is None else parts)
    if parts is None:
        Search(shown.form(), shown).run()
    shown.show()


class Designer:
    """The `on_` methods are those of a `search.Listener`."""

    def __init__(self, parts: str | os.PathLike[str]) -> None:
        self.editor, self.goal = ListEditor(), GoalPanel()
        self._load(parts)
        self.run = ipywidgets.Button(description="Find the kit").add_class("sk-run")
        self.stop = ipywidgets.Button(description="Stop", disabled=True)
        self.status, self.stale = ipywidgets.HTML(), ipywidgets.HTML()
        self.kit, self.comparison, self.frontier = (ipywidgets.HTML() for _ in range(3))
        self.results = ipywidgets.VBox([self.kit, self.comparison, self.frontier])
        buttons = ipywidgets.HBox([self.run, self.stop]).add_class("sk-fields")
        top = ipywidgets.HTML(f"{stylesheet()}<b>Kit designer</b>")
        self.box = ipywidgets.VBox(
            [top, self.editor.box, self.goal.box, buttons, self.status, self.stale, self.results]
        )
        self.box.add_class("sk-calculator").add_class("sk-designer")

        self.search: Search | None = None
        self._answered: Form | None = None
        self._found: tuple[Task, Optimum] | None = None
        self._table: Table | None = None
        self._plot: Plot | None = None
        self._lock = threading.Lock()  # an edit or a click may come just as a result does
        self.run.on_click(self._start)
        self.stop.on_click(self._stop)
        self.goal.observe(self._on_change)
        self.editor.text.observe(self._on_change, "value")

    def form(self) -> Form:
        return self.goal.form(self.editor.text.value)

    def show(self) -> None:
        if self._found and self._table and self._plot:
            display_widget(self.box, *still.still(*self._found, self._table, self._plot))
        else:
            display_widget(self.box, {"text/plain": still.NOTE}, {})

    def on_progress(self, text: str) -> None:
        self.status.value = markup.note(text)

    def on_kit(self, form: Form, task: Task, best: Optimum) -> None:
        html = markup.kit(task, best)
        self.comparison.value = self.frontier.value = ""
        self.kit.value = html
        self._answered, self._found, self._table, self._plot = form, (task, best), None, None
        self._mark_stale()

    def on_comparison(self, table: Table) -> None:
        self._table, self.comparison.value = table, markup.comparison(table)

    def on_frontier(self, found: Frontier, best: Optimum) -> None:
        self._plot = report.frontier_chart(found, best)
        self.frontier.value = markup.frontier(self._plot)

    def on_end(self, text: str, *, failed: bool) -> None:
        with self._lock:
            self.status.value = markup.note(text, alert=failed)
            self._set_running(False)

    def _load(self, parts: str | os.PathLike[str]) -> None:
        if not isinstance(parts, str | os.PathLike):
            raise check.refuse("parts", f"a file, or one of {list(lists.EXAMPLES)}", parts)
        if isinstance(parts, str) and parts in lists.EXAMPLES:
            self.editor.load_example(parts)
        else:
            with check.about(os.fspath(parts)):
                self.editor.load_file(Path(parts).name, read_bytes(parts))

    def _start(self, _: object) -> None:
        if not self.run.disabled:  # a double click can arrive before the browser knows
            self._set_running(True)
            self.search = Search(self.form(), self)
            self.search.thread.start()

    def _stop(self, _: object) -> None:
        with self._lock:
            if self.search and not self.stop.disabled:
                self.search.stop()
                self.stop.disabled, self.status.value = True, markup.note("Stopping…")

    def _set_running(self, running: bool) -> None:
        self.stop.disabled, self.run.disabled = not running, running
        (self.status.add_class if running else self.status.remove_class)("sk-busy")

    def _on_change(self, _: object) -> None:
        if not self.run.disabled:
            self.status.value = ""
        self._mark_stale()

    def _mark_stale(self) -> None:
        with self._lock:
            stale = self._answered not in (None, self.form())
            self.stale.value = markup.note(_STALE, alert=True) if stale else ""
            (self.results.add_class if stale else self.results.remove_class)("sk-stale")
