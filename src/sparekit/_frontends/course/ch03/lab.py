"""Lab 3: the cheapest kit for a ship. The data are invented."""

import math
from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from ...._models.optimization.frontier import frontier
from ...._models.optimization.indices import KitAvailability, MeanDelay
from ...._models.optimization.optimize import optimize
from ...._models.optimization.results import Optimum, Step
from ...._models.parts import Part
from ...._models.shortage_formulas import continuous_shortage, erlang_loss
from ...._models.strategies import Continuous
from ...._models.system import System
from ...._numerics.arrays import Floats
from ...answers.function_key import FunctionKey
from ...answers.keys import Hours, Key, Probability, Whole
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import between, random_cases
from ...labs.variants import Parameter, Variant

_TYPES = "seal", "injector", "pump", "board"
_PARAMETERS = (
    Parameter("seal_rate", "Seals: demands per hour", [n / 1e5 for n in range(300, 501)]),
    Parameter("injector_rate", "Injectors: demands per hour", [n / 1e5 for n in range(150, 301)]),
    Parameter("pump_rate", "Pumps: demands per hour", [n / 1e6 for n in range(500, 1001, 2)]),
    Parameter("board_rate", "Radar boards: demands per hour", [n / 1e6 for n in range(100, 251)]),
    Parameter("seal_price", "Price of a seal", range(181, 280)),
    Parameter("injector_price", "Price of an injector", range(600, 901, 5)),
    Parameter("pump_price", "Price of a pump", range(2000, 3001, 10)),
    Parameter("board_price", "Price of a radar board", range(9000, 14001, 50)),
    Parameter("delivery_time", "Mean delivery time, h", range(500, 801, 2)),
    Parameter("delay", "Mean delay allowed, h", [n / 20 for n in range(60, 181)]),
    Parameter("pair_budget", "Budget for seals and injectors alone", range(2000, 3001, 50)),
)


def _values(data: Variant, field: str) -> list[float]:
    return [getattr(data, f"{name}_{field}") for name in _TYPES]


def _ship(data: Variant, types: int = 4) -> System:
    strategy = Continuous(delivery_time=data.delivery_time)
    rows = zip(_TYPES[:types], _values(data, "rate"), _values(data, "price"), strict=False)
    return System([Part(name, failure_rate=r, price=c, strategy=strategy) for name, r, c in rows])


def _allowance(data: Variant) -> float:
    return float(data.delay * sum(_values(data, "rate")))


@lru_cache(maxsize=2)
def _solve(data: Variant, method: str) -> Optimum:
    return optimize(_ship(data), MeanDelay(), target=data.delay, method=method)


def _last_steps(data: Variant) -> tuple[Step, ...]:
    return (_solve(data, "marginal").steps or ())[-2:]


def _loss(demand: float, spares: int) -> float:
    return -math.log1p(-continuous_shortage(demand, spares))


def _gains(data: Variant, *kit: int) -> Floats:
    """Return the loss that each type's next spare removes."""
    demands = [rate * data.delivery_time for rate in _values(data, "rate")]
    return np.array(
        [_loss(rho, n) - _loss(rho, n + 1) for rho, n in zip(demands, kit, strict=True)]
    )


def _choice(data: Variant, *kit: int) -> int:
    return int(np.argmax(_gains(data, *kit) / _values(data, "price")))


def _clear_choice(data: Variant, *kit: int) -> bool:
    *_, second, first = sorted(_gains(data, *kit) / _values(data, "price"))
    return bool(first > 1.01 * second)


@question(points=2)
def _target(data: Variant) -> Keys:
    allowed = _allowance(data)
    slips = {"That uses the mean demand rate. Add the four rates.": allowed / 4}
    linear = {"That is 1 − u*. The allowance is −ln K.": 1 - allowed}
    return [
        Key("allowed", allowed, hint="Multiply the delay by the total demand rate.", slips=slips),
        Probability("least_K", math.exp(-allowed), hint="The allowance is −ln K.", slips=linear),
    ]


@question(points=2)
def _loss_function(data: Variant) -> Keys:
    demands = 0.2, data.seal_rate * data.delivery_time
    cases = [{"rho": rho, "spares": stock} for rho in demands for stock in (0, 1, 3, 5)]
    slips: dict[str, Callable[..., object]] = {
        "That is 1 − K. Return −ln K.": continuous_shortage,
        "That is ln K. Change its sign.": lambda rho, stock: -_loss(rho, stock),
        "Erlang's formula needs L + 1 lines, not L.": lambda rho, stock: (
            -math.log1p(-erlang_loss(stock, rho)) if stock else 0
        ),
    }
    hint = "The kit's chain has the states 0 to L + 1."
    unseen = random_cases(rho=between(0.3, 4), spares=range(6))
    return [FunctionKey("loss", _loss, cases=cases, hint=hint, slips=slips, unseen=unseen)]


@question(points=3)
def _one_step(data: Variant) -> Keys:
    kits = [(s, i, p, b) for s in (0, 4, 9) for i in (0, 3, 7) for p in (0, 3) for b in (0, 1)]
    cases = [dict(zip(("seals", "injectors", "pumps", "boards"), k, strict=True)) for k in kits]
    right = partial(_choice, data)
    slips: dict[str, Callable[..., object]] = {
        "That ignores the prices. Divide each gain by its price.": lambda *kit: np.argmax(
            _gains(data, *kit)
        ),
        "Number the types from 0.": lambda *kit: right(*kit) + 1,
    }
    hint = "A gain is the loss now, less the loss with one more spare."
    unseen = random_cases(
        seals=range(10),
        injectors=range(8),
        pumps=range(4),
        boards=range(3),
        where=partial(_clear_choice, data),
    )
    return [FunctionKey("next_type", right, cases=cases, hint=hint, slips=slips, unseen=unseen)]


@question(points=2)
def _marginal(data: Variant) -> Keys:
    before, last = _last_steps(data)
    early, hint = "That is one step short of the target.", "Buy until the loss is within u*."
    slips = {early: before.value, "That is the delay allowed, not your kit's.": data.delay}
    return [
        Whole("marginal_cost", last.cost, hint=hint, slips={early: before.cost}),
        Hours("marginal_delay", last.value, hint="Divide the loss by ΣΛ.", slips=slips),
    ]


@question(points=3)
def _one_merge(data: Variant) -> Keys:
    pairs = frontier(_ship(data, 2), KitAvailability(), budget=data.pair_budget)
    hint = "Keep a pair only if its loss is below that of every pair before it."
    counts = {"The empty kit counts too.": len(pairs) - 1}
    slips = {"That is 1 − K. Give the loss, −ln K.": 1 - pairs.values[-1]}
    return [
        Whole("pair_count", len(pairs), hint=hint, slips=counts),
        Key("pair_loss", -math.log(pairs.values[-1]), hint=hint, slips=slips),
    ]


@question(points=3)
def _optimum(data: Variant) -> Keys:
    best, marginal = _solve(data, "exact"), _solve(data, "marginal")
    other = {"That is the kit of marginal analysis.": marginal.cost}
    hint = "Merge all four types, and take the first pair within the allowance."
    budget = 0.75 * marginal.cost
    within = optimize(_ship(data), MeanDelay(), budget=budget).value
    slips = {"That is the loss. Divide it by ΣΛ.": within * sum(_values(data, "rate"))}
    return [
        Whole("best_cost", best.cost, hint=hint, slips=other if marginal.cost > best.cost else {}),
        Hours("cut_delay", within, hint="Take the last pair within the budget.", slips=slips),
    ]


@question(points=2)
def _lower_bound(data: Variant) -> Keys:
    last = _last_steps(data)[-1]
    price, loss = 1 / (last.gain_per_cost or 1), last.value * sum(_values(data, "rate"))
    charge = last.cost + price * loss
    upside_down = {"That is the gain per unit of cost. Take its reciprocal.": 1 / price}
    return [
        Key("nu", price, hint="Divide the last spare's price by its gain.", slips=upside_down),
        Key(
            "bound",
            charge - price * _allowance(data),
            hint="Add up the least charge of each type, and subtract νu*.",
            slips={"Subtract ν times the allowance.": charge},
        ),
    ]


LAB = LabDefinition(
    3,
    _PARAMETERS,
    [_target, _loss_function, _one_step, _marginal, _one_merge, _optimum, _lower_bound],
    written_points=3,
)
