"""The keys to chapter 5's exercises."""

import math
from itertools import product

from ...._models.structures.gates import Parallel, Series
from ...answers.exercise import exercise
from ...answers.keys import Hours, Key, Probability
from .. import YEAR
from .systems import POSITIONS, rate_group, rate_structure


@exercise("5.1")
def dampers() -> list[Key]:
    def reliability(t: float, spares: int = 2, period: float = 4380) -> float:
        return float(rate_group(4e-5, 6, 6, spares, period).reliability(t))

    one = reliability(4380)
    first = {
        "That stops at L − 1 failures. The group survives L.": reliability(4380, 1),
        "That is the share of time up.": rate_group(4e-5, 6, 6, 2, 4380).long_run_availability,
    }
    second = {
        "That forgets the visits, which refill the shelf.": reliability(12_000, period=12_000),
        "That leaves out the unfinished period.": one**2,
        "The unfinished period is not a power of R(T): it needs its own sum.": (
            one ** (12_000 / 4380)
        ),
    }
    hint = "Split the time into whole periods and a remainder."
    return [
        Probability("R over one period", one, hint="Add three Poisson terms.", slips=first),
        Probability("R over 12,000 h", reliability(12_000), hint=hint, slips=second),
    ]


@exercise("5.2")
def log_book() -> list[Key]:
    period, stopped, down = 4380, 0.2, 0.2 * 1500
    share = {"That is as if every period had a stop.": 1500 / period, "That is Q(T).": stopped}
    life = {
        "That runs to the end of the period in which the stop comes.": period / stopped,
        "That counts only the periods survived.": period * (1 - stopped) / stopped,
    }
    hint = "Divide the mean time up in a period by Q(T)."
    return [
        Probability("U", down / period, hint="Find the mean time down per period.", slips=share),
        Hours("MTTF, h", (period - down) / stopped, hint=hint, slips=life),
    ]


@exercise("5.3")
def one_reserve() -> list[Key]:
    def risk(installed: int, required: int, spares: int) -> float:
        return float(rate_group(5e-5, installed, required, spares).unreliability(YEAR))

    slips = {
        "That leaves out state L + 1, in which the group still works.": risk(3, 3, 1),
        "With a unit missing, the rate is (n − 1)λ, not nλ.": risk(3, 3, 2),
        "That is for a pair. Here n = 3.": risk(2, 1, 1),
    }
    hint = "The two exponents still differ by λ."
    return [Probability("Q over a year", risk(3, 2, 1), hint=hint, slips=slips)]


@exercise("5.4")
def staggered_visits() -> list[Key]:
    together = rate_group(1 / YEAR, 2, 2, 0).long_run_availability
    factors = rate_group(1 / YEAR, 1, 1, 0).long_run_availability ** 2
    apart = math.exp(-0.5) * -math.expm1(-1)
    slip = {"That multiplies the averages. Average the product.": factors}
    hint = "When one type was renewed t ago, the other was renewed t + T/2 ago."
    return [
        Probability("A, visits together", together, hint="The rates add.", slips=slip),
        Probability(
            "A, visits staggered",
            apart,
            hint=hint,
            slips=slip | {"That is for visits that come together.": together},
        ),
    ]


@exercise("5.5")
def stored_battery() -> list[Key]:
    def reliability(storage_rate: float, spares: int = 1) -> float:
        return float(rate_group(2e-5, 4, 4, spares, storage_rate=storage_rate).reliability(YEAR))

    slips = {
        "That is for a spare that cannot fail in storage.": reliability(0),
        "Once the shelf is empty, nothing can fail on it: the rate falls to Λ.": float(
            rate_group(1.1e-4, 1, 1, 1).reliability(YEAR)
        ),
    }
    hint = "State 0 is left at the sum of two rates, and state 1 at Λ."
    return [Probability("R over a year", reliability(3e-5), hint=hint, slips=slips)]


@exercise("5.6")
def two_short_lines() -> list[Key]:
    lines = Parallel(Series(*POSITIONS[:2]), Series(*POSITIONS[2:4]))
    pairs = Series(Parallel(*POSITIONS[:2]), Parallel(*POSITIONS[2:4]))
    plain, reused, paired = (
        float(rate_structure(structure, 5e-5, 1, reuse=reuse).reliability(YEAR))
        for structure, reuse in ((lines, False), (lines, True), (pairs, False))
    )
    signature = float(lines.survival_signature()[2])
    return [
        Probability("Φ(2)", signature, hint="List the six ways to lose two units."),
        Probability(
            "R without reuse",
            plain,
            hint="State j has j − 1 holes, once the spare is gone.",
            slips={"That is for two pairs in series.": paired, "That is with reuse.": reused},
        ),
        Probability(
            "R with reuse",
            reused,
            hint="The first hole stops a line, and puts one unit on the shelf.",
            slips={"That is without reuse.": plain},
        ),
    ]


@exercise("5.7")
def both_methods() -> list[Key]:
    true, rough = (
        rate_group(5e-5, 2, 1, 2, exactly=exactly).long_run_unavailability
        for exactly in (True, False)
    )
    shortage = rate_group(5e-5, 2, 2, 2).long_run_unavailability
    kit = {"That is the kit's shortage, 1 − K.": shortage}
    at_end = float(rate_group(5e-5, 2, 1, 2).unreliability(YEAR))
    return [
        Probability("Approximate U", rough, hint="For a hot pair, λΔt = −ln K / 2.", slips=kit),
        Probability(
            "Exact U",
            true,
            hint="Average Q(t) over the year.",
            slips=kit | {"That is Q(T), the top of the tooth. Average over the year.": at_end},
        ),
    ]


@exercise("5.8")
def second_run() -> list[Key]:
    def cost(period: float, mission: float = 3 * YEAR, jointly: bool = True) -> float:
        pumps = [float(rate_group(1e-4, 2, 1, n, period).reliability(mission)) for n in range(12)]
        sensors = [
            float(rate_group(1.5e-5, 20, 20, n, period).reliability(mission)) for n in range(15)
        ]
        return min(
            900 * i + 60 * j
            for (i, first), (j, second) in product(enumerate(pumps), enumerate(sensors))
            if (first * second if jointly else min(first, second)) >= 0.9
        )

    hint = "Multiply the two types' R over three years, and try every pair of stocks."
    apart = "Each type meets the requirement alone, but their product does not."
    once = {
        "That kit meets the requirement for one year, not three.": cost(YEAR, YEAR),
        apart: cost(YEAR, jointly=False),
    }
    twice = {"Add the cost of the second run.": cost(4380)}
    return [
        Key("Least yearly cost with one run", cost(YEAR), hint=hint, slips=once),
        Key("Least yearly cost with two runs", cost(4380) + 1500, hint=hint, slips=twice),
    ]
