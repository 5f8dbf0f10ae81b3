"""What chapter 4 says the reader will see in its calculators, and what its lab relies on."""

import numpy as np
import pytest
from support.calculators import figure
from support.notebooks import run_lab

from sparekit._frontends.course.ch04 import pictures
from sparekit._frontends.course.ch04.calculators import BRIDGE
from tools.notebooks import SOLUTIONS


def bound(row, **settings):
    return figure("structure_bounds", f"From the {row}", 2, **settings)


def importance(column, **settings):
    rows = (f"Link {link}" for link in range(1, 6))
    return np.array([figure("structure_importance", row, column, **settings) for row in rows])


def ratio(**settings):
    return figure("structure_shared_stock", "Ratio", **settings)


def test_cuts_suit_good_elements_and_paths_bad_ones():
    assert bound("cuts", q=0.001) == 1
    assert bound("paths", q=0.001) < 1e-4
    assert 0 < 1 - bound("paths", q=0.9) < bound("cuts", q=0.9) - 1


def test_a_bound_is_exact_when_its_sets_share_no_element():
    assert bound("paths", layout="no tie") == 1 < bound("cuts", layout="no tie")
    assert bound("paths", layout="perfect tie") < 1 == bound("cuts", layout="perfect tie")


def test_improving_link_one_changes_the_others_importance():
    before, after = importance(1), importance(1, first=0.01)
    assert before[0] == after[0]
    assert 8.5 < before[1] / after[1] < 9
    assert importance(2, first=0.01).argmax() == 2


def test_even_a_very_bad_tie_ranks_below_the_feeds():
    criticality = importance(2, tie=0.9)
    assert criticality[4] < criticality[:2].min()


def test_more_spares_make_independence_worse():
    assert ratio(spares=0) == 1
    assert 900 < 1 / ratio(spares=4) < 1100


def test_independence_errs_both_ways():
    assert 3e-6 < ratio(layout="parallel") < 3e-5
    assert ratio(layout="series") == pytest.approx(1.1, abs=0.01)


def test_the_drawn_decision_diagram_is_the_bridges():
    for state in range(32):
        failed, node = {str(link) for link in range(1, 6) if state >> (link - 1) & 1}, "A"
        while isinstance(node, str):
            link, _, if_works, if_failed = pictures._NODES[node]
            node = if_failed if str(link) in failed else if_works
        assert node == BRIDGE.works(failed)


@pytest.mark.parametrize("student", ["", "s1", "s2", "s3"])
def test_the_labs_model_answer_holds(student):
    found, _ = run_lab(SOLUTIONS / "lab04_structures.ipynb", student)
    assert found["q"][6:].min() > found["q"][:6].max()
    assert found["criticality"][6:].max() < found["top_criticality"] / 2
    assert found["shared_risk"] > 3 * found["bound"]
    assert found["bound"] == pytest.approx(found["independent_risk"], rel=0.01)
