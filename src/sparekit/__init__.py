"""Reliability of systems with spare-parts kits. Times are in hours and rates per hour.

The public interface is `__all__` here, in `sparekit.formulas` and in `sparekit.book`.
Whatever starts with an underscore is private, and may change.
"""

from . import formulas
from ._frontends.files.parts_list import PartsList, example, read_parts
from ._models.groups import Group, GroupSeries
from ._models.parts import Part, System
from ._models.repair import RepairableGroup
from ._models.repair_design import (
    RepairDesign,
    Stage,
    UnreachableTargetError,
    cheapest_design,
    repairers_needed,
    reserves_needed,
)
from ._models.stock_chain import StockChain
from ._models.strategies import Continuous, Emergency, Level, LevelTopUp, Periodic, Strategy
from ._models.sufficiency import PartSufficiency, Sufficiency, sufficiency
from ._models.validation import InputError

# Tracebacks then show the names that users can import.
InputError.__module__ = UnreachableTargetError.__module__ = __name__

__all__ = [
    "Continuous",
    "Emergency",
    "Group",
    "GroupSeries",
    "InputError",
    "Level",
    "LevelTopUp",
    "Part",
    "PartSufficiency",
    "PartsList",
    "Periodic",
    "RepairDesign",
    "RepairableGroup",
    "Stage",
    "StockChain",
    "Strategy",
    "Sufficiency",
    "System",
    "UnreachableTargetError",
    "cheapest_design",
    "example",
    "formulas",
    "read_parts",
    "repairers_needed",
    "reserves_needed",
    "sufficiency",
]
