"""Lab 1: a ship's kit. The data are invented."""

import math
from collections.abc import Callable
from itertools import product

from scipy import special

from ...._models.emergency_formulas import emergency_shortage
from ...._models.shortage_formulas import periodic_shortage, top_up_shortage
from ...._models.strategies import Continuous, Emergency, Level, Periodic
from ...answers.function_key import FunctionKey
from ...answers.keys import Hours, Key, Probability, Rate
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import between, random_cases
from ...labs.variants import Parameter, Variant
from .calculators import rate_kit
from .slips import least_spares, shortage_key, stock_key

_PARAMETERS = (
    Parameter("period", "Time between calls at the home port, h", range(3600, 5201, 20)),
    Parameter("injector_life", "Injector: mean life, h", range(12000, 24001, 50)),
    Parameter("installed", "Injectors installed", (14, 15, 16)),
    Parameter("required", "Injectors required", (10, 11, 12)),
    Parameter("load", "Load on a reserve injector", [n / 100 for n in range(20, 61)]),
    Parameter("allowed", "Injectors: shortage allowed", (0.002, 0.003, 0.005)),
    Parameter("seal_rate", "Seals: demands per hour", [n / 1e5 for n in range(150, 301)]),
    Parameter("seal_spares", "Seals: spares", (3, 4)),
    Parameter("filter_rate", "Filters: demands per hour", [n / 1e5 for n in range(250, 451)]),
    Parameter("filter_spares", "Filters: spares", (7, 8)),
    Parameter("filter_level", "Filters: reorder level", (4, 5)),
    Parameter("delivery_time", "Mean time of an ordinary delivery, h", range(340, 481, 2)),
    Parameter("board_rate", "Radar boards: demands per hour", [n / 1e6 for n in range(200, 401)]),
    Parameter("board_spares", "Radar boards: spares", (2, 3)),
    Parameter("urgent_time", "Mean time of an emergency delivery, h", range(60, 121)),
)


def _injector_rate(data: Variant) -> float:
    units = data.required + data.load * (data.installed - data.required)
    return float(units / data.injector_life)


def _injector_spares(data: Variant) -> int:
    return least_spares(_injector_rate(data), Periodic(period=data.period), data.allowed)


def _urgent(data: Variant) -> Emergency:
    return Emergency(period=data.period, delivery_time=data.urgent_time)


def _by_level(demand: float, spares: int, level: int) -> float:
    return rate_kit(demand, Level(reorder_level=level, delivery_time=1), spares).unavailability


@question(points=2)
def _demand(data: Variant) -> Keys:
    rate, life = _injector_rate(data), data.injector_life
    slips = {
        "That counts the reserves as hot: you used n for k + α(n − k).": data.installed / life,
        "That leaves out the reserves, which fail too.": data.required / life,
        "That is for one injector. All of them draw on the kit.": 1 / life,
    }
    per_period = {text: wrong * data.period for text, wrong in slips.items()}
    per_period["The period is not a year. Use data.period."] = rate * 8760
    return [
        Rate("injector_rate", rate, hint="A reserve counts as α of a unit.", slips=slips),
        Key("injector_demand", rate * data.period, hint="It is Λ times T.", slips=per_period),
    ]


@question(points=3)
def _periodic_function(data: Variant) -> Keys:
    demands = 0.3, _injector_rate(data) * data.period, 12
    cases = [{"rho": rho, "spares": stock} for rho, stock in product(demands, (0, 1, 3, 6))]
    slips: dict[str, Callable[..., object]] = {
        "Your sum stops one term early: it must include i = L.": lambda rho, stock: (
            periodic_shortage(rho, stock - 1) if stock else 1
        ),
        "Your sum has one term too many: that is for L + 1 spares.": lambda rho, stock: (
            periodic_shortage(rho, stock + 1)
        ),
        "That is the chance of being short at the period's end. Average over the period.": (
            lambda rho, stock: special.gammainc(stock + 1, rho)
        ),
    }
    hint = "SciPy's gammainc takes the count first and ρ second."
    unseen = random_cases(rho=between(0.5, 12), spares=range(7))
    return [
        FunctionKey(
            "periodic_shortage",
            periodic_shortage,
            cases=cases,
            hint=hint,
            slips=slips,
            unseen=unseen,
        )
    ]


@question(points=2)
def _periodic_stock(data: Variant) -> Keys:
    least, demand = _injector_spares(data), _injector_rate(data) * data.period
    share = periodic_shortage(demand, least)
    slips = {
        "That is the share of time. Multiply by the period.": share,
        "That is for a year, not a period.": share * 8760,
    }
    if share < 0.99 * data.allowed:
        text = "That is the time allowed, not the time that your stock gives."
        slips[text] = data.allowed * data.period
    hours = Hours("hours_short", share * data.period, hint="It is T(1 − K).", slips=slips)
    return [stock_key("injector_spares", least), hours]


@question(points=2)
def _continuous(data: Variant) -> Keys:
    strategy, spares = Continuous(delivery_time=data.delivery_time), data.seal_spares
    single = Level(reorder_level=spares - 1, delivery_time=data.delivery_time)
    hint = "Use Erlang's formula, with ρ the mean demand in one delivery time."
    return [
        shortage_key(
            "seal_shortage", data.seal_rate, strategy, spares, hint, one_order_at_a_time=single
        )
    ]


@question(points=3)
def _level_function(data: Variant) -> Keys:
    demands = data.filter_rate * data.delivery_time, 0.4
    pairs = (1, 0), (5, 1), (3, 2), (4, 2), (data.filter_spares, data.filter_level), (9, 6)
    cases = [
        {"rho": rho, "spares": stock, "level": level}
        for rho, (stock, level) in product(demands, pairs)
    ]
    slips: dict[str, Callable[..., object]] = {
        "That is the closed form, which holds only for L ≥ 2m + 1. Solve the chain.": (
            lambda rho, stock, m: 1 / (1 + (stock - m) * (1 + rho) ** (m + 1) / rho ** (m + 2))
        ),
        "That is with top-up. A delivery brings only L − m units.": top_up_shortage,
    }
    hint = "The states run from 0 to L + 1, and an order is open from state L − m on."
    unseen = random_cases(
        rho=between(0.4, 2), spares=range(1, 10), level=lambda case: range(case["spares"])
    )
    return [
        FunctionKey("level_shortage", _by_level, cases=cases, hint=hint, slips=slips, unseen=unseen)
    ]


@question(points=2)
def _emergency(data: Variant) -> Keys:
    rate, spares = data.board_rate, data.board_spares
    exact = rate_kit(rate, _urgent(data), spares).unavailability
    one, two = (
        emergency_shortage(
            demand_rate=rate,
            spares=spares,
            period=data.period,
            delivery_time=data.urgent_time,
            exponentials=count,
        )
        for count in (1, 2)
    )
    slips = {"Divide the other way round.": exact / one, "That has two exponentials.": two / exact}
    hint = "Average the probability of state L + 1 over the period."
    periodic = Periodic(period=data.period)
    return [
        shortage_key("board_shortage", rate, _urgent(data), spares, hint, no_deliveries=periodic),
        Key("error_ratio", one / exact, hint="The time constant is a₁/a₀.", slips=slips),
    ]


@question(points=3)
def _whole_kit(data: Variant) -> Keys:
    by_level = Level(reorder_level=data.filter_level, delivery_time=data.delivery_time)
    types = [
        rate_kit(_injector_rate(data), Periodic(period=data.period), _injector_spares(data)),
        rate_kit(data.seal_rate, Continuous(delivery_time=data.delivery_time), data.seal_spares),
        rate_kit(data.filter_rate, by_level, data.filter_spares),
        rate_kit(data.board_rate, _urgent(data), data.board_spares),
    ]
    loss, rate = sum(t.insufficiency for t in types), sum(t.demand_rate for t in types)
    delays = sum(t.mean_delay for t in types)
    mean = {"That is the mean of the four. Multiply them.": sum(t.availability for t in types) / 4}
    slips = {
        "That adds the types' delays. Weight them by their demand.": delays,
        "Use −ln K, not 1 − K.": -math.expm1(-loss) / rate,
    }
    if not math.isclose(delays / 4, loss / rate, rel_tol=0.01):
        slips["Weight the types' delays by their demand."] = delays / 4
    return [
        Probability("kit_availability", math.exp(-loss), hint="Multiply the four K.", slips=mean),
        Hours("mean_delay", loss / rate, hint="Divide −ln K by the total demand.", slips=slips),
    ]


LAB = LabDefinition(
    1,
    _PARAMETERS,
    [
        _demand,
        _periodic_function,
        _periodic_stock,
        _continuous,
        _level_function,
        _emergency,
        _whole_kit,
    ],
    written_points=3,
)
