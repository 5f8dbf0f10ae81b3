"""The keys to chapter 1's exercises."""

import math

from ...._models.shortage_formulas import erlang_loss
from ...._models.strategies import Continuous, Emergency, Level, LevelTopUp, Periodic
from ...answers.exercise import exercise
from ...answers.keys import Hours, Key, Probability, Rate
from .. import YEAR
from .calculators import rate_kit
from .slips import least_spares, shortage_key, stock_key


@exercise("1.1")
def fans() -> list[Key]:
    slips = {
        "That counts the reserves as hot: you used n for k + α(n − k).": 5 * 4e-5,
        "That leaves out the reserves, which fail too.": 3 * 4e-5,
    }
    rate, hint = 4e-5 * (3 + 0.25 * 2), "Use ρ = ΛT, with T in hours."
    return [
        Rate("Demand rate Λ, per hour", rate, hint="A reserve counts as α of a unit.", slips=slips),
        shortage_key("Shortage, 1 − K", rate, Periodic(period=YEAR), 2, hint),
    ]


@exercise("1.2")
def time_reserve() -> list[Key]:
    failures, mean = 3e-4 * YEAR, 0.5 + 1 + 0.5
    slips = {
        "That lets no failure be forgiven.": math.exp(-failures),
        "Count the replacements that overrun, not those that end in time.": math.exp(
            failures * math.expm1(-6 / mean)
        ),
        "The pause is fetching + swapping + checking.": math.exp(-failures * math.exp(-6)),
    }
    right = math.exp(-failures * math.exp(-6 / mean))
    hint = "Only failures whose replacement outlasts the reserve count."
    return [Probability("Probability of no stop in a year", right, hint=hint, slips=slips)]


@exercise("1.3")
def seals() -> list[Key]:
    strategy = Continuous(delivery_time=400)
    least = least_spares(2e-3, strategy, 1e-3)
    hint = "Erlang's formula needs L + 1 servers."
    return [stock_key("Spares, L", least), shortage_key("Its 1 − K", 2e-3, strategy, least, hint)]


@exercise("1.4")
def one_at_a_time() -> list[Key]:
    strategy, hint = Level(reorder_level=1, delivery_time=1), "The states run from 0 to L + 1."
    ratio = rate_kit(0.7, strategy, 2).unavailability / erlang_loss(3, 0.7)
    continuous = Continuous(delivery_time=1)
    return [
        shortage_key("1 − K by level", 0.7, strategy, 2, hint, continuous_reordering=continuous),
        Key(
            "Ratio to continuous",
            ratio,
            hint="Divide the two values of 1 − K.",
            slips={"Divide the other way round.": 1 / ratio},
        ),
    ]


@exercise("1.5")
def outside_its_range() -> list[Key]:
    exact = rate_kit(0.7, Level(reorder_level=2, delivery_time=1), 4).availability
    misused = 1 - 0.7**4 / (0.7**4 + 2 * 1.7**3)
    topped_up = rate_kit(0.7, LevelTopUp(reorder_level=2, delivery_time=1), 4).availability
    slips = {"That is the formula for L ≥ 2m + 1.": misused, "That is with top-up.": topped_up}
    return [
        Probability("The true K", exact, hint="Two arrows cross most cuts.", slips=slips),
        Probability(
            "K by the formula for L ≥ 2m + 1",
            misused,
            hint="Put L − m = 2 and m = 2 into it.",
            slips={"That is the true value.": exact},
        ),
    ]


@exercise("1.6")
def no_shelf() -> list[Key]:
    hint = "Integrate ω(t) over the period, and multiply by the delivery time over T."
    share = rate_kit(1e-3, Emergency(period=720, delivery_time=240), 0).unavailability
    slips = {"That uses the limit of ω for the whole period.": erlang_loss(1, 0.24)}
    return [Probability("Shortage, 1 − K", share, hint=hint, slips=slips)]


@exercise("1.7")
def whole_kit() -> list[Key]:
    shares, rates = (0.98, 0.995, 0.9), (1e-4, 6e-4, 3e-4)
    loss = -math.log(math.prod(shares))
    delays = [-math.log(share) / rate for share, rate in zip(shares, rates, strict=True)]
    return [
        Probability(
            "K of the whole kit",
            math.prod(shares),
            hint="The types' values multiply.",
            slips={"That is the mean of the three. Multiply them.": sum(shares) / 3},
        ),
        Hours(
            "Mean delay Δt, h",
            loss / sum(rates),
            hint="Divide −ln K by the total demand rate.",
            slips={
                "Use −ln K, not 1 − K.": -math.expm1(-loss) / sum(rates),
                "That adds the types' delays. Weight them by their demand.": sum(delays),
                "Weight the types' delays by their demand.": sum(delays) / 3,
            },
        ),
    ]


@exercise("1.8")
def helicopter() -> list[Key]:
    rate, urgent = 2e-4, Emergency(period=YEAR, delivery_time=48)
    enough = least_spares(rate, urgent, 1e-3)
    costs = {
        stock: 600 * stock + 15_000 * rate_kit(rate, urgent, stock).unavailability * YEAR / 48
        for stock in range(enough, 12)
    }
    best = min(costs, key=costs.__getitem__)
    slips = {"That is the smallest stock allowed. More spares save flights.": costs[enough]}
    hint = "The mean number of flights is H = (1 − K)T divided by the delivery time."
    return [
        stock_key("Spares without flights", least_spares(rate, Periodic(period=YEAR), 1e-3)),
        Key("Least yearly cost with flights", costs[best], hint=hint, slips=slips),
    ]
