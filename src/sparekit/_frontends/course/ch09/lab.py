"""Lab 9: the kit for a ship's watermaker. The data are invented."""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import product

from ...._models.exact.performance import Performance, exact
from ...._models.optimization.indices import Reliability
from ...._models.optimization.optimize import optimize
from ...._models.parts import Part
from ...._models.strategies import Periodic
from ...._models.structures.elements import units
from ...._models.structures.gates import Parallel, Series
from ...._models.system import System
from ...answers.function_key import FunctionKey
from ...answers.keys import Hours, Probability, Whole
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import between, random_cases
from ...labs.variants import Parameter, Variant
from .routes import Purchase, best_within, customary, direct

_PARAMETERS = (
    Parameter("voyage", "Voyage between refills, h", range(3600, 5201, 20)),
    Parameter("required", "Reliability required", (0.95, 0.96, 0.97, 0.98)),
    Parameter("seal_rate", "Seals: demands per hour", [n / 1e5 for n in range(60, 101)]),
    Parameter("seal_price", "Price of a seal", range(61, 140, 2)),
    Parameter("board_rate", "Boards: demands per hour", [n / 1e6 for n in range(200, 351)]),
    Parameter("board_price", "Price of a board", range(500, 901, 10)),
    Parameter("pump_rate", "One pump: failures per hour", [n / 1e6 for n in range(100, 181)]),
    Parameter("pump_price", "Price of a pump", range(1800, 3001, 25)),
    Parameter("filter_rate", "One filter: failures per hour", [n / 1e6 for n in range(250, 401)]),
    Parameter("filter_price", "Price of a filter", range(400, 701, 10)),
    Parameter("budget", "Budget for the two lines", range(6000, 9001, 100)),
)


def _part(data: Variant, name: str, installed: int = 1, required: int = 1) -> Part:
    return Part(
        name,
        failure_rate=getattr(data, f"{name}_rate"),
        price=getattr(data, f"{name}_price"),
        installed=installed,
        required=required,
        strategy=Periodic(period=data.voyage),
    )


def _watermaker(data: Variant) -> System:
    return System([_part(data, "seal"), _part(data, "board"), _part(data, "pump", 2)])


@lru_cache(maxsize=2)
def _bought(data: Variant, route: Callable[[System, float, float], Purchase]) -> Purchase:
    return route(_watermaker(data), data.voyage, data.required)


def _alone(part: Part, spares: int) -> Performance:
    return exact(System([part]), {part.name: spares})


def _loss(demand: float, spares: int, installed: int = 1, standby: str = "hot") -> float:
    part = Part(
        "Part",
        failure_rate=demand,
        installed=installed,
        required=1,
        standby=standby,
        strategy=Periodic(period=1),
    )
    return -math.log1p(-float(_alone(part, spares).unreliability(1)))


@question(points=2)
def _plain_loss(data: Variant) -> Keys:
    demands = 0.8, data.seal_rate * data.voyage
    cases = [{"rho": rho, "spares": stock} for rho, stock in product(demands, (0, 1, 3, 6))]
    slips: dict[str, Callable[..., object]] = {
        "That is 1 − R. The loss is −ln R.": lambda rho, stock: -math.expm1(-_loss(rho, stock)),
        "That is ln R. Change its sign.": lambda rho, stock: -_loss(rho, stock),
        "That is for L + 1 spares.": lambda rho, stock: _loss(rho, stock + 1),
    }
    hint = "The type survives L demands, and stops at the next."
    unseen = random_cases(rho=between(0.8, 5), spares=range(7))
    return [FunctionKey("plain_loss", _loss, cases=cases, hint=hint, slips=slips, unseen=unseen)]


@question(points=2)
def _pair_loss(data: Variant) -> Keys:
    failures = 1.5, data.pump_rate * data.voyage
    cases = [{"x": x, "spares": stock} for x, stock in product(failures, (0, 1, 2, 4))]
    slips: dict[str, Callable[..., object]] = {
        "That stops at the first hole. The pair runs on with one pump.": lambda x, stock: _loss(
            2 * x, stock
        ),
        "That is for a cold reserve.": lambda x, stock: _loss(x, stock, 2, "cold"),
    }
    unseen = random_cases(x=between(0.4, 1.5), spares=range(5))
    return [
        FunctionKey(
            "pair_loss",
            lambda x, stock: _loss(x, stock, 2),
            cases=cases,
            hint="Take minus the logarithm of (5.3), with x for λt.",
            slips=slips,
            unseen=unseen,
        )
    ]


@question(points=3)
def _direct(data: Variant) -> Keys:
    best = _bought(data, direct)
    hint = "Keep the kits whose total loss is at most −ln of the requirement."
    allowed, text = 1 - data.required, "That is the risk allowed, and not the risk with your kit."
    slips = {text: allowed} if best.risk < 0.99 * allowed else {}
    return [
        Whole("direct_cost", best.cost, hint=hint),
        Probability("direct_risk", best.risk, hint="Q is 1 − exp(−loss).", slips=slips),
    ]


@question(points=3)
def _customary(data: Variant) -> Keys:
    usual = _bought(data, customary)
    best = _bought(data, direct)
    other = "That is for the kit of question 3."
    return [
        Whole(
            "customary_cost",
            usual.cost,
            hint="The kit's own chain ignores the reserve, and both pumps make demands.",
            slips={other: best.cost} if best.cost != usual.cost else {},
        ),
        Probability(
            "customary_risk",
            usual.risk,
            hint="Choose the kit by K, but rate it by the losses of questions 1 and 2.",
            slips={other: best.risk} if best.kit != usual.kit else {},
        ),
    ]


@question(points=2)
def _same_money(data: Variant) -> Keys:
    best = best_within(_watermaker(data), data.voyage, _bought(data, customary).cost)
    hint = "Find the least loss among the kits that cost no more than the customary one."
    return [Probability("best_risk", best.risk, hint=hint)]


@question(points=2)
def _other_indices(data: Variant) -> Keys:
    best = _bought(data, direct)
    whole = exact(_watermaker(data), best.kit)
    slips = {"That is Q at the voyage's end. Average over the voyage.": best.risk}
    return [
        Probability(
            "unavailability",
            whole.long_run_unavailability,
            hint="Multiply the types' reliabilities at each time, and then average.",
            slips=slips,
        ),
        Hours("mttf", whole.mttf, hint="Use (5.7)."),
    ]


@question(points=3)
def _two_lines(data: Variant) -> Keys:
    lines = map(Series, units("pump", 2), units("filter", 2))
    system = System([_part(data, "pump", 2, 2), _part(data, "filter", 2, 2)], Parallel(*lines))
    bound, bare = (
        float(exact(system, {"pump": 1, "filter": stock}).reliability(data.voyage))
        for stock in (60, 0)
    )
    best = optimize(system, Reliability(data.voyage), budget=data.budget)
    return [
        Probability(
            "branch_bound",
            bound,
            hint="With unlimited filters, no filter is ever missing.",
            slips={"That is with no spare filters. A bound gives them without limit.": bare},
        ),
        Probability(
            "lines_reliability",
            best.value,
            hint="For each number of pumps, spend the rest on filters.",
        ),
    ]


LAB = LabDefinition(
    9,
    _PARAMETERS,
    [_plain_loss, _pair_loss, _direct, _customary, _same_money, _other_indices, _two_lines],
    written_points=3,
)
