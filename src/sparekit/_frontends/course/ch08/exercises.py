"""The keys to chapter 8's exercises."""

from itertools import count

from scipy import special

from ...._models.strategies import Level, LevelTopUp
from ...answers.exercise import exercise
from ...answers.keys import Hours, Key, Probability, Whole
from .. import YEAR
from .calculators import LOCKER
from .rules import Bank, cheapest, rate_rule, yearly_costs


@exercise("8.1")
def lamps() -> list[Key]:
    bank = Bank(5e-4, required=4, reserves=1, load=0)
    chance, bare = bank.stop_chance(2, 250), bank.without_reserves()
    rule = Level(reorder_level=2, delivery_time=250)
    return [
        Probability(
            "Chance of a stop in a cycle, ζ",
            chance,
            hint="Count the failures that must come before the delivery.",
            slips={
                "One round is missing: a stop takes m + b + 1 failures.": bare.stop_chance(2, 250),
                "That counts the reserve as hot.": Bank(5e-4).stop_chance(2, 250),
                "The race starts with m spares, not L.": bank.stop_chance(8, 250),
            },
        ),
        Hours(
            "MTTF, h",
            rate_rule(bank, rule, 8).mttf,
            hint="Count the failures up to the first stop.",
            slips={
                "That leaves out the reserve.": rate_rule(bare, rule, 8).mttf,
                "That is with top-up.": (
                    rate_rule(bank, LevelTopUp(reorder_level=2, delivery_time=250), 8).mttf
                ),
            },
        ),
    ]


@exercise("8.2")
def station_pumps() -> list[Key]:
    pair, rule = Bank(1e-4, required=1), LevelTopUp(reorder_level=1, delivery_time=2000)
    right, fixed = (
        rate_rule(pair, chosen, 4) for chosen in (rule, Level(reorder_level=1, delivery_time=2000))
    )
    both_fail = rate_rule(Bank(2e-4, required=1, load=0), rule, 4)
    slower, lots = "With one pump left, failures come at λ, not 2λ.", "That is for a fixed lot."
    hint = "A cycle is the wait for L − m failures, and then the delivery."
    return [
        Probability(
            "Unavailability, U",
            right.unavailability,
            hint=hint,
            slips={slower: both_fail.unavailability, lots: fixed.unavailability},
        ),
        Hours("MTTF, h", right.mttf, hint=hint, slips={slower: both_fail.mttf, lots: fixed.mttf}),
        Key(
            "Orders a year",
            right.yearly_orders,
            hint=hint,
            slips={lots: fixed.yearly_orders, "That is per hour.": right.yearly_orders / YEAR},
        ),
    ]


@exercise("8.3")
def small_lots() -> list[Key]:
    bank = Bank(0.01, required=1, reserves=0)
    true = rate_rule(bank, Level(reorder_level=3, delivery_time=100), 5).mttf
    misused = 100 * (6 + 2 * (1 / bank.stop_chance(3, 100) - 1))
    return [
        Hours(
            "The true MTTF, h",
            true,
            hint="Add up the six mean times to climb one state.",
            slips={"That is the cycle formula, outside its range.": misused},
        ),
        Hours(
            "MTTF by the cycle formula, h",
            misused,
            hint="With no reserve, δ = 0.",
            slips={"That is the true value.": true},
        ),
    ]


@exercise("8.4")
def hot_reserve() -> list[Key]:
    def ratio(level: int, bank: Bank) -> float:
        return bank.stop_chance(level, 200) / bank.without_reserves().stop_chance(level, 200)

    first, at_zero = next(m for m in count() if ratio(m, Bank()) > 1), ratio(0, Bank())
    return [
        Key(
            "Ratio at m = 0",
            at_zero,
            hint="Without the reserve, ρ is smaller.",
            slips={
                "Divide the other way round.": 1 / at_zero,
                "That is for a cold reserve. A hot one raises ρ.": ratio(0, Bank(load=0)),
            },
        ),
        Whole(
            "Least m with a ratio above 1",
            first,
            hint="Each step in m multiplies the ratio by the same factor.",
            slips={"That is m + 1.": first + 1, "There the ratio is still below 1.": first - 1},
        ),
    ]


@exercise("8.5")
def punctual_supplier() -> list[Key]:
    bank = Bank(0.01, required=1, reserves=0)
    levels = {
        "exponential": next(m for m in count() if bank.stop_chance(m, 200) <= 1e-3),
        "fixed": next(m for m in count() if special.gammainc(m + 1, 2) <= 1e-3),
    }
    return [
        Whole(
            f"Least m, {law} times",
            least,
            hint="A stop takes m + 1 demands within one delivery time.",
            slips={"That is m + 1.": least + 1, "That level just misses.": least - 1},
        )
        for law, least in levels.items()
    ]


@exercise("8.6")
def cannot_keep_up() -> list[Key]:
    bank, rule = Bank(0.01, required=1, reserves=0), Level(reorder_level=2, delivery_time=300)
    true, floor = rate_rule(bank, rule, 4).unavailability, 1 - 2 / 3
    misused = 1 / (1 + 2 / (3 * bank.stop_chance(2, 300)))
    return [
        Probability(
            "The bound on U",
            floor,
            hint="At most one lot arrives in a mean delivery time.",
            slips={"That is U for L = 4.": true},
        ),
        Probability(
            "U for L = 4",
            true,
            hint="With no reserve, U = 1 − K.",
            slips={"That is the cycle formula, outside its range.": misused},
        ),
    ]


@exercise("8.7")
def express() -> list[Key]:
    costs = yearly_costs(Bank(), 100, holding=80, order=300, allowed=0.02, locker=LOCKER)
    level, spares = best = cheapest(costs)
    smallest = min(costs, key=lambda pair: (pair[1], costs[pair]))
    hint = "Search over both m and L, and keep the pairs with Q ≤ 0.02."
    return [
        Whole("Reorder level, m", level, hint=hint, slips={"That is the lot.": spares - level}),
        Whole("Spares, L", spares, hint=hint, slips={"That is the lot.": spares - level}),
        Key(
            "Yearly cost",
            costs[best],
            hint=hint,
            slips={"That is the smallest stock allowed. More saves orders.": costs[smallest]},
        ),
    ]
