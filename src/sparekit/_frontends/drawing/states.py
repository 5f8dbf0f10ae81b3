"""State diagrams, read from the models' own definitions."""

from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.patches import Circle

from ..._models import validation as check
from ..._models.groups import Group, failure_rates
from ..._models.repair import RepairableGroup
from ..._models.stock_chain import StockChain
from .figures import FAILED, INK, WORKING, canvas, show
from .shapes import arrow, wire, words

MAX_STATES = 9
_WIDTH, _RADIUS, _CAPTION = 6.0, 0.2, 0.45


class Jump(NamedTuple):
    source: int
    target: int
    label: str


class Diagram(NamedTuple):
    captions: list[str]
    jumps: list[Jump]
    periodic: bool = False


def state_diagram(model: Group | RepairableGroup | StockChain) -> None:
    """Show the states of a model and the rates between them, for up to nine states.

    Raises:
        InputError: If the model has more states.
    """
    diagram = describe(model)
    if len(diagram.captions) > MAX_STATES:
        raise check.InputError(
            f"a state diagram has room for {MAX_STATES} states, not {len(diagram.captions)}"
        )
    _draw(diagram)
    jumps = "; ".join(f"{j.source} to {j.target} at rate {j.label}" for j in diagram.jumps)
    reset = " Every state returns to 0 at each multiple of T." * diagram.periodic
    show(f"State diagram with states 0 to {len(diagram.captions) - 1}: {jumps}.{reset}")


def describe(model: Group | RepairableGroup | StockChain) -> Diagram:
    if isinstance(model, StockChain):
        return _describe_stock(model)
    if not isinstance(model, Group | RepairableGroup):
        raise check.refuse("model", "a Group, RepairableGroup or StockChain", model)
    multiples = failure_rates(1, model.required, model.reserves, check.standby_load(model.standby))
    jumps = [Jump(j, j + 1, _times(multiple, "λ")) for j, multiple in enumerate(multiples)]
    if isinstance(model, RepairableGroup):
        busy = [min(j + 1, model.repairers) for j in range(len(multiples))]
        jumps += [Jump(j + 1, j, _times(count, "μ")) for j, count in enumerate(busy)]
    units = model.required + model.reserves
    return Diagram([*(f"{units - j} good" for j in range(len(multiples))), "down"], jumps)


def _describe_stock(chain: StockChain) -> Diagram:
    part, spares, last = chain.part, chain.spares, chain.down_state
    load = check.standby_load(part.standby)
    group = failure_rates(1, part.required, last - spares - 1, load)
    jumps = [
        Jump(j, j + 1, _times(group[max(0, j - spares)], "λ") if chain.redundancy else "Λ")
        for j in range(last)
    ]
    if part.storage_rate:
        for j in range(spares):
            jumps[j] = Jump(j, j + 1, f"{jumps[j].label}+{_times(spares - j, 'λₛ')}")
    for state in range(last + 1):
        if delivery := chain._delivery(state):
            jumps.append(Jump(state, delivery.target, _times(delivery.orders, "μ")))
    captions = [
        *(f"shelf {spares - j}" for j in range(spares + 1)),
        *(f"{part.installed - j} good" for j in range(1, last - spares)),
        "down" if chain.redundancy else "short",
    ]
    return Diagram(captions, jumps, part.strategy._reset_period is not None)


def _times(multiple: float, symbol: str) -> str:
    return symbol if multiple == 1 else f"{multiple:.4g}{symbol}"


def _draw(diagram: Diagram) -> None:
    """Failures run along the row, returns arch over it, and the periodic return passes below."""
    count = len(diagram.captions)
    gap = min(1.3, (_WIDTH - 0.9) / (count - 1))
    x = [(_WIDTH - gap * (count - 1)) / 2 + gap * state for state in range(count)]
    longest = max(jump.source - jump.target for jump in diagram.jumps)
    y = _RADIUS + _CAPTION + 0.5 * diagram.periodic
    panel = canvas(_WIDTH, y + _RADIUS + (_arch(longest) + 0.25 if longest > 0 else 0.15))
    for state, caption in enumerate(diagram.captions):
        down = state == count - 1
        for radius in (_RADIUS, _RADIUS - 0.035)[: 1 + down]:
            fill = FAILED if down else WORKING
            panel.add_patch(Circle((x[state], y), radius, facecolor=fill, edgecolor=INK))
        words(panel, (x[state], y - 0.01), str(state))
        words(panel, (x[state], y - _RADIUS - 0.16), caption, size=10)
    for source, target, label in diagram.jumps:
        middle = (x[source] + x[target]) / 2
        if target > source:
            arrow(panel, (x[source] + _RADIUS, y), (x[target] - _RADIUS, y))
            words(panel, (middle, y + 0.12), label)
        else:
            top, rise = y + _RADIUS * 0.97, _arch(source - target)
            start, end = x[source] - 0.05, x[target] + 0.05
            arrow(panel, (start, top), (end, top), bend=2 * rise / (start - end))
            side = 1 if source - target == 1 else -1  # long arches nest, leaving room only below
            words(panel, (middle, top + rise + 0.11 * side), label)
    if diagram.periodic:
        _draw_reset(panel, x, y - _RADIUS - 0.3)


def _arch(span: int) -> float:
    return 0.22 * span + 0.2 * (span > 1)  # a long arch clears the label of a short one


def _draw_reset(panel: Axes, x: list[float], top: float) -> None:
    rail = top - 0.3
    for position in x[1:]:
        wire(panel, (position, top), (position, rail), dashed=True)
    wire(panel, (x[-1], rail), (x[0], rail), dashed=True)
    arrow(panel, (x[0], rail), (x[0], top))
    words(panel, (_WIDTH / 2, rail - 0.17), "back to 0 at T, 2T, 3T, …", size=10)
