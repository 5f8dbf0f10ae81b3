"""The kit designer, driven through its widgets."""

import base64
import datetime
import io
import re
from html import unescape

import openpyxl
import pytest

import sparekit as sk
from sparekit import book
from sparekit._frontends.designer import search
from sparekit._frontends.designer.widget import Designer
from sparekit._frontends.files.parts_list import parse_parts
from sparekit._frontends.files.parts_writer import parts_bytes
from sparekit._frontends.index_names import INDICES, named_index
from sparekit._models.optimization import record

HEADER = "name,failure_rate,price,strategy,period\n"
PUMPS = HEADER + "Pump,1e-4,400,periodic,8760\nSeal,3e-4,15,periodic,8760\n"
STATION = sk.example("station").system


@pytest.fixture
def app():
    app = Designer("station")
    app.editor.text.value = PUMPS
    return app


def find(app, **settings):
    for name, value in settings.items():
        app.goal.fields[name].value = value
    app.run.click()
    app.search.thread.join()
    assert not app.run.disabled and app.stop.disabled
    return words(app.status)


def words(widget):
    return " ".join(unescape(re.sub("<.*?>", " ", widget.value)).split())


def upload(app, name, data):
    file = {"name": name, "type": "", "size": len(data), "content": memoryview(data)}
    app.editor.upload.value = ({**file, "last_modified": datetime.datetime.now(datetime.UTC)},)


def download(app, suffix):
    return base64.b64decode(re.search(rf'{suffix}" href="data:.*?,(.*?)"', app.kit.value)[1])


def is_stale(app):
    assert bool(app.stale.value) == ("sk-stale" in app.results._dom_classes)
    return bool(app.stale.value)


def test_a_result_has_the_kit_its_proof_both_ratings_and_the_frontier(app):
    assert find(app) == "Done."
    assert "Total price 1290" in words(app.kit) and "Optimal proven" in words(app.kit)
    assert "Pump 3 1200 Seal 6 90" in words(app.kit)
    system, kit = parse_parts(download(app, ".csv"))
    both = (method(system, kit).reliability(8760) for method in (sk.exact, sk.approximate))
    assert "Reliability {:.4f} {:.5f}".format(*both) in words(app.comparison)
    assert app.frontier.value.count("<circle") == 1
    assert re.search(r'aria-label="1 − reliability against .* at 1290', app.frontier.value)


@pytest.mark.parametrize("index", INDICES)
@pytest.mark.parametrize("goal", ["target", "budget"])
def test_every_index_gives_the_librarys_kit(app, index, goal):
    if goal == "budget":
        app.goal.fields["goal"].value, app.goal.fields["amount"].value = goal, "500"
    assert find(app, index=index, goal=goal) == "Done."
    amount = {goal: float(app.goal.fields["amount"].value)}
    best = sk.optimize(parse_parts(PUMPS.encode()).system, named_index(index, 8760), **amount)
    assert parse_parts(download(app, ".csv")).kit == best.kit


def test_every_option_reaches_the_search_and_both_downloads_read_back():
    app = Designer("station")
    options = {"method": "marginal", "choose_reorder_levels": True}
    find(app, goal="budget", amount="6 000", mission="4380,0", max_mass="40", **options)
    best = sk.optimize(STATION, sk.Reliability(4380), budget=6000, limit={"mass": 40}, **options)
    assert best.system != STATION and "Reorder level" in words(app.kit)
    for suffix in (".csv", ".xlsx"):
        assert parse_parts(download(app, suffix)) == (best.system, best.kit)
        upload(app, "kit" + suffix, download(app, suffix))
        assert app.form().task().system == best.system


def test_each_kind_of_amount_is_remembered(app):
    amount, index = app.goal.fields["amount"], app.goal.fields["index"]
    amount.value, index.value = "0.99", "mean-delay"
    assert (amount.description, amount.value) == ("Target, at most, h", "1")
    index.value = "availability"
    assert amount.value == "0.99"


def test_a_result_is_marked_while_any_input_differs_from_its_own(app):
    find(app)
    changes = {"index": "mttf", "goal": "budget", "method": "marginal"}
    changes["choose_reorder_levels"] = True
    for name, field in {"text": app.editor.text, **app.goal.fields}.items():
        before, field.value = field.value, changes.get(name, "7")
        assert is_stale(app) and not app.status.value
        field.value = before
        assert not is_stale(app)


def test_a_result_whose_inputs_changed_during_the_search_arrives_marked(app):
    app.status.observe(lambda _: setattr(app.goal.fields["amount"], "value", "0.5"), "value")
    find(app)
    assert is_stale(app) and "at least 0.95" in words(app.kit)


@pytest.mark.parametrize(
    ("text", "settings", "cause"),
    [
        (PUMPS.replace("3e-4", "soon"), {}, "row 3, column 'failure_rate', value 'soon'"),
        (PUMPS.replace("400", ""), {}, "row 2, column 'price'"),
        ("", {}, "found no header"),
        (PUMPS, {"max_mass": "5"}, "needs the mass of every part"),
        (PUMPS, {"mission": "0"}, "The mission must be"),
        (PUMPS, {"mission": "8,760"}, "The mission: '8,760' is ambiguous"),
        (PUMPS, {"amount": " "}, "The target is empty"),
        (PUMPS, {"amount": "95"}, "Target must be a number from 0 to 1, not 95"),
        (PUMPS, {"goal": "budget", "amount": "lots"}, "The budget must be a number"),
        (PUMPS, {"time_limit": "-1"}, "The time limit must be"),
    ],
)
def test_bad_input_is_named_and_loses_nothing(app, text, settings, cause):
    find(app)
    result, app.editor.text.value = app.kit.value, text
    assert cause in find(app, **settings) and 'role="alert"' in app.status.value
    assert (app.editor.text.value, app.kit.value) == (text, result) and is_stale(app)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "found no header"),
        (b"PK\x03\x04 and no more", "not a readable xlsx"),
        (PUMPS.replace("periodic", "often").encode(), "row 2, column 'strategy'"),
    ],
)
def test_a_failed_upload_leaves_the_list_and_its_result(app, data, cause):
    find(app)
    upload(app, "<i>.csv", data)
    assert "Cannot load <i>.csv" in words(app.editor.message) and cause in words(app.editor.message)
    assert app.editor.text.value == PUMPS and not is_stale(app)


def test_an_open_encoding_is_asked_for_and_never_garbles_unicode_or_an_edit(app):
    text = PUMPS.replace("Pump", "Насос").replace("Seal", "Реле Xд")
    upload(app, "old.csv", text.encode("cp1251"))
    assert "choose one under Encoding" in words(app.editor.message)
    app.editor.encoding.value = "cp1251"
    assert app.editor.text.value == text
    upload(app, "new.csv", text.replace("400", "500").encode())
    assert "Насос,1e-4,500" in app.editor.text.value
    app.editor.text.value, app.editor.encoding.value = "mine", "cp1252"
    assert app.editor.text.value == "mine"


def test_replaced_text_can_be_brought_back_and_so_can_what_it_replaces(app):
    app.editor.example.value = "ship"
    upload(app, "station.xlsx", parts_bytes(*sk.example("station"), ".xlsx"))
    assert app.form().task().system == STATION
    app.editor.text.value, seen = "half typed", []
    for _ in range(3):
        app.editor.undo.click()
        seen.append(app.editor.text.value)
    assert seen[0].startswith("A research ship") and seen[1:] == [PUMPS, "half typed"]


def test_names_stay_text(app):
    names = ["=1+1", "<b>bold</b>", "$x$"]
    app.editor.text.value = HEADER + "".join(f"{n},1e-4,5,periodic,8760\n" for n in names)
    assert find(app) == "Done."
    assert "<b>" not in app.kit.value and "&lt;b&gt;bold" in app.kit.value
    assert "$x$" not in app.kit.value
    assert b"\n'=1+1," in download(app, ".csv")
    cell = openpyxl.load_workbook(io.BytesIO(download(app, ".xlsx"))).active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    upload(app, "kit.xlsx", download(app, ".xlsx"))
    assert [part.name for part in app.form().task().system.parts] == names
    app.editor.text.value = PUMPS.replace("400", "<b>")
    assert "'<b>'" in find(app) and "<b>" not in app.status.value


def test_a_name_that_xlsx_cannot_hold_costs_only_that_download(app):
    app.editor.text.value = PUMPS.replace("Pump", "Pu\x01mp")
    find(app)
    assert "There is no kit.xlsx" in words(app.kit) and download(app, ".csv")


def stop_at(app, monkeypatch, pattern):
    """Have every step of a search report, and press Stop at the first report that matches."""
    monkeypatch.setattr(record, "_REPORT_EVERY", -1)
    app.status.observe(lambda new: re.search(pattern, new.new) and app.stop.click(), "value")


def test_stop_keeps_the_best_kit_so_far(monkeypatch):
    app = Designer("station")
    stop_at(app, monkeypatch, r"s: cost \d{4}")
    assert "The best kit so far is below" in find(app, goal="budget", method="marginal")
    cost = sk.sufficiency(*parse_parts(download(app, ".csv"))).cost
    assert 1000 <= cost < 5000 and "not proven; gap" in words(app.kit)
    assert not (app.comparison.value or app.frontier.value or is_stale(app))


def test_stop_before_any_kit_says_so_and_the_next_search_runs(app, monkeypatch):
    stop_at(app, monkeypatch, "Searching")
    assert find(app) == "Stopped before any kit was found." and not app.kit.value
    app.status.unobserve_all()
    assert find(app) == "Done."


def test_the_kit_is_shown_before_the_frontier_which_can_be_stopped(monkeypatch):
    app = Designer("ship")
    stop_at(app, monkeypatch, r"Tracing the frontier, \d")
    assert find(app).startswith("Stopped.")
    assert "Optimal proven" in words(app.kit) and app.comparison.value
    assert app.kit.value.count("<tr>") == (1 + 100) + (1 + 5)  # no row is left out


@pytest.mark.parametrize("error", [sk.TooLargeError("too long"), ZeroDivisionError("too long")])
def test_a_failure_after_the_kit_is_reported_and_keeps_it(app, monkeypatch, error):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(search, "frontier", fail)
    assert "too long" in find(app) and "Total price 1290" in words(app.kit)


def test_it_opens_a_file_or_an_example(tmp_path, capsys):
    (tmp_path / "pumps.csv").write_text(PUMPS)
    assert Designer(tmp_path / "pumps.csv").editor.text.value == PUMPS
    book.designer("plant")
    assert "live in Jupyter" in capsys.readouterr().out
    with pytest.raises(sk.InputError, match="shipp: cannot open the file"):
        book.designer("shipp")
    with pytest.raises(sk.InputError, match="parts must be a file"):
        book.designer(3)
