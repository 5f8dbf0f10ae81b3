"""Seeded small problems, and every kit for them rated one by one through the public methods."""

import itertools
import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from scipy import stats

import sparekit as sk

MISSION = 10_000
INDICES = {
    "kit availability": sk.KitAvailability(),
    "mean delay": sk.MeanDelay(),
    "backorders": sk.Backorders(),
    "reliability": sk.Reliability(mission=MISSION),
    "availability": sk.Availability(mission=MISSION),
    "long-run availability": sk.LongRunAvailability(),
    "mttf": sk.MTTF(),
}
SMALLER_IS_BETTER = (sk.MeanDelay, sk.Backorders)


def value_of(index, system, kit):
    match index:
        case sk.KitAvailability():
            return sk.sufficiency(system, kit).availability
        case sk.MeanDelay():
            return sk.sufficiency(system, kit).mean_delay
        case sk.Backorders():
            counts = np.arange(200)
            return sum(
                np.maximum(counts - kit[part.name], 0)
                @ stats.poisson.pmf(counts, part.demand_rate * part.strategy.delivery_time)
                for part in system.parts
            )
        case sk.Reliability():
            return sk.exact(system, kit).reliability(index.mission)
        case sk.Availability():
            return sk.exact(system, kit).mean_availability(index.mission)
        case sk.LongRunAvailability():
            return sk.exact(system, kit).long_run_availability
    return sk.exact(system, kit).mttf


def loss_of(index, value):
    if isinstance(index, SMALLER_IS_BETTER):
        return value
    return 1 / value if isinstance(index, sk.MTTF) else -math.log(value)


def random_strategy(random, kinds=5):
    period, delivery_time = random.choice([2190, 4380, 8760]), random.uniform(100, 2000)
    level = {"reorder_level": random.integers(2), "delivery_time": delivery_time}
    return [
        sk.Continuous(delivery_time=delivery_time),
        sk.Periodic(period=period),
        sk.Emergency(period=period, delivery_time=delivery_time),
        sk.Level(**level),
        sk.LevelTopUp(**level),
    ][random.integers(kinds)]


def random_part(random, name, kinds=5, **settings):
    required = random.integers(1, 3)
    group = {
        "required": required,
        "installed": required + random.integers(2),
        "standby": random.choice([0, 0.3, 1]),
    }
    return sk.Part(
        name,
        failure_rate=10 ** random.uniform(-4.7, -3.7),
        price=random.choice([10, 10, 12.5, 17.99, 20, 31]),
        mass=round(random.uniform(0.5, 5), 1),
        **{"strategy": random_strategy(random, kinds), **(settings or group)},
    )


class Rated(NamedTuple):
    cost: float
    value: float
    loss: float


@dataclass
class Case:
    system: sk.System
    index: sk.Index
    spend: float  # over the cost of the least kit
    options: dict = field(default_factory=dict)

    @property
    def budget(self):
        least = (
            p.price * (getattr(p.strategy, "reorder_level", -1) + 1) for p in self.system.parts
        )
        return sum(least) + self.spend

    def every_kit(self):
        rated = []
        for forms in itertools.product(*map(self._forms, self.system.parts)):
            cost = round(sum(cost for _, _, cost in forms), 6)
            mass = sum(part.mass * spares for part, spares, _ in forms)
            if (
                cost <= self.budget + 1e-9
                and mass <= self.options.get("limit", {}).get("mass", 1e9) + 1e-9
            ):
                system = sk.System([part for part, _, _ in forms], self.system.structure)
                value = value_of(self.index, system, {part.name: n for part, n, _ in forms})
                rated.append(Rated(cost, value, loss_of(self.index, value)))
        return rated

    def _forms(self, part):
        reserve_cost = self.options.get("reserve_costs", {}).get(part.name)
        level = getattr(part.strategy, "reorder_level", None)
        for added in range(3 if reserve_cost else 1):
            for spares in range(int(self.budget / part.price + 1e-9) + 1):
                if level is not None and self.options.get("choose_reorder_levels"):
                    strategies = [replace(part.strategy, reorder_level=m) for m in range(spares)]
                else:
                    strategies = [part.strategy] * (level is None or spares > level)
                for strategy in strategies:
                    form = replace(part, installed=part.installed + added, strategy=strategy)
                    yield form, spares, part.price * spares + added * (reserve_cost or 0)
