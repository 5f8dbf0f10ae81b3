"""Keys to the choice of a stock by both methods, which an exercise and the lab share."""

from itertools import count

from ...._models.system import System
from ...answers.keys import Key, Probability, Whole
from .calculators import both


def stock_keys(system: System, allowed: float, labels: tuple[str, str, str]) -> list[Key]:
    """Return keys to the approximate method's stock, its true U, and the stock really needed."""
    paper = next(
        n for n in count() if both(system, n).approximate.long_run_unavailability <= allowed
    )
    true = next(n for n in count() if both(system, n).exact.long_run_unavailability <= allowed)
    promised, delivered = (method.long_run_unavailability for method in both(system, paper))
    hint = "Raise L from 0 until the unavailability is small enough."
    return [
        Whole(labels[0], paper, hint=hint, slips={"That is the exact method's stock.": true}),
        Probability(
            labels[1],
            delivered,
            hint="Use the full chain, with the stock that the approximate method chose.",
            slips={
                "That is what the approximate method promises.": promised,
                "That is with the stock really needed.": (
                    both(system, true).exact.long_run_unavailability
                ),
            },
        ),
        Whole(labels[2], true, hint=hint, slips={"That is the approximate method's stock.": paper}),
    ]
