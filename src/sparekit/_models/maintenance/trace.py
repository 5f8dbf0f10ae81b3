"""One run, kept change by change, with the state of every part."""

from collections.abc import Iterator
from typing import NamedTuple

from .. import validation as check
from ..display import Table, Tabular
from .experiment import checked_model, checked_seed
from .history import History
from .layout import Layout
from .model import Model
from .parts import ACTIONS
from .tree import Node

STATES = ("off", "on", "degraded", "failed", "removed")
_OFF, _ON, _DEGRADED, _FAILED, _REMOVED = range(5)
MAX_CHANGES = 50_000
_AWAY = (ACTIONS.index("remove"), ACTIONS.index("install"))
_SHOWN = 20


class Change(NamedTuple):
    """One step of a trace. `part` is None when the step is the start of a mode."""

    #: The hour at which it happens.
    time: float
    #: The name of the mode at that hour.
    mode: str
    #: The name of the part that changes.
    part: str | None
    #: What happens, in words.
    what: str


class Trace(Tabular):
    """The result of :func:`trace`.

    Attributes:
        model: The model that was run.
        changes: Each :class:`Change`, in order.
    """

    def __init__(self, model: Model, changes: list[Change], states: list[bytes]) -> None:
        self.model, self.changes, self._states = model, tuple(changes), states

    def states(self, step: int) -> dict[str, str]:
        """Return each part's state just after a change, counted from 0.

        A part is "on", "off", "failed", "removed", or "degraded": up, with a failed part inside.
        """
        codes = self._states[check.whole("step", step, high=len(self.changes) - 1)]
        return {name: STATES[code] for name, code in zip(self.model.parts, codes, strict=True)}

    def _table(self) -> Table:
        steps = [(step, change) for step, change in enumerate(self.changes) if change.part]
        rows = [[str(i), f"{c.time:.2f}", c.mode, c.part or "", c.what] for i, c in steps[:_SHOWN]]
        if len(steps) > _SHOWN:
            rows.append(["…", "", "", "", f"and {len(steps) - _SHOWN:,} more"])
        return Table(["Step", "Hour", "Mode", "Part", "What happens"], rows)


def trace(model: Model, *, seed: int = 0, run: int = 0) -> Trace:
    """Follow one of the runs that :func:`simulate` makes with this seed, counted from 0.

    Raises:
        TooLargeError: If it has over 50,000 changes.
    """
    layout, run = Layout(checked_model("model", model)), check.whole("run", run, high=2**53)
    history = History(layout, checked_seed(seed), run, model.hours)
    changes: list[Change] = []
    states: list[bytes] = []
    by_mode: dict[int, bytes] = {}  # the states since the last change in a part

    def observe(what: str, index: int | None) -> None:
        if len(changes) == MAX_CHANGES:
            raise check.TooLargeError(
                f"the trace has more changes than the limit of {MAX_CHANGES:,}: give the model "
                "fewer hours"
            )
        scene = history.scene
        mode = layout.modes[what] if index is None else scene.stretch.modes[scene.spell]
        part = None if index is None else layout.places[index].part.name
        name = model.modes[mode].name
        changes.append(Change(scene.now, name, part, what if part else f"{name} starts"))
        if part:
            by_mode.clear()
        if mode not in by_mode:
            by_mode[mode] = bytes(_states(history, mode))
        states.append(by_mode[mode])

    history.scene.observer = observe
    history.advance(model.hours, 1)
    return Trace(model, changes, states)


def _states(history: History, mode: int) -> Iterator[int]:
    nodes, jobs = history.tree.nodes, history.workshop.jobs.values()

    def parts_of(units: Iterator[Node]) -> set[int]:
        return {index for unit in units for index in range(unit.place.index, unit.place.end)}

    removed = parts_of(job.unit for job in jobs if job.action in _AWAY)
    fitted = parts_of(job.unit for job in jobs if job.action > max(_AWAY))
    holding_failed = set[int]()
    for element in history.tree.elements:
        index = element.place.index if element.failed else None
        while index is not None:
            holding_failed.add(index)
            index = nodes[index].place.parent
    for node in nodes:
        place = node.place
        if place.index in removed:
            yield _REMOVED
        elif place.index in fitted:
            yield _OFF
        elif place.index in holding_failed:
            yield _FAILED if node.down else _DEGRADED
        else:
            yield _ON if node.duty and place.on[mode] and not node.down else _OFF
