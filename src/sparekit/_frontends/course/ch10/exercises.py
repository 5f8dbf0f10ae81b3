"""The keys to chapter 10's exercises."""

from dataclasses import replace

from ...._models.echelons.plans import cheapest_stock
from ...._models.echelons.rating import evaluate
from ...._models.echelons.stores import Item, Store
from ...answers.exercise import exercise
from ...answers.keys import Hours, Key, Probability, Whole
from .networks import Bases, one_store

_NEAR = Store("Near", parent="Depot", delivery_time=100, demand_rate=1e-3)
_FAR = Store(
    "Far", parent="Depot", delivery_time=300, demand_rate=2e-3, local_share=0.75, repair_time=200
)
_RADIO = Item("Radio", [Store("Depot", delivery_time=1000), _NEAR, _FAR])
_ONE_EACH = {"Depot": 1, "Near": 1, "Far": 1}


@exercise("10.1")
def one_shelf() -> list[Key]:
    store, more = one_store(1e-3, 1500, 2), one_store(1e-3, 1500, 3)
    chance = "That is the chance that something waits. Count how many wait."
    return [
        Key("Backorders", store.backorders, hint="Use (10.3).", slips={chance: more.miss_rate}),
        Probability(
            "Fill rate",
            store.fill_rate,
            hint="A request is met at once if it finds a spare on the shelf.",
            slips={"That includes X = L, when the shelf is empty.": more.fill_rate},
        ),
        Hours(
            "Mean delay, h",
            store.mean_delay,
            hint="Divide the backorders by the rate of requests.",
            slips={"That is for those who wait. Count all.": store.mean_delay / store.miss_rate},
        ),
    ]


@exercise("10.2")
def next_spare() -> list[Key]:
    stores = [one_store(2e-3, 1000, spares) for spares in range(12)]
    least = next(store for store in stores if store.mean_delay <= 24)
    short = stores[least.spares - 1]
    slip, hint = "With that many, the delay is still too long.", "Start from B = ρ at L = 0."
    return [
        Whole("Spares", least.spares, hint=hint, slips={slip: short.spares}),
        Hours("Mean delay, h", least.mean_delay, hint=hint, slips={slip: short.mean_delay}),
    ]


@exercise("10.3")
def break_even() -> list[Key]:
    single, same, fewer = (one_store(n * 5e-4, 1000, L) for n, L in ((1, 1), (3, 3), (3, 2)))
    hint = "The group kit's pipeline is three times a single kit's."
    own = {"That is the single kits' delay. The group kit runs short too.": single.mean_delay}
    return [
        Hours(label, single.mean_delay - group.mean_delay, hint=hint, slips=own)
        for label, group in (("With three spares, h", same), ("With two spares, h", fewer))
    ]


@exercise("10.4")
def unlike_bases() -> list[Key]:
    found = evaluate(_RADIO, _ONE_EACH, method="metric")
    never_short = evaluate(_RADIO, _ONE_EACH | {"Depot": 50}, method="metric")
    depot = found.stores["Depot"]
    return [
        Hours(
            "Depot's mean delay, h",
            depot.mean_delay,
            hint="First find the depot's rate of requests, by (10.6).",
            slips={"Only a quarter of Far's units go up.": one_store(3e-3, 1000, 1).mean_delay},
        ),
        Key(
            "Users' backorders",
            found.backorders,
            hint="Find each base's mean pipeline by (10.7).",
            slips={
                "That leaves out the wait at the depot.": never_short.backorders,
                "The depot has no users: leave out its own.": found.backorders + depot.backorders,
            },
        ),
    ]


@exercise("10.5")
def with_variance() -> list[Key]:
    poisson = evaluate(_RADIO, _ONE_EACH, method="metric").stores["Near"]
    near = evaluate(_RADIO, _ONE_EACH, method="vari-metric").stores["Near"]
    metric = "That is METRIC's figure."
    return [
        Key(
            "Variance of Near's pipeline",
            near.pipeline_variance,
            hint="Near sends two thirds of the depot's requests.",
            slips={metric: poisson.pipeline_variance},
        ),
        Key(
            "Near's backorders",
            near.backorders,
            hint="With one spare, (10.3) needs only P(0).",
            slips={metric: poisson.backorders},
        ),
    ]


@exercise("10.6")
def next_door() -> list[Key]:
    pair = Bases(1, demand_rate=1e-3, local_share=0, shipping=0, turnaround=2000)
    exact, metric = pair.backorders(2, 2, "exact"), pair.backorders(2, 2, "metric")
    return [
        Key(
            "True backorders",
            exact,
            hint="The two shelves act as one.",
            slips={"That is METRIC's figure.": metric},
        ),
        Key(
            "METRIC / true",
            metric / exact,
            hint="METRIC's pipeline at the base is Poisson, with the depot's backorders as mean.",
            slips={"Divide the other way round.": exact / metric},
        ),
    ]


@exercise("10.7")
def one_level() -> list[Key]:
    item, hint = Bases().item, "Set barred=True at the stores that may hold nothing."
    depot, *bases = item.stores
    no_depot = replace(item, stores=[replace(depot, barred=True), *bases])
    free, at_bases = (cheapest_stock([own], backorders=0.15).cost for own in (item, no_depot))
    return [
        Key(
            "Floor with the depot only",
            Bases().backorders(50, 0, "exact"),
            hint="An endless stock at the depot leaves only repair and shipping.",
            slips={"That is for one base.": 0.232, "Local repairs keep users waiting too.": 0.928},
        ),
        Whole("Spares at the bases only", at_bases, hint=hint, slips={"That uses both.": free}),
        Whole("Spares at both levels", free, hint=hint, slips={"Use the depot too.": at_bases}),
    ]


@exercise("10.8")
def roads_or_repairs() -> list[Key]:
    def cost(turnaround: float, shipping: float) -> float:
        items = [
            replace(Bases(4, rate, 0, 0, shipping, turnaround).item, name=name, price=price)
            for name, rate, price in (("Pump", 2e-4, 40), ("Motor", 5e-5, 150), ("Sensor", 3e-4, 3))
        ]
        return cheapest_stock(items, backorders=0.1).cost

    now, hint = cost(2000, 72), "Make one Item for each type, and call cheapest_stock."
    fee = "Add the price of the offer."
    repairs, flights = cost(1000, 72), cost(2000, 24)
    return [
        Whole("Cost as things stand", now, hint=hint),
        Whole("With faster repairs", repairs + 100, hint=hint, slips={fee: repairs}),
        Whole("With faster shipping", flights + 100, hint=hint, slips={fee: flights}),
    ]
