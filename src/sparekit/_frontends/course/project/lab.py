"""The course project, as lab 15: the kit of an island's desalination plant."""

from itertools import product

from ...._models.exact.performance import exact
from ...._models.field.exponentiality import exponential_test
from ...._models.optimization.results import Optimum
from ...._models.repair import RepairableGroup
from ...._models.system import System
from ...answers.function_key import FunctionKey
from ...answers.keys import Key, Probability, Rate, Whole
from ...labs.definition import Keys, LabDefinition, question
from ...labs.variants import Variant
from ..ch14.slips import upper_key
from .design import design
from .plant import PARAMETERS, groups, structure

_UNROUNDED = "Do not round the rates, and give the pump its fitting time."


def _demand(system: System) -> float:
    return sum(part.demand_rate for part in system.parts)


def _price_keys(prefix: str, kits: dict[str, Optimum], hint: str) -> list[Key]:
    return [
        Whole(f"{prefix}_{name}_price", found.cost, hint=f"{hint} {_UNROUNDED}")
        for name, found in kits.items()
    ]


def _reliability_keys(
    prefix: str, systems: dict[str, System], kits: dict[str, Optimum], mission: float, hint: str
) -> list[Key]:
    return [
        Probability(
            f"{prefix}_{name}_R",
            float(exact(systems[name], found.kit).reliability(mission)),
            hint=hint,
        )
        for name, found in kits.items()
    ]


@question(points=6)
def _rates(data: Variant) -> Keys:
    own = design(data)
    log = own.logs["Pump"]
    slips = {"That leaves out the pumps that were still running.": log.failures / sum(log.failed)}
    totals = [
        Rate(
            label,
            _demand(system),
            hint="Multiply each type's rate by its units installed, and add.",
            slips={
                "That counts one unit of each type.": sum(p.failure_rate for p in system.parts),
                "That leaves out the reserves, which run hot.": sum(
                    p.failure_rate * p.required for p in system.parts
                ),
            },
        )
        for label, system in (
            ("total_rate", own.estimated["periodic"]),
            ("total_bound", own.at_bounds["periodic"]),
        )
    ]
    return [
        Rate("pump_rate", log.failures / log.exposure, hint="Use (14.2).", slips=slips),
        upper_key("pump_bound", log.failures, log.exposure, 0.9),
        *totals,
    ]


@question(points=4)
def _constant_rate(data: Variant) -> Keys:
    tests = [exponential_test(log, ended="time") for log in design(data).logs.values()]
    worst, second, *_ = sorted(tests, key=lambda test: test.p_value)
    hint = "Test all six logs, as records that end at a set time."
    slips = {"That is one tail. Count both.": second.p_value / 2}
    return [
        Key("mean_share", worst.statistic, hint=hint),
        Probability("next_p_value", second.p_value, hint=hint, slips=slips),
    ]


@question(points=6)
def _structure_function(data: Variant) -> Keys:
    logic, sizes = structure(data), groups(data)

    def stopped(counts: tuple[int, ...]) -> list[str]:
        return [name for name, n in zip(sizes, counts, strict=True) if n < sizes[name][0]]

    def works(*counts: int) -> int:
        return int(logic.works(stopped(counts)))

    names = [f"{name.lower()}s" for name in sizes]
    states = product(*(range(installed + 1) for _, installed in sizes.values()))
    return [
        FunctionKey(
            "works",
            works,
            cases=[dict(zip(names, counts, strict=True)) for counts in states],  # every state
            hint="Decide for each group whether it has enough units. Then follow the lines.",
            slips={
                "That puts all six groups in series. The power has two routes.": (
                    lambda *counts: int(not stopped(counts))
                ),
                "One unit does not keep every group going. Read how many each needs.": (
                    lambda *counts: works(*(n and 9 for n in counts))
                ),
            },
        )
    ]


@question(points=6)
def _limits(data: Variant) -> Keys:
    system = design(data).estimated["periodic"]
    bare, in_series = (
        float(exact(each, {}).reliability(data.mission)) for each in (system, System(system.parts))
    )
    pumps = RepairableGroup(
        system["Pump"].failure_rate, repair_time=data.fitting_time, reserves=1, repairers=2
    )
    return [
        Probability(
            "no_kit_R",
            bare,
            hint="Nothing is replaced, so each unit lasts with probability exp(−λt).",
            slips={"That puts all six groups in series.": in_series},
        ),
        Probability(
            "unlimited_R",
            float(pumps.reliability(data.mission)),
            hint="Only the pumps can stop the plant. Two can be fitted at once.",
            slips={"One pump can fail while the other is being fitted.": 1},
        ),
    ]


@question(points=10)
def _customary_route(data: Variant) -> Keys:
    own, hint = design(data), "Rate the customary kit by the exact method, not the approximate."
    return [
        Probability("required_K", own.required_K, hint="Allow every type the same mean delay."),
        *_price_keys("customary", own.customary, "Buy the cheapest kit that has the required K."),
        *_reliability_keys("customary", own.estimated, own.customary, data.mission, hint),
    ]


@question(points=12)
def _direct_route(data: Variant) -> Keys:
    own, hint = design(data), "Give what the kit achieves, which is more than the target."
    return [
        *_price_keys("direct", own.direct, "Optimise the reliability, by the exact search."),
        *_reliability_keys("direct", own.estimated, own.direct, data.mission, hint),
    ]


@question(points=6)
def _strategies(data: Variant) -> Keys:
    own = design(data)
    orders = data.seasons * data.mission * _demand(own.estimated["continuous"])
    running = {"periodic": data.seasons * data.visit_cost, "continuous": orders * data.order_cost}
    keys = [
        Key(
            f"{name}_total",
            found.cost + running[name],
            hint="Add the running cost of every season to the price of the direct kit.",
            slips={
                "That pays for only one season.": found.cost + running[name] / data.seasons,
                "The kit is bought once.": found.cost * data.seasons + running[name],
            },
        )
        for name, found in own.direct.items()
    ]
    break_even = (keys[0].value - own.direct["continuous"].cost) / orders
    return [*keys, Key("break_even", break_even, hint="Make the two totals equal.")]


@question(points=4)
def _runs(data: Variant) -> Keys:
    keys = []
    for name, found in design(data).direct.items():
        runs = 1.96**2 * found.value / (0.2**2 * (1 - found.value))
        slips = {
            "That makes one standard error a fifth of Q. The interval has 1.96.": runs / 1.96**2,
            "That makes the whole width a fifth of Q. It is the half-width.": 4 * runs,
        }
        hint = "A share Q of N runs has the variance Q(1 − Q)/N."
        keys.append(Key(f"{name}_runs", runs, hint=hint, slips=slips))
    return keys


@question(points=6)
def _doubt(data: Variant) -> Keys:
    own, hint = design(data), "Keep the kit of question 6, and change only the rates."
    return [
        *_reliability_keys("doubtful", own.at_bounds, own.direct, data.mission, hint),
        *_price_keys("cautious", own.cautious, "Optimise again, with every rate at its bound."),
    ]


LAB = LabDefinition(
    15,
    PARAMETERS,
    [
        _rates,
        _constant_rate,
        _structure_function,
        _limits,
        _customary_route,
        _direct_route,
        _strategies,
        _runs,
        _doubt,
    ],
    written_points=40,
)
