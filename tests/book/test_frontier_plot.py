import matplotlib.pyplot as plt
import pytest

import sparekit as sk
from sparekit import book

YEAR = sk.Reliability(mission=8760)
STATION = sk.example("station").system


@pytest.fixture
def drawn(monkeypatch):
    """The figures that were shown."""
    figures, close = [], plt.close
    monkeypatch.setattr(plt, "close", lambda figure: (figures.append(figure), close(figure)))
    return figures


def test_the_curve_is_the_complement_of_the_index_against_the_cost(drawn):
    frontier = sk.frontier(STATION, YEAR, target=0.9)
    book.frontier_plot(frontier, {"best": frontier[-1]})
    curve, mark = drawn[0].axes[0].lines
    assert curve.get_xdata() == pytest.approx(frontier.costs)
    assert curve.get_ydata() == pytest.approx(1 - frontier.values)
    assert mark.get_xydata()[0] == pytest.approx([frontier.costs[-1], 1 - frontier.values[-1]])


@pytest.mark.parametrize("label", ["=1+1", "<b>", r"$\nosuchcommand$", "_hidden"])
def test_a_label_stays_text(drawn, label):
    frontier = sk.frontier(STATION, YEAR, budget=700)
    book.frontier_plot(frontier, {label: frontier[0]})
    shown = drawn[0].axes[0].get_legend().get_texts()[-1].get_text()
    assert shown.strip().replace(r"\$", "$") == label


def test_a_kit_for_another_index_is_refused():
    other = sk.optimize(STATION, sk.KitAvailability(), budget=700)
    with pytest.raises(sk.InputError, match="must be an Optimum for Reliability"):
        book.frontier_plot(sk.frontier(STATION, YEAR, budget=700), {"other": other})
