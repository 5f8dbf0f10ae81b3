"""Lab 10: a fleet's ports and their depot. The data are invented."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

import numpy as np

from ...._models.echelons.splits import best_splits
from ...._numerics import counts
from ...answers.function_key import FunctionKey
from ...answers.keys import Hours, Key, Probability, Rate, Whole
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import between, random_cases
from ...labs.variants import Parameter, Variant
from .networks import Bases, one_store

_PARAMETERS = (
    Parameter("ports", "Ports", (4, 5, 6)),
    Parameter("demand_rate", "Demands per hour at each port", [n / 1e6 for n in range(500, 901)]),
    Parameter("local_share", "Share repaired in port", [n / 100 for n in range(15, 41)]),
    Parameter("repair_time", "Mean time of a repair in port, h", range(100, 201, 2)),
    Parameter("shipping", "Shipping time from the depot, h", range(40, 101)),
    Parameter("turnaround", "Mean turnaround of the factory, h", range(1100, 1701, 10)),
    Parameter("depot_spares", "Present stock at the depot", (2, 3)),
    Parameter("port_spares", "Present stock at each port", (1, 2)),
    Parameter("total", "Spares in all, after the refit", (11, 12, 13, 14)),
)


def _fleet(data: Variant) -> Bases:
    times = data.repair_time, data.shipping, data.turnaround
    return Bases(data.ports, data.demand_rate, data.local_share, *times)


def _depot_rate(data: Variant) -> float:
    return float(data.ports * data.demand_rate * (1 - data.local_share))


def _backorders(mean: float, spares: int, variance: float | None = None) -> float:
    spread = 0.0 if variance is None else variance / mean - 1
    pipeline = counts.negative_binomial(np.array([mean]), np.array([spread]))
    return float(counts.mean_excesses(pipeline, spares)[0, -1])


@question(points=2)
def _flows(data: Variant) -> Keys:
    rate = _depot_rate(data)
    slips = {
        "Units repaired in port never reach the depot.": data.ports * data.demand_rate,
        "That is from one port.": rate / data.ports,
    }
    pipelines = {text: wrong * data.turnaround for text, wrong in slips.items()}
    return [
        Rate("depot_rate", rate, hint="Add up what the ports pass on.", slips=slips),
        Key("depot_pipeline", rate * data.turnaround, hint="Use Palm's theorem.", slips=pipelines),
    ]


@question(points=2)
def _poisson_function(data: Variant) -> Keys:
    means = 0.4, _depot_rate(data) * data.turnaround, 9
    cases = [{"mean": mean, "spares": stock} for mean, stock in product(means, (0, 1, 3, 5))]
    slips: dict[str, Callable[..., object]] = {
        "That is the chance that something waits. Count how many wait.": lambda mean, stock: (
            one_store(mean, 1, stock + 1).miss_rate
        ),
        "That is for one spare more.": lambda mean, stock: _backorders(mean, stock + 1),
    }
    hint = "With no spares, the backorders are the whole pipeline."
    unseen = random_cases(mean=between(0.4, 9), spares=range(6))
    return [
        FunctionKey("backorders", _backorders, cases=cases, hint=hint, slips=slips, unseen=unseen)
    ]


@question(points=2)
def _depot(data: Variant) -> Keys:
    depot, more = (
        one_store(_depot_rate(data), data.turnaround, data.depot_spares + extra) for extra in (0, 1)
    )
    fill = {"That includes X = L, when the shelf is empty.": more.fill_rate}
    delay = {"Divide by the depot's rate, not a port's.": depot.backorders / data.demand_rate}
    return [
        Probability("depot_fill_rate", depot.fill_rate, hint="It is P(X < L).", slips=fill),
        Hours("depot_delay", depot.mean_delay, hint="Use Little's law.", slips=delay),
    ]


@question(points=2)
def _metric(data: Variant) -> Keys:
    fleet, stock = _fleet(data), (data.depot_spares, data.port_spares)
    port = fleet.rate(*stock, "metric").stores["Base"]
    wrong = {
        "That leaves out the wait at the depot.": fleet.rate(60, stock[1], "metric"),
        "That leaves out the repairs in port.": (
            replace(fleet, repair_time=0).rate(*stock, "metric")
        ),
    }
    means = {text: other.stores["Base"].pipeline_mean for text, other in wrong.items()}
    totals = {text: data.ports * other.stores["Base"].backorders for text, other in wrong.items()}
    totals["That is for one port."] = port.backorders
    hint = "Add repair, shipping and the port's share of the depot's backorders."
    return [
        Key("port_pipeline", port.pipeline_mean, hint=hint, slips=means),
        Key("metric_total", data.ports * port.backorders, hint="Add the ports'.", slips=totals),
    ]


@question(points=3)
def _spread_function(_: Variant) -> Keys:
    pipelines = (0.5, 0.5), (0.5, 0.7), (2, 2.1), (3, 7.5)
    cases = [
        {"mean": mean, "spares": stock, "variance": variance}
        for (mean, variance), stock in product(pipelines, (0, 1, 4))
    ]
    slips: dict[str, Callable[..., object]] = {
        "That is the Poisson figure. Use the variance.": lambda mean, stock, _: _backorders(
            mean, stock
        ),
        "That is for one spare more.": lambda mean, stock, variance: _backorders(
            mean, stock + 1, variance
        ),
    }
    hint = "Build the probabilities by (10.11), and then use (10.3)."
    unseen = random_cases(
        mean=between(0.5, 3),
        spares=range(5),
        variance=lambda case: between(1.1 * case["mean"], 2 * case["mean"]),
    )
    return [
        FunctionKey(
            "spread_backorders", _backorders, cases=cases, hint=hint, slips=slips, unseen=unseen
        )
    ]


@question(points=3)
def _vari_metric(data: Variant) -> Keys:
    fleet, stock = _fleet(data), (data.depot_spares, data.port_spares)
    port = fleet.rate(*stock, "vari-metric").stores["Base"]
    totals = {
        "That is METRIC's figure.": fleet.backorders(*stock, "metric"),
        "That is for one port.": port.backorders,
    }
    poisson = {"That is the mean, which is METRIC's variance.": port.pipeline_mean}
    hint = "You need the variance of the depot's backorders, not of its pipeline."
    return [
        Key("port_variance", port.pipeline_variance, hint=hint, slips=poisson),
        Key("vari_total", data.ports * port.backorders, hint="Add the ports'.", slips=totals),
    ]


@question(points=3)
def _best_split(data: Variant) -> Keys:
    item = _fleet(data).item
    depot, *ports = item.stores
    no_depot = replace(item, stores=[replace(depot, barred=True), *ports])
    best, flat = (best_splits(i, up_to=data.total, method="vari-metric") for i in (item, no_depot))
    metric = {
        "That is by METRIC.": best_splits(item, up_to=data.total, method="metric").backorders[-1]
    }
    hint = "Try every depot stock, and spread the rest as evenly as possible."
    return [
        Whole("best_depot", best.stocks[-1]["Depot"], hint=hint),
        Key("best_total", best.backorders[-1], hint=hint, slips=metric),
        Key("ports_only", flat.backorders[-1], hint="An empty depot leaves Poisson pipelines."),
    ]


LAB = LabDefinition(
    10,
    _PARAMETERS,
    [_flows, _poisson_function, _depot, _metric, _spread_function, _vari_metric, _best_split],
    written_points=3,
)
