"""The keys to chapter 0's exercises."""

import math
from itertools import count

from ...._models.groups import Group, GroupSeries
from ...._models.repair import RepairableGroup
from ...answers.exercise import exercise
from ...answers.keys import Hours, Key, Probability, Rate, Whole


@exercise("0.1")
def radar() -> list[Key]:
    lives = (20_000, 25_000, 100_000)
    series = GroupSeries([Group(1 / life) for life in lives])
    return [
        Probability(
            "Reliability over 2,000 h",
            float(series.reliability(2000)),
            hint="Rates of units in series add.",
            slips={
                "You added the mean lives. Add the rates.": math.exp(-2000 / sum(lives)),
                "That is the weakest unit alone. All three must work.": math.exp(-2000 / lives[0]),
            },
        ),
        Hours(
            "Time at which R falls to 0.9, h",
            -math.log(0.9) * series.mttf,
            hint="Solve exp(−λt) = 0.9 for t.",
            slips={
                "That is when R falls to 0.1.": -math.log(0.1) * series.mttf,
                "Use the natural logarithm.": -math.log10(0.9) * series.mttf,
            },
        ),
    ]


@exercise("0.2")
def generators() -> list[Key]:
    group = Group(2e-4, required=2, reserves=2)
    mistaken = {
        "That needs three working. Two are enough.": Group(2e-4, required=3, reserves=1),
        "That needs only one working. Two are required.": Group(2e-4, reserves=3),
        "That needs all four: you used n for k.": Group(2e-4, required=4),
        "That is for cold reserves.": Group(2e-4, required=2, reserves=2, standby="cold"),
    }
    return [
        Probability(
            "Reliability over the voyage",
            float(group.reliability(1500)),
            hint="Add the binomial terms for no, one and two failures.",
            slips={text: float(other.reliability(1500)) for text, other in mistaken.items()},
        ),
        Hours(
            "MTTF, h",
            group.mttf,
            hint="Add the mean stays with four, three and two generators working.",
            slips={text: other.mttf for text, other in mistaken.items()},
        ),
    ]


@exercise("0.3")
def misprints() -> list[Key]:
    group = Group(0.05, reserves=2)
    return [
        Rate(
            "Hazard at 100 h, per hour",
            float(group.hazard(100)),
            tolerance=0.002,
            hint="Divide the density by the reliability, and give four digits.",
            slips={
                "That is the density. Divide it by R.": float(group.density(100)),
                "That is the limit λ, which the hazard has not quite reached.": 0.05,
            },
        ),
        Hours(
            "Time of the density's peak, h",
            math.log(3) / 0.05,
            hint="Write the density in terms of p = exp(−λt), and maximise over p.",
            slips={
                "That is the mean life, not the likeliest.": group.mttf,
                "That is for two units. With two reserves there are three.": math.log(2) / 0.05,
            },
        ),
    ]


@exercise("0.4")
def how_many() -> list[Key]:
    def key(standby: str) -> Key:
        groups = (Group(1.5e-4, reserves=b, standby=standby) for b in count())
        least = next(group.reserves for group in groups if group.reliability(8760) >= 0.99)
        return Whole(
            f"{standby.capitalize()} reserves",
            least,
            hint="Raise b until R reaches 0.99.",
            slips={
                "That counts the working unit too. Give b, not n.": least + 1,
                "With that many, R is still just short of the target.": least - 1,
            },
        )

    return [key("cold"), key("hot")]


@exercise("0.5")
def warm_pair() -> list[Key]:
    def survival(load: float) -> float:
        return float(Group(1, reserves=1, standby=load).reliability(1))

    slips = {
        "That is a cold reserve.": survival(0),
        "That is a hot reserve.": survival(1),
        "That is for a load of 1 − α.": survival(0.8),
    }
    hint = "Add the probabilities of states 0 and 1."
    return [Probability("R at λt = 1", survival(0.2), hint=hint, slips=slips)]


@exercise("0.6")
def doubtful_start() -> list[Key]:
    single, cold, hot = (
        float(Group(1e-4, reserves=b, standby=load).reliability(8760))
        for b, load in ((0, 0), (1, 0), (1, 1))
    )
    return [
        Probability(
            "Reliability if it starts nine times in ten",
            single + 0.9 * (cold - single),
            hint="The start matters only if the first pump fails.",
            slips={
                "Only the term with one failure needs the start.": 0.9 * cold,
                "That is for a reserve that always starts.": cold,
            },
        ),
        Probability(
            "Break-even probability of a start",
            (hot - single) / (cold - single),
            hint="Set your formula equal to the hot pair's reliability.",
            slips={"Only the term with one failure needs the start.": hot / cold},
        ),
    ]


@exercise("0.7")
def repaired_pair() -> list[Key]:
    pair = RepairableGroup(1e-4, repair_time=48, reserves=1)
    cold = RepairableGroup(1e-4, repair_time=48, reserves=1, standby="cold")
    slips = {
        "That is the pair without repair.": Group(1e-4, reserves=1).mttf,
        "That is a cold pair. In a hot one, state 0 is left at rate 2λ.": cold.mttf,
    }
    hint = "Write one equation for the mean time left from each working state."
    return [Hours("MTTF, h", pair.mttf, hint=hint, slips=slips)]


@exercise("0.8")
def one_improvement() -> list[Key]:
    def down(reserves: int = 2, repairers: int = 1, repair_time: float = 200) -> float:
        group = RepairableGroup(
            8e-4, repair_time=repair_time, reserves=reserves, repairers=repairers
        )
        return group.long_run_unavailability

    hint = "Multiply the ratios of neighbouring states, then divide by the sum of all."
    unchanged = {"That is the group as it stands.": down()}
    return [
        Probability("U with a third reserve", down(reserves=3), hint=hint, slips=unchanged),
        Probability(
            "U with a second repairer",
            down(repairers=2),
            hint=hint,
            slips=unchanged | {"One failed unit keeps only one repairer busy.": down(2, 1, 100)},
        ),
        Probability("U with 140 h repairs", down(repair_time=140), hint=hint, slips=unchanged),
    ]
