"""The commands' report: every figure of a kit and its system, as data or as text."""

import json
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .._models import each_type
from .._models.approximate import NoAnswerError, approximate
from .._models.display import Table, format_number, format_probability
from .._models.exact.performance import Performance, exact
from .._models.sufficiency import PartSufficiency, Sufficiency, sufficiency
from .._models.system import System
from .._models.validation import TooLargeError

Report = dict[str, Any]

_INDICES = (
    "reliability",
    "unreliability",
    "availability",
    "unavailability",
    "long_run_availability",
    "long_run_unavailability",
    "mttf",
)


def evaluation(system: System, kit: Mapping[str, int], mission: float | None) -> Report:
    """Rate a parts list's system and each of its types. A figure that cannot be given is None."""
    rating = sufficiency(system, kit)
    spares, hours = [own.spares for own in rating.parts], mission or 1.0
    exact_rows = _rows(each_type.exactly(system.parts, spares, hours), mission)
    approximate_rows = _rows(each_type.approximately(system.parts, rating.parts, hours), mission)
    parts = [
        {"name": own.name, "spares": own.spares, **_of_kit(own), **figures, "approximate": others}
        for own, figures, others in zip(rating.parts, exact_rows, approximate_rows, strict=True)
    ]
    return {
        "mission": mission,
        **_of_kit(rating),
        **system_figures(exact(system, kit), mission),
        "approximate": system_figures(approximate(system, kit), mission),
        "parts": parts,
    }


def _of_kit(rating: Sufficiency | PartSufficiency) -> Report:
    return {
        "kit_availability": rating.availability,
        "kit_unavailability": rating.unavailability,
        "mean_delay": finite(rating.mean_delay),
        "cost": rating.cost,
    }


def _rows(losses: each_type.Losses, mission: float | None) -> list[Report]:
    unknown = 1 if mission else np.nan
    probabilities = losses.reliability * unknown, losses.availability * unknown, losses[2]
    columns = [side for loss in probabilities for side in (np.exp(-loss), -np.expm1(-loss))]
    rows = np.array([*columns, losses.mttf]).T.tolist()
    return [dict(zip(_INDICES, map(finite, row), strict=True)) for row in rows]


def system_figures(result: Performance, mission: float | None) -> Report:
    """Return the system's indices and their complements, by one method."""

    def over_mission(figure: Callable[[float], Any]) -> float | None:
        return _if_possible(lambda: figure(mission)) if mission else None

    figures = (
        over_mission(result.reliability),
        over_mission(result.unreliability),
        over_mission(result.mean_availability),
        over_mission(result.mean_unavailability),
        _if_possible(lambda: result.long_run_availability),
        _if_possible(lambda: result.long_run_unavailability),
        _if_possible(lambda: result.mttf),
    )
    return dict(zip(_INDICES, figures, strict=True))


def _if_possible(figure: Callable[[], float]) -> float | None:
    try:
        return finite(figure())
    except (NoAnswerError, TooLargeError):
        return None


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def as_json(report: Report) -> str:
    return json.dumps(report, indent=2, allow_nan=False)


def probability(figures: Report, name: str, complement: str) -> str:
    known = figures[name] is not None
    return format_probability(figures[name], figures[complement]) if known else "-"


def method_rows(*methods: Report) -> list[list[str]]:
    """Return a row for each index of the system, with a column for each method's figures."""
    return [
        ["Reliability", *(probability(m, "reliability", "unreliability") for m in methods)],
        ["Mean availability", *(probability(m, "availability", "unavailability") for m in methods)],
        ["MTTF, h", *(format_number(m["mttf"]) for m in methods)],
    ]


def as_text(report: Report) -> str:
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
    title = f"System over {report['mission']:g} h"
    system = method_rows(report, report["approximate"])
    return (
        f"{Table(['Part', 'Spares', *columns], kit)!r}\n\n"
        f"{Table([title, 'Exact', 'Approximate'], system)!r}\n\n"
        f"K = {probability(report, 'kit_availability', 'kit_unavailability')} is the long-run "
        "share of time with no unfilled demand.\n"
        "A dash marks a figure that is infinite or cannot be given."
    )
