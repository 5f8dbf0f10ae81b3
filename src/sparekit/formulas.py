"""Chapter 1's closed forms and approximations for one part type.

They are for study and for checking by hand. :func:`sparekit.sufficiency` does not use them: it
solves the chain, which covers every case. Each raises :class:`sparekit.InputError` on a bad value.
"""

from ._models.emergency_formulas import emergency_limit_rate, emergency_rate, emergency_shortage
from ._models.shortage_formulas import (
    continuous_shortage,
    erlang_loss,
    level_shortage,
    periodic_shortage,
    top_up_shortage,
)

__all__ = [
    "continuous_shortage",
    "emergency_limit_rate",
    "emergency_rate",
    "emergency_shortage",
    "erlang_loss",
    "level_shortage",
    "periodic_shortage",
    "top_up_shortage",
]
