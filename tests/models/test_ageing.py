"""One ageing position, against closed forms, series, quadrature, chains and a simulation."""

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, stats

import sparekit as sk
from sparekit._models.ageing.laws import Law
from sparekit._numerics import volterra
from sparekit._numerics.inverse import least_reaching
from sparekit.ageing import reliability, unreliability

TIMES = np.r_[0, np.geomspace(1e-9, 100, 12), np.linspace(200, 30_000, 150)]
newer = pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="needs SciPy 1.16")


def weibull(shape, scale=1000, loc=0):
    return stats.weibull_min(shape, loc=loc, scale=scale)


def agree(found, expected):
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-7)  # a tenth of the promise


@pytest.mark.parametrize(
    ("r", "one", "two"),
    [(0, 0.63418666, 0.93690238), (0.3, 0.48147017, 0.78266988), (1, 0.19968945, 0.28404156)],
)
def test_the_reference_table(r, one, two):
    laws = {"life": weibull(2), "storage_life": weibull(2, 1000 / r) if r else None}
    agree([reliability(1500, spares=n, **laws) for n in (1, 2)], [one, two])
    agree(unreliability(1500, spares=2, **laws), 1 - two)


@pytest.mark.parametrize(
    ("life", "spares", "total"),
    [
        (stats.gamma(0.05, scale=2e4), 20, stats.gamma(1.05, scale=2e4)),
        (stats.gamma(0.3, scale=3000), 1, stats.gamma(0.6, scale=3000)),
        (stats.gamma(30, scale=30), 20, stats.gamma(630, scale=30)),
        (stats.expon(scale=25), 1000, stats.gamma(1001, scale=25)),
        (stats.gamma(0.5, loc=200, scale=1000), 1, stats.gamma(1, loc=400, scale=1000)),
        (stats.expon(loc=200, scale=1000), 20, stats.gamma(21, loc=4200, scale=1000)),
        (stats.uniform(0, 2000), 2, stats.irwinhall(3, scale=2000)),
        (stats.uniform(300, 1000), 20, stats.irwinhall(21, loc=6300, scale=1000)),
        (stats.norm(1000, 100), 15, stats.norm(16_000, 400)),
    ],
)
def test_cold_spares_add_their_lives(life, spares, total):
    agree(reliability(TIMES, life=life, spares=spares), total.sf(TIMES))


@pytest.mark.parametrize(
    "life",
    [
        *map(weibull, (0.3, 0.5, 8)),
        weibull(1.5, loc=400),
        stats.lognorm(1.5, scale=1000),
        stats.uniform(500, 4000),
        stats.foldnorm(2, scale=500),  # SciPy has no formula for its inverse
    ],
)
@pytest.mark.parametrize("spares", [0, 1, 20])
def test_hot_spares_are_in_parallel(life, spares):
    found = unreliability(TIMES, life=life, spares=spares, storage_life=life)
    agree(found, life.cdf(TIMES) ** (spares + 1))


@pytest.mark.parametrize("load", [0.01, 0.3, 1, 4])
@pytest.mark.parametrize("spares", [1, 5, 20])
def test_exponential_lives_give_the_warm_standby_chain(load, spares):
    laws = {"life": stats.expon(scale=1000), "storage_life": stats.expon(scale=1000 / load)}
    found = reliability(TIMES, spares=spares, **laws)
    part = sk.Part(
        "A", failure_rate=1e-3, storage_rate=load / 1e3, strategy=sk.Periodic(period=1e6)
    )
    agree(found, sk.exact(sk.System([part]), {"A": spares}).reliability(TIMES))
    agree(found, reliability(TIMES, spares=spares, spare_age=5000, **laws))  # it has no memory
    if load <= 1:
        agree(found, sk.Group(1e-3, reserves=spares, standby=load).reliability(TIMES))


@pytest.mark.parametrize(("shape", "spares"), [(0.3, 1), (0.3, 20), (0.5, 2), (0.5, 20)])
def test_weibull_shapes_below_one_against_their_power_series(shape, spares):
    """The transform of the life is a series in s^(-shape). Raise it to a power, and invert it."""
    times, terms = [1e-6, 1, 300, 5000, 30_000], range(160)
    with mp.workdps(60):
        b = mp.mpf(shape)
        one = [-((-1) ** m) * mp.gamma(b * m + 1) / mp.factorial(m) * (m > 0) for m in terms]
        total = one
        for _ in range(spares):
            total = [mp.fdot(total[: m + 1], one[m::-1]) for m in terms]
        expected = [
            float(
                sum(total[m] * (mp.mpf(t) / 1000) ** (b * m) / mp.gamma(b * m + 1) for m in terms)
            )
            for t in times
        ]
    agree(unreliability(times, life=weibull(shape), spares=spares), expected)


@pytest.mark.parametrize(
    ("life", "storage", "age", "t"),
    [
        (weibull(8), None, lambda y: 0, 1800),
        (weibull(8), weibull(8, 4000), lambda y: y / 4, 1600),
        (weibull(0.3), weibull(0.3, 1e4), lambda y: y / 10, 700),
        (weibull(0.5), weibull(0.5, 200), lambda y: 5 * y, 700),
        (weibull(2), weibull(0.5, 4000), lambda y: 1000 * (y / 4000) ** 0.25, 1200),
        (weibull(0.5), weibull(3, 900), lambda y: 1000 * (y / 900) ** 6, 1200),
        (weibull(0.5, loc=200), weibull(0.5, 4000, 800), lambda y: y / 4, 900),
        (stats.lognorm(1, scale=800), stats.lognorm(1, scale=4000), lambda y: y / 5, 2500),
        # In the next, the chance of failure in storage is too small for a float.
        (stats.lognorm(0.05, scale=800), stats.lognorm(0.05, scale=8000), lambda y: y / 10, 1500),
        (stats.uniform(0, 1000), stats.uniform(300, 500), lambda y: max(0, 2 * y - 600), 900),
    ],
)
def test_one_spare_against_quadrature_over_the_first_life(life, storage, age, t):
    def second_failed(share):
        y = life.ppf(share)
        return life.cdf(t - y + age(y))

    expected = integrate.quad(second_failed, 0, life.cdf(t), epsabs=1e-9, epsrel=0, limit=200)[0]
    agree(unreliability(t, life=life, spares=1, storage_life=storage), expected)


def test_a_storage_law_whose_early_tail_scipy_rounds_to_zero():
    life = weibull(8)

    def second_failed(y):
        age = life.ppf(stats.norm.cdf(y / 500 - 10) - stats.norm.cdf(-y / 500 - 10))
        return life.cdf(1800 - y + age) * life.pdf(y)

    found = unreliability(1800, life=life, spares=1, storage_life=stats.foldnorm(10, scale=500))
    agree(found, integrate.quad(second_failed, 0, 1800)[0])


def test_a_law_whose_late_tail_scipy_finds_by_quadrature():
    """Its survival function dips below 0, and far out returns to 1."""
    law, life = stats.geninvgauss(2.3, 1.5, scale=0.01), weibull(2)
    assert reliability(1e4, life=law, spares=0) == 0
    agree(reliability(1500, life=life, spares=1, storage_life=law), life.sf(1500))


def test_a_costly_law_is_inverted_in_few_calls():
    calls, shares = [], np.linspace(0.001, 0.999, 2000)

    def failed(age):
        calls.append(age.size)
        return weibull(2).cdf(age)

    np.testing.assert_allclose(least_reaching(failed, shares, 800), weibull(2).ppf(shares), 1e-10)
    assert sum(calls) < 10 * len(shares)


def test_a_bounded_law_with_only_a_density_is_not_inverted_by_scipy(monkeypatch):
    law = Law("life", given := stats.gausshyper(2, 3, 1, 1, scale=2000))
    expected = given.ppf([0.1, 0.9])
    monkeypatch.setattr(given.dist, "_ppfvec", None)
    np.testing.assert_allclose(law.age_at_failed([0.1, 0.9]), expected, rtol=1e-9)


def simulated_lives(life, storage, spare_age, spares, runs=100_000):
    """Give each spare a date of death on the shelf, and draw a second life if it is fitted."""
    random, ages = np.random.default_rng(11), np.r_[0, np.geomspace(1e-9, 1e6, 50_000)]

    def beyond(law, age):
        return law.isf(law.sf(age) * random.random(np.shape(age)))

    shelved = np.interp(life.cdf(spare_age), storage.cdf(ages), ages) if spare_age else 0
    clock = life.rvs(runs, random_state=random)
    for _ in range(spares):
        sound = beyond(storage, np.full(runs, shelved)) > shelved + clock
        age = np.interp(storage.cdf(shelved + clock[sound]), life.cdf(ages), ages)
        clock[sound] += beyond(life, age) - age
    return clock


@pytest.mark.parametrize(
    ("life", "storage", "spare_age", "spares"),
    [
        (weibull(2), weibull(2, 1000 / 0.3), 0, 2),
        (weibull(0.5), stats.lognorm(1, scale=5000), 0, 20),
        (weibull(8), stats.expon(scale=4000), 0, 5),
        (stats.lognorm(0.6, scale=900), weibull(0.7, 400), 0, 6),
        (stats.gamma(3, scale=300), weibull(1.5, 6000), 500, 4),
        (weibull(0.3), weibull(2, 9000), 100, 3),
    ],
)
def test_a_direct_simulation(life, storage, spare_age, spares):
    lives, shares = simulated_lives(life, storage, spare_age, spares), np.array([0.02, 0.5, 0.9])
    found = unreliability(
        np.quantile(lives, shares),
        life=life,
        spares=spares,
        storage_life=storage,
        spare_age=spare_age,
    )
    assert (np.abs(found - shares) < 4 * np.sqrt(shares * (1 - shares) / len(lives))).all()


def test_a_repaired_spare_has_what_is_left_of_a_uniform_life():
    found = unreliability([300, 800], life=stats.uniform(0, 1000), spares=1, spare_age=600)
    agree(found, [300**2 / 2 / 400 / 1000, (800 - 200) / 1000])


def test_the_ends_of_time_and_the_shape_of_the_result():
    assert reliability(0, life=weibull(0.3), spares=3) == 1
    assert reliability(1e15, life=weibull(0.3), spares=3) == 0
    assert type(reliability(5, life=weibull(2), spares=1)) is float
    assert reliability(np.ones((2, 3)), life=weibull(2), spares=1).shape == (2, 3)
    assert reliability([], life=weibull(2), spares=1).shape == (0,)
    times = np.geomspace(1, 1e15, 40)
    agree(reliability(times, life=stats.levy(), spares=20), stats.levy(scale=441).sf(times))


def test_spares_are_useless_after_their_shelf_life():
    life = weibull(2)
    found = reliability(1500, life=life, spares=9, storage_life=stats.uniform(0, 1e-3))
    agree(found, life.sf(1500))


@pytest.mark.parametrize("seed", range(8))
def test_more_spares_milder_storage_and_less_time_never_hurt(seed):
    shape, other, scale = np.exp(np.random.default_rng(seed).uniform([-1, -1, 6], [2, 2, 10]))
    harsh, more, mild = (
        reliability(TIMES, life=weibull(shape), spares=n, storage_life=weibull(other, scale * k))
        for n, k in ((2, 1), (3, 1), (2, 3))
    )
    assert max(np.diff(harsh).max(), (harsh - more).max()) < 1e-7
    assert shape < 1 or (harsh - mild).max() < 1e-7  # else storage burns the weak units out


@newer
def test_newer_distribution_objects():
    law = stats.make_distribution(stats.weibull_min)(c=2.0)
    agree(reliability(1500, life=law * 1000, spares=2, storage_life=law * (1000 / 0.3)), 0.78266988)
    agree(reliability(1000, life=stats.Uniform(a=0, b=1000), spares=2), 5 / 6)
    for faulty, text in ((stats.Binomial(n=9, p=0.5), "discrete"), (stats.Normal, "parameters")):
        with pytest.raises(sk.InputError, match=f"^life must .*{text}"):
            reliability(1, life=faulty, spares=1)


def test_a_histogram_is_a_law():
    life = stats.rv_histogram(([1, 1], [0, 500, 1000]), density=False)
    agree(reliability(1000, life=life, spares=2), 5 / 6)


@pytest.mark.parametrize("field", ["life", "storage_life"])
@pytest.mark.parametrize(
    ("law", "text"),
    [
        (1000, "a SciPy distribution"),
        (stats.expon, "given its parameters"),
        (stats.poisson(3), "not discrete"),
        (stats.poisson, "not discrete"),
        (stats.norm(1000, 500), "negative with probability 0.023"),
        (weibull(-2), "rejects its parameters"),
        (weibull(2, np.nan), "rejects its parameters"),
        (weibull(2, np.inf), "rejects its parameters"),
        (weibull([1, 2]), "arrays"),
    ],
)
def test_a_bad_law_is_named(field, law, text):
    with pytest.raises(sk.InputError, match=f"^{field} must .*{text}") as caught:
        reliability(1, **{"life": weibull(2), "spares": 1, field: law})
    assert caught.value.field == field


@pytest.mark.parametrize(
    ("field", "value"),
    [
        *(("t", value) for value in (-1, np.nan, np.inf, "1", [1, -1])),
        *(("spares", value) for value in (-1, 1.5, 1001, True, None)),
        *(("spare_age", value) for value in (-1, np.nan, 1e6)),
        ("life", None),
    ],
)
def test_a_bad_number_is_named(field, value):
    with pytest.raises(sk.InputError, match=f"^{field} must"):
        reliability(**{"t": 1, "life": weibull(2), "spares": 1, field: value})


def test_a_law_that_cannot_be_resolved_gives_no_number(monkeypatch):
    with pytest.raises(sk.ConvergenceError, match="did not converge to 1e-06: too many lives"):
        reliability(1500, life=weibull(0.01), spares=2)
    monkeypatch.setattr(volterra, "_MAX_NODES", 600)  # so that it gives up sooner
    with pytest.raises(sk.ConvergenceError, match="grid would need more"):
        reliability(3e5, life=stats.uniform(1000, 1e-3), spares=400)


def test_grids_that_disagree_give_no_number(monkeypatch):
    monkeypatch.setattr(volterra, "_TRIES", ((3, 1.0), (4, 1.0)))
    with pytest.raises(sk.ConvergenceError, match="grids still differ"):
        reliability(1500, life=weibull(2), spares=2)


@pytest.mark.parametrize(
    ("life", "storage", "age"),
    [
        (stats.lognorm(0.1, scale=1000), stats.lognorm(0.05, scale=4000), lambda y: y**2 / 16_000),
        (stats.norm(1000, 30), stats.norm(9000, 300), lambda y: 100 + y / 10),
    ],
)
def test_narrow_laws_are_matched_where_their_probabilities_underflow(life, storage, age):
    def both_fail(y, t):
        return life.pdf(y) * life.cdf(t - y + age(y))

    for t in (1750, 1850, 1950):
        expected = integrate.quad(both_fail, 400, 1750, args=(t,), points=[1000], epsabs=1e-11)[0]
        agree(unreliability(t, life=life, spares=1, storage_life=storage), expected)
