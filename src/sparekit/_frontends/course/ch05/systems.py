"""The periodically refilled systems that chapter 5's calculators, exercises and lab share."""

from collections.abc import Callable
from functools import lru_cache
from itertools import count

from ...._models.approximate import approximate
from ...._models.exact.performance import Performance, exact
from ...._models.parts import Part
from ...._models.strategies import Periodic
from ...._models.structures.base import Structure
from ...._models.structures.elements import units
from ...._models.system import System
from .. import YEAR

POSITIONS = units("Part", 6)


@lru_cache(maxsize=4096)
def rate_group(
    rate: float,
    installed: int,
    required: int,
    spares: int,
    period: float = YEAR,
    *,
    storage_rate: float = 0,
    exactly: bool = True,
) -> Performance:
    """Rate one hot group with its own stock."""
    part = Part(
        "Part",
        failure_rate=rate,
        installed=installed,
        required=required,
        strategy=Periodic(period=period),
        storage_rate=storage_rate,
    )
    return (exact if exactly else approximate)(System([part]), {"Part": spares})


def rate_structure(
    structure: Structure,
    rate: float,
    spares: int,
    period: float = YEAR,
    *,
    storage_rate: float = 0,
    reuse: bool = False,
) -> Performance:
    """Rate a structure made of the first few `POSITIONS`, which share one stock."""
    part = Part(
        "Part",
        failure_rate=rate,
        installed=len(structure.elements),
        strategy=Periodic(period=period),
        storage_rate=storage_rate,
        reuse=reuse,
    )
    return exact(System([part], structure), {"Part": spares})


def least_stock(risk: Callable[[int], float], allowed: float) -> int:
    """Return the least number of spares whose risk is allowed."""
    return next(spares for spares in count() if risk(spares) <= allowed)
