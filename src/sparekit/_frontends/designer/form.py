"""What the user has typed and chosen, and the checked problem that it states."""

from collections.abc import Callable
from dataclasses import dataclass

from ..._models import validation as check
from ..._models.optimization.indices import Index
from ..._models.optimization.record import DEFAULT_SECONDS
from ..._models.system import System
from ..files.numerals import typed_number
from ..files.parts_list import parse_system
from ..index_names import named_index


@dataclass(frozen=True, kw_only=True)
class Task:
    system: System
    index: Index
    mission: float
    target: float | None
    budget: float | None
    method: str
    limit: dict[str, float]
    choose_reorder_levels: bool
    time_limit: float


@dataclass(frozen=True, kw_only=True)
class Form:
    """The controls' values, unchecked. A result is current while its form equals the screen's."""

    parts: str
    index: str = "reliability"
    mission: str = "8760"
    #: Whether `amount` is a "target" or a "budget".
    goal: str = "target"
    amount: str = "0.95"
    method: str = "exact"
    max_mass: str = ""
    choose_reorder_levels: bool = False
    time_limit: str = f"{DEFAULT_SECONDS:g}"

    def task(self) -> Task:
        """Check every entry. An InputError names the control, or the list's row and column."""
        mission = _number("mission", self.mission, check.positive)
        amount = _number(self.goal, self.amount)
        limit = {"mass": _number("mass limit", self.max_mass)} if self.max_mass.strip() else {}
        seconds = _number("time limit", self.time_limit, check.positive)
        with check.about("the parts list"):
            data = self.parts.encode("utf-8", "surrogatepass")
            system = parse_system(data, encoding="utf-8", needs=["price", *limit])
        return Task(
            system=system,
            index=named_index(self.index, mission),
            mission=mission,
            target=amount if self.goal == "target" else None,
            budget=amount if self.goal == "budget" else None,
            method=self.method,
            limit=limit,
            choose_reorder_levels=self.choose_reorder_levels,
            time_limit=seconds,
        )


def _number(name: str, text: str, checker: Callable[[str, object], float] = check.number) -> float:
    if not text.strip():
        raise check.InputError(f"the {name} is empty; type a number")
    with check.about(f"the {name}"):
        value = typed_number(text.strip())
    return checker(f"the {name}", value)
