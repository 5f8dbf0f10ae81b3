"""The keys to chapter 4's exercises."""

from itertools import product

import numpy as np

from ...._models.structures.gates import KOutOfN, Parallel, Series
from ...._models.structures.network import Network
from ...._models.structures.tree import Branch, Tree
from ...answers.exercise import exercise
from ...answers.keys import Key, Probability, Whole
from .calculators import BRIDGE, NO_TIE, PERFECT_TIE, risk_from_paths


@exercise("4.1")
def gyroscopes() -> list[Key]:
    risks = {k: float(KOutOfN(k, *"1234").unreliability(1e-5)) for k in (2, 3)}
    swap = "That swaps k with n − k + 1: k must work, and n − k + 1 failures stop the group."
    return [
        Probability(
            f"Q if {k} must work",
            risks[k],
            hint="Count the minimal cuts, and add their probabilities.",
            slips={swap: risks[5 - k], "That is one cut. There are several.": 1e-5 ** (5 - k)},
        )
        for k in (3, 2)
    ]


@exercise("4.2")
def padded_paths() -> list[Key]:
    structure = Parallel(Series("1", "2"), "3")
    right = risk_from_paths(structure, dict.fromkeys(structure.elements, 0.1))
    padded = right * (1 - 0.9**2) ** 2 * (1 - 0.9**3)
    hint = "Multiply the probabilities that each path is broken."
    return [
        Whole(
            "Minimal paths",
            len(structure.minimal_paths()),
            hint="Strike out each path that contains another.",
            slips={"Those are all the paths, minimal or not.": 5},
        ),
        Probability(
            "Bound on Q, minimal paths", right, hint=hint, slips={"That uses all five.": padded}
        ),
        Probability(
            "Bound on Q, all five", padded, hint=hint, slips={"That uses the minimal ones.": right}
        ),
    ]


@exercise("4.3")
def fire_pumps() -> list[Key]:
    def reliability(required: int, supplies: str) -> float:
        lines = (Series(pump, supply) for pump, supply in zip("123", supplies, strict=True))
        p = dict.fromkeys("123", 0.9) | dict.fromkeys(supplies, 0.95)
        return float(KOutOfN(required, *lines).reliability(p))

    slips = {
        "That gives each pump a supply of its own. Supply A is repeated.": reliability(2, "ABC"),
        "That is given that A works. Multiply by its probability.": reliability(2, "AAB") / 0.95,
        "That is for one pump required.": reliability(1, "AAB"),
    }
    return [Probability("Reliability", reliability(2, "AAB"), hint="Pivot on A.", slips=slips)]


@exercise("4.4")
def one_way_tie() -> list[Key]:
    network = Network(BRIDGE.links, source="in", sink="out", directed=True)
    slips = {
        "That is for a tie that works both ways.": float(BRIDGE.reliability(0.8)),
        "That is with no tie.": float(NO_TIE.reliability(0.8)),
        "That takes the paths as independent, but they share links.": 1
        - risk_from_paths(network, dict.fromkeys(network.elements, 0.2)),
    }
    return [
        Whole(
            "Minimal cuts of two links",
            sum(len(cut) == 2 for cut in network.minimal_cuts()),
            hint="A cut must meet all three paths.",
            slips={"That is the two-way bridge. One of its larger cuts has shrunk.": 2},
        ),
        Probability(
            "Reliability",
            float(network.reliability(0.8)),
            hint="One of the bridge's five disjoint terms is lost.",
            slips=slips,
        ),
    ]


@exercise("4.5")
def covariance() -> list[Key]:
    first, second = Series("1", "3"), Series("1", "4", "5")
    both = float(Series(first, second).reliability(0.9))
    apart = float(first.reliability(0.9) * second.reliability(0.9))
    slips = {"That is the probability of both. Subtract the product.": both}
    hint = "Link 1 counts only once in the probability that both paths work."
    return [Key("Covariance of the two paths", both - apart, hint=hint, slips=slips)]


@exercise("4.6")
def three_panels() -> list[Key]:
    root = Branch("board", *(Branch(panel, f"{panel}1", f"{panel}2") for panel in "ABC"))
    trees = {k: Tree(root, outputs=k) for k in (3, 4, 5)}
    p = dict.fromkeys(trees[4].elements, 0.9) | dict.fromkeys("ABC", 0.95) | {"board": 1}
    enough = {k: float(tree.reliability(p)) for k, tree in trees.items()}
    slips = {
        "That takes the six outputs as independent, but they share panels.": float(
            KOutOfN(4, *"123456").reliability(0.95 * 0.9)
        ),
        "That is for exactly four. Add five and six.": enough[4] - enough[5],
        "That is for at least three: k swapped with n − k + 1.": enough[3],
    }
    hint = "Cube one panel's polynomial."
    return [Probability("Reliability", enough[4], hint=hint, slips=slips)]


@exercise("4.7")
def signatures() -> list[Key]:
    holes = np.array([0.9, 0.06, 0.03, 0.008, 0.002])
    q = float(holes @ np.arange(5)) / 4
    keys: list[Key] = []
    for label, structure in (("no tie", NO_TIE), ("a perfect tie", PERFECT_TIE)):
        table = structure.survival_signature()
        lost = np.indices(table.shape).sum(axis=0)
        signature = np.array([table[lost == f].mean() for f in range(5)])
        slips = {
            "That takes the positions as independent.": float(structure.unreliability(q)),
            "That lets any two holes stop it. Some pairs leave a path.": holes[2:].sum(),
        }
        hint = "Of the six pairs of holes, count those that are cuts."
        keys.append(Probability(f"Q with {label}", holes @ (1 - signature), hint=hint, slips=slips))
    return keys


@exercise("4.8")
def refit() -> list[Key]:
    q = dict(zip("12345", (0.2, 0.1, 0.05, 0.05, 0.3), strict=True))
    offers = (({"1": 0.1}, 3000), ({"2": 0.1 * 0.3}, 6000), ({"5": 0.0}, 2000))
    plans = []
    for taken in product((False, True), repeat=len(offers)):
        chosen = [offer for offer, take in zip(offers, taken, strict=True) if take]
        changes = {link: chance for change, _ in chosen for link, chance in change.items()}
        plans.append((sum(price for _, price in chosen), float(BRIDGE.unreliability(q | changes))))
    cost, risk = min(plan for plan in plans if plan[1] <= 0.014)
    alone = dict(plans)
    added = {"That adds the two gains. Recompute Q.": alone[3000] + alone[2000] - alone[0]}
    dearer = {"The second link is enough, but there is a cheaper way.": 6000}
    return [
        Key("Least cost", cost, hint="Try the offers in pairs too.", slips=dearer),
        Probability("Its Q", risk, hint="Put the new values into the bridge.", slips=added),
    ]
