"""Structures against published values, and against brute force over all their states."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.precise import close

import sparekit as sk

BRIDGE = sk.Network.bridge(*"abcde")


def gates(items):
    return st.lists(items, min_size=1, max_size=4).flatmap(
        lambda chosen: st.integers(1, len(chosen)).map(lambda k: sk.KOutOfN(k, *chosen))
    )


def compound(items):
    five = st.lists(items, min_size=5, max_size=5)
    return st.one_of(
        gates(items),
        five.map(lambda chosen: sk.Network.bridge(*chosen)),
        five.map(lambda c: sk.Tree(sk.Branch(c[0], sk.Branch(c[1], c[2], c[3]), c[4]), outputs=2)),
    )


elements = st.sampled_from(["x", "y", *sk.units("P", 3), *sk.units("Q", 2)])
structures = gates(st.recursive(elements, compound, max_leaves=9))


def failure_sets(structure):
    for count in range(len(structure.elements) + 1):
        yield from map(frozenset, itertools.combinations(structure.elements, count))


def least(sets):
    return {one for one in sets if not any(other < one for other in sets)}


@given(structures)
def test_paths_cuts_and_terms_equal_brute_force(structure):
    everything = frozenset(structure.elements)
    up = [failed for failed in failure_sets(structure) if structure.works(failed)]
    down = [failed for failed in failure_sets(structure) if not structure.works(failed)]
    assert set(structure.minimal_paths()) == least([everything - failed for failed in up])
    assert set(structure.minimal_cuts()) == least(down)
    terms = structure.disjoint_terms()
    for failed in failure_sets(structure):
        holding = sum(all((e not in failed) == works for e, works in t.items()) for t in terms)
        assert holding == structure.works(failed)


@given(structures, st.randoms())
def test_probabilities_and_importance_equal_brute_force(structure, random):
    q = {element: random.uniform(0.01, 0.99) for element in structure.elements}

    def failure(q):
        return sum(
            math.prod(q[e] if e in failed else 1 - q[e] for e in q)
            for failed in failure_sets(structure)
            if not structure.works(failed)
        )

    assert structure.unreliability(q) == close(failure(q))
    assert structure.reliability({e: 1 - value for e, value in q.items()}) == close(
        1 - failure(q), 1e-6
    )
    for element, importance in structure.importance(q).items():
        slope = failure(q | {element: 1}) - failure(q | {element: 0})
        assert importance == pytest.approx((slope, slope * q[element] / failure(q)), abs=1e-9)


@given(structures)
def test_the_survival_signature_equals_brute_force(structure):
    types = list(dict.fromkeys(getattr(e, "part", e) for e in structure.elements))
    signature, seen = structure.survival_signature(), {}
    for failed in failure_sets(structure):
        counts = tuple(sum(getattr(e, "part", e) == name for e in failed) for name in types)
        seen.setdefault(counts, []).append(structure.works(failed))
    assert signature.size == len(seen)
    assert all(signature[counts] == pytest.approx(np.mean(up)) for counts, up in seen.items())


def test_the_bridge():
    assert BRIDGE.reliability(0.9) == close(0.97848)
    assert ["".join(sorted(cut)) for cut in BRIDGE.minimal_cuts()] == ["ab", "cd", "ade", "bce"]
    np.testing.assert_allclose(BRIDGE.reliability(np.array([0, 0.5, 1])), [0, 0.5, 1])


def test_a_directed_link_leads_one_way():
    network = sk.Network(BRIDGE.links, source="in", sink="out", directed=True)
    assert ["".join(sorted(path)) for path in network.minimal_paths()] == ["ac", "bd", "ade"]


def test_k_counts_working_units_not_failed_ones():
    assert sk.KOutOfN(3, *"abcd").unreliability(1e-5) == close(5.99992e-10, 1e-6)
    assert sk.KOutOfN(2, *"abcd").unreliability(1e-5) == close(3.99997e-15, 1e-6)


def test_paths_are_minimal():
    assert sk.Parallel(sk.Series("x", "y"), "z").minimal_paths() == [{"z"}, {"x", "y"}]
    assert sk.Parallel(sk.Series("x", "y"), "x").minimal_paths() == [{"x"}]


def test_names_are_only_names():
    structure = sk.Series("True", sk.Parallel("0", "feed pump"))
    assert structure.minimal_cuts() == [{"True"}, {"0", "feed pump"}]
    assert structure.reliability(0.5) == 0.375
    assert not structure.works("True")


def test_functions_count_a_shared_element_once():
    needs = {"talk": sk.Series("power", "radio"), "see": sk.Series("power", "radar")}
    assert sk.Functions(needs).reliability(0.9) == close(0.9**3)
    assert sk.Functions(needs, required=1).reliability(0.9) == close(0.9 * 0.99)
    assert sk.Functions(needs)["see"].reliability(0.9) == close(0.81)


def test_thousands_of_elements_need_no_recursion():
    first, second = (sk.Series(*(f"{side}{i}" for i in range(2000))) for side in "ab")
    assert sk.Parallel(first, second).unreliability(1e-15) == close(4e-24)


def test_too_many_cuts_are_refused():
    with pytest.raises(sk.TooLargeError, match="100,000 such sets"):
        sk.KOutOfN(15, *sk.units("P", 30)).minimal_cuts()


PART = {"failure_rate": 1, "strategy": sk.Periodic(period=1), "installed": 2}
PAIR = sk.Parallel(*sk.units("P", 2))
SINGLY = {"strategy": sk.Continuous(delivery_time=1)}


def system(structure, **options):
    return sk.System([sk.Part("P", **PART | options)], structure)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sk.Series(), "at least one item"),
        (lambda: sk.Series(["a", "b"]), r"put \* before a list"),
        (lambda: sk.Parallel(True), "must be a name"),
        (lambda: sk.KOutOfN(3, "a", "b"), "from 1 to 2, not 3"),
        (lambda: sk.Network([("s", "m", "a")], source="s", sink="t"), "no links lead"),
        (lambda: sk.Tree(sk.Branch("a", "b"), outputs=2), "outputs must be"),
        (lambda: BRIDGE.works(["f"]), "no element 'f'"),
        (lambda: BRIDGE.reliability({"a": 0.9}), r"p\['b'\] must be a probability"),
        (lambda: BRIDGE.reliability(1.5), "not 1.5"),
        (lambda: system(sk.Series("P", "R")), "has 'R', but there is no such part"),
        (
            lambda: system(PAIR, installed=3),
            r"installed is 3, but the structure has its units \[1, 2\]",
        ),
        (lambda: system(sk.Series("P", PAIR)), "not both"),
        (lambda: system(PAIR, standby="cold"), "describe a whole group"),
        (lambda: system(None, reuse=True), "need a structure"),
        (lambda: system(PAIR, reuse=True, **SINGLY), "reuse needs one periodic"),
        (lambda: system(PAIR, priority=sk.Priority([0])), "a Priority with 2 ranks"),
        (lambda: sk.Emergency(period=1, delivery_time=1, trigger="x"), "one of 'empty'"),
        (lambda: system(sk.Series(PAIR, sk.Unit("P", 1)), reuse=True), "can never matter"),
        (
            lambda: sk.exact(system(PAIR, priority=sk.Priority([0, 1], reserved=2)), {"P": 1}),
            "at least the 2 reserved",
        ),
        (lambda: sk.Continuous(delivery_time=1, channels=0), "channels must be"),
    ],
)
def test_bad_descriptions_are_explained(make, message):
    with pytest.raises(sk.InputError, match=message):
        make()
