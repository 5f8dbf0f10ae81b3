"""The keys to chapter 13's exercises."""

import math

import numpy as np
from scipy import integrate, optimize, stats

from ...answers.exercise import exercise
from ...answers.keys import Hours, Key, Probability, Whole
from .upkeep import hidden_share, square_root_interval


@exercise("13.1")
def winch() -> list[Key]:
    load, rate = np.average([[2, 5e-4], [0.5, 1e-4], [0, 0]], axis=0, weights=[4, 8, 12])
    return [
        Hours(
            "Hours to wear out",
            3000 / load,
            hint="Find the mean load over a whole day.",
            slips={"That leaves out the hours switched off.": 3000},
        ),
        Probability(
            "No sudden failure",
            math.exp(-rate * 100 * 24),
            hint="Add up rate × hours over the modes, and use (13.5).",
            slips={"The rate is that high only while it lifts.": math.exp(-5e-4 * 2400)},
        ),
    ]


@exercise("13.2")
def paired_runs() -> list[Key]:
    apart = 3.0**2 + 2.5**2
    paired = apart - 2 * 0.9 * 3.0 * 2.5
    hint = "Find the variance of one difference by (13.13), and use (13.1)."
    return [
        Key(
            "Error, independent",
            math.sqrt(apart / 100),
            hint=hint,
            slips={"Add the variances, not the errors.": 0.55},
        ),
        Key(
            "Error, paired",
            math.sqrt(paired / 100),
            hint=hint,
            slips={"The last term has a factor of 2.": math.sqrt((apart - 6.75) / 100)},
        ),
        Key(
            "Independent runs to match",
            100 * apart / paired,
            hint="The error falls as the square root of the runs.",
            slips={"Square the ratio of the errors.": 100 * math.sqrt(apart / paired)},
        ),
    ]


@exercise("13.3")
def fire_valve() -> list[Key]:
    return [
        Probability(
            "Unavailability",
            float(hidden_share(2e-4, 720, 0.6)),
            hint="Use (13.7).",
            slips={
                "That is for an inspection that never misses.": float(hidden_share(2e-4, 720, 1)),
                "That is the approximation (13.8). Use (13.7).": 0.144 * (1 / 0.6 - 0.5),
            },
        ),
        Hours(
            "Best interval, h",
            square_root_interval(2e-4, 0.6, 5),
            hint="Use (13.9).",
            slips={"That is for an inspection that never misses.": math.sqrt(5 / 1e-4)},
        ),
    ]


@exercise("13.4")
def two_dampers() -> list[Key]:
    share = integrate.quad(lambda t: math.expm1(-1e-5 * t) ** 2, 0, 500)[0] / 500
    slips = {"That is the square of the mean. Take the mean of the square.": 0.0025**2}
    hint = "Average the probability that both have failed over one interval."
    return [Probability("Unavailability", share, hint=hint, slips=slips)]


@exercise("13.5")
def whole_block() -> list[Key]:
    price = float(np.average([300, 500, 900], weights=[2, 1, 1]))
    slips = {"Weight each price by its element's share of the failures.": (2500 - 1700 / 3) / 6}
    hint = "Compare the mean costs of one failure."
    return [Key("Cost of an hour down", (2500 - price) / (8 - 2), hint=hint, slips=slips)]


@exercise("13.6")
def even_life() -> list[Key]:
    life = stats.uniform(1000, 2000)

    def cost(age: float) -> float:
        return float((100 + 100 * life.cdf(age)) / (1000 + integrate.quad(life.sf, 1000, age)[0]))

    best = optimize.minimize_scalar(cost, bounds=(1000, 3000))
    slips = {"A failure cuts a cycle short: divide by its mean length.": 100 * 2**0.5 / best.x}
    return [
        Hours("Best age, h", best.x, hint="Set the derivative of (13.10) to zero."),
        Key("Cost per hour", best.fun, hint="Put the best age into (13.10).", slips=slips),
    ]


@exercise("13.7")
def lamps() -> list[Key]:
    lives = np.arange(1, 20)
    enough = stats.norm.sf(4800, 1000 * lives, 100 * np.sqrt(lives)) >= 0.95
    spares, poisson = int(np.argmax(enough)), int(stats.poisson.ppf(0.95, 4.8))
    return [
        Whole(
            "Spares, with wear",
            spares,
            hint="L spares give L + 1 lives, whose variances add.",
            slips={"The lamp that is installed is not a spare.": spares + 1},
        ),
        Whole(
            "Spares, by Poisson",
            poisson,
            hint="Add up Poisson probabilities until they reach 0.95.",
            slips={"That just misses the target.": poisson - 1},
        ),
    ]
