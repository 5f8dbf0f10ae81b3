"""The trace viewer: a calculator that steps through one run of a maintained system."""

from .._models import validation as check
from .._models.maintenance.trace import Trace
from .calculators.controls import Stepper
from .calculators.declaration import Calculator, Result, figures
from .calculators.plot import Axis, Curve, Plot
from .calculators.state_tree import StateTree
from .calculators.widget import CalculatorWidget


def trace_viewer(trace: Trace, *, modes: bool = False) -> None:
    """Step through a run in Jupyter, and see the whole tree by state.

    Args:
        trace: From :func:`sparekit.maintenance.trace`.
        modes: Whether each change of mode is a step too.
    """
    if not isinstance(trace, Trace):
        raise check.refuse(
            "trace", "the result of sparekit.maintenance.trace", type(trace).__name__
        )
    CalculatorWidget(viewer("", trace, modes=modes)).show()


def viewer(name: str, trace: Trace, *, modes: bool = False, first: int = 0) -> Calculator:
    shown = [i for i, change in enumerate(trace.changes) if change.part or modes or not i]
    model, times = trace.model, [trace.changes[index].time for index in shown]
    elements = list(model.elements)
    out = [
        sum(states[element] in ("failed", "removed") for element in elements)
        for states in map(trace.states, shown)
    ]
    curve = Curve("failed or removed", [*times, model.hours], [*out, out[-1]], "steps")

    def at(step: int) -> Result:
        change, states = trace.changes[shown[step]], trace.states(shown[step])
        rows = {
            "Hour": f"{change.time:.2f}",
            "Mode": change.mode,
            "Part": change.part or "-",
            "What happens": change.what,
            "The system is": states[model.system.name],
        }
        marks = [(change.time, float(out[step]))]
        plot = Plot(Axis("Time, h"), Axis("Elements", whole=True), [curve], marks=marks)
        return Result(figures(rows), plot, StateTree(model.system, states, change.part))

    control = Stepper("step", "Step", range(len(shown)), first, (0, len(shown) - 1))
    return Calculator(name, "one run, step by step", (control,), at)
