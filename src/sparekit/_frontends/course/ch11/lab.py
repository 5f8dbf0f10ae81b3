"""Lab 11: seals for a long voyage. The data are invented."""

from collections.abc import Callable
from functools import partial
from itertools import product

from scipy import stats

from ...._numerics.arrays import Floats
from ...answers.function_key import FunctionKey
from ...answers.keys import Hours, Probability, Whole
from ...labs.definition import Keys, LabDefinition, question
from ...labs.unseen import between, random_cases
from ...labs.variants import Parameter, Variant
from .weibull import by_stock, survival

_PARAMETERS = (
    Parameter("shape", "Seal: Weibull shape", [n / 50 for n in range(140, 181)]),
    Parameter("scale", "Seal: Weibull scale at work, h", range(1700, 2301, 5)),
    Parameter("kappa", "Seal: load in the dry store, κ", [n / 500 for n in range(40, 91)]),
    Parameter("damp_life", "Seal: mean life in the damp locker, h", range(15000, 30001, 100)),
    Parameter("wait", "Time in the damp locker, h", range(1000, 2001, 10)),
    Parameter("age", "Age of a repaired seal, h", range(500, 901, 5)),
    Parameter("board_life", "Board: mean life, h", range(4500, 6001, 10)),
    Parameter("short", "The short voyage, h", range(550, 701, 5)),
    Parameter("long", "The long voyage, h", range(3800, 4401, 10)),
    Parameter("target", "Seals: reliability required", (0.95, 0.98, 0.99)),
    Parameter("slots", "Spares that the store can hold", (4, 5)),
)
_COLD = "That is for a cold shelf. A spare called at y is already κy old."
_MOST = 12


def _seals(data: Variant, t: float) -> Floats:
    return by_stock(t, data.shape, data.scale, data.kappa, _MOST)


def _splits(data: Variant, t: float) -> Floats:
    """Return the pump's reliability with 0, 1, … seals, and boards in the other slots."""
    boards = by_stock(t, 1, data.board_life, 0, data.slots)
    return _seals(data, t)[: data.slots + 1] * boards[::-1]


@question(points=2)
def _wear(data: Variant) -> Keys:
    life = stats.weibull_min(data.shape, scale=data.scale)
    first, both = life.sf([data.short, 2 * data.short])
    scale = {"That is the scale. Multiply by Γ(1 + 1/β).": data.scale}
    slips = {
        "That is for a new seal. This one has worn.": first,
        "That is a new seal's chance of lasting both voyages. One is already behind it.": both,
    }
    return [
        Hours("mean_life", life.mean(), hint="The mean is given below (11.1).", slips=scale),
        Probability("second_voyage", both / first, hint="Divide two survivals.", slips=slips),
    ]


@question(points=2)
def _damp(data: Variant) -> Keys:
    life = stats.weibull_min(data.shape, scale=data.scale)
    age = life.ppf(stats.expon(scale=data.damp_life).cdf(data.wait))
    scaled = {
        "The laws differ in more than scale, so g(y) is not κy.": (
            data.wait * data.scale / data.damp_life
        ),
        "That is for the dry store.": data.kappa * data.wait,
    }
    lasts = life.sf(age + data.short)
    slips = {
        "That supposes the spare to be sound. It may have died in the locker.": lasts
        / life.sf(age),
        "That is for a new seal.": life.sf(data.short),
    }
    return [
        Hours("damp_age", age, hint="Solve F₁(g) = F₂(y).", slips=scaled),
        Probability("damp_survival", lasts, hint="Use (11.4).", slips=slips),
    ]


@question(points=3)
def _one_spare(data: Variant) -> Keys:
    laws = (data.shape, data.scale), (1, 1500)
    cases = [
        {"t": 2500, "shape": shape, "scale": scale, "kappa": kappa}
        for (shape, scale), kappa in product(laws, (0, data.kappa, 1))
    ]
    slips: dict[str, Callable[..., object]] = {
        _COLD: lambda t, shape, scale, kappa: survival(t, shape, scale, 0, 1),
        "You have κ and 1 − κ the wrong way round: the argument is t − y + κy.": (
            lambda t, shape, scale, kappa: survival(t, shape, scale, 1 - kappa, 1)
        ),
    }
    hint = "Integrate F₁(t − y + κy) times the density f₁(y), from 0 to t."
    unseen = random_cases(
        t=range(2200, 2801), shape=between(2, 3), scale=range(1800, 2301), kappa=between(0, 0.8)
    )
    return [
        FunctionKey(
            "one_spare",
            partial(survival, spares=1),
            cases=cases,
            hint=hint,
            slips=slips,
            tolerance=1e-3,
            unseen=unseen,
        )
    ]


@question(points=3)
def _recursion(data: Variant) -> Keys:
    laws = (data.long, data.shape, data.scale), (2000, 1.5, 1000)
    cases = [
        {"t": t, "shape": shape, "scale": scale, "kappa": kappa, "spares": spares}
        for (t, shape, scale), (kappa, spares) in product(laws, ((0, 2), (data.kappa, 1), (0.4, 4)))
    ]
    cases.append(cases[-1] | {"spares": 0})
    slips: dict[str, Callable[..., object]] = {
        _COLD: lambda t, shape, scale, kappa, spares: survival(t, shape, scale, 0, spares),
        "That takes one step too many: L spares need L steps from S₁.": (
            lambda t, shape, scale, kappa, spares: survival(t, shape, scale, kappa, spares + 1)
        ),
    }
    hint = "Only calls before t count, so the matrix is zero wherever y > t."
    unseen = random_cases(
        t=range(3800, 4401),
        shape=between(2, 3),
        scale=range(1800, 2201),
        kappa=between(0.05, 0.3),
        spares=(1, 2),
    )
    return [
        FunctionKey(
            "survival", survival, cases=cases, hint=hint, slips=slips, tolerance=5e-3, unseen=unseen
        )
    ]


@question(points=2)
def _stock(data: Variant) -> Keys:
    chances = _seals(data, data.long)
    least = int((chances >= data.target).argmax())
    counts = {
        "That counts the installed seal too.": least + 1,
        "With that many, the requirement is missed.": least - 1,
    }
    cold = {_COLD: survival(data.long, data.shape, data.scale, 0, least)}
    return [
        Whole("seals_needed", least, hint="Raise L until R reaches the target.", slips=counts),
        Probability("seal_reliability", chances[least], hint="Use the long voyage.", slips=cold),
    ]


@question(points=2)
def _repaired(data: Variant) -> Keys:
    case = data.long, data.shape, data.scale, data.kappa, 3
    right = survival(*case, data.age)
    slips = {
        "That is for new spares.": survival(*case),
        "Repaired spares go on ageing in the store.": survival(*case[:3], 0, 3, data.age),
    }
    return [Probability("repaired_reliability", right, hint="Use (11.8).", slips=slips)]


@question(points=3)
def _best_split(data: Variant) -> Keys:
    def seals(label: str, t: float) -> Whole:
        best = int(_splits(data, t).argmax())
        boards = {"That is the number of boards.": data.slots - best}
        hint = "Try every split, and multiply the two reliabilities."
        return Whole(label, best, hint=hint, slips=boards if 2 * best != data.slots else {})

    splits = _splits(data, data.long)
    alone = _seals(data, data.long)[splits.argmax()]
    slips = {"That is for the seal alone. The board must last too.": alone}
    return [
        seals("seals_short", data.short),
        seals("seals_long", data.long),
        Probability("best_long", splits.max(), hint="Multiply the two.", slips=slips),
    ]


LAB = LabDefinition(
    11,
    _PARAMETERS,
    [_wear, _damp, _one_spare, _recursion, _stock, _repaired, _best_split],
    written_points=3,
)
