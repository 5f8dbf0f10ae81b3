"""Lab 4: a ship's fire main. The data are invented."""

import math
from collections.abc import Callable, Sequence
from itertools import product

from ...._models.structures.base import Structure
from ...._models.structures.elements import Element, units
from ...._models.structures.gates import KOutOfN
from ...._models.structures.network import Network
from ...._models.structures.tree import Branch, Tree
from ...answers.function_key import FunctionKey
from ...answers.keys import Key, Probability, Whole
from ...labs.definition import Keys, LabDefinition, question
from ...labs.variants import Parameter, Variant
from .calculators import missing, risk_from_cuts, risk_from_paths, shared_risks


def _thousandths(first: int, last: int) -> list[float]:
    return [n / 1000 for n in range(first, last + 1)]


_PARAMETERS = (
    *(
        Parameter(f"q{i}", f"Valve {i}: failure probability", _thousandths(50, 180))
        for i in range(1, 7)
    ),
    *(
        Parameter(f"q{i}", f"Valve {i}: failure probability", _thousandths(200, 300))
        for i in (7, 8)
    ),
    Parameter("deck_q", "Deck valve: failure probability", _thousandths(40, 120)),
    Parameter("hydrant_q", "Hydrant: failure probability", _thousandths(30, 100)),
    Parameter("hydrants", "Hydrants on each of three decks", (3, 4)),
    Parameter("needed", "Hydrants required", (5, 6)),
    Parameter("rate", "New valve: failures per hour", [n / 1e7 for n in range(300, 501)]),
    Parameter("voyage", "Voyage, h", range(2400, 3601, 20)),
    Parameter("spares", "Spare new valves", (2, 3)),
)

_VALVES = units("Valve", 8)
_PIPES = ("in", "A"), ("in", "B"), ("A", "C"), ("B", "D"), ("C", "out"), ("D", "out")


def _main(ties: Sequence[tuple[str, str]], directed: bool = False) -> Network:
    links = [(*ends, valve) for ends, valve in zip((*_PIPES, *ties), _VALVES, strict=False)]
    return Network(links, source="in", sink="out", directed=directed)


_TIES = ("A", "B"), ("C", "D")
_MAIN, _ONE_WAY, _NO_TIES = _main(_TIES), _main(_TIES, directed=True), _main(())


def _chances(data: Variant, structure: Structure = _MAIN) -> dict[Element, float]:
    own = (valve for valve in _VALVES if valve in structure.elements)
    return {valve: getattr(data, f"q{valve.number}") for valve in own}


def _risk(data: Variant, structure: Structure = _MAIN) -> float:
    return float(structure.unreliability(_chances(data, structure)))


def _works(structure: Structure) -> Callable[..., object]:
    def works(*x: float) -> int:
        failed = {valve for valve, up in zip(_VALVES, x, strict=True) if not up}
        return int(structure.works(failed.intersection(structure.elements)))

    return works


@question(points=3)
def _structure_function(data: Variant) -> Keys:
    names = [f"x{valve.number}" for valve in _VALVES]
    cases = [dict(zip(names, x, strict=True)) for x in product((1, 0), repeat=len(names))]
    slips = {
        "That leaves out the cross-connections.": _works(_NO_TIES),
        "Water can pass through a cross-connection in either direction.": _works(_ONE_WAY),
    }
    hint = "Trace that state on the diagram. A route may use both cross-connections."
    return [FunctionKey("main_works", _works(_MAIN), cases=cases, hint=hint, slips=slips)]


@question(points=2)
def _enumeration(data: Variant) -> Keys:
    slips = {
        "That takes the paths as independent.": risk_from_paths(_MAIN, _chances(data)),
        "That is without the cross-connections.": _risk(data, _NO_TIES),
    }
    hint = "Add the probabilities of the states in which the main is down."
    plain = {"That is with the cross-connections.": _risk(data)}
    return [
        Probability("main_risk", _risk(data), hint=hint, slips=slips),
        Probability(
            "plain_risk", _risk(data, _NO_TIES), hint="Two lines of three remain.", slips=plain
        ),
    ]


@question(points=2)
def _cuts(data: Variant) -> Keys:
    q, cuts = _chances(data), _MAIN.minimal_cuts()
    counts = {
        "Some minimal cuts have four valves.": sum(len(cut) < 4 for cut in cuts),
        "Some minimal cuts include cross-connections.": sum(len(cut) < 3 for cut in cuts),
    }
    slips = {
        "That is the exact value, not the bound.": _risk(data),
        "That is the plain sum over the cuts. Use the product.": sum(
            math.prod(q[valve] for valve in cut) for cut in cuts
        ),
    }
    hint = "It is one minus the product, over the cuts, of the chance that the cut has not failed."
    return [
        Whole("cut_count", len(cuts), hint="No minimal cut contains another.", slips=counts),
        Probability("cut_bound", risk_from_cuts(_MAIN, q), hint=hint, slips=slips),
    ]


@question(points=3)
def _importance(data: Variant) -> Keys:
    found = _MAIN.importance(_chances(data))
    first, tie = found[_VALVES[0]], found[_VALVES[6]]
    top = max(valve.criticality for valve in found.values())
    return [
        Key(
            "birnbaum_1",
            first.birnbaum,
            hint="Find Q with the valve's q set to 1, and to 0.",
            slips={"Subtract the other way round.": -first.birnbaum},
        ),
        Key(
            "criticality_7",
            tie.criticality,
            hint="Multiply Birnbaum's importance by the valve's q, and divide by the main's Q.",
            slips={
                "That is Birnbaum's importance.": tie.birnbaum,
                "Divide by the main's Q.": tie.birnbaum * data.q7,
            },
        ),
        Key("top_criticality", top, hint="Give the value, not the number of the valve."),
    ]


@question(points=2)
def _hydrants(data: Variant) -> Keys:
    outlets = units("Hydrant", 3 * data.hydrants)
    decks = [Branch(deck, *outlets[i::3]) for i, deck in enumerate(units("Deck", 3))]
    q = {"Main": 0, "Deck": data.deck_q, "Hydrant": data.hydrant_q}

    def risk(outputs: int) -> float:
        return float(Tree(Branch("Main", *decks), outputs=outputs).unreliability(q))

    dry = 1 - (1 - data.deck_q) * (1 - data.hydrant_q)
    slips = {
        "That takes the hydrants as independent, but they share deck valves.": float(
            KOutOfN(data.needed, *outlets).unreliability(dry)
        ),
        "Exactly the required number is still enough.": risk(data.needed + 1),
    }
    hint = "Cube one deck's polynomial, and add the coefficients below the required number."
    return [Probability("hydrant_risk", risk(data.needed), hint=hint, slips=slips)]


@question(points=2)
def _signature(data: Variant) -> Keys:
    shares = _MAIN.survival_signature()
    slips: dict[str, Callable[..., object]] = {
        "That is for f valves working. Here f counts those missing.": lambda f: shares[8 - f],
        "That is the number of ways. Divide by the number of all sets of f valves.": lambda f: (
            shares[f] * math.comb(8, f)
        ),
    }
    cases, hint = [{"f": f} for f in range(9)], "Average φ over the states with f zeros."
    return [FunctionKey("signature", lambda f: shares[f], cases=cases, hint=hint, slips=slips)]


@question(points=3)
def _shared_stock(data: Variant) -> Keys:
    holes, fewer = (missing(8, data.rate, data.spares - n, data.voyage) for n in (0, 1))
    true, independent = shared_risks(_MAIN, holes)
    mean = float(holes @ range(9))
    empty = {
        "That is the mean number of holes. Divide by the positions.": mean,
        "That is with no spares.": -math.expm1(-data.rate * data.voyage),
    }
    slips = {
        "That takes the positions as independent.": independent,
        "That is for L − 1 spares. State j has j − L holes.": shared_risks(_MAIN, fewer)[0],
    }
    return [
        Probability("shared_risk", true, hint="Weight 1 − Φ(f) by P(f).", slips=slips),
        Probability("empty_chance", mean / 8, hint="Find the mean number of holes.", slips=empty),
        Probability(
            "independent_risk",
            independent,
            hint="Enumerate as in question 2, with one q for every valve.",
            slips={"That is the true value.": true},
        ),
    ]


LAB = LabDefinition(
    4,
    _PARAMETERS,
    [_structure_function, _enumeration, _cuts, _importance, _hydrants, _signature, _shared_stock],
    written_points=3,
)
