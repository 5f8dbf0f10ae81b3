"""Saying why no kit meets a goal: what can be reached, and which part stands in the way."""

import numpy as np

from .. import validation as check
from ..display import format_number
from ..validation import UnreachableTargetError
from .catalogue import NEGLIGIBLE
from .choices import Box, Choices, Span
from .measures import Measure
from .record import Goal
from .solver import Solver

_ENOUGH = 1e-4  # the share of the whole loss that further spares must still be able to cut
_QUICK = 200  # spares, above which the blocks' losses are just added, to save time


def check_least_kit(choices: Choices, goal: Goal) -> None:
    """Refuse a budget or a limit that does not cover the stock that the strategies need."""
    least = choices.least
    uses = choices.uses(least)
    limits = [np.inf if goal.direct else goal.limit, *goal.others]
    for resource, own, limit in zip(choices.resources, uses.T, limits, strict=True):
        if own.sum() > limit * (1 + 1e-12):
            span = max(least[own.argmax()], key=lambda s: s.low * getattr(s.part, resource))
            raise UnreachableTargetError(
                f"no kit has a {resource} of {limit:g} or less: the least is "
                f"{format_number(own.sum(), 6)}, since a reorder level or a reserved stock must be "
                f"covered. The most goes on {span.low} of {span.part.name!r}",
                "budget",
            )


def unreachable(solver: Solver, goal: Goal, best: list[Box] | None) -> UnreachableTargetError:
    """`best` is the best design within the second limit, if there is such a limit."""
    choices, index = solver.choices, solver.choices.index
    measure = solver.catalogue(index).measure
    design = best or _fullest(choices, measure)
    losses = measure.rate(range(len(design)), design)[:, 0]
    if solver.is_sum or max(span.low for box in design for span in box) > _QUICK:
        reach = "about " * (not solver.is_sum) + index._text(losses.sum(), choices.system)
    else:
        reach = index._text(solver.loss(design), choices.system)
    worst = design[int(losses.argmax())]
    names = " with ".join(repr(span.part.name) for span in worst)
    if best:
        within = f" within a {choices.resources[1]} of {goal.others[0]:g}"
        cause = f"{names} loses the most"
    else:
        within, cause = "", f"{names} limits it: {_obstacle(worst)}"
    wanted = index._text(goal.limit, choices.system)
    return UnreachableTargetError(
        f"the target of {wanted} for {index.label.removesuffix(', h')} cannot be reached{within}: "
        f"the best is {reach}, and {cause}",
        "target",
    )


def _obstacle(box: Box) -> str:
    parts = [span.part for span in box]
    if any(span.low == check.MAX_SPARES for span in box):
        level = any(hasattr(part.strategy, "reorder_level") for part in parts)
        remedy = "a higher reorder level" if level else "quicker replenishment"
        remedy += " or a larger lot" * any(getattr(part.strategy, "lot", None) for part in parts)
        return f"even {check.MAX_SPARES:,} spares are too few, so it needs {remedy}"
    if any(part.replacement_time for part in parts):
        return "no stock can shorten the time to fit a spare"
    return "a unit that can fail always leaves some risk"


def _fullest(choices: Choices, measure: Measure) -> list[Box]:
    """Double every block's stock until more would make no visible difference."""
    design = [choices.roots(block)[-1] for block in choices.blocks]
    floors = measure.rate(range(len(design)), design)[:, 0]
    losses, growing, stock = floors.copy(), list(range(len(design))), 4
    while growing:
        stock = min(2 * stock, check.MAX_SPARES)
        for number in growing:
            design[number] = tuple(_stocked(choices, span, stock) for span in design[number])
        losses[growing] = measure.rate(growing, [design[number] for number in growing])[:, 0]
        visible = losses - floors > max(_ENOUGH * losses.sum() / len(design), NEGLIGIBLE)
        growing = [] if stock == check.MAX_SPARES else np.flatnonzero(visible).tolist()
    return design


def _stocked(choices: Choices, span: Span, stock: int) -> Span:
    forms = choices.stocked(span.part, max(stock, span.low))
    return forms[len(forms) // 2]
