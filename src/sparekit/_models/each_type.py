"""The indices of each type of a parts list by itself, by both methods, all solved at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._numerics.arrays import Floats
from .approximate import corrected_group
from .chain_batch import ChainBatch
from .parts import Part
from .sufficiency import PartSufficiency


class Losses(NamedTuple):
    """−ln of three probabilities, and the MTTF, with an entry for each type. NaN is no answer."""

    reliability: Floats
    availability: Floats
    long_run_availability: Floats
    mttf: Floats


def exactly(parts: Sequence[Part], spares: Sequence[int], mission: float) -> Losses:
    """The types must be plain groups: no replacement time, and no time reserve."""
    batch = ChainBatch(parts, spares)
    losses = batch.reliability_loss(mission), batch.mean_loss(mission), batch.long_run_loss()
    return Losses(*losses, batch.mean_life())


def approximately(
    parts: Sequence[Part], ratings: Sequence[PartSufficiency], mission: float
) -> Losses:
    columns = np.array([[rating.insufficiency for rating in ratings]] * 4)
    columns[-1] = np.nan
    redundant = [place for place, part in enumerate(parts) if part.required < part.installed]
    groups = [corrected_group(parts[i], parts[i].name, ratings[i].mean_delay) for i in redundant]
    columns[:, redundant] = exactly(groups, [0] * len(groups), mission)
    return Losses(*columns)
