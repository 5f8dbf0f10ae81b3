"""The keys to chapter 11's exercises."""

import math

from scipy import stats

from ...._models.ageing.items import Item
from ...._models.ageing.kits import cheapest_kit
from ...._models.ageing.position import reliability
from ...answers.exercise import exercise
from ...answers.keys import Hours, Key, Probability, Whole
from .weibull import by_stock, survival

_COLD = "That is for a cold shelf. These spares age."


@exercise("11.1")
def a_worn_belt() -> list[Key]:
    first, both = stats.weibull_min(3, scale=2000).sf([1000, 2000])
    exponential = {"That leaves out the shape.": math.exp(-0.5)}
    slips = {
        "That is for a new belt. This one has worn.": first,
        "That is the chance that a new belt reaches 2,000 h. This one is half-way there.": both,
    }
    return [
        Probability("The first 1,000 h", first, hint="Use (11.1).", slips=exponential),
        Probability("The next 1,000 h", both / first, hint="Condition on survival.", slips=slips),
    ]


@exercise("11.2")
def a_damp_locker() -> list[Key]:
    life, stored = stats.weibull_min(2, scale=1000), stats.expon(scale=20_000)
    age = life.ppf(stored.cdf(800))
    scaled = {"The laws differ in more than scale, so g(y) is not κy.": 800 / 20}
    slips = {
        "That supposes the spare to be sound. It may have died on the shelf.": (
            life.sf(700 + age) / life.sf(age)
        ),
        "That is for a new seal.": life.sf(700),
        "A spare that survives the shelf is not new: add its age.": stored.sf(800) * life.sf(700),
    }
    return [
        Hours("Equivalent age, h", age, hint="Solve F₁(g) = F₂(800).", slips=scaled),
        Probability(
            "Chance of working at 1,500 h", life.sf(700 + age), hint="Use (11.4).", slips=slips
        ),
    ]


@exercise("11.3")
def warm_standby() -> list[Key]:
    slips = {
        _COLD: survival(2000, 1, 1000, 0, 1),
        "That is for κ = 1.": survival(2000, 1, 1000, 1, 1),
    }
    hint = "The integrand is a sum of two exponentials in y."
    return [Probability("R(2,000)", survival(2000, 1, 1000, 0.25, 1), hint=hint, slips=slips)]


@exercise("11.4")
def uniform_lives() -> list[Key]:
    life = stats.uniform(0, 1000)
    right = reliability(800, life=life, spares=1, storage_life=stats.uniform(0, 2000))
    slips = {_COLD: 1 - 0.8**2 / 2, "That is for κ = 1.": 1 - 0.8**2}
    return [Probability("R(800)", float(right), hint="Here dS₁ = dy / 1000.", slips=slips)]


@exercise("11.5")
def a_bound() -> list[Key]:
    working, stored = stats.weibull_min(2, scale=1000).cdf([1500, 750])
    bound = math.ceil(math.log(1e-3 / working) / math.log(stored))
    least = int((by_stock(1500, 2, 1000, 0.5, 30) >= 0.999).argmax())
    short = "With that many, the requirement is just missed."
    slips = {short: least - 1, "That counts the installed seal too.": least + 1}
    return [
        Whole("Spares, by the bound", bound, hint="F₂(t) is F₁(κt).", slips={short: bound - 1}),
        Whole("Spares really needed", least, hint="Raise L until Q ≤ 0.001.", slips=slips),
    ]


@exercise("11.6")
def new_or_repaired() -> list[Key]:
    def key(label: str, t: float, spares: int, age: float) -> Key:
        slips = {_COLD: survival(t, 2, 1000, 0, spares, age)}
        if age:
            slips["That is for new spares."] = survival(t, 2, 1000, 0.3, spares)
        hint = "The storage law has the scale 1000 / κ."
        return Probability(label, survival(t, 2, 1000, 0.3, spares, age), hint=hint, slips=slips)

    return [key("R with two new seals", 1500, 2, 0), key("R with four repaired", 1500, 4, 500)]


@exercise("11.7")
def sealed_packs() -> list[Key]:
    def least_cost(kappa: float, price: float) -> float:
        life, stored = (stats.weibull_min(4, scale=scale) for scale in (2000, 2000 / kappa))
        items = [
            Item("Impeller", life=life, storage_life=stored, price=price),
            Item("Bearing", life=stats.weibull_min(2, scale=4000), price=100),
            Item("Board", life=stats.expon(scale=8000), price=100),
        ]
        return cheapest_kit(items, mission=5000, target=0.95).cost

    hint = "Choose all three stocks together, for a horizon of 5,000 h."
    slips = {"That leaves out the price of the packs.": least_cost(0.05, 100)}
    return [
        Key("Least cost, loose", least_cost(0.3, 100), hint=hint),
        Key("Least cost, in packs", least_cost(0.05, 140), hint=hint, slips=slips),
    ]
