"""The indices that can be chosen by name, on the command line and in the kit designer."""

from .._models.optimization import indices

OVER_MISSION = {"reliability": indices.Reliability, "availability": indices.Availability}
_TIMELESS = {
    "kit-availability": indices.KitAvailability,
    "mean-delay": indices.MeanDelay,
    "long-run-availability": indices.LongRunAvailability,
    "mttf": indices.MTTF,
}
INDICES: dict[str, type[indices.Index]] = {**OVER_MISSION, **_TIMELESS}


def named_index(name: str, mission: float) -> indices.Index:
    """Return the index. Only those in `OVER_MISSION` use the mission."""
    return OVER_MISSION[name](mission) if name in OVER_MISSION else INDICES[name]()
