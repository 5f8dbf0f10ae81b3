"""Lab 5: a ship between calls at its home port. The data are invented."""

from collections.abc import Callable
from itertools import product

from ...._models.exact.performance import Performance, exact
from ...._models.parts import Part
from ...._models.strategies import Periodic
from ...._models.structures.gates import KOutOfN, Parallel, Series
from ...._models.system import System
from ...answers.function_key import FunctionKey
from ...answers.keys import Hours, Key, Probability, Whole
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import between, random_cases
from ...labs.variants import Parameter, Variant
from .systems import POSITIONS, least_stock, rate_group, rate_structure

_PARAMETERS = (
    Parameter("period", "Time between calls at the home port, h", range(4000, 4801, 10)),
    Parameter("charter", "Length of the charter, h", range(10600, 11401, 10)),
    Parameter("probes", "Probes installed, all required", (10, 11, 12)),
    Parameter("probe_life", "Probe: mean life, h", range(16000, 24001, 50)),
    Parameter("probe_spares", "Probes: spares", (3, 4)),
    Parameter("shelf_life", "Probe: mean life in a damp store, h", range(12000, 20001, 50)),
    Parameter("generator_life", "Generator: mean life, h", range(3000, 4601, 10)),
    Parameter("generator_spares", "Generators: spares", (1, 2)),
    Parameter("allowed", "Generators: unavailability allowed", (0.0005, 0.001, 0.002)),
    Parameter("pump_life", "Pump: mean life, h", range(7000, 12001, 20)),
    Parameter("pump_spares", "Pumps: spares", (3, 4)),
)
_COOLING = Series(Parallel(*POSITIONS[:2]), KOutOfN(2, *POSITIONS[2:5]))


def _probes(data: Variant, fewer: int = 0, storage_rate: float = 0) -> Performance:
    rate, count, spares = 1 / data.probe_life, data.probes, data.probe_spares - fewer
    return rate_group(rate, count, count, spares, data.period, storage_rate=storage_rate)


def _generators(data: Variant, spares: int, exactly: bool = True) -> Performance:
    return rate_group(1 / data.generator_life, 2, 1, spares, data.period, exactly=exactly)


def _hot_group(lives: float, installed: int, required: int, spares: int) -> float:
    return float(rate_group(lives, installed, required, spares, 1).reliability(1))


@question(points=2)
def _renewal(data: Variant) -> Keys:
    probes, rate = _probes(data), 1 / data.probe_life
    one = float(probes.reliability(data.period))
    first = {
        "That stops at L − 1 failures. The group survives L.": float(
            _probes(data, fewer=1).reliability(data.period)
        ),
        "That is the share of time up.": probes.long_run_availability,
    }
    second = {
        "That forgets the calls at the home port, which refill the shelf.": _hot_group(
            rate * data.charter, data.probes, data.probes, data.probe_spares
        ),
        "The unfinished period is not a power of R(T): it needs its own sum.": (
            one ** (data.charter / data.period)
        ),
    }
    whole, hint = float(probes.reliability(data.charter)), "Count the whole periods first."
    return [
        Probability("probes_period", one, hint="All the probes draw on the shelf.", slips=first),
        Probability("probes_charter", whole, hint=hint, slips=second),
    ]


@question(points=3)
def _group_function(data: Variant) -> Keys:
    shapes = (1, 1, 0), (2, 1, 0), (2, 1, 2), (3, 2, 1), (4, 2, 3), (5, 5, 2)
    cases = [
        {"x": x, "installed": n, "required": k, "spares": spares}
        for x, (n, k, spares) in product((0.3, data.period / data.generator_life), shapes)
    ]
    slips: dict[str, Callable[..., object]] = {
        "Your chain ends at the first unfilled demand. The reserves carry on.": (
            lambda x, n, _, spares: _hot_group(x, n, n, spares)
        ),
        "Your rate stays at nλ. It falls once the shelf is empty and units go missing.": (
            lambda x, n, k, spares: _hot_group(x, n, n, spares + n - k)
        ),
        "Your reserves are cold. Hot ones fail too.": (
            lambda x, n, k, spares: _hot_group(x, k, k, spares + n - k)
        ),
    }
    hint = "The group is down in state L + n − k + 1."
    unseen = random_cases(
        x=between(0.3, 1.5),
        installed=range(1, 6),
        required=lambda case: range(1, case["installed"] + 1),
        spares=range(4),
    )
    return [
        FunctionKey(
            "group_reliability", _hot_group, cases=cases, hint=hint, slips=slips, unseen=unseen
        )
    ]


@question(points=2)
def _indices(data: Variant) -> Keys:
    pair = _generators(data, data.generator_spares)
    risk = float(pair.unreliability(data.period))
    share = {"That is Q(T), the top of the tooth. Average over the period.": risk}
    life = {"That runs to the end of the period in which the stop comes.": data.period / risk}
    hint = "Average Q(t) over one period."
    return [
        Probability("generators_down", pair.long_run_unavailability, hint=hint, slips=share),
        Hours("generators_mttf", pair.mttf, hint="It is TA divided by Q(T).", slips=life),
    ]


@question(points=2)
def _product(data: Variant) -> Keys:
    calls = Periodic(period=data.period)
    parts = [
        Part("Probe", failure_rate=1 / data.probe_life, installed=data.probes, strategy=calls),
        Part("Set", failure_rate=1 / data.generator_life, installed=2, required=1, strategy=calls),
    ]
    both = exact(System(parts), {"Probe": data.probe_spares, "Set": data.generator_spares})
    types = _probes(data), _generators(data, data.generator_spares)
    share = {
        "That multiplies the averages. Average the product.": (
            1 - types[0].long_run_availability * types[1].long_run_availability
        ),
        "That adds the two shares, and counts the overlap twice.": sum(
            own.long_run_unavailability for own in types
        ),
    }
    life = {
        "Reciprocals of MTTFs add only for exponential lives.": (
            1 / sum(1 / own.mttf for own in types)
        )
    }
    hint = "Multiply the two R(t), and then integrate."
    return [
        Probability("both_down", both.long_run_unavailability, hint=hint, slips=share),
        Hours("both_mttf", both.mttf, hint=hint, slips=life),
    ]


@question(points=2)
def _storage(data: Variant) -> Keys:
    storage_rate = 1 / data.shelf_life
    damp = float(_probes(data, storage_rate=storage_rate).reliability(data.period))
    fastest = data.probes / data.probe_life + data.probe_spares * storage_rate
    slips = {
        "That is for a dry store.": float(_probes(data).reliability(data.period)),
        "Only the L − j spares still on the shelf can fail there.": _hot_group(
            fastest * data.period, 1, 1, data.probe_spares
        ),
    }
    hint = "Add the storage rate once for each spare still on the shelf."
    return [Probability("probes_damp", damp, hint=hint, slips=slips)]


@question(points=3)
def _signature(data: Variant) -> Keys:
    rate, spares = 1 / data.pump_life, data.pump_spares
    shared = float(rate_structure(_COOLING, rate, spares, data.period).reliability(data.period))
    x = rate * data.period
    slips = {
        "That gives each group the whole stock. They share it.": (
            _hot_group(x, 2, 1, spares) * _hot_group(x, 3, 2, spares)
        ),
        "That stops at the second hole, which is sometimes survived.": _hot_group(x, 5, 4, spares),
        "That survives every second hole. Weight it by Φ(2).": _hot_group(x, 5, 3, spares),
    }
    signature = float(_COOLING.survival_signature()[2])
    hint = "State L + f has f holes, and states 0 to L have none."
    return [
        Probability("two_holes", signature, hint="There are ten ways to lose two pumps."),
        Probability("cooling_period", shared, hint=hint, slips=slips),
    ]


@question(points=3)
def _purchase(data: Variant) -> Keys:
    def true(spares: int) -> float:
        return _generators(data, spares).long_run_unavailability

    def promised(spares: int) -> float:
        return _generators(data, spares, exactly=False).long_run_unavailability

    def stock_key(label: str, least: int) -> Key:
        slips = {
            "One fewer would do.": least + 1,
            "With that many, the requirement is just missed.": least - 1,
        }
        return Whole(label, least, hint="Raise L until U is small enough.", slips=slips)

    rough, needed = least_stock(promised, data.allowed), least_stock(true, data.allowed)
    slips = {
        "That is what the approximate method promises.": promised(rough),
        "That is for the stock that the exact method buys.": true(needed),
    }
    hint = "Put the approximate method's stock into the exact model."
    return [
        stock_key("approximate_spares", rough),
        stock_key("exact_spares", needed),
        Probability("really_down", true(rough), hint=hint, slips=slips),
    ]


LAB = LabDefinition(
    5,
    _PARAMETERS,
    [_renewal, _group_function, _indices, _product, _storage, _signature, _purchase],
    written_points=3,
)
