"""Lab 6: a helicopter for the ship. The data are invented."""

from collections.abc import Callable
from itertools import count, product

from scipy import special

from ...._models.parts import Part
from ...answers.function_key import FunctionKey
from ...answers.keys import Hours, Key, Probability, Whole
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import between, random_cases
from ...labs.variants import Parameter, Variant
from .race import TRIGGERS, flights, group, mean_calls, race_lost, rated, unreliability

_PARAMETERS = (
    Parameter("period", "Time between calls at the home port, h", range(3600, 5201, 20)),
    Parameter("delivery_time", "Mean time of a delivery by helicopter, h", range(60, 141)),
    Parameter("pump_rate", "One pump: failures per hour", [n / 1e6 for n in range(120, 261)]),
    Parameter("pumps", "Pumps installed; all but one are required", (3, 4, 5)),
    Parameter("pump_spares", "Pumps: spares", (2, 3)),
    Parameter("board_rate", "Radar boards: demands per hour", [n / 1e6 for n in range(450, 801)]),
    Parameter("board_spares", "Radar boards: spares", (2, 3)),
    Parameter("allowed", "Radar boards: unreliability allowed", (0.005, 0.008, 0.01)),
    Parameter("holding_cost", "Cost of holding a board for a period", range(900, 1801, 10)),
    Parameter("flight_cost", "Cost of a completed flight", range(8000, 16001, 100)),
)


def _pumps(data: Variant, trigger: str) -> Part:
    units = data.pumps
    return group(data.pump_rate, units, units - 1, trigger, data.delivery_time, data.period)


def _boards(data: Variant, trigger: str) -> Part:
    return group(data.board_rate, 1, 1, trigger, data.delivery_time, data.period)


@question(points=2)
def _race(data: Variant) -> Keys:
    late, early = (race_lost(_pumps(data, when), 1) for when in ("unfilled", "empty"))
    full, hint = early / late, "Each round is lost with probability λⱼ/(λⱼ + μ)."
    late_slips = {"At the call one position is already empty.": full}
    early_slips = {
        "That is only the first round. The reserve gives a second.": full,
        "The second round is run with one pump fewer.": full**2,
        "The first round is run with all the pumps.": late**2,
    }
    return [
        Probability("lost_late", late, hint=hint, slips=late_slips),
        Probability("lost_early", early, hint=hint, slips=early_slips),
    ]


@question(points=2)
def _calls_function(data: Variant) -> Keys:
    demands = 0.4, data.pumps * data.pump_rate * data.period, 15
    cases = [{"rho": rho, "call": call} for rho, call in product(demands, (1, 2, 4))]
    slips: dict[str, Callable[..., object]] = {
        "That counts only the first call.": lambda rho, call: special.gammainc(call, rho),
        "Demands left over at the end make no call.": lambda rho, call: rho / call,
    }
    hint = "Sum over the multiples of `call`, and take enough terms for a large ρ."
    unseen = random_cases(rho=between(0.4, 15), call=range(1, 5))
    return [
        FunctionKey("mean_calls", mean_calls, cases=cases, hint=hint, slips=slips, unseen=unseen)
    ]


@question(points=3)
def _unreliability_function(data: Variant) -> Keys:
    def part(spares: int, call: int) -> Part:
        return _pumps(data, TRIGGERS[call - spares])

    def right(spares: int, call: int) -> float:
        return unreliability(part(spares, call), spares, data.period)

    cases = [{"spares": n, "call": n + later} for n, later in product((1, 2, 4), range(3))]
    slips: dict[str, Callable[..., object]] = {
        "That is the chance of being down at the end. Let nothing leave the down state.": (
            lambda spares, call: rated(part(spares, call), spares).unavailability(
                data.period - 1e-6
            )
        ),
        "Your order opens one state late. It is open in state `call` too.": (
            lambda spares, call: right(spares, min(call + 1, spares + 2))
        ),
    }
    hint = "The states run from 0 to L + 2, and the last failure comes at a lower rate."
    unseen = random_cases(
        spares=(3, 5, 6), call=lambda case: range(case["spares"], case["spares"] + 3)
    )
    return [
        FunctionKey("pump_unreliability", right, cases=cases, hint=hint, slips=slips, unseen=unseen)
    ]


@question(points=2)
def _rare_calls(data: Variant) -> Keys:
    part, spares = _pumps(data, "empty"), data.pump_spares
    exact, demand = unreliability(part, spares, data.period), part.demand_rate * data.period
    bound = mean_calls(demand, spares) * race_lost(part, spares)
    late = unreliability(_pumps(data, "unfilled"), spares, data.period)
    hint = "The shelf is empty in state L."
    slips = {"That is for a call at the first unfilled demand.": late}
    first = float(special.gammainc(spares, demand)) * race_lost(part, spares)
    bound_slips = {"That counts only the first call.": first, "That is the exact value.": exact}
    return [
        Probability("pump_risk", exact, hint=hint, slips=slips),
        Probability("pump_bound", bound, hint=hint, slips=bound_slips),
    ]


@question(points=3)
def _late_call(data: Variant) -> Keys:
    part, spares = _boards(data, "unfilled"), data.board_spares
    result, risk = rated(part, spares), unreliability(part, spares, data.period)
    share = result.long_run_unavailability
    risk_slips = {
        "That is the share of time down, not the chance of a stop.": share,
        "The stop comes at demand L + 1, not L.": unreliability(part, spares - 1, data.period),
    }
    hours_slips = {"That is the share of time. Multiply by the period.": share}
    life_slips = {"The area under R in one period is less than T.": data.period / risk}
    return [
        Probability("board_risk", risk, hint="What is the head start?", slips=risk_slips),
        Hours("board_mttf", result.mttf, hint="Use the chain that absorbs.", slips=life_slips),
        Hours("board_hours", share * data.period, hint="Use the full chain.", slips=hours_slips),
    ]


@question(points=3)
def _early_call(data: Variant) -> Keys:
    early, late = _boards(data, "empty"), _boards(data, "unfilled")
    least, many = (
        next(n for n in count(1) if unreliability(part, n, data.period) <= data.allowed)
        for part in (early, late)
    )
    flown, stock = flights(early, least, data.period), data.holding_cost * least
    in_down_state = rated(early, least).long_run_unavailability * data.period / data.delivery_time
    slips = {"An order is open at the empty shelf too, not only when down.": in_down_state}
    stock_slips = {"That is for a call at the first unfilled demand.": many}
    cost_slips = {"Add the flights.": stock, "Add the stock.": data.flight_cost * flown}
    cost, hint = stock + data.flight_cost * flown, "H is μ times the hours with an order open."
    return [
        Whole("least_boards", least, hint="Raise L until Q is small enough.", slips=stock_slips),
        Key("board_flights", flown, hint=hint, slips=slips),
        Key("board_cost", cost, hint=hint, slips=cost_slips),
    ]


@question(points=2)
def _fixed_time(data: Variant) -> Keys:
    units, demand = data.pumps, data.pump_rate * data.delivery_time
    lost = float(special.bdtrc(1, units, -special.expm1(-demand)))
    usual = race_lost(_pumps(data, "empty"), 1)
    slips = {
        "That is for an exponential time.": usual,
        "That is the first term only. Use the binomial law.": units * (units - 1) * demand**2 / 2,
        "One failure does not stop the group.": -float(special.expm1(-units * demand)),
    }
    hint, reverse = "At least two pumps must fail.", {"Divide the other way round.": lost / usual}
    return [
        Probability("lost_fixed", lost, hint=hint, slips=slips),
        Key("punctuality_gain", usual / lost, hint=hint, slips=reverse),
    ]


LAB = LabDefinition(
    6,
    _PARAMETERS,
    [
        _race,
        _calls_function,
        _unreliability_function,
        _rare_calls,
        _late_call,
        _early_call,
        _fixed_time,
    ],
    written_points=3,
)
