"""Keys to a stock's shortage, with the mistakes that exercises and the lab both look for."""

from itertools import count

from ...._models.strategies import Strategy
from ...answers.keys import Key, Probability, Whole
from .calculators import rate_kit


def shortage_key(
    label: str, rate: float, strategy: Strategy, spares: int, hint: str, **others: Strategy
) -> Key:
    """Return the key to 1 − K. `others` are strategies that it may be mistaken for, by name."""

    def shortage(stock: int, chosen: Strategy = strategy) -> float:
        return rate_kit(rate, chosen, stock).unavailability

    slips = {"That is for L + 1 spares.": shortage(spares + 1)}
    if spares > getattr(strategy, "reorder_level", -1) + 1:
        text = "That is for L − 1 spares. An empty shelf is not yet a shortage: demand L + 1 is."
        slips[text] = shortage(spares - 1)
    for name, other in others.items():
        slips[f"That is for {name.replace('_', ' ')}."] = shortage(spares, other)
    return Probability(label, shortage(spares), hint=hint, slips=slips)


def least_spares(rate: float, strategy: Strategy, allowed: float) -> int:
    return next(n for n in count() if rate_kit(rate, strategy, n).unavailability <= allowed)


def stock_key(label: str, least: int) -> Key:
    slips = {
        "One too many: the shortage begins at demand L + 1, and L is asked for.": least + 1,
        "With that many, the kit just misses the requirement.": least - 1,
    }
    return Whole(label, least, hint="Raise L until 1 − K is small enough.", slips=slips)
