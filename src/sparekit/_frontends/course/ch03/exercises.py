"""The keys to chapter 3's exercises."""

import math
from dataclasses import replace
from itertools import product

from scipy import special

from ...._models.optimization.indices import KitAvailability, MeanDelay
from ...._models.optimization.optimize import optimize
from ...._models.strategies import Periodic
from ...._models.system import System
from ...answers.exercise import exercise
from ...answers.keys import Key, Probability, Whole
from ...files.parts_list import example
from .. import YEAR
from .calculators import station

# The table of exercises 3.2 to 3.4, with the losses in thousandths.
_PRICES = 100, 300, 800
_LOSSES = (200, 80, 30, 9), (300, 90, 20, 4), (120, 20, 3, 1)
_ALLOWED = 145


def _kits(types: int) -> list[tuple[int, int]]:
    """Return the cost and loss of every kit of the table's first few types."""
    return [
        (
            sum(_PRICES[i] * stock for i, stock in enumerate(kit)),
            sum(_LOSSES[i][stock] for i, stock in enumerate(kit)),
        )
        for kit in product(range(4), repeat=types)
    ]


@exercise("3.1")
def delay_target() -> list[Key]:
    allowed = 30 * 4e-3
    return [
        Key(
            "Allowance u*",
            allowed,
            hint="Multiply the delay by the total demand rate.",
            slips={"That is K. Give −ln K.": math.exp(-allowed)},
        ),
        Probability(
            "Least K",
            math.exp(-allowed),
            hint="The allowance is −ln K.",
            slips={"That is 1 − u*, which is close only for a small loss.": 1 - allowed},
        ),
    ]


@exercise("3.2")
def marginal_by_hand() -> list[Key]:
    hint = "Divide each gain by its price, and buy in falling order."
    by_gain, early = "That buys the largest gain. Divide it by the price.", "That stops too early."
    return [
        Whole("Cost of the kit", 1700, hint=hint, slips={by_gain: 1500, early: 900}),
        Key("Its loss", 0.049, hint=hint, slips={by_gain: 0.12, early: 0.149}),
    ]


@exercise("3.3")
def merge_by_hand() -> list[Key]:
    pairs = _kits(2)
    kept = [p for p in pairs if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in pairs)]
    counts = {
        "That is all the sums. Strike out the dominated ones.": len(pairs),
        "The empty kit counts too.": len(kept) - 1,
    }
    return [
        Whole("Undominated pairs", len(kept), hint="Sort the sums by cost.", slips=counts),
        Whole(
            "Least cost",
            min(cost for cost, loss in _kits(3) if loss <= _ALLOWED),
            hint="For each stock of drives, find the first pair that fits what is left.",
            slips={"That is the kit of marginal analysis.": 1700, "Try with no drive.": 1300},
        ),
    ]


@exercise("3.4")
def bound_by_hand() -> list[Key]:
    least = min(cost + 8 * loss for cost, loss in _kits(3))
    charges = [_PRICES[1] * stock + 8 * loss for stock, loss in enumerate(_LOSSES[1])]
    return [
        Key(
            "Lower bound",
            least - 8 * _ALLOWED,
            hint="Take the least charge of each type.",
            slips={"Subtract ν times the allowance.": least},
        ),
        Key(
            "Reduced cost of one pump",
            charges[1] - min(charges),
            hint="Compare its charge with the pumps' least charge.",
            slips={"That is its charge. Subtract the type's least.": charges[1]},
        ),
    ]


@exercise("3.5")
def stock_at_a_price() -> list[Key]:
    gains = [float(special.gammainc(stock + 1, 4)) for stock in range(20)]
    stock = sum(gain > 600 / 20_000 for gain in gains)
    counts = {
        "The next spare still gains more than it costs.": stock - 1,
        "The last of those gains less than it costs.": stock + 1,
    }
    return [
        Whole("Spares", stock, hint="Buy while ν times the gain exceeds the price.", slips=counts),
        Key(
            "Gain of the last spare bought",
            gains[stock - 1],
            hint="Spare number L gains P(X ≥ L).",
            slips={"That is the gain of the first spare not bought.": gains[stock]},
        ),
    ]


@exercise("3.7")
def lighter_ship() -> list[Key]:
    ship, index = example("ship").system, MeanDelay()
    lightest, cheapest = (optimize(ship, index, target=2, cost=c) for c in ("mass", "price"))
    return [
        Key(
            "Least mass, kg",
            lightest.cost,
            hint='Pass cost="mass".',
            slips={"That is the mass of the cheapest kit.": cheapest.total("mass") or 0},
        ),
        Key(
            "Price of that kit",
            lightest.total("price") or 0,
            hint='Ask the result for total("price").',
            slips={"That is the price of the cheapest kit.": cheapest.cost},
        ),
    ]


@exercise("3.8")
def second_run() -> list[Key]:
    yearly, twice = Periodic(period=YEAR), Periodic(period=YEAR / 2)
    faster = System(
        [replace(p, strategy=twice) if p.strategy == yearly else p for p in station().parts]
    )
    keys = []
    for target in (0.97, 0.99):
        before, after = (
            optimize(system, KitAvailability(), target=target).cost
            for system in (station(), faster)
        )
        slips = {"That is the new kit's cost. Subtract it from the old one's.": after}
        hint = "Optimise the kit afresh for each period."
        keys.append(
            Key(f"Saving on the kit at K = {target}", before - after, hint=hint, slips=slips)
        )
    return keys
