"""The course project's keys, by brute force over chains that are built here."""

from functools import reduce
from itertools import product

import numpy as np
import pytest
from scipy import linalg, optimize, stats

import sparekit as sk
from sparekit import book
from sparekit._frontends.answers.keys import Key
from sparekit._frontends.course.project.design import design
from sparekit._frontends.course.project.plant import TYPES, project_logs

POWER = {
    1: lambda diesel, wind, converter: diesel | (wind & converter),
    2: lambda diesel, wind, converter: (diesel & converter) | wind,
    3: lambda diesel, wind, converter: (diesel | wind) & converter,
}
STOCKS = (4, 4, 5, 8, 9, 7)  # how many stocks of each type are tried, counting from none
STUDENTS = ["", *(f"s{number}" for number in range(11))]


def answers(lab):
    keys = [key for question in lab._definition.questions for key in question.keys(lab.data)]
    return {key.label: key.value for key in keys if isinstance(key, Key)}


def group_chain(rate, k, n, spares, delivery, fitting):
    """Return the generator over (orders open, units being fitted), and the states that work."""
    pairs = product(range(spares + n + 1), range(n + 1 if fitting else 1))
    good = {(j, f): n - max(0, j - spares) - f for j, f in pairs}
    states = [state for state in good if good[state] >= k - 1]
    G = np.zeros((len(states), len(states)))
    for row, (j, f) in enumerate(states):
        moves = {
            (j + 1, f + bool(fitting and j < spares)): rate * good[j, f] * (good[j, f] >= k),
            (j - 1, f + bool(fitting and j > spares)): j / delivery,
            (j, f - 1): f and f / fitting,
        }
        for state, speed in moves.items():
            if speed:
                G[row, states.index(state)] += speed
                G[row, row] -= speed
    return G, np.array([good[state] >= k for state in states])


class ByHand:
    """The plant with these rates. Under the periodic strategy, a delivery takes for ever."""

    def __init__(self, data, rates, delivery):
        self.data, self.rates, self.delivery = data, rates, delivery
        self.n = (1, data.turbines, 1, 2, data.membranes, data.controllers)
        self.k = (1, data.turbines - 1, 1, 1, data.membranes - 1, data.controllers)
        self.fitting = (0, 0, 0, data.fitting_time, 0, 0)
        prices = [getattr(data, f"{name.lower()}_price") for name in TYPES]
        self.price = np.tensordot(prices, np.indices(STOCKS), 1)

    def chain(self, i, spares):
        return group_chain(
            self.rates[i], self.k[i], self.n[i], spares, self.delivery, self.fitting[i]
        )

    def survives(self, G, up):
        return linalg.expm(G[np.ix_(up, up)] * self.data.mission)[0].sum()

    def power(self, chains):
        G = reduce(lambda A, B: np.kron(A, np.eye(len(B))) + np.kron(np.eye(len(A)), B),
                   [G for G, _ in chains])  # fmt: skip
        up = POWER[self.data.drawing](*np.meshgrid(*(up for _, up in chains), indexing="ij"))
        return self.survives(G, up.ravel())

    def reliability(self):
        """Return R for every kit."""
        chains = [[self.chain(i, L) for L in range(size)] for i, size in enumerate(STOCKS)]
        power = np.reshape([self.power(three) for three in product(*chains[:3])], STOCKS[:3])
        others = [[self.survives(*chain) for chain in own] for own in chains[3:]]
        return reduce(np.multiply.outer, others, power)

    def kit_availability(self):
        """Return K for every kit."""

        def own(demand, spares):
            if np.isinf(self.delivery):
                mean = demand * self.data.mission
                return stats.poisson.sf(np.arange(spares + 1), mean).sum() / mean
            weights = stats.poisson.pmf(np.arange(spares + 2), demand * self.delivery)
            return 1 - weights[-1] / weights.sum()

        demands = zip(self.rates * self.n, STOCKS, strict=True)
        return reduce(np.multiply.outer, [[own(x, L) for L in range(size)] for x, size in demands])

    def on_paper(self, delay):
        """Return the approximate R, when every type has this mean delay."""
        chains = [
            group_chain(rate, k, n, 0, delay + fitting, 0)
            for rate, k, n, fitting in zip(self.rates, self.k, self.n, self.fitting, strict=True)
        ]
        unprotected = self.rates[5] * self.n[5]
        if self.data.drawing == 3:
            unprotected += self.rates[2]
            chains[2] = np.zeros((1, 1)), np.array([True])
        redundant = self.power(chains[:3]) * self.survives(*chains[3]) * self.survives(*chains[4])
        return redundant * np.exp(-unprotected * delay)

    def cheapest(self, index, target):
        prices = np.where(index >= target, self.price, np.inf)
        (kit,) = np.argwhere(prices == prices.min())
        assert all(kit + 1 < STOCKS), "the search needs more room"
        return tuple(kit)


@pytest.mark.parametrize(("student", "drawing"), [("", 3), ("s2", 2), ("s5", 1)])
def test_the_keys_agree_with_brute_force(student, drawing):
    lab = book.Lab(15, student)
    data, logs = lab.data, project_logs(lab.data).values()
    assert data.drawing == drawing
    failures = np.array([len(log.failed) for log in logs])
    hours = np.array([len(log.running) * data.watched for log in logs])
    rates, bounds = failures / hours, stats.chi2.ppf(0.9, 2 * failures + 2) / (2 * hours)

    plant = ByHand(data, rates, np.inf)
    total = rates @ plant.n
    K = np.exp(-total * optimize.brentq(lambda x: plant.on_paper(x) - data.target, 1, 1000))
    found = {
        "pump_rate": rates[3],
        "pump_bound": bounds[3],
        "total_rate": total,
        "total_bound": bounds @ plant.n,
        "required_K": K,
        "unlimited_R": plant.survives(*plant.chain(3, 20)),
    }
    orders = total * data.mission * data.seasons
    for name, delivery, running in [
        ("periodic", np.inf, data.seasons * data.visit_cost),
        ("continuous", data.delivery_time, orders * data.order_cost),
    ]:
        plant = ByHand(data, rates, delivery)
        R, worse = plant.reliability(), ByHand(data, bounds, delivery).reliability()
        usual, best = plant.cheapest(plant.kit_availability(), K), plant.cheapest(R, data.target)
        for route, kit in [("customary", usual), ("direct", best)]:
            found |= {f"{route}_{name}_price": plant.price[kit], f"{route}_{name}_R": R[kit]}
        found[f"{name}_total"] = plant.price[best] + running
        found[f"{name}_runs"] = R[best] * (1 - R[best]) * (1.96 / (0.2 * (1 - R[best]))) ** 2
        found[f"doubtful_{name}_R"] = worse[best]
        if name == "periodic":
            found["no_kit_R"] = R.flat[0]
            found["cautious_periodic_price"] = plant.price[plant.cheapest(worse, data.target)]
    found["break_even"] = (found["periodic_total"] - found["direct_continuous_price"]) / orders

    shares = []
    for log in logs:
        ages = [*log.failed, *log.running]
        own = np.minimum.outer(log.failed, ages).sum(axis=1) / sum(ages)
        own = own[own < 1]
        shares.append((2 * stats.irwinhall.sf(own.sum(), len(own)), own.mean()))
    (least, found["mean_share"]), (found["next_p_value"], _), *_ = sorted(shares)
    assert least < 0.05
    assert found == pytest.approx(answers(lab), rel=1e-6, abs=0)


def test_the_log_never_changes():
    """Like the stored variants, these are a promise to students."""
    logs = project_logs(book.Lab(15).data).values()
    assert [log.failures for log in logs] == [18, 20, 10, 40, 59, 20]
    assert [sum(log.failed) for log in logs] == [194749, 270954, 125790, 266633, 654772, 248446]


@pytest.mark.parametrize("student", STUDENTS)
def test_a_variant_is_well_posed(student):
    lab = book.Lab(15, student)
    own, found = design(lab.data), answers(lab)
    assert found["no_kit_R"] < lab.data.target < found["unlimited_R"]
    tests = [sk.field.exponential_test(log, ended="time") for log in own.logs.values()]
    assert min(test.p_value for test in tests) < 0.05
    assert own.cautious["periodic"].optimal
    assert own.cautious["periodic"].cost > own.direct["periodic"].cost
    for name, direct in own.direct.items():
        assert direct.optimal and own.customary[name].optimal
        assert direct.cost != own.customary[name].cost


def test_each_strategy_is_the_cheaper_for_some_students():
    totals = [answers(book.Lab(15, student)) for student in STUDENTS[:6]]
    assert {own["periodic_total"] < own["continuous_total"] for own in totals} == {True, False}
