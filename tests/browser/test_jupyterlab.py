"""The book in JupyterLab, as a student uses it."""

from playwright.sync_api import expect

import sparekit as sk
from tools import lab_driver

TALL = {"strict": False, "viewport": {"width": 1300, "height": 1100}}


def append(page, cell, text):
    cell.locator(".cm-content").click()
    page.keyboard.press("ControlOrMeta+End")
    page.keyboard.insert_text(text)


def test_a_chapters_calculator_and_answer_box_are_live(visit, lab_address):
    page = visit(lab_address("notebooks/00_redundancy.ipynb"), **TALL)
    lab_driver.run_all(page)
    cell = lab_driver.show_cell(page, 'book.calculator("standby")')
    expect(cell.locator(".sk-table")).to_contain_text("0.9052")
    curve = cell.locator(".sk-curve").first.get_attribute("d")

    cell.locator(".noUi-handle").first.press("ArrowRight")
    four = sk.Group(1e-4, reserves=3, standby=0.25)
    expect(cell.locator(".sk-table")).to_contain_text(f"{four.reliability(8760):.4f}")
    assert cell.locator(".sk-curve").first.get_attribute("d") != curve

    cell.locator("input[type=text]").nth(1).fill("7")
    page.keyboard.press("Enter")
    expect(cell.locator(".sk-message")).to_have_text("The group needs 7 units but has only 4.")

    cell = lab_driver.show_cell(page, 'book.check("0.5")')
    for typed, verdict in (("0,736", "That is a cold reserve"), ("0,701", "Correct")):
        cell.locator("input").fill(typed)
        cell.get_by_role("button", name="Check").click()
        expect(cell.locator(".sk-verdict")).to_contain_text(verdict)


def test_a_student_opens_a_lab_from_the_contents_and_gets_a_verdict(visit, lab_address):
    page = visit(lab_address(None), **TALL)
    page.get_by_role("link", name="Lab 1.").click()
    expect(page.get_by_role("heading", name="Lab 1.")).to_be_visible()
    append(
        page,
        lab_driver.show_cell(page, "injector_rate = ..."),
        "\ninjector_rate = data.installed / data.injector_life"
        "\nunits = data.required + data.load * (data.installed - data.required)"
        "\ninjector_demand = units * data.period / data.injector_life",
    )
    lab_driver.run_all(page)
    check = lab_driver.show_cell(page, "lab.check(1,")
    expect(check).to_contain_text("injector_rate: ✗ That counts the reserves as hot")
    expect(check).to_contain_text("injector_demand: ✓ Correct")
    expect(check).to_contain_text("Points: 1 of 2")
    expect(page.get_by_role("menuitem", name="Nbgrader")).to_have_count(0)


def test_the_trace_viewer_steps_through_a_model_of_ones_own(visit, lab_address):
    page = visit(lab_address("notebooks/00_redundancy.ipynb"), **TALL)
    cell = lab_driver.new_notebook(page).locator(".jp-CodeCell").first
    append(
        page,
        cell,
        "from sparekit import book, maintenance as mt"
        "\npumps = [mt.Element('Main', life=10, repair=2), mt.Element('Reserve')]"
        "\npair = mt.Block('Pair', pumps, required=1, standby='cold')"
        "\nbook.trace_viewer(mt.trace(mt.Model(pair, hours=15, initial_wear=0)))",
    )
    lab_driver.run_all(page)
    expect(cell.get_by_role("img", name="Reserve: off")).to_be_visible()
    cell.get_by_role("button", name="Next").click()
    expect(cell.get_by_role("img", name="Reserve: on")).to_be_visible()
    failed = cell.get_by_role("img", name="Main: failed")
    expect(failed).to_have_css("background-color", "rgb(198, 40, 40)")
