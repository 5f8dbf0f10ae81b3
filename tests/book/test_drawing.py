"""Diagrams say what the models do."""

from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.patches import Rectangle
from support.systems import CASES

import sparekit as sk
from sparekit import book
from sparekit._frontends.drawing.states import describe
from sparekit._models.strategies import STRATEGIES, build


@pytest.fixture
def axes_of(monkeypatch):
    """Call a drawing function, and return its axes."""

    def draw(function, *args, **options):
        with monkeypatch.context() as patch:
            patch.setattr(plt, "close", lambda figure: None)
            function(*args, **options)
        panel = plt.gca()
        panel.figure.draw_without_rendering()
        plt.close()
        return panel

    return draw


@pytest.mark.parametrize("kind", STRATEGIES)
@pytest.mark.parametrize("redundancy", [True, False])
def test_a_diagrams_arrows_are_the_chains_rates(kind, redundancy):
    strategy = build(kind, period=100, delivery_time=7, reorder_level=1)
    part = sk.Part("P", failure_rate=0.3, installed=4, required=2, standby=0.25, strategy=strategy)
    chain = sk.StockChain(part, 3, redundancy=redundancy)
    diagram, drawn = describe(chain), np.zeros_like(chain.rates)
    for source, target, label in diagram.jumps:
        symbol = {"λ": 0.3, "Λ": 0.75, "μ": 1 / 7}[label[-1]]
        drawn[source, target] = float(label[:-1] or 1) * symbol
    np.testing.assert_allclose(drawn, chain.rates)
    assert diagram.periodic == (kind in (sk.Periodic, sk.Emergency))


def test_a_diagram_is_described_in_words_and_closed(capsys):
    book.state_diagram(sk.RepairableGroup(1e-3, repair_time=10, reserves=1))
    assert "0 to 1 at rate 2λ; 1 to 2 at rate λ; 1 to 0 at rate μ" in capsys.readouterr().out
    assert plt.get_fignums() == []


@pytest.mark.parametrize("name", ["bridge, periodic", "tree", "functions, reserved stock", "level"])
def test_a_block_diagram_has_a_block_for_each_unit_and_none_overlap(name, axes_of):
    system = CASES[name][0]
    panel = axes_of(book.block_diagram, system)
    blocks = [patch.get_bbox() for patch in panel.patches if isinstance(patch, Rectangle)]
    assert len(blocks) == system.parts[0].installed
    assert not any(a.overlaps(b) for a, b in combinations(blocks, 2))
    assert all(panel.viewLim.contains(*corner) for block in blocks for corner in block.corners())


@pytest.mark.parametrize(("required", "in_series"), [(2, True), (1, False)])
def test_functions_are_in_series_when_all_are_required(required, in_series, axes_of, capsys):
    jobs = sk.Functions({"drain": "A", "fill": "B"}, required=required)
    at = {text.get_text(): text.get_position() for text in axes_of(book.block_diagram, jobs).texts}
    assert (at["A"][1] == at["B"][1]) == in_series
    assert ("any 1 of 2 functions" in at) != in_series
    assert (at["drain"][0], at["fill"][0]) == pytest.approx((at["A"][0], at["B"][0]))
    assert "of (drain: A, fill: B)" in capsys.readouterr().out


def test_names_in_a_block_diagram_stay_text(capsys):
    book.block_diagram(sk.Parallel(r"$\\x$", "<b>"), failed=["<b>"])
    assert r"any of ($\\x$, <b>). With <b> failed, it works." in capsys.readouterr().out


def test_an_error_map_gives_sign_and_size(capsys):
    book.error_map([[0.04, 1], [2.5, np.nan]], [1, 2], [0, 1], title="Q", xlabel="Demand")
    assert "L = 0: ÷25 1; L = 1: ×2.5 -." in capsys.readouterr().out
    with pytest.raises(sk.InputError, match="2 rows and 1 columns"):
        book.error_map([[1, 2]], [1], [0, 1], title="Q", xlabel="Demand")


@pytest.mark.parametrize(("ratio", "columns", "least"), [(1.01, 7, 11), (43e3, 7, 9), (43e3, 8, 8)])
def test_an_error_maps_labels_are_legible_on_a_phone_and_apart(ratio, columns, least, axes_of):
    with plt.style.context("sparekit.book"):
        panel = axes_of(
            book.error_map, [[ratio] * columns], range(columns), [0], title="Q", xlabel="x"
        )
    pixels_per_point = 358 / (72 * panel.figure.get_figwidth())  # the text's width on a phone
    assert min(label.get_fontsize() for label in panel.texts) * pixels_per_point >= least
    boxes = [label.get_window_extent() for label in panel.texts]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_what_cannot_be_drawn_is_refused():
    chain = sk.StockChain(sk.Part("P", failure_rate=1, strategy=sk.Periodic(period=1)), 20)
    with pytest.raises(sk.InputError, match="room for 9 states, not 22"):
        book.state_diagram(chain)
    with pytest.raises(sk.InputError, match="10,000 events"):
        book.stock_history(chain, 1e9)
    with pytest.raises(sk.InputError, match="description"):
        book.show("")
