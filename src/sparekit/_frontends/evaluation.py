"""The report of `sparekit evaluate`: every figure of a kit and its system, as data or as text."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from .._models.approximate import NoAnswerError, approximate
from .._models.display import Table, format_number, format_probability
from .._models.exact.performance import Performance, exact
from .._models.sufficiency import PartSufficiency, Sufficiency, sufficiency
from .._models.system import System
from .._models.validation import TooLargeError

Report = dict[str, Any]


def evaluation(system: System, kit: Mapping[str, int], mission: float) -> Report:
    """Rate a series system and each of its types. A figure that cannot be given is None."""
    rating = sufficiency(system, kit)
    parts = [
        {"name": own.name, "spares": own.spares}
        | _figures(own, System([system[own.name]]), {own.name: own.spares}, mission)
        for own in rating.parts
    ]
    return {"mission": mission, **_figures(rating, system, kit, mission), "parts": parts}


def _figures(
    rating: Sufficiency | PartSufficiency, system: System, kit: Mapping[str, int], mission: float
) -> Report:
    return {
        "kit_availability": rating.availability,
        "kit_unavailability": rating.unavailability,
        "mean_delay": rating.mean_delay,
        "cost": rating.cost,
        **_indices(exact(system, kit), mission),
        "approximate": _indices(approximate(system, kit), mission),
    }


def _indices(result: Performance, mission: float) -> Report:
    figures: dict[str, Callable[[], Any]] = {
        "reliability": lambda: result.reliability(mission),
        "unreliability": lambda: result.unreliability(mission),
        "availability": lambda: result.mean_availability(mission),
        "unavailability": lambda: result.mean_unavailability(mission),
        "long_run_availability": lambda: result.long_run_availability,
        "long_run_unavailability": lambda: result.long_run_unavailability,
        "mttf": lambda: result.mttf,
    }
    return {name: _if_possible(figure) for name, figure in figures.items()}


def _if_possible(figure: Callable[[], float]) -> float | None:
    try:
        value = figure()
    except (NoAnswerError, TooLargeError):
        return None
    return value if math.isfinite(value) else None


def as_text(report: Report) -> str:
    def probability(figures: Report, name: str, complement: str) -> str:
        known = figures[name] is not None
        return format_probability(figures[name], figures[complement]) if known else "-"

    columns = {
        "1 - K": "kit_unavailability",
        "Mean delay, h": "mean_delay",
        "Cost": "cost",
        "Unreliability": "unreliability",
        "Unavailability": "unavailability",
    }
    spares = sum(part["spares"] for part in report["parts"])
    whole: Report = {**report, "name": "Whole kit", "spares": spares}
    kit = [
        [row["name"], str(row["spares"]), *(format_number(row[key]) for key in columns.values())]
        for row in (*report["parts"], whole)
    ]
    methods, title = (report, report["approximate"]), f"System over {report['mission']:g} h"
    system = [
        ["Reliability", *(probability(m, "reliability", "unreliability") for m in methods)],
        ["Mean availability", *(probability(m, "availability", "unavailability") for m in methods)],
        ["MTTF, h", *(format_number(m["mttf"]) for m in methods)],
    ]
    return (
        f"{Table(['Part', 'Spares', *columns], kit)!r}\n\n"
        f"{Table([title, 'Exact', 'Approximate'], system)!r}\n\n"
        f"K = {probability(report, 'kit_availability', 'kit_unavailability')} is the long-run "
        "share of time with no unfilled demand.\n"
        "A dash marks a figure that is infinite or cannot be given."
    )
