"""Reliability of systems with spare-parts kits. Times are in hours and rates per hour.

The public interface is `__all__`, here and in each module whose name has no underscore.
Whatever starts with an underscore is private, and may change.
"""

from . import ageing, echelons, field, fleets, formulas, maintenance
from ._frontends.files.parts_list import PartsList, example, read_parts
from ._frontends.files.parts_writer import write_parts
from ._models.approximate import NoAnswerError, approximate, required_kit_availability
from ._models.exact.performance import ExactPerformance, Performance, exact
from ._models.groups import Group, GroupSeries
from ._models.optimization.frontier import Frontier, frontier
from ._models.optimization.indices import (
    MTTF,
    Availability,
    Backorders,
    Index,
    KitAvailability,
    LongRunAvailability,
    MeanDelay,
    Reliability,
)
from ._models.optimization.optimize import optimize
from ._models.optimization.record import Progress
from ._models.optimization.redundancy import Allocation, Component, allocate_redundancy
from ._models.optimization.results import Optimum, Step
from ._models.parts import Part, Priority
from ._models.repair import RepairableGroup
from ._models.repair_design import (
    RepairDesign,
    Stage,
    cheapest_design,
    repairers_needed,
    reserves_needed,
)
from ._models.simulation.estimates import Estimate
from ._models.simulation.experiment import Simulation, simulate
from ._models.stock_chain import StockChain
from ._models.strategies import Continuous, Emergency, Level, LevelTopUp, Periodic, Strategy
from ._models.structures.base import Importance, Structure
from ._models.structures.elements import Unit, units
from ._models.structures.gates import Functions, KOutOfN, Parallel, Series
from ._models.structures.network import Network
from ._models.structures.tree import Branch, Tree
from ._models.sufficiency import PartSufficiency, Sufficiency, sufficiency
from ._models.system import System
from ._models.validation import ConvergenceError, InputError, TooLargeError, UnreachableTargetError

# Tracebacks then show the names that users can import.
for _error in (ConvergenceError, InputError, NoAnswerError, TooLargeError, UnreachableTargetError):
    _error.__module__ = __name__

__all__ = [
    "MTTF",
    "Allocation",
    "Availability",
    "Backorders",
    "Branch",
    "Component",
    "Continuous",
    "ConvergenceError",
    "Emergency",
    "Estimate",
    "ExactPerformance",
    "Frontier",
    "Functions",
    "Group",
    "GroupSeries",
    "Importance",
    "Index",
    "InputError",
    "KOutOfN",
    "KitAvailability",
    "Level",
    "LevelTopUp",
    "LongRunAvailability",
    "MeanDelay",
    "Network",
    "NoAnswerError",
    "Optimum",
    "Parallel",
    "Part",
    "PartSufficiency",
    "PartsList",
    "Performance",
    "Periodic",
    "Priority",
    "Progress",
    "Reliability",
    "RepairDesign",
    "RepairableGroup",
    "Series",
    "Simulation",
    "Stage",
    "Step",
    "StockChain",
    "Strategy",
    "Structure",
    "Sufficiency",
    "System",
    "TooLargeError",
    "Tree",
    "Unit",
    "UnreachableTargetError",
    "ageing",
    "allocate_redundancy",
    "approximate",
    "cheapest_design",
    "echelons",
    "exact",
    "example",
    "field",
    "fleets",
    "formulas",
    "frontier",
    "maintenance",
    "optimize",
    "read_parts",
    "repairers_needed",
    "required_kit_availability",
    "reserves_needed",
    "simulate",
    "sufficiency",
    "units",
    "write_parts",
]
