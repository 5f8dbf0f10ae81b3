"""The static site, as a reader uses it."""

import gzip
import random
import re

import numpy as np
import pytest
from playwright.sync_api import expect
from support.notebooks import PAGES, each, url

from sparekit._frontends.answers.exercise import Exercise
from sparekit._frontends.calculators.declaration import Calculator
from sparekit._frontends.calculators.fragments import fragments
from sparekit._frontends.course import find
from tools import ROOT, site
from tools.notebooks import CHAPTERS, LABS

PHONE = {"viewport": {"width": 360, "height": 740}, "color_scheme": "dark", "has_touch": True}
FIRST = "notebooks/00_redundancy.html"
AS_PARSED = "markup => Object.assign(document.createElement('div'), {innerHTML: markup}).innerHTML"
# Each mark beside an inline formula, and whether it is on the formula's line.
MARKS = """article => [...article.querySelectorAll("span.math")].flatMap((formula) => {
  const box = formula.getBoundingClientRect();
  const sides = [[formula.previousSibling, /\\($/], [formula.nextSibling, /^[,.;:?)]/]];
  return sides.flatMap(([text, mark]) => {
    const found = box.width && mark.exec(text?.data ?? ""), range = new Range();
    if (!found) return [];
    range.setStart(text, found.index);
    range.setEnd(text, found.index + 1);
    const { top, bottom } = range.getBoundingClientRect(), middle = (top + bottom) / 2;
    return [box.top < middle && middle < box.bottom];
  });
})"""


def brightness(locator, name):
    colour = locator.evaluate(f"element => getComputedStyle(element).{name}")
    return np.mean([int(part) for part in re.findall(r"\d+", colour)[:3]])


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_a_page_fits_a_phone_and_its_maths_and_pictures_load(visit, address, path):
    page = visit(address + url(path), **PHONE)
    page.evaluate("window.MathJax?.startup?.promise")
    expect(page.locator("article .math:not(:has(mjx-container))")).to_have_count(0)
    assert page.locator("mjx-merror, article mjx-mtext[style*=red]").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth <= 360")
    for picture in page.locator("article img").all():
        assert picture.evaluate("image => image.naturalWidth") > 0
        assert len(picture.get_attribute("alt").split()) > 5


@each(CHAPTERS)
def test_after_keys_move_the_controls_the_result_is_pythons(visit, address, path):
    page, draw = visit(address + url(path)), random.Random(0)
    forms = page.locator("form.sk-calculator").all()
    assert len(forms) >= 2
    for form in forms:
        calculator = find(Calculator, form.get_attribute("id").removeprefix("calculator-"))
        values = calculator.defaults
        for control in calculator.controls * 2:
            field, index = (
                form.locator(f"#{calculator.name}-{control.name}"),
                draw.randrange(len(control.steps)),
            )
            for key in ["Home"] + ["ArrowRight"] * index:
                field.press(key)
            values[control.name] = control.steps[index]
            expected = page.evaluate(AS_PARSED, "".join(fragments(calculator.evaluate(values))))
            assert form.locator(".sk-result").inner_html() == expected, (calculator.name, values)


@each(CHAPTERS)
def test_a_page_carries_at_most_a_megabyte_of_calculator_data(address, path):
    scripts = re.findall(r"_calculators/\w+\.js", (site.HTML / url(path)).read_text("utf-8"))
    assert 0 < sum(len(gzip.compress((site.HTML / s).read_bytes())) for s in scripts) <= 1e6


def test_punctuation_stays_on_the_line_of_its_formula(visit, address):
    page = visit(address + "notebooks/02_approximate.html")
    page.evaluate("window.MathJax.startup.promise")
    for width in range(320, 420, 10):
        page.set_viewport_size({"width": width, "height": 740})
        together = page.locator("article").evaluate(MARKS)
        assert len(together) > 40
        assert all(together), width


@pytest.mark.parametrize(
    "name", [FIRST, "notebooks/10_echelons.html", "book/glossary.html", "book/notation.html"]
)
def test_tables_fit_a_phone(visit, address, name):
    page = visit(address + name, viewport={"width": 390, "height": 844})
    page.evaluate("window.MathJax?.startup?.promise")
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    excess = "tables => tables.map((table) => table.offsetWidth - table.parentElement.clientWidth)"
    assert max(page.locator("article table").evaluate_all(excess)) <= 1


def test_a_solutions_figure_does_not_break_at_its_exponent(visit, address):
    page = visit(address + "notebooks/02_approximate.html", **PHONE)
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    lines = """cells => cells.map((cell) => {
      const range = new Range();
      range.selectNodeContents(cell);
      return range.getClientRects().length;
    })"""
    assert set(page.locator("details .sk-table td", has_text="e-0").evaluate_all(lines)) == {1}


def test_a_calculator_on_a_dark_phone(visit, address):
    page = visit(address + FIRST, **PHONE)
    form = page.locator("#calculator-standby")
    load = form.get_by_label("Load on a reserve")
    load.tap(position={"x": load.bounding_box()["width"] - 2, "y": 10})
    expect(form.locator("table")).to_contain_text(f"{1 - (1 - np.exp(-0.876)) ** 3:.4f}")
    expect(load).to_have_attribute("aria-valuetext", "1")
    background = brightness(page.locator("body"), "backgroundColor")
    assert brightness(form.locator("text").first, "fill") > background + 120
    assert brightness(form.locator("td").first, "color") > background + 120
    assert form.locator(".sk-frame").bounding_box()["width"] > 200

    form.get_by_label("Units installed").press("Home")
    form.get_by_label("Units required").press("End")
    expect(form.locator(".sk-result")).to_have_text("The group needs 3 units but has only 1.")
    form.get_by_role("button", name="Reset").tap()
    expect(form.locator("table")).to_contain_text("0.9052")


def test_the_trace_viewer_steps_by_its_buttons_and_colours_each_state(visit, address):
    form = visit(address + "notebooks/13_maintenance.html").locator("#calculator-airliner_trace")
    viewer = find(Calculator, "airliner_trace")
    for button, step in (("Next", 2), ("Back", 1), ("Back", 0), ("Back", 0)):
        form.get_by_role("button", name=button).click()
        expect(form.locator("table")).to_contain_text(viewer.function(step).table.rows[0][1])
    script = "chip => getComputedStyle(chip).backgroundColor.match(/\\d+/g).map(Number)"
    off, on, degraded, failed, removed = (
        c.evaluate(script) for c in form.locator(".sk-key > *").all()
    )
    assert len(set(off)) == 1
    assert [np.argmax(colour) for colour in (failed, on, removed)] == [0, 1, 2]
    assert min(degraded[:2]) > degraded[2] + 100


def test_without_javascript_the_default_shows_and_cannot_go_stale(visit, address):
    form = visit(address + FIRST, java_script_enabled=False).locator("#calculator-standby")
    expect(form.locator("table")).to_contain_text("0.9052")
    expect(form.locator(".sk-frame")).to_be_visible()
    expect(form.locator("input").first).to_be_disabled()


def test_an_answer_box_agrees_with_python(visit, address):
    page = visit(address + FIRST)
    typed = ["0,8187", "0.819", "81.9 %", "8,187E−1", "0.181", "81.87", "0.905", "0.9", "-1", ""]
    typed += ["1,054", "1 054", "1.054,0", "1'054", "0.1203", "1,05,4", "1e999", "<b>", "1054%"]
    for form, key in zip(
        page.locator(".sk-answer").all(), find(Exercise, "0.1").keys, strict=False
    ):
        for text in typed:
            form.locator("input").fill(text)
            form.locator("input").press("Enter")
            assert form.locator(".sk-verdict").inner_text() == str(key.judge(text)), text


def test_a_solution_is_folded_together_with_its_code(visit, address):
    exercise = visit(address + FIRST).locator("section[id^=exercise-0-1]")
    hidden = (
        exercise.get_by_text("The rates add"),
        exercise.locator("pre"),
        exercise.locator("table"),
    )
    expect(exercise.locator("input").first).to_be_visible()
    for part in hidden:
        expect(part).to_be_hidden()
    exercise.get_by_text("Solution", exact=True).click()
    for part in hidden:
        expect(part).to_be_visible()


def test_a_reference_leads_to_its_numbered_equation_in_another_chapter(visit, address):
    page = visit(address + "notebooks/01_kits.html")
    page.get_by_role("link", name="(0.10)").first.click()
    expect(page.locator("#equation-0-10 .eqno")).to_contain_text("(0.10)")
    expect(page.locator("#equation-0-10")).to_be_in_viewport()


def test_search_finds_a_chapter_from_the_front_page(visit, address):
    page = visit(address)
    page.wait_for_url("**/introduction.html")
    page.locator(".search-button-field:visible").click()
    page.keyboard.type("Erlang\n")
    expect(page.locator("#search-results").first).to_contain_text("Kits, strategies")


@each(CHAPTERS, LABS)
def test_the_download_is_the_notebook_itself(address, path):
    name = path.relative_to(ROOT).as_posix()
    assert f'href="../_sources/{name}"' in (site.HTML / url(path)).read_text("utf-8")
    assert (site.HTML / "_sources" / name).read_bytes() == path.read_bytes()


def test_no_lab_solution_and_no_widget_state_is_published(address):
    for path in site.HTML.rglob("*"):
        if path.suffix in (".html", ".ipynb", ".md") or path.name == "searchindex.js":
            assert not re.search(
                "BEGIN SOLUTION|MARK SCHEME|jupyter.widget", path.read_text("utf-8")
            )
